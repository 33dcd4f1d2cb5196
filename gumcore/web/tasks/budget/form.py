"""The rows of a budget's form. They come from whatever the text has, complete or not."""

import contextlib
import textwrap
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from typing import Any

from gumcore.budget.distributions import find_distribution
from gumcore.budget.entries import CURVE_KEYS, WIDTH_KEYS
from gumcore.budget.model_text import equations_in
from gumcore.budget.schema import Input
from gumcore.budget.schema.basics import names_a_column
from gumcore.budget.shorthand import spelt_out
from gumcore.budget.tree import Path
from gumcore.errors import InputError
from gumcore.model import syntax
from gumcore.model.notation.plus_minus import has_uncertainty
from gumcore.model.quantities import parse_quantity
from gumcore.model.units import TEMPERATURE, parse_unit
from gumcore.web.edits import as_typed
from gumcore.web.tasks.budget.usual import filled_in, has_marks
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
    "asymmetric": "asymmetric −/+",
    "samples": "samples",
    "shape": "Weibull shape",
    "count": "Poisson count",
}
RARE_WAYS = ("asymmetric", "samples", "shape", "count")
LIST_WAYS = ("limits", "readings", "samples")
USUAL_DISTRIBUTIONS = ("normal", "t", "rectangular", "triangular", "trapezoidal", "arcsine")

# The figures that state a distribution in place of a value and a width, with their labels.
_PARAMETERS = {
    "asymmetric": {"median": "Median", "minus": "Minus", "plus": "Plus"},
    "shape": {"shape": "Shape", "scale": "Scale"},
    "truncated-normal": {"location": "Mean before the cut", "scale": "u before the cut"},
    "beta": {"alpha": "Shape α", "beta": "Shape β"},
    "asymmetric-triangular": {"mode": "Most probable value"},
}

# The rarer keys of an input, with the labels of their fields.
FURTHER = {
    "k": "Coverage factor",
    "p": "Coverage probability",
    "mode": "Most probable value",
    "beta": "Top over base, β",
    "limit_tolerance": "Tolerance of the limits",
    "reliability": "Reliability of u",
    "relative": "Relative to the value",
    "kind": "Temperature or difference",
    "series": "Series",
    "autocorrelation": "Autocorrelated",
    "size": "Size of the array",
}
_IN_WORDS = {"true": "yes", "false": "no"}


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
    filled: Collection[str] = ()  # the keys that hold what is usual, and that nobody has typed

    @property
    def distribution(self) -> str:
        return distribution_of(self.entry)

    def shown(self, key: str) -> str:
        """The text of the field for a key, also where the file has the row as one text."""
        value = self.entry.get(key)
        if isinstance(value, dict) and names_a_column(value):  # which has fields of its own
            return f"{value.get('column')} of {value.get('file')}"
        return as_typed(value, bare=key in LIST_WAYS)

    @property
    def parameters(self) -> dict[str, str]:
        """The labels of the figures that state its distribution, and of any that are left over."""
        labels = parameters_of(self.entry)
        for key in CURVE_KEYS:
            if key in self.entry and key not in (*labels, *FURTHER, self.way):
                labels[key] = key.capitalize()
        return labels

    @property
    def needs_dof(self) -> bool:
        is_t = self.distribution in ("t", "t-by-sd") and self.way not in ("readings", "batches")
        return is_t or "dof" in self.entry

    @property
    def value_hint(self) -> str:
        """Where its estimate comes from, if not from the value."""
        if self.way in ("readings", "batches"):
            return "their mean"
        if self.way == "samples" or parameters_of(self.entry) or self.entry.get("mode"):
            return "expectation"
        return "midpoint" if self.way == "limits" else ""

    @property
    def further(self) -> dict[str, str]:
        """The labels of the rarer keys that it has, or could have."""
        applies = {
            "k": self.way == "asymmetric",
            "p": self.way in ("expanded", "asymmetric"),
            "mode": self.way == "limits" and self.distribution == "triangular",
            "beta": self.distribution == "trapezoidal",
            "limit_tolerance": self.distribution == "curvilinear",
            "reliability": self.way in (*WIDTH_KEYS, "limits", *RARE_WAYS),
            "relative": self.way in (*WIDTH_KEYS, "asymmetric"),
            "kind": self.is_in_degrees_or_kelvin,
            "series": self.way == "readings",
            "autocorrelation": self.way == "readings",
        }
        in_sight = [*self.parameters, "k"] if self.way == "expanded" else self.parameters
        keys = [key for key in FURTHER if applies.get(key) or key in self.entry]
        return {key: FURTHER[key] for key in keys if key not in in_sight}

    @property
    def is_in_degrees_or_kelvin(self) -> bool:
        with contextlib.suppress(InputError):
            unit = parse_unit(str(self.entry.get("unit") or self.unit_of_value))
            return unit.dimension == TEMPERATURE
        return False

    @property
    def details(self) -> str:
        """The rarer keys in one line, since whatever bears on the result must show unasked."""
        facts = list(self._lists_in_words())
        for key, label in self.further.items():
            if text := as_typed(self.entry.get(key)):
                facts.append(f"{label}: {_IN_WORDS.get(text, text)}")
        if pooled := mapping_at(self.entry, ("pooled",)):
            s, dof = (as_typed(pooled.get(key)) or "?" for key in ("s", "dof"))
            facts.append(f"Pooled s: {s}, with ν = {dof}")
        if best := self.entry.get("best_device"):
            facts.append(f"For the best device: {as_typed(best)}")
        if self.distribution == "t-by-sd":
            facts.append("u is the standard deviation of the t distribution, not its scale")
        return ". ".join(facts)

    def _lists_in_words(self) -> Iterator[str]:
        """A cell is too narrow to show a list, or that it holds one."""
        figures = [self.entry.get(key) for key in ("value", *WIDTH_KEYS)]
        if array := next((figure for figure in figures if isinstance(figure, list)), None):
            yield f"An array of {len(array)} separate quantities, not {len(array)} readings"
        if self.way in ("readings", "samples") and (items := list_at(self.entry, (self.way,))):
            what = f"{self.entry['description']}: " if self.entry.get("description") else ""
            yield textwrap.shorten(what + as_typed(items, bare=True), 300)

    @property
    def unit_of_value(self) -> str:
        """The unit that its value is written in. A bare zero takes that of the uncertainty."""
        value = self.entry.get("value")
        return unit_in(self.entry.get(self.way) if value == "0" else value)


