"""Spreadsheets: XLSX, XLS and ODS. Stored values are read; nothing is calculated or run."""

import io
import re
import zipfile
import zlib
from collections.abc import Iterator
from typing import Any
from xml.parsers import expat

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from gumcore import limits
from gumcore.errors import InputError, Place
from gumcore.model.units import parse_unit
from gumcore.tables.cells import Formatted, Sheet, check_cells, column_number

SIGNATURES = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")  # of a zip archive, and of the old Excel format

# calamine shows both of these as an empty cell, which would pass for "no result".
NOT_CALCULATED = "#FORMULA!"
_ERROR = "#ERROR!"

# By row and column, what calamine leaves out: one of those two, or the unit that a format shows.
Faults = dict[tuple[int, int], str]


def read_workbook(content: bytes, file: str) -> list[Sheet]:
    try:
        faults = _inspect(content, file) if content.startswith(SIGNATURES[0]) else {}
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(content))
        names = [
            sheet.name
            for sheet in workbook.sheets_metadata
            if sheet.typ == SheetTypeEnum.WorkSheet and sheet.visible == SheetVisibleEnum.Visible
        ]
        return [_sheet(workbook.get_sheet_by_name(n), faults.get(n, {}), file) for n in names]
    except (InputError, KeyboardInterrupt):
        raise
    except BaseException as error:  # a panic in calamine is not an Exception
        damaged = isinstance(error, zipfile.BadZipFile | zlib.error | expat.ExpatError)
        raise InputError(
            "the workbook is damaged." if damaged else "the workbook cannot be read.",
            "Save it again as XLSX, ODS or CSV, without a password.",
            Place(file),
        ) from None


def _sheet(sheet: Any, faults: Faults, file: str) -> Sheet:
    last_row, last_column = sheet.end or (0, 0)
    check_cells((last_row + 1) * (last_column + 1), file)
    rows = sheet.to_python(skip_empty_area=False)
    for (row, column), text in faults.items():
        rows += [[] for _ in range(row + 1 - len(rows))]
        rows[row] += [""] * (column + 1 - len(rows[row]))
        value = rows[row][column]
        if text in (NOT_CALCULATED, _ERROR):
            rows[row][column] = text
        elif isinstance(value, float | int) and not isinstance(value, bool):
            rows[row][column] = Formatted(
                float(f"{100 * value:.15g}") if text == "%" else value, text
            )
    for (top, left), (bottom, right) in (sheet.merged_cell_ranges or [])[:10_000]:
        # A label that is merged down stands for each of its rows. Across, the layouts see to it.
        if left == right:
            for row in rows[top + 1 : bottom + 1]:
                row[left : left + 1] = rows[top][left : left + 1] if left < len(row) else []
    return Sheet.of(file, sheet.name, f'sheet "{sheet.name}"', enumerate(rows, 1))


