"""The reading of each region, and what must be said of all that is not read."""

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
_MOST_NAMED = 5


def readings_of(
    blocks: Sequence[Block], layout: Layout, summaries: Sequence[Record], roles: Roles
) -> list[Reading]:
    left_out = {id(record) for record in summaries}
    cell_roles = _roles_of_cells([r for r in layout.records if id(r) not in left_out])
    of_summaries = _roles_of_cells(summaries)
    reasons = layout.reasons | {
        cell: _SUMMARY if role in FIGURES else ""
        for cell, role in of_summaries.items()
        if cell not in cell_roles
    }
    headings = set(layout.headings)
    used = headings | cell_roles.keys()
    of_fields = {field.column.cell for record in layout.records for field in record.values()}
    readings = []
    for block in blocks:
        row_roles = [_row_role(row, cell_roles, of_summaries, headings) for row in block.rows]
        body = [r for r, role in zip(block.rows, row_roles, strict=True) if role in FIGURES]
        column_roles = dict(_column_roles(body, cell_roles))
        heads = (r for r, role in zip(block.rows, row_roles, strict=True) if role == "heading")
        for row in heads:
            column_roles |= {i: c.role for i, c in enumerate(roles.of_row(row)) if c.is_named}
        by_position = {index: role for index, role in enumerate(row_roles) if role}
        readings.append(Reading(block.region, column_roles, by_position, used | of_fields, reasons))
    return readings


def _roles_of_cells(records: Sequence[Record]) -> dict[Cell, str]:
    return {f.whole or f.cell: role for record in records for role, f in record.items()}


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


def _column_roles(body: Sequence[Row], cell_roles: Mapping[Cell, str]) -> Iterator[tuple[int, str]]:
    for index, cells in enumerate(zip(*body, strict=True)):
        read = {cell_roles[cell] for cell in cells if cell in cell_roles}
        if len(read) == 1:
            yield index, read.pop()


def passed_over(readings: Sequence[Reading]) -> tuple[list[str], list[str]]:
    """The sentences on figures that are left for a known reason, and those on all others."""
    notes, warnings = [], []
    for reading in readings:
        unexplained = list(
            replace(reading, reasons=dict.fromkeys(reading.reasons, "")).passed_over()
        )
        notes += [text for text in reading.passed_over() if text not in unexplained]
        warnings += unexplained
    return notes, warnings


def unused_tables(blocks: Sequence[Block], used: Sequence[Block]) -> Iterator[str]:
    sheets = {block.region.sheet for block in used}
    if others := dict.fromkeys(b.region.sheet for b in blocks if b.region.sheet not in sheets):
        yield f"These sheets are not used: {listed(others)}."
    tables = [
        block.called
        for block in blocks
        if block not in used
        and block.region.sheet in sheets
        and any(is_bare_number(cell) for row in block.rows for cell in row)
    ]
    if tables:
        more = f"; and {len(tables) - _MOST_NAMED} more" if tables[_MOST_NAMED:] else ""
        yield f"These tables are not used: {'; '.join(tables[:_MOST_NAMED])}{more}."


def remarks(
    blocks: Sequence[Block], layout: Layout, roles: Roles, choices: ComparisonFile
) -> Iterator[str]:
    """A title, footnote or comment is not acted on, though it may say what the table does not."""
    read = {role for record in layout.records for role in record}
    texts = [
        cell
        for block in blocks
        for row in (block.region.above, *block.rows, block.region.below)
        for cell in row
        if len(cell.text) > 3 and not is_bare_number(cell)
    ]
    distinct = {cell.text: cell for cell in reversed(texts)}
    texts = [cell for cell in reversed(distinct.values()) if roles.of(cell).role not in FIGURES]

    def is_expanded(cell: Cell) -> bool:
        return says(cell, "expanded", roles) or bool(re.search(r"\bk ?= ?2", cell.text, re.I))

    if "u" in read and read.isdisjoint(("U", "uncertainty")):
        for cell in list(filter(is_expanded, texts))[:1]:
            yield _remark(cell, "the uncertainties are read as standard ones")
    if read.isdisjoint(("contributes", "excluded")) and not choices.decisions:
        for cell in [cell for cell in texts if says(cell, "excluded", roles)][:1]:
            yield _remark(cell, "gumcore does not act on that")


def _remark(cell: Cell, outcome: str) -> str:
    return f"{cell.place} says {quoted(cell.text)}, but {outcome}."
