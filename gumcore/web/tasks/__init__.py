"""The four things that a person can do. Each is named after its page and its template."""

from gumcore.web.tasks.audit import AuditTask
from gumcore.web.tasks.budget import BudgetTask
from gumcore.web.tasks.cmc import ClaimTask
from gumcore.web.tasks.compare import ComparisonTask
from gumcore.web.tasks.task import Task

TASKS: dict[str, Task] = {
    "budget": BudgetTask(),
    "compare": ComparisonTask(),
    "audit": AuditTask(),
    "cmc": ClaimTask(),
}
