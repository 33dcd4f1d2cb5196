"""Tables as laboratories send them. expected.csv says what each file shows."""

import csv
from pathlib import Path

import pytest
import xlsxwriter

import gumcore
from tests.auditing.helpers import SOUND, audited, changed, found, saved

FOLDER = Path(__file__).parent / "tables"
CASES = list(csv.DictReader((FOLDER / "expected.csv").read_text("utf-8").splitlines()))


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["file"])
def test_a_table_gives_its_figures_and_its_verdict(case):
    audit = gumcore.audit([FOLDER / case["file"]])
    expected = [float(u) for u in case["u"].split(";")]
    assert [budget.u for budget in audit.budgets] == pytest.approx(expected, rel=1e-4)
    assert audit.passed == (case["passed"] == "true")
    assert "not-understood" not in [f.code for b in audit.budgets for f in b.findings]


DUTCH = "Bron,Onzekerheid\ndrift,3.0\nruis,4.0\nzelf,12.0\nTotaal,12.4\n"


def test_a_vocabulary_file_adds_a_language(tmp_path):
    words = '[budget_columns]\nsource = ["bron"]\nu = ["onzeker*"]\n[budget_totals]\nu = ["totaal"]'
    budget = audited(DUTCH, vocabulary=saved(tmp_path, words, "nl.toml"))
    assert (budget.u, found(budget)) == (13, [("total-too-small", "B5")])


def test_a_vocabulary_file_with_an_unknown_role_is_refused(tmp_path):
    words = saved(tmp_path, '[budget_columns]\nsorce = ["bron"]', "nl.toml")
    with pytest.raises(gumcore.InputError, match=r'(?s)nl\.toml.*"sorce" is no role.*"source"'):
        audited(DUTCH, vocabulary=words)


@pytest.mark.parametrize("row", ["Totaal", "5"])
def test_a_row_can_be_named(row):
    budget = audited(DUTCH, columns={"u": "B"}, rows={"u": row})
    assert (budget.u, found(budget)) == (13, [("total-too-small", "B5")])


def test_the_arithmetic_finds_columns_but_explains_no_fault_away():
    text = "Bron,Grens,Deler,Onzekerheid,Factor,Bijdrage\ndrift,6.00,2,3.00,1,3.00\n"
    text += "ruis,3.46,1.732,2.00,2.00,4.00\nzelf,8.00,2,4.00,3.00,12.0\nTotaal,,,,,13.0\n"
    budget = audited(text)
    assert (budget.u, budget.findings) == (pytest.approx(13, abs=0.01), ())
    assert "arithmetic" in budget.how_read
    faulty = text.replace("3.00,12.0", "3.00,10.0")
    assert found(audited(faulty), "error") == [("not-understood", "F4")]
    roles = dict(
        zip(("spread", "divisor", "u", "sensitivity", "contribution"), "BCDEF", strict=True)
    )
    assert found(audited(faulty, columns=roles), "error") == [("contribution", "F4")]


MOSTLY_ONES = """\
Effect,Size,Divisor,Lever,Load
drift,3.00,1,1,3.00
noise,2.00,1,2,4.00
heat,6.93,1.732,3,12.0
Combined uncertainty,,,,13.0
"""


@pytest.mark.parametrize("columns", [{}, {"spread": "Size"}, {"sensitivity": "Lever"}])
def test_a_column_beside_a_divisor_is_not_taken_for_u(columns):
    budget = audited(MOSTLY_ONES, columns=columns)
    assert (budget.u, found(budget)) == (pytest.approx(13, abs=0.01), [])
    assert 'spread from "Size"' in budget.how_read
    assert 'sensitivity from "Lever", contribution from "Load"' in budget.how_read


@pytest.mark.parametrize(("old", "new"), [("6.93", "9.93"), ("13.0", "12.2"), ("Divisor", "By")])
def test_figures_that_do_not_fit_a_guess_neither_pass_nor_accuse(old, new):
    budget = audited(MOSTLY_ONES.replace(old, new))
    assert not budget.passed
    assert {code for code, _ in found(budget)} == {"not-understood"}
    assert '"Load"' in budget.findings[0].message


