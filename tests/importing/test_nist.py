"""Configurations of the NIST Uncertainty Machine."""

from math import asinh, cos, exp, gamma, log, pi, sqrt

import pytest
from pytest import approx

from gumcore.errors import InputError
from tests.importing.checks import accepted, assert_noted, assert_stops, figures


def configuration(variables, *expressions, more="correlation=false"):
    lines = ["version=1.5", "seed=7", f"nbVar={len(variables.split())}", "nbReal=1e+06"]
    lines += [f"variable{i}={variable}" for i, variable in enumerate(variables.split())]
    lines += [f"expression={expression}" for expression in expressions]
    return "\r\n".join([*lines, more, ""])


def test_the_end_gauge_of_gum_h1(imported):
    variables = (
        "ls;7;50000623;25 d;7;215;9.7 da;7;0;0.58e-6 th;7;-0.1;0.41 a;7;11.5e-6;1.2e-6 dt;7;0;0.029"
    )
    budget = imported(configuration(variables, "ls + d - ls*(da*th + a*dt)"))
    assert figures(budget) == (approx(50_000_838, abs=1e-6), approx(31.7106, abs=5e-5))
    assert budget.options == ("--trials", "1000000", "--seed", "7")
    assert not budget.notes


def test_the_expansion_coefficient_of_nist_tn_1900(imported):
    variables = "L0;11;1.4999;1e-4;3 T0;11;288.15;0.02;3 L1;11;1.5021;2e-4;3 T1;11;373.10;0.05;3"
    budget = imported(configuration(variables, "(L1-L0)/L0/(T1-T0)"))
    assert figures(budget) == approx((1.726621e-5, 1.755477e-6), rel=5e-7)


@pytest.mark.parametrize(
    ("stated", "mean", "sd"),
    [
        ("1;0.3;0.1", 0.3, 0.1),
        ("2;2;3", 0.4, 0.2),
        ("3;8", 8, 4),
        ("4;3", 3, 3),
        ("5;4;1", 4, 1),
        ("6;9;2", 18, 6),
        ("8;0;1;0;Inf", sqrt(2 / pi), sqrt(1 - 2 / pi)),
        ("9;-1;2", -1, 2),
        ("10;-3;9", 3, sqrt(12)),
        ("12;1;2;4", 1, 2 * sqrt(2)),
        ("13;1;2", 1, 2),
        ("14;0;12", 6, sqrt(6)),
        ("15;0;0;6", 2, sqrt(2)),
        ("16;1;2", 1, 2),
        ("17;0;12", 6, sqrt(12)),
        ("18;4;1", 4, 1),
        ("19;2;3", 3 * gamma(1.5), 3 * sqrt(1 - pi / 4)),
        ("21;-1;0.5;-2;3", -1, 0.5),
        ("22;2;3;-5;5", -1, 2),
        ("23;4;1", 4, 1),
        ("24;1;1;3;3", 2, 1),
        ("29;9", 9, 3),
    ],
)
def test_each_distribution_has_its_mean_and_sd(imported, stated, mean, sd):
    assert figures(imported(configuration(f"x;{stated}", "x"))) == approx((mean, sd), rel=1e-6)


@pytest.mark.parametrize(
    ("expression", "value"),
    [
        ("-x^2 + 2**-1*x", -7.5),
        ("x^x^0.5 - (x - 1) - -x/(2*x)", 3 ** sqrt(3) - 1.5),
        ("log(x) + log(x,2) + 1/log2(x)", log(3) + log(3, 2) + 1 / log(3, 2)),
        ("pmax(x,5)*pi + asinh(x - 1)", 5 * pi + asinh(2)),
        ("a.b <- x + 1; x = a.b*x; x <- x + e; x;", 14),
        ("y = exp(x); y*2", 2 * exp(3)),
    ],
)
def test_r_keeps_its_meaning(imported, expression, value):
    budget = imported(configuration("x;7;3;0.1 e;20;2", expression))
    name = budget.text.split("outputs:\n")[1].split(":")[0].strip()
    assert figures(budget, name)[0] == approx(value)


