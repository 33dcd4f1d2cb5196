import math

import numpy as np
import pytest
from pytest import approx

import gumcore
from tests.helpers import budget, by_both, warned
from tests.montecarlo.test_simulation import SKEWED, all_values


@pytest.mark.parametrize("third", ["a + b", "sqrt(a - 0.5)"])
def test_the_figures_are_those_of_the_trials_that_are_valid_for_all(third):
    loaded = budget(["x = a*b", "y = a/b^0.1", f"z = {third}"], "coverage: {p: 0.95}", **SKEWED)
    sampled = gumcore.evaluate(loaded, trials=100_001, seed=1).joint.monte_carlo
    values = all_values(loaded, 100_001)
    values = values[:, np.isfinite(values).all(axis=0)]
    covariance, deviations = np.cov(values), values - values.mean(axis=1, keepdims=True)
    assert np.array(sampled.covariance) == approx(covariance, rel=1e-10)
    rank = round(0.95 * values.shape[1]) - 1
    squared = np.sum(deviations * np.linalg.solve(covariance, deviations), axis=0)
    largest = np.max(abs(deviations) / np.sqrt(covariance.diagonal())[:, None], axis=0)
    assert sampled.k_ellipsoid == approx(math.sqrt(np.sort(squared)[rank]), rel=1e-9)
    assert sampled.k_box == approx(np.sort(largest)[rank], rel=1e-9)


def test_covariances_are_in_the_units_of_the_outputs():
    more = "outputs: {y: {unit: nm}, z: {unit: degF}}"
    inputs = {"a": "value: 1 mm, u: 2 µm", "t": "value: 20 °C, u: 1 K"}
    joint = by_both(["y = a + (t - [20 degC])*[1 µm/K]", "z = t"], more, **inputs).joint
    expected = np.array([[5e6, 1800], [1800, 3.24]])
    assert np.array(joint.gum.covariance) == approx(expected)
    assert np.array(joint.monte_carlo.covariance) == approx(expected, rel=0.012)


def test_an_exact_output_has_no_correlation_and_no_axis():
    result = by_both(
        ["y = a", "z = b"], "coverage: {p: 0.95}", a="value: 0, u: 1", b="value: 3, u: 0"
    )
    for method in (result.joint.gum, result.joint.monte_carlo):
        assert (method.rank, method.k_ellipsoid, method.k_box) == approx((1, 1.96, 1.96), abs=0.01)
    assert result.to_dict()["joint"]["gum"]["correlation"] == [[1, None], [None, None]]


def test_a_closure_sum_adds_no_dimension():
    model = ["d = x - (sum(x) - [360 deg])/3 - [120 deg]", "y = cumsum(d)"]
    result = by_both(model, x="value: [120.001, 119.9993, 120.0004], u: 1″, unit: deg")
    assert (result.outputs["y[3]"].gum.value, result.outputs["y[3]"].gum.u) == (0, 0)
    assert result.joint.gum.rank == result.joint.monte_carlo.rank == 2
    assert result.joint.validation.passed


def test_a_region_says_that_it_rests_on_the_trials_that_are_valid_throughout():
    result = by_both(["a = c + 0", "b = sqrt(c)"], c="value: 0.5, u: 1")
    assert warned(result, "all outputs have a value")
    assert result.joint.monte_carlo.region_trials == pytest.approx(691_462, abs=2000)  # Φ(0.5)
