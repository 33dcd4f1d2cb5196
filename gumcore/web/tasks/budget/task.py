"""Editing and evaluating a budget."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any, ClassVar

import gumcore
from gumcore.budget.distributions import DISTRIBUTIONS
from gumcore.budget.schema import FORMAT
from gumcore.documented import Documented
from gumcore.errors import InputError
from gumcore.progress import Progress
from gumcore.report.document import Document
from gumcore.web.edits import Draft, Edit
from gumcore.web.tasks.audit import AuditTask, file_to_read
from gumcore.web.tasks.budget import commas, extras, import_notes
from gumcore.web.tasks.budget.edits import edited
from gumcore.web.tasks.budget.extras import certificates, running
from gumcore.web.tasks.budget.faults import diagnosis, problems_outside
from gumcore.web.tasks.budget.figures import figures_in_rows
from gumcore.web.tasks.budget.form import WAYS, BudgetForm
from gumcore.web.tasks.budget.paste import budget_of_table
from gumcore.web.tasks.budget.words import in_words_of_form
from gumcore.web.tasks.task import SEED, Downloads, Task, UnfinishedError
from gumcore.web.trees import tree_of


class BudgetTask(Task):
    labels: ClassVar[Mapping[str, str]] = running.LABELS
    table_width: ClassVar[int] = 54
    picture_width: ClassVar[float | None] = 4.8

    def new_text(self, table: Path | None, audit: Draft) -> str:
        if table is None:
            return f"gumcore: {FORMAT}\n"
        try:
            return budget_of_table(file_to_read(audit, table.as_posix()))
        except InputError as error:
            fix = AuditTask().worded(error.fix)
            if "--" in error.fix:  # the field that it names is on another page
                fix = f"Under Audit: {fix}"
            raise InputError(error.cause, fix, error.place) from None

    def form(self, draft: Draft) -> dict[str, Any]:
        form = BudgetForm(tree_of(draft.text), draft.text)
        plain = {"form": form, "ways": WAYS, "distributions": list(DISTRIBUTIONS), "seed": SEED}
        plain["comma_question"] = commas.question(draft.text)
        return plain | extras.variables(draft, form)

    def edited(self, draft: Draft, edit: Edit) -> str:
        if edit.action == "choose" and edit.keys[-1:] == (import_notes.KEY,):
            return import_notes.settled(draft.text, edit.keys, is_mended=edit.value == "mended")
        if edit.keys == (commas.KEY,):
            return commas.confirmed(draft.text)
        return commas.with_doubts(extras.edited(draft, edit) or edited(draft.text, edit), edit)

    def run(self, draft: Draft, progress: Progress) -> Documented:
        extras.check_finished(draft)
        return running.evaluated(gumcore.load(draft.path), draft, progress)

    def command(self, draft: Draft) -> list[str]:
        return running.command(draft)

    def on_screen(self, result: Documented) -> Document:
        return running.at_a_glance(result)

    def downloads(self, draft: Draft, result: Documented) -> Downloads:
        return certificates.downloads(draft, result)

    def diagnosis(self, draft: Draft, error: InputError) -> dict[str, Any]:
        return diagnosis(self, draft, error)

    def while_unfinished(self, draft: Draft, unfinished: UnfinishedError) -> dict[str, Any]:
        outcome = super().while_unfinished(draft, unfinished)
        if unfinished.keys and (problems := problems_outside(self, draft, unfinished.keys)):
            return outcome | {"problems": problems, "gaps": []}
        return outcome

    def figures_in_form(self, draft: Draft, result: Documented | None) -> dict[str, Any]:
        return figures_in_rows(draft, result)

    def worded(self, message: str) -> str:
        return super().worded(in_words_of_form(message))
