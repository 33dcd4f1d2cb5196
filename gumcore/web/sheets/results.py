"""The results of a comparison as one sheet, whether they stand in a file or in the comparison."""

import contextlib
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Literal

from pydantic import ValidationError

from gumcore import limits
from gumcore.budget.schema import FORMAT
from gumcore.budget.tree import Spot
from gumcore.comparison.loading import are_mappings, are_rows_of_cells, read_sources
from gumcore.comparison.methods import ESTIMATORS
from gumcore.comparison.reading.choosing.offer import Sources
from gumcore.comparison.reading.copying import Reader, as_one_sheet, texts_of
from gumcore.comparison.reading.gathered import are_gathered
from gumcore.comparison.reading.lists import rows_of_mappings
from gumcore.comparison.reading.named_rows import NamedRows, first_of
from gumcore.comparison.reading.preview import Preview, preview
from gumcore.comparison.schema import ComparisonFile
from gumcore.errors import InputError
from gumcore.tables.cells import Cell, Row, column_letters
from gumcore.tables.reading import Reading
from gumcore.web.edits import Draft
from gumcore.web.sheets.sheet import NO_ROLE, Entry, Line, Role, Sheet, Words, corrected_role
from gumcore.web.trees import list_at, mapping_at, tree_of, value_at

COLUMNS = Words(
    {
        "lab": "laboratory",
        "measurand": "measurand",
        "nominal": "nominal",
        "value": "value",
        "u": "standard u",
        "U": "expanded U",
        "k": "factor k",
        "unit": "unit",
        "date": "date",
        "contributes": "contributes",
        "excluded": "excluded",
        "loop": "loop",
        "r": "r of loops",
        "dof": "deg. of freedom",
        "replicate": "replicate",
        "ignore": "ignore",
    },
    {"": "not used"},
)
ROWS = Words({"result": "result", "heading": "heading", "ignore": "ignore"}, {"": "not read"})
_GATHERED_ROLES = ("lab", "measurand", "value", "u", "U", "k")  # each is headed by its role
# The comment that stands above cells which were taken from a file.
TAKEN_FROM = re.compile(r"(?m)^ *# The cells were taken from (.+), which is no longer read\.\n")
_LONGEST_BESIDE_OTHERS = 40  # characters; a longer text alone in its row spans all columns

_Placed = Mapping[Cell, tuple[Reading, str]]  # for each cell, its reading and the role of its row


@dataclass(frozen=True)
class Results:
    """The table of a comparison, as far as it can be read."""

    kind: Literal["file", "rows", "mappings"]
    texts: Sequence[Sequence[str]]  # what is shown and edited
    cells: Sequence[Row]  # the filled ones of each of those rows
    reader: Reader | None = None
    preview: Preview = field(default_factory=lambda: Preview((), ()))
    named_roles: Sequence[str] = ()  # for each row, the role that the user gave it, or ""

    @property
    def width(self) -> int:
        return max(map(len, self.texts))

    @property
    def is_editable(self) -> bool:
        return self.kind != "file" or len(self.texts) * self.width <= limits.EDITED_CELLS

    def is_gathered_column(self, column: int) -> bool:
        """Another role for it would change the meaning of every participant's figures."""
        headings = self.texts[0]
        is_gathered = self.kind == "rows" and are_gathered(headings)
        return is_gathered and column < len(headings) and headings[column] in _GATHERED_ROLES

    def position_of(self, column: int) -> int | None:
        """Where a column of the sheet stands in the part of the table whose roles are shown."""
        if not self.preview.readings:
            return None
        numbers = [cell.column - 1 for cell in self.preview.readings[0].region.rows[0]]
        return numbers.index(column) if column in numbers else None


def results_of(draft: Draft) -> Results | None:
    """It is None if the comparison has no table, or its file cannot be opened."""
    stated = value_at(tree_of(draft.text), ("results",))
    if isinstance(stated, str):
        return _of_file(draft, stated)
    if are_mappings(stated):
        return _of_rows(draft, "mappings", rows_of_mappings(stated))
    if are_rows_of_cells(stated):
        return _of_rows(draft, "rows", [[cell or "" for cell in row] for row in stated])
    return None


def _of_file(draft: Draft, file: str) -> Results | None:
    reader = reader_of(draft, file)
    if reader is None:
        return None
    shown = _preview(reader)
    cells = as_one_sheet(reader[0], shown.readings)
    texts = [texts_of(row, reader[2].table.decimal) for row in cells]
    return Results("file", texts, cells, reader, shown, _named_roles(reader, cells))


def _of_rows(draft: Draft, kind: Literal["rows", "mappings"], texts: list[list[str]]) -> Results:
    reader = reader_of(draft, texts)
    if reader is None:
        return Results(kind, texts, [[] for _ in texts], named_roles=[""] * len(texts))
    by_number = {row[0].row: row for row in as_one_sheet(Sources(reader[0].regions), ()) if row}
    cells = [by_number.get(number, []) for number in range(1, len(texts) + 1)]
    return Results(kind, texts, cells, reader, _preview(reader), _named_roles(reader, cells))


