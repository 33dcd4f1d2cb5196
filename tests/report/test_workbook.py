"""Workbooks, read back by calamine and from their XML, and recalculated by LibreOffice."""

import math
import re
import shutil
import subprocess
import zipfile
from xml.etree import ElementTree

import pytest
from PIL import Image
from python_calamine import CalamineWorkbook

import gumcore
from gumcore.identity import Identity
from gumcore.report import figures, writing
from gumcore.report.document import (
    Column,
    Figure,
    Heading,
    Pair,
    Paragraph,
    Table,
    TableRow,
    Title,
)
from gumcore.report.prose import symbol, verbatim
from tests.helpers import BUDGETS, by_gum
from tests.report.helpers import words_of, written

# A text that XlsxWriter cannot write is dropped with no more than a warning.
pytestmark = pytest.mark.filterwarnings("error::UserWarning")

HOSTILE = [
    *("=1+1", "{=1+1}", "-1.5", "007", "1e5", "TRUE", "https://example.org", "'quoted'"),
    *("<b>x</b>", "<r><t>x</t></r>", "_x0041_", "_x0041_x0042_", "_x005F_", "R&D", "ϑ", "𝜃"),
]


def workbook(folder, *blocks, title="T", **identity):
    path, result = folder / "b.xlsx", by_gum("y = a", a="value: 0, u: 1")
    writing.write_document([Title(verbatim(title)), *blocks], result, path, Identity(**identity))
    return path


def column_of(*cells, **options):
    rows = [TableRow(["row", cell]) for cell in cells]
    return Table([Column("Name"), Column("x", numeric=True, **options)], rows, "Caption.", "Sheet")


def rows_of(path, name):
    return CalamineWorkbook.from_path(path).get_sheet_by_name(name).to_python(skip_empty_area=False)


def part(path, name):
    text = zipfile.ZipFile(path).read(f"xl/{name}.xml").decode()
    return ElementTree.fromstring(re.sub(r' xmlns="[^"]*"', "", text, count=1))


def look_of(path, address, sheet=2):
    """The code of the number format, the font and the fill of a cell."""
    styles = part(path, "styles")
    cell = part(path, f"worksheets/sheet{sheet}").find(f".//c[@r='{address}']")
    style = styles.find("cellXfs")[int(cell.get("s"))]
    custom = styles.find(f"numFmts/numFmt[@numFmtId='{style.get('numFmtId')}']")
    code = {"0": "General", "1": "0", "2": "0.00"}.get(style.get("numFmtId"))
    font = styles.find("fonts")[int(style.get("fontId"))]
    return code or custom.get("formatCode"), font, styles.find("fills")[int(style.get("fillId"))]


@pytest.fixture(scope="module")
def end_gauge(tmp_path_factory):
    folder = tmp_path_factory.mktemp("end_gauge")
    Image.new("RGB", (90, 30)).save(folder / "logo.png")
    budget = gumcore.load(BUDGETS / "standards/gum-h1-end-gauge.yaml")
    result = gumcore.evaluate(budget, trials=10_000, seed=1)
    identity = {"laboratory": "Length laboratory", "logo": folder / "logo.png"}
    return written(result, folder, "xlsx", identity=identity)


def test_the_first_sheet_has_the_conclusion_and_leads_to_the_others(end_gauge):
    names = CalamineWorkbook.from_path(end_gauge).sheet_names
    assert names == ["Report", "Budget l", "Formulas l", "Methods l"]
    lines = [row[0] for row in rows_of(end_gauge, "Report")]
    assert lines.index("Laboratory: Length laboratory") < lines.index("1  Result")
    assert "Approved by" in lines
    links = part(end_gauge, "worksheets/sheet1").iterfind("hyperlinks/hyperlink")
    assert [link.get("location") for link in links] == [f"'{name}'!A1" for name in names[1:]]
    pictures = [name for name in zipfile.ZipFile(end_gauge).namelist() if "/media/" in name]
    assert len(pictures) == 3  # the logo, the contributions and the distribution


