"""Sensitivity coefficients as formulas in the budget's own names and notation."""

import functools
import math
from collections import defaultdict
from typing import Any, NamedTuple

import sympy
from sympy.printing.str import StrPrinter

from gumcore.model.graph import Node, nodes_below
from gumcore.model.operations import ARGUMENTS, OPERATIONS, symbolic_partial

# sympy's time grows steeply with an expression's size, and nobody reads one larger than this.
_LARGEST_SIZE = 400
_MOST_NODES = 10_000


class _Formula(NamedTuple):
    expression: Any  # None when it is too large
    size: int


_TOO_LARGE = _Formula(None, _LARGEST_SIZE + 1)


def sensitivity_formulas(output: Node) -> dict[str, str]:
    """The derivative of the output by each source and name, but for those too long to be of use."""
    nodes = nodes_below(output)
    if len(nodes) > _MOST_NODES or not output.varies:
        return {}
    values: dict[Node, _Formula] = {}
    for node in nodes:
        values[node] = _value(node, [values[argument] for argument in node.arguments])

    routes: defaultdict[Node, list[_Formula]] = defaultdict(list)
    routes[output].append(_Formula(sympy.S.One, 1))
    formulas = {}
    for node in reversed([node for node in nodes if node.varies]):
        derivative = _combined(sympy.Add, routes.pop(node))
        if node.label and derivative.expression is not None:
            formulas[node.label] = _Printer().doprint(derivative.expression).replace("**", "^")
        for position, argument in enumerate(node.arguments):
            if argument.varies:
                routes[argument].append(_chained(derivative, node, position, values))
    return formulas


def _value(node: Node, arguments: list[_Formula]) -> _Formula:
    if node.label:
        return _Formula(sympy.Symbol(node.label), 1)
    if node.operation == "constant":
        whole = node.value.is_integer() and abs(node.value) <= 1e6
        return _Formula(sympy.Integer(int(node.value)) if whole else sympy.Float(node.value), 1)
    if node.operation == "sum":
        return _combined(sympy.Add, arguments)
    return _substituted(_template(node.operation), node, arguments)


def _chained(outer: _Formula, node: Node, position: int, values: dict[Node, _Formula]) -> _Formula:
    if node.operation in ("sum", "name") or outer.expression is None:
        return outer
    arguments = [values[argument] for argument in node.arguments]
    inner = _substituted(_template(node.operation, position), node, arguments)
    return _combined(sympy.Mul, [outer, inner])


@functools.cache
def _template(operation: str, *positions: int) -> Any:
    """An operation or its derivative, with inert functions that sympy will not try to evaluate."""
    if not positions and operation in ("min", "max"):
        return sympy.Function(operation)(*ARGUMENTS[: OPERATIONS[operation].arity])
    return symbolic_partial(operation, *positions).replace(
        lambda part: part.is_Function,
        lambda part: sympy.Function(part.func.__name__.lower())(*part.args),
    )


def _substituted(template: Any, node: Node, arguments: list[_Formula]) -> _Formula:
    used = {s: a for s, a in zip(ARGUMENTS, arguments, strict=False) if template.has(s)}
    size = 1 + sum(argument.size for argument in used.values())
    if node.operation == "pow":
        # sympy works out exact powers of the numbers in the base, however many digits they have.
        exponent = arguments[1].expression
        if exponent is not None and exponent.is_Rational:
            size *= math.ceil(min(abs(exponent), 8)) or 1
            if abs(exponent) > 8:
                used[ARGUMENTS[1]] = _Formula(sympy.Float(exponent), 1)
    if size > _LARGEST_SIZE or not math.isfinite(node.value):
        return _TOO_LARGE
    return _Formula(template.xreplace({s: a.expression for s, a in used.items()}), size)


def _combined(operator: Any, parts: list[_Formula]) -> _Formula:
    size = sum(part.size for part in parts)
    if size > _LARGEST_SIZE:
        return _TOO_LARGE
    return _Formula(operator(*(part.expression for part in parts)), size)


class _Printer(StrPrinter):  # type: ignore[misc]
    def _print_Float(self, number: Any) -> str:
        return f"{float(number):.15g}"

    def _print_ComplexInfinity(self, _: Any) -> str:
        return "∞"
