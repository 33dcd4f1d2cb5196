"""Sensitivity coefficients: sympy's derivative of each operation, joined by the chain rule.

Expanding a whole model into one expression can take exponential time. This takes one pass.
"""

import math
from collections import defaultdict

from gumcore.model.graph import LINEAR, Node, varying_below
from gumcore.model.operations import partial


def sensitivities(output: Node) -> dict[Node, float]:
    """The derivative of the output by each varying node below it; not finite if it has none."""
    routes: defaultdict[Node, list[float]] = defaultdict(list, {output: [1.0]})
    result = {}
    for node in reversed(varying_below(output)):
        result[node] = derivative = _sum_of_routes(routes.pop(node))
        for position, argument in enumerate(node.arguments):
            if argument.varies:
                routes[argument].append(derivative * local_derivative(node, position))
    return result


def local_derivative(node: Node, *positions: int) -> float:
    """The derivative of a node by its own arguments at these positions."""
    if node.operation in LINEAR:
        return 1.0 if len(positions) == 1 else 0.0
    return partial(node.operation, [argument.value for argument in node.arguments], *positions)


def _sum_of_routes(routes: list[float]) -> float:
    """Routes that cancel to within rounding error cancel exactly, as those of x*y/x do."""
    derivative = sum(routes)
    if math.isfinite(derivative) and abs(derivative) <= 2 * math.ulp(max(map(abs, routes))):
        return 0.0
    return derivative
