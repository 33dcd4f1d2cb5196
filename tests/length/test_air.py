"""NIST's own values are among the figures of `gumcore verify`."""

import pytest
from pytest import approx

from tests.helpers import by_both, by_gum, gum, refusal, text_of, warned

AIR = {
    "w": "value: 633 nm, u: 0",
    "t": "value: 20 °C, u: 0.1 K",
    "p": "value: 101.325 kPa, u: 30 Pa",
    "h": "value: 50 %, u: 5 %",
    "x": "value: 450 ppm, u: 200 ppm",
}
CIDDOR = "y = n_ciddor(w, t, p, h, x)"


def at(wavelength, celsius, kilopascals, percent):
    values = (f"{wavelength} nm", f"{celsius} °C", f"{kilopascals} kPa", f"{percent} %")
    return AIR | {name: f"value: {value}, u: 0" for name, value in zip("wtph", values, strict=True)}


@pytest.mark.parametrize(
    ("conditions", "birch_downs", "boensch_potulski"),
    [  # (n - 1) × 10⁹, from an independent implementation of each paper's constants
        ((633, 20, 101.325, 0), 271799.0, 271790.4),
        ((633, 20, 100, 100), 267393.1, 267367.9),
        ((633, 50, 120, 100), 287441.3, 287341.4),
        ((1700, 40, 110, 100), 270057.6, 269997.5),
        ((300, -40, 120, 0), 427071.6, 427063.0),
    ],
)
def test_formulas_that_nist_does_not_tabulate(conditions, birch_downs, boensch_potulski):
    calls = ("n_birch_downs(w, t, p, h)", "n_boensch_potulski(w, t, p, h, x)")
    values = [gum(f"y = 1e9*({call} - 1)", **at(*conditions)).value for call in calls]
    assert values == approx([birch_downs, boensch_potulski], abs=0.05)


@pytest.mark.parametrize(("celsius", "pascals"), [(-10, 259.90), (20, 2339.21), (50, 12351.27)])
def test_saturation_pressure(celsius, pascals):
    assert gum("y = p_sat(t)", t=f"value: {celsius} °C, u: 0").value == approx(pascals, abs=0.005)


def test_both_methods_see_through_ciddor():
    output = by_both(CIDDOR, **AIR).outputs["y"]
    slopes = [row.stated.sensitivity for row in output.gum.rows[1:]]
    assert slopes == approx([-9.548e-7, 2.683e-9, -8.503e-9, 1.435e-10], rel=4e-4, abs=0)
    assert output.gum.rows[1].formula == "(∂n_ciddor(w, t, p, h, x)/∂t)"
    assert output.monte_carlo.u == approx(output.gum.u, rel=0.004, abs=0)
    assert output.gum.u_second_order == approx(output.gum.u, rel=1e-3, abs=0)


def test_humidity_from_a_dew_point_and_temperature_in_kelvin():
    saturated = gum(CIDDOR, **at(633, 20, 100, 100)).value
    inputs = at(633, 20, 100, 100) | {"t": "value: 293.15 K, u: 0"}
    assert gum("y = n_ciddor(w, t, p, p_sat([20 degC]), x)", **inputs).value == approx(
        saturated, abs=1e-15
    )


def test_outside_a_range_there_is_a_warning():
    assert not by_gum(CIDDOR, **AIR).warnings
    assert warned(by_gum(CIDDOR, **at(633, 45, 100, 50)), "the temperature is 45 °C")
    assert warned(by_gum(CIDDOR, **at(1700, 20, 50, 90)), "; the pressure is 50 kPa")
    assert warned(by_gum("y = n_birch_downs(w, t, p, h)", **at(780, 20, 100, 50)), "wavelength")


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("w, t, p, 50, x", "comes to 5000 %"),
        ("w, t, p, h, 450", "CO₂ fraction"),
        ("w, p, t, h, x", "The order of the arguments"),
        ("w, t - [0 degC], p, h, x", "comes to -253.15 °C"),
        ("633, t, p, h, x", "is a pure number"),
        ("w, t, p, h", "wrong number"),
    ],
)
def test_slips_in_the_arguments_are_refused(arguments, words):
    assert words in refusal(text_of(f"y = n_ciddor({arguments})", **AIR))
