"""The table as it is read: its roles, their corrections, and the editing of its cells."""

import datetime
import json
import shutil

import pytest
import xlsxwriter

import gumcore
from gumcore.errors import InputError
from gumcore.web import pages
from gumcore.web.edits import Draft, Edit
from gumcore.web.sheets import submitted
from gumcore.web.sheets.budgets import document_of
from gumcore.web.sheets.results import results_of
from gumcore.web.tasks import TASKS
from gumcore.web.tasks.pilot.rows import gathered_rows, with_rows
from gumcore.web.trees import tree_of
from tests.helpers import ROOT

ROWS = """gumcore: 1
results:
  - [Lab, Value / nm, u / nm]
  - [A, 10, 3]  # by telephone
  - [B, 35, 4]
  - [C, 90, 5]
title: Block
"""
MAPPINGS = """gumcore: 1
results:
  - {lab: A, value: 10, u: 3}  # by telephone
  - {lab: B, value: 35, u: 4}
  - {lab: C, value: 90, u: 5, contributes: no}
"""
DUTCH = "Bron;Iets;Vorig jaar\nReferentie;3,0;5\nDrift;4,0;12\nAlles;7,0;1\n"


@pytest.fixture(autouse=True)
def _folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def draft_of(text):
    return Draft(path="c.yaml", text=text)


def edited(text, action, *keys, value=""):
    return TASKS["compare"].edited(draft_of(text), Edit(action=action, keys=keys, value=value))


def typed(text, row, column, value):
    return edited(text, "correct", "results", row, column, value=value)


def compared(text, tmp_path):
    (tmp_path / "c.yaml").write_text(text, encoding="utf-8")
    return gumcore.compare("c.yaml")


def figures(text, tmp_path):
    return compared(text, tmp_path).to_dict()["measurands"]


def test_an_edit_of_a_cell_changes_that_cell_alone():
    assert typed(ROWS, 1, 1, "12,5") == ROWS.replace("A, 10,", 'A, "12,5",')
    assert typed(MAPPINGS, 2, 2, "6") == MAPPINGS.replace("u: 4}", "u: 6}")


def test_a_block_is_pasted_over_cells_and_beyond_them():
    text = edited(ROWS, "append", "results", 3, 1, value="1\t2\r\n3\t\tx\r\n")
    assert tree_of(text)["results"][2:] == [["B", "35", "4"], ["C", "1", "2"], ["", "3", "", "x"]]
    assert "# by telephone" in text


@pytest.mark.parametrize("pasted", ["Lab\tx\tu\nA\t1,5\t1\n", "Lab;x;u\nA;1,5;1\n"])
def test_a_pasted_table_goes_into_the_comparison(pasted, tmp_path):
    text = edited("gumcore: 1\nresults: a.csv\ntable: {k: 2}\n", "append", "results", value=pasted)
    assert text == 'gumcore: 1\nresults:\n  - [Lab, x, u]\n  - [A, "1,5", 1]\n'
    assert not list(tmp_path.iterdir())


def test_a_comparison_in_json_stays_json():
    text = typed(json.dumps(tree_of(ROWS), indent=2), 1, 1, "12.5")
    assert json.loads(text)["results"][1] == ["A", 12.5, 3]


def test_rows_keep_their_roles_when_others_come_and_go(tmp_path):
    text = edited(ROWS, "correct", "table", "row_roles", "3", value="ignore")
    text = edited(text, "append", "results", 1)
    assert tree_of(text)["table"] == {"row_roles": {"ignore": "5"}}
    text = edited(text, "remove", "results", 1)
    # (10/9 + 35/16) / (1/9 + 1/16) = 19
    assert compared(text, tmp_path).measurands[0].reference == pytest.approx(19)
    assert "table" not in tree_of(edited(text, "remove", "results", 3))


def test_a_gathered_row_stays_ignored_when_a_participant_is_removed():
    cells = [["lab", "value", "u", "file"], *([lab, "1", "1", f"{lab}.pdf"] for lab in "ABC")]
    text = f"gumcore: 1\nresults: {cells}\ntable: {{row_roles: {{ignore: 3}}}}\n"
    a, b, c = gathered_rows(text)
    assert tree_of(with_rows(text, [b, c]))["table"] == {"row_roles": {"ignore": "2"}}
    assert "table" not in tree_of(with_rows(text, [a, c]))
    assert with_rows(text, [a, b | {"lab": "D"}, c]).endswith("{ignore: 3}}\n")


def test_a_column_keeps_its_role_when_its_heading_is_typed_over():
    text = edited(ROWS, "correct", "table", "columns", "2", value="U")
    assert tree_of(typed(text, 0, 2, "Spread"))["table"] == {"columns": {"U": "C"}}


def test_mappings_stay_mappings_until_a_heading_changes():
    text = typed(edited(MAPPINGS, "append", "results", 4), 4, 0, "D")
    assert tree_of(text)["results"][3] == {"lab": "D"}
    assert tree_of(typed(MAPPINGS, 0, 2, "U"))["results"][:2] == [
        ["lab", "value", "U", "contributes"],
        ["A", "10", "3", "yes"],
    ]


