"""From the cells of one row to its budget, and from an error in that budget back to its cell."""

import contextlib
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import NamedTuple

from gumcore.budget.budget import Budget
from gumcore.budget.loading import Variants
from gumcore.budget.parameters import as_text
from gumcore.budget.sets.columns import Column
from gumcore.budget.sets.table import SetTable
from gumcore.budget.sets.targets import Target, inputs_with
from gumcore.errors import InputError, Place, listed, quoted
from gumcore.model.quantities import split_list
from gumcore.model.units import NO_UNIT, Unit, coherent_unit
from gumcore.tables.cells import Cell, Row, column_letters
from gumcore.tables.headings import is_other_scale, unit_in
from gumcore.tables.numbers import DecimalMark, NumberReader, is_blank


class Figure(NamedTuple):
    text: str  # with its unit, as a budget file would have it
    cell: Cell


@dataclass(frozen=True)
class RowBudget:
    budget: Budget
    figures: Mapping[Target, list[Figure]]
    warnings: list[str]

    @property
    def settings(self) -> dict[str, str]:
        return {target.name: as_text(text) for target, text in _texts(self.figures).items()}


class RowReader:
    """Reads the rows of one table. Their budgets share what no column reaches."""

    def __init__(self, budget: Budget, table: SetTable, decimal: DecimalMark | None) -> None:
        self._budget, self._table = budget, table
        self._variants = Variants(budget.declaration)
        self._columns = table.columns.figures
        cells = {
            target: [cell for row in table.rows for _, cell in self._cells(row, target)]
            for target in self._columns
        }
        self._numbers = NumberReader((cell for of in cells.values() for cell in of), decimal)
        self._cell_units = {target: self._units_in(cells[target]) for target in cells}

    def labels(self, row: Row) -> dict[str, str]:
        texts = {cell.column: cell.text for cell in row}
        return {
            label: texts.get(number, "") for label, number in self._table.columns.labels.items()
        }

    def budget_of(self, row: Row) -> RowBudget:
        if fault := self._table.faults.get(row[0].row):
            raise fault
        warnings: list[str] = []
        figures = {target: self._figures(row, target, warnings) for target in self._columns}
        texts = _texts(figures)
        parameters = {target.name: text for target, text in texts.items() if not target.input}
        of_inputs = {target: text for target, text in texts.items() if target.input}
        try:
            budget = self._variants.at(parameters, inputs_with(self._budget, of_inputs))
        except InputError as error:
            raise in_row(error, figures) from None
        return RowBudget(budget, figures, warnings)

    def account(self) -> Iterator[str]:
        """Sentences that say what each column gives, and what none does."""
        yield from map(self._origin_in_words, self._columns)
        if chosen := sorted(self._table.columns.chosen):
            letters = ", ".join(map(column_letters, chosen))
            yield f"Read as chosen, and not by their headings: {letters}."
        if labels := self._table.columns.labels:
            yield f"Labels, which enter no result: {listed(labels, most=40)}."
        content = self._budget.declaration.content
        given = {target.input or target.name for target in self._columns}
        if others := [n for n in (*(content.parameters or ()), *content.inputs) if n not in given]:
            yield f"No column gives {listed(others, 'or', most=20)}."

    def _origin_in_words(self, target: Target) -> str:
        letters = [self._column_in_words(column) for column in self._columns[target]]
        where = f"Columns {', '.join(letters)} give"
        if len(letters) == 1:
            where = f"Column {letters[0]} gives"
        counts = self._counts_in_words(target) if target.key == "readings" else ""
        return f"{where} {target.meaning}{self._units_in_words(target)}{counts}."

    def _column_in_words(self, column: Column) -> str:
        """Its letter, and its heading if that is not what says what it gives."""
        heading = column.heading
        letters = column_letters(heading.column)
        if heading.column not in self._table.columns.chosen:
            return letters
        is_headed = heading.row < self._table.rows[0][0].row
        return f"{letters} ({quoted(heading.text)})" if is_headed else letters

    def _counts_in_words(self, target: Target) -> str:
        rows = (self._cells(row, target) for row in self._table.rows)
        counts = sorted({sum(not is_blank(cell) for _, cell in cells) for cells in rows})
        if len(counts) == 1:
            return f": {counts[0]} in each row"
        return f": from {counts[0]} to {counts[-1]} in a row"

    def _units_in_words(self, target: Target) -> str:
        stated = [column.unit for column in self._columns[target]] + self._cell_units[target]
        if symbols := dict.fromkeys(unit.symbol for unit in stated if unit.symbol):
            return f", in {' or '.join(symbols)}"
        if number := self._table.columns.of_units.get(target):
            return f", in the unit of column {column_letters(number)}"
        if target.unit and target.unit.symbol:
            return f", in the budget's {target.unit.symbol}"
        return ""

    def _cells(self, row: Row, target: Target) -> Iterator[tuple[Column, Cell]]:
        """With the blank ones. A list in one cell, as in "21; 24; 19", counts as several."""
        filled = {cell.column: cell for cell in row}
        for column in self._columns[target]:
            cell = filled.get(column.heading.column) or row[0].empty_at(column.heading.column)
            if target.takes_several and cell.stored is None:
                items = split_list(cell.text.removeprefix("[").removesuffix("]"))
                yield from ((column, replace(cell, text=item)) for item in items)
            else:
                yield column, cell

    def _units_in(self, cells: list[Cell]) -> list[Unit]:
        units = []
        for cell in cells:
            with contextlib.suppress(InputError):  # which the reading of its row will raise
                units.append(self._numbers.read(cell).unit)
        return [unit for unit in dict.fromkeys(units) if unit.symbol]

    def _figures(self, row: Row, target: Target, warnings: list[str]) -> list[Figure]:
        cells = list(self._cells(row, target))
        blanks = [cell for _, cell in cells if is_blank(cell)]
        figures = [self._figure(c, column, target, row) for column, c in cells if not is_blank(c)]
        if figures and target.key == "readings":
            self._check_readings(target, [cell for _, cell in cells], warnings)
        elif blanks:
            fix = "Fill it in, or remove the row. The budget file's figure is not used instead."
            raise blanks[0].error(f"there is no figure for {target.meaning}.", fix)
        elif target.size not in (None, len(figures)):
            cause = f"{target.meaning} has {target.size} elements, and the row {len(figures)}."
            raise figures[0].cell.error(cause, "Give a figure for each.")
        return figures

    def _check_readings(self, target: Target, cells: list[Cell], warnings: list[str]) -> None:
        keys = self._budget.declaration.content.inputs[target.input]
        effect = keys if target.component is None else (keys.components or [])[target.component]
        readings = [cell for cell in cells if not is_blank(cell)]
        if len(readings) < 2 and effect.pooled is None:
            fix = 'Give two or more, or give the input a "pooled" standard deviation.'
            raise readings[0].error(f"there is only one of {target.meaning}.", fix)
        if gaps := list(filter(is_blank, cells[: len(readings)])):
            if effect.series is not None:
                cause = f"there is a gap among {target.meaning}, which are paired with others."
                fix = "Fill it in, or remove that reading from the whole series."
                raise gaps[0].error(cause, fix)
            warnings.append(f"There is a gap among {target.meaning}. The others are used.")

    def _figure(self, cell: Cell, column: Column, target: Target, row: Row) -> Figure:
        number = self._numbers.read(cell)
        units = (number.unit, self._unit_beside(row, target), column.unit)
        unit = next((unit for unit in units if unit.symbol), None)
        if unit is None:
            unit = self._unit_of_bare(cell, target)
            self._refuse_other_scale(cell, unit, row)
        # A workbook's 10 comes as 10.0, which would claim a digit that no one wrote.
        digits = number.digits if cell.stored is None else number.digits.normalize()
        return Figure(_written(digits, unit), cell)

    def _unit_beside(self, row: Row, target: Target) -> Unit:
        """That of a column headed "Unit", if it follows those of the target."""
        number = self._table.columns.of_units.get(target)
        cell = next((cell for cell in row if cell.column == number), None)
        if cell is None or is_blank(cell):
            return NO_UNIT
        unit = unit_in(cell.text)
        if unit is None:
            fix = "Write its symbol, or give the column another heading."
            raise cell.error(f"{quoted(cell.text)} is not a known unit.", fix)
        return unit

    def _refuse_other_scale(self, bare: Cell, assumed: Unit, row: Row) -> None:
        """A column of units may be meant for more figures than the one before it."""
        for cell in row:
            unit = unit_in(cell.text) if cell.column in self._table.columns.with_units else None
            if unit and unit.symbol and is_other_scale(unit, assumed):
                raise bare.error(
                    f"{quoted(bare.text)} has no unit, and {cell.address} says "
                    f"{quoted(unit.symbol)} where the budget has {quoted(assumed.symbol)}.",
                    "Add the unit to the heading, or put the column of units next to this one.",
                )

    def _unit_of_bare(self, cell: Cell, target: Target) -> Unit:
        fix = "Add the unit to the cell, or to the heading."
        if target.unit is None:
            cause = f"{quoted(cell.text)} has no unit, and the budget has a formula for it."
            raise cell.error(cause, fix)
        if others := [unit.symbol for unit in self._cell_units[target] if unit != target.unit]:
            cause = f"{quoted(cell.text)} has no unit, while others beside it are in {others[0]}."
            raise cell.error(cause, fix)
        return target.unit


