"""The rows of a budget's form. They come from whatever the text has, complete or not."""

import contextlib
import textwrap
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from gumcore.budget.distributions import find_distribution
from gumcore.budget.entries import WIDTH_KEYS
from gumcore.budget.model_text import equations_in
from gumcore.budget.schema import Input
from gumcore.budget.shorthand import spelt_out
from gumcore.budget.tree import Path
from gumcore.errors import InputError
from gumcore.model import syntax
from gumcore.model.quantities import parse_quantity
from gumcore.model.units import TEMPERATURE, parse_unit
from gumcore.web.edits import as_typed
from gumcore.web.trees import list_at, mapping_at

# The ways to state a spread, by their keys. An exact quantity is a parameter.
WAYS = {
    "u": "standard u",
    "expanded": "expanded U",
    "half_width": "half-width",
    "limits": "limits",
    "resolution": "resolution",
    "readings": "readings",
    "batches": "batches",
    "components": "components",
    "from": "another budget",
    "exact": "exact",
}

# The rarer keys of an input, with the labels of their fields.
FURTHER = {
    "p": "Coverage probability",
    "beta": "Top over base, β",
    "limit_tolerance": "Tolerance of the limits",
    "reliability": "Reliability of u",
    "relative": "Relative to the value",
    "kind": "Temperature or difference",
    "series": "Series",
    "size": "Size of the array",
}


@dataclass(frozen=True)
class EquationRow:
    keys: Path
    text: str
    equations: list[str]  # those that can be read; a block of text may have several
    error: InputError | None


@dataclass(frozen=True)
class QuantityRow:
    """The row of an input, a component or a parameter."""

    name: str
    keys: Path
    entry: dict[str, Any]
    way: str  # one of WAYS
    remark: str = ""  # "new" or "unused"

    @property
    def distribution(self) -> str:
        """The distribution by its usual name, also where the file has a synonym."""
        stated = str(self.entry.get("distribution") or "")
        with contextlib.suppress(InputError):
            return find_distribution(stated).name
        return stated

    @property
    def further(self) -> dict[str, str]:
        """The labels of the rarer keys that it has, or could have."""
        applies = {
            "p": self.way == "expanded",
            "beta": self.distribution == "trapezoidal",
            "limit_tolerance": self.distribution == "curvilinear",
            "reliability": self.way in WIDTH_KEYS or self.way == "limits",
            "relative": self.way in WIDTH_KEYS,
            "kind": self.is_in_degrees_or_kelvin,
            "series": self.way == "readings",
        }
        return {
            key: label for key, label in FURTHER.items() if applies.get(key) or key in self.entry
        }

    @property
    def is_in_degrees_or_kelvin(self) -> bool:
        with contextlib.suppress(InputError):
            unit = parse_unit(str(self.entry.get("unit") or self.unit_of_value))
            return unit.dimension == TEMPERATURE
        return False

    @property
    def details(self) -> str:
        """The rarer keys in one line, since whatever bears on the result must show unasked."""
        only_in_text = ("best_device", "pooled", "autocorrelation")
        keys = [key for key in (*FURTHER, *only_in_text) if self.entry.get(key) is not None]
        facts = [f"{key}: {as_typed(self.entry[key])}" for key in keys]
        if readings := list_at(self.entry, ("readings",)):
            facts.append(
                f"n = {len(readings)}: {textwrap.shorten(as_typed(readings, bare=True), 300)}"
            )
        return "; ".join(facts)

    @property
    def unit_of_value(self) -> str:
        with contextlib.suppress(InputError):
            return parse_quantity(str(self.entry.get("value"))).unit.symbol
        return ""


def way_of(entry: dict[str, Any]) -> str:
    """The key by which an entry states its spread. One that has none yet is taken to want u."""
    if "components" in entry:
        return "components"
    return next((key for key in entry if key in WAYS), "u")


