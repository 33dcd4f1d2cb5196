"""An uncertainty as a function of the measured value, such as Q[28 nm, 0.35e-6 L]."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

from gumcore import limits
from gumcore.errors import InputError, quoted
from gumcore.model.notation.numerical_form import from_numerical_values, require_unit_of_variable
from gumcore.model.notation.spelling import plain_formula, split_definition
from gumcore.model.notation.terms import USAGE, Term, Terms
from gumcore.model.notation.variables import LENGTH_SYMBOLS, read_with_variable
from gumcore.model.quantities import Quantity
from gumcore.model.units import (
    LENGTH,
    LEVEL,
    NO_UNIT,
    TEMPERATURE,
    Dimension,
    Unit,
    parse_unit,
    printed,
)

# As a plain coefficient of a length, these would be 1 mm/m and a tenth.
_DOUBTFUL_COEFFICIENT, _IMPOSSIBLE_COEFFICIENT = 1e-3, 0.1
_MOST_GROWTH = 1e4  # of the term in the variable over the constant term


@dataclass(frozen=True)
class QuantityEquation:
    """Constant terms and terms in one variable, which are added linearly or in quadrature."""

    text: str
    constants: tuple[Quantity, ...]
    coefficients: tuple[Quantity, ...]  # of the variable
    in_quadrature: bool
    symbol: str = ""  # of the variable, if the text names it
    variable_unit: Unit | None = None  # if the text states it, as in "L in mm"
    result_unit: Unit | None = None  # that goes with it
    doubts: tuple[str, ...] = ()

    def for_result_in(self, unit: Unit) -> "QuantityEquation":
        """The equation for an uncertainty in this unit.

        A ratio such as 0.02 % or 2 µm/m becomes a coefficient of the variable, unless the result is
        itself a ratio.
        """
        doubts = (*self.doubts, *self._doubts_about_ratios(unit))
        if unit.is_fraction:
            return replace(self, doubts=doubts)
        ratios = tuple(term for term in self.constants if term.unit.is_fraction)
        constants = tuple(term for term in self.constants if not term.unit.is_fraction)
        coefficients = self.coefficients + ratios
        return replace(self, constants=constants, coefficients=coefficients, doubts=doubts)

    def _doubts_about_ratios(self, result: Unit) -> Iterator[str]:
        text = quoted(self.text)
        ratios = [term.unit for term in self.constants if term.unit.is_ratio]
        has_arbitrary_zero = result.offset or result.is_temperature_interval
        if result.is_fraction:
            yield from _doubts_about_absolute_ratios(text, ratios, result)
        elif result.is_power_level and self._has_ratio_of_variable:
            yield f"In {text}, the ratio is taken of the figure in dBm. 1 % of a power is 0.043 dB."
        elif len(ratios) > 1 and not self.in_quadrature:
            yield (
                f"In {text}, each ratio is taken of the measured value. If one is of the range, "
                "write that term with its unit. If not, add them up."
            )
        elif ratios and (has_arbitrary_zero or result.dimension == LEVEL):
            yield _doubt_about_ratio_of_figure(text, ratios[0], result)

    @property
    def _has_ratio_of_variable(self) -> bool:
        return any(term.unit.is_ratio for term in self.coefficients)

    def scale_of_variable(self, unit: Unit) -> tuple[Unit, str]:
        """The scale on which a temperature in this unit is put in, and a warning for a guess."""
        if self.variable_unit or unit.dimension != TEMPERATURE or not self.symbol:
            return self.variable_unit or unit, ""
        of_constant = parse_unit(self.own_unit.symbol) if self.own_unit else NO_UNIT
        if of_constant.offset:
            return of_constant, ""
        is_celsius = self.symbol in ("t", "θ", "ϑ")  # as the SI has it
        scale = parse_unit("°C" if is_celsius else "K")
        if scale.offset == unit.offset:
            return unit, ""
        return scale, (
            f"In {quoted(self.text)}, {self.symbol} is put in in {scale.symbol}. Say which is "
            f'meant by adding ", {self.symbol} in °C" or ", {self.symbol} in K".'
        )

    @property
    def own_unit(self) -> Unit | None:
        """The unit of its first constant term that is no ratio."""
        return next((term.unit for term in self.constants if not term.unit.is_fraction), None)

    def combined(self, figures: Sequence[float]) -> float:
        """The sum of these figures, in quadrature if that is how the equation adds its terms."""
        return math.hypot(*figures) if self.in_quadrature else math.fsum(figures)

    @property
    def plain_coefficients(self) -> list[float]:
        """The coefficients that have no unit, such as the 0.35e-6 of 0.35e-6 L."""
        return [term.si for term in self.coefficients if not term.unit.symbol]

    def at(self, variable: Quantity | None) -> tuple[float, Dimension]:
        """Its SI value and its dimension. The variable counts from the zero of its own unit."""
        unit = variable.unit.difference() if variable else NO_UNIT
        size = abs(unit.to_si(variable.number)) if variable else math.nan
        dimensions = {term.unit.dimension for term in self.constants}
        dimensions |= {term.unit.dimension * unit.dimension for term in self.coefficients}
        if len(dimensions) > 1:
            raise InputError(f"the terms of {quoted(self.text)} differ in dimension.", USAGE)
        constant = self.combined([term.si for term in self.constants])
        self._require_plausible(constant, size)
        growing = [term.si * size for term in self.coefficients]
        return self.combined([constant, *growing]), dimensions.pop()

    def _require_plausible(self, constant: float, size: float) -> None:
        """The older notation has 0.35 L for nanometres per millimetre, which is far too large."""
        if constant:
            is_length = self.symbol in LENGTH_SYMBOLS
            usual = _DOUBTFUL_COEFFICIENT if is_length else 10 * _DOUBTFUL_COEFFICIENT
            most = max(_MOST_GROWTH * constant, usual * size)
        else:
            most = _IMPOSSIBLE_COEFFICIENT * size
        if any(coefficient * size > most for coefficient in self.plain_coefficients):
            raise _implausible(self)


def _doubts_about_absolute_ratios(text: str, ratios: Sequence[Unit], result: Unit) -> Iterator[str]:
    """Where the result is itself a ratio, a term in another such unit may be meant as relative."""
    is_mixed = len({unit.symbol for unit in ratios}) > 1  # as in 0.6 % + 0.2 %RH
    for unit in ratios:
        if unit.factor != result.factor or (is_mixed and unit.symbol == "%"):
            yield (
                f"In {text}, the term in {unit.symbol} is read as absolute. For a fraction of "
                f'the value, write "{unit.symbol} of reading". If not, give it in {result.symbol}.'
            )


def _doubt_about_ratio_of_figure(text: str, ratio: Unit, result: Unit) -> str:
    whole = "power" if result.dimension == LEVEL else "temperature in K"
    return (
        f"In {text}, the ratio is taken of the figure in {printed(result.symbol)}, not of "
        f'a {whole}. Write "{ratio.symbol} of reading" if you mean that.'
    )


def parse_quantity_equation(
    text: str, symbol: str = "", unit: Unit | None = None
) -> QuantityEquation:
    """The equation in a text. `symbol` and `unit` are those of the variable, if they are known."""
    if len(text) > limits.FORMULA_LENGTH:
        cause = f"{quoted(text)} is longer than the limit of {limits.FORMULA_LENGTH} characters."
        raise InputError(cause, USAGE)
    definition = split_definition(text)
    stated_unit = parse_unit(definition.unit) if definition.unit else None
    formula = plain_formula(definition.formula)
    terms, name, doubt = read_with_variable(
        formula, text, definition.symbol or symbol, stated_unit or unit
    )
    _require_linear(terms, text, name)
    if stated_unit:  # the text has said what its variable is, so no doubt about that remains
        equation = _from_numerical_form(text, terms, name, stated_unit)
    else:
        require_unit_of_variable(terms.items, text, name, unit)
        equation = _from_terms(text, terms, name, doubt)
    doubts = [doubt for doubt in (*equation.doubts, _doubt_about_coefficient(equation)) if doubt]
    return replace(equation, doubts=tuple(dict.fromkeys(doubts)))


def _from_numerical_form(text: str, terms: Terms, name: str, unit: Unit) -> QuantityEquation:
    items, result_unit = from_numerical_values(terms.items, unit)
    if not any(term.units for term in items):
        fix = 'Put it after the formula, as in "Q[22, 0.2L] nm, L in mm".'
        raise InputError(f"{quoted(text)} gives no unit for the uncertainty.", fix)
    equation = _from_terms(text, Terms(items, terms.in_quadrature), name)
    return replace(equation, variable_unit=unit, result_unit=result_unit)


def _from_terms(text: str, terms: Terms, name: str, doubt: str = "") -> QuantityEquation:
    constants = tuple(_quantity(term) for term in terms.items if not term.degree)
    coefficients = tuple(_quantity(term) for term in terms.items if term.degree)
    if len({bool(term.unit.symbol) for term in constants}) > 1:
        raise InputError(f"each term of {quoted(text)} must carry its own unit.", USAGE)
    in_quadrature = terms.in_quadrature and len(terms.items) > 1
    doubts = (doubt, *(unit.doubt for term in terms.items for unit, _ in term.units))
    return QuantityEquation(text, constants, coefficients, in_quadrature, name, doubts=doubts)


def _quantity(term: Term) -> Quantity:
    quantity = Quantity(term.number, term.unit.difference())
    if len(term.units) > 1 and quantity.unit.is_quotient and quantity.si >= _IMPOSSIBLE_COEFFICIENT:
        cause = f"a term in {quoted(quantity.unit.symbol)} is implausibly large."
        raise InputError(cause, "If it is one figure in two units, keep one.")
    return quantity


def _require_linear(terms: Terms, text: str, name: str) -> None:
    for term in terms.items:
        if term.degree not in (0, 1):
            what = (
                "the square root" if term.degree == Fraction(1, 2) else f"the power {term.degree}"
            )
            raise InputError(
                f"{quoted(text)} has {what} of {name or 'the variable'}, and only a + b L and "
                "Q[a, b L] can be stated.",
                "State one of those that is nowhere below it, or one for each part of the range.",
            )


def _doubt_about_coefficient(equation: QuantityEquation) -> str:
    """0.35 L beside nanometres is the older notation, with its units left out."""
    unit, plain = equation.own_unit, equation.plain_coefficients
    if not (plain and unit and unit.symbol):
        return ""
    if stated := equation.variable_unit:
        if stated.factor != unit.factor and max(plain) >= _DOUBTFUL_COEFFICIENT / 10:
            raise InputError(
                f"in {quoted(equation.text)}, the term in {equation.symbol} could be in "
                f"{printed(unit.symbol)} or in {printed(stated.symbol)}.",
                'Put the unit after both terms, as in "(0.2 + 0.5 L) µm, L in m".',
            )
    elif equation.symbol in LENGTH_SYMBOLS and unit.dimension == LENGTH:
        if max(plain) >= _IMPOSSIBLE_COEFFICIENT:
            raise _implausible(equation)
        if max(plain) >= _DOUBTFUL_COEFFICIENT:
            return (
                f"In {quoted(equation.text)}, the coefficient is read as a pure number, so as "
                f"{1000 * max(plain):.6g} mm/m. If L is a number of millimetres, write it like "
                '"(1.9 + L/300) µm, L in mm". If not, write that term in mm/m.'
            )
    return ""


def _implausible(equation: QuantityEquation) -> InputError:
    return InputError(
        f"the coefficient in {quoted(equation.text)} is implausibly large.",
        'It is a pure number or has its own unit: 0.35 nm/mm is "0.35e-6 L".',
    )
