"""When there have been enough trials: the adaptive procedure of JCGM 101 7.9.4.

The trials are taken in batches, and each batch gives its own estimate, u and interval. These
figures are stable when twice the standard deviation s of the average of each is within δ.

To validate the GUM, 8.2 asks for δ/5, which takes 25 times the trials. That only matters where the
verdict is close. So a run stops at δ if its verdict is clear of the noise, and else at δ/5.
"""

import functools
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
_STRICT_DIVISOR = 5  # of δ: JCGM 101 8.2
_RISK = 2e-4  # that noise makes a verdict look clear, each time that the run is judged
_LONGEST_WAIT = 1.1  # the factor by which the trials may grow before the run is judged again

Ends = tuple[float, float]  # of a coverage interval


@dataclass(frozen=True)
class Target:
    """What a run is to deliver."""

    probability: float
    digits: int  # of u, that are to be meaningful
    interval: str  # "symmetric" or "shortest"
    is_strict: bool = False  # whether to go on to δ/5, however clear the verdict

    @property
    def chunks_per_batch(self) -> int:
        """A batch has at least 100/(1 - p) trials (JCGM 101 7.9.4 b)."""
        return math.ceil(100 / (1 - self.probability) / CHUNK)

    def tolerance_basis(self, deviation: float, width: float, has_variance: bool) -> float:
        """The u that sets δ. Where u cannot settle, δ would be huge, so the interval stands in."""
        if has_variance and math.isfinite(deviation):
            return deviation
        return width / 2 / t_factor(self.probability, math.inf)


class StoppingRule:
    """Takes the chunks of a run in order, and tells when every output is stable."""

    def __init__(
        self,
        windows: Sequence[Window],
        target: Target,
        has_variance: Sequence[bool],
        by_gum: Sequence[Ends | None],
    ) -> None:
        """`by_gum` has the interval of each output on which a verdict is to be given."""
        self._outputs = [
            _Stability(window, target, is_finite, ends)
            for window, is_finite, ends in zip(windows, has_variance, by_gum, strict=True)
        ]
        self._chunks_per_batch = target.chunks_per_batch
        self._batch: list[Sequence[Summary]] = []
        self._trials = 0
        self._next_judgement = 0.0
        self.is_met = False
        self.trials_needed = math.inf  # in all, by the scatter of the batches so far

    def add(self, chunk: Sequence[Summary]) -> None:
        """Take the summary of each output in the next chunk, and judge a batch once it is full."""
        self._trials += CHUNK
        self._batch.append(chunk)
        if len(self._batch) < self._chunks_per_batch:
            return
        for index, output in enumerate(self._outputs):
            output.add(summaries.joined([chunk[index] for chunk in self._batch]))
        self._batch.clear()
        if self._trials < self._next_judgement:
            return
        shortfall = max(output.shortfall() for output in self._outputs)
        self.is_met = shortfall <= 1
        self.trials_needed = self._trials * shortfall
        self._next_judgement = min(self.trials_needed, _LONGEST_WAIT * self._trials)

    def is_stable(self, output: int) -> bool:
        """Whether the output with this index has reached its tolerance."""
        return self._outputs[output].is_stable()


@dataclass
class _Average:
    """The average of one figure over the batches, by Welford's method."""

    count: int = 0
    mean: float = 0.0
    squares: float = 0.0  # the sum of squared deviations from the mean

    def add(self, figure: float) -> None:
        self.count += 1
        change = figure - self.mean
        self.mean += change / self.count
        self.squares += change * (figure - self.mean)

    @property
    def deviation(self) -> float:
        """The standard deviation s of the average (JCGM 101 7.9.4 g and h)."""
        return math.sqrt(self.squares / (self.count * (self.count - 1)))


