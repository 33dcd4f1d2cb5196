"""The numbers of a budget file: plain, with a unit, or a formula of the parameters."""

import math
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import NamedTuple

from gumcore.errors import InputError, quoted
from gumcore.model import kinds, syntax
from gumcore.model.calls import Value, single
from gumcore.model.graph import Node
from gumcore.model.kinds import Term
from gumcore.model.notation.products import parse_amount
from gumcore.model.quantities import Quantity
from gumcore.model.scope import Scope
from gumcore.model.temperatures import Need
from gumcore.model.units import Unit, parse_unit

# Every unit that a file names, in order, since some of them call for a warning.
UnitsRead = list[Unit]

_RATIO = parse_unit("1")  # what a formula gives when its units cancel
_INFINITE = ("inf", ".inf", "+.inf", "infinity", "infinite", "∞")
_FEWEST_DOF = 0.1
# Symbols that people write for another unit, and that unit.
_MISTAKEN_UNITS = {"sec": "arcsec", "s": "arcsec", "min": "arcmin", "F": "degF", '"': "in"}
# What sets a quantity equation apart from a number that is merely misspelt.
_LIKE_AN_EQUATION = re.compile(
    r"""[^eE\s]\s*[+±]        # a sum, unlike the + of 1e+3
        |Q\s*[\[(]|√|sqrt     # a quadrature
        |%\s*[^\W\d]|\bof\b|rdg  # 0.1 % of reading
        |[*×·]\s*[^\W\d]+$    # 2e-4 × F
        |[\d\s*×][Ll]\b       # 0.5e-6 L
    """,
    re.VERBOSE,
)


class _Formula(NamedTuple):
    value: Value
    units: set[Unit]  # those that it and its parameters are written in
    expression: syntax.Expression


def is_formula(text: str) -> bool:
    return text.lstrip().startswith("=")


def formula_of(text: str) -> syntax.Expression:
    return syntax.parse_expression(text.lstrip()[1:])


def units_behind(expression: syntax.Expression, units: Mapping[str, set[Unit]]) -> set[Unit]:
    """The units in an expression, and in the parameters that it uses."""
    of_names = (units.get(name, set()) for name in syntax.names_in(expression))
    return set(syntax.units_in(expression)).union(*of_names)


@dataclass(frozen=True)
class Amounts:
    """Reads the numbers of one file, whose formulas may use its parameters."""

    parameters: Scope
    units: Mapping[str, set[Unit]]  # in which the file writes each parameter, whatever --set says
    units_read: UnitsRead
    index: int | None = None  # the element to take where a formula gives an array
    formula_nodes: list[Node] = field(default_factory=list)  # which may carry warnings
    _formulas: dict[str, _Formula] = field(default_factory=dict)

    def _formula(self, text: str) -> _Formula:
        if text not in self._formulas:
            expression = formula_of(text)
            units = units_behind(expression, self.units)
            self._formulas[text] = _Formula(self.parameters.build(expression), units, expression)
        formula = self._formulas[text]
        self.parameters.depend_on(formula.expression)  # also if another input has built it
        return formula

    def _term(self, text: str) -> Term:
        value = self._formula(text).value
        if isinstance(value, tuple) and self.index is not None:
            return value[self.index]
        return single(value, "it")

    def size(self, text: str) -> int | None:
        """The number of elements, if the text is a formula that gives an array."""
        value = self._formula(text).value if is_formula(text) else None
        return len(value) if isinstance(value, tuple) else None

    def has_one_unit(self, text: str) -> bool:
        """Whether "the unit of this amount" has only one meaning."""
        if not is_formula(text) or self._term(text).kind.bare:
            return True
        unit = self.quantity(text).unit
        written = self._formula(text).units
        alike = [other for other in written if other.symbol and other.dimension == unit.dimension]
        return {other.factor for other in alike} == {unit.factor} or unit == _RATIO

    def quantity(self, text: str) -> Quantity:
        """The number and its unit. A formula takes the largest suitable unit written in it."""
        if not is_formula(text):
            quantity = parse_amount(text)
            self.units_read.append(quantity.unit)
            return quantity
        term, units = self._term(text), self._formula(text).units
        self.units_read.extend(units)
        self.formula_nodes.append(term.node)
        if term.kind.temperatures:
            term.kind.temperatures.use(Need.RESULT, term.text)
        if term.kind.bare:
            return Quantity(Fraction(term.node.value))
        unit = kinds.natural_unit(term.kind, units)
        if not unit.symbol:
            ratios = (other for other in units if other.is_ratio)
            unit = max(ratios, key=lambda ratio: (ratio.factor, ratio.symbol), default=_RATIO)
        return Quantity.from_si(term.node.value, unit)

    def is_equation(self, text: str) -> bool:
        """Whether it is a spread such as "0.02 % + 3 mV", and not one quantity."""
        if is_formula(text) or not _LIKE_AN_EQUATION.search(text):
            return False
        try:
            parse_amount(text.strip().removeprefix("±"))
        except InputError:
            return True
        return False

    def difference(self, text: str) -> Quantity:
        """The quantity as a spread, which may have a ± before it, and in which 1 °C is 1 K."""
        quantity = self.quantity(text.strip().removeprefix("±"))
        return replace(quantity, unit=quantity.unit.difference())

    def number(self, text: str) -> float:
        quantity = self.quantity(text)
        if not quantity.unit.is_pure_number:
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
        if number < _FEWEST_DOF:
            raise InputError(
                f"{quoted(text)} is too few degrees of freedom.",
                f"Give at least {_FEWEST_DOF}, or leave the key out if they are infinite.",
            )
        return number


def first_unit(quantities: Iterable[Quantity]) -> Unit | None:
    """The unit of the first quantity that has one."""
    return next((quantity.unit for quantity in quantities if quantity.unit.symbol), None)


def require_same_dimension(unit: Unit, expected: Unit, fix: str = "Check both units.") -> None:
    if unit.dimension != expected.dimension:
        for one, other in ((unit, expected), (expected, unit)):
            meant = _MISTAKEN_UNITS.get(one.symbol)
            if meant and parse_unit(meant).dimension == other.dimension:
                fix = f"If {quoted(one.symbol)} stands for {meant}, write that. {fix}"
        raise InputError(f"it is {_in(unit)}, but the quantity is {_in(expected)}.", fix)
    if unit == _RATIO and expected.is_like_degrees:
        raise InputError(
            f"it is a pure number, but the quantity is {_in(expected)}.",
            "Multiply it by its unit, such as [1 rad] or [1 arcsec].",
        )


def _in(unit: Unit) -> str:
    return f"in {quoted(unit.symbol)}" if unit.symbol not in ("", "1") else "without a unit"
