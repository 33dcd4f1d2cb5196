"""Examines one table by itself: first each row, then the totals."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

from gumcore.auditing.findings import merged, relative_change, remark, with_effect, without_effect
from gumcore.auditing.guesses import without_accusations
from gumcore.auditing.in_length import Formula, Term, findings_by_term, formula_of
from gumcore.auditing.printed import PrintedBudget
from gumcore.auditing.results import Finding
from gumcore.auditing.row_checks.checked_row import CheckedRow
from gumcore.auditing.row_checks.side_checks import (
    check_fourth_powers,
    check_repeated,
    check_shares,
)
from gumcore.auditing.scales import conversion
from gumcore.auditing.spans import Span, quadrature
from gumcore.auditing.total_checks.claims import Verdict, check_claims
from gumcore.auditing.total_checks.combined import Totals, totals_of
from gumcore.auditing.total_checks.coverage import sampled_factor_of_rows
from gumcore.auditing.total_checks.summed_rows import check_and_sort_rows, check_subtotals
from gumcore.errors import quoted

_ABOUT_TWO = Span(1.96, 2.1, 2.0)  # the k of a table that states none


@dataclass(frozen=True)
class Examined:
    """A printed budget, with what its rows give and what was found in it."""

    printed: PrintedBudget
    rows: Sequence[CheckedRow]  # the sources, without subtotals
    totals: Totals
    verdict: Verdict
    formula: Formula | None = None  # of a budget in terms of L

    def with_findings(self, further: Iterable[Finding]) -> "Examined":
        findings = [*self.verdict.findings, *without_accusations(further, self.printed)]
        return replace(self, verdict=replace(self.verdict, findings=findings))


def examine(budget: PrintedBudget) -> Examined:
    """Run every check that needs nothing but the table."""
    examined = _examine_figures(budget)
    findings, formula = examined.verdict.findings, None
    if in_length := budget.in_length:
        terms = _examine_term(in_length.constant), _examine_term(in_length.slope)
        formula = formula_of(in_length, terms, budget.unit)
        if in_length.has_formula and not budget.unreadable:
            findings = findings_by_term(in_length, terms, findings)
    findings = without_accusations(merged(findings), budget)
    findings += [remark("warning", "file", None, warning) for warning in budget.warnings]
    return replace(examined, verdict=replace(examined.verdict, findings=findings), formula=formula)


def _examine_figures(budget: PrintedBudget) -> Examined:
    """Examine a budget of plain figures. One in terms of L has them at a single length."""
    rows = check_and_sort_rows(budget)
    sources = rows.sources
    totals = totals_of(sources)

    not_understood = list(_not_understood(budget, rows.blank))
    of_rows = list(_findings_of_rows(sources))
    if not_understood:
        verdict = Verdict(unchecked=["The totals are not checked until the rest is understood."])
    else:
        verdict = _check_totals(budget, sources, totals)

    findings = [*not_understood, *of_rows]
    is_sound = not findings and not any(map(_is_on_combined_u, verdict.findings))
    findings += check_subtotals(rows)
    findings += check_fourth_powers(sources)
    findings += check_repeated(sources)
    if is_sound:  # else one wrong figure would make every share wrong
        findings += check_shares(sources, totals.u)
    findings += _missing_total(budget, sources)
    findings += verdict.findings

    findings = _with_misprints_marked(findings, budget, sources)
    unchecked = [*budget.unchecked, *rows.notes, *verdict.unchecked]
    return Examined(budget, sources, totals, Verdict(findings, unchecked, verdict.sampled_factor))


def _examine_term(term: PrintedBudget) -> Term:
    """Examine the constant term, or the term in L, as a budget of its own."""
    if not term.rows:
        return Term(Span.exact(0.0), [])
    # ν_eff belongs to the whole budget at one length.
    claims = {role: figure for role, figure in term.claims.items() if role != "dof"}
    examined = _examine_figures(replace(term, claims=claims))
    return Term(examined.totals.u, examined.verdict.findings)


def _check_totals(budget: PrintedBudget, rows: Sequence[CheckedRow], totals: Totals) -> Verdict:
    def sample(probability: float) -> float | None:
        if "k" not in budget.claims:
            return None
        return sampled_factor_of_rows(rows, totals.u.point, probability)

    return check_claims(budget, totals, sample)


def _is_on_combined_u(finding: Finding) -> bool:
    return finding.code in ("total-too-small", "total-too-large", "row-exceeds-total")


# What is missing or not understood


def _not_understood(budget: PrintedBudget, blank_rows: Sequence[CheckedRow]) -> Iterator[Finding]:
    for place, message in budget.unreadable:
        yield remark("error", "not-understood", place, message)
    for row in blank_rows:
        # With only these figures, a row may well have no uncertainty.
        if row.printed.figures.keys() - {"estimate", "dof", "divisor", "sensitivity"}:
            message = "Its contribution cannot be worked out from its figures."
            yield remark("error", "not-understood", row.printed.place, message, row.name)


def _missing_total(budget: PrintedBudget, rows: Sequence[CheckedRow]) -> list[Finding]:
    if not rows:
        return [remark("error", "not-understood", budget.place, "No row has an uncertainty.")]
    if budget.claims.keys() & {"u", "U", "square"} or budget.unreadable:
        return []
    message = (
        'There is no total to check. Label it "Combined uncertainty" or "Expanded uncertainty".'
    )
    if not budget.has_total_labels:
        # A total under a name that is not known would have been taken for one more row.
        for row in (rows[-1], rows[0]):
            if _could_be_total(row):
                message += f" {quoted(row.name)} is read as a source."
                return [remark("error", "not-understood", budget.place, message)]
    return [remark("warning", "no-total", budget.place, message)]


def _could_be_total(row: CheckedRow) -> bool:
    is_bare = row.printed.figures.keys().isdisjoint(("sensitivity", "divisor", "dof"))
    return is_bare and not row.has_arithmetic and not row.printed.distribution


# What a finding does to U


def _findings_of_rows(rows: Sequence[CheckedRow]) -> Iterator[Finding]:
    for row in rows:
        for finding in row.findings:
            yield with_effect(finding, _effect_of_mending(row, rows))
    for row in rows:
        yield from row.doubts


def _effect_of_mending(row: CheckedRow, rows: Sequence[CheckedRow]) -> float | None:
    """The relative change of u, from the row as it is last printed to the row as it should be."""
    others = quadrature(other.contribution for other in rows if other is not row).point
    as_printed = math.hypot(others, row.allowed[-1].point)
    mended = math.hypot(others, row.right.point)
    return relative_change(as_printed, mended)


def _with_misprints_marked(
    findings: list[Finding], budget: PrintedBudget, rows: Sequence[CheckedRow]
) -> list[Finding]:
    """A wrong figure has no effect if the printed U follows from the right one, and not from it."""
    expanded, k = budget.claims.get("U"), budget.claims.get("k")
    if expanded is None:
        return findings
    printed = expanded.maybe_rounded_up
    right = quadrature(row.right for row in rows) * (k.span if k else _ABOUT_TWO)
    right *= conversion(budget.unit, expanded.unit)
    if not printed.meets(right):
        return findings

    def is_misprint(finding: Finding) -> bool:
        is_before_k = finding.row or _is_on_combined_u(finding)
        if not (is_before_k and finding.effect and finding.effect > -1):
            return False
        from_wrong_figure = right * (1 / (1 + finding.effect))
        return not printed.meets(from_wrong_figure)

    return [without_effect(finding) if is_misprint(finding) else finding for finding in findings]
