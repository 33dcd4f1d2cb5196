"""Suncal's units, which are pint's and those that the file defines, as gumcore's symbols."""

import math
import re
from dataclasses import dataclass

from gumcore.errors import InputError, quoted
from gumcore.importing.draft import figure, is_number
from gumcore.model import syntax
from gumcore.model.syntax import Chain, Expression, Literal, Name, Power
from gumcore.model.units import Unit, parse_unit
from gumcore.model.units.from_pint import magnitude_and_symbol
from gumcore.model.units.unit_names import registry

_SIDE_BY_SIDE = re.compile(r"(?<=[\w)])\s+(?=[\w(])")  # the space of "mPa s"
_RESPELLINGS = {
    "%": "percent",
    "Δ°": "delta_deg",
    "°C": "degC",
    "°F": "degF",
    "°": "degree",
    "H2O * inch": "inch_H2O",  # as early versions of pint wrote it
}
_LARGEST_POWER = 20


@dataclass(frozen=True)
class Measure:
    """A unit of the file, which is `factor` times gumcore's `symbol`."""

    symbol: str = ""
    factor: float = 1

    @property
    def unit(self) -> Unit:
        return parse_unit(self.symbol)

    @property
    def size(self) -> float:
        return self.factor * float(self.unit.factor)

    @property
    def keys(self) -> dict[str, str]:
        return {"unit": self.symbol} if self.symbol else {}

    def amount(self, expression: str) -> str:
        """A number or an expression in the file's unit, as a bare amount in gumcore's."""
        if is_number(expression):
            return expression if self.factor == 1 else figure(float(expression) * self.factor)
        if self.factor == 1:
            return f"= {expression}"
        return f"= ({expression})*{figure(self.factor)}"

    def quantity(self, number: str) -> str:
        return f"{self.amount(number)} {self.symbol}".strip()


class Units:
    def __init__(self, definitions: str) -> None:
        """Each line of the definitions is like "stadia = 185*meter", perhaps with more names."""
        self._defined: dict[str, str] = {}
        for line in definitions.split("\n"):
            name, *others = (part.strip() for part in line.partition("#")[0].split("="))
            if others:
                self._defined |= dict.fromkeys([name, *others[1:]], others[0])
        self._resolved: dict[str, tuple[float, dict[str, float]] | None] = {}

    def measure(self, text: str) -> Measure:
        if text in ("", "dimensionless"):
            return Measure()
        import pint

        try:
            factor, powers = self._powers(_parsed(text))
            unit = registry().Unit("")
            for name, power in powers.items():
                unit *= registry().Unit(name) ** power
            magnitude, symbol = magnitude_and_symbol(registry().Quantity(1, unit))
            parse_unit(symbol)  # in case its parts make no unit of gumcore's
            if not 0 < factor * magnitude < math.inf:
                raise ValueError(text)
            return Measure(symbol, factor * magnitude)
        except (InputError, pint.PintError, ArithmeticError, ValueError):
            raise InputError(f"the unit {quoted(text)} cannot be read.", "") from None

    def _powers(self, expression: Expression) -> tuple[float, dict[str, float]]:
        """The plain number in it, and the power of each of pint's names."""
        match expression:
            case Literal(text) if is_number(text):
                return float(text), {}
            case Name(text) if text in self._defined:
                return self._definition(text)
            case Name(text):
                return 1, {text: 1}
            case Power(_, base, exponent) if abs(float(exponent.text)) <= _LARGEST_POWER:
                return self._product([(base, float(exponent.text))])
            case Chain(_, links) if links[0][0] == "*":
                return self._product([(part, 1 if sign == "*" else -1) for sign, part in links])
        raise ValueError(expression.text)

    def _product(self, parts: list[tuple[Expression, float]]) -> tuple[float, dict[str, float]]:
        factor = 1.0
        powers: dict[str, float] = {}
        for part, exponent in parts:
            its_factor, its_powers = self._powers(part)
            factor *= its_factor**exponent
            for name, power in its_powers.items():
                powers[name] = powers.get(name, 0) + power * exponent
        return factor, powers

    def _definition(self, name: str) -> tuple[float, dict[str, float]]:
        if name not in self._resolved:
            self._resolved[name] = None  # so that a circle of definitions ends
            self._resolved[name] = self._powers(_parsed(self._defined[name]))
        resolved = self._resolved[name]
        # A multiple of the degree Celsius has no zero that could be carried over.
        if resolved is None or re.search(r"\b(deg[CF]|celsius|degree_[CF])", self._defined[name]):
            raise ValueError(name)
        return resolved


def _parsed(text: str) -> Expression:
    for old, new in _RESPELLINGS.items():
        text = text.replace(old, new)
    return syntax.parse_expression(_SIDE_BY_SIDE.sub("*", text))
