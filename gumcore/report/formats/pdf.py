"""A PDF, through typst. Every text enters its source as a string, never as markup."""

import importlib.util
import tempfile
from pathlib import Path

from gumcore.errors import InputError, printable
from gumcore.report.charts.canvas import font_folder, rendered
from gumcore.report.document import (
    Block,
    Document,
    Equations,
    Heading,
    Listing,
    Paragraph,
    Picture,
    Table,
    TableRow,
    in_full,
    title_of,
)
from gumcore.report.formats.layout import (
    PAGE_WIDTH,
    scale_for_page,
    split,
    wrapped_widths,
)
from gumcore.report.formats.mathematics import Notation, terms_of

_LONGEST_UNBROKEN_TABLE = 25
_PREAMBLE = """
#set page(paper: "a4", margin: 18mm, numbering: "1 / 1")
#set text(font: "DejaVu Sans", size: 8.5pt, hyphenate: false)
#show math.equation: set text(size: 10.5pt)
#show heading.where(level: 1): set text(size: 14pt)
#show heading.where(level: 2): set text(size: 10pt)
#show heading.where(level: 2): set block(above: 1.8em, below: 0.9em)
#set table(stroke: none, inset: (x: 0.5em, y: 0.35em))
#let plain(body) = body
#let faint(body) = text(fill: rgb("#555555"), body)
#let good(body) = text(fill: rgb("#005a8c"), weight: "bold", body)
#let bad(body) = text(fill: rgb("#a03c00"), weight: "bold", body)
#let warning(body) = text(fill: rgb("#6b4e00"), style: "italic", body)
#let marked(body) = table.cell(fill: rgb("#fde9d4"), stroke: 0.8pt, body)
// A word that is too long for its column breaks after an operator, or else anywhere.
#show table: whole => {
  show regex("\\S{24,}"): word => {
    word.text.replace(regex("[*/]|[^*/]{24}"), part => part.text + sym.zws)
  }
  whole
}
"""


def _string(text: str) -> str:
    text = text.replace(" %", "\u00a0%")
    return '"' + printable(text).replace("\\", "\\\\").replace('"', '\\"') + '"'


_TYPST = Notation(
    name=lambda text: f" italic({_string(text)}) ",
    text=lambda text: f" upright({_string(text)}) ",
    operator=lambda text: {",": " comma ", "·": " dot.op ", "−": " - "}.get(text, f" {text} "),
    fraction=" frac({}, {}) ",
    power=" attach({}, tr: {}) ",
    subscript=" attach({}, br: {}) ",
    root=" sqrt({}) ",
    brackets=" lr(({})) ",
)


def require_typst() -> None:
    if importlib.util.find_spec("typst") is None:
        fix = 'Install it with "python -m pip install typst" (the extra "pdf"), or write .html.'
        raise InputError("a PDF needs typst, which is not installed.", fix)


def pdf_file(document: Document) -> bytes:
    import typst

    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        parts = [f"#set document(title: {_string(title_of(document))})", _PREAMBLE]
        for number, block in enumerate(in_full(document)):
            if isinstance(block, Picture):
                (folder / f"{number}.svg").write_bytes(rendered([block], "svg"))
            parts.append(_block(block, number))
        (source := folder / "report.typ").write_text("\n\n".join(parts), encoding="utf-8")
        return typst.compile(str(source), root=name, font_paths=[font_folder()], format="pdf")


def _block(block: Block, number: int) -> str:
    match block:
        case Heading():
            return f"#heading(level: {block.level}, {_string(block.text)})"
        case Paragraph():
            return f"#{block.tone}({_string(block.text)})"
        case Equations():
            lines = (
                " ".join(f'$display("" {t})$' for t in terms_of(e, _TYPST)) for e in block.lines
            )
            return "\n".join(
                f"#pad(left: 1.5em, par(hanging-indent: 2em)[{line}])" for line in lines
            )
        case Listing():
            return f"#pad(left: 1.5em, {' + linebreak() + '.join(map(_string, block.lines))})"
        case Table():
            return "\n\n".join(map(_table, split(block, PAGE_WIDTH)))
        case Picture():
            image = f'image("{number}.svg", width: 100%)'
            return f"#block(breakable: false, {image} + faint({_string(block.caption)}))"
    return ""


def _table(table: Table) -> str:
    widths = ("auto" if w is None else f"{w}fr" for w in wrapped_widths(table, PAGE_WIDTH))
    aligns = ("right" if column.numeric else "left" for column in table.columns)
    head = ", ".join(f"strong({_string(column.heading)})" for column in table.columns)
    rows = "\n".join(_row(row, table) for row in table.rows)
    breakable = str(len(table.rows) > _LONGEST_UNBROKEN_TABLE).lower()
    return (
        f"#block(breakable: {breakable}, text(size: {7.2 * scale_for_page(table):.1f}pt, "
        f"table(columns: ({', '.join(widths)},), align: ({', '.join(aligns)},),\n"
        f"table.header(table.hline(), {head}, table.hline(stroke: "
        f"0.5pt)),\n{rows}\ntable.hline())))"
    )


def _row(row: TableRow, table: Table) -> str:
    cells = ["table.hline(stroke: 0.3pt)"] if row.ruled else []
    for index, (text, column) in enumerate(zip(row.cells, table.columns, strict=True)):
        unbroken = text.replace(" ", "\u00a0") if column.numeric else text
        cell = f"{row.marks.get(index, row.tone)}({_string(unbroken)})"
        cell = f"pad(left: 1em, {cell})" if row.indented and not index else cell
        cells.append(f"marked({cell})" if index in row.marks else cell)
    return ", ".join(cells) + ","
