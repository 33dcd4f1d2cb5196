"""An expression of R or Python, read by gumcore's grammar and written again as gumcore means it.

All three bind their operators alike, so only names and functions need another spelling.
"""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass

from gumcore import limits
from gumcore.errors import InputError, quoted
from gumcore.model import syntax
from gumcore.model.syntax import Call, Chain, Expression, Literal, Name, Power

# By name and number of arguments. {0} and {1} are the arguments, and {a} and {b} are the same in
# parentheses if they need them. Those around a whole template are kept only where needed.
Functions = Mapping[tuple[str, int], str]

_ALIKE = "sqrt abs exp log log10 sin cos tan asin acos atan sinh cosh tanh"
_COMMON: Functions = {
    **{(name, 1): f"{name}({{0}})" for name in _ALIKE.split()},
    ("atan2", 2): "atan2({0}, {1})",
    ("log", 2): "(log({0})/log({1}))",
    ("asinh", 1): "log({a} + sqrt({a}^2 + 1))",
    ("acosh", 1): "log({a} + sqrt({a}^2 - 1))",
    ("atanh", 1): "(log((1 + {a})/(1 - {a}))/2)",
}
# R's min, max, sum and mean are missing on purpose: they act on all the trials at once.
R_FUNCTIONS: Functions = {
    **_COMMON,
    ("log2", 1): "(log({0})/log(2))",
    ("pmin", 2): "min({0}, {1})",
    ("pmax", 2): "max({0}, {1})",
}
PYTHON_FUNCTIONS: Functions = {
    **_COMMON,
    **{(f"arc{name}", 1): f"a{name}({{0}})" for name in ("sin", "cos", "tan")},
    ("ln", 1): "log({0})",
    ("root", 2): "({a}^(1/{b}))",
    ("coth", 1): "(1/tanh({0}))",
    ("acoth", 1): "(log(({a} + 1)/({a} - 1))/2)",
    ("rad", 1): "({a}*pi/180)",
    ("deg", 1): "({a}*180/pi)",
}

# A number comes first, so that the e of 1e5 is no name. A name of R may have dots.
_NUMBER_OR_NAME = re.compile(r"(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?|(?P<name>[\w.]+)")
_NOT_ARITHMETIC = {
    r"\b(complex|Re|Im|Conj)\(|\di\b": "gumcore has no complex numbers.",
    r"[<>]|[=!]=|\bif(else)?\s*\(": "gumcore has no comparisons and no conditions.",
}
_DOT = "ᐧ"  # a letter, which stands for the dot while gumcore's grammar reads the name
_SUM, _PRODUCT, _POWER, _ATOM = range(4)


class Names:
    """Gives out names that gumcore accepts, each only once."""

    def __init__(self) -> None:
        self._taken = {"pi", syntax.canonical("π")}

    def new(self, wanted: str) -> str:
        """As near as it can be: "S22.Mod" becomes S22_Mod, and the second "x" becomes x_2."""
        stem = syntax.canonical(re.sub(r"\W+", "_", wanted))[: limits.NAME_LENGTH - 10]
        if not stem or stem[0].isdigit():
            stem = f"x_{stem}"
        return syntax.take_free_name(stem, self._taken)


def parse(text: str) -> Expression:
    def hide_dots(token: re.Match[str]) -> str:
        return token[0].replace(".", _DOT) if token["name"] else token[0]

    for pattern, cause in _NOT_ARITHMETIC.items():
        if re.search(pattern, text):
            raise InputError(cause, "")
    # The space keeps the grammar from taking atan2(1,2) for a decimal comma.
    respelt = _NUMBER_OR_NAME.sub(hide_dots, text).replace(",", ", ")
    try:
        return syntax.parse_expression(respelt)
    except InputError as error:
        raise InputError(error.cause.replace(_DOT, "."), error.fix) from None


def _no_constants(text: str) -> str:
    raise InputError(f"{quoted(text)} is not arithmetic.", "")


@dataclass(frozen=True)
class Translator:
    functions: Functions
    names: Mapping[str, str]  # what each of the file's names has become
    constant: Callable[[str], str] = _no_constants  # respells one such as [2 m]

    def written(self, expression: Expression, binding: int = _SUM) -> str:
        """Its text, in parentheses if it binds less tightly than its place asks."""
        text, its_binding = self._text(expression)
        if len(text) > limits.EQUATION_LENGTH:  # a function may repeat its argument
            raise InputError("the expression is too long.", "")
        return f"({text})" if its_binding < binding else text

    def _text(self, expression: Expression) -> tuple[str, int]:
        match expression:
            case Literal(text) if text.startswith("["):
                return self.constant(text), _ATOM
            case Literal(text):
                return text, _POWER if "e" in text.lower() else _ATOM  # (1e-3)^4 reads better
            case Name(text):
                return self._name(text.replace(_DOT, ".")), _ATOM
            case Power(_, base, exponent):
                return f"{self.written(base, _ATOM)}^{self.written(exponent, _ATOM)}", _POWER
            case Call():
                return self._call(expression)
            case Chain(_, links) if links[0][0] == "*":
                return self._product(expression), _PRODUCT
            case Chain():
                return self._sum(expression), _SUM
        raise InputError(f"{quoted(expression.text)} is not arithmetic.", "")

    def _name(self, name: str) -> str:
        if name not in self.names:
            raise InputError(f"{quoted(name)} is not defined.", "")
        return self.names[name]

    def _call(self, call: Call) -> tuple[str, int]:
        template = self.functions.get((call.function, len(call.arguments)))
        if template is None:
            cause = f"gumcore has no function that does what {quoted(call.text)} does there."
            raise InputError(cause.replace(_DOT, "."), "")
        arguments = [self._text(argument) for argument in call.arguments]
        grouped = [text if binding == _ATOM else f"({text})" for text, binding in arguments]
        text = template.format(*(text for text, _ in arguments), a=grouped[0], b=grouped[-1])
        return (text[1:-1], _PRODUCT) if template.startswith("(") else (text, _ATOM)

    def _product(self, chain: Chain) -> str:
        factors = (sign + self.written(factor, _POWER) for sign, factor in chain.links)
        return "".join(factors).removeprefix("*")

    def _sum(self, chain: Chain) -> str:
        (sign, first), *others = chain.links
        if others and _is_signed(first):
            text = self.written(first)  # -a + b needs no parentheses
        else:
            text = sign.removeprefix("+") + self.written(first, _PRODUCT)
        return text + "".join(f" {sign} {self.written(term, _PRODUCT)}" for sign, term in others)


def _is_signed(expression: Expression) -> bool:
    return isinstance(expression, Chain) and len(expression.links) == 1
