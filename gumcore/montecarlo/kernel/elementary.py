"""log, exp and sine as polynomials without branches, accurate to a few units in the last place.

Numba's own are calls into the C library, which keep a loop from being vectorised. The
coefficients are those of the Taylor series, on ranges so short that the first term left out is
below the rounding error.
"""

import math
from decimal import Decimal

import numpy as np

from gumcore.montecarlo.kernel.jit import from_bits, horner, inline, to_bits

_ATANH = tuple(2 / (2 * n + 3) for n in range(10))
_EXPM1 = tuple(1 / math.factorial(n + 2) for n in range(12))
_SINE = tuple((-1) ** (n + 1) / math.factorial(2 * n + 3) for n in range(10))

# ln 2 in two parts, the first so short that its whole multiples are exact.
_LN2_HIGH = round(math.log(2) * 2**32) / 2**32
_LN2_LOW = float(Decimal(2).ln() - Decimal(_LN2_HIGH))
_LOG2_E = 1 / math.log(2)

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
def sine_of_turns(turns: float) -> float:
    """sin(2π turns) for turns from -1/4 to 1/4."""
    x = 2 * math.pi * turns
    return x + x * (x * x) * horner(x * x, _SINE)


@inline
def cos_2pi(u: float) -> float:
    """cos 2πu for u from 0 to 1."""
    return sine_of_turns(abs(u - 0.5) - 0.25)


@inline
def sin_2pi(u: float) -> float:
    """sin 2πu for u from 0 to 1."""
    folded = u if u < 0.25 else 0.5 - u
    return sine_of_turns(folded if u < 0.75 else u - 1.0)
