"""The figures beside each entry of a file, against closed forms."""

import gumcore
from gumcore.budget.inspection.parts import inspect
from gumcore.report.budget.beside_inputs import budgets_of, without_result

TEXT = """
gumcore: 1
model: ["y = 2*a + sum(F) + d", "z = a"]
outputs: {y: {unit: mm}, z: {unit: mm}}
parameters: {L: 1 mm}
inputs:
  a: {value: = L, components: [{name: one, u: 3 mm}, {name: t.w.o, u: 4 mm}]}
  F: {value: [1, 2], u: [5, 7], unit: mm}
  d: {readings: [1, 3, 5], unit: mm}
"""


def shown(entries):
    return {entry.keys[1::2]: (entry.u, entry.sensitivity, entry.share) for entry in entries}


def evaluated(text):
    return budgets_of(gumcore.evaluate(gumcore.loads(text), monte_carlo=False))


def test_each_output_has_its_own_figures():
    y, z = evaluated(TEXT)
    # The variance of y is 36 + 64 + 25 + 49 + 4/3 mm².
    assert shown(y.entries) == {
        ("a",): ("5.0 mm", "2", "57.0 %"),
        ("a", 0): ("3.0 mm", "2", "20.5 %"),
        ("a", 1): ("4.0 mm", "2", "36.5 %"),
        ("F",): ("≤\xa07.0 mm", "1", "42.2 %"),
        ("d",): ("1.2 mm", "1", "0.8 %"),
    }
    assert y.entries[-1].statistics == "n = 3, mean 3.0 mm, s = 2.0 mm"
    assert (z.name, shown(z.entries)["a", 0]) == ("z", ("3.0 mm", "1", "36.0 %"))


def test_the_share_of_correlations_is_stated():
    (budget,) = evaluated("""
gumcore: 1
model: y = a - b
inputs: {a: {value: 0, u: 1}, b: {value: 0, u: 1}}
correlations: [{between: [a, b], r: 0.5}]
""")
    assert [entry.share for entry in budget.entries] == ["100.0 %", "100.0 %"]
    assert "−100.0 %" in budget.note


def test_a_sweep_has_a_budget_for_each_point():
    sweep = gumcore.sweep(gumcore.loads(TEXT), "L", ["1 mm", "2 mm"], monte_carlo=False)
    assert [budget.name for budget in budgets_of(sweep)][::2] == ["y at L = 1 mm", "y at L = 2 mm"]


def test_a_complete_row_has_its_u_without_a_result():
    entries = without_result(inspect(TEXT.replace("u: [5, 7], ", ""), "b.yaml"))
    assert {entry.keys[1::2]: entry.u for entry in entries} == {
        ("a",): "5.0 mm",
        ("a", 0): "3.0 mm",
        ("a", 1): "4.0 mm",
        ("d",): "1.2 mm",
    }


def test_the_u_of_a_whole_waits_for_the_correlation_of_its_components():
    text = TEXT + "correlations: [{between: [a.one, a.t.w.o], r: R}]"
    assert ("a",) not in shown(without_result(inspect(text, "b.yaml")))
    assert (
        shown(without_result(inspect(text.replace("r: R", "r: 1"), "b.yaml")))["a",][0] == "7.0 mm"
    )
