"""The checks that need nothing but the table itself."""

import itertools
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from gumcore.auditing.findings import change, merged, remark, with_effect, without_effect
from gumcore.auditing.in_length import Formula, check_parts
from gumcore.auditing.printed import PrintedBudget
from gumcore.auditing.results import Finding
from gumcore.auditing.row_checks.arithmetic import CheckedRow, check_row
from gumcore.auditing.scales import conversion
from gumcore.auditing.spans import Span, quadrature
from gumcore.auditing.total_checks.claims import Verdict, check_claims
from gumcore.auditing.total_checks.combined import (
    Totals,
    check_fourth_powers,
    check_repeated,
    check_shares,
    check_u,
    subtotal_fits,
    totals_of,
)
from gumcore.auditing.total_checks.coverage import additive_model, sampled_factor
from gumcore.errors import listed, quoted


@dataclass(frozen=True)
class Examined:
    printed: PrintedBudget
    rows: Sequence[CheckedRow]  # the sources, without subtotals
    totals: Totals
    verdict: Verdict
    formula: Formula | None = None  # of a budget in terms of L


def examine(budget: PrintedBudget) -> Examined:
    examined = _examine(budget)
    if budget.in_length:

        def examine_part(part: PrintedBudget) -> tuple[Span, Verdict]:
            result = _examine(
                replace(part, claims={r: f for r, f in part.claims.items() if r != "dof"})
            )
            return result.totals.u, result.verdict

        examined = replace(examined, formula=check_parts(budget, examined.verdict, examine_part))
    findings = examined.verdict.findings
    findings[:] = [
        *merged(findings),
        *(remark("warning", "file", None, w) for w in budget.warnings),
    ]
    return examined


def _examine(budget: PrintedBudget) -> Examined:
    notes = list(budget.unchecked)
    checked = _without_parts(_rows(budget, notes), notes)
    unread = [remark("error", "not-understood", place, text) for place, text in budget.unreadable]
    unread += _without_contribution(checked)
    if blank := [row.printed.name for row in checked if not row.readings]:
        notes.append(f"These rows have no uncertainty, and count as zero: {listed(blank)}.")
    checked = [row for row in checked if row.readings]
    rows = _sources(checked, budget, notes)
    totals = totals_of(rows)
    if covariances := [row.printed.name for row in rows if row.printed.is_covariance]:
        notes.append(f"These rows are read as covariances: {listed(covariances)}.")

    if unread:
        verdict = Verdict(unchecked=["The totals are not checked until the rest is understood."])
    else:
        verdict = check_claims(budget, totals, lambda p: _sampled(budget, rows, totals, p))
    findings = [with_effect(f, _effect(row, rows)) for row in rows for f in row.findings]
    findings += [doubt for row in rows for doubt in row.doubts]
    is_sound = not (unread or findings or any("total" in f.code for f in verdict.findings))
    findings += [*_subtotals(checked, rows), *check_fourth_powers(rows), *check_repeated(rows)]
    findings += check_shares(rows, totals) if is_sound else ()
    verdict.findings[:0] = [*unread, *findings, *_missing_claims(budget, rows)]
    verdict.findings[:] = _with_true_effects(verdict.findings, budget, rows)
    verdict.unchecked[:0] = notes
    return Examined(budget, rows, totals, verdict)


def _sampled(
    budget: PrintedBudget, rows: Sequence[CheckedRow], totals: Totals, probability: float
) -> float | None:
    if "k" not in budget.claims or (model := additive_model(rows)) is None:
        return None
    scale = max(row.contribution.point for row in rows)
    return sampled_factor(model, model.outputs[0], totals.u.point / scale, probability)


def _without_contribution(checked: Sequence[CheckedRow]) -> Iterator[Finding]:
    for printed in (row.printed for row in checked if not row.readings):
        if printed.figures.keys() - {"estimate", "dof", "divisor", "sensitivity"}:
            message = "Its contribution cannot be worked out from its figures."
            yield remark("error", "not-understood", printed.place, message, printed.name)


def _without_parts(checked: list[CheckedRow], notes: list[str]) -> list[CheckedRow]:
    """As in table H.1 of the GUM, rows with only a u may break down the u of the row above."""

    def is_part(row: CheckedRow) -> bool:
        return bool(row.u) and row.printed.figures.keys().isdisjoint(
            ("sensitivity", "contribution")
        )

    parts = []
    for index, row in enumerate(checked):
        below = list(itertools.takewhile(is_part, checked[index + 1 :]))
        sizes = (r.u * conversion(r.u_unit, row.u_unit) for r in below if r.u)
        if row.u and below[1:] and not is_part(row) and quadrature(sizes).meets(row.u):
            parts += below
    if parts:
        names = listed(row.printed.name for row in parts)
        notes.append(f"These rows are read as parts of the row above them: {names}.")
    return [row for row in checked if row not in parts]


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
    sensitivities = (row.figures.get("sensitivity") for row in budget.rows)
    if any(figure and figure.span.point != 1 for figure in sensitivities):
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
    return change(printed, right)


def _with_true_effects(
    findings: Sequence[Finding], budget: PrintedBudget, rows: Sequence[CheckedRow]
) -> list[Finding]:
    """A misprint has no effect on a U that was computed from the right figure."""
    expanded, k = budget.claims.get("U"), budget.claims.get("k")
    if expanded is None:
        return list(findings)
    right = quadrature(row.readings[0] for row in rows) * (k.span if k else Span(1.96, 2.1, 2.0))
    right *= conversion(budget.unit, expanded.unit)
    stated = expanded.maybe_rounded_up

    def is_misprint(finding: Finding) -> bool:
        is_of_u = finding.row or "total" in finding.code
        if not (is_of_u and finding.effect and finding.effect > -1):
            return False
        return stated.meets(right) and not stated.meets(right * (1 / (1 + finding.effect)))

    return [without_effect(finding) if is_misprint(finding) else finding for finding in findings]


def _missing_claims(budget: PrintedBudget, rows: Sequence[CheckedRow]) -> Iterator[Finding]:
    if not rows:
        yield remark("error", "not-understood", budget.place, "No row has an uncertainty.")
    elif budget.claims.keys().isdisjoint(("u", "U", "square")) and not budget.unreadable:
        # A total under a name that is not known would have been taken for one more row.
        ends = () if budget.has_total_labels else (rows[0], rows[-1])
        odd = [row for row in ends if _could_be_total(row)]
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
    is_bare = row.printed.figures.keys().isdisjoint(("sensitivity", "divisor", "dof"))
    return is_bare and not (row.checks or row.printed.distribution)
