import math

import pint
import pytest
from pytest import approx

from gumcore import InputError
from gumcore.model.units import parse_unit, pint_names, unit_names
from tests.helpers import outcome, shown_in, text_of

# pint has these wrongly for a laboratory, or not at all.
OWN = {"G", "gauss", "mG", "kG", "Nm", "Pas", "dBm", "mdB", "dBc", "C", "cNm", "dNm"}


def test_the_listed_units_agree_with_pint():
    registry, compared = pint.UnitRegistry(), 0
    for symbol in {*unit_names._WITH_PREFIX, *unit_names._AS_THEY_ARE} - OWN:
        if symbol.isalpha() and symbol in registry:
            theirs, mine = registry.Quantity(1, symbol), parse_unit(symbol)
            base = "*".join(f"{name}**{float(power)}" for name, power in mine.dimension.powers)
            assert float(mine.factor) == approx(theirs.m_as(base), rel=1e-14, abs=0), symbol
            compared += 1
    assert compared > 80


@pytest.mark.parametrize(
    ("spellings", "factor", "si"),
    [
        ("kNm|kN m|kN·m|kN.m|kN-m", 1e3, "J"),
        ("mNm|N mm|Nmm", 1e-3, "J"),
        ("mPas|mPa.s|mPa s|cP", 1e-3, "Pa s"),
        ("ft-lbf|ft lbf|lbf·ft", 0.3048 * 0.45359237 * 9.80665, "J"),
        ("RPM|rpm|rev/min|r/min|revolutions per minute", math.pi / 30, "rad/s"),
        ("cmH2O|cm H2O|cmH₂O", 98.0665, "Pa"),
        ("inH2O|in H2O|inWC|in wc", 249.08891, "Pa"),
        ("mmHg|mm Hg", 133.322387415, "Pa"),
        ("%RH|% rH|%rh|% r.F.", 0.01, "1"),
        ("m°C|mK", 1e-3, "K"),
        ("mcd", 1e-3, "cd"),
        ("G|gauss", 1e-4, "T"),
        ("millimetres|millimeter", 1e-3, "m"),
    ],
)
def test_spellings_of_laboratories(spellings, factor, si):
    for unit in map(parse_unit, spellings.split("|")):
        assert (float(unit.factor), unit.dimension) == (approx(factor), parse_unit(si).dimension)
        assert not unit.doubt


@pytest.mark.parametrize(
    ("symbol", "taken", "other"),
    [
        ("kn", "knot", "kN"),
        ("gr", "grain", '"g"'),
        ("Mm", "megameter", '"mm"'),
        ("ton", "short_ton", '"t"'),
        ("c", "speed_of_light", "an SI unit"),
        ("W/mK", "millikelvin", "(m K)"),
        ("ms^-2", "millisecond", "m s"),
    ],
)
def test_a_symbol_that_could_be_misread_names_both_readings(symbol, taken, other):
    figures, said = outcome(text_of("y = x", x=f"value: 5 {symbol}, u: 1"))
    assert figures == approx((5, 1))
    assert f'Write "{taken}" if you mean that' in said
    assert other in said
    assert not parse_unit(taken).doubt


def test_the_dimensions_settle_whether_m_is_milli():
    values = {"k": "value: 2 W/mK, u: 0.1", "d": "value: 3 m, u: 0", "dT": "value: 1 K, u: 0"}
    assert 'write "(m K)"' in outcome(text_of("y = k*d*dT", shown_in("W"), **values))[1]
    values["k"] = "value: 2 W/(m K), u: 0.1"
    assert outcome(text_of("y = k*d*dT", shown_in("W"), **values)) == (approx((6, 0.3)), "")
    by_millikelvin = text_of("y = [2 nm/mK]*dT", shown_in("nm"), dT="value: 3 mK, u: 1")
    assert outcome(by_millikelvin) == (approx((6, 2)), "")


@pytest.mark.parametrize(
    ("symbol", "words"),
    [
        ("J/kgK", '"kg K"'),
        ("Kg", '"kg"'),
        ("ft-lb", "lbf"),
        ('µ"', "µin"),
        ("Np", "dB"),
        ("dBm/Hz", "dB"),
    ],
)
def test_refusals_say_what_to_write(symbol, words):
    with pytest.raises(InputError) as caught:
        parse_unit(symbol)
    assert words in caught.value.fix


def test_no_name_that_pint_takes_is_ruled_out_beforehand():
    registry = pint.UnitRegistry()
    names, prefixes = list(registry._units), list(registry._prefixes)
    words = [prefix + name for name in names for prefix in ("", "k", "micro")]
    words += [prefix + name for name in ("m", "inch", "Å") for prefix in prefixes]
    for word in [*words, *(f"{word}s" for word in words), "dimensionless"]:
        assert pint_names.may_be_known(word) or not registry.parse_unit_name(word), word


@pytest.mark.parametrize("word", ["LNE", "INMETRO", "yes", "Normal", "Laboratory"])
def test_ordinary_words_are_ruled_out_without_pint(word):
    assert not pint_names.may_be_known(word)
