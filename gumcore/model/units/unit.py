"""A unit, resolved once to a factor and a dimension so that all arithmetic is on SI floats."""

from dataclasses import dataclass, replace
from fractions import Fraction

from gumcore.errors import InputError
from gumcore.model.units.dimensions import DIMENSIONLESS, Dimension
from gumcore.model.units.spelling import CELSIUS, FAHRENHEIT, RATIO, doubt_about_milli, respelt

MILLIWATT = 1e-3  # the power in watts to which dBm refers
_SMALLEST, _LARGEST = Fraction(1e-150), Fraction(1e150)  # so that a square is a float too


@dataclass(frozen=True)
class Unit:
    """A number x in this unit is x * factor + offset in SI units."""

    symbol: str  # as the user wrote it
    factor: Fraction = Fraction(1)  # exact, so that 50 mm and 0.05 m are the same float
    dimension: Dimension = DIMENSIONLESS
    offset: Fraction = Fraction(0)  # the zero of °C or °F, in kelvin
    angle: Fraction = Fraction(0)  # the power of the radian, which the SI counts as 1
    revolutions: Fraction = Fraction(0)  # the part of that power which is counted in revolutions
    doubt: str = ""  # a warning, if the symbol could well mean something else

    def __hash__(self) -> int:
        return hash(self.symbol)  # which nearly fixes the rest, and is quicker than fractions

    @property
    def is_ratio(self) -> bool:
        """Whether it is a unit such as % or ppm, in which a spread may be relative."""
        return bool(RATIO.fullmatch(self.symbol))

    @property
    def is_quotient(self) -> bool:
        """Whether it is a ratio of two like units, such as µV/V."""
        return "/" in self.symbol and not (self.dimension or self.angle)

    @property
    def is_fraction(self) -> bool:
        """Whether it states a part of a whole, in either of those two ways."""
        return self.is_ratio or self.is_quotient

    @property
    def is_pure_number(self) -> bool:
        """Whether it has no dimension, and is no angle either."""
        return not (self.dimension or self.angle)

    @property
    def doubts_its_dimension(self) -> bool:
        """Whether its other reading has another dimension, so that a check of those settles it."""
        return bool(self.doubt) and self.doubt == doubt_about_milli(self.symbol)

    @property
    def is_power_level(self) -> bool:
        return self.symbol == "dBm"

    @property
    def is_temperature_interval(self) -> bool:
        """Whether it is a degree of a scale, but without that scale's zero."""
        names_a_scale = respelt(self.symbol) in (*CELSIUS, *FAHRENHEIT)
        is_degree = names_a_scale or self.symbol.startswith(("delta_", "Δ"))
        return is_degree and not self.offset

    @property
    def is_like_degrees(self) -> bool:
        """Whether it measures angles, but not in radians."""
        return bool(self.angle) and self.factor != 1

    def converts_to(self, other: "Unit") -> bool:
        """A figure without a unit goes only with others that have none."""
        return self.dimension == other.dimension and bool(self.symbol) == bool(other.symbol)

    def difference(self) -> "Unit":
        """The unit of a difference of two values, in which 1 °C is 1 K."""
        return replace(self, offset=Fraction(0)) if self.offset else self

    def to_si(self, number: Fraction) -> float:
        exact = number * self.factor + self.offset
        if exact and not _SMALLEST < abs(exact) < _LARGEST:
            raise InputError(
                "the number is outside the range from 1e-150 to 1e150 in SI units.",
                "Check its exponent and its unit.",
            )
        return float(exact)

    def from_si(self, value: float) -> float:
        return self.difference_from_si(value - float(self.offset) if self.offset else value)

    def difference_from_si(self, difference: float) -> float:
        # Powers of ten above 1 are exact floats, and those below 1 are not.
        top, bottom = self.factor.numerator, self.factor.denominator
        return difference * (bottom / top) if top < bottom else difference / (top / bottom)


NO_UNIT = Unit("")


def coherent_unit(dimension: Dimension) -> Unit:
    """The SI unit of this dimension that has no prefix, such as m/s or Pa."""
    return Unit(str(dimension), dimension=dimension)
