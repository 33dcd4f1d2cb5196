import math

import pytest
from pytest import approx

import gumcore
from tests.helpers import text_of, warned, write

THERMOMETER = text_of(
    "t = reading + c", reading="value: 20 °C, u: 0.3 K, dof: 5", c="value: 0.1 K, u: 0.4 K"
)
SENSOR = {"t": "from: {budget: thermometer.yaml}", "own": "value: 0 K, u: 1.2 K"}


def evaluated(folder, trials=10**6):
    return gumcore.evaluate(gumcore.load(folder / "top.yaml"), trials=trials, seed=1)


def refused(folder):
    with pytest.raises(gumcore.InputError) as caught:
        evaluated(folder)
    return str(caught.value)


def test_an_import_keeps_its_unit_its_dof_and_its_rows(tmp_path):
    write(tmp_path, thermometer=THERMOMETER, top=text_of("y = t + own", **SENSOR))
    output = evaluated(tmp_path).outputs["y"]
    assert (output.unit, output.gum.value, output.gum.u) == ("°C", approx(20.1), approx(1.3))
    assert output.gum.dof == approx(5 * (1.3 / 0.3) ** 4)
    assert [row.name for row in output.gum.rows] == ["t.reading", "t.c", "own"]
    (whole,) = output.gum.inputs
    assert (whole.name, whole.u, whole.formula) == ("t", approx(0.5), "1")


@pytest.mark.parametrize(("sign", "u"), [("-", 1.2 * 2**0.5), ("+", math.sqrt(1 + 2 * 1.44))])
def test_an_input_shared_along_two_routes_is_one_quantity(tmp_path, monkeypatch, sign, u):
    (tmp_path / "left").mkdir()
    left = text_of("y = t + own", t=r"from: {budget: ..\thermometer.yaml}", own=SENSOR["own"])
    write(tmp_path / "left", a=left)
    inputs = {"a": "from: {budget: left/a.yaml}", "b": "from: {budget: ./b.yaml, output: y}"}
    top = text_of(f"y = (a - [20 degC]) {sign} (b - [20 degC])", **inputs)
    write(tmp_path, thermometer=THERMOMETER, b=text_of("y = t + own", **SENSOR), top=top)
    monkeypatch.chdir(tmp_path / "left")
    output = evaluated(tmp_path).outputs["y"]
    assert output.gum.u == approx(u)
    assert output.monte_carlo.u == approx(u, rel=0.004)
    assert [row.also_in for row in output.gum.rows] == [("b",), ("b",), (), ()]


def test_the_distribution_and_the_correlations_come_along(tmp_path):
    more = "correlations: [{between: [a, b], r: 0.9}]"
    inner = text_of(
        ["p = a", "q = b", "r = c"],
        more,
        a="value: 0, u: 1",
        b="value: 0, u: 1",
        c="limits: [-1, 1], distribution: rect",
    )
    inputs = {name: f"from: {{budget: inner.yaml, output: {name}}}" for name in "pqr"}
    write(tmp_path, inner=inner, top=text_of(["y = p - q", "z = r"], **inputs))
    y, z = evaluated(tmp_path).outputs.values()
    assert (y.gum.u, y.monte_carlo.u) == approx((0.2**0.5, 0.2**0.5), rel=0.004)
    assert z.monte_carlo.interval == approx((-0.9545, 0.9545), abs=0.0015)


def test_settings_follow_a_sweep(tmp_path):
    inner = text_of("y = x", "parameters: {length: 1 mm}", x="value: = length, u: 1 %")
    top = text_of(
        "y = x", "parameters: {L: 1 mm}", x="from: {budget: inner.yaml, set: {length: = 2*L}}"
    )
    write(tmp_path, inner=inner, top=top)
    swept = gumcore.sweep(
        gumcore.load(tmp_path / "top.yaml"), "L", "1 mm, 50 mm", monte_carlo=False
    )
    assert [point.outputs["y"].gum.u for point in swept.points] == approx([0.02, 1])


