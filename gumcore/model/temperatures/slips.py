"""Warnings and notes for a sum that meets its need, but may not be what its author meant."""

from collections.abc import Iterator

from gumcore.errors import listed, quoted
from gumcore.model.temperatures.open_kinds import is_like_celsius
from gumcore.model.temperatures.sums import SURELY_THERMODYNAMIC, Need, Reading, Summand, Use


def warnings_on(use: Use, reading: Reading) -> Iterator[str]:
    in_kelvin = [s for s in use.sum.temperatures(reading) if not s.is_on_a_scale]
    ice_points = [summand for summand in in_kelvin if summand.is_ice_point]
    if _adds_ice_point_again(use, ice_points, in_kelvin) and use.sum.count(reading) == 2:
        yield f"In {quoted(use.text)}, 273.15 K is added to what is in kelvin already. Drop it."
    if _converts_to_celsius(use, ice_points, in_kelvin):
        yield (
            f"In {quoted(use.text)}, {quoted(ice_points[0].name)} converts to °C, which gumcore "
            "does itself. Drop it, and put the thermodynamic temperature in kelvin()."
        )
    for product in _products_meant_in_celsius(use, reading):
        yield (
            f"In {quoted(use.text)}, {quoted(product.name)} counts from 0 K. If it gives a "
            "temperature in °C, write it as (… + [0 degC]). If it is thermodynamic, put it "
            "in kelvin()."
        )


def _adds_ice_point_again(use: Use, ice_points: list[Summand], in_kelvin: list[Summand]) -> bool:
    """Whether it is like kelvin(t) + [273.15 K]."""
    stated = [summand for summand in in_kelvin if summand.stated]
    return any(use.sum.have_one_sign(ice, summand) for ice in ice_points for summand in stated)


def _converts_to_celsius(use: Use, ice_points: list[Summand], in_kelvin: list[Summand]) -> bool:
    """T - [273.15 K] is a difference, which only in °C has the figure of the temperature."""
    if use.need is not Need.RESULT or use.is_shown_in_celsius:
        return False
    if not (use.is_shown_on_a_scale or use.sum.on_a_scale):
        return False
    return any(use.sum.have_opposite_signs(ice, s) for ice in ice_points for s in in_kelvin)


def _products_meant_in_celsius(use: Use, reading: Reading) -> Iterator[Summand]:
    """(R/R0 - 1)/A has the dimension of a difference, but is often a temperature in °C.

    That shows where it is compared with one temperature.
    """
    temperatures = use.sum.temperatures(reading)
    if len(temperatures) != 1 or use.is_shown_in_celsius:
        return
    (temperature,) = temperatures
    for summand in use.sum.weights:
        if summand.origin != "product" or not use.sum.have_opposite_signs(summand, temperature):
            continue
        has_its_figure = is_like_celsius(summand, temperature.kelvins(reading))
        is_alike = has_its_figure and _reports_from_a_scale(use, temperature)
        is_far_below = summand.size < SURELY_THERMODYNAMIC and _is_reference(use, temperature)
        if is_alike or is_far_below:
            yield summand


def _reports_from_a_scale(use: Use, temperature: Summand) -> bool:
    """Whether the sum is an output with a stated unit, and its temperature is in °C or °F."""
    return use.need is Need.RESULT and use.unit is not None and temperature.is_on_a_scale


def _is_reference(use: Use, temperature: Summand) -> bool:
    """Whether it is like the [293.15 K] of x - [293.15 K]."""
    is_certain = temperature.is_whole_celsius or temperature.stated is not None
    return is_certain and use.sum.weights[temperature] < 0


def notes_on(use: Use, reading: Reading) -> Iterator[str]:
    """A note if 273.15 K is taken off a result that only its size shows to be a temperature."""
    if use.need is not Need.RESULT or not use.is_shown_on_a_scale or use.sum.count(reading) != 1:
        return
    temperatures = use.sum.temperatures(reading)
    if not any(s.is_on_a_scale or s.stated or s.is_whole_celsius for s in temperatures):
        names = listed(dict.fromkeys(summand.name for summand in temperatures))
        yield f'By its size, {names} counts as a temperature. If not, add "kind: difference".'
