"""CSV, without pictures. Its figures keep the plain form that a spreadsheet reads as numbers."""

import csv
import io
import re
from collections.abc import Iterable, Iterator, Sequence

from gumcore.errors import printable
from gumcore.report import prose
from gumcore.report.assembly import Report
from gumcore.report.document import (
    Block,
    Cell,
    Equations,
    Figure,
    Heading,
    Listing,
    Paragraph,
    Table,
)
from gumcore.report.figures import text_of
from gumcore.report.typography import NO_BREAK, Typography

# A figure as `rounding` writes it, -12.5 or 1.2e-6, perhaps with a decimal comma.
NUMBER = re.compile(r"-?\d+([.,]\d+)?(e[-+]?\d+)?")


def csv_file(report: Report) -> bytes:
    typography = report.typography
    rows: list[Sequence[Cell]] = [[report.title.text or report.title.kind], *report.particulars]
    rows += [row for block in report.blocks for row in _rows(block)]
    texts = ([_text(cell, typography) for cell in row] for row in rows)
    return csv_of(texts, ";" if typography.decimal_comma else ",")


def _rows(block: Block) -> Iterator[Sequence[Cell]]:
    match block:
        case Heading():
            yield [f"{prose.verbatim(block.number)} {block.text}"]
        case Paragraph():
            yield [block.text]
        case Equations():
            yield from ([prose.verbatim(line)] for line in block.lines)
        case Listing():
            yield from ([line] for line in block.lines)
        case Table():
            yield []
            if block.caption:
                yield [f"{block.number}. {block.caption}"]
            yield [f"{column.heading} {column.below}".strip() for column in block.columns]
            yield from (row.cells for row in block.rows)
            yield []
            yield from ([note] for note in block.notes)


def _text(cell: Cell, typography: Typography) -> str:
    if isinstance(cell, Figure) and not cell.unit:
        return cell.shown.replace(".", ",") if typography.decimal_comma else cell.shown
    return typography.line(text_of(cell)).replace(NO_BREAK, " ")


def csv_of(rows: Iterable[Sequence[str]], separator: str = ",") -> bytes:
    text = io.StringIO()
    writer = csv.writer(text, delimiter=separator)
    writer.writerows([_inert(printable(cell)) for cell in row] for row in rows)
    return text.getvalue().encode("utf-8-sig")  # without the mark, Excel garbles µ and ″


def _inert(cell: str) -> str:
    """A spreadsheet would run a text that starts like a formula."""
    if not cell.lstrip().startswith(tuple("=+-@")) or NUMBER.fullmatch(cell):
        return cell
    return f"'{cell}"
