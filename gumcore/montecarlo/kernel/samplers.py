"""Standard variates, a block at a time. Short separate loops vectorise and overlap best."""

import math

import numpy as np

from gumcore.montecarlo.kernel.elementary import exp, log_of_normal, sine_of_turns
from gumcore.montecarlo.kernel.generator import ROUND, fill_uniform
from gumcore.montecarlo.kernel.jit import Floats, Words, loop
from gumcore.montecarlo.kernel.ziggurat import Ziggurat, fill_t

# From this shape on, the proposal is the gamma distribution to within the rounding error of the
# test that would reject it.
_GAMMA_WITHOUT_REJECTION = 1e9


@loop
def fill_exponential(state: Words, out: Floats) -> None:
    fill_uniform(state, out)
    for i in range(len(out)):
        out[i] = -log_of_normal(out[i])


@loop
def fill_arcsine(state: Words, out: Floats) -> None:
    """The arcsine distribution between -1 and 1, as the sine of a uniform angle."""
    fill_uniform(state, out)
    for i in range(len(out)):
        out[i] = max(-1.0, min(1.0, sine_of_turns(0.5 * out[i] - 0.25)))


@loop
def fill_gamma(
    state: Words, out: Floats, proposals: Floats, tests: Floats, normal: Ziggurat, shape: float
) -> None:
    """Marsaglia and Tsang, with scale 1. No exact transform exists, so this one rejects."""
    d = (shape if shape >= 1.0 else shape + 1.0) - 1.0 / 3.0
    c = 1.0 / math.sqrt(9.0 * d)
    filled, wanted = 0, len(out)
    while filled < len(out):
        fill_t(state, proposals[:wanted], tests.view(np.uint64), normal)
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
        wanted = ROUND
    if shape < 1.0:
        fill_exponential(state, tests)
        for i in range(len(out)):
            out[i] *= exp(-tests[i] / shape)
