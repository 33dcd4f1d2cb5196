import datetime
import zipfile

import pytest
import xlsxwriter
from odf.table import TableCell
from odf.text import P

from gumcore import InputError
from gumcore.tables.sheets import read_sheets
from tests.comparison.helpers import refused
from tests.tables.workbooks import WRITERS, write_ods, write_xlsx


@pytest.mark.parametrize("suffix", WRITERS)
def test_cells_keep_their_addresses_and_stored_values(tmp_path, suffix):
    day = datetime.date(2001, 4, 3)
    WRITERS[suffix](tmp_path / f"t.{suffix}", Data=[[], ["", " µ  x ", 1 / 3, day]], Empty=[[]])
    (sheet,) = read_sheets((tmp_path / f"t.{suffix}").rename(tmp_path / "wrong.csv"))
    ((text, number, date),) = sheet.rows
    assert (text.text, number.stored, date.stored, date.place.cell) == (
        "µ x",
        1 / 3,
        day,
        "Data!D2",
    )


@pytest.mark.parametrize(
    ("stored", "words"), [("", "no stored value"), ("#DIV/0!", "shows an error")]
)
def test_a_faulty_formula_does_not_pass_for_no_result(tmp_path, stored, words):
    with xlsxwriter.Workbook(tmp_path / "t.xlsx") as book:
        sheet = book.add_worksheet("S")
        for index, row in enumerate([["lab", "value", "u"], ["A", 1, 1], ["B", 2, 1], ["C"]]):
            sheet.write_row(index, 0, row)
        sheet.write_formula("B4", "=1/0", None, stored)
    message = refused(tmp_path / "t.xlsx")
    assert "cell S!B4" in message
    assert words in message


def test_a_workbook_that_would_fill_the_memory_is_refused(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "far.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write("A1", 1)
        sheet.write("XFD1048576", 1)
    write_ods(
        tmp_path / "wide.ods",
        S=[[TableCell(valuetype="float", value=1, numbercolumnsrepeated=10**9)]],
    )
    with zipfile.ZipFile(tmp_path / "packed.xlsx", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/sharedStrings.xml", b" " * 101_000_000)
    for name in ("far.xlsx", "wide.ods", "packed.xlsx"):
        with pytest.raises(InputError, match="limit"):
            read_sheets(tmp_path / name)


@pytest.mark.parametrize("suffix", WRITERS)
def test_a_damaged_workbook_gets_a_message(tmp_path, suffix):
    path = tmp_path / f"t.{suffix}"
    WRITERS[suffix](path, S=[[1]])
    path.write_bytes(path.read_bytes()[:700])
    with pytest.raises(InputError, match="Save it again"):
        read_sheets(path)


def test_several_sheets_with_results_need_a_choice(tmp_path):
    rows = [["lab", "value", "u"], ["A", 1, 1], ["B", 2, 1]]
    write_xlsx(tmp_path / "t.xlsx", Steel=rows, Ceramic=rows)
    assert "--sheet" in refused(tmp_path / "t.xlsx")
    assert 'Did you mean "Steel"' in refused(tmp_path / "t.xlsx", table={"sheet": "steel "})


@pytest.mark.parametrize(
    ("code", "shown"),
    [
        ("0.0%", "2 %"),
        (10, "2 %"),
        ('0.000 "µm"', "0.02 µm"),
        (r"0.00\ \n\m", "0.02 nm"),
        ("0.00E+00", "0.02"),
    ],
)
def test_a_unit_that_only_the_number_format_shows(tmp_path, code, shown):
    with xlsxwriter.Workbook(tmp_path / "t.xlsx") as book:
        book.add_worksheet().write(0, 0, 0.02, book.add_format({"num_format": code}))
    assert read_sheets(tmp_path / "t.xlsx")[0].rows[0][0].text == shown


def test_and_in_ods(tmp_path):
    cells = [TableCell(valuetype=kind, value=0.02) for kind in ("percentage", "float")]
    for cell, text in zip(cells, ("2,0 %", "0.020 µm"), strict=True):
        cell.addElement(P(text=text))
    write_ods(tmp_path / "t.ods", S=[cells])
    assert [cell.text for cell in read_sheets(tmp_path / "t.ods")[0].rows[0]] == ["2 %", "0.02 µm"]
