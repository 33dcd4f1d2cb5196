"""All the faults of a budget at once."""

import pytest

from gumcore.budget.inspection.parts import inspect
from tests.helpers import BUDGETS


def faults_of(text):
    return {fault.keys: fault for fault in inspect(f"gumcore: 1\n{text}", "b.yaml").faults}


@pytest.mark.parametrize("path", sorted(BUDGETS.glob("*.yaml")), ids=lambda path: path.stem)
def test_a_budget_that_loads_has_no_faults(path):
    assert inspect(path.read_text("utf-8"), str(path)).faults == []


def test_a_gap_is_told_from_an_error():
    faults = faults_of("model: y = a + b\ninputs: {a: {value: 1}, b: {value: 1, u: -1}}")
    assert {keys: fault.is_gap for keys, fault in faults.items()} == {
        ("inputs", "a", "u"): True,
        ("inputs", "b", "u"): False,
    }


def test_an_empty_cell_hides_no_error_in_its_row():
    faults = faults_of("model: y = a\ninputs: {a: {u: much}}")
    assert [keys[-1] for keys, fault in faults.items() if not fault.is_gap] == ["u"]


def test_an_error_in_another_file_is_given_to_the_input_that_reads_it(tmp_path):
    (tmp_path / "other.yaml").write_text("gumcore: 1\nmodel: x = a\ninputs: {a: {value: 1}}")
    text = "gumcore: 1\nmodel: y = x\ninputs: {x: {from: {budget: other.yaml}}}"
    (fault,) = inspect(text, str(tmp_path / "b.yaml")).faults
    assert (fault.keys, fault.is_gap) == (("inputs", "x"), False)
