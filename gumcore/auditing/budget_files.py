"""Audits the `claimed` block of a budget file against the file's own model."""

from dataclasses import replace
from pathlib import Path

from gumcore.auditing.examination import Examined
from gumcore.auditing.findings import remark
from gumcore.auditing.printed import Figure, PrintedBudget, PrintedRow
from gumcore.auditing.reading.figures import FigureReader
from gumcore.auditing.row_checks.checked_row import CheckedRow
from gumcore.auditing.spans import Span
from gumcore.auditing.total_checks.claims import check_claims
from gumcore.auditing.total_checks.combined import totals_of
from gumcore.auditing.total_checks.coverage import sampled_factor
from gumcore.budget.budget import Budget, Output
from gumcore.budget.library import one_output
from gumcore.budget.loading import load
from gumcore.errors import InputError, located
from gumcore.propagation.gum import propagate
from gumcore.propagation.results import GumResult
from gumcore.tables.cells import Cell


def examine_budget_file(path: Path) -> Examined:
    """The file as if it were a table whose rows are exact, and whose totals are its claims."""
    budget = load(path)
    place = (budget.declaration.root / "claimed").place
    with located(place):
        output = _claimed_output(budget)
        warnings = [*budget.input_warnings, *budget.model_warnings]
        gum = propagate(budget, budget.order).result(output, warnings)
        if gum is None:
            raise InputError("the budget has no GUM result.", warnings[-1])

    claims, rows, unit = _claims(budget, gum), _rows(budget, gum), output.unit.difference()
    printed_rows = [row.printed for row in rows]
    printed = PrintedBudget(path.stem, place, printed_rows, claims, unit, "a budget file")
    totals = replace(totals_of(rows), u=Span.exact(gum.u), dof=Span.exact(gum.dof))
    if gum.correlations:  # then a row may rightly exceed the total
        totals = replace(totals, largest=None)

    def sample(probability: float) -> float | None:
        return sampled_factor(budget, output, gum.u * float(unit.factor), probability)

    examined = Examined(printed, rows, totals, check_claims(printed, totals, sample))
    return examined.with_findings(remark("warning", "budget", None, text) for text in warnings)


def _claimed_output(budget: Budget) -> Output:
    claimed = budget.declaration.content.claimed
    if claimed is None or not (claimed.u or claimed.U):
        raise InputError("the budget claims nothing.", 'Add "claimed: {u: …, dof: …, k: …, U: …}".')
    return one_output(budget, claimed.output)


def _claims(budget: Budget, gum: GumResult) -> dict[str, Figure]:
    """The claimed figures as intervals, with the probability or the k of the file's coverage."""
    root = budget.declaration.root
    cells = {}
    for role in ("u", "dof", "k", "U"):
        if text := getattr(budget.declaration.content.claimed, role):
            cells[role] = Cell(text, (root / "claimed" / role).place.line or 0, 0, root.file)
    # Among figures of one digit alone, the reader would take "k: 2" for anything from 1.5 to 2.5.
    with_two_digits = Cell("0.11", 0, 0, root.file)
    reader = FigureReader([*cells.values(), with_two_digits], "point")
    claims = {role: reader.read(cell, role) for role, cell in cells.items()}
    if budget.coverage.factor is None:
        claims["p"] = Figure(Span.exact(gum.p), "", (root / "claimed").place)
    elif "k" not in claims:
        claims["k"] = Figure(Span.exact(gum.k), f"{gum.k:g}", (root / "coverage").place)
    return claims


def _rows(budget: Budget, gum: GumResult) -> list[CheckedRow]:
    inputs = budget.declaration.root / "inputs"
    rows = []
    for row in gum.rows:
        printed = PrintedRow(row.name, (inputs / row.input).place, figures={})
        rows.append(CheckedRow(printed, allowed=[Span.exact(row.contribution)]))
    return rows
