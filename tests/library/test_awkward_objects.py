"""Objects of a notebook that could be taken for something else, or that cannot be used."""

import math
import os
import statistics
import sys

import numpy as np
import pandas as pd
import pint
import pytest
from pytest import approx

import gumcore
from gumcore import InputError
from gumcore.counts import whole_number
from gumcore.shell import installing

Quantity = pint.get_application_registry().Quantity
KEYS = {"model": "y = x*L", "parameters": {"L": "1 mm"}, "inputs": {"x": {"value": 1, "u": 0.1}}}


def gum_of(**x):
    budget = gumcore.load({"model": "y = x", "inputs": {"x": x}})
    return gumcore.evaluate(budget, monte_carlo=False).outputs["y"].gum


def test_a_spread_on_an_unknown_scale_does_not_gain_its_zero():
    with pytest.raises(InputError, match="degree_Reaumur"):
        gum_of(value="298 K", u=Quantity(0.1, "degRe"))
    assert gum_of(value="298 K", u=Quantity(0.1, "delta_degRe")).u == approx(0.125)


@pytest.mark.parametrize("fraction", [0.02, 0.125, 1.125e-5])
def test_a_pure_number_as_a_spread_does_not_take_the_unit_of_the_value(fraction):
    ratio = Quantity(fraction, "V") / Quantity(1, "V")
    assert gum_of(value="50 %", u=ratio).u == approx(fraction)
    assert gum_of(value="10 V", u=ratio, relative=True).u == approx(10 * fraction)
    with pytest.raises(InputError, match="relative: true"):
        gum_of(value="10 V", u=ratio)


def test_an_open_limit_may_have_a_unit():
    limits = Quantity(np.array([0, np.inf]), "nm")
    gum = gum_of(distribution="truncated-normal", location="0 nm", scale="1 nm", limits=limits)
    assert gum.value == approx(math.sqrt(2 / math.pi))


@pytest.mark.parametrize(
    "readings",
    [
        [1.0, 2.0, math.nan],
        np.ma.array([1, 2, 99], mask=[0, 0, 1]),
        pd.Series([1, 2, None], dtype="Float64"),
        [Quantity(number, "mm") for number in (1, 2, math.nan)],
    ],
)
def test_a_missing_reading_is_named(readings):
    with pytest.raises(InputError, match=r"\['readings'\]\[2\]: a number is missing"):
        gum_of(readings=readings)


def test_a_long_series_has_the_mean_and_scatter_of_its_readings():
    numbers = [20 + math.sin(step) for step in range(1100)]
    mean, u = statistics.mean(numbers), statistics.stdev(numbers) / math.sqrt(1100)
    in_one_unit = [Quantity(number, "mm") for number in numbers]
    in_two_units = [*in_one_unit[:-1], Quantity(1000 * numbers[-1], "um")]
    for readings in (numbers, Quantity(np.array(numbers), "degC"), in_one_unit, in_two_units):
        gum = gum_of(readings=readings)
        assert (gum.value, gum.u) == approx((mean, u), rel=1e-12)


def test_a_long_series_keeps_its_grouped_digits():
    assert gum_of(readings=["1 000 mm", "3 000 mm"] * 501).value == approx(2000)


@pytest.mark.parametrize(
    "call",
    [
        gumcore.evaluate,
        gumcore.cmc,
        lambda keys: gumcore.sample(keys, 10),
        lambda keys: gumcore.sweep(keys, "L", ["1 mm"]),
        lambda keys: gumcore.evaluate_each(keys, [{"L": "1 mm"}]),
    ],
)
def test_a_budget_must_be_loaded_first(call):
    with pytest.raises(InputError, match=r"gumcore\.load"):
        call(KEYS)


def test_a_sweep_takes_a_single_quantity():
    swept = gumcore.sweep(gumcore.load(KEYS), "L", Quantity(3, "mm"), monte_carlo=False)
    assert [point.outputs["y"].gum.u for point in swept.points] == approx([0.3])


def test_a_target_does_not_depend_on_how_its_registry_prints(monkeypatch):
    monkeypatch.setattr(pint.get_application_registry().formatter, "default_format", ".1f~P")
    result = gumcore.evaluate(gumcore.load(KEYS), monte_carlo=False, target_u=Quantity(0.26, "mm"))
    assert result.outputs["y"].gum.target.u == approx(0.26)


def test_pydantic_s_own_validation_needs_no_format():
    assert gumcore.BudgetFile.model_validate(KEYS) == gumcore.BudgetFile(**KEYS)


def test_a_fault_of_a_whole_input_has_the_place_of_that_input():
    with pytest.raises(InputError, match=r"^<budget>\['inputs'\]\['x'\]: .* Weibull"):
        gum_of(distribution="weibull", shape=2)


def test_the_advice_on_an_absolute_path_works(tmp_path):
    path = tmp_path / "draws.csv"
    path.write_text("x\n1\n3\n")
    with pytest.raises(InputError, match=r"os\.path\.relpath\(path, '\.'\)"):
        gum_of(samples={"file": path, "column": "x"})
    if path.drive == type(path).cwd().drive:
        assert gum_of(samples={"file": os.path.relpath(path, "."), "column": "x"}).value == 2


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"units": "mm^2"}, "not of its variance"),
        ({"units": "%"}, "not a relative one"),
        ({"between": ["a", "a"]}, "listed twice"),
        ({"covariance": pd.DataFrame([[4, 1], [1, 9]])}, "to_numpy"),
    ],
)
def test_a_fault_of_a_covariance_is_laid_at_the_matrix(keys, message):
    matrix = {"between": ["a", "b"], "covariance": [[4, 1], [1, 9]], "units": "mm", **keys}
    inputs = {"a": {"value": "1 mm"}, "b": {"value": "2 mm"}}
    with pytest.raises(InputError, match=f"(?s)correlations.*{message}"):
        gumcore.load({"model": "y = a + b", "inputs": inputs, "correlations": [matrix]})


@pytest.mark.parametrize(("given", "quoted"), [("1e4", "1e4"), (1e4, "10000")])
def test_a_refused_count_is_quoted_as_it_was_given(given, quoted):
    with pytest.raises(InputError, match=f'cannot be "{quoted}"'):
        whole_number("trials", given, 10**5, 10**9)


@pytest.mark.parametrize(
    ("file", "text", "start"),
    [
        ("pipx_metadata.json", "{}", "pipx inject gumcore "),
        ("pyvenv.cfg", "home = /bin\nuv = 0.5.0\n", "uv pip install --python "),
        ("pyvenv.cfg", "home = /bin\n", "python -m pip install "),
    ],
)
def test_an_extra_is_added_by_the_tool_that_installed(file, text, start, tmp_path, monkeypatch):
    environment = tmp_path / "gumcore"
    environment.mkdir()
    (environment / file).write_text(text)
    monkeypatch.setattr(sys, "prefix", str(environment))
    assert installing("typst").startswith(start)
    assert installing("typst").endswith(" typst")
