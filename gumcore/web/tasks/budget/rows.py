"""One row of a budget while it is being edited: what is typed into it, and what follows from that.

The row is taken out of the text, changed as a plain mapping, and written back key by key.
"""

import contextlib
from typing import Any

from gumcore import files
from gumcore.budget.entries import CURVE_KEYS, WIDTH_KEYS
from gumcore.budget.spreads import COMPANIONS
from gumcore.budget.statements import Statement, statement_in, without_half_typed_end
from gumcore.budget.tree import Path
from gumcore.errors import InputError
from gumcore.model.corrections import is_correction, is_named_as_deviation
from gumcore.model.quantities import parse_quantity
from gumcore.model.units import TEMPERATURE, parse_unit
from gumcore.tables.typed import is_quantity
from gumcore.web.edits import Edit, as_typed, figure_of, typed, with_typed
from gumcore.web.splicing import ABSENT, is_on_one_line, with_key, with_remark, with_value, without
from gumcore.web.tasks.budget.form import (
    LIST_WAYS,
    RARE_WAYS,
    WAYS,
    BudgetForm,
    distribution_of,
    keys_of_shorthand,
    parameters_of,
    unit_in,
    way_of,
)
from gumcore.web.tasks.budget.usual import USUAL, filled_in, with_mark
from gumcore.web.trees import list_at, mapping_at, tree_of, value_at

# The keys that go with a spread, besides the one that gives its size.
_OF_A_SPREAD = (
    *(*COMPANIONS, *CURVE_KEYS),
    *("distribution", "beta", "limit_tolerance", "dof", "reliability"),
)
# The distributions that can be stated in only one way, and the ways that are of one distribution.
_WAY_OF_DISTRIBUTION = {
    "asymmetric": "asymmetric",
    "samples": "samples",
    "poisson": "count",
    "truncated-normal": "limits",
    "beta": "limits",
    "asymmetric-triangular": "limits",
}
_DISTRIBUTION_OF_WAY = {"shape": "weibull", "count": "poisson"}
_CENTRES = ("value", "median", "location")  # each takes over the figure of another