def test_a_stale_unit_in_a_heading_is_one_finding():
    rows = "".join(f"s{n},{n}.00 µm,1,{n}.00\n" for n in range(1, 10))
    text = f"Source,u,Sensitivity,Contribution / nm\n{rows}Combined uncertainty,,,16.9 µm\n"
    assert [code for code, _ in found(audited(text), "error")] == ["contribution"]


def test_a_misprint_from_which_no_figure_was_computed_has_no_effect():
    (finding,) = audited(changed("20.9 nm", "12.9 nm")).findings
    assert (finding.cell, finding.effect) == ("G5", 0)


def test_an_export_takes_the_symbols_of_the_rows_and_cuts_no_word(tmp_path):
    long = "Difference between the temperatures of the two gauges"
    text = f"Source;u\nFlatness (δA_F);3.0\n{long};4.0\nCombined;5.0\n"
    exported = gumcore.export_budget(saved(tmp_path, text))
    assert "y = δA_F\n      + Difference_between_the_temperatures_of\n" in exported


def test_the_lock_file_of_a_workbook_is_skipped(tmp_path):
    files = [saved(tmp_path, "\x05Admin", "~$t.xlsx"), saved(tmp_path, SOUND)]
    assert [budget.name for budget in gumcore.audit(files).budgets] == ["t"]


def test_a_hidden_row_counts_and_is_announced(tmp_path):
    with xlsxwriter.Workbook(path := tmp_path / "t.xlsx") as book:
        sheet = book.add_worksheet()
        for index, row in enumerate([["Source", "u"], ["air", 3], ["heat", 4], ["Combined", 5]]):
            sheet.write_row(index, 0, row)
        sheet.set_row(2, options={"hidden": True})
    (budget,) = gumcore.audit(path).budgets
    assert (budget.u, [finding.code for finding in budget.findings]) == (5, ["file"])
    assert "row 3 is hidden" in budget.findings[0].message


def test_a_figure_that_is_not_used_is_listed():
    budget = audited(SOUND + "Tolerance,,,,,,250 nm,\n")
    assert any('"250 nm" in G' in sentence for sentence in budget.unchecked)


def test_the_other_tables_of_a_report_are_no_budgets():
    results = "Laboratory,d,u,d,u,d,u\nA,0.3,0.1,0.4,0.1,0.5,0.1\nB,0.4,0.2,0.3,0.2,0.5,0.2\n"
    budget = audited(f"Results\n\n{results}\nUncertainty\n\n{SOUND}")
    assert budget.findings == ()
    assert "not checked" in budget.unchecked[0]


def test_a_column_that_is_wrong_throughout_is_one_finding():
    rows = "".join(f"s{n},{n}.00,2,{n + 20}.0\n" for n in range(1, 10))
    (finding,) = audited(f"Source,Limit,Divisor,u\n{rows}Combined uncertainty,,,75.4\n").findings
    assert (finding.code, finding.row) == ("standard-uncertainty", "s1")
    assert '"s2"' in finding.message


RESULTS = """\
{}
INMETRO,0.69,0.30,2
CENAM,0.60,0.22,2
NIST,0.46,0.11,1
GUM,0.52,0.08,2
NPLI,0.73,0.52,2
INTI,0.44,0.60,2
"""


@pytest.mark.parametrize(
    ("heading", "cause"),
    [
        ("Laboratory,Deviation (″),U (″),k", "this is no budget"),
        ("Lab,Value / nm,u / nm,k", "this is no budget"),
        ("Deelnemer,Afwijking,Onzekerheid,Dekking", "no column is known to hold uncertainties"),
    ],
)
def test_chance_makes_no_budget_of_the_results_of_a_comparison(heading, cause):
    # Within rounding, CENAM × NPLI = NIST in two of the three columns.
    (finding,) = audited(RESULTS.format(heading)).findings
    assert finding.code == "unreadable"
    assert cause in finding.message
