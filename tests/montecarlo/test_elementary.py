import numba
import numpy as np
import pytest

from gumcore.montecarlo.kernel import elementary

RANDOM = np.random.default_rng(1)
N = 200_000
UNIT = np.concatenate([RANDOM.random(N), 2.0 ** -np.arange(2, 54), 1 - 2.0 ** -np.arange(2, 54)])


def over_array(function, x):
    @numba.njit(error_model="numpy", fastmath={"contract"})
    def run(x):
        out = np.empty_like(x)
        for i in range(len(x)):
            out[i] = function(x[i])
        return out

    return run(x)


def sine_of_turns(turns):
    """Reduced exactly first, so that NumPy is accurate near the zeros too."""
    halves = np.rint(2 * turns)
    return np.sin(2 * np.pi * (turns - halves / 2)) * (-1) ** halves


@pytest.mark.parametrize(
    ("name", "reference", "x"),
    [
        ("log_of_normal", np.log, UNIT),
        ("log", np.log, np.exp(RANDOM.uniform(-744, 709, N))),
        ("log", np.log, 1 + RANDOM.normal(0, 1e-3, N)),
        ("exp", np.exp, RANDOM.uniform(-745, 709.7, N)),
        ("exp", np.exp, RANDOM.normal(0, 1, N)),
        ("expm1", np.expm1, np.exp(RANDOM.uniform(-60, 6.5, N))),
        ("sin_2pi", sine_of_turns, UNIT),
        ("cos_2pi", lambda u: sine_of_turns(0.25 - u), UNIT),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_within_four_units_in_the_last_place_of_numpy(name, reference, x):
    expected = reference(x)
    error = np.abs(over_array(getattr(elementary, name), x) - expected)
    assert np.max(error / np.spacing(np.abs(expected))) <= 4


@pytest.mark.parametrize("name", ["log", "exp"])
def test_the_edges_of_the_domain(name):
    x = np.tile([0.0, -0.0, -1, 1, 5e-324, 710, -750, 1e308, -1e308, np.inf, -np.inf, np.nan], 8)
    with np.errstate(all="ignore"):
        expected = getattr(np, name)(x)
    np.testing.assert_allclose(over_array(getattr(elementary, name), x), expected, rtol=1e-15)
