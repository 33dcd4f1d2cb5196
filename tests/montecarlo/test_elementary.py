from fractions import Fraction

import numba
import numpy as np
import pytest

from gumcore.montecarlo.kernel import elementary

RANDOM = np.random.default_rng(1)
N = 200_000
UNIT = np.concatenate([RANDOM.random(N), 2.0 ** -np.arange(2, 54), 1 - 2.0 ** -np.arange(2, 54)])

ANGLES = np.concatenate(
    [
        RANDOM.uniform(-7, 7, N),
        RANDOM.uniform(-1, 1, N) * elementary.LARGEST_ANGLE,
        np.exp(RANDOM.uniform(-300, 0, N)),
        np.arange(1, 636_000) * (np.pi / 2),  # as near to each zero and pole as a float gets
    ]
)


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
        *((name, getattr(np, name), ANGLES) for name in ("sin", "cos", "tan")),
        ("cos_2pi", lambda u: sine_of_turns(0.25 - u), UNIT),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_within_four_units_in_the_last_place_of_numpy(name, reference, x):
    expected = reference(x)
    error = np.abs(over_array(getattr(elementary, name), x) - expected)
    assert np.max(error / np.spacing(np.abs(expected))) <= 4


@pytest.mark.parametrize("part", [0, 1])
def test_the_direction_of_a_share_of_a_turn(part):
    function = numba.njit(lambda u: elementary.cos_and_sin_2pi(u)[part])
    expected = sine_of_turns(UNIT if part else 0.25 - UNIT)
    assert np.max(np.abs(over_array(function, UNIT) - expected) / np.spacing(abs(expected))) <= 4


@pytest.mark.parametrize("name", ["log", "exp"])
def test_the_edges_of_the_domain(name):
    x = np.tile([0.0, -0.0, -1, 1, 5e-324, 710, -750, 1e308, -1e308, np.inf, -np.inf, np.nan], 8)
    with np.errstate(all="ignore"):
        expected = getattr(np, name)(x)
    np.testing.assert_allclose(over_array(getattr(elementary, name), x), expected, rtol=1e-15)


def test_the_cosine_error_of_a_small_angle_is_rounded_correctly():
    angles = np.exp(RANDOM.uniform(-20, -9, 2000))
    expected = [float(1 - x**2 / 2 + x**4 / 24) for x in map(Fraction, angles)]
    assert over_array(elementary.cos, angles).tolist() == expected
