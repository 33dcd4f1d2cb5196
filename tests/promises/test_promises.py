"""Programs that were written against a release keep working, and its files keep their figures.

Each release has a folder here, which it recorded itself and which is never edited. If a shipped
file changes its figures, its earlier text goes into that folder's `shipped`.
"""

import json
from pathlib import Path

import pytest

import gumcore
from tests.promises import surface

RELEASES = sorted(path.parent for path in Path(__file__).parent.glob("*/interface.json"))

# The draws of a seed may change. These two recorded figures rest on 10⁶ of them: a coverage factor
# by Monte Carlo, and its effect on U. Each is held to four standard deviations of a difference.
_SAMPLED_K = {
    ("audit|{stored}/report.xlsx", "budgets.0.findings.0.recomputed"): 0.022,
    ("audit|{stored}/report.xlsx", "budgets.0.findings.0.effect"): 0.0076,
}


def recorded(release, part):
    return json.loads((release / f"{part}.json").read_text(encoding="utf-8"))


def each_entry(part):
    entries = [(r, key, then) for r in RELEASES for key, then in recorded(r, part).items()]
    ids = [f"{release.name} {key}" for release, key, _ in entries]
    return pytest.mark.parametrize(("release", "key", "then"), entries, ids=ids)


each_release = pytest.mark.parametrize("release", RELEASES, ids=lambda release: release.name)


@each_release
def test_no_name_flag_or_key_is_gone(release):
    then = recorded(release, "interface")
    assert set(then["names"]) <= {name for name in gumcore.__all__ if hasattr(gumcore, name)}
    assert set(then.get("sections", ())) <= set(gumcore.sections.__all__)
    assert set(then["attributes"]) <= set(surface.attributes())
    assert set(then["flags"]) <= set(surface.flags())
    assert set(then["file_keys"]) <= set(surface.file_keys())


@each_release
def test_every_call_still_binds_with_the_same_defaults(release):
    functions = surface.functions()
    for name, then in recorded(release, "interface")["functions"].items():
        now = functions[name]
        positional = [parameter for parameter in then if parameter[1] == "POSITIONAL_OR_KEYWORD"]
        assert now[: len(positional)] == positional, name
        assert all(parameter in now for parameter in then), name
        added = [parameter for parameter in now if parameter not in then]
        assert all(default is not None for _, _, default in added), name


def test_an_error_keeps_its_parts():
    with pytest.raises(ValueError, match="gumcore") as caught:
        gumcore.loads("model: y = x", name="b.yaml")
    error = caught.value
    assert isinstance(error, gumcore.InputError)
    assert (error.place.file, error.place.line) == ("b.yaml", 1)
    assert str(error) == f"b.yaml:1: {error.cause}\n{error.fix}"


@each_entry("commands")
def test_a_command_gives_the_same_keys_and_figures(release, key, then):
    now = surface.answer(key, release / "stored")
    assert now["status"] == then["status"]
    # What was empty may have been filled.
    assert {
        path for path in then["keys"] if not any(new.startswith(path) for new in now["keys"])
    } == set()
    for path, figure in then["figures"].items():
        same = pytest.approx(figure, rel=1e-8, abs=1e-12) if isinstance(figure, float) else figure
        if (key, path) in _SAMPLED_K:
            same = pytest.approx(figure, abs=_SAMPLED_K[key, path])
        assert now["figures"][path] == same, path


@each_entry("shipped")
def test_a_shipped_file_keeps_its_figures_and_gains_no_warning(release, key, then):
    earlier, present = release / "shipped" / key, surface.SHIPPED / key
    assert present.exists()
    now = surface.figures_of_file(earlier if earlier.exists() else present)
    assert now["warnings"] <= then["warnings"]
    assert_same_figures(now, then, dust=1e-12)


@each_entry("stored")
def test_a_stored_file_keeps_its_figures(release, key, then):
    assert_same_figures(surface.figures_of_file(release / "stored" / key), then, dust=0)


def assert_same_figures(now, then, dust):
    assert now["figures"].keys() == then["figures"].keys()
    for name, figures in then["figures"].items():
        assert now["figures"][name] == pytest.approx(figures, rel=1e-8, abs=dust), name
