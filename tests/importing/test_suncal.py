"""Files of Suncal."""

from math import e, log, sqrt

import pytest
from pytest import approx

import gumcore
from gumcore.errors import InputError
from tests.importing.checks import accepted, assert_noted, assert_stops, figures, result

Z_95, T_95_5 = 1.959964, 2.570582  # from tables of the normal and t distributions
T = "{name: T, mean: 20, units: degC, uncerts: [{std: 1.8, units: delta_degree_Fahrenheit}]}"


def calculation(expr, *inputs, output="", more=""):
    """In the oldest form, a single mapping."""
    function = f"{{name: y, expr: '{expr}', {output}}}"
    return f"functions: [{function}]\ninputs: [{', '.join(inputs)}]\n{more}"


def x(components, more="mean: 10"):
    return f"{{name: x, {more}, uncerts: [{components}]}}"


@pytest.mark.parametrize(
    ("component", "u"),
    [
        ("std: '.5', k: 2", 0.5),
        ("std: 9, unc: 1, k: 4", 0.25),
        ("unc: 1, k: 4, conf: .95, degf: .inf", 1 / Z_95),
        ("unc: 1, conf: .95, degf: 5", 1 / Z_95),
        ("dist: t, unc: 1, conf: .95, degf: 5", 1 / T_95_5),
        ("dist: uniform, a: 3, unc: 1, k: 2", sqrt(3)),
        ("dist: triangular, a: 6", sqrt(6)),
        ("dist: arcsine, a: 2", sqrt(2)),
        ("dist: resolution, a: 12", sqrt(12)),
        ("dist: curvtrap, a: 3, d: 1.5", sqrt(3.25)),
        ("dist: poisson, v: 4", 2),
        ("dist: poisson, v: 10", sqrt(10)),
        ("std: 1%", 0.1),
        ("std: 5ppm + 2ppmrange(100)", 250e-6),
        ("unc: 1% + 5%range(100), k: 2", 2.55),
        ("std: 2, units: percent", 0.02),
    ],
)
def test_a_component_has_its_u(imported, component, u):
    assert figures(imported(calculation("x", x(f"{{{component}}}")))) == approx((10, u), rel=1e-6)


def test_the_figure_of_a_t_is_its_sd(imported):
    budget = imported(calculation("x", x("{dist: t, std: 1, degf: 5}")))
    assert result(budget).rows[0].distribution == "t-by-sd"


def test_components_keep_their_units_and_degrees_of_freedom(imported):
    components = "{std: 3, degf: 9, units: micrometer}, {std: 0.004, degf: 16}"
    text = calculation("x", x(components, "mean: 10, units: millimeter"), output="units: um")
    gum = result(imported(text))
    assert (gum.value, gum.u, gum.dof, gum.p) == approx((10_000, 5, 625 / (9 + 16), 0.95))


@pytest.mark.parametrize(
    ("keys", "value", "u"),
    [
        ("mean: 0, typea: [1, 2, 6]", 3, sqrt(7 / 3 + 0.09)),
        ("mean: 3, typea: [1, 2, 6], numnewmeas: 1", 3, sqrt(7 + 0.09)),
        ("mean: 3, typea: [3], typea_uncert: 0.4", 3, 0.5),
    ],
)
def test_type_a_beside_a_part_of_its_mean(imported, keys, value, u):
    budget = imported(calculation("x", x("{std: 10%}", keys)))
    assert figures(budget) == approx((value, u))
    assert_noted(budget, "differs", "twice")
    assert "twice" in gumcore.loads(budget.text).declaration.content.description


def test_a_component_with_no_unit_beside_one_in_percent(imported):
    budget = imported(calculation("x", x("{std: 30, units: percent}, {std: 0.4}")))
    assert figures(budget) == approx((10, 0.5))
    assert_noted(budget, "differs", "as a plain number")


def test_python_keeps_its_meaning(imported):
    budget = imported(calculation("-x**2 + root(x,3)*e + ln(x)/log(x, 2) + 2^3*2", x("{std: 1}")))
    assert figures(budget)[0] == approx(-100 + 10 ** (1 / 3) * e + log(2) + 16)


@pytest.mark.parametrize(
    ("expr", "unit", "expected"),
    [
        ("T", "degF", (68, 1.8)),
        ("T - [15 degC]", "kelvin", (5, 1)),
        ("T*[2 J/K]", "joule", (586.3, 2)),
        ("T**2", "kelvin ** 2", (293.15**2, 586.3)),
    ],
)
def test_temperatures(imported, expr, unit, expected):
    assert figures(imported(calculation(expr, T, output=f"units: {unit}"))) == approx(expected)


