"""The grammar of a compound unit, such as kg/m^3 or µm/(m K).

product = factor [power] {["*" | "/"] factor [power]}
factor  = symbol | scale | "(" product ")"
"""

import functools
import math
import re
from collections import deque
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from gumcore import limits
from gumcore.errors import InputError, quoted
from gumcore.model.units import spelling, unit_names
from gumcore.model.units.dimensions import TEMPERATURE, Dimension
from gumcore.model.units.spelling import FROM_SUPERSCRIPTS, SUPERSCRIPT_DIGITS, SUPERSCRIPTS
from gumcore.model.units.unit import NO_UNIT, Unit

# Bounds that keep the exact arithmetic on a factor quick.
_MOST_TOKENS = 41
_LARGEST_POWER = 20
_MOST_BITS = 4000

_CELSIUS = Unit("°C", Fraction(1), TEMPERATURE, Fraction("273.15"))
_FAHRENHEIT = Unit("°F", Fraction(5, 9), TEMPERATURE, Fraction("459.67") * Fraction(5, 9))
# The units in terms of which `unit_names` defines all others.
_ELEMENTARY = {
    **{base: Unit(base, dimension=Dimension.of_base(base)) for base in unit_names.BASE_UNITS},
    **dict.fromkeys(spelling.CELSIUS, _CELSIUS),
    **dict.fromkeys(spelling.FAHRENHEIT, _FAHRENHEIT),
    "rad": Unit("rad", angle=Fraction(1)),
    "rev": Unit("rev", 2 * Fraction(math.pi), angle=Fraction(1), revolutions=Fraction(1)),
    "1": NO_UNIT,
}

_TOKEN = re.compile(
    rf"""\s*(?:
        (?P<power>
            (?:\^|\*\*)\s*(?:[-+]?\d+(?:\.\d+)?|\([-+]?\d+(?:/[1-9]\d*)?\))  # ^2, **-1, ^(1/2)
           |[⁻⁺]?[{SUPERSCRIPT_DIGITS}]+                                     # ⁻³
           |(?<=[^\W\d])-?[1-9](?![\d.]))                                    # the 3 of m3
       |(?P<scale>^1[eE]-?\d\d?|^10(?=[\^*⁻]))  # the 1e-6 of 1e-6/K, or the 10 of 10⁻⁶/K
       |(?P<symbol>
            Δ?°[CFKcf]\b|%RH|''|′′|’’|[°′'’″"”%‰℃℉]
           |^1(?![\d.])|(?<=\()1(?=/)           # the 1 of 1/K, or of nm/(1/K)
           |[a-z]+H2O
           |(?:(?![{SUPERSCRIPTS}])[^\W\d])+)   # any run of letters
       |(?P<mark>[*·⋅/()])
    )""",
    re.VERBOSE,
)


class Token(NamedTuple):
    kind: str  # the group of _TOKEN that matched
    text: str


@functools.lru_cache(maxsize=1024)
def parse_unit(text: str) -> Unit:
    """The unit that a text names. Its symbol stays as it was written."""
    text = text.strip()
    if len(text) > limits.QUANTITY_LENGTH:
        raise _unreadable(text)
    spelling.refuse_ambiguous(text)
    tokens = tokens_of(text)
    if not tokens:
        return NO_UNIT
    if len(tokens) == 1 and tokens[0].kind == "symbol":
        return replace(_named_unit(tokens[0].text), symbol=text)
    unit = _product(tokens, text)
    if tokens:
        raise _unreadable(text)
    return replace(unit, symbol=text, doubt=unit.doubt or spelling.doubt_about_milli(text))


def tokens_of(text: str) -> deque[Token]:
    plain = spelling.respelt(text)
    tokens: deque[Token] = deque()
    position = 0
    while position < len(plain):
        match = _TOKEN.match(plain, position)
        if match is None or len(tokens) >= _MOST_TOKENS:
            raise _unreadable(text)
        tokens.append(Token(str(match.lastgroup), match.group().replace(" ", "").strip()))
        position = match.end()
    return tokens


def _product(tokens: deque[Token], text: str) -> Unit:
    """Takes factors off the front of the tokens. Within a product, °C is a difference."""
    unit, divides = NO_UNIT, False
    while tokens and tokens[0].text != ")":
        operator = tokens.popleft().text if tokens[0].text in ("*", "·", "⋅", "/") else ""
        if divides and operator != "/":  # as in µm/m K
            raise InputError(
                f"the unit {quoted(text)} can be read in two ways.",
                'Put everything that divides in parentheses, as in "µm/(m K)".',
            )
        divides = operator == "/"
        factor = _factor(tokens, text)
        power = take_power(tokens)
        unit = times(unit, factor, -power if divides else power, text)
    return unit


def _factor(tokens: deque[Token], text: str) -> Unit:
    if not tokens:
        raise _unreadable(text)
    token = tokens.popleft()
    if token.kind == "symbol":
        if token.text == "dBm":
            raise InputError("dBm cannot be part of a compound unit.", 'Write "dB" there.')
        return _named_unit(token.text)
    if token.kind == "scale":
        return Unit(token.text, Fraction(token.text))
    if token.text == "(":
        unit = _product(tokens, text)
        if tokens:
            tokens.popleft()  # the closing parenthesis
            return unit
    raise _unreadable(text)


def take_power(tokens: deque[Token]) -> Fraction:
    if not tokens or tokens[0].kind != "power":
        return Fraction(1)
    return Fraction(tokens.popleft().text.translate(FROM_SUPERSCRIPTS).strip("^*()"))


@functools.lru_cache(maxsize=1024)
def _named_unit(symbol: str) -> Unit:
    if symbol in _ELEMENTARY:
        return _ELEMENTARY[symbol]
    definition, doubt = unit_names.look_up(symbol)
    units = parse_unit(definition.units)
    return replace(units, symbol=symbol, factor=definition.factor * units.factor, doubt=doubt)


def times(unit: Unit, other: Unit, power: Fraction, symbol: str) -> Unit:
    """The product of one unit and a power of another."""
    if abs(power) > _LARGEST_POWER or abs(power * math.log10(other.factor)) > 100:
        raise _unreadable(symbol)
    factor = unit.factor * Fraction(other.factor**power)
    if not 1e-100 < factor < 1e100 or factor.denominator.bit_length() > _MOST_BITS:
        raise _unreadable(symbol)
    return Unit(
        symbol,
        factor,
        unit.dimension * other.dimension**power,
        angle=unit.angle + other.angle * power,
        revolutions=unit.revolutions + other.revolutions * power,
        doubt=unit.doubt or other.doubt,
    )


def _unreadable(text: str) -> InputError:
    return InputError(
        f"{quoted(text)} cannot be read as a unit.",
        'Write units like "nm", "1/K", "kg/m^3" or "µm/(m K)".',
    )
