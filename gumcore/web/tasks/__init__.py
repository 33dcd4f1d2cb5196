"""The four things that a person can do. Each is named after its page and its template.

A task turns a `Draft` into what its form shows, into a call of the library, and into the command
that gives the same numbers. Start at `task.Task`.
"""

from gumcore.web.tasks.audit import AuditTask
from gumcore.web.tasks.budget.task import BudgetTask
from gumcore.web.tasks.cmc import ClaimTask
from gumcore.web.tasks.compare import ComparisonTask
from gumcore.web.tasks.task import Task

TASKS: dict[str, Task] = {
    "budget": BudgetTask(),
    "compare": ComparisonTask(),
    "audit": AuditTask(),
    "cmc": ClaimTask(),
}
