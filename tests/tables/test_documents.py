"""Word files by python-docx and PDFs by typst, neither of which gumcore reads with."""

import docx
import pypdf
import pytest
import typst
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls
from matplotlib.figure import Figure

from gumcore import InputError, limits
from tests.tables.helpers import regions, shown, texts


def test_word(tmp_path):
    document = docx.Document()
    document.add_heading("Ring")
    table = document.add_table(4, 3)
    rows = [
        ["Source", "Divisor", "u"],
        ["Drift", "", "2 × 10"],
        ["", "", "0.1 "],
        ["Total", "", "0.3"],
    ]
    for row, values in zip(table.rows, rows, strict=True):
        for cell, value in zip(row.cells, values, strict=True):
            cell.text = value

    def add(row, column, text):
        return table.cell(row, column).paragraphs[0].add_run(text)

    def add_xml(row, column, tag, inner):
        table.cell(row, column).paragraphs[0]._p.append(
            parse_xml(f"<{tag} {nsdecls('w', 'm')}>{inner}</{tag}>")
        )

    add(0, 2, "i").font.subscript = True
    add(1, 2, "-6").font.superscript = True
    add(2, 2, "m").font.name = "Symbol"
    add(2, 2, "m")
    add(3, 2, "7").font.hidden = True
    add_xml(1, 1, "m:oMath", "<m:rad><m:deg/><m:e><m:r><m:t>3</m:t></m:r></m:e></m:rad>")
    add_xml(2, 1, "w:r", '<w:sym w:font="Symbol" w:char="F0D6"/><w:t>6</w:t>')
    add_xml(2, 1, "w:del", "<w:r><w:delText>9</w:delText></w:r>")
    table.cell(1, 0).merge(table.cell(2, 0))
    table.cell(3, 0).merge(table.cell(3, 1))
    document.add_paragraph("U = 0.6")
    document.save(tmp_path / "wrong.xlsx")
    (region,) = regions(tmp_path / "wrong.xlsx")
    assert shown(region) == [
        "Source|Divisor|u_i",
        "Drift|√3|2 × 10⁻⁶",
        "^Drift|√6|0.1 µm",
        "Total||0.3",
    ]
    assert (texts(region.above), texts(region.below)) == (["Ring"], ["U = 0.6"])
    assert region.rows[2][1].place.cell == "B3 of table 1"


def pdf(folder, source):
    path = folder / "table.pdf"
    path.write_bytes(typst.compile(source.encode(), ignore_system_fonts=True))
    return path


HEADING = "[*Source*], [Limit \\ µm], [Divisor], [Sensitivity \\ coefficient], [$u_i (y)$]"
BODY = """[Calibration of the \\ reference at 20 °C], [0.40], [2], [10#super[9]], [200],
[Drift], [], [$sqrt(3)$], [$1.7 times 10^(-6)$], [289],
[Film], [0.01], [√2], [1.2 × 10#super[−3]], [7],
table.cell(colspan: 4, align: left)[Combined standard uncertainty u#sub[c]], [352]"""
ROWS = [
    "Source|Limit / µm|Divisor|Sensitivity coefficient|u_i(y)",
    "Calibration of the reference at 20 °C|0.40|2|10⁹|200",
    "Drift||√3|1.7 × 10⁻⁶|289",
    "Film|0.01|√2|1.2 × 10⁻³|7",
    "Combined standard uncertainty u_c||||352",
]


@pytest.mark.parametrize(
    "table",
    [
        f"table(columns: 5, {HEADING}, {BODY})",
        f"table(columns: 5, stroke: none, {HEADING}, {BODY})",
        f"table(columns: 5, stroke: none, align: right + bottom, {HEADING}, {BODY})",
        f"table(columns: 5, stroke: none, align: center + horizon, table.hline(), {HEADING}, table.hline(), {BODY}, table.hline())",
        f"pagebreak(weak: true)\n#rotate(-90deg, reflow: true, table(columns: 5, {HEADING}, {BODY}))",
    ],
)
def test_a_table_in_a_pdf(tmp_path, table):
    (region,) = regions(pdf(tmp_path, f"= Ring\n#lorem(40)\n\n#{table}"))
    assert shown(region) == ROWS


