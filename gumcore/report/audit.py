"""The document of an audit."""

import itertools
from collections.abc import Iterator, Sequence
from pathlib import Path

from gumcore.auditing.results import Audit, AuditedBudget, Finding, SourceComparison
from gumcore.auditing.total_checks.coverage import SEED, TRIALS
from gumcore.model.units import with_unit
from gumcore.report.document import (
    Block,
    Column,
    Detail,
    Document,
    Heading,
    Paragraph,
    Table,
    TableRow,
    Tone,
)
from gumcore.report.figures import labelled
from gumcore.rounding import format_dof, format_fixed, format_number, shortened
from gumcore.tables.cells import Cell, Row, column_letters

_TONES: dict[str, Tone] = {"error": "bad", "warning": "warning", "note": "plain"}
_BUDGETS_IN_A_TABLE = 6
_LONGEST_HEADING = 8
_COLUMNS_IN_A_TABLE = 9  # beside the first, which each part repeats
_SIGNS = {"error": " ✖", "warning": " ▲"}


def audit_document(audit: Audit) -> Document:
    blocks: list[Block] = [Detail([Heading("Audit of uncertainty budgets")])]
    for _, group in itertools.groupby(audit.budgets, lambda budget: id(budget._cells or budget)):
        budgets = list(group)  # those of one table
        findings = [finding for budget in budgets for finding in budget.findings]
        table = list(_marked_sheet(budgets[0]._cells, findings)) if budgets[0]._cells else []
        if budgets[1:]:
            title = ": ".join(filter(None, [Path(budgets[0].file).name, budgets[0].sheet]))
            blocks.append(Detail([Heading(title, level=2), *table]))
        for index, budget in enumerate(budgets):
            verdict = "passed" if budget.passed else "FAILED"
            has_doubts = budget.passed and any(f.severity == "warning" for f in budget.findings)
            blocks.append(
                Heading(f"{budget.name}: {verdict}{', with warnings' * has_doubts}", level=2)
            )
            if budget.how_read and not (index and budget.how_read == budgets[index - 1].how_read):
                blocks.append(Paragraph(f"Read as {budget.how_read}.", "faint"))
            blocks += [Detail([] if budgets[1:] else table), *_budget(budget)]
    if audit.sources:
        blocks += [Heading("The sources side by side", level=2), *_sources(audit)]
    if audit.budgets[1:]:
        blocks += [Heading("Summary", level=2), _summary(audit)]
    if any(budget.k_monte_carlo for budget in audit.budgets):
        blocks.append(Detail([Paragraph(f"Monte Carlo: {TRIALS} trials, seed {SEED}.", "faint")]))
    return blocks


def _marked_sheet(cells: Sequence[Row], findings: Sequence[Finding]) -> Iterator[Block]:
    """The participant's own table, under the letters and numbers of its cells."""
    by_cell: dict[tuple[int | None, str | None], list[Finding]] = {}
    shown = {_where(cell) for row in cells for cell in row}
    for finding in (finding for finding in findings if (finding.page, finding.cell) in shown):
        by_cell.setdefault((finding.page, finding.cell), []).append(finding)
    worst = {
        where: severity
        for severity in ("warning", "error")
        for where, of_cell in by_cell.items()
        if any(finding.severity == severity for finding in of_cell)
    }
    for start in range(1, max(len(cells[0]), 2), _COLUMNS_IN_A_TABLE):
        part = [[row[0], *row[start : start + _COLUMNS_IN_A_TABLE]] for row in cells]
        rows = []
        for row in part:
            places = [_where(cell) for cell in row]
            marks = {i: worst[where] for i, where in enumerate(places, 1) if where in worst}
            texts = [
                shortened(c.text) + _SIGNS.get(marks.get(i, ""), "") for i, c in enumerate(row, 1)
            ]
            tones = {i: _TONES[kind] for i, kind in marks.items()}
            notes = {i: " ".join(f.message for f in by_cell[places[i - 1]]) for i in marks}
            rows.append(TableRow([str(row[0].row), *texts], marks=tones, notes=notes))
        yield Table(
            [Column("", numeric=True), *(Column(column_letters(c.column)) for c in part[0])], rows
        )
    if worst:
        yield Paragraph("✖ marks an error, and ▲ a warning.", "faint")


def _where(cell: Cell) -> tuple[int | None, str]:
    """As a finding names it."""
    return cell.page, cell.place.cell.rpartition("!")[2]


def _budget(budget: AuditedBudget) -> Iterator[Block]:
    if budget.u is not None:
        figures = [f"The rows give u = {_shown(budget.u, budget)}"]
        if terms := budget.length_terms:
            figures[0] += f" at L = {with_unit(f'{terms.at:g}', terms.length_unit)}"
        figures += [f"ν_eff = {_dof(budget.dof)}"] if budget.dof is not None else []
        figures += (
            [f"k = {format_fixed(budget.k_monte_carlo, 2)} by Monte Carlo"]
            if budget.k_monte_carlo
            else []
        )
        yield Paragraph(", ".join(figures) + "." + _in_length(budget))
    yield from (Paragraph(_finding(each), _TONES[each.severity]) for each in budget.findings)
    yield from (Paragraph(text, "faint") for text in budget.unchecked)


def _in_length(budget: AuditedBudget) -> str:
    if not (terms := budget.length_terms):
        return ""
    formula = f"Q[{format_number(terms.a, 3)}, {format_number(terms.b, 3)} L]"
    return f" At any length, u = {with_unit(formula, budget.unit)}, with L in {terms.length_unit}."


def _dof(dof: float) -> str:
    return format_dof(dof) if dof > 999 else format_number(dof, 3)


def _shown(u: float | None, budget: AuditedBudget) -> str:
    return "–" if u is None else with_unit(format_number(u, 3), budget.unit)


def _finding(finding: Finding) -> str:
    place = finding.cell or (f"line {finding.line}" if finding.line else None)
    page = f"page {finding.page}" if finding.page else None
    where = [] if finding.code == "unreadable" else [x for x in (page, place, finding.row) if x]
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
