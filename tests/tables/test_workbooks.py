import datetime
import zipfile

import pytest
import xlsxwriter
import xlwt
from odf.number import Number, NumberStyle
from odf.office import Annotation
from odf.opendocument import OpenDocumentSpreadsheet
from odf.style import Style
from odf.table import CoveredTableCell, Table, TableCell, TableRow
from odf.text import P

from gumcore import InputError, limits
from gumcore.tables.numbers import NumberReader
from tests.comparison.helpers import refused
from tests.tables.helpers import regions, shown
from tests.tables.workbooks import WRITERS, write_ods, write_xlsx


@pytest.mark.parametrize("suffix", WRITERS)
def test_cells_keep_their_addresses_and_stored_values(tmp_path, suffix):
    day = datetime.date(2001, 4, 3)
    WRITERS[suffix](tmp_path / f"t.{suffix}", Data=[[], ["", " µ  x ", 1 / 3, day]], Empty=[[]])
    (sheet,) = regions((tmp_path / f"t.{suffix}").rename(tmp_path / "wrong.csv"))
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
            regions(tmp_path / name)


@pytest.mark.parametrize("suffix", WRITERS)
def test_a_damaged_workbook_gets_a_message(tmp_path, suffix):
    path = tmp_path / f"t.{suffix}"
    WRITERS[suffix](path, S=[[1]])
    path.write_bytes(path.read_bytes()[:700])
    with pytest.raises(InputError, match="Save it again"):
        regions(path)


def test_several_sheets_with_results_need_a_choice(tmp_path):
    rows = [["lab", "value", "u"], ["A", 1, 1], ["B", 2, 1]]
    write_xlsx(tmp_path / "t.xlsx", Steel=rows, Ceramic=rows)
    assert "--sheet" in refused(tmp_path / "t.xlsx")
    assert 'Did you mean "Steel"' in refused(tmp_path / "t.xlsx", table={"sheet": "steel "})


@pytest.mark.parametrize(
    ("code", "text"),
    [
        ("0.0%", "2 %"),
        (10, "2 %"),
        ('0.000 "µm"', "0.02 µm"),
        (r"0.00\ \n\m", "0.02 nm"),
        ("0.00E+00", "0.02"),
        ("0.00%_)", "2 %"),
        ("%0.00", "2 %"),
        ('0.00" %"', "0.02 %"),
        ("[$µm] 0.00", "0.02 µm"),
        ("[Red]0.00 [$µm-407]_-", "0.02 µm"),
        ('_-* #,##0.00 "mV"_-;-* #,##0.00 "mV"_-;"-"', "0.02 mV"),
        ('[>1]0 "m";0.0%', "2 %"),
        ('0.0," kPa"', "2e-05 kPa"),
        ('0.0,"k"', "0.02"),
        ('0.0,," Mio"', "0.02"),
        ('0.0," m"', "2e-05 m"),
        ('General" nm"', "0.02 nm"),
        ('0.00"×10⁻⁶"', "0.02×10⁻⁶"),
        ('0.00" turns or so"', "0.02"),
    ],
)
def test_a_unit_that_only_the_number_format_shows(tmp_path, code, text):
    with xlsxwriter.Workbook(tmp_path / "t.xlsx") as book:
        book.add_worksheet().write(0, 0, 0.02, book.add_format({"num_format": code}))
    assert regions(tmp_path / "t.xlsx")[0].rows[0][0].text == text


def test_and_in_ods(tmp_path):
    cells = [TableCell(valuetype=kind, value=0.02) for kind in ("percentage", "float")]
    for cell, text in zip(cells, ("2,0 %", "0.020 µm"), strict=True):
        cell.addElement(P(text=text))
    write_ods(tmp_path / "t.ods", S=[cells])
    assert [cell.text for cell in regions(tmp_path / "t.ods")[0].rows[0]] == ["2 %", "0.02 µm"]


@pytest.mark.parametrize(
    ("factor", "shown", "text"), [(1e6, "1.5 Mio", "1500000"), (1e3, "1500.0 m", "1500 m")]
)
def test_in_ods_too_a_scaled_number_is_abbreviated_or_has_a_unit(tmp_path, factor, shown, text):
    book, scaled = OpenDocumentSpreadsheet(), NumberStyle(name="N")
    scaled.addElement(Number(decimalplaces=1, displayfactor=factor))
    book.styles.addElement(scaled)
    book.styles.addElement(Style(name="C", family="table-cell", datastylename="N"))
    sheet, row = Table(name="S"), TableRow()
    for cell in (
        TableCell(valuetype="string"),
        TableCell(valuetype="float", value=1.5e6, stylename="C"),
    ):
        cell.addElement(P(text=shown))
        row.addElement(cell)
    sheet.addElement(row)
    book.spreadsheet.addElement(sheet)
    book.save(tmp_path / "t.ods")
    assert regions(tmp_path / "t.ods")[0].rows[0][1].text == text


