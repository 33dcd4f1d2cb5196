"""The columns of a table: between its vertical rules, or else where its words stand in line."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from gumcore.tables.carriers.layout.lines import Line, Phrase

# In a justified cell, the last word of a line may stand far from the others. These words, such as
# "uncer-" and "of", are no cells of their own.
_ENDS_A_LINE = re.compile(r"\w+-|of|the|in|to|and|de[rs]?|du|d[aio]|la")
_SHORTEST_RULE = 0.3  # of the width of the table
_SAME_BORDER = 0.3  # in heights of the font


@dataclass
class _Column:
    left: float
    right: float
    lines: set[int] = field(default_factory=set)  # that have a phrase in it

    @property
    def centre(self) -> float:
        return (self.left + self.right) / 2

    def overlap(self, phrase: Phrase) -> float:
        return min(self.right, phrase.right) - max(self.left, phrase.left)

    def count(self, phrases: Sequence[Phrase]) -> int:
        """Counts the phrases that reach into it."""
        return sum(1 for phrase in phrases if self.overlap(phrase) > 0)


class Columns:
    """The columns of one table, counted from 0. In a boxed table, borders part them all."""

    def __init__(self, lines: Sequence[Line]) -> None:
        rows = [line for line in lines if line.has_cells]
        borders = _borders(rows)
        by_words = _united(_from_words(rows), borders)
        by_rules = _from_borders(borders, rows)
        # A rule after the first column only, or between pairs of columns, leaves the rest to do.
        self.is_boxed = len(by_rules) > 1 and not _has_figures_side_by_side(by_rules, rows)
        self.is_boxed &= 3 * len(by_rules) > 2 * len(by_words) or len(by_rules) > 3
        self._columns = by_rules if self.is_boxed else by_words

    def __len__(self) -> int:
        return len(self._columns)

    def centre(self, column: int) -> float:
        return self._columns[column].centre

    def under(self, phrase: Phrase) -> list[int]:
        """Gives the columns that the phrase reaches into."""
        return [index for index, column in enumerate(self._columns) if column.overlap(phrase) > 0]

    def of(self, phrase: Phrase, line: Line) -> int:
        """Gives the column in which a figure stands, or the first that a cell of words spans."""
        overlaps = [column.overlap(phrase) for column in self._columns]
        nearest = overlaps.index(max(overlaps))
        is_stray = max(overlaps) <= 0 and phrase is not line.phrases[0]
        if is_stray and _ENDS_A_LINE.fullmatch(phrase.text):
            return self.of(line.phrases[line.phrases.index(phrase) - 1], line)
        if phrase.is_figure and line.has_figures:
            return nearest
        if self.is_boxed and line.borders:
            edge = _left_edge_of_box(phrase, line)
            if edge is not None:
                return next((i for i in range(len(self)) if self.centre(i) > edge), nearest)
        return next(iter(self.under(phrase)), nearest)

    def around(self, phrase: Phrase) -> int:
        """Gives the column that is nearest to the centre of the phrase."""
        return min(range(len(self)), key=lambda column: abs(self.centre(column) - phrase.centre))

    def is_ruled_above(self, line: Line) -> bool:
        """Tells whether a rule runs above the line. An underline is too short to count."""
        width = self._columns[-1].right - self._columns[0].left
        return sum(rule.end - rule.start for rule in line.rules_above) > _SHORTEST_RULE * width


def _left_edge_of_box(phrase: Phrase, line: Line) -> float | None:
    """Finds where a merged cell with centred text begins, if the phrase is the first in its box."""
    edge = max((x for x in line.borders if x < phrase.centre), default=float("-inf"))
    is_first = not any(edge < other.centre < phrase.centre for other in line.phrases)
    return edge if is_first else None


def _from_words(rows: Sequence[Line]) -> list[_Column]:
    """The fullest rows lay the columns down. A phrase that reaches over two changes neither."""
    columns: list[_Column] = []
    order = sorted(enumerate(rows), key=lambda row: (-len(row[1].phrases), not row[1].has_figures))
    for index, line in order:
        for phrase in line.phrases:
            touched = [column for column in columns if column.overlap(phrase) > 0]
            if not touched and not line.has_figures and _ENDS_A_LINE.fullmatch(phrase.text):
                continue
            if not touched:
                columns.append(_Column(phrase.left, phrase.right, {index}))
            elif len(touched) == 1:
                column = touched[0]
                column.lines.add(index)
                if line.has_figures or 2 * len(line.phrases) > len(columns):
                    column.left = min(column.left, phrase.left)
                    column.right = max(column.right, phrase.right)
    return sorted(columns, key=lambda column: column.left)


def _united(columns: list[_Column], borders: list[float]) -> list[_Column]:
    """Makes one column of two that share no line: a heading set left and its figures set right."""
    united = columns[:1]
    for column in columns[1:]:
        last = united[-1]
        if last.lines & column.lines or any(last.right <= x <= column.left for x in borders):
            united.append(column)
        else:
            united[-1] = _Column(last.left, column.right, last.lines | column.lines)
    return united


def _borders(rows: Sequence[Line]) -> list[float]:
    """Finds the vertical rules that cross the fullest line, or a quarter of the rows of figures."""
    fullest = max(rows, key=lambda line: len(line.phrases))
    with_figures = [line for line in rows if line.has_figures]
    groups: list[list[float]] = []
    for x in sorted(x for line in [fullest, *with_figures] for x in line.borders):
        if groups and x - groups[-1][-1] < _SAME_BORDER * rows[0].size:
            groups[-1].append(x)
        else:
            groups.append([x])
    return [
        group[0]
        for group in groups
        if 4 * len(group) >= len(with_figures) or any(x in fullest.borders for x in group)
    ]


def _from_borders(borders: list[float], rows: Sequence[Line]) -> list[_Column]:
    phrases = [phrase for line in rows for phrase in line.phrases]
    left, right = min(p.left for p in phrases), max(p.right for p in phrases)
    edges = [left, *(x for x in borders if left < x < right), right]
    return [_Column(*pair) for pair in pairwise(edges)]


def _has_figures_side_by_side(columns: list[_Column], rows: Sequence[Line]) -> bool:
    """Tells whether one column has two figures in most of its rows, as x and u in one box do."""
    with_figures = [[p for p in line.phrases if p.is_figure] for line in rows if line.has_figures]
    for column in columns:
        doubles = [figures for figures in with_figures if column.count(figures) > 1]
        if 2 * len(doubles) > len(with_figures):
            return True
    return False
