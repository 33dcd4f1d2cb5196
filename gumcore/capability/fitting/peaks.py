"""Searches between the evaluated values, so that no peak of a curve is left above a claim."""

import math
from collections.abc import Callable, Collection

import numpy as np

from gumcore.capability.formula import Claim, Floats, Piece

Curve = Callable[[float], float]

_MOST_PEAKS = 6  # for each piece
_NEAR = 0.9  # of the highest ratio, below which a peak is not climbed
_FLAT = 1e-10  # the relative change of a ratio that only arithmetic causes
# Small steps, as parts of the way to the next value:
_STEP_FROM_END = 1e-4
_STEP_FROM_SUMMIT = 1e-5


def peaks(claim: Claim, curve: Curve, x: Floats, summits: Collection[float]) -> list[float]:
    """The places between the values x at which the curve comes closest to the claim.

    `summits` are those among x that earlier searches found.
    """
    places: list[float] = []
    for piece in claim:
        places += _peaks_under(piece, curve, x[piece.holds_at(x)], summits)
    return places


def _peaks_under(piece: Piece, curve: Curve, x: Floats, summits: Collection[float]) -> list[float]:
    def ratio(at: float) -> float:
        return curve(at) / (float(piece.at(at)) or math.inf)

    def falls_away(at: float, neighbours: tuple[float, float], step: float) -> bool:
        return all(ratio(at + step * (neighbour - at)) <= ratio(at) for neighbour in neighbours)

    ratios = np.array([ratio(value) for value in x])
    places = []
    for index in _highest_maxima(ratios):
        around = slice(max(index - 1, 0), index + 2)
        left, right = x[around][[0, -1]]
        if np.ptp(ratios[around]) <= _FLAT * ratios[index]:
            continue  # the claim is the curve's own formula
        if index in (0, len(x) - 1) and falls_away(x[index], (left, right), _STEP_FROM_END):
            continue  # the peak is the end itself
        if x[index] in summits and falls_away(x[index], (left, right), _STEP_FROM_SUMMIT):
            continue  # it has not moved, and a new search would evaluate the budget dozens of times
        places.append(_summit(ratio, left, right))
    return places


def _highest_maxima(ratios: Floats) -> list[int]:
    """The indices of the ratios that are high and not below their neighbours, highest first."""
    padded = np.pad(ratios, 1)
    is_peak = (ratios >= padded[:-2]) & (ratios >= padded[2:]) & (ratios >= _NEAR * ratios.max())
    indices: list[int] = np.flatnonzero(is_peak).tolist()
    return sorted(indices, key=lambda index: -ratios[index])[:_MOST_PEAKS]


def _summit(ratio: Curve, left: float, right: float) -> float:
    from scipy import optimize

    best = optimize.minimize_scalar(
        lambda part: -ratio(left + part * (right - left)),
        bounds=(0, 1),
        method="bounded",
        options={"xatol": 1e-9, "maxiter": 50},
    )
    return float(left + best.x * (right - left))
