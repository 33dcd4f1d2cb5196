"""A model as a graph of elementary operations on SI floats, just as the user wrote it.

Nothing is simplified: sqrt(x)^2 still has no value at negative x, and a difference is taken
where the user took it. Both methods of propagation read this one graph.
"""

import math
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass
from typing import TypeVar

from gumcore.model.operations import compute

_LARGEST_MULTIPLIED_POWER = 64

Item = TypeVar("Item", bound=Hashable)


@dataclass(frozen=True, eq=False, repr=False, slots=True)
class Node:
    """One quantity. Its operation is one of OPERATIONS, or "constant", "source", "name", "sum"."""

    operation: str
    arguments: tuple["Node", ...]
    value: float  # at the estimates
    varies: bool  # whether any source of uncertainty reaches it
    label: str = ""


def constant(value: float, label: str = "") -> Node:
    return Node("constant", (), value, False, label)


def source(estimate: float, label: str) -> Node:
    return Node("source", (), estimate, True, label)


def named(node: Node, label: str) -> Node:
    """The same quantity, which formulas show by this name."""
    return Node("name", (node,), node.value, node.varies, label)


def total(terms: Sequence[Node]) -> Node:
    if len(terms) == 1:
        return terms[0]
    try:
        value = math.fsum(term.value for term in terms)
    except (OverflowError, ValueError):
        value = math.nan
    return Node("sum", tuple(terms), value, any(term.varies for term in terms))


def apply(operation: str, *arguments: Node) -> Node:
    value = compute(operation, [argument.value for argument in arguments])
    return Node(operation, arguments, value, any(argument.varies for argument in arguments))


def power(base: Node, exponent: Node) -> Node:
    """Whole powers become products, which are fast and have every derivative at zero."""
    whole = exponent.operation == "constant" and exponent.value.is_integer()
    if not whole or not 0 < abs(exponent.value) <= _LARGEST_MULTIPLIED_POWER:
        return apply("pow", base, exponent)
    result = base
    for bit in f"{abs(int(exponent.value)):b}"[1:]:
        result = apply("mul", result, result)
        if bit == "1":
            result = apply("mul", result, base)
    return result if exponent.value > 0 else apply("div", constant(1.0), result)


def post_order(roots: Iterable[Item], children: Callable[[Item], Iterable[Item]]) -> list[Item]:
    """Everything below the roots, once, children first. Chains can be too long for recursion."""
    order: list[Item] = []
    seen: set[Item] = set()
    stack: list[tuple[Item | None, Iterable[Item]]] = [(None, iter(roots))]
    while stack:
        parent, pending = stack[-1]
        for child in pending:
            if child not in seen:
                seen.add(child)
                stack.append((child, iter(children(child))))
                break
        else:
            stack.pop()
            if parent is not None:
                order.append(parent)
    return order


def nodes_below(*roots: Node) -> list[Node]:
    return post_order(roots, lambda node: node.arguments)


def varying_below(*roots: Node) -> list[Node]:
    """The part of the graph that has derivatives, children first."""
    return post_order(
        (root for root in roots if root.varies),
        lambda node: (argument for argument in node.arguments if argument.varies),
    )
