"""Finds where headings stand in a region, before it is known what its layout is."""

from collections.abc import Sequence
from dataclasses import replace

from gumcore.comparison.reading.records import SIDES, is_bare_number
from gumcore.comparison.reading.roles import FIGURES, Roles
from gumcore.tables.cells import Row
from gumcore.tables.numbers import is_blank, starts_with_number

_MOST_ROWS_OF_A_LATER_HEADING = 10


def heading_rows(rows: Sequence[Row], roles: Roles) -> int:
    """Counts the rows that stand before the first row of figures."""
    for index, row in enumerate(rows):
        if roles.is_named_heading(row):
            continue
        if _has_figures(row) and not _is_heading_of_numbers(row, rows[:index], roles):
            return index
    return len(rows)


def _has_figures(row: Row) -> bool:
    """The first cell counts only if it is a bare number, since it may be a label: "10 mm x"."""
    return any(starts_with_number(cell) for cell in row[1:]) or is_bare_number(row[0])


def _is_heading_of_numbers(row: Row, before: Sequence[Row], roles: Roles) -> bool:
    """Tells whether the numbers of a row are nominal values, as in "Laboratory | 10 | 50"."""
    if any(_heads_every_column(above) or _has_figures(above) for above in before):
        return False
    has_corner = not row[0] or row[0].is_merged or bool(roles.of(row[0]).role)
    return has_corner or not any(map(is_bare_number, row))


def _heads_every_column(row: Row) -> bool:
    return all(row[1:]) and len({cell.text for cell in row[1:]}) == len(row) - 1


def starts_of_tables(rows: Sequence[Row], roles: Roles) -> list[int]:
    """Gives the first row of each heading, where tables follow each other without a gap."""
    starts = [0]
    body = heading_rows(rows, roles)
    heading = rows[:body]
    index = body + 1
    while index < len(rows):
        if _is_new_heading(rows[index], heading, roles):
            start = index
            while start > body + 1 and _may_be_upper_heading(rows[start - 1]):
                start -= 1
            starts.append(start)
            body = start + heading_rows(rows[start : start + _MOST_ROWS_OF_A_LATER_HEADING], roles)
            heading, index = rows[start:body], max(body, index)
        index += 1
    return starts


def _may_be_upper_heading(row: Row) -> bool:
    """Tells whether it could be the upper row of a heading, as "PTB | | LNE |" is over x and u."""
    has_gaps = not all(row[1:])
    is_labelled_result = bool(row[0]) and _has_figures(row)
    return has_gaps and not _has_entries(row) and not is_labelled_result


def _has_entries(row: Row) -> bool:
    """Tells whether it has a bare number, or a mark such as "n/a" for a missing one."""
    return any(is_bare_number(cell) or (cell and is_blank(cell)) for cell in row)


def _is_new_heading(row: Row, heading: Sequence[Row], roles: Roles) -> bool:
    """Tells whether a row among the figures under `heading` begins another table."""
    if any(_repeats(row, earlier, roles) for earlier in heading):
        return True
    if _has_entries(row):
        return False
    if _has_figures(row):  # nominal values, which need not be all those of the matrix before
        labels = _labels(row)
        again = {cell.text for earlier in heading for cell in earlier[1:]}.intersection(labels)
        return len(labels) > 1 and len(again) > len(labels) / 2
    known = {roles.of(cell).role for cell in row} - {"", "ignore"}
    return len(known) >= 2 and not known.isdisjoint(FIGURES)


def _repeats(row: Row, heading: Row, roles: Roles) -> bool:
    """Tells whether a row has the labels of a row of the heading, in any order."""
    labels = _labels(row)
    if not labels or labels != _labels(heading):
        return False
    # Results could by chance be the nominal values, but then a name stands before them.
    is_corner = row[0].text in ("", heading[0].text) or bool(roles.of(row[0]).role)
    return is_corner or not any(map(is_bare_number, row[1:]))


def _labels(row: Row) -> list[str]:
    return sorted(cell.text for cell in row[1:] if cell)


def with_corner(rows: Sequence[Row], roles: Roles) -> Sequence[Row]:
    """Puts back the blank corner that R, or the trimming of a line, has left out.

    Every heading then stands one column too far to the left:

        value   u
        PTB     12   8
    """
    heading, *body = rows
    if not body or not _is_one_short(heading, roles):
        return rows
    are_named_and_full = all(row[-1] and not is_bare_number(row[0]) for row in body)
    if not (are_named_and_full and _has_figures(body[0])):
        return rows
    texts = ["", *(cell.text for cell in heading[:-1])]
    shifted = [replace(c, text=text, stored=None) for c, text in zip(heading, texts, strict=True)]
    return [shifted, *body]


def _is_one_short(heading: Row, roles: Roles) -> bool:
    """Tells whether it lacks only its last cell, and begins with a heading of figures."""
    if len(heading) < 3 or heading[-1] or not all(heading[:-1]):
        return False
    if any(roles.of(cell).role in SIDES for cell in heading):
        return False
    return roles.of(heading[0]).role in FIGURES or starts_with_number(heading[0])
