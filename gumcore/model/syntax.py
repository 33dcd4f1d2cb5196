"""The grammar of equations. A user's text becomes this tree and is never executed.

equation = name "=" sum
sum      = product {("+" | "-") product}
product  = signed {("*" | "/") signed}
signed   = ("+" | "-") signed | power
power    = atom [("^" | "**") signed | superscript]
atom     = number | "[" quantity "]" | "(" sum ")"
             | name ["(" sum {"," sum} ")" | "[" sum "]"]
"""

import functools
import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from gumcore import limits
from gumcore.errors import InputError, quoted
from gumcore.model.quantities import Quantity, decimal_comma, parse_quantity
from gumcore.model.units import FROM_SUPERSCRIPTS, SUPERSCRIPTS, Unit

# Letters, digits and underscores, with no digit first. ∆ and accents count, but no superscript.
_NAME = rf"(?![{SUPERSCRIPTS}\d])[\w∆](?:(?![{SUPERSCRIPTS}])[\w∆\u0300-\u036f])*"
_TOKEN = re.compile(
    rf"""(?P<number>(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)  # 12, 1.5 or .5e-6
        |(?P<name>{_NAME})
        |(?P<bracket>\[[^\[\]]*\])  # the constant [20 degC], or the index of x[1]
        |(?P<superscript>[{SUPERSCRIPTS}]+)
        |(?P<mark>\*\*|\S)""",
    re.VERBOSE,
)
_OPERATOR_SPELLINGS = str.maketrans("−–×·⋅÷", "--***/")
_LOOKALIKES = str.maketrans("µ∆", "μΔ")


@dataclass(frozen=True)
class Expression:
    text: str  # as written, for messages


@dataclass(frozen=True)
class Literal(Expression):
    quantity: Quantity


@dataclass(frozen=True)
class Name(Expression):
    pass


@dataclass(frozen=True)
class Chain(Expression):
    """Operands joined by + and -, or by * and /, each with the operator before it."""

    links: tuple[tuple[str, Expression], ...]


@dataclass(frozen=True)
class Power(Expression):
    base: Expression
    exponent: Expression


@dataclass(frozen=True)
class Call(Expression):
    function: str
    arguments: tuple[Expression, ...]


@dataclass(frozen=True)
class Element(Expression):
    array: Name
    index: Expression


@dataclass(frozen=True)
class Listed(Expression):
    """An array. The grammar has no way to write one, but a file can list a parameter."""

    items: tuple[Expression, ...]


@functools.lru_cache(maxsize=4096)
def canonical(name: str) -> str:
    """One spelling for letters that look the same, such as the micro sign and mu."""
    return name.translate(_LOOKALIKES)


def take_free_name(stem: str, taken: set[str]) -> str:
    """The first of x, x_2, x_3 and so on that is not taken. From then on it is."""
    name, number = stem, 1
    while name in taken:
        number += 1
        name = f"{stem}_{number}"
    taken.add(name)
    return name


def check_name(name: str) -> None:
    if len(name) > limits.NAME_LENGTH or not re.fullmatch(_NAME, name):
        raise InputError(
            f"{quoted(name)} cannot be the name of a quantity.",
            f"Use up to {limits.NAME_LENGTH} letters, digits and underscores, with no digit first.",
        )
    if name == "pi":
        raise InputError('"pi" is predefined as 3.14159….', "Choose another name.")


def parse_equation(text: str) -> tuple[str, Expression]:
    name, equals, right = text.partition("=")
    if not (equals and name.strip()) or "=" in right:
        raise InputError(
            f"{quoted(text)} is not one equation.",
            'Write a name, "=" and its expression, such as "y = a + b"; list several equations.',
        )
    check_name(name.strip())
    return name.strip(), parse_expression(right)


@functools.lru_cache(maxsize=4096)
def parse_expression(text: str) -> Expression:
    if len(text) > limits.EQUATION_LENGTH:
        raise InputError(
            f"the expression is longer than the limit of {limits.EQUATION_LENGTH} characters.",
            "Split it into several equations.",
        )
    parser = _Parser(text.strip())
    expression = parser.sum()
    parser.expect("")
    return expression


def parts_of(expression: Expression) -> Iterator[Expression]:
    """The expression and everything within it."""
    pending = [expression]
    while pending:
        part = pending.pop()
        yield part
        match part:
            case Chain():
                pending.extend(operand for _, operand in part.links)
            case Power():
                pending.extend((part.base, part.exponent))
            case Listed():
                pending.extend(part.items)
            case Element():
                pending.extend((part.array, part.index))
            case Call():
                pending.extend(part.arguments)


def names_in(expression: Expression) -> list[str]:
    return [canonical(part.text) for part in parts_of(expression) if isinstance(part, Name)]


