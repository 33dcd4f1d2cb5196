"""The grammar of a printed formula, which is multiplied out into terms as it is read.

sum     = product {"+" product}
product = power {["*" | "/"] power}
power   = atom ["^" number | superscript]
atom    = number | unit | variable | "π" | "√" atom | group | "Q" "[" sum {";" sum} "]"
group   = "(" sum ")" | "[" sum "]"
"""

import math
import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from gumcore import limits
from gumcore.errors import InputError, quoted
from gumcore.model.notation.spelling import NAME, READING
from gumcore.model.quantities import UNSIGNED_NUMBER, parse_quantity
from gumcore.model.units import (
    FROM_SUPERSCRIPTS,
    NO_UNIT,
    SUPERSCRIPTS,
    Unit,
    parse_unit,
    per,
    times,
)

USAGE = 'Write it like "Q[28 nm, 0.35e-6 L]", "20 nm + 0.2e-6 L" or "0.02 % + 3 mV".'

# A name is a word, or a unit such as mmH2O, °C, ″ or % that is not all letters.
_TOKEN = re.compile(
    rf"""(?P<number>{UNSIGNED_NUMBER})
        |(?P<name>[a-z]*H[2₂]O|%RH\b|Δ?°\s?[CF]\b|''|[°′'’″"”%‰℃℉{READING}]|{NAME})
        |(?P<superscript>[{SUPERSCRIPTS}]+)
        |(?P<mark>\S)""",
    re.VERBOSE,
)
_CLOSING = {"(": ")", "[": "]"}
_LONGEST_UNIT = 12  # tokens
_AFTER_A_UNIT = ("", "+", ";", "√", "pi", "π")  # tokens that no unit has
_LARGEST_POWER = 30


class Token(NamedTuple):
    kind: str
    text: str
    start: int
    end: int


def tokens_of(text: str) -> list[Token]:
    """The tokens of a formula, and an empty one that marks its end."""
    tokens = [Token(str(m.lastgroup), m.group(), *m.span()) for m in _TOKEN.finditer(text)]
    return [*tokens, Token("end", "", len(text), len(text))]


@dataclass(frozen=True)
class Term:
    """A number times some units and a power of the variable, such as 0.35 nm/mm × L."""

    number: Fraction = Fraction(1)
    units: tuple[tuple[Unit, Fraction], ...] = ()  # each with its power
    degree: Fraction = Fraction(0)  # the power of the variable

    def times(self, other: "Term") -> "Term":
        return Term(
            self.number * other.number, self.units + other.units, self.degree + other.degree
        )

    def to_the(self, power: Fraction) -> "Term":
        if abs(power) > _LARGEST_POWER or (self.number == 0 and power < 0):
            raise ArithmeticError
        number = self.number**power
        # By its digits, so that the root of 0.16 is 0.4.
        exact = number if isinstance(number, Fraction) else Fraction(repr(number))
        if exact and not 1e-300 < exact < 1e300:
            raise ArithmeticError
        units = tuple((unit, exponent * power) for unit, exponent in self.units)
        return Term(exact, units, self.degree * power)

    @property
    def has_single_unit(self) -> bool:
        return len(self.units) == 1 and self.units[0][1] == 1

    @property
    def unit(self) -> Unit:
        if self.has_single_unit:
            return self.units[0][0]
        above = " ".join(_with_power(unit, power) for unit, power in self.units if power > 0)
        below = " ".join(_with_power(unit, -power) for unit, power in self.units if power < 0)
        symbol = per(above, below)
        if above and not symbol:  # mm/mm is still written, to show that it is a ratio
            symbol = f"{above}/{below}"
        product = NO_UNIT
        for unit, power in self.units:
            product = times(product, unit, power, symbol)
        return product


def _with_power(unit: Unit, power: Fraction) -> str:
    return unit.symbol if power == 1 else f"({unit.symbol})^({power})"


class Terms(NamedTuple):
    """Terms that are added, linearly or in quadrature."""

    items: Sequence[Term]
    in_quadrature: bool = False


def read_terms(text: str, variables: Collection[int], written: str) -> Terms:
    """The terms of a plain formula.

    `variables` are the positions of its variable among the tokens. Messages cite `written`.
    """
    parser = _Parser(text, variables, written)
    try:
        terms = parser.sum()
    except ArithmeticError:
        cause = f"{quoted(written)} divides by zero, or overflows."
        raise InputError(cause, "Check its numbers.") from None
    parser.expect("")
    return terms


