"""Tables that go on over a page break, put together again."""

import itertools
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from gumcore.tables import shapes
from gumcore.tables.cells import Cell, Grid, Part, Row
from gumcore.tables.vocabulary import Vocabulary

_MOST_LINES_BETWEEN = 6  # at the foot of one page and the head of the next
_MOST_HEADING_ROWS, _MOST_REPEATED_ROWS = 6, 4
_ROWS_OF_TOTALS = 5  # at the end of a table
# How many of its last rows stand for a long table: for its shape, and for its labels.
_SHAPE_SAMPLE, _LABEL_SAMPLE = 50, 200


@dataclass(frozen=True)
class _Seam:
    """What lies between the end of one table and the start of the next."""

    last: Cell  # the first cell of the last row above
    following: Cell  # the first cell below
    lines: list[Cell]

    @property
    def says_continued(self) -> bool:
        return any(shapes.says_continued(line.text) for line in self.lines)

    @property
    def is_page_break(self) -> bool:
        """A PDF has pages. Text that was copied from one has only their numbers left."""
        if self.says_continued or self.last.page != self.following.page:
            return True
        return any(shapes.is_page_number(line.text) for line in self.lines)

    @property
    def may_be_within_table(self) -> bool:
        """Only a page break may interrupt a table. "Table 4" begins another."""
        last, following = self.last, self.following
        if last.sheet or following.sheet:  # a sheet has no pages
            return False
        is_same_place = (following.page, following.table) == (last.page, last.table)
        if is_same_place and following.row <= last.row:  # the two stand side by side
            return False
        if len(self.lines) > _MOST_LINES_BETWEEN or (self.lines and not self.is_page_break):
            return False
        return self.says_continued or not any(shapes.is_caption(line.text) for line in self.lines)

    @property
    def is_surely_within_table(self) -> bool:
        """It says "continued", or nothing but the end of a page parts the two."""
        return self.says_continued or (self.is_page_break and not self.lines)

    def as_rows(self) -> list[Row]:
        """A PDF's running heads are gone by now, so what is left is a subheading or a footnote."""
        if self.says_continued:
            return []
        return [[replace(line, column=1)] for line in self.lines if line.page]


def joined(parts: Iterable[Part], vocabulary: Vocabulary) -> list[Part]:
    """Gives the same parts, but with each continued table added to the one before it."""
    result: list[Part] = []
    between: list[Cell] = []
    for part in parts:
        if isinstance(part, Cell):
            between.append(part)
            continue
        table = replace(part, rows=[row for row in part.rows if row])
        earlier = result[-1] if result else None
        whole = None
        if isinstance(earlier, Grid):
            whole = _as_one(earlier, between, table, vocabulary)
        if whole:
            result[-1] = whole
        else:
            result += [*between, table]
        between = []
    return result + between


def _as_one(first: Grid, between: list[Cell], second: Grid, vocabulary: Vocabulary) -> Grid | None:
    """Gives the two tables as one, or None if the second does not continue the first."""
    if not between and _is_copy(first, second):
        return first
    seam = _Seam(first.rows[-1][0], second.rows[0][0], between)
    if seam.says_continued and _has_further_columns(first.rows, second.rows):
        return replace(first, rows=_abreast(first.rows, second.rows))
    if not seam.may_be_within_table:
        return None
    repeated = _repeated_rows(first.rows, second.rows)
    rest = second.rows[repeated:]
    if not rest or not (repeated or _goes_on_with_figures(first.rows, rest)):
        return None
    if _has_ended(first.rows, rest, vocabulary):
        return None
    if _repeats_labels(first.rows[-_LABEL_SAMPLE:], rest) and not seam.is_surely_within_table:
        return None
    warnings = [*first.warnings, *second.warnings, *_about_repeated_heading(repeated, seam)]
    rows = [*first.rows, *seam.as_rows(), *rest]
    return replace(first, rows=rows, warnings=list(dict.fromkeys(warnings)))


def _has_further_columns(first: Sequence[Row], second: Sequence[Row]) -> bool:
    """A table that is too wide may be continued with its first column again, and other headings.

    Its last rows may have had nothing but their labels so far, and so be no rows of it yet.
    """
    if not 1 < len(first) <= len(second) or _repeated_rows(first, second):
        return False
    keys = [_key(row) for row in first]
    return any(keys[1:]) and keys == [_key(row) for row in second[: len(first)]]


def _key(row: Row) -> str:
    return row[0].text if row[0].column == 1 else ""


def _abreast(first: Sequence[Row], second: Sequence[Row]) -> list[Row]:
    shift = shapes.columns_of(first)[-1] - 1
    rows = []
    for left, right in itertools.zip_longest(first, second, fillvalue=()):
        labels = left or [cell for cell in right if cell.column == 1]
        moved = [replace(cell, column=cell.column + shift) for cell in right if cell.column > 1]
        rows.append([*labels, *moved])
    return list(rows)


