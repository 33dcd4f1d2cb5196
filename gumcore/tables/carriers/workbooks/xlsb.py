"""XLSB: the records of Microsoft's [MS-XLSB]. Its formulas are compiled, and are not read."""

import struct
from collections.abc import Iterator
from itertools import islice

from gumcore import limits
from gumcore.tables.carriers.archives import Archive
from gumcore.tables.carriers.workbooks.excel import Values, related_parts
from gumcore.tables.carriers.workbooks.formats import BUILT_IN, format_for
from gumcore.tables.carriers.workbooks.sheet import ERROR, Entry, Merge, Position, Worksheet
from gumcore.tables.cells import check_cells

WORKBOOK = "xl/workbook.bin"

# The types of record.
_ROW, _COLUMNS, _MERGE, _SHEET, _CALCULATION = 0, 60, 176, 156, 157
_FORMAT, _STYLE, _CELL_STYLES = 44, 47, 617
_FILLED_CELLS, _ERRORS = range(2, 12), (3, 11)
# Bits of their flags.
_HIDDEN_ROW, _HIDDEN_COLUMNS, _FULL_PRECISION = 0x1000, 0x1, 0x8


class Xlsb:
    def __init__(self, archive: Archive, file: str) -> None:
        self._archive, self._file, self._values = archive, file, Values(archive)
        parts = related_parts(archive, "xl/_rels/workbook.bin.rels")
        self._parts: dict[str, str] = {}
        self._keeps_shown_digits = False
        for kind, data in _records(archive.read(WORKBOOK)):
            if kind == _SHEET:
                relation, end = _string(data, 8)
                if _integer(data, 0) == 0 and relation in parts:  # its state is "visible"
                    self._parts[_string(data, end)[0]] = parts[relation]
            elif kind == _CALCULATION:
                self._keeps_shown_digits = not data[24] & _FULL_PRECISION
        self.names = list(self._parts)
        styles = "xl/styles.bin"
        self._codes = _format_codes(archive.read(styles) if styles in archive else b"")

    def is_large(self, name: str) -> bool:
        with self._archive.zip.open(self._parts[name]) as part:
            start = part.read(limits.SHEET_BYTES + 1)
        if len(start) > limits.SHEET_BYTES:
            return True
        cells = [at for at, _, _ in islice(_cells(start), limits.SHEET_CELLS + 1)]
        return len(cells) > limits.SHEET_CELLS or _area(cells) > limits.TABLE_CELLS

    def read(self, name: str) -> Worksheet:
        content = self._archive.read(self._parts[name])
        cells = list(_cells(content))
        check_cells(_area([at for at, _, _ in cells]), self._file)
        values = dict(self._values.of_sheet(name))
        sheet = Worksheet(name, keeps_shown_digits=self._keeps_shown_digits)
        for at, kind, style in cells:
            value = ERROR if kind in _ERRORS else values.get(at, "")
            number = value if isinstance(value, int | float) else 1
            sheet.entries[at] = Entry(value, format_for(self._codes.get(style, ""), number))
        _add_layout(content, sheet)
        return sheet


def _add_layout(content: bytes, sheet: Worksheet) -> None:
    """Notes the hidden rows and columns, and the merged cells."""
    for kind, data in _records(content):
        if kind == _ROW and struct.unpack_from("<H", data, 10)[0] & _HIDDEN_ROW:
            sheet.hidden_rows.add(_integer(data, 0) + 1)
        elif kind == _COLUMNS and data[16] & _HIDDEN_COLUMNS:
            first, last = struct.unpack_from("<2I", data)
            sheet.hidden_columns.update(range(first + 1, min(last, 2**14) + 2))
        elif kind == _MERGE:
            top, bottom, left, right = struct.unpack_from("<4I", data)
            sheet.merges.append(Merge(top + 1, left + 1, bottom + 1, right + 1))


def _cells(content: bytes) -> Iterator[tuple[Position, int, int]]:
    """Yields each filled cell's position, the type of its record and the number of its style."""
    row = 0
    for kind, data in _records(content):
        if kind == _ROW:
            row = _integer(data, 0) + 1
        elif kind in _FILLED_CELLS:
            yield (row, _integer(data, 0) + 1), kind, _integer(data, 4) & 0xFFFFFF


def _area(cells: list[Position]) -> int:
    return max((row for row, _ in cells), default=0) * max((c for _, c in cells), default=0)


def _format_codes(styles: bytes) -> dict[int, str]:
    """Gives the code of the number format of each cell style."""
    codes, numbers = dict(BUILT_IN), list[int]()
    for kind, data in _records(styles):
        if kind == _FORMAT:
            codes[struct.unpack_from("<H", data)[0]] = _string(data, 2)[0]
        elif kind == _CELL_STYLES:  # the styles before this are the named ones
            numbers = []
        elif kind == _STYLE:
            numbers.append(struct.unpack_from("<H", data, 2)[0])
    return {index: codes.get(number, "") for index, number in enumerate(numbers)}


def _records(content: bytes) -> Iterator[tuple[int, bytes]]:
    offset = 0
    while offset < len(content):
        kind, offset = _variable_integer(content, offset)
        size, offset = _variable_integer(content, offset)
        yield kind, content[offset : offset + size]
        offset += size


def _variable_integer(content: bytes, offset: int) -> tuple[int, int]:
    """Gives a number and the offset after it. A byte's eighth bit says that more follow."""
    number = 0
    for index in range(4):
        number |= (content[offset + index] & 0x7F) << 7 * index
        if content[offset + index] < 0x80:
            break
    return number, offset + index + 1


def _integer(data: bytes, offset: int) -> int:
    return int.from_bytes(data[offset : offset + 4], "little")


def _string(data: bytes, offset: int) -> tuple[str, int]:
    """Reads a text, and gives the offset after it."""
    end = offset + 4 + 2 * _integer(data, offset)
    return data[offset + 4 : end].decode("utf-16-le", "replace"), end
