"""How large each input's u may be, for a target uncertainty."""

import json
import math

import pytest
from pytest import approx

import gumcore
from tests.helpers import BUDGETS, budget, call_command, text_of, warned

MASS = BUDGETS / "standards" / "jcgm101-9.3-mass.yaml"


def planned(target, model, more="", **inputs):
    return gumcore.evaluate(budget(model, more, **inputs), monte_carlo=False, target_u=target)


def allowed(result, output="y"):
    gum = result.outputs[output].gum
    return {row.name: row.u_allowed for row in (*gum.rows, *gum.inputs)}


def ball(micrometres, target="0.02 g/cm^3"):
    inputs = {"m": "value: 86.03174 g, u: 1 mg", "d": f"value: 22.225 mm, u: {micrometres} µm"}
    return planned(target, "y = 6*m/(pi*d^3)", "outputs: {y: {unit: g/cm^3}}", **inputs)


@pytest.mark.parametrize(("u_d", "milligrams"), [(7, 81.29), (8, 67.72), (9, 47.88)])
def test_the_gauge_ball_of_suncal_s_manual(u_d, milligrams):
    row = ball(u_d).outputs["y"].gum.rows[0]
    assert row.stated.u_allowed == approx(milligrams, abs=0.006)
    assert row.u_allowed == approx(milligrams / 1000, abs=6e-6)


def test_beyond_9_9_micrometres_no_balance_is_good_enough():
    assert allowed(ball(10, "20 kg/m^3")) == {"m": None, "d": approx(9.8992e-3, abs=1e-7)}


@pytest.mark.parametrize(
    ("r", "target", "most", "least"),
    [
        (0.5, 7, 5, None),
        (-0.5, 7, 8, None),
        (-0.8, math.sqrt(4.24), 3.4, 1.4),
        (-0.8, 1, None, None),
    ],
)
def test_with_a_correlation_it_is_the_root_of_a_quadratic(r, target, most, least):
    """u² + 2·r·3·u + 9 = target²"""
    more = f"correlations: [{{between: [a, b], r: {r}}}]"
    result = planned(target, "y = a + b", more, a="value: 0, u: 1", b="value: 0, u: 3")
    assert allowed(result)["a"] == approx(most)
    assert result.outputs["y"].gum.target.at_least.get("a") == approx(least)


def test_second_order_limits_an_input_without_sensitivity():
    """u² = 9·u_a² + u_a²·u_b² + u_c⁴·2, in which c is exact so far."""
    inputs = {"a": "value: 0, u: 1", "b": "value: 3, u: 2", "c": "value: 0, u: 0"}
    first = planned(5, "y = a*b + c^2", **inputs)
    assert allowed(first) == {"a": approx(5 / 3), "b": math.inf, "c": math.inf}
    gum = first.to_dict()["outputs"]["y"]["gum"]
    assert (gum["rows"][1]["u_allowed"], gum["target"]["unlimited"]) == (None, ["b", "c"])
    second = planned(5, "y = a*b + c^2", "order: 2", **inputs)
    assert allowed(second) == approx({"a": 5 / math.sqrt(13), "b": 4, "c": 6**0.25})


def test_the_third_derivative_counts():
    """For exp(x) at 0, the GUM's series is u² + 1.5·u⁴."""
    result = planned(math.sqrt(0.04 + 1.5 * 0.04**2), "y = exp(x)", "order: 2", x="value: 0, u: 1")
    assert allowed(result) == approx({"x": 0.2})


def test_correlated_inputs_at_second_order_are_said_to_be_planned_at_first():
    more = "order: 2\ncorrelations: [{between: [a, b], r: 0.5}]"
    result = planned(9, "y = a*b", more, a="value: 1, u: 1", b="value: 1, u: 1")
    assert result.outputs["y"].gum.target.order == 1
    assert warned(result, "are of first order")


def test_if_no_single_input_can_reach_it_several_are_named():
    inputs = {"a": "value: 0, u: 3", "b": "value: 0, u: 8", "c": "value: 0, u: 6"}
    result = planned(5, "y = a + b + c", **inputs)
    target = result.outputs["y"].gum.target
    assert set(allowed(result).values()) == {None}
    assert (target.met, target.together, target.factor) == (False, ("b", "c"), approx(0.4))


