"""Audits the `claimed` block of a budget file against the file's own model."""

from dataclasses import replace
from pathlib import Path

from gumcore.auditing.examination import Examined
from gumcore.auditing.findings import remark
from gumcore.auditing.printed import Figure, PrintedBudget, PrintedRow
from gumcore.auditing.reading.figures import FigureReader
from gumcore.auditing.row_checks.arithmetic import CheckedRow
from gumcore.auditing.spans import Span
from gumcore.auditing.total_checks.claims import check_claims
from gumcore.auditing.total_checks.combined import totals_of
from gumcore.auditing.total_checks.coverage import sampled_factor
from gumcore.budget.library import one_output
from gumcore.budget.loading import load
from gumcore.errors import InputError, located
from gumcore.propagation.gum import Propagation
from gumcore.tables.cells import Cell


def examine_budget_file(path: Path) -> Examined:
    budget = load(path)
    claimed, spot = budget.declaration.content.claimed, budget.declaration.root / "claimed"
    with located(spot.place):
        if claimed is None or not (claimed.u or claimed.U):
            raise InputError(
                "the budget claims nothing.", 'Add "claimed: {u: …, dof: …, k: …, U: …}".'
            )
        output, warnings = (
            one_output(budget, claimed.output),
            [*budget.input_warnings, *budget.model_warnings],
        )
        gum = Propagation(budget, budget.order).result(output, warnings)
        if gum is None:
            raise InputError("the budget has no GUM result.", warnings[-1])

    texts = {role: text for role in ("u", "dof", "k", "U") if (text := getattr(claimed, role))}
    cells = {
        role: Cell(text, (spot / role).place.line or 0, 0, spot.file)
        for role, text in texts.items()
    }
    reader = FigureReader(
        [*cells.values(), replace(next(iter(cells.values())), text="0.11")], "point"
    )
    claims = {role: reader.read(cell, role) for role, cell in cells.items()}
    if budget.coverage.factor is None:
        claims["p"] = Figure(Span.exact(gum.p), "", spot.place)
    elif "k" not in claims:
        claims["k"] = Figure(
            Span.exact(gum.k), f"{gum.k:g}", (budget.declaration.root / "coverage").place
        )

    inputs = budget.declaration.root / "inputs"
    rows = [
        CheckedRow(
            PrintedRow(row.name, (inputs / row.input).place, {}), [Span.exact(row.contribution)]
        )
        for row in gum.rows
    ]
    unit = output.unit.difference()
    printed = PrintedBudget(
        path.stem, spot.place, [r.printed for r in rows], claims, unit, "a budget file"
    )
    totals = replace(totals_of(rows), u=Span.exact(gum.u), dof=Span.exact(gum.dof))
    totals = replace(totals, largest=None) if gum.correlations else totals
    in_si = gum.u * float(unit.factor)
    verdict = check_claims(printed, totals, lambda p: sampled_factor(budget, output, in_si, p))
    verdict.findings += [remark("warning", "budget", None, warning) for warning in warnings]
    return Examined(printed, rows, totals, verdict)
