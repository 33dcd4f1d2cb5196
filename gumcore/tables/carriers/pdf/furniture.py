"""Furniture is a page's running heads and numbers, which would part a table that goes over it."""

from collections import Counter
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from gumcore.tables import shapes
from gumcore.tables.carriers.layout.lines import Line
from gumcore.tables.vocabulary import Vocabulary

# In heights of the font.
_GAP, _FAR_APART = 2.1, 12
_MOST_LINES = 2  # at each edge of a page
_MOST_PHRASES = 3  # at the left, in the middle and at the right
_MARGIN = 60  # points from the edge of the page, within which the body of a page is seldom set


class Page(NamedTuple):
    number: int
    lines: list[Line]
    top: float  # the y of its edge
    bottom: float
    is_scan: bool

    def depth_of(self, line: Line) -> float:
        """Gives its distance from the nearer edge, which is the same on a page on its side."""
        return min(line.y - self.top, self.bottom - line.y)


def without_furniture(pages: Sequence[Page], vocabulary: Vocabulary) -> list[Line]:
    """Gives the lines of all pages in a row, but for the furniture at their heads and feet."""
    repeats = Counter(_identity(line, page) for page in pages for line in _at_the_edges(page.lines))
    kept: list[Line] = []
    for page in pages:
        lines = page.lines
        head = _count(lines, page, repeats, vocabulary)
        foot = _count(lines[head:][::-1], page, repeats, vocabulary)
        kept += lines[head : len(lines) - foot]
    return kept


def _at_the_edges(lines: list[Line]) -> list[Line]:
    top, rest = lines[:_MOST_LINES], lines[_MOST_LINES:]
    return top + rest[-_MOST_LINES:]


def _identity(line: Line, page: Page) -> tuple[str, int]:
    """A running head has the same text at the same distance from the edge on several pages."""
    return line.text, round(page.depth_of(line))


def _count(
    lines: list[Line], page: Page, repeats: Counter[tuple[str, int]], vocabulary: Vocabulary
) -> int:
    """Counts the furniture among lines that run from the edge of the page inwards."""
    outer = lines[: _MOST_LINES + 1]
    gaps = [abs(line.distance_from(other)) > _GAP for line, other in pairwise(outer)]
    count = 0
    for index, line in enumerate(outer[:_MOST_LINES]):
        is_apart = any(gaps[index:])  # from the body of the page
        is_repeated = repeats[_identity(line, page)] > 1
        # This holds whatever it says: the number of a report looks like a figure.
        is_running = is_apart and is_repeated and _is_in_margin(line, page, vocabulary)
        is_furniture = is_running or _is_furniture(line, is_apart, is_repeated, vocabulary)
        if line.borders or not is_furniture:
            break
        count += 1
    return count


def _is_in_margin(line: Line, page: Page, vocabulary: Vocabulary) -> bool:
    """Where the margins are narrow, the heading of a table comes as near to the edge."""
    if len(line.phrases) > _MOST_PHRASES or _is_heading(line, vocabulary):
        return False
    return page.depth_of(line) < _MARGIN


def _is_heading(line: Line, vocabulary: Vocabulary) -> bool:
    """That of a table, which repeats too."""
    return all(shapes.roles_of(phrase.text, vocabulary) for phrase in line.phrases)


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
    return is_repeated and (is_apart or _is_spread(line)) and not _is_heading(line, vocabulary)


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
