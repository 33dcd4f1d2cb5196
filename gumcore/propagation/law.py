"""The law of propagation of uncertainty at first order (GUM 5.1 and 5.2), in SI units."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from gumcore.budget.budget import Budget, Correlations, Coverage, Source, t_factor
from gumcore.model.derivatives import sensitivities
from gumcore.model.graph import Node
from gumcore.rounding import truncate


@dataclass(frozen=True)
class Combination:
    uncertainty: float
    dof: float
    # Sources with finite dof and a stated correlation, to which Welch–Satterthwaite does not apply.
    irregular: tuple[Source, ...] = ()


@dataclass(frozen=True)
class Linearisation:
    """A quantity as a linear function of the sources that reach it."""

    slopes: Mapping[Node, float]  # by every node below it
    sources: Sequence[Source]
    correlations: Correlations

    @classmethod
    def of(cls, node: Node, budget: Budget) -> "Linearisation":
        slopes = sensitivities(node)
        return cls(slopes, [s for s in budget.sources if s.node in slopes], budget.correlations)

    @property
    def rounding_error(self) -> float:
        """The largest effect of rounding any one step to a double."""
        errors = (abs(slope) * math.ulp(node.value) for node, slope in self.slopes.items())
        return max(filter(math.isfinite, errors), default=0.0)

    def contribution(self, source: Source) -> float:
        """Signed. An exact input contributes nothing, even where it has no derivative."""
        uncertainty = source.spread.standard_uncertainty
        return self.slopes.get(source.node, 0.0) * uncertainty if uncertainty else 0.0

    def combine(self, sources: Iterable[Source]) -> Combination:
        """What these sources give together, by GUM (10), (16) and Welch–Satterthwaite (G.2b)."""
        active = [source for source in sources if self.contribution(source)]
        terms = [
            Combination(abs(self.contribution(source)), source.spread.dof)
            for source in active
            if source.node not in self.correlations.row
        ]
        if len(terms) < len(active):
            terms += [self._correlated(block) for block in self.correlations.blocks(active)]
        combined = math.hypot(*(term.uncertainty for term in terms))
        inverse = math.fsum((t.uncertainty / combined) ** 4 / t.dof for t in terms if combined)
        irregular = tuple(source for term in terms for source in term.irregular)
        return Combination(combined, 1 / inverse if inverse else math.inf, irregular)

    def _correlated(self, block: Sequence[Source]) -> Combination:
        """A set of correlated sources as one term.

        Readings of one series make one variance, with the dof of the series. Other variances are
        taken to err all in the same direction, which gives the fewest dof.
        """
        contributions = np.array([self.contribution(source) for source in block])
        scale = float(abs(contributions).max())
        parts = contributions / scale * (self.correlations.among(block) @ (contributions / scale))
        variance = math.fsum(parts)
        if not variance > 1e-15 * len(block):  # they cancel, but for rounding
            return Combination(0.0, math.inf)
        estimates: dict[object, float] = {}
        for source, part in zip(block, parts, strict=True):
            key = source.series or source
            estimates[key] = estimates.get(key, 0.0) + part / math.sqrt(source.spread.dof)
        error = math.fsum(map(abs, estimates.values())) / variance
        fewest = min(source.spread.dof for source in block)
        dof = max(1 / error / error, fewest) if error else math.inf
        irregular = tuple(s for s in block if s.spread.dof < math.inf and len(estimates) > 1)
        return Combination(scale * math.sqrt(variance), dof, irregular)


def coverage_factor(coverage: Coverage, dof: float) -> float:
    """From Student's t, with the effective degrees of freedom truncated (GUM G.4.1, note 1)."""
    if coverage.factor is not None:
        return coverage.factor
    return t_factor(coverage.probability, truncate(dof) if 1 <= dof < 1e15 else dof)
