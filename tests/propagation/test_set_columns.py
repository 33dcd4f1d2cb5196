"""A set whose columns are chosen, since their headings name nothing."""

import html
import json
import math
import re
from pathlib import Path

import pytest
from pytest import approx

import gumcore
from gumcore.errors import InputError
from gumcore.web import pages
from gumcore.web.edits import Draft
from gumcore.web.runs import as_if_saved
from gumcore.web.tasks import TASKS
from tests.helpers import call_command

TEXT = """gumcore: 1
model: y = L + d + c
outputs: {y: {unit: µm}}
parameters: {L: 50 µm}
inputs:
  d: {readings: [1, 2, 4], unit: nm}
  c: {value: 0 µm, expanded: 2, k: 2}
"""
LAB = "Serial,Nominal / mm,Reading 1 (µm),Reading 2\nP1,2,3,5\nP2,4,1,7\n"
SETTINGS = [{"L": "2 mm", "d": "[3 µm, 5 µm]"}, {"L": "4 mm", "d": "[1 µm, 7 µm]"}]
BY_LETTER = {"L": "B", "d": ["C", "D"]}
ITEMS = "P1,2,3,5\nP2,4,1,7\n"


@pytest.fixture(autouse=True)
def _folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("b.yaml").write_text(TEXT, encoding="utf-8")


def evaluated(table, columns):
    Path("t.csv").write_text(table, encoding="utf-8")
    budget = gumcore.load("b.yaml")
    return gumcore.evaluate_each(budget, "t.csv", columns=columns, monte_carlo=False)


def test_the_command_against_the_closed_form():
    Path("t.csv").write_text(LAB, encoding="utf-8")
    options = ["--column", "L=Nominal / mm", "--column", "d=C", "--column", "d=Reading 2"]
    run = call_command("eval", "b.yaml", "--each", "t.csv", *options, "--gum-only", "--json")
    results = json.loads(run.stdout)
    gum = results["points"][1]["outputs"]["y"]["gum"]
    assert (gum["value"], gum["u"]) == approx((4004, math.sqrt(3**2 + 1)))
    assert 'Column B ("Nominal / mm") gives parameter "L", in mm.' in results["how_read"]
    assert "--column belongs to a table" in call_command("eval", "b.yaml", *options).stderr


@pytest.mark.parametrize(
    "headings",
    [
        "Serial,Nominal [mm],Run in µm,Run in µm\n",
        "Pins,,,\nCustomer:,ACME,,\nSerial,Nominal,Run 1,Run 2\n,mm,µm,µm\n",
        "Serial,NOMINAL (MM),Readings / µm,\n,,1,2\n",
        "Serial,Nominal / mm,Readings / µm,\n,,first,second\n",
        "Serial,Nominal / mm,1,2\n,,µm,µm\n",
    ],
)
def test_layouts_of_headings(headings):
    results = evaluated(headings + ITEMS, BY_LETTER)
    assert [point.settings for point in results.points] == SETTINGS
    assert not results.failed


def test_a_choice_overrules_a_heading_and_ends_its_doubts():
    results = evaluated("L,l_,d,d\n1,2,3,5\n", {"label": ["L", "l_"]})
    assert results.points[0].labels == {"L": "1", "l_": "2"}
    assert results.points[0].settings == {"d": "[3 nm, 5 nm]"}
    assert not results._table_warnings


@pytest.mark.parametrize(
    ("heading", "name", "warning"),
    [("Size (thou.)", "L", "No unit is read"), ("U (k=3) / µm", "U(c)", "coverage in the heading")],
)
def test_what_a_heading_says_is_not_dropped_in_silence(heading, name, warning):
    assert warning in evaluated(f"No,{heading}\nP1,2\n", {name: heading}).warnings[0]


@pytest.mark.parametrize(
    ("table", "columns", "message"),
    [
        (LAB, None, "--column NAME=HEADING"),
        (LAB, {"x": "B"}, '"x" names nothing'),
        (LAB, {"L / mm": "B"}, "has a unit"),
        (LAB, {"L": "Nominal"}, 'no column "Nominal"'),
        (LAB, {"L": "B", "c": "Nominal / mm"}, "column B is chosen twice"),
        (LAB, {"L": ["B", "C"]}, "several columns give"),
        (LAB, {"L": 2}, "has no heading for"),
        (ITEMS, BY_LETTER, "no row of headings"),
        (LAB + "Serial,Run 1,Run 2,Nominal\n" + ITEMS, BY_LETTER, "other headings starts here"),
    ],
)
def test_wrong_use(table, columns, message):
    with pytest.raises(InputError, match=message):
        evaluated(table, columns)


def test_choices_in_the_workbench_hold_only_for_the_same_headings():
    tables = {"t.csv": LAB, "next.csv": LAB + "P3,1,1,2\n", "cm.csv": LAB.replace("mm", "cm")}
    for name, table in tables.items():
        Path(name).write_text(table, encoding="utf-8")
    options = {"for": "each", "each": "t.csv", "gum-only": "yes"}
    draft, task = Draft(path="b.yaml", text=TEXT, options=options), TASKS["budget"]
    with as_if_saved(draft):
        form = html.unescape(pages.form("budget", draft))
        lists = re.findall(r'data-option="(column-[^"]+)"', form)
        draft.options |= dict(zip(lists, ["", "L", "d", "d"], strict=True))
        results = task.run(draft, lambda done, expected: None)
        assert [point.settings for point in results.points] == SETTINGS
        draft.options["each"] = "next.csv"
        assert {"L=Nominal / mm", "d=Reading 1 (µm)", "d=Reading 2"} <= set(task.command(draft))
        draft.options["each"] = "cm.csv"
        assert "--column" not in task.command(draft)
        with pytest.raises(InputError, match="in the list above the column"):
            task.run(draft, lambda done, expected: None)