def unit_in(figure: Any) -> str:
    """The symbol of the unit that a figure is written with, or ""."""
    with contextlib.suppress(InputError):
        return parse_quantity(str(figure).removeprefix("±")).unit.symbol
    return ""


def distribution_of(entry: dict[str, Any]) -> str:
    """The distribution by its usual name, also where the file has a synonym."""
    stated = str(entry.get("distribution") or "")
    with contextlib.suppress(InputError):
        return find_distribution(stated).name
    return stated


def parameters_of(entry: dict[str, Any]) -> dict[str, str]:
    """The keys and labels of the figures that its way or its distribution calls for."""
    return dict(_PARAMETERS.get(way_of(entry)) or _PARAMETERS.get(distribution_of(entry), {}))


def way_of(entry: dict[str, Any]) -> str:
    """Which of the WAYS an entry takes. One that has none yet is taken to want u."""
    if "components" in entry:
        return "components"
    if stated := next((key for key in entry if key in WAYS), None):
        return stated
    distribution = distribution_of(entry)
    if distribution == "asymmetric" or entry.keys() & _PARAMETERS["asymmetric"]:
        return "asymmetric"
    if distribution == "weibull" and "scale" in entry:
        return "shape"
    return {"poisson": "count", "samples": "samples"}.get(distribution, "u")


def keys_of_shorthand(entry: Any) -> dict[str, Any]:
    """The keys for which an input stands that is just a text, such as "10.0 ± 0.2 mm"."""
    if not isinstance(entry, str):
        return {}
    with contextlib.suppress(InputError):
        return spelt_out(Input(value=entry)).keys.model_dump(exclude_none=True)
    return {"value": entry}


