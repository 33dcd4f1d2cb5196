"""Reads the rows next to a heading that give its columns their units or coverage factors.

Lab   Value   Uncertainty
      nm      nm, k = 2
"""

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
_MOST_UNIT_ROWS = 2
_AROUND_A_UNIT = re.compile(r"^(/|in |e[nm] )\s*|^[(\[]|[)\]]$")  # in "/ nm", "in nm" and "[nm]"
_BEFORE_A_UNIT = re.compile(r"[(\[/]")  # in "10 mm (nm)", where mm is part of the name


def qualified(column: Column, more: Heading) -> Column:
    """Gives a column a unit and a k from elsewhere, as far as its own heading has none."""
    heading, role = column.heading, column.role
    unit = heading.unit if heading.unit.symbol else more.unit
    if role in UNCERTAINTIES and more.k is not None and not column.is_named:
        role = "U"
    return replace(column, heading=Heading(heading.label, unit, heading.k or more.k), role=role)


def qualified_by_name(name: Cell, column: Column) -> tuple[Cell, Column]:
    """A name such as "PTB (nm, k = 2)" also says something of the figures below it."""
    heading = heading_of(name.text)
    is_nominal = name.text[:1].isdigit() and not _BEFORE_A_UNIT.search(name.text)
    if column.role not in FIGURES or is_nominal:
        return name, column
    return replace(name, text=heading.label), qualified(column, heading)


def with_unit_rows(
    columns: Sequence[Column], above: Sequence[Row], body: Sequence[Row]
) -> tuple[list[Column], Sequence[Row]]:
    """Gives the columns with what the rows next to their heading add, and the rest of the body."""
    below = 0
    while below < min(_MOST_UNIT_ROWS, len(body)) and _is_unit_row(body[below]):
        below += 1
    columns = list(columns)
    for row in [*body[:below], *filter(_is_unit_row, above[-1:])]:
        columns = [
            column if cell.is_merged else qualified(column, _qualifiers(cell.text))
            for column, cell in zip(columns, row, strict=True)
        ]
    return columns, body[below:]


def _is_unit_row(row: Row) -> bool:
    """Tells whether all its cells are units or coverage factors. One may be a label: "Unit"."""
    cells = [cell for cell in row if cell.text.strip("-–—") and not cell.is_merged]
    qualifiers = (_qualifiers(cell.text) for cell in cells)
    known = [heading for heading in qualifiers if heading.unit.symbol or heading.k]
    if not known or len(cells) - len(known) > 1:
        return False
    is_title = len(cells) == 1 and bool(row[0])
    return not is_title and not any(map(_is_figure, row))


def _is_figure(cell: Cell) -> bool:
    return starts_with_number(cell) and not cell.is_merged and not _qualifiers(cell.text).k


def _qualifiers(text: str) -> Heading:
    """Gives the unit and the k in a cell such as "nm (k = 2)", parsed after a dummy label."""
    coverage = heading_of(f"x {text}")
    unit = _AROUND_A_UNIT.sub("", coverage.label[1:].strip())
    heading = coverage if coverage.unit.symbol else heading_of(f"X [{unit}]")
    return Heading("", heading.unit if heading.label in ("x", "X") else NO_UNIT, coverage.k)
