import math

import numpy as np
import pytest
from pytest import approx
from scipy import stats

from gumcore.montecarlo.program import Machine
from gumcore.montecarlo.translation import translate
from tests.helpers import budget, by_both, by_gum, refusal, text_of, warned
from tests.montecarlo.test_samplers import DISTRIBUTIONS, SIGNIFICANCE

UNIT = "value: 0, u: 1"
RECTANGLE = "value: 0, u: 1, distribution: rectangular"
A, B = [1.0, 2.5, 2.9, 4.4, 5.1], [1.2, 2.0, 3.3, 4.0, 5.6]


def between(names, r):
    return f"correlations: [{{between: [{names}], r: {r}}}]"


def drawn(more, chunks=16, **inputs):
    model = [f"y_{name} = {name}" for name in inputs]
    machine = Machine(translate(budget(model, more, **inputs)), 1)
    return np.hstack([machine.run(chunk).copy() for chunk in range(chunks)])


def test_a_stated_coefficient_by_both_methods():
    result = by_both("y = a - b", between("a, b", 0.9), a=UNIT, b=UNIT)
    output = result.outputs["y"]
    assert output.gum.u == approx(0.4472, abs=5e-5)
    assert output.monte_carlo.u == approx(0.4472, abs=0.0016)
    assert [row.share for row in (*output.gum.rows, *output.gum.correlations)] == approx([5, 5, -9])
    assert not result.warnings


def test_a_series_is_the_same_as_working_on_each_set_of_readings():
    inputs = {"a": f"readings: {A}, series: s", "b": f"readings: {B}, series: s"}
    result = by_both("y = a - b", "coverage: {p: 0.95}", **inputs)
    output, differences = result.outputs["y"], np.subtract(A, B)
    assert (output.gum.u, output.gum.dof) == approx((stats.sem(differences), 4))
    expected = stats.t.interval(0.95, 4, differences.mean(), stats.sem(differences))
    assert output.gum.interval == approx(expected)
    assert output.monte_carlo.interval == approx(expected, abs=0.03 * output.gum.u)
    assert not result.warnings


def test_a_series_counts_once_in_welch_satterthwaite():
    inputs = {
        "a": "readings: [1, -1, 1, -1], series: s",
        "b": "readings: [1, 1, -1, -1], series: s",
    }
    gum = by_gum("y = a + b + c", c="value: 0, u: 1, dof: 10", **inputs).outputs["y"].gum
    assert gum.dof == approx((5 / 3) ** 2 / ((2 / 3) ** 2 / 3 + 1 / 10))


def test_where_welch_satterthwaite_does_not_apply():
    few = "value: 0, u: 1, dof: 4"
    result = by_gum("y = a - b", between("a, b", 0.9), a=few, b=few)
    assert warned(result, "Welch–Satterthwaite does not apply")
    assert result.outputs["y"].gum.dof == approx(4)
    result = by_gum("y = a + b + c", between("a, b", 0.5), a=UNIT, b=UNIT, c=few)
    assert (result.warnings, result.outputs["y"].gum.dof) == ((), approx(64))


@pytest.mark.parametrize("keys", [k for k in DISTRIBUTIONS if "dof: 0.5" not in k])
def test_a_correlated_input_keeps_its_distribution_and_reaches_r(keys):
    a, b = drawn(between("a, b", 0.5), a=keys, b=RECTANGLE)
    exact = DISTRIBUTIONS[keys]
    assert stats.kstest(a[:200_000], exact.cdf).pvalue > SIGNIFICANCE
    for count in (np.sum(a < exact.ppf(1e-4)), np.sum(a > exact.isf(1e-4))):
        assert stats.binomtest(int(count), len(a), 1e-4).pvalue > SIGNIFICANCE
    if "dof: 1," not in f"{keys}," and "dof: 2," not in f"{keys},":  # these have no correlation
        batches = [
            np.corrcoef(x, y)[0, 1] for x, y in zip(np.split(a, 16), np.split(b, 16), strict=True)
        ]
        assert np.corrcoef(a, b)[0, 1] == approx(0.5, abs=5 * stats.sem(batches))


def test_two_rectangles_reach_0_500_and_not_0_483():
    assert np.corrcoef(drawn(between("a, b", 0.5), a=RECTANGLE, b=RECTANGLE))[0, 1] == approx(
        0.5, abs=0.003
    )


