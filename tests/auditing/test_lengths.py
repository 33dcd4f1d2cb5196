"""Budgets in terms of the length L. The rows give Q[13, 0.1 L] nm: 5 and 12, and 0.06 and 0.08."""

import math

import pytest

import gumcore
from tests.auditing.helpers import audited, found, saved

FORMS = {
    "one column": "Source;Contribution / nm\nwringing;5.00\nphase;12.0\nair;0.0600 L\n"
    "heat;0.0800 L\nCombined uncertainty;Q[{a}, {b} L]\nL in mm\n",
    "a root": "Source;Contribution / nm\nwringing;5.00\nphase;12.0\nair;0.0600·L\n"
    "heat;0.0800·L\nCombined uncertainty;√({a}² + ({b} L)²)\nL in mm\n",
    "two columns": "Source;Fixed part / nm;Proportional part / (nm/mm)\nwringing;5.00;\n"
    "phase;12.0;\nair;;0.0600\nheat;;0.0800\nCombined uncertainty;{a};{b}\n",
    "two columns in Dutch": "Bron;Vast deel / nm;Lengte-afhankelijk / (nm/mm)\nwringing;5.00;\n"
    "phase;12.0;\nair;;0.0600\nheat;;0.0800\nu_c;{a};{b}\n",
    "sensitivities": "Source;u;Sensitivity;Contribution\nwringing;5.00 nm;1;5.00 nm\n"
    "phase;12.0 nm;1;12.0 nm\nair;6.00e-8;L;6.00e-8 L\nheat;0.0100 K;8.00e-6 L/K;8.00e-8 L\n"
    "Combined uncertainty;;;Q[{a} nm, {b}e-6 L]\n",
    "per mm": "Source;u_i / nm;u_i / nm per mm\nwringing;5.00;\nphase;12.0;\nair;;0.0600\n"
    "heat;;0.0800\nu_c;{a};{b}\n",
    "a small l": "Source;Contribution / nm\nwringing;5.00\nphase;12.0\nair;0.0600·l\n"
    "heat;0.0800·l\nCombined uncertainty;Q[{a}, {b} l]\n",
    "a program's root": "Source;Contribution / nm\nwringing;5.00\nphase;12.0\nair;0.0600 L\n"
    "heat;0.0800 L\nu_c = sqrt({a}^2 + ({b}*L)^2) nm\n",
    "a row for each term": "Source;Contribution / nm (L in mm)\nwringing;5.00\nphase;12.0\n"
    "air;0.0600 L\nheat;0.0800 L\nCombined, length independent;{a}\n"
    "Combined, length dependent;{b} L\n",
    "a power of one half": "Source;Contribution / nm\nwringing;5.00\nphase;12.0\nair;0.0600 L\n"
    "heat;0.0800 L\nu_c = [({a} nm)² + ({b} L)²]^1/2\n",
    "a sentence": "Source;Contribution / nm\nwringing;5.00\nphase;12.0\nair;0.0600 L\n"
    "heat;0.0800 L\n\nThe combined standard uncertainty is u = Q[{a}, {b} L] nm, L in mm.\n",
}
SOUND = FORMS["one column"].format(a="13.0", b="0.100")


@pytest.mark.parametrize("form", FORMS)
def test_both_terms_are_worked_out(form):
    budget = audited(FORMS[form].format(a="13.0", b="0.100"))
    assert (budget.findings, budget.unit) == ((), "nm")
    terms = budget.length_terms
    assert (terms.a, terms.b) == pytest.approx((13, 0.1))
    assert (terms.length_unit, terms.at) == ("mm", 100)
    assert budget.u == pytest.approx(math.hypot(13, 10))


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize(
    ("a", "b", "term"), [("12.5", "0.107", "constant term"), ("13.6", "0.0920", "term in L")]
)
def test_a_term_that_is_too_small_fails_though_the_other_makes_up_for_it(form, a, b, term):
    assert math.hypot(float(a), 100 * float(b)) > math.hypot(13, 10)
    errors = [f for f in audited(FORMS[form].format(a=a, b=b)).findings if f.severity == "error"]
    assert [(f.code, term in f.message) for f in errors] == [("total-too-small", True)]


