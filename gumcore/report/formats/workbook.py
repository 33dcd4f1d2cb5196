"""An XLSX workbook: each ledger on its own sheet, and the rest of the document on another."""

import io
import math
import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any

from gumcore.report.assembly import Report
from gumcore.report.charts.canvas import rendered
from gumcore.report.document import (
    Block,
    Equations,
    Formula,
    Heading,
    Ledger,
    Listing,
    Paragraph,
    Picture,
    Table,
)
from gumcore.report.figures import text_of
from gumcore.report.formats.csv import NUMBER
from gumcore.report.prose import plain
from gumcore.report.typography import Typography

Style = dict[str, Any]

_TONES: dict[str, Style] = {
    "plain": {},
    "strong": {"bold": True},
    "faint": {"font_color": "#555555"},
    "good": {"font_color": "#005a8c", "bold": True},
    "bad": {"font_color": "#a03c00", "bold": True},
    "warning": {"font_color": "#6b4e00", "italic": True},
}
_WIDEST_COLUMN = 40
_PAGE_ROWS, _PAGE_COLUMNS = 40, 90  # on A4, with room for rows that wrap
_ROW_HEIGHT = 15  # in points


def workbook_file(report: Report) -> bytes:
    import xlsxwriter

    blocks, content = [_flat(b) for b in (Heading(report.name), *report.blocks)], io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        for ledger in (block for block in blocks if isinstance(block, Ledger)):
            _Sheet(book, ledger.name).ledger(ledger)
        _Sheet(book, "Report").report(blocks)
    return content.getvalue()


def _flat(block: Block) -> Block:
    if not isinstance(block, Table):
        return block
    rows = [replace(row, cells=[plain(text_of(c)) for c in row.cells]) for row in block.rows]
    return replace(block, rows=rows)


def _format_of(shown: str) -> str:
    """The number format that gives a number the digits of this text."""
    digits, _, exponent = shown.removesuffix("%").partition("e")
    decimals = len(digits.partition(".")[2])
    number_format = "0." + "0" * decimals if decimals else "0"
    if exponent:
        number_format += "E+0"
    if shown.endswith("%"):
        number_format += "%"
    return number_format


