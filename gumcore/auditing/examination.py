"""The checks that need nothing but the table itself."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from gumcore.auditing.claims import Verdict, check_claims
from gumcore.auditing.coverage import additive_model, sampled_factor
from gumcore.auditing.findings import remark, with_effect
from gumcore.auditing.printed import PrintedBudget
from gumcore.auditing.results import Finding
from gumcore.auditing.rows import CheckedRow, check_row
from gumcore.auditing.spans import quadrature
from gumcore.auditing.totals import (
    Totals,
    check_auxiliaries,
    check_repeated,
    check_u,
    subtotal_fits,
    totals_of,
)
from gumcore.errors import listed, quoted


@dataclass(frozen=True)
class Examined:
    printed: PrintedBudget
    rows: Sequence[CheckedRow]  # the sources, without subtotals
    totals: Totals
    verdict: Verdict


def examine(budget: PrintedBudget) -> Examined:
    notes = list(budget.unchecked)
    checked = _rows(budget, notes)
    findings = [remark("error", "not-understood", place, text) for place, text in budget.unreadable]
    for row in checked:
        if not row.readings and row.printed.figures.keys() - {
            "estimate",
            "dof",
            "divisor",
            "sensitivity",
        }:
            message = "Its contribution cannot be worked out from its figures."
            findings.append(
                remark("error", "not-understood", row.printed.place, message, row.printed.name)
            )
    if blank := [row.printed.name for row in checked if not row.readings]:
        notes.append(f"These rows have no uncertainty, and count as zero: {listed(blank)}.")
    checked = [row for row in checked if row.readings]
    rows = _sources(checked, budget, notes)
    totals = totals_of(rows)

    def sample(probability: float) -> float | None:
        model = additive_model(rows) if "k" in budget.claims else None
        scale = max((row.contribution.point for row in rows), default=0.0)
        if model is None:
            return None
        return sampled_factor(model, model.outputs[0], totals.u.point / scale, probability)

    verdict = check_claims(budget, totals, sample)
    findings += [with_effect(f, _effect(row, rows)) for row in rows for f in row.findings]
    findings += [
        *_subtotals(checked, rows),
        *check_auxiliaries(rows, totals),
        *check_repeated(rows),
    ]
    verdict.findings[:0] = [*findings, *_missing_claims(budget, rows)]
    verdict.unchecked[:0] = notes
    return Examined(budget, rows, totals, verdict)


def _rows(budget: PrintedBudget, notes: list[str]) -> list[CheckedRow]:
    """A column "standard uncertainty" may already include the sensitivity. The figures tell."""
    plain = [check_row(row, budget, False) for row in budget.rows]
    roles = {role for row in budget.rows for role in row.figures}
    if "contribution" in roles or not roles >= {"u", "sensitivity"}:
        return plain
    included = [check_row(row, budget, True) for row in budget.rows]
    faults = [sum(len(row.findings) for row in rows) for rows in (plain, included)]
    if faults[0] == faults[1] and budget.u_follows_sensitivity:
        faults = [
            not _total_fits([r for r in rows if r.readings], budget) for rows in (plain, included)
        ]
        faults[1] -= faults[0] == faults[1] and "spread" in roles
    if faults[1] >= faults[0]:
        return plain
    notes.append("The standard uncertainties are read as including their sensitivities.")
    return included


def _total_fits(rows: Sequence[CheckedRow], budget: PrintedBudget) -> bool:
    claim = budget.claims.get("u")
    sources = [row for row in rows if not row.printed.is_subtotal]
    return claim is not None and not any(check_u(claim, totals_of(sources), budget))


def _sources(
    checked: Sequence[CheckedRow], budget: PrintedBudget, notes: list[str]
) -> list[CheckedRow]:
    """A subtotal need not be called one. It shows by being needed to make the total fit."""
    rows = [row for row in checked if not row.printed.is_subtotal]
    if "u" not in budget.claims or _total_fits(rows, budget):
        return rows
    fullest = max((len(row.printed.figures) for row in rows), default=0)
    groups = [
        r for r in rows if len(r.printed.figures) < fullest and subtotal_fits(r, rows, fewest=2)
    ]
    if groups and _total_fits(others := [row for row in rows if row not in groups], budget):
        notes.append(
            f"These rows are read as subtotals: {listed(row.printed.name for row in groups)}."
        )
        return others
    return rows


def _subtotals(checked: Sequence[CheckedRow], rows: Sequence[CheckedRow]) -> Iterator[Finding]:
    for row in checked:
        if (
            row.printed.is_subtotal
            and not any(r.findings for r in rows)
            and not subtotal_fits(row, checked, 1)
        ):
            message = "No run of rows next to this subtotal gives it."
            yield remark("warning", "subtotal", row.printed.place, message, row.printed.name)


def _effect(row: CheckedRow, rows: Sequence[CheckedRow]) -> float | None:
    """From the row as it is last printed to the row as it should be."""
    others = quadrature(other.contribution for other in rows if other is not row).point
    printed, right = (
        math.hypot(others, span.point) for span in (row.readings[-1], row.readings[0])
    )
    return right / printed - 1 if printed else None


def _missing_claims(budget: PrintedBudget, rows: Sequence[CheckedRow]) -> Iterator[Finding]:
    if not rows:
        yield remark("error", "not-understood", budget.place, "No row has an uncertainty.")
    elif budget.claims.keys().isdisjoint(("u", "U", "square")) and not budget.unreadable:
        # A total under a name that is not known would have been taken for one more row.
        odd = [row for row in (rows[0], rows[-1]) if _could_be_total(row)]
        message = (
            'There is no total to check. Label it "Combined uncertainty" or "Expanded uncertainty".'
        )
        if odd:
            message += f" {quoted(odd[-1].printed.name)} is read as a source."
        yield remark(
            *(("error", "not-understood") if odd else ("warning", "no-total")),
            budget.place,
            message,
        )


def _could_be_total(row: CheckedRow) -> bool:
    return not row.checks and row.printed.figures.keys().isdisjoint(("sensitivity", "divisor"))
