"""Options of reading that hold for one file, or for one table in it."""

import json

import pytest

import gumcore
from gumcore.errors import InputError
from tests.helpers import call_command

# The rows give 5 nm by this year's figures, and 13 nm by last year's.
TABLE = "Source,u / nm,Last year / nm\nReference,3.0,5.0\nDrift,4.0,12.0\nCombined uncertainty,5.0,13.0\n"
OLD = {"u": "Last year / nm", "ignore": "B"}


@pytest.fixture(autouse=True)
def _folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in ("a.csv", "b.csv"):
        (tmp_path / name).write_text(TABLE)
    (tmp_path / "two.csv").write_text(f"First\n{TABLE}\nSecond\n{TABLE}")


def totals(audit):
    return [budget.u for budget in audit.budgets]


def test_the_options_of_a_file_take_the_place_of_those_for_all():
    audit = gumcore.audit(["a.csv", {"file": "b.csv", "columns": OLD}], columns={"ignore": "C"})
    assert audit.passed
    assert totals(audit) == pytest.approx([5, 13])


def test_the_command_takes_a_file_in_braces(tmp_path):
    run = call_command(
        "audit", "{file: a.csv, rows: {ignore: Drift}}", "b.csv", "--json", cwd=tmp_path
    )
    assert [budget["u"] for budget in json.loads(run.stdout)["budgets"]] == pytest.approx([3, 5])


def test_a_cell_names_a_column_or_a_row_of_one_table():
    assert totals(gumcore.audit("two.csv", columns={"u": "cell C8"})) == pytest.approx([5, 13])
    assert totals(gumcore.audit("two.csv", rows={"ignore": "cell A4"})) == pytest.approx([3, 5])


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"colums": {}}, 'a.csv: .* unknown key "colums"'),
        ({"columns": {"v": "B"}}, 'a.csv: "v" is not a role'),
        ({"only": "third"}, 'a.csv: there is no budget "third"'),
        ({"page": "one"}, 'cannot be "one"'),
    ],
)
def test_a_wrong_option_is_refused_with_its_file(options, words):
    with pytest.raises(InputError, match=words):
        gumcore.audit([{"file": "a.csv", **options}])


def submitted(budget):
    rows = [{"measurand": "1 mm", "lab": lab, "value": "0 nm", "u": "13 nm"} for lab in "AB"]
    return gumcore.compare(rows, participants={"A": {"submitted": budget}}).budgets[0]


@pytest.mark.parametrize(
    "budget",
    [
        {"file": "a.csv", "columns": OLD},
        {"1 mm": {"file": "a.csv", "columns": OLD}},
        {"file": "two.csv", "only": "Second", "columns": {"u": "cell C8", "ignore": "cell B8"}},
    ],
)
def test_a_submitted_budget_takes_options_of_reading(budget):
    audited = submitted(budget)
    assert audited.u == pytest.approx(13)
    assert not audited.findings


def test_a_slip_among_the_options_of_a_submitted_budget_is_named():
    with pytest.raises(InputError, match=r'"submitted" of "A" .* unknown key "colums"'):
        submitted({"file": "a.csv", "colums": OLD})
