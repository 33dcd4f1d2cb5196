"""The refractive index of air, in the forms that NIST's Engineering Metrology Toolbox documents.

Arguments are in SI units, and the wavelength is that in vacuum. Only arithmetic operators are
used, so the same code serves floats and the nodes of a model.

`vapour` is the partial pressure of water, and `co2` the mole fraction of CO₂. Within a formula, s
is the square of the wavenumber in µm⁻², and t is the temperature in °C.
"""

import math
from typing import Any

Real = Any  # a float, or anything with its arithmetic

ICE_POINT = 273.15


def saturation_pressure(temperature: Real, over_ice: bool) -> Real:
    """The saturation pressure of water vapour: IAPWS 1997 over water, and IAPWS 1993 over ice."""
    if over_ice:
        ratio = temperature / 273.16
        root = ratio**0.5
        first = -13.928169 * (1 - 1 / (ratio * root))
        second = 34.7078238 * (1 - 1 / (ratio * root**0.5))
        return 611.657 * math.e ** (first + second)
    w = temperature - 0.238555575678 / (temperature - 650.175348448)
    a = (w + 1167.05214528) * w - 724213.167032
    b = (-17.0738469401 * w + 12020.8247025) * w - 3232555.03223
    c = (14.9151086135 * w - 4823.26573616) * w + 405113.405421
    return 1e6 * (2 * c / ((b * b - 4 * a * c) ** 0.5 - b)) ** 4


def birch_downs(wavelength: Real, temperature: Real, pressure: Real, vapour: Real) -> Real:
    """Edlén's equation as revised by Birch and Downs (1994), for 450 µmol/mol of CO₂."""
    s, t = _wavenumber_squared(wavelength), temperature - ICE_POINT
    standard = 1e-8 * (8342.54 + 2406147 / (130 - s) + 15998 / (38.9 - s))
    density = pressure / 96095.43 * (1 + 1e-8 * (0.601 - 0.00972 * t) * pressure)
    return 1 + (standard * density / (1 + 0.003661 * t) - 1e-10 * (3.7345 - 0.0401 * s) * vapour)


def edlen(wavelength: Real, temperature: Real, pressure: Real, vapour: Real) -> Real:
    """NIST's form of Birch and Downs, whose vapour term follows the temperature."""
    return birch_downs(wavelength, temperature, pressure, vapour * 292.75 / temperature)


def boensch_potulski(
    wavelength: Real, temperature: Real, pressure: Real, vapour: Real, co2: Real
) -> Real:
    """The equation of Bönsch and Potulski (1998)."""
    s, t = _wavenumber_squared(wavelength), temperature - ICE_POINT
    standard = 1e-8 * (8091.37 + 2333983 / (130 - s) + 15518 / (38.9 - s))
    dry = standard * (1 + 0.5327 * (co2 - 0.0004))
    density = pressure / 93214.6 * (1 + 1e-8 * (0.5953 - 0.009876 * t) * pressure)
    return 1 + (dry * density / (1 + 0.003661 * t) - 1e-10 * (3.8020 - 0.0384 * s) * vapour)


def ciddor(wavelength: Real, temperature: Real, pressure: Real, vapour: Real, co2: Real) -> Real:
    """Ciddor's equation (1996), which weights dry air and water vapour by their densities."""
    s, t = _wavenumber_squared(wavelength), temperature - ICE_POINT
    standard_air = 1e-8 * (5792105 / (238.0185 - s) + 167917 / (57.362 - s))
    dry_air = standard_air * (1 + 0.534 * (co2 - 450e-6))
    standard_vapour = 1.022e-8 * (295.235 + s * (2.6422 + s * (-0.03238 + 0.004028 * s)))

    enhancement = 1.00062 + 3.14e-8 * pressure + 5.6e-7 * t * t
    x = enhancement * vapour / pressure  # the mole fraction of water
    ratio = pressure / temperature
    virial = (
        1.58123e-6
        + t * (-2.9331e-8 + 1.1043e-10 * t)
        + x * (5.707e-6 - 2.051e-8 * t + x * (1.9898e-4 - 2.376e-6 * t))
    )
    compressibility = 1 - ratio * (virial - ratio * (1.83e-11 - 0.765e-8 * x * x))

    # Each density over that of its standard. The molar mass of dry air cancels in the first.
    dry_density = (1 - x) * (0.9995922115 * 288.15 / 101325)
    vapour_density = x * (0.018015 / 8.314472 / 0.00985938)
    return 1 + ratio / compressibility * (dry_density * dry_air + vapour_density * standard_vapour)


def _wavenumber_squared(wavelength: Real) -> Real:
    """The square of the vacuum wavenumber, in µm⁻²."""
    return (1e-6 / wavelength) ** 2
