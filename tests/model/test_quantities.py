import math

import pytest

from gumcore import InputError
from gumcore.model.quantities import parse_quantity
from gumcore.model.units import parse_unit, per

ARCSEC = math.pi / 648000


@pytest.mark.parametrize(
    ("si", "spellings"),
    [
        (1e-6, ["1e-6", "1E-06", "1 ppm", "1 µm", "1 μm", "1um", "1 µm/m", "1 urad", "1e−6"]),
        (0.5, [".5", "+0.5", "50 %", "50%", "50 %RH", "500 ‰", "5.e-1"]),
        (-0.1, ["-0.1", "−0.1", "–0.1", "- 0.1"]),
        (293.15, ["20 degC", "20 °C", "20°C", "20 ℃", "20 ºC", "20 ° C", "68 °F", "293.15 K"]),
        (2 * ARCSEC, ["2″", "2 arcsec", '2"', "2''", "2000 mas"]),
        (120 * ARCSEC, ["2′", "2 arcmin", "2'", "0° 2′"]),
        (-108910 * ARCSEC, ["-30° 15′ 10″", "−30°15'10\""]),
        (11.5e-6, ["11.5e-6 1/K", "11.5e-6/K", "11.5e-6 K^-1", "11.5e-6 K⁻¹", "11.5e-6 K-1"]),
        (11.5e-6, ["11.5 µm/(m K)", "11.5 um/m/K", "11.5 ppm/°C", "11.5×10⁻⁶ /K", "11.5 x 10^-6"]),
        (2e-9, ["2 nm K", "2 nm/(/K)", "2 nm/(1/K)", "2 nm/(K^-1)"]),
        (0.050000623, ["50 000 623 nm", "50.000 623 mm", "50_000_623 nm"]),
        (8000, ["8 g/cm^3", "8000 kg/m³", "8000 kg·m**-3", "8000 kg/m3", "80 hPa", "8 kΩ"]),
        (0.0254, ["1 in", "1 inch", "1000 thou", "1e6 µin"]),
    ],
)
def test_spellings(si, spellings):
    for text in spellings:
        assert parse_quantity(text).si == pytest.approx(si, rel=1e-15, abs=0), text


def test_equal_quantities_are_the_same_float():
    assert len({parse_quantity(t).si for t in ("50.1 mm", "0.0501 m", "50100000 nm")}) == 1
    assert len({parse_quantity(t).si for t in ("30 deg", "1800′", "108000″")}) == 1


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("1,5 mm", "decimal comma"),
        ("1,234", "decimal comma"),
        ("5 nmm", "not a known unit"),
        ("5 mil", "ambiguous"),
        ("30° 75′", "60 or more"),
        ("30° 1′ 1", "cannot be read"),
        ("20 °c", "ambiguous"),
        ("5 k", "ambiguous"),
        ("3 Np", "not a multiple"),
        ("1 µm/m K", "two ways"),
        ("1 m**9**9**9", "cannot be read"),
        ("1 m^999999999", "cannot be read"),
        ("1 (((m", "cannot be read"),
        ("1e999999999", "beyond"),
        ("1e200", "outside the range"),
        ("9" * 300, "longer than"),
        *((text, "not a number") for text in ("nan", ".inf", "1 2", "1.2.3", "10(1)", "1/3")),
        *((text, "not a number") for text in ("±1", "5 ± 1", "2024-01-02", "10^-6", "")),
        ("0x10", "cannot be read"),
    ],
)
def test_refusals(text, words):
    with pytest.raises(InputError, match=words):
        _ = parse_quantity(text).si


@pytest.mark.parametrize("numerator", ["nm", "", "m/s", "kg m^2", "1/K"])
@pytest.mark.parametrize("denominator", ["K", "1/K", "/K", "kg/m^3", "m K", "", "m^2"])
def test_a_quotient_of_units_reads_back_as_that_quotient(numerator, denominator):
    above, below, quotient = map(parse_unit, (numerator, denominator, per(numerator, denominator)))
    assert quotient.factor == above.factor / below.factor
    assert quotient.dimension == above.dimension * below.dimension**-1
