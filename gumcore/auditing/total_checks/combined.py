"""The combined uncertainty and its degrees of freedom, against the rows."""

import itertools
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from gumcore.auditing.findings import Suspects, change, discrepancy, likely_cause, remark
from gumcore.auditing.printed import Figure, PrintedBudget
from gumcore.auditing.results import Finding
from gumcore.auditing.row_checks.arithmetic import CheckedRow
from gumcore.auditing.scales import conversion
from gumcore.auditing.spans import Span, quadrature, total
from gumcore.comparison.data import name_key
from gumcore.errors import quoted
from gumcore.rounding import format_number

INFINITE = Span.exact(math.inf)
_LARGE_DOF = 50  # from here on, a table may as well print ∞


@dataclass(frozen=True)
class Totals:
    """What the rows allow, in the unit of the result."""

    u: Span
    dof: Span | None  # None if the table gives none
    suspects: Suspects = ()
    omissions: Suspects = ()
    largest: CheckedRow | None = None


def totals_of(rows: Sequence[CheckedRow]) -> Totals:
    u = _combined(rows)
    largest = max(rows, key=lambda row: row.contribution.low, default=None)
    has_covariance = any(row.printed.is_covariance for row in rows)
    sums = list(_other_sums(rows)), list(_omissions(rows))
    if has_covariance:  # then Welch–Satterthwaite does not apply, and a row may exceed the total
        return Totals(u, None, *sums)
    return Totals(u, _effective_dof(rows, u), *sums, largest)


def _combined(rows: Sequence[CheckedRow]) -> Span:
    """A row for a correlation may take variance away."""
    is_negative = [r.printed.is_covariance and _has_minus(r) for r in rows]
    less = total(row.contribution**2 for row in itertools.compress(rows, is_negative))
    more = total(r.contribution**2 for r, minus in zip(rows, is_negative, strict=True) if not minus)
    ends = (more.low - less.high, more.high - less.low, more.point - less.point)
    return Span(*(max(end, 0.0) for end in ends)) ** 0.5


def _has_minus(row: CheckedRow) -> bool:
    return any(
        f.is_negative
        for role, f in row.printed.figures.items()
        if role in ("contribution", "square")
    )


def _effective_dof(rows: Sequence[CheckedRow], u: Span) -> Span | None:
    """A blank beside others that are filled in is infinite."""
    if not any("dof" in row.printed.figures or "fourth" in row.printed.figures for row in rows):
        return None
    terms = total(map(_fourth, rows))
    return u**4 / terms if terms.high else INFINITE


def _fourth(row: CheckedRow) -> Span:
    figures = row.printed.figures
    if "dof" not in figures:
        return figures["fourth"].span if "fourth" in figures else Span.exact(0.0)
    term = row.contribution**4 / figures["dof"].span
    return term.widened(Span.exact(figures["fourth"].span.point)) if "fourth" in figures else term


def _other_sums(rows: Sequence[CheckedRow]) -> Iterator[tuple[str, Span]]:
    spans = [row.contribution for row in rows]
    yield "is the plain sum of the rows, and not the root of the sum of their squares", total(spans)
    squares = total(span**2 for span in spans)
    if all(row.u for row in rows):
        yield "fits a sum that leaves out the sensitivities", quadrature(r.u for r in rows if r.u)
    yield "is the sum of squares, without the root", squares
    yield "fits U in place of u", squares**0.5 * 2
    yield "fits u divided by k", squares**0.5 * 0.5


def _omissions(rows: Sequence[CheckedRow]) -> Iterator[tuple[str, Span]]:
    has_lines = len({row.printed.place.line for row in rows}) == len(rows)
    for row in sorted(rows, key=lambda row: row.contribution.point)[-100:]:
        name = quoted(row.printed.name)
        name = f"row {row.printed.place.line} ({name})" if has_lines else name
        others = quadrature(other.contribution for other in rows if other is not row)
        yield f"fits a sum that leaves out {name}", others


