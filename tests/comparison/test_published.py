"""Four comparisons against their reports. The pilots worked from unrounded data.

Where a transcribed figure does not follow from its data, the test holds the one that does.
docs/published-comparisons.md lists them.
"""

import functools
import math

import jsonschema
import pytest
from pytest import approx
from ruamel.yaml import YAML

import gumcore
from tests.comparison.helpers import by_lab, excluded, rows_of
from tests.helpers import COMPARISONS

SIM = [f"sim-l-k3-{a}-{p}" for a in ("polygon", "blocks") for p in ("normal", "inverted")]
K1 = ["euromet-l-k1-steel", "euromet-l-k1-tc"]
TOLERANCES = {
    **{name: {"reference": 0.1, "u_reference": 0.1, "corrected": 1, "d": 1, "U_d": 0.6, "En": 0.06} for name in K1},
    **{name: {"reference": 0.003, "u_reference": 0.003, "d": 0.011, "U_d": 0.016} for name in SIM},
    "euramet-l-k3": {"reference": 0.004, "u_reference": 0.002, "birge": 0.07, "d": 0.011, "U_d": 0.011},
    "euramet-l-k7": dict.fromkeys(("reference", "u_reference", "d", "U_d"), 0.0015),
}  # fmt: skip


@functools.cache
def compared(name, **choices):
    return gumcore.compare(COMPARISONS / f"{name}.yaml", seed=1, **choices)


def measurands(name, **choices):
    return {measurand.name: measurand for measurand in compared(name, **choices).measurands}


def published(name, table):
    return rows_of(f"published/{name}-{table}.csv")


def does_not_follow(name, measurand, lab):
    """The keys of a published row that its report's own formula does not give."""
    if name == "euromet-l-k1-steel" and measurand in ("1.01 mm", "1.1 mm"):
        return {"U_d", "En", "d"} if lab == "OMH" else {"U_d", "En"}
    if name == "euromet-l-k1-tc" and lab == "SMD" and measurand in ("80 mm", "90 mm", "100 mm"):
        return {"U_d", "En"}
    return {"reference", "d"} if (name, measurand) == ("euramet-l-k7", "260 mm") else set()


@pytest.mark.parametrize("name", TOLERANCES)
def test_every_reference_value_and_degree_of_equivalence(name):
    ours = measurands(name)
    references, equivalences = published(name, "reference"), published(name, "doe")
    assert [row["measurand"] for row in references] == list(ours)
    for row in references + equivalences:
        measurand, lab = ours[row["measurand"]], row.get("lab")
        result = by_lab(measurand)[lab] if lab else measurand
        skipped = does_not_follow(name, row["measurand"], lab)
        for key in (TOLERANCES[name].keys() & row.keys()) - skipped:
            assert getattr(result, key) == approx(float(row[key]), abs=TOLERANCES[name][key]), row
        if "excluded" in row:
            assert (result.status == "excluded") == (row["excluded"] == "yes")


@pytest.mark.parametrize("name", K1)
def test_k1_follows_its_own_formula_where_the_printed_figures_do_not(name):
    ours = measurands(name)
    references = {row["measurand"]: row for row in published(name, "reference")}
    for row in published(name, "doe"):
        if does_not_follow(name, row["measurand"], row["lab"]):
            lab, reference = (
                by_lab(ours[row["measurand"]])[row["lab"]],
                references[row["measurand"]],
            )
            expanded = 2 * math.hypot(float(reference["u_reference"]), lab.u)  # A11
            deviation = float(row["corrected"]) - float(reference["reference"])  # A9
            assert lab.U_d == approx(expanded, abs=0.6)
            assert lab.d == approx(deviation, abs=1)
            assert lab.En == approx(deviation / expanded, abs=0.06)


@pytest.mark.parametrize("name", K1)
def test_k1_slopes_and_birge_ratios(name):
    ours, rows = list(measurands(name).values()), published(name, "reference")
    assert [m.drift.slope for m in ours] == approx(
        [float(r["slope_per_month"]) for r in rows], abs=0.015
    )
    ratios = [float(row["birge"]) for row in rows]
    if name.endswith("steel"):  # table 14 has them one column to the left
        ratios = [0.73, 0.61, 0.98, 0.59, 0.66, 1.26, 0.71, 1.46, 1.37, 1.67]
    assert [m.birge for m in ours] == approx(ratios, abs=0.01)


def test_k1_outliers_and_inconsistent_blocks():
    steel, carbide = map(measurands, K1)
    assert {n: excluded(m) for n, m in steel.items() if excluded(m)} == {
        "1.01 mm": ["OMH"],
        "1.1 mm": ["OMH"],
    }
    assert steel["1.01 mm"].steps[0].limit == approx(2.852, abs=5e-4)
    assert [name for name, m in steel.items() if not m.consistent] == ["80 mm", "90 mm", "100 mm"]
    assert not any(excluded(m) or not m.consistent for m in carbide.values())


