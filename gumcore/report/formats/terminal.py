"""Shows a document in a terminal. A user's text is never read as markup or control codes."""

import itertools
import textwrap
from collections.abc import Iterator

from rich.cells import cell_len
from rich.console import Console
from rich.text import Text

from gumcore.errors import printable
from gumcore.report.document import (
    Block,
    Document,
    Equations,
    Heading,
    Listing,
    Paragraph,
    Table,
    TableRow,
)
from gumcore.report.formats.layout import GAPS, INDENT, fitted, split

_STYLES = {
    "plain": "",
    "strong": "bold",
    "faint": "dim",
    "good": "green",
    "bad": "red",
    "warning": "yellow",
}


def show(document: Document, console: Console) -> None:
    parts = (part for block in document for part in _rendered(block, console.width))
    console.print(Text("\n\n").join(Text("\n").join(part) for part in parts), soft_wrap=True)


def _rendered(block: Block, width: int) -> Iterator[list[Text]]:
    """Groups of lines, between which an empty one goes."""
    match block:
        case Heading():
            style = "bold" if block.level == 1 else "bold underline"
            yield [Text(line, style) for line in _wrapped(block.text, width)]
        case Paragraph():
            yield [Text(line, _STYLES[block.tone]) for line in _wrapped(block.text, width)]
        case Listing() | Equations():
            lines = (_wrapped(line, width, INDENT, 3 * INDENT) for line in block.lines)
            yield [Text(line) for line in itertools.chain.from_iterable(lines)]
        case Table():
            yield from (_table(table, width) for table in split(block, width))


def _wrapped(text: str, width: int, first: str = "", later: str = "") -> list[str]:
    wrapper = textwrap.TextWrapper(max(width, 10), first, later, break_on_hyphens=False)
    return wrapper.wrap(printable(text))


def _table(table: Table, available: int) -> list[Text]:
    widths, gap, _ = fitted(table, available, GAPS)
    rule = Text("─" * min(available, sum(widths) + gap * (len(widths) - 1)), "dim")

    def lines_of(row: TableRow) -> Iterator[Text]:
        cells: list[list[str]] = []
        for column, width, text in zip(table.columns, widths, row.cells, strict=True):
            indent = INDENT if row.indented and not cells else ""
            lines = [printable(text)] if column.numeric else _wrapped(text, width, indent, indent)
            cells.append([_padded(line, width, column.numeric) for line in lines])
        for parts in itertools.zip_longest(*cells):
            filled = (part or " " * width for part, width in zip(parts, widths, strict=True))
            yield Text((" " * gap).join(filled).rstrip(), _STYLES[row.tone])

    lines = [*lines_of(TableRow([column.heading for column in table.columns], "strong")), rule]
    for row in table.rows:
        if row.ruled:
            lines.append(rule)
        lines += lines_of(row)
    return lines


def _padded(text: str, width: int, right: bool) -> str:
    padding = " " * (width - cell_len(text))
    return padding + text if right else text + padding
