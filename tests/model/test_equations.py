import math

import pytest

from tests.helpers import by_gum, gum, refusal, text_of

X = "value: 2, u: 0.1"


@pytest.mark.parametrize(
    ("expression", "value"),
    [
        ("-x^2", -4),
        ("x**-1", 0.5),
        ("x^3^2", 512),
        ("8/x/2", 2),
        ("8/x*2", 8),
        ("1 - x - 3", -4),
        ("3 − x×x·x", -5),
        ("x² + x⁻¹", 4.5),
        ("2*-x", -4),
        ("x^0", 1),
        ("x^100", 2.0**100),
        ("pi*x", 2 * math.pi),
        ("Q(3, x*2) + max(x, 1, 7) + min(x, 0) + mean(x, 4) + sum(x, x)", 19),
        ("log10(50*x) + ln(exp(x))", 4),
    ],
)
def test_grammar(expression, value):
    assert gum(f"y = {expression}", x=X).value == pytest.approx(value)


@pytest.mark.parametrize(
    "name", ["E", "e", "I", "N", "S", "beta", "lambda", "n", "no", "δθ", "null", "true", "Q", "sin"]
)
def test_any_identifier_is_an_ordinary_input(name):
    result = gum(f"y = 3*{name}", **{name: X})
    assert (result.value, result.u, result.rows[0].name) == (6, pytest.approx(0.3), name)


def test_an_input_may_be_called_y():
    assert by_gum("n = 3*y", y=X).outputs["n"].gum.u == pytest.approx(0.3)


def test_u_x_is_not_the_uncertainty_of_x():
    result = gum("y = x*u_x", x=X, u_x="value: 3, u: 0.1")
    assert (result.value, result.u) == pytest.approx((6, math.sqrt(0.13)))


def test_micro_and_mu_are_one_letter():
    assert gum("y = \u00b5", **{"\u03bc": X}).value == 2


def test_equations_come_in_any_order_and_unused_results_are_the_outputs():
    result = by_gum(["y = a + b", "b = 2*a", "a = x", "z = b"], x=X)
    assert {name: output.gum.value for name, output in result.outputs.items()} == {"y": 6, "z": 4}


def test_a_block_of_equations_reports_the_right_line():
    text = "gumcore: 1\nmodel: |\n  a = x\n    + 1\n  y = a + w\ninputs: {x: {value: 2, u: 1}}"
    assert refusal(text).startswith('b.yaml:5: in the equation for "y": "w" is not declared')


def test_a_long_chain_that_would_expand_exponentially():
    model = ["a0 = x", *(f"a{i + 1} = (a{i} + a{i}*a{i}/a{i})/2" for i in range(1500)), "y = a1500"]
    result = gum(model, x=X)
    assert (result.value, result.u) == pytest.approx((2, 0.1))
    assert result.rows[0].formula in (None, "1")


@pytest.mark.parametrize(
    ("model", "words"),
    [
        ("y = lenght", 'Did you mean "length"'),
        (["y = a", "a = y + length"], "circular"),
        ("y = y + length", "circular"),
        (["y = length", "y = 2*length"], "on line 2"),
        ("length = 2", "an input on line 4"),
        ("y = 2 length", 'Write "*"'),
        ("y = length + 5 nm", "brackets"),
        ("y = (length", "found the end"),
        ("y + 1 = length", "cannot be the name"),
        ("length", "not one equation"),
        ("y = length + 1", "is a pure number"),
        ("y = length + [1 s]", "a quantity in s"),
        ("y = sin(length)", "must be a pure number"),
        ("y = length^(length/[1 mm])", "exact, simple fraction"),
        ("y = sqr(length)", 'Did you mean "sqrt"'),
        ("y = atan2(length)", "wrong number of arguments"),
        ("y = 0,5*length", "decimal comma"),
        ("y = length*max(0,5, 1)", "decimal comma"),
        ("y = length/0", "zero"),
        ("y = length*log(-1)", "no finite value"),
        ("y = length*9^9^9^9", "exponent"),
        ("y = ((length^999)^999)^999", "beyond the limit"),
        ("y = " + "(" * 5000 + "length" + ")" * 5000, "nests deeper"),
        ("y = " + "-" * 5000 + "length", "nests deeper"),
        ("y = length" + " + length" * 9000, "longer than"),
        ([f"a{i} = length" + "*1" * 9000 for i in range(7)], "larger than the limit"),
        ("y = __import__('os').getcwd()", "expected"),
        ("y = length.__class__", "expected"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_refusals(model, words):
    message = refusal(text_of(model, length="value: 2 mm, u: 1 nm"))
    assert message.startswith("b.yaml:2: ")
    assert words in message
