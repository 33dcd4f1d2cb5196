"""The divisor that takes a stated spread to a standard uncertainty."""

import math
from collections.abc import Iterator

from gumcore.auditing.findings import discrepancy
from gumcore.auditing.printed import Figure, PrintedRow
from gumcore.auditing.results import Finding
from gumcore.auditing.spans import Span

OF_HALF_WIDTH = {"rectangular": math.sqrt(3), "triangular": math.sqrt(6), "arcsine": math.sqrt(2)}
USUAL = {
    "√3": math.sqrt(3),
    "√6": math.sqrt(6),
    "√2": math.sqrt(2),
    "2": 2.0,
    "√12": math.sqrt(12),
    "3": 3.0,
    "1": 1.0,
}


def name_of(divisor: float) -> str:
    return next(
        (name for name, value in USUAL.items() if math.isclose(value, divisor)), f"{divisor:.4g}"
    )


def possible_divisors(row: PrintedRow, spread_is: str) -> list[float]:
    """Those that the row's words allow, the likeliest first; none if they allow any."""
    if half := OF_HALF_WIDTH.get(row.distribution):
        return [half] if spread_is == "half-width" else [half, 2 * half]
    return [row.stated_k] if row.stated_k else []


def printed_divisor(figure: Figure, possible: list[float]) -> Span:
    """1.732 is √3, though the table may have computed with 1.732 itself."""
    roots = possible or [*OF_HALF_WIDTH.values(), math.sqrt(12)] * ((figure.digits or 0) > 2)
    meant = next((root for root in roots if figure.span.meets(Span.exact(root))), None)
    return Span.exact(meant).widened(Span.exact(figure.span.point)) if meant else figure.span


def check_divisor(row: PrintedRow, figure: Figure, spread_is: str) -> Iterator[Finding]:
    def is_(divisor: float) -> bool:
        return figure.span.meets(Span.exact(divisor))

    possible = possible_divisors(row, spread_is)
    is_one = figure.span.point == 1
    if possible and not any(map(is_, possible)):
        # Without a heading that says otherwise, a 1 may mean that the spread is u already.
        severity = "warning" if is_one and not spread_is and not row.stated_k else "error"
        source = f"the {row.distribution} distribution has" if not row.stated_k else "its k is"
        wording = f"The divisor is {{printed}}, but {source} {name_of(possible[0])}."
        other = next((name for name, value in OF_HALF_WIDTH.items() if is_(value)), None)
        cause = other and f"fits the {other} distribution"
        yield discrepancy(
            severity, "divisor", figure, possible[0], wording, row=row.name, cause=cause
        )
    elif not possible and is_one and spread_is == "expanded":
        wording = "The divisor is {printed}, but the spread is headed as an expanded uncertainty."
        yield discrepancy(
            "error", "divisor", figure, 2.0, wording, row=row.name, cause="takes U as u"
        )
    elif (
        row.distribution == "normal"
        and not possible
        and (figure.digits or 9) > 2
        and is_(math.sqrt(3))
    ):
        wording = (
            "The divisor {printed} is that of a rectangular distribution, "
            "unless this is the mean of three."
        )
        yield discrepancy("warning", "divisor", figure, 2.0, wording, row=row.name)