def keys_of_shorthand(entry: Any) -> dict[str, Any]:
    """The keys for which an input stands that is just a text, such as "10.0 ± 0.2 mm"."""
    if not isinstance(entry, str):
        return {}
    with contextlib.suppress(InputError):
        return spelt_out(Input(value=entry)).keys.model_dump(exclude_none=True)
    return {"value": entry}


class BudgetForm:
    """The equations, quantities and outputs that the form shows for the tree of a file."""

    def __init__(self, tree: Any) -> None:
        self._tree = tree
        self._inputs = mapping_at(tree, ("inputs",))
        self._parameters = mapping_at(tree, ("parameters",))
        self.equations = [
            _equation_row(("model", index), text)
            for index, text in enumerate(list_at(tree, ("model",)))
        ]
        parsed = [syntax.parse_equation(text) for row in self.equations for text in row.equations]
        solved, sides = _solved_and_sides(tree)
        self._results = [name for name, _ in parsed]
        # Each name that an equation uses, by its canonical spelling.
        self._used = {
            syntax.canonical(part.text): part.text
            for expression in [*(expression for _, expression in parsed), *sides]
            for part in reversed(list(syntax.parts_of(expression)))
            if isinstance(part, syntax.Name)
        }
        self.declared = [*self._inputs, *self._parameters]
        self.names = [*self.declared, *self._results, *self._used.values()]
        known = {*map(syntax.canonical, [*self.declared, *self._results, *solved]), "pi", "π"}
        self.undeclared = [name for key, name in self._used.items() if key not in known]

    @property
    def quantities(self) -> Iterator[QuantityRow]:
        is_whole = not any(row.error for row in self.equations)
        for name in self._inputs:
            entry = keys_of_shorthand(self._inputs[name]) or mapping_at(self._inputs, (name,))
            is_unused = is_whole and syntax.canonical(name) not in self._used
            remark = "unused" if is_unused else ""
            yield QuantityRow(name, ("inputs", name), entry, way_of(entry), remark)
            for index, _ in enumerate(list_at(entry, ("components",))):
                component = mapping_at(entry, ("components", index))
                keys = ("inputs", name, "components", index)
                yield QuantityRow(name, keys, component, way_of(component))
        for name in self.undeclared:
            yield QuantityRow(name, ("inputs", name), {}, "u", "new")
        for name, value in self._parameters.items():
            yield QuantityRow(name, ("parameters", name), {"value": value}, "exact")

    @property
    def stated_outputs(self) -> list[str]:
        names = mapping_at(self._tree, ("outputs",)) or list_at(self._tree, ("outputs",))
        return [name for name in names if isinstance(name, str)]

    @property
    def final_results(self) -> list[str]:
        """The results that no equation uses. They are the outputs unless the file names others."""
        return [name for name in self._results if syntax.canonical(name) not in self._used]


def _solved_and_sides(tree: Any) -> tuple[list[str], list[syntax.Expression]]:
    """The names that "solve" defines, and the sides of its equations."""
    single = mapping_at(tree, ("solve",))
    names: list[str] = []
    sides: list[syntax.Expression] = []
    for entry in [single] if single else list_at(tree, ("solve",)):
        names += [*mapping_at(entry, ("unknowns",)), *mapping_at(entry, ("new_readings",))]
        for block in [*list_at(entry, ("equations",)), *list_at(entry, ("restraints",))]:
            with contextlib.suppress(InputError):  # which the evaluation reports
                for text, _ in equations_in(str(block)):
                    sides += map(syntax.parse_expression, text.split("="))
    return names, sides


def _equation_row(keys: Path, block: Any) -> EquationRow:
    equations = []
    try:
        for text, _ in equations_in(block if isinstance(block, str) else ""):
            syntax.parse_equation(text)
            equations.append(text)
    except InputError as error:
        return EquationRow(keys, as_typed(block), equations, error)
    return EquationRow(keys, as_typed(block), equations, None)
