"""Holds the expanded uncertainty against k times u, and relative totals against absolute ones."""

from collections.abc import Iterator
from dataclasses import replace

from gumcore.auditing.findings import Suspect, discrepancy, likely_cause, relative_change
from gumcore.auditing.printed import Figure
from gumcore.auditing.results import Finding
from gumcore.auditing.scales import conversion
from gumcore.auditing.spans import Span
from gumcore.rounding import UNCERTAINTY_DIGITS, format_number

_COMMON_FACTORS = (2, 3, 1.96, 1.65, 2.58)


def check_expanded(claim: Figure, k: Span, allowed_u: Span, stated_u: Span) -> Iterator[Finding]:
    """A finding if U is not k times u (GUM 6.2.1). Both u are in the unit of the claim."""
    right = replace(allowed_u * k, point=stated_u.point * k.point)
    printed = claim.maybe_rounded_up
    if printed.meets(right):
        return
    if printed.is_below(right):
        severity, code = "error", "expanded-too-small"
    else:
        severity, code = "warning", "expanded-too-large"
    suspects = [
        Suspect("is u itself", stated_u),
        *(Suspect(f"fits k = {factor}", stated_u * factor) for factor in _COMMON_FACTORS),
        Suspect("is u divided by k", stated_u / k),
    ]
    wording = f"U is {{printed}}, but k = {format_number(k.point, 3)} times u gives {{recomputed}}."
    cause = likely_cause(claim.span, right, suspects)
    effect = relative_change(claim.span.point, right.point)
    yield discrepancy(severity, code, claim, right.point, wording, cause=cause, effect=effect)


def check_digits(claim: Figure) -> Iterator[Finding]:
    """A finding if U has more than two significant digits (GUM 7.2.6)."""
    if claim.digits and claim.digits > UNCERTAINTY_DIGITS:
        wording = "U is {printed}, which has more than two significant digits."
        rounded = float(format_number(claim.span.point, UNCERTAINTY_DIGITS))
        yield discrepancy("warning", "digits", claim, rounded, wording, effect=0.0)


def check_relative(
    relative: Figure, absolute: Figure, estimate: Figure, kind: str
) -> Iterator[Finding]:
    """A finding if a relative total is not the absolute one over the estimate of the result.

    `kind` is the first word of its code: "total" for u, and "expanded" for U.
    """
    scale = conversion(absolute.unit, estimate.unit) / float(relative.unit.factor)
    right = absolute.span / estimate.span * scale
    if relative.maybe_rounded_up.meets(right):
        return
    if relative.span.is_below(right):
        severity, code = "error", f"{kind}-too-small"
    else:
        severity, code = "warning", f"{kind}-too-large"
    wording = "The relative total is {printed}, but the total and the estimate give {recomputed}."
    yield discrepancy(severity, code, relative, right.point, wording)
