"""Editing and analysing a comparison."""

import contextlib
from collections.abc import Mapping
from pathlib import Path
from typing import Any, ClassVar, get_args

from pydantic import BaseModel, ValidationError

import gumcore
from gumcore.budget.schema import FORMAT
from gumcore.budget.tree import Spot
from gumcore.comparison.data import Measurand
from gumcore.comparison.loading import load_comparison, read_sources
from gumcore.comparison.methods import ESTIMATORS, RULES
from gumcore.comparison.reading.preview import Preview, preview
from gumcore.comparison.reading.questions import COMMAND_LEAD
from gumcore.comparison.reading.roles import ROLES
from gumcore.comparison.schema import ComparisonFile, TableOptions
from gumcore.documented import Documented
from gumcore.errors import InputError
from gumcore.progress import Progress
from gumcore.web import folder
from gumcore.web.edits import Draft, Edit, applied
from gumcore.web.sheets import submitted
from gumcore.web.splicing import with_value, without
from gumcore.web.tasks.pilot import changes, methods, wording
from gumcore.web.tasks.pilot.participants import participants_form, watch_source_files
from gumcore.web.tasks.task import SEED, Task, UnfinishedError
from gumcore.web.trees import list_at, mapping_at, tree_of, value_at

_COLUMNS = ("table", "columns")
_ROLES_OF_SEVERAL_COLUMNS = ("ignore", "measurand")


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
        names = names_in(draft.path)
        return {
            "tables": tables,
            "preview": _preview(draft),
            "stated": list(tree_of(draft.text)),
            "key_file": f"{Path(draft.path).stem}-key.csv",
            "roles": ROLES,
            "choices": _choices(ComparisonFile) | _choices(TableOptions),
            "method_labels": _method_labels(),
            "defaults": {name: f.default for name, f in ComparisonFile.model_fields.items()},
            **names,
            **participants_form(draft, names["labs"], tables),
            **methods.methods_form(draft.text, _choices(ComparisonFile), len(names["loops"]) > 1),
            "mapping": lambda keys: mapping_at(tree_of(draft.text), tuple(keys)),
            "parents": _parents(draft),
            "worded": self.worded,
            "of_a_report": wording.of_a_report,
        }

    def worded(self, message: str) -> str:
        return wording.with_labels_of_estimators(super().worded(message))

    def edited(self, draft: Draft, edit: Edit) -> str:
        """To choose is to take another table, or to give a role to the column with that index."""
        if edit.action == "correct" and edit.keys[0] == "participants":
            return submitted.edited(draft, edit)
        if edit.keys[0] == "gathering":
            return changes.changed(draft, edit)
        if edit.keys[0] == "participants":
            return changes.without_empty_participants(applied(draft.text, edit))
        if edit.keys == ("reference",):
            text = applied(draft.text, edit)
            return methods.without_idle_u_reference(text, _choices(ComparisonFile))
        if edit.keys == ("results",):  # what was said of the last table would misread this one
            return with_value(without(draft.text, ("table",)), edit.keys, edit.value or None)
        if edit.action != "choose":
            return applied(draft.text, edit)
        shown = _preview(draft)
        if shown is None:
            return draft.text
        return _with_role(draft.text, shown.names_of(int(edit.keys[-1])), edit.value)

    def run(self, draft: Draft, progress: Progress) -> Documented:
        with contextlib.suppress(InputError):  # the library says it with the file's name
            if value_at(tree_of(draft.text), ("results",)) is None:
                raise UnfinishedError("Drop a spreadsheet, paste its cells, or choose a table.")
            watch_source_files(draft)
        return gumcore.compare(draft.path, progress=progress, seed=_seed(draft))

    def command(self, draft: Draft) -> list[str]:
        if seed := _seed(draft):
            return ["compare", draft.path, "--seed", seed]
        return ["compare", draft.path]


def _with_role(text: str, column_names: list[str], new_role: str) -> str:
    """The file in which the column of these names has the new role, and no other."""
    tree = tree_of(text)
    for role in dict.fromkeys([new_role, *mapping_at(tree, _COLUMNS)]):
        keys = (*_COLUMNS, role)
        columns = [name for name in list_at(tree, keys) if name not in column_names]
        if role == new_role:
            if role not in _ROLES_OF_SEVERAL_COLUMNS:
                columns = []
            columns.append(column_names[0])
        if role and columns:
            text = with_value(text, keys, columns if len(columns) > 1 else columns[0])
        else:
            text = without(text, keys)
    return text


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


def _preview(draft: Draft) -> Preview | None:
    """How the table is read. It takes only the keys that bear on that, as others may be wrong."""
    tree = tree_of(draft.text)
    with contextlib.suppress(InputError, ValidationError):
        table = value_at(tree, ("results",))
        if not isinstance(table, str):
            return None
        stated = {"gumcore": str(FORMAT), "results": table, "table": mapping_at(tree, ("table",))}
        reference = value_at(tree, ("reference",))
        if isinstance(reference, str) and reference in ESTIMATORS:  # it may need no uncertainties
            stated["reference"] = reference
        choices = ComparisonFile.model_validate(stated)
        return preview(*read_sources(choices, Spot(draft.path, {})), choices)
    return None


def names_in(comparison: str | None) -> dict[str, list[str]]:
    """Its laboratories, measurands and loops, whatever state the pilot's decisions are in."""
    measurands: list[Measurand] = []
    with contextlib.suppress(InputError):
        if comparison:
            measurands += load_comparison(comparison, {"decisions": []})[1].measurands
    entries = [entry for measurand in measurands for entry in measurand.entries]
    return {
        "labs": sorted({entry.lab for entry in entries}, key=str.casefold),
        "measurands": [measurand.name for measurand in measurands if measurand.name],
        "loops": sorted({entry.loop for entry in entries} - {""}),
    }
