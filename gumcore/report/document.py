"""The one structure that every result becomes before it is shown.

Every text in it is `prose`. Its figures are rounded already, so all formats show the same ones.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Literal

from gumcore.report.prose import verbatim

if TYPE_CHECKING:
    from matplotlib.figure import Figure as MatplotlibFigure
    from matplotlib.figure import SubFigure

# A "statement" is the conclusion of a report, which stands in a frame.
Tone = Literal["plain", "strong", "faint", "good", "bad", "warning", "statement"]
BOLD_TONES = ("strong", "good", "bad", "statement")


@dataclass(frozen=True)
class Title:
    text: str
    kind: str = ""  # such as "Uncertainty budget". It is the title, if there is no other.


@dataclass(frozen=True)
class Heading:
    text: str
    level: int = 1  # or 2
    name: str = ""  # for a `prose.reference`
    is_appendix: bool = False
    starts_page: bool = False
    is_enclosure: bool = False  # it may be sent by itself, so the lines to sign come before it
    number: str = ""  # "2", "2.1" or "Appendix A", which `numbering` gives it


@dataclass(frozen=True)
class Paragraph:
    text: str
    tone: Tone = "plain"


@dataclass(frozen=True)
class Listing:
    """Lines that belong together."""

    lines: Sequence[str]
    style: Literal["plain", "bullets", "code"] = "plain"
    is_command: bool = False  # its one line is for a shell, and so cannot be broken just anywhere


@dataclass(frozen=True)
class Equations:
    """Lines such as "u(y) = sqrt(a^2 + b^2)". Each side is in the grammar of a model."""

    lines: Sequence[str]
    first_number: int = 0  # which `numbering` gives it

    def with_numbers(self) -> Iterator[tuple[str, str]]:
        """Each line with its number, such as "(3)", or with "" outside a report."""
        for number, line in enumerate(self.lines, self.first_number):
            yield line, f"({number})" if self.first_number else ""


@dataclass(frozen=True)
class Figure:
    """A number in a table. A workbook takes its value, and the other formats what is shown."""

    shown: str  # rounded, such as "12.5" or "1.2e-6"
    value: float  # unrounded, in the same unit
    unit: str = ""  # tidy already; empty if it stands in the heading


@dataclass(frozen=True)
class Pair:
    """Two numbers in one cell, to which a workbook gives a column each."""

    first: Figure
    second: Figure
    pattern: str = "{} ± {}"  # or "[{}, {}]"


Cell = str | Figure | Pair


@dataclass(frozen=True)
class Column:
    heading: str
    numeric: bool = False
    below: str = ""  # a second line of the heading, such as its unit
    parts: tuple[str, str] = ("", "")  # what a workbook calls the two numbers of its pairs
    # Where a screen is too narrow, columns move to a second table below: first 1, then 2, then 3.
    detach: int = 0


@dataclass(frozen=True)
class TableRow:
    cells: Sequence[Cell]
    tone: Tone = "plain"
    indented: bool = False
    ruled: bool = False  # a rule is drawn above it
    has_wide_label: bool = False  # its first cell runs on over the empty ones beside it
    marks: Mapping[int, Tone] = field(default_factory=dict)  # of single cells
    notes: Mapping[int, str] = field(default_factory=dict)  # on them, where a format can hide some


@dataclass(frozen=True)
class Table:
    columns: Sequence[Column]
    rows: Sequence[TableRow]
    caption: str = ""  # a table without one has no number
    name: str = ""  # short: for a `prose.reference`, and for its sheet in a workbook
    notes: Sequence[str] = ()  # which stand under it
    key_columns: int = 1  # the first ones, which each part repeats if the table must be split
    is_form: bool = False  # its empty cells are to be filled in by hand
    stays_upright: bool = False  # if it is too wide, it is split and the page is not turned
    is_sparse: bool = False  # if it is split, each part leaves out the rows that are empty in it
    number: str = ""  # "Table 3", which `numbering` gives it


@dataclass(frozen=True)
class Picture:
    name: str  # for a caller of `plots`. No text refers to a picture, as some formats have none.
    caption: str
    height: float  # in inches, at the width of a page
    draw: Callable[["MatplotlibFigure | SubFigure"], None]
    number: str = ""  # "Figure 2", which `numbering` gives it
    width: float | None = None  # in inches, if it is for a place that is narrower than a page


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
    # A title, a heading, and the rest.
    rows: Callable[[], Sequence[Sequence[str | float | Figure | Formula]]]


@dataclass(frozen=True)
class Detail:
    """What the workbench shows, and a terminal leaves out unless it is asked for all."""

    blocks: Sequence["Block"]


Block = Title | Heading | Paragraph | Listing | Equations | Table | Picture | Ledger | Detail
Document = Sequence[Block]


def warnings_as_blocks(warnings: Sequence[str]) -> list[Block]:
    return [Paragraph(f"Warning: {warning}", "warning") for warning in warnings]


def in_full(document: Document) -> Iterator[Block]:
    for block in document:
        yield from in_full(block.blocks) if isinstance(block, Detail) else [block]


def with_notice(document: Document, notice: str) -> Document:
    """The document, with the notice of its file under the title."""
    if not notice:
        return document
    place = 1 if isinstance(document[0], Title) else 0
    paragraph = Paragraph(verbatim(notice.strip()), "warning")
    return [*document[:place], paragraph, *document[place:]]
