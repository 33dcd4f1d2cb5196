"""The higher-order terms of the law of propagation (GUM 5.1.2, note), in SI units.

With every source scaled to a u of 1 and R their correlation matrix, they add

    ½ Σ f_ij f_kl R_ik R_jl + Σ f_i f_jkl R_ij R_kl

to the variance. That is the GUM's formula where R is the identity, and like it is derived for
normal inputs.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from gumcore.budget.budget import Budget, Source
from gumcore.model.curvature import Expansion, Floats, Indices, expand
from gumcore.model.graph import Node

_MOST_PAIRS = 20
_SMALLEST_PAIR = 1e-3  # as a share of the variance


@dataclass(frozen=True)
class Pair:
    inputs: tuple[str, str]
    contribution: float  # the root of its term, with the sign of the term


@dataclass(frozen=True)
class SecondOrder:
    uncertainty: float
    pairs: tuple[Pair, ...]  # those that matter, largest first
    shares: Mapping[Source, float]  # of the variance: the terms in which each source has a part


class Curvature:
    """The expansions of all of a budget's outputs, which share most of their work."""

    def __init__(self, budget: Budget) -> None:
        self._budget = budget
        self._rows = np.array([budget.correlations.row.get(s.node, -1) for s in budget.sources])
        leaves = {
            source.node: Expansion(np.array([index]), np.array([uncertainty]))
            for index, source in enumerate(budget.sources)
            if (uncertainty := source.spread.standard_uncertainty)
        }
        roots = [output.node for output in budget.outputs]
        self._expansions: Mapping[Node, Expansion] | None = expand(roots, leaves, self._correlation)

    def _correlation(self, sources: Indices) -> Floats | None:
        rows = self._rows[sources]
        linked = np.flatnonzero(rows >= 0)
        if len(linked) < 2:
            return None
        matrix = np.eye(len(sources))
        matrix[np.ix_(linked, linked)] = self._budget.correlations.matrix[
            np.ix_(rows[linked], rows[linked])
        ]
        return matrix

    def of(self, output: Node, first_order: float) -> SecondOrder | str:
        """The result at second order, or the reason why there is none."""
        if self._expansions is None:
            return "too many inputs meet one another in the model"
        expansion = self._expansions.get(output)
        if expansion is None or expansion.second is None or expansion.third is None:
            return SecondOrder(first_order, (), {})
        scale = float(max(abs(expansion.first).max(), abs(expansion.second).max())) or 1.0
        with np.errstate(all="ignore"):
            first, second = expansion.first / scale, expansion.second / scale
            correlation = self._correlation(expansion.sources)
            weighted = second if correlation is None else correlation @ second @ correlation
            first = first if correlation is None else correlation @ first
            terms = 0.5 * second * weighted + (first / scale)[:, None] * expansion.third
            variance = (first_order / scale) ** 2 + float(terms.sum())
        if not math.isfinite(variance):
            return "the model has no second or third derivative at the estimates"
        if variance < -1e-12:
            return "the terms give a negative variance, so the model is far from linear"
        variance = max(variance, 0.0)
        shares = ((terms.sum(axis=0) + terms.sum(axis=1)) / (variance or math.inf)).tolist()
        pairs = self._pairs(expansion.sources, terms, _SMALLEST_PAIR * variance)
        return SecondOrder(
            scale * math.sqrt(variance),
            tuple(Pair(names, math.copysign(scale * math.sqrt(abs(t)), t)) for names, t in pairs),
            {
                self._budget.sources[i]: s
                for i, s in zip(expansion.sources, shares, strict=True)
                if s
            },
        )

    def second_derivatives(self, output: Node) -> dict[tuple[Source, Source], float]:
        """Those that are not zero, by each pair of uncertain sources in both orders."""
        expansion = (self._expansions or {}).get(output)
        if expansion is None or expansion.second is None:
            return {}
        sources = [self._budget.sources[index] for index in expansion.sources]
        scales = np.array([source.spread.standard_uncertainty for source in sources])
        second = expansion.second / scales / scales[:, None]
        return {(sources[i], sources[j]): float(second[i, j]) for i, j in np.argwhere(second)}

    def covariance(self, first: Node, second: Node) -> float:
        """What the terms add to the covariance of two outputs."""
        known = [e for node in (first, second) if (e := (self._expansions or {}).get(node))]
        if len(known) < 2 or all(expansion.second is None for expansion in known):
            return 0.0
        sources = np.union1d(known[0].sources, known[1].sources)
        (g, h, t), (other_g, other_h, other_t) = (_spread_over(sources, e) for e in known)
        if (correlation := self._correlation(sources)) is not None:
            g, other_g, h = correlation @ g, correlation @ other_g, correlation @ h @ correlation
        return float((h * other_h).sum() + g @ other_t + other_g @ t) / 2

    def _pairs(
        self, sources: Indices, terms: Floats, smallest: float
    ) -> list[tuple[tuple[str, str], float]]:
        """The terms summed for each pair of inputs, whose sources stand next to one another."""
        own = (self._budget.sources[index] for index in sources)
        inputs = [source.name if source.imported else source.input for source in own]
        starts = [i for i, name in enumerate(inputs) if i == 0 or name != inputs[i - 1]]
        if len(starts) < len(inputs):
            terms = np.add.reduceat(np.add.reduceat(terms, starts, 0), starts, 1)
        rows, columns = np.nonzero(abs(terms) > smallest / 2)
        pairs = {
            (i, j): float(terms[i, j] + terms[j, i] * (i != j))
            for i, j in zip(np.minimum(rows, columns), np.maximum(rows, columns), strict=True)
        }
        ranked = sorted(pairs.items(), key=lambda pair: -abs(pair[1]))[:_MOST_PAIRS]
        return [
            ((inputs[starts[i]], inputs[starts[j]]), t) for (i, j), t in ranked if abs(t) > smallest
        ]


def _spread_over(sources: Indices, expansion: Expansion) -> tuple[Floats, Floats, Floats]:
    """Its first and second derivatives, and Σ f_ijk R_jk, by a larger set of sources."""
    places, size = np.searchsorted(sources, expansion.sources), len(sources)
    first, second, third = np.zeros(size), np.zeros((size, size)), np.zeros(size)
    first[places] = expansion.first
    if expansion.second is not None and expansion.third is not None:
        second[places[:, None], places] = expansion.second
        third[places] = expansion.third.sum(axis=1)
    return first, second, third
