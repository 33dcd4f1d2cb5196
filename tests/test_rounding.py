import math
from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from gumcore.rounding import format_dof, format_estimate, format_uncertainty, numerical_tolerance


@pytest.mark.parametrize(
    ("value", "u", "expected"),
    [
        (0.99627, 0.0996, ("1.00", "0.10")),
        (724.2, 26.4, ("724", "26")),
        (10.05762, 0.027, ("10.058", "0.027")),  # GUM 7.2.6
        (12345.6, 995, ("12300", "1000")),
        (-0.0004, 0.13, ("0.00", "0.13")),
        (1.005, 0.145, ("1.01", "0.15")),
        (3.25e-9, 1.2e-11, ("3.250e-9", "1.2e-11")),
        (157.49999999998693, 15, ("158", "15")),
        (7.5, 0, ("7.5", "0")),
    ],
)
def test_value_and_uncertainty_end_at_the_same_place(value, u, expected):
    assert (format_estimate(value, u), format_uncertainty(u)) == expected


@given(st.floats(-1e6, 1e6), st.floats(1e-5, 9))
def test_rounding_keeps_two_digits_and_moves_by_half_a_place_at_most(value, u):
    rounded_value, rounded_u = Decimal(format_estimate(value, u)), Decimal(format_uncertainty(u))
    assert len(rounded_u.as_tuple().digits) == 2
    place = rounded_u.as_tuple().exponent
    assert rounded_value.as_tuple().exponent == place
    assert abs(float(rounded_value) - value) <= 0.5001 * 10.0**place


@pytest.mark.parametrize(
    ("u", "digits", "tolerance"),
    [
        (0.00035, 2, 0.000005),  # these three are in JCGM 101 7.9.2
        (0.00035, 1, 0.00005),
        (2, 1, 0.5),
        (10.1, 2, 0.5),
        (0.0754, 1, 0.005),
        (0.0996, 2, 0.005),
        (0, 2, 0),
    ],
)
def test_numerical_tolerance(u, digits, tolerance):
    assert numerical_tolerance(u, digits) == tolerance


def test_degrees_of_freedom_never_read_higher_than_those_that_k_used():
    shown = [format_dof(dof) for dof in (18.9987, 3.9999999999999, 396.7, 0.5, 3.2e9, math.inf)]
    assert shown == ["18.9", "4", "396", "0.5", "3e9", "∞"]
