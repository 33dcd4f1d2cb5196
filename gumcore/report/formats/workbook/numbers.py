"""Recasts a table so that a cell holds one number and nothing else, and gives that its format."""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from gumcore.model.units import tidy
from gumcore.report.document import Cell, Column, Figure, Formula, Ledger, Pair, Table, TableRow
from gumcore.report.figures import in_brackets
from gumcore.report.formats.tables import selected
from gumcore.report.prose import verbatim
from gumcore.rounding import format_fixed, format_number

# The last number in what is shown: all of "-1.20e-6", and the seconds of "30° 15′ 10.30".
_LAST_NUMBER = re.compile(r"\d+(?:\.(?P<decimals>\d+))?(?P<power>e[-+]?\d+)?(?=\D*$)")
_DECIMALS_OF_A_ROOT = 3
_MOST_FURTHER_DECIMALS = 4
_GENERAL_DIGITS = 10  # as many as a spreadsheet shows of a number without a format


@dataclass(frozen=True)
class Number(Figure):
    """A figure of a spreadsheet. What is `shown` only measures its column."""

    code: str = "General"  # of its format, for a positive number
    formula: str = ""

    @property
    def decimals(self) -> int | None:
        """None, unless its format is as plain as 0.00."""
        return len(self.code.partition(".")[2]) if set(self.code) <= {"0", "."} else None

    def characters_among(self, most_decimals: int) -> int:
        """How many it takes up, with the blanks after it."""
        if self.decimals is None:
            return len(self.shown) + 1  # for the + of E+7
        return len(self.shown) + most_decimals - self.decimals + int(self.decimals < most_decimals)

    def format_among(self, most_decimals: int) -> str:
        """Its format, with a true minus sign, and with blanks that line up the decimal marks."""
        if self.code == "General":
            return self.code
        code = self.code
        if self.decimals is not None and self.decimals < most_decimals:
            code += ("" if self.decimals else "_.") + "_0" * (most_decimals - self.decimals)
        # What is shown as zero gets no sign.
        is_zero = self.value < 0 and not self.shown.startswith("-")
        return code if is_zero else f'{code};"−"{code}'


def number_for(figure: Figure) -> Cell:
    """A spreadsheet has no number for ∞ and for NaN, so these stay words."""
    if not math.isfinite(figure.value):
        return figure.shown
    shown = _LAST_NUMBER.search(figure.shown)
    if shown is None:
        return _general(figure.value)
    decimals = len(shown["decimals"] or "")
    if shown["power"]:
        return Number(figure.shown, figure.value, code=f"{_zeros(decimals)}E+0")
    if figure.shown.endswith("%"):
        return Number(figure.shown, figure.value, code=f"{_zeros(decimals)}%")
    if "√" in figure.shown:
        decimals = _DECIMALS_OF_A_ROOT
    elif shown[0] == figure.shown:
        decimals = _decimals_that_agree(figure, decimals)
    return Number(format_fixed(figure.value, decimals), figure.value, code=_zeros(decimals))


def _general(value: float) -> Number:
    return Number(format_number(value, _GENERAL_DIGITS), value)


def _zeros(decimals: int) -> str:
    return "0." + "0" * decimals if decimals else "0"


def _decimals_that_agree(figure: Figure, decimals: int) -> int:
    """A format can only round to the nearest. But ν = 18.96, cut to 18.9, must not read as 19.0."""
    step = 10.0**-decimals
    for more in range(decimals, decimals + _MOST_FURTHER_DECIMALS + 1):
        if abs(float(format_fixed(figure.value, more)) - float(figure.shown)) < 0.9999 * step:
            return more
    return decimals


def with_single_numbers(table: Table) -> Table:
    """A pair gets two columns. A unit goes to the heading, or to a column of its own.

    A unit in the format would look the same, but is lost to a formula and to a program.
    """
    parts = [
        (index, column, cells)
        for index in range(len(table.columns))
        for column, cells in _columns(table.columns[index], [r.cells[index] for r in table.rows])
    ]
    origins = [index for index, _, _ in parts]
    widened = selected(table, origins)
    rows = [
        replace(row, cells=[cells[number] for _, _, cells in parts], notes=_once(row, origins))
        for number, row in enumerate(widened.rows)
    ]
    keys = sum(index < table.key_columns for index in origins)
    return replace(table, columns=[column for _, column, _ in parts], rows=rows, key_columns=keys)


