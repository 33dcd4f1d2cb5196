"""Furniture is a page's running heads and numbers, which would part a table that goes over it."""

from collections import Counter
from collections.abc import Sequence
from itertools import pairwise

from gumcore.tables import shapes
from gumcore.tables.carriers.layout.lines import Line
from gumcore.tables.vocabulary import Vocabulary

# In heights of the font.
_GAP, _FAR_APART = 2.1, 12
_MOST_LINES = 2  # at each edge of a page
_MOST_PHRASES = 3  # at the left, in the middle and at the right


def without_furniture(pages: Sequence[list[Line]], vocabulary: Vocabulary) -> list[Line]:
    """Gives the lines of all pages in a row, but for the furniture at their heads and feet."""
    repeats = Counter(_identity(line) for lines in pages for line in _at_the_edges(lines))
    kept: list[Line] = []
    for lines in pages:
        head = _count(lines, repeats, vocabulary)
        foot = _count(lines[head:][::-1], repeats, vocabulary)
        kept += lines[head : len(lines) - foot]
    return kept


def _at_the_edges(lines: list[Line]) -> list[Line]:
    top, rest = lines[:_MOST_LINES], lines[_MOST_LINES:]
    return top + rest[-_MOST_LINES:]


def _identity(line: Line) -> tuple[str, int]:
    """A running head has the same text at the same height on several pages."""
    return line.text, round(line.y)


def _count(lines: list[Line], repeats: Counter[tuple[str, int]], vocabulary: Vocabulary) -> int:
    """Counts the furniture among lines that run from the edge of the page inwards."""
    outer = lines[: _MOST_LINES + 1]
    gaps = [abs(line.distance_from(other)) > _GAP for line, other in pairwise(outer)]
    count = 0
    for index, line in enumerate(outer[:_MOST_LINES]):
        is_apart = any(gaps[index:])  # from the body of the page
        is_repeated = repeats[_identity(line)] > 1
        if line.borders or not _is_furniture(line, is_apart, is_repeated, vocabulary):
            break
        count += 1
    return count


def _is_furniture(line: Line, is_apart: bool, is_repeated: bool, vocabulary: Vocabulary) -> bool:
    texts = [phrase.text for phrase in line.phrases]
    if len(texts) > _MOST_PHRASES or any(shapes.names_total(text, vocabulary) for text in texts):
        return False
    if any(map(_says_page, texts)):
        return True
    if len(texts) == 1:
        return _is_lone_furniture(line, is_apart, is_repeated)
    if line.has_figures:
        return is_apart and _is_title_with_page_number(line)
    is_heading = all(shapes.roles_of(text, vocabulary) for text in texts)  # which repeats too
    return is_repeated and (is_apart or _is_spread(line)) and not is_heading


def _says_page(text: str) -> bool:
    """Tells "Page 3" and "3 of 9" from a bare 3, which may be a figure of the table."""
    return shapes.is_page_number(text) and not text.strip("-–— ").isdigit()


def _is_lone_furniture(line: Line, is_apart: bool, is_repeated: bool) -> bool:
    """Tells whether a line of one phrase is a page number such as "- 12 -", or a running title."""
    if shapes.is_page_number(line.text):
        return is_apart or line.text == str(line.page)
    return is_apart and is_repeated


def _is_title_with_page_number(line: Line) -> bool:
    """Tells "Final report … 12", set across the page, from a row that ends in a whole number."""
    first, last = line.phrases[0].text, line.phrases[-1].text
    return _is_spread(line) and (first.isdigit() or last == str(line.page))


def _is_spread(line: Line) -> bool:
    gaps = (after.left - before.right for before, after in pairwise(line.phrases))
    return any(gap > _FAR_APART * line.size for gap in gaps)
