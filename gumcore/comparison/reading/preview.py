"""Shows how a table is read, so that the workbench can mark its rows and columns."""

import contextlib
from collections.abc import Sequence
from dataclasses import dataclass

from gumcore.comparison.reading.accounting import readings_of
from gumcore.comparison.reading.blocks.cutting import Block
from gumcore.comparison.reading.choosing.joining import layout_of
from gumcore.comparison.reading.choosing.offer import Sources, offer
from gumcore.comparison.reading.layouts.long import likeliest_heading
from gumcore.comparison.reading.named_rows import NamedRows
from gumcore.comparison.reading.results.labels import Labels
from gumcore.comparison.reading.roles import Roles
from gumcore.comparison.schema import ComparisonFile
from gumcore.errors import InputError
from gumcore.tables.cells import column_letters
from gumcore.tables.numbers import NumberReader
from gumcore.tables.reading import Reading
from gumcore.tables.vocabulary import Vocabulary


@dataclass(frozen=True)
class Preview:
    readings: Sequence[Reading]  # the roles of the first one's columns can be corrected
    sheet_names: Sequence[str]  # of all in the file

    def names_of(self, column: int) -> list[str]:
        """Gives the names by which the options can refer to a column, the best first.

        A heading is better than a letter, since it stays right when a column is inserted.
        """
        reading = self.readings[0]
        rows = reading.region.rows
        headings = [rows[index] for index, role in reading.row_roles.items() if role == "heading"]
        letter = column_letters(rows[0][column].column)
        # "A" names the column with that heading, if there is one, and then not the first column.
        is_taken = any(cell.text == letter for row in headings[:2] for cell in row)
        for row in headings[:2][::-1]:
            if row[column] and [cell.text for cell in row].count(row[column].text) == 1:
                return [row[column].text] if is_taken else [row[column].text, letter]
        return [letter]


def preview(sources: Sources, vocabulary: Vocabulary, choices: ComparisonFile) -> Preview:
    """Reads the likeliest table of results as far as it can be read."""
    named_rows = NamedRows(sources, choices.table)
    roles = named_rows.roles(vocabulary)
    parts = offer(named_rows.sources(), roles, choices).tables[0]
    blocks = [block for part in parts for block in part.blocks]
    try:
        layout = layout_of(parts, roles)
    except InputError:
        return Preview([_reading_of_heading(blocks[0], roles)], sources.sheet_names)
    labels = Labels(NumberReader((), choices.table.decimal), roles, choices)
    with contextlib.suppress(InputError):
        list(labels.results(layout.records))  # this finds the summaries
    return Preview(readings_of(blocks, layout, labels.summaries, roles), sources.sheet_names)


def _reading_of_heading(block: Block, roles: Roles) -> Reading:
    """A table that is refused still shows which of its columns are known."""
    start = likeliest_heading(block, roles)
    if start is None:
        columns = enumerate(roles.of_row(block.rows[0]))
        return Reading(block.region, {i: c.role for i, c in columns if c.is_named}, {}, ())
    columns = enumerate(roles.of_row(block.rows[start]))
    return Reading(block.region, {i: c.role for i, c in columns if c.role}, {start: "heading"}, ())
