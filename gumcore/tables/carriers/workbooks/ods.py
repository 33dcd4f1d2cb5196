"""ODS, the format of LibreOffice. A cell holds both its value and the text that shows it."""

import datetime
import re
from collections.abc import Iterator
from xml.etree.ElementTree import Element

from gumcore import limits
from gumcore.tables.carriers.archives import Archive, check_unpacked, parse_xml
from gumcore.tables.carriers.workbooks.ods_styles import Styles
from gumcore.tables.carriers.workbooks.sheet import ERROR, Entry, Merge, Worksheet
from gumcore.tables.cells import check_cells

CONTENT = "content.xml"
_SHEET_TAG = re.compile(rb"<table:table\s|</table:table>")  # the start or the end of a sheet
_ROOT_TAG = re.compile(rb"<office:document-content\b[^>]*>")  # it declares the namespaces
_ERROR_TEXT = re.compile(r"#[A-Z/0]+[!?]|#N/A|Err:\d")  # #DIV/0!, #NAME? or Err:502
_REFERENCE = re.compile(r"\[\$?([^\]]*)\]")  # [.B2:.B4] or [$Sheet2.B2]
_DOT_FOR_THIS_SHEET = re.compile(r"(^|:)\.")  # both dots of .B2:.B4
_MOST_COLUMNS = 2**14  # that a sheet can have
_CHUNK = 2**20


class Ods:
    def __init__(self, archive: Archive, file: str) -> None:
        self._file, self._unpacked = file, 0
        check_unpacked(archive.size(CONTENT), limits.SKIPPED_BYTES)
        head, *sheets = _pieces(archive)
        root = _ROOT_TAG.search(head)
        self._opening = root[0] if root else b""
        settings = parse_xml(
            head + b"</office:spreadsheet></office:body></office:document-content>"
        )
        self._styles = Styles(archive.xml("styles.xml"), settings)
        self._keeps_shown_digits = b'precision-as-shown="true"' in head
        self._sheets: dict[str, bytes] = {}
        for xml in sheets:
            table = self._parsed(xml[: xml.index(b">")].rstrip(b"/") + b"/>")
            if not self._styles.hides_sheet(table):
                self._sheets[table.attrib["name"]] = xml
        self.names = list(self._sheets)

    def _parsed(self, xml: bytes) -> Element:
        return parse_xml(self._opening + xml + b"</office:document-content>")[0]

    def is_large(self, name: str) -> bool:
        xml = self._sheets[name]
        return len(xml) > limits.SHEET_BYTES or xml.count(b"office:value-type") > limits.SHEET_CELLS

    def read(self, name: str) -> Worksheet:
        self._unpacked += len(self._sheets[name])
        check_unpacked(self._unpacked)
        table = self._parsed(self._sheets[name] + b"</table:table>")
        sheet = Worksheet(name, keeps_shown_digits=self._keeps_shown_digits)
        column_styles: dict[int, str] = {}
        for columns, element in _repeated(table.iter("table-column"), "columns"):
            columns = columns[: max(_MOST_COLUMNS - columns.start, 0)]
            column_styles |= dict.fromkeys(columns, element.get("default-cell-style-name", ""))
            if element.get("visibility", "visible") != "visible":
                sheet.hidden_columns.update(columns)
        for rows, element in _repeated(table.iter("table-row"), "rows"):
            self._add_row(sheet, rows, element, column_styles)
        return sheet

    def _add_row(self, sheet: Worksheet, rows: range, row: Element, styles: dict[int, str]) -> None:
        for columns, cell in _repeated(iter(row), "columns"):
            if cell.tag != "table-cell" or not (len(cell) or _has_value(cell)):
                continue
            check_cells(len(sheet.entries) + len(rows) * len(columns), self._file)
            entry = self._entry(cell, cell.get("style-name") or styles.get(columns.start, ""))
            sheet.entries |= {(r, c): entry for r in rows for c in columns}
            if row.get("visibility", "visible") != "visible":
                sheet.hidden_rows.update(rows)
            height = int(cell.get("number-rows-spanned", 1))
            if height > 1:
                top, left = rows.start, columns.start
                sheet.merges.append(Merge(top, left, top + height - 1, left))

    def _entry(self, cell: Element, style: str) -> Entry:
        kind, formula = cell.get("value-type"), _formula(cell)
        text = " ".join(map(self._styles.text, cell.iterfind("p")))  # a comment is no child p
        if kind == "error" or (formula and _ERROR_TEXT.match(text)):
            return Entry(ERROR, formula=formula)
        if kind in ("float", "percentage", "currency"):
            shown = self._styles.number_format(style, text, kind == "percentage")
            return Entry(float(cell.attrib["value"]), shown, formula)
        if kind == "date":
            return Entry(datetime.date.fromisoformat(cell.attrib["date-value"][:10]))
        if kind == "boolean":
            return Entry(cell.get("boolean-value") == "true")
        if formula and not kind and cell.find("p") is None:
            return Entry(None, formula=formula)
        return Entry(text or cell.get("string-value", ""), formula=formula)


def _has_value(cell: Element) -> bool:
    return "value-type" in cell.attrib or "formula" in cell.attrib


def _formula(cell: Element) -> str | None:
    """Gives the formula as Excel writes it: of:=SUM([.B2:.B4];1) is SUM(B2:B4,1)."""
    if "formula" not in cell.attrib:
        return None
    formula = cell.attrib["formula"].partition("=")[2].replace(";", ",")
    return _REFERENCE.sub(_as_in_excel, formula)


def _as_in_excel(reference: re.Match[str]) -> str:
    return _DOT_FOR_THIS_SHEET.sub(r"\1", reference[1]).replace(".", "!")


def _repeated(elements: Iterator[Element], what: str) -> Iterator[tuple[range, Element]]:
    """Yields each element with its rows or columns, since one may stand for any number of them."""
    start = 1
    for element in elements:
        count = int(element.get(f"number-{what}-repeated", 1))
        yield range(start, start + count), element
        start += count


def _pieces(archive: Archive) -> list[bytes]:
    """Gives the XML that comes before the sheets, and then each sheet without its end tag.

    They are cut apart as bytes, so that a large one need not be parsed, nor kept whole.
    """
    pieces, is_inside, rest = [bytearray()], True, b""
    with archive.zip.open(CONTENT) as part:
        while chunk := part.read(_CHUNK):
            text = rest + chunk
            whole = text.rfind(b">") + 1 or len(text)  # so that no tag is cut in two
            text, rest, start = text[:whole], text[whole:], 0
            for tag in _SHEET_TAG.finditer(text):
                if is_inside:
                    pieces[-1] += text[start : tag.start()]
                is_inside, start = tag[0] != b"</table:table>", tag.start()
                if is_inside:
                    pieces.append(bytearray())
            if is_inside and len(pieces[-1]) <= limits.UNPACKED_BYTES:
                pieces[-1] += text[start:]
            check_unpacked(sum(map(len, pieces)), 4 * limits.UNPACKED_BYTES)
    check_unpacked(len(pieces[0]))
    return [bytes(piece) for piece in pieces]
