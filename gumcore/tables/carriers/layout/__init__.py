"""Tables that only the positions of their words make: those of a PDF, or of aligned text.

The `lines` of a page go in, and grids and prose come out. Start at `read_lines`. `blocks` finds the
lines of each table, `columns` finds its columns, and `headings` and `rows` put wrapped lines
together, with the `broken_words` of narrow cells. A rule is a line drawn on the page, and a border
is a vertical rule. Distances are in heights of the font, in which ordinary lines are 1.2 apart.
"""

from collections.abc import Iterator, Sequence

from gumcore.tables.carriers.layout.blocks import blocks, with_headings_marked
from gumcore.tables.carriers.layout.broken_words import with_breaks_marked
from gumcore.tables.carriers.layout.columns import Columns
from gumcore.tables.carriers.layout.lines import HALF_A_LINE, Line
from gumcore.tables.carriers.layout.rows import TableRow, table_rows
from gumcore.tables.cells import Cell, Grid, Part, Row, prose
from gumcore.tables.markup import plain
from gumcore.tables.vocabulary import Vocabulary

_FULL_LINE = 60  # characters; a shorter line ends its paragraph
_LONGEST_PARAGRAPH = 4  # lines
# The greatest distances from the line above.
_WITHIN_PARAGRAPH, _WITHIN_HEADING, _WITHIN_LAST_ROW = 1.6, 1.7, 1.5
_HEADING_TO_ROW, _ROW_TO_TOTAL = 2.4, 2.6


def read_lines(lines: Sequence[Line], file: str, vocabulary: Vocabulary) -> Iterator[Part]:
    """Yields a grid for each table among the lines, and the other lines as prose."""
    lines, done = with_headings_marked(lines), 0
    for block in blocks(lines, vocabulary):
        columns = Columns(lines[block.start : block.stop])
        start = _first_line(lines, block.start, done, columns)
        stop = _end(lines, block.stop, columns)
        yield from _prose(lines[done:start], file)
        rows = table_rows(with_breaks_marked(lines[start:stop], columns, vocabulary), columns)
        page = lines[start].page
        yield Grid(list(_grid_rows(rows, file)), f"page {page}" if page else "aligned text")
        done = stop
    yield from _prose(lines[done:], file)


def _prose(lines: Sequence[Line], file: str) -> Iterator[Cell]:
    """Yields the lines as prose, in which a sentence that is wrapped becomes one line again."""
    paragraphs: list[list[Line]] = []
    for line in lines:
        if paragraphs and _is_wrapped(paragraphs[-1], line):
            paragraphs[-1].append(line)
        else:
            paragraphs.append([line])
    for paragraph in paragraphs:
        first = paragraph[0]
        yield prose(" ".join(line.text for line in paragraph), first.number, file, first.page)


def _is_wrapped(paragraph: list[Line], line: Line) -> bool:
    above = paragraph[-1]
    is_unfinished = len(above.text) > _FULL_LINE and above.text[-1] not in ".:"
    if not is_unfinished or len(paragraph) >= _LONGEST_PARAGRAPH:
        return False
    return line.distance_from(above) < _WITHIN_PARAGRAPH and not line.text[:1].isupper()


def _first_line(lines: Sequence[Line], start: int, earliest: int, columns: Columns) -> int:
    """Moves the start of a table up over lines of one cell, as "Standard" over "uncertainty"."""
    has_heading = not lines[start].has_figures
    while start > earliest:
        line, below = lines[start - 1], lines[start]
        if line.page != below.page or (has_heading and columns.is_ruled_above(below)):
            break
        is_near = below.distance_from(line) < (_WITHIN_HEADING if has_heading else _HEADING_TO_ROW)
        if not (line.borders or (is_near and _may_be_heading(line, below, columns))):
            break
        start, has_heading = start - 1, True
    return start


def _may_be_heading(line: Line, below: Line, columns: Columns) -> bool:
    """Tells a lone piece of a heading from a title, which begins at the left or runs wide."""
    covered = columns.under(line.phrases[0])
    if covered and covered[0] == 0:  # as a title is
        is_boxed_in = columns.is_ruled_above(line)
        return len(covered) == 1 and (is_boxed_in or below.distance_from(line) < HALF_A_LINE)
    return len(covered) <= 1 or columns.is_ruled_above(line)


def _end(lines: Sequence[Line], stop: int, columns: Columns) -> int:
    """Moves the end of a table down over the lines of one cell that still belong to it."""
    while stop < len(lines) and _trails_table(lines[stop], lines[stop - 1], columns):
        stop += 1
    return stop


def _trails_table(line: Line, above: Line, columns: Columns) -> bool:
    """Tells whether the line is a total with no label, or the rest of a wrapped last row."""
    phrase = line.phrases[0]
    covered = columns.under(phrase)
    is_equation = "=" in line.text.partition("(")[0]  # "U = 0.06 µm" is prose, "(k = 2)" is not
    if line.has_cells or line.page != above.page or len(covered) != 1 or is_equation:
        return False
    if phrase.is_figure and covered != [0]:
        return line.distance_from(above) <= _ROW_TO_TOTAL
    return line.distance_from(above) <= _WITHIN_LAST_ROW and not columns.is_ruled_above(line)


def _grid_rows(rows: Sequence[TableRow], file: str) -> Iterator[Row]:
    for row in rows:
        if row.follows_gap:
            yield []
        number, page = row.lines[0].number, row.lines[0].page
        cells = [
            Cell(plain(text), number, column + 1, file, is_merged=column in row.merged, page=page)
            for column, text in sorted(row.texts.items())
        ]
        yield [cell for cell in cells if cell]
