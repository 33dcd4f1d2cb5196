"""Reads the value and the standard uncertainty of one result, with their units."""

import re
from collections.abc import Sequence

from gumcore.comparison.reading.capitals import with_small_units
from gumcore.comparison.reading.questions import OpenChoiceError
from gumcore.comparison.reading.records import Field, Record
from gumcore.comparison.reading.roles import UNCERTAINTIES, Column
from gumcore.comparison.schema import TableOptions
from gumcore.errors import InputError, located, quoted
from gumcore.model.quantities import parse_quantity
from gumcore.model.units import NO_UNIT, Unit, parse_unit
from gumcore.tables.cells import Cell
from gumcore.tables.numbers import Number, NumberReader, is_blank

_NUMERIC_ROLES = ("value", *UNCERTAINTIES, "k", "r")
_LIMIT_OF_K = 20
_MOST_ROUNDING = 0.25  # by which U/k may differ from u, as a share of u
_MEGA_IN_CAPITALS = re.compile("M[A-Z]")  # as MV, which in a heading in capitals may be mV


class Figures:
    """Reads the figures of all the records of a table, and notes for the user how it did."""

    def __init__(self, records: Sequence[Record], options: TableOptions) -> None:
        cells = [r[role].cell for r in records for role in _NUMERIC_ROLES if role in r]
        cells += [r["nominal"].cell for r in records if "nominal" in r]
        self.numbers = NumberReader(cells, options.decimal)
        self._has_points = any("." in cell.text for cell in cells if cell.stored is None)
        self._unit = parse_unit(options.unit or "")
        self._k = None if options.k is None else parse_quantity(options.k).si
        if self._k is not None and self._k <= 0:
            raise InputError("k must be above zero.", "Give --k 1 for standard uncertainties.")
        # These dictionaries serve as sets that keep their order.
        self._notes: dict[str, None] = {}
        self._units: dict[str, dict[str, None]] = {"Values": {}, "Uncertainties": {}}
        self.warnings: list[str] = []

    @property
    def notes(self) -> list[str]:
        units = [f"{what}: {', '.join(units)}." for what, units in self._units.items() if units]
        commas = ["Decimal commas."] if self.numbers.uses_commas else []
        return [*units, *commas, *self._notes]

    def _note(self, text: str) -> None:
        self._notes[text] = None

    def number(self, cell: Cell) -> Number:
        try:
            return self.numbers.read(cell)
        except InputError as error:
            if "--decimal" not in error.fix:
                raise
            is_comma = "," in cell.text and not self._has_points
            answer = "decimal", "comma" if is_comma else "point"
            raise OpenChoiceError(error.cause, error.fix, error.place, answer) from None

    def value(self, record: Record) -> tuple[float, Unit]:
        number, unit = self._read(record["value"], record)
        if unit.symbol and self._unit.symbol and unit.factor != self._unit.factor:
            self._note(f"Values that state a unit keep it, and are not in {self._unit.symbol}.")
        unit = unit if unit.symbol else self._unit
        self._units["Values"][unit.symbol or "no unit"] = None
        return number, unit

    def uncertainty(self, record: Record, value: float, unit: Unit) -> float | None:
        """Gives the standard uncertainty in the unit of the value, or None if there is none.

        An expanded one is divided by the k of its record, or else of its heading, or else of --k.
        """
        given = {
            role: self._in_unit(record[role], record, value, unit)
            for role in UNCERTAINTIES
            if role in record and not is_blank(record[role].cell)
        }
        factor = self._stated_factor(record)
        if "u" in given:
            if record.keys().isdisjoint(("U", "uncertainty")):
                self._check_k_beside_u(record["u"].column, factor)
            else:
                self._check_expanded_beside_u(record, given, factor)
            return given["u"]
        for role, spread in given.items():
            column = record[role].column
            k = self.divisor(record, role)
            divisor = "each result's k" if factor else f"k = {k:g}"
            self._note(f"{quoted(column.cell.text)} is divided by {divisor}.")
            return spread / k
        return None

    def divisor(self, record: Record, role: str) -> float:
        """Gives the k by which the uncertainty with this role becomes a standard one."""
        column = record[role].column
        k = self._stated_factor(record) or column.heading.k or self._k
        if k is None:
            raise _no_factor(role, column.cell)
        return k

    def as_text(self, record: Record, role: str) -> str:
        """Gives a figure with its printed digits, a decimal point, and the unit that applies."""
        unit = self._read(record[role], record)[1]
        if not unit.symbol:
            unit = self.value(record)[1]
        return f"{self.number(record[role].cell).digits:f} {unit.symbol}".strip()

    def coverage_factor(self, record: Record) -> float:
        """Gives the laboratory's own k, or 2 if it gave a standard uncertainty."""
        in_heading = record["U"].column.heading.k if "U" in record else None
        factor = self._stated_factor(record) or in_heading or self._k or 1.0
        return 2.0 if factor == 1 else factor

    def _stated_factor(self, record: Record) -> float | None:
        if "k" not in record or is_blank(record["k"].cell):
            return None
        cell = record["k"].cell
        number = self.number(cell)
        if number.unit.symbol or not 0 < float(number) < _LIMIT_OF_K:
            cause = f"{quoted(cell.text)} is not a coverage factor."
            raise cell.error(cause, "Write one such as 2.")
        return float(number)

    def _check_k_beside_u(self, column: Column, factor: float | None) -> None:
        """In a table with "u" and k = 2 but no "U", the u may well be an expanded uncertainty."""
        name = column.cell.text
        k = factor or self._k
        if k not in (None, 1) and not column.is_named:
            raise OpenChoiceError(
                f"{quoted(name)} reads as a standard uncertainty, yet there is a k other than 1.",
                f'Settle it with --column "u={name}" or --column "U={name}".',
                column.cell.place,
                ("column", f"U={name}"),
            )
        if self._k not in (None, 1):
            self.warnings.append(
                f"{quoted(name)} is read as a standard uncertainty, so k does not divide it."
            )

    def _check_expanded_beside_u(
        self, record: Record, given: dict[str, float], factor: float | None
    ) -> None:
        """Warns where a record has both u and U, and U is not k times u."""
        expanded = next((record[role] for role in ("U", "uncertainty") if role in given), None)
        if expanded and (k := factor or expanded.column.heading.k):
            from_expanded = given[expanded.column.role] / k
            if abs(from_expanded - given["u"]) > _MOST_ROUNDING * given["u"]:
                self.warnings.append(f"{expanded.cell.place}: this is not k times u. u is used.")

    def _in_unit(self, field: Field, record: Record, value: float, unit: Unit) -> float:
        """Reads an uncertainty, and converts it to `unit`, which is that of the value."""
        number, stated = self._read(field, record)
        if number < 0:
            raise field.cell.error(
                f"the uncertainty {quoted(field.cell.text)} is negative.", "Check it."
            )
        self._units["Uncertainties"][stated.symbol or "the unit of their values"] = None
        if not stated.symbol:
            return number
        if stated.is_ratio and unit.dimension and not unit.offset:
            self._note(f"Uncertainties in {stated.symbol} are taken as relative to the value.")
            return number * float(stated.factor) * abs(value)
        _require_convertible(field, stated, unit)
        return number * float(stated.factor / unit.factor)

    def _read(self, field: Field, record: Record) -> tuple[float, Unit]:
        """The unit in the cell counts first, then that of its heading, then the unit column."""
        number = self.number(field.cell)
        in_column = _unit_of_row(record, field)
        for unit in (number.unit, field.column.heading.unit):
            if unit.symbol:
                return float(number), unit
        return float(number), in_column


