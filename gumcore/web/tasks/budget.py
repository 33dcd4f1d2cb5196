"""Editing and evaluating a budget."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any, ClassVar

import gumcore
from gumcore import limits
from gumcore.budget.distributions import DISTRIBUTIONS
from gumcore.budget.schema import FORMAT
from gumcore.counts import whole_number
from gumcore.documented import Documented
from gumcore.errors import InputError, Place, located
from gumcore.progress import Progress
from gumcore.propagation.results import Result
from gumcore.report.budget.evaluation import at_a_glance
from gumcore.report.document import Document
from gumcore.web.edits import Draft, Edit
from gumcore.web.tasks.audit import AuditTask, file_to_read
from gumcore.web.tasks.budget_edits import edited
from gumcore.web.tasks.budget_faults import diagnosis
from gumcore.web.tasks.budget_figures import figures_in_rows
from gumcore.web.tasks.budget_form import WAYS, BudgetForm
from gumcore.web.tasks.budget_words import in_words_of_form
from gumcore.web.tasks.task import SEED, Task, arguments
from gumcore.web.trees import tree_of


class BudgetTask(Task):
    labels: ClassVar[Mapping[str, str]] = {"trials": "Trials", "seed": "Seed"}
    table_width: ClassVar[int] = 62
    picture_width: ClassVar[float | None] = 4.8

    def new_text(self, table: Path | None, audit: Draft) -> str:
        if table is None:
            return f"gumcore: {FORMAT}\n"
        try:
            return gumcore.export_budget(file_to_read(audit, table.as_posix()))
        except InputError as error:
            fix = AuditTask().worded(error.fix)
            if "--" in error.fix:  # the field that it names is on another page
                fix = f"Under Audit: {fix}"
            raise InputError(error.cause, fix, error.place) from None

    def form(self, draft: Draft) -> dict[str, Any]:
        form = BudgetForm(tree_of(draft.text), draft.text)
        return {"form": form, "ways": WAYS, "distributions": list(DISTRIBUTIONS), "seed": SEED}

    def edited(self, draft: Draft, edit: Edit) -> str:
        return edited(draft.text, edit)

    def run(self, draft: Draft, progress: Progress) -> Documented:
        budget = gumcore.load(draft.path)
        with located(Place("--trials")):
            trials = whole_number("trials", draft.option("trials"), 2, limits.TRIALS)
        with located(Place("--seed")):
            seed = whole_number("seed", draft.option("seed") or SEED, 0, 2**64 - 1)
        return gumcore.evaluate(budget, trials=trials, seed=seed, progress=progress)

    def command(self, draft: Draft) -> list[str]:
        seed = draft.option("seed") or SEED
        return ["eval", draft.path, *arguments(draft, ["trials"]), "--seed", seed]

    def on_screen(self, result: Documented) -> Document:
        assert isinstance(result, Result)
        return at_a_glance(result)

    def diagnosis(self, draft: Draft, error: InputError) -> dict[str, Any]:
        return diagnosis(self, draft, error)

    def figures_in_form(self, draft: Draft, result: Documented) -> dict[str, Any]:
        return figures_in_rows(draft, result)

    def worded(self, message: str) -> str:
        return super().worded(in_words_of_form(message))
