"""What an audit gives. Names are those of the JSON, and docs/audit.md explains each code."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from gumcore.propagation.results import Documented
from gumcore.tables.cells import Row


@dataclass(frozen=True, kw_only=True)
class Finding:
    """Something in a budget that its author should look at. Only an error fails the budget."""

    severity: str  # "error", "warning" or "note"
    code: str
    row: str | None  # the name of the source
    cell: str | None
    line: int | None
    page: int | None  # of a PDF
    printed: float | None
    recomputed: float | None
    effect: float | None  # the fraction by which mending it would change U
    cause: str | None
    message: str  # all of the above, in words


@dataclass(frozen=True, kw_only=True)
class AuditedRow:
    """One source, with its contribution as recomputed."""

    name: str
    contribution: float
    input: str | None  # of the model, to which it was matched


@dataclass(frozen=True, kw_only=True)
class LengthTerms:
    """u = Q[a, b L] as the rows give it, in the unit of the result."""

    a: float
    b: float  # for each `length_unit` of L
    length_unit: str
    at: float  # the L, in that unit, at which u and the rows are given


@dataclass(frozen=True, kw_only=True)
class AuditedBudget:
    """The verdict on one budget, or on a file that could not be read."""

    name: str
    file: str
    sheet: str | None = None
    passed: bool
    how_read: str = ""
    unit: str = ""
    u: float | None = None  # recomputed, like dof
    dof: float | None = None
    claimed_u: float | None = None
    k_monte_carlo: float | None = None
    length_terms: LengthTerms | None = None
    rows: tuple[AuditedRow, ...] = ()
    findings: tuple[Finding, ...]
    unchecked: tuple[str, ...] = ()
    _cells: Sequence[Row] = field(default=(), repr=False, compare=False)  # of its whole table


@dataclass(frozen=True, kw_only=True)
class SourceComparison:
    """One source of uncertainty in the budgets of several participants."""

    source: str
    unit: str
    median: float
    contributions: tuple[float | None, ...]  # in the order of the budgets


@dataclass(frozen=True, kw_only=True)
class Audit(Documented):
    passed: bool
    budgets: tuple[AuditedBudget, ...]
    sources: tuple[SourceComparison, ...]
