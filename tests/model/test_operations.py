"""The derivatives that are written out are sympy's."""

import itertools
import math

import numpy as np
import pytest
import sympy

from gumcore.model.operations import OPERATIONS
from gumcore.model.symbolic import ARGUMENTS, symbolic_partial

FUNCTIONS = {name: entry.numeric for name, entry in OPERATIONS.items()} | {"Abs": np.abs}
VALUES = [-3.0, -1.0, -0.4, 0.0, 0.3, 0.5, 1.0, 1.7, 2.0]


@pytest.mark.parametrize("name", OPERATIONS)
def test_each_derivative_up_to_the_third(name):
    operation = OPERATIONS[name]
    points = np.array(list(itertools.product(VALUES, repeat=operation.arity))).T
    if name == "pow":
        points = points[:, points[0] != 0]
    for order in (1, 2, 3):
        for by in itertools.combinations_with_replacement(range(operation.arity), order):
            exact = symbolic_partial(name, *by)
            assert (by in operation.partials) == (exact != 0), by
            if exact == 0:
                continue
            with np.errstate(all="ignore"):
                expected = sympy.lambdify(ARGUMENTS[: operation.arity], exact, [FUNCTIONS])(*points)
                actual = operation.partials[by](*points)
            expected, actual = np.broadcast_arrays(expected, actual)
            exists = np.isfinite(expected)
            assert (np.isfinite(actual) == exists).all(), by
            assert actual[exists] == pytest.approx(expected[exists], rel=1e-12, abs=1e-14), by


def test_a_power_of_zero_does_not_change_with_its_exponent():
    partials, zero = OPERATIONS["pow"].partials, np.float64(0)
    with np.errstate(all="ignore"):
        assert [partials[by](zero, np.float64(2.5)) for by in partials if 1 in by] == [0] * 6
        assert not math.isfinite(partials[0, 1](zero, np.float64(1)))  # ∂/∂b of b·0^(b − 1)


@pytest.mark.parametrize("scale", [1e-70, 1e70])
def test_the_derivatives_of_an_angle_hold_at_any_scale(scale):
    y, x = np.float64(3), np.float64(4)
    for by, formula in OPERATIONS["atan2"].partials.items():
        assert formula(scale * y, scale * x) * scale ** len(by) == pytest.approx(formula(y, x))