class BudgetForm:
    """The equations, quantities and outputs that the form shows for the tree of a file."""

    rare_ways, usual_distributions = RARE_WAYS, USUAL_DISTRIBUTIONS

    def __init__(self, tree: Any, text: str = "") -> None:
        """The `text` of the file tells which figures were filled in."""
        self._tree, self._text = tree, text
        self._inputs = mapping_at(tree, ("inputs",))
        self._parameters = mapping_at(tree, ("parameters",))
        self.equations = [
            _equation_row(("model", index), text)
            for index, text in enumerate(list_at(tree, ("model",)))
        ]
        parsed = [syntax.parse_equation(text) for row in self.equations for text in row.equations]
        solved, sides = _solved_and_sides(tree)
        self.expressions = [*(expression for _, expression in parsed), *sides]
        self._results = [name for name, _ in parsed]
        self._right_sides = [expression for _, expression in parsed]
        self._used = _names_in(self.expressions)
        self.declared = [*self._inputs, *self._parameters]
        self.names = [*self.declared, *self._results, *self._used.values()]
        self.defined = [*self.declared, *self._results, *solved]
        known = {*map(syntax.canonical, self.defined), "pi", "π"}
        self.undeclared = [name for key, name in self._used.items() if key not in known]

    @property
    def quantities(self) -> Iterator[QuantityRow]:
        is_whole = not any(row.error for row in self.equations)
        for name in self._inputs:
            entry = keys_of_shorthand(self._inputs[name]) or mapping_at(self._inputs, (name,))
            is_unused = is_whole and syntax.canonical(name) not in self._used
            remark = "unused" if is_unused else ""
            yield self._row(name, ("inputs", name), entry, remark)
            for index, _ in enumerate(list_at(entry, ("components",))):
                component = mapping_at(entry, ("components", index))
                keys = ("inputs", name, "components", index)
                yield self._row(name, keys, component)
        for name in self.undeclared:
            yield QuantityRow(name, ("inputs", name), {}, "u", "new")
        for name, value in self._parameters.items():
            yield QuantityRow(name, ("parameters", name), {"value": value}, "exact")

    def _row(self, name: str, keys: Path, entry: dict[str, Any], remark: str = "") -> QuantityRow:
        filled = filled_in(self._text, keys, entry)
        return QuantityRow(name, keys, entry, way_of(entry), remark, filled)

    @property
    def values_alone(self) -> list[str]:
        """The inputs that have a value and state nothing of an uncertainty. They may be exact."""
        return [
            name
            for name, entry in self._inputs.items()
            if isinstance(entry, dict)
            and entry.get("value")
            and {key for key in entry if entry[key]} <= {"value", "unit", "description"}
            and not has_uncertainty(str(entry["value"]))
        ]

    @property
    def has_filled(self) -> bool:
        return has_marks(self._text) and any(row.filled for row in self.quantities)

    @property
    def stated_outputs(self) -> list[str]:
        names = mapping_at(self._tree, ("outputs",)) or list_at(self._tree, ("outputs",))
        return [name for name in names if isinstance(name, str)]

    @property
    def final_results(self) -> list[str]:
        """The results that no equation uses. They are the outputs unless the file names others."""
        results = [name for name in self._results if syntax.canonical(name) not in self._used]
        return [*self._final_unknowns(), *results]

    def _final_unknowns(self) -> Iterator[str]:
        """Those that neither the model nor another entry of "solve" uses."""
        entries = _entries_of_solve(self._tree)
        for entry in entries:
            _, sides = _solved_and_sides({"solve": [e for e in entries if e is not entry]})
            used = _names_in([*self._right_sides, *sides])
            unknowns = mapping_at(entry, ("unknowns",))
            yield from (name for name in unknowns if syntax.canonical(name) not in used)


def _names_in(expressions: list[syntax.Expression]) -> dict[str, str]:
    """Each name that they use, by its canonical spelling."""
    return {
        syntax.canonical(part.text): part.text
        for expression in expressions
        for part in reversed(list(syntax.parts_of(expression)))
        if isinstance(part, syntax.Name)
    }


def _entries_of_solve(tree: Any) -> list[Any]:
    single = mapping_at(tree, ("solve",))
    return [single] if single else list_at(tree, ("solve",))


def _solved_and_sides(tree: Any) -> tuple[list[str], list[syntax.Expression]]:
    """The names that "solve" defines, and the sides of its equations."""
    names: list[str] = []
    sides: list[syntax.Expression] = []
    for entry in _entries_of_solve(tree):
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
