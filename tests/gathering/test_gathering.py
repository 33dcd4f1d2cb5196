"""From participants' files to a proposal of whose they are and what they hold."""

from pathlib import Path, PurePath

import pytest
import xlsxwriter

from gumcore.auditing.cross_checks.titles import measurands_in
from gumcore.gathering.budgets import submitted_of
from gumcore.gathering.measurands import possible_synonyms, say_the_same
from gumcore.gathering.owners import owner_among, owners_of
from gumcore.gathering.proposal import propose, rows_of_participant
from gumcore.gathering.sent import read_sent
from tests.gathering.folders import ALPHA, BETA, GAMMA, budgets_and_a_table, table, write


def figures(results):
    return [" | ".join(f"{role}: {text}" for role, text in row.items()) for row in results]


@pytest.mark.parametrize(
    ("blocks", "last"),
    [
        (ALPHA, "measurand: 100 mm | value: -40 nm | u: 25 nm"),
        (BETA, "measurand: 100 mm | value: -0.021 µm | U: 0.052 µm | k: 2"),
        (GAMMA, "measurand: 100 mm | value: -55 nm | U: 42 nm | k: 2.1"),
        (
            [table("Nominal / mm|10|100", "Deviation / nm|3|-30", "u / nm|20|44")],
            "measurand: 100 mm | value: -30 nm | u: 44 nm",
        ),
        (
            ["Results in nm, k = 2", table("Gauge|Deviation", "A|3 ± 22", "B|-33 ± 50")],
            "measurand: B | value: -33 nm | U: 50 nm | k: 2",
        ),
        (
            [
                table(
                    "Block|Nominal / mm|d / µm|u_c / nm|ν_eff", "steel|1|0.1|9|45", "WC|5|0.30|8|7"
                )
            ],
            "measurand: 5 mm WC | value: 0.30 µm | u: 8 nm | dof: 7",
        ),
    ],
)
def test_a_report_gives_its_printed_figures_with_their_units(tmp_path, blocks, last):
    results = read_sent(write(tmp_path / "report.csv", *blocks)).results
    assert len(results) == 2
    assert figures(results)[1] == last


def test_a_title_of_results_is_not_given_to_the_letterhead_above_it(tmp_path):
    sent = read_sent(write(tmp_path / "report.docx", *ALPHA))
    assert (len(sent.results), len(sent.budgets)) == (2, 2)


@pytest.mark.parametrize(
    ("heading", "row", "expected"),
    [
        ("Value / nm|Uncertainty / nm", "3|20", ["3 nm | u: 20 nm", "3 nm | U: 20 nm | k: 2"]),
        ("Value / nm|u / nm|k", "3|20|2", ["3 nm | u: 20 nm", "3 nm | U: 20 nm | k: 2"]),
        ("Value / nm|u / nm", "1,250|20", ["1.250 nm | u: 20 nm", "1250 nm | u: 20 nm"]),
        ("Central offset / nm|u / nm", "3|20", ["3 nm | u: 20 nm"]),
    ],
)
def test_what_a_report_leaves_open_is_asked_and_not_taken(tmp_path, heading, row, expected):
    sent = read_sent(write(tmp_path / "r.csv", table(f"Nominal / mm|{heading}", f"10|{row}")))
    assert not sent.results
    assert not sent.budgets
    offered = [figures(reading.results)[0] for reading in sent.interpretations]
    assert offered == [f"measurand: 10 mm | value: {text}" for text in expected]


@pytest.mark.parametrize(
    ("names", "labs"),
    [
        ("K1 report PTB.pdf|K1_KIM-LIPI_final_v2.docx|LNE K1 2024.xls", "PTB|KIM-LIPI|LNE"),
        ("PTB results.pdf|ptb budget 100mm.xlsx|LNE.pdf", "PTB|PTB|LNE"),
        ("PTB/a.pdf|PTB/budgets/b.xlsx|reports/NMI VSL/a.pdf", "PTB|PTB|NMI VSL"),
        ("Lab 1.pdf|Lab 2 results.pdf|L417.pdf", "Lab 1|Lab 2|L417"),
    ],
)
def test_a_laboratory_is_proposed_from_the_names_of_files(names, labs):
    paths = [PurePath(name) for name in names.split("|")]
    assert list(owners_of(paths).values()) == labs.split("|")


def test_a_file_that_names_two_laboratories_is_given_to_neither():
    labs = ["NMI", "NMI-VSL", "PTB"]
    assert owner_among(PurePath("budget NMI_VSL.pdf"), labs) == "NMI-VSL"
    assert owner_among(PurePath("PTB for NMI.pdf"), labs) == ""


