"""Renaming, deleting, restoring, and the ways to start a budget."""

import json
import math

import pytest

import gumcore
from gumcore.errors import InputError
from gumcore.web import starting
from gumcore.web.tasks.budget import import_notes
from gumcore.web.trees import tree_of
from tests.helpers import text_of

BUDGET = text_of("y = x", x="value: 1, u: 0.1")
SUNCAL = """\
- mode: uncertainty
  name: Sum
  functions: [{name: y, expr: a + b}]
  inputs:
  - {name: a, mean: 1, uncerts: [{name: gauge, dist: normal, std: 3}], colour: red}
  - {name: b, mean: 2, uncerts: [{name: scale, dist: normal, std: 4}], shade: dark}
  samples: 20000
"""


def contents(folder):
    paths = (path for path in folder.rglob("*") if path.is_file())
    return {path.relative_to(folder).as_posix(): path.read_text("utf-8") for path in paths}


def write(folder, texts):
    for name, text in texts.items():
        (folder / name).parent.mkdir(exist_ok=True)
        (folder / name).write_text(text, "utf-8")


@pytest.mark.parametrize(
    "route", ["rename", "delete", "restore", "named-by", "folder", "import", "template"]
)
def test_a_route_needs_the_token_and_the_page_s_origin(server, route):
    write(server.folder, {"a.yaml": BUDGET})
    body = {"path": "a.yaml", "new": "b.yaml", "name": "c", "taken": [], "unsaved": ""}
    for headers in ({"Authorization": None}, {"Origin": "null"}):
        assert server.request(f"/internal/{route}", body, **headers).status == 403
    assert [path.name for path in server.folder.iterdir()] == ["a.yaml"]


def test_nothing_is_moved_into_or_out_of_the_folder(server, tmp_path):
    write(tmp_path, {"a.yaml": BUDGET, "2026-01-01_00-00-00/c.yaml": BUDGET})
    write(server.folder, {"b.yaml": BUDGET})
    for link in ("door", ".gumcore-trash"):
        (server.folder / link).symlink_to(tmp_path)
    before = contents(tmp_path)
    replies = [
        server.ask("rename", path="door/a.yaml", new="door/z.yaml"),
        server.ask("rename", path="b.yaml", new="../b.yaml"),
        server.ask("delete", path="door/a.yaml"),
        server.ask("delete", path="b.yaml"),
        server.ask("import", path="door/a.yaml", taken=[]),
        json.load(server.request("/internal/upload?name=t.csv&into=door", b"1")),
    ]
    assert [reply for reply in replies if "outside the folder" not in reply["message"]] == []
    for name in ("2026-01-01_00-00-00", "..", "../door"):
        assert "not among" in server.ask("restore", name=name)["message"]
    for name in ("..", "a/../..", ".hidden", "/a"):
        assert server.request("/internal/folder", {"name": name}).status == 422
        assert server.request(f"/internal/upload?name=t.csv&into={name}", b"1").status == 422
    assert (contents(tmp_path), (server.folder / "b.yaml").exists()) == (before, True)


@pytest.mark.parametrize("new", ["b.yaml", "a.py", "a.csv", ".a.yaml", "in/a.yaml", "CON.yaml"])
def test_a_new_name_must_be_free_and_of_the_same_kind(server, new):
    write(server.folder, texts := {"a.yaml": "1", "b.yaml": "2", "in/c.yaml": "3"})
    assert server.request("/internal/rename", {"path": "a.yaml", "new": new}).status == 422
    assert contents(server.folder) == texts


def test_the_files_that_name_another_are_found(server):
    names = "gumcore: 1\nresults: {}\n".format
    texts = {"a.yaml": names("t.csv"), "in/b.yaml": names("../t.csv"), "in/c.yaml": names("t.csv")}
    write(server.folder, texts | {"d.yaml": names("at.csv  # not t.csv")})
    naming = server.ask("named-by", path="t.csv", unsaved={"new.yaml": names("./t.csv")})
    assert naming == ["a.yaml", "in/b.yaml", "new.yaml"]


def test_every_deleted_version_comes_back_and_replaces_nothing(server):
    deletions = []
    for text, unsaved in (("first", "edited"), ("second", None)):
        write(server.folder, {"in/a.yaml": text})
        deletions.append(server.ask("delete", path="in/a.yaml", unsaved=unsaved)["name"])
    (server.folder / "in").rmdir()
    assert "Deleted files (2)" in server.ask("files")["html"]
    for name in deletions:
        server.ask("restore", name=name)
    restored = {"in/a.yaml": "first", "in/a-unsaved.yaml": "edited", "in/a-2.yaml": "second"}
    assert contents(server.folder) == restored
    assert [path.name for path in server.folder.iterdir()] == ["in"]
    assert "Deleted files" not in server.ask("files")["html"]


# The variances of the inputs' contributions, in the unit of the result. Each list ends with s²/n.
VARIANCES = {
    "Gauge block": [15**2, 20**2 / 3, 25**2 / 3, 8**2 / 3, 23**2 / 3, 30**2 / 18, 70 / 5],
    "Angle block": [0.05**2, 0.05**2, 0.1**2 / 3, 0.05**2 / 3, 0.00125 / 5],
    "Line scale": [
        0.15**2 / 3,
        0.1**2 / 3,
        0.006**2,
        0.09**2 / 3,
        0.03**2 / 3,
        0.051**2,
        0.00423 / 5,
    ],
    "Micrometer": [1 / 12, 0.8**2 / 3, 0.06**2, 0.23**2 / 3, 0.2 / 5],
    "Caliper": [50**2 / 12, 50**2 / 3, 0.8**2 / 3, 3.45**2 / 3],
}


@pytest.mark.parametrize("name", starting.TEMPLATES)
def test_a_template_gives_the_u_of_its_inputs_and_says_that_they_are_made_up(name):
    text = starting.from_template(name, []).text
    (output,) = gumcore.evaluate(gumcore.loads(text), monte_carlo=False).outputs.values()
    assert output.gum.u == pytest.approx(math.sqrt(sum(VARIANCES[name])))
    assert 'notice: "ILLUSTRATIVE' in text


def test_what_an_import_leaves_unresolved_is_settled_one_by_one(tmp_path):
    write(tmp_path, {"sum.yaml": SUNCAL})
    (budget,) = starting.from_other_tool(tmp_path / "sum.yaml", [])
    assert budget.options == {"trials": "20000"}
    (of_a, about_a), (of_b, _) = import_notes.unresolved_in(budget.text).items()
    assert (of_a, "colour" in about_a[0]) == (("inputs", "a", "unresolved"), True)
    text = import_notes.settled(budget.text, of_a, is_mended=False)
    with pytest.raises(InputError, match="unresolved"):
        gumcore.loads(text)
    text = import_notes.settled(text, of_b, is_mended=True)
    settled = gumcore.loads(text)
    assert gumcore.evaluate(settled, monte_carlo=False).outputs["y"].gum.u == pytest.approx(5)
    description = tree_of(text)["description"]
    assert ("colour" in description, "shade" in description) == (True, False)
    assert [note.kind for note in import_notes.remarks_in(text)] == ["Accepted"]
