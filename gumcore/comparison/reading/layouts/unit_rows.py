"""Rows beside a heading that give its columns their units or coverage factors."""

import re
from collections.abc import Sequence
from dataclasses import replace

from gumcore.comparison.reading.capitals import heading_of
from gumcore.comparison.reading.roles import FIGURES, UNCERTAINTIES, Column
from gumcore.model.units import NO_UNIT
from gumcore.tables.cells import Cell, Row
from gumcore.tables.headings import Heading
from gumcore.tables.numbers import starts_with_number

HEADING_ROWS = 60  # within which the heading must stand


def qualified(column: Column, more: Heading) -> Column:
    """With the unit and k from elsewhere, where its own heading has none."""
    first = column.heading
    has_k = column.role in UNCERTAINTIES and more.k is not None
    heading = Heading(
        first.label, first.unit if first.unit.symbol else more.unit, first.k or more.k
    )
    return replace(
        column, heading=heading, role="U" if has_k and not column.is_named else column.role
    )


def qualified_by_name(name: Cell, column: Column) -> tuple[Cell, Column]:
    """A name such as "PTB (nm, k = 2)" also says something of the figures below it."""
    heading = heading_of(name.text)
    is_nominal = name.text[:1].isdigit() and not re.search(r"[(\[/]", name.text)
    if column.role not in FIGURES or is_nominal:
        return name, column
    return replace(name, text=heading.label), qualified(column, heading)


def with_unit_rows(
    columns: Sequence[Column], above: Sequence[Row], body: Sequence[Row]
) -> tuple[list[Column], Sequence[Row]]:
    """The columns with what the rows next to their heading add, and the rest of the body."""
    below = 0
    while below < min(2, len(body)) and _is_unit_row(body[below]):
        below += 1
    columns = list(columns)
    for row in [*body[:below], *filter(_is_unit_row, above[-1:])]:
        columns = [
            column if cell.is_merged else qualified(column, _qualifiers(cell.text))
            for column, cell in zip(columns, row, strict=True)
        ]
    return columns, body[below:]


def _is_unit_row(row: Row) -> bool:
    cells = [cell for cell in row if cell.text.strip("-–—") and not cell.is_merged]
    known = [q for q in (_qualifiers(cell.text) for cell in cells) if q.unit.symbol or q.k]
    is_title = len(cells) == 1 and bool(row[0])
    return (
        bool(known)
        and len(cells) - len(known) <= 1
        and not is_title
        and not any(map(_is_figure, row))
    )


def _is_figure(cell: Cell) -> bool:
    return starts_with_number(cell) and not cell.is_merged and not _qualifiers(cell.text).k


def _qualifiers(text: str) -> Heading:
    coverage = heading_of(f"x {text}")
    unit = re.sub(r"^(/|in |e[nm] )\s*|^[(\[]|[)\]]$", "", coverage.label[1:].strip())
    heading = coverage if coverage.unit.symbol else heading_of(f"X [{unit}]")
    return Heading("", heading.unit if heading.label in ("x", "X") else NO_UNIT, coverage.k)