class _Parser:
    def __init__(self, text: str, variables: Collection[int], written: str) -> None:
        self.text = text
        self.written = written
        self.tokens = tokens_of(text)
        self.variables = variables
        self.position = 0
        self.depth = 0

    @property
    def next(self) -> Token:
        return self.tokens[self.position]

    def take(self) -> Token:
        self.position += 1
        return self.tokens[self.position - 1]

    def error(self, cause: str, fix: str = USAGE) -> InputError:
        return InputError(f"{quoted(self.written)} {cause}.", fix)

    def unexpected(self) -> InputError:
        if self.next.text == "-":
            return self.error("has a negative term")
        rest = quoted(self.text[self.next.start :]) if self.next.text else "its end"
        return self.error(f"cannot be read at {rest}")

    def expect(self, text: str) -> None:
        if self.next.text != text:
            raise self.unexpected()
        self.take()

    def sum(self) -> Terms:
        parts = [self.product()]
        while self.next.text == "+":
            self.take()
            parts.append(self.product())
        return self.joined(parts, in_quadrature=False)

    def joined(self, parts: Sequence[Terms], in_quadrature: bool) -> Terms:
        if len(parts) == 1:
            return parts[0]
        if any(part.in_quadrature != in_quadrature and len(part.items) > 1 for part in parts):
            fix = "State it as one sum, or as one Q[a, b L], that is nowhere below it."
            raise self.error("adds some terms in quadrature and others linearly", fix)
        return Terms([term for part in parts for term in part.items], in_quadrature)

    def product(self) -> Terms:
        terms = self.power()
        while True:
            if self.next.text == "/":
                self.take()
                factor = self.raised(self.divisor(terms), Fraction(-1))
            elif self.next.text == "*":
                self.take()
                factor = self.power()
            elif self.starts_a_factor():
                factor = self.adjacent_factor()
            else:
                return terms
            terms = self.multiplied(terms, factor)

    def starts_a_factor(self) -> bool:
        """Whether a factor follows without a times sign. Of numbers, only the 1 of 1/K may."""
        if self.next.kind == "number":
            slash, name = [*self.tokens[self.position + 1 :], self.next][:2]
            return (self.next.text, slash.text, name.kind) == ("1", "/", "name")
        return self.next.kind == "name" or self.next.text in (*_CLOSING, "√")

    def adjacent_factor(self) -> Terms:
        """The bracket of 0.5 µm (2) or 20 µin (0.5 µm) holds a remark."""
        is_bracket = self.next.text in _CLOSING
        factor = self.power()
        first = factor.items[0]
        is_plain_unit = first.units and first.number == 1
        if is_bracket and len(factor.items) == 1 and not (first.degree or is_plain_unit):
            fix = "Remove it. If it is a factor, put a times sign before it."
            raise self.error("has a remark in brackets", fix)
        return factor

    def divisor(self, dividend: Terms) -> Terms:
        """The mm belongs to the divisor in 0.3 µm/100 mm and (L/100 mm), but not in 0.1/2 mm."""
        is_number = self.next.kind == "number"
        divisor = self.power(longest_unit=1)
        if is_number and self.next.text in ("√", "π", "pi"):  # 0.01/2√3 is 0.01/(2√3)
            if self.next.start > self.tokens[self.position - 1].end:
                raise self.error("can be read in two ways", "Put the divisor in parentheses.")
            return self.multiplied(divisor, self.power())
        first = dividend.items[0]
        takes_unit = first.units or (first.degree and self.depth)
        unit_follows = self.next.kind == "name" and self.position not in self.variables
        if is_number and takes_unit and unit_follows:
            return self.multiplied(divisor, self.power(longest_unit=1))
        return divisor

    def multiplied(self, left: Terms, right: Terms) -> Terms:
        if len(left.items) > 1 and len(right.items) > 1:
            raise self.error("multiplies two sums")
        items = [a.times(b) for a in left.items for b in right.items]
        return Terms(items, (left if len(left.items) > 1 else right).in_quadrature)

    def power(self, longest_unit: int = _LONGEST_UNIT) -> Terms:
        base = self.atom(longest_unit)
        if self.next.kind == "superscript":
            exponent = self.take().text.translate(FROM_SUPERSCRIPTS)
        elif self.next.text == "^":
            self.take()
            sign = self.take().text if self.next.text == "-" else ""
            if self.next.kind != "number":
                raise self.unexpected()
            exponent = sign + self.take().text
        else:
            return base
        return self.raised(base, parse_quantity(exponent).number)

    def raised(self, base: Terms, power: Fraction) -> Terms:
        """The root of a sum is a quadrature, and the square of that is a sum."""
        if len(base.items) > 1 and power != (2 if base.in_quadrature else Fraction(1, 2)):
            raise self.error("divides by a sum, or raises one to a power")
        return Terms([term.to_the(power) for term in base.items], not base.in_quadrature)

    def atom(self, longest_unit: int = _LONGEST_UNIT) -> Terms:
        token = self.next
        if self.position in self.variables:
            self.take()
            return Terms([Term(degree=Fraction(1))])
        if token.kind == "number":
            return Terms([Term(parse_quantity(self.take().text).number)])
        if token.text in ("π", "pi"):
            self.take()
            return Terms([Term(Fraction(math.pi))])
        if token.text in _CLOSING or token.text == "√" or self.is_quadrature():
            return self.nested()
        if token.kind == "name":
            return Terms([Term(units=((self.unit(longest_unit), Fraction(1)),))])
        raise self.unexpected()

    def is_quadrature(self) -> bool:
        return self.next.text == "Q" and self.tokens[self.position + 1].text in _CLOSING

    def nested(self) -> Terms:
        self.depth += 1
        if self.depth > limits.EQUATION_NESTING:
            raise self.error(f"nests deeper than the limit of {limits.EQUATION_NESTING} levels")
        first = self.take().text
        if first == "√":
            terms = self.raised(self.atom(), Fraction(1, 2))
        else:
            closing = _CLOSING[self.take().text if first == "Q" else first]
            parts = [self.sum()]
            while first == "Q" and self.next.text == ";":
                self.take()
                parts.append(self.sum())
            self.expect(closing)
            terms = self.joined(parts, in_quadrature=True)
        self.depth -= 1
        return terms

    def unit(self, longest: int) -> Unit:
        """The longest run of tokens that is a unit, such as "µm/(m K)", stays as it is written."""
        start = end = self.position
        while end - start < longest and self.tokens[end].text not in _AFTER_A_UNIT:
            if end in self.variables:
                break
            end += 1
        for stop in range(end, start + 1, -1):
            if self.tokens[stop - 1].text in ("*", "/", "("):
                continue
            try:
                unit = parse_unit(self.text[self.next.start : self.tokens[stop - 1].end])
            except InputError as error:
                if "two ways" in error.cause:
                    raise
                continue
            self.position = stop
            return unit
        return parse_unit(self.take().text)
