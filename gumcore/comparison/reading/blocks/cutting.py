"""Cuts regions at each new heading, and joins the parts of a table that a gap or a page broke."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from gumcore.comparison.reading.blocks.captions import Lines, shared_out
from gumcore.comparison.reading.blocks.headings import heading_rows, starts_of_tables, with_corner
from gumcore.comparison.reading.blocks.titles import Titles, caption_number, names_a_block, role_in
from gumcore.comparison.reading.records import is_bare_number
from gumcore.comparison.reading.roles import Roles
from gumcore.errors import quoted
from gumcore.tables.cells import Cell, Row
from gumcore.tables.numbers import is_blank, starts_with_number
from gumcore.tables.regions import Region


@dataclass(frozen=True, eq=False)
class Block:
    """A table with one heading, and the lines of text that belong to it."""

    number: int  # from 1, as --table takes it
    region: Region
    heading_rows: int  # those before its first figures
    lines: Lines

    @property
    def rows(self) -> Sequence[Row]:
        return self.region.rows

    @property
    def called(self) -> str:
        """Its place and its title, for a person who looks for it in the file."""
        first = next(cell for cell in self.rows[0] if cell)
        if first.sheet:
            where = f"sheet {quoted(first.sheet)}, row {first.row}"
        elif first.page:
            where = f"page {first.page}"
        elif first.table:
            where = f"the document's table {first.table}"
        else:
            where = f"line {first.line or first.row}"
        return f"{where}, {quoted((self.lines.name or first).text)}"

    def titles(self, roles: Roles, in_heading: Sequence[Cell] = ()) -> Titles:
        return Titles([*in_heading, *self.lines.titles], self.lines.footnotes, roles)


def blocks_of(regions: Sequence[Region], roles: Roles) -> list[Block]:
    parts = [part for region in regions for part in _cut_at_headings(region, roles)]
    tables = _with_continuations_joined(parts, roles)
    with_lines = zip(tables, shared_out(tables, roles), strict=True)
    return [
        Block(number, table, heading_rows(table.rows, roles), lines)
        for number, (table, lines) in enumerate(with_lines, 1)
    ]


def _cut_at_headings(region: Region, roles: Roles) -> Iterator[Region]:
    """Gives a region for each heading. Lines of text between the tables go above and below them."""
    rows = [row for row in region.rows if _filled(row)]
    spans = _spans_of_tables(rows, roles)
    if not spans:
        yield region
        return
    starts, ends = zip(*spans, strict=True)
    gaps = zip([0, *ends], [*starts, len(rows)], strict=True)
    lines = [_lines_of_text(rows[first:last]) for first, last in gaps]
    lines[0] = [*region.above, *lines[0]]
    lines[-1] += region.below
    for index, (start, end) in enumerate(spans):
        part = with_corner(_without_empty_columns(rows[start:end]), roles)
        yield replace(region, rows=part, above=lines[index], below=lines[index + 1])


def _spans_of_tables(rows: Sequence[Row], roles: Roles) -> list[tuple[int, int]]:
    """Gives the start and the end of each table, without the lines of text around it."""
    tabular = [index for index, row in enumerate(rows) if not _line_of_text(row)]
    if not tabular:
        return []
    starts = starts_of_tables([rows[index] for index in tabular], roles)
    bounds = pairwise([*starts, len(tabular)])
    return [(tabular[start], tabular[following - 1] + 1) for start, following in bounds]


def _filled(row: Row) -> list[Cell]:
    return [cell for cell in row if cell and not cell.is_merged]


def _line_of_text(row: Row) -> Cell | None:
    """Gives the only cell of a row that is a title or a note, and None for a row of a table."""
    filled = _filled(row)
    if len(filled) != 1 or len(row) == 1:
        return None
    return filled[0] if filled[0] is row[0] or not is_bare_number(filled[0]) else None


def _lines_of_text(rows: Sequence[Row]) -> list[Cell]:
    return [line for line in map(_line_of_text, rows) if line]


def _without_empty_columns(rows: Sequence[Row]) -> Sequence[Row]:
    filled = [index for index, column in enumerate(zip(*rows, strict=True)) if any(column)]
    return rows if len(filled) == len(rows[0]) else [[row[i] for i in filled] for row in rows]


def _with_continuations_joined(parts: Sequence[Region], roles: Roles) -> list[Region]:
    tables: list[Region] = []
    for part in parts:
        rest = _continuation(tables[-1], part, roles) if tables else None
        if rest is None:
            tables.append(part)
            continue
        last = tables[-1]
        tables[-1] = replace(
            last,
            rows=[*last.rows, *rest],
            below=list(dict.fromkeys([*part.below, *last.below, *part.above])),
            warnings=[*last.warnings, *part.warnings],
        )
    return tables


def _continuation(last: Region, part: Region, roles: Roles) -> Sequence[Row] | None:
    """Gives the rows that a part adds to the table before it, or None if it is a new table."""
    if (last.file, last.sheet, len(last.rows[0])) != (part.file, part.sheet, len(part.rows[0])):
        return None
    between = [*last.below, *part.above]
    if any(caption_number(line, roles) or role_in(line, roles) for line in between):
        return None
    count = heading_rows(part.rows, roles)
    if not count:
        return _rows_after_a_gap(last, part)
    if any(names_a_block(line, roles) and not is_bare_number(line) for line in between):
        return None  # such as "Loop B"; a bare number is that of a page
    return _rows_under_the_same_heading(last, part, count)


def _rows_after_a_gap(last: Region, part: Region) -> Sequence[Row] | None:
    """Figures without a heading go on with the table before, if they stand in its columns."""
    is_aligned = [c.column for c in part.rows[0]] == [c.column for c in last.rows[0]]
    if not is_aligned or _texts(part.rows[:1]) == _texts(last.rows[:1]):
        return None
    subheadings = [_as_row(line, part.rows[0]) for line in part.above[-1:]]
    return [*subheadings, *part.rows]


def _rows_under_the_same_heading(last: Region, part: Region, count: int) -> Sequence[Row] | None:
    """A new page repeats the `count` rows of the heading, and goes on with other laboratories.

    One name may come again, as the pilot's does. If more do, the part is a table of its own.
    """
    if _texts(part.rows[:count]) != _texts(last.rows[:count]):
        return None
    body = part.rows[count:]
    again = set(map(_names, last.rows[count:])).intersection(map(_names, body))
    return body if len(again) <= 1 and len(again) < len(body) / 2 else None


def _as_row(line: Cell, like: Row) -> Row:
    return [line, *(replace(cell, text="", stored=None, row=line.row) for cell in like[1:])]


def _texts(rows: Sequence[Row]) -> list[list[str]]:
    return [[cell.text for cell in row] for row in rows]


def _names(row: Row) -> tuple[str, ...]:
    """Gives what tells a row from others: its first cell, and the second if that is a word."""
    if len(row) > 1 and not starts_with_number(row[1]) and not is_blank(row[1]):
        return row[0].text, row[1].text
    return (row[0].text,)
