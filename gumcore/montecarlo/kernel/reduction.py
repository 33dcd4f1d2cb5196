"""From a chunk's values to the little that the statistics need: two sums and two tails."""

import math

import numpy as np

from gumcore.montecarlo.kernel.jit import (
    MASK_BITS,
    Floats,
    entry_point,
    inline,
    loop,
    lowest_bit,
    outside_mask,
)

Reduction = tuple[int, float, float, Floats, int, Floats, int]

_PARTIAL_SUMS = 128  # side by side, so that the sums vectorise without being reordered


@inline
def _deviation(value: float, centre: float, gain: float) -> float:
    return (value - centre) * gain if abs(value) < math.inf else 0.0


@loop
def _sums(values: Floats, centre: float, gain: float) -> tuple[float, float]:
    sums, squares = np.zeros(_PARTIAL_SUMS), np.zeros(_PARTIAL_SUMS)
    whole = len(values) // _PARTIAL_SUMS * _PARTIAL_SUMS
    for start in range(0, whole, _PARTIAL_SUMS):
        for i in range(_PARTIAL_SUMS):
            deviation = _deviation(values[np.uint64(start + i)], centre, gain)
            sums[i] += deviation
            squares[i] += deviation * deviation
    for i in range(len(values) - whole):
        deviation = _deviation(values[whole + i], centre, gain)
        sums[i] += deviation
        squares[i] += deviation * deviation
    total = total_of_squares = 0.0
    for i in range(_PARTIAL_SUMS):
        total += sums[i]
        total_of_squares += squares[i]
    return total, total_of_squares


@loop
def _gather_outside(values: Floats, low: float, high: float, out: Floats) -> int:
    """Copy the values that are NaN or not strictly between low and high, and count them."""
    count, whole = 0, len(values) // MASK_BITS * MASK_BITS
    for start in range(0, whole, MASK_BITS):
        mask = outside_mask(values, start, low, high)
        while mask:
            out[np.uint64(count)] = values[np.uint64(start) + lowest_bit(mask)]
            mask &= mask - np.uint64(1)
            count += 1
    for i in range(whole, len(values)):
        out[count] = values[i]
        count += not low < values[i] < high
    return count


@entry_point
def reduce_values(
    values: Floats, centre: float, scale: float, low: float, high: float, scratch: Floats
) -> Reduction:
    """The fields of a `Summary`, which describe the finite values.

    They are: their number; the sum of (value - centre)/scale and of its square; the values below
    low and the number up to it; and the values above high and the number down to it.
    """
    total, total_of_squares = _sums(values, centre, 1.0 / scale)
    outside = scratch[: _gather_outside(values, low, high, scratch)]
    valid, up_to_low, down_to_high = len(values) - len(outside), 0, 0
    for i in range(len(outside)):
        finite = abs(outside[i]) < math.inf
        valid += finite
        up_to_low += finite & (outside[i] <= low)
        down_to_high += finite & (outside[i] >= high)

    # Always store, and advance only to keep: a branch here would be mispredicted.
    lower, upper = np.empty(up_to_low + 1), np.empty(down_to_high + 1)
    below = above = np.uint64(0)
    for i in range(len(outside)):
        value = outside[i]
        lower[below] = upper[above] = value
        below += np.uint64((value < low) & (value > -math.inf))
        above += np.uint64((value > high) & (value < math.inf))
    return valid, total, total_of_squares, lower[:below], up_to_low, upper[:above], down_to_high
