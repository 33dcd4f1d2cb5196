"""What every kind of workbook is read into, and the grid that is made of that."""

import datetime
import math
import re
from dataclasses import dataclass, field, replace
from decimal import Decimal
from typing import NamedTuple

from gumcore.tables.carriers.workbooks.formats import NumberFormat
from gumcore.tables.cells import NOT_CALCULATED, Cell, Grid, Row, Stored, check_cells
from gumcore.tables.markup import plain

ERROR = "#ERROR!"
# A function that rounds, as in ROUNDUP(B2, 3). With one on the sheet, no result counts as exact.
_ROUNDS = re.compile(r"ROUND|CEILING|FLOOR|TRUNC|FIXED|TEXT|\bINT\b", re.I)

Position = tuple[int, int]  # row and column, from 1


class Entry(NamedTuple):
    value: object  # None, if a formula has no stored result
    format: NumberFormat = NumberFormat()
    formula: str | None = None


class Merge(NamedTuple):
    top: int
    left: int
    bottom: int
    right: int


@dataclass
class Worksheet:
    name: str
    entries: dict[Position, Entry] = field(default_factory=dict)
    merges: list[Merge] = field(default_factory=list)
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)
    keeps_shown_digits: bool = False  # Excel's "precision as displayed"


def as_grid(sheet: Worksheet, file: str) -> Grid:
    """Makes a cell of each entry, with the text that stands for its value."""
    computed = [entry for entry in sheet.entries.values() if entry.formula is not None]
    is_calculated, may_round = _is_calculated(computed), _may_round(sheet, computed)
    cells = {}
    for position, entry in sheet.entries.items():
        if entry.formula is not None and (not is_calculated or entry.value is None):
            entry = entry._replace(value=NOT_CALCULATED + entry.formula)
        if cell := _cell(entry, position, sheet, file, may_round):
            cells[position] = cell
    _merge(cells, sheet, file)
    return Grid(
        _rows(cells),
        f'sheet "{sheet.name}"',
        hidden_rows=sheet.hidden_rows,
        hidden_columns=sheet.hidden_columns,
    )


def _is_calculated(computed: list[Entry]) -> bool:
    """Some programs store 0 for every formula, and leave the work to whoever opens the file."""
    return len(computed) < 2 or any(entry.value != 0 for entry in computed)


def _may_round(sheet: Worksheet, computed: list[Entry]) -> bool:
    return sheet.keeps_shown_digits or any(_ROUNDS.search(e.formula or "") for e in computed)


def _cell(entry: Entry, at: Position, sheet: Worksheet, file: str, may_round: bool) -> Cell:
    row, column = at
    text, stored, digits = _content(entry, sheet.keeps_shown_digits)
    return Cell(
        text,
        row,
        column,
        file,
        sheet.name,
        stored,
        is_exact=entry.formula is not None and isinstance(stored, float) and not may_round,
        formula=entry.formula or "",
        is_hidden=row in sheet.hidden_rows or column in sheet.hidden_columns,
        digits=digits,
    )


class _Content(NamedTuple):
    text: str
    stored: Stored | None = None
    digits: Decimal | None = None


def _content(entry: Entry, keeps_shown_digits: bool) -> _Content:
    value = entry.value
    if isinstance(value, bool):
        return _Content("yes" if value else "no")
    if isinstance(value, int | float) and math.isfinite(value):
        return _number(float(value), entry.format, keeps_shown_digits)
    if isinstance(value, datetime.date):
        date = value.date() if isinstance(value, datetime.datetime) else value
        return _Content(date.isoformat(), date)
    text = str(value or "")
    return _Content(text if text.startswith(NOT_CALCULATED) else plain(text))


def _number(value: float, shown: NumberFormat, keeps_shown_digits: bool) -> _Content:
    """Gives a number the scale and the unit of its format: 0.05 shown as 5 % is "5 %"."""
    stored = shown.scaled(value)
    digits = shown.rounded(stored) if keeps_shown_digits else None
    if digits is None:
        text = f"{stored:.15g}"
    else:
        text, stored = str(digits), float(digits)
    if shown.factor:  # 5 shown as 5×10⁻⁶ is read as it is shown, and so as text
        return _Content(f"{plain(text + shown.factor)} {shown.unit}".strip())
    return _Content(f"{text} {shown.unit}".strip(), stored, digits)


def _merge(cells: dict[Position, Cell], sheet: Worksheet, file: str) -> None:
    """Repeats a merged cell down its rows, and drops what it covers, which a workbook may keep."""
    last_row = max((row for row, _ in cells), default=0)
    last_column = max((column for _, column in cells), default=0)
    covered = 0
    for top, left, bottom, right in sheet.merges:
        rows = range(top, min(bottom, last_row) + 1)
        columns = range(left, min(right, last_column) + 1)
        covered += len(rows) * len(columns)
        check_cells(covered, file)
        first = cells.get((top, left))
        for row in rows:
            for column in columns:
                cells.pop((row, column), None)
            if first:
                is_hidden = row in sheet.hidden_rows or left in sheet.hidden_columns
                cells[row, left] = replace(first, row=row, is_merged=row > top, is_hidden=is_hidden)


def _rows(cells: dict[Position, Cell]) -> list[Row]:
    """Sorts the cells into rows. Any run of empty rows becomes one gap."""
    rows: list[list[Cell]] = []
    last = 0
    for position in sorted(cells):
        if position[0] > last + 1:
            rows.append([])
        if position[0] > last:
            rows.append([])
        rows[-1].append(cells[position])
        last = position[0]
    return list(rows)
