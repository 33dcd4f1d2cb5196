"""The law of propagation of uncertainty (GUM 5.1), in SI units."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from gumcore.budget.budget import Budget, Coverage, Output, Source, t_factor
from gumcore.model.derivatives import sensitivities
from gumcore.rounding import truncate


@dataclass(frozen=True)
class Linearisation:
    """An output as a linear function of the sources that reach it."""

    sensitivities: Mapping[Source, float]
    rounding_error: float  # the largest effect of rounding any one step to a double

    @classmethod
    def of(cls, output: Output, budget: Budget) -> "Linearisation":
        by_node = sensitivities(output.node)
        errors = (abs(slope) * math.ulp(node.value) for node, slope in by_node.items())
        return cls(
            {source: by_node[source.node] for source in budget.sources if source.node in by_node},
            max(filter(math.isfinite, errors), default=0.0),
        )

    def contribution(self, source: Source) -> float:
        """Signed. An exact input contributes nothing, even where it has no derivative."""
        uncertainty = source.spread.standard_uncertainty
        return self.sensitivities[source] * uncertainty if uncertainty else 0.0

    def combine(self, sources: Iterable[Source]) -> tuple[float, float]:
        """The standard uncertainty that these sources give, and its degrees of freedom."""
        return combine([(self.contribution(source), source.spread.dof) for source in sources])


def combine(terms: list[tuple[float, float]]) -> tuple[float, float]:
    """Independent contributions with their dof, by GUM (10) and Welch–Satterthwaite (G.2b)."""
    combined = math.hypot(*(contribution for contribution, _ in terms))
    if combined == 0:
        return 0.0, math.inf
    inverse = math.fsum((contribution / combined) ** 4 / dof for contribution, dof in terms)
    return combined, 1 / inverse if inverse else math.inf


def coverage_factor(coverage: Coverage, dof: float) -> float:
    """From Student's t, with the effective degrees of freedom truncated (GUM G.4.1, note 1)."""
    if coverage.factor is not None:
        return coverage.factor
    return t_factor(coverage.probability, truncate(dof) if 1 <= dof < 1e15 else dof)
