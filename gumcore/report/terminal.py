"""Shows a document in a terminal. A user's text is never read as markup or control codes."""

import itertools
import textwrap
from collections.abc import Iterator, Sequence
from dataclasses import replace

from rich.cells import cell_len
from rich.console import Console
from rich.text import Text

from gumcore.errors import printable
from gumcore.report.document import Block, Document, Heading, Listing, Paragraph, Table, TableRow

_STYLES = {
    "plain": "",
    "strong": "bold",
    "faint": "dim",
    "good": "green",
    "bad": "red",
    "warning": "yellow",
}
_INDENT = "  "
_GAPS = (2, 1)  # between columns, in order of preference
_NARROWEST_TEXT = 24  # a column of text may wrap down to this width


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
        case Listing():
            lines = (_wrapped(line, width, _INDENT, 3 * _INDENT) for line in block.lines)
            yield [Text(line) for line in itertools.chain.from_iterable(lines)]
        case Table():
            yield from (_table(table, width) for table in _split(block, width))


def _wrapped(text: str, width: int, first: str = "", later: str = "") -> list[str]:
    wrapper = textwrap.TextWrapper(max(width, 10), first, later, break_on_hyphens=False)
    return wrapper.wrap(printable(text))


def _split(table: Table, width: int) -> list[Table]:
    """Move columns to a second table until the first fits: a figure is never cut or wrapped."""
    columns = range(len(table.columns))
    for level in sorted({0, *(column.detach for column in table.columns)}):
        moved = [i for i in columns if 0 < table.columns[i].detach <= level]
        first = _selected(table, [i for i in columns if i not in moved])
        if _layout(first, width, _GAPS if moved else _GAPS[:1], movable_text=True)[2]:
            break
    if not moved:
        return [first]
    second = _selected(table, [0, *moved])
    return [first, replace(second, rows=[row for row in second.rows if any(row.cells[1:])])]


def _selected(table: Table, indices: Sequence[int]) -> Table:
    rows = [replace(row, cells=[row.cells[i] for i in indices]) for row in table.rows]
    return Table([table.columns[i] for i in indices], rows)


def _layout(
    table: Table, available: int, gaps: Sequence[int], movable_text: bool = False
) -> tuple[list[int], int, bool]:
    """The widths of the columns, the gap between them, and whether that fits."""
    natural = [cell_len(column.heading) for column in table.columns]
    for row in table.rows:
        lengths = [cell_len(cell) for cell in row.cells]
        lengths[0] += len(_INDENT) * row.indented
        natural = list(map(max, natural, lengths))
    # Text that can move to the second table does so before it would wrap over many lines.
    movable = [
        w // 2 for c, w in zip(table.columns, natural, strict=True) if c.detach and movable_text
    ]
    narrower = range(available, min(max([_NARROWEST_TEXT, *movable]), available) - 1, -1)
    for gap, text_width in itertools.product(gaps, narrower):
        pairs = zip(table.columns, natural, strict=True)
        widths = [width if column.numeric else min(width, text_width) for column, width in pairs]
        if sum(widths) + gap * (len(widths) - 1) <= available:
            return widths, gap, True
    return widths, gap, False


def _table(table: Table, available: int) -> list[Text]:
    widths, gap, _ = _layout(table, available, _GAPS)
    rule = Text("─" * min(available, sum(widths) + gap * (len(widths) - 1)), "dim")

    def lines_of(row: TableRow) -> Iterator[Text]:
        cells: list[list[str]] = []
        for column, width, text in zip(table.columns, widths, row.cells, strict=True):
            indent = _INDENT if row.indented and not cells else ""
            lines = [printable(text)] if column.numeric else _wrapped(text, width, indent, indent)
            cells.append([_padded(line, width, column.numeric) for line in lines])
        for parts in itertools.zip_longest(*cells):
            filled = (part or " " * width for part, width in zip(parts, widths, strict=True))
            yield Text((" " * gap).join(filled).rstrip(), _STYLES[row.tone])

    lines = [*lines_of(TableRow([column.heading for column in table.columns], "strong")), rule]
    for row in table.rows:
        lines += [rule] * row.ruled
        lines += lines_of(row)
    return lines


def _padded(text: str, width: int, right: bool) -> str:
    padding = " " * (width - cell_len(text))
    return padding + text if right else text + padding
