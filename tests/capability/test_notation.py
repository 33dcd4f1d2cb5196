import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

import gumcore
from tests.helpers import BUDGETS, COMPARISONS

SCALE, K7 = BUDGETS / "line-scale.yaml", COMPARISONS / "euramet-l-k7.yaml"


# These are entries of RISE and NIM in the KCDB.
@pytest.mark.parametrize(
    ("text", "statement", "at", "expected"),
    [
        ("Q[10 nm, 30E-03 Rp]", "Q[10 nm, 30e-3 Rp]", "20 µm", math.hypot(10, 600)),
        ("Q[5 nm, 20E-03 Ra]", "Q[5.0 nm, 20e-3 Ra]", "20 µm", math.hypot(5, 400)),
        ("Q[20 nm, 30E-03 R]", "Q[20 nm, 30e-3 R]", "400 µm", math.hypot(20, 12000)),
        ("Q[22, 0.2L] nm, L in mm", "Q[22 nm, 0.20e-6 L]", "0.1 m", math.hypot(22, 20)),
        ("(0.1 + 0.0001L) µm, L in mm", "0.10 µm + 0.10e-6 L", "1000 mm", 0.2),
        ("5 minute", "5.0′", "90°", 5),
        ("U = 0.5 second", "0.50″", "100 µm", 0.5),
    ],
)
def test_published_entries_are_read(text, statement, at, expected):
    result = gumcore.cmc(claim=text, at=at)
    assert (result.statement, result.at.claim) == (statement, pytest.approx(expected))


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("0.1 µm + 1 µm/m", 0.15),
        ("±(0.1 + L/1000) µm, L in mm", 0.15),
        ("0.1 µm + 1 x 10-6 L (k = 2)", 0.15),
        ("sqrt((0.12 µm)^2 + (1e-6 L)^2)", 0.13),
        ("0.5 %", 0.25),
        ("1e-6 L", 50e-6),
        ("0.5 arc second", 0.5),
    ],
)
def test_the_notations_of_scopes_are_read(text, expected):
    assert gumcore.cmc(claim=text, at="50 mm").at.claim == pytest.approx(expected)


@given(st.integers(1, 999), st.integers(1, 999), st.integers(-12, -7), st.booleans())
def test_both_notations_read_back(a, b, exponent, is_linear):
    terms = f"{a} nm", f"{b}e{exponent} L"
    result = gumcore.cmc(claim=" + ".join(terms) if is_linear else f"Q[{', '.join(terms)}]")
    for text in (result.statement, result.numerical_statement):
        again = gumcore.cmc(claim=text)
        assert (again.a, again.b, again.form) == (a, float(f"{b}e{exponent}"), result.form)


def test_a_linear_claim_converts_to_a_quadrature_above_it():
    result = gumcore.cmc(claim="20 nm + 0.2e-6 L", over="L=0 mm..100 m", form="quadrature")
    assert result.statement == "Q[29 nm, 0.29e-6 L]"  # √2 times each, to touch it at 100 mm


@pytest.mark.parametrize(("stated", "allowed"), [("0.025 µm", True), ("24 nm", False)])
def test_a_certificate_may_not_be_below_the_claim(stated, allowed):
    assert (
        gumcore.cmc(claim="Q[22 nm, 0.2e-6 L]", at="50 mm", certificate=stated).at.allowed
        is allowed
    )


def test_an_entry_lists_the_ends_as_the_kcdb_does():
    options = {"over": "Rp=0.01 µm..20 µm", "service": "L/DimMet-2.2.1", "lab": "RISE"}
    (entry,) = gumcore.cmc(claim="Q[10 nm, 30E-03 Rp]", **options).kcdb
    assert entry["cmcUncertainty"] == {"lowerLimit": 10, "upperLimit": 610, "unit": "nm"}
    assert entry["cmcBaseUnit"] == {"lowerLimit": 1e-8, "upperLimit": 2e-5, "unit": "m"}
    assert (entry["kcdbServiceCategory"], entry["confidenceLevel"]) == ("L/DimMet-2.2.1", 95)


