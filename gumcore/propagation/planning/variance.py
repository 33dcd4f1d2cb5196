"""The variance of an output as a function of the u of some sources, while the others keep theirs.

A `Direction` says which sources change: each has the u x·direction, for one unknown x. All
variances are in units of the target's, so the target is met where the variance is 1 or less.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from gumcore.budget.budget import Source
from gumcore.model.curvature import Expansion, Floats, expand
from gumcore.model.family import ALONE
from gumcore.model.graph import Node
from gumcore.propagation.law import Linearisation

Direction = Mapping[Source, float]

_ROUNDING_ERROR = 1e-14  # of a variance near 1


@dataclass(frozen=True)
class Span:
    """The values of x that meet the target."""

    least: float
    most: float


class FirstOrder:
    """GUM equation (16), which is a quadratic in x. Correlation coefficients stay as they are."""

    order = 1

    def __init__(self, linear: Linearisation, target: float) -> None:
        sources, correlations = linear.sources, linear.correlations
        self._place = {source: place for place, source in enumerate(sources)}
        self._slopes = np.array([linear.slopes[source.node] for source in sources]) / target
        self._contributions = np.array([linear.contribution(s) for s in sources]) / target
        linked = [source for source in sources if source.node in correlations.row]
        self._linked = [self._place[source] for source in linked]
        self._matrix = correlations.among(linked) if linked else np.empty((0, 0))

    def span(self, direction: Direction) -> Span | None:
        places = [self._place[source] for source in direction]
        changing, others = np.zeros(len(self._place)), self._contributions.copy()
        changing[places] = self._slopes[places] * list(direction.values())
        others[places] = 0.0
        return _span_within_target(
            square=self._covariance(changing, changing),
            linear=2 * self._covariance(changing, others),
            constant=self._covariance(others, others),
        )

    def _covariance(self, first: Floats, second: Floats) -> float:
        weighted = second.copy()
        weighted[self._linked] = self._matrix @ second[self._linked]
        return float(first @ weighted)


class SecondOrder:
    """GUM 5.1.2, note, for independent sources: Σ f_i² u_i² + Σ (½ f_ij² + f_i f_ijj) u_i² u_j².

    That is a quadratic in x².
    """

    order = 2

    def __init__(self, linear: Linearisation, first: Floats, pairs: Floats) -> None:
        self._place = {source: place for place, source in enumerate(linear.sources)}
        self._variances = np.array([s.spread.standard_uncertainty**2 for s in linear.sources])
        self._first, self._pairs = first, pairs

    @classmethod
    def of(cls, output: Node, linear: Linearisation, target: float) -> "SecondOrder | FirstOrder":
        """The first order has to serve if sources are correlated, or a derivative is missing."""
        sources = linear.sources
        if any(len(block) > 1 for block in linear.correlations.blocks(sources)):
            return FirstOrder(linear, target)
        leaves = {s.node: Expansion(np.array([i]), np.ones(1)) for i, s in enumerate(sources)}
        expansion = (expand([output], leaves, lambda _: None, ALONE) or {}).get(output)
        if expansion is None:
            return FirstOrder(linear, target)
        first, pairs = np.zeros(len(sources)), np.zeros((len(sources), len(sources)))
        slopes = expansion.first / target
        first[expansion.sources] = slopes**2
        if expansion.second is not None and expansion.third is not None:
            terms = (expansion.second / target) ** 2 / 2
            terms += slopes[:, None] * expansion.third / target
            pairs[np.ix_(expansion.sources, expansion.sources)] = (terms + terms.T) / 2
        if not (np.isfinite(first).all() and np.isfinite(pairs).all()):
            return FirstOrder(linear, target)
        return cls(linear, first, pairs)

    def span(self, direction: Direction) -> Span | None:
        places = [self._place[source] for source in direction]
        changing, others = np.zeros(len(self._place)), self._variances.copy()
        changing[places] = np.square(list(direction.values()))
        others[places] = 0.0
        with_others = self._pairs @ others
        squares = _span_within_target(
            square=float(changing @ self._pairs @ changing),
            linear=float(changing @ (self._first + 2 * with_others)),
            constant=float(others @ (self._first + with_others)),
        )
        return Span(math.sqrt(squares.least), math.sqrt(squares.most)) if squares else None


def _span_within_target(square: float, linear: float, constant: float) -> Span | None:
    """The x ≥ 0 for which square·x² + linear·x + constant ≤ 1, or None if there is none.

    A series of second order can turn downwards again, far out. That branch does not count. If it
    turns before it reaches 1, it has failed there, and its negative term is left out.
    """
    room = 1 - constant
    if -_ROUNDING_ERROR < room < 0:
        room = 0.0
    if room < 0 and not (linear < 0 < square):
        return None
    discriminant = linear * linear + 4 * square * room
    if not math.isfinite(discriminant):  # an exact input, by which the model has no derivative
        return Span(0.0, 0.0)
    if discriminant < 0:
        if room < 0:
            return None
        return Span(0.0, room / linear if linear > 0 else math.inf)
    root = math.sqrt(discriminant)
    # Each root of the quadratic is taken in the form in which nothing cancels.
    if linear > 0:
        return Span(0.0, 2 * room / (root + linear))
    if square <= 0:
        return Span(0.0, math.inf)
    least = -2 * room / (root - linear) if room < 0 else 0.0
    return Span(least, (root - linear) / (2 * square))
