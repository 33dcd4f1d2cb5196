"""The one structure that every result becomes before it is shown. Its figures are final text."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Literal

if TYPE_CHECKING:
    from matplotlib.figure import Figure, SubFigure

Tone = Literal["plain", "strong", "faint", "good", "bad", "warning"]
BOLD_TONES = ("strong", "good", "bad")  # where a format has no colour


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
    """Lines that belong together."""

    lines: Sequence[str]


@dataclass(frozen=True)
class Equations:
    """In the grammar of a model."""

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
    marks: Mapping[int, Tone] = field(default_factory=dict)  # of single cells
    notes: Mapping[int, str] = field(default_factory=dict)  # on them, where a format can hide some


@dataclass(frozen=True)
class Table:
    columns: Sequence[Column]
    rows: Sequence[TableRow]


@dataclass(frozen=True)
class Picture:
    name: str  # by which a caller finds it
    caption: str
    height: float  # in inches, at the width of a page
    draw: Callable[["Figure | SubFigure"], None]


@dataclass(frozen=True)
class Formula:
    """A cell of a spreadsheet. Its value is gumcore's own, so no reader has to recalculate."""

    text: str
    value: float | str
    shown: str = ""  # whose digits its format follows


@dataclass(frozen=True)
class Ledger:
    """A calculation that only a workbook holds, on a sheet of its own from A1."""

    name: str
    rows: Callable[
        [], Sequence[Sequence[str | float | Formula]]
    ]  # a title, a heading, and the rest


@dataclass(frozen=True)
class Detail:
    """What a report has, and a terminal leaves out."""

    blocks: Sequence["Block"]


Block = Heading | Paragraph | Listing | Equations | Table | Picture | Ledger | Detail
Document = Sequence[Block]


def warnings_as_blocks(warnings: Sequence[str]) -> list[Block]:
    return [Paragraph(f"Warning: {warning}", "warning") for warning in warnings]


def in_full(document: Document) -> Iterator[Block]:
    for block in document:
        yield from in_full(block.blocks) if isinstance(block, Detail) else [block]


def title_of(document: Document) -> str:
    return next((block.text for block in in_full(document) if isinstance(block, Heading)), "")
