"""Making and checking a claim."""

import contextlib
from collections.abc import Mapping
from pathlib import Path
from typing import Any, ClassVar

import gumcore
from gumcore import files
from gumcore.assignments import assignments
from gumcore.capability.formula import FORMS
from gumcore.documented import Documented
from gumcore.errors import InputError
from gumcore.progress import Progress
from gumcore.web import folder
from gumcore.web.edits import Draft, as_typed
from gumcore.web.tasks import ranges
from gumcore.web.tasks.budget.form import unit_in
from gumcore.web.tasks.compare import names_in
from gumcore.web.tasks.task import Task, UnfinishedError, arguments
from gumcore.web.trees import mapping_at, tree_of

_PLAIN = ("over", "evidence", "lab", "artefact", "claim", "output", "form", "unit", "k", "service")


class ClaimTask(Task):
    labels: ClassVar[Mapping[str, str]] = {
        "over": "Range",
        "evidence": "Comparison",
        "lab": "Laboratory",
        "measurand": "Only these measurands",
        "artefact": "Why the artefact enlarged U",
        "claim": "Claim to check",
        "output": "Output",
        "set": "Parameters",
        "form": "Form",
        "unit": "Unit of U",
        "k": "Coverage factor",
        "service": "Service in the KCDB",
        "condition": "Conditions",
    }

    def form(self, draft: Draft) -> dict[str, Any]:
        return {
            "files": folder.listing(),
            "parameters": list(_parameters(draft)),
            "forms": FORMS,
            **names_in(draft.option("evidence")),
        }

    def run(self, draft: Draft, progress: Progress) -> Documented:
        draft = _as_on_the_command_line(draft)
        source: Any = draft.option("budget")
        if not (source or draft.option("claim")):
            raise UnfinishedError("Choose a budget, a comparison, or both.")
        if settings := assignments(draft.lines("set"), "--set"):
            source = gumcore.load(source, parameters=settings)
        plain: dict[str, Any] = {flag: draft.option(flag) for flag in _PLAIN}
        return gumcore.cmc(
            source,
            measurands=draft.lines("measurand") or None,
            conditions=assignments(draft.lines("condition"), "--condition", "material=steel"),
            progress=progress,
            **plain,
        )

    def command(self, draft: Draft) -> list[str]:
        draft = _as_on_the_command_line(draft)
        return ["cmc", *draft.lines("budget"), *arguments(draft, list(self.labels))]


def _parameters(draft: Draft) -> dict[str, str]:
    """Those of the budget with their units. The likeliest to have a range comes first."""
    with contextlib.suppress(InputError):
        if budget := draft.option("budget"):
            tree = tree_of(files.tidy(files.read_text(Path(budget))))
            values = mapping_at(tree, ("parameters",))
            names = sorted(values, key=lambda name: name != "L")
            return {name: unit_in(as_typed(values[name])) for name in names}
    return {}


def _range(draft: Draft) -> str:
    """The value of --over, or "" if there is no range."""
    low, high = draft.option("from"), draft.option("to")
    if not (low or high):
        return ""
    if not (low and high):
        raise UnfinishedError("Give the other end of the range, or neither.")
    units, chosen = _parameters(draft) or {"L": ""}, draft.option("parameter")
    name = chosen if chosen in units else next(iter(units))
    return f"{name}={'..'.join(ranges.as_on_the_command_line([low, high], units[name]))}"


def _as_on_the_command_line(draft: Draft) -> Draft:
    """There a range is one option, and a comparison alone stands in the place of the budget."""
    draft = draft.without_idle(
        {"budget": ("set", "output"), "evidence": ("lab", "measurand", "artefact")}
    )
    options = draft.options | {"over": _range(draft)}
    if not draft.option("budget"):
        options["budget"] = options.pop("evidence", "")
    return Draft(options=options)
