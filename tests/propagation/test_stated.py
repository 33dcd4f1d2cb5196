"""Each u can be traced to what the file states, and to its terms in L."""

import math

import pytest

import gumcore
from gumcore.propagation.in_length import in_length
from tests.helpers import by_gum, gum, refusal, text_of

RECTANGULAR = "distribution: rectangular"


@pytest.mark.parametrize(
    ("keys", "way", "amount", "divisor", "kind"),
    [
        ("value: 1 mm, u: 3 µm", "u", 3, 1, "B"),
        ("value: 1 mm, u: 3 µm, dof: 9", "u", 3, 1, None),
        ("value: 1 mm, u: 3 µm, dof: 9, type: A", "u", 3, 1, "A"),
        ("value: 1 mm, expanded: 24 nm, k: 3", "expanded", 24, 3, "B"),
        ("value: 1 mm, expanded: 24 nm, p: 0.95", "expanded", 24, 1.959964, "B"),
        ("value: 1 mm, expanded: 10 nm, p: 0.95, dof: 5", "expanded", 10, 2.570582, "B"),
        (f"value: 1 mm, half_width: 2 µm, {RECTANGULAR}", "half_width", 2, 3**0.5, "B"),
        ("value: 1 mm, half_width: 2 µm, distribution: triangular", "half_width", 2, 6**0.5, "B"),
        ("value: 1 mm, half_width: 2 µm, distribution: arcsine", "half_width", 2, 2**0.5, "B"),
        (f"limits: [1 mm, 5 mm], {RECTANGULAR}", "limits", 2, 3**0.5, "B"),
        ("value: 1 mm, resolution: 1 µm", "resolution", 1, 12**0.5, "B"),
        ("readings: [1, 3, 5], unit: mm", "readings", 2, 3**0.5, "A"),
        (f"value: 10 V, half_width: 0.02 % + 3 mV, {RECTANGULAR}", "half_width", 5, 3**0.5, "B"),
    ],
)
def test_u_is_the_stated_amount_over_its_divisor(keys, way, amount, divisor, kind):
    stated = gum("y = x", x=keys).rows[0].stated
    assert (stated.way, stated.type) == (way, kind)
    expected = (amount, divisor, amount / divisor)
    assert (stated.amount, stated.divisor, stated.u) == pytest.approx(expected, rel=1e-6)


def test_the_json_has_the_readings_and_the_factor():
    result = by_gum("y = a + b", a="readings: [1, 3, 5]", b="value: 0, expanded: 4, k: 2")
    a, b = (row["stated"] for row in result.to_dict()["outputs"]["y"]["gum"]["rows"])
    assert (a["n"], a["s"], a["readings"], a["k"]) == (3, pytest.approx(2), [1, 3, 5], None)
    assert (b["k"], b["text"], b["n"]) == (2, "4", None)


def test_readings_cannot_be_of_type_b():
    assert "type A" in refusal(text_of("y = x", x="readings: [1, 2], type: B"))


def test_each_row_of_a_budget_in_length_has_its_a_and_b():
    inputs = {
        "d": "value: 0 nm, u: 12 nm",
        "t": "value: 0 K, u: 0.01 K",
        "s": "value: 0 nm, u: 5 nm + 0.1e-6 L",
        "w": "value: 0 1/mm, u: 1e-9 1/mm",
    }
    more = "parameters: {L: 100 mm}\noutputs: {y: {unit: nm}}"
    terms = in_length(by_gum("y = d + L*[11.5e-6 1/K]*t + s + w*L^2", more, **inputs))["y"]
    assert (terms.rows["d"].a, terms.rows["d"].b) == (pytest.approx(12), 0)
    assert (terms.rows["t"].a, terms.rows["t"].b) == (0, pytest.approx(0.115))  # nm/mm
    linear = terms.rows["s"]
    assert (linear.a, linear.b, linear.is_linear) == (pytest.approx(5), pytest.approx(0.1), True)
    assert terms.rows["w"] is None
    assert terms.combined is None


def test_the_total_in_length_is_the_root_sum_of_squares():
    inputs = {"d": "value: 0 nm, u: 3 nm", "e": "value: 0 nm, u: 4 nm", "r": "value: 0, u: 2e-7"}
    more = "parameters: {L: 1 m}\noutputs: {y: {unit: nm}}"
    total = in_length(by_gum("y = d + e + r*L", more, **inputs))["y"].combined
    assert (total.a, total.b) == pytest.approx((math.hypot(3, 4), 200))


def test_a_budget_that_does_not_depend_on_length_has_no_terms():
    text = text_of("y = d + L", "parameters: {L: 1 m}", d="value: 0 m, u: 1 mm")
    assert in_length(gumcore.evaluate(gumcore.loads(text), monte_carlo=False)) == {}
