"""Gives a row its role, by what it holds.

A row is judged whole: one that is filled in like a source is one, whatever a cell of it says.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from gumcore.auditing.reading.columns import CHAIN, OF_FIGURES, Column, indices_of
from gumcore.auditing.reading.figures import approximate, holds_figure
from gumcore.auditing.reading.labels import Meaning, distribution_in, total_meaning
from gumcore.auditing.reading.options import Options
from gumcore.auditing.reading.statements import Stacked, Total, totals_in_row
from gumcore.tables.cells import Cell, Row

# In a workbook's formula: SQRT(SUM…, or SUMSQ(…)^0.5.
_ROOT_OF_SQUARES = re.compile(r"SQRT\(\s*SUM|SUMSQ\(.*\)\s*\^\s*0?\.5", re.I)


@dataclass(eq=False)
class Line:
    """A row with its role.

    That is "source", "subtotal", "total", "result" (the estimate among the totals), "text",
    "continued" (merged with the row above), "other" (no part of the budget) or "unknown".
    """

    cells: Row
    role: str
    label: Cell  # its name, or else its first cell
    filled: int  # how many of the things that a source has it has
    totals: list[Total] = field(default_factory=list)
    is_inferred: bool = False  # its role comes from its place, and not from its words

    def has_total(self, *roles: str) -> bool:
        return self.role == "total" and any(total.role in roles for total in self.totals)


def as_role(line: Line, role: str) -> Line:
    """`role` is one that a user can give."""
    if role in ("source", "subtotal", "ignore"):
        return replace(line, role="other" if role == "ignore" else role)
    figures = [(index, cell) for index, cell in enumerate(line.cells) if holds_figure(cell)]
    figures = [pair for pair in figures if pair[1] is not line.label] or figures
    words = " ".join(cell.text for i, cell in enumerate(line.cells) if (i, cell) not in figures)
    return replace(line, role="total", totals=[Total(line.label, Meaning((role,)), figures, words)])


class RowJudge:
    def __init__(self, columns: Sequence[Column], options: Options) -> None:
        self._columns = columns
        self._options = options
        summed = indices_of(columns, "contribution", "square", "u", "proportional", "spread")
        self._summed = summed[0]  # the column that a total sums

    @property
    def has_unknown_words(self) -> bool:
        return self._columns[self._summed].evidence == "arithmetic"

    def meaning(self, line: Line) -> Meaning:
        return total_meaning(line.label.text, self._options.vocabulary)

    def size(self, line: Line) -> float:
        """Roughly, of its contribution or of its total."""
        cells = [line.cells[self._summed], *(c for total in line.totals for _, c in total.figures)]
        return next((figure[0] for figure in map(approximate, cells) if figure), 0.0)

    def _cells(self, row: Row, *roles: str) -> list[Cell]:
        return [row[index] for index in indices_of(self._columns, *roles) if row[index]]

    def line(self, row: Row) -> Line:
        names = self._cells(row, "source", "symbol")
        label = names[0] if names else next(cell for cell in row if cell)
        line = Line(row, "source", label, self._filled(row))
        if role := self._options.rows.get(label.text) or self._options.rows.get(str(label.row)):
            return as_role(line, role)
        if row[self._summed] and row[self._summed].is_merged:
            return replace(line, role="continued")
        if isinstance(row, Stacked):
            return self._stacked(row)
        if totals := self._totals(line, bool(names)):
            return self._labelled(line, totals)
        if line.filled < 2 and any(_ROOT_OF_SQUARES.search(cell.formula) for cell in row):
            return replace(as_role(line, "u"), is_inferred=True)
        return line if self._cells(row, *OF_FIGURES) else replace(line, role="text")

    def _filled(self, row: Row) -> int:
        has_distribution = any(map(self._is_distribution, self._cells(row, "distribution", "type")))
        filled = sum(map(holds_figure, self._cells(row, *CHAIN)))
        return (filled or any(map(holds_figure, self._cells(row, "type_b")))) + has_distribution

    def _is_distribution(self, cell: Cell) -> bool:
        """The end of a label that was cut, such as "combined u_c", is not U-shaped."""
        vocabulary = self._options.vocabulary
        is_label = len(cell.text) > 1 and total_meaning(cell.text, vocabulary).role in ("u", "U")
        return bool(distribution_in(cell.text, vocabulary)) and not is_label

    def _stacked(self, row: Row) -> Line:
        label, figure = row[:2]
        meaning = total_meaning(label.text, self._options.vocabulary)
        if not meaning.role:
            return Line(row, "result", label, 0)
        return Line(row, "total", label, 0, [Total(label, meaning, [(-1, figure)], label.text)])

    def _labelled(self, line: Line, totals: list[Total]) -> Line:
        role = totals[0].role
        if role not in ("subtotal", "other"):
            return replace(line, role="total", label=totals[0].label, totals=totals)
        if not line.filled:
            return replace(line, role="text")
        return replace(line, role="subtotal") if role == "subtotal" and line.filled < 3 else line

    def _totals(self, line: Line, has_name: bool) -> list[Total]:
        """The more a row is filled in like a source, the plainer its label must be."""
        # Beside a name, U is for U-shaped and K for the kelvin.
        words = self._cells(line.cells, "distribution", "type", "unit", "sensitivity_unit")
        letters = [cell for cell in words if has_name and len(cell.text) == 1]
        row = [replace(cell, text="") if cell in letters else cell for cell in line.cells]
        totals = totals_in_row(row, self._options.vocabulary)
        if line.filled < 2:
            return totals
        by_name = self.meaning(line) if has_name else Meaning()
        if by_name.role:
            is_input = len(line.label.text) <= 2 and by_name.role in ("k", "p", "U")
            is_total = by_name.is_plain and not is_input and line.filled < 4
            return totals if is_total or by_name.role == "subtotal" else []
        # The measurand's row may have the label of its total in the column of the sensitivities.
        is_in_chain = any(
            total.label in self._cells(line.cells, *CHAIN) and not total.is_in_label
            for total in totals
            if total.meaning.is_plain
        )
        return totals if line.filled < 3 and (is_in_chain or not has_name) else []
