"""Reads the document of a report as a person would, whatever its format."""

from gumcore.report.document import Equations, Heading, Listing, Picture, Table
from gumcore.report.figures import text_of
from gumcore.report.prose import plain
from gumcore.report.writing import report_of

HOSTILE = ["ϑ\uffff", "-1.5", "=1+1", "<b>", "$x$", "#let", "\\input", "long" * 60]


def rows_of(table):
    return [[plain(text_of(cell)) for cell in row.cells] for row in table.rows]


def words_of(blocks):
    texts = []
    for block in blocks:
        if isinstance(block, Table):
            texts += [f"{column.heading} {column.below}" for column in block.columns]
            texts += [*(" ".join(row) for row in rows_of(block)), *block.notes]
        elif isinstance(block, Listing | Equations):
            texts += block.lines
        elif not isinstance(block, Picture):
            texts.append(block.text)
    return plain(" ".join(texts))


def sections_of(result):
    """The blocks under each heading, which is the first of them."""
    sections = {}
    for block in report_of(result)[1:]:
        if isinstance(block, Heading):
            blocks = sections[plain(block.text)] = []
        blocks.append(block)
    return sections