def test_a_budget_has_unrounded_numbers_with_their_units_beside_them(end_gauge):
    caption, headings, *rows = rows_of(end_gauge, "Budget l")
    assert caption[0] == "Table 1. The uncertainty budget of l, whose estimate is 50000838\xa0nm."
    u = headings.index("Standard\nuncertainty")
    row = next(row for row in rows if row[0] == "δθ")
    # GUM H.1.3.4: a half-width of 0.05 K. The coefficient is 50.000623 mm × 11.5e-6/K.
    assert row[u - 1 : u + 5] == [
        pytest.approx(math.sqrt(3), rel=1e-14),
        pytest.approx(0.05 / math.sqrt(3), rel=1e-14),
        "K",
        pytest.approx(-50.000623 * 11.5, rel=1e-5),
        "nm/K",
        pytest.approx(50.000623 * 11.5 * 0.05 / math.sqrt(3), rel=1e-5),
    ]
    assert any(row[0].startswith("ν is the number of degrees of freedom") for row in rows)


def test_headings_stay_in_sight_and_a_budget_fits_a_page(end_gauge):
    sheet = part(end_gauge, "worksheets/sheet2")
    assert sheet.find(".//pane").get("ySplit") == "2"
    assert sheet.find("pageSetup").get("orientation") == "landscape"
    assert sheet.find("sheetPr/pageSetUpPr").get("fitToPage") == "1"
    assert "Length laboratory" in sheet.findtext("headerFooter/oddHeader")


def test_a_wide_table_takes_more_pages_and_not_smaller_type(tmp_path):
    columns = [Column(f"Laboratory {n}", numeric=True) for n in range(40)]
    path = workbook(tmp_path, Table(columns, [TableRow([figures.number(1234.5)] * 40)], "C."))
    assert part(path, "worksheets/sheet2").find("pageSetup").get("scale") == "85"
    assert look_of(path, "A3")[1].find("sz").get("val") == "10.0"


@pytest.mark.parametrize(
    ("figure", "code"),
    [
        (figures.uncertainty(0.012345), '0.000;"−"0.000'),
        (figures.number(-1.23456e-7), '0.000E+0;"−"0.000E+0'),
        (figures.uncertainty(1234.0), '0;"−"0'),
        (figures.fixed(-0.001), "0.00"),  # and not −0.00
        (figures.dof(18.96), '0.00;"−"0.00'),  # and not 19.0
        (Figure("√3", math.sqrt(3)), '0.000;"−"0.000'),
        (figures.estimate(108910.3123, 0.12, "″"), '0.00;"−"0.00'),
    ],
)
def test_a_format_shows_the_rounded_digits(tmp_path, figure, code):
    path = workbook(tmp_path, column_of(figure))
    assert rows_of(path, "Sheet")[2][1] == pytest.approx(figure.value, rel=1e-15)
    assert look_of(path, "B3")[0] == code


def test_decimal_marks_line_up(tmp_path):
    path = workbook(tmp_path, column_of(*map(figures.uncertainty, (12.0, 1.2, 0.12))))
    codes = [look_of(path, f"B{row}")[0].partition(";")[0] for row in (3, 4, 5)]
    assert codes == ["0_._0_0", "0.0_0", "0.00"]


def test_what_is_no_number_is_a_word(tmp_path):
    path = workbook(tmp_path, column_of(*map(figures.number, (math.inf, -math.inf, math.nan))))
    assert [row[1] for row in rows_of(path, "Sheet")[2:]] == ["∞", "−∞", "undefined"]


def test_a_unit_that_all_share_goes_to_the_heading(tmp_path):
    path = workbook(tmp_path, column_of(Figure("1", 1.25, "nm"), Figure("2", 2.25, "nm")))
    assert [row[1] for row in rows_of(path, "Sheet")[1:]] == ["x\n(nm)", 1.25, 2.25]


