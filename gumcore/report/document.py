"""The one structure that every result becomes before it is shown. Its figures are final text."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

Tone = Literal["plain", "strong", "faint", "good", "bad", "warning"]


@dataclass(frozen=True)
class Heading:
    text: str
    level: int = 1


@dataclass(frozen=True)
class Paragraph:
    text: str
    tone: Tone = "plain"


@dataclass(frozen=True)
class Listing:
    """Lines that belong together, such as equations."""

    lines: Sequence[str]


@dataclass(frozen=True)
class Column:
    heading: str
    numeric: bool = False
    # Where the table is too wide, columns move to a second one below it: first 1, then 2.
    detach: int = 0


@dataclass(frozen=True)
class TableRow:
    cells: Sequence[str]
    tone: Tone = "plain"
    indented: bool = False
    ruled: bool = False  # a rule is drawn above it


@dataclass(frozen=True)
class Table:
    columns: Sequence[Column]
    rows: Sequence[TableRow]


Block = Heading | Paragraph | Listing | Table
Document = Sequence[Block]
