"""Small summaries of chunks, which merge into the exact statistics of all the trials."""

import functools
import math
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from gumcore.montecarlo.floats import Floats

_MARGIN = 6.0  # standard deviations by which a window's tails are longer than needed


class ShortTailsError(Exception):
    """A window kept too little for an interval, by a chance of about one in 10⁹."""


@functools.lru_cache(maxsize=256)  # an adaptive run asks it of every batch
def trials_outside(trials: int, probability: float) -> int:
    """M - q of JCGM 101 7.7.1: the number of intervals that cover the probability."""
    return trials - math.floor(Fraction(repr(probability)) * trials + Fraction(1, 2))


@dataclass(frozen=True)
class Window:
    """Where an output lies, as its first trials show.

    Moments are taken about the centre, because a plain sum of squares of 50 mm known to 30 nm
    would lose 12 digits. Only the values beyond low and high are kept for intervals.
    """

    centre: float
    scale: float
    low: float = math.inf
    high: float = -math.inf

    @property
    def keeps_all(self) -> bool:
        """Whether both tails take in every value."""
        return self.low > self.high

    @classmethod
    def around(cls, ordered: Floats, probability: float) -> "Window":
        """The window that suits these first trials, which are finite and in ascending order."""
        if len(ordered) == 0:
            return cls(0.0, 1.0)
        outside = len(ordered) * (1 - probability)
        # Both these trials and any later batch scatter about the true quantile.
        rank = math.ceil(outside + _MARGIN * (math.sqrt(2 * outside) + _MARGIN))
        centre = float(ordered[len(ordered) // 2])
        # The scale is the interquartile range, which a few extreme trials cannot upset.
        spread = float(ordered[3 * len(ordered) // 4]) - float(ordered[len(ordered) // 4])
        scale = spread if 1e-300 < spread < math.inf else 1.0
        if rank >= len(ordered):
            return cls(centre, scale)
        return cls(centre, scale, float(ordered[rank]), float(ordered[-1 - rank]))


@dataclass(frozen=True, eq=False)
class Summary:
    """The finite values of one output in one chunk. Ties with the window's ends are counted."""

    valid: int
    total: float  # of (value - centre)/scale, with those of the window
    total_of_squares: float
    lower: Floats  # the values below the window's low
    up_to_low: int  # their number, with those that equal it
    upper: Floats  # the values above the window's high
    down_to_high: int  # their number, with those that equal it


def joined(chunks: Sequence[Summary]) -> Summary:
    """One summary of the trials of all these chunks, with tails of its own."""
    return Summary(
        sum(chunk.valid for chunk in chunks),
        sum(chunk.total for chunk in chunks),
        sum(chunk.total_of_squares for chunk in chunks),
        np.concatenate([chunk.lower for chunk in chunks]),
        sum(chunk.up_to_low for chunk in chunks),
        np.concatenate([chunk.upper for chunk in chunks]),
        sum(chunk.down_to_high for chunk in chunks),
    )


def moments(summary: Summary, window: Window) -> tuple[int, float, float]:
    """The number of valid trials, their mean and their standard deviation (JCGM 101 7.6)."""
    sums = summary.valid, summary.total, summary.total_of_squares
    return summary.valid, *mean_and_deviation(*sums, window)


def mean_and_deviation(
    valid: int, total: float, total_of_squares: float, window: Window
) -> tuple[float, float]:
    """The mean and the standard deviation, from the sums that a summary has."""
    if valid < 2:
        return math.nan, math.nan
    mean = total / valid
    variance = max(total_of_squares - total * mean, 0.0) / (valid - 1)
    return window.centre + window.scale * mean, window.scale * math.sqrt(variance)


def extremes(summary: Summary, window: Window, count: int, step: int = 1) -> tuple[Floats, Floats]:
    """The lowest and the highest values, from sorted tails; one in `step`, if they were thinned."""
    if min(summary.up_to_low, summary.down_to_high) < count:
        raise ShortTailsError
    count = max(count // step, 1)
    lower, upper = summary.lower[:count], summary.upper[-count:]
    # Values that equal an end of the window were only counted, and are put back here.
    if ties := count - len(lower):
        lower = np.append(lower, np.full(ties, window.low))
    if ties := count - len(upper):
        upper = np.append(np.full(ties, window.high), upper)
    return lower, upper
