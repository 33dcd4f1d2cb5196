"""Which summands are *open*: of a size that allows either kind, a temperature or a difference.

The sizes only decide which readings are tried. Whether one is taken is for `inference` to say.
docs/units.md states these rules for users.
"""

import math
from collections.abc import Sequence

from gumcore.length.air import ICE_POINT
from gumcore.model.temperatures.sums import (
    BY_LOOKS,
    LOWEST_KELVIN_TEMPERATURE,
    SURELY_THERMODYNAMIC,
    Need,
    Sum,
    Summand,
    Use,
)

_SMALL_BESIDE = 0.1  # the fraction of another summand below which one is small beside it
# These are all in degrees.
_LARGEST_CORRECTION = 3.0  # unless a hundredth of the temperature is more
_LEAST_CORRECTED = 10.0  # nearer to zero, no figure is small enough to be surely a correction
_NEAR_ZERO = 5.0
_NEXT_TO_ZERO = 1.0
_FINE_UNIT = 0.1  # a smaller unit, such as mK, is one in which differences are reported


def open_summands(use: Use) -> list[Summand]:
    """The summands whose size, among the others of this sum, allows either kind."""
    unstated = [summand for summand in use.sum.weights if not summand.stated]
    if use.need is Need.DIFFERENCE and not use.is_met(BY_LOOKS):
        return unstated
    in_kelvin = [summand for summand in unstated if _is_free_in_kelvin(summand)]
    summands = _open_on_a_scale(use) + _open_in_kelvin(use, in_kelvin)
    if use.need is Need.TEMPERATURE and in_kelvin:
        summands.append(max(in_kelvin, key=lambda summand: summand.size))
    return summands


# Summands in °C or °F look like temperatures, but may be corrections.


def _open_on_a_scale(use: Use) -> list[Summand]:
    limit = _largest_open_figure(use)
    unstated = [summand for summand in use.sum.on_a_scale if not summand.stated]
    return [summand for summand in unstated if _could_be_difference(summand, use.sum, limit)]


def _largest_open_figure(use: Use) -> float:
    """The largest figure in °C or °F that could be a correction to the others on a scale."""
    on_a_scale = use.sum.on_a_scale
    largest = max((abs(summand.number) for summand in on_a_scale), default=0.0)
    limit = _largest_correction(largest)
    count = use.sum.count(BY_LOOKS)
    are_several = len(on_a_scale) > 1
    if use.need is Need.FACTOR and count == 0:  # alpha*(t - t0), which is sound as it looks
        return min(limit, _NEXT_TO_ZERO)
    if are_several and count not in (0, 1):  # t + c, which has no meaning as it looks
        return max(_SMALL_BESIDE * largest, _NEAR_ZERO)
    if are_several and count == 1:  # t - t0 + c
        return max(limit, _NEAR_ZERO)
    if may_all_be_differences(use):
        return max(limit, _NEAR_ZERO)
    return limit


def _largest_correction(degrees: float) -> float:
    """The largest likely correction to a temperature that is this far from its scale's zero."""
    if degrees >= _LEAST_CORRECTED:
        return min(_SMALL_BESIDE * degrees, max(_LARGEST_CORRECTION, degrees / 100))
    return -math.inf


def may_all_be_differences(use: Use) -> bool:
    """Whether a result such as -0.17 °C, which is to be shown in mK, could be a correction."""
    on_a_scale = use.sum.on_a_scale
    if not on_a_scale or use.unit is None:
        return False
    if use.need is not Need.RESULT or use.sum.count(BY_LOOKS) != 1:
        return False
    limit = _NEAR_ZERO if use.unit.factor < _FINE_UNIT else _NEXT_TO_ZERO
    are_small_inputs = all(s.origin == "input" and abs(s.number) <= limit for s in on_a_scale)
    is_small_in_all = abs(use.sum.kelvins(BY_LOOKS) - on_a_scale[0].zero) <= limit
    is_shown_otherwise = all(summand.zero != use.zero for summand in on_a_scale)
    return are_small_inputs and is_small_in_all and is_shown_otherwise


def _could_be_difference(summand: Summand, total: Sum, limit: float) -> bool:
    """Whether a summand on a scale is within the limit, or could correct one in kelvin."""
    in_kelvin = [s for s in total.weights if not (s.is_on_a_scale or s.is_ice_point)]
    if summand.is_zero_of_scale:
        added = [other for other in in_kelvin if total.have_one_sign(summand, other)]
        return any(other.size >= SURELY_THERMODYNAMIC for other in added)
    if abs(summand.number) <= limit + 1e-9:
        return True
    return any(_may_correct(summand, s, total.have_one_sign(summand, s)) for s in in_kelvin)


def _may_correct(on_a_scale: Summand, in_kelvin: Summand, is_added: bool) -> bool:
    """Whether a pair such as 77 K ± 0.1 °C could be a temperature and its correction."""
    if in_kelvin.size < _SMALL_BESIDE * ICE_POINT:
        return False
    if not is_added:
        return abs(on_a_scale.number) <= _largest_correction(abs(in_kelvin.size - ICE_POINT))
    is_near_zero = abs(on_a_scale.number) <= _NEAR_ZERO
    if in_kelvin.origin == "product":
        return is_near_zero and in_kelvin.size >= SURELY_THERMODYNAMIC
    return is_near_zero or in_kelvin.size >= max(LOWEST_KELVIN_TEMPERATURE, abs(on_a_scale.size))


# Summands in kelvin have the same value as either kind, so theirs matters only beside a scale.


def _is_free_in_kelvin(summand: Summand) -> bool:
    """Whether it is in kelvin, and its value alone does not settle its kind."""
    return not summand.is_on_a_scale and summand.size > 0 and not summand.is_whole_celsius


def _open_in_kelvin(use: Use, candidates: Sequence[Summand]) -> list[Summand]:
    if use.sum.on_a_scale:
        return _open_beside_a_scale(use.sum, candidates)
    if use.is_shown_on_a_scale:
        return _open_when_shown_on_a_scale(use.sum, candidates)
    return []


def _open_beside_a_scale(total: Sum, candidates: Sequence[Summand]) -> list[Summand]:
    """Such as the 150 K of 500 °C - 150 K."""
    temperatures = [summand.kelvins(BY_LOOKS) for summand in total.on_a_scale]
    large = [s for s in candidates if s.size >= _SMALL_BESIDE * min(temperatures)]
    return [s for s in large if not any(is_like_celsius(s, kelvins) for kelvins in temperatures)]


def _open_when_shown_on_a_scale(total: Sum, candidates: Sequence[Summand]) -> list[Summand]:
    """Such as the 77 K of 300 K - 77 K, if the result is to be shown in °C."""
    temperatures = total.temperatures(BY_LOOKS)
    if not temperatures:
        return []
    hottest = max(temperatures, key=lambda summand: summand.size)
    large = [s for s in candidates if s.size >= _SMALL_BESIDE * hottest.size]
    if hottest.size >= SURELY_THERMODYNAMIC:
        return [summand for summand in large if summand is not hottest]
    return large


def is_like_celsius(summand: Summand, kelvins: float) -> bool:
    """Whether it is a product with about the figure that this temperature has in °C."""
    celsius = kelvins - ICE_POINT
    is_near = abs(summand.size - celsius) <= max(_NEAR_ZERO, _SMALL_BESIDE * abs(celsius))
    return summand.origin == "product" and is_near