def _unit_of_row(record: Record, field: Field) -> Unit:
    """Reads the column of units, which must agree with the heading of the values."""
    if "unit" not in record or not record["unit"].cell.text.strip("-–—"):
        return NO_UNIT
    cell = record["unit"].cell
    with located(cell.place):
        unit = _unit_in(cell.text)
    in_heading = field.column.heading.unit
    if field is record["value"] and in_heading.symbol and in_heading.factor != unit.factor:
        cause = f"the unit {quoted(cell.text)} is not that of {quoted(field.column.cell.text)}."
        raise cell.error(cause, "Remove one of the two.")
    return unit


def _unit_in(text: str) -> Unit:
    try:
        return parse_unit(text)
    except InputError:
        return parse_unit(with_small_units(f" {text}").strip())


def _require_convertible(spread: Field, stated: Unit, of_value: Unit) -> None:
    """Refuses an uncertainty whose unit cannot safely be converted to that of its value."""
    cause = f"the uncertainty is in {quoted(stated.symbol)}, but the value "
    fix = "Give both in units of one kind; --unit gives one to the values that have none."
    if not of_value.symbol:
        cause += "has no unit."
        if stated.is_ratio:
            raise spread.cell.error(cause, fix)
        raise OpenChoiceError(cause, fix, spread.cell.place, ("unit", stated.symbol))
    cause += f"is in {quoted(of_value.symbol)}."
    differs = stated.factor != of_value.factor
    if stated.dimension != of_value.dimension or (stated.is_ratio and differs):
        raise spread.cell.error(cause, fix)
    heading = spread.column.heading.label
    is_in_capitals = heading.isupper() and len(heading) > 2  # a word, and not just "U"
    has_mega = any(_MEGA_IN_CAPITALS.match(unit.symbol) for unit in (stated, of_value))
    if differs and has_mega and is_in_capitals:
        fix = "In a heading in capitals, M could be milli or mega. Write it in small letters."
        raise spread.column.cell.error(cause, fix)


def _no_factor(role: str, heading: Cell) -> InputError:
    if role == "U":
        cause = f"{quoted(heading.text)} reads as an expanded uncertainty, but no k is given."
    else:
        cause = (
            f"{quoted(heading.text or 'the uncertainty')} could be a standard or an expanded "
            "uncertainty."
        )
    fix = "Settle it with --k 1 for a standard one, or --k 2 for one at k = 2."
    return OpenChoiceError(cause, fix, heading.place, ("k", "2" if role == "U" else "1"))
