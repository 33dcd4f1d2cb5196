"""XLS, the format of Excel up to 2003. Its formulas are compiled, and are not read."""

import io
from typing import Any

import xlrd

from gumcore import limits
from gumcore.tables.carriers.workbooks.formats import format_for
from gumcore.tables.carriers.workbooks.sheet import ERROR, Entry, Merge, Worksheet
from gumcore.tables.cells import check_cells
from gumcore.tables.markup.scripts import SYMBOL_FONT

# The record PRECISION, with the value "as displayed", followed by the record REFRESHALL.
_PRECISION_AS_DISPLAYED = b"\x0e\x00\x02\x00\x00\x00\xb7\x01"
_SCRIPT_TAGS = {1: "sup", 2: "sub"}
_LAST_DAY = 2_000_000  # a greater number is no date, whatever its format


class Xls:
    def __init__(self, content: bytes, file: str) -> None:
        self._file = file
        self._book = xlrd.open_workbook(
            file_contents=content,
            formatting_info=True,
            on_demand=True,
            ragged_rows=True,
            logfile=io.StringIO(),
        )
        self._keeps_shown_digits = _PRECISION_AS_DISPLAYED in content
        self.names = [sheet.name for sheet in self._book if not sheet.visibility]

    def is_large(self, name: str) -> bool:
        return self._count(name) > limits.SHEET_CELLS

    def _count(self, name: str) -> int:
        source = self._book.sheet_by_name(name)
        kinds = (kind for row in range(source.nrows) for kind in source.row_types(row))
        return sum(kind not in (xlrd.XL_CELL_EMPTY, xlrd.XL_CELL_BLANK) for kind in kinds)

    def read(self, name: str) -> Worksheet:
        check_cells(self._count(name), self._file)
        source = self._book.sheet_by_name(name)
        sheet = Worksheet(name, keeps_shown_digits=self._keeps_shown_digits)
        for row in range(source.nrows):
            for column, cell in enumerate(source.row(row)):
                if cell.value != "":
                    runs = source.rich_text_runlist_map.get((row, column), [])
                    sheet.entries[row + 1, column + 1] = self._entry(cell, runs)
        for top, bottom, left, right in source.merged_cells:
            sheet.merges.append(Merge(top + 1, left + 1, bottom, right))
        sheet.hidden_rows = {row + 1 for row, info in source.rowinfo_map.items() if info.hidden}
        sheet.hidden_columns = {c + 1 for c, info in source.colinfo_map.items() if info.hidden}
        return sheet

    def _entry(self, cell: Any, runs: list[tuple[int, int]]) -> Entry:
        style = self._book.xf_list[cell.xf_index]
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return Entry(ERROR)
        if cell.ctype == xlrd.XL_CELL_BOOLEAN:
            return Entry(bool(cell.value))
        if cell.ctype == xlrd.XL_CELL_TEXT:
            return Entry(self._styled(cell.value, [(0, style.font_index), *runs]))
        if cell.ctype == xlrd.XL_CELL_DATE and 0 <= cell.value < _LAST_DAY:
            moment = xlrd.xldate_as_datetime(cell.value, self._book.datemode)
            return Entry(moment if cell.value >= 1 else moment.time())
        code = self._book.format_map[style.format_key].format_str or ""
        return Entry(cell.value, format_for(code, cell.value))

    def _styled(self, text: str, runs: list[tuple[int, int]]) -> str:
        """Adds tags for subscripts and superscripts. A run is its start and its font's number."""
        pieces = []
        for (start, number), (end, _) in zip(runs, [*runs[1:], (len(text), 0)], strict=True):
            font = self._book.font_list[number]
            piece = text[start:end].translate(SYMBOL_FONT if font.name == "Symbol" else {})
            tag = _SCRIPT_TAGS.get(font.escapement)
            pieces.append(f"<{tag}>{piece}</{tag}>" if tag and len(runs) > 1 else piece)
        return "".join(pieces)
