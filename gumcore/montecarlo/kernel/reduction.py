"""From a chunk's values to the little that the statistics need: two sums and two tails."""

import math

import numpy as np

from gumcore.montecarlo.kernel.jit import (
    MASK_BITS,
    Floats,
    inline,
    loop,
    lowest_bit,
    outside_mask,
    summing_loop,
)

Reduction = tuple[int, float, float, Floats, int, Floats, int]

# A window is a centre, a scale, a low and a high. A tally is the state of a chunk so far:
_TOTAL, _TOTAL_OF_SQUARES, _OUTSIDE = range(3)
TALLY_LENGTH = 3


@inline
def _deviation(value: float, centre: float, gain: float) -> float:
    """Apart from the loops below, so that its subtraction is not reordered with their sums."""
    return (value - centre) * gain


@summing_loop
def _sums(values: Floats, centre: float, gain: float) -> tuple[float, float]:
    total = total_of_squares = 0.0
    for i in range(len(values)):
        deviation = _deviation(values[i], centre, gain)
        total += deviation
        total_of_squares += deviation * deviation
    return total, total_of_squares


@summing_loop
def _sums_of_finite(values: Floats, centre: float, gain: float) -> tuple[float, float]:
    total = total_of_squares = 0.0
    for i in range(len(values)):
        deviation = _deviation(values[i], centre, gain) if abs(values[i]) < math.inf else 0.0
        total += deviation
        total_of_squares += deviation * deviation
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


@loop
def add_block(values: Floats, window: Floats, tally: Floats, outside: Floats) -> None:
    """Add to an output's tally, and to its values outside the window, while they are in cache."""
    centre, gain, low, high = window[0], 1.0 / window[1], window[2], window[3]
    total, total_of_squares = _sums(values, centre, gain)
    if not math.isfinite(total):
        total, total_of_squares = _sums_of_finite(values, centre, gain)
    tally[_TOTAL] += total
    tally[_TOTAL_OF_SQUARES] += total_of_squares
    tally[_OUTSIDE] += _gather_outside(values, low, high, outside[int(tally[_OUTSIDE]) :])


@loop
def reduction_of(trials: int, window: Floats, tally: Floats, outside: Floats) -> Reduction:
    """The fields of a `Summary`, which describe the finite values.

    They are: their number; the sum of (value - centre)/scale and of its square; the values below
    low and the number up to it; and the values above high and the number down to it.
    """
    low, high, outside = window[2], window[3], outside[: int(tally[_OUTSIDE])]
    total, total_of_squares = tally[_TOTAL], tally[_TOTAL_OF_SQUARES]
    valid, up_to_low, down_to_high = trials - len(outside), 0, 0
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
