"""The dimensional check: what kind of quantity each part of an equation is.

Dimensions alone miss two classic slips, so a kind also follows temperatures on a scale with an
offset (scaling 0.1 °C must not scale 273.25 K) and angles (30 added to degrees is not 30 rad).
"""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

from gumcore import limits
from gumcore.errors import InputError, quoted
from gumcore.length.air import ICE_POINT
from gumcore.model import graph
from gumcore.model.graph import Node
from gumcore.model.units import (
    DIMENSIONLESS,
    TEMPERATURE,
    Dimension,
    Unit,
    coherent_unit,
    parse_unit,
)

# A value in kelvin from here up may stand for a temperature; below, only for a difference.
LOWEST_KELVIN_TEMPERATURE = 100.0


@dataclass(frozen=True)
class Kind:
    dimension: Dimension = DIMENSIONLESS
    bare: bool = False  # no unit took part in it
    angle: Fraction = Fraction(0)  # the power of the radian
    degrees: bool = False  # an angle in a unit other than the radian took part in it
    # Net counts of the temperatures summed in it: 1 in t or a mean, 0 in t1 - t2, 2 in t1 + t2.
    celsius: float = 0.0
    kelvin: float = 0.0
    temperature: str = ""  # one of those temperatures, by name

    @property
    def is_temperature(self) -> bool:
        return _net([self.celsius, self.kelvin]) == 1

    @property
    def is_angle(self) -> bool:
        return self.angle == 1 and not self.dimension

    def __str__(self) -> str:
        if self.dimension:
            return f"a quantity in {self.dimension}"
        return "an angle" if self.is_angle else "a pure number"


BARE = Kind(bare=True)
ANGLE = Kind(angle=Fraction(1))


@dataclass(frozen=True)
class Term:
    """A part of an equation: its node in the graph, its kind, and how it was written."""

    node: Node
    kind: Kind
    text: str

    @property
    def is_plain_zero(self) -> bool:
        """Zero needs no unit."""
        return self.kind.bare and self.node.operation == "constant" and self.node.value == 0


def kind_of(unit: Unit, value: float, name: str) -> Kind:
    """The kind of a quantity that was written in this unit and has this value in SI units."""
    if unit.offset:
        return Kind(unit.dimension, celsius=1.0, temperature=name)
    if unit.dimension == TEMPERATURE and value >= LOWEST_KELVIN_TEMPERATURE:
        return Kind(unit.dimension, kelvin=1.0, temperature=name)
    return Kind(
        unit.dimension, bare=not unit.symbol, angle=unit.angle, degrees=unit.is_like_degrees
    )


def natural_unit(kind: Kind, written: Iterable[Unit]) -> Unit:
    """The largest of the written units that suit this kind, else the coherent SI unit."""
    suitable = [
        unit
        for unit in written
        if unit.dimension == kind.dimension
        and (kind.dimension or unit.angle == kind.angle != 0)
        and bool(unit.offset) == bool(kind.celsius)
    ]
    fallback = parse_unit("rad") if kind.is_angle else coherent_unit(kind.dimension)
    if kind.celsius:
        fallback = parse_unit("°C")
    return max(suitable, key=lambda unit: (unit.factor, unit.symbol), default=fallback)


def common_kind(terms: Sequence[Term]) -> Kind:
    """The kind of terms that are added or compared, leaving temperatures to the caller."""
    terms = [term for term in terms if not term.is_plain_zero] or terms
    first = terms[0]
    for term in terms:
        if term.kind.dimension != first.kind.dimension:
            raise InputError(
                f"{quoted(first.text)} is {first.kind}, but {quoted(term.text)} is {term.kind}.",
                "Check the units of both. A constant with a unit goes in brackets: [5 nm].",
            )
    angles = [term for term in terms if term.kind.is_angle]
    bare = next((term for term in terms if term.kind.bare), None)
    if angles and bare and (any(a.kind.degrees for a in angles) or looks_like_degrees(bare)):
        raise InputError(
            f"{quoted(angles[0].text)} is an angle, but {quoted(bare.text)} has no unit.",
            "Give it one, as in [30 deg] or [0.5 rad].",
        )
    return Kind(
        first.kind.dimension,
        bare=all(term.kind.bare for term in terms),
        angle=Fraction(1) if angles else first.kind.angle,
        degrees=any(term.kind.degrees for term in terms),
        temperature=next((term.kind.temperature for term in terms if term.kind.temperature), ""),
    )


def add(terms: Sequence[Term], text: str) -> Term:
    celsius = _net([term.kind.celsius for term in terms])
    kelvin = _net([term.kind.kelvin for term in terms])
    if _net([celsius, kelvin]) == 0:
        celsius = kelvin = 0.0
    kind = replace(common_kind(terms), celsius=celsius, kelvin=kelvin)
    node = graph.total([term.node for term in terms])
    return Term(warned(node, _correction_in_celsius(terms)), kind, text)


