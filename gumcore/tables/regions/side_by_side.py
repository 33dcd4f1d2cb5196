"""Tables that stand side by side, with an empty column between them."""

from collections.abc import Sequence
from itertools import pairwise

from gumcore.tables import shapes
from gumcore.tables.cells import Cell, Row
from gumcore.tables.vocabulary import Vocabulary

_SAMPLE = 200  # rows
_MOST_UNMATCHED_ROWS = 3  # of one table, such as totals, that are filled on one side only


def side_by_side(rows: Sequence[Row], vocabulary: Vocabulary) -> list[list[Row]]:
    """Gives the rows of each table, from left to right.

    An empty column alone parts nothing, since it may be there for the eye.
    """
    columns = shapes.columns_of([row for row in rows if len(row) > 1])
    starts = [right for left, right in pairwise(columns) if right > left + 1]
    cuts = [0]
    for start, end in pairwise([*starts, max(columns, default=0) + 1]):
        left = _between(rows[:_SAMPLE], cuts[-1], start)
        right = _between(rows[:_SAMPLE], start, end)
        if _are_two_tables(left, right, vocabulary):
            cuts.append(start)
    if len(cuts) == 1:
        return [list(rows)]
    edges = pairwise([*cuts, shapes.columns_of(rows)[-1] + 1])
    return [_between(rows, start, end) for start, end in edges]


def _between(rows: Sequence[Row], start: int, end: int) -> list[Row]:
    return [[cell for cell in row if start <= cell.column < end] for row in rows]


def _are_two_tables(left: list[Row], right: list[Row], vocabulary: Vocabulary) -> bool:
    """Tells whether the cells on the two sides of an empty column are tables of their own."""
    left_labels, right_labels = _labels(left), _labels(right)
    if len(right_labels) < 2:
        return _is_list_of_readings(left, right, vocabulary)
    if len(left_labels) < 2:
        return False
    names = [label.text for label in right_labels]
    if names == [label.text for label in left_labels]:  # the same laboratories, for another gauge
        return True
    heading = _heading_over(right_labels[0], right)
    if heading and heading == _heading_over(left_labels[0], left):
        return True
    roles = shapes.roles_of(heading, vocabulary)
    if roles & {"source", "lab"}:
        return True
    # Words that go on with the rows, such as distributions or units, are no labels.
    if roles or len(set(names)) < len(names):
        return False
    return _is_out_of_step(left, right)


def _is_list_of_readings(left: list[Row], right: list[Row], vocabulary: Vocabulary) -> bool:
    """Tells whether the right is a list such as "Run | Reading" that was typed beside a budget.

    Its figures then stand beside the headings of the left, or beside nothing.
    """
    pairs = [(on_left, row) for on_left, row in zip(left, right, strict=True) if len(row) > 1]
    if not pairs or shapes.has_figures(pairs[0][1]):
        return False
    beside_figures = [on_left for on_left, row in pairs if shapes.has_figures(row)]
    if beside_figures.count([]) > 1:
        return True
    if not beside_figures or shapes.has_figures(beside_figures[0]):
        return False
    return shapes.known_headings(beside_figures[:1], vocabulary) > 1


def _labels(rows: list[Row]) -> list[Cell]:
    """Gives the words that begin the rows of figures, if most such rows begin with one."""
    with_figures = [row for row in rows if shapes.has_figures(row)]
    labels = [word for row in with_figures if (word := _leading_word(row))]
    column = min((label.column for label in labels), default=0)
    labels = [label for label in labels if label.column == column]
    return labels if 2 * len(labels) > len(with_figures) else []


def _leading_word(row: Row) -> Cell | None:
    """Gives the first cell if it is a word. In "3. | Drift | 0.5", the number is passed over."""
    is_numbered = len(row) > 2 and row[0].text.rstrip(".").isdigit()
    first = row[1] if is_numbered else row[0]
    return first if shapes.is_word(first) else None


def _heading_over(label: Cell, rows: list[Row]) -> str:
    """Gives the nearest text above the label, or "". A title alone in its row does not count."""
    cells = [cell for row in rows if len(row) > 1 for cell in row]
    above = [cell for cell in cells if cell.column == label.column and cell.row < label.row]
    return above[-1].text if above else ""


def _is_out_of_step(left: list[Row], right: list[Row]) -> bool:
    """Tells whether either side has its heading, or rows of figures, where the other has none."""
    left_start, right_start = _first_row(left), _first_row(right)
    if left_start != right_start or shapes.has_figures(right[right_start]):
        return True
    return _rows_alone(left, right) + _rows_alone(right, left) > _MOST_UNMATCHED_ROWS


def _first_row(rows: list[Row]) -> int:
    return next(index for index, row in enumerate(rows) if len(row) > 1)


def _rows_alone(side: list[Row], other_side: list[Row]) -> int:
    """Counts the rows of figures that have nothing beside them."""
    alone = [row for row, beside in zip(side, other_side, strict=True) if not beside]
    return sum(1 for row in alone if len(row) > 1 and shapes.has_figures(row))
