"""Finds conversions that are made by hand, as a spreadsheet needs them, on top of gumcore's own.

Each term keeps how it was reckoned: the units of its quantities, and the plain numbers among its
factors. A number is suspect if it is just the one that would turn those units into the unit of the
output, of a term beside it, or of the SI.
"""

import functools
import itertools
import math
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace

from gumcore.errors import quoted
from gumcore.model.units import FREQUENCY, POWER, TEMPERATURE, TIME, Unit, parse_unit
from gumcore.rounding import format_number

TURN = 2 * math.pi

_ROUNDED = 3e-3  # how far from the true factor a written one may be: 0.0175 for π/180
_MOST_NUMBERS = 4
_MOST_RECKONINGS = 6  # of one term, which has one for each way in which its summands are written
_LARGEST_RATIO = 0.011  # the factor of a unit such as % or ppm is below this

# The degree, the gon, the minute and the second in radians, and the factors back from radians.
_TO_RADIANS = [TURN / parts for parts in (360, 400, 360 * 60, 360 * 3600)]
_ANGLE_FACTORS = [*_TO_RADIANS, *(factor**-1 for factor in _TO_RADIANS)]

_RATIO_PER_UNIT = re.compile(r"(%|‰|ppm|ppb)\s*/")  # as in ppm/K
_FORCE_SYMBOL = re.compile("N|lbf|kgf")


@dataclass(frozen=True)
class Reckoning:
    """A product of quantities and plain numbers."""

    scale: float = 1.0  # the product of the factors of its units
    to_si: frozenset[float] = frozenset()  # the factors of single units that are often applied
    numbers: tuple[float, ...] = ()
    # Net powers of what tells cycles from radians.
    revolutions: float = 0.0
    hertz: float = 0.0
    pi: float = 0.0
    has_torque: bool = False
    pure_part: float = 1.0  # of one unit, the factor of its ratio: 1e-6 for ppm/K
    # Its unit, if it is just one quantity in a unit such as %.
    ratio: Unit | None = field(default=None, hash=False)

    def times(self, other: "Reckoning") -> "Reckoning":
        numbers = sorted(self.numbers + other.numbers, key=lambda number: -abs(math.log(number)))
        return Reckoning(
            self.scale * other.scale,
            self.to_si | other.to_si,
            tuple(numbers[:_MOST_NUMBERS]),
            self.revolutions + other.revolutions,
            self.hertz + other.hertz,
            self.pi + other.pi,
            self.has_torque or other.has_torque,
        )

    def to_the(self, power: float) -> "Reckoning":
        def raised(figures: Iterable[float]) -> list[float]:
            """Leaves out any that would overflow."""
            return [x**power for x in figures if x and abs(power * math.log10(x)) < 100]

        return Reckoning(
            next(iter(raised([self.scale])), math.nan),
            frozenset(raised(self.to_si)),
            tuple(raised(self.numbers)),
            self.revolutions * power,
            self.hertz * power,
            self.pi * power,
            self.has_torque and power == 1,
        )


Reckonings = tuple[Reckoning, ...]
PLAIN: Reckonings = (Reckoning(),)


@functools.lru_cache(maxsize=1024)
def of_unit(unit: Unit) -> Reckonings:
    """The reckoning of one quantity that is written in this unit."""
    reckoning = Reckoning(
        scale=float(unit.factor),
        to_si=frozenset(_factors_to_si(unit)),
        revolutions=float(unit.revolutions),
        hertz=1.0 if _counts_cycles(unit) else 0.0,
        has_torque=unit.dimension == POWER * TIME and bool(_FORCE_SYMBOL.search(unit.symbol)),
        pure_part=_pure_part(unit),
        ratio=unit if unit.is_ratio else None,
    )
    return (reckoning,)


def _factors_to_si(unit: Unit) -> Iterator[float]:
    """The factors by which a user might bring a figure in this unit to the SI."""
    # 1e-6*L is an everyday term, but 1e-6*x with x in ppm is not.
    if _is_pure_or_per_kelvin(unit) or not _is_decimal(unit):
        yield float(unit.factor) / TURN ** float(unit.revolutions)
    if _RATIO_PER_UNIT.match(unit.symbol):
        yield _pure_part(unit)


def _pure_part(unit: Unit) -> float:
    if numerator := _RATIO_PER_UNIT.match(unit.symbol):
        return float(parse_unit(numerator[1]).factor)
    return float(unit.factor) if _is_pure_or_per_kelvin(unit) else 1.0


def _is_pure_or_per_kelvin(unit: Unit) -> bool:
    return not unit.dimension or unit.dimension == TEMPERATURE**-1


def _is_decimal(unit: Unit) -> bool:
    """Whether its factor is a power of ten."""
    exponent = math.log10(float(unit.factor))
    return abs(exponent - round(exponent)) < 1e-9


def _counts_cycles(unit: Unit) -> bool:
    """Whether it is like Hz or 1/min. The unit 1/s serves angular frequencies too."""
    if unit.dimension != FREQUENCY or unit.angle:
        return False
    return "hz" in unit.symbol.lower() or "hertz" in unit.symbol or not _is_decimal(unit)


def of_number(number: float) -> Reckonings:
    """The reckoning of a plain number."""
    size = abs(number)
    if size in (0, 1):
        return PLAIN
    is_pi = _is_near(size, math.pi) or _is_near(size, TURN)
    return (Reckoning(numbers=(size,), pi=1.0 if is_pi else 0.0),)


@functools.lru_cache(maxsize=4096)
def of_product(left: Reckonings, right: Reckonings, power: float) -> Reckonings:
    return of_sum([[a.times(b.to_the(power)) for a in left for b in right]])


