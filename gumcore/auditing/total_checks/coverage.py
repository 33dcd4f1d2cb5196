"""The coverage factor and the expanded uncertainty."""

import json
import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from gumcore.auditing.divisors import OF_HALF_WIDTH
from gumcore.auditing.findings import change, discrepancy, likely_cause
from gumcore.auditing.printed import Figure
from gumcore.auditing.results import Finding
from gumcore.auditing.row_checks.arithmetic import CheckedRow
from gumcore.auditing.spans import Span
from gumcore.budget.budget import Budget, Coverage, Output, t_factor
from gumcore.budget.loading import loads
from gumcore.montecarlo.simulation import simulate
from gumcore.rounding import format_dof, format_number

TRIALS = 10**6
SEED = 1  # fixed, so that an audit can be repeated

# Custom allows k = 2 down to some ten degrees of freedom (GUM G.6.6). These are fractions of k.
_CUSTOMARY_SHORTFALL = 0.025
_SERIOUS_SHORTFALL = 0.1
_NOTABLE_EXCESS, _LARGE_EXCESS = 0.05, 0.15


def probability_of(claims: Mapping[str, Figure]) -> Span:
    """About 95 %, unless the table says otherwise or its k is plainly for more."""
    stated, k = claims.get("p"), claims.get("k")
    if stated and not 0.945 < stated.span.point < 0.96:
        return stated.span
    if not stated and k and k.span.point in (2.58, 2.576, 3) and "dof" not in claims:
        return Span(0.99, 0.9973, 0.99 if k.span.point < 3 else 0.9973)
    return Span(0.95, 0.9545, stated.span.point if stated else 0.9545)


def student_factor(probability: Span, dof: Span) -> Span:
    def factor(p: float, nu: float) -> float:
        return t_factor(
            min(p, 1 - 1e-12), max(nu if nu < 1 or math.isinf(nu) else math.floor(nu), 0.1)
        )

    low = t_factor(probability.low, max(dof.high, 0.1))
    return Span(low, factor(probability.high, dof.low), factor(probability.point, dof.point))


def additive_model(rows: Sequence[CheckedRow]) -> Budget | None:
    """Finite degrees of freedom make a normal row a t distribution, so that a small ν shows."""
    inputs, scale = {}, max((row.contribution.point for row in rows), default=0.0)
    if not 0 < scale < math.inf or any(row.printed.is_covariance for row in rows):
        return None
    for index, row in enumerate(rows):
        dof = row.printed.figures["dof"].span.point if "dof" in row.printed.figures else math.inf
        keys = {"value": "0", "u": f"{row.contribution.point / scale:.12f}"}
        if row.printed.distribution in OF_HALF_WIDTH:
            keys["distribution"] = row.printed.distribution
        elif dof < 1e6 and row.printed.distribution in ("", "normal", "type A"):
            keys |= {"distribution": "t", "dof": f"{max(dof, 1):.6g}"}
        inputs[f"x{index}"] = keys
    return loads(json.dumps({"gumcore": 1, "model": "y = " + " + ".join(inputs), "inputs": inputs}))


def sampled_factor(budget: Budget, output: Output, u: float, probability: float) -> float | None:
    """The half-width of the Monte Carlo interval over u, which is in SI units."""
    if not (u and 0.5 <= probability <= 0.9999):
        return None
    single = replace(budget, outputs=(output,), coverage=Coverage(probability))
    statistics = simulate(single, TRIALS, SEED, 1, lambda *_: None, ()).outcomes[0].statistics
    return (statistics.symmetric.high - statistics.symmetric.low) / 2 / u if statistics else None


def check_k(claim: Figure, student: Span, dof: Span, sampled: float | None) -> Iterator[Finding]:
    k = claim.span
    is_round = k.point.is_integer()
    if k.is_below(student * (1 - _CUSTOMARY_SHORTFALL * is_round)) and not (
        sampled and k.high >= 0.99 * sampled
    ):
        severity = (
            "error" if k.is_below(student * (1 - _SERIOUS_SHORTFALL * is_round)) else "warning"
        )
        wording = (
            f"k is {{printed}}, but at ν_eff = {format_dof(dof.point)} the coverage needs "
            f"{{recomputed}}."
        )
        yield discrepancy(
            severity,
            "k-too-small",
            claim,
            student.point,
            wording,
            effect=change(k.point, student.point),
        )
    elif (
        student.is_below(k)
        and not (is_round and k.point == 2)
        and not (sampled and k.low <= sampled)
    ):
        wording = (
            f"k is {{printed}}, but at ν_eff = {format_dof(dof.point)} the coverage needs only "
            f"{{recomputed}}."
        )
        yield discrepancy(
            "warning",
            "k-too-large",
            claim,
            student.point,
            wording,
            effect=change(k.point, student.point),
        )
    elif sampled and not k.meets(
        Span(sampled * (1 - _SERIOUS_SHORTFALL), sampled * (1 + _NOTABLE_EXCESS), sampled)
    ):
        is_short = k.high < sampled
        severity = "warning" if is_short or k.low > sampled * (1 + _LARGE_EXCESS) else "note"
        why = (
            "a row with few degrees of freedom weighs"
            if is_short
            else "a row with limits dominates"
        )
        wording = f"k is {{printed}}, but Monte Carlo gives {{recomputed}}: {why}."
        yield discrepancy(
            severity, "k-by-monte-carlo", claim, sampled, wording, effect=change(k.point, sampled)
        )


def check_expanded(claim: Figure, u: Span, k: Span, stated_u: Span) -> Iterator[Finding]:
    """Both u are in the unit of the claim: what the total may be, and what it is printed as."""
    right, printed = replace(u * k, point=stated_u.point * k.point), claim.maybe_rounded_up
    if not printed.meets(right):
        others = [(f"fits k = {n}", stated_u * n) for n in (2, 3, 1.96, 1.65, 2.58)]
        suspects = [("is u itself", stated_u), *others, ("is u divided by k", stated_u / k)]
        severity, code = (
            ("error", "expanded-too-small")
            if printed.is_below(right)
            else ("warning", "expanded-too-large")
        )
        wording = (
            f"U is {{printed}}, but k = {format_number(k.point, 3)} times u gives {{recomputed}}."
        )
        cause, effect = (
            likely_cause(claim.span, right, suspects),
            change(claim.span.point, right.point),
        )
        yield discrepancy(severity, code, claim, right.point, wording, cause=cause, effect=effect)
    if (claim.digits or 0) > 2:
        wording = "U is {printed}, which has more than two significant digits."
        rounded = float(format_number(claim.span.point, 2))
        yield discrepancy("warning", "digits", claim, rounded, wording, effect=0.0)
