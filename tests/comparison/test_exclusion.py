import itertools

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy import stats

import gumcore
from gumcore.comparison.exclusion.rules import grubbs_limit
from tests.comparison.helpers import analysed, by_lab, excluded, results

RULES = ["en", "birge", "grubbs", "largest-subset"]
ONE_OFF = results([0, 0.5, -0.5, 0.2, -0.1, 9], [1] * 6)


def decision(action, lab):
    return [{"action": action, "lab": lab, "reason": "agreed"}]


def test_nothing_is_excluded_unless_asked_for():
    result = analysed(ONE_OFF)
    assert (result.steps, result.consistent) == ((), False)


@pytest.mark.parametrize("rule", RULES)
def test_each_rule_finds_a_clear_outlier_and_records_it(rule):
    result = analysed(ONE_OFF, exclude=rule)
    assert [(step.lab, step.action, step.by) for step in result.steps] == [("F", "exclude", rule)]
    assert (result.reference, result.labs[-1].U_d) == approx((0.02, 2 * 1.2**0.5))


@pytest.mark.parametrize("rule", RULES)
def test_a_bilateral_comparison_never_excludes(rule):
    assert analysed(results([0, 100], [1, 1]), exclude=rule).steps == ()
    assert (
        sum(lab.contributes for lab in analysed(results([0, 100, 300], [1] * 3), exclude=rule).labs)
        >= 2
    )


@pytest.mark.parametrize("rule", RULES)
def test_no_rule_excludes_what_the_pilot_keeps(rule):
    assert by_lab(analysed(ONE_OFF, exclude=rule, decisions=decision("keep", "F")))["F"].contributes


def test_a_withdrawn_result_is_gone_and_an_excluded_one_keeps_its_degree_of_equivalence():
    withdrawn, left_out = (
        analysed(ONE_OFF, decisions=decision(a, "f")) for a in ("withdraw", "exclude")
    )
    assert (withdrawn.reference, left_out.reference) == approx((0.02, 0.02))
    assert "F" not in by_lab(withdrawn)
    assert (by_lab(left_out)["F"].status, by_lab(left_out)["F"].d) == ("excluded", approx(8.98))
    assert [(s.lab, s.by, s.reason) for s in withdrawn.steps] == [("F", "pilot", "agreed")]


def test_birge_stops_once_the_whole_is_consistent_and_en_does_not():
    table = results([0] * 9 + [2.5], [1] * 10)
    assert (
        excluded(analysed(table, exclude="birge")),
        excluded(analysed(table, exclude="en")),
    ) == ([], ["J"])


@pytest.mark.parametrize(
    ("count", "one", "five"), [(3, 1.155, 1.155), (10, 2.482, 2.290), (16, 2.852, 2.585)]
)
def test_the_limits_of_grubbs_in_iso_5725_2(count, one, five):
    assert (grubbs_limit(count, 0.01), grubbs_limit(count, 0.05)) == approx((one, five), abs=0.001)


def test_a_straggler_is_recorded_and_stays():
    result = analysed(results([-1, 1] * 4 + [0, 4.8], [1] * 10), exclude="grubbs")
    assert [(step.lab, step.action) for step in result.steps] == [("J", "straggler")]
    assert result.labs[-1].contributes


@given(st.integers(0, 10**6), st.integers(3, 9), st.booleans())
def test_the_subsets_are_those_that_trying_all_of_them_finds(seed, count, keep_first):
    random = np.random.default_rng(seed)
    x, u = random.normal(0, 3, count), random.choice([0.5, 1, 1, 2], count)
    names = {chr(ord("A") + i) for i in range(count)}
    for size in range(count, 1, -1):
        passing = []
        for members in map(list, itertools.combinations(range(count), size)):
            chi_squared = np.sum(
                ((x[members] - np.average(x[members], weights=u[members] ** -2)) / u[members]) ** 2
            )
            if chi_squared <= stats.chi2.ppf(0.95, size - 1) and (0 in members or not keep_first):
                passing.append(
                    (chi_squared, tuple(sorted(names - {chr(ord("A") + i) for i in members})))
                )
        if passing:
            break
    passing.sort()
    result = analysed(
        results(x, u), exclude="largest-subset", decisions=decision("keep", "A") * keep_first
    )
    assert [(s.chi_squared, s.without) for s in result.subsets] == [
        (approx(c), w) for c, w in passing
    ]
    assert tuple(excluded(result)) == (passing[0][1] if passing else ())


def test_a_hundred_laboratories():
    random = np.random.default_rng(1)
    x = np.concatenate([random.normal(0, 0.8, 70), random.normal(30, 5, 30)])
    table = results(x, random.uniform(1, 1.5, 100), lab=[f"L{i:02}" for i in range(100)])
    assert excluded(analysed(table, exclude="largest-subset")) == [f"L{i}" for i in range(70, 100)]


def test_countless_ties_are_cut_off_with_a_warning():
    table = results([-2, 2] * 20, [1] * 40, lab=[f"L{i}" for i in range(40)])
    comparison = gumcore.compare(table, exclude="largest-subset")
    assert len(comparison.measurands[0].subsets) == 200
    assert "Only the 200 best" in comparison.warnings[0]