@pytest.mark.parametrize(
    ("source", "options", "words"),
    [
        (SCALE, {"over": "L=1 mm.."}, "open-ended"),
        (SCALE, {"over": "L<100 mm"}, "open-ended"),
        (SCALE, {"over": "L=1 mm..1 mm"}, "the same"),
        (SCALE, {"over": "L=1 K..2 K"}, "same kind"),
        (SCALE, {"over": "X=1 mm..2 mm"}, "no such parameter"),
        (SCALE, {"over": "t=1 K..2 K"}, "is an input"),
        (SCALE, {"claim": "0.28″"}, "one kind"),
        (SCALE, {"claim": "Q[1 µm, 1e-6 L]"}, "needs its range"),
        (SCALE, {"k": 1}, "from 2"),
        (SCALE, {"service": "gauge"}, "service number"),
        (SCALE, {"over": "L=0 mm..1 m", "form": "relative"}, "at zero"),
        (K7, {"lab": "LEN"}, 'no laboratory "LEN"'),
        (K7, {}, "--lab"),
        (K7, {"lab": "LNE", "claim": "< 50 nm"}, "open-ended"),
        (K7, {"lab": "LNE", "claim": "Q[56, 0.7L] nm"}, "L in mm"),
        (K7, {"lab": "LNE", "claim": "Q[56 nm, 0.7 L]"}, "implausibly"),
        (K7, {"lab": "LNE", "claim": "56"}, "pure number"),
        (K7, {"lab": "LNE", "over": "L=1°..2°"}, "one kind"),
        (K7, {"lab": "LNE", "at": "1 m"}, "outside the claim"),
        (None, {"claim": "Q[22 nm, 0.2e-6 L]", "certificate": "30 nm"}, "--at"),
        (SCALE, {"at": "100 mm"}, "without a range"),
        (SCALE, {"margin": 0.2}, "belong to a comparison"),
        (K7, {"lab": "LNE", "over": "L=1 m..2 m"}, "lies in the range"),
        (None, {"claim": "20 nm, k = 3"}, "--k"),
        (None, {"claim": "(10 + 2 t) nm, t in °C", "over": "t=290 K..300 K"}, "different zeros"),
        (None, {}, "nothing to work from"),
        ("", {"claim": "20 nm"}, "name of the file is empty"),
    ],
)
def test_bad_input_is_refused(source, options, words):
    with pytest.raises(gumcore.InputError) as caught:
        gumcore.cmc(source, monte_carlo=False, **options)
    assert words in str(caught.value)


@pytest.mark.parametrize(
    ("text", "at", "expected"),
    [
        ("0.3 µm + 0.2 µm/100 mm", "500 mm", 1.3),
        ("(0.1 + 2 L/m) µm", "500 mm", 1.1),
        ("(0.1 + L/250 mm) µm", "500 mm", 2.1),
        ("0.1 + 2L µm, L in m", "500 mm", 1.1),
        ("0.1 µm + 2 L µm, L in m", "500 mm", 1.1),
        ("0.1 µm + 2e-6 L, where L is the measured length", "500 mm", 1.1),
        ("sqrt(900 + 0.16 L²) nm, L in mm", "100 mm", 50),
        ("2 µin/in + 5 µin", "3 in", 11),
        ("5 µV + 2 parts in 10^6", "10 V", 25),
        ("0.02 % rdg + 5 µV", "1000 V", 200005),
        ("0.02 % + 0.005 V", "10 V", 0.007),
        ("0.1 % + 0.02 L", "10 L", 0.03),
        ("0.5 % + 0.1 L/min", "20 L/min", 0.2),
        ("2 mg + 1e-6 m", "1 kg", 3),
        ("1e-6 m + 2 mg", "1 kg", 3),
        ("2e-4 F + 0.3 N", "1 kN", 0.5),
        ("0.1 % × F", "2 kN", 0.002),
        ("0.15 K + 0.002 t", "100 °C", 0.35),
        ("0.1 % of reading + 0.3 °C", "-100 °C", 0.4),
        ("(0.15 + 0.002 t) °C, t in °C", "100 °C", 0.35),
        ("0.05 sec + 0.01 %", "100 s", 0.06),
        ("0.1 dB + 1 % of reading", "30 dB", 0.4),
        ("0,05 µm + 5.10⁻⁷ L", "100 mm", 0.1),
        ("0,05 µm + 0,5.10^-6.L", "100 mm", 0.1),
        ("0.5 µm + 2e-6 L (95 %)", "1 m", 2.5),
        ("(0.05 + 0.5 L[m]) µm", "100 mm", 0.1),
        ("Q[30, 0.4L] nm, L in mm, values range from 30 nm to 50 nm", "100 mm", 50),
        ("5 µV + 2e-6 × V", "10 V", 25),
        ("(2V + 0.5) µV, V in V", "10 V", 20.5),
        ("2e-4 F", "10 kN", 0.002),
        ("1.5e-6 m", "2 kg", 3e-6),
        ("2·10⁻⁶ U", "10 V", 2e-5),
        ("1 × 10⁻⁶ f", "10 MHz", 1e-5),
        ("2 parts in 10^9", "10 GHz", 2e-8),
        ("0,05 · Rz", "10 µm", 0.5),
        ("0,002 Q + 0,01 m³/h", "10 m³/h", 0.03),
        ("0.2″ + 0.00001 α", "10°", 0.56),
        ("(0.01 + 0.005 M) N m, M in N m", "10 N m", 0.06),
        ("0.005 + 0.01 Γ", "0.5", 0.01),
        ("0.2 %RH + 0.006 RH", "50 %RH", 0.5),
        ("0.15 °C + 0.002 t", "373.15 K", 0.35),
        ("0.15 K + 0.002 T, T in K", "100 °C", 0.8963),
        ("0,1 % de la lecture + 2 Pa", "1 kPa", 3),
        ("1′ 30″", "1°", 90),
        ("0,5 µm + 1,250e-6 L", "0,4 m", 1),
    ],
)
def test_a_unit_is_never_taken_for_the_variable(text, at, expected):
    result = gumcore.cmc(claim=text, at=at)
    assert (result.at.claim, result.warnings) == (pytest.approx(expected), ())
    for own in (result.statement, result.numerical_statement):
        again = gumcore.cmc(claim=own, at=at)
        assert (again.at.claim, again.warnings) == (pytest.approx(expected, rel=1e-5), ()), own


