"""The width that an entry states: absolute, relative, or by a formula such as 0.02 % + 3 mV."""

import contextlib
from dataclasses import dataclass, replace
from typing import NamedTuple

from gumcore.budget.amounts import is_formula, require_same_dimension
from gumcore.budget.entries import Entry
from gumcore.errors import InputError, quoted
from gumcore.model.notation.products import parse_amount
from gumcore.model.notation.quantity_equations import QuantityEquation, parse_quantity_equation
from gumcore.model.notation.terms import tokens_of
from gumcore.model.quantities import Quantity
from gumcore.model.temperatures import LOWEST_KELVIN_TEMPERATURE
from gumcore.model.units import LEVEL, TEMPERATURE, Unit, parse_unit, unit_names, with_unit
from gumcore.rounding import format_number

_SMALL_CORRECTION = 0.1  # of the whole estimate
_LARGE_FRACTION = 0.2  # beyond which a bare one may well be meant in %
# A length is hardly known less well than this, so a smaller value is a deviation from it.
_LEAST_LENGTH = 100  # times the constant term


class Width(NamedTuple):
    size: float  # in SI units
    unit: Unit  # in which to show it
    fraction: float = 0.0  # of the entry's own value, if it is stated as one
    has_floor: bool = False  # whether a constant term goes with that


