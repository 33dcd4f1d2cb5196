"""The functions that an equation may call."""

import functools
import itertools
import math
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

from gumcore.errors import InputError, quoted, suggestion
from gumcore.model import arithmetic, graph, kinds
from gumcore.model.air_functions import AIR_FUNCTIONS
from gumcore.model.calls import Function, Value, elements, elementwise, exact_whole_number, reducing
from gumcore.model.fringe_functions import FRINGE_FUNCTIONS
from gumcore.model.kinds import ANGLE, Kind, Term
from gumcore.model.sum_doubts import doubt_about_match
from gumcore.model.temperatures import Need, StatedKind, Sum
from gumcore.model.units import TEMPERATURE, coherent_unit


def _of_pure_number(operation: str, result: Kind | None = None) -> Function:
    """A function such as exp or sin. Its result is a pure number, or of the kind `result`."""

    def build(arguments: Sequence[Term], text: str) -> Term:
        (x,) = arguments
        arithmetic.require_pure_number(x, f"the argument of {operation}")
        term = Term(graph.apply(operation, x.node), result or Kind(bare=x.kind.bare), text)
        if operation not in ("sin", "cos", "tan"):
            return term
        if x.looks_like_degrees:
            return term.warned(f"{quoted(x.text)} has no unit, so {operation} takes it as radians.")
        return term.warned(doubt_about_match(x, ANGLE, text))

    return elementwise(build)


def _log10(arguments: Sequence[Term], text: str) -> Term:
    (x,) = arguments
    arithmetic.require_pure_number(x, "the argument of log10")
    node = graph.apply("log", x.node) / graph.constant(math.log(10), "log(10)")
    levels = 0.1 if x.kind.is_in_milliwatts else 0.0  # so that ten times it is one in dBm
    return Term(node, Kind(bare=x.kind.bare, is_logarithm=True, power_levels=levels), text)


def _sqrt(arguments: Sequence[Term], text: str) -> Term:
    (x,) = arguments
    kind = arithmetic.powered(arithmetic.as_factor(x), Fraction(1, 2))
    return Term(graph.apply("sqrt", x.node), kind, text)


def _abs(arguments: Sequence[Term], text: str) -> Term:
    (x,) = arguments
    arithmetic.as_factor(x)  # the sign must not depend on the zero of a scale
    temperatures = x.kind.temperatures
    if temperatures:
        temperatures = temperatures.times(math.copysign(1, x.node.value))
    return Term(graph.apply("abs", x.node), x.kind._replace(temperatures=temperatures), text)


def _atan2(arguments: Sequence[Term], text: str) -> Term:
    _common_kind_of_factors(arguments)  # refuses two that differ in dimension
    return Term(graph.apply("atan2", *(x.node for x in arguments)), ANGLE, text)


def _quadrature(arguments: Sequence[Term], text: str) -> Term:
    squares = graph.total([graph.apply("mul", x.node, x.node) for x in arguments])
    return Term(graph.apply("sqrt", squares), _common_kind_of_factors(arguments), text)


def _common_kind_of_factors(arguments: Sequence[Term]) -> Kind:
    return arithmetic.common_kind([replace(x, kind=arithmetic.as_factor(x)) for x in arguments])


def _extreme(operation: str) -> Function:
    def build(arguments: Sequence[Term], text: str) -> Term:
        # The comparison must not depend on the zero of a scale.
        for first, second in itertools.pairwise(arguments):
            arithmetic.as_factor(arithmetic.add([first, second], text, [1, -1]))
        node = functools.reduce(
            functools.partial(graph.apply, operation), (x.node for x in arguments)
        )
        # The result is a temperature on a scale if any argument is.
        like = max(arguments, key=lambda x: (x.kind.is_on_a_scale, not x.is_plain_zero)).kind
        term = Term(node, arithmetic.common_kind(arguments), text)
        return term.but(temperatures=like.temperatures, power_levels=like.power_levels)

    return reducing(build)


def _mean(arguments: Sequence[Term], text: str) -> Term:
    count = Term(graph.constant(float(len(arguments))), kinds.BARE, text)
    return arithmetic.product([arithmetic.add(arguments, text), count], text, [1, -1])


def _stating(function: str, stated: StatedKind, need: Need) -> Function:
    """A function that only says which kind its argument is."""

    def build(arguments: Sequence[Term], text: str) -> Term:
        (x,) = arguments
        temperatures: Sum | None = x.kind.temperatures
        if temperatures is None:
            raise InputError(
                f"the argument of {function} must be a temperature, and {quoted(x.text)} is not.",
                f"Give it in degC or K, or leave {function}() out.",
            )
        temperatures.use(need, x.text)
        unit, value = coherent_unit(TEMPERATURE), x.node.value
        summand = temperatures.survey.summand(text, text, "product", value, unit, stated)
        operation = "kelvin" if stated == "temperature" else "sum"
        node = graph.Node(operation, (x.node,), value, x.node.varies)
        return Term(node, Kind(TEMPERATURE, temperatures=summand), text)

    return elementwise(build)


def _size(values: Sequence[Value], text: str) -> Value:
    return Term(graph.constant(float(len(elements(values[0])))), kinds.BARE, text)


def _roll(values: Sequence[Value], _: str) -> Value:
    """The array with each element moved on by some places, round the circle."""
    array = elements(values[0])
    shift = exact_whole_number(values[1], "the shift of roll") % len(array)
    return array[-shift:] + array[:-shift]


def _cumsum(values: Sequence[Value], text: str) -> Value:
    sums = itertools.accumulate(elements(values[0]), lambda a, b: arithmetic.add([a, b], text))
    return tuple(sums)


FUNCTIONS: dict[str, Function] = {
    **{f: _of_pure_number(f) for f in ("exp", "log", "sin", "cos", "tan", "sinh", "cosh", "tanh")},
    **{f: _of_pure_number(f, ANGLE) for f in ("asin", "acos", "atan")},
    "ln": _of_pure_number("log"),
    "log10": elementwise(_log10),
    "sqrt": elementwise(_sqrt),
    "abs": elementwise(_abs),
    "atan2": elementwise(_atan2, 2),
    "kelvin": _stating("kelvin", "temperature", Need.TEMPERATURE),
    "difference": _stating("difference", "difference", Need.DIFFERENCE),
    "Q": reducing(_quadrature),
    "hypot": reducing(_quadrature),
    "min": _extreme("min"),
    "max": _extreme("max"),
    "sum": reducing(arithmetic.add, also_elementwise=False),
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