def test_the_length_can_be_chosen():
    assert audited(SOUND, at="0.5 m").u == pytest.approx(math.hypot(13, 50))
    with pytest.raises(gumcore.InputError, match="not a length"):
        audited(SOUND, at="5 kg")


@pytest.mark.parametrize(
    "note",
    [
        "L in m",
        "where L is the nominal length of the gauge block expressed in metres",
        "L étant la longueur en mètres",
    ],
)
def test_the_unit_of_the_length_is_that_of_the_table(note):
    text = SOUND.replace("0.0600", "60.0").replace("0.0800", "80.0").replace("0.100", "100")
    budget = audited(text.replace("L in mm", note))
    assert (budget.findings, budget.length_terms.length_unit) == ((), "m")
    assert budget.u == pytest.approx(math.hypot(13, 10))


def test_a_unit_of_the_length_that_is_assumed_is_told():
    assert "the table does not say" in audited(SOUND.replace("L in mm\n", "")).how_read


def test_a_total_for_one_length_needs_that_length():
    text = SOUND.replace("Q[13.0, 0.100 L]", "23.9")
    assert "--at" in audited(text).findings[0].message
    assert audited(text, at="200 mm").findings == ()
    assert audited(text.replace("L in mm", "L = 200 mm")).findings == ()


def test_litres_are_not_a_length():
    budget = audited("Source,Contribution\nflask,0.030 L\nmeniscus,0.040 L\nCombined,0.050 L\n")
    assert (budget.unit, budget.length_terms, budget.findings) == ("L", None, ())


@pytest.mark.parametrize(("at_300", "codes"), [(33, []), (25, ["reported-too-small"])])
def test_the_formula_is_held_against_every_length_of_a_comparison(tmp_path, at_300, codes):
    results = f"nominal,lab,value,u,unit\n1 mm,PTB,0,13,nm\n100 mm,PTB,0,16,nm\n300 mm,PTB,0,{at_300},nm\n"
    results += "1 mm,LNE,3,9,nm\n100 mm,LNE,3,12,nm\n300 mm,LNE,3,20,nm\n"
    table, comparison = saved(tmp_path, SOUND, "PTB.csv"), saved(tmp_path, results, "results.csv")
    (budget,) = gumcore.audit(table, comparison=comparison).budgets
    assert [code for code, _ in found(budget)] == codes
    assert all("300 mm" in finding.message for finding in budget.findings)


def test_an_export_says_for_which_length_it_is(tmp_path):
    text = gumcore.export_budget(saved(tmp_path, SOUND), at="500 mm")
    assert "L = 500 mm" in text
    gum = gumcore.evaluate(gumcore.loads(text), monte_carlo=False).outputs["y"].gum
    assert gum.u == pytest.approx(math.hypot(13, 50))


def test_a_small_coefficient_in_decimals_is_of_the_number_of_the_length():
    text = "Source;Contribution / µm\nphase;0.00300\nair;0.0000400 L\nu_c;Q[0.00300, 0.0000400 L]"
    assert audited(text).u == pytest.approx(0.005)


@pytest.mark.parametrize(("u", "passes"), [("23.9", True), ("20.0", False)])
def test_a_total_for_one_length_is_held_against_the_formula(u, passes):
    assert audited(SOUND.replace("L in mm", f"u_c for L = 200 mm;{u}")).passed == passes


def test_one_finding_for_several_rows_does_not_quote_the_effect_of_the_first():
    rows = "".join(f"{name};5.0 nm;1;0.50 nm\n" for name in "abc")
    (finding,) = audited(
        f"Source;u;Sensitivity;Contribution\n{rows}Temperature;0.010 K;11.5e-6 L/K;0.115e-6 L\n"
        "Combined uncertainty;;;Q[0.87 nm, 0.115e-6 L]\n"
    ).findings
    assert finding.message.endswith('or the decimal point. So it is with "b" and "c".')