def test_names_that_clash_stay_apart(imported):
    budget = imported(configuration("pi;7;3;1 a.b;7;10;1 a_b;7;100;1", "pi + a.b - a_b"))
    assert figures(budget) == approx((-87, sqrt(3)))


def test_outputs_share_only_the_statements_that_are_the_same(imported):
    budget = imported(configuration("x;7;3;1", "a=2*x;b=a+1;b", "a=2*x;b=a-1;b"))
    assert [figures(budget, name)[0] for name in ("y1", "y2")] == [7, 5]
    assert budget.text.count("2*x") == 1


@pytest.mark.parametrize(
    ("expression", "words"),
    [
        ("max(x, 2)", "no function"),
        ("system(x)", "no function"),
        ("x*(x > 1)", "no comparisons"),
        ("Re(complex(real=x))", "no complex numbers"),
        ("x[1]", "not arithmetic"),
        ("x*e", '"e" is not defined'),
    ],
)
def test_what_the_grammar_lacks_stops_the_budget(imported, expression, words):
    budget = imported(configuration("x;7;3;1", expression))
    assert_stops(budget, words)
    assert expression in budget.text


@pytest.mark.parametrize(
    ("stated", "words", "expected"),
    [
        ("0;0.2", "Bernoulli", (0.2, 0.4)),
        ("27;100;0.2", "binomial", (20, 4)),
        ("26;10;8;12;0.9544997361", "estimate and u are not", (10, 1)),
    ],
)
def test_a_stand_in_must_be_accepted(imported, stated, words, expected):
    budget = imported(configuration(f"x;{stated}", "x"))
    assert_stops(budget, words)
    assert accepted(budget) == approx(expected)


def test_coefficients_come_row_by_row(imported):
    more = "correlation=true\ncopula=0\ncorrelationValue;0.1;0.2;0.3;0;0.4;-0.1"
    budget = imported(
        configuration("a;7;0;1 b;7;0;1 c;7;0;1 d;7;0;1", "a + 2*b + 3*c + 5*d*cos(1)", more=more)
    )
    d = 5 * cos(1)
    covariances = 0.1 * 2 + 0.2 * 3 + 0.3 * d + 0.4 * 2 * d - 0.1 * 3 * d
    assert figures(budget)[1] == approx(sqrt(14 + d * d + 2 * covariances))


@pytest.mark.parametrize(
    ("code", "copula", "words"),
    [(7, "1\ncopulaValue=5", "Student copula with ν = 5"), (9, "0", "less correlated")],
)
def test_a_copula_that_means_something_else_stops_the_budget(imported, code, copula, words):
    more = f"correlation=true\ncopula={copula}\ncorrelationValue;0.5"
    budget = imported(configuration(f"a;7;0;1 b;{code};0;1", "a + b", more=more))
    assert_stops(budget, words)
    assert accepted(budget) == approx((0, sqrt(3)))


def test_settings_are_named(imported):
    assert_noted(
        imported(configuration("x;7;3;1", "x", more="symmetrical=true")), "differs", "centred"
    )
    assert_stops(imported(configuration("x;7;3;1", "x", more="scale=2")), "scale=2")
    assert_stops(imported(configuration("x;28;3;1", "x")), "negative binomial")
    assert_stops(imported(configuration("x;99;3;1", "x")), '"99" is not known')


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (configuration("x;7;3,5;1", "x"), r':5: input "x": "mean" is "3,5"'),
        (configuration("x;7;3", "x"), "takes 2 figures"),
        (configuration("x;7;3;1 x;7;3;1", "x"), "two variables"),
        (configuration("x;7;3;1", "x").replace("nbVar=1", "nbVar=2"), "has 1 variables"),
        (configuration("x;7;3;1 z;7;3;1", "x", more="correlation=true"), "1 coefficients"),
        (configuration("x;7;3;1"), 'no "expression"'),
    ],
)
def test_a_damaged_file_is_refused(imported, text, message):
    with pytest.raises(InputError, match=message):
        imported(text)
