"""Says how each region was read, and tells the user of everything in the file that was not."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from gumcore.comparison.reading.blocks.cutting import Block
from gumcore.comparison.reading.blocks.titles import says
from gumcore.comparison.reading.records import Layout, Record, is_bare_number
from gumcore.comparison.reading.roles import FIGURES, UNCERTAINTIES, Roles
from gumcore.comparison.schema import ComparisonFile
from gumcore.errors import listed, quoted
from gumcore.tables.cells import Cell, Row
from gumcore.tables.reading import Reading

_SUMMARY = "they are summaries"
_MOST_NAMED = 5  # tables, in one message
_SHORTEST_REMARK = 4  # characters
_SAYS_K_IS_2 = re.compile(r"\bk ?= ?2", re.I)


def readings_of(
    blocks: Sequence[Block], layout: Layout, summaries: Sequence[Record], roles: Roles
) -> list[Reading]:
    """Gives the reading of each block. `summaries` are the records of rows such as "Mean"."""
    left_out = {id(record) for record in summaries}
    cell_roles = _roles_of_cells([r for r in layout.records if id(r) not in left_out])
    of_summaries = _roles_of_cells(summaries)
    reasons = dict(layout.reasons)
    for cell, role in of_summaries.items():
        if cell not in cell_roles:
            reasons[cell] = _SUMMARY if role in FIGURES else ""
    headings = set(layout.headings)
    used = headings | cell_roles.keys() | _headings_of_fields(layout.records)

    readings = []
    for block in blocks:
        row_roles = {}
        for index, row in enumerate(block.rows):
            if role := _row_role(row, cell_roles, of_summaries, headings):
                row_roles[index] = role
        column_roles = _column_roles(block.rows, row_roles, cell_roles, roles)
        readings.append(Reading(block.region, column_roles, row_roles, used, reasons))
    return readings


def _roles_of_cells(records: Sequence[Record]) -> dict[Cell, str]:
    return {field.whole or field.cell: role for record in records for role, field in record.items()}


def _headings_of_fields(records: Sequence[Record]) -> set[Cell]:
    return {field.column.cell for record in records for field in record.values()}


def _row_role(
    row: Row, cell_roles: Mapping[Cell, str], of_summaries: Mapping[Cell, str], headings: set[Cell]
) -> str:
    read = {cell_roles.get(cell) for cell in row}
    if "value" in read:
        return "value"
    if not read.isdisjoint(UNCERTAINTIES):
        return "uncertainty"
    if any(of_summaries.get(cell) in FIGURES for cell in row):
        return "summary"
    return "heading" if all(cell in headings for cell in row) else ""


def _column_roles(
    rows: Sequence[Row], row_roles: Mapping[int, str], cell_roles: Mapping[Cell, str], roles: Roles
) -> dict[int, str]:
    """A column has the role in which all its cells were read, or the one that the user gave it."""
    column_roles = {}
    body = [rows[index] for index, role in row_roles.items() if role in FIGURES]
    for index, cells in enumerate(zip(*body, strict=True)):
        read = {cell_roles[cell] for cell in cells if cell in cell_roles}
        if len(read) == 1:
            column_roles[index] = read.pop()
    for index, role in row_roles.items():
        if role == "heading":
            columns = enumerate(roles.of_row(rows[index]))
            column_roles |= {i: column.role for i, column in columns if column.is_named}
    return column_roles


def passed_over(readings: Sequence[Reading]) -> tuple[list[str], list[str]]:
    """Gives notes on the figures that are left for a known reason, and warnings on all others."""
    notes, warnings = [], []
    for reading in readings:
        # An empty reason is not told, so that only the figures without any reason remain.
        silenced = replace(reading, reasons=dict.fromkeys(reading.reasons, ""))
        unexplained = list(silenced.passed_over())
        notes += [text for text in reading.passed_over() if text not in unexplained]
        warnings += unexplained
    return notes, warnings


def unused_tables(blocks: Sequence[Block], used: Sequence[Block]) -> Iterator[str]:
    """Names the sheets that are not read, and the other tables of figures on those that are."""
    sheets = {block.region.sheet for block in used}
    other_sheets = [block.region.sheet for block in blocks if block.region.sheet not in sheets]
    if other_sheets:
        yield f"These sheets are not used: {listed(dict.fromkeys(other_sheets))}."
    beside = [block for block in blocks if block not in used and block.region.sheet in sheets]
    tables = [block.called for block in beside if _has_numbers(block)]
    if len(tables) > _MOST_NAMED:
        tables[_MOST_NAMED:] = [f"and {len(tables) - _MOST_NAMED} more"]
    if tables:
        yield f"These tables are not used: {'; '.join(tables)}."


def _has_numbers(block: Block) -> bool:
    return any(is_bare_number(cell) for row in block.rows for cell in row)


def remarks(
    blocks: Sequence[Block], layout: Layout, roles: Roles, choices: ComparisonFile
) -> Iterator[str]:
    """Warns of a title, footnote or comment that says what the columns do not.

    Such are "All uncertainties for k = 2" over a column "u", and "* excluded from the mean".
    """
    read = {role for record in layout.records for role in record}
    texts = _free_texts(blocks, roles)
    if "u" in read and read.isdisjoint(("U", "uncertainty")):
        expanded = _saying_expanded(texts, roles)
        if expanded:
            yield _remark(expanded[0], "the uncertainties are read as standard ones")
    if read.isdisjoint(("contributes", "excluded")) and not choices.decisions:
        excluding = [cell for cell in texts if says(cell, "excluded", roles)]
        if excluding:
            yield _remark(excluding[0], "gumcore does not act on that")


def _free_texts(blocks: Sequence[Block], roles: Roles) -> list[Cell]:
    """Gives each text in and around the blocks once, except numbers and headings of figures."""
    cells: list[Cell] = []
    for block in blocks:
        for row in (block.region.above, *block.rows, block.region.below):
            cells += [c for c in row if len(c.text) >= _SHORTEST_REMARK and not is_bare_number(c)]
    distinct = {cell.text: cell for cell in reversed(cells)}  # the first cell with each text wins
    return [cell for cell in reversed(distinct.values()) if roles.of(cell).role not in FIGURES]


def _saying_expanded(texts: Sequence[Cell], roles: Roles) -> list[Cell]:
    return [c for c in texts if says(c, "expanded", roles) or _SAYS_K_IS_2.search(c.text)]


def _remark(cell: Cell, outcome: str) -> str:
    return f"{cell.place} says {quoted(cell.text)}, but {outcome}."
