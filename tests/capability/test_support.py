import math

import pytest
from scipy import stats

import gumcore
from gumcore import files
from tests.helpers import BUDGETS, COMPARISONS

K3, K7 = COMPARISONS / "euramet-l-k3.yaml", COMPARISONS / "euramet-l-k7.yaml"


def comparison(tmp_path, offsets, u=10):
    """A's results stand off B's by these nm, at 10 mm, 20 mm and so on. B has u = 10 nm."""
    rows = [f"{10 * i} mm,A,{d},{u},nm\n{10 * i} mm,B,0,10,nm\n" for i, d in enumerate(offsets, 1)]
    (path := tmp_path / "c.csv").write_text("measurand,lab,value,u,unit\n" + "".join(rows))
    return path


def test_the_fit_to_lnes_line_scale_is_near_its_own_formula():
    result = gumcore.cmc(K7, lab="lne", unit="nm")
    (piece,) = result.pieces
    assert (result.form, result.low, result.high, result.supported) == ("quadrature", 1, 300, None)
    assert piece.unrounded_a == pytest.approx(56, abs=1)  # the report rounds U to 2 nm
    assert piece.unrounded_b == pytest.approx(0.70e-6, abs=0.01e-6)
    assert all(point.claim >= point.U for point in result.points)
    assert gumcore.cmc(K7, lab="LNE", claim="Q[56 nm, 0.7e-6 L]").supported


def test_kim_lipis_angle_claim_is_not_supported():
    result = gumcore.cmc(K3, lab="KIM-LIPI", claim="0.28″")
    assert result.supported is False
    assert [m.measurand for m in result.evidence.measurands if not m.supported] == ["5 arcmin"]
    assert "cannot tell which" in result.reasons[-1]
    # The 5′ results differ by 0.98″, and LNE's U is 0.20″.
    limit = stats.norm.isf((1 - 0.95 ** (1 / 5)) / 2) / 2
    assert result.supportable.a == math.ceil(100 * math.sqrt((0.98 / limit) ** 2 - 0.04)) / 100
    assert result.supportable.with_every_result == f"{math.sqrt(0.98**2 - 0.04):.2f}″"
    assert gumcore.cmc(K3, lab="KIM-LIPI", claim=result.supportable.statement).supported
    assert not gumcore.cmc(K3, lab="KIM-LIPI", claim=f"{result.supportable.a - 0.01}″").supported


def test_a_fitted_claim_that_would_not_be_supported_says_so():
    assert "would not support" in gumcore.cmc(K3, lab="KIM-LIPI").warnings[-1]


@pytest.mark.parametrize(
    ("offsets", "supported"),
    [([30] + [0] * 9, True), ([30] * 3 + [0] * 7, False), ([60] + [0] * 9, False), ([30], False)],
)
def test_chance_explains_only_a_few_results_a_little_beyond_1(tmp_path, offsets, supported):
    result = gumcore.cmc(comparison(tmp_path, offsets), lab="A", claim="20 nm")
    assert result.supported is supported
    beyond, chance = sum(map(bool, offsets)), 2 * stats.norm.sf(2)
    assert result.evidence.p_count == pytest.approx(
        stats.binom.sf(beyond - 1, len(offsets), chance)
    )


def test_the_criteria_can_be_changed(tmp_path):
    table = comparison(tmp_path, [30] + [0] * 9)
    assert not gumcore.cmc(table, lab="A", claim="20 nm", significance=1).supported
    assert gumcore.cmc(
        table, lab="A", claim="20 nm", over="L=10 mm..150 mm", margin="40 %"
    ).supported


def test_the_reference_value_is_recomputed_for_the_supportable_claim(tmp_path):
    result = gumcore.cmc(comparison(tmp_path, [100]), lab="A", claim="20 nm")
    assert result.supportable.a == math.ceil(math.sqrt(100**2 - 20**2))


def test_a_smaller_claim_than_the_reported_uncertainty_is_not_demonstrated(tmp_path):
    result = gumcore.cmc(comparison(tmp_path, [0, 0]), lab="A", claim="15 nm")
    assert (result.evidence.agrees, result.evidence.within_claim) == (True, False)
    assert result.supportable.a == 20


def test_a_range_beyond_the_results_is_not_covered(tmp_path):
    result = gumcore.cmc(
        comparison(tmp_path, [0] * 10), lab="A", claim="20 nm", over="L=10 mm..1 m"
    )
    assert (result.supported, result.evidence.range_covered) == (False, False)
    assert (result.supportable.low, result.supportable.high) == (0.01, 0.1)


def test_each_sub_range_needs_a_result(tmp_path):
    claim = "20 nm for L=10 mm..12 mm; 1 nm for L=12 mm..18 mm; 20 nm for L=18 mm..20 mm"
    result = gumcore.cmc(comparison(tmp_path, [0, 0]), lab="A", claim=claim)
    assert (result.supported, result.supportable.statement) == (False, "20 nm")
    assert result.kcdb[0]["comments"] == "NOT SUPPORTED."


def test_the_supportable_formula_keeps_close_to_the_results():
    smallest = gumcore.cmc(K7, lab="LNE", claim="Q[20 nm, 0.2e-6 L]").supportable
    assert (smallest.a, smallest.b) == pytest.approx((56, 0.7e-6), rel=0.02)


def test_results_outside_the_range_do_not_count(tmp_path):
    result = gumcore.cmc(
        comparison(tmp_path, [0, 0, 500]), lab="A", claim="20 nm", over="L=10 mm..20 mm"
    )
    assert result.supported
    assert "30 mm" in result.warnings[-1]


def test_a_budgets_claim_is_held_against_a_comparison():
    source = BUDGETS / "angle-block-kim-lipi-10arcsec.yaml"
    result = gumcore.cmc(source, evidence=K3, lab="KIM-LIPI")
    assert (result.statement, result.supported) == ("0.28″", False)
    assert gumcore.cmc(source, evidence=K3, lab="KIM-LIPI", measurands=["10″"]).supported


@pytest.mark.parametrize(
    ("source", "options"),
    [(K3, {}), (BUDGETS / "angle-block-lne.yaml", {"evidence": K3, "monte_carlo": False})],
)
def test_each_file_is_read_once(source, options):
    with files.recording() as readings:
        gumcore.cmc(source, lab="LNE", **options)
    paths = [reading.path for reading in readings]
    assert source in paths
    assert len(paths) == len(set(paths))
