"""The normal and t distributions, by a ziggurat whose layers lie wholly under the density.

The idea is McFarland's (2016), after Marsaglia and Tsang (2000). A point is drawn evenly from a
figure that covers the density for x > 0. If it lies under the density, its x is kept and given a
sign, so the distribution is exact. `ziggurats.py` works out the figure, which has two parts:

- The layers are rectangles of equal area under the density. They need no test, and take over 99 in
  100 points.
- The rim has a box around each stretch of the curve from one layer's corner to the next, the foot
  below the last layer, and an envelope of the tail.
"""

import math
from typing import Any

import numpy as np

from gumcore.montecarlo.kernel.generator import (
    fill_signed_and_choose,
    next_word,
    signed_uniform,
    uniform,
)
from gumcore.montecarlo.kernel.jit import (
    SCALED_AT_ONCE,
    Floats,
    Words,
    inline,
    loop,
    scale_by_entries,
)

LAYERS = 1024
_FOOT, _TAIL, PIECES = LAYERS + 1, LAYERS + 2, LAYERS + 3  # of the rim, after its boxes

Ziggurat = Any  # a record of this type:
ZIGGURAT = np.dtype(
    [
        ("dof", float),
        ("edges", float, LAYERS + 2),  # the x of the peak, of each layer's end, and of the foot's
        ("levels", float, LAYERS + 2),  # the density there, which is 1 at the peak
        ("steepness", float),  # the tail's envelope falls as x^-(1 + steepness)
        ("mean_gap", float),  # -1/log(the layers' share of the figure)
        ("shares", float, PIECES),  # of the rim's area, up to and with each piece
        ("guide", np.int64, PIECES),  # the piece at each of as many equal steps of that share
    ],
    align=True,
)


@inline
def _density(x: float, dof: float) -> float:
    if dof == math.inf:
        return math.exp(-0.5 * x * x)
    return math.exp(-0.5 * (dof + 1) * math.log1p(x * x / dof))


@inline
def _in_rim(state: Words, figure: Ziggurat) -> float:
    """The x of a point in the rim, or NaN if it lies above the density."""
    share = uniform(next_word(state))
    piece = figure.guide[int(share * PIECES)]
    while figure.shares[piece] < share:
        piece += 1
    edges, levels = figure.edges, figure.levels
    sideways, up = signed_uniform(next_word(state)), uniform(next_word(state))
    across = abs(sideways)
    if piece == _FOOT:
        return float(sideways * edges[_FOOT])
    if piece == _TAIL:
        nearness = across ** (1 / figure.steepness)
        x, y = edges[_FOOT] / nearness, up * levels[_FOOT] * across * nearness
    else:
        x = edges[piece] + across * (edges[piece + 1] - edges[piece])
        y = levels[piece] + up * (levels[piece + 1] - levels[piece])
    return math.copysign(x, sideways) if y < _density(x, figure.dof) else math.nan


@loop
def fill_t(state: Words, out: Floats, layers: Words, figure: Ziggurat) -> None:
    """Standard t variates, which are normal for infinite degrees of freedom.

    All places are first filled from the layers. The number of points from one in the rim to the
    next is geometric, so the few places that are due to the rim are found without a search.
    """
    fill_signed_and_choose(state, out, layers, LAYERS)
    widths = figure.edges[1:]
    for start in range(0, len(out), SCALED_AT_ONCE):
        scale_by_entries(out, start, widths, layers)
    place = 0
    while True:
        place += int(-math.log(uniform(next_word(state))) * figure.mean_gap)
        if place >= len(out):
            return
        x = _in_rim(state, figure)
        if not math.isnan(x):  # after a rejection, the same place may be due to the rim again
            out[place] = x
            place += 1