@pytest.mark.parametrize(
    ("lines", "cells"),
    [
        (  # as a word processor breaks them, in cells with room for nine letters
            ["Sensitivi/ty/coefficie/nt", "Temperatu/re", "Standard/value", "Fringe/count"],
            ["Sensitivity coefficient", "Temperature", "Standard value", "Fringe count"],
        ),
        (
            ["Source", "Wavelengt/h", "Photodiod/e", "Air"],
            ["Source", "Wavelength", "Photodiode", "Air"],
        ),
        (
            ["Source", "Reference/block", "Parasitic/light", "Air"],
            ["Source", "Reference block", "Parasitic light", "Air"],
        ),
    ],
)
def test_only_words_that_a_narrow_cell_has_broken_are_rejoined(tmp_path, lines, cells):
    seconds = ["u", "1.0", "2.0", "3.0"]
    rows = [
        f"[{a.replace('/', ' #linebreak() ')}], [{b}]" for a, b in zip(lines, seconds, strict=True)
    ]
    font = '#set text(font: "DejaVu Sans Mono")'
    (region,) = regions(pdf(tmp_path, f"{font}\n#table(columns: 2, {', '.join(rows)})"))
    assert shown(region) == [f"{a}|{b}" for a, b in zip(cells, seconds, strict=True)]


@pytest.mark.parametrize("stroke", ["none", "0.5pt"])
@pytest.mark.parametrize(
    "heading", ["table.header([Source], [Limit], [u])", "[Source], [Limit], [u]"]
)
def test_a_table_over_two_pages_with_a_column_that_is_empty_on_the_second(
    tmp_path, heading, stroke
):
    rows = [
        (f"Part {name}", "0.5" if index < 3 else "", f"0.{index + 11}")
        for index, name in enumerate("ABCDEFGHIJKLMN")
    ]
    cells = ", ".join(f"[{text}]" for row in rows for text in row)
    page = '#set page(height: 9cm, numbering: "1", header: [Report 17 #h(1fr) Our laboratory])'
    path = pdf(
        tmp_path, f"{page}\n= Ring\n#table(columns: 3, stroke: {stroke}, {heading}, {cells})"
    )
    (region,) = regions(path)
    assert shown(region) == ["Source|Limit|u", *map("|".join, rows)]
    assert (region.how_read, region.rows[-1][2].place.page) == ("pages 1 to 2", 2)
    assert {cell.page for row in regions(path, page=2)[0].rows for cell in row} == {2}
    with pytest.raises(InputError, match="from 1 to 2"):
        regions(path, page=3)


@pytest.mark.parametrize("edge", ["header", "footer"])
@pytest.mark.parametrize(
    "running", ["Our laboratory #h(1fr) 2026-14", "Combined uncertainty of a ring #h(1fr) 4.17"]
)
def test_a_running_line_is_no_row_where_pages_differ_in_orientation(tmp_path, edge, running):
    table = "#table(columns: (1fr, 1fr), stroke: none, [Source], [u], [A], [0.3], [B], [0.4])"
    page = f"#set page(margin: 22mm, {edge}: [{running}])"
    source = f"{page}\n#page(flipped: true)[{table}]\nThe text goes on."
    (region,) = regions(pdf(tmp_path, source))
    assert shown(region) == ["Source|u", "A|0.3", "B|0.4"]


@pytest.mark.parametrize("stroke", ["none", "0.5pt"])
def test_a_name_centred_over_two_columns_belongs_to_the_first(tmp_path, stroke):
    names = "[], table.cell(colspan: 2)[A], table.cell(colspan: 2)[B]"
    rows = "[Gauge], [x], [u / µm], [x], [u / µm], [Ring], [1], [0.1], [2], [0.2], [Plug], [3], [0.1], [4], [0.2]"
    (region,) = regions(
        pdf(tmp_path, f"#table(columns: 5, align: center, stroke: {stroke}, {names}, {rows})")
    )
    assert shown(region)[:2] == ["|A||B|", "Gauge|x|u / µm|x|u / µm"]


def test_a_cell_that_no_rule_divides_is_merged(tmp_path):
    rows = "table.cell(rowspan: 3)[Ring], [A], [1], [B], [2], [C], [3], [Plug], [A], [4]"
    (region,) = regions(
        pdf(tmp_path, f"#table(columns: 3, align: horizon, [Gauge], [Lab], [x], {rows})")
    )
    assert shown(region)[1:] == ["Ring|A|1", "^Ring|B|2", "^Ring|C|3", "Plug|A|4"]


def test_a_scan_is_called_one(tmp_path):
    figure = Figure()
    figure.figimage([[0, 1], [1, 0]])
    figure.savefig(tmp_path / "scan.pdf")
    with pytest.raises(InputError, match="is a scan"):
        regions(tmp_path / "scan.pdf")


def test_a_pdf_that_is_too_long_locked_or_damaged(tmp_path, monkeypatch):
    path = pdf(tmp_path, "a #pagebreak() b")
    monkeypatch.setattr(limits, "PAGES", 1)
    with pytest.raises(InputError, match=r"limit of 1\.\nName the page"):
        regions(path)
    writer = pypdf.PdfWriter(clone_from=path)
    writer.encrypt("secret")
    writer.write(tmp_path / "locked.pdf")
    path.write_bytes(path.read_bytes()[:300])
    for name in ("locked.pdf", "table.pdf"):
        with pytest.raises(InputError, match="damaged, or has a password"):
            regions(tmp_path / name)
