"""A grid, cut into its tables and the lines of text between them.

A table that is cut wrongly loses rows in silence. So where there is doubt, nothing is cut.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

from gumcore.tables import shapes
from gumcore.tables.cells import Cell, Grid, Part, Row
from gumcore.tables.regions.side_by_side import side_by_side
from gumcore.tables.vocabulary import Vocabulary

_LONGEST_INTERRUPTION = 8  # lines of text within a table
_LONGEST_PREAMBLE = 20  # lines of a label and a figure above its heading
_LONGEST_FOOTNOTE = 150  # characters
_WIDEST_PREAMBLE = 4  # cells, as in "U | 0.06 | µm | (k = 2)"
_LOOK_AHEAD, _LOOK_BACK = 12, 200  # rows
_ROWS_OF_HEADING = _ROWS_OF_TOTALS = 4  # at most


@dataclass
class _Run:
    """Rows of several cells with no gap between them, and the lone lines and gaps before them."""

    before: list[Row] = field(default_factory=list)
    rows: list[Row] = field(default_factory=list)


def split(grid: Grid, vocabulary: Vocabulary) -> Iterator[Part]:
    """Yields the tables of the grid, and its other cells as lines of text."""
    rows = [row for row in grid.rows if not row or not all(cell.is_merged for cell in row)]
    grid = replace(grid, rows=rows)
    if not any(len(row) > 1 for row in grid.rows):
        yield from _single_column(grid)
        return
    for part in _stacked(grid, vocabulary):
        if isinstance(part, Cell):
            yield part
        elif len(sides := side_by_side(part.rows, vocabulary)) > 1:
            for side in sides:
                yield from _stacked(replace(part, rows=side), vocabulary)
        else:
            yield part


def _single_column(grid: Grid) -> Iterator[Part]:
    """Yields a column of mostly figures as a table, and any other column as lines of text."""
    cells = [cell for row in grid.rows for cell in row]
    if 2 * sum(map(shapes.is_figure, cells)) > len(cells) > 1:
        yield grid
    else:
        yield from (cell for cell in cells if not cell.is_merged)


def _stacked(grid: Grid, vocabulary: Vocabulary) -> Iterator[Part]:
    """Parts tables that stand one under another. Each run goes on with a table or begins one."""
    runs = _runs(grid.rows)
    table: list[Row] = []
    for index, run in enumerate(runs):
        ahead = [row for later in runs[index : index + _LOOK_AHEAD] for row in _start_of(later)]
        if table and run.rows and _belongs(grid, table, run, ahead, vocabulary):
            table += _within_table(run.before) + run.rows
        else:
            yield from _closed(grid, table, run.before)
            table = list(run.rows)
    yield from _closed(grid, table, [])


def _belongs(
    grid: Grid, table: list[Row], run: _Run, ahead: list[Row], vocabulary: Vocabulary
) -> bool:
    if grid.is_one_table:
        return True
    return _goes_on(table, run, ahead, vocabulary) or _is_preamble(table, run, vocabulary)


def _start_of(run: _Run) -> list[Row]:
    return run.rows[:_LOOK_AHEAD]


def _runs(rows: Sequence[Row]) -> list[_Run]:
    margin = min((row[0].column for row in rows if len(row) > 1), default=1)
    runs = [_Run()]
    for index, row in enumerate(rows):
        follows_row = bool(runs[-1].rows)
        precedes_row = index + 1 < len(rows) and len(rows[index + 1]) > 1
        if len(row) > 1 or _is_part_of_table(row, margin, follows_row, precedes_row):
            runs[-1].rows.append(row)
        elif follows_row:
            runs.append(_Run(before=[row]))
        else:
            runs[-1].before.append(row)
    return runs


def _is_part_of_table(row: Row, margin: int, follows_row: bool, precedes_row: bool) -> bool:
    """Tells whether a lone cell is a figure, or a heading over some of the columns.

    Any other lone cell at the left margin may be a title, and so it ends a run.
    """
    if not row or not row[0].column:
        return False
    if row[0].column > margin:
        return follows_row or precedes_row or shapes.is_figure(row[0])
    is_bare_figure = shapes.is_figure(row[0]) and row[0].text.count(" ") < 2
    return follows_row and is_bare_figure


def _lines(rows: Sequence[Row]) -> list[Cell]:
    return [cell for row in rows for cell in row if not cell.is_merged]


def _within_table(rows: Sequence[Row]) -> list[Row]:
    """Keeps subheadings, footnotes and gaps, but not comments or what surrounds a page number."""
    if any(_is_furniture(line) for line in _lines(rows)):
        return [[]]
    return [row for row in rows if not row or row[0].column]


def _is_furniture(line: Cell) -> bool:
    return not line.sheet and shapes.is_page_number(line.text)


def _closed(grid: Grid, table: list[Row], lines_after: Sequence[Row]) -> Iterator[Part]:
    if table:
        yield replace(grid, rows=table)
    yield from _lines(lines_after)


def _goes_on(table: list[Row], run: _Run, ahead: list[Row], vocabulary: Vocabulary) -> bool:
    """Tells whether the run is more of the table, after a gap or a subheading such as "Type B"."""
    lines = [line for line in _lines(run.before) if line.column]
    if len(lines) > _LONGEST_INTERRUPTION or _has_caption(lines):
        return False
    if not any(map(shapes.has_figures, table)):  # the rows so far may be its heading
        return len(table) <= _ROWS_OF_HEADING
    starts_afresh = _has_paragraph(lines) and shapes.is_row_of_words(run.rows[0])
    if starts_afresh and _has_total(table, vocabulary):
        return False
    if not lines and all(run.before):  # only a comment, and no gap
        return True
    return not _is_new_heading(table, ahead[:_LOOK_AHEAD], vocabulary)


def _has_caption(lines: list[Cell]) -> bool:
    return any(shapes.is_caption(line.text) for line in lines)


def _has_paragraph(lines: list[Cell]) -> bool:
    return any(len(line.text) > _LONGEST_FOOTNOTE for line in lines)


def _is_new_heading(table: list[Row], rows: list[Row], vocabulary: Vocabulary) -> bool:
    """Tells whether the rows that follow the table begin with the heading of another."""
    heading = shapes.heading_rows(rows)
    old_heading = _heading_of(table)
    body = [row for row in rows[len(heading) :] if shapes.has_figures(row)]
    if not body:
        return False
    if old_heading and _is_like(rows[0], old_heading[0]):
        return True
    if not any(map(shapes.is_row_of_words, heading)) or not _covers(heading, body):
        return False
    width = len(shapes.columns_of(heading))
    if len(body) == 1 and width < len(shapes.columns_of(old_heading)):
        return False  # totals, with their labels above them
    if shapes.known_headings(heading, vocabulary) >= 2:
        return True
    return not _may_be_rows_of(table, heading, vocabulary)


def _may_be_rows_of(table: list[Row], words: list[Row], vocabulary: Vocabulary) -> bool:
    """Tells whether rows of unknown words may be sources, as "Drift | negligible" is.

    They must lie within the columns of a table that has known headings and no total yet.
    """
    if _has_total(table, vocabulary):
        return False
    is_within = set(shapes.columns_of(words)) <= set(shapes.columns_of(table[-_LOOK_BACK:]))
    return is_within and shapes.known_headings(_heading_of(table), vocabulary) > 0


def _has_total(table: list[Row], vocabulary: Vocabulary) -> bool:
    return any(shapes.is_total(row, vocabulary) for row in table[-_ROWS_OF_TOTALS:])


def _heading_of(table: list[Row]) -> list[Row]:
    """Gives the rows of words at the top of the table, led by the widest: others may be titles."""
    top = [row for row in table[:_LONGEST_PREAMBLE] if len(row) > 1]
    of_words = [row for row in top if shapes.is_row_of_words(row)]
    return [max(of_words, key=len), *of_words] if of_words else top[:1]


def _is_like(row: Row, heading: Row) -> bool:
    """Tells whether the row repeats the heading, though perhaps with other nominal lengths.

    "Lab | 50 mm | 100 mm" is like "Lab | 1 mm | 5 mm".
    """
    if shapes.texts(row) == shapes.texts(heading):
        return True
    same_corner = row[0].column == heading[0].column and row[0].text == heading[0].text
    return same_corner and len(row) > 1 and shapes.is_word(row[0]) and _are_sizes(row[1:])


def _are_sizes(cells: Row) -> bool:
    return all(shapes.is_figure(cell) and cell.text[-1].isalpha() for cell in cells)


def _covers(heading: list[Row], body: list[Row]) -> bool:
    """Tells whether at least half the columns of figures have a word above them."""
    named = {cell.column for row in heading for cell in row if shapes.is_word(cell)}
    with_figures = {cell.column for row in body for cell in row if shapes.is_figure(cell)}
    return 2 * len(named & with_figures) >= len(with_figures)


def _is_preamble(table: list[Row], run: _Run, vocabulary: Vocabulary) -> bool:
    """Tells whether the rows so far are only a form above the table that the run begins.

    Such rows are "Nominal length: | 100 mm", or the totals of a budget that states them first.
    """
    rows = [row for row in table if row]
    lines = _lines(run.before)
    if not rows or len(rows) > _LONGEST_PREAMBLE or max(map(len, rows)) > _WIDEST_PREAMBLE:
        return False
    if len(lines) > 2 or _has_caption(lines):
        return False
    if shapes.heading_rows(rows):
        return _begins_as_form(rows, run, vocabulary)
    return not _is_like(run.rows[0], rows[0]) and all(shapes.is_word(row[0]) for row in rows)


def _begins_as_form(rows: list[Row], run: _Run, vocabulary: Vocabulary) -> bool:
    """Tells whether the words at the top are entries like "Operator | Smith", and no heading."""
    top = shapes.heading_rows(rows)
    if all(row[0].text.endswith(":") for row in top):
        return True
    is_narrower = max(map(len, rows)) < max(map(len, _start_of(run)))
    return is_narrower and len(top[0]) == 2 and shapes.known_headings(top, vocabulary) < 2
