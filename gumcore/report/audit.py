"""The document of an audit."""

from collections.abc import Iterator

from gumcore.auditing.results import Audit, AuditedBudget, Finding, SourceComparison
from gumcore.model.units import with_unit
from gumcore.report.document import (
    Block,
    Column,
    Document,
    Heading,
    Paragraph,
    Table,
    TableRow,
    Tone,
)
from gumcore.report.figures import labelled
from gumcore.rounding import format_dof, format_fixed, format_number

_TONES: dict[str, Tone] = {"error": "bad", "warning": "warning", "note": "plain"}
_BUDGETS_IN_A_TABLE = 6
_LONGEST_HEADING = 8


def audit_document(audit: Audit) -> Document:
    blocks: list[Block] = []
    described = set()
    for budget in audit.budgets:
        blocks.append(Heading(f"{budget.name}: {'passed' if budget.passed else 'FAILED'}", level=2))
        if budget.how_read and (budget.file, budget.how_read) not in described:
            described.add((budget.file, budget.how_read))
            blocks.append(Paragraph(f"Read as {budget.how_read}.", "faint"))
        blocks += _budget(budget)
    if audit.sources:
        blocks += [Heading("The sources side by side", level=2), *_sources(audit)]
    if audit.budgets[1:]:
        blocks += [Heading("Summary", level=2), _summary(audit)]
    return blocks


def _budget(budget: AuditedBudget) -> Iterator[Block]:
    if budget.u is not None:
        figures = [f"The rows give u = {_shown(budget.u, budget)}"]
        figures += [f"ν_eff = {_dof(budget.dof)}"] if budget.dof is not None else []
        figures += (
            [f"k = {format_fixed(budget.k_monte_carlo, 2)} by Monte Carlo"]
            if budget.k_monte_carlo
            else []
        )
        yield Paragraph(", ".join(figures) + ".")
    yield from (Paragraph(_finding(each), _TONES[each.severity]) for each in budget.findings)
    yield from (Paragraph(text, "faint") for text in budget.unchecked)


def _dof(dof: float) -> str:
    return format_dof(dof) if dof > 999 else format_number(dof, 3)


def _shown(u: float | None, budget: AuditedBudget) -> str:
    return "–" if u is None else with_unit(format_number(u, 3), budget.unit)


def _finding(finding: Finding) -> str:
    place = finding.cell or (f"line {finding.line}" if finding.line else None)
    where = [] if finding.code == "unreadable" else [x for x in (place, finding.row) if x]
    return (
        f"{', '.join([f'{finding.severity.capitalize()} ({finding.code})', *where])}: "
        f"{finding.message}"
    )


def _sources(audit: Audit) -> Iterator[Table]:
    """Long names give way to the numbers of the summary."""
    names = [budget.name for budget in audit.budgets]
    if max(map(len, names)) > _LONGEST_HEADING:
        names = [f"#{number}" for number in range(1, len(names) + 1)]
    for unit in dict.fromkeys(source.unit for source in audit.sources):
        sources = [source for source in audit.sources if source.unit == unit]
        having = [i for i in range(len(names)) if any(s.contributions[i] for s in sources)]
        for start in range(0, len(having), _BUDGETS_IN_A_TABLE):
            part = having[start : start + _BUDGETS_IN_A_TABLE]
            columns = [Column(name, numeric=True) for name in ("Median", *(names[i] for i in part))]
            rows = [_source_row(source, part) for source in sources]
            yield Table([Column(labelled("Source", unit)), *columns], rows)


def _source_row(source: SourceComparison, budgets: list[int]) -> TableRow:
    figures = (source.median, *(source.contributions[index] for index in budgets))
    return TableRow([source.source, *("–" if x is None else format_number(x, 3) for x in figures)])


def _summary(audit: Audit) -> Table:
    def row(number: int, budget: AuditedBudget) -> TableRow:
        counts = [
            str(sum(f.severity == kind for f in budget.findings)) for kind in ("error", "warning")
        ]
        figures = [_shown(budget.claimed_u, budget), _shown(budget.u, budget), *counts]
        verdict = "passed" if budget.passed else "FAILED"
        return TableRow(
            [str(number), budget.name, *figures, verdict], "plain" if budget.passed else "bad"
        )

    numbers = [
        Column(name, numeric=True) for name in ("Claimed u", "From rows", "Errors", "Warnings")
    ]
    columns = [Column("#", numeric=True), Column("Budget"), *numbers, Column("Verdict")]
    return Table(columns, [row(*each) for each in enumerate(audit.budgets, 1)])
