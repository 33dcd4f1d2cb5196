"""What every layout comes down to: for each result, a cell for each role."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from gumcore.comparison.reading.roles import UNCERTAINTIES, Column
from gumcore.tables.cells import Cell
from gumcore.tables.headings import Heading
from gumcore.tables.numbers import starts_with_number

PLUS_MINUS = re.compile(r"(.*\d.*?)\s*(?:±|\+/-)\s*(.+)")
SIDES = {"lab": "lab", "measurand": "measurand", "nominal": "measurand"}
OTHER_SIDE = {"lab": "measurand", "measurand": "lab"}


@dataclass(frozen=True, slots=True)
class Field:
    cell: Cell
    column: Column


Record = Mapping[str, Field]


@dataclass(frozen=True)
class Layout:
    records: list[Record]
    description: str
    warnings: list[str] = field(default_factory=list)


def label(cell: Cell) -> Field:
    """A name that stands in a heading, and so has none of its own."""
    return Field(cell, Column("", Heading(""), cell))


def with_plus_minus_split(record: Record) -> Record:
    value = record["value"]
    if record.keys() & UNCERTAINTIES or not (parts := PLUS_MINUS.fullmatch(value.cell.text)):
        return record
    unit = re.sub(r"^[\d.,eE\s+-]*", "", parts[2])  # in "12 ± 8 nm" it serves both
    own = parts[1] if re.search(r"[^\d.,\s]$", parts[1]) else f"{parts[1]} {unit}".strip()
    column = replace(value.column, role="uncertainty", cell=replace(value.column.cell, text="±"))
    return {
        **record,
        "value": Field(replace(value.cell, text=own), value.column),
        "uncertainty": Field(replace(value.cell, text=parts[2]), column),
    }


def side_of_rows(
    corner: Column, down: Sequence[Cell], across: Sequence[Cell], stated: str | None
) -> str:
    """Laboratories have names, and measurands mostly have nominal values."""
    if stated:
        return stated.removesuffix("s")
    if corner.role in SIDES:
        return SIDES[corner.role]
    numeric = [2 * sum(map(starts_with_number, cells)) > len(cells) for cells in (down, across)]
    if numeric[0] == numeric[1]:
        raise corner.cell.error(
            "the rows could be laboratories or measurands.",
            "Settle it with --rows labs or --rows measurands.",
        )
    return "measurand" if numeric[0] else "lab"
