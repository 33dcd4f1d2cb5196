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
from gumcore.errors import InputError, Place, located, quoted, suggestion
from gumcore.progress import Progress
from gumcore.propagation.results import Result
from gumcore.report.budget.evaluation import at_a_glance
from gumcore.report.document import Document
from gumcore.web.edits import Draft, Edit
from gumcore.web.tasks.audit import AuditTask, reading_options
from gumcore.web.tasks.budget_edits import edited
from gumcore.web.tasks.budget_form import WAYS, BudgetForm
from gumcore.web.tasks.task import SEED, Task, UnfinishedError, arguments
from gumcore.web.trees import tree_of


class BudgetTask(Task):
    labels: ClassVar[Mapping[str, str]] = {"trials": "Trials", "seed": "Seed"}
    rewordings: ClassVar[Mapping[str, str]] = {
        r'add "order: 2" to the budget': "choose it under “Order of the GUM”",
        r'add "relative: true"': "choose “Relative to the value” under ⋯",
        r'Add "distribution: rectangular"': "Choose rectangular",
        r"Add one of u, expanded, .*": "Fill it in, or state the quantity as exact.",
        r'"gumcore examples" has files to copy': "Files has examples to copy",
    }

    def new_text(self, table: Path | None, audit: Draft) -> str:
        if table is None:
            return f"gumcore: {FORMAT}\n"
        try:
            return gumcore.export_budget(table, **reading_options(audit))
        except InputError as error:
            fix = AuditTask().worded(error.fix)
            if "--" in error.fix:  # the field that it names is on another page
                fix = f"Under Audit: {fix}"
            raise InputError(error.cause, fix, error.place) from None

    def form(self, draft: Draft) -> dict[str, Any]:
        form = BudgetForm(tree_of(draft.text))
        return {"form": form, "ways": WAYS, "distributions": list(DISTRIBUTIONS), "seed": SEED}

    def edited(self, draft: Draft, edit: Edit) -> str:
        return edited(draft.text, edit)

    def run(self, draft: Draft, progress: Progress) -> Documented:
        try:
            budget = gumcore.load(draft.path)
        except InputError as error:
            raise _in_terms_of_the_form(error, draft) from None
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


def _in_terms_of_the_form(error: InputError, draft: Draft) -> Exception:
    """The error that is of most use to someone who fills in the form from the top.

    The library looks at inputs before equations, and knows nothing of rows that are empty.
    """
    if draft.option("view") == "text":
        return error
    try:
        form = BudgetForm(tree_of(draft.text))
    except InputError:
        return error
    if not form.equations and not form.declared:
        return UnfinishedError("Type the measurement equation, such as L = Ls + d.")
    for equation in form.equations:
        if equation.error:
            place = Place(draft.path, keys=equation.keys)
            return InputError(equation.error.cause, equation.error.fix, place)
    if form.undeclared and _may_come_from_an_empty_row(error, draft):
        name = form.undeclared[0]
        return InputError(
            f"{quoted(name)} has no value yet.",
            suggestion(name, form.declared) + "Fill in its row, or give it an equation.",
            Place(draft.path, keys=("inputs", name, "value")),
        )
    return error


def _may_come_from_an_empty_row(error: InputError, draft: Draft) -> bool:
    """Whether the error lies in the model, the outputs, or the inputs as a whole."""
    if error.place is None or error.place.file != draft.path:
        return False
    keys = error.place.keys
    return keys[:1] in [("model",), ("outputs",)] or keys == ("inputs",)
