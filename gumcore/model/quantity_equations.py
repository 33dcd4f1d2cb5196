"""An uncertainty as a function of the measured value, such as Q[28 nm, 0.35e-6 L]."""

import math
import re
from dataclasses import dataclass

from gumcore.errors import InputError, quoted
from gumcore.model.quantities import Quantity, parse_quantity, split_list
from gumcore.model.units import NO_UNIT, Dimension

_WITH_VARIABLE = re.compile(r"(.*?)\s*(?:(?<=[\d\s])|[*·×]\s*)[Ll]")
_USAGE = 'Write it like "Q[28 nm, 0.35e-6 L]", "20 nm + 0.2e-6 L" or "0.1 arcsec".'


@dataclass(frozen=True)
class QuantityEquation:
    text: str
    terms: tuple[tuple[Quantity, bool], ...]  # each with whether it is a coefficient of L
    in_quadrature: bool

    @property
    def needs_variable(self) -> bool:
        return any(variable for _, variable in self.terms)

    def at(self, variable: Quantity | None) -> tuple[float, Dimension]:
        """Its value in SI units, and its dimension."""
        size, unit = (abs(variable.si), variable.unit) if variable else (math.nan, NO_UNIT)
        parts = [
            (term.si * size, term.unit.dimension * unit.dimension)
            if scales
            else (term.si, term.unit.dimension)
            for term, scales in self.terms
        ]
        if len({dimension for _, dimension in parts}) > 1:
            raise InputError(f"the terms of {quoted(self.text)} differ in dimension.", _USAGE)
        values = [value for value, _ in parts]
        constant = sum(term.si for term, scales in self.terms if not scales)
        # The older notation has 0.35 L for nanometres per millimetre.
        if self.needs_variable and max(values) > (1e4 * constant or 0.1 * size):
            raise InputError(
                f"the coefficient of L in {quoted(self.text)} is implausibly large.",
                'It is a pure number or has its own unit: 0.35 nm/mm is "0.35e-6 L".',
            )
        return math.hypot(*values) if self.in_quadrature else sum(values), parts[0][1]


def parse_quantity_equation(text: str) -> QuantityEquation:
    quadrature = re.fullmatch(r"\s*Q\s*[\[(](.*)[\])]\s*", text)
    if not quadrature and text.lstrip().startswith("Q"):
        raise InputError(f"each term of {quoted(text)} must carry its own unit.", _USAGE)
    terms = []
    for part in split_list(quadrature[1]) if quadrature else re.split(r"(?<![eE])\+", text):
        scaled = _WITH_VARIABLE.fullmatch(part.strip()[:300])
        term = parse_quantity(scaled[1] if scaled else part)
        if term.number < 0:
            raise InputError(f"{quoted(text)} has a negative term.", _USAGE)
        terms.append((Quantity(term.number, term.unit.difference()), bool(scaled)))
    constants = [term for term, scales in terms if not scales]
    if len({bool(term.unit.symbol) for term in constants}) > 1:
        raise InputError(f"each term of {quoted(text)} must carry its own unit.", _USAGE)
    return QuantityEquation(text, tuple(terms), bool(quadrature))