def report(path, value):
    return read_sent(write(path, table("Nominal / mm|Value / nm|u / nm", f"10|{value}|9")))


def test_files_with_different_results_are_two_laboratories_or_else_a_question(tmp_path):
    names = ["GB Alpha", "GB Beta", "Gamma", "Gamma v2", "Delta", "Eta"]
    files = propose([report(tmp_path / f"{n}.csv", x) for x, n in enumerate(names)]).files
    assert list(files) == ["Alpha", "Beta", "Delta", "Eta", "Gamma"]
    rows = rows_of_participant("Gamma", files["Gamma"], tmp_path)
    assert [(row["value"], row["file"]) for row in rows] == [
        ("–", "Gamma.csv"),
        ("–", "Gamma v2.csv"),
    ]


def test_a_table_of_all_results_names_the_laboratories_of_the_budgets(tmp_path):
    budgets_and_a_table(tmp_path)
    proposal = propose([read_sent(path) for path in sorted(tmp_path.rglob("*.csv"))])
    assert proposal.table.path == tmp_path / "all.csv"
    submitted = submitted_of(proposal.files["Beta"], ["10 mm", "100 mm"], {}, tmp_path)
    assert submitted == {"100 mm": "Beta/annex 2.csv"}


def test_a_file_that_cannot_be_read_gives_its_reason():
    assert "no such file" in read_sent(Path("absent.pdf")).fault.cause


def test_a_title_names_a_measurand_by_whole_words():
    names = ["5 mm", "0.5 mm", "100 mm steel", "30′", "30″"]
    assert measurands_in("Budget, 0,5 mm", names) == ["0.5 mm"]
    assert measurands_in("PTB_100mm", names) == ["100 mm steel"]
    assert measurands_in("The 30″ block", names) == ["30″"]


def test_names_that_no_laboratory_has_together_may_be_one_measurand():
    pairs = [("A", "10 mm"), ("A", "1 mm"), ("B", "10.0 mm"), ("C", "Cale 10"), ("C", "1 mm")]
    rows = [{"lab": lab, "measurand": name, "value": "1"} for lab, name in pairs]
    assert possible_synonyms(rows) == {"Cale 10": ["10 mm"]}


def test_rows_agree_with_their_file_if_renamed_but_not_if_swapped():
    def rows(first, second):
        return [{"measurand": first, "value": "1"}, {"measurand": second, "value": "2"}]

    assert say_the_same(rows("a", "b"), rows("a", "c"))
    assert not say_the_same(rows("a", "b"), rows("b", "a"))


def workbook(path, sheets):
    with xlsxwriter.Workbook(path) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row.split("|"))
    return read_sent(path)


@pytest.mark.parametrize(
    "sheets",
    [
        {"10 mm": ["Value / nm|u / nm", "5|15"], "100 mm": ["Value / nm|u / nm", "-55|20"]},
        {
            "A": ["Nominal / mm|Value / nm|u / nm", "10|5|15"],
            "B": ["Nominal / mm|Value / nm|u / nm", "100|-55|20"],
        },
    ],
)
def test_a_sheet_for_each_measurand_gives_all_results(tmp_path, sheets):
    assert figures(workbook(tmp_path / "r.xlsx", sheets).results) == [
        "measurand: 10 mm | value: 5 nm | u: 15 nm",
        "measurand: 100 mm | value: -55 nm | u: 20 nm",
    ]


def test_sheets_that_may_be_runs_are_not_taken_unasked(tmp_path):
    sheets = {"1": ["Value / nm|u / nm", "5|15"], "2": ["Value / nm|u / nm", "6|15"]}
    sent = workbook(tmp_path / "r.xlsx", sheets)
    assert not sent.results
    assert [len(reading.results) for reading in sent.interpretations] == [2, 1, 1]


def test_unknown_headings_are_asked_about(tmp_path):
    sent = read_sent(write(tmp_path / "r.csv", table("Slip|Offs. (nm)|Spread (nm)", "8 mm|3|20")))
    assert not sent.results
    assert [figures(reading.results) for reading in sent.interpretations] == [
        ["measurand: 8 mm | value: 3 nm | u: 20 nm"],
        ["measurand: 8 mm | value: 3 nm | U: 20 nm | k: 2"],
    ]


def test_a_table_of_other_laboratories_does_not_displace_the_reports(tmp_path):
    old = write(tmp_path / "2019.csv", table("Lab|Value|u", "X|1|1", "Y|2|1", "Z|3|1"))
    pile = [read_sent(old), report(tmp_path / "Alpha.csv", 1), report(tmp_path / "Beta.csv", 2)]
    proposal = propose(pile)
    assert (proposal.table, list(proposal.files)) == (None, ["Alpha", "Beta"])
