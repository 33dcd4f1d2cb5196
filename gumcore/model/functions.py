"""The functions that an equation may call."""

import functools
import itertools
import math
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

from gumcore.errors import InputError, quoted, suggestion
from gumcore.model import graph, kinds
from gumcore.model.air_functions import AIR_FUNCTIONS
from gumcore.model.calls import Function, Value, elements, elementwise, exact_whole_number, reducing
from gumcore.model.fringe_functions import FRINGE_FUNCTIONS
from gumcore.model.kinds import ANGLE, Kind, Term
from gumcore.model.units import TEMPERATURE


def _of_pure_number(operation: str, result: Kind | None = None) -> Function:
    def build(arguments: Sequence[Term], text: str) -> Term:
        (x,) = arguments
        kinds.require_pure_number(x, f"the argument of {operation}")
        node = graph.apply(operation, x.node)
        if operation in ("sin", "cos", "tan") and kinds.looks_like_degrees(x):
            node = kinds.warned(
                node, f"{quoted(x.text)} has no unit, so {operation} takes it as radians."
            )
        return Term(node, result or Kind(bare=x.kind.bare), text)

    return elementwise(build)


def _log10(arguments: Sequence[Term], text: str) -> Term:
    (x,) = arguments
    kinds.require_pure_number(x, "the argument of log10")
    node = graph.apply("log", x.node) / graph.constant(math.log(10), "log(10)")
    return Term(node, Kind(bare=x.kind.bare), text)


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

    return reducing(build)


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
    return Term(graph.Node("kelvin", (x.node,), x.node.value, x.node.varies), kind, text)


def _size(values: Sequence[Value], text: str) -> Value:
    return Term(graph.constant(float(len(elements(values[0])))), kinds.BARE, text)


def _roll(values: Sequence[Value], _: str) -> Value:
    array = elements(values[0])
    shift = exact_whole_number(values[1], "the shift of roll") % len(array)
    return array[-shift:] + array[:-shift]


def _cumsum(values: Sequence[Value], text: str) -> Value:
    return tuple(itertools.accumulate(elements(values[0]), lambda a, b: kinds.add([a, b], text)))


FUNCTIONS: dict[str, Function] = {
    **{f: _of_pure_number(f) for f in ("exp", "log", "sin", "cos", "tan", "sinh", "cosh", "tanh")},
    **{f: _of_pure_number(f, ANGLE) for f in ("asin", "acos", "atan")},
    "ln": _of_pure_number("log"),
    "log10": elementwise(_log10),
    "sqrt": elementwise(_sqrt),
    "abs": elementwise(_abs),
    "atan2": elementwise(_atan2, 2),
    "kelvin": elementwise(_kelvin),
    "Q": reducing(_quadrature),
    "hypot": reducing(_quadrature),
    "min": _extreme("min"),
    "max": _extreme("max"),
    "sum": reducing(kinds.add, also_elementwise=False),
    "mean": reducing(_mean, also_elementwise=False),
    "size": Function(_size),
    "roll": Function(_roll, 2),
    "cumsum": Function(_cumsum),
    **AIR_FUNCTIONS,
    **FRINGE_FUNCTIONS,
}


def find_function(name: str, arguments: int, text: str) -> Function:
    if name not in FUNCTIONS:
        raise InputError(
            f"{quoted(name)} is not a known function.",
            suggestion(name, FUNCTIONS)
            + f'For a product, write "*" before "(". The functions are {", ".join(FUNCTIONS)}.',
        )
    function = FUNCTIONS[name]
    if function.arity not in (None, arguments):
        raise InputError(
            f"{quoted(text)} gives {name} the wrong number of arguments.",
            f"Give it {function.arity}" + (f": {function.usage}." if function.usage else "."),
        )
    return function
