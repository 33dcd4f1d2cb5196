"""The figures that the rows of a budget's form show of its result."""

from typing import Any

from gumcore.budget.inspection.parts import inspect
from gumcore.documented import Documented
from gumcore.report.budget.beside_inputs import budgets_of, without_result
from gumcore.web.edits import Draft
from gumcore.web.trees import mapping_at, tree_of


def figures_in_rows(draft: Draft, result: Documented | None) -> dict[str, Any]:
    """A budget for each output. An input that one of them lacks still shows its u."""
    budgets = budgets_of(result) if result else []
    inputs = {("inputs", name) for name in mapping_at(tree_of(draft.text), ("inputs",))}
    have_all = [inputs <= {entry.keys for entry in budget.entries} for budget in budgets]
    is_enough = have_all and all(have_all)
    entries = [] if is_enough else without_result(inspect(draft.text, draft.path))
    return {
        "budgets": [
            vars(budget) | {"entries": list(map(vars, budget.entries))} for budget in budgets
        ],
        "entries": list(map(vars, entries)),
    }
