"""Coverage intervals as exact order statistics (JCGM 101 7.7), with their sampling noise.

Each function takes the M - q lowest and the M - q highest values, in ascending order. The two
at the same index are the ends of an interval that covers the probability.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from gumcore.montecarlo.floats import Floats

_NOISE_GRID = 400  # intervals that are tried as rivals of the shortest
_STRETCH = 16_384  # widths that are compared at a time


class Interval(NamedTuple):
    low: float
    high: float
    # The standard deviation of each end from one run to the next.
    low_noise: float
    high_noise: float

    def among(self, step: int) -> "Interval":
        """The interval with its lesser noise, where each value stood for `step` trials."""
        root = math.sqrt(step)
        return self._replace(low_noise=self.low_noise / root, high_noise=self.high_noise / root)


def symmetric_index(lower: Floats, _: Floats) -> int:
    """The interval that leaves as many trials below it as above (JCGM 101 7.7.2)."""
    return (len(lower) + 1) // 2 - 1


def shortest_index(lower: Floats, upper: Floats) -> int:
    """The narrowest interval (JCGM 101 7.7.2), sought in stretches that fit the cache."""
    best = []
    for start in range(0, len(lower), _STRETCH):
        stretch = slice(start, start + _STRETCH)
        best.append(start + int(np.argmin(upper[stretch] - lower[stretch])))
    return best[int(np.argmin(upper[best] - lower[best]))]


INDEX_OF: dict[str, Callable[[Floats, Floats], int]] = {
    "symmetric": symmetric_index,
    "shortest": shortest_index,
}


def symmetric_interval(lower: Floats, upper: Floats, trials: int) -> Interval:
    return _interval_at(symmetric_index(lower, upper), lower, upper, trials)


def shortest_interval(lower: Floats, upper: Floats, trials: int) -> Interval:
    """The shortest interval. Its ends are noisier, since one nearly as short might have won."""
    best = shortest_index(lower, upper)
    interval = _interval_at(best, lower, upper, trials)
    rivals = np.arange(_NOISE_GRID) * (len(lower) - 1) // (_NOISE_GRID - 1)
    low_shift, high_shift = lower[rivals] - lower[best], upper[rivals] - upper[best]
    # A shift over n order statistics scatters by 1/√n of itself.
    scatter = np.hypot(low_shift, high_shift) / np.sqrt(np.maximum(abs(rivals - best), 1))
    close = high_shift - low_shift <= scatter
    return interval._replace(
        low_noise=math.hypot(interval.low_noise, _root_mean_square(low_shift[close])),
        high_noise=math.hypot(interval.high_noise, _root_mean_square(high_shift[close])),
    )


def _root_mean_square(values: Floats) -> float:
    return math.hypot(*values.tolist()) / math.sqrt(max(len(values), 1))


def _interval_at(index: int, lower: Floats, upper: Floats, trials: int) -> Interval:
    low_noise = _rank_noise(lower, index, index + 1, trials)
    high_noise = _rank_noise(upper, index, len(upper) - index, trials)
    return Interval(float(lower[index]), float(upper[index]), low_noise, high_noise)


def _rank_noise(tail: Floats, index: int, beyond: int, trials: int) -> float:
    """The standard deviation of an order statistic from one run to the next.

    The number of trials beyond a quantile is binomial. The spacing of the neighbouring values
    turns the scatter of that number into one of the value.
    """
    ranks = math.sqrt(beyond * (1 - beyond / trials))
    first = max(index - math.ceil(2 * ranks), 0)
    last = min(index + math.ceil(2 * ranks), len(tail) - 1)
    if last <= first:
        return 0.0
    return ranks * (float(tail[last]) - float(tail[first])) / (last - first)
