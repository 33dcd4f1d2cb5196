"""The points of a sweep share their work, and yet each gives what it would give alone."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import gumcore
from gumcore import limits
from tests.helpers import BUDGETS, text_of, write

RECTANGULAR = "distribution: rectangular"


def assert_same(shared, alone, path=""):
    if isinstance(alone, dict):
        for key in alone:
            assert_same(shared[key], alone[key], f"{path}.{key}")
    elif isinstance(alone, list):
        for first, second in zip(shared, alone, strict=True):
            assert_same(first, second, path)
    elif isinstance(alone, float):
        assert shared == pytest.approx(alone, rel=1e-9, abs=1e-13), path
    else:
        assert shared == alone, path


def assert_as_alone(path, name, values, **options):
    swept = gumcore.sweep(gumcore.load(path), name, values, seed=3, **options)
    for point in swept.points:
        alone = gumcore.load(path, parameters={name: point.parameters[name]})
        assert_same(point.to_dict(), gumcore.evaluate(alone, seed=3, **options).to_dict())
    return swept.points


@pytest.mark.parametrize("name", ["gauge-block-interferometry", "gauge-block-metas", "line-scale"])
def test_a_shipped_budget(name):
    assert_as_alone(BUDGETS / f"{name}.yaml", "L", "2 mm, 45 mm, 100 mm", trials=70_000)


# fmt: off
CHANGING = {
    "a formula that two inputs share": ("y = a*b", "", {"a": "value: = 2*q, u: 0.1", "b": "value: = 2*q, u: 0.2"}),
    "a spread that becomes zero": ("y = a + b", "", {"a": "value: 1, u: = abs(q - 2)", "b": "value: 0, u: 1"}),
    "a quantity equation": ("y = a + b", "", {"a": 'value: 1, u: "Q[0.2, 0.1 q]"', "b": "value: 0, u: 1"}),
    "degrees of freedom": ("y = a + b", "", {"a": "value: 1, u: 1, distribution: t, dof: = 3 + q", "b": "value: 0, u: 1"}),
    "a shape": ("y = a*b", "", {"a": "value: 1, half_width: = q, distribution: trapezoidal, beta: = q/4", "b": "value: = q, u: 0.2, distribution: lognormal"}),
    "a gamma distribution": ("y = a", "", {"a": "value: = q, u: 0.5, distribution: gamma"}),
    "a correlation": ("y = a*b", "correlations: [{between: [a, b], r: = q/4}]", {"a": "value: 1, u: 0.3", "b": f"value: 2, u: 0.1, {RECTANGULAR}"}),
    "a correlated input": ("y = a*b*q", "correlations: [{between: [a, b], r: 0.5}]", {"a": "value: = q, u: 0.3", "b": "value: 2, u: 0.1"}),
    "correlated inputs that stay": ("y = a*exp(b*q)", "order: 2\ncorrelations: [{between: [a, b], r: 0.5}]", {"a": "value: 1, u: 0.3", "b": "value: 0.2, u: 0.1"}),
    "a series": ("y = a + q*b", "", {"a": "readings: [1, 2, 4, 4, 6], series: s", "b": "readings: [2, 2, 5, 4, 7], series: s"}),
    "an exponent": ("y = a^q", "order: 2", {"a": "value: 2, u: 0.1"}),
    "an index": (["b = c*x", "y = b[1]^2 + b[q]"], "  c: [2, 3, 5]\noutputs: [y]", {"x": "value: 1, u: 0.1"}),
    "the coverage": ("y = a", "coverage: {k: = q}", {"a": "value: 1, u: 0.1"}),
    "several outputs": (["y = a*q + b", "z = a - b^2"], "", {"a": "value: 1, u: 0.1", "b": "value: 1, u: 0.1"}),
    "a component": ("y = a^2", "", {"a": "value: 1, components: [{name: c, u: 0.1}, {name: d, u: = q/10}]"}),
    "a warning": ("y = p_sat(t) + q*[1 Pa]*a + n_edlen([633 nm], t, [1 bar], h)*[1 Pa]", "", {"t": 'value: "= [0 degC] + q*[15 K]", u: 0.1 K', "h": "value: 50 %, u: 1 %", "a": "value: 1, u: 1"}),
    "a derivative that is lost": ("y = abs(a - q)", "", {"a": "value: 2, u: 0.1"}),
}
# fmt: on


@pytest.mark.parametrize("case", CHANGING)
def test_a_parameter_may_change(case, tmp_path):
    model, more, inputs = CHANGING[case]
    write(tmp_path, b=text_of(model, f"parameters:\n  q: 1\n{more}", **inputs))
    assert_as_alone(tmp_path / "b.yaml", "q", "1, 3, 2, 1", trials=20_000)


def test_two_routes_to_an_imported_budget_stay_one_quantity(tmp_path):
    inputs = {
        "a": "from: {budget: sub.yaml}",
        "b": "components: [{name: c, from: {budget: sub.yaml}}, {name: d, u: = q}]",
    }
    write(
        tmp_path,
        sub=text_of("s = x", x="value: 1, u: 5"),
        top=text_of("y = a - b", "parameters: {q: 1}", **inputs),
    )
    points = assert_as_alone(tmp_path / "top.yaml", "q", "1, 2", trials=20_000)
    assert [point.outputs["y"].gum.u for point in points] == [1, 2]


def test_a_temperature_is_read_anew_at_each_point(tmp_path):
    inputs = {"t": "value: = T, u: 0.1 K", "c": "value: 0.1 °C, u: 0.01 K"}
    more = "parameters: {T: 20 °C}\noutputs: {y: {unit: m}}"
    write(tmp_path, b=text_of("y = (t + c - [20 degC])*[1 m/K]", more, **inputs))
    points = assert_as_alone(tmp_path / "b.yaml", "T", "20 °C, 25 °C, 150 °C", monte_carlo=False)
    assert [point.outputs["y"].gum.value for point in points] == pytest.approx([0.1, 5.1, 130.1])


@pytest.mark.parametrize("room", [limits.SHARED_VALUES, 300_000])
def test_each_adaptive_point_stops_by_itself_however_little_memory_there_is(
    room, tmp_path, monkeypatch
):
    monkeypatch.setattr(limits, "SHARED_VALUES", room)
    inputs = {"a": "value: 0, u: 1", "b": "value: 0, u: 1"}
    write(tmp_path, b=text_of("y = a + q*b", "parameters: {q: 1}", **inputs))
    points = assert_as_alone(tmp_path / "b.yaml", "q", "1, 7, 2, 5, 6, 20")
    assert len({point.outputs["y"].monte_carlo.trials for point in points}) > 2


def test_progress_counts_the_points_that_are_yet_to_start():
    calls, more = [], "parameters: {q: 1}\ncoverage: {k: = q}"
    apart = gumcore.loads(text_of("y = a", more, a="value: 0, u: 1"))
    gumcore.sweep(apart, "q", "1, 2, 3", trials=200_000, progress=lambda *call: calls.append(call))
    assert {expected for _, expected in calls} == {600_000}
    assert calls == sorted(calls)
    assert calls[-1][0] == 600_000


_terms = st.recursive(
    st.sampled_from(["a", "b", "c", "q", "r", "2"]),
    lambda parts: (
        st.builds("({} {} {})".format, parts, st.sampled_from("+-*"), parts)
        | st.builds("{}({})".format, st.sampled_from(["sin", "atan", "tanh"]), parts)
    ),
    max_leaves=6,
)


@settings(max_examples=40)
@given(first=_terms, second=_terms)
def test_any_model(first, second, tmp_path_factory):
    inputs = {
        "a": "value: 0.7, u: 0.01",
        "b": "value: = r/7, u: = q/100",
        "c": f"value: 0.4, u: 0.02, {RECTANGULAR}",
    }
    more = "parameters: {q: 1, r: = q + 0.3}\noutputs: [y]\norder: 2"
    folder = tmp_path_factory.mktemp("model")
    write(folder, b=text_of([f"w = {first}", f"y = w*{second} + w + a"], more, **inputs))
    assert_as_alone(folder / "b.yaml", "q", "0.5, 1.1, 2.3", monte_carlo=False)
