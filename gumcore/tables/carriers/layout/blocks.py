"""Which lines of a page belong to one table. A block is such a run of lines of several cells."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

from gumcore.tables import shapes
from gumcore.tables.carriers.layout.lines import Line, Phrase
from gumcore.tables.vocabulary import Vocabulary

_MOST_LINES_BETWEEN = 6  # of one cell each, between two rows
# Between two lines, in heights of the font.
_GAP, _WIDE_GAP = 2.3, 6.0
_GAP_UNDER_HEADING = 1.5 * _GAP
_DOUBLE_RULE = 0.6  # two rules that are nearer than this are one
_LONGEST_SUBHEADING, _LONGEST_HEADING = 45, 60  # characters
_LOOK_AHEAD, _LOOK_BACK = 8, 12  # lines of several cells


def with_headings_marked(lines: Sequence[Line]) -> list[Line]:
    """Marks the lines whose figures are headings, as "5 mm" is over x and u."""
    marked = list(lines)
    for index, line in enumerate(lines):
        if not line.has_figures or (index > 0 and _follows_row(line, lines[index - 1])):
            continue
        below = next((later for later in lines[index + 1 : index + 3] if later.has_cells), None)
        if below is not None and _stands_over_words(line, below):
            marked[index] = replace(line, is_heading=True)
    return marked


def _stands_over_words(line: Line, below: Line) -> bool:
    """Tells whether the line close below has two words for each figure, and four at least."""
    if below.has_figures or not _is_near(below, line):
        return False
    figures = [phrase for phrase in line.phrases if phrase.is_figure]
    return len(below.phrases) >= max(2 * len(figures), 4)


def _follows_row(line: Line, above: Line) -> bool:
    return above.has_figures and _is_near(line, above)


def _is_near(line: Line, above: Line) -> bool:
    return above.page == line.page and line.distance_from(above) < _GAP


def blocks(lines: Sequence[Line], vocabulary: Vocabulary) -> Iterator[range]:
    """Yields the positions of each table. It begins and ends with a line of several cells."""
    positions = [index for index, line in enumerate(lines) if line.has_cells]
    block: list[Line] = []
    start = 0
    for order, (previous, index) in enumerate(pairwise([-1, *positions])):
        ahead = [lines[later] for later in positions[order : order + _LOOK_AHEAD]]
        if block and _ends(block, lines[previous : index + 1], ahead, vocabulary):
            yield from _if_table(block, range(start, previous + 1))
            block = []
        if not block:
            start = index
        block.append(lines[index])
    if block:
        yield from _if_table(block, range(start, positions[-1] + 1))


def _if_table(block: list[Line], positions: range) -> Iterator[range]:
    """Yields the positions, unless the block is justified prose or equations with their numbers."""
    figures = [phrase.text for line in block for phrase in line.phrases if phrase.is_figure]
    are_equations = block[0].has_figures and all("=" in figure for figure in figures)
    if figures and len(positions) > 1 and not are_equations:
        yield positions


def _ends(
    block: list[Line], passage: Sequence[Line], ahead: list[Line], vocabulary: Vocabulary
) -> bool:
    """Tells whether the block ends before the next line of several cells.

    The passage runs from the last line of the block to that line, with which `ahead` begins.
    """
    rows = [line for line in block[-_LOOK_BACK:] if line.has_figures]
    if rows and _is_new_heading(block, rows, ahead, vocabulary):
        return True
    if _is_boxed(passage):
        return _leaves_frame(passage[-1], rows)
    between = passage[1:-1]
    if len(between) > _MOST_LINES_BETWEEN or any(shapes.is_caption(line.text) for line in between):
        return True
    if not rows:
        return _is_no_heading(passage)
    return _rows_stop(passage, rows, ahead)


def _is_boxed(passage: Sequence[Line]) -> bool:
    """Tells whether borders run along all of it on one page, as they do in a ruled table."""
    return passage[0].page == passage[-1].page and all(len(line.borders) > 1 for line in passage)


def _leaves_frame(line: Line, rows: list[Line]) -> bool:
    """Tells whether one rule closes the table above the line, and another opens a new one.

    A total in a box of its own still belongs to the table, if it stands under the columns.
    """
    if line.has_figures and rows and _fits(line, rows):
        return False
    heights = [rule.at for rule in line.rules_above]
    return bool(heights) and max(heights) - min(heights) >= _DOUBLE_RULE * line.size


def _is_no_heading(passage: Sequence[Line]) -> bool:
    """Tells whether a block with no figures yet is a letterhead or prose, and heads no table."""
    if _widest_gap(passage) > _GAP_UNDER_HEADING:
        return True
    if _is_interrupted(passage) and not passage[-1].has_figures:
        return True
    return any(len(phrase.text) > _LONGEST_HEADING for phrase in passage[0].phrases)


def _rows_stop(passage: Sequence[Line], rows: list[Line], ahead: list[Line]) -> bool:
    """Tells whether a table with no frame ends. After a break, only rows that fit it go on."""
    if _widest_gap(passage) > _WIDE_GAP:
        return True
    if not _is_interrupted(passage):
        return False
    line = passage[-1]
    next_row = next((later for later in ahead[:3] if later.has_figures), line)
    return not (_fits(line, rows) and _fits(next_row, rows))


def _widest_gap(passage: Sequence[Line]) -> float:
    return max(below.distance_from(above) for above, below in pairwise(passage))


def _is_interrupted(passage: Sequence[Line]) -> bool:
    """Tells whether it has a gap, a page break or a sentence."""
    if _widest_gap(passage) > _GAP or passage[0].page != passage[-1].page:
        return True
    return any(len(line.text) > _LONGEST_SUBHEADING for line in passage[1:-1])


def _is_new_heading(
    block: list[Line], rows: list[Line], ahead: list[Line], vocabulary: Vocabulary
) -> bool:
    """Tells whether the next line repeats the block's heading, or is the heading of another."""
    line = ahead[0]
    is_on_new_page = line.page != block[-1].page
    if line.text == block[0].text and (not line.has_figures or is_on_new_page):
        return True
    body = [later for later in ahead if later.has_figures]
    if line.has_figures or not block[-1].has_figures or not body:
        return False
    if not is_on_new_page and _may_label_totals(line, body, rows):
        return False
    if _has_known_headings(line, vocabulary):
        return True
    names_each_column = len(line.phrases) >= len(body[0].phrases) - 1
    return names_each_column and not _fits(body[0], rows)


