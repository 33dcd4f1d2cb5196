"""Finds the headings and the rows of a set, in a file or in a list of mappings.

The file is not cut into regions, as it is for an audit. Every row under the headings is either
evaluated, or named as passed over.
"""

import itertools
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path

from gumcore import files, limits
from gumcore.budget.sets import asides, layout
from gumcore.budget.sets.choices import Choices
from gumcore.budget.sets.columns import Columns, read_columns
from gumcore.budget.sets.headings import Names
from gumcore.budget.sets.layout import by_column
from gumcore.budget.sets.outline import Outline, outline_of, refuse_other_headings
from gumcore.errors import InputError, Place, listed, located, quoted, suggestion
from gumcore.tables import shapes
from gumcore.tables.carriers import faults_of, parts_with_faults
from gumcore.tables.cells import Cell, Grid, Part, Row
from gumcore.tables.regions.joining import joined
from gumcore.tables.vocabulary import load_vocabulary

IN_MEMORY = "<rows>"


@dataclass
class SetTable:
    file: str
    how_read: str
    columns: Columns
    rows: list[Row]
    warnings: list[str] = field(default_factory=list)
    faults: Mapping[int | None, InputError] = field(default_factory=dict)  # by the line


def table_of_mappings(
    mappings: Iterable[Mapping[str, object]], names: Names, choices: Choices
) -> SetTable:
    """The keys are the headings. The rows count from 1, and a list stands in one cell."""
    fix = 'Give a path, a data frame, or rows like [{"L": "10 mm", "d": [21, 24, 19]}].'
    if not isinstance(mappings, Iterable):
        raise InputError(f"{quoted(str(mappings))} is no table.", fix)
    numbers: dict[str, int] = {}
    rows: list[Row] = []
    for row, mapping in enumerate(mappings, 1):
        if not isinstance(mapping, Mapping):
            raise InputError(f"row {row} is not a mapping.", fix, Place(IN_MEMORY))
        cells = [
            Cell(_text(value), row, numbers.setdefault(str(key), len(numbers) + 1), IN_MEMORY)
            for key, value in mapping.items()
        ]
        rows.append([cell for cell in cells if cell] or [Cell("", row, 1, IN_MEMORY)])
    headings = {number: [Cell(key, 0, number, IN_MEMORY)] for key, number in numbers.items()}
    columns = read_columns(headings, by_column(rows), names, choices)
    return _checked(SetTable(IN_MEMORY, "a list of rows", columns, rows), names)


def _text(value: object) -> str:
    if isinstance(value, str) or not isinstance(value, Iterable):
        return "" if value is None else str(value).strip()
    return "; ".join(map(_text, value))


def read_table(path: Path, names: Names, sheet: str | None, choices: Choices) -> SetTable:
    with located(Place(str(path))):
        parts, faults = _parts_and_faults(path)
        grids = _grids_among(parts, sheet)
        chosen, (above, heading, body) = _by_shape(grids) if choices else _by_names(grids, names)
    body = layout.without_repeated(heading, body, names)
    if choices:
        refuse_other_headings(body)

    warnings = list(_doubts_about_grids(chosen, grids))
    items = asides.items_among(body, warnings)
    _refuse_faults_outside(items, faults)
    columns = read_columns(by_column(heading), by_column(items), names, choices)
    outside = [
        part for part in parts if isinstance(part, Cell) and part.sheet == _sheet_of(chosen[0])
    ]
    outside += itertools.chain(*above)
    warnings += asides.doubts_about_title(outside, columns, names)
    warnings += asides.doubts_about_last_row(items, columns)
    warnings += asides.doubts_about_hidden(items)
    table = SetTable(str(path), chosen[0].how_read, columns, items, warnings, faults)
    return _checked(table, names)


def read_outline(path: Path, sheet: str | None) -> Outline:
    """The table to whose columns choices would refer. It takes no budget."""
    with located(Place(str(path))):
        return _by_shape(_grids_among(_parts_and_faults(path)[0], sheet))[1]


def _grids_among(parts: list[Part], sheet: str | None) -> list[Grid]:
    grids = _on_sheet([part for part in parts if isinstance(part, Grid) and _rows_of(part)], sheet)
    if not grids:
        raise InputError("no table was found in it.", "Save one with a row of headings.")
    return grids


def _by_names(grids: list[Grid], names: Names) -> tuple[list[Grid], Outline]:
    chosen = _with_headings(grids, names)
    rows = [row for grid in chosen for row in _rows_of(grid)]
    start, end = layout.heading_rows(rows, names)
    return chosen, Outline(rows[:start], rows[start:end], rows[end:])


