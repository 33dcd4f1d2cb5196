"""Elementary functions as polynomials without branches, right to a few units in the last place.

Numba's own are calls into the C library, which keep a loop from being vectorised. The
coefficients come from the Taylor series, on ranges so short that what is left out is below the
rounding error. Some functions leave out rare arguments, and give NaN for them. The machine then
asks the C library.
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
_ATANH = _economised(lambda n: Fraction(2, 2 * n + 3), (3 - math.sqrt(8)) ** 2, 8)
_SINE_TO_90 = _economised(_alternating(3), (math.pi / 2) ** 2, 8)
_SINE_TO_45 = _economised(_alternating(3), (math.pi / 4) ** 2, 6)
_COSINE_TO_45 = _economised(_alternating(2), (math.pi / 4) ** 2, 7)
# The series of atan converges too slowly for that. This is mpmath's Chebyshev fit, at 50 digits:
# chebyfit(lambda z: (atan(sqrt(z))/sqrt(z) - 1)/z, [0, 0.172], 11). It errs by 3.3e-17.
_ATAN = (
    -0.3333333333333333,
    0.19999999999995416,
    -0.14285714284644896,
    0.11111111013517383,
    -0.0909090450755384,
    0.07692181553432291,
    -0.06664488411798739,
    0.05857949051651406,
    -0.050844051701967326,
    0.03920151873355892,
    -0.019140021905694565,
)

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
LARGEST_EXPONENT = 64.0
_NEAR_OVERFLOW = 700.0  # of exp
_TAN_22_5 = math.tan(math.pi / 8)

_MANTISSA_BITS = np.uint64(52)
_SIGN = np.uint64(2**63)
_HEAD = np.uint64(2**64 - 2**27)
_MANTISSA = np.uint64(2**52 - 1)
_ROOT_HALF = np.float64(math.sqrt(0.5)).view(np.uint64)
_ROOT_HALF_TO_ONE = np.float64(1).view(np.uint64) - _ROOT_HALF
# Floats between 2^52 and 2^53 are whole, and their low bits are that whole number. This converts
# between the two types on processors that have no vector instruction for it.
_TWO_TO_52 = np.float64(2**52).view(np.uint64)
_ROUNDER = 1.5 * 2**52
_SMALLEST_NORMAL = 2.0**-1022


@inline
def _split(x: float) -> tuple[float, float]:
    """The whole exponent and f such that x = 2^exponent (1 + f), with 1 + f from √½ to √2."""
    shifted = to_bits(x) + _ROOT_HALF_TO_ONE
    exponent = from_bits((shifted >> _MANTISSA_BITS) | _TWO_TO_52) - (2.0**52 + 1023)
    return exponent, from_bits((shifted & _MANTISSA) + _ROOT_HALF) - 1.0


@inline
def log_of_normal(x: float) -> float:
    """log x for a positive, finite x that is not subnormal."""
    exponent, f = _split(x)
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
    """NaN beyond LARGEST_ANGLE."""
    shifted = x * (2 / math.pi) + _ROUNDER
    k = shifted - _ROUNDER
    r = ((x - k * _QUARTER_HIGH) - k * _QUARTER_MIDDLE) - k * _QUARTER_LOW
    return _direction(to_bits(shifted), r if abs(x) <= LARGEST_ANGLE else math.nan)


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
def atan2(y: float, x: float) -> float:
    """The angle is found in the first eighth of a turn, and then mirrored into its own."""
    steep = abs(y) > abs(x)
    rise, run = abs(x) if steep else abs(y), abs(y) if steep else abs(x)
    gain = 0.5 if run > 2.0**900 else 2.0**60  # so that nothing below overflows or is subnormal
    rise, run = gain * rise, gain * run
    # From π/8 on, the angle is taken from the diagonal.
    from_diagonal = (rise > _TAN_22_5 * run) | (rise == math.inf)
    t = (rise - run if from_diagonal else rise) / (rise + run if from_diagonal else run)
    t = 0.0 if rise == run else t  # also where both are 0 or infinite
    angle = (t + t * (t * t) * horner(t * t, _ATAN)) + (math.pi / 4 if from_diagonal else 0.0)
    angle = math.pi / 2 - angle if steep else angle
    angle = math.pi - angle if to_bits(x) & _SIGN else angle
    return math.copysign(angle, y)


@inline
def atan(x: float) -> float:
    return atan2(x, 1.0)


@inline
def asin(x: float) -> float:
    return atan2(x, math.sqrt((1.0 - x) * (1.0 + x)))


@inline
def acos(x: float) -> float:
    return atan2(math.sqrt((1.0 - x) * (1.0 + x)), x)


@inline
def sinh(x: float) -> float:
    """NaN near overflow and beyond."""
    m = expm1(abs(x))
    return math.copysign(0.5 * (m + m / (m + 1.0)), x) if abs(x) < _NEAR_OVERFLOW else math.nan


@inline
def cosh(x: float) -> float:
    """NaN near overflow and beyond."""
    growth = exp(abs(x))
    return 0.5 * (growth + 1.0 / growth) if abs(x) < _NEAR_OVERFLOW else math.nan


@inline
def tanh(x: float) -> float:
    m = expm1(_NEAR_OVERFLOW if 2.0 * abs(x) > _NEAR_OVERFLOW else 2.0 * abs(x))
    return math.copysign(m / (m + 2.0), x)


@inline
def _head(x: float) -> float:
    """The first 26 bits. The product of two heads is exact."""
    return from_bits(to_bits(x) & _HEAD)


@inline
def _long_log(x: float) -> tuple[float, float]:
    """`log_of_normal` as a head and a rest, whose sum has some six bits more."""
    exponent, f = _split(x)
    s = f / (2.0 + f)
    # What the head of s lacks is the remainder of the division, over 2 + f = 2/(1 - s).
    remainder = ((f - 2.0 * _head(s)) - _head(s) * _head(f)) - _head(s) * (f - _head(f))
    rest = remainder * (1.0 - s) + s * (s * s) * horner(s * s, _ATANH) + exponent * _LN2_LOW
    head = _head(exponent * _LN2_HIGH + 2.0 * _head(s))
    return head, ((exponent * _LN2_HIGH - head) + 2.0 * _head(s)) + rest


@inline
def power(x: float, y: float) -> float:
    """exp(y log x). NaN unless x is positive and normal, and y and the result are moderate."""
    head, rest = _long_log(x)
    # exp turns an absolute error into a relative one, so the product's rounding is made good.
    large, small = _head(y) * head, (y - _head(y)) * head + y * rest
    rounded = large + small
    result = exp(rounded)
    result += result * ((large - rounded) + small)
    moderate = (abs(y) <= LARGEST_EXPONENT) & (abs(rounded) < _NEAR_OVERFLOW)
    return result if moderate & (x >= _SMALLEST_NORMAL) & (x < math.inf) else math.nan