def test_a_member_of_a_series_can_be_correlated_with_another_input():
    inputs = {
        "a": f"readings: {A + B}, series: s",
        "b": f"readings: {A[::-1] + B}, series: s",
        "c": UNIT,
    }
    expected = [np.corrcoef(A + B, A[::-1] + B)[0, 1], 0.4, 0]
    assert np.corrcoef(drawn(between("a, c", 0.4), **inputs))[np.triu_indices(3, 1)] == approx(
        expected, abs=0.006
    )


@pytest.mark.parametrize("shape", ["normal", "rectangular", "arcsine"])
@pytest.mark.parametrize(("r", "sign"), [(1, "-"), (-1, "+")])
def test_full_correlation_whatever_the_scales(shape, r, sign):
    inputs = {
        "a": f"value: 0, u: 1e-12, distribution: {shape}",
        "b": f"value: 0, u: 1e9, distribution: {shape}",
    }
    result = by_both(f"y = 1e12*a {sign} b/1e9", between("a, b", r), **inputs)
    assert result.outputs["y"].gum.u == 0
    assert result.outputs["y"].monte_carlo.u == approx(0, abs=1e-9)
    assert not warned(result, "alters the shapes")


@pytest.mark.parametrize(
    ("inputs", "r"), [(dict.fromkeys("abc", RECTANGLE), -0.5), ({"a": UNIT, "b": RECTANGLE}, 1)]
)
def test_a_valid_matrix_that_the_shapes_cannot_reach_keeps_u_and_r(inputs, r):
    more = between(", ".join(inputs), r)
    expected = np.eye(len(inputs)) * (1 - r) + r
    assert np.cov(drawn(more, **inputs)) == approx(expected, abs=0.006)
    assert warned(by_both("y = a", more, **inputs), "alters the shapes")


def test_inputs_with_components_and_arrays():
    parts = "value: 0, components: [{name: p, u: 3}, {name: q, u: 4, distribution: rect}]"
    for names, variance in [("a, b", 25 + 1 + 5), ("a.p, b", 25 + 1 + 3)]:
        output = by_both("y = a + b", between(names, 0.5), a=parts, b=UNIT).outputs["y"]
        assert output.gum.u == approx(math.sqrt(variance))
        assert output.monte_carlo.u == approx(math.sqrt(variance), rel=0.004)
        assert [row.r for row in output.gum.correlations] == [0.5]
    assert by_gum("y = sum(x)", between("x", 0.5), x=f"size: 3, {UNIT}").outputs[
        "y"
    ].gum.u == approx(6**0.5)


@pytest.mark.parametrize(
    ("more", "words"),
    [
        (between("a, b, c", -0.9), '"a", "b" and "c" cannot all hold'),
        ("correlations: [{between: [a, b], r: 0.9}, {between: [b, c], r: 0.9}]", "cannot all hold"),
        ("correlations: [{between: [a, b], r: 0.1}, {between: [b, a], r: 0.1}]", "already given"),
        (between("a, a", 0.5), "already given"),
        (between("a, b", 1.01), "from -1 to 1"),
        (between("a, bb", 0.5), 'Did you mean "b"'),
        (between("a", 0.5), "two inputs"),
        (between("a, b", "0,5"), "decimal comma"),
    ],
)
def test_refusals(more, words):
    message = refusal(
        text_of("y = a + b + c", more, a="value: 0, u: 1e-12", b=UNIT, c="value: 0, u: 1e9")
    )
    assert message.startswith("b.yaml:7: ")
    assert words in message


def test_one_component_across_an_array():
    keys = "size: 3, value: 0, components: [{name: cal, u: 1}, {name: own, u: 1}]"
    assert by_gum("y = sum(x)", between("x.cal", 1), x=keys).outputs["y"].gum.u == approx(12**0.5)


def test_a_series_needs_readings_of_equal_number():
    inputs = {"a": f"readings: {A}, series: s", "b": "readings: [1, 2], series: s"}
    assert "has 2 readings" in refusal(text_of("y = a + b", **inputs))
    assert "does not apply" in refusal(text_of("y = a", a=f"{UNIT}, series: s"))
