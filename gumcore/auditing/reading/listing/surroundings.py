"""Finds what other tables of a file add to a budget: its totals, sensitivities or type B."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from gumcore.auditing.reading.columns import GIVE_CONTRIBUTION
from gumcore.auditing.reading.figures import holds_figure
from gumcore.auditing.reading.labels import TYPE
from gumcore.auditing.reading.listing.header import find_header
from gumcore.auditing.reading.options import Options
from gumcore.auditing.reading.statements import NO_COLUMN, Total, totals_in_row, with_totals_in_rows
from gumcore.tables.cells import Cell
from gumcore.tables.regions import Region

_MOST_ROWS_OF_TOTALS = 12
_MOST_COLUMNS_OF_SENSITIVITIES = 5


@dataclass(frozen=True)
class Surroundings:
    totals: Sequence[Total] = ()
    sensitivities: Mapping[str, Cell] = field(default_factory=dict)  # by the names of inputs
    is_alone: bool = False  # no other table stands on its sheet or in its document


def totals_apart(region: Region, options: Options) -> list[Total]:
    """Gives the totals of a small table that has little else, such as "u_c | 12" and "U | 24"."""
    if len(region.rows) > _MOST_ROWS_OF_TOTALS:
        return []
    rows = with_totals_in_rows(region.rows, options.vocabulary)
    by_row = [totals_in_row(row, options.vocabulary) for row in rows if any(map(holds_figure, row))]
    totals = [total for of_row in by_row for total in of_row if total.meaning.is_plain]
    if by_row.count([]) > len(by_row) / 2 or not _are_of_one_budget(totals):
        return []
    # Its columns are not those of the budget.
    return [replace(t, figures=[(NO_COLUMN, cell) for _, cell in t.figures]) for t in totals]


def _are_of_one_budget(totals: Sequence[Total]) -> bool:
    """Then there is a u or a U, and no total has a whole row of figures."""
    has_uncertainty = any(total.role in ("u", "U") and total.figures for total in totals)
    return has_uncertainty and all(len(total.figures) <= 2 for total in totals)


def sensitivities_apart(region: Region, options: Options) -> dict[str, Cell]:
    """Gives the sensitivities by name, from a table that has only those, as some programs print."""
    if len(region.rows[0]) > _MOST_COLUMNS_OF_SENSITIVITIES:
        return {}
    header = find_header(region.rows, options)
    roles = [column.role for column in header.columns] if header else []
    if not (header and {"source", "sensitivity"} <= set(roles)) or GIVE_CONTRIBUTION & set(roles):
        return {}
    name, figure = roles.index("source"), roles.index("sensitivity")
    rows = region.rows[header.end :]
    return {row[name].text: row[figure] for row in rows if holds_figure(row[figure])}


def with_types_joined(regions: Sequence[Region]) -> list[Region]:
    """A table for type A and one for type B, under the same headings, are one budget."""
    joined: list[Region] = []
    for region in regions:
        if joined and _is_type(joined[-1], "A") and _is_type(region, "B"):
            first = joined[-1]
            if [cell.text for cell in first.rows[0][1:]] == [c.text for c in region.rows[0][1:]]:
                rows = [*first.rows, *region.rows[1:]]
                joined[-1] = replace(first, rows=rows, above=first.above[:-1], below=region.below)
                continue
        joined.append(region)
    return joined


def _is_type(region: Region, letter: str) -> bool:
    """Tells whether its title, its corner or its last label names this type, and no other."""
    cells = (*region.above[-1:], region.rows[0][0], region.rows[-1][0])
    return {match[1] for cell in cells for match in TYPE.finditer(cell.text)} == {letter}