def _written(digits: Decimal, unit: Unit) -> str:
    """A unit that begins with a factor, as 1e-6/K does, cannot follow a number."""
    if unit.symbol[:1].isdigit() and unit.factor != 1:
        scaled = digits * unit.factor.numerator / unit.factor.denominator
        return f"{scaled:f} {coherent_unit(unit.dimension).symbol}".strip()
    return f"{digits:f} {unit.symbol}".strip()


def _texts(figures: Mapping[Target, list[Figure]]) -> dict[Target, str | list[str]]:
    return {
        target: [figure.text for figure in given] if target.takes_several else given[0].text
        for target, given in figures.items()
    }


def in_row(error: InputError, figures: Mapping[Target, list[Figure]]) -> InputError:
    """An error of a row's budget, at the cell that caused it, or else at the row's first figure."""
    if error.place and (cell := _cell_behind(error.place, figures)):
        return cell.error(error.cause, error.fix)
    cells = [figure.cell for given in figures.values() for figure in given]
    stretch = f"{cells[0].address} to {cells[-1].address}" if cells[1:] else cells[0].address
    in_budget = f" ({error.place})" if error.place else ""
    cause = f"with the figures in {stretch}, {error.cause.removesuffix('.')}{in_budget}."
    return cells[0].error(cause, error.fix)


def _cell_behind(place: Place, figures: Mapping[Target, list[Figure]]) -> Cell | None:
    """The cell whose figure stands at this place of the budget."""
    for target, given in figures.items():
        if target.input and place.keys[: len(target.path)] == target.path:
            last = place.keys[-1]
            return given[last if isinstance(last, int) else 0].cell
        if place.file.endswith(f", setting {quoted(target.name)}"):
            return given[0].cell
    return None