def test_an_input_as_a_whole_scales_its_components():
    a = "value: 0, components: [{name: p, u: 3}, {name: q, u: 4}]"
    result = planned(13, "y = a + b", a=a, b="value: 0, u: 5")
    assert allowed(result) == approx({"a": 12, "a.p": 128**0.5, "a.q": 135**0.5, "b": 12})


def test_the_scatter_of_a_fit_is_one_row():
    text = (
        "gumcore: 1\nparameters: {x: [1, 2, 4, 5]}\nmodel: y = m\n"
        'solve: [{unknowns: {m: 0}, equations: "x = m", weights: scatter}]'
    )
    result = gumcore.evaluate(gumcore.loads(text), monte_carlo=False, target_u=0.5)
    assert list(allowed(result).values()) == approx([0.5 * math.sqrt(4)])


def test_a_target_goes_to_the_outputs_of_its_dimension_or_name():
    inputs = {"a": "value: 1 mm, u: 1 µm", "t": "value: 20 °C, u: 0.1 K"}
    model, more = ["y = 2*a", "z = t"], "outputs: {y: {unit: mm}, z: {unit: °C}}"
    result = planned("0.2 °C", model, more, **inputs)
    assert (allowed(result), allowed(result, "z")) == ({"a": None}, {"t": approx(0.2)})
    assert result.outputs["y"].gum.target is None
    result = planned({"y": "1 µm", "z": "50 mK"}, model, more, **inputs)
    assert allowed(result) | allowed(result, "z") == approx({"a": 0.0005, "t": 0.05})


@pytest.mark.parametrize(
    ("options", "words"),
    [
        (["0.06"], 'such as "0.06 mg"'),
        (["1 %"], "does not have the dimension"),
        (["0 mg"], "not above zero"),
        (["x=1 mg"], "is no output"),
        (["1 mg", "--target-u", "2 mg"], "several targets"),
        (["1 mg", "--over", "m_nom=1 g, 2 g"], "cannot be combined"),
    ],
)
def test_a_bad_target_is_refused(options, words):
    run = call_command("eval", MASS, "--gum-only", "--target-u", *options)
    assert run.returncode == 2
    assert words in " ".join(run.stderr.split())


def test_a_report_rounds_a_limit_down_and_its_audit_finds_one_budget(tmp_path):
    text = text_of("y = a + b", a="value: 1 mm, u: 1 mm", b="value: 1 mm, u: 1 mm")
    (tmp_path / "b.yaml").write_text(text, encoding="utf-8")
    options = ["--gum-only", "--target-u", "3 mm", "-o", "r.md"]
    assert call_command("eval", "b.yaml", *options, cwd=tmp_path).returncode == 0
    assert "2.82" in (tmp_path / "r.md").read_text(encoding="utf-8")  # √8 is 2.828
    run = call_command("audit", "r.md", "--json", cwd=tmp_path)
    assert run.returncode == 0
    assert len(json.loads(run.stdout)["budgets"]) == 1


def test_a_series_that_turns_down_before_the_target_still_gives_a_limit():
    """The series of sin x gives u² - u⁴, which is never 0.6², though sin x can scatter by 0.707."""
    result = planned("0.6", "y = sin(x)", "order: 2", x="value: 0, u: 0.1")
    assert allowed(result)["x"] == approx(0.6)


def test_stated_weights_are_said_to_stay_as_they_are():
    solve = "solve: {unknowns: {A: 1}, equations: A = v, weights: stated}"
    result = planned("0.5", "y = A", solve, v="value: [1, 2], u: [1, 2]")
    assert allowed(result)["v[1]"] == approx(math.sqrt(0.5**2 - (0.2 * 2) ** 2) / 0.8)
    assert any("present weights" in warning for warning in result.warnings)


def test_the_advice_on_a_target_in_percent_has_the_same_size():
    with pytest.raises(gumcore.InputError, match=r"0\.5 % is 0\.005"):
        planned("0.5 %", "y = x", x="value: 0.3, u: 0.01")


def test_a_report_sets_the_names_as_its_budget_table_does(tmp_path):
    inputs = {"delta_L": "distribution: weibull, shape: 2, scale: 1 mm"}
    result = gumcore.evaluate(
        budget("y = delta_L", **inputs), trials=5000, seed=1, target_u="0.2 mm", indices=True
    )
    gumcore.write_report(result, tmp_path / "plan.md")
    text = (tmp_path / "plan.md").read_text(encoding="utf-8")
    assert text.count("| <i>δL</i> |") == 3
    assert "| Weibull |" in text
    assert "weibull distribution" not in text
