"""The effective degrees of freedom: what the rows give, and the printed ones against that."""

import math
from collections.abc import Sequence
from dataclasses import replace

from gumcore.auditing.printed import Figure
from gumcore.auditing.row_checks.checked_row import CheckedRow
from gumcore.auditing.spans import Span, total

INFINITE = Span.exact(math.inf)
_MAY_BE_INFINITE = 50  # from here on, a table may as well print ∞
_ALL_ALIKE = 1000  # from here on, any number is as good as another


def effective_dof(rows: Sequence[CheckedRow], u: Span) -> Span | None:
    """ν_eff by Welch–Satterthwaite (GUM G.4.1), or None if no row has degrees of freedom."""
    if not any(row.printed.figures.keys() & {"dof", "fourth"} for row in rows):
        return None
    denominator = total(_fourth_power_over_dof(row) for row in rows)
    return u**4 / denominator if denominator.high else INFINITE


def _fourth_power_over_dof(row: CheckedRow) -> Span:
    """A row's (c·u)⁴/ν. A blank ν beside others that are filled in is infinite."""
    dof, printed = row.printed.figures.get("dof"), row.printed.figures.get("fourth")
    if dof is None:
        return printed.span if printed else Span.exact(0.0)
    term = row.contribution**4 / dof.span
    return term.widened(Span.exact(printed.span.point)) if printed else term


def dof_fits(claim: Figure, dof: Span, u: Span, stated_u: Span) -> bool:
    """Whether the printed ν_eff suits the `dof` and the `u` that the rows give.

    It may be truncated, or computed from the combined uncertainty as that is stated.
    """
    allowed = dof
    if math.isfinite(dof.point):
        ratio = Span.exact(stated_u.point) / Span.exact(u.point or math.inf)
        allowed = dof.widened(dof * ratio**4)
    maybe_truncated = replace(claim.span, high=claim.span.high + 0.5)
    if maybe_truncated.meets(allowed):
        return True
    if math.isinf(claim.span.point):
        return allowed.high >= _MAY_BE_INFINITE
    return claim.span.point >= _ALL_ALIKE and allowed.high >= _ALL_ALIKE
