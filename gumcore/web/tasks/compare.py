"""Editing and analysing a comparison."""

import contextlib
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, ClassVar, get_args

from pydantic import BaseModel

import gumcore
from gumcore.budget.schema import FORMAT
from gumcore.comparison.data import Measurand
from gumcore.comparison.loading import load_comparison
from gumcore.comparison.methods import ESTIMATORS, RULES
from gumcore.comparison.reading.questions import COMMAND_LEAD
from gumcore.comparison.schema import ComparisonFile, TableOptions
from gumcore.documented import Documented
from gumcore.errors import InputError
from gumcore.progress import Progress
from gumcore.web import folder
from gumcore.web.edits import Draft, Edit, applied
from gumcore.web.sheets import result_edits, results, submitted
from gumcore.web.splicing import with_value
from gumcore.web.tasks.pilot import budget_edits, changes, methods, wording
from gumcore.web.tasks.pilot.participants import (
    before_a_run,
    loaded,
    participants_form,
    remark_on_absent,
)
from gumcore.web.tasks.pilot.rows import gathered_rows
from gumcore.web.tasks.task import SEED, Downloads, Task, UnfinishedError
from gumcore.web.trees import mapping_at, tree_of, value_at


class ComparisonTask(Task):
    labels: ClassVar[Mapping[str, str]] = {
        "reference": "Reference value",
        "exclude": "Exclusion rule",
        "drift": "Drift",
        "pilot": "Pilot",
        "instability": "Instability",
        "loop-correlation": "Correlation between loops",
        "replicates": "Replicates",
        "trials": "Trials",
        "u-reference": "u of the reference",
        "doe": "U(d)",
        "side-by-side": "Other reference values",
        "codes": "Names of laboratories",
        "sheet": "Sheet",
        "page": "Page",
        "table": "Table number",
        "unit": "Unit, if none is stated",
        "k": "k, if none is stated",
        "decimal": "Decimal mark",
        "dates": "Dates",
        "rows": "Rows are",
    }
    rewordings: ClassVar[Mapping[str, str]] = {
        **wording.REWORDINGS,
        # The command to paste, with which a message ends.
        rf"\n{COMMAND_LEAD}\n.*": "",
        r"with --codes none": "by showing the names",
        # add --column "u=Uncertainty"
        r'(?:add )?--column "(\w+)=[^"]*"': r"choose “\1” in the list above it",
        r"--column ignore=HEADING": "“ignore”",
        # --column lab=HEADING --column value=HEADING, or by its letter
        r"--column \w+=HEADING( --column \w+=HEADING)*(, or by its letter)?": "the lists above",
        r"--column": "The list above a column",
        # "lab" of item 2 of "decisions" is blank. Fill it in, or remove it.
        r'"lab" of item (\d+) of "decisions" is blank.*': r"Choose the laboratory of decision \1.",
        r'"reason" of item (\d+) of "decisions" is blank.*': r"Give the reason for decision \1.",
    }

    def new_text(self, table: Path | None, audit: Draft) -> str:
        text = f"gumcore: {FORMAT}\n"
        return with_value(text, ("results",), table.name) if table else text

    def form(self, draft: Draft) -> dict[str, Any]:
        home = Path(draft.path).parent
        tables = [t.relative_to(home).as_posix() for t in folder.tables() if t.is_relative_to(home)]
        comparison = loaded(draft)
        names = _names_of(comparison[1] if comparison else [])
        return {
            "tables": tables,
            **results.form(draft),
            "stated": list(tree_of(draft.text)),
            "key_file": f"{Path(draft.path).stem}-key.csv",
            "choices": _choices(ComparisonFile) | _choices(TableOptions),
            "method_labels": _method_labels(),
            "defaults": {name: f.default for name, f in ComparisonFile.model_fields.items()},
            **names,
            **participants_form(draft, comparison, names["labs"], tables),
            **methods.methods_form(draft.text, _choices(ComparisonFile), len(names["loops"]) > 1),
            "mapping": lambda keys: mapping_at(tree_of(draft.text), tuple(keys)),
            "parents": _parents(draft),
            "worded": self.worded,
            "of_a_report": wording.of_a_report,
        }

    def worded(self, message: str) -> str:
        return wording.with_labels_of_estimators(super().worded(message))

    def edited(self, draft: Draft, edit: Edit) -> str:
        if edit.action == "correct" and edit.keys[0] == "participants":
            return submitted.edited(draft, edit)
        if edit.keys[0] == "gathering":
            return changes.changed(draft, edit)
        if edit.keys[0] == "participants":
            return budget_edits.without_empty_participants(applied(draft.text, edit))
        if edit.keys == ("reference",):
            text = applied(draft.text, edit)
            return methods.without_idle_u_reference(text, _choices(ComparisonFile))
        if edit.keys == ("results",):
            return budget_edits.with_waiting_budgets(draft, result_edits.edited(draft, edit))
        if result_edits.concerns(edit):
            return result_edits.edited(draft, edit)
        return applied(draft.text, edit)

    def run(self, draft: Draft, progress: Progress) -> Documented:
        with contextlib.suppress(InputError):  # the library says it with the file's name
            if value_at(tree_of(draft.text), ("results",)) is None:
                raise UnfinishedError("Drop a spreadsheet, paste its cells, or choose a table.")
            before_a_run(draft)
        return gumcore.compare(draft.path, progress=progress, seed=_seed(draft))

    def downloads(self, draft: Draft, result: Documented) -> Downloads:
        return Downloads(remark=remark_on_absent(gathered_rows(draft.text)))

    def command(self, draft: Draft) -> list[str]:
        if seed := _seed(draft):
            return ["compare", draft.path, "--seed", seed]
        return ["compare", draft.path]


