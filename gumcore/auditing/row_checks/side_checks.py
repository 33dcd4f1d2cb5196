"""Checks of rows that only ever warn: the fourth power, the share, and a row that stands twice."""

from collections.abc import Iterator, Sequence

from gumcore.auditing.findings import discrepancy, likely_cause, remark
from gumcore.auditing.results import Finding
from gumcore.auditing.row_checks.checked_row import CheckedRow
from gumcore.auditing.spans import Span, total
from gumcore.comparison.data import name_key


def check_fourth_powers(rows: Sequence[CheckedRow]) -> Iterator[Finding]:
    """Findings on the column of (c·u)⁴/ν, in which (c·u)⁴ alone is also allowed."""
    for row in rows:
        fourth, dof = row.printed.figures.get("fourth"), row.printed.figures.get("dof")
        if row.findings or not (fourth and dof):
            continue
        right = row.contribution**4 / dof.span
        if not fourth.span.meets(right) and not fourth.span.meets(row.contribution**4):
            wording = "The fourth power over ν is {printed}, but the row gives {recomputed}."
            cause = likely_cause(fourth.span, right)
            yield discrepancy(
                "warning", "fourth-power", fourth, right.point, wording, row=row.name, cause=cause
            )


def check_shares(rows: Sequence[CheckedRow], combined_u: Span) -> Iterator[Finding]:
    """Findings on shares that are neither of the variance, nor of u, nor of the plain sum."""
    plain_sum = total(row.contribution for row in rows)
    for row in rows:
        share = row.printed.figures.get("share")
        if share is None:
            continue
        of_u = row.contribution / combined_u
        fractions = [of_u**2, of_u, row.contribution / plain_sum]
        percentages = [fraction * 100.0 for fraction in fractions]
        if not any(share.span.meets(allowed) for allowed in percentages + fractions):
            wording = "The share is {printed}, but the rows give {recomputed}."
            yield discrepancy("warning", "share", share, 100 * of_u.point**2, wording, row=row.name)


def check_repeated(rows: Sequence[CheckedRow]) -> Iterator[Finding]:
    """Findings on rows that have the names and the figures of an earlier row."""
    seen = set()
    for row in rows:
        figures = tuple((role, figure.value) for role, figure in row.printed.figures.items())
        likeness = (name_key(row.name), row.printed.other_names, figures)
        if likeness in seen and row.contribution.point:
            message = (
                "It is listed twice with the same figures. If it acts twice, say so in its name."
            )
            yield remark("warning", "repeated-row", row.printed.place, message, row.name)
        seen.add(likeness)
