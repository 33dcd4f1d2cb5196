"""The values at which a curve is evaluated first. Sub-ranges of a claim end at these."""

import math

import numpy as np

from gumcore.capability.formula import Floats
from gumcore.capability.notation.ranges import Range

_EVEN_STEPS = 48
_GEOMETRIC_STEPS = 16
_SMALLEST_PART = 1e-4  # of an end, down to which the geometric steps go
_AT_AN_END = 1e-9  # of the range


def grid_over(over: Range) -> Floats:
    """The two ends and some sixty values between, which are round in the range's own unit."""
    scale = float(over.unit.factor)
    x = _round_values(over.low / scale, over.high / scale) * scale
    x[[0, -1]] = over.low, over.high
    return x


def _round_values(low: float, high: float) -> Floats:
    """Values that are evenly spaced and, since ranges span decades, geometrically too."""
    values = [*np.linspace(low, high, _EVEN_STEPS + 1), *_geometric_values(low, high)]
    place = math.floor(math.log10((high - low) / _EVEN_STEPS))
    rounded = {_rounded(x, place) for x in values} | {0.0}
    inner = [x for x in rounded if min(x - low, high - x) > _AT_AN_END * (high - low)]
    return np.array([low, *sorted(inner), high])


def _geometric_values(low: float, high: float) -> list[float]:
    """Steps from near zero out to each end that is more than a decade away."""
    nearest_to_zero = min(abs(low), abs(high)) if low * high > 0 else 0.0
    values: list[float] = []
    for end in (low, high):
        start = max(nearest_to_zero, abs(end) * _SMALLEST_PART)
        if abs(end) > 10 * start:
            sizes = np.geomspace(start, abs(end), _GEOMETRIC_STEPS + 1)
            values.extend(math.copysign(1, end) * sizes)
    return values


def _rounded(x: float, place: int) -> float:
    """The value rounded at that power of ten. A small one keeps two digits."""
    if abs(x) < 10.0 ** (place + 1):
        return float(f"{x:.2g}")
    return round(x, -place)