def _may_label_totals(line: Line, body: list[Line], rows: list[Line]) -> bool:
    """Tells whether the line is like "u_c  k  U" over one row of totals, at a table's foot."""
    is_regular = len(body) > 1 and len(body[0].phrases) == len(body[1].phrases)
    return not is_regular and len(line.phrases) < max(len(row.phrases) for row in rows)


def _has_known_headings(line: Line, vocabulary: Vocabulary) -> bool:
    """Tells whether the vocabulary knows most of its cells, and two at least."""
    known = [phrase for phrase in line.phrases if shapes.roles_of(phrase.text, vocabulary)]
    return len(known) >= 2 and 2 * len(known) > len(line.phrases)


def _fits(line: Line, rows: list[Line]) -> bool:
    """Tells whether its cells stand under those of the rows. A label may run over empty cells."""
    widest = max(rows, key=lambda row: len(row.phrases))
    if _straddles(line.phrases[1:], widest.phrases) or _straddles(widest.phrases, line.phrases):
        return False
    cells = [cell for row in rows for cell in row.phrases]
    strays = [phrase for phrase in line.phrases[1:] if not any(map(phrase.overlaps, cells))]
    return 2 * len(strays) < len(line.phrases)


def _straddles(phrases: Sequence[Phrase], others: Sequence[Phrase]) -> bool:
    return any(phrase.spans_several(others) for phrase in phrases)
