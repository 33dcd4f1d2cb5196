"""Temperatures and angles, where the dimension alone does not catch a slip."""

import math

import pytest

from tests.helpers import by_both, by_gum, gum, refusal, text_of, warned

TEMPERATURES = {
    "t": "value: 20.5 degC, u: 0.3 degC",
    "s": "value: 19.5 °C, u: 0.4 K",
    "T": "value: 293.25 K, u: 0.1 K",
    "dT": "value: 0.25 K, u: 0.4 K",
}


def in_unit(unit):
    return f"outputs: {{y: {{unit: {unit}}}}}"


def test_degrees_as_radians():
    result = gum("y = x", in_unit("rad"), x="value: 10 deg, u: 1 deg")
    assert (result.value, result.u) == pytest.approx((0.174533, 0.017453), abs=1e-6)


def test_celsius_as_fahrenheit_by_both_methods():
    output = by_both("y = t", in_unit("°F"), t="value: 20 °C, u: 1 °C").outputs["y"]
    assert (output.gum.value, output.gum.u) == pytest.approx((68, 1.8))
    assert (output.monte_carlo.value, output.monte_carlo.u) == pytest.approx((68, 1.8), abs=0.008)
    assert output.monte_carlo.interval == pytest.approx((64.4, 71.6), abs=0.025)


@pytest.mark.parametrize(
    ("expression", "unit", "value", "u"),
    [
        ("t - s", "K", 1, 0.5),
        ("t - s", "degC", 1, 0.5),
        ("t - s", "degF", 1.8, 0.9),
        ("(t + s)/2", "degC", 20, 0.25),
        ("mean(t, s)", "K", 293.15, 0.25),
        ("t/3 + s/3 + t/3", "degC", 60.5 / 3, math.hypot(0.2, 0.4 / 3)),
        ("t + dT", "degC", 20.75, 0.5),
        ("T", "degC", 20.1, 0.1),
        ("max(t, s)", "degC", 20.5, 0.3),
        ("(t - [20 degC])*[2 nm/K]", "nm", 1, 0.6),
        ("(t - [293.15 K])*[2 nm/°C]", "nm", 1, 0.6),
        ("(T - [20 degC])*[2 nm/K]", "nm", 0.2, 0.2),
        ("((t + s)/2 - [68 degF])*[2 nm/K]", "nm", 0, 0.5),
        ("kelvin(t)/[1 K]", "'1'", 293.65, 0.3),
        ("2*T", "K", 586.5, 0.2),
    ],
)
def test_differences_and_means_of_temperatures(expression, unit, value, u):
    result = gum(f"y = {expression}", in_unit(unit), **TEMPERATURES)
    assert (result.value, result.u) == pytest.approx((value, u), abs=1e-9)


@pytest.mark.parametrize(
    "expression",
    [
        "[1e-5 1/K]*[1 m]*t",
        "t + [273.15 K]",
        "2*t",
        "t + s",
        "-t",
        "t/s",
        "1/t",
        "t^2",
        "abs(t)",
        "Q(t, s)",
        "t*dT",
    ],
)
def test_scaling_a_temperature_asks_for_kelvin(expression):
    message = refusal(text_of(f"y = {expression}", **TEMPERATURES))
    assert '"t" is a temperature' in message
    assert "give it in K" in message


def test_a_small_kelvin_value_is_not_shown_as_minus_273_celsius():
    assert "temperature or a difference" in refusal(
        text_of("y = dT", in_unit("°C"), **TEMPERATURES)
    )


@pytest.mark.parametrize("model", ["y = a - 30", "y = asin(sin(a)) - 30", "y = a + bare"])
def test_a_bare_number_is_not_added_to_degrees(model):
    text = text_of(model, a="value: 30.001 deg, u: 1″", bare="value: 0, u: 0.1")
    assert "has no unit" in refusal(text)


@pytest.mark.parametrize(
    ("expression", "words"),
    [
        ("sin(a*pi/180)", "converts an angle"),
        ("asin(sin(a))*180/pi", "converts an angle"),
        ("a/sin(30)", "takes it as radians"),
        ("t - c", "give it in K"),
        ("t - [20 degC] + c", "give it in K"),
    ],
)
def test_spreadsheet_habits_get_a_warning(expression, words):
    inputs = {"a": "value: 30 deg, u: 1″", "t": TEMPERATURES["t"], "c": "value: 0.02 °C, u: 0.01"}
    assert warned(by_gum(f"y = {expression}", **inputs), words)


def test_the_zero_of_the_celsius_scale_is_no_slip():
    assert not by_gum("y = t - [0 degC]", t=TEMPERATURES["t"]).warnings


def test_bare_inputs_are_not_taken_as_radians():
    assert "radians" in refusal(text_of("y = x", in_unit("arcsec"), x="value: 1, u: 0.1"))


@pytest.mark.parametrize(
    ("expression", "unit", "value"),
    [
        ("a - [30 deg]", "deg", 0),
        ("pi/2 - a", "deg", 60),
        ("sin(a)", "", 0.5),
        ("L + d", "mm", 50.001),
        ("L*d", "m^2", 5e-8),
        ("L*a", "mm", 50 * math.pi / 6),
        ("[2 V]/[4 mA]*d/L", "Ω", 0.01),
    ],
)
def test_the_unit_of_an_output_that_states_none(expression, unit, value):
    inputs = {"a": "value: 30 deg, u: 1″", "d": "value: 1 µm, u: 1 nm", "L": "value: 50 mm, u: 0"}
    output = by_gum(f"y = {expression}", **inputs).outputs["y"]
    assert (output.unit, output.gum.value) == (unit, pytest.approx(value))
