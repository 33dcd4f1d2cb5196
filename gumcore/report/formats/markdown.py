"""Markdown, without pictures."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from gumcore.errors import printable
from gumcore.report.assembly import Report
from gumcore.report.document import (
    BOLD_TONES,
    Block,
    Equations,
    Heading,
    Listing,
    Paragraph,
    Table,
    TableRow,
    Tone,
)
from gumcore.report.figures import text_of
from gumcore.report.typography import Span, Typography

_MARKUP = re.compile(
    r"""[\\`*\[\]<>|&~$\#!@]
      | (?<![^\W_])_ | _(?![^\W_])  # an underscore, unless it stands within a word
      | :(?=//) | (?<=www)\.        # what would make a link of an address
    """,
    re.VERBOSE,
)
# What would begin a list or underline a heading: "- a", "+", "==" or "1. a", but not -1.5.
_LIST_MARK = re.compile(r"^(\d*)([-+=](?![\d.])|(?<=\d)[.)](?= |$))")


def markdown_file(report: Report) -> bytes:
    writer = _Writer(report.typography)
    parts = [*writer.title_block(report), *map(writer.block, report.blocks)]
    return ("\n\n".join(filter(None, parts)) + "\n").encode()


def _span(span: Span) -> str:
    """Tags, unlike asterisks, work beside any character."""
    text = _MARKUP.sub(r"\\\g<0>", span.text)
    if span.is_italic:
        text = f"<i>{text}</i>"
    return f"<sub>{text}</sub>" if span.is_subscript else text


@dataclass(frozen=True)
class _Writer:
    typography: Typography

    def _text(self, text: str, tone: Tone = "plain") -> str:
        line = "".join(map(_span, self.typography.spans(text))).strip()
        line = _LIST_MARK.sub(r"\1\\\2", line)
        return f"**{line}**" if line and tone in BOLD_TONES else line

    def title_block(self, report: Report) -> Iterator[str]:
        title = report.title
        yield f"# {self._text(title.text or title.kind)}"
        if title.text:
            yield self._text(title.kind)
        yield "\n".join(f"- {label}: {self._text(text)}" for label, text in report.particulars)

    def block(self, block: Block) -> str:
        match block:
            case Heading():
                return f"{'#' * (block.level + 1)} {block.number} {self._text(block.text)}"
            case Paragraph():
                return self._text(block.text, block.tone)
            case Equations():
                return "\n".join(f"    {printable(line)}" for line in block.lines)
            case Listing():
                return "\n".join(f"- {self._text(line)}" for line in block.lines)
            case Table():
                return "\n\n".join(self._table(block))
        return ""

    def _table(self, table: Table) -> Iterator[str]:
        if table.caption:
            yield f"**{table.number}.** {self._text(table.caption)}"
        lines = [
            [self._text(f"{column.heading} {column.below}") for column in table.columns],
            ["--:" if column.numeric else "---" for column in table.columns],
            *map(self._cells, table.rows),
        ]
        yield "\n".join(f"| {' | '.join(cells)} |" for cells in lines)
        yield from map(self._text, table.notes)

    def _cells(self, row: TableRow) -> list[str]:
        cells = [
            self._text(text_of(cell), row.marks.get(index, row.tone))
            for index, cell in enumerate(row.cells)
        ]
        if row.indented:
            cells[0] = f"↳ {cells[0]}"
        return cells
