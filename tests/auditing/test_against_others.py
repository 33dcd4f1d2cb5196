"""A table against the protocol's model, and against the results of a comparison."""

import pytest

import gumcore
from gumcore.auditing.batch import Batch
from gumcore.auditing.options import HowToRead
from tests.auditing.helpers import SOUND, SOUND_U, audited, changed, found, saved
from tests.helpers import budget

INPUTS = {
    "Ls": "value: 50 mm, u: 10 nm, description: Reference",
    "dt": "value: 0 K, u: 0.03 K, aliases: [Temperature, temp]",
    "drift": "value: 0 nm, u: 4 nm",
}
NANOMETRES = "outputs: {y: {unit: nm}}"


def model(more="", alpha="11.5e-6", **inputs):
    equation = f"y = Ls + drift - [50 mm]*[{alpha} 1/K]*dt{more}"
    return budget(equation, NANOMETRES, **INPUTS, **inputs)


def test_rows_match_by_name_description_and_alias():
    result = audited(SOUND, model=model())
    assert result.findings == ()
    assert [row.input for row in result.rows] == ["Ls", "dt", "drift"]


def test_a_sensitivity_that_is_not_the_models_is_an_error():
    (finding,) = audited(SOUND, model=model(alpha="23e-6")).findings
    assert (finding.severity, finding.code, finding.cell) == ("error", "sensitivity", "F3")
    assert finding.recomputed == pytest.approx(1150)


def test_a_sensitivity_is_taken_at_the_participants_own_estimates():
    area = budget("y = a*b", a="value: 1 m, u: 1 mm", b="value: 1 m, u: 1 mm")
    text = "Source,Estimate,u,c\na,3 m,0.0010 m,{} m\nb,4 m,0.0010 m,3.0 m\n"
    assert audited(text.format("4.0"), model=area).passed
    assert found(audited(text.format("1.0"), model=area), "error") == [("sensitivity", "D2")]


def test_an_unmatched_row_is_listed_until_it_is_mapped():
    text = changed("Drift", "Ageing")
    codes = [each.code for each in audited(text, model=model()).findings]
    assert codes == ["missing-source", "unmatched-row"]
    assert audited(text, model=model(), row_map={"ageing": "drift"}).findings == ()
    with pytest.raises(gumcore.InputError, match='no input "drfit"'):
        audited(text, model=model(), row_map={"ageing": "drfit"})
    with pytest.raises(gumcore.InputError, match='no table has a row "aging"'):
        audited(text, model=model(), row_map={"aging": "drift"})


def test_a_source_that_is_left_out_is_valued():
    (finding,) = audited(SOUND, model=model(" + w", w="value: 0 nm, u: 10 nm")).findings
    assert (finding.code, finding.row) == ("missing-source", "w")
    assert finding.effect == pytest.approx((1 + 100 / SOUND_U**2) ** 0.5 - 1, rel=1e-3)


def test_a_second_order_term_that_matters_is_missed():
    inputs = {"da": "value: 0 1/K, u: 1e-6 1/K", "theta": "value: 0 K, u: 0.3 K"}
    (finding,) = audited(SOUND, model=model(" + [50 mm]*da*theta", **inputs)).findings
    assert (finding.code, finding.row) == ("missing-second-order", "da × theta")
    assert finding.recomputed == pytest.approx(15)


def test_a_model_that_matches_nothing_does_not_pass():
    assert not audited(SOUND, model=budget("y = x", NANOMETRES, x="value: 0 nm, u: 1 nm")).passed


@pytest.mark.parametrize(
    ("reported", "lab", "codes"),
    [
        ("0.021", "PTB", []),
        ("0.015", "PTB", ["reported-too-small"]),
        ("0.042", "PTB", ["reported-too-large"]),
        ("0.021", None, ["not-in-comparison"]),
    ],
)
def test_a_budget_must_give_the_reported_uncertainty(tmp_path, reported, lab, codes):
    results = saved(tmp_path, f"lab,value,u,unit\nPTB,0.1,{reported},µm\nNPL,0.1,0.03,µm\n")
    assert [each.code for each in audited(SOUND, comparison=results, lab=lab).findings] == codes


def test_an_export_after_an_audit_does_not_read_again_or_take_the_models_findings(tmp_path):
    table = saved(tmp_path, SOUND)
    expected = gumcore.export_budget(table)
    batch = Batch(table, HowToRead())
    in_kelvin = gumcore.loads("gumcore: 1\nmodel: y = t\ninputs: {t: {value: 0 K, u: 1 K}}")
    assert not batch.audit(model=in_kelvin).passed
    table.unlink()
    assert batch.export() == expected
