"""An uncertainty as a function of the measured value, such as Q[28 nm, 0.35e-6 L]."""

import math
import re
from dataclasses import dataclass

from gumcore.errors import InputError, quoted
from gumcore.model.quantities import Quantity, parse_quantity, split_list
from gumcore.model.units import NO_UNIT, Dimension, Unit, parse_unit, per

_NUMERICAL = re.compile(
    r"\s*((?:Q\s*)?[\[(].*?[\])])\s*([^\s,;(]+)[\s,;(]+(?:with |where )?(\w+) in ([^\s)]+)\)?\s*"
)
_USAGE = 'Write it like "Q[28 nm, 0.35e-6 L]", "20 nm + 0.2e-6 L" or "0.1 arcsec".'


@dataclass(frozen=True)
class QuantityEquation:
    text: str
    terms: tuple[tuple[Quantity, bool], ...]  # each with whether it is a coefficient of L
    in_quadrature: bool
    symbol: str  # of the variable
    # Those that the older form states apart.
    result_unit: Unit | None = None
    variable_unit: Unit | None = None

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


def parse_quantity_equation(text: str, symbol: str = "L") -> QuantityEquation:
    """Also reads the older numerical form, "Q[22, 0.2L] nm, L in mm".

    The variable is L, `symbol`, or a short name that cannot be the unit of its term.
    """
    if older := _NUMERICAL.fullmatch(text[:600]):
        return _from_numerical(text, *older.groups())
    quadrature = re.fullmatch(r"\s*Q\s*[\[(](.*)[\])]\s*", text)
    if not quadrature and re.match(r"\s*[Q(]", text):
        fix = f'{_USAGE} The older form needs both units: "Q[22, 0.2L] nm, L in mm".'
        raise InputError(f"each term of {quoted(text)} must carry its own unit.", fix)
    terms: list[tuple[Quantity, bool]] = []
    names = set()
    for part in split_list(quadrature[1]) if quadrature else re.split(r"(?<![eE])\+", text):
        coefficient, name = _without_variable(part.strip()[:300], symbol, terms)
        term = parse_quantity(coefficient)
        if term.number < 0:
            raise InputError(f"{quoted(text)} has a negative term.", _USAGE)
        terms.append((Quantity(term.number, term.unit.difference()), bool(name)))
        names |= {name} - {""}
    constants = [term for term, scales in terms if not scales]
    if len({bool(term.unit.symbol) for term in constants}) > 1:
        raise InputError(f"each term of {quoted(text)} must carry its own unit.", _USAGE)
    if len(names) > 1:
        raise InputError(f"{quoted(text)} has more than one variable.", _USAGE)
    return QuantityEquation(text, tuple(terms), bool(quadrature), min(names, default=symbol))


def _without_variable(
    part: str, symbol: str, earlier: list[tuple[Quantity, bool]]
) -> tuple[str, str]:
    before = r"(.*?)\s*(?:(?<=[\d\s])|[*·×]\s*)"
    named = re.fullmatch(rf"{before}({re.escape(symbol)}|[Ll])", part)
    other = re.fullmatch(rf"{before}([^\W\d_][^\W\d]?(?:_\w+)?)", part)
    if named:
        return named[1], named[2]
    if not (other and earlier and not earlier[0][1]):
        return part, ""
    try:
        is_unit = parse_quantity(part).unit.dimension == earlier[0][0].unit.dimension
    except InputError:
        is_unit = False
    return (part, "") if is_unit else (other[1], other[2])


def _from_numerical(
    text: str, formula: str, of_result: str, symbol: str, of_variable: str
) -> QuantityEquation:
    bare = parse_quantity_equation(formula if formula.startswith("Q") else formula[1:-1], symbol)
    if any(term.unit.symbol for term, _ in bare.terms) or bare.symbol != symbol:
        fix = 'Write it like "Q[22, 0.2L] nm, L in mm".'
        raise InputError(f"{quoted(text)} mixes two notations.", fix)
    result, variable = parse_unit(of_result).difference(), parse_unit(of_variable)
    ratio = Unit(
        per(result.symbol, variable.symbol),
        result.factor / variable.factor,
        result.dimension * variable.dimension**-1,
        angle=result.angle - variable.angle,
    )
    terms = tuple(
        (Quantity(t.number, ratio if scales else result), scales) for t, scales in bare.terms
    )
    return QuantityEquation(text, terms, bare.in_quadrature, symbol, result, variable)
