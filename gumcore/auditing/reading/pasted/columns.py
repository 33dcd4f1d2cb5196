"""Pasted cells as columns, and the kind of text that a column holds."""

import re
from collections.abc import Callable
from dataclasses import dataclass

from gumcore import files
from gumcore.budget.distributions import find_distribution
from gumcore.budget.statements import statement_in, way_named
from gumcore.errors import InputError
from gumcore.tables.carriers.text.delimited import split_lines
from gumcore.tables.cells import Cell, check_cells
from gumcore.tables.numbers import is_blank
from gumcore.tables.typed import is_unit
from gumcore.tables.vocabulary import load_vocabulary

FIGURES = ("value", "spread", "k", "dof")  # in the order in which a budget has them
STARTS_AS_FIGURE = re.compile(r"[-+−±(\[\s]*[.,]?\d|[=∞√]|inf")
ROOT = re.compile(r"(?:√|sqrt)\s*\(?(\d+)\)?", re.I)  # √3 or sqrt(3)


@dataclass
class Column:
    cells: list[str]
    heading: str = ""
    key: str = ""  # of the cells that it fills, or "" if it fills none
    way: str = ""  # that its heading names, like the next two
    unit: str = ""
    k: str = ""

    @property
    def filled(self) -> list[str]:
        return list(filter(None, self.cells))


def columns_of(text: str) -> list[Column]:
    check_cells(text.count("\n") + text.count("\t"), "the pasted cells")
    lines = [fields for _, fields in split_lines(files.tidy(text).rstrip("\n"), "\t")]
    width = max(map(len, lines), default=0)
    rows = [[*map(_cleaned, line), *[""] * (width - len(line))] for line in lines]
    return [Column(list(cells)) for cells in zip(*rows, strict=True)]


def _cleaned(cell: str) -> str:
    """A dash or "n/a" is an empty cell."""
    cell = " ".join(cell.split())
    return "" if is_blank(Cell(cell, 0, 0, "")) else cell


def holds_figures(column: Column) -> bool:
    def is_figure(cell: str) -> bool:
        statement = statement_in(cell)
        spread = statement.spread if statement else ""  # of "U=0.2", and of "U-shaped" too
        return bool(STARTS_AS_FIGURE.match(cell) or STARTS_AS_FIGURE.match("".join(spread)))

    return mostly(column, is_figure)


def mostly(column: Column, test: Callable[[str], object]) -> bool:
    passed = sum(bool(test(cell)) for cell in column.filled)
    return passed > 0 and 2 * passed >= len(column.filled)


def _distribution_named(text: str) -> str:
    """The name of a distribution as people spell it: "Rect.", "R" or "Rechteck". Else ""."""
    try:
        return find_distribution(text).name
    except InputError:
        role = load_vocabulary().role("budget_distributions", text, others=2)
        return "" if role == "type A" else role


# For each column of words, what gives a cell's meaning, or nothing if it is no such word.
WORDS: dict[str, Callable[[str], object]] = {
    "unit": is_unit,
    "way": way_named,
    "distribution": _distribution_named,
}
