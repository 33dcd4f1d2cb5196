"""The numbers of a budget file: plain, with a unit, or a formula of the parameters."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from fractions import Fraction

from gumcore.errors import InputError, quoted
from gumcore.model import kinds, syntax
from gumcore.model.quantities import Quantity, parse_quantity
from gumcore.model.scope import Scope
from gumcore.model.units import Unit, parse_unit

_RATIO = parse_unit("1")  # what a formula gives when its units cancel
_INFINITE = ("inf", ".inf", "+.inf", "infinity", "infinite", "∞")


def is_formula(text: str) -> bool:
    return text.lstrip().startswith("=")


def formula_of(text: str) -> syntax.Expression:
    return syntax.parse_expression(text.lstrip()[1:])


@dataclass(frozen=True)
class Amounts:
    parameters: Scope
    units: tuple[Unit, ...]  # those in which the parameters are written

    def quantity(self, text: str) -> Quantity:
        if not is_formula(text):
            return parse_quantity(text)
        expression = formula_of(text)
        term = self.parameters.build(expression)
        if term.kind.celsius not in (0, 1):
            raise kinds.scaled_temperature(term.kind)
        if term.kind.bare:
            return Quantity(Fraction(term.node.value))
        own = [u for u in syntax.units_in(expression) if u.dimension == term.kind.dimension]
        unit = kinds.natural_unit(term.kind, own or self.units)
        unit = unit if unit.symbol else _RATIO
        return Quantity((Fraction(term.node.value) - unit.offset) / unit.factor, unit)

    def difference(self, text: str) -> Quantity:
        quantity = self.quantity(text)
        return replace(quantity, unit=quantity.unit.difference())

    def number(self, text: str) -> float:
        quantity = self.quantity(text)
        if quantity.unit.dimension or quantity.unit.angle:
            raise InputError(f"{quoted(text)} must be a pure number.", "Remove its unit.")
        return quantity.si

    def positive(self, text: str) -> float:
        number = self.number(text)
        if number <= 0:
            raise InputError(f"{quoted(text)} must be above zero.", "Check the figure.")
        return number

    def probability(self, text: str) -> float:
        number = self.number(text)
        if not 1e-6 <= number <= 1 - 1e-12:
            raise InputError(
                f"{quoted(text)} is not a probability between 0 and 1.", 'Write 0.95 or "95 %".'
            )
        return number

    def dof(self, text: str) -> float:
        if text.strip().lower() in _INFINITE:
            return math.inf
        number = self.number(text)
        if number < 0.1:
            raise InputError(
                f"{quoted(text)} is too few degrees of freedom.",
                "Give at least 0.1, or leave the key out if they are infinite.",
            )
        return number


def with_default_unit(quantity: Quantity, unit: Unit) -> Quantity:
    return quantity if quantity.unit.symbol else Quantity(quantity.number, unit)


def first_unit(quantities: Iterable[Quantity]) -> Unit | None:
    return next((quantity.unit for quantity in quantities if quantity.unit.symbol), None)


def require_same_dimension(unit: Unit, expected: Unit, fix: str = "Check both units.") -> None:
    if unit.dimension != expected.dimension:
        raise InputError(f"it is {_in(unit)}, but the quantity is {_in(expected)}.", fix)
    if unit.symbol == _RATIO.symbol and expected.is_like_degrees:
        raise InputError(
            f"it is a pure number, but the quantity is {_in(expected)}.",
            "Multiply it by its unit, such as [1 rad] or [1 arcsec].",
        )


def _in(unit: Unit) -> str:
    return f"in {quoted(unit.symbol)}" if unit.symbol not in ("", "1") else "without a unit"