def of_sum(terms: Iterable[Iterable[Reckoning]]) -> Reckonings:
    """The distinct reckonings of a sum. Those with numbers come first, as only they can convert."""
    distinct = dict.fromkeys(itertools.chain.from_iterable(terms))
    return tuple(sorted(distinct, key=lambda reckoning: not reckoning.numbers)[:_MOST_RECKONINGS])


def without_numbers(reckonings: Reckonings) -> Reckonings:
    """Once a factor has been reported, it is not reported again further on."""
    return of_sum([[replace(reckoning, numbers=()) for reckoning in reckonings]])


def converts_to_si(reckonings: Reckonings, text: str, is_angle: bool) -> str:
    """A warning for the 100 of w/100 with w in %, or for the 180/pi beside any angle."""
    for reckoning in reckonings:
        if not reckoning.numbers:
            continue
        if is_angle and (warning := _converts_an_angle(reckoning, text)):
            return warning
        if factor := _factor_among(reckoning, reckoning.to_si):
            return _applied_twice(text, factor)
    return ""


def _converts_an_angle(reckoning: Reckoning, text: str) -> str:
    if _factor_among(reckoning, _ANGLE_FACTORS):
        return f"{quoted(text)} converts an angle, which gumcore does itself. Drop the factor."
    # The 360 of a/360, with a in degrees.
    per_turn = [factor / TURN for factor in reckoning.to_si if _is_near(factor, TURN / 360)]
    if factor := _factor_among(reckoning, per_turn):
        return _whole_turn(text, 1 / factor, "[1 rev]")
    return ""


def converts_between(
    reckonings: Reckonings, text: str, others: Reckonings, is_pure: bool, into_angle: bool
) -> str:
    """A warning for a factor that leads to the unit of one of the others.

    `is_pure` says that the term has no dimension, and `into_angle` that it is no angle, though
    the others are angles in a unit such as the degree.
    """
    for reckoning, other in itertools.product(reckonings, others):
        if other.numbers or not reckoning.numbers:
            continue
        if warning := _converts_into(reckoning, text, other, is_pure, into_angle):
            return warning
    return ""


def _converts_into(
    reckoning: Reckoning, text: str, other: Reckoning, is_pure: bool, into_angle: bool
) -> str:
    target = other.scale
    # The user may know that mm/m cancels, and convert only from 1 to ppm.
    if factor := _factor_among(reckoning, [reckoning.scale / target, 1 / other.pure_part]):
        return _applied_twice(text, factor)
    if into_angle and (factor := _factor_among(reckoning, [TURN / target, math.pi / target])):
        angle = "[1 rev]" if _is_near(factor, TURN / target) else "[0.5 rev]"
        return _whole_turn(text, factor, angle)
    # The 9550 of a power in kW from a speed in 1/min has a 2π in it.
    lacks_two_pi = reckoning.hertz and not (reckoning.pi or other.revolutions)
    if lacks_two_pi and (factor := _factor_among(reckoning, [TURN * reckoning.scale / target])):
        return _applied_twice(text, factor) + " Keep the 2*pi that is part of it."
    # A mean or a half is often folded in: 200 (a - b)/(a + b).
    if is_pure and target < _LARGEST_RATIO and _factor_among(reckoning, [2 / target, 0.5 / target]):
        return _applied_twice(text, 1 / target)
    return ""


def lacks_its_ratio(number: float, text: str, beside: float, unit: Unit) -> str:
    """A warning for the 100 of 100 - w with w in %. Both figures have their signs in the sum."""
    in_unit = unit.difference_from_si(beside)
    is_whole = math.isclose(abs(number) * unit.factor, 1)
    # As in w - 50, where w is about 50 %. A 1 or a 2 is more likely meant as it stands.
    is_alike = abs(number) >= 3 and in_unit != 0 and 0.1 <= -number / in_unit <= 10
    if not (is_whole or is_alike):
        return ""
    figure = f"{format_number(abs(number), 9)} {unit.symbol}"
    return (
        f"{quoted(text)} has no unit, but stands beside a quantity in {unit.symbol}, which gumcore "
        f"has turned into a fraction. If it means {figure}, write [{figure}] wherever it does."
    )


def _factor_among(reckoning: Reckoning, conversions: Iterable[float]) -> float | None:
    """The conversion, if any, that some of the numbers make together."""
    if not reckoning.numbers:
        return None
    products = list(_products(reckoning.numbers))
    real = (conversion for conversion in conversions if not _is_near(conversion, 1))
    return next((c for c in real if any(_is_near(product, c) for product in products)), None)


def _products(numbers: Sequence[float]) -> Iterator[float]:
    """The product of each choice of one or more of the numbers."""
    for count in range(1, len(numbers) + 1):
        yield from map(math.prod, itertools.combinations(numbers, count))


def _is_near(figure: float, other: float) -> bool:
    return math.isclose(figure, other, rel_tol=_ROUNDED)


def _whole_turn(text: str, number: float, angle: str) -> str:
    return (
        f"In {quoted(text)}, the number {format_number(number, 7)} counts as radians, so the angle "
        f"is converted twice. Write {angle} in its place."
    )


def _applied_twice(text: str, factor: float) -> str:
    is_divisor = 1e-5 < factor < 0.5
    shown = f"1/{format_number(1 / factor, 6)}" if is_divisor else format_number(factor, 6)
    return (
        f"In {quoted(text)}, the factor {shown} converts a unit. gumcore does that itself, so it "
        "is applied twice. Take it out, or write 1 where it stands alone. If it is a true factor, "
        "such as a gain, give it a unit such as V/V."
    )
