"""gumcore import, and what other commands say of another tool's file."""

import json

import pytest

from gumcore import files
from gumcore.importing.recognition import SUNCAL, kind_of
from tests.helpers import call_command, write

ONE = "- functions: [{name: y, expr: x}]\n  inputs: [{name: x, mean: 1, uncerts: [{std: 2}]}]\n"
RISK = "- mode: risk\n  name: Bolts\n"


def test_it_writes_a_budget_and_never_overwrites(tmp_path):
    write(tmp_path, theirs=ONE)
    run = call_command("import", "theirs.yaml", cwd=tmp_path)
    assert (run.returncode, run.stdout.split("\n")[0]) == (0, "Wrote theirs-budget.yaml.")
    evaluated = call_command("eval", "theirs-budget.yaml", "--gum-only", "--json", cwd=tmp_path)
    assert json.loads(evaluated.stdout)["outputs"]["y"]["gum"]["u"] == 2

    again = call_command("import", "theirs.yaml", "theirs.yaml", cwd=tmp_path)
    assert again.returncode == 2
    assert "exists already" in again.stderr
    assert (tmp_path / "theirs.yaml").read_text() == ONE


def test_each_calculation_gets_a_file_or_a_note(tmp_path):
    write(tmp_path, theirs=ONE + RISK + ONE.replace("std", "loc"))
    run = call_command("import", "theirs.yaml", "new/a.yaml", "--json", cwd=tmp_path)
    first, second = json.loads(run.stdout)["budgets"]
    assert (run.returncode, first["ready"], second["ready"]) == (1, True, False)
    assert sorted(path.name for path in (tmp_path / "new").iterdir()) == ["a-1.yaml", "a-2.yaml"]
    assert first["notes"][0]["kind"] == "left out"
    assert "Bolts" in first["notes"][0]["message"]


def test_no_file_is_written_if_one_exists(tmp_path):
    write(tmp_path, theirs=ONE + ONE, **{"a-2": "mine"})
    assert call_command("import", "theirs.yaml", "a.yaml", cwd=tmp_path).returncode == 2
    assert not (tmp_path / "a-1.yaml").exists()


@pytest.mark.parametrize(
    ("name", "text", "words"),
    [
        ("a.yaml", RISK, 'only the mode "risk"'),
        (
            "a.yaml",
            ONE.replace("1", "!!python/object/apply:os.getcwd []"),
            ":2: the file has a Python",
        ),
        ("a.yaml", "gumcore: 1\n", "of gumcore already"),
        ("a.json", '{"CLASS": "Archive"}', "archive of GTC"),
        ("a.smu", "", "GUM Workbench"),
        ("a.ncb", "lablabels=A,B\n", "Consensus Builder"),
        ("a.csv", "Laboratory,MeasuredValues,StdUnc\n", "Decision Tree"),
        ("a.txt", "", "no file of Suncal"),
    ],
)
def test_other_files_are_named(tmp_path, name, text, words):
    (tmp_path / name).write_text(text)
    run = call_command("import", name, cwd=tmp_path)
    assert run.returncode == 2
    assert words in run.stderr
    assert len(list(tmp_path.iterdir())) == 1


def test_a_pickle_is_not_opened(tmp_path):
    (tmp_path / "a.gar").write_text(ONE)
    with files.recording() as read:
        run = call_command("import", "a.gar", cwd=tmp_path)
    assert "pickle" in run.stderr
    assert not read


@pytest.mark.parametrize("text", [ONE, "version=1.5\nnbVar=1\n"])
def test_eval_says_to_import(tmp_path, text):
    write(tmp_path, theirs=text)
    run = call_command("eval", "theirs.yaml", cwd=tmp_path)
    assert run.returncode == 2
    assert "gumcore import theirs.yaml" in run.stderr


def test_a_budget_is_of_no_other_kind(tmp_path):
    write(tmp_path, theirs=ONE, ours="gumcore: 1\ndescription: |\n  functions: none\n")
    kinds = [kind_of(tmp_path / f"{name}.yaml") for name in ("theirs", "ours", "missing")]
    assert kinds == [SUNCAL, None, None]
