"""Typesets an equation of a model from its syntax tree, in the notation of any format."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from gumcore.model import syntax
from gumcore.model.units import with_unit

# An equation as typed, in pieces that each end after an operator.
_BREAKS = re.compile(r".+?(?:[*/+,=] ?|- |$)")
_LONGEST_TERM = 70  # in characters. A longer one would run off the page, and is left as typed.


@dataclass(frozen=True)
class Notation:
    """The first three take a user's text. The templates take what is typeset already."""

    name: Callable[[str], str]
    text: Callable[[str], str]
    operator: Callable[[str], str]
    fraction: str
    power: str
    subscript: str
    root: str
    brackets: str


def terms_of(equation: str, notation: Notation) -> list[str]:
    """The typeset terms of an equation, between which a line may break."""
    name, expression = syntax.parse_equation(equation)
    terms = [term for _, term in _links(expression)]
    if max(len(term.text) for term in terms) > _LONGEST_TERM:
        return [notation.text(part.replace(" ", "\u00a0")) for part in _BREAKS.findall(equation)]
    setter = _Setter(notation)
    first, *others = setter.terms(expression)
    return [setter.name(name) + notation.operator("=") + first, *others]


def _is_sum(expression: syntax.Expression) -> bool:
    return isinstance(expression, syntax.Chain) and expression.links[0][0] in "+-"


def _links(expression: syntax.Expression) -> Sequence[tuple[str, syntax.Expression]]:
    if isinstance(expression, syntax.Chain) and _is_sum(expression):
        return expression.links
    return [("+", expression)]


@dataclass(frozen=True)
class _Setter:
    notation: Notation

    def name(self, text: str) -> str:
        base, _, index = text.partition("_")
        if not (base and index):
            return self.notation.name(text)
        return self.notation.subscript.format(self.notation.name(base), self.notation.text(index))

    def terms(self, expression: syntax.Expression) -> Iterator[str]:
        for index, (sign, term) in enumerate(_links(expression)):
            is_leading_plus = index == 0 and sign == "+"
            operator = "" if is_leading_plus else self.notation.operator(sign.replace("-", "−"))
            yield operator + self._operand(term, _is_sum(term))

    def _whole(self, expression: syntax.Expression) -> str:
        return "".join(self.terms(expression))

    def _operand(self, expression: syntax.Expression, needs_brackets: bool) -> str:
        if needs_brackets:
            return self.notation.brackets.format(self._whole(expression))
        match expression:
            case syntax.Chain():
                return self._product(expression)
            case syntax.Power(base=base):
                is_plain = (
                    isinstance(base, syntax.Name | syntax.Element)
                    or base.text.replace(".", "").isdigit()
                )
                inner = self._operand(base, not is_plain)
                return self.notation.power.format(inner, self._whole(expression.exponent))
            case syntax.Call(function="sqrt", arguments=(argument,)):
                return self.notation.root.format(self._whole(argument))
            case syntax.Call():
                arguments = self.notation.operator(",").join(map(self._whole, expression.arguments))
                return self.notation.text(expression.function) + self.notation.brackets.format(
                    arguments
                )
            case syntax.Element():
                return self.notation.subscript.format(
                    self.name(expression.array.text), self._whole(expression.index)
                )
            case syntax.Literal():
                number, _, unit = expression.text.strip("[] ").partition(" ")
                return self.notation.text(with_unit(number, unit.replace("**", "^")))
        return self.name("π" if expression.text == "pi" else expression.text)

    def _product(self, product: syntax.Chain) -> str:
        above = [factor for sign, factor in product.links if sign == "*"]
        below = [factor for sign, factor in product.links if sign == "/"]

        def joined(factors: list[syntax.Expression]) -> str:
            if below and len(factors) == 1:
                return self._whole(factors[0])
            return self.notation.operator("·").join(self._operand(f, _is_sum(f)) for f in factors)

        return (
            self.notation.fraction.format(joined(above), joined(below)) if below else joined(above)
        )
