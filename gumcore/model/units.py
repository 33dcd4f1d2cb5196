"""Units, resolved once to a factor and a dimension so that all arithmetic is on SI floats.

The grammar of a compound unit is our own. pint is asked about one symbol at a time, so that its
expression evaluator never sees a user's text.
"""

import functools
import math
import re
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

import pint

from gumcore import limits
from gumcore.errors import InputError, quoted, suggestion

SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺"
FROM_SUPERSCRIPTS = str.maketrans(SUPERSCRIPTS, "0123456789-+")
_LARGEST_POWER = 20

_BASE_SYMBOLS = {
    "[mass]": "kg",
    "[length]": "m",
    "[time]": "s",
    "[current]": "A",
    "[temperature]": "K",
    "[substance]": "mol",
    "[luminosity]": "cd",
}


@dataclass(frozen=True)
class Dimension:
    """Powers of the SI base units; those that are zero are left out."""

    powers: tuple[tuple[str, Fraction], ...] = ()

    def __bool__(self) -> bool:
        return bool(self.powers)

    def __mul__(self, other: "Dimension") -> "Dimension":
        powers = dict(self.powers)
        for base, power in other.powers:
            powers[base] = powers.get(base, 0) + power
        return Dimension(tuple(sorted(item for item in powers.items() if item[1])))

    def __pow__(self, exponent: Fraction | int) -> "Dimension":
        return Dimension(tuple((base, p * exponent) for base, p in self.powers if exponent))

    def __str__(self) -> str:
        """The coherent SI unit, in a form that parse_unit reads."""
        if not self.powers:
            return ""
        for symbol in ("N", "Pa", "J", "W", "V", "Ω", "F", "H", "S", "T", "Hz"):
            if parse_unit(symbol).dimension == self:
                return symbol
        above = [_with_power(base, power) for base, power in self.powers if power > 0]
        below = [_with_power(base, -power) for base, power in self.powers if power < 0]
        return per(" ".join(above), " ".join(below))


DIMENSIONLESS = Dimension()
TEMPERATURE = Dimension((("K", Fraction(1)),))


@dataclass(frozen=True)
class Unit:
    symbol: str  # as the user wrote it
    factor: Fraction = Fraction(1)  # exact, so that 50 mm and 0.05 m are the same float
    dimension: Dimension = DIMENSIONLESS
    offset: Fraction = Fraction(0)  # the zero of °C or °F, in kelvin
    angle: Fraction = Fraction(0)  # the power of the radian, which the SI counts as 1

    @property
    def is_ratio(self) -> bool:
        """Whether it is a unit such as % or ppm, in which a spread may be relative."""
        return bool(re.fullmatch(r"%(\s?RH|\s?rh)?|‰|percent|permille|ppm|ppb", self.symbol))

    @property
    def is_like_degrees(self) -> bool:
        """Whether it measures angles, but not in radians."""
        return bool(self.angle) and self.factor != 1

    def converts_to(self, other: "Unit") -> bool:
        """A figure without a unit goes only with others that have none."""
        return self.dimension == other.dimension and bool(self.symbol) == bool(other.symbol)

    def difference(self) -> "Unit":
        return replace(self, offset=Fraction(0))

    def to_si(self, number: Fraction) -> float:
        exact = number * self.factor + self.offset
        if exact and not 1e-150 < abs(exact) < 1e150:  # so that its square is a float too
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
    return Unit(str(dimension), dimension=dimension)


def printed(unit: str) -> str:
    """A unit as a report prints it."""
    own = _OWN_UNITS.get(unit)
    return own.symbol if own and not own.is_ratio else {"um": "µm", "urad": "µrad"}.get(unit, unit)


def with_unit(figure: str, unit: str) -> str:
    unit = printed(unit)
    unit = unit[1:] if unit.startswith("1/") else unit  # "2 1/K" reads like a mixed fraction
    unit = f"× {unit}" if unit[:1].isdigit() else unit
    return figure + unit if unit in ("°", "′", "″") else f"{figure} {unit}".strip()