def test_a_comment_is_no_content_and_merged_cells_are_marked_in_ods(tmp_path):
    comment = Annotation()
    comment.addElement(P(text="µm"))
    figure = TableCell(
        valuetype="float", value=2, numberrowsspanned=2, formula="of:=[.B2]/SUM([.$C$1:.C2];1)"
    )
    figure.addElement(comment)
    figure.addElement(P(text="2"))
    write_ods(
        tmp_path / "t.ods", S=[["A", figure], ["B", CoveredTableCell(valuetype="float", value=9)]]
    )
    (region,) = regions(tmp_path / "t.ods")
    assert shown(region) == ["A|2", "B|^2"]
    assert region.rows[0][1].formula == "B2/SUM($C$1:C2,1)"


def test_merged_hidden_and_raised_in_xlsx(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "t.xlsx") as book:
        sheet = book.add_worksheet("S")
        sheet.merge_range("A1:B1", "Source")
        sheet.write_rich_string("C1", "u / 10", book.add_format({"font_script": 1}), "-6")
        sheet.write_column("A2", ["Drift", "Scale"])
        sheet.merge_range("C2:D3", 5)
        sheet.set_row(2, options={"hidden": True})
        sheet.set_column("C:C", options={"hidden": True})
    (region,) = regions(tmp_path / "t.xlsx")
    assert shown(region) == ["Source|u / 10⁻⁶", "Drift|5", "Scale|^5"]
    assert [row[0].is_hidden for row in region.rows] == [False, False, True]
    assert region.warnings == [
        'In sheet "S", row 3 is hidden.',
        'In sheet "S", column C is hidden.',
    ]


def test_merged_hidden_and_formatted_in_xls(tmp_path):
    book = xlwt.Workbook()
    sheet = book.add_sheet("S")
    sheet.write_merge(0, 1, 0, 0, "A")
    sheet.write(0, 1, 0.02, xlwt.easyxf(num_format_str="0.0%"))
    sheet.write(1, 1, 3)
    sheet.row(1).hidden = True
    book.save(str(tmp_path / "t.xls"))
    (region,) = regions(tmp_path / "t.xls")
    assert (shown(region), region.warnings) == (
        ["A|2 %", "^A|3"],
        ['In sheet "S", row 2 is hidden.'],
    )


def rewritten(path, *replacements):
    with zipfile.ZipFile(path) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    with zipfile.ZipFile(path, "w") as archive:
        for name, content in parts.items():
            for old, new in replacements:
                content = content.replace(old, new)
            archive.writestr(name, content)
    return path


def test_formulas_and_precision_as_displayed(tmp_path):
    path = tmp_path / "t.xlsx"
    with xlsxwriter.Workbook(path) as book:
        sheet = book.add_worksheet()
        sheet.write_column("A1", [3, 4])
        for cell in ("B1", "B2"):
            sheet.write_formula(cell, f"={cell}X", book.add_format({"num_format": "0.00"}), 1.5)
    first = (b"<f>B1X</f>", b'<f t="shared" ref="B1:B2" si="0">LOG10(A1)/$A$1</f>')
    cell = regions(rewritten(path, first, (b"<f>B2X</f>", b'<f t="shared" si="0"/>')))[0].rows[1][1]
    assert (cell.formula, cell.is_exact) == ("LOG10(A2)/$A$1", True)
    cell = regions(rewritten(path, (b"<calcPr ", b'<calcPr fullPrecision="0" ')))[0].rows[1][1]
    assert (cell.is_exact, str(NumberReader([], None).read(cell).digits)) == (False, "1.50")


@pytest.mark.parametrize("suffix", WRITERS)
def test_a_large_sheet_is_skipped_unless_it_is_the_only_one(tmp_path, suffix, monkeypatch):
    monkeypatch.setattr(limits, "SHEET_CELLS", 50)
    path, log = tmp_path / f"t.{suffix}", [[1, 2, 3]] * 20
    WRITERS[suffix](path, Log=log, Budget=[["Source", "u"], ["Drift", 1]])
    (region,) = regions(path)
    assert (region.sheet, '"Log"' in region.warnings[0]) == ("Budget", True)
    WRITERS[suffix](path, Log=log)
    assert len(regions(path)[0].rows) == 20
