"""Where the headings of a table are, by its shape alone, since they need name nothing."""

from collections.abc import Sequence
from typing import NamedTuple

from gumcore.budget.sets import layout
from gumcore.tables import shapes
from gumcore.tables.cells import Row

_CELLS_OF_FORM = 2  # as in "Date: | 2 May" above the table


class Outline(NamedTuple):
    above: Sequence[Row]
    heading: Sequence[Row]
    body: Sequence[Row]


def outline_of(rows: Sequence[Row]) -> Outline | None:
    """None unless a row of words stands over figures."""
    start = _widest_heading(rows)
    if start is None:
        return None
    end = start + 1
    if start and layout.is_upper_heading(rows[start - 1], rows[start]):
        start -= 1
    while end < len(rows) and _is_lower_heading(rows[end], rows[start:end], rows[end + 1 :]):
        end += 1
    if not any(map(shapes.has_figures, rows[end:])):
        return None
    return Outline(rows[:start], rows[start:end], rows[end:])


def _widest_heading(rows: Sequence[Row]) -> int | None:
    """Of the rows of words before the first item. A title or a form is narrower."""
    widest, width = None, 0
    for index, row in enumerate(rows[: layout.ROWS_SEARCHED]):
        if not shapes.has_figures(row) or _numbers_its_readings(row, rows[index + 1 :]):
            if len(row) > width:
                widest, width = index, len(row)
        elif len(row) > _CELLS_OF_FORM and width > 1:
            break
    # What stands above is passed over, so it must not be a row of items without headings.
    above = rows[: widest or 0]
    if any(shapes.has_figures(row) and len(row) > width > 0 for row in above[-1:]):
        return None
    return widest


def _numbers_its_readings(row: Row, below: Sequence[Row]) -> bool:
    """Whether it is like "Nominal | 1 | 2 | 3", with a word over figures."""
    figures = [cell.text for cell in row if shapes.is_figure(cell)]
    is_counting = len(figures) > 1 and figures == [str(n + 1) for n in range(len(figures))]
    return is_counting and bool(_words_over(row, _columns_with_figures(below)))


def _is_lower_heading(row: Row, above: Sequence[Row], below: Sequence[Row]) -> bool:
    headed = set(layout.by_column(above))
    cells = [cell for cell in row if not cell.is_merged]
    if shapes.has_figures(cells):
        others = [cell for cell in cells if not layout.is_unit(cell)]
        return layout.counts_readings(others, headed)
    with_figures = _columns_with_figures(below)
    words = _words_over(cells, with_figures)
    if any(layout.is_unit(cell) or cell.column not in headed for cell in words):
        return True
    return _heads_all(cells, with_figures)


def refuse_other_headings(body: Sequence[Row]) -> None:
    """The rows under them would be read by the letters of the first table."""
    with_figures = _columns_with_figures(body)
    for row in body[:-1]:
        if not shapes.has_figures(row) and _heads_all(row, with_figures):
            raise layout.other_headings_at(row)


def _heads_all(row: Row, with_figures: set[int]) -> bool:
    """Whether each column of figures has a word of its own, unlike "broken | broken"."""
    return len({cell.text for cell in _words_over(row, with_figures)}) == len(with_figures) > 1


def _columns_with_figures(rows: Sequence[Row]) -> set[int]:
    first_rows = rows[: layout.ROWS_SEARCHED]
    return {cell.column for row in first_rows for cell in row if shapes.is_figure(cell)}


def _words_over(row: Row, columns: set[int]) -> Row:
    return [cell for cell in row if cell.column in columns and shapes.is_word(cell)]
