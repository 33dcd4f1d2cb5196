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


def moments(summaries: Sequence[Summary], window: Window) -> tuple[int, float, float]:
    """The number of valid trials, their mean and their standard deviation (JCGM 101 7.6)."""
    valid = sum(summary.valid for summary in summaries)
    total = sum(summary.total for summary in summaries)
    return valid, *mean_and_deviation(
        valid, total, sum(s.total_of_squares for s in summaries), window
    )


def mean_and_deviation(
    valid: int, total: float, total_of_squares: float, window: Window
) -> tuple[float, float]:
    if valid < 2:
        return math.nan, math.nan
    mean = total / valid
    variance = max(total_of_squares - total * mean, 0.0) / (valid - 1)
    return window.centre + window.scale * mean, window.scale * math.sqrt(variance)


def lowest(summaries: Sequence[Summary], window: Window, count: int, step: int = 1) -> Floats:
    """The lowest values, in ascending order; one in `step` of them, if they were thinned."""
    if sum(summary.up_to_low for summary in summaries) < count:
        raise ShortTailsError
    count = max(count // step, 1)
    kept = _sorted([summary.lower for summary in summaries])[:count]
    return kept if len(kept) == count else np.append(kept, np.full(count - len(kept), window.low))


def highest(summaries: Sequence[Summary], window: Window, count: int, step: int = 1) -> Floats:
    """The highest values, in ascending order."""
    if sum(summary.down_to_high for summary in summaries) < count:
        raise ShortTailsError
    count = max(count // step, 1)
    kept = _sorted([summary.upper for summary in summaries])[-count:]
    return kept if len(kept) == count else np.append(np.full(count - len(kept), window.high), kept)


def _sorted(parts: Sequence[Floats]) -> Floats:
    """A single part is sorted in place."""
    joined = np.concatenate(parts) if parts[1:] else np.require(parts[0], requirements="W")
    joined.sort()
    return joined