def test_a_pair_has_two_columns(tmp_path):
    pairs = [Pair(Figure("1", 1.25, unit), Figure("2", 2.25, unit)) for unit in ("nm", "K")]
    path = workbook(tmp_path, column_of(*pairs, "–", parts=("d", "U")))
    assert [row[1:4] for row in rows_of(path, "Sheet")[1:]] == [
        ["x\nd", "x\nU", "Unit"],
        [1.25, 2.25, "nm"],
        [1.25, 2.25, "K"],
        ["–", "", ""],
    ]


def test_a_star_beside_a_pair_is_kept(tmp_path):
    plain = Pair(figures.count(3), figures.count(1))
    path = workbook(tmp_path, column_of(plain, Pair(plain.first, plain.second, "{} ± {}*")))
    assert [row[1:4] for row in rows_of(path, "Sheet")[2:]] == [[3, 1, ""], [3, 1, "*"]]


def test_a_mark_covers_both_numbers_of_a_pair_and_has_one_comment(tmp_path):
    pair = Pair(figures.count(3), figures.count(1))
    row = TableRow(["A", pair, "B"], marks={1: "bad"}, notes={1: "Too large."})
    path = workbook(tmp_path, Table([Column(name) for name in "abc"], [row], "C."))
    for address, is_marked in (("A3", False), ("B3", True), ("C3", True), ("D3", False)):
        _, font, fill = look_of(path, address)
        assert (font.find("b") is not None) == is_marked
        assert (fill.find(".//fgColor") is not None) == is_marked
    comments = part(path, "comments1").iterfind(".//comment")
    assert [(c.get("ref"), "".join(c.itertext())) for c in comments] == [("B3", "Too large.")]


def test_a_symbol_has_an_italic_letter_and_a_subscript(tmp_path):
    strings = part(workbook(tmp_path, column_of(symbol("delta_res"))), "sharedStrings")
    base, subscript = next(text for text in strings if "".join(text.itertext()) == "δres")
    assert base.find("rPr/i") is not None
    assert subscript.find("rPr/vertAlign").get("val") == "subscript"
    assert subscript.find("rPr/i") is None


def test_a_users_text_stays_text(tmp_path):
    texts = [verbatim(text) for text in HOSTILE]
    beside_a_symbol = [f"{symbol('x_1')} {text}" for text in texts]
    path = workbook(tmp_path, column_of(*texts, *beside_a_symbol), *map(Paragraph, texts))
    cells = [row[1] for row in rows_of(path, "Sheet")[2:]]
    assert cells == [*HOSTILE, *(f"x1 {text}" for text in HOSTILE)]
    assert set(HOSTILE) <= {row[0] for row in rows_of(path, "Report")}
    for number, links in ((1, 1), (2, 0)):
        sheet = part(path, f"worksheets/sheet{number}")
        assert sheet.find(".//f") is None
        assert len(sheet.findall(".//hyperlink")) == links
    # Excel would decode this in any run.
    runs = [text.text for text in part(path, "sharedStrings").iter("t")]
    assert not [run for run in runs if re.search("_x[0-9A-F]{4}_", run or "")]


def test_a_text_is_cut_to_what_a_cell_holds(tmp_path):
    long = verbatim("a\x00\uffff" + "𝜃" * 20_000)
    path = workbook(tmp_path, column_of(f"{symbol('x_1')} {long}"), Paragraph(long))
    text = rows_of(path, "Sheet")[2][1]
    assert text.startswith("x1 a\ufffd\ufffd𝜃")
    assert text.endswith("𝜃…")
    assert 32_700 < len(text.encode("utf-16-le")) // 2 <= 32_767
    heights = [row.get("ht", "15") for row in part(path, "worksheets/sheet1").iter("row")]
    assert max(map(float, heights)) <= 409