def _inspect(content: bytes, file: str) -> dict[str, Faults]:
    """Check the sizes before calamine lays each sheet out in memory, and find faulty cells."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        if sum(member.file_size for member in archive.infolist()) > limits.UNPACKED_BYTES:
            raise InputError(
                f"unpacked, the workbook exceeds the limit of {limits.UNPACKED_BYTES} bytes.",
                "Copy the table into a workbook of its own.",
                Place(file),
            )
        for member in archive.infolist():
            archive.read(member)  # fails if it is larger than it says
        if "content.xml" in archive.namelist():
            return _inspect_ods(archive.read("content.xml"), file)
        targets = {
            a["Id"]: a["Target"]
            for _, a in _elements(archive, "xl/_rels/workbook.xml.rels")
            if "Id" in a
        }
        faults, units = {}, _units_of_styles(archive)
        for tag, attributes in _elements(archive, "xl/workbook.xml"):
            if tag == "sheet":
                target = targets[attributes["id"]].removeprefix("/").removeprefix("xl/")
                faults[attributes["name"]] = _inspect_xlsx(
                    archive.read(f"xl/{target}"), units, file
                )
        return faults


def _units_of_styles(archive: zipfile.ZipFile) -> dict[str, str]:
    """For each cell style that shows a unit, such as 0.0% or 0.000 "µm"."""
    if "xl/styles.xml" not in archive.namelist():
        return {}
    codes, formats, is_for_cells = {"9": "0%", "10": "0.00%"}, [], False
    for tag, attributes in _events(archive.read("xl/styles.xml")):
        if tag == "numFmt":
            codes.setdefault(attributes["numFmtId"], attributes["formatCode"])
        elif tag in ("cellXfs", "/cellXfs"):
            is_for_cells = tag == "cellXfs"
        elif tag == "xf" and is_for_cells:
            formats.append(codes.get(attributes.get("numFmtId", ""), "").split(";")[0])
    units = {str(index): _unit_after_number(code) for index, code in enumerate(formats)}
    return {style: unit for style, unit in units.items() if unit}


def _unit_after_number(code: str) -> str:
    if code.endswith("%") and not code.endswith("\\%"):
        return "%"
    literal = re.fullmatch(r'.*?[0#l]((?:\s|"[^"]*"|\\.|[µμ°′″])+)', code[:200])
    text = re.sub(r'\\(.)|"', r"\1", literal[1]).strip() if literal else ""
    return _known_unit("percent" if text == "%" else text)  # written out, it does not scale


def _known_unit(text: str) -> str:
    try:
        return parse_unit(text).symbol
    except InputError:
        return ""


def _elements(archive: zipfile.ZipFile, member: str) -> list[tuple[str, dict[str, str]]]:
    return [(tag, attributes) for tag, attributes in _events(archive.read(member)) if attributes]


def _events(xml: bytes) -> Iterator[tuple[str, dict[str, str]]]:
    """Each tag without its prefix; "/tag" where it ends, and "" for text."""
    events: list[tuple[str, dict[str, str]]] = []

    def start(tag: str, attributes: dict[str, str]) -> None:
        local = {key.rpartition(":")[2]: value for key, value in attributes.items()}
        events.append((tag.rpartition(":")[2], local))

    def refuse(*_: object) -> None:
        raise expat.ExpatError("a workbook has no document type, whose entities might expand")

    parser = expat.ParserCreate()
    parser.StartElementHandler = start
    parser.EndElementHandler = lambda tag: events.append(("/" + tag.rpartition(":")[2], {}))
    parser.CharacterDataHandler = lambda text: events.append(("", {"text": text}))
    parser.StartDoctypeDeclHandler = refuse
    for offset in range(0, len(xml), 2**16):
        parser.Parse(xml[offset : offset + 2**16])
        yield from events
        events.clear()


def _inspect_xlsx(xml: bytes, units: dict[str, str], file: str) -> Faults:
    faults: Faults = {}
    row = column = height = width = 0
    kind = unit = previous = ""
    seen: set[str] = set()
    for tag, attributes in _events(xml):
        if tag == "row":
            row, column = int(attributes.get("r", row + 1)), 0
        elif tag == "c":
            address = re.fullmatch(r"([A-Z]+)(\d+)", attributes.get("r", "").upper())
            row, column = (
                (int(address[2]), column_number(address[1])) if address else (row, column + 1)
            )
            kind, seen = attributes.get("t", ""), set()
            unit = units.get(attributes.get("s", ""), "")
        elif tag in ("f", "is") or (tag, previous) == ("", "v"):
            seen.add(tag or "v")
        elif tag == "/c" and seen:
            height, width = max(height, row), max(width, column)
            check_cells(height * width, file)
            if kind == "e" or (seen == {"f"} and kind != "str"):
                faults[row - 1, column - 1] = _ERROR if "v" in seen else NOT_CALCULATED
            elif unit:
                faults[row - 1, column - 1] = unit
        previous = tag
    return faults


def _inspect_ods(xml: bytes, file: str) -> dict[str, Faults]:
    """One element may stand for any number of rows or cells."""
    sheets: dict[str, Faults] = {}
    faults: Faults = {}
    shown: list[tuple[int, int]] = []  # the cells whose displayed text comes next
    row = column = rows = height = width = earlier_sheets = 0
    for tag, attributes in _events(xml):
        if tag == "table":
            earlier_sheets += height * width
            faults, row, rows, height, width = sheets.setdefault(attributes["name"], {}), 0, 0, 0, 0
        elif tag == "table-row":
            row, column, rows = row + rows, 0, int(attributes.get("number-rows-repeated", 1))
        elif tag in ("table-cell", "covered-table-cell"):
            first, column = column, column + int(attributes.get("number-columns-repeated", 1))
            if "value-type" in attributes or "formula" in attributes:
                height, width = max(height, row + rows), max(width, column)
                check_cells(earlier_sheets + height * width, file)
                if attributes.get("value-type") in (None, "error"):
                    faults[row, first] = _ERROR if "value-type" in attributes else NOT_CALCULATED
                is_number = attributes.get("value-type") in ("float", "percentage")
                shown = [(row, c) for c in range(first, column)] if is_number else []
        elif tag == "" and shown:
            unit = _known_unit(re.sub(r"^[\d\s.,+−-]*(E[-+]?\d+)?", "", attributes["text"]))
            faults |= dict.fromkeys(shown if unit else (), unit)
        elif tag == "/table-cell":
            shown = []
    return sheets
