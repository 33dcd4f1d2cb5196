"""Looks inside XLSX and ODS for what calamine does not tell, and checks sizes before it reads."""

import io
import re
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass, replace
from xml.parsers import expat

from gumcore import limits
from gumcore.errors import InputError, Place
from gumcore.model.units import parse_unit
from gumcore.tables.cells import check_cells, column_number

_ROUNDS = re.compile(r"ROUND|CEILING|FLOOR|TRUNC|FIXED|TEXT|\bINT\b", re.I)


@dataclass(frozen=True)
class Extra:
    """About one cell."""

    unit: str = ""  # that its number format shows
    formula: str | None = None  # empty if it is shared with another cell
    is_error: bool = False
    has_value: bool = True
    is_exact: bool = False  # computed, in a sheet where no formula rounds


Extras = dict[tuple[int, int], Extra]  # by row and column, from 0


def inspect(content: bytes, file: str) -> dict[str, Extras]:
    """By the name of the sheet."""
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
            sheets = _ods(archive.read("content.xml"), file)
        else:
            units = _units_of_styles(archive)
            sheets = {n: _xlsx(archive.read(m), units, file) for n, m in _worksheets(archive)}
    return {name: _with_exactness(extras) for name, extras in sheets.items()}


def _with_exactness(extras: Extras) -> Extras:
    if any(_ROUNDS.search(extra.formula or "") for extra in extras.values()):
        return extras
    return {at: replace(extra, is_exact=extra.formula is not None) for at, extra in extras.items()}


def _events(xml: bytes) -> Iterator[tuple[str, dict[str, str]]]:
    """Each tag without its prefix; "/tag" where it ends, and "" for text."""
    events: list[tuple[str, dict[str, str]]] = []

    def start(tag: str, attributes: dict[str, str]) -> None:
        local = {key.rpartition(":")[2]: value for key, value in attributes.items()}
        events.append((tag.rpartition(":")[2], local))

    def refuse(*_: object) -> None:
        raise expat.ExpatError("a workbook has no document type, whose entities might expand")

    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartElementHandler = start
    parser.EndElementHandler = lambda tag: events.append(("/" + tag.rpartition(":")[2], {}))
    parser.CharacterDataHandler = lambda text: events.append(("", {"text": text}))
    parser.StartDoctypeDeclHandler = refuse
    for offset in range(0, len(xml), 2**16):
        parser.Parse(xml[offset : offset + 2**16])
        yield from events
        events.clear()


def _worksheets(archive: zipfile.ZipFile) -> Iterator[tuple[str, str]]:
    relations = _events(archive.read("xl/_rels/workbook.xml.rels"))
    targets = {each["Id"]: each["Target"] for _, each in relations if "Id" in each}
    for tag, attributes in _events(archive.read("xl/workbook.xml")):
        if tag == "sheet":
            target = targets[attributes["id"]].removeprefix("/").removeprefix("xl/")
            yield attributes["name"], f"xl/{target}"


def _units_of_styles(archive: zipfile.ZipFile) -> dict[str, str]:
    """For each cell style, the unit that it shows, as 0.0% and 0.000 "µm" do."""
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
    return {str(index): _unit_after_number(code) for index, code in enumerate(formats)}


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


def _xlsx(xml: bytes, units: dict[str, str], file: str) -> Extras:
    extras: Extras = {}
    row = column = height = width = 0
    cell: dict[str, str] = {}
    texts: dict[str, str] = {}  # of the cell's formula and value
    inside = ""
    for tag, attributes in _events(xml):
        if tag == "row":
            row, column = int(attributes.get("r", row + 1)), 0
        elif tag == "c":
            cell, texts, column = attributes, {}, column + 1
            if address := re.fullmatch(r"([A-Z]+)(\d+)", cell.get("r", "").upper()):
                row, column = int(address[2]), column_number(address[1])
        elif tag in ("f", "is") or (tag == "" and inside in ("f", "v")):
            texts[tag or inside] = texts.get(tag or inside, "") + attributes.get("text", "")
        elif tag == "/c" and texts:
            height, width = max(height, row), max(width, column)
            check_cells(height * width, file)
            has_value = texts.keys() != {"f"} or cell.get("t") == "str"
            unit = units.get(cell.get("s", ""), "")
            extra = Extra(unit, texts.get("f"), cell.get("t") == "e", has_value)
            extras |= {(row - 1, column - 1): extra} if extra != Extra() else {}
        inside = tag or inside
    return extras


def _ods(xml: bytes, file: str) -> dict[str, Extras]:
    """One element may stand for any number of rows or cells."""
    sheets: dict[str, Extras] = {}
    extras: Extras = {}
    shown: list[tuple[int, int]] = []  # the numbers whose displayed text comes next
    row = column = rows = height = width = earlier_sheets = 0
    for tag, attributes in _events(xml):
        if tag == "table":
            earlier_sheets += height * width
            extras, row, rows, height, width = sheets.setdefault(attributes["name"], {}), 0, 0, 0, 0
        elif tag == "table-row":
            row, column, rows = row + rows, 0, int(attributes.get("number-rows-repeated", 1))
        elif tag in ("table-cell", "covered-table-cell"):
            first, column = column, column + int(attributes.get("number-columns-repeated", 1))
            kind, formula, shown = attributes.get("value-type"), attributes.get("formula"), []
            if kind or formula:
                height, width = max(height, row + rows), max(width, column)
                check_cells(earlier_sheets + height * width, file)
            if formula:
                extras[row, first] = Extra(
                    "", formula.partition("=")[2], kind == "error", bool(kind)
                )
            if kind in ("float", "percentage"):
                shown = [(r, c) for r in range(row, row + rows) for c in range(first, column)]
        elif tag == "" and shown:
            if unit := _known_unit(re.sub(r"^[\d\s.,+−-]*(E[-+]?\d+)?", "", attributes["text"])):
                extras |= {at: replace(extras.get(at, Extra()), unit=unit) for at in shown}
        elif tag == "/table-cell":
            shown = []
    return sheets