def _parents(draft: Draft) -> list[str]:
    """The files that could hold a parent comparison."""
    listing, home = folder.listing(), Path(draft.path).parent
    paths = [Path(name) for name in [*listing.comparisons, *listing.tables] if name != draft.path]
    return [path.relative_to(home).as_posix() for path in paths if path.is_relative_to(home)]


def _seed(draft: Draft) -> str | None:
    """The workbench's fixed seed, or None if the file has its own."""
    with contextlib.suppress(InputError):
        return None if value_at(tree_of(draft.text), ("seed",)) else SEED
    return SEED


def _method_labels() -> dict[str, str]:
    estimators = {name: estimator.label for name, estimator in ESTIMATORS.items()}
    variants = {name: v.label for e in ESTIMATORS.values() for name, v in e.variants.items()}
    return estimators | variants | {name: rule.label for name, rule in RULES.items()}


def _choices(schema: type[BaseModel]) -> dict[str, list[str]]:
    """For each key, the words among which it chooses."""
    return {name: _words_in(field.annotation) for name, field in schema.model_fields.items()}


def _words_in(annotation: Any) -> list[str]:
    """The words of a type such as `Literal["labs", "measurands"] | None`."""
    if isinstance(annotation, str):
        return [annotation]
    return [word for part in get_args(annotation) for word in _words_in(part)]


def names_in(comparison: str | None) -> dict[str, list[str]]:
    """Its laboratories, measurands and loops, whatever state the pilot's decisions are in."""
    measurands: list[Measurand] = []
    with contextlib.suppress(InputError):
        if comparison:
            measurands += load_comparison(comparison, {"decisions": []})[1].measurands
    return _names_of(measurands)


def _names_of(measurands: Sequence[Measurand]) -> dict[str, list[str]]:
    entries = [entry for measurand in measurands for entry in measurand.entries]
    return {
        "labs": sorted({entry.lab for entry in entries}, key=str.casefold),
        "measurands": [measurand.name for measurand in measurands if measurand.name],
        "loops": sorted({entry.loop for entry in entries} - {""}),
    }
