"""What a page sends: its draft, and the edits that a person makes in the fields of a form."""

import itertools
import json
from collections.abc import Mapping, Sequence
from typing import Any, Literal

from pydantic import BaseModel

from gumcore import files
from gumcore.budget.tree import Path
from gumcore.model.quantities import split_list
from gumcore.web.splicing import with_value, without
from gumcore.web.trees import tree_of, value_at


class Draft(BaseModel):
    """A file as it would be saved, and the options that the command line would be given."""

    path: str = ""
    text: str = ""
    options: dict[str, str] = {}

    def option(self, flag: str) -> str | None:
        return self.options.get(flag, "").strip() or None

    def lines(self, flag: str) -> list[str]:
        """Of an option that may be repeated."""
        return [line.strip() for line in self.options.get(flag, "").splitlines() if line.strip()]

    def without_idle(self, dependent: Mapping[str, Sequence[str]]) -> "Draft":
        """The form hides the options that depend on one which is not given."""
        idle = {own for flag, flags in dependent.items() if not self.option(flag) for own in flags}
        options = {flag: text for flag, text in self.options.items() if flag not in idle}
        return self.model_copy(update={"options": options})


class Edit(BaseModel):
    # An amount is a list if it has brackets. Each task gives "choose" its own meaning.
    action: Literal["text", "amount", "list", "append", "remove", "rename", "choose"]
    keys: Path
    value: str = ""
    required: bool = False  # if so, the key stays when its field is emptied


def applied(text: str, edit: Edit) -> str:
    if edit.action == "append":
        count = len(value_at(tree_of(text), edit.keys) or [])
        return with_value(text, (*edit.keys, count), json.loads(edit.value))
    value = typed(edit)
    if edit.action == "remove" or (value is None and not edit.required):
        return without(text, edit.keys)
    old = value_at(tree_of(text), edit.keys)
    if isinstance(old, list) and isinstance(value, list):
        return _with_items(text, edit.keys, old, value)
    return with_value(text, edit.keys, value)


def _with_items(text: str, keys: Path, old: list[Any], new: list[str]) -> str:
    """If one item changes, goes or is appended, the others keep their lines and comments."""
    pairs = enumerate(itertools.zip_longest(old, new))
    first = next((index for index, (a, b) in pairs if a != b), 0)
    if new[first:] and old[first + 1 :] == new[first + 1 :]:
        return with_value(text, (*keys, first), new[first])
    if new and old[first + 1 :] == new[first:]:
        return without(text, (*keys, first))
    return with_value(text, keys, new)


def typed(edit: Edit) -> str | list[str] | None:
    value = files.tidy(edit.value).strip()
    has_brackets = value.startswith("[") and value.endswith("]")
    if value and (edit.action == "list" or (edit.action == "amount" and has_brackets)):
        items = split_list(value[1:-1] if has_brackets else value)
        if not any(bracket in item for item in items for bracket in "[]"):
            return [item for item in items if item]
    return value or None


def as_typed(value: object, bare: bool = False) -> str:
    """A field that takes nothing but a list shows it bare, without brackets."""
    if isinstance(value, list):
        return ("{}" if bare else "[{}]").format(", ".join(map(as_typed, value)))
    if isinstance(value, dict):
        return f"{{{', '.join(f'{key}: {as_typed(own)}' for key, own in value.items())}}}"
    return str(value or "").strip()
