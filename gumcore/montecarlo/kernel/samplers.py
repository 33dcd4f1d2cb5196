"""Standard variates, a block at a time. Short separate loops vectorise and overlap best."""

import math

from gumcore.montecarlo.kernel.elementary import (
    cos_2pi,
    cos_and_sin_2pi,
    exp,
    expm1,
    log_of_normal,
    sine_of_turns,
)
from gumcore.montecarlo.kernel.generator import LANES, fill_uniform
from gumcore.montecarlo.kernel.jit import Floats, Words, loop

# From this shape on, the proposal is the gamma distribution to within the rounding error of the
# test that would reject it.
_GAMMA_WITHOUT_REJECTION = 1e9


@loop
def fill_exponential(state: Words, out: Floats) -> None:
    fill_uniform(state, out)
    for i in range(len(out)):
        out[i] = -log_of_normal(out[i])


@loop
def fill_normal(state: Words, out: Floats) -> None:
    """Box and Muller: each radius and angle gives two independent values."""
    half = len(out) // 2
    first, second = out[:half], out[half:]
    fill_exponential(state, first)
    fill_uniform(state, second)
    for i in range(half):
        radius = math.sqrt(2.0 * first[i])
        x, y = cos_and_sin_2pi(second[i])
        first[i], second[i] = radius * x, radius * y


@loop
def fill_t(state: Words, out: Floats, turns: Floats, dof: float) -> None:
    """Bailey's polar method: √(ν(U^(-2/ν) - 1)) cos 2πV."""
    fill_exponential(state, out)
    rate = 2.0 / dof
    for i in range(len(out)):
        out[i] = dof * expm1(rate * out[i])
    fill_uniform(state, turns)
    for i in range(len(out)):
        out[i] = math.sqrt(out[i]) * cos_2pi(turns[i])


@loop
def fill_arcsine(state: Words, out: Floats) -> None:
    """The arcsine distribution between -1 and 1, as the sine of a uniform angle."""
    fill_uniform(state, out)
    for i in range(len(out)):
        out[i] = max(-1.0, min(1.0, sine_of_turns(0.5 * out[i] - 0.25)))


@loop
def fill_gamma(state: Words, out: Floats, proposals: Floats, tests: Floats, shape: float) -> None:
    """Marsaglia and Tsang, with scale 1. No exact transform exists, so this one rejects."""
    d = (shape if shape >= 1.0 else shape + 1.0) - 1.0 / 3.0
    c = 1.0 / math.sqrt(9.0 * d)
    filled, wanted = 0, len(out)
    while filled < len(out):
        fill_normal(state, proposals[:wanted])
        fill_exponential(state, tests[:wanted])
        for i in range(wanted):
            z = proposals[i]
            root = 1.0 + c * z
            v = root * root * root
            margin = tests[i] + 0.5 * z * z + d * (1.0 - v + log_of_normal(v))
            accepted = (root > 0.0) & ((margin > 0.0) | (d > _GAMMA_WITHOUT_REJECTION))
            proposals[i] = d * v if accepted else -1.0
        for i in range(wanted):
            if proposals[i] >= 0.0 and filled < len(out):
                out[filled] = proposals[i]
                filled += 1
        wanted = 2 * LANES
    if shape < 1.0:
        fill_exponential(state, tests)
        for i in range(len(out)):
            out[i] *= exp(-tests[i] / shape)
