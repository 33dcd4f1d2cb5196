"""How a table is read, for a person who has it before them. It also serves one that is refused."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from gumcore.comparison.reading.long_layout import find_heading
from gumcore.comparison.reading.roles import Roles
from gumcore.comparison.reading.table import chosen_sheets, layout_of, widest_row
from gumcore.comparison.schema import TableOptions
from gumcore.errors import InputError
from gumcore.tables.cells import Cell, Sheet, column_letters


@dataclass(frozen=True)
class Preview:
    sheet: Sheet
    sheet_names: Sequence[str]  # of all in the file
    heading_row: int  # its index among the rows
    roles: Sequence[str]  # of each column; "" if it has none, or several
    used: Mapping[Cell, str]  # the role of each cell that is read

    def names_of(self, column: int) -> list[str]:
        """What may name it in the options, the best first: a heading survives a new column."""
        row = self.sheet.rows[self.heading_row]
        cell, letters = row[column], column_letters(row[column].column)
        is_unique = cell and [other.text for other in row].count(cell.text) == 1
        return [cell.text, letters] if is_unique else [letters]


def preview(sheets: Sequence[Sheet], options: TableOptions) -> Preview:
    names = [sheet.name for sheet in sheets if sheet.name]
    roles, sheets = Roles(options.columns), chosen_sheets(sheets, options.sheet)
    try:
        layout, (sheet, *_) = layout_of(sheets, options)
    except InputError:
        sheet = next((s for s in sheets if find_heading(s, roles) is not None), sheets[0])
        start = find_heading(sheet, roles)
        start = widest_row(sheet) if start is None else start
        return Preview(sheet, names, start, [c.role for c in roles.of_row(sheet.rows[start])], {})
    used = {field.cell: role for record in layout.records for role, field in record.items()}
    headings = {record["value"].column.cell for record in layout.records}
    start = next((i for i, row in enumerate(sheet.rows) if not headings.isdisjoint(row)), 0)
    read = [
        {used[c] for c in column if c in used}
        for column in zip(*sheet.rows[start + 1 :], strict=True)
    ]
    named = [c.role if c.is_named else "" for c in roles.of_row(sheet.rows[start])]
    found = [own.pop() if len(own) == 1 else "" for own in read] or named
    return Preview(sheet, names, start, [a or b for a, b in zip(named, found, strict=True)], used)
