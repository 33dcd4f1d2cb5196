"""When there have been enough trials (JCGM 101 7.9.4)."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from gumcore.budget.budget import t_factor
from gumcore.montecarlo import summaries
from gumcore.montecarlo.intervals import INDEX_OF
from gumcore.montecarlo.program import CHUNK
from gumcore.montecarlo.summaries import Summary, Window
from gumcore.rounding import numerical_tolerance

# JCGM 102 7.8.3 advises this many, against stopping early on a few batches that agree by chance.
FEWEST_BATCHES = 10
_TOLERANCE_DIVISOR = 5  # JCGM 101 8.2, for a run that validates


@dataclass(frozen=True)
class Target:
    """What a run is to deliver."""

    probability: float
    digits: int
    interval: str

    @property
    def chunks_per_batch(self) -> int:
        return math.ceil(100 / (1 - self.probability) / CHUNK)

    def tolerance_basis(self, deviation: float, width: float, has_variance: bool) -> float:
        """The u that sets δ. Where u cannot settle, δ would be huge, so the interval stands in."""
        if has_variance and math.isfinite(deviation):
            return deviation
        return width / 2 / t_factor(self.probability, math.inf)


class Stability:
    """Follows one output's estimate, u and interval ends from batch to batch."""

    def __init__(self, window: Window, target: Target, has_variance: bool) -> None:
        self._window = window
        self._target = target
        self._has_variance = has_variance
        self._batches = 0
        self._means = [0.0] * 4
        self._squares = [0.0] * 4
        self._sums = (0, 0.0, 0.0)

    def add(self, chunks: Sequence[Summary]) -> None:
        batch = summaries.joined(chunks)
        valid, mean, deviation = summaries.moments(batch, self._window)
        outside = summaries.trials_outside(valid, self._target.probability)
        if not 0 < outside < valid:
            return
        lower, upper = summaries.extremes(batch, self._window, outside)
        index = INDEX_OF[self._target.interval](lower, upper)
        self._batches += 1
        for i, figure in enumerate((float(lower[index]), float(upper[index]), mean, deviation)):
            change = figure - self._means[i]  # Welford's update
            self._means[i] += change / self._batches
            self._squares[i] += change * (figure - self._means[i])
        count, total, squares = self._sums
        self._sums = (count + valid, total + batch.total, squares + batch.total_of_squares)

    def shortfall(self) -> float:
        """The factor by which the number of trials must yet grow; 1 or less when stable."""
        if self._batches < FEWEST_BATCHES:
            return FEWEST_BATCHES / self._batches if self._batches else math.inf
        _, deviation = summaries.mean_and_deviation(*self._sums, self._window)
        width = self._means[1] - self._means[0]
        basis = self._target.tolerance_basis(deviation, width, self._has_variance)
        tolerance = numerical_tolerance(basis, self._target.digits)
        worst = max(self._squares if self._has_variance else self._squares[:2])
        noise = math.sqrt(worst / (self._batches * (self._batches - 1)))
        ratio = 2 * noise * _TOLERANCE_DIVISOR / tolerance if tolerance else 0.0
        return ratio * ratio