def per(numerator: str, denominator: str) -> str:
    """The symbol of one unit divided by another."""
    if numerator == denominator:
        return ""
    if denominator in ("", "1"):
        return numerator
    if re.fullmatch(r"1?/\w+", denominator):
        factor = denominator.partition("/")[2]
        return (
            f"{factor} {numerator.removeprefix('1')}"
            if "/" in numerator
            else f"{numerator} {factor}".strip()
        )
    if denominator[0].isdigit():  # such as 1e-6/K, which may only stand first
        return f"{numerator or 1} per {denominator}"
    if re.search(r"[ */·⋅]", denominator):
        denominator = f"({denominator})"
    return f"{numerator or 1}/{denominator}"


def _with_power(symbol: str, power: Fraction) -> str:
    if power == 1:
        return symbol
    return f"{symbol}^{power}" if power.denominator == 1 else f"{symbol}^({power})"


_CELSIUS = Unit("°C", Fraction(1), TEMPERATURE, Fraction("273.15"))
_FAHRENHEIT = Unit("°F", Fraction(5, 9), TEMPERATURE, Fraction("459.67") * Fraction(5, 9))
_DEGREE = Fraction(math.pi) / 180

# Spellings that pint lacks, and units whose factors must be exact multiples of one another.
_OWN_UNITS = {
    spelling: unit
    for spellings, unit in {
        "°C ℃ degC celsius Celsius degree_Celsius": _CELSIUS,
        "°F ℉ degF fahrenheit Fahrenheit degree_Fahrenheit": _FAHRENHEIT,
        "° deg degree degrees": Unit("°", _DEGREE, angle=Fraction(1)),
        "′ ' ’ arcmin arcminute": Unit("′", _DEGREE / 60, angle=Fraction(1)),
        "″ \" ” '' ′′ ’’ arcsec arcsecond": Unit("″", _DEGREE / 3600, angle=Fraction(1)),
        "% %RH %rh percent": Unit("%", Fraction(1, 100)),
        "‰ permille": Unit("‰", Fraction(1, 1000)),
        "ppm": Unit("ppm", Fraction(1, 10**6)),
        "ppb": Unit("ppb", Fraction(1, 10**9)),
        "1": NO_UNIT,
    }.items()
    for spelling in spellings.split()
}
# pint reads these as something that a metrologist would not mean by them.
_MISLEADING = {
    "k": 'Write "K" for the kelvin.',
    "mil": 'Write "thou" for 0.001 inch, or "mrad".',
    "mils": 'Write "thou" for 0.001 inch, or "mrad".',
    "Nm": 'Write "N m" for the newton metre, or "nm".',
    "ppt": 'Write "‰", or a power of ten.',
    "mb": 'Write "mbar" or "hPa".',
    "as": 'Write "arcsec" for the second of arc.',
    "C": 'Write "degC" or "°C" for the degree Celsius, or "coulomb".',
    "°c": 'Write "degC" or "°C".',
    "°f": 'Write "degF" or "°F".',
    "°K": 'Write "K".',
    "MM": 'Write "mm".',
    "u": 'Write "µm" or "um" for the micrometre, or "Da" for the atomic mass unit.',
}
_COMMON = "m mm µm nm K mK degC rad µrad deg arcmin arcsec Pa hPa kPa kg mg s Hz V A ohm ppm"

_UNIT_TOKEN = re.compile(
    rf"""\s*(?:
        (?P<power>(?:\^|\*\*)\s*(?:[-+]?\d+(?:\.\d+)?|\([-+]?\d+(?:/[1-9]\d*)?\))
                 |[⁻⁺]?[{SUPERSCRIPTS[:10]}]+|(?<=[^\W\d])-?[1-9](?![\d.]))
       |(?P<scale>^1[eE]-?\d\d?|^10(?=[\^*⁻]))
       |(?P<symbol>°\s?[CFKcf]\b|deg\s[CF]\b|%\s?(?:RH|rh)|''|′′|’’|[°′'’″"”%‰℃℉]|^1(?![\d.])
                  |(?:(?![{SUPERSCRIPTS}])[^\W\d])+)
       |(?P<mark>[*·⋅/()])
    )""",
    re.VERBOSE,
)


@functools.lru_cache(maxsize=1024)
def parse_unit(text: str) -> Unit:
    text = text.strip()
    if len(text) > limits.QUANTITY_LENGTH:
        raise _unreadable(text)
    tokens = _unit_tokens(text)
    if len(tokens) == 1 and tokens[0][0] == "symbol":
        return replace(_named_unit(tokens[0][1]), symbol=text)
    if not tokens:
        return NO_UNIT
    tokens.reverse()
    unit = _product(tokens, text)
    if tokens:
        raise _unreadable(text)
    return replace(unit, symbol=text)


