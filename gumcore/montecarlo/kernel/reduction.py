"""From a chunk's values to the little that the statistics need: two sums and two tails."""

import math

import numpy as np

from gumcore.montecarlo.kernel.jit import Floats, entry_point, loop

_PARTIAL_SUMS = 128  # side by side, so that the sums vectorise without being reordered


@loop
def _accumulate(values: Floats, centre: float, gain: float, sums: Floats, squares: Floats) -> None:
    for i in range(len(values)):
        deviation = (values[i] - centre) * gain if abs(values[i]) < math.inf else 0.0
        sums[i] += deviation
        squares[i] += deviation * deviation


@entry_point
def reduce_values(
    values: Floats, centre: float, scale: float, low: float, high: float, scratch: Floats
) -> tuple[int, float, float, Floats, int, Floats, int]:
    """Of the finite values: their number; the sum of (value - centre)/scale and of its square;
    those below low and the number up to it; and those above high and the number down to it.
    """
    sums, squares = np.zeros(_PARTIAL_SUMS), np.zeros(_PARTIAL_SUMS)
    for start in range(0, len(values), _PARTIAL_SUMS):
        _accumulate(values[start : start + _PARTIAL_SUMS], centre, 1.0 / scale, sums, squares)
    total = total_of_squares = 0.0
    for i in range(_PARTIAL_SUMS):
        total += sums[i]
        total_of_squares += squares[i]

    valid = up_to_low = down_to_high = 0
    for i in range(len(values)):
        finite = abs(values[i]) < math.inf
        valid += finite
        up_to_low += finite & (values[i] <= low)
        down_to_high += finite & (values[i] >= high)

    # Always store, and advance only to keep: a branch here would be mispredicted.
    outside = np.uint64(0)
    for i in range(len(values)):
        scratch[outside] = values[i]
        outside += np.uint64((values[i] < low) | (values[i] > high))
    lower, upper = np.empty(up_to_low + 1), np.empty(down_to_high + 1)
    below = above = 0
    for i in range(outside):
        value = scratch[i]
        lower[below] = upper[above] = value
        below += (value < low) & (value > -math.inf)
        above += (value > high) & (value < math.inf)
    return valid, total, total_of_squares, lower[:below], up_to_low, upper[:above], down_to_high
