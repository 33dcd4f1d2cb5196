"""The edits of a correlation that keep its matrix square, symmetric and in step with its names."""

from typing import Any

from gumcore.budget.tree import Path
from gumcore.errors import InputError
from gumcore.web.edits import Edit
from gumcore.web.splicing import with_value, without
from gumcore.web.tasks.budget import edits
from gumcore.web.trees import list_at, mapping_at, tree_of, value_at

_MATRICES = ("matrix", "covariance")


def edited(text: str, edit: Edit) -> str:
    row = edit.keys[:2]
    entry = mapping_at(tree_of(text), row)
    match edit.keys[2:]:
        case ("way",) if entry:
            return _restated(text, row, entry, edit.value)
        case (str(way), int(first), int(second)):
            mirrored = edit.model_copy(update={"keys": (*row, way, second, first)})
            if value_at(tree_of(text), edit.keys[:-1]) is not None:
                return _with_cell(_with_cell(text, edit), mirrored)
        case ("between",):
            return _with_matrix_reordered(edits.edited(text, edit), row, entry)
    return edits.edited(text, edit)


def _with_cell(text: str, edit: Edit) -> str:
    return edits.edited(text, edit.model_copy(update={"required": True}))


def _restated(text: str, row: Path, entry: dict[str, Any], way: str) -> str:
    """One coefficient fills a correlation matrix. Any other change would need arithmetic."""
    if way in entry or way not in ("r", *_MATRICES):
        return text
    text = with_value(text, (*row, way), None if way == "r" else _new_matrix(entry, way))
    for key in {"r", "units", *_MATRICES} - {way}:
        text = without(text, (*row, key))
    return text


def _new_matrix(entry: dict[str, Any], way: str) -> list[list[Any]]:
    size = len(list_at(entry, ("between",)))
    if size < 2:
        raise InputError("a matrix needs two inputs or more.", "Name them under “Between” first.")
    diagonal, other = ("1", entry.get("r")) if way == "matrix" else (None, None)
    return [[diagonal if i == j else other for j in range(size)] for i in range(size)]


def _with_matrix_reordered(text: str, row: Path, old: dict[str, Any]) -> str:
    """Each figure stays with its two names. That of a new name is left blank."""
    old_names, names = list_at(old, ("between",)), list_at(tree_of(text), (*row, "between"))
    way = next((way for way in _MATRICES if way in old), None)
    if way is None or len(list_at(old, (way,))) != len(old_names) or len(names) < 2:
        return text

    def figure(first: str, second: str) -> Any:
        if first in old_names and second in old_names:
            return value_at(old, (way, old_names.index(first), old_names.index(second)))
        return "1" if way == "matrix" and first == second else None

    text = with_value(text, (*row, way), [[figure(a, b) for b in names] for a in names])
    if len(units := list_at(old, ("units",))) == len(old_names):
        unit_of = dict(zip(map(str, old_names), units, strict=True))
        text = with_value(text, (*row, "units"), [unit_of.get(name) for name in names])
    return text
