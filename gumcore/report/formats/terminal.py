"""Shows a document in a terminal. A user's text is never read as markup or control codes.

Figures keep their plain form here, such as -1.2e-6, so that they can be pasted into a file.
"""

import itertools
import textwrap
from collections.abc import Iterator, Sequence

from rich.cells import cell_len
from rich.console import Console
from rich.segment import Segment, Segments
from rich.style import Style

from gumcore.errors import printable
from gumcore.report import prose
from gumcore.report.document import (
    Block,
    Document,
    Equations,
    Heading,
    Listing,
    Paragraph,
    Table,
    TableRow,
    Title,
)
from gumcore.report.formats.screen_layout import INDENT, Fit, fitted, plain_columns, split
from gumcore.report.formats.tables import label_width

Line = list[Segment]

_STYLES = {
    "plain": "",
    "strong": "bold",
    "statement": "bold",
    "faint": "dim",
    "good": "green",
    "bad": "red",
    "warning": "yellow",
}


def show(document: Document, console: Console) -> None:
    parts = (part for block in document for part in _rendered(block, console.width) if part)
    segments: list[Segment] = []
    for part in parts:
        if segments:
            segments.append(Segment.line())
        for line in part:
            segments += [*line, Segment.line()]
    console.print(Segments(segments), soft_wrap=True)


def _styled(text: str, style: str) -> Segment:
    return Segment(text, Style.parse(style) if style else None)


def _rendered(block: Block, width: int) -> Iterator[list[Line]]:
    """Groups of lines, between which an empty one goes."""
    match block:
        case Title():
            yield _paragraph(block.text, width, "bold")
        case Heading():
            yield _paragraph(block.text, width, "bold underline" if block.level == 1 else "bold")
        case Paragraph():
            yield _paragraph(block.text, width, _STYLES[block.tone])
        case Equations():
            yield _listing([printable(line) for line in block.lines], width, INDENT, 3 * INDENT)
        case Listing(style="bullets"):
            yield _listing([prose.plain(line) for line in block.lines], width, "- ", INDENT)
        case Listing():
            yield _listing([prose.plain(line) for line in block.lines], width, INDENT, 3 * INDENT)
        case Table():
            yield _paragraph(block.caption, width, "bold")
            yield from (_table(table, width) for table in split(block, width))
            yield [line for note in block.notes for line in _paragraph(note, width, "dim")]


def _paragraph(text: str, width: int, style: str) -> list[Line]:
    return [[_styled(line, style)] for line in _wrapped(prose.plain(text), width)]


def _listing(lines: Sequence[str], width: int, first: str, later: str) -> list[Line]:
    return [[Segment(part)] for line in lines for part in _wrapped(line, width, first, later)]


def _wrapped(text: str, width: int, first: str = "", later: str = "") -> list[str]:
    return textwrap.TextWrapper(max(width, 10), first, later, break_on_hyphens=False).wrap(text)


def _table(table: Table, available: int) -> list[Line]:
    fit = fitted(table, available)
    width = min(available, sum(fit.widths) + fit.gap * (len(fit.widths) - 1))
    rule = [_styled("─" * width, "dim")]
    numeric = [column.numeric for column in table.columns]
    lines = []
    for headings in zip(*((column.heading, column.below) for column in table.columns), strict=True):
        if any(headings):
            lines += _row(
                TableRow(headings, "strong"), list(map(prose.plain, headings)), numeric, fit
            )
    lines.append(rule)
    for row, texts in zip(table.rows, zip(*plain_columns(table), strict=True), strict=True):
        if row.ruled:
            lines.append(rule)
        lines += _row(row, texts, numeric, fit)
    return lines


def _row(row: TableRow, texts: Sequence[str], numeric: Sequence[bool], fit: Fit) -> list[Line]:
    taken = label_width(row)
    indices = [0, *range(taken, len(texts))]
    widths = [sum(fit.widths[:taken]) + fit.gap * (taken - 1), *fit.widths[taken:]]
    cells = []
    for index, width in zip(indices, widths, strict=True):
        indent = INDENT if row.indented and index == 0 else ""
        lines = [texts[index]] if numeric[index] else _wrapped(texts[index], width, indent, indent)
        cells.append([_padded(line, width, numeric[index]) for line in lines])
    return [
        _line(row, indices, [part or " " * w for part, w in zip(parts, widths, strict=True)], fit)
        for parts in itertools.zip_longest(*cells)
    ]


def _line(row: TableRow, indices: Sequence[int], parts: Sequence[str], fit: Fit) -> Line:
    """The cells side by side, with no spaces at the end."""
    line: Line = []
    for index, part in zip(indices, parts, strict=True):
        line += [_styled(part, _STYLES[row.marks.get(index, row.tone)]), Segment(" " * fit.gap)]
    while line and not line[-1].text.strip():
        line.pop()
    if line:
        line[-1] = Segment(line[-1].text.rstrip(), line[-1].style)
    return line


def _padded(text: str, width: int, right: bool) -> str:
    padding = " " * (width - cell_len(text))
    return padding + text if right else text + padding
