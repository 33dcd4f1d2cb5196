"""The entries under `solve`: fits, designs and implicit equations."""

import itertools
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from gumcore.budget.tree import Path as Keys
from gumcore.errors import InputError
from gumcore.model.units import Unit
from gumcore.web.edits import Draft, Edit, applied, typed
from gumcore.web.splicing import with_value, without
from gumcore.web.tasks.budget.extras.columns import DataForm
from gumcore.web.tasks.budget.form import BudgetForm
from gumcore.web.tasks.task import UnfinishedError
from gumcore.web.trees import list_at, mapping_at, tree_of, value_at

_LISTS = ("equations", "restraints")


@dataclass(frozen=True)
class System:
    """One entry, with the keys that lead to it."""

    keys: Keys
    entry: dict[str, Any]

    def names(self, key: str) -> list[str]:
        return list(mapping_at(self.entry, (key,)))

    def lines(self, key: str) -> list[Any]:
        return list_at(self.entry, (key,))

    def keys_of_start(self, unknown: str) -> Keys:
        """An unknown is written as its start value alone, or in full."""
        keys = ("unknowns", unknown)
        is_full = isinstance(value_at(self.entry, keys), dict)
        return (*self.keys, *keys, "value") if is_full else (*self.keys, *keys)


def systems(tree: Any) -> list[System]:
    if single := mapping_at(tree, ("solve",)):
        return [System(("solve",), single)]
    entries = enumerate(list_at(tree, ("solve",)))
    return [System(("solve", index), mapping_at(entry, ())) for index, entry in entries]


def check_finished(tree: Any) -> None:
    """Say what is still to be typed into an entry that has just been added."""
    for system in systems(tree):
        if not system.entry.keys() <= {"unknowns", "weights", "new_readings", *_LISTS}:
            continue  # a misspelt key, which the library names
        if not system.lines("equations"):
            step = "Type the equation of the fit, such as y = a + b*x."
            raise UnfinishedError(step, ("solve",))
        if not system.names("unknowns"):
            step = "Say which names of the fit are its unknowns."
            raise UnfinishedError(step, ("solve",))
        for name in system.names("unknowns"):
            if value_at(tree, system.keys_of_start(name)) is None:
                step = f"Give {name} a start value with its unit, such as 0 nm."
                raise UnfinishedError(step, ("solve",))


def edited(text: str, edit: Edit) -> str:
    tree = tree_of(text)
    system = next((s for s in systems(tree) if edit.keys[: len(s.keys)] == s.keys), None)
    if system is None:
        raise InputError("the file has no such fit.", "It may just have been removed.")
    match edit.keys[len(system.keys) :]:
        case (str(key), int(index)) if key in _LISTS:
            return _with_line(text, system, key, index, edit)
        case ("unknowns" | "new_readings", str()) if edit.action == "append":
            return with_value(text, edit.keys, None)
        case ("unknowns", str(name), str()):
            return _with_key_of_unknown(text, system, name, edit)
        case ("new_readings", str()):
            return _without_if_empty(applied(text, edit), edit.keys[:-1])
    return applied(text, edit)


def _with_line(text: str, system: System, key: str, index: int, edit: Edit) -> str:
    """A lone equation may be written without a list."""
    keys, lines = (*system.keys, key), system.lines(key)
    if index >= len(lines) and typed(edit) is None:
        return text
    if isinstance(system.entry.get(key), str):
        if index == 0:
            return applied(text, edit.model_copy(update={"keys": keys}))
        text = with_value(with_value(text, keys, None), (*keys, 0), lines[0])
    edit = edit.model_copy(update={"keys": (*keys, min(index, len(lines)))})
    return _without_if_empty(applied(text, edit), keys)


def _with_key_of_unknown(text: str, system: System, name: str, edit: Edit) -> str:
    keys = edit.keys[:-1]
    if system.keys_of_start(name) == keys:
        if edit.keys[-1] == "value":
            return applied(text, edit.model_copy(update={"keys": keys}))
        text = with_value(text, keys, {"value": value_at(tree_of(text), keys)})
    return applied(text, edit)


def _without_if_empty(text: str, keys: Keys) -> str:
    return text if value_at(tree_of(text), keys) else without(text, keys)


def with_empty_entry(draft: Draft, edit: Edit) -> str:
    return _with_entry(draft.text, {"unknowns": {}})


def _with_entry(text: str, entry: dict[str, Any]) -> str:
    if single := mapping_at(tree_of(text), ("solve",)):
        text = with_value(with_value(text, ("solve",), None), ("solve", 0), single)
    return with_value(text, ("solve", len(systems(tree_of(text)))), entry)


def with_straight_line(draft: Draft, edit: Edit) -> str:
    """Add y = a + b*x for the two chosen columns, under names that the budget does not have."""
    form = BudgetForm(tree_of(draft.text))
    data = DataForm(draft, form)
    of_x, of_y = data.reference("x"), data.reference("y", usual=1)
    if of_x == of_y:
        raise InputError("x and y are the same column.", "Choose two columns.")
    x_unit, y_unit = _units(Path(draft.path).parent / of_x["file"], of_x["column"], of_y["column"])
    x, y, a, b = _free_names(("x", "y", "a", "b"), form.defined)
    # Only a difference of temperatures can be multiplied.
    abscissa = f"({x} - [0 {x_unit.symbol}])" if x_unit.offset else x
    entry = {
        "unknowns": {a: f"0 {y_unit.symbol}".strip(), b: f"0 {_per(y_unit, x_unit)}".strip()},
        "equations": f"{y} = {a} + {b}*{abscissa}",
        "weights": "scatter",
    }
    text = with_value(draft.text, ("parameters", x), of_x)
    return _with_entry(with_value(text, ("parameters", y), of_y), entry)


def _units(path: Path, *headings: str) -> list[Unit]:
    from gumcore.tables.columns import DataFile

    file = DataFile(path)
    return [file.column(heading).unit for heading in headings]


def _per(above: Unit, below: Unit) -> str:
    """The symbol of the unit of a slope."""
    top, bottom = ("K" if unit.offset else unit.symbol for unit in (above, below))
    if not bottom:
        return top
    return f"{top or '1'}/{bottom if bottom.isalpha() else f'({bottom})'}"


def _free_names(names: tuple[str, ...], taken: list[str]) -> list[str]:
    endings = itertools.chain([""], (f"_{number}" for number in itertools.count(2)))
    ending = next(end for end in endings if all(name + end not in taken for name in names))
    return [name + ending for name in names]
