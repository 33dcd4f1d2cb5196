"""Small summaries of chunks, which merge into the exact statistics of all the trials."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from gumcore.montecarlo.kernel.jit import Floats

_MARGIN = 6.0  # standard deviations by which a window's tails are longer than needed


class ShortTailsError(Exception):
    """A window kept too little for an interval, by a chance of about one in 10⁹."""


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

    @classmethod
    def around(cls, ordered: Floats, probability: float) -> "Window":
        """From finite values in ascending order."""
        if len(ordered) == 0:
            return cls(0.0, 1.0)
        outside = len(ordered) * (1 - probability)
        # Both these trials and any later batch scatter about the true quantile.
        rank = math.ceil(outside + _MARGIN * (math.sqrt(2 * outside) + _MARGIN))
        centre = float(ordered[len(ordered) // 2])
        spread = float(ordered[3 * len(ordered) // 4]) - float(ordered[len(ordered) // 4])
        scale = spread if 1e-300 < spread < math.inf else 1.0
        if rank >= len(ordered):
            return cls(centre, scale)
        return cls(centre, scale, float(ordered[rank]), float(ordered[-1 - rank]))


@dataclass(frozen=True, eq=False)
class Summary:
    """The finite values of one output in one chunk. Ties with the window's ends are counted."""

    valid: int
    total: float
    total_of_squares: float
    lower: Floats
    up_to_low: int
    upper: Floats
    down_to_high: int


def joined(summaries: Sequence[Summary]) -> Summary:
    """Of all their trials, with the tails in ascending order."""
    return Summary(
        sum(each.valid for each in summaries),
        sum(each.total for each in summaries),
        sum(each.total_of_squares for each in summaries),
        np.sort(np.concatenate([each.lower for each in summaries])),
        sum(each.up_to_low for each in summaries),
        np.sort(np.concatenate([each.upper for each in summaries])),
        sum(each.down_to_high for each in summaries),
    )


def moments(summary: Summary, window: Window) -> tuple[int, float, float]:
    """The number of valid trials, their mean and their standard deviation (JCGM 101 7.6)."""
    sums = summary.valid, summary.total, summary.total_of_squares
    return summary.valid, *mean_and_deviation(*sums, window)


def mean_and_deviation(
    valid: int, total: float, total_of_squares: float, window: Window
) -> tuple[float, float]:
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
    if ties := count - len(lower):
        lower = np.append(lower, np.full(ties, window.low))
    if ties := count - len(upper):
        upper = np.append(np.full(ties, window.high), upper)
    return lower, upper