class Row:
    """An input, a component or a parameter. `keys` name it as an input, whichever it is."""

    def __init__(self, text: str, keys: Path, edit: Edit) -> None:
        self._tree, self._edit = tree_of(text), edit
        self.keys, self.name = keys, str(keys[1])
        self._was_exact = self.name in mapping_at(self._tree, ("parameters",))
        self.is_exact = self._was_exact
        if self.is_exact:
            self.entry = {"value": value_at(self._tree, ("parameters", self.name))}
        else:
            shorthand = keys_of_shorthand(value_at(self._tree, keys))
            self.entry = shorthand or dict(mapping_at(self._tree, keys))
        self._cell = ""  # that is being typed in
        self._filled = set(filled_in(text, keys, self.entry))

    @property
    def way(self) -> str:
        return "exact" if self.is_exact else way_of(self.entry)

    @property
    def _is_component(self) -> bool:
        return len(self.keys) > 2

    # What is typed or chosen.

    def enter(self, key: str, text: str, action: str = "amount") -> None:
        """Take the text of a cell. Its key is one of the file, or "spread" or "way"."""
        text = files.tidy(text).strip()
        self._cell = key
        if key == "way":
            self.restate(text)
        elif key in ("value", "spread"):
            self._enter_figure(key, text)
        elif self.is_exact and key not in ("unit", "description"):
            self._edit.tell(f"{self.name} is exact, so it has no use for “{text}”.")
        elif key == "distribution":
            self._choose_distribution(text)
        else:
            self._set(key, self._typed(key, text, action))
            if key == "p" and text:
                self._withdraw("k")

    def _typed(self, key: str, text: str, action: str) -> Any:
        update = {"keys": (*self.keys, key), "value": text, "action": action}
        return typed(self._edit.model_copy(update=update))

    def _enter_figure(self, cell: str, text: str) -> None:
        if statement := self._statement(cell, text):
            self._take(statement)
        elif cell == "value":
            self._enter_value(self._typed("value", without_half_typed_end(text), "amount"))
        else:
            self._enter_spread(text if self.way == "from" else without_half_typed_end(text))

    def _enter_value(self, value: Any) -> None:
        """A bare number in place of a zero keeps the unit that the row showed for that zero."""
        unit = unit_in(self.entry.get(self.way)) if self.entry.get("value") == "0" else ""
        if unit and _is_bare(value) and value != "0" and not parse_unit(unit).is_ratio:
            self.entry.setdefault("unit", unit)
        self._set("value", value)

    def _statement(self, cell: str, text: str) -> Statement | None:
        """What the text says beyond one figure for its own cell, if anything."""
        if self.way == "components" or (cell == "spread" and self.way in ("from", "batches")):
            return None
        # Only a statement that is taken has something to tell of its commas.
        statement = statement_in(figure_of(text, Edit(action="amount", keys=())))
        if statement is None:
            return None
        is_own_list = cell == "spread" and self.way in LIST_WAYS and statement.way == "readings"
        is_of_array = isinstance(self.entry.get("value"), list) and statement.way == "readings"
        if is_own_list or (is_of_array and cell == "spread"):
            return None
        figure_of(text, self._edit)
        return statement

    def _take(self, statement: Statement) -> None:
        way = self._way_of_sign(statement) if statement.way == "±" else statement.way
        self._tell_of_other_cell(statement, way)
        self.restate(way)
        if statement.value or (way == "readings" and self._cell == "value"):
            self._set("value", statement.value or None)
        if statement.k:
            self._set("k", statement.k)
            self.entry.pop("p", None)
        if way != "exact":
            self._set_spread(statement.spread or None)

    def _tell_of_other_cell(self, statement: Statement, way: str) -> None:
        """A statement may replace a figure in a cell other than that which it is typed in."""
        spread, value = self.entry.get(self.way), self.entry.get("value")
        if self._cell == "value":
            if spread and self.way in (way, *WIDTH_KEYS):
                self._tell_of_loss(WAYS[self.way], spread)
        elif value and statement.value not in ("", value) and "value" not in self._filled:
            self._tell_of_loss("value", value)

    def _way_of_sign(self, statement: Statement) -> str:
        """A ± says nothing against a way that was chosen. Alone it gives a half-width."""
        if self.way in WIDTH_KEYS and self.way in self.entry:
            return self.way
        if statement.value or distribution_of(self.entry) in ("normal", "t"):
            self._edit.tell(f"For {self.name}, the figure after ± is taken as a standard u.")
            return "u"
        return "half_width"

    def _enter_spread(self, text: str) -> None:
        if self.way in ("exact", "asymmetric", "shape", "count"):  # which have no such figure
            if not text:
                return
            self.restate("u")
        if self.way == "components":
            self._edit.tell(f"{self.name} has components, so it has no use for “{text}”.")
        elif self.way == "from":
            self.entry["from"] = mapping_at(self.entry, ("from",)) | {"budget": text or None}
        elif text or self.way in self.entry:
            action = "list" if self.way in LIST_WAYS else "amount"
            self._set_spread(self._typed(self.way, text, action))

    def _set_spread(self, spread: Any) -> None:
        way = self.way
        is_first = not self.entry.get(way)
        if isinstance(spread, list) and way in LIST_WAYS:
            spread = self._with_shared_unit(spread)
        self.entry[way] = spread
        if not self._may_be_zero():
            self._withdraw("value")
        elif is_first and spread:
            self._fill("value")

    def _with_shared_unit(self, items: list[str]) -> list[str]:
        """The unit that is typed at the end of "2; 1; 2 µm" is that of all."""
        unit = unit_in(items[-1]) if items[1:] else ""
        is_as_before = items[-1:] == list_at(self.entry, (self.way,))[-1:]
        if not unit or is_as_before or not all(map(_is_bare, items[:-1])):
            return items
        of_row = self.entry.get("unit") or unit_in(self.entry.get("value"))
        if of_row in ("", unit) and items[-1].endswith(unit):
            self.entry["unit"] = unit
            return [*items[:-1], items[-1].removesuffix(unit).strip()]
        self._edit.tell(f"The {unit} at the end is taken for all the {self.way} of {self.name}.")
        return [*(f"{item} {unit}" for item in items[:-1]), items[-1]]

    def _choose_distribution(self, name: str) -> None:
        way = _WAY_OF_DISTRIBUTION.get(name)
        if self.way in RARE_WAYS and name and name != distribution_of(self.entry):
            way = way or "u"
        if way:
            self.restate(way)
        before = dict(self.entry)
        self._set("distribution", name or None)
        self._follow_distribution(before)

    # The way in which the spread is stated.

    def restate(self, way: str) -> None:
        """State the spread in another of the WAYS, and drop the keys that no longer apply."""
        if way not in WAYS or (way == self.way and way in (*self.entry, "exact", *RARE_WAYS)):
            return
        if self._is_component and way in ("exact", "components"):
            raise InputError(f"a component cannot be stated as {way}.", "Remove it under its ⋯.")
        if way == "exact":
            self._make_exact()
            return
        if self.way == "components":
            raise InputError(
                "this quantity has components.", "Remove them first, each under its ⋯."
            )
        self.is_exact = False
        if self.entry.get("value", "") is None:  # the key is there, but blank
            del self.entry["value"]
        if way == "components":
            self._make_first_component()
        else:
            self._change_way(way)

    def _make_exact(self) -> None:
        self._withdraw("value")  # an exact zero is no usual figure
        if spread := self.entry.get(self.way):
            self._tell_of_loss(WAYS[self.way], spread)
        self.is_exact = True

    def _make_first_component(self) -> None:
        keys = [key for key in self.entry if key in (self.way, *_OF_A_SPREAD)]
        moved = {key: self.entry.pop(key) for key in keys}
        self.entry["components"] = [{"name": "first effect", **moved}]

    def _change_way(self, way: str) -> None:
        before, old_way = dict(self.entry), self.way
        old_spread = self.entry.pop(old_way, None)
        # A width stays as it is typed: the person is only saying what kind of width it is.
        keeps_spread = any({old_way, way} <= set(alike) for alike in (WIDTH_KEYS, LIST_WAYS[1:]))
        if old_spread and not keeps_spread:
            self._tell_of_loss(WAYS[old_way], old_spread)
        if way == "from":
            self.entry["from"] = {"budget": None}
        elif way == "asymmetric":
            self.entry |= {"minus": None, "plus": None}
        elif way != "count":
            self.entry[way] = old_spread if keeps_spread else None
        for key, ways in COMPANIONS.items():
            if way not in ways:
                self.entry.pop(key, None)
        self._suit_distribution(way, old_way)
        self._follow_distribution(before)
        if way == "expanded" and "p" not in self.entry:
            self._fill("k")
        if way not in WIDTH_KEYS:
            self._withdraw("value")

    def _suit_distribution(self, way: str, old_way: str) -> None:
        is_of_old_way = old_way in RARE_WAYS or distribution_of(self.entry) in _WAY_OF_DISTRIBUTION
        if is_of_old_way or way in RARE_WAYS:
            self._set("distribution", _DISTRIBUTION_OF_WAY.get(way))
        if way in ("half_width", "limits"):
            self._fill("distribution")
        else:
            self._withdraw("distribution")

    def _follow_distribution(self, before: dict[str, Any]) -> None:
        """Drop the parameters of the distribution that it had. The figure at its centre moves."""
        wanted = parameters_of(self.entry)
        centre = next((key for key in wanted if key in _CENTRES), "value")
        for key in _CENTRES:
            if key != centre and self.entry.get(key) and centre not in self.entry:
                self.entry[centre] = self.entry.pop(key)
        idle = {key: label for key, label in parameters_of(before).items() if key not in wanted}
        idle["mode"] = "most probable value"
        if self.way == "limits" and distribution_of(self.entry).endswith("triangular"):
            del idle["mode"]
        if wanted or self.way == "samples":
            self._withdraw("value")
            idle["value"] = "value"
        for key, label in idle.items():
            if figure := self.entry.pop(key, None):
                self._tell_of_loss(label, figure)

    def _tell_of_loss(self, label: str, figure: Any) -> None:
        self._edit.tell(f"{self.name} no longer has “{label}: {as_typed(figure, bare=True)}”.")

    # What is usual.

    def _set(self, key: str, value: Any) -> None:
        self._filled.discard(key)
        if value is None:
            self.entry.pop(key, None)
        else:
            self.entry[key] = value

    def _fill(self, key: str) -> None:
        if self.entry.get(key) is None:
            self.entry[key] = USUAL[key]
            self._filled.add(key)

    def _withdraw(self, key: str) -> None:
        """Take back what was filled in, and never what the person gave."""
        if key in self._filled:
            self._set(key, None)

    def review_zero(self) -> None:
        """After a change of the model, a zero that was filled in may no longer be usual."""
        if "value" in self._filled and not self._may_be_zero():
            self._withdraw("value")

    def _may_be_zero(self) -> bool:
        has_own_value = self.entry.get("value") is not None and "value" not in self._filled
        if has_own_value or self._is_component or self.way not in WIDTH_KEYS:
            return False
        spread = str(self.entry.get(self.way))
        if self.entry.get("relative") == "true" or "%" in spread:
            return False
        with contextlib.suppress(InputError):
            unit = parse_unit(str(self.entry.get("unit") or ""))
            unit = parse_quantity(spread).with_default_unit(unit).unit
            is_temperature = unit.dimension == TEMPERATURE and not is_named_as_deviation(self.name)
            if unit.is_ratio or is_temperature:
                return False
        return is_correction(self.name, BudgetForm(self._tree).expressions)

    # Back into the text.

    def written(self, text: str) -> str:
        """The text with the row as it now is."""
        if self.is_exact:
            return self._written_as_parameter(text)
        old = value_at(tree_of(text), self.keys)
        if self._was_exact:
            text = without(with_value(text, self.keys, self.entry), ("parameters", self.name))
        elif isinstance(old, dict) and old:
            text = _with_changes(text, self.keys, old, self.entry)
        elif self.entry or old:
            text = with_value(text, self.keys, self.entry)
        return with_mark(text, self.keys, self._filled & self.entry.keys())

    def _written_as_parameter(self, text: str) -> str:
        """A parameter has no description, so that becomes a comment."""
        keys = ("parameters", self.name)
        value, unit = self.entry.get("value"), self.entry.get("unit")
        if unit and (not value or unit_in(value) not in ("", unit)):
            self._edit.tell(f"{self.name} is exact, so its unit is that of its value, not {unit}.")
        text = with_typed(text, keys, _with_unit(self.entry))
        text = without(with_mark(text, self.keys, ()), self.keys)
        if description := self.entry.get("description"):
            return with_remark(text, keys, str(description))
        return text


