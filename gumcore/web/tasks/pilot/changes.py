"""The edits that concern a participant as a whole. Each is one step to undo.

Their keys are no place in the file, but "gathering", what is done, and to whom.
"""

import json
from collections.abc import Callable
from pathlib import Path

from gumcore.errors import InputError
from gumcore.web import folder
from gumcore.web.edits import Draft, Edit
from gumcore.web.tasks.pilot import budget_edits, file_edits, renaming


def changed(draft: Draft, edit: Edit) -> str:
    _, what, name, *measurand = map(str, edit.keys)
    value = edit.value
    if what == "budget" and measurand:
        return budget_edits.with_budget_for(draft, name, measurand[0], value)
    edits: dict[str, Callable[[], str]] = {
        "folder": lambda: file_edits.with_folder(draft, value),
        "files": lambda: file_edits.with_files(draft, _paths(value)),
        "participant": lambda: file_edits.with_participant(draft, value),
        "file": lambda: file_edits.with_file(draft, name, value),
        "reading": lambda: file_edits.read_again(draft, name, *json.loads(value)),
        "unit": lambda: file_edits.with_unit_for(draft, name, value),
        "without": lambda: file_edits.without_participant(draft, name),
        "budget": lambda: budget_edits.with_budget(draft, name, value),
        "budget-is-for": lambda: budget_edits.with_only_budget_for(draft.text, name, value),
        "lab": lambda: renaming.with_lab_renamed(draft.text, name, " ".join(value.split())),
        "measurand": lambda: renaming.with_measurand_renamed(draft, name, value),
    }
    if what not in edits:
        raise InputError("the form has no such edit.", "Reload the page.")
    return edits[what]()


def _paths(as_json: str) -> list[Path]:
    return [folder.checked_path(name) for name in json.loads(as_json)]