@dataclass(frozen=True)
class WidthReader:
    entry: Entry
    own: Quantity  # the entry's estimate
    whole: Quantity  # that of its input, of which a component is a part

    @property
    def reference(self) -> Quantity:
        """That to which a relative spread refers."""
        return self.own if self.own.number else self.whole

    def read(self, text: str) -> Width:
        if self._is_equation(text):
            return self._by_equation(self._equation(text))
        width = self.entry.amounts.difference(text)
        if width.number < 0:
            raise InputError(f"{quoted(text)} is negative.", "Remove the minus sign.")
        if self.is_relative(width, is_formula(text)):
            return self._relative(width, text)
        reference, unit = self.reference.unit, self.entry.with_unit(width).unit.difference()
        if width.number or unit.symbol:
            fix = 'Check both units. For a fraction of the value, add "relative: true".'
            if unit.dimension == LEVEL:
                fix = "Give the value in dBm too, or the spread in %: 0.1 dB is 2.3 % of a power."
            require_same_dimension(unit, reference, fix)
            if reference.is_like_degrees and not unit.symbol:
                raise InputError(f"{quoted(text)} has no unit.", "Add the unit of the angle.")
            if unit.is_like_degrees and not reference.symbol:
                raise InputError("it is an angle, but the value has no unit.", "Add that unit.")
            self._doubt_revolutions(unit)
        return Width(unit.to_si(width.number), unit if unit.symbol else reference.difference())

    def _doubt_revolutions(self, unit: Unit) -> None:
        of_value = self.reference.unit
        if unit.dimension and unit.angle != of_value.angle:
            self.entry.warn(
                f"The value of {self.entry.subject} is in {quoted(of_value.symbol)} and its spread "
                f"in {quoted(unit.symbol)}, which differ by 2π: 1 Hz counts as 1 rad/s, not as a "
                "revolution each second. Give both in one unit."
            )

    def is_relative(self, width: Quantity, by_formula: bool = False) -> bool:
        if self.entry.keys.relative is not None:
            return self.entry.keys.relative
        unit, of_value = width.with_default_unit(self.entry.bare_unit).unit, self.reference.unit
        if unit.is_quotient and of_value.dimension:  # such as µV/V on a voltage
            return parse_unit(unit.symbol.partition("/")[0]).dimension == of_value.dimension
        if not unit.is_ratio or (of_value.is_ratio and of_value.factor == unit.factor):
            return False
        # Such as % on ppm, ppm on µmol/mol or on ppm/K, or "= [1 %]*x0" on a pure number.
        same_unit = not of_value.dimension and not of_value.angle and of_value.factor == unit.factor
        maybe_absolute = by_formula and not of_value.dimension
        if of_value.is_ratio or same_unit or unit.symbol in of_value.symbol or maybe_absolute:
            raise InputError(
                f"in {unit.symbol} it could be relative to the value, or absolute.",
                'Add "relative: true", or "relative: false" with a unit like that of the value.',
            )
        return True

    def _relative(self, width: Quantity, text: str) -> Width:
        if width.unit.dimension or width.unit.angle:
            raise InputError("a relative spread must be a pure number.", 'Write 0.03 or "3 %".')
        reference = self.reference
        self._require_true_zero(text)
        # A formula may pass through zero in a sweep; a plain zero is a slip.
        if reference.number == 0 and not self.entry.value_is_formula:
            raise InputError(
                "a fraction of a value of zero is no uncertainty at all.",
                'State the spread in the value\'s unit, or write the value as "0 %" or "0 ppm".',
            )
        size, unit = width.si * abs(reference.si), reference.unit.difference()
        if not width.unit.symbol and width.si >= (_LARGE_FRACTION if unit.is_ratio else 1):
            self.entry.warn(
                f"The relative spread {text} of {self.entry.subject} is a fraction, so it is "
                f'{format_number(100 * width.si)} %. Write "{text} %" if you mean that.'
            )
        if self.own.number and abs(self.own.si) < _SMALL_CORRECTION * abs(self.whole.si):
            in_unit = with_unit(format_number(unit.difference_from_si(size), 6), unit.symbol)
            self.entry.warn(
                f"The {text} of {self.entry.subject} is taken of its own value, a small "
                f'correction. Write "{format_number(100 * width.si, 12)} % of reading" for a '
                f'fraction of the whole input, or "{in_unit}" if the correction is meant.'
            )
        return Width(size, unit, width.si if reference is self.whole else 0.0)

    def _require_true_zero(self, text: str) -> None:
        unit = self.reference.unit
        if unit.offset:
            raise InputError(
                f"a fraction of a temperature in {unit.symbol} is ambiguous.",
                f"State the spread in K. For a fraction of the figure in {unit.symbol}, write it "
                'like "0.1 % of reading".',
            )
        if unit.dimension == LEVEL:
            raise InputError(
                f"{quoted(text)} could be a fraction of the decibels, or of a power.",
                "State it in dB, in which 1 % of a power is 0.043 dB.",
            )

    def _is_equation(self, text: str) -> bool:
        """The L of 0.5e-6 L is the litre only beside a volume, and so with any declared name."""
        if is_formula(text) or self.entry.amounts.is_equation(text):
            return not is_formula(text)
        last = tokens_of(text)[-2:][0].text
        if last not in ("L", "l", self.entry.input_name, *self.entry.amounts.units):
            return False
        with contextlib.suppress(InputError):
            unit = parse_amount(text.strip().removeprefix("±")).unit
            return not (unit.is_fraction or unit.dimension == self.reference.unit.dimension) and (
                last in ("L", "l") or unit.symbol == last
            )
        return True

    def _equation(self, text: str) -> QuantityEquation:
        entry = self.entry
        names = [token.text for token in tokens_of(text) if token.kind == "name"]
        declared = [
            name for name in names if name in entry.amounts.units or name in entry.input_names
        ]
        # A name that is also a unit comes last, and only that of a parameter or of this input.
        symbols = [name for name in declared if not unit_names.is_known(name)]
        symbols += [name for name in declared if name in (entry.input_name, *entry.amounts.units)]
        return parse_quantity_equation(text, next(iter(symbols), ""), self.whole.unit)

    def _by_equation(self, equation: QuantityEquation) -> Width:
        """A fraction in it is one of the whole input, as a data sheet means it."""
        if self.entry.keys.relative is not None:
            raise InputError("its formula says what is relative.", 'Remove "relative".')
        of_value = self.whole.unit
        resolved = equation.for_result_in(of_value)
        ratios = resolved.coefficients[len(equation.coefficients) :]
        is_of_reading = bool(equation.coefficients) and not equation.symbol
        if any(term.unit.is_ratio for term in ratios) or (
            is_of_reading and of_value.is_power_level
        ):
            self._require_true_zero(equation.text)
        for doubt in resolved.doubts:
            self.entry.warn(doubt)
        reading = abs(of_value.difference().to_si(self.whole.number))
        parts = [term.si * reading for term in ratios]
        of_reading = list(ratios)
        rest = replace(resolved, coefficients=equation.coefficients)
        if rest.constants or rest.coefficients:
            size, dimension = rest.at(self._variable(rest))
            lacks_unit = rest.own_unit and not rest.own_unit.symbol and of_value.symbol
            if dimension != of_value.dimension or lacks_unit:
                cause = f"{quoted(equation.text)} does not give the unit of the value."
                raise InputError(cause, "Check both units.")
            parts.append(size)
            if equation.symbol not in self.entry.amounts.units:
                of_reading += rest.coefficients
        if of_reading and not (reading or of_value.offset or self.entry.value_is_formula):
            raise InputError(
                f"{quoted(equation.text)} has a fraction of the value, which is zero.",
                "Make this a component of the reading to which it refers, or drop that term.",
            )
        unit = equation.own_unit or of_value.difference()
        fraction = equation.combined([term.si for term in of_reading])
        return Width(equation.combined(parts), unit, fraction, has_floor=bool(rest.constants))

    def _variable(self, equation: QuantityEquation) -> Quantity:
        """A parameter of that name, or else the input's own value."""
        name, entry, value = equation.symbol, self.entry, self.whole
        constant = equation.combined([term.si for term in equation.constants])
        is_deviation = abs(value.si) <= _LEAST_LENGTH * constant and name in ("L", "l")
        if name in entry.amounts.units:
            parameter = entry.amounts.quantity(f"= {name}")
            is_alike = parameter.unit.dimension == value.unit.dimension
            differs = abs(value.si - parameter.si) > 0.05 * abs(parameter.si)
            if is_alike and differs and abs(value.si) > 0.01 * abs(parameter.si):
                entry.warn(
                    f"In {quoted(equation.text)}, {name} is the parameter of that name, not the "
                    f'value of {entry.subject}. For the value, write "of reading" in its place.'
                )
            value = parameter
        elif name and name != entry.input_name and (name in entry.input_names or is_deviation):
            raise InputError(
                f"{quoted(name)} is no parameter, and it can hardly stand for this input's value.",
                "Declare its nominal value as a parameter, and use that name in the formula.",
            )
        if value.unit.dimension == TEMPERATURE and (
            value.unit.offset or value.si >= LOWEST_KELVIN_TEMPERATURE
        ):
            scale, doubt = equation.scale_of_variable(value.unit)
            if doubt:
                entry.warn(doubt)
            return value.converted(scale) if scale.dimension == TEMPERATURE else value
        return value
