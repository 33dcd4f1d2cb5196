"""The dimensional check: what kind of quantity each part of an equation is.

Dimensions alone miss some classic slips. So a kind also follows angles (30 added to degrees is not
30 rad), `temperatures` on a scale with another zero, levels in dBm, and the `conversions` that a
user has made by hand.
"""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import NamedTuple

from gumcore.model import conversions
from gumcore.model.angles import Jump
from gumcore.model.conversions import Reckonings
from gumcore.model.graph import Node
from gumcore.model.temperatures import Sum
from gumcore.model.units import (
    DIMENSIONLESS,
    FREQUENCY,
    LEVEL,
    Dimension,
    Unit,
    coherent_unit,
    parse_unit,
)
from gumcore.model.units.dimensions import Power, simplest


class Kind(NamedTuple):
    """What is known of a term besides its value."""

    dimension: Dimension = DIMENSIONLESS
    bare: bool = False  # no unit took part in it
    angle: Power = 0  # the power of the radian
    degrees: bool = False  # an angle in a unit other than the radian took part in it
    jump: Jump | None = None
    temperatures: Sum | None = None  # for the dimension of temperature
    power_levels: float = 0.0  # the net number in dBm: 1 in P or a mean, 0 in P1 - P2
    is_logarithm: bool = False  # it comes from log10, so its number may be one of decibels
    is_in_milliwatts: bool = False  # a power over [1 mW], whose logarithm is a level in dBm
    reckonings: Reckonings = conversions.PLAIN

    @property
    def is_angle(self) -> bool:
        return self.angle == 1 and not self.dimension

    @property
    def is_on_a_scale(self) -> bool:
        return self.temperatures is not None and self.temperatures.is_on_a_scale

    def __str__(self) -> str:
        if self.dimension:
            return f"a quantity in {self.dimension}"
        return "an angle" if self.is_angle else "a pure number"


BARE = Kind(bare=True)
ANGLE = Kind(angle=1)


@dataclass(frozen=True)
class Term:
    """A part of an equation: its node in the graph, its kind, and how it was written."""

    node: Node
    kind: Kind
    text: str

    @property
    def is_plain_zero(self) -> bool:
        """Whether it is the number 0, which needs no unit."""
        return self.kind.bare and self.node.operation == "constant" and self.node.value == 0

    @property
    def looks_like_degrees(self) -> bool:
        """Whether it is a bare number that, as radians, would be more than a turn."""
        return self.kind.bare and abs(self.node.value) > 2 * math.pi

    def but(self, **changes: object) -> "Term":
        """The same term, with these changes to its kind."""
        return Term(self.node, self.kind._replace(**changes), self.text)  # type: ignore[arg-type]

    def warned(self, warning: str) -> "Term":
        """The same term, with this warning for any output that depends on it."""
        if not warning:
            return self
        # A node of its own, since the old one may be an input, which must stay itself.
        node = Node("sum", (self.node,), self.node.value, self.node.varies, warning=warning)
        return replace(self, node=node)


def kind_of(unit: Unit) -> Kind:
    """The kind of a quantity that is written in this unit."""
    return Kind(
        unit.dimension,
        bare=not unit.symbol,
        angle=simplest(unit.angle),
        degrees=unit.is_like_degrees,
        power_levels=1.0 if unit.is_power_level else 0.0,
        reckonings=conversions.of_unit(unit),
    )


def natural_unit(kind: Kind, written: Iterable[Unit]) -> Unit:
    """The largest of the written units that suit this kind, else the coherent SI unit."""
    if kind.dimension == LEVEL:
        return parse_unit("dBm" if kind.power_levels else "dB")
    suitable = [
        unit
        for unit in written
        if unit.dimension == kind.dimension
        and _suits_its_angles(unit, kind)
        and _suits_its_zero(unit, kind)
    ]
    return max(suitable, key=lambda unit: (unit.factor, unit.symbol), default=_si_unit(kind))


def _suits_its_zero(unit: Unit, kind: Kind) -> bool:
    """°C and °F suit only a temperature that comes from them, and delta_degC suits none."""
    if bool(unit.offset) != kind.is_on_a_scale:
        return False
    is_temperature = kind.temperatures is not None and kind.temperatures.is_temperature
    return not (is_temperature and unit.is_temperature_interval)


def _suits_its_angles(unit: Unit, kind: Kind) -> bool:
    """An angle takes a unit of angle, and rpm and Hz never stand for one another."""
    if not kind.dimension:
        return kind.angle != 0 and unit.angle == kind.angle
    return unit.angle == kind.angle or not (unit.revolutions or kind.dimension == FREQUENCY)


def _si_unit(kind: Kind) -> Unit:
    if kind.is_on_a_scale:
        return parse_unit("°C")
    if kind.angle == 1 and kind.dimension in (DIMENSIONLESS, FREQUENCY):
        return parse_unit("rad/s" if kind.dimension else "rad")
    return coherent_unit(kind.dimension)
