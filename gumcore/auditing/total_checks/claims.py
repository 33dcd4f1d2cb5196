"""Holds a budget's claimed u, ν_eff, k and U against what its rows allow, one after the other."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace

from gumcore.auditing.findings import change, discrepancy, remark
from gumcore.auditing.printed import PrintedBudget
from gumcore.auditing.results import Finding
from gumcore.auditing.scales import clash, conversion
from gumcore.auditing.spans import Span
from gumcore.auditing.total_checks.combined import INFINITE, Totals, check_u, dof_fits
from gumcore.auditing.total_checks.coverage import (
    check_expanded,
    check_k,
    probability_of,
    student_factor,
)
from gumcore.errors import quoted

_LEAST_FACTOR = 1.64  # of a rectangular distribution at 95 %, the least that there is in practice


@dataclass
class Verdict:
    findings: list[Finding] = field(default_factory=list)
    unchecked: list[str] = field(default_factory=list)
    sampled_factor: float | None = None


def check_claims(
    budget: PrintedBudget, totals: Totals, sample: Callable[[float], float | None]
) -> Verdict:
    """`sample` gives the coverage factor by Monte Carlo for a probability."""
    verdict, claims = Verdict(), budget.claims
    for claim in (claims[role] for role in ("u", "U") if role in claims):
        if clash(claim.unit, budget.unit):
            message = (
                f"It is in {quoted(claim.unit.symbol)}, "
                f"but the rows are in {quoted(budget.unit.symbol)}."
            )
            verdict.findings.append(remark("error", "unit", claim.place, message))
            return verdict
    u, stated_u = _combined(budget, totals, verdict)
    is_sound = not verdict.findings
    dof, wrong_dof = _dof(budget, totals, stated_u, is_sound, verdict)

    probability = probability_of(claims)
    student = student_factor(probability, dof)
    verdict.sampled_factor = sample(probability.point)
    k = (
        claims["k"].span
        if "k" in claims
        else Span(_LEAST_FACTOR, max(student.high, 3), student.point)
    )
    of_k = list(check_k(claims["k"], student, dof, verdict.sampled_factor)) if "k" in claims else []
    if wrong_dof:
        # A k that follows from the wrong ν_eff is the same fault.
        follows = of_k and student_factor(probability, claims["dof"].span).widened(
            Span.exact(2)
        ).meets(k)
        severity, effect = (
            (of_k.pop().severity, change(k.point, student.point)) if follows else ("warning", 0.0)
        )
        wording = "ν_eff is {printed}, but the rows give {recomputed}."
        severity = "error" if severity == "error" else "warning"
        verdict.findings.append(
            discrepancy(severity, "dof", claims["dof"], dof.point, wording, effect=effect)
        )
    verdict.findings += of_k

    if expanded := claims.get("U"):
        factor = conversion(budget.unit, expanded.unit)
        allowed = k.widened(student) if of_k and of_k[0].code != "k-by-monte-carlo" else k
        verdict.findings += check_expanded(expanded, u * factor, allowed, stated_u * factor)
        if "k" not in claims:
            verdict.unchecked.append("No k is stated, so U is held only to the usual range of k.")
    verdict.findings += _relative_totals(budget, verdict)
    return verdict


def _relative_totals(budget: PrintedBudget, verdict: Verdict) -> Iterator[Finding]:
    """Each against its absolute twin, if the table has the estimate of the result."""
    estimate = budget.claims.get("estimate")
    for role, code in (("u", "total"), ("U", "expanded")):
        relative, absolute = budget.claims.get(f"relative {role}"), budget.claims.get(role)
        if not (relative and absolute):
            continue
        if not estimate or clash(estimate.unit, absolute.unit):
            verdict.unchecked.append(
                f"The relative total, {quoted(relative.text)}, is not checked."
            )
            continue
        scale = conversion(absolute.unit, estimate.unit) / float(relative.unit.factor)
        right = absolute.span / estimate.span * scale
        if not relative.maybe_rounded_up.meets(right):
            is_small = relative.span.is_below(right)
            severity, size = ("error", "small") if is_small else ("warning", "large")
            wording = (
                "The relative total is {printed}, but the total and the estimate give {recomputed}."
            )
            yield discrepancy(severity, f"{code}-too-{size}", relative, right.point, wording)


def _combined(budget: PrintedBudget, totals: Totals, verdict: Verdict) -> tuple[Span, Span]:
    """What U may have been computed from, and what u is stated to be."""
    u = stated = totals.u
    for role, power in (("square", 2), ("u", 1)):
        if claim := budget.claims.get(role):
            # After a sum of squares, u is held against that sum.
            allowed = totals if u is totals.u else replace(totals, u=u, largest=None)
            found = list(check_u(claim, allowed, budget, power))
            factor = conversion(claim.unit, budget.unit) if power == 1 else 1.0
            printed = claim.maybe_rounded_up ** (1 / power) * factor
            stated = claim.span ** (1 / power) * factor
            u = u.widened(printed) if found else u.narrowed(printed)
            verdict.findings += found
    return u, stated


def _dof(
    budget: PrintedBudget, totals: Totals, stated_u: Span, is_sound: bool, verdict: Verdict
) -> tuple[Span, bool]:
    """The degrees of freedom for k, and whether the claimed ones are wrong."""
    claim = budget.claims.get("dof")
    if totals.dof is None:
        if claim:
            verdict.unchecked.append(
                "The rows cannot give the degrees of freedom, so ν_eff is taken as stated."
            )
        return claim.span if claim else INFINITE, False
    if claim is None:
        return totals.dof, False
    if is_sound and not dof_fits(claim, totals.dof, totals, stated_u):
        return totals.dof, True
    return totals.dof.widened(claim.span) if math.isfinite(
        claim.span.point
    ) or not is_sound else totals.dof, False
