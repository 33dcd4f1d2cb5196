import pytest

import gumcore
from tests.auditing.helpers import PUBLISHED, found
from tests.helpers import BUDGETS, COMPARISONS

TABLES = sorted(PUBLISHED.glob("*.csv"))


@pytest.fixture(scope="module")
def result():
    return gumcore.audit(TABLES)


@pytest.fixture(scope="module")
def budgets(result):
    return {budget.name: budget for budget in result.budgets}


def test_of_24_budgets_only_two_are_understated(budgets):
    assert len(budgets) == 24
    failed = {name: found(each, "error") for name, each in budgets.items() if not each.passed}
    assert failed == {"IPQ": [("row-exceeds-total", "M13")], "JV": [("total-too-small", "M10")]}
    assert [budgets[lab].u for lab in ("IPQ", "JV", "OMH")] == pytest.approx(
        [23.2, 25.4, 42.7], abs=0.05
    )
    assert found(budgets["OMH"]) == []


def test_a_wrong_dof_that_changes_nothing_is_a_warning(budgets):
    assert len(found(budgets["lne-angle-block"])) == 1
    finding = budgets["lne-angle-block"].findings[0]
    assert (finding.severity, finding.code, finding.printed) == ("warning", "dof", 238)
    assert finding.recomputed == pytest.approx(263, abs=0.5)
    assert finding.effect == 0


@pytest.mark.parametrize(
    ("block", "u", "dof"),
    [
        ("30deg", 0.1306, 397),
        ("5deg", 0.1350, 399),
        ("30arcmin", 0.1417, 278),
        ("5arcmin", 0.3593, 66),
        ("10arcsec", 0.1382, 376),
    ],
)
def test_a_sound_budget_has_no_finding(budgets, block, u, dof):
    budget = budgets[f"kim-lipi-angle-block-{block}"]
    assert found(budget) == []
    assert budget.u == pytest.approx(u, abs=1e-4)
    assert budget.dof == pytest.approx(dof, abs=1.5)  # a ν printed as 13 was 12.5


def test_only_like_budgets_stand_side_by_side(result, budgets):
    sources = {each.source: each for each in result.sources}
    assert (sources["wavefront"].unit, sources["wavefront"].median) == ("", 3.2)
    assert sources["face flatness"].unit != ""
    assert found(budgets["IPQ"], "note") == [("below-peers", "I13")]
    assert found(budgets["jv-line-scale"], "note") == []


def test_a_row_without_a_sensitivity_in_the_model_is_a_second_order_term():
    table, model = PUBLISHED / "jv-line-scale.csv", BUDGETS / "line-scale-jv.yaml"
    (budget,) = gumcore.audit(table, model=model).budgets
    assert found(budget) == [("digits", "F13")]
    (note,) = (each for each in budget.findings if each.severity == "note")
    assert (note.code, note.row) == ("second-order-row", "α")
    assert note.recomputed == pytest.approx(1e-6 * 0.03 * 1e6)


def test_budgets_give_what_was_reported_in_their_comparison():
    tables = [table for table in TABLES if "kim-lipi" in table.name]
    result = gumcore.audit(tables, comparison=COMPARISONS / "euramet-l-k3.csv")
    assert [found(budget) for budget in result.budgets] == [[]] * 5


@pytest.mark.parametrize("table", TABLES[1:], ids=lambda path: path.stem)
def test_an_exported_table_evaluates_to_its_own_uncertainty(budgets, table):
    budget = gumcore.loads(gumcore.export_budget(table))
    gum = gumcore.evaluate(budget, monte_carlo=False).outputs["y"].gum
    assert gum.u == pytest.approx(budgets[table.stem].u, rel=0.003)
