"""Holds a budget's claimed u, ν_eff, k and U against what its rows allow, one after the other.

As in a row, both a wrong figure and the right one are allowed in what follows it.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, field, replace

from gumcore.auditing.findings import discrepancy, relative_change, remark
from gumcore.auditing.printed import Figure, PrintedBudget
from gumcore.auditing.results import Finding
from gumcore.auditing.scales import clash, conversion
from gumcore.auditing.spans import Span
from gumcore.auditing.total_checks.combined import Totals, check_combined
from gumcore.auditing.total_checks.coverage import NeededFactor, check_k, probability_of
from gumcore.auditing.total_checks.dof import INFINITE, dof_fits
from gumcore.auditing.total_checks.expanded import check_digits, check_expanded, check_relative
from gumcore.errors import quoted

# The usual range of k. It starts at that of a rectangular distribution at 95 %.
_LEAST_USUAL_K = 1.64
_LARGEST_USUAL_K = 3


@dataclass
class Verdict:
    findings: list[Finding] = field(default_factory=list)
    unchecked: list[str] = field(default_factory=list)  # sentences on what was assumed or left
    sampled_factor: float | None = None  # k by Monte Carlo


@dataclass(frozen=True)
class _HeldU:
    """The combined uncertainty once it is checked, in the unit of the rows."""

    allowed: Span  # what U may have been computed from
    stated: Span  # as it is printed, or else as the rows give it
    is_sound: bool


@dataclass(frozen=True)
class _HeldDof:
    allowed: Span  # what k is held against
    is_wrong: bool = False  # whether the printed ν_eff is


def check_claims(
    budget: PrintedBudget, totals: Totals, sample: Callable[[float], float | None]
) -> Verdict:
    """The verdict on the totals. `sample` gives k by Monte Carlo for a coverage probability."""
    if wrong_unit := _check_units(budget):
        return Verdict([wrong_unit])
    verdict = Verdict()
    u = _hold_u(budget, totals, verdict)
    dof = _hold_dof(budget, totals, u, verdict)
    k = _hold_k(budget, dof, sample, verdict)
    _hold_expanded(budget, u, k, verdict)
    _hold_relative_totals(budget, verdict)
    return verdict


def _check_units(budget: PrintedBudget) -> Finding | None:
    for role in ("u", "U"):
        claim = budget.claims.get(role)
        if claim and clash(claim.unit, budget.unit):
            of_claim, of_rows = quoted(claim.unit.symbol), quoted(budget.unit.symbol)
            message = f"It is in {of_claim}, but the rows are in {of_rows}."
            return remark("error", "unit", claim.place, message)
    return None


def _hold_u(budget: PrintedBudget, totals: Totals, verdict: Verdict) -> _HeldU:
    """Hold the sum of squares against the rows, and u against that sum, or else the rows."""
    allowed, stated, is_sound = totals.u, totals.u, True
    for role, power in (("square", 2), ("u", 1)):
        claim = budget.claims.get(role)
        if claim is None:
            continue
        factor = conversion(claim.unit, budget.unit) if power == 1 else 1.0
        printed = claim.maybe_rounded_up ** (1 / power) * factor
        stated = claim.span ** (1 / power) * factor
        if fault := check_combined(claim, totals, budget.unit, power):
            verdict.findings.append(fault)
            allowed, is_sound = allowed.widened(printed), False
        else:
            allowed = allowed.narrowed(printed)
        totals = replace(totals, u=allowed, largest=None)
    return _HeldU(allowed, stated, is_sound)


def _hold_dof(budget: PrintedBudget, totals: Totals, u: _HeldU, verdict: Verdict) -> _HeldDof:
    """A wrong ν_eff is only marked here. Its finding depends on whether k follows from it."""
    claim = budget.claims.get("dof")
    if claim is None:
        return _HeldDof(totals.dof or INFINITE)
    if totals.dof is None:
        verdict.unchecked.append(
            "The rows cannot give the degrees of freedom, so ν_eff is taken as stated."
        )
        return _HeldDof(claim.span)
    if not u.is_sound:  # a ν_eff from a wrong u is no further fault
        return _HeldDof(totals.dof.widened(claim.span))
    if not dof_fits(claim, totals.dof, totals.u, u.stated):
        return _HeldDof(totals.dof, is_wrong=True)
    if math.isinf(claim.span.point):  # ∞ is allowed for a large ν_eff, but does not lower k
        return _HeldDof(totals.dof)
    return _HeldDof(totals.dof.widened(claim.span))


def _hold_k(
    budget: PrintedBudget, dof: _HeldDof, sample: Callable[[float], float | None], verdict: Verdict
) -> Span:
    """Hold k against Student's t and Monte Carlo, and give the k that U may have used."""
    probability = probability_of(budget.claims)
    verdict.sampled_factor = sample(probability.point)
    needed = NeededFactor(probability, dof.allowed, verdict.sampled_factor)
    claim = budget.claims.get("k")
    fault = check_k(claim, needed) if claim else None

    if dof.is_wrong:
        wrong_dof = budget.claims["dof"]
        if claim and fault and _follows_from(claim.span, wrong_dof.span, needed):
            # The two are one fault, which is told at ν_eff and is as grave as that of k.
            severity = "error" if fault.severity == "error" else "warning"
            effect = relative_change(claim.span.point, needed.student.point)
            verdict.findings.append(_wrong_dof(severity, wrong_dof, dof.allowed, effect))
            return claim.span
        verdict.findings.append(_wrong_dof("warning", wrong_dof, dof.allowed, effect=0.0))

    if claim is None:
        largest = max(needed.student.high, _LARGEST_USUAL_K)
        return Span(_LEAST_USUAL_K, largest, needed.student.point)
    if fault is None:
        return claim.span
    verdict.findings.append(fault)
    return claim.span if fault.code == "k-by-monte-carlo" else claim.span.widened(needed.student)


def _follows_from(k: Span, dof: Span, needed: NeededFactor) -> bool:
    """Whether k lies between 2 and Student's t for these degrees of freedom."""
    return replace(needed, dof=dof).student.widened(Span.exact(2)).meets(k)


def _wrong_dof(severity: str, claim: Figure, right: Span, effect: float | None) -> Finding:
    wording = "ν_eff is {printed}, but the rows give {recomputed}."
    return discrepancy(severity, "dof", claim, right.point, wording, effect=effect)


def _hold_expanded(budget: PrintedBudget, u: _HeldU, k: Span, verdict: Verdict) -> None:
    claim = budget.claims.get("U")
    if claim is None:
        return
    factor = conversion(budget.unit, claim.unit)
    verdict.findings += check_expanded(claim, k, u.allowed * factor, u.stated * factor)
    verdict.findings += check_digits(claim)
    if "k" not in budget.claims:
        verdict.unchecked.append("No k is stated, so U is held only to the usual range of k.")


def _hold_relative_totals(budget: PrintedBudget, verdict: Verdict) -> None:
    """Hold each against its absolute twin, if the table has the estimate of the result."""
    estimate = budget.claims.get("estimate")
    for role, kind in (("u", "total"), ("U", "expanded")):
        relative, absolute = budget.claims.get(f"relative {role}"), budget.claims.get(role)
        if not (relative and absolute):
            continue
        if estimate and not clash(estimate.unit, absolute.unit):
            verdict.findings += check_relative(relative, absolute, estimate, kind)
        else:
            verdict.unchecked.append(
                f"The relative total, {quoted(relative.text)}, is not checked."
            )