@pytest.mark.parametrize("name", K1)
@pytest.mark.parametrize(("prefix", "drift"), [("raw", "none"), ("corrected", "linear")])
def test_k1_laboratories_over_all_blocks(name, prefix, drift):
    ours = {lab.lab: lab for lab in compared(name, drift=drift).labs}
    # In table 13b, the labels from MIKES to OMH stand one row too high.
    order = ["CMI", "MIKES", "DFM", "JV", "SP", "IMGC", "IPQ", "BEV", "CEM", "OMH"]
    relabelled = dict(zip(order[1:], order, strict=False)) if name.endswith("tc") else {}
    for row in published(name, "labs"):
        if row["lab"] != "OMH" and not (prefix == "raw" and row["lab"] in ("NMI-VSL", "SMU")):
            lab = ours[relabelled.get(row["lab"], row["lab"])]
            expected = [float(row[f"{prefix}_{key}"]) for key in ("mean_deviation", "s", "s_n")]
            assert [lab.mean_deviation, lab.s, lab.s_normalised] == approx(expected, abs=0.15), row


def test_sim_exclusions_in_their_order():
    found = [{n: excluded(m) for n, m in measurands(name).items() if excluded(m)} for name in SIM]
    assert found == [
        {"faces 2-3": ["INTI"]},
        {"faces 1-2": ["CENAM"], "faces 2-3": ["INTI"], "faces 7-8": ["CENAM", "NPLI"]},
        {"5 arcmin": ["CENAM"]},
        {"30 arcsec": ["INMETRO"], "5 arcmin": ["CENAM"]},
    ]


@pytest.mark.parametrize("name", SIM)
def test_sim_before_exclusion(name):
    ours = [(m.reference, m.u_reference) for m in measurands(name, exclude="none").values()]
    for result, row in zip(ours, published(name, "reference"), strict=True):
        if (name, row["measurand"]) == ("sim-l-k3-polygon-inverted", "faces 2-3"):
            row["reference_all"] = 0.2849  # the weighted mean of the six, worked out; printed 0.289
        assert result == approx(
            (float(row["reference_all"]), float(row["u_reference_all"])), abs=0.003
        )


def test_sim_by_its_rule_and_by_the_pilots_decision():
    decided = measurands("sim-l-k3-blocks-inverted")["5 arcsec"]
    by_rule = measurands("sim-l-k3-blocks-inverted", decisions=())["5 arcsec"]
    assert (decided.reference, by_rule.reference) == approx((0.485, 0.510), abs=0.003)
    assert [(s.lab, s.action, s.by) for s in decided.steps] == [("CENAM", "keep", "pilot")]
    assert excluded(by_rule) == ["CENAM"]


def test_k3_is_bilateral():
    ours = measurands("euramet-l-k3", exclude="en")
    expected = [float(row["abs_En"]) for row in published("euramet-l-k3", "reference")]
    assert [abs(m.labs[0].En) for m in ours.values()] == approx(expected, abs=0.04)
    assert [name for name, m in ours.items() if not m.consistent] == ["5 arcmin", "30 deg"]
    assert (ours["5 deg"].birge, ours["5 deg"].birge_limit) == approx((1.92, 1.96), abs=0.005)
    assert not any(m.steps for m in ours.values())


def test_k7_at_260_mm():
    (row,) = (r for r in published("euramet-l-k7", "reference") if r["measurand"] == "260 mm")
    weights = (1 / 0.095**2, 1 / 0.605**2)

    def mean(lne):
        return (weights[0] * lne - weights[1] * 2.290) / sum(weights)

    ours = measurands("euramet-l-k7")["260 mm"]
    assert [ours.reference, *(lab.d for lab in ours.labs)] == approx(
        [mean(-1.731), -1.731 - mean(-1.731), -2.290 - mean(-1.731)]
    )
    assert mean(-1.768) == approx(float(row["reference"]), abs=0.0015)


def test_k3_with_budgets():
    ours = measurands("euramet-l-k3-with-budgets")
    expected = {
        "30 deg": 0.1306,
        "5 deg": 0.1350,
        "30 arcmin": 0.1417,
        "5 arcmin": 0.3593,
        "10 arcsec": 0.1382,
    }
    for name, u in expected.items():
        lne, kim_lipi, _ = ours[name].labs
        assert (lne.u, kim_lipi.u) == approx((0.0967, u), abs=5e-5)
        assert 2 * kim_lipi.monte_carlo.u_d == approx(kim_lipi.U_d, rel=0.02)
    # One rectangular term has 87 % of that variance, so k = 2 is more than is needed.
    assert [name for name, m in ours.items() if not m.labs[1].monte_carlo.agrees] == ["5 arcmin"]


@pytest.mark.parametrize("path", sorted(COMPARISONS.glob("*.yaml")), ids=lambda path: path.name)
def test_shipped_files_satisfy_the_json_schema(path):
    jsonschema.validate(YAML(typ="safe").load(path), gumcore.schema("comparison"))
