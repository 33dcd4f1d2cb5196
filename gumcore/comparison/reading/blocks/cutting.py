"""From the regions of a file to blocks, each with one heading and with its own titles."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from gumcore.comparison.reading.blocks.captions import Lines, shared_out
from gumcore.comparison.reading.blocks.titles import Titles, caption_number, names_a_block, role_in
from gumcore.comparison.reading.records import SIDES, is_bare_number
from gumcore.comparison.reading.roles import FIGURES, Roles
from gumcore.errors import quoted
from gumcore.tables.cells import Cell, Row
from gumcore.tables.numbers import is_blank, starts_with_number
from gumcore.tables.regions import Region


@dataclass(frozen=True, eq=False)
class Block:
    number: int  # from 1, as --table takes it
    region: Region
    heading_rows: int  # those before its first figures
    lines: Lines

    @property
    def rows(self) -> Sequence[Row]:
        return self.region.rows

    @property
    def called(self) -> str:
        """Where it is, and what it is called, for a person who looks for it."""
        first = next(cell for cell in self.rows[0] if cell)
        where = f"line {first.line or first.row}"
        if first.sheet:
            where = f"sheet {quoted(first.sheet)}, row {first.row}"
        elif first.page or first.table:
            where = f"page {first.page}" if first.page else f"the document's table {first.table}"
        return f"{where}, {quoted((self.lines.name or first).text)}"

    def titles(self, roles: Roles, in_heading: Sequence[Cell] = ()) -> Titles:
        return Titles([*in_heading, *self.lines.titles], self.lines.footnotes, roles)


def blocks_of(regions: Sequence[Region], roles: Roles) -> list[Block]:
    parts = [part for region in regions for part in _cut_at_headings(region, roles)]
    joined: list[Region] = []
    for part in parts:
        rest = _continuation(joined[-1], part, roles) if joined else None
        if rest is None:
            joined.append(part)
            continue
        last = joined[-1]
        joined[-1] = replace(
            last,
            rows=[*last.rows, *rest],
            below=list(dict.fromkeys([*part.below, *last.below, *part.above])),
            warnings=[*last.warnings, *part.warnings],
        )
    return [
        Block(number, region, heading_rows(region.rows, roles), lines)
        for number, (region, lines) in enumerate(
            zip(joined, shared_out(joined, roles), strict=True), 1
        )
    ]


def heading_rows(rows: Sequence[Row], roles: Roles) -> int:
    """How many stand before the first row of figures."""
    for index, row in enumerate(rows):
        if _has_figures(row) and not _is_heading_of_numbers(row, rows[:index], roles):
            return index
    return len(rows)


def _has_figures(row: Row) -> bool:
    """A heading such as "10 mm x" only begins like one."""
    return any(starts_with_number(cell) for cell in row[1:]) or is_bare_number(row[0])


def _is_heading_of_numbers(row: Row, before: Sequence[Row], roles: Roles) -> bool:
    """Nominal values across, where no row before it has a heading for every column."""
    if any(all(above[1:]) and len({c.text for c in above[1:]}) == len(row) - 1 for above in before):
        return False
    if any(map(_has_figures, before)):
        return False
    corner = roles.of(row[0])
    return not row[0] or row[0].is_merged or bool(corner.role) or not any(map(is_bare_number, row))


def _only_cell(row: Row) -> Cell | None:
    """That of a line of text, which may be merged across the columns."""
    filled = [cell for cell in row if cell and not cell.is_merged]
    if len(filled) != 1 or len(row) == 1:
        return None
    return filled[0] if filled[0] is row[0] or not is_bare_number(filled[0]) else None


def _cut_at_headings(region: Region, roles: Roles) -> Iterator[Region]:
    """Lines of text at the top and the bottom of each part go above and below it."""
    rows = [row for row in region.rows if any(cell and not cell.is_merged for cell in row)]
    table = [index for index, row in enumerate(rows) if not _only_cell(row)]
    if not table:
        yield region
        return
    starts = [table[i] for i in _starts([rows[index] for index in table], roles)]
    before = dict(zip([*table[1:], len(rows)], table, strict=True))
    ends = [before[start] + 1 for start in [*starts[1:], len(rows)]]
    gaps = zip([0, *ends], [*starts, len(rows)], strict=True)
    lines = [list(filter(None, map(_only_cell, rows[a:b]))) for a, b in gaps]
    lines[0] = [*region.above, *lines[0]]
    lines[-1] += region.below
    for index, (start, end) in enumerate(zip(starts, ends, strict=True)):
        part = _with_corner(_without_empty_columns(rows[start:end]), roles)
        yield replace(region, rows=part, above=lines[index], below=lines[index + 1])


def _starts(rows: Sequence[Row], roles: Roles) -> list[int]:
    starts = [0]
    body = heading_rows(rows, roles)
    heading = rows[:body]
    index = body + 1
    while index < len(rows):
        if _is_new_heading(rows[index], heading, roles):
            start = index
            while start > body + 1 and _may_head(rows[start - 1]):
                start -= 1
            starts.append(start)
            body = start + heading_rows(rows[start : start + 10], roles)
            heading, index = rows[start:body], max(body, index)
        index += 1
    return starts


def _may_head(row: Row) -> bool:
    """Whether it could be the upper row of a heading, such as that of the laboratories' names."""
    has_gaps = not all(row[1:]) and not any(cell and is_blank(cell) for cell in row)
    return has_gaps and not any(map(is_bare_number, row)) and not (row[0] and _has_figures(row))


