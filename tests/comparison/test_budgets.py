"""The participants' budgets in a comparison, with the findings of their audit."""

import shutil

import pytest
from pytest import approx

import gumcore
from tests.comparison.helpers import refused
from tests.helpers import COMPARISONS, ROOT, text_of

PUBLISHED = ROOT / "tests/auditing/published"
TABLE = """Source,u,Sensitivity,Contribution
Reference,{0} nm,1,{0} nm
Temperature,0.040 K,100 nm/K,{1} nm
Combined standard uncertainty,,,{2} nm
"""


def comparison(folder, participants, rows="lab,value,u,unit\nA,0,0.005,um\nB,0.004,0.005,um\n"):
    (folder / "results.csv").write_text(rows, "utf-8")
    path = folder / "c.yaml"
    path.write_text(f"gumcore: 1\nresults: results.csv\nparticipants: {participants}\n", "utf-8")
    return path


def codes_of(budget):
    return {finding.code for finding in budget.findings}


def test_the_budgets_of_a_published_comparison():
    result = gumcore.compare(COMPARISONS / "euramet-l-k3-with-budgets.yaml", trials=1000)
    budgets = {(budget.lab, budget.measurand): budget for budget in result.budgets}
    assert len(budgets) == 10
    budget = budgets["KIM-LIPI", "5 deg"]  # appendix 9.2.2 of the report
    sources = {source.name: source.contribution for source in budget.sources}
    assert (budget.u, budget.u_reported) == approx((0.135, 0.14), abs=5e-4)
    assert (sources["encoder"], sources["calibration"]) == approx((0.0577, 0.0950), abs=5e-5)
    assert not [budget for budget in result.budgets if budget.findings]


def test_a_submitted_table_is_audited_and_changes_no_u(tmp_path):
    (tmp_path / "a.csv").write_text(TABLE.format("3.0", "4.0", "5.0"))
    (tmp_path / "b.csv").write_text(TABLE.format("12.0", "0.40", "12.0"))
    result = gumcore.compare(comparison(tmp_path, "{A: {submitted: a.csv}, B: {submitted: b.csv}}"))
    sound, faulty = result.budgets
    assert [lab.u for lab in result.measurands[0].labs] == [0.005, 0.005]
    assert [source.contribution for source in sound.sources] == approx([0.003, 0.004])
    assert (sound.u, sound.findings) == (approx(0.005), ())
    assert codes_of(faulty) >= {"contribution", "reported-too-small"}
    gumcore.write_report(result, tmp_path / "r.md")
    text = (tmp_path / "r.md").read_text("utf-8")
    assert "The audit of the uncertainty budgets finds errors for B." in text
    assert "is 10 times too small" in " ".join(text.split())
    assert "b.csv" in text.partition("Record of the run")[2]


def test_a_table_in_terms_of_length_is_taken_at_each_nominal_value(tmp_path):
    table = "Source,Contribution\nReference,3.0 nm\nTemperature,0.040e-6 L\n"
    (tmp_path / "a.csv").write_text(table + 'Combined uncertainty,"Q[3.0 nm, 0.040e-6 L]"\n')
    rows = "measurand,lab,value,u,unit\n" + "".join(
        f"{length} mm,{lab},0,{u},nm\n" for length, u in ((1, 3.0), (100, 5.0)) for lab in "AB"
    )
    budgets = gumcore.compare(comparison(tmp_path, "{A: {submitted: a.csv}}", rows)).budgets
    assert [budget.u for budget in budgets] == approx([3, 5], abs=1e-3)
    assert not [budget for budget in budgets if budget.findings]


def test_one_file_may_hold_the_budgets_of_all(tmp_path):
    shutil.copy(PUBLISHED / "euromet-l-k1-100mm-steel.csv", tmp_path / "all.csv")
    rows = "lab,value,u,unit\nMETAS,-115,12,nm\nPTB,-145,11,nm\nXY,0,9,nm\n"
    path = comparison(tmp_path, "{PTB: {submitted: all.csv}, METAS: {submitted: all.csv}}", rows)
    largest = [max(s.contribution for s in b.sources) for b in gumcore.compare(path).budgets]
    assert largest == approx([7, 5.8])  # the gauge's temperature
    assert "several budgets" in refused(comparison(tmp_path, "{XY: {submitted: all.csv}}", rows))


def test_the_claim_and_the_notice_of_a_budget_file_reach_the_comparison(tmp_path):
    more = "claimed: {u: 4.0 nm}\nreport: {notice: ILLUSTRATIVE}"
    inputs = {"a": "value: 0 nm, u: 3 nm", "b": "value: 0 nm, u: 4 nm"}
    (tmp_path / "a.yaml").write_text(text_of("y = a + b", more, **inputs))
    result = gumcore.compare(comparison(tmp_path, "{A: {budget: a.yaml}}"), trials=1000)
    assert codes_of(result.budgets[0]) == {"total-too-small"}
    gumcore.write_report(result, tmp_path / "r.md")
    assert "a.yaml: ILLUSTRATIVE" in (tmp_path / "r.md").read_text("utf-8")


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (None, "no such file"),
        ("Dear pilot,\nregards\n", "gumcore audit"),
        (TABLE.format(3, 4, 5).replace("nm", "g"), "does not suit the results"),
    ],
)
def test_a_submitted_file_that_cannot_serve_is_refused(tmp_path, content, words):
    if content:
        (tmp_path / "a.csv").write_text(content)
    assert words in refused(comparison(tmp_path, "{A: {submitted: a.csv}}"))
