"""Tables that stand side by side, with an empty column between them."""

from collections.abc import Sequence
from itertools import pairwise

from gumcore.tables import shapes
from gumcore.tables.cells import Cell, Row
from gumcore.tables.vocabulary import Vocabulary

_SAMPLE = 200  # rows


def side_by_side(rows: Sequence[Row], vocabulary: Vocabulary) -> list[list[Row]]:
    """From left to right. An empty column alone parts nothing: it may be there for the eye."""
    columns = shapes.columns_of([row for row in rows if len(row) > 1])
    starts = [right for left, right in pairwise(columns) if right > left + 1]
    cuts = [0]
    for start, end in pairwise([*starts, max(columns, default=0) + 1]):
        left, right = (
            _between(rows[:_SAMPLE], cuts[-1], start),
            _between(rows[:_SAMPLE], start, end),
        )
        if _are_two_tables(left, right, vocabulary):
            cuts.append(start)
    if len(cuts) == 1:
        return [list(rows)]
    edges = pairwise([*cuts, shapes.columns_of(rows)[-1] + 1])
    return [_between(rows, start, end) for start, end in edges]


def _between(rows: Sequence[Row], start: int, end: int) -> list[Row]:
    return [[cell for cell in row if start <= cell.column < end] for row in rows]


def _are_two_tables(left: list[Row], right: list[Row], vocabulary: Vocabulary) -> bool:
    left_labels, right_labels = _labels(left), _labels(right)
    if len(right_labels) < 2:
        return _is_list_of_readings(left, right, vocabulary)
    if len(left_labels) < 2:
        return False
    names = [label.text for label in right_labels]
    if names == [label.text for label in left_labels]:
        return True
    heading = _heading_over(right_labels[0], right)
    left_heading = _heading_over(left_labels[0], left)
    roles = shapes.roles_of(heading.text, vocabulary) if heading else set()
    if roles & {"source", "lab"} or (
        heading and left_heading and heading.text == left_heading.text
    ):
        return True
    # Words that go on with the rows, such as distributions or units, are no labels.
    if roles or len(set(names)) < len(names):
        return False
    return _is_out_of_step(left, right)


def _is_list_of_readings(left: list[Row], right: list[Row], vocabulary: Vocabulary) -> bool:
    """Whether the right has rows of figures beside the headings of the left, or beside nothing."""
    filled = [pair for pair in zip(left, right, strict=True) if len(pair[1]) > 1]
    if not filled or shapes.has_figures(filled[0][1]):
        return False
    beside = [row for row, other in filled if shapes.has_figures(other)]
    known = [cell for row in beside[:1] for cell in row if shapes.roles_of(cell.text, vocabulary)]
    return beside.count([]) > 1 or (len(known) > 1 and not shapes.has_figures(beside[0]))


def _labels(rows: list[Row]) -> list[Cell]:
    """The words of its first column that have figures beside them, if most figures have one."""
    with_figures = [row for row in rows if shapes.has_figures(row)]
    labels = [word for row in with_figures if (word := _leading_word(row))]
    column = min((label.column for label in labels), default=0)
    labels = [label for label in labels if label.column == column]
    return labels if 2 * len(labels) > len(with_figures) else []


def _leading_word(row: Row) -> Cell | None:
    is_numbered = len(row) > 2 and row[0].text.rstrip(".").isdigit()
    first = row[1] if is_numbered else row[0]
    return first if shapes.is_word(first) else None


def _heading_over(label: Cell, rows: list[Row]) -> Cell | None:
    above = [
        cell
        for row in rows
        for cell in row
        if cell.column == label.column and cell.row < label.row and len(row) > 1
    ]
    return above[-1] if above else None


def _is_out_of_step(left: list[Row], right: list[Row]) -> bool:
    """Whether either has rows of figures, or its heading, where the other has none."""
    pairs = list(zip(left, right, strict=True))
    only_left = sum(shapes.has_figures(a) and len(a) > 1 and not b for a, b in pairs)
    only_right = sum(shapes.has_figures(b) and len(b) > 1 and not a for a, b in pairs)
    first_left = next(index for index, row in enumerate(left) if len(row) > 1)
    first_right = next(index for index, row in enumerate(right) if len(row) > 1)
    has_no_heading = shapes.has_figures(right[first_right])
    return (has_no_heading or first_left != first_right) or only_left + only_right > 3
