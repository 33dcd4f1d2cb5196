"""Which rows of a table are its headings. They may be several: names, units, and 1, 2, 3."""

from collections.abc import Iterable, Sequence

from gumcore.budget.sets.columns import named_in
from gumcore.budget.sets.headings import Names
from gumcore.errors import InputError, quoted
from gumcore.tables import shapes
from gumcore.tables.cells import Cell, Row
from gumcore.tables.headings import unit_in

ROWS_SEARCHED = 40


def by_column(rows: Iterable[Row]) -> dict[int, list[Cell]]:
    columns: dict[int, list[Cell]] = {}
    for cell in (cell for row in rows for cell in row if cell and not cell.is_merged):
        columns.setdefault(cell.column, []).append(cell)
    return columns


def has_headings(rows: Sequence[Row], names: Names) -> bool:
    return bool(_rows_with_names(rows, names))


def _rows_with_names(rows: Sequence[Row], names: Names) -> list[int]:
    """Another case counts only in a row of words, so that a label "A" is no heading for "a"."""
    return [
        index
        for index, row in enumerate(rows[:ROWS_SEARCHED])
        if _count_names(row, names) or _has_name_in_other_case(row, names)
    ]


def _has_name_in_other_case(row: Row, names: Names) -> bool:
    return not shapes.has_figures(row) and any(names.named_in_other_case(c.text) for c in row)


def _count_names(row: Row, names: Names) -> int:
    return sum(names.named_by(cell.text) is not None for cell in row)


def heading_rows(rows: Sequence[Row], names: Names) -> tuple[int, int]:
    """Where the headings start and end. They are about the first row of words that has a name."""
    with_names = _rows_with_names(rows, names)
    start = next((n for n in with_names if _is_heading(rows[n], names)), with_names[0])
    end = start + 1
    if start and is_upper_heading(rows[start - 1], rows[start]):
        start -= 1
    while end < len(rows) and _is_lower_heading(rows[end], rows[start:end], names):
        end += 1
    return start, end


def _is_heading(row: Row, names: Names) -> bool:
    """Unlike the "L: | 10 mm" of a form above the table."""
    return _count_names(row, names) > 1 or not shapes.has_figures(row)


def is_upper_heading(row: Row, below: Row) -> bool:
    """Whether it heads columns that the row below leaves open, as a title or a form does not."""
    if len(row) == 1 or shapes.has_figures(row) or row[0].row + 1 != below[0].row:
        return False
    filled = {cell.column for cell in below if not cell.is_merged}
    return any(cell.column not in filled for cell in row)


def _is_lower_heading(row: Row, above: Sequence[Row], names: Names) -> bool:
    headings = by_column(above)
    named = _named_columns(headings, names)
    cells = [cell for cell in row if not cell.is_merged]
    others = [cell for cell in cells if unit_in(cell.text) is None]
    if shapes.has_figures(others):
        return others[0].column in named and counts_readings(others, set(headings))
    under_names = [cell for cell in cells if cell.column in named]
    if any(map(is_unit, under_names)):
        _require_units(under_names, names)
        return True
    return _count_names(cells, names) > 0


def _named_columns(headings: dict[int, list[Cell]], names: Names) -> set[int]:
    return {number for number, stack in headings.items() if named_in(stack, names)}


def is_unit(cell: Cell) -> bool:
    return shapes.is_word(cell) and unit_in(cell.text) is not None


def counts_readings(cells: Row, headed: set[int]) -> bool:
    """Whether they are the 1, 2, 3 under a merged heading, and the other columns are blank."""
    is_counting = [cell.text for cell in cells] == [str(n + 1) for n in range(len(cells))]
    is_spanned = len(cells) > 1 and all(cell.column not in headed for cell in cells[1:])
    return is_counting and is_spanned and len(headed) > 1


def _require_units(cells: Row, names: Names) -> None:
    for cell in cells:
        if unit_in(cell.text) is None and not names.named_by(cell.text):
            fix = "Write a unit, or leave the cell blank."
            raise cell.error(f"{quoted(cell.text)} stands in the row of units, but is none.", fix)


def without_repeated(heading: Sequence[Row], body: Sequence[Row], names: Names) -> list[Row]:
    """The body without copies of its heading. Under other headings, its rows would be misread."""
    copies = [spelling(row) for row in heading]
    rows = [row for row in body if spelling(row) not in copies]
    for row in rows:
        if len(row) > 1 and not shapes.has_figures(row) and _has_names(row, names):
            raise other_headings_at(row)
    return rows


def other_headings_at(row: Row) -> InputError:
    fix = "Give all rows the same headings, or each table a file or a sheet of its own."
    return row[0].error("a table with other headings starts here.", fix)


def _has_names(row: Row, names: Names) -> bool:
    """One alone in another case may be the label of an item without figures."""
    in_other_case = sum(names.named_in_other_case(cell.text) is not None for cell in row)
    return _count_names(row, names) > 0 or in_other_case > 1


def spelling(row: Row) -> list[tuple[int, str]]:
    return [(cell.column, cell.text) for cell in row]
