"""The workbench's task of auditing participants' tables."""

import json
from collections.abc import Mapping
from typing import Any, ClassVar

import gumcore
from gumcore.assignments import assignments
from gumcore.auditing.results import Audit
from gumcore.budget.yaml_text import as_flow
from gumcore.documented import Documented
from gumcore.progress import Progress
from gumcore.report.document import Block, Detail, Document, Table
from gumcore.web import folder
from gumcore.web.edits import Draft
from gumcore.web.sheets.budgets import document_of
from gumcore.web.sheets.sheet import REWORDINGS, as_written
from gumcore.web.tasks.compare import names_in
from gumcore.web.tasks.task import Task, UnfinishedError, arguments

# The options that mean something only beside a model, or beside a comparison.
_DEPENDENT = {"model": ("output", "set", "map"), "comparison": ("measurand", "lab")}


class AuditTask(Task):
    table_width = 80
    offers_plots: ClassVar[bool] = False
    labels: ClassVar[Mapping[str, str]] = {
        "model": "Model of the protocol",
        "output": "Its output",
        "set": "Its parameters",
        "map": "Rows and their inputs",
        "comparison": "Reported results",
        "measurand": "Measurand",
        "lab": "Laboratory",
    }
    rewordings: ClassVar[Mapping[str, str]] = REWORDINGS

    def form(self, draft: Draft) -> dict[str, Any]:
        return {
            "files": folder.listing(),
            "documents": [(stated, document_of(stated)) for stated in _files(draft)],
            **names_in(draft.option("comparison")),
        }

    def run(self, draft: Draft, progress: Progress) -> Documented:
        if not draft.lines("files"):
            raise UnfinishedError("Drop the participants' tables, or tick some in the list.")
        draft = draft.without_idle(_DEPENDENT)
        model, parameters = draft.option("model"), assignments(draft.lines("set"), "--set")
        return gumcore.audit(
            [stated if len(stated) > 1 else stated["file"] for stated in _files(draft)],
            model=gumcore.load(model, parameters=parameters) if model else None,
            row_map=assignments(draft.lines("map"), "--map", "face flatness=δA_F"),
            output=draft.option("output"),
            comparison=draft.option("comparison"),
            measurand=draft.option("measurand"),
            lab=draft.option("lab"),
            progress=progress,
        )

    def on_screen(self, result: Documented) -> Document:
        """The form has each table with its findings, except those of a model or a comparison."""
        document = super().on_screen(result)
        if isinstance(result, Audit) and (result._has_model or result._has_comparison):
            return document
        return [block for block in document if not _is_marked_table(block)]

    def command(self, draft: Draft) -> list[str]:
        options = arguments(draft.without_idle(_DEPENDENT), list(self.labels))
        files = [as_flow(stated) if len(stated) > 1 else stated["file"] for stated in _files(draft)]
        return ["audit", *files, *options]


def _is_marked_table(block: Block) -> bool:
    return isinstance(block, Detail) and any(isinstance(part, Table) for part in block.blocks)


def file_to_read(draft: Draft, file: str) -> dict[str, Any]:
    """The file with its own options of reading, as `audit` and `export_budget` take it.

    The form has a field for each. Its name is a list in JSON: ["a.pdf", "page"] has the page, and
    ["a.pdf", "columns", "Last year"] the role of that column.
    """
    stated: dict[str, Any] = {"file": file}
    corrections: dict[str, dict[str, list[str]]] = {}
    for field in draft.options:
        if not (field.startswith("[") and (value := draft.option(field))):
            continue
        of_file, option, *name = json.loads(field)
        if of_file == file and name:
            corrections.setdefault(option, {}).setdefault(value, []).extend(name)
        elif of_file == file:
            stated[option] = value
    return stated | {option: as_written(roles) for option, roles in corrections.items()}


def _files(draft: Draft) -> list[dict[str, Any]]:
    return [file_to_read(draft, file) for file in draft.lines("files")]
