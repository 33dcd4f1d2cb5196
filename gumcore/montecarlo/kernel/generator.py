"""Uniform random numbers: xoshiro256++ (Blackman and Vigna), many streams side by side."""

import numpy as np

from gumcore.montecarlo.kernel.jit import Floats, Words, from_bits, inline, loop

LANES = 64
STATE_WORDS = 4 * LANES

_GOLDEN_GAMMA = np.uint64(0x9E3779B97F4A7C15)
_ONE = np.float64(1).view(np.uint64)
_u64 = np.uint64


@inline
def _mix(z: np.uint64) -> np.uint64:
    """The output function of SplitMix64 (Steele, Lea and Flood)."""
    z = (z ^ (z >> _u64(30))) * _u64(0xBF58476D1CE4E5B9)
    z = (z ^ (z >> _u64(27))) * _u64(0x94D049BB133111EB)
    return z ^ (z >> _u64(31))


@loop
def seed_state(state: Words, seed: np.uint64, chunk: int) -> None:
    """Give each chunk its own stretch of the SplitMix64 sequence that the seed selects."""
    start = _mix(seed + _GOLDEN_GAMMA)
    for word in range(STATE_WORDS):
        state[word] = _mix(start + _u64(chunk * STATE_WORDS + word + 1) * _GOLDEN_GAMMA)


@inline
def _rotate(x: np.uint64, bits: int) -> np.uint64:
    return (x << _u64(bits)) | (x >> _u64(64 - bits))


@loop
def fill_uniform(state: Words, out: Floats) -> None:
    """Odd multiples of 2^-53, so strictly inside (0, 1). The length is a multiple of LANES."""
    for step in range(len(out) // LANES):
        row = _u64(step * LANES)  # an unsigned index spares Numba's test for a negative one
        for lane in range(LANES):
            s0, s1 = state[lane], state[LANES + lane]
            s2, s3 = state[2 * LANES + lane] ^ s0, state[3 * LANES + lane]
            bits = _rotate(s0 + s3, 23) + s0
            s3 ^= s1
            state[lane] = s0 ^ s3
            state[LANES + lane] = s1 ^ s2
            state[2 * LANES + lane] = s2 ^ (s1 << _u64(17))
            state[3 * LANES + lane] = _rotate(s3, 45)
            out[row + _u64(lane)] = from_bits((bits >> _u64(12)) | _ONE) - (1.0 - 2.0**-53)
