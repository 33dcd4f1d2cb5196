"""The tolerance of an output."""

from typing import Any

from gumcore.web.edits import Edit
from gumcore.web.splicing import without
from gumcore.web.tasks.budget import edits
from gumcore.web.tasks.task import UnfinishedError
from gumcore.web.trees import mapping_at, tree_of, value_at

RULES = {
    "simple": "simple acceptance",
    "guard-band": "guard band",
    "probability": "least probability",
    "four-way": "four-way, with conditional decisions",
}
_RULES_THAT_USE = {
    "guard_band": ("guard-band", "four-way"),
    "probability": ("probability",),
    "process": tuple(RULES),
}


def edited(text: str, edit: Edit) -> str:
    """What the edit leaves idle goes, since the form no longer has a field for it."""
    text, keys = edits.edited(text, edit), edit.keys[:3]
    if value_at(tree_of(text), (*keys, "process")) == {}:
        text = without(text, (*keys, "process"))
    if edit.keys[3:] == ("rule",):
        for key, rules in _RULES_THAT_USE.items():
            if edit.value not in rules:
                text = without(text, (*keys, key))
    return text


def check_finished(tree: Any) -> None:
    """Say what is still to be typed into a tolerance that has just been added."""
    for name in mapping_at(tree, ("outputs",)):
        keys = ("outputs", name, "tolerance")
        tolerance = value_at(tree, keys)
        if not isinstance(tolerance, dict):
            continue
        if tolerance.keys() <= {"rule"}:
            step = f"Give the limits of {name}, or its maximum permissible error."
            raise UnfinishedError(step, keys)
        if tolerance.get("rule") == "probability" and "probability" not in tolerance:
            step = f"Give the least probability of conformity with which {name} passes."
            raise UnfinishedError(step, keys)
