"""Second and third derivatives, for the higher-order terms of GUM 5.1.2.

sympy's derivatives of each operation are carried forward through the graph. Each node holds them
only by the sources that reach it, so the work is small when each input meets few others.
"""

import functools
import itertools
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from gumcore import limits
from gumcore.model.derivatives import local_derivative
from gumcore.model.graph import LINEAR, Node, varying_below
from gumcore.model.operations import symbolic_partial

Floats = NDArray[np.float64]
Indices = NDArray[np.intp]
Partials = dict[tuple[int, ...], float]  # of an operation, by the positions of its arguments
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
    uses_left = _count_uses(roots, nodes)
    known = dict(leaves)
    work = 0
    for node in nodes:
        inner = {position: known[a] for position, a in enumerate(node.arguments) if a in known}
        if not inner:
            continue
        with np.errstate(all="ignore"):
            known[node] = expansion = _composed(node, inner, correlator)
        if expansion.second is not None and expansion not in inner.values():
            work += expansion.second.size
            if work > limits.SECOND_ORDER_WORK:
                return None
        _release(node, uses_left, known)
    return {root: known[root] for root in roots if root in known}


def _count_uses(roots: Sequence[Node], nodes: Sequence[Node]) -> Counter[Node]:
    return Counter([*roots, *(argument for node in nodes for argument in set(node.arguments))])


def _release(node: Node, uses_left: Counter[Node], known: dict[Node, Expansion]) -> None:
    """Frees the matrices of the arguments that no later node needs."""
    for argument in set(node.arguments):
        uses_left[argument] -= 1
        if not uses_left[argument]:
            known.pop(argument, None)


class _Argument(NamedTuple):
    """An argument g of a node's operation φ."""

    expansion: Expansion
    places: Indices  # of its sources among those of the node
    slope: float  # ∂φ/∂g

    @property
    def block(self) -> tuple[Indices, Indices]:
        """The part of the node's matrices that belongs to its sources."""
        return self.places[:, None], self.places

    def gradient(self, size: int) -> Floats:
        """Its first derivatives by all the sources of the node."""
        gradient = np.zeros(size)
        gradient[self.places] = self.expansion.first
        return gradient


def _composed(node: Node, inner: Mapping[int, Expansion], correlator: Correlator) -> Expansion:
    """The expansion of f = φ(g_a, g_b, …), by the chain rule of Faà di Bruno.

    With a, b, c for arguments and i, j, k for sources, and a sum over the arguments:

        f_i   = φ_a g_ai
        f_ij  = φ_a g_aij  + φ_ab g_ai g_bj
        f_ijk = φ_a g_aijk + φ_ab (g_aij g_bk + g_aik g_bj + g_ajk g_bi) + φ_abc g_ai g_bj g_ck
    """
    if len(inner) == 1 and node.operation in LINEAR:
        return next(iter(inner.values()))
    sources = np.unique(np.concatenate([expansion.sources for expansion in inner.values()]))
    arguments = {
        a: _Argument(g, np.searchsorted(sources, g.sources), local_derivative(node, a))
        for a, g in inner.items()
    }
    first = np.zeros(len(sources))
    for argument in arguments.values():
        first[argument.places] += argument.slope * argument.expansion.first

    bends = _higher_derivatives(node, list(arguments), 2)
    if not bends and all(expansion.second is None for expansion in inner.values()):
        return Expansion(sources, first)
    second, third = _curvature_of_arguments(arguments, len(sources))
    if bends:
        twists = _higher_derivatives(node, list(arguments), 3)
        _add_curvature_of_operation(second, third, arguments, bends, twists, correlator(sources))
    return Expansion(sources, first, second, third)


def _curvature_of_arguments(arguments: Mapping[int, _Argument], size: int) -> tuple[Floats, Floats]:
    """The terms in φ_a of the second and the third derivatives."""
    second, third = np.zeros((size, size)), np.zeros((size, size))
    for argument in arguments.values():
        inner = argument.expansion
        if inner.second is not None and inner.third is not None:
            second[argument.block] += argument.slope * inner.second
            third[argument.block] += argument.slope * inner.third
    return second, third


def _add_curvature_of_operation(
    second: Floats,
    third: Floats,
    arguments: Mapping[int, _Argument],
    bends: Partials,
    twists: Partials,
    correlation: Floats | None,
) -> None:
    """Adds the terms in φ_ab, which `bends` has, and in φ_abc, which `twists` has."""
    size = len(second)
    gradients = {a: argument.gradient(size) for a, argument in arguments.items()}
    weighted = {a: g if correlation is None else correlation @ g for a, g in gradients.items()}
    for (a, b), bend in bends.items():
        second += bend * np.outer(gradients[a], gradients[b])
        inner = arguments[a].expansion.second
        if inner is not None:
            hessian = np.zeros((size, size))
            hessian[arguments[a].block] = bend * inner
            mixed = hessian if correlation is None else hessian @ correlation
            third += hessian * weighted[b] + mixed * gradients[b]
            third += np.outer(gradients[b], mixed.diagonal())
    for (a, b, c), twist in twists.items():
        third += twist * np.outer(gradients[a], gradients[b] * weighted[c])


def _higher_derivatives(node: Node, positions: list[int], order: int) -> Partials:
    """The operation's derivatives of this order, without those that are zero everywhere."""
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
