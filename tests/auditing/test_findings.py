import re

import pytest

import gumcore
from gumcore.auditing.findings import CODES
from tests.auditing.helpers import SOUND, SOUND_U, audited, changed, found, saved
from tests.helpers import ROOT, text_of

MEND_TOTALS = (
    "20.9 nm",
    "{u} nm",
    "42 nm",
    "{U} nm",
    "Effective degrees of freedom,,,,,,459,\n",
    "",
)


def carried_through(u, *pairs):
    """A fault from which the laboratory went on to compute its totals."""
    return changed(*pairs, *MEND_TOTALS).format(u=u, U=round(2 * u))


def test_a_sound_table_has_no_finding():
    budget = audited(SOUND)
    assert budget.passed
    assert budget.findings == ()
    assert (budget.u, budget.dof) == pytest.approx((SOUND_U, SOUND_U**4 * 50 / 12**4), rel=1e-3)


@pytest.mark.parametrize(
    ("text", "code", "cell", "cause"),
    [
        (
            carried_through(17.3, "0.0289 K", "0.0204 K", "16.6 nm", "11.7 nm"),
            "standard-uncertainty",
            "E3",
            "fits a divisor of √6, not √3",
        ),
        (
            carried_through(17.3, "1.732,0.0289 K", "2.449,0.0204 K", "16.6 nm", "11.7 nm"),
            "divisor",
            "D3",
            "fits the triangular distribution",
        ),
        (
            carried_through(29.5, "12.0 nm,1,12.0 nm", "24.0 nm,1,24.0 nm"),
            "standard-uncertainty",
            "E2",
            "U is taken as u",
        ),
        (carried_through(12.7, "16.6 nm", "0.0289 nm"), "contribution", "G3", "sensitivity"),
        (carried_through(12.8, "16.6 nm", "1.66 nm"), "contribution", "G3", "10 times too small"),
        (changed("16.6 nm", "1.66 nm"), "contribution", "G3", "10 times too small"),
        (changed("4.08 nm,1", "4.08 µm,1"), "standard-uncertainty", "E4", "1000 times too large"),
        (carried_through(20.5), "total-too-small", "G5", 'leaves out row 4 ("Drift")'),
        (carried_through(12.7), "row-exceeds-total", "G5", "leaves out row 3"),
        (changed("42 nm", "21 nm"), "expanded-too-small", "G8", "is u itself"),
        (changed(",2,\n", ",1.5,\n", "42 nm", "31 nm"), "k-too-small", "G7", None),
        (changed("575 nm/K", "575 nm"), "unit", "F3", None),
    ],
)
def test_an_error_is_reported_once_with_its_cause(text, code, cell, cause):
    budget = audited(text)
    assert not budget.passed
    assert found(budget) == [(code, cell)]
    assert cause is None or cause in budget.findings[0].cause


def test_a_finding_gives_both_figures_and_the_effect_on_the_expanded_uncertainty():
    (finding,) = audited(carried_through(12.8, "16.6 nm", "1.66 nm")).findings
    assert (finding.row, finding.printed) == ("Temperature", 1.66)
    assert finding.recomputed == pytest.approx(16.6, abs=0.01)
    assert finding.effect == pytest.approx(SOUND_U / (144 + 1.66**2 + 100 / 6) ** 0.5 - 1, abs=1e-3)


@pytest.mark.parametrize(
    ("text", "code", "cell"),
    [
        (carried_through(32.7), "total-too-large", "G5"),
        (changed("459", "300"), "dof", "G6"),
        (changed("42 nm", "41.8 nm"), "digits", "G8"),
        (changed("42 nm", "63 nm"), "expanded-too-large", "G8"),
        (changed(",2,\n", ",2.3,\n", "42 nm", "48 nm"), "k-too-large", "G7"),
        (SOUND[: SOUND.index("Combined")], "no-total", "A1"),
        ("Source,u\na,3.0\na,3.0\nb,4.0\nCombined,5.8\n", "repeated-row", "A3"),
        ("Source,u,%\na,3.0,36\nb,4.0,46\nCombined,5.0,\n", "share", "C3"),
        ("Source,u,dof,u^4/v\na,3.0,9,9.0\nb,4.0,16,61\nCombined,5.0,,\n", "fourth-power", "D3"),
        ("Source,u\na,3.0\nb,4.0\nSubtotal,7.0\nc,12.0\nCombined,13.0\n", "subtotal", "A4"),
    ],
)
def test_a_slip_that_understates_nothing_is_a_warning(text, code, cell):
    budget = audited(text)
    assert budget.passed
    assert found(budget) == [(code, cell)]


def test_a_wrong_square_is_an_error():
    assert found(audited("Source,u,c,(c u)^2\na,3.0,1,9.0\nb,2.0,2.0,8.0\nCombined,,,4.1\n")) == [
        ("square", "D3")
    ]