def _is_bare(figure: Any) -> bool:
    return isinstance(figure, str) and is_quantity(figure) and not unit_in(figure)


def _with_changes(text: str, keys: Path, old: dict[str, Any], new: dict[str, Any]) -> str:
    """Only what differs is written. The key of the spread keeps its place, and so its comment."""
    changed = [key for key in new if old.get(key, ABSENT) != new[key]]
    if len(changed) > 2 and is_on_one_line(text, keys):
        return with_value(text, keys, new)  # since each change reads the whole text twice
    old_way, way = way_of(old), way_of(new)
    if old_way not in new and old_way in old and way in new and way != "components":
        text = with_key(text, (*keys, old_way), way)
    for key, value in new.items():
        if value_at(tree_of(text), (*keys, key), ABSENT) != value:
            text = with_typed(text, (*keys, key), value)
    for key in old:
        if key not in new:
            text = without(text, (*keys, key))
    return text


def _with_unit(entry: dict[str, Any]) -> Any:
    """The value of an input with its unit written in, since a parameter has no key for a unit."""
    value, unit = entry.get("value"), entry.get("unit")
    if not (value and unit):
        return value
    if isinstance(value, list):
        return [_with_unit({"value": item, "unit": unit}) for item in value]
    try:
        return value if parse_quantity(str(value)).unit.symbol else f"{value} {unit}"
    except InputError:
        fix = "Write the unit in the value, and empty the unit's field."
        raise InputError("this value cannot take its unit along.", fix) from None