def _by_shape(grids: list[Grid]) -> tuple[list[Grid], Outline]:
    """The table with the most headings, and the parts that repeat them."""
    tables = [(grid, outline) for grid in grids if (outline := outline_of(_rows_of(grid)))]
    if not tables:
        raise InputError("no row of headings stands over its figures.", "Add one.")
    sheets = list(dict.fromkeys(_sheet_of(grid) for grid, _ in tables))
    if len(sheets) > 1:
        raise InputError(
            f"the sheets {listed(sheets)} all have tables.", "Choose one with --sheet."
        )
    widest = max((outline for _, outline in tables), key=lambda o: len(by_column(o.heading)))
    headings = list(map(layout.spelling, widest.heading))
    parts = [(grid, o) for grid, o in tables if list(map(layout.spelling, o.heading)) == headings]
    # What stands above a later part is kept, so that it is named if it is passed over.
    body = [*widest.body, *(row for _, o in parts[1:] for row in (*o.above, *o.body))]
    return [grid for grid, _ in parts], widest._replace(body=body)


def _parts_and_faults(path: Path) -> tuple[list[Part], dict[int | None, InputError]]:
    vocabulary = load_vocabulary()
    parts = parts_with_faults(files.read_bytes(path, limits.DOCUMENT_BYTES), str(path), vocabulary)
    faults = {fault.place.line: fault for fault in faults_of(parts) if fault.place}
    return list(joined(parts, vocabulary)), faults


def _refuse_faults_outside(items: list[Row], faults: Mapping[int | None, InputError]) -> None:
    """A faulty item fails alone. Any other such line may be a heading, which all rows rest on."""
    lines = {row[0].row for row in items}
    for line, fault in faults.items():
        if line not in lines:
            raise fault


def _doubts_about_grids(chosen: list[Grid], grids: list[Grid]) -> Iterator[str]:
    yield from dict.fromkeys(warning for grid in chosen for warning in grid.warnings)
    for grid in grids:
        if grid not in chosen and _sheet_of(grid) == _sheet_of(chosen[0]):
            place = _rows_of(grid)[0][0].place
            yield f"A table without the budget's headings is passed over: {place}."


def _rows_of(grid: Grid) -> list[Row]:
    """Without gaps, comments, and rows that only go on with merged cells."""
    return [row for row in grid.rows if any(cell.column and not cell.is_merged for cell in row)]


def _sheet_of(grid: Grid) -> str:
    return next(row for row in grid.rows if row)[0].sheet


def _on_sheet(grids: list[Grid], sheet: str | None) -> list[Grid]:
    if sheet is None:
        return grids
    sheets = list(dict.fromkeys(filter(None, map(_sheet_of, grids))))
    if not sheets:
        raise InputError("only a workbook has sheets to choose from.", "Leave out --sheet.")
    if sheet not in sheets:
        fix = suggestion(sheet, sheets) + f"Choose from {listed(sheets)}."
        raise InputError(f"there is no sheet {quoted(sheet)} with a table.", fix)
    return [grid for grid in grids if _sheet_of(grid) == sheet]


def _with_headings(grids: list[Grid], names: Names) -> list[Grid]:
    """The table of the set, which may be in parts that repeat its headings."""
    chosen = [grid for grid in grids if layout.has_headings(_rows_of(grid), names)]
    if not chosen:
        for grid in grids:  # a heading that is nearly right makes the better message
            rows = _rows_of(grid)
            for index, row in enumerate(shapes.heading_rows(rows)):
                read_columns(by_column([row]), by_column(rows[index + 1 :]), names, {})
        raise _no_headings(names)
    sheets = list(dict.fromkeys(map(_sheet_of, chosen)))
    if len(sheets) > 1:
        cause = f"the sheets {listed(sheets)} all have headings that the budget knows."
        raise InputError(cause, "Choose one with --sheet.")
    return chosen


def _no_headings(names: Names) -> InputError:
    fix = (
        f"Head a column with one of {listed(names.main, 'or', most=20)}. "
        "Or say what each column gives with --column NAME=HEADING."
    )
    return InputError("no heading names a parameter or an input of the budget.", fix)


def _checked(table: SetTable, names: Names) -> SetTable:
    with located(Place(table.file)):
        if not table.rows:
            raise InputError("the table has no rows.", "Put one under the headings for each item.")
        if not table.columns.figures:
            raise _no_headings(names)
        if len(table.rows) > limits.SET_ROWS:
            cause = f"the table has more than the limit of {limits.SET_ROWS} rows."
            raise InputError(cause, "Divide it.")
    table.warnings += table.columns.warnings
    return table
