"""Markdown and CSV. Neither has pictures."""

import csv
import io
import re
from collections.abc import Iterable, Iterator, Sequence

from gumcore.errors import printable
from gumcore.report.document import (
    BOLD_TONES,
    Block,
    Document,
    Equations,
    Heading,
    Listing,
    Paragraph,
    Table,
    in_full,
)

# A figure as `rounding` writes it: -12.5 or 1.2e-6.
NUMBER = re.compile(r"-?\d+(\.\d+)?(e[-+]?\d+)?")
_MARKUP = re.compile(
    r"""[\\`*\[\]<>|&~$\#!@]
      | (?<![^\W_])_ | _(?![^\W_])  # an underscore, unless it stands within a word
      | :(?=//) | (?<=www)\.        # what would make a link of an address
    """,
    re.VERBOSE,
)
# What would begin a list or underline a heading: "- a", "+", "==" or "1. a", but not -1.5.
_LIST_MARK = re.compile(r"^(\d*)([-+=](?![\d.])|(?<=\d)[.)](?= |$))")


def markdown_file(document: Document) -> bytes:
    return ("\n\n".join(filter(None, map(_markdown, in_full(document)))) + "\n").encode()


def _escaped(text: str) -> str:
    text = _MARKUP.sub(r"\\\g<0>", printable(text).strip())
    return _LIST_MARK.sub(r"\1\\\2", text)


def _markdown(block: Block) -> str:
    match block:
        case Heading():
            return f"{'#' * block.level} {_escaped(block.text)}"
        case Paragraph():
            return _emphasised(block.text, block.tone)
        case Equations():
            return "\n".join(f"    {printable(line)}" for line in block.lines)
        case Listing():
            return "\n".join(f"- {_escaped(line)}" for line in block.lines)
        case Table():
            return _markdown_table(block)
    return ""


def _markdown_table(table: Table) -> str:
    lines = [
        [_escaped(column.heading) for column in table.columns],
        ["--:" if column.numeric else "---" for column in table.columns],
    ]
    for row in table.rows:
        cells = [_emphasised(cell, row.marks.get(i, row.tone)) for i, cell in enumerate(row.cells)]
        if row.indented:
            cells[0] = f"↳ {cells[0]}"
        lines.append(cells)
    return "\n".join(f"| {' | '.join(cells)} |" for cells in lines)


def _emphasised(text: str, tone: str) -> str:
    return f"**{_escaped(text)}**" if text.strip() and tone in BOLD_TONES else _escaped(text)


def csv_file(document: Document) -> bytes:
    return csv_of(row for block in in_full(document) for row in _rows(block))


def _rows(block: Block) -> Iterator[Sequence[str]]:
    match block:
        case Heading() | Paragraph():
            yield [block.text]
        case Equations() | Listing():
            yield from ([line] for line in block.lines)
        case Table():
            yield from ([], [column.heading for column in block.columns])
            yield from (row.cells for row in block.rows)
            yield []


def csv_of(rows: Iterable[Sequence[str]]) -> bytes:
    text = io.StringIO()
    csv.writer(text).writerows([_inert(printable(cell)) for cell in row] for row in rows)
    return text.getvalue().encode("utf-8-sig")  # without the mark, Excel garbles µ and ″


def _inert(cell: str) -> str:
    """A spreadsheet would run a text that starts like a formula. A true minus sign does not."""
    if not cell.lstrip().startswith(tuple("=+-@")) or NUMBER.fullmatch(cell):
        return cell
    return f"−{cell[1:]}" if re.match(r"-\d", cell) else f"'{cell}"
