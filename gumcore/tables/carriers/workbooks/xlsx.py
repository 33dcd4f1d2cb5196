"""XLSX, and XLSM, whose macros are never looked at."""

import re
from collections.abc import Iterator
from xml.etree.ElementTree import Element

from gumcore import limits
from gumcore.tables.carriers.archives import Archive, parse_xml
from gumcore.tables.carriers.workbooks.excel import Values, related_parts
from gumcore.tables.carriers.workbooks.formats import BUILT_IN, format_for
from gumcore.tables.carriers.workbooks.sheet import ERROR, Entry, Merge, Position, Worksheet
from gumcore.tables.cells import check_cells, column_letters, column_number
from gumcore.tables.markup.scripts import SYMBOL_FONT

WORKBOOK = "xl/workbook.xml"
_TRUE = ("1", "true")
# A quoted text, which stays, or a reference such as B$2 that is no part of a function's name.
_REFERENCE = re.compile(r""""[^"]*"|'[^']*'|(?<![\w.])(\$?)([A-Z]{1,3})(\$?)(\d+)(?![\w(!])""")
# The start of a cell that has content, such as <c r="B2" s="1"><v>. The groups are B and 2.
_FILLED = re.compile(rb'<(?:\w+:)?c [^>]*?\br="([A-Z]+)(\d+)"[^>]*(?<!/)><(?!/)')


class Xlsx:
    def __init__(self, archive: Archive, file: str) -> None:
        self._archive, self._file, self._values = archive, file, Values(archive)
        workbook = archive.xml(WORKBOOK)
        parts = related_parts(archive, "xl/_rels/workbook.xml.rels")
        self._parts = {
            sheet.attrib["name"]: parts[sheet.attrib["id"]]
            for sheet in workbook.iter("sheet")
            if sheet.get("state", "visible") == "visible" and sheet.get("id") in parts
        }
        self.names = list(self._parts)
        precision = [setting.get("fullPrecision", "1") for setting in workbook.iter("calcPr")]
        self._keeps_shown_digits = any(setting not in _TRUE for setting in precision)
        self._codes = _format_codes(archive.xml("xl/styles.xml"))
        self._styled_strings = _styled_strings(archive)

    def is_large(self, name: str) -> bool:
        if self._archive.size(self._parts[name]) > limits.SHEET_BYTES:
            return True
        with self._archive.zip.open(self._parts[name]) as part:
            xml = part.read(limits.SHEET_BYTES)
        if sum(map(xml.count, (b"</v>", b"</is>", b"</x:v>"))) > limits.SHEET_CELLS:
            return True
        addresses = _FILLED.findall(xml)
        width = max((column_number(c.decode()) for c in {c for c, _ in addresses}), default=0)
        return width * max((int(row) for _, row in addresses), default=0) > limits.TABLE_CELLS

    def read(self, name: str) -> Worksheet:
        root = self._archive.xml(self._parts[name])
        sheet = Worksheet(name, keeps_shown_digits=self._keeps_shown_digits)
        cells = dict(_cells(root, sheet))
        height = max((row for row, _ in cells), default=0)
        width = max((column for _, column in cells), default=0)
        check_cells(height * width, self._file)
        values = dict(self._values.of_sheet(name))
        shared: dict[str, tuple[Position, str]] = {}
        for at, cell in cells.items():
            sheet.entries[at] = self._entry(cell, values.get(at), _formula(cell, at, shared))
        for merge in root.iterfind("mergeCells/mergeCell"):
            first, _, last = merge.get("ref", "").partition(":")
            sheet.merges.append(Merge(*_position(first), *_position(last or first)))
        for columns in filter(_is_hidden, root.iterfind("cols/col")):
            first_column, last_column = int(columns.attrib["min"]), int(columns.attrib["max"])
            sheet.hidden_columns.update(range(first_column, min(last_column, width) + 1))
        return sheet

    def _entry(self, cell: Element, value: object, formula: str | None) -> Entry:
        kind = cell.get("t")
        if kind == "e":
            return Entry(ERROR, formula=formula)
        if isinstance(value, int | float):
            code = self._codes.get(cell.get("s", "0"), "")
            return Entry(value, format_for(code, value), formula)
        if kind == "s":
            value = self._styled_strings.get(cell.findtext("v", ""), value)
        elif (inline := cell.find("is")) is not None:
            value = _styled(inline) or value
        return Entry("" if value is None and kind == "str" else value, formula=formula)


def _cells(root: Element, sheet: Worksheet) -> Iterator[tuple[Position, Element]]:
    """Yields the cells with content, and notes hidden rows. A cell need not state its address."""
    number = 0
    for row in root.iterfind("sheetData/row"):
        number, column = int(row.get("r", number + 1)), 0
        if _is_hidden(row):
            sheet.hidden_rows.add(number)
        for cell in row:
            if address := cell.get("r"):
                number, column = _position(address)
            else:
                column += 1
            if len(cell):
                yield (number, column), cell


def _is_hidden(row_or_columns: Element) -> bool:
    size = row_or_columns.get("ht") or row_or_columns.get("width") or "1"
    return row_or_columns.get("hidden") in _TRUE or float(size) == 0


def _position(address: str) -> Position:
    letters = address.rstrip("0123456789")
    return int(address[len(letters) :]), column_number(letters.upper())


def _formula(cell: Element, at: Position, shared: dict[str, tuple[Position, str]]) -> str | None:
    """Gives the cell's formula. One that was filled down or across is stored in its first cell
    only.
    """
    formula = cell.find("f")
    if formula is None:
        return None
    if formula.get("t") != "shared":
        return formula.text or ""
    (row, column), text = shared.setdefault(formula.get("si", ""), (at, formula.text or ""))

    def moved(reference: re.Match[str]) -> str:
        fixed_column, letters, fixed_row, number = reference.groups()
        if not letters:
            return reference[0]
        if not fixed_column:
            letters = column_letters(max(column_number(letters) + at[1] - column, 0))
        if not fixed_row:
            number = str(int(number) + at[0] - row)
        return f"{fixed_column}{letters}{fixed_row}{number}"

    return _REFERENCE.sub(moved, text)


def _format_codes(styles: Element) -> dict[str, str]:
    """Gives the code of the number format of each cell style."""
    codes = {str(number): code for number, code in BUILT_IN.items()}
    for custom in styles.iterfind("numFmts/numFmt"):
        codes[custom.get("numFmtId", "")] = custom.get("formatCode", "")
    cell_styles = enumerate(styles.iterfind("cellXfs/xf"))
    return {str(index): codes.get(style.get("numFmtId", ""), "") for index, style in cell_styles}


def _styled_strings(archive: Archive) -> dict[str, str]:
    """Gives the texts with scripts or Symbol glyphs, without which 10⁹ is 109 and µm is mm."""
    name = "xl/sharedStrings.xml"
    xml = archive.read(name) if name in archive else b""
    if b"vertAlign" not in xml and b'"Symbol"' not in xml:
        return {}
    strings = enumerate(map(_styled, parse_xml(xml).iterfind("si")))
    return {str(index): text for index, text in strings if text}


def _styled(string: Element) -> str:
    pieces = []
    for run in string.iterfind("r"):
        text = run.findtext("t", "")
        if run.find("rPr/rFont[@val='Symbol']") is not None:
            text = text.translate(SYMBOL_FONT)
        for tag, alignment in (("sub", "subscript"), ("sup", "superscript")):
            if run.find(f"rPr/vertAlign[@val='{alignment}']") is not None:
                text = f"<{tag}>{text}</{tag}>"
        pieces.append(text)
    return string.findtext("t", "") + "".join(pieces) if pieces else ""
