"""A row as a plain mapping: taken out of the text, with what is usual filled in, and put back."""

import contextlib
from typing import Any

from gumcore.budget.entries import WIDTH_KEYS
from gumcore.budget.tree import Path
from gumcore.errors import InputError
from gumcore.model.corrections import is_correction, is_named_as_deviation
from gumcore.model.quantities import parse_quantity
from gumcore.model.units import TEMPERATURE, parse_unit
from gumcore.web.edits import Edit, as_typed, with_typed
from gumcore.web.splicing import ABSENT, is_on_one_line, with_key, with_remark, with_value, without
from gumcore.web.tasks.budget.form import BudgetForm, keys_of_shorthand, unit_in, way_of
from gumcore.web.tasks.budget.usual import USUAL, filled_in, with_mark
from gumcore.web.trees import list_at, mapping_at, tree_of, value_at


class Row:
    """An input, a component or a parameter. `keys` name it as an input, whichever it is."""

    def __init__(self, text: str, keys: Path, edit: Edit) -> None:
        self._tree, self.edit = tree_of(text), edit
        self.keys, self.name = keys, str(keys[1])
        self._was_exact = self.name in mapping_at(self._tree, ("parameters",))
        self.is_exact = self._was_exact
        if self.is_exact:
            self.entry = {"value": value_at(self._tree, ("parameters", self.name))}
        else:
            shorthand = keys_of_shorthand(value_at(self._tree, keys))
            self.entry = shorthand or dict(mapping_at(self._tree, keys))
        self.filled = set(filled_in(text, keys, self.entry))

    @property
    def way(self) -> str:
        return "exact" if self.is_exact else way_of(self.entry)

    @property
    def is_component(self) -> bool:
        return len(self.keys) > 2

    @property
    def has_unit(self) -> bool:
        figures = [self.entry.get("value"), *list_at(self.entry, (self.way,))]
        return bool(self.entry.get("unit")) or any(map(unit_in, figures))

    def drop(self, key: str, label: str) -> None:
        if figure := self.entry.pop(key, None):
            self.tell_of_loss(label, figure)

    def tell_of_loss(self, label: str, figure: Any) -> None:
        self.edit.tell(f"{self.name} no longer has “{label}: {as_typed(figure, bare=True)}”.")

    # What is usual.

    def put(self, key: str, value: Any) -> None:
        self.filled.discard(key)
        if value is None:
            self.entry.pop(key, None)
        else:
            self.entry[key] = value

    def fill(self, key: str) -> None:
        if self.entry.get(key) is None:
            self.entry[key] = USUAL[key]
            self.filled.add(key)

    def withdraw(self, key: str) -> None:
        """Take back what was filled in, and never what the person gave."""
        if key in self.filled:
            self.put(key, None)

    def review_zero(self) -> None:
        """After a change of the model, a zero that was filled in may no longer be usual."""
        if "value" in self.filled and not self.may_be_zero():
            self.withdraw("value")

    def may_be_zero(self) -> bool:
        has_own_value = self.entry.get("value") is not None and "value" not in self.filled
        if has_own_value or self.is_component or self.way not in WIDTH_KEYS:
            return False
        if self._is_relative_or_temperature():
            return False
        return is_correction(self.name, BudgetForm(self._tree).expressions)

    def _is_relative_or_temperature(self) -> bool:
        spread = str(self.entry.get(self.way))
        if self.entry.get("relative") == "true" or "%" in spread:
            return True
        with contextlib.suppress(InputError):
            unit = parse_unit(str(self.entry.get("unit") or ""))
            unit = parse_quantity(spread).with_default_unit(unit).unit
            is_temperature = unit.dimension == TEMPERATURE and not is_named_as_deviation(self.name)
            return unit.is_ratio or is_temperature
        return False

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
        return with_mark(text, self.keys, self.filled & self.entry.keys())

    def _written_as_parameter(self, text: str) -> str:
        """A parameter has no description, so that becomes a comment."""
        keys = ("parameters", self.name)
        value, unit = self.entry.get("value"), self.entry.get("unit")
        if unit and (not value or unit_in(value) not in ("", unit)):
            self.edit.tell(f"{self.name} is exact, so its unit is that of its value, not {unit}.")
        text = with_typed(text, keys, _with_unit(self.entry))
        text = without(with_mark(text, self.keys, ()), self.keys)
        if description := self.entry.get("description"):
            return with_remark(text, keys, str(description))
        return text


def _with_changes(text: str, keys: Path, old: dict[str, Any], new: dict[str, Any]) -> str:
    """Only what differs is written."""
    changed = [key for key in new if old.get(key, ABSENT) != new[key]]
    if len(changed) > 2 and is_on_one_line(text, keys):
        return with_value(text, keys, new)  # since each change reads the whole text twice
    text = _with_way_renamed(text, keys, old, new)
    for key, value in new.items():
        if value_at(tree_of(text), (*keys, key), ABSENT) != value:
            text = with_typed(text, (*keys, key), value)
    for key in old:
        if key not in new:
            text = without(text, (*keys, key))
    return text


def _with_way_renamed(text: str, keys: Path, old: dict[str, Any], new: dict[str, Any]) -> str:
    """The key of the spread keeps its place, and so its comment."""
    old_way, way = way_of(old), way_of(new)
    if old_way not in new and old_way in old and way in new and way != "components":
        return with_key(text, (*keys, old_way), way)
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