def reader_of(draft: Draft, results: Any) -> Reader | None:
    """What reads these results. If other keys are wrong, it takes only those that bear on that."""
    tree = tree_of(draft.text)
    least = {"gumcore": str(FORMAT), "results": results}
    needed = least | {"table": mapping_at(tree, ("table",))}
    reference = value_at(tree, ("reference",))
    if isinstance(reference, str) and reference in ESTIMATORS:  # it may need no uncertainties
        needed["reference"] = reference
    for stated in (tree | needed, needed, least):
        with contextlib.suppress(InputError, ValidationError):
            choices = ComparisonFile.model_validate(stated)
            return (*read_sources(choices, Spot(draft.path, {})), choices)
    return None


def _preview(reader: Reader) -> Preview:
    with contextlib.suppress(InputError):  # the result tells of it
        return preview(*reader)
    return Preview((), reader[0].sheet_names)


def _named_roles(reader: Reader, cells: Sequence[Row]) -> list[str]:
    with contextlib.suppress(InputError):
        return list(map(NamedRows(reader[0], reader[2].table).role_of, cells))
    return [""] * len(cells)


def corrections_of(draft: Draft, key: str) -> dict[str, list[str]]:
    """The names for each role, under "columns" or "row_roles"."""
    tree = tree_of(draft.text)
    roles = mapping_at(tree, ("table", key))
    return {role: list_at(tree, ("table", key, role)) for role in roles}


def form(draft: Draft) -> dict[str, Any]:
    """The variables of templates/compare/table.html."""
    results = results_of(draft)
    if results is None:
        return {"results": None}
    count = len(results.texts)
    step = max(min(limits.SHOWN_ROWS, limits.SHOWN_CELLS // max(results.width, 1)), 1)
    pages = {str(start): range(start, min(start + step, count)) for start in range(0, count, step)}
    shown = pages.get(draft.option("first-row") or "", pages["0"])
    origin = TAKEN_FROM.search(draft.text)
    return {
        "results": results,
        "sheet": _sheet(results, shown, corrections_of(draft, "columns")),
        "first_row": shown.start,
        "row_pages": {key: f"{rows.start + 1} to {rows.stop}" for key, rows in pages.items()},
        "taken_from": origin[1] if origin else "",
    }


def _sheet(results: Results, shown: range, corrections: dict[str, list[str]]) -> Sheet:
    readings = results.preview.readings
    placed = {
        cell: (reading, reading.row_roles.get(index, ""))
        for reading in readings
        for index, row in enumerate(reading.region.rows)
        for cell in row
        if cell
    }
    columns = [_column(results, index, corrections) for index in range(max(results.width, 1))]
    lines = [
        Line(_row(results, index, placed), list(_entries(results, index, len(columns), placed)))
        for index in shown
    ]
    notes = [Entry(text, state="passed") for reading in readings for text in reading.passed_over()]
    return Sheet("", columns, lines, COLUMNS, ROWS, notes)


def _column(results: Results, index: int, corrections: dict[str, list[str]]) -> Role:
    label, position = column_letters(index + 1), results.position_of(index)
    if position is None:
        return Role(label, NO_ROLE)
    corrected = corrected_role(corrections, results.preview.names_of(position))
    role = results.preview.readings[0].column_roles.get(position, "")
    if results.is_gathered_column(index) and not corrected:
        return Role(label, results.texts[0][index])
    return Role(label, corrected or role, [str(index)], bool(corrected))


def _entries(results: Results, index: int, width: int, placed: _Placed) -> Iterator[Entry]:
    texts = results.texts[index]
    if len(texts) != 1 or len(texts[0]) <= _LONGEST_BESIDE_OTHERS:
        texts = [*texts, *[""] * (width - len(texts))]
    read = {cell.column - 1: cell for cell in results.cells[index] if cell in placed}
    for column, text in enumerate(texts):
        entry = Entry(text, _address(results, index, column))
        if cell := read.get(column):
            reading, _ = placed[cell]
            if reason := reading.reason_for(cell):
                entry = replace(entry, state="passed", note=f"Passed over, since {reason}.")
            elif cell in reading.used:
                entry = replace(entry, state="read")
        yield entry


def _row(results: Results, index: int, placed: _Placed) -> Role:
    number, cells = _number(results, index), results.cells[index]
    if not (number and cells and results.reader):
        return Role(number, NO_ROLE)
    role = next((placed[cell][1] for cell in cells if cell in placed), "")
    if role == "value":
        role = "result"
    elif not role and len(cells) == 1:
        role = "text"
    if cells[0].file != results.reader[0].regions[0].file:
        return Role(number, role)  # no option names a row of the file of uncertainties
    named = results.named_roles[index]
    return Role(number, named or role, [str(index)], bool(named))


def _number(results: Results, index: int) -> str:
    """That of a row in its file. A gap has none, nor has a title that is the name of a sheet."""
    if results.kind != "file":
        return str(index + 1)
    cells = results.cells[index]
    return str(first_of(cells).row or "") if cells else ""


def _address(results: Results, index: int, column: int) -> str:
    """By which an error finds its cell, which may well be an empty one."""
    number = _number(results, index)
    if not number:
        return ""
    address = f"{column_letters(column + 1)}{number}"
    table = first_of(results.cells[index]).table if results.cells[index] else 0
    return f"{address} of table {table}" if table else address
