"""The width that an entry states: absolute, relative, or by a formula such as 0.02 % + 3 mV."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from gumcore.budget.amounts import is_formula, require_same_dimension
from gumcore.budget.entries import Entry
from gumcore.errors import InputError, quoted
from gumcore.model.notation.products import parse_amount
from gumcore.model.notation.quantity_equations import QuantityEquation, parse_quantity_equation
from gumcore.model.notation.terms import tokens_of
from gumcore.model.notation.variables import LENGTH_SYMBOLS
from gumcore.model.quantities import Quantity
from gumcore.model.temperatures import LOWEST_KELVIN_TEMPERATURE
from gumcore.model.units import LEVEL, TEMPERATURE, Unit, parse_unit, unit_names, with_unit
from gumcore.rounding import format_number

_SMALL_CORRECTION = 0.1  # of the whole estimate
_LARGE_FRACTION = 0.2  # beyond which a bare one may well be meant in %
# A length is hardly known less well than this, so a smaller value is a deviation from it.
_LEAST_LENGTH = 100  # times the constant term
# As fractions of a parameter: a value this near is about the same, and one this small is a
# deviation from it.
_NEAR_PARAMETER, _DEVIATION_FROM_PARAMETER = 0.05, 0.01


class Width(NamedTuple):
    size: float  # in SI units
    unit: Unit  # in which to show it
    fraction: float = 0.0  # of the entry's own value, if it is stated as one
    has_floor: bool = False  # whether a constant term goes with that


@dataclass(frozen=True)
class WidthReader:
    """Reads the text of a key such as "u" or "half_width"."""

    entry: Entry
    estimate: Quantity  # of the entry
    whole: Quantity  # the estimate of its input, of which a component is a part

    @property
    def reference(self) -> Quantity:
        """The quantity of which a relative spread is a fraction."""
        return self.estimate if self.estimate.number else self.whole

    def read(self, text: str) -> Width:
        if self._is_equation(text):
            return self._by_equation(self._equation(text))
        width = self.entry.amounts.difference(text)
        if width.number < 0:
            raise InputError(f"{quoted(text)} is negative.", "Remove the minus sign.")
        if self.is_relative(width, is_formula(text)):
            return self._relative(width, text)
        return self._absolute(width, text)

    # An absolute width, such as 3 mV.

    def _absolute(self, width: Quantity, text: str) -> Width:
        unit = self.entry.with_unit(width).unit.difference()
        if width.number or unit.symbol:  # a bare zero suits any unit
            self._check_unit(unit, text)
        shown_in = unit if unit.symbol else self.reference.unit.difference()
        return Width(unit.to_si(width.number), shown_in)

    def _check_unit(self, unit: Unit, text: str) -> None:
        of_value = self.reference.unit
        fix = 'Check both units. For a fraction of the value, add "relative: true".'
        if unit.dimension == LEVEL:
            fix = "Give the value in dBm too, or the spread in %: 0.1 dB is 2.3 % of a power."
        require_same_dimension(unit, of_value, fix)
        if of_value.is_like_degrees and not unit.symbol:
            raise InputError(f"{quoted(text)} has no unit.", "Add the unit of the angle.")
        if unit.is_like_degrees and not of_value.symbol:
            raise InputError("it is an angle, but the value has no unit.", "Add that unit.")
        if unit.dimension and unit.angle != of_value.angle:
            self.entry.warn(
                f"The value of {self.entry.subject} is in {quoted(of_value.symbol)} and its spread "
                f"in {quoted(unit.symbol)}, which differ by 2π: 1 Hz counts as 1 rad/s, not as a "
                "revolution each second. Give both in one unit."
            )

    # A relative width, such as 0.02 %.

    def is_relative(self, width: Quantity, by_formula: bool = False) -> bool:
        """Whether the width is a fraction of the value. If it could be either, it is refused."""
        if self.entry.keys.relative is not None:
            return self.entry.keys.relative
        unit, of_value = width.with_default_unit(self.entry.bare_unit).unit, self.reference.unit
        if unit.is_quotient and of_value.dimension:  # such as µV/V on a voltage
            return parse_unit(unit.symbol.partition("/")[0]).dimension == of_value.dimension
        if not unit.is_ratio:
            return False
        if of_value.is_ratio and of_value.factor == unit.factor:  # such as 50 % ± 2 %
            return False
        if _could_be_absolute(unit, of_value, by_formula):
            raise InputError(
                f"in {unit.symbol} it could be relative to the value, or absolute.",
                'Add "relative: true", or "relative: false" with a unit like that of the value.',
            )
        return True

    def _relative(self, width: Quantity, text: str) -> Width:
        if not width.unit.is_pure_number:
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
        if self.estimate.number and abs(self.estimate.si) < _SMALL_CORRECTION * abs(self.whole.si):
            in_unit = with_unit(format_number(unit.difference_from_si(size), 6), unit.symbol)
            self.entry.warn(
                f"The {text} of {self.entry.subject} is taken of its own value, a small "
                f'correction. Write "{format_number(100 * width.si, 12)} % of reading" for a '
                f'fraction of the whole input, or "{in_unit}" if the correction is meant.'
            )
        return Width(size, unit, width.si if reference is self.whole else 0.0)

    def _require_true_zero(self, text: str) -> None:
        """Refuses a fraction of a value in °C, °F or dB, whose zero is only a convention."""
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

    # A width by a quantity equation, such as 0.02 % + 3 mV or Q[28 nm, 0.35e-6 L].

    def _is_equation(self, text: str) -> bool:
        if is_formula(text):
            return False
        return self.entry.amounts.is_equation(text) or self._ends_in_variable(text)

    def _ends_in_variable(self, text: str) -> bool:
        """The L of 0.5e-6 L is the litre only beside a volume, and so with any declared name."""
        last = tokens_of(text)[-2:][0].text  # the token before the end mark, if there is one
        if last not in (*LENGTH_SYMBOLS, self.entry.input_name, *self.entry.amounts.units):
            return False
        try:
            unit = parse_amount(text.strip().removeprefix("±")).unit
        except InputError:
            return True
        if unit.is_fraction or unit.dimension == self.reference.unit.dimension:
            return False
        return last in LENGTH_SYMBOLS or unit.symbol == last

    def _equation(self, text: str) -> QuantityEquation:
        entry, parameters = self.entry, self.entry.amounts.units
        names = [token.text for token in tokens_of(text) if token.kind == "name"]
        declared = [name for name in names if name in parameters or name in entry.input_names]
        # A name that is also a unit comes last, and only that of a parameter or of this input.
        symbols = [name for name in declared if not unit_names.is_known(name)]
        symbols += [name for name in declared if name in (entry.input_name, *parameters)]
        return parse_quantity_equation(text, next(iter(symbols), ""), self.whole.unit)

    def _by_equation(self, equation: QuantityEquation) -> Width:
        """A fraction in it is one of the whole input, as a data sheet means it."""
        if self.entry.keys.relative is not None:
            raise InputError("its formula says what is relative.", 'Remove "relative".')
        ratios, rest = self._split_off_ratios(equation)
        reading = abs(self.whole.unit.difference().to_si(self.whole.number))
        parts = [ratio.si * reading for ratio in ratios]
        if rest.constants or rest.coefficients:
            parts.append(self._worked_out(rest))

        of_reading = list(ratios)
        if equation.symbol not in self.entry.amounts.units:  # its variable is no parameter
            of_reading += rest.coefficients
        if of_reading and reading == 0:
            self._refuse_fraction_of_zero(equation)
        unit = equation.own_unit or self.whole.unit.difference()
        fraction = equation.combined([term.si for term in of_reading])
        return Width(equation.combined(parts), unit, fraction, has_floor=bool(rest.constants))

    def _split_off_ratios(
        self, equation: QuantityEquation
    ) -> tuple[Sequence[Quantity], QuantityEquation]:
        """The terms such as 0.02 % that are fractions of the value, and the rest."""
        resolved = equation.for_result_in(self.whole.unit)
        ratios = resolved.coefficients[len(equation.coefficients) :]
        says_of_reading = bool(equation.coefficients) and not equation.symbol
        is_of_level = says_of_reading and self.whole.unit.is_power_level
        if is_of_level or any(term.unit.is_ratio for term in ratios):
            self._require_true_zero(equation.text)
        for doubt in resolved.doubts:
            self.entry.warn(doubt)
        return ratios, replace(resolved, coefficients=equation.coefficients)

    def _worked_out(self, equation: QuantityEquation) -> float:
        """The SI value of the equation, which must have the dimension of the input."""
        of_value, of_constant = self.whole.unit, equation.own_unit
        size, dimension = equation.at(self._variable(equation))
        lacks_unit = of_constant is not None and not of_constant.symbol and of_value.symbol
        if dimension != of_value.dimension or lacks_unit:
            cause = f"{quoted(equation.text)} does not give the unit of the value."
            raise InputError(cause, "Check both units.")
        return size

    def _refuse_fraction_of_zero(self, equation: QuantityEquation) -> None:
        """0 °C is a reading like any other, and a formula may pass through zero in a sweep."""
        if not (self.whole.unit.offset or self.entry.value_is_formula):
            raise InputError(
                f"{quoted(equation.text)} has a fraction of the value, which is zero.",
                "Make this a component of the reading to which it refers, or drop that term.",
            )

    def _variable(self, equation: QuantityEquation) -> Quantity:
        """What is put in for the variable: a parameter of its name, or else the input's value."""
        constant = equation.combined([term.si for term in equation.constants])
        is_deviation = abs(self.whole.si) <= _LEAST_LENGTH * constant
        if equation.symbol in self.entry.amounts.units:
            value = self._parameter(equation)
        else:
            self._require_names_the_value(equation.symbol, is_deviation)
            value = self.whole
        is_temperature = value.unit.dimension == TEMPERATURE and (
            value.unit.offset or value.si >= LOWEST_KELVIN_TEMPERATURE
        )
        if not is_temperature:
            return value
        scale, doubt = equation.scale_of_variable(value.unit)
        if doubt:
            self.entry.warn(doubt)
        return value.converted(scale) if scale.dimension == TEMPERATURE else value

    def _parameter(self, equation: QuantityEquation) -> Quantity:
        name, entry, value = equation.symbol, self.entry, self.whole
        parameter = entry.amounts.quantity(f"= {name}")
        is_alike = parameter.unit.dimension == value.unit.dimension
        differs = abs(value.si - parameter.si) > _NEAR_PARAMETER * abs(parameter.si)
        if is_alike and differs and abs(value.si) > _DEVIATION_FROM_PARAMETER * abs(parameter.si):
            entry.warn(
                f"In {quoted(equation.text)}, {name} is the parameter of that name, not the "
                f'value of {entry.subject}. For the value, write "of reading" in its place.'
            )
        return parameter

    def _require_names_the_value(self, name: str, is_deviation: bool) -> None:
        """Refuses the name of another input, and an L for a value too small to be a length."""
        if name in ("", self.entry.input_name):
            return
        if name in self.entry.input_names or (is_deviation and name in LENGTH_SYMBOLS):
            raise InputError(
                f"{quoted(name)} is no parameter, and it can hardly stand for this input's value.",
                "Declare its nominal value as a parameter, and use that name in the formula.",
            )


def _could_be_absolute(ratio: Unit, of_value: Unit, by_formula: bool) -> bool:
    """Whether a spread in a unit such as % could be an absolute one of a value in `of_value`."""
    if of_value.is_ratio or ratio.symbol in of_value.symbol:  # % on ppm, or ppm on ppm/K
        return True
    if of_value.is_pure_number and of_value.factor == ratio.factor:  # ppm on µmol/mol
        return True
    return by_formula and not of_value.dimension  # "= [1 %]*x0" on a pure number