def _once(row: TableRow, origins: Sequence[int]) -> dict[int, str]:
    """The note on a pair stays with its first number."""
    return {i: note for i, note in row.notes.items() if origins.index(origins[i]) == i}


def _columns(column: Column, cells: Sequence[Cell]) -> Iterator[tuple[Column, Sequence[Cell]]]:
    sides = _sides(column, cells)
    if len(sides) == 2 and _units(sides[0][1]) == _units(sides[1][1]):
        groups = [sides]  # both numbers of each pair have the same unit
    else:
        groups = [[side] for side in sides]
    for group in groups:
        yield from _with_units_apart(group)
    stars = ["*" if isinstance(cell, Pair) and cell.pattern[-1] == "*" else "" for cell in cells]
    if any(stars):  # which point to a note
        yield Column(""), stars


def _sides(column: Column, cells: Sequence[Cell]) -> list[tuple[Column, Sequence[Cell]]]:
    pair = next((cell for cell in cells if isinstance(cell, Pair)), None)
    if pair is None:
        return [(column, cells)]
    names = _names(column, pair)
    below = column.below.removeprefix(" ± ".join(names)).strip()  # which may name both already
    first, second = (replace(column, below=f"{name} {below}".strip()) for name in names)
    return [
        (first, [cell.first if isinstance(cell, Pair) else cell for cell in cells]),
        (second, [cell.second if isinstance(cell, Pair) else "" for cell in cells]),
    ]


def _names(column: Column, pair: Pair) -> tuple[str, str]:
    if any(column.parts):
        return column.parts
    return ("", "±") if "±" in pair.pattern else ("from", "to")


def _units(cells: Sequence[Cell]) -> list[str]:
    return [cell.unit if isinstance(cell, Figure) else "" for cell in cells]


def _with_units_apart(
    sides: Sequence[tuple[Column, Sequence[Cell]]],
) -> Iterator[tuple[Column, Sequence[Cell]]]:
    _, first = sides[0]
    units = {cell.unit for cell in first if isinstance(cell, Figure)}
    common = in_brackets(*units) if len(units) == 1 else ""
    for column, cells in sides:
        numbers = [number_for(cell) if isinstance(cell, Figure) else cell for cell in cells]
        yield replace(column, below=f"{column.below} {common}".strip()), numbers
    if len(units) > 1:
        yield Column("Unit"), [verbatim(tidy(unit)) for unit in _units(first)]


def ledger_as_table(ledger: Ledger) -> Table:
    """Its title and its heading take a row each, as those of any table do."""
    (title,), headings, *lines = ledger.rows()
    rows = [
        TableRow([*map(_ledger_cell, line), *[""] * (len(headings) - len(line))]) for line in lines
    ]
    rows = [replace(row, has_wide_label=True) for row in rows]
    columns = [
        Column(str(heading), numeric=any(_is_numeric(row.cells[index]) for row in rows))
        for index, heading in enumerate(headings)
    ]
    return Table(columns, rows, str(title), ledger.name)


def _is_numeric(cell: Cell) -> bool:
    return isinstance(cell, Number) or cell == "∞"


def _ledger_cell(cell: str | float | Figure | Formula) -> Cell:
    """A plain number is one that a user may change, so no format hides its digits."""
    if isinstance(cell, str):
        return cell
    if isinstance(cell, Figure):
        return number_for(cell)
    if not isinstance(cell, Formula):
        return _general(cell) if math.isfinite(cell) else format_number(cell)
    if isinstance(cell.value, str) or not math.isfinite(cell.value):
        shown = cell.value if isinstance(cell.value, str) else format_number(cell.value)
        return Number(shown, math.nan, formula=cell.text)
    number = number_for(Figure(cell.shown, cell.value))
    assert isinstance(number, Number)
    return replace(number, formula=cell.text)