def units_in(expression: Expression) -> list[Unit]:
    return [part.quantity.unit for part in parts_of(expression) if isinstance(part, Literal)]


class _Token(NamedTuple):
    kind: str
    text: str
    start: int
    end: int


class _Parser:
    """Has a method for each rule of the grammar, which takes that rule's tokens off the front."""

    def __init__(self, text: str) -> None:
        self.text = text
        self.tokens = [
            _Token(str(match.lastgroup), match.group(), *match.span())
            for match in _TOKEN.finditer(text.translate(_OPERATOR_SPELLINGS))
        ]
        self.tokens.append(_Token("end", "", len(text), len(text)))
        self.position = 0
        self.depth = 0
        self._refuse_decimal_commas()

    def _refuse_decimal_commas(self) -> None:
        for left, comma, right in zip(self.tokens, self.tokens[1:], self.tokens[2:], strict=False):
            tight = comma.text == "," and right.start == left.end + 1
            if tight and left.text.isdigit() and right.kind == "number" and "." not in right.text:
                raise decimal_comma(self.text[left.start : right.end])

    @property
    def next(self) -> _Token:
        return self.tokens[self.position]

    def take(self) -> _Token:
        self.position += 1
        return self.tokens[self.position - 1]

    def since(self, start: int) -> str:
        """The text from this position to the end of the last token taken."""
        return self.text[start : self.tokens[self.position - 1].end]

    def sum(self) -> Expression:
        start = self.next.start
        links = [("+", self.product())]
        while self.next.text in ("+", "-"):
            links.append((self.take().text, self.product()))
        return Chain(self.since(start), tuple(links)) if links[1:] else links[0][1]

    def product(self) -> Expression:
        start = self.next.start
        links = [("*", self.signed())]
        while self.next.text in ("*", "/"):
            links.append((self.take().text, self.signed()))
        return Chain(self.since(start), tuple(links)) if links[1:] else links[0][1]

    def signed(self) -> Expression:
        # Every way of nesting passes through here.
        self.depth += 1
        if self.depth > limits.EQUATION_NESTING:
            raise InputError(
                f"the expression nests deeper than the limit of {limits.EQUATION_NESTING} levels.",
                "Split it into several equations.",
            )
        if self.next.text in ("+", "-"):
            sign = self.take()
            link = (sign.text, self.signed())
            expression: Expression = Chain(self.since(sign.start), (link,))
        else:
            expression = self.power()
        self.depth -= 1
        return expression

    def power(self) -> Expression:
        start = self.next.start
        base = self.atom()
        if self.next.text in ("^", "**"):
            self.take()
            exponent = self.signed()
        elif self.next.kind == "superscript":
            digits = self.take().text.translate(FROM_SUPERSCRIPTS)
            exponent = Literal(digits, parse_quantity(digits))
        else:
            return base
        return Power(self.since(start), base, exponent)

    def atom(self) -> Expression:
        if self.next.kind not in ("number", "bracket", "name") and self.next.text != "(":
            raise self.unexpected('a number, a name or "("')
        token = self.take()
        if token.kind in ("number", "bracket"):
            written = self.since(token.start)
            return Literal(written, parse_quantity(written.strip("[]")))
        if token.text == "(":
            inner = self.sum()
            self.expect(")")
            return inner
        if token.text == "Q" and self.next.kind == "bracket" and "," in self.next.text:
            raise InputError(
                "in a formula, Q takes parentheses.", 'Write it like "Q([20 nm], 0.2e-6*L)".'
            )
        if self.next.kind == "bracket":
            return self.element(token)
        if self.next.text == "(":
            return self.call(token)
        return Name(token.text)

    def element(self, array: _Token) -> Element:
        if ":" in self.next.text or ".." in self.next.text:
            fix = "Name single elements, or use cumsum: cumsum(a) has the sums from a[1] on."
            raise InputError("an index cannot be a range.", fix)
        index = parse_expression(self.take().text[1:-1])
        return Element(self.since(array.start), Name(array.text), index)

    def call(self, function: _Token) -> Call:
        self.expect("(")
        arguments = [self.sum()]
        while self.next.text == ",":
            self.take()
            arguments.append(self.sum())
        self.expect(")")
        return Call(self.since(function.start), function.text, tuple(arguments))

    def expect(self, text: str) -> None:
        if self.next.text != text:
            raise self.unexpected(f'an operator or "{text}"' if text else "an operator")
        self.take()

    def unexpected(self, expected: str) -> InputError:
        instead = quoted(self.next.text) if self.next.text else "the end"
        before = self.text[max(0, self.next.start - 30) : self.next.start].strip()
        where = f"after {quoted(before)}" if before else "at the start"
        return InputError(
            f"expected {expected} {where}, but found {instead}.",
            'Write "*" for every product, close every parenthesis, '
            "and put a constant with a unit in brackets: [20 degC].",
        )
