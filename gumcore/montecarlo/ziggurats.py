"""Cuts a t or normal density into the pieces that `kernel/ziggurat.py` draws from."""

import functools
import math

import numpy as np

from gumcore.montecarlo.kernel.ziggurat import LAYERS, PIECES, ZIGGURAT

Corners = tuple[list[float], list[float]]  # points on the density: their edges and levels

# These two affect only the speed.
_TOP_LEVEL = 0.995  # of the first layer
_LEFT_FOR_THE_RIM = 4.0  # in areas of a layer, as a first guess


@functools.lru_cache(maxsize=256)
def ziggurat_of(dof: float) -> np.void:
    """The figure for these degrees of freedom, which are infinite for a normal distribution."""
    layer_area, (edges, levels) = _layers(dof)
    boxes = np.diff(edges) * -np.diff(levels)
    foot = edges[-1] * levels[-1]
    # The logarithmic slope of the density, which grows with x, is 1 + steepness at the last edge.
    steepness = (1 - edges[-1] ** -2) / (1 / dof + edges[-1] ** -2)
    areas = np.cumsum([*boxes, foot, foot / steepness])

    figure: np.void = np.zeros(1, ZIGGURAT)[0]
    figure["dof"], figure["steepness"] = dof, steepness
    figure["edges"], figure["levels"] = edges, levels
    figure["mean_gap"] = 1 / math.log1p(areas[-1] / (LAYERS * layer_area))
    figure["shares"] = areas / areas[-1]
    figure["guide"] = np.searchsorted(figure["shares"], np.arange(PIECES) / PIECES)
    return figure


def _layers(dof: float) -> tuple[float, Corners]:
    """The area of a layer, nearly the largest for which all of them fit, and their corners."""
    left = _LEFT_FOR_THE_RIM
    while True:
        layer_area = _rough_area(dof) / (LAYERS + left)
        if corners := _corners(dof, layer_area):
            return layer_area, corners
        left *= 1.4


def _rough_area(dof: float) -> float:
    """The area under the density for x > 0. An error in it costs time, and no accuracy."""
    dof = min(dof, 1e6)
    ratio = math.exp(math.lgamma(dof / 2) - math.lgamma((dof + 1) / 2))
    return math.sqrt(math.pi * dof) * ratio / 2


def _corners(dof: float, layer_area: float) -> Corners | None:
    """The peak, the top corner of each layer and that of the foot; None if they do not fit."""
    edges, levels = [0.0, _edge_at(_TOP_LEVEL, dof)], [1.0, _TOP_LEVEL]
    for _ in range(LAYERS):
        height = layer_area / edges[-1]
        level = levels[-1] - height
        if level < height / 2:  # a lower level would put the next edge needlessly far out
            return None
        edges.append(_edge_at(level, dof))
        levels.append(level)
    return edges, levels


def _edge_at(level: float, dof: float) -> float:
    """The x at which the density has fallen to this share of its peak."""
    if dof == math.inf:
        return math.sqrt(-2 * math.log(level))
    return math.sqrt(dof * math.expm1(-2 * math.log(level) / (dof + 1)))
