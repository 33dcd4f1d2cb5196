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
    Title,
    Tone,
)
from gumcore.report.figures import labelled
from gumcore.rounding import format_dof, format_fixed, format_number, shortened
from gumcore.tables.cells import Cell, Row, column_letters

FindingsByCell = dict[tuple[int | None, str | None], list[Finding]]

_TONES: dict[str, Tone] = {"error": "bad", "warning": "warning", "note": "plain"}
_BUDGETS_IN_A_TABLE = 6
_LONGEST_HEADING = 8
_COLUMNS_IN_A_TABLE = 9  # beside the first, which each part repeats
_SIGNS = {"error": " ✖", "warning": " ▲"}  # the worse comes first


def screen(audit: Audit) -> Document:
    blocks: list[Block] = [Title("", "Audit of uncertainty budgets")]
    for _, budgets in itertools.groupby(audit.budgets, lambda budget: id(budget._cells or budget)):
        blocks += _budgets_of_one_table(list(budgets))
    if audit.sources:
        blocks += [Heading("The sources side by side"), *_sources(audit)]
    if len(audit.budgets) > 1:
        blocks += [Heading("Summary"), _summary(audit)]
    if any(budget.k_monte_carlo for budget in audit.budgets):
        blocks.append(Detail([Paragraph(f"Monte Carlo: {TRIALS} trials, seed {SEED}.", "faint")]))
    return blocks


def _budgets_of_one_table(budgets: Sequence[AuditedBudget]) -> Iterator[Block]:
    """A table that holds several budgets is shown once, before them all."""
    first = budgets[0]
    findings = [finding for budget in budgets for finding in budget.findings]
    sheet = list(_marked_sheet(first._cells, findings)) if first._cells else []
    if len(budgets) > 1:
        title = ": ".join(filter(None, [Path(first.file).name, first.sheet]))
        yield Detail([Heading(title), *sheet])
    last_reading = ""
    for budget in budgets:
        yield Heading(f"{budget.name}: {_verdict(budget)}")
        if budget.how_read and budget.how_read != last_reading:
            yield Paragraph(f"Read as {budget.how_read}.", "faint")
        last_reading = budget.how_read
        if len(budgets) == 1:
            yield Detail(sheet)
        yield from _budget(budget)


def _verdict(budget: AuditedBudget) -> str:
    if not budget.passed:
        return "FAILED"
    if any(finding.severity == "warning" for finding in budget.findings):
        return "passed, with warnings"
    return "passed"


def _marked_sheet(cells: Sequence[Row], findings: Sequence[Finding]) -> Iterator[Block]:
    """The participant's own table, under the letters and numbers of its cells."""
    by_cell: FindingsByCell = {}
    for finding in findings:
        by_cell.setdefault((finding.page, finding.cell), []).append(finding)
    is_marked = False
    for start in range(1, max(len(cells[0]), 2), _COLUMNS_IN_A_TABLE):
        part = [[row[0], *row[start : start + _COLUMNS_IN_A_TABLE]] for row in cells]
        letters = [Column(column_letters(cell.column)) for cell in part[0]]
        rows = [_marked_row(row, by_cell) for row in part]
        is_marked = is_marked or any(row.marks for row in rows)
        yield Table([Column("", numeric=True), *letters], rows)
    if is_marked:
        yield Paragraph("✖ marks an error, and ▲ a warning.", "faint")


def _marked_row(cells: Sequence[Cell], by_cell: FindingsByCell) -> TableRow:
    texts, marks, notes = [str(cells[0].row)], {}, {}
    for index, cell in enumerate(cells, 1):
        findings = by_cell.get(_where(cell), [])
        severities = {finding.severity for finding in findings}
        worst = next((severity for severity in _SIGNS if severity in severities), "")
        texts.append(shortened(cell.text) + _SIGNS.get(worst, ""))
        if worst:
            marks[index] = _TONES[worst]
            notes[index] = " ".join(finding.message for finding in findings)
    return TableRow(texts, marks=marks, notes=notes)


def _where(cell: Cell) -> tuple[int | None, str]:
    """The page and the name of a cell, as a finding gives them."""
    return cell.page, cell.place.cell.rpartition("!")[2]


def _budget(budget: AuditedBudget) -> Iterator[Block]:
    if budget.u is not None:
        figures = [f"The rows give u = {_shown(budget.u, budget)}"]
        if terms := budget.length_terms:
            figures[0] += f" at L = {with_unit(f'{terms.at:g}', terms.length_unit)}"
        if budget.dof is not None:
            figures.append(f"ν_eff = {_dof(budget.dof)}")
        if budget.k_monte_carlo:
            figures.append(f"k = {format_fixed(budget.k_monte_carlo, 2)} by Monte Carlo")
        yield Paragraph(", ".join(figures) + "." + _in_length(budget))
    for finding in budget.findings:
        yield Paragraph(_finding(finding), _TONES[finding.severity])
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
        yield from _sources_in_unit(sources, unit, names)


def _sources_in_unit(
    sources: Sequence[SourceComparison], unit: str, names: Sequence[str]
) -> Iterator[Table]:
    having = [i for i in range(len(names)) if any(source.contributions[i] for source in sources)]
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
    return Table(columns, [row(number, budget) for number, budget in enumerate(audit.budgets, 1)])


report = screen
