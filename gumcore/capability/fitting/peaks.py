"""Searches between the evaluated values, so that no peak of a curve is left above a claim."""

import math
from collections.abc import Callable

import numpy as np
from scipy import optimize

from gumcore.capability.formula import Claim, Floats, Piece

Curve = Callable[[float], float]

_MOST_PEAKS = 6  # for each piece
_NEAR = 0.9  # of the highest ratio, below which a peak is not climbed
_FLAT = 1e-10  # the relative change of a ratio that only arithmetic causes
_STEP_INWARD = 1e-4  # from an end, as a part of the way to the next value


def peaks(claim: Claim, curve: Curve, x: Floats) -> Floats:
    """The places between the values x at which the curve comes closest to the claim."""
    places: list[float] = []
    for piece in claim:
        places += _peaks_under(piece, curve, x[piece.holds_at(x)])
    return np.array(places)


def _peaks_under(piece: Piece, curve: Curve, x: Floats) -> list[float]:
    def ratio(at: float) -> float:
        return curve(at) / (float(piece.at(at)) or math.inf)

    ratios = np.array([ratio(value) for value in x])
    places = []
    for index in _highest_maxima(ratios):
        around = slice(max(index - 1, 0), index + 2)
        left, right = x[around][[0, -1]]
        if np.ptp(ratios[around]) <= _FLAT * ratios[index]:
            continue  # the claim is the curve's own formula
        inward = x[index] + _STEP_INWARD * (left + right - 2 * x[index])
        if index in (0, len(x) - 1) and ratio(inward) <= ratios[index]:
            continue  # the peak is the end itself
        places.append(_summit(ratio, left, right))
    return places


def _highest_maxima(ratios: Floats) -> list[int]:
    """The indices of the ratios that are high and not below their neighbours, highest first."""
    padded = np.pad(ratios, 1)
    is_peak = (ratios >= padded[:-2]) & (ratios >= padded[2:]) & (ratios >= _NEAR * ratios.max())
    indices: list[int] = np.flatnonzero(is_peak).tolist()
    return sorted(indices, key=lambda index: -ratios[index])[:_MOST_PEAKS]


def _summit(ratio: Curve, left: float, right: float) -> float:
    best = optimize.minimize_scalar(
        lambda part: -ratio(left + part * (right - left)),
        bounds=(0, 1),
        method="bounded",
        options={"xatol": 1e-9, "maxiter": 50},
    )
    return float(left + best.x * (right - left))
