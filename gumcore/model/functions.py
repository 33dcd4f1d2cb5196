"""The functions that an equation may call."""

import functools
import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

from gumcore.errors import InputError, quoted, suggestion
from gumcore.model import graph, kinds
from gumcore.model.kinds import ANGLE, Kind, Term
from gumcore.model.units import TEMPERATURE

Builder = Callable[[Sequence[Term], str], Term]


@dataclass(frozen=True)
class Function:
    build: Builder  # from the arguments and the text of the call
    arity: int | None = 1  # None for any number of arguments


def _of_pure_number(operation: str, result: Kind | None = None) -> Function:
    def build(arguments: Sequence[Term], text: str) -> Term:
        (x,) = arguments
        kinds.require_pure_number(x, f"the argument of {operation}")
        return Term(graph.apply(operation, x.node), result or Kind(bare=x.kind.bare), text)

    return Function(build)


def _log10(arguments: Sequence[Term], text: str) -> Term:
    natural = FUNCTIONS["log"].build(arguments, text)
    base = graph.constant(math.log(10), "log(10)")
    return replace(natural, node=graph.apply("div", natural.node, base))


def _sqrt(arguments: Sequence[Term], text: str) -> Term:
    (x,) = arguments
    kind = kinds.powered(kinds.scalable(x), Fraction(1, 2))
    return Term(graph.apply("sqrt", x.node), kind, text)


def _abs(arguments: Sequence[Term], text: str) -> Term:
    (x,) = arguments
    kinds.scalable(x)
    return Term(graph.apply("abs", x.node), x.kind, text)


def _atan2(arguments: Sequence[Term], text: str) -> Term:
    _common_scalable_kind(arguments)
    return Term(graph.apply("atan2", *(x.node for x in arguments)), ANGLE, text)


def _quadrature(arguments: Sequence[Term], text: str) -> Term:
    squares = graph.total([graph.apply("mul", x.node, x.node) for x in arguments])
    return Term(graph.apply("sqrt", squares), _common_scalable_kind(arguments), text)


def _common_scalable_kind(arguments: Sequence[Term]) -> Kind:
    return kinds.common_kind([replace(x, kind=kinds.scalable(x)) for x in arguments])


def _extreme(operation: str) -> Function:
    def build(arguments: Sequence[Term], text: str) -> Term:
        if all(x.kind.is_temperature for x in arguments):
            kind = max((x.kind for x in arguments), key=lambda kind: kind.celsius)
        else:
            _common_scalable_kind(arguments)
            kind = kinds.common_kind(arguments)
        nodes = (x.node for x in arguments)
        return Term(functools.reduce(functools.partial(graph.apply, operation), nodes), kind, text)

    return Function(build, None)


def _mean(arguments: Sequence[Term], text: str) -> Term:
    count = Term(graph.constant(float(len(arguments))), kinds.BARE, text)
    return kinds.multiply(kinds.add(arguments, text), count, text, divide=True)


def _kelvin(arguments: Sequence[Term], text: str) -> Term:
    (x,) = arguments
    if not x.kind.is_temperature:
        raise InputError(
            f"the argument of kelvin must be a temperature, and {quoted(x.text)} is not.",
            "Give it in degC, or leave kelvin() out.",
        )
    kind = Kind(TEMPERATURE, kelvin=1.0, temperature=text)
    return Term(graph.named(x.node, text), kind, text)


FUNCTIONS: dict[str, Function] = {
    **{f: _of_pure_number(f) for f in ("exp", "log", "sin", "cos", "tan", "sinh", "cosh", "tanh")},
    **{f: _of_pure_number(f, ANGLE) for f in ("asin", "acos", "atan")},
    "ln": _of_pure_number("log"),
    "log10": Function(_log10),
    "sqrt": Function(_sqrt),
    "abs": Function(_abs),
    "atan2": Function(_atan2, 2),
    "Q": Function(_quadrature, None),
    "hypot": Function(_quadrature, None),
    "min": _extreme("min"),
    "max": _extreme("max"),
    "sum": Function(kinds.add, None),
    "mean": Function(_mean, None),
    "kelvin": Function(_kelvin),
}


def call(name: str, arguments: Sequence[Term], text: str) -> Term:
    if name not in FUNCTIONS:
        raise InputError(
            f"{quoted(name)} is not a known function.",
            suggestion(name, FUNCTIONS)
            + f'For a product, write "*" before "(". The functions are {", ".join(FUNCTIONS)}.',
        )
    function = FUNCTIONS[name]
    if function.arity not in (None, len(arguments)):
        raise InputError(
            f"{quoted(text)} gives {name} the wrong number of arguments.",
            f"Give it {function.arity}.",
        )
    return function.build(arguments, text)
