"""What other tables of a file add to a budget: its totals, its sensitivities, or its type B."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from gumcore.auditing.reading.columns import GIVE_CONTRIBUTION, find_header
from gumcore.auditing.reading.figures import holds_figure
from gumcore.auditing.reading.labels import TYPE
from gumcore.auditing.reading.options import Options
from gumcore.auditing.reading.statements import Total, totals_in_row, with_totals_in_rows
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
    """Those of a table that has u or U, and mostly totals. Else none."""
    if len(region.rows) > _MOST_ROWS_OF_TOTALS:
        return []
    rows = with_totals_in_rows(region.rows, options.vocabulary)
    by_row = [totals_in_row(row, options.vocabulary) for row in rows if any(map(holds_figure, row))]
    totals = [total for of_row in by_row for total in of_row if total.meaning.is_plain]
    is_short = all(len(total.figures) <= 2 for total in totals)
    has_uncertainty = any(total.role in ("u", "U") and total.figures for total in totals)
    if not (is_short and has_uncertainty and 2 * by_row.count([]) <= len(by_row)):
        return []
    # Its columns are not those of the budget.
    return [replace(t, figures=[(-1, cell) for _, cell in t.figures]) for t in totals]


def sensitivities_apart(region: Region, options: Options) -> dict[str, Cell]:
    """Some programs print them in a table of their own."""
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
    cells = (*region.above[-1:], region.rows[0][0], region.rows[-1][0])
    return {match[1] for cell in cells for match in TYPE.finditer(cell.text)} == {letter}