def _correction_in_celsius(terms: Sequence[Term]) -> str:
    """0.02 °C beside 20 °C is far more often a correction than a temperature."""
    readings = {t: abs(abs(t.node.value) - ICE_POINT) for t in terms if abs(t.kind.celsius) == 1}
    for term, reading in readings.items():
        is_zero_of_scale = reading == 0 and term.text.startswith("[")
        if reading <= 1 and max(readings.values()) >= 10 and not is_zero_of_scale:
            return (
                f"{quoted(term.text)} is in °C, so it counts as a temperature near 273 K. "
                "If it is a correction or a difference, give it in K."
            )
    return ""


def looks_like_degrees(term: Term) -> bool:
    """A bare number that, as radians, would be more than a turn."""
    return term.kind.bare and abs(term.node.value) > 2 * math.pi


def warned(node: Node, warning: str) -> Node:
    return replace(node, warning=warning) if warning else node


def negate(term: Term) -> Term:
    node = term.node
    plain = node.operation == "constant" and not node.label
    negated = graph.constant(-node.value) if plain else graph.apply("neg", node)
    return Term(negated, _scaled(term.kind, -1), term.text)


def multiply(left: Term, right: Term, text: str, divide: bool = False) -> Term:
    node = graph.apply("div" if divide else "mul", left.node, right.node)
    if left.kind.temperature and _is_weight(right):
        weight = 1 / right.node.value if divide else right.node.value
        return Term(node, _scaled(left.kind, weight), text)
    if right.kind.temperature and _is_weight(left) and not divide:
        return Term(node, _scaled(right.kind, left.node.value), text)
    a, b, sign = scalable(left), scalable(right), -1 if divide else 1
    if b.bare:
        return Term(node, a, text)
    kind = Kind(
        a.dimension * b.dimension**sign,
        bare=a.bare and b.bare,
        angle=a.angle + sign * b.angle,
        degrees=a.degrees or b.degrees,
    )
    return Term(node, kind, text)


def raise_to(base: Term, exponent: Term, text: str) -> Term:
    kind, value = scalable(base), exponent.node.value
    require_pure_number(exponent, "an exponent")
    if not abs(value) <= limits.EXPONENT:
        raise InputError(
            f"the exponent in {quoted(text)} is beyond the limit of ±{limits.EXPONENT}.",
            "Check the exponent, or write the power with exp and log.",
        )
    ratio = Fraction(value).limit_denominator(1000)
    if kind.dimension and (exponent.node.varies or not math.isclose(ratio, value, rel_tol=1e-12)):
        raise InputError(
            f"{quoted(base.text)} has a unit, so its exponent must be an exact, simple fraction.",
            "Write an exponent such as (1/3), or divide by the unit first: (L/[1 mm])^n.",
        )
    return Term(graph.power(base.node, exponent.node), powered(kind, ratio), text)


def powered(kind: Kind, exponent: Fraction) -> Kind:
    dimension, angle = kind.dimension**exponent, kind.angle * exponent
    powers = [angle, *(power for _, power in dimension.powers)]
    if any(max(abs(p.numerator), p.denominator) > limits.EXPONENT for p in powers):
        raise InputError(
            f"a unit is raised to a power beyond the limit of ±{limits.EXPONENT}.",
            "Check the exponents.",
        )
    return Kind(dimension, kind.bare, angle, kind.degrees)


def scalable(term: Term) -> Kind:
    """The term's kind, unless its value depends on where a temperature scale has its zero."""
    if term.kind.celsius:
        raise scaled_temperature(term.kind)
    return replace(term.kind, kelvin=0.0, temperature="") if term.kind.temperature else term.kind


def scaled_temperature(kind: Kind) -> InputError:
    return InputError(
        f"{quoted(kind.temperature)} is a temperature on the Celsius or Fahrenheit scale, "
        "and scaling or summing such temperatures is ambiguous.",
        "If it is a difference, give it in K. Otherwise subtract a reference, as in "
        "(t - [20 degC]), or write kelvin(t) for the thermodynamic temperature.",
    )


def require_pure_number(term: Term, role: str) -> None:
    if scalable(term).dimension:
        raise InputError(
            f"{role} must be a pure number, but {quoted(term.text)} is {term.kind}.",
            "Check its unit, or divide it by a constant in that unit, as in L/[1 mm].",
        )


def _is_weight(term: Term) -> bool:
    """An exact number, such as the 2 in (t1 + t2)/2."""
    exact = not term.node.varies and math.isfinite(term.node.value) and term.node.value != 0
    return exact and not term.kind.dimension


def _scaled(kind: Kind, weight: float) -> Kind:
    return replace(kind, celsius=_net([kind.celsius * weight]), kelvin=_net([kind.kelvin * weight]))


def _net(counts: list[float]) -> float:
    """A sum in which three thirds make exactly 1, and cancel exactly against it."""
    net, rounding = sum(counts), 1e-14 * sum(map(abs, counts))
    return 0.0 if abs(net) <= rounding else 1.0 if abs(net - 1) <= rounding else net