def check_u(
    claim: Figure, totals: Totals, budget: PrintedBudget, power: int = 1
) -> Iterator[Finding]:
    """With a power of 2, the claim is the sum of squares."""
    factor = conversion(budget.unit, claim.unit) if power == 1 else 1.0
    right, printed = (totals.u * factor) ** power, claim.maybe_rounded_up
    if printed.meets(right):
        return
    # Where the rounding lets several omissions fit, to name one would be a guess.
    fitting = [each for each in totals.omissions if printed.meets((each[1] * factor) ** power)]
    suspects = [*fitting * (len(fitting) == 1), *totals.suspects]
    suspects = [(cause, (span * factor) ** power) for cause, span in suspects]
    cause = likely_cause(claim.span, right, suspects) or likely_cause(printed, right, suspects)
    what = "combined uncertainty" if power == 1 else "sum of squares"
    wording = f"The {what} is {{printed}}, but the rows give {{recomputed}}."
    severity, code = (
        ("error", "total-too-small") if printed.is_below(right) else ("warning", "total-too-large")
    )
    if totals.largest and printed.is_below((totals.largest.contribution * factor) ** power):
        alone = format_number((totals.largest.contribution.point * factor) ** power)
        code, wording = (
            "row-exceeds-total",
            f"{wording} {quoted(totals.largest.printed.name)} alone is {alone}.",
        )
    effect = change(claim.span.point ** (1 / power), right.point ** (1 / power))
    yield discrepancy(severity, code, claim, right.point, wording, cause=cause, effect=effect)


def dof_fits(claim: Figure, dof: Span, totals: Totals, stated_u: Span) -> bool:
    """It may be truncated, or computed from the combined uncertainty as it is printed."""
    from_printed = dof * (Span.exact(stated_u.point) / Span.exact(totals.u.point or math.inf)) ** 4
    allowed = dof.widened(from_printed) if math.isfinite(dof.point) else dof
    printed = replace(claim.span, high=claim.span.high + 0.5)
    is_large = claim.span.point >= 1000 and allowed.high >= 1000
    return (
        printed.meets(allowed)
        or is_large
        or (math.isinf(claim.span.point) and allowed.high >= _LARGE_DOF)
    )


def check_fourth_powers(rows: Sequence[CheckedRow]) -> Iterator[Finding]:
    for row in (row for row in rows if not row.findings):
        fourth, dof = (row.printed.figures.get(role) for role in ("fourth", "dof"))
        if not (fourth and dof):
            continue
        right = row.contribution**4 / dof.span
        if not fourth.span.meets(right) and not fourth.span.meets(row.contribution**4):
            wording = "The fourth power over ν is {printed}, but the row gives {recomputed}."
            name, cause = row.printed.name, likely_cause(fourth.span, right)
            yield discrepancy(
                "warning", "fourth-power", fourth, right.point, wording, row=name, cause=cause
            )


def check_shares(rows: Sequence[CheckedRow], totals: Totals) -> Iterator[Finding]:
    linear = total(row.contribution for row in rows)
    for row in rows:
        share, ratio = row.printed.figures.get("share"), row.contribution / totals.u
        kinds = (ratio**2, ratio, row.contribution / linear)  # all three are in use
        if share and not any(share.span.meets(k * scale) for k in kinds for scale in (100.0, 1.0)):
            wording = "The share is {printed}, but the rows give {recomputed}."
            right = 100 * ratio.point**2
            yield discrepancy("warning", "share", share, right, wording, row=row.printed.name)


def check_repeated(rows: Sequence[CheckedRow]) -> Iterator[Finding]:
    seen = set()
    for row in rows:
        printed = row.printed
        likeness = (
            name_key(printed.name),
            printed.other_names,
            *((r, f.value) for r, f in printed.figures.items()),
        )
        if likeness in seen and row.contribution.point:
            message = (
                "It is listed twice with the same figures. If it acts twice, say so in its name."
            )
            yield remark("warning", "repeated-row", printed.place, message, printed.name)
        seen.add(likeness)


def subtotal_fits(row: CheckedRow, rows: Sequence[CheckedRow], fewest: int) -> bool:
    """Whether it combines some rows that stand next above it, or next below it."""
    index = rows.index(row)
    own = next(
        (row.printed.figures[r] for r in ("contribution", "u") if r in row.printed.figures), None
    )
    span = (
        row.contribution.widened(own.maybe_rounded_up)
        if own and not own.unit.symbol
        else row.contribution
    )
    for side in (rows[:index][::-1], rows[index + 1 :]):
        members = [other.contribution for other in side if not other.printed.is_subtotal][:100]
        if any(quadrature(members[:n]).meets(span) for n in range(fewest, len(members) + 1)):
            return True
    return False
