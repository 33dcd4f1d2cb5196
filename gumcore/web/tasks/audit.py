"""The workbench's task of auditing participants' tables."""

from collections.abc import Mapping
from typing import Any, ClassVar

import gumcore
from gumcore.assignments import assignments, columns
from gumcore.auditing.reading.options import COLUMN_ROLES, ROW_ROLES
from gumcore.documented import Documented
from gumcore.errors import InputError, Place, quoted
from gumcore.progress import Progress
from gumcore.web import folder
from gumcore.web.edits import Draft
from gumcore.web.tasks.compare import names_in
from gumcore.web.tasks.task import Task, UnfinishedError, arguments

# The options that mean something only beside a model, or beside a comparison.
_DEPENDENT = {"model": ("output", "set", "map"), "comparison": ("measurand", "lab")}


class AuditTask(Task):
    table_width = 130
    labels: ClassVar[Mapping[str, str]] = {
        "model": "Model of the protocol",
        "output": "Its output",
        "set": "Its parameters",
        "map": "Rows and their inputs",
        "comparison": "Reported results",
        "measurand": "Measurand",
        "lab": "Laboratory",
        "only": "Only the budget named",
        "column": "Roles of columns",
        "row": "Roles of rows",
        "decimal": "Decimal mark",
        "page": "Page of a PDF",
        "at": "Length L",
    }

    def form(self, draft: Draft) -> dict[str, Any]:
        return {
            "files": folder.listing(),
            "column_roles": COLUMN_ROLES,
            "row_roles": ROW_ROLES,
            **names_in(draft.option("comparison")),
        }

    def run(self, draft: Draft, progress: Progress) -> Documented:
        if not draft.lines("files"):
            raise UnfinishedError("Drop the participants' tables, or tick some in the list.")
        draft = draft.without_idle(_DEPENDENT)
        model, parameters = draft.option("model"), assignments(draft.lines("set"), "--set")
        return gumcore.audit(
            draft.lines("files"),
            model=gumcore.load(model, parameters=parameters) if model else None,
            row_map=assignments(draft.lines("map"), "--map", "face flatness=δA_F"),
            output=draft.option("output"),
            comparison=draft.option("comparison"),
            measurand=draft.option("measurand"),
            lab=draft.option("lab"),
            progress=progress,
            **reading_options(draft),
        )

    def command(self, draft: Draft) -> list[str]:
        options = arguments(draft.without_idle(_DEPENDENT), list(self.labels))
        return ["audit", *draft.lines("files"), *options]


def reading_options(draft: Draft) -> dict[str, Any]:
    """The options of the form that `audit` and `export_budget` share."""
    page = draft.option("page")
    if page and not page.isdecimal():
        raise InputError(f"{quoted(page)} is not a page.", "Give its number.", Place("--page"))
    return {
        "only": draft.option("only"),
        "columns": columns(draft.lines("column")),
        "rows": columns(draft.lines("row"), "--row", "U=12"),
        "decimal": draft.option("decimal"),
        "page": int(page) if page else None,
        "at": draft.option("at"),
    }