def _is_new_heading(row: Row, heading: Sequence[Row], roles: Roles) -> bool:
    labels = sorted(cell.text for cell in row[1:] if cell)
    for earlier in heading:
        if labels and labels == sorted(cell.text for cell in earlier[1:] if cell):
            # Results could by chance be the nominal values, but then a name stands before them.
            is_corner = row[0].text in ("", earlier[0].text) or bool(roles.of(row[0]).role)
            if is_corner or not any(map(is_bare_number, row[1:])):
                return True
    if any(map(is_bare_number, row)) or any(cell and is_blank(cell) for cell in row):
        return False
    known = {roles.of(cell).role for cell in row} - {"", "ignore"}
    if _has_figures(row):  # nominal values, which need not be all those of the matrix before
        earlier_labels = {cell.text for earlier in heading for cell in earlier[1:]}
        return 2 * len(earlier_labels.intersection(labels)) > len(labels) > 1
    return len(known) >= 2 and not known.isdisjoint(FIGURES)


def _without_empty_columns(rows: Sequence[Row]) -> Sequence[Row]:
    filled = [index for index, column in enumerate(zip(*rows, strict=True)) if any(column)]
    return rows if len(filled) == len(rows[0]) else [[row[i] for i in filled] for row in rows]


def _with_corner(rows: Sequence[Row], roles: Roles) -> Sequence[Row]:
    """R, and a trimmed line, leave out a blank corner. Every heading is then one to the left."""
    heading, *body = rows
    if not body or len(heading) < 3 or heading[-1] or not all(heading[:-1]):
        return rows
    heads_figures = roles.of(heading[0]).role in FIGURES or starts_with_number(heading[0])
    has_sides = any(roles.of(cell).role in SIDES for cell in heading)
    fits = all(row[-1] and not is_bare_number(row[0]) for row in body) and _has_figures(body[0])
    if has_sides or not (heads_figures and fits):
        return rows
    texts = ["", *(cell.text for cell in heading[:-1])]
    shifted = [replace(c, text=text, stored=None) for c, text in zip(heading, texts, strict=True)]
    return [shifted, *body]


def _continuation(last: Region, part: Region, roles: Roles) -> Sequence[Row] | None:
    """The rows that a part adds to the table before it, after a gap or on a new page."""
    if (last.file, last.sheet, len(last.rows[0])) != (part.file, part.sheet, len(part.rows[0])):
        return None
    between = [*last.below, *part.above]
    if any(caption_number(line, roles) or role_in(line, roles) for line in between):
        return None
    count = heading_rows(part.rows, roles)
    if not count:
        is_aligned = [c.column for c in part.rows[0]] == [c.column for c in last.rows[0]]
        if not is_aligned or _texts(part.rows[:1]) == _texts(last.rows[:1]):
            return None
        return [*(_as_row(line, part.rows[0]) for line in part.above[-1:]), *part.rows]
    if _texts(part.rows[:count]) != _texts(last.rows[:count]):
        return None
    again = set(map(_names, last.rows[count:])).intersection(map(_names, part.rows[count:]))
    is_new = 2 * len(again) < len(part.rows) - count and len(again) <= 1
    is_titled = any(names_a_block(line, roles) and not is_bare_number(line) for line in between)
    return part.rows[count:] if is_new and not is_titled else None


def _as_row(line: Cell, like: Row) -> Row:
    return [line, *(replace(cell, text="", stored=None, row=line.row) for cell in like[1:])]


def _texts(rows: Sequence[Row]) -> list[list[str]]:
    return [[cell.text for cell in row] for row in rows]


def _names(row: Row) -> tuple[str, ...]:
    return row[0].text, *(c.text for c in row[1:2] if not starts_with_number(c) and not is_blank(c))
