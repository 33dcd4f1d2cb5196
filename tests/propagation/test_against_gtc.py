"""The GUM Tree Calculator, by the Measurement Standards Laboratory of New Zealand, as a peer."""

import math

import GTC
import numpy as np
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from tests.helpers import by_gum
from tests.strategies import NAMES, estimates, expressions, python_value

three = st.tuples(*[st.integers(1, 100).map(lambda n: n / 1000)] * 3)


def assert_same(result, first, second, peer_inputs):
    peers = [python_value(expression, GTC, peer_inputs) for expression in (first, second)]
    for output, peer in zip(result.outputs.values(), peers, strict=True):
        assert (output.gum.value, output.gum.u) == approx((peer.x, peer.u), rel=1e-9, abs=1e-12)
        if peer.u > 1e-9:
            assert 1 / output.gum.dof == approx(1 / peer.df, rel=1e-7)
    assert result.joint.gum.covariance[0][1] == approx(GTC.get_covariance(*peers), abs=1e-12)


def ours(first, second, more="", **inputs):
    return by_gum([f"y = {first}", f"z = {second}"], more, **inputs)


smooth = expressions.filter(lambda text: "abs" not in text)  # GTC's abs drops the uncertainty


@given(smooth, smooth, estimates, three, st.tuples(*[st.sampled_from([2, 9.5, math.inf])] * 3))
def test_independent_inputs(first, second, values, us, dofs):
    rows = list(zip(NAMES, us, dofs, strict=True))
    result = ours(first, second, **{n: f"value: {values[n]}, u: {u}, dof: {d}" for n, u, d in rows})
    assert_same(result, first, second, {n: GTC.ureal(values[n], u, d) for n, u, d in rows})


@given(smooth, smooth, estimates, three, st.integers(-99, 99))
def test_a_stated_correlation(first, second, values, us, percent):
    rows = list(zip(NAMES, us, (math.inf, math.inf, 7), strict=True))
    inputs = {n: f"value: {values[n]}, u: {u}, dof: {d}" for n, u, d in rows}
    peer = {n: GTC.ureal(values[n], u, d, independent=n == "c") for n, u, d in rows}
    GTC.set_correlation(percent / 100, peer["a"], peer["b"])
    more = f"correlations: [{{between: [a, b], r: {percent} %}}]"
    assert_same(ours(first, second, more, **inputs), first, second, peer)


@given(smooth, smooth, st.integers(0, 1000))
def test_a_series(first, second, seed):
    a, b, c = np.random.default_rng(seed).normal(0.5, 0.05, (3, 6)).round(4).tolist()
    inputs = {
        "a": f"readings: {a}, series: s",
        "b": f"readings: {b}, series: s",
        "c": f"readings: {c}",
    }
    peers = [*GTC.type_a.multi_estimate_real([a, b]), GTC.type_a.estimate(c)]
    assert_same(ours(first, second, **inputs), first, second, dict(zip(NAMES, peers, strict=True)))
