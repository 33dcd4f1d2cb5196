"""Second and third derivatives, for the higher-order terms of GUM 5.1.2.

sympy's derivatives of each operation are carried forward through the graph. Each node holds them
only by the sources that reach it, so the work is small when each input meets few others.
"""

import functools
import itertools
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from gumcore import limits
from gumcore.model.derivatives import local_derivative
from gumcore.model.graph import LINEAR, Node, varying_below
from gumcore.model.operations import symbolic_partial

Floats = NDArray[np.float64]
Indices = NDArray[np.intp]
# The correlation matrix R of the sources with these numbers, or None if it is the identity.
Correlator = Callable[[Indices], Floats | None]


@dataclass(frozen=True, eq=False)
class Expansion:
    """Derivatives of a node f by its sources, each source scaled to a u of 1."""

    sources: Indices  # ascending
    first: Floats  # f_i
    # Both are None if the node is linear.
    second: Floats | None = None  # f_ij
    third: Floats | None = None  # Σ_k f_ijk R_jk, which is f_ijj without correlation


def expand(
    roots: Sequence[Node], leaves: Mapping[Node, Expansion], correlator: Correlator
) -> dict[Node, Expansion] | None:
    """The expansion of each root that the leaves reach; None if that is too much work."""
    nodes = varying_below(*roots)
    uses = Counter([*roots, *(argument for node in nodes for argument in set(node.arguments))])
    known = dict(leaves)
    work = 0
    for node in nodes:
        arguments = {i: known[a] for i, a in enumerate(node.arguments) if a in known}
        if not arguments:
            continue
        with np.errstate(all="ignore"):
            known[node] = expansion = _composed(node, arguments, correlator)
        if expansion.second is not None and expansion not in arguments.values():
            work += expansion.second.size
            if work > limits.SECOND_ORDER_WORK:
                return None
        for argument in set(node.arguments):
            uses[argument] -= 1
            if not uses[argument]:
                known.pop(argument, None)
    return {root: known[root] for root in roots if root in known}


def _composed(node: Node, arguments: Mapping[int, Expansion], correlator: Correlator) -> Expansion:
    """The chain rule of Faà di Bruno, to third order."""
    if len(arguments) == 1 and node.operation in LINEAR:
        return next(iter(arguments.values()))
    sources = np.unique(np.concatenate([argument.sources for argument in arguments.values()]))
    size = len(sources)
    places = {a: np.searchsorted(sources, argument.sources) for a, argument in arguments.items()}
    slopes = {a: local_derivative(node, a) for a in arguments}
    first = np.zeros(size)
    for a, argument in arguments.items():
        first[places[a]] += slopes[a] * argument.first

    bends = _higher_derivatives(node, list(arguments), 2)
    if not bends and all(argument.second is None for argument in arguments.values()):
        return Expansion(sources, first)
    second, third = np.zeros((size, size)), np.zeros((size, size))
    for a, argument in arguments.items():
        if argument.second is not None and argument.third is not None:
            block = places[a][:, None], places[a]
            second[block] += slopes[a] * argument.second
            third[block] += slopes[a] * argument.third
    if not bends:
        return Expansion(sources, first, second, third)

    correlation = correlator(sources)
    gradients = {a: np.zeros(size) for a in arguments}
    for a, argument in arguments.items():
        gradients[a][places[a]] = argument.first
    weighted = {a: g if correlation is None else correlation @ g for a, g in gradients.items()}
    for (a, b), bend in bends.items():
        second += bend * np.outer(gradients[a], gradients[b])
        if (inner := arguments[a].second) is not None:
            hessian = np.zeros((size, size))
            hessian[places[a][:, None], places[a]] = bend * inner
            mixed = hessian if correlation is None else hessian @ correlation
            third += hessian * weighted[b] + mixed * gradients[b]
            third += np.outer(gradients[b], mixed.diagonal())
    for (a, b, c), twist in _higher_derivatives(node, list(arguments), 3).items():
        third += twist * np.outer(gradients[a], gradients[b] * weighted[c])
    return Expansion(sources, first, second, third)


def _higher_derivatives(
    node: Node, positions: list[int], order: int
) -> dict[tuple[int, ...], float]:
    if node.operation in LINEAR:
        return {}
    return {
        by: local_derivative(node, *sorted(by))
        for by in _not_always_zero(node.operation, tuple(positions), order)
    }


@functools.cache
def _not_always_zero(
    operation: str, positions: tuple[int, ...], order: int
) -> list[tuple[int, ...]]:
    every = itertools.product(positions, repeat=order)
    return [by for by in every if symbolic_partial(operation, *sorted(by)) != 0]
