"""What several outputs do together in each trial (JCGM 102 clause 7)."""

import math

import numpy as np

from gumcore.montecarlo.kernel.jit import Floats, borrowed, entry_point, loop, summing_loop

_STRETCH = 256  # trials, so that the deviations of all outputs stay in cache


@loop
def _standardise(
    rows: Floats, start: int, trials: int, centres: Floats, scales: Floats, out: Floats
) -> int:
    """Fill a row for each output, and a last one that is 1 for a valid trial.

    A trial that is invalid for any output, or past the end, is 0 throughout.
    """
    count = min(_STRETCH, trials - start)
    valid = out[len(rows)]
    for i in range(_STRETCH):
        valid[i] = 1.0 if i < count else 0.0
    for j in range(len(rows)):
        values, deviations, centre, gain = rows[j][start:], out[j], centres[j], 1.0 / scales[j]
        for i in range(count):
            deviations[i] = (values[i] - centre) * gain
            valid[i] = valid[i] if abs(values[i]) < math.inf else 0.0
    for j in range(len(rows)):
        deviations = out[j]
        for i in range(_STRETCH):
            deviations[i] = deviations[i] if valid[i] != 0.0 else 0.0
    return count


@summing_loop
def _add_products(deviations: Floats, size: int, products: Floats) -> None:
    for j in range(size):
        for k in range(j + 1):
            first, second, total = np.uint64(j * _STRETCH), np.uint64(k * _STRETCH), 0.0
            for i in range(_STRETCH):
                total += deviations[first + np.uint64(i)] * deviations[second + np.uint64(i)]
            products[j, k] += total


@loop
def cross_products(
    rows: Floats, trials: int, centres: Floats, scales: Floats, scratch: Floats, products: Floats
) -> None:
    """Add the lower triangle of Σ d dᵀ, where d is a trial's scaled deviations followed by a 1."""
    size = len(rows) + 1
    deviations = borrowed(scratch)[: size * _STRETCH].reshape(size, _STRETCH)
    for start in range(0, trials, _STRETCH):
        _standardise(borrowed(rows), start, trials, centres, scales, deviations)
        _add_products(scratch, size, products)


@entry_point
def distances(
    rows: Floats, trials: int, means: Floats, deviations: Floats, whitening: Floats
) -> Floats:
    """For each trial, its squared Mahalanobis distance and its largest |deviation|/u, or NaN."""
    standard, axis = np.empty((len(rows) + 1, _STRETCH)), np.empty(_STRETCH)
    result = np.zeros((2, trials))
    for start in range(0, trials, _STRETCH):
        count = _standardise(rows, start, trials, means, deviations, standard)
        squared, largest = result[0][start:], result[1][start:]
        for weights in whitening:
            axis[:] = 0.0
            for j in range(len(rows)):
                weight, row = weights[j], standard[j]
                for i in range(_STRETCH):
                    axis[i] += weight * row[i]
            for i in range(count):
                squared[i] += axis[i] * axis[i]
        for j in range(len(rows)):
            row = standard[j]
            for i in range(count):
                largest[i] = max(largest[i], abs(row[i]))
        for i in range(count):
            if standard[len(rows), i] == 0.0:
                squared[i] = largest[i] = math.nan
    return result