def _unit_tokens(text: str) -> list[tuple[str, str]]:
    plain = re.sub("[−–]", "-", re.sub("[º˚]", "°", text))
    tokens: list[tuple[str, str]] = []
    position = 0
    while position < len(plain):
        match = _UNIT_TOKEN.match(plain, position)
        if match is None or len(tokens) > 40:
            raise _unreadable(text)
        tokens.append((str(match.lastgroup), match.group().replace(" ", "").strip()))
        position = match.end()
    return tokens


def _product(tokens: list[tuple[str, str]], text: str) -> Unit:
    """Take factors off the end of the reversed tokens. Within a product, °C is a difference."""
    unit, divided = NO_UNIT, False
    while tokens and tokens[-1][1] != ")":
        mark = tokens.pop()[1] if tokens[-1][1] in ("*", "·", "⋅", "/") else ""
        if divided and mark != "/":
            raise InputError(
                f"the unit {quoted(text)} can be read in two ways.",
                'Put everything that divides in parentheses, as in "µm/(m K)".',
            )
        divided = mark == "/"
        factor = _factor(tokens, text)
        power = _power(tokens.pop()[1]) if tokens and tokens[-1][0] == "power" else Fraction(1)
        unit = _times(unit, factor, -power if divided else power, text)
    return unit


def _factor(tokens: list[tuple[str, str]], text: str) -> Unit:
    kind, token = tokens.pop() if tokens else ("", "")
    if kind == "symbol":
        return _named_unit(token)
    if kind == "scale":
        return Unit(token, Fraction(token))
    if token == "(":
        unit = _product(tokens, text)
        if tokens:
            tokens.pop()
            return unit
    raise _unreadable(text)


def _power(token: str) -> Fraction:
    return Fraction(token.translate(FROM_SUPERSCRIPTS).strip("^*()"))


def _times(unit: Unit, other: Unit, power: Fraction, text: str) -> Unit:
    if abs(power) > _LARGEST_POWER or abs(power * math.log10(other.factor)) > 100:
        raise _unreadable(text)
    factor = unit.factor * Fraction(other.factor**power)
    if not 1e-100 < factor < 1e100 or factor.denominator.bit_length() > 4000:
        raise _unreadable(text)
    dimension = unit.dimension * other.dimension**power
    return Unit("", factor, dimension, angle=unit.angle + other.angle * power)


def _unreadable(text: str) -> InputError:
    return InputError(
        f"{quoted(text)} cannot be read as a unit.",
        'Write units like "nm", "1/K", "kg/m^3" or "µm/(m K)".',
    )


@functools.cache
def _registry() -> Any:
    return pint.UnitRegistry()


@functools.lru_cache(maxsize=1024)
def _named_unit(symbol: str) -> Unit:
    if symbol in _OWN_UNITS:
        return _OWN_UNITS[symbol]
    if symbol in _MISLEADING:
        raise InputError(f"the unit {quoted(symbol)} is ambiguous.", _MISLEADING[symbol])
    try:
        name = _registry().get_name(symbol.replace("μ", "µ").replace("Torr", "torr"))
        unit = _registry().Unit(name)
        zero, one = (_registry().Quantity(x, unit).to_base_units() for x in (0.0, 1.0))
        powers = [(_BASE_SYMBOLS[base], Fraction(p)) for base, p in unit.dimensionality.items()]
    except (pint.PintError, KeyError, ValueError):
        raise InputError(
            f"{quoted(symbol)} is not a known unit.",
            suggestion(symbol, _COMMON.split()) + "Use SI symbols; upper and lower case differ.",
        ) from None
    if zero.magnitude != 0 or one.magnitude <= 0:
        raise InputError(
            f"the unit {quoted(symbol)} is not a multiple of an SI unit.",
            "Give the number without a unit, and write the conversion in the model.",
        )
    angle = Fraction(dict(one.unit_items()).get("radian", 0))
    return Unit(symbol, _exact(one.magnitude), Dimension(tuple(sorted(powers))), angle=angle)


def _exact(factor: float) -> Fraction:
    """The short decimal that a factor such as 0.025400000000000002 stands for."""
    short = f"{factor:.12g}"
    return Fraction(short if math.isclose(float(short), factor, rel_tol=1e-15) else factor)
