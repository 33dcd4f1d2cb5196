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
    ],
)
def test_bad_input_is_refused(source, options, words):
    with pytest.raises(gumcore.InputError) as caught:
        gumcore.cmc(source, monte_carlo=False, **options)
    assert words in str(caught.value)
