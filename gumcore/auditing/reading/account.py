"""Records what became of each figure while a budget was read: used, passed over or unreadable."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from gumcore.errors import Place
from gumcore.tables.cells import Cell

_MOST_ALIKE = 2  # failures in one column that are told one by one


@dataclass
class Account:
    used: set[Cell] = field(default_factory=set)
    reasons: dict[Cell, str] = field(default_factory=dict)
    unchecked: list[str] = field(default_factory=list)
    _failures: dict[object, list[tuple[Place, str]]] = field(default_factory=dict)

    def use(self, cell: Cell) -> None:
        self.used.add(cell)

    def pass_over(self, cells: Iterable[Cell], reason: str) -> None:
        for cell in cells:
            self.reasons.setdefault(cell, reason)

    def are_no_figures(self, cells: Iterable[Cell]) -> None:
        """Passes over cells in silence, such as names, remarks and the numbers of rows."""
        self.pass_over(cells, "")

    def fail(self, cell: Cell, message: str, cause: object = None) -> None:
        """Marks a cell as unreadable, so that the budget cannot pass.

        Many failures with the same `cause` are told as one.
        """
        self.use(cell)
        self._failures.setdefault(cause or cell, []).append((cell.place, message))

    @property
    def unreadable(self) -> list[tuple[Place, str]]:
        told = []
        for (place, message), *others in self._failures.values():
            if len(others) < _MOST_ALIKE:
                told += [(place, message), *others]
            else:
                told.append((place, f"{message} So it is with {len(others)} more rows."))
        return told