class _Sheet:
    def __init__(self, book: Any, name: str) -> None:
        name = re.sub(r"[\[\]:*?/\\']", " ", plain(name))[:26].strip() or "Sheet"
        if name.lower() in (sheet.name.lower() for sheet in book.worksheets()):
            name += f" {len(book.worksheets()) + 1}"
        self._book, self._sheet, self._row = book, book.add_worksheet(name), 0
        self._formats: dict[str, Any] = {}
        self._widths: list[int] = []
        self._sheet.set_default_row(_ROW_HEIGHT + 0.25)  # or a reader refits rows under a picture
        self._sheet.set_paper(9)  # A4
        self._sheet.fit_to_pages(1, 0)

    def _format(self, **properties: Any) -> Any:
        if (key := repr(properties)) not in self._formats:
            self._formats[key] = self._book.add_format({"valign": "top", **properties})
        return self._formats[key]

    def _set_widths(self, rows: Iterable[Sequence[str]]) -> None:
        for row in rows:
            self._widths += [8] * (len(row) - len(self._widths))
            for index, text in enumerate(row):
                self._widths[index] = min(max(self._widths[index], len(text) + 3), _WIDEST_COLUMN)
        self._widths += [12] * max(math.ceil((100 - sum(self._widths)) / 12), 2 - len(self._widths))
        for index, width in enumerate(self._widths):
            self._sheet.set_column(index, index, width)

    def ledger(self, ledger: Ledger) -> None:
        rows = ledger.rows()
        self._sheet.set_landscape()
        tables = (row for row in rows if len(row) > 1)
        self._set_widths(
            [cell if isinstance(cell, str) else "0" * 13 for cell in row] for row in tables
        )
        is_number = [not isinstance(cell, str) or cell == "∞" for cell in rows[2]]
        for index, row in enumerate(rows):
            style = _TONES["strong" if index in (0, 1, len(rows) - 1) else "plain"]
            for column, cell in enumerate(row):
                if cell != "":
                    self._ledger_cell(index, column, cell, style, is_number[column])

    def _ledger_cell(
        self, row: int, column: int, cell: str | float | Formula, style: Style, is_number: bool
    ) -> None:
        if isinstance(cell, Formula):
            digits = _format_of(cell.shown) if cell.shown[:1].isdigit() else "General"
            look = self._format(num_format=digits, align="right", **style)
            self._sheet.write_formula(row, column, cell.text, look, cell.value)
        elif isinstance(cell, str):
            indent = 1 if column > 0 and not is_number else 0
            look = self._format(align="right" if is_number else "left", indent=indent, **style)
            self._sheet.write_string(row, column, plain(cell), look)
        else:
            self._sheet.write_number(row, column, cell, self._format(**style))

    def report(self, blocks: Sequence[Block]) -> None:
        tables = [block for block in blocks if isinstance(block, Table)]
        headings = ([column.heading for column in table.columns] for table in tables)
        self._set_widths([*headings, *(row.cells for table in tables for row in table.rows)])
        self._sheet.hide_gridlines(2)
        # So that no picture is cut in print. A wider sheet is shrunk, and has more rows on a page.
        page, breaks = int(_PAGE_ROWS * max(sum(self._widths) / _PAGE_COLUMNS, 1)), [0]
        for block in blocks:
            start = self._row
            self._block(block)
            if self._row - breaks[-1] > page and start > breaks[-1]:
                breaks.append(start)
        self._sheet.set_h_pagebreaks(breaks[1:])

    def _block(self, block: Block) -> None:
        match block:
            case Heading():
                self._line(block.text, bold=True, font_size=16 - 2 * block.level)
            case Paragraph():
                self._line(block.text, **_TONES[block.tone])
            case Equations() | Listing():
                for line in block.lines:
                    self._line(line, indent=1)
            case Table():
                self._table(block)
            case Picture():
                self._picture(block)
            case Ledger():
                return
        self._row += 1

    def _line(self, text: str, **style: Any) -> None:
        look, size = self._format(text_wrap=True, **style), style.get("font_size", 11) / 11
        self._sheet.merge_range(self._row, 0, self._row, len(self._widths) - 1, "", look)
        self._sheet.write_string(self._row, 0, plain(text), look)
        lines = math.ceil(1.1 * size * len(text) / sum(self._widths)) or 1
        self._sheet.set_row(self._row, _ROW_HEIGHT * size * lines)
        self._row += 1

    def _table(self, table: Table) -> None:
        aligns = ["right" if column.numeric else "left" for column in table.columns]
        for index, column in enumerate(table.columns):
            look = self._format(
                bold=True,
                top=1,
                bottom=1,
                align=aligns[index],
                text_wrap=True,
                indent=int(index > 0),
            )
            self._sheet.write_string(self._row, index, plain(column.heading), look)
        for row in table.rows:
            self._row += 1
            lines = max(math.ceil(len(text) / (_WIDEST_COLUMN - 8)) for text in row.cells)
            if max(map(len, row.cells)) > _WIDEST_COLUMN - 4:
                self._sheet.set_row(self._row, _ROW_HEIGHT * lines)
            for index, text in enumerate(row.cells):
                style = _TONES[row.marks.get(index, row.tone)] | {
                    "align": aligns[index],
                    "top": int(row.ruled),
                }
                style |= {"bg_color": "#fde9d4", "border": 1} if index in row.marks else {}
                style |= {"indent": int(index > 0 or row.indented)}
                if table.columns[index].numeric and NUMBER.fullmatch(text) and len(text) < 16:
                    look = self._format(num_format=_format_of(text), **style)
                    self._sheet.write_number(self._row, index, float(text), look)
                else:
                    look = self._format(text_wrap=len(text) > _WIDEST_COLUMN - 4, **style)
                    self._sheet.write_string(self._row, index, plain(text), look)
        self._row += 1

    def _picture(self, picture: Picture) -> None:
        image = io.BytesIO(rendered([picture], "png", Typography()))
        options = {
            "image_data": image,
            "description": plain(picture.caption),
            "object_position": 3,
        }
        self._sheet.insert_image(self._row, 0, "picture.png", options)
        self._row += math.ceil(72 * picture.height / _ROW_HEIGHT) + 1
        self._line(picture.caption, **_TONES["faint"])
