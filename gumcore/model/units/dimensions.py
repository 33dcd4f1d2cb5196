"""The dimension of a quantity: its powers of the SI base units."""

from dataclasses import dataclass
from fractions import Fraction

from gumcore.model.units.printing import per

Power = Fraction | int  # a whole one is held as an int, with which arithmetic is far quicker


def simplest(power: Power) -> Power:
    return power.numerator if power.denominator == 1 else power


@dataclass(frozen=True)
class Dimension:
    """Powers of the SI base units; those that are zero are left out."""

    powers: tuple[tuple[str, Power], ...] = ()

    @classmethod
    def of_base(cls, symbol: str) -> "Dimension":
        return cls(((symbol, 1),))

    def __bool__(self) -> bool:
        """False for a pure number."""
        return bool(self.powers)

    def __mul__(self, other: "Dimension") -> "Dimension":
        if not (self.powers and other.powers):
            return self or other
        powers = dict(self.powers)
        for base, power in other.powers:
            powers[base] = simplest(powers.get(base, 0) + power)
        return Dimension(tuple(sorted((base, power) for base, power in powers.items() if power)))

    def __truediv__(self, other: "Dimension") -> "Dimension":
        return self * other**-1

    def __pow__(self, exponent: Power) -> "Dimension":
        if exponent == 0:
            return Dimension()
        if exponent == 1:
            return self
        return Dimension(tuple((base, simplest(power * exponent)) for base, power in self.powers))

    def __str__(self) -> str:
        """The coherent SI unit, in a form that parse_unit reads."""
        if not self.powers:
            return ""
        if self in _SPECIAL_SYMBOLS:
            return _SPECIAL_SYMBOLS[self]
        above = [_with_power(base, power) for base, power in self.powers if power > 0]
        below = [_with_power(base, -power) for base, power in self.powers if power < 0]
        return per(" ".join(above), " ".join(below))


def _with_power(symbol: str, power: Power) -> str:
    if power == 1:
        return symbol
    return f"{symbol}^{power}" if power.denominator == 1 else f"{symbol}^({power})"


DIMENSIONLESS = Dimension()
TEMPERATURE = Dimension.of_base("K")
TIME = Dimension.of_base("s")
LENGTH = Dimension.of_base("m")
LEVEL = Dimension.of_base("dB")  # a dimension of its own, so that it adds only to itself
FREQUENCY = TIME**-1
_CURRENT = Dimension.of_base("A")
_FORCE = Dimension.of_base("kg") * LENGTH / TIME**2
POWER = _FORCE * LENGTH / TIME
_VOLTAGE = POWER / _CURRENT

_SPECIAL_SYMBOLS = {
    _FORCE: "N",
    _FORCE / LENGTH**2: "Pa",
    _FORCE * LENGTH: "J",
    POWER: "W",
    _VOLTAGE: "V",
    _VOLTAGE / _CURRENT: "Ω",
    _CURRENT * TIME / _VOLTAGE: "F",
    _VOLTAGE * TIME / _CURRENT: "H",
    _CURRENT / _VOLTAGE: "S",
    _VOLTAGE * TIME / LENGTH**2: "T",
    FREQUENCY: "Hz",
}