class _Stability:
    """Follows one output's estimate, u and interval ends from batch to batch."""

    def __init__(
        self, window: Window, target: Target, has_variance: bool, by_gum: Ends | None
    ) -> None:
        self._by_gum = by_gum
        self._window = window
        self._target = target
        self._has_variance = has_variance
        self._estimate, self._uncertainty = _Average(), _Average()
        self._low, self._high = _Average(), _Average()
        # These three are over the trials of all the batches.
        self._valid = 0
        self._total = self._total_of_squares = 0.0

    def add(self, batch: Summary) -> None:
        """Take the figures of one batch (7.9.4 e), unless too few of its trials are valid."""
        valid, mean, deviation = summaries.moments(batch, self._window)
        outside = summaries.trials_outside(valid, self._target.probability)
        if not 0 < outside < valid:
            return
        low, high = self._ends(batch, outside)
        self._low.add(low)
        self._high.add(high)
        self._estimate.add(mean)
        self._uncertainty.add(deviation)
        self._valid += valid
        self._total += batch.total
        self._total_of_squares += batch.total_of_squares

    def _ends(self, batch: Summary, outside: int) -> Ends:
        """The interval of one batch. For the symmetric one, only its ends need be put in place."""
        rank = (outside + 1) // 2 - 1
        upper_rank = len(batch.upper) - outside + rank
        if self._target.interval == "symmetric" and rank < len(batch.lower) and upper_rank >= 0:
            batch.lower.partition(rank)
            batch.upper.partition(upper_rank)
            return float(batch.lower[rank]), float(batch.upper[upper_rank])
        batch.lower.sort()
        batch.upper.sort()
        lower, upper = summaries.extremes(batch, self._window, outside)
        index = INDEX_OF[self._target.interval](lower, upper)
        return float(lower[index]), float(upper[index])

    def is_stable(self) -> bool:
        most = 1 / _STRICT_DIVISOR**2 if self._target.is_strict else 1
        return self._estimate.count >= FEWEST_BATCHES and self._shortfall_of_digits() <= most

    def shortfall(self) -> float:
        """The factor by which the number of trials must yet grow; 1 or less when it may stop.

        Since s falls with the root of the trials, each such factor is the square of a ratio.
        """
        batches = self._estimate.count
        if batches < FEWEST_BATCHES:
            return FEWEST_BATCHES / batches if batches else math.inf
        for_digits = self._shortfall_of_digits()
        strictly = for_digits * _STRICT_DIVISOR**2
        if self._target.is_strict:
            return strictly
        if self._by_gum is None:
            return for_digits
        return min(strictly, max(for_digits, self._shortfall_of_verdict(self._by_gum)))

    def _shortfall_of_digits(self) -> float:
        """7.9.4 k asks that 2s be within δ."""
        tolerance = self._tolerance()
        if not tolerance:
            return 0.0
        figures = [self._low, self._high]
        if self._has_variance:  # without one, the estimate and u would never settle
            figures += [self._estimate, self._uncertainty]
        ratio = 2 * max(figure.deviation for figure in figures) / tolerance
        return ratio * ratio

    def _shortfall_of_verdict(self, by_gum: Ends) -> float:
        """It is clear if both ends are surely within δ of the GUM's, or one surely is not."""
        batches = self._estimate.count
        factor = _clearance(batches)
        # Noise in u matters too, where it decides which digit is the last.
        luck = math.exp(factor / math.sqrt(self._valid))
        least_tolerance, greatest_tolerance = self._tolerance(1 / luck), self._tolerance(luck)
        if self._target.interval == "shortest":
            # Its ends settle only with the cube root of the trials, and slower than their average.
            factor *= batches ** (1 / 6)
        to_pass, to_fail = [], []
        for end, expected in zip((self._low, self._high), by_gum, strict=True):
            distance, noise = abs(end.mean - expected), factor * end.deviation
            to_pass.append(_shortfall_of(noise, least_tolerance - distance))
            to_fail.append(_shortfall_of(noise, distance - greatest_tolerance))
        return min(max(to_pass), *to_fail)

    def _tolerance(self, luck: float = 1.0) -> float:
        """δ, from the u of all the trials so far (7.9.4 i and j), or from a multiple of that u."""
        _, deviation = summaries.mean_and_deviation(
            self._valid, self._total, self._total_of_squares, self._window
        )
        width = self._high.mean - self._low.mean
        basis = self._target.tolerance_basis(deviation, width, self._has_variance)
        return numerical_tolerance(luck * basis, self._target.digits)


@functools.cache
def _clearance(batches: int) -> float:
    """By how many s a verdict must be clear: 5.5 after ten batches, and 3.5 after very many."""
    return t_factor(1 - 2 * _RISK, batches - 1)


def _shortfall_of(noise: float, margin: float) -> float:
    ratio = noise / margin if margin > 0 else math.inf
    return ratio * ratio
