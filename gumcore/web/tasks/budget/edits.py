"""The edits of a budget that take more than one key.

A field may be ahead of the text, since the page does not wait for each answer. So an edit names a
row by its quantity, whether that is now an input or a parameter, and calls the field of the
uncertainty "spread", whichever key now states it.
"""

from collections.abc import Collection, Mapping
from typing import Any

from gumcore.budget.tree import Path
from gumcore.errors import InputError
from gumcore.tables.typed import equation_with_points
from gumcore.web.edits import Edit, applied
from gumcore.web.splicing import ABSENT, with_key, with_value, without
from gumcore.web.tasks.budget.form import BudgetForm, keys_of_shorthand
from gumcore.web.tasks.budget.paste import pasted
from gumcore.web.tasks.budget.row.cells import enter
from gumcore.web.tasks.budget.row.state import Row
from gumcore.web.tasks.budget.row.ways import restate
from gumcore.web.tasks.budget.usual import has_marks, with_mark
from gumcore.web.trees import list_at, mapping_at, tree_of, value_at

_QUANTITIES: list[Path] = [("inputs",), ("parameters",)]


def edited(text: str, edit: Edit) -> str:
    """The text of a budget with the edit made."""
    tree, keys = tree_of(text), edit.keys
    if _is_of_missing_row(tree, edit):
        raise InputError(
            "the file has no such row.", "It may just have been removed. Add it again to change it."
        )
    match edit.action, keys:
        case "paste", _:
            return pasted(text, edit)
        case _, ("inputs" | "parameters", _, *_):
            return _quantity_edited(text, edit)
        case _, ("model", *_):
            return _with_zeros_reviewed(_model_edited(text, edit), edit)
        case "choose", ("parameters",):
            return _with_values_alone_exact(text, edit)
        case "choose", ("outputs", _, *_):  # a further output, or a tolerance
            return with_value(_with_outputs_as_mapping(text), keys, {})
        case "choose", _:
            raise InputError("the form has no such choice.", "Reload the page.")
        case _, ("outputs", *_):
            return applied(_with_outputs_as_mapping(text), edit)
    return applied(text, edit)


def _with_values_alone_exact(text: str, edit: Edit) -> str:
    for name in BudgetForm(tree_of(text)).values_alone:
        row = Row(text, ("inputs", name), edit)
        restate(row, "exact")
        text = row.written(text)
    return text


def _model_edited(text: str, edit: Edit) -> str:
    (equation,), remark = equation_with_points(edit.value)
    edit.tell(remark)
    edit = edit.model_copy(update={"value": equation})
    model = value_at(tree_of(text), ("model",))
    if isinstance(model, str):
        if edit.keys == ("model", 0):
            return applied(text, edit.model_copy(update={"keys": ("model",)}))
        # A second equation makes the single one the first of a list.
        text = with_value(text, ("model",), None)
        text = with_value(text, ("model", 0), model)
    return applied(text, edit)


def _with_zeros_reviewed(text: str, edit: Edit) -> str:
    """Take back a zero that was filled in for what the model no longer uses as a correction."""
    if not has_marks(text):
        return text
    form = BudgetForm(tree_of(text), text)
    if any(equation.error for equation in form.equations):
        return text
    for quantity in form.quantities:
        if "value" in quantity.filled and quantity.remark != "unused":
            row = Row(text, quantity.keys, edit)
            row.review_zero()
            text = row.written(text)
    return text


def _is_of_missing_row(tree: Any, edit: Edit) -> bool:
    """A quantity that only the model names has a row all the same, whose first edit adds it."""
    keys = edit.keys
    if edit.action == "rename":
        return all(keys[-1] not in mapping_at(tree, parent) for parent in _homes(keys[:-1]))
    # A row of a list, such as a component, is there only once it has been appended.
    rows = [keys[: n + 1] for n, key in enumerate(keys) if isinstance(key, int)]
    return keys[0] != "model" and any(value_at(tree, row, ABSENT) is ABSENT for row in rows)


def _homes(section: Path) -> list[Path]:
    """A quantity may have moved between the inputs and the parameters."""
    return _QUANTITIES if section in _QUANTITIES else [section]


def _with_outputs_as_mapping(text: str) -> str:
    """Give each output an entry that can take keys, where they were a list or only implied."""
    if mapping_at(tree_of(text), ("outputs",)):
        return text
    form = BudgetForm(tree_of(text))
    text = with_value(text, ("outputs",), None)
    for name in form.stated_outputs or form.final_results:
        text = with_value(text, ("outputs", name), {})
    return text


def _quantity_edited(text: str, edit: Edit) -> str:
    name = edit.keys[1]
    keys: Path = ("inputs", *edit.keys[1:])
    is_component = keys[2:3] == ("components",) and len(keys) > 3
    of_row = keys[:4] if is_component else keys[:2]
    within_row = keys[len(of_row) :]
    if not within_row:
        is_exact = name in mapping_at(tree_of(text), ("parameters",))
        return _whole_row_edited(text, ("parameters", name) if is_exact else keys, edit)
    if len(within_row) == 1 and edit.action not in ("append", "remove") and not edit.required:
        row = Row(text, of_row, edit)
        enter(row, str(within_row[0]), edit.value, edit.action)
        return row.written(text)
    if spelt_out := keys_of_shorthand(value_at(tree_of(text), ("inputs", name))):
        text = with_value(text, ("inputs", name), spelt_out)
    text = applied(text, edit.model_copy(update={"keys": keys}))
    if value_at(tree_of(text), (*of_row, "pooled")) == {}:
        return without(text, (*of_row, "pooled"))
    return text


def _whole_row_edited(text: str, keys: Path, edit: Edit) -> str:
    """Rename or remove a row. The marks of what was filled in follow the rows that remain."""
    name = keys[1]
    form = BudgetForm(tree_of(text), text)
    marks = {row.keys: row.filled for row in form.quantities if row.name == name and row.filled}
    for marked in marks:
        text = with_mark(text, marked, ())
    if edit.action == "rename":
        text = with_key(text, keys, edit.value)
        for marked, filled in marks.items():
            text = with_mark(text, ("inputs", edit.value, *marked[2:]), filled)
        return _with_zeros_reviewed(text, edit)
    if edit.action != "remove" or len(keys) == 2:
        return applied(text, edit.model_copy(update={"keys": keys, "required": True}))
    return _without_component(text, keys, marks)


def _without_component(text: str, keys: Path, marks: Mapping[Path, Collection[str]]) -> str:
    parent = keys[:-1]
    others = [(*parent, index) for index in range(len(list_at(tree_of(text), parent)))]
    others.remove(keys)
    text = without(text, keys if others else parent)  # the list goes with its last component
    for index, before in enumerate(others):
        text = with_mark(text, (*parent, index), marks.get(before, ()))
    return with_mark(text, keys[:2], marks.get(keys[:2], ()))
