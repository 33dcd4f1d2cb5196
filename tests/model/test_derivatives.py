import mpmath
import pytest
from hypothesis import given

from tests.helpers import gum
from tests.strategies import estimates, expressions, python_value


def inputs_at(values):
    return {name: f"value: {value}, u: 0.01" for name, value in values.items()}


@given(expressions, estimates)
def test_sensitivities_agree_with_numerical_derivatives(expression, values):
    result = gum(f"y = {expression}", **inputs_at(values))
    assert result.value == pytest.approx(float(python_value(expression, mpmath, values)))
    for row in result.rows:

        def varied(x, name=row.name):
            return python_value(expression, mpmath, values | {name: x})

        with mpmath.workdps(40):
            numerical = float(mpmath.diff(varied, mpmath.mpf(row.value)))
        assert row.sensitivity == pytest.approx(numerical, rel=1e-9, abs=1e-11)


@given(expressions, estimates)
def test_each_formula_is_an_equation_that_gives_its_number(expression, values):
    for row in gum(f"y = {expression}", **inputs_at(values)).rows:
        if row.formula is not None:
            again = gum(f"y = {row.formula}", **inputs_at(values))
            assert again.value == pytest.approx(row.sensitivity, rel=1e-9, abs=1e-11)


@pytest.mark.parametrize(
    ("model", "formula"),
    [
        ("y = a*b^2", "2*a*b"),
        ("y = a/b", "-a/b^2"),
        (["y = 3*w^2", "w = b - a"], "6*w"),
        ("y = b*[2 %]", "[2 %]"),
        ("y = sin(b)", "cos(b)"),
        ("y = max(b, 1)", "(b - 1)/(2*abs(b - 1)) + 1/2"),
    ],
)
def test_formulas_use_the_names_of_the_budget(model, formula):
    assert gum(model, a="value: 1, u: 1", b="value: 2, u: 1").rows[-1].formula == formula


def test_formulas_of_towers_of_powers_end():
    model = "y = " + "(" * 20 + "x/2" + ")^999" * 20
    assert gum(model, x="value: 2, u: 0.1").rows[0].formula != ""
