"""Uniform random numbers: Doty-Humphrey's SFC64, in many streams side by side.

NumPy has it too. It needs few instructions where a processor cannot rotate vectors, as with AVX2.
The counter in its state gives each stream a period of at least 2^64.
"""

import numpy as np

from gumcore.montecarlo.kernel.jit import (
    Floats,
    Words,
    arguments_are_apart,
    from_bits,
    inline,
    loop,
)

LANES = 64
STATE_WORDS = 4 * LANES
_STEPS = 4  # that a lane takes while its state is in the processor's registers
ROUND = _STEPS * LANES

_GOLDEN_GAMMA = np.uint64(0x9E3779B97F4A7C15)
_ONE = np.float64(1).view(np.uint64)
_TWO = np.float64(2).view(np.uint64)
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
def _advance(state: Words, lane: int) -> np.uint64:
    """The next word of one lane."""
    a, b = state[lane], state[LANES + lane]
    c, counter = state[2 * LANES + lane], state[3 * LANES + lane]
    word: np.uint64 = a + b + counter
    state[lane] = b ^ (b >> _u64(11))
    state[LANES + lane] = c + (c << _u64(3))
    state[2 * LANES + lane] = ((c << _u64(24)) | (c >> _u64(40))) + word
    state[3 * LANES + lane] = counter + _u64(1)
    return word


@inline
def next_word(state: Words) -> np.uint64:
    """A single word, for the rare draw that needs more than its share of a block."""
    return _advance(state, 0)


@inline
def uniform(word: np.uint64) -> float:
    """An odd multiple of 2^-53, so strictly inside (0, 1). It leaves the 12 low bits unused."""
    return from_bits((word >> _u64(12)) | _ONE) - (1.0 - 2.0**-53)


@inline
def signed_uniform(word: np.uint64) -> float:
    """An odd multiple of 2^-51 between -1 and 1, so never 0. It leaves the 13 low bits unused."""
    return from_bits((word >> _u64(12)) | (_TWO | _u64(1))) - 3.0


@loop
def fill_uniform(state: Words, out: Floats) -> None:
    """The length is a multiple of ROUND."""
    arguments_are_apart()
    for start in range(0, len(out), ROUND):
        for lane in range(LANES):
            for step in range(_STEPS):
                place = _u64(start + step * LANES + lane)  # unsigned, to spare a test for its sign
                out[place] = uniform(_advance(state, lane))


@loop
def fill_signed_and_choose(state: Words, out: Floats, chosen: Words, choices: int) -> None:
    """Signed uniform numbers, and from each word's unused bits one of a power of two of choices."""
    arguments_are_apart()
    for start in range(0, len(out), ROUND):
        for lane in range(LANES):
            for step in range(_STEPS):
                place, word = _u64(start + step * LANES + lane), _advance(state, lane)
                out[place], chosen[place] = signed_uniform(word), word & _u64(choices - 1)
