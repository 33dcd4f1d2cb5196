"""A result whose row is ignored is told as plainly as one that is withdrawn."""

import pytest

import gumcore

ROWS = "lab,nominal / mm,value / nm,u / nm\nA,1,10,1\nB,1,12,1\nC,1,{},1\nA,5,20,1\nB,5,24,1\n"


def ignoring(tmp_path, rows, value="90", **choices):
    path = tmp_path / "results.csv"
    path.write_text(ROWS.format(value))
    return gumcore.compare(path, table={"row_roles": {"ignore": rows}}, **choices)


@pytest.mark.parametrize("value", ["90", "9 or 10"])
def test_an_ignored_result_is_a_withdrawal(tmp_path, value):
    first, second = ignoring(tmp_path, ["4"], value).measurands
    assert first.reference == pytest.approx(11)
    assert [(step.lab, step.action) for step in first.steps] == [("C", "withdraw")]
    assert not second.steps


def test_its_laboratory_has_a_code_though_it_has_no_other_result(tmp_path):
    comparison = ignoring(tmp_path, ["4"], codes=str(tmp_path / "key.csv"))
    (step,) = comparison.measurands[0].steps
    assert f"C,{step.lab}" in (tmp_path / "key.csv").read_text(encoding="utf-8-sig")


def test_the_rows_of_a_whole_measurand_give_a_warning(tmp_path):
    warnings = ignoring(tmp_path, ["5", "6"]).warnings
    assert 'The figures of row 6, "B", are ignored, as asked.' in warnings


def test_file_is_an_unknown_heading_in_a_table_that_is_not_gathered():
    rows = [{"lab": lab, "value": 1, "u": 1, "file": "a.pdf"} for lab in "AB"]
    assert 'These columns are not used: "file"' in gumcore.compare(rows).warnings[0]