def test_sheets_have_valid_names_that_differ(tmp_path):
    names = ["report", "History", "a[1]", "A/1", "'x'", "?", "_x0041_", "𝜃" * 40, "𝜃" * 41, ""]
    tables = [Table([Column("a")], [TableRow(["b"])], name=name) for name in names]
    path = workbook(tmp_path, Heading("Section"), *tables)
    assert CalamineWorkbook.from_path(path).sheet_names[1:] == [
        *("report (2)", "History (2)", "a 1", "A 1 (2)", "’x’", "Table", "_ x0041_"),
        *("𝜃" * 15 + "…", "𝜃" * 13 + "… (2)", "Section"),
    ]


@pytest.mark.parametrize(
    ("laboratory", "shown"),
    [("R&D &P &[Page]", "R&&D &&P &&[Page]"), ("P&G", "P&&&8G"), ("&" * 60, "&&" * 32 + "…")],
)
def test_an_ampersand_is_no_code_in_the_running_header(tmp_path, laboratory, shown):
    path = workbook(tmp_path, title="&" * 60, laboratory=laboratory, number="&" * 60)
    header = part(path, "worksheets/sheet1").findtext("headerFooter/oddHeader")
    assert header.startswith(f'&L&8&"Calibri,Regular"{shown}')
    assert len(header) <= 255


@pytest.fixture(scope="module")
def correlated(tmp_path_factory):
    more = "correlations: [{between: [a, b], r: 0.5}]"
    inputs = {"a": "value: 0, u: 3", "b": "value: 0, u: 2", "c": "value: 0, u: 6, dof: 9"}
    result = by_gum("y = a + 2*b + c", more, **inputs)
    return written(result, tmp_path_factory.mktemp("correlated"), "xlsx")


def test_the_workbook_computes_its_totals(correlated):
    cells = {
        cell.get("r"): (cell.findtext("f"), float(cell.findtext("v")))
        for cell in part(correlated, "worksheets/sheet3").iterfind(".//c[f]")
    }
    assert cells["I4"] == ("ABS(E4*N(G4))", 4)
    assert cells["I6"][1] == pytest.approx(math.sqrt(12))
    assert cells["I7"] == ("SQRT(MAX(SUM(K3:K6),0))", pytest.approx(math.sqrt(73)))
    assert cells["I8"][1] == pytest.approx(73**2 * 9 / 6**4)
    assert cells["I10"][0].startswith("IF(ISNUMBER(I8),TINV(1-I9,")
    assert cells["I11"][0] == "I10*I7"


@pytest.mark.skipif(not shutil.which("soffice"), reason="needs LibreOffice")
def test_libreoffice_works_out_the_stored_values(correlated, tmp_path):
    bare = tmp_path / "bare.xlsx"
    with zipfile.ZipFile(correlated) as source, zipfile.ZipFile(bare, "w") as copy:
        for name in source.namelist():
            copy.writestr(name, re.sub(rb"</f><v>[^<]*</v>", b"</f>", source.read(name)))
    assert rows_of(bare, "Formulas y")[6][8] == ""
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", "ods", "--outdir", tmp_path, bare]
    subprocess.run(command, check=True, capture_output=True)
    recalculated = rows_of(tmp_path / "bare.ods", "Formulas y")
    for row, stored in zip(recalculated[2:], rows_of(correlated, "Formulas y")[2:], strict=True):
        assert row == [c if isinstance(c, str) else pytest.approx(c, rel=1e-9) for c in stored]


def test_a_column_of_units_is_tidy(tmp_path):
    rows = [TableRow([figures.number(1, unit=unit)]) for unit in ("um", "mm")]
    path = workbook(tmp_path, Table([Column("Size", numeric=True)], rows, "C."))
    assert "1 µm 1 mm" in words_of(path)


def test_a_computed_number_among_the_formulas_shows_six_digits(tmp_path):
    path = written(
        by_gum("y = x", x="value: 1.5, half_width: 1, distribution: rectangular"), tmp_path, "xlsx"
    )
    assert look_of(path, "E3", 3)[0].startswith("0.00000;")  # 1/√3 = 0.57735
    assert look_of(path, "B3", 3)[0] == "General"