def _is_copy(first: Grid, second: Grid) -> bool:
    """Some converters write a table twice, first in HTML and then as text."""
    if not first.rows[0][0].table or second.rows[0][0].table:
        return False
    in_html = [shapes.texts(row) for row in first.rows[-_SHAPE_SAMPLE:]]
    as_text = [shapes.texts(row) for row in second.rows[-_SHAPE_SAMPLE:]]
    return in_html == as_text


def _about_repeated_heading(repeated_rows: int, seam: _Seam) -> list[str]:
    """Warns where a heading comes again with no page break, since two tables may be meant."""
    if not repeated_rows or seam.is_page_break:
        return []
    cell = seam.following
    where = f"cell {cell.place.cell}" if cell.table or cell.page else f"line {cell.row}"
    return [
        f"The table at {where} repeats the heading of the one before it, "
        "and is read as the rest of that."
    ]


def _repeated_rows(first: Sequence[Row], second: Sequence[Row]) -> int:
    """Counts the rows at the top of the second table that repeat the heading of the first."""
    heading = [_placed_texts(row) for row in first[:_MOST_HEADING_ROWS]]
    count = 0
    while count < min(len(second), _MOST_REPEATED_ROWS) and _placed_texts(second[count]) in heading:
        if count and shapes.has_figures(second[count]) and second[count][0].column == 1:
            break  # a source that both tables have
        count += 1
    return count


def _placed_texts(row: Row) -> list[tuple[int, str]]:
    return list(zip((cell.column for cell in row), shapes.texts(row), strict=True))


def _has_ended(table: Sequence[Row], rest: Sequence[Row], vocabulary: Vocabulary) -> bool:
    """Tells whether the table has its total, and the rest is not more of what follows a total."""
    totals = [row for row in table[-_ROWS_OF_TOTALS:] if shapes.is_total(row, vocabulary)]
    if not any(map(shapes.has_figures, totals)) or _is_under_each_row(totals[-1], table, rest):
        return False
    if _labels(totals) & _labels(rest[:1]):  # a second u_c is that of another budget
        return True
    if shapes.is_total(rest[0], vocabulary):  # k or U, after u_c on the page before
        return False
    if _labels(totals) & _labels(rest):
        return True
    return not _looks_like_totals(rest, totals, table, vocabulary)


def _looks_like_totals(
    rest: Sequence[Row], totals: Sequence[Row], table: Sequence[Row], vocabulary: Vocabulary
) -> bool:
    """Rows such as "Coverage probability | 95 %" are no longer than the totals before them."""
    width = max(map(len, rest))
    if width > max(map(len, totals)):
        return False
    is_named = any(vocabulary.match("budget_totals", cell.text) for cell in rest[0])
    return is_named or width < max(map(len, table[-_SHAPE_SAMPLE:]))


def _is_under_each_row(total: Row, table: Sequence[Row], rest: Sequence[Row]) -> bool:
    """Results may each have a row of uncertainties under them, which is labelled like a total."""
    labels = [row[0].text for row in [*table[1:][-6:], *rest[:6]]]
    count = labels.count(total[0].text)
    return len(total) > 2 and count > 1 and 2 * count >= len(labels) - 2


def _repeats_labels(table: Sequence[Row], rest: Sequence[Row]) -> bool:
    """Tells whether the rest names half the laboratories or sources again, as a new table would."""
    if _is_long_list(table):
        return False
    old, new = _labels(table), _labels(rest)
    shared = old & new
    return bool(shared) and 2 * len(shared) >= min(len(old), len(new))


def _goes_on_with_figures(table: Sequence[Row], rest: Sequence[Row]) -> bool:
    """Tells whether the rest begins with figures, and ends in the table's last column."""
    first = next((row for row in rest if len(row) > 1), rest[0])
    columns, new_columns = shapes.columns_of(table[-_SHAPE_SAMPLE:]), shapes.columns_of(rest)
    return shapes.has_figures(first) and new_columns[-1] == columns[-1]


def _labelled_rows(rows: Sequence[Row]) -> list[Row]:
    return [row for row in rows if shapes.has_figures(row[1:]) and row[0].column == 1]


def _labels(rows: Sequence[Row]) -> set[str]:
    return {row[0].text for row in _labelled_rows(rows)}


def _is_long_list(rows: Sequence[Row]) -> bool:
    """Tells whether its labels repeat already, as a laboratory's name does for each gauge."""
    return len(_labelled_rows(rows)) >= 2 * len(_labels(rows)) > 0
