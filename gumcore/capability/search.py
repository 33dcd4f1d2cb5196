"""Where to evaluate a curve, so that no peak between the points is above a claim."""

import math
from collections.abc import Callable

import numpy as np
from scipy import optimize

from gumcore.capability.claims import Claim, Floats, Piece

Curve = Callable[[float], float]

_STEPS = 48
_MOST_PEAKS = 6
_NEAR = 0.9  # of the highest ratio, below which a peak is not climbed


def grid(low: float, high: float, steps: int = _STEPS) -> Floats:
    """Round values, evenly spaced and, since ranges span decades, geometrically too."""
    points = list(np.linspace(low, high, steps + 1))
    for end in (end for end in (low, high) if end):
        nearest = max(min(abs(low), abs(high)) * (low * high > 0), abs(end) * 1e-4)
        if abs(end) > 10 * nearest:
            points += list(math.copysign(1, end) * np.geomspace(nearest, abs(end), steps // 3 + 1))
    place = math.floor(math.log10((high - low) / steps))
    rounded = {
        float(f"{x:.2g}") if abs(x) < 10.0 ** (place + 1) else round(x, -place) for x in points
    }
    inner = (x for x in rounded | {0.0} if min(x - low, high - x) > 1e-9 * (high - low))
    return np.array([low, *sorted(inner), high])


def peaks(claim: Claim, curve: Curve, x: Floats) -> Floats:
    """The places between the points at which the curve comes closest to the claim."""
    return np.array(
        [peak for piece in claim for peak in _peaks(piece, curve, x[piece.holds_at(x)])]
    )


def _peaks(piece: Piece, curve: Curve, x: Floats) -> list[float]:
    def ratio(at: float) -> float:
        return curve(at) / (float(piece.at(at)) or math.inf)

    ratios = np.array([*map(ratio, x)])
    padded = np.pad(ratios, 1)
    is_peak = (ratios >= padded[:-2]) & (ratios >= padded[2:]) & (ratios >= _NEAR * ratios.max())
    found = []
    for index in sorted(np.flatnonzero(is_peak), key=lambda i: -ratios[i])[:_MOST_PEAKS]:
        around = slice(max(index - 1, 0), index + 2)
        left, right = x[around][[0, -1]]
        if np.ptp(ratios[around]) <= 1e-10 * ratios[index]:
            continue  # the claim is the curve's own formula
        inward = x[index] + 1e-4 * (left + right - 2 * x[index])
        if index in (0, len(x) - 1) and ratio(inward) <= ratios[index]:
            continue
        best = optimize.minimize_scalar(
            lambda t, a=left, b=right: -ratio(a + t * (b - a)),
            bounds=(0, 1),
            method="bounded",
            options={"xatol": 1e-9, "maxiter": 50},
        )
        found.append(float(left + best.x * (right - left)))
    return found
