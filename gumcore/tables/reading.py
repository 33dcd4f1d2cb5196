"""How a region is read: a role for each row and column, and an account of every figure in it."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, field

from gumcore.errors import listed
from gumcore.tables.cells import Cell
from gumcore.tables.numbers import starts_with_number
from gumcore.tables.regions import Region


@dataclass(frozen=True)
class Reading:
    region: Region
    column_roles: Mapping[int, str]  # by position; one without a role is left out
    row_roles: Mapping[int, str]
    used: Collection[Cell]
    # Why figures are not used. One reason may serve many cells, and is then told once.
    # An empty one marks what is no figure, such as the number of a row.
    reasons: Mapping[Cell, str] = field(default_factory=dict)

    def reason_for(self, cell: Cell) -> str:
        """Says why a figure is not used. It is empty for one that is, and for what is no figure."""
        if cell in self.used or cell.is_merged or not starts_with_number(cell):
            return ""
        return self.reasons.get(cell, "their part in the table is not known")

    def passed_over(self) -> Iterator[str]:
        """Yields a sentence for each reason, so that no figure is dropped in silence."""
        by_reason: dict[str, list[Cell]] = {}
        for cell in (cell for row in self.region.rows for cell in row):
            if reason := self.reason_for(cell):
                by_reason.setdefault(reason, []).append(cell)
        for reason, cells in by_reason.items():
            yield f"Passed over, since {reason}: {_where(cells)}."


def _where(cells: list[Cell]) -> str:
    if cells[0].page or cells[0].table:  # such a file shows no letters over its columns
        return listed(cell.text for cell in cells)
    if len(cells) > 3:
        return f"{len(cells)} figures from {cells[0].address} to {cells[-1].address}"
    return f"{listed(cell.text for cell in cells)} in {', '.join(cell.address for cell in cells)}"
