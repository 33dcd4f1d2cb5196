"""Parts a region into the budgets that are stacked in it, under one heading or under their own."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from gumcore.auditing.printed import PrintedBudget
from gumcore.auditing.reading.columns import GIVE_CONTRIBUTION, Column
from gumcore.auditing.reading.figures import holds_figure
from gumcore.auditing.reading.labels import unit_in
from gumcore.auditing.reading.listing.arithmetic import with_roles_by_arithmetic
from gumcore.auditing.reading.listing.blocks import blocks_of, take_titles
from gumcore.auditing.reading.listing.budget import Listing
from gumcore.auditing.reading.listing.header import (
    Header,
    find_header,
    header_at,
    is_of_words,
)
from gumcore.auditing.reading.listing.rows import Line, RowJudge
from gumcore.auditing.reading.listing.surroundings import Surroundings
from gumcore.auditing.reading.options import Options
from gumcore.auditing.reading.statements import Stacked, with_totals_in_rows
from gumcore.auditing.reading.total_labels import total_meaning
from gumcore.tables.cells import Row
from gumcore.tables.regions import Region

_LONGEST_TITLE = 80
_SCORE_OF_A_NEW_HEADING = 2.5  # three known columns


def header_of(region: Region, options: Options) -> Header | None:
    """Gives the header with the roles that arithmetic adds, or None if there is no listing."""
    if header := find_header(region.rows, options):
        columns = with_roles_by_arithmetic(header.columns, region.rows[header.end :])
        header = replace(header, columns=columns)
    if header and header.roles & GIVE_CONTRIBUTION:
        return header
    return _without_headings(region.rows, options)


def _without_headings(rows: Sequence[Row], options: Options) -> Header | None:
    """Two columns, of names and figures, are a budget if a row is the combined uncertainty."""
    if len(rows[0]) != 2 or options.columns or not _has_combined_uncertainty(rows[2:], options):
        return None
    end = next((index for index, row in enumerate(rows) if holds_figure(row[1])), 0)
    if any(map(all, rows[:end])):  # it has headings, which are not known
        return None
    # A row above the figures may still hold a title or their unit.
    names, figures = rows[end - 1] if end else [replace(cell, text="") for cell in rows[0]]
    source = Column(names, "source", evidence="content")
    return Header(0, end, [source, Column(figures, "u", unit_in(figures.text), evidence="content")])


def _has_combined_uncertainty(rows: Sequence[Row], options: Options) -> bool:
    meanings = (total_meaning(row[0].text, options.vocabulary) for row in rows)
    return any(meaning.role == "u" and meaning.is_plain for meaning in meanings)


def read_stack(
    region: Region, header: Header, options: Options, around: Surroundings
) -> Iterator[PrintedBudget]:
    """Gives the budgets under this header, and then those under any later ones."""
    rows, judge = region.rows, RowJudge(header.columns, options)
    end = _next_header(rows, header, judge, options)
    blocks = blocks_of(_lines_under(header, rows[:end], judge, options), judge)
    rest = list(rows[end:])
    if rest:
        rest = [*(line.cells for line in take_titles(blocks[-1])), *rest]
    above = _lines_above(header, rows, judge, options)
    for lines in blocks:
        is_first, is_last = lines is blocks[0], lines is blocks[-1] and not rest
        part = _part(region, is_first, is_last)
        if not (is_first and is_last):
            part = replace(
                part, rows=_rows_of([*above, *lines] if is_first else lines, header, rows)
            )
        listing = Listing(part, header.columns, options, around)
        name = _name(lines, header) if len(blocks) > 1 else ""
        if is_first:
            yield replace(listing.read([*above, *lines]), name=name or _title(region, above))
        else:
            yield replace(listing.read(lines), name=name)
    following = replace(region, rows=rest, above=())
    if rest and (next_header := header_of(following, options)):
        yield from read_stack(following, next_header, options, around)


def _part(region: Region, is_first: bool, is_last: bool) -> Region:
    """The text above a region belongs to its first budget, and that below it to its last."""
    above = region.above if is_first else ()
    return replace(region, above=above, below=region.below if is_last else ())


def _rows_of(lines: Sequence[Line], header: Header, rows: Sequence[Row]) -> list[Row]:
    """Gives the headings and these lines, without the budgets that stand above or below them."""
    cells = {cell for line in lines for cell in line.cells if cell}
    headings = range(header.start, header.end)
    return [row for i, row in enumerate(rows) if i in headings or not cells.isdisjoint(row)]


def _texts(row: Row) -> list[str]:
    return [cell.text for cell in row]


def _lines_under(
    header: Header, rows: Sequence[Row], judge: RowJudge, options: Options
) -> list[Line]:
    """Judges the rows under a header, without the headings that are repeated on each page."""
    headings = [_texts(row) for row in rows[header.start : header.end]]
    body = [row for row in rows[header.end :] if _texts(row) not in headings]
    return [judge.line(row) for row in with_totals_in_rows(body, options.vocabulary)]


def _lines_above(
    header: Header, rows: Sequence[Row], judge: RowJudge, options: Options
) -> list[Line]:
    """Judges the rows above a header. Totals and titles may stand there, but no source."""
    lines = map(judge.line, with_totals_in_rows(rows[: header.start], options.vocabulary))
    return [
        line if line.role in ("total", "text") else replace(line, role="other") for line in lines
    ]


def _next_header(rows: Sequence[Row], header: Header, judge: RowJudge, options: Options) -> int:
    """Finds where another budget starts: with other headings, or with the same after a total."""
    headings = [_texts(row) for row in rows[header.start : header.end]]
    has_total = False
    for index in range(header.end + 1, len(rows) - 1):
        row = rows[index]
        if _texts(row) in headings:
            if has_total:
                return index
        elif _is_new_heading(rows, index, options):
            return index
        has_total = has_total or judge.line(row).has_total("u", "U")
    return len(rows)


def _is_new_heading(rows: Sequence[Row], index: int, options: Options) -> bool:
    if not is_of_words(rows[index]) or any(map(holds_figure, rows[index])):
        return False
    pair = with_totals_in_rows(rows[index : index + 2], options.vocabulary)
    if isinstance(pair[0], Stacked):  # the labels of totals
        return False
    return header_at(rows, index, index + 1, options).score > _SCORE_OF_A_NEW_HEADING


def _title(region: Region, above: Sequence[Line]) -> str:
    """Gives the last line of text before the header, unless that is long enough to be prose."""
    lines = [*region.above, *(line.label for line in above if line.role == "text")]
    return lines[-1].text if lines and len(lines[-1].text) <= _LONGEST_TITLE else ""


def _name(lines: Sequence[Line], header: Header) -> str:
    """Names one of several budgets under one heading, by its title or by its column of groups."""
    if lines and lines[0].role == "text":
        return lines[0].label.text
    return lines[0].cells[0].text if lines and header.columns[0].role == "group" else ""
