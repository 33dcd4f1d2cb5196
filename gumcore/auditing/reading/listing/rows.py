"""Gives a row its role, by what it holds.

A row is judged whole: one that is filled in like a source is one, whatever a cell of it says.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from gumcore.auditing.reading.columns import CHAIN, OF_FIGURES, Column, indices_of
from gumcore.auditing.reading.figures import holds_figure, size_of
from gumcore.auditing.reading.labels import Meaning, distribution_in
from gumcore.auditing.reading.options import Options
from gumcore.auditing.reading.statements import NO_COLUMN, Stacked, Total, totals_in_row
from gumcore.auditing.reading.total_labels import total_meaning
from gumcore.tables.cells import Cell, Row

# In a workbook's formula: SQRT(SUM…, or SUMSQ(…)^0.5.
_ROOT_OF_SQUARES = re.compile(r"SQRT\(\s*SUM|SUMSQ\(.*\)\s*\^\s*0?\.5", re.I)
_MOST_WORDS_OF_A_LABEL = 10


@dataclass(eq=False)
class Line:
    """A row with its role.

    That is "source", "subtotal", "total", "result" (the estimate among the totals), "text",
    "whole" (an input whose components follow), "continued" (merged with the row above), "other"
    (no part of the budget) or "unknown".
    """

    cells: Row
    role: str
    label: Cell  # its name, or else its first cell
    filled: int  # its figures from limit to contribution, and one more if it names a distribution
    totals: list[Total] = field(default_factory=list)
    is_inferred: bool = False  # its role comes from its place, and not from its words

    def has_total(self, *roles: str) -> bool:
        return self.role == "total" and any(total.role in roles for total in self.totals)


def as_role(line: Line, role: str) -> Line:
    """Gives a row one of ROW_ROLES, whatever its words say."""
    if role in ("source", "subtotal", "ignore"):
        return replace(line, role="other" if role == "ignore" else role)
    figures = [(index, cell) for index, cell in enumerate(line.cells) if holds_figure(cell)]
    figures = [pair for pair in figures if pair[1] is not line.label] or figures
    words = " ".join(cell.text for i, cell in enumerate(line.cells) if (i, cell) not in figures)
    return replace(line, role="total", totals=[Total(line.label, Meaning((role,)), figures, words)])


def _is_sentence(text: str) -> bool:
    return text.endswith(".") and len(text.split()) > _MOST_WORDS_OF_A_LABEL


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
        """Gives the rough size of its contribution or of its total, or 0 if it has neither."""
        cells = [line.cells[self._summed], *(c for total in line.totals for _, c in total.figures)]
        return next((size for size in map(size_of, cells) if size is not None), 0.0)

    def heads_components(self, line: Line, below: Line) -> bool:
        """Tells whether it has a symbol and only an estimate, above a source with no symbol."""
        figures = self._cells(line.cells, *OF_FIGURES)
        if not figures or figures != self._cells(line.cells, "estimate"):
            return False
        is_component = below.role == "source" and below.filled > 2
        has_symbols = [bool(self._cells(row.cells, "symbol")) for row in (line, below)]
        return is_component and has_symbols == [True, False]

    def _cells(self, row: Row, *roles: str) -> list[Cell]:
        return [row[index] for index in indices_of(self._columns, *roles) if row[index]]

    def line(self, row: Row) -> Line:
        """Judges a row: by the user's word, by its label, and last by its formulas and figures."""
        names = self._cells(row, "source", "symbol")
        label = names[0] if names else next(cell for cell in row if cell)
        line = Line(row, "source", label, self._filled(row))
        if role := self._options.role_of_row(row, label):
            return as_role(line, role)
        if row[self._summed] and row[self._summed].is_merged:
            return replace(line, role="continued")
        if isinstance(row, Stacked):
            return self._stacked(row)
        if totals := self._totals(line, has_name=bool(names)):
            return self._labelled(line, totals)
        return self._unlabelled(line)

    def _unlabelled(self, line: Line) -> Line:
        """A row without such a label is a total only by a formula like SQRT(SUMSQ(…))."""
        if line.filled < 2 and any(_ROOT_OF_SQUARES.search(cell.formula) for cell in line.cells):
            return replace(as_role(line, "u"), is_inferred=True)
        return line if self._cells(line.cells, *OF_FIGURES) else replace(line, role="text")

    def _filled(self, row: Row) -> int:
        filled = sum(map(holds_figure, self._cells(row, *CHAIN)))
        if not filled and any(map(holds_figure, self._cells(row, "type_b"))):
            filled = 1
        if any(map(self._is_distribution, self._cells(row, "distribution", "type"))):
            filled += 1
        return filled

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
        return Line(
            row, "total", label, 0, [Total(label, meaning, [(NO_COLUMN, figure)], label.text)]
        )

    def _labelled(self, line: Line, totals: list[Total]) -> Line:
        """Judges a row that has the label of a total, a subtotal or an aside such as "CMC"."""
        role = totals[0].role
        if not any(total.figures for total in totals) and _is_sentence(totals[0].label.text):
            return replace(line, role="text")  # a note such as "ν is the number of degrees of…"
        if role not in ("subtotal", "other"):
            return replace(line, role="total", label=totals[0].label, totals=totals)
        if not line.filled:
            return replace(line, role="text")
        return replace(line, role="subtotal") if role == "subtotal" and line.filled < 3 else line

    def _totals(self, line: Line, has_name: bool) -> list[Total]:
        """Gives the totals of a row. The more it is filled in, the plainer its label must be."""
        row = self._without_letters(line.cells) if has_name else line.cells
        totals = totals_in_row(row, self._options.vocabulary)
        if line.filled < 2:
            return totals
        if has_name and self.meaning(line).role:
            return totals if self._is_named_as_total(line) else []
        if line.filled > 2 or (has_name and not self._is_labelled_among_figures(line, totals)):
            return []
        return totals

    def _without_letters(self, row: Row) -> Row:
        """Beside a name, a lone U is for U-shaped and a K for the kelvin."""
        words = self._cells(row, "distribution", "type", "unit", "sensitivity_unit")
        letters = [cell for cell in words if len(cell.text) == 1]
        return [replace(cell, text="") if cell in letters else cell for cell in row]

    def _is_named_as_total(self, line: Line) -> bool:
        """In a row with several figures, "U" is likelier a voltage and "p" a pressure."""
        meaning = self.meaning(line)
        if meaning.role == "subtotal":
            return True
        is_input = len(line.label.text) <= 2 and meaning.role in ("k", "p", "U")
        return meaning.is_plain and not is_input and line.filled < 4

    def _is_labelled_among_figures(self, line: Line, totals: Sequence[Total]) -> bool:
        """The measurand's row may have its label in another column: "l | 50.0 | u_c | 12"."""
        in_chain = self._cells(line.cells, *CHAIN)
        plain = [total for total in totals if total.meaning.is_plain and not total.is_in_label]
        return any(total.label in in_chain for total in plain)
