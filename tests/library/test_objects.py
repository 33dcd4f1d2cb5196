"""Budgets that are built, changed and saved in Python."""

import math
import re
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pint
import pytest

import gumcore
from gumcore import BudgetFile, InputError
from gumcore.sections import Component, From, Input, Output
from tests.helpers import BUDGETS, ROOT, refusal, text_of


@pytest.fixture(scope="module")
def units():
    registry = pint.UnitRegistry(on_redefinition="ignore")
    registry.define("span = 0.25 m")
    registry.define("cubit = 0.5 m = ft")  # a symbol that means something else to gumcore
    return registry


def figures(source, **options):
    return gumcore.evaluate(gumcore.load(source, **options), monte_carlo=False).to_dict()


def gum_of(x, unit=None):
    outputs = {"y": {"unit": unit}} if unit else ["y"]
    return figures({"model": "y = x", "inputs": {"x": x}, "outputs": outputs})["outputs"]["y"][
        "gum"
    ]


@pytest.mark.parametrize(
    "number",
    [0.1 + 0.2, np.float64(1 / 3), np.int8(7), np.array(1e-17), Fraction(1, 3), Decimal("1.10")],
)
def test_a_number_keeps_its_digits(number):
    assert gum_of({"value": number, "u": 1})["value"] == float(number)


@pytest.mark.parametrize(("given", "unit", "expected"), [
    ("degC", "K", 275.15),
    ("delta_degF", "K", 10 / 9),
    ("um/m/delta_degC", "1/K", 2e-6),
    ("arcsec", "rad", math.pi / 324_000),
    ("coulomb", "A s", 2),
    ("percent", "ppm", 20_000),
    ("span", "m", 0.5),
    ("cubit", "m", 1),
])  # fmt: skip
def test_a_pint_quantity_keeps_its_size(units, given, unit, expected):
    x = {"value": units.Quantity(2, given), "u": units.Quantity(0.1, given)}
    assert gum_of(x, unit)["value"] == pytest.approx(expected, rel=1e-14)


def test_an_uncertainty_in_celsius_is_a_difference(units):
    assert gum_of({"value": 20, "unit": units.degC, "u": units.Quantity(0.1, "degC")}, "mK")[
        "u"
    ] == pytest.approx(100)


def test_arrays_are_readings_and_parameters(units):
    keys = {
        "model": "y = x + sum(L)",
        "parameters": {"L": ["0 m"]},
        "outputs": {"y": Output(unit="mm")},
    }
    keys["inputs"] = {"x": Input(readings=np.array([1.0, 2, 3]) * units.mm)}
    gum = figures(keys, parameters={"L": [1, 2] * units.cm})["outputs"]["y"]["gum"]
    assert (gum["value"], gum["u"], gum["dof"]) == pytest.approx((32, 3**-0.5, 2))


@pytest.mark.parametrize(
    "x",
    [
        {"value": 1, "half_width": 2},
        {"value": 1, "uu": 2},
        {"value": math.inf, "u": 1},
        {"value": 1, "u": -1},
    ],
)
def test_the_messages_are_those_of_a_file(x):
    with pytest.raises(InputError) as caught:
        gumcore.load({"model": "y = x", "inputs": {"x": x}})
    of_file = refusal(text_of("y = x", x=", ".join(f"{key}: {value}" for key, value in x.items())))
    assert of_file == f"b.yaml:4: {caught.value.cause}\n{caught.value.fix}"
    assert str(caught.value).startswith("<budget>['inputs']['x']")


@pytest.mark.parametrize("readings", [{1, 2}, [1, 2j], object()])
def test_what_is_no_number_is_refused(readings):
    with pytest.raises(InputError, match=r"\['readings'\].*cannot stand here"):
        gum_of({"readings": readings})


def test_a_section_names_itself():
    with pytest.raises(InputError, match='Component: it has no "name"'):
        Component(u=1)


@pytest.mark.parametrize("name", ["caliper", "gauge-block-design", "standards/gum-h4-radon-rates"])
def test_a_saved_budget_gives_the_same_result(name, tmp_path):
    path = BUDGETS / f"{name}.yaml"
    BudgetFile.read(path).save(tmp_path / "saved.yaml")
    assert figures(tmp_path / "saved.yaml")["outputs"] == figures(path)["outputs"]


@pytest.mark.parametrize("name", ["b.yaml", "b.json"])
def test_paths_and_texts_survive_another_folder(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "log.csv").write_text("d\n1\n2\n3\n")
    (tmp_path / "new").mkdir()
    BudgetFile(model="y = x", inputs={"x": "5 ± 1"}).save("a.yaml")
    inputs = {
        "a": Input(from_=From(budget="a.yaml")),
        "d": {"readings": {"file": "log.csv", "column": "d"}},
    }
    title = "null: #1, [a]\n  'b'"
    BudgetFile(title=title, model="y = a + d", inputs=inputs).save(f"new/{name}")
    read = BudgetFile.read(f"new/{name}")
    assert read.title == title
    assert figures(read)["outputs"]["y"]["gum"]["u"] == pytest.approx(math.sqrt(1 + 1 / 3))
    with pytest.raises(InputError, match="exists already"):
        read.save(f"new/{name}")


def test_a_change_is_merged_and_checked():
    first = BudgetFile(model="y = x", inputs={"x": {"value": "1 m", "u": "1 mm"}})
    second = first.changed(inputs={"x": {"u": None, "expanded": "6 mm", "k": 2}})
    assert [figures(file)["outputs"]["y"]["gum"]["u"] for file in (first, second)] == [0.001, 0.003]
    with pytest.raises(InputError, match='it is in "kg"'):
        first.changed(inputs={"x": {"u": "1 kg"}})
    with pytest.raises(InputError, match='no "dof" to remove'):
        first.changed(inputs={"x": {"dof": None}})


def test_pydantics_own_methods_serve():
    file = BudgetFile.model_validate(
        {"gumcore": 1, "model": "y = x", "inputs": {"x": {"value": 1, "u": 0.5}}}
    )
    assert BudgetFile.model_validate_json(file.model_dump_json()) == file
    with pytest.raises(InputError, match='unknown key "titel"'):
        gumcore.load(file.model_copy(update={"titel": "A"}))


def test_the_manual_lists_the_public_names():
    table = (ROOT / "docs/python.md").read_text("utf-8").partition("## Public names")[2]
    rows = [line.split("|")[1:3] for line in table.splitlines() if line.startswith("| `")]
    assert {name for names, _ in rows for name in re.findall(r"`(\w+)", names)} == set(
        gumcore.__all__
    )
    (sections,) = (purpose for names, purpose in rows if "`sections`" in names)
    assert set(re.findall(r"`(\w+)`", sections)) == set(gumcore.sections.__all__)