def test_the_first_edit_takes_a_workbook_in_and_changes_no_other_figure(tmp_path):
    with xlsxwriter.Workbook("r.xlsx") as book:
        in_um, in_nm = (book.add_format({"num_format": f'0" {unit}"'}) for unit in ("µm", "nm"))
        for name, figure in (("Values", 1 / 3), ("Standard uncertainties", 0.1)):
            sheet = book.add_worksheet(name)
            sheet.write_row(0, 0, ["Lab", "1 mm", "100 mm"])
            for row, lab in enumerate("ABC", 1):
                sheet.write(row, 0, lab)
                sheet.write(row, 1, row * figure, in_um)
                sheet.write(row, 2, 1.234, in_nm)
    content = (tmp_path / "r.xlsx").read_bytes()
    before = "gumcore: 1\nresults: r.xlsx\ntable: {decimal: comma}\n"
    after = typed(before, 2, 2, "7 nm")

    old, new = figures(before, tmp_path), figures(after, tmp_path)
    assert new[0] == old[0]
    assert [lab["value"] for lab in new[1]["labs"]] == [7, 1.234, 1.234]
    assert "# The cells were taken from r.xlsx" in after
    assert (tmp_path / "r.xlsx").read_bytes() == content
    shown = [results_of(draft_of(text)).texts for text in (before, after)]
    assert sum(old != new for old, new in zip(*shown, strict=True)) == 1


def workbook(*rows, merged):
    with xlsxwriter.Workbook("r.xlsx", {"default_date_format": "d mmm yy"}) as book:
        sheet = book.add_worksheet()
        sheet.merge_range(merged, "")
        for number, row in enumerate(rows):
            sheet.write_row(number, 0, row)
    return "gumcore: 1\nresults: r.xlsx\n"


def test_dates_and_merged_names_are_taken_in(tmp_path):
    heading, day = ["Measurand", "Lab", "Date", "x", "u"], datetime.date(2020, 4, 3)
    before = workbook(heading, ["1 mm", "A", day, 1, 1], [None, "B", day, 2, 1], merged="A2:A3")
    assert figures(typed(before, 0, 3, "value"), tmp_path) == figures(before, tmp_path)


def test_cells_are_not_taken_in_if_that_would_count_a_result_twice():
    rows = ["Lab", "x", "u"], ["A", 1, 1], [None, None, 2], ["B", 2, 1]
    before = workbook(*rows, merged="B2:B3") + "replicates: mean\n"
    with pytest.raises(InputError, match="would not be read the same"):
        typed(before, 0, 1, "value")


def test_a_table_with_a_slip_can_be_mended(tmp_path):
    (tmp_path / "r.csv").write_text("Lab,x,u\nA,1O,3\nB,35,4\nC,90,5\n")
    text = edited(
        "gumcore: 1\nresults: r.csv\n", "correct", "table", "row_roles", "3", value="ignore"
    )
    assert tree_of(text)["table"] == {"row_roles": {"ignore": "C"}}
    assert compared(typed(text, 1, 1, "10"), tmp_path).measurands[0].reference == pytest.approx(19)


def test_a_large_table_is_taken_in_as_it_is(tmp_path):
    for suffix in (".csv", ".yaml"):
        shutil.copy(ROOT / f"budgets/comparisons/euramet-l-k7{suffix}", tmp_path)
    before = (tmp_path / "euramet-l-k7.yaml").read_text(encoding="utf-8")
    assert figures(edited(before, "append", "results", 500), tmp_path) == figures(before, tmp_path)


def test_every_row_can_be_reached(tmp_path):
    (tmp_path / "r.csv").write_text("Lab,x,u\n" + "".join(f"L{n},1,1\n" for n in range(210)))
    draft = Draft(path="c.yaml", text="gumcore: 1\nresults: r.csv\n", options={"first-row": "200"})
    assert 'data-keys="[&#34;results&#34;,210,0]" data-action="correct" value="L209"' in pages.form(
        "compare", draft
    )


def test_a_budget_that_cannot_be_read_is_shown_with_the_reason(tmp_path):
    (tmp_path / "a.csv").write_text(DUTCH)
    (sheet,) = document_of({"file": "a.csv"}).sheets
    assert [entry.text for entry in sheet.lines[1].entries] == ["Referentie", "3,0", "5"]
    assert "choose above each column" in sheet.notes[0].text


def test_the_corrections_of_a_submitted_budget_stand_in_the_comparison(tmp_path):
    (tmp_path / "a.csv").write_text(DUTCH)
    keys = ("participants", "A", "submitted")
    plain = ROWS + "participants:\n  A: {submitted: a.csv}\n"
    text = edited(plain, "correct", *keys, "columns", "Vorig jaar", value="contribution")
    text = edited(text, "correct", *keys, "columns", "Iets", value="contribution")
    text = edited(text, "correct", *keys, "rows", "4", value="u")
    assert "{file: a.csv, columns: {contribution: Iets}, rows: {u: 4}}" in text
    (sheet,) = submitted.document_at(draft_of(text), keys).sheets
    # 7 is not the root sum of squares of 3 and 4.
    assert [line.entries[1].state for line in sheet.lines[1:]] == ["read", "read", "warning"]
    assert sheet.lines[1].entries[2].state == "passed"
    assert edited(text, "correct", *keys, "forget") == plain


def test_a_budget_is_made_with_the_corrections_of_its_file(tmp_path):
    (tmp_path / "a.csv").write_text(DUTCH.replace("7,0", "5,0"))
    options = {
        '["a.csv","columns","Iets"]': "contribution",
        '["a.csv","rows","4"]': "u",
        '["b.csv","rows","3"]': "ignore",
    }
    text = TASKS["budget"].new_text(
        tmp_path.joinpath("a.csv").relative_to(tmp_path), Draft(options=options)
    )
    assert list(tree_of(text)["inputs"]) == ["Referentie", "Drift"]


def test_a_column_headed_with_a_letter_keeps_its_role_when_that_column_gets_one(tmp_path):
    text = "gumcore: 1\nresults:\n  - [In, Lab, A, u]\n  - [1, P, 10, 3]\n  - [1, Q, 20, 3]\n"
    text = edited(text, "correct", "table", "columns", 2, value="value")
    text = edited(text, "correct", "table", "columns", 0, value="contributes")
    assert compared(text, tmp_path).measurands[0].reference == pytest.approx(15)
