"""The symbols of units as reports and messages write them."""

import re

from gumcore.model.units.spelling import CELSIUS, FAHRENHEIT

_PRINTED = {
    **dict.fromkeys(CELSIUS, "°C"),
    **dict.fromkeys(FAHRENHEIT, "°F"),
    **dict.fromkeys(("deg", "degree", "degrees"), "°"),
    **dict.fromkeys(("'", "’", "arcmin", "arcminute"), "′"),
    **dict.fromkeys(('"', "”", "''", "′′", "’’", "arcsec", "arcsecond"), "″"),
    **{"um": "µm", "urad": "µrad", "1": ""},
}
_RECIPROCAL = re.compile(r"1?/(\w+)")  # 1/K or /K
_OPERATOR = re.compile(r"[ */·⋅]")


def printed(unit: str) -> str:
    """The symbol that a report prints, such as °C for degC."""
    return _PRINTED.get(unit, unit)


def with_unit(figure: str, unit: str) -> str:
    """A figure and its unit, spaced as the SI has it: "2 mm", but "30°"."""
    unit = printed(unit)
    if unit.startswith("1/"):  # "2 1/K" reads like a mixed fraction
        unit = unit.removeprefix("1")
    if unit in ("°", "′", "″"):
        return figure + unit
    if unit[:1].isdigit():
        unit = f"× {unit}"
    return f"{figure} {unit}".strip()


def per(numerator: str, denominator: str) -> str:
    """The symbol of one unit divided by another."""
    if numerator == denominator:
        return ""
    if denominator in ("", "1"):
        return numerator
    if reciprocal := _RECIPROCAL.fullmatch(denominator):
        factor = reciprocal[1]
        if "/" in numerator:  # after the slash, the factor would seem to divide
            return f"{factor} {numerator.removeprefix('1')}"
        return f"{numerator} {factor}".strip()
    if denominator[0].isdigit():  # such as 1e-6/K, which may only stand first
        return f"{numerator or 1} per {denominator}"
    if _OPERATOR.search(denominator):
        denominator = f"({denominator})"
    return f"{numerator or 1}/{denominator}"
