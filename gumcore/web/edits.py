"""What a page sends: its draft, and the edits that a person makes in the fields of a form."""

import contextlib
import itertools
import json
import re
from collections.abc import Mapping, Sequence
from typing import Any, Literal

from pydantic import BaseModel, Field

from gumcore import files
from gumcore.auditing.reading.pasted.lines import line_of_cells
from gumcore.budget.tree import Path, read_tree
from gumcore.errors import InputError
from gumcore.tables.typed import is_quantity, items_of, with_points
from gumcore.web.splicing import with_value, without
from gumcore.web.trees import tree_of, value_at

# Keys that hold a figure, even where their field takes any text.
_FIGURE_KEYS = ("r", "k", "p", "instability", "sigma_pt", "loop_correlation")
_TIGHT_COMMA = re.compile(r"(?<![\d.])\d+,\d+(?![\d.])")  # 1,2 but not 1.2,1.4


class Draft(BaseModel):
    """A file as it would be saved, and the options that the command line would be given."""

    path: str = ""
    text: str = ""
    options: dict[str, str] = {}

    def option(self, flag: str) -> str | None:
        """What the field of an option holds, or None if it is empty."""
        return self.options.get(flag, "").strip() or None

    def lines(self, flag: str) -> list[str]:
        """The values of an option that may be repeated, whose field has one on each line."""
        return [line.strip() for line in self.options.get(flag, "").splitlines() if line.strip()]

    def without_idle(self, dependent: Mapping[str, Sequence[str]]) -> "Draft":
        """The draft without the options that the form hides, since they need one not given.

        `dependent` has, for each such option, those that need it.
        """
        idle: set[str] = set()
        for flag, dependent_flags in dependent.items():
            if not self.option(flag):
                idle.update(dependent_flags)
        options = {flag: text for flag, text in self.options.items() if flag not in idle}
        return self.model_copy(update={"options": options})


class Edit(BaseModel):
    """A change to one field, whose keys lead to its place in the file."""

    # An amount is a list if it has brackets. Each task gives "choose" its own meaning.
    action: Literal[
        "text", "amount", "list", "append", "remove", "rename", "choose", "correct", "paste"
    ]
    keys: Path = Field(min_length=1)
    value: str = ""
    required: bool = False  # if so, the key stays when its field is emptied
    rows: list[Path] = []  # for a paste, the rows of the table in the order in which they show
    other_way: bool = False  # for a paste, whether to take it in the way that `instead` offered
    after: str = ""  # for cells that are pasted into a list, the items that they follow
    # What the person should know of how it was taken. Whatever makes the edit adds to them.
    notes: list[str] = Field(default_factory=list)
    instead: str = ""  # the words of a button that takes a paste in its other way

    def tell(self, note: str) -> None:
        if note and note not in self.notes:
            self.notes.append(note)


def applied(text: str, edit: Edit) -> str:
    """The text of the file with the edit made."""
    if edit.action == "append":
        count = len(value_at(tree_of(text), edit.keys) or [])
        return with_value(text, (*edit.keys, count), json.loads(edit.value))
    value = typed(edit)
    if edit.action == "remove" or (value is None and not edit.required):
        return without(text, edit.keys)
    return with_typed(text, edit.keys, value)


def with_typed(text: str, keys: Path, value: Any) -> str:
    """The text with this value. A list that takes the place of another changes little of it."""
    old = value_at(tree_of(text), keys)
    if isinstance(old, list) and isinstance(value, list):
        return _with_items(text, keys, old, value)
    return with_value(text, keys, value)


def _with_items(text: str, keys: Path, old: list[Any], new: list[str]) -> str:
    """If one item changes, goes or is appended, the others keep their lines and comments."""
    first = _first_difference(old, new)
    is_changed_or_appended = first < len(new) and old[first + 1 :] == new[first + 1 :]
    if is_changed_or_appended:
        return with_value(text, (*keys, first), new[first])
    is_removed = old[first + 1 :] == new[first:]
    if is_removed and new:
        return without(text, (*keys, first))
    return with_value(text, keys, new)


def _first_difference(old: list[Any], new: list[str]) -> int:
    """The index of the first item that differs, or 0 if none does."""
    for index, (before, after) in enumerate(itertools.zip_longest(old, new)):
        if before != after:
            return index
    return 0


def typed(edit: Edit) -> Any:
    """What was typed into a field: a text, a list of texts, or a structure. None if it is empty."""
    value = files.tidy(edit.value).strip()
    if not value:
        return None
    if edit.action not in ("amount", "list"):
        return figure_of(value, edit) if edit.keys[-1] in _FIGURE_KEYS else value
    if value.startswith("{") or edit.keys[-1] == "batches":  # as a column of a table is
        return _structure(value, edit)
    return _figure_or_list(value, edit)


def _figure_or_list(value: str, edit: Edit) -> list[str] | str:
    if value.startswith("[") and value.endswith("]"):
        return _list(value, items_of(value[1:-1]), edit)
    if edit.action == "amount":
        return figure_of(value, edit)
    return _list(value, items_of(value), edit)


def _list(text: str, items: list[str], edit: Edit) -> list[str] | str:
    if any(item.startswith("[") for item in items):  # a list within a list stays a text
        return text
    items, remark = with_points(items)
    edit.tell(remark)
    return items


def with_cells_as_list(edit: Edit) -> Edit:
    """Cells that are pasted into a list become the text that would be typed for them."""
    if edit.action != "list" or not ("\t" in edit.value or "\n" in edit.value):
        return edit
    cells = line_of_cells(edit.value)
    if cells is None:
        raise InputError("these cells are a block.", "Copy one column or one row of them.")
    if cells.heading:
        edit.tell(f"“{cells.heading}” is taken as the heading of the cells.")
    return edit.model_copy(update={"value": edit.after + cells.as_typed})


def figure_of(text: str, edit: Edit) -> str:
    """The text with decimal points. The comma that ends a half-typed "0," is left out."""
    (figure,), remark = with_points([text.removesuffix(",") or text])
    edit.tell(remark)
    return figure


def _structure(text: str, edit: Edit) -> Any:
    """Commas part the items of a structure, unless it is a list that has semicolons for that."""
    spelt = text
    if text.startswith("[") and "{" not in text:
        if ";" in text:
            spelt = figure_of(text, edit).replace(";", ", ")
        if _TIGHT_COMMA.search(spelt):
            edit.tell("Are these decimal commas? Put a semicolon between two values.")
            return text
    with contextlib.suppress(InputError):  # it stays a text while it is half typed
        return read_tree(spelt, "")[0]
    return text


def as_typed(value: object, bare: bool = False) -> str:
    """A value as its field shows it. A field that only takes a list shows no brackets: `bare`."""
    if isinstance(value, list):
        separator = "; " if _has_figures(value) else ", "
        items = separator.join(map(as_typed, value))
        return items if bare else f"[{items}]"
    if isinstance(value, dict):
        entries = ", ".join(f"{key}: {as_typed(item)}" for key, item in value.items())
        return f"{{{entries}}}"
    return str(value or "").strip()


def _has_figures(items: list[Any]) -> bool:
    """Semicolons part figures, so that no comma that is typed among them can seem to."""
    first = next(iter(items), None)
    if isinstance(first, list):
        return _has_figures(first)
    return isinstance(first, str) and (is_quantity(first) or "," in first)
