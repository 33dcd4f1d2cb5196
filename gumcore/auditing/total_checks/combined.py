"""The combined standard uncertainty: what the rows give, and the printed one against that."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from gumcore.auditing.findings import Suspect, discrepancy, likely_cause, relative_change
from gumcore.auditing.printed import Figure
from gumcore.auditing.results import Finding
from gumcore.auditing.row_checks.checked_row import CheckedRow
from gumcore.auditing.scales import conversion
from gumcore.auditing.spans import Span, quadrature, total
from gumcore.auditing.total_checks.dof import effective_dof
from gumcore.errors import quoted
from gumcore.model.units import Unit
from gumcore.rounding import format_number

_MOST_OMISSIONS = 100  # only so many of the largest rows are tried, to keep a long table quick


@dataclass(frozen=True)
class Totals:
    """What the rows allow, in the unit of the result."""

    u: Span
    dof: Span | None  # None if the rows cannot give it
    wrong_sums: Sequence[Suspect]  # what u would be if the rows were combined wrongly
    omissions: Sequence[Suspect]  # what u would be if one row were left out
    largest: CheckedRow | None  # None if a row may rightly exceed the total


def totals_of(rows: Sequence[CheckedRow]) -> Totals:
    u = _combined(rows)
    if any(row.printed.is_covariance for row in rows):
        # Welch–Satterthwaite does not apply, and the total may be below a single row.
        dof, largest = None, None
    else:
        dof = effective_dof(rows, u)
        largest = max(rows, key=lambda row: row.contribution.low, default=None)
    return Totals(u, dof, list(_wrong_sums(rows)), list(_omissions(rows)), largest)


def _combined(rows: Sequence[CheckedRow]) -> Span:
    """The root of the sum of the squares (GUM 5.1.3), less any negative covariances (5.2.2)."""
    added = total(row.contribution**2 for row in rows if not _is_negative_covariance(row))
    taken = total(row.contribution**2 for row in rows if _is_negative_covariance(row))
    variance = Span(
        low=max(added.low - taken.high, 0.0),
        high=max(added.high - taken.low, 0.0),
        point=max(added.point - taken.point, 0.0),
    )
    return variance**0.5


def _is_negative_covariance(row: CheckedRow) -> bool:
    figures = row.printed.figures
    return row.printed.is_covariance and any(
        figures[role].is_negative for role in ("contribution", "square") if role in figures
    )


def _wrong_sums(rows: Sequence[CheckedRow]) -> Iterator[Suspect]:
    contributions = [row.contribution for row in rows]
    cause = "is the plain sum of the rows, and not the root of the sum of their squares"
    yield Suspect(cause, total(contributions))
    if all(row.u for row in rows):
        cause = "fits a sum that leaves out the sensitivities"
        yield Suspect(cause, quadrature(row.u for row in rows if row.u))
    variance = total(contribution**2 for contribution in contributions)
    yield Suspect("is the sum of squares, without the root", variance)
    yield Suspect("fits U in place of u", variance**0.5 * 2)
    yield Suspect("fits u divided by k", variance**0.5 * 0.5)


def _omissions(rows: Sequence[CheckedRow]) -> Iterator[Suspect]:
    each_has_a_line = len({row.printed.place.line for row in rows}) == len(rows)
    for row in sorted(rows, key=lambda row: row.contribution.point)[-_MOST_OMISSIONS:]:
        name = quoted(row.name)
        if each_has_a_line:
            name = f"row {row.printed.place.line} ({name})"
        others = quadrature(other.contribution for other in rows if other is not row)
        yield Suspect(f"fits a sum that leaves out {name}", others)


def check_combined(claim: Figure, totals: Totals, unit: Unit, power: int = 1) -> Finding | None:
    """A finding if the rows, which are in `unit`, cannot give the printed combined uncertainty.

    With a power of 2, the claim is the sum of squares.
    """
    factor = conversion(unit, claim.unit) if power == 1 else 1.0

    def as_claimed(u: Span) -> Span:
        return (u * factor) ** power

    printed, right = claim.maybe_rounded_up, as_claimed(totals.u)
    if printed.meets(right):
        return None

    quantity = "combined uncertainty" if power == 1 else "sum of squares"
    wording = f"The {quantity} is {{printed}}, but the rows give {{recomputed}}."
    if printed.is_below(right):
        severity, code = "error", "total-too-small"
    else:
        severity, code = "warning", "total-too-large"
    if totals.largest and printed.is_below(as_claimed(totals.largest.contribution)):
        alone = format_number(as_claimed(totals.largest.contribution).point)
        code = "row-exceeds-total"
        wording += f" {quoted(totals.largest.name)} alone is {alone}."

    omissions = [Suspect(cause, as_claimed(u)) for cause, u in totals.omissions]
    wrong_sums = [Suspect(cause, as_claimed(u)) for cause, u in totals.wrong_sums]
    cause = _cause_of_total(claim, right, omissions, wrong_sums)
    effect = relative_change(claim.span.point ** (1 / power), right.point ** (1 / power))
    return discrepancy(severity, code, claim, right.point, wording, cause=cause, effect=effect)


def _cause_of_total(
    claim: Figure, right: Span, omissions: list[Suspect], wrong_sums: list[Suspect]
) -> str | None:
    """The likely cause, by ordinary rounding if possible, and else by rounding up."""
    rounded_up = claim.maybe_rounded_up
    fitting = [omission for omission in omissions if rounded_up.meets(omission.span)]
    # Where the rounding lets several omissions fit, to name one would be a guess.
    suspects = fitting + wrong_sums if len(fitting) == 1 else wrong_sums
    return likely_cause(claim.span, right, suspects) or likely_cause(rounded_up, right, suspects)
