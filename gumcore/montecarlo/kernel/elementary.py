"""Elementary functions as polynomials without branches, right to a few units in the last place.

Numba's own are calls into the C library, which keep a loop from being vectorised. The
coefficients come from the Taylor series, on ranges so short that what is left out is below the
rounding error.
"""

import math
from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction

import numpy as np

from gumcore.montecarlo.kernel.jit import from_bits, horner, inline, to_bits


def _economised(term: Callable[[int], Fraction], reach: float, length: int) -> tuple[float, ...]:
    """A shorter series for 0 ≤ z ≤ reach: Lanczos trades each last term for a Chebyshev ripple."""
    series = [term(n) for n in range(length + 4)]
    for n in reversed(range(length, len(series))):
        last, quarter = series.pop(), -Fraction(reach) / 4
        for k in range(n):
            chebyshev = Fraction(2 * n * math.comb(n + k, 2 * k), n + k)
            series[k] -= last * chebyshev * quarter ** (n - k)
    return tuple(map(float, series))


def _alternating(first_power: int) -> Callable[[int], Fraction]:
    return lambda n: Fraction((-1) ** (n + 1), math.factorial(2 * n + first_power))


_EXPM1 = tuple(1 / math.factorial(n + 2) for n in range(12))
# These are series in the square of the argument.
_ATANH = _economised(lambda n: Fraction(2, 2 * n + 3), (3 - math.sqrt(8)) ** 2, 7)
_SINE_TO_90 = _economised(_alternating(3), (math.pi / 2) ** 2, 8)
_SINE_TO_45 = _economised(_alternating(3), (math.pi / 4) ** 2, 6)
_COSINE_TO_45 = _economised(_alternating(2), (math.pi / 4) ** 2, 7)

# ln 2 in two parts, the first so short that its whole multiples are exact.
_LN2_HIGH = round(math.log(2) * 2**32) / 2**32
_LN2_LOW = float(Decimal(2).ln() - Decimal(_LN2_HIGH))
_LOG2_E = 1 / math.log(2)
# π/2 in three parts likewise (Cody and Waite), for angles up to LARGEST_ANGLE.
_QUARTER_TURN = Fraction("1.57079632679489661923132169163975144209858469968755")
_QUARTER_HIGH = round(_QUARTER_TURN * 2**32) / 2**32
_QUARTER_MIDDLE = round((_QUARTER_TURN - Fraction(_QUARTER_HIGH)) * 2**65) / 2**65
_QUARTER_LOW = float(_QUARTER_TURN - Fraction(_QUARTER_HIGH) - Fraction(_QUARTER_MIDDLE))
LARGEST_ANGLE = 1e6

_MANTISSA_BITS = np.uint64(52)
_MANTISSA = np.uint64(2**52 - 1)
_ROOT_HALF = np.float64(math.sqrt(0.5)).view(np.uint64)
_ROOT_HALF_TO_ONE = np.float64(1).view(np.uint64) - _ROOT_HALF
# Floats between 2^52 and 2^53 are whole, and their low bits are that whole number. This converts
# between the two types on processors that have no vector instruction for it.
_TWO_TO_52 = np.float64(2**52).view(np.uint64)
_ROUNDER = 1.5 * 2**52
_SMALLEST_NORMAL = 2.0**-1022


@inline
def log_of_normal(x: float) -> float:
    """log x for a positive, finite x that is not subnormal."""
    shifted = to_bits(x) + _ROOT_HALF_TO_ONE
    exponent = from_bits((shifted >> _MANTISSA_BITS) | _TWO_TO_52) - (2.0**52 + 1023)
    f = from_bits((shifted & _MANTISSA) + _ROOT_HALF) - 1.0  # x = 2^exponent (1 + f)
    s = f / (2.0 + f)  # log(1 + f) = 2 atanh(s), and 2s = f - s f
    return exponent * _LN2_HIGH + (
        f + (s * (s * s * horner(s * s, _ATANH) - f) + exponent * _LN2_LOW)
    )


@inline
def log(x: float) -> float:
    tiny = x < _SMALLEST_NORMAL
    result = log_of_normal(x * 2.0**54 if tiny else x) - (54 * math.log(2.0) if tiny else 0.0)
    result = result if x < math.inf else x
    result = -math.inf if x == 0.0 else result
    return math.nan if x < 0.0 else result


@inline
def _reduced(x: float) -> tuple[float, float]:
    """k and m such that exp x = 2^k (1 + m)."""
    x = -750.0 if x < -750.0 else x
    x = 710.0 if x > 710.0 else x
    k = (x * _LOG2_E + _ROUNDER) - _ROUNDER
    r = (x - k * _LN2_HIGH) - k * _LN2_LOW
    return k, r + r * r * horner(r, _EXPM1)


@inline
def _two_to(k: float) -> float:
    return from_bits(to_bits(k + (_ROUNDER + 1023)) << _MANTISSA_BITS)


@inline
def exp(x: float) -> float:
    k, m = _reduced(x)
    half = (0.5 * k + _ROUNDER) - _ROUNDER  # 2^k itself may be out of range
    return (1.0 + m) * _two_to(half) * _two_to(k - half)


@inline
def expm1(x: float) -> float:
    """exp x - 1 for x from 0 to 700."""
    k, m = _reduced(x)
    scale = _two_to(k)
    return scale * m + (scale - 1.0)


@inline
def _direction(quarters: np.uint64, r: float) -> tuple[float, float]:
    """The cosine and sine of quarters π/2 + r, for |r| ≤ π/4. 1 - cos r keeps its last bit."""
    cosine = 1.0 + r * r * horner(r * r, _COSINE_TO_45)
    sine = r + r * (r * r) * horner(r * r, _SINE_TO_45)
    odd, opposite = quarters & np.uint64(1), quarters & np.uint64(2)
    x, y = -sine if odd else cosine, cosine if odd else sine
    return -x if opposite else x, -y if opposite else y


@inline
def _cos_and_sin(x: float) -> tuple[float, float]:
    shifted = x * (2 / math.pi) + _ROUNDER
    k = shifted - _ROUNDER
    r = ((x - k * _QUARTER_HIGH) - k * _QUARTER_MIDDLE) - k * _QUARTER_LOW
    return _direction(to_bits(shifted), r)


@inline
def cos(x: float) -> float:
    return _cos_and_sin(x)[0]


@inline
def sin(x: float) -> float:
    return _cos_and_sin(x)[1]


@inline
def tan(x: float) -> float:
    return sin(x) / cos(x)


@inline
def sine_of_turns(turns: float) -> float:
    """sin(2π turns) for turns from -1/4 to 1/4."""
    x = 2 * math.pi * turns
    return x + x * (x * x) * horner(x * x, _SINE_TO_90)


@inline
def cos_2pi(u: float) -> float:
    """cos 2πu for u from 0 to 1."""
    return sine_of_turns(abs(u - 0.5) - 0.25)


@inline
def cos_and_sin_2pi(u: float) -> tuple[float, float]:
    shifted = 4.0 * u + _ROUNDER
    return _direction(to_bits(shifted), (4.0 * u - (shifted - _ROUNDER)) * (math.pi / 2))
