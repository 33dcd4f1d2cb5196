"""What several outputs do together in each trial (JCGM 102 clause 7)."""

import math

import numpy as np

from gumcore.montecarlo.kernel.jit import Floats, borrowed, entry_point, inline, loop, summing_loop

_STRETCH = 256  # trials, so that the deviations of all outputs stay in cache


def scratch_length(outputs: int) -> int:
    """The room that the functions below need for this many joint outputs."""
    return (outputs + 8) * _STRETCH


@inline
def _in_fours(count: int) -> int:
    """The loops below take four rows at a time, which spares most of their loads."""
    return (count + 3) // 4 * 4


@loop
def _standardise(rows: Floats, start: int, trials: int, frame: Floats, out: Floats) -> int:
    """Fill a row for each output, and a next one that is 1 for a valid trial.

    An output's row of the frame begins with its centre and its scale.
    A trial that is invalid for any output, or past the end, is 0 throughout.
    """
    count = min(_STRETCH, trials - start)
    valid, flaws = out[len(rows)], _STRETCH - count
    for j in range(len(rows)):
        values, deviations, centre, gain = rows[j][start:], out[j], frame[j, 0], 1.0 / frame[j, 1]
        for i in range(_STRETCH):
            deviations[i] = (values[i] - centre) * gain
            flaws += not abs(values[i]) < math.inf
    for i in range(_STRETCH):
        valid[i] = 1.0
    if flaws:
        for i in range(_STRETCH):
            keep = i < count
            for j in range(len(rows)):
                keep &= abs(rows[j, start + i]) < math.inf
            for j in range(0 if keep else len(rows) + 1):
                out[j, i] = 0.0
    return count


@summing_loop
def _add_products(deviations: Floats, products: Floats) -> None:
    for j in range(len(products)):
        row = deviations[j]
        for k in range(0, j + 1, 4):
            a, b, c, d = deviations[k], deviations[k + 1], deviations[k + 2], deviations[k + 3]
            with_a = with_b = with_c = with_d = 0.0
            for i in range(_STRETCH):
                with_a += row[i] * a[i]
                with_b += row[i] * b[i]
                with_c += row[i] * c[i]
                with_d += row[i] * d[i]
            for n in range(min(4, j + 1 - k)):
                products[j, k + n] += (with_a, with_b, with_c, with_d)[n]


@loop
def _room(scratch: Floats, rows: int) -> Floats:
    room = borrowed(scratch)[: _in_fours(rows) * _STRETCH]
    for i in range(len(room)):
        room[i] = 0.0
    return room.reshape(_in_fours(rows), _STRETCH)


@loop
def cross_products(
    rows: Floats, trials: int, frame: Floats, scratch: Floats, products: Floats
) -> None:
    """Add the lower triangle of Σ d dᵀ, where d is a trial's scaled deviations followed by a 1."""
    deviations = _room(scratch, len(rows) + 1)
    for start in range(0, trials, _STRETCH):
        _standardise(rows, start, trials, frame, deviations)
        _add_products(deviations, products)


@loop
def _project(deviations: Floats, weights: Floats, first: int, axis: Floats) -> None:
    for i in range(_STRETCH):
        axis[i] = 0.0
    for k in range(first // 4 * 4, len(weights), 4):
        a, b, c, d = deviations[k], deviations[k + 1], deviations[k + 2], deviations[k + 3]
        of_a, of_b, of_c, of_d = weights[k], weights[k + 1], weights[k + 2], weights[k + 3]
        for i in range(_STRETCH):
            axis[i] += of_a * a[i] + of_b * b[i] + of_c * c[i] + of_d * d[i]


@entry_point
def distances(
    rows: Floats,
    frame: Floats,
    whitening: Floats,
    scratch: Floats,
    squared: Floats,
    largest: Floats,
) -> None:
    """For each trial, its squared Mahalanobis distance and its largest |deviation|/u, or NaN.

    The frame has each output's mean and u.
    The whitening is upper triangular, and has columns of zeros up to a multiple of four.
    """
    rows, whitening = borrowed(rows), borrowed(whitening)
    room = _room(scratch, _in_fours(len(rows) + 1) + 3)
    valid, axis, total, most = room[len(rows)], room[-1], room[-2], room[-3]
    for start in range(0, len(squared), _STRETCH):
        count = _standardise(rows, start, len(squared), frame, room)
        for i in range(_STRETCH):
            total[i] = most[i] = 0.0
        for j in range(len(whitening)):
            _project(room, whitening[j], j, axis)
            for i in range(_STRETCH):
                total[i] += axis[i] * axis[i]
        for j in range(len(rows)):
            row = room[j]
            for i in range(_STRETCH):
                most[i] = np.fmax(most[i], abs(row[i]))
        for i in range(count):
            squared[np.uint64(start + i)] = total[i] if valid[i] else math.nan
            largest[np.uint64(start + i)] = most[i] if valid[i] else math.nan
