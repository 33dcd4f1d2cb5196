"""What a budget's page has beyond one plain evaluation. Each part is hidden until it is asked for.

`running` turns the options into a call of the library and into its command. Each other module has
one part of the form, with the edits that take more than one key. An edit whose keys begin with
"add" names what is to be added, and the options hold the choices that go with it.
"""

import contextlib
from typing import Any

from gumcore.errors import InputError
from gumcore.web.edits import Draft, Edit
from gumcore.web.tasks.budget.extras import (
    certificates,
    columns,
    correlations,
    jobs,
    running,
    set_table,
    solving,
    sweeping,
    tolerances,
)
from gumcore.web.tasks.budget.form import BudgetForm
from gumcore.web.trees import mapping_at, tree_of

# The keys of a file for which the form has fields.
_SHOWN = (
    *("gumcore", "$schema", "title", "description", "model", "outputs", "parameters", "inputs"),
    *("solve", "correlations", "order", "coverage", "report", "certificate", "validation"),
)
_ADDITIONS = {
    "parameter": sweeping.with_parameter,
    "line": solving.with_straight_line,
    "equations": solving.with_empty_entry,
    "readings": columns.with_readings,
    "values": columns.with_values,
    "list": columns.with_exact_list,
    "job": jobs.with_new_job,
}


def variables(draft: Draft, form: BudgetForm) -> dict[str, Any]:
    """Those that the templates of these parts need."""
    tree = tree_of(draft.text)
    return {
        "purposes": running.PURPOSES,
        "rules": tolerances.RULES,
        "sweep": sweeping.choice(draft) if draft.option("for") == "over" else None,
        "set_table": set_table.sheet_of(draft) if draft.option("for") == "each" else None,
        "data": columns.DataForm(draft, form),
        "systems": solving.systems(tree),
        "certificate": certificates.form(draft),
        "has_description": "description" in mapping_at(tree, ()),
        "not_shown": [key for key in mapping_at(tree, ()) if key not in _SHOWN],
    }


def edited(draft: Draft, edit: Edit) -> str | None:
    """The text with the edit made, or None if the edit is not of these parts."""
    match edit.keys:
        case ("add", str(what)) if what in _ADDITIONS:
            return _ADDITIONS[what](draft, edit)
        case keys if columns.is_of_reference(tree_of(draft.text), keys):
            return columns.edited(draft.text, edit)
        case ("solve", *_):
            return solving.edited(draft.text, edit)
        case ("correlations", int(), str(), *_):
            return correlations.edited(draft.text, edit)
        case ("outputs", str(), "tolerance", *_):
            return tolerances.edited(draft.text, edit)
    return None


def check_finished(draft: Draft) -> None:
    """A part that has just been added is not at fault for being empty."""
    if draft.option("view") == "text":
        return
    with contextlib.suppress(InputError):  # of a text that is not YAML, which the library reports
        tree = tree_of(draft.text)
        solving.check_finished(tree)
        tolerances.check_finished(tree)
