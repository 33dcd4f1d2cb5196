"""What every layout comes down to: for each result, a cell for each role."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from gumcore.comparison.reading.roles import Column
from gumcore.tables.cells import Cell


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