@pytest.mark.parametrize(
    ("text", "at", "words"),
    [
        ("0.3 µm + 2 mV", "1 m", "differ in dimension"),
        ("0.02 % + 0.005 mv", "1 V", "not a known unit"),
        ("1,500 µin", "1 in", "decimal comma"),
        ("Q[45,0,3L] nm, L in mm", "1 m", "decimal comma"),
        ("Q[56 nm, 0.7 L]", "1 m", "implausibly large"),
        ("0.3 µm + 0.004 L", "1 mm", "4 mm/m"),
        ("0.2 µm + 0.0005 L, L in mm", "1 m", "could be in µm or in mm"),
        ("Q[20 nm, 0.2e-6 L] + 5 nm", "1 m", "in quadrature and others linearly"),
        ("20 nm + 1e-6 L²", "1 m", "the power 2"),
        ("20 nm - 1e-6 L", "1 m", "negative term"),
        ("0.1 % FS", "1 V", "the range or the resolution"),
        ("0.5 % or 2 mN, whichever is greater", "1 N", "chooses between"),
        ("2 % + 30 ppm", "400 ppm", '"% of reading"'),
        ("5 µV + 2e-6 V", "V=10 V", "read as the variable"),
        ("0.01 V + 0.6R", "100 V", "more than one variable"),
        ("0.1 V + 2 d", "100 V", "more than one variable"),
        ("0.01 % rdg + 0.005 % R", "1 V", "more than one variable"),
        ("0.5 Pa + 0.01 % PE", "1 kPa", "the range or the resolution"),
        ("0.0035 % + 0.0005 %", "1 V", "If one is of the range"),
        ("1.5 %", "-10 dBm", "not of a power"),
        ("5 mK + 1e-5 T", "100 °C", '", T in K"'),
        ("0.5 µm + 2e-6 L (3)", "1 m", "remark in brackets"),
        ("20 µin (0.5 µm)", "1 m", "remark in brackets"),
        ("0.5 µm / 20 µin", "1 m", "one figure in two units"),
        ('0.0005"', "2 in", "for the inch"),
        ("Q[20, 0.2L], L in mm", "1 m", "no unit for the uncertainty"),
        ("30-50 nm", "1 m", "range of uncertainties"),
        ("k = 2", "1 m", "no figure"),
        ("1 µm + L/0", "1 m", "divides by zero"),
        ("(" * 200 + "1 µm" + ")" * 200, "1 m", "nests deeper"),
    ],
)
def test_what_could_be_misread_gets_a_message(text, at, words):
    try:
        said = " ".join(gumcore.cmc(claim=text, at=at).warnings)
    except gumcore.InputError as error:
        said = str(error)
    assert words in said


@pytest.mark.parametrize(
    "values",
    [
        "0.5 mm..100 mm",
        "0.5..100 mm",
        "0.5 … 100 mm",
        "0,5 mm to 0,1 m",
        "(0.5 to 100) mm",
        "0.5 mm – 100 mm",
        "0.5-100 mm",
        "5e-4 m ... 100 mm",
    ],
)
def test_claims_and_sweeps_read_the_same_ranges(values):
    claim = gumcore.cmc(claim="30 nm", over=f"L={values}")
    sweep = gumcore.sweep(gumcore.load(SCALE), "L", values, points=2, monte_carlo=False)
    millimetres = 1000 if sweep.unit == "m" else 1
    assert [claim.low * millimetres, claim.high * millimetres] == pytest.approx([0.5, 100])
    assert [point.value * millimetres for point in sweep.points] == pytest.approx([0.5, 100])


def test_a_range_may_be_an_inequality():
    claim = gumcore.cmc(
        claim="30 nm for 1 mm ≤ L ≤ 10 mm; 3e-6 L for 10 mm < L ≤ 100 mm", at="20 mm"
    )
    assert (claim.low, claim.high, claim.at.claim) == (1, 100, pytest.approx(60))


def test_a_strict_end_belongs_to_the_next_range():
    claim = "0.02 K for -80 °C ≤ t < 0 °C; 0.03 K for 0 °C ≤ t ≤ 200 °C"
    assert gumcore.cmc(claim=claim, at="0 °C").at.claim == pytest.approx(0.03)


@pytest.mark.parametrize(("stated", "allowed"), [("0.05 %", True), ("0.04 %", False)])
def test_a_certificate_may_state_a_relative_uncertainty(stated, allowed):
    assert gumcore.cmc(claim="0.05 %", at="10 kN", certificate=stated).at.allowed is allowed