def test_a_unit_that_the_file_defines(imported):
    inputs = x("{std: 1%}", "mean: 2, units: span"), "{name: c, mean: 3, units: sp / second}"
    more = "unitdefs: span = 0.2*meter = sp"
    budget = imported(calculation("x/c", *inputs, output="units: s", more=more))
    assert figures(budget) == approx((2 / 3, 0.02 / 3))


def test_a_correlation_holds_for_whole_inputs(imported):
    inputs = x("{std: 3, degf: 4}, {std: 4}"), "{name: z, mean: 1, uncerts: [{std: 5}]}"
    more = "correlations: [{var1: x, var2: z, cor: '0.5000'}]"
    budget = imported(calculation("x - z", *inputs, more=more))
    assert figures(budget) == approx((9, 5))
    assert_noted(budget, "differs", "Welch")
    assert_noted(budget, "differs", "keeps them independent")


def test_an_implicit_function(imported):
    budget = imported(calculation("y**2 + y - x = 0; y~2", x("{std: 1}", "mean: 6")))
    assert figures(budget) == approx((2, 0.2))


def test_a_tolerance(imported):
    output = "tolerance: {low: '-inf', high: '11', nominal: null, units: ''}"
    budget = imported(calculation("x", x("{std: 1}"), output=output))
    evaluated = gumcore.evaluate(gumcore.loads(budget.text), monte_carlo=False)
    assert evaluated.outputs["y"].conformity.probability == approx(0.841345, abs=1e-6)


def test_a_sweep_moves_relative_amounts_too(imported):
    more = "mode: sweep\nsweeps: [{var: x, comp: nom, values: [20, 40]}]"
    budget = imported(calculation("x", x("{std: 1%}"), more=more))
    assert budget.options == ("--over", "x_nominal=20, 40")
    loaded = gumcore.loads(budget.text, parameters={"x_nominal": "40"})
    gum = gumcore.evaluate(loaded, monte_carlo=False).outputs["y"].gum
    assert (gum.value, gum.u) == approx((40, 0.4))


def test_several_sweeps_are_named(imported):
    sweeps = "{var: x, comp: u, param: std, values: [1, 2]}, {var: x, param: df, values: [3, 4]}"
    budget = imported(calculation("x", x("{name: u, std: 1}"), more=f"sweeps: [{sweeps}]"))
    assert_noted(budget, "left out", "--each a column: 1, 2")
    assert_noted(budget, "left out", "over 3, 4")


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (calculation("x", x("{dist: laplace, scale: 2}")), "scale: 2"),
        (calculation("x", x("{std: 1, loc: 2}")), "loc: 2"),
        (calculation("x", x("{dist: uniform}")), '"a" is missing'),
        (calculation("x", x("{dist: t, std: 1, degf: 2}")), "ν ≤ 2"),
        (calculation("x", x("{std: 1%, units: mm}", "mean: 1, units: m")), "another unit"),
        (calculation("x", x("{std: 1}", "mean: 1, units: a"), more="unitdefs: a = 2*a"), "unit"),
        (calculation("x", x("{std: 1}", "mean: 1, units: 0*m")), "cannot be read"),
        (calculation("x", x("", "typea: [[1, 2], [3, 5]]")), "in groups"),
        (calculation("x", x("", f"typea: {list(range(51))}")), "autocorrelated"),
        (calculation("2*T", T), "from which zero"),
        (calculation("x*[c]", x("{std: 1}")), "no figure"),
        (calculation('__import__("os")', x("{std: 1}")), "Write its equation"),
        (calculation("x", x("{std: 1}"), more="gain: 2"), "gain: 2"),
    ],
)
def test_what_would_change_a_figure_stops_the_budget(imported, text, words):
    assert_stops(imported(text), words)


def test_a_gamma_once_accepted_leaves_the_estimate_alone(imported):
    budget = imported(calculation("x", x("{dist: gamma, alpha: 4, beta: 2}")))
    assert_stops(budget, "adds this distribution's mean")
    assert accepted(budget) == approx((10, 1))


def test_a_refusal_of_gumcore_becomes_a_note_with_its_line(imported):
    budget = imported(calculation("x + 1", x("{std: 1}", "mean: 1, units: m")))
    with pytest.raises(InputError) as refusal:
        gumcore.loads(budget.text)
    assert_noted(budget, "unresolved", f"line {refusal.value.place.line}:")


def test_text_stays_text(imported):
    keys = r'mean: 1, desc: "a: b\ninputs: {}"'
    component = r'{std: 1, name: "#,}", desc: "one\norder: 2"}'
    more = r'description: "  first\n\tsecond: #"'
    budget = imported(calculation("x", x(component, keys), more=more))
    assert result(budget).order == 1
    assert result(budget).rows[0].description == "a: b inputs: {}"
    assert gumcore.loads(budget.text).declaration.content.description == "first\nsecond: #"
