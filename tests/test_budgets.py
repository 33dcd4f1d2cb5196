"""The shipped budgets against their publications.

Monte Carlo figures are held to the exact values, within five times their scatter at 10⁶ trials.
"""

import pytest
from pytest import approx

import gumcore
from tests.helpers import BUDGETS


def evaluated(pattern, **parameters):
    (path,) = BUDGETS.rglob(pattern)
    result = gumcore.evaluate(gumcore.load(path, parameters=parameters), trials=10**6, seed=1)
    return next(iter(result.outputs.values()))


def test_kim_lipi_30_degrees():
    gum = evaluated("angle-block-kim-lipi-30deg.yaml").gum
    assert gum.u == approx(0.1306, abs=5e-5)
    assert gum.dof == approx(397, abs=1)
    assert (gum.value, gum.U) == approx((-0.70, 0.26), abs=0.005)


def test_jv_line_scale():
    gum = evaluated("line-scale-jv.yaml").gum
    assert (gum.value, gum.u, gum.U) == approx((-0.43, 0.55, 1.15), abs=0.005)
    assert {row.name: row.sensitivity for row in gum.rows}["ΔT"] == approx(-8.69)


def test_gum_h1():
    gum = evaluated("gum-h1-*").gum
    assert gum.value == approx(50_000_838, abs=1e-3)
    assert (gum.u, gum.dof, gum.k, gum.U) == approx((31.6583, 16.741, 2.92078, 92.467), abs=5e-4)
    assert (gum.inputs[0].u, gum.inputs[0].dof) == approx((9.6636, 25.622), abs=5e-4)
    contributions = {row.name: row.contribution for row in gum.rows}
    assert [contributions[n] for n in ("l_S", "δα", "δθ")] == approx([25, 2.9, 16.6], abs=0.05)


@pytest.mark.parametrize(
    ("clause", "u", "gum_end", "exact_end", "scatter", "passed"),
    [
        ("9.2.2", 2, 3.91993, 3.91993, 0.0053, True),
        ("9.2.3", 2, 3.91993, 3.87941, 0.0048, None),  # its verdict is within the noise
        ("9.2.4", 10.14889, 19.89146, 17.01581, 0.0096, False),
    ],
)
def test_additive_model(clause, u, gum_end, exact_end, scatter, passed):
    output = evaluated(f"jcgm101-{clause}-*")
    assert (output.gum.u, output.gum.U) == approx((u, gum_end), abs=1e-5)
    assert output.monte_carlo.u == approx(u, rel=0.0035)
    assert output.monte_carlo.interval == approx((-exact_end, exact_end), abs=5 * scatter)
    assert (None if output.validation.within_noise else output.validation.passed) is passed


def test_mass_calibration():
    output = evaluated("jcgm101-9.3-*")
    assert (output.gum.value, output.gum.u) == approx((1.234, 0.053852), abs=1e-6)
    assert (output.monte_carlo.value, output.monte_carlo.u) == approx((1.234, 0.07548), abs=3e-4)
    assert output.monte_carlo.shortest_interval == approx((1.08443, 1.38357), abs=0.006)
    assert (output.validation.passed, output.validation.tolerance) == (False, 0.005)
    assert (output.validation.d_low, output.validation.d_high) == approx((0.044, 0.044), abs=0.006)


@pytest.mark.parametrize(
    ("x1", "by_gum", "exact", "shortest", "scatter"),
    [
        (0, (0, 0), (50, 50), (0, 149.79), 0.2),
        (0.01, (100, 100), (150, 111.80), (0, 366.01), 0.5),
        (0.05, (2500, 500), (2550, 502.49), (1593.57, 3548.57), 3.7),
    ],
)
def test_comparison_loss(x1, by_gum, exact, shortest, scatter):
    output = evaluated("jcgm101-9.4-*", x1=x1)
    assert (output.gum.value, output.gum.u) == approx(by_gum)
    assert (output.monte_carlo.value, output.monte_carlo.u) == approx(exact, abs=0.007 * exact[1])
    assert output.monte_carlo.shortest_interval == approx(shortest, abs=5 * scatter)
    assert not output.validation.passed


def test_gauge_block():
    output = evaluated("jcgm101-9.5-*")
    assert (output.gum.value, output.gum.u, output.gum.dof) == approx(
        (838, 32.138, 16.004), abs=5e-4
    )
    assert approx(93.87, abs=0.005) == output.gum.U
    assert (output.monte_carlo.value, output.monte_carlo.u) == approx((838, 35.808), abs=0.18)
    assert output.monte_carlo.interval == approx((744.3, 931.7), abs=1)
    assert output.monte_carlo.shortest_interval == approx((744.3, 931.7), abs=2.5)