@pytest.mark.parametrize(
    ("contribution", "passes"), [("0.64", False), ("0.65", True), ("0.75", True), ("0.76", False)]
)
def test_the_ends_of_an_interval_count(contribution, passes):
    row = f"a,0.07,10.0000000000,{contribution}000000000"
    assert audited(f"Source,u,c,Contribution\n{row}\n").passed == passes


@pytest.mark.parametrize(("total", "passes"), [("4.8", False), ("5.0", True), ("5.1", True)])
def test_a_total_may_be_rounded_up_but_not_down(total, passes):
    budget = audited(f"Source,u\na,3.010\nb,4.010\nCombined,{total}\n")  # 5.014
    assert (budget.passed, bool(budget.findings)) == (passes, not passes)


def test_a_round_total_is_not_taken_for_one_of_a_single_digit():
    assert found(audited("Source,u\na,8.0\nb,9.0\nCombined,10\n")) == [("total-too-small", "B4")]


def test_a_round_limit_does_not_hide_a_wrong_divisor():
    text = "Source,Half-width,Distribution,u\na,{},rectangular,{}\n"
    assert found(audited(text.format(20, "10.0")), "error") == [("standard-uncertainty", "D2")]
    assert found(audited(text.format(2, "1.00")), "note") == [("only-by-rounding", "D2")]


def test_few_degrees_of_freedom_need_a_larger_k():
    text = "Source,u,dof\na,10.0,3\nb,1.0,inf\nCombined,10.0,\nExpanded (k = 2),20,\n"
    (finding,) = audited(text).findings
    assert (finding.severity, finding.code) == ("error", "k-too-small")
    assert finding.recomputed == pytest.approx(3.31, abs=0.005)  # GUM table G.2


def test_monte_carlo_shows_a_dominant_rectangular_row():
    text = "Source,u,Distribution\na,10.0,rect.\nb,0.1,normal\nCombined,10.0,\nk,{},\nU,{},\n"
    budget = audited(text.format(2, 20))
    assert budget.k_monte_carlo == pytest.approx(0.9545 * 3**0.5, abs=0.005)
    assert found(budget) == [("k-by-monte-carlo", "B5")]
    assert audited(text.format(1.65, 17)).findings == ()  # as in EA-4/02, S9


def test_a_budget_file_is_held_against_its_own_evaluation(tmp_path):
    def findings(claims):
        inputs = {"a": "value: 0 nm, u: 3 nm, dof: 9", "b": "value: 0 nm, u: 4 nm"}
        text = text_of(
            "y = a + b", f"outputs: {{y: {{unit: nm}}}}\nclaimed: {{{claims}}}", **inputs
        )
        (budget,) = gumcore.audit(saved(tmp_path, text, "b.yaml")).budgets
        return [(each.code, each.line) for each in budget.findings]

    assert findings("u: 0.0050 µm, dof: 69, k: 2.04, U: 10 nm") == []
    assert findings("u: 4.5 nm, k: 2, U: 9.0 nm") == [("total-too-small", 7)]
    assert findings("U: 5.0 nm") == [("expanded-too-small", 7)]
    assert findings("dof: 69") == [("unreadable", 7)]


def test_the_manual_lists_every_code_and_no_other():
    source = "".join(p.read_text("utf-8") for p in (ROOT / "gumcore/auditing").rglob("*.py"))
    manual = (ROOT / "docs/audit.md").read_text("utf-8")
    rows = re.findall(r"^\| (.+?) \| (?:error|warning|note) \|", manual, re.M)
    listed = set(re.findall("`(.+?)`", " ".join(rows)))
    assert listed == set(CODES)
    assert all(f'"{code}"' in source for code in listed)


def test_a_misprint_in_a_small_row_says_once_that_it_leaves_the_result():
    text = "Source,u,Sensitivity,Contribution\na,100.000,1,100.000\nb,3.000,1,0.300\n"
    misprint = audited(text + "Expanded uncertainty (k=2),,,200.090\n").findings[0]
    assert (misprint.code, misprint.effect) == ("contribution", 0)
    assert misprint.message.count("It leaves U as it is.") == 1


@pytest.mark.parametrize(("printed", "passes"), [(15, False), (16, True), (17, True), (18, False)])
def test_the_worked_row_of_the_manual(printed, passes):
    # 0.0495 K / √3 × 574.5 nm/K = 16.42 nm, and 0.0505 K / √3 × 575.5 nm/K = 16.78 nm.
    heading = "Source,Limit,Distribution,Divisor,u,Sensitivity,Contribution\n"
    row = f"Temperature,0.050 K,Rectangular,√3,0.029 K,575 nm/K,{printed} nm\n"
    assert audited(heading + row).passed == passes