def test_an_array_and_a_component_can_be_imported(tmp_path):
    inner = text_of("y = x - mean(x)", x="value: [1, 5], u: 1")
    inputs = {
        "a": "from: {budget: inner.yaml}",
        "b": "value: 7, components: [{name: c, value: 0, from: {budget: inner.yaml, output: 'y[2]'}}]",
    }
    write(tmp_path, inner=inner, top=text_of(["y = sum(a)", "z = b"], **inputs))
    y, z = evaluated(tmp_path).outputs.values()
    assert (y.gum.u, z.gum.value, z.gum.u) == approx((0, 7, 0.5**0.5))


def test_warnings_come_along(tmp_path):
    inner = text_of("y = x", x="readings: [2, 2]")
    write(tmp_path, inner=inner, top=text_of("y = x", x="from: {budget: inner.yaml}"))
    assert warned(evaluated(tmp_path), "inner.yaml: The readings")


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ("from: {budget: top.yaml}", "circular"),
        ("from: {budget: back.yaml}", "back.yaml:4"),
        ("from: {budget: thermometre.yaml}", 'Did you mean "thermometer.yaml"'),
        ("from: {budget: thermometer.yaml, output: y}", 'Give "output" as "t"'),
        ("from: {budget: thermometer.yaml, outputs: t}", 'Did you mean "output"'),
        ("from: {budget: thermometer.yaml}, u: 1", 'both "from" and "u"'),
        ("size: 4, from: {budget: thermometer.yaml}", "same imported quantity"),
        ("components: [{name: a, value: 5 °C, from: {budget: thermometer.yaml}}]", "and a value"),
        ("from: thermometer.yaml", "{budget: other.yaml"),
        ("from: {budget: 'C:/thermometer.yaml'}", "not a relative path"),
        ("from: {budget: /thermometer.yaml}", "not a relative path"),
        ("from: {budget: .}", "not an ordinary file"),
        ("from: {budget: chain0.yaml}", "limit of 30 files"),
    ],
)
def test_refusals(tmp_path, keys, words):
    chain = {
        f"chain{i}": text_of("y = x", x=f"from: {{budget: chain{i + 1}.yaml}}") for i in range(40)
    }
    back = text_of("y = x", x="from: {budget: top.yaml}")
    write(tmp_path, thermometer=THERMOMETER, back=back, top=text_of("y = x", x=keys), **chain)
    assert words in refused(tmp_path)


def test_one_file_with_two_settings_is_not_taken_as_independent(tmp_path):
    inner = text_of("y = x*L", "parameters: {L: 1}", x="value: 1, u: 1")
    inputs = {f"x{n}": f"from: {{budget: inner.yaml, set: {{L: {n}}}}}" for n in (1, 2)}
    write(tmp_path, inner=inner, top=text_of("y = x1 - x2", **inputs))
    assert "other settings" in refused(tmp_path)


def test_equal_settings_are_the_same_and_arrays_can_be_set(tmp_path):
    inner = text_of("y = x*sum(w)/L", "parameters: {L: 100 mm, w: [1 m, 2 m]}", x="value: 1, u: 1")
    inputs = {
        "a": "from: {budget: inner.yaml, set: {L: 0.1 m, w: = w}}",
        "b": "from: {budget: inner.yaml, set: {w: [300 cm, 4 m]}}",
    }
    write(
        tmp_path, inner=inner, top=text_of("y = 2*a - b", "parameters: {w: [3 m, 4 m]}", **inputs)
    )
    assert evaluated(tmp_path).outputs["y"].gum.u == approx(70)


def test_a_parameter_or_series_of_the_same_name_is_not_taken_for_shared_in_silence(tmp_path):
    series = "readings: [1, 2, 4], series: run"
    inner = text_of("y = x*L", "parameters: {L: 1}", x=series)
    write(
        tmp_path,
        inner=inner,
        top=text_of("y = x + z", "parameters: {L: 5}", x="from: {budget: inner.yaml}", z=series),
    )
    assert warned(evaluated(tmp_path), "keeps its own L = 1")
    assert warned(evaluated(tmp_path), 'Series "run"')


def test_an_imported_component_is_a_correction(tmp_path):
    keys = (
        "components: [{name: c, from: {budget: inner.yaml}}, {name: r, readings: [19 °C, 21 °C]}]"
    )
    write(tmp_path, inner=text_of("y = x", x="value: 0.05 K, u: 0"), top=text_of("y = x", x=keys))
    assert evaluated(tmp_path).outputs["y"].gum.value == approx(20.05)
