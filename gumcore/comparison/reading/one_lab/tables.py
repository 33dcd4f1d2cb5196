"""Finds the tables of results in a participant's report, and gives each a laboratory."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

from gumcore.comparison.reading.blocks.cutting import Block, blocks_of
from gumcore.comparison.reading.choosing.candidates import (
    Candidate,
    Candidates,
    Fit,
    heads_a_budget,
    is_budget,
)
from gumcore.comparison.reading.choosing.joining import joined
from gumcore.comparison.reading.choosing.offer import Parts
from gumcore.comparison.reading.layouts.long import known_roles, likeliest_heading
from gumcore.comparison.reading.roles import UNCERTAINTIES, Roles
from gumcore.comparison.schema import ComparisonFile
from gumcore.tables.cells import Row
from gumcore.tables.numbers import starts_with_number
from gumcore.tables.regions import Region
from gumcore.tables.vocabulary import Vocabulary

_STAND_IN = "this participant"


def tables_of_results(
    regions: Sequence[Region], roles: Roles, choices: ComparisonFile
) -> Sequence[Parts]:
    blocks = [
        _with_laboratory(_upright(block, roles), roles)
        for block in blocks_but_budgets(regions, roles.vocabulary)
    ]
    # A table of conditions, such as "Quantity, Value", has no uncertainties.
    candidates = [
        candidate
        for candidate in Candidates(roles, choices).among(blocks)
        if candidate.kind == "long" and _speaks_of_uncertainty(candidate.blocks[0], roles)
    ]
    evident = [candidate for candidate in candidates if candidate.fit == Fit.RESULTS]
    return joined(evident or [c for c in candidates if _lacks_only_a_heading(c, roles)], roles)


def blocks_but_budgets(regions: Sequence[Region], vocabulary: Vocabulary) -> list[Block]:
    by_headings = Roles({}, vocabulary)  # a column that is named must not hide a budget
    parts = [part for region in regions for part in _cut_at_any_heading(region, by_headings)]
    return [block for block in blocks_of(parts, by_headings) if not is_budget(block, by_headings)]


def _cut_at_any_heading(region: Region, roles: Roles) -> Iterator[Region]:
    """A form may have its letterhead, results and budgets on one sheet, with no gaps between."""
    starts = [start for start in _starts(region, roles) if _has_figures(region.rows[:start])]
    for start, end in pairwise([0, *starts, len(region.rows)]):
        above = region.above if start == 0 else ()
        below = region.below if end == len(region.rows) else ()
        yield replace(region, rows=region.rows[start:end], above=above, below=below)


def _starts(region: Region, roles: Roles) -> Iterator[int]:
    """The rows at which a table starts, with its title or with its headings."""
    for index, (previous, row) in enumerate(pairwise(region.rows), 1):
        is_heading = len(known_roles(row, roles)) > 1 or heads_a_budget(row, roles)
        if not is_heading or sum(map(bool, row)) < 2 or _has_figures([row]):
            continue
        if sum(map(bool, previous)) == 1:
            yield index - 1
        elif _has_figures([previous]):
            yield index


def _has_figures(rows: Sequence[Row]) -> bool:
    return any(starts_with_number(cell) for row in rows for cell in row)


def _lacks_only_a_heading(candidate: Candidate, roles: Roles) -> bool:
    """Whether it has measurands and uncertainties, so that another column may have the values."""
    block = candidate.blocks[0]
    known = known_roles(block.rows[likeliest_heading(block, roles) or 0], roles)
    return candidate.fit == Fit.POSSIBLE and not known.isdisjoint(("nominal", "measurand"))


def _speaks_of_uncertainty(block: Block, roles: Roles) -> bool:
    headings = block.rows[: block.heading_rows]
    if any(not known_roles(row, roles).isdisjoint(UNCERTAINTIES) for row in headings):
        return True
    return any("±" in cell.text or "+/-" in cell.text for row in block.rows for cell in row)


def _upright(block: Block, roles: Roles) -> Block:
    """Turns a table whose headings run down its side, with a result in each column."""
    turned = block.region.transposed()
    down_the_side = known_roles(turned.rows[0], roles)
    if "value" in down_the_side and not down_the_side.isdisjoint(UNCERTAINTIES):
        return replace(block, region=turned, heading_rows=1)
    return block


def _with_laboratory(block: Block, roles: Roles) -> Block:
    start = likeliest_heading(block, roles)
    if start is None or "lab" in known_roles(block.rows[start], roles):
        return block
    column = max(cell.column for row in block.rows for cell in row) + 1

    def extended(index: int, row: Row) -> Row:
        text = ""
        if index == start:
            text = "Laboratory"
        elif index > start and any(map(starts_with_number, row[1:])):
            text = _STAND_IN
        return [*row, replace(row[0].empty_at(column), text=text)]

    rows = [extended(index, row) for index, row in enumerate(block.rows)]
    return replace(block, region=replace(block.region, rows=rows))
