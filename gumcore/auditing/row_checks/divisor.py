"""Holds a row's divisor against its distribution, and says which divisors the row may have used."""

import math

from gumcore.auditing.divisors import OF_HALF_WIDTH, name_of
from gumcore.auditing.findings import discrepancy
from gumcore.auditing.printed import Figure, PrintedRow
from gumcore.auditing.results import Finding
from gumcore.auditing.spans import Span

_ROOTS = (*OF_HALF_WIDTH.values(), math.sqrt(12))
_DIGITS_OF_A_ROOT = 3  # 1.73 is surely √3, but 1.7 may be a coverage factor
_USUAL_K = 2.0


def check_divisor(row: PrintedRow, spread_is: str) -> Finding | None:
    """A finding if the printed divisor does not suit the row's words or the spread's heading."""
    divisor = row.figures.get("divisor")
    if divisor is None:
        return None
    if implied := _implied_divisors(row, spread_is):
        if any(_may_be(divisor, right) for right in implied):
            return None
        return _unsuitable(row, divisor, implied[0], spread_is)
    if divisor.span.point == 1 and spread_is == "expanded":
        wording = "The divisor is {printed}, but the spread is headed as an expanded uncertainty."
        return discrepancy(
            "error", "divisor", divisor, _USUAL_K, wording, row=row.name, cause="takes U as u"
        )
    is_precise = not divisor.digits or divisor.digits >= _DIGITS_OF_A_ROOT
    if row.distribution == "normal" and is_precise and _may_be(divisor, math.sqrt(3)):
        wording = (
            "The divisor {printed} is that of a rectangular distribution, "
            "unless this is the mean of three."
        )
        return discrepancy("warning", "divisor", divisor, _USUAL_K, wording, row=row.name)
    return None


def allowed_divisors(row: PrintedRow, spread_is: str, fault: Finding | None) -> list[Span]:
    """What the spread may be divided by, the right one first. `fault` is from `check_divisor`.

    There are none if nothing says what the spread is, and a later figure can stand in for it.
    """
    implied = _implied_divisors(row, spread_is)
    if divisor := row.figures.get("divisor"):
        as_printed = _as_meant(divisor, implied)
        if fault and fault.severity == "error" and fault.recomputed:  # which is the right divisor
            return [Span.exact(fault.recomputed), as_printed]
        return [as_printed]
    if implied and "u" in row.figures:  # which will tell a half-width from a full width
        return [Span.exact(right) for right in implied]
    if implied:
        return [Span.exact(implied[0])]
    if row.figures.keys() & {"u", "contribution", "square"}:
        return []
    return [Span.exact(_USUAL_K if spread_is == "expanded" else 1.0)]


def _implied_divisors(row: PrintedRow, spread_is: str) -> list[float]:
    """The divisors that the row's words allow, the likeliest first; none if they allow any."""
    if spread_is == "u":
        return [1.0]
    if spread_is == "deviation":  # the result may rest on the mean, or on a single reading
        return [math.sqrt(row.readings), 1.0] if row.readings else []
    if row.spread_is == "expanded":
        return [row.stated_k] if row.stated_k else []
    if of_half_width := OF_HALF_WIDTH.get(row.distribution):
        if spread_is == "half-width":
            return [of_half_width]
        return [of_half_width, 2 * of_half_width]  # the spread may be the full width
    return [row.stated_k] if row.stated_k else []


def _may_be(divisor: Figure, value: float) -> bool:
    return divisor.span.meets(Span.exact(value))


def _as_meant(divisor: Figure, implied: list[float]) -> Span:
    """A printed 1.732 means √3, though the table may have computed with 1.732 itself."""
    candidates = implied
    if not implied and divisor.digits and divisor.digits >= _DIGITS_OF_A_ROOT:
        candidates = list(_ROOTS)
    for meant in candidates:
        if _may_be(divisor, meant):
            return Span.exact(meant).widened(Span.exact(divisor.span.point))
    return divisor.span


def _unsuitable(row: PrintedRow, divisor: Figure, right: float, spread_is: str) -> Finding:
    # Without a heading that says otherwise, a 1 may mean that the spread is u already.
    may_be_u = divisor.span.point == 1 and not spread_is and not row.stated_k
    severity = "warning" if may_be_u else "error"
    wording = f"The divisor is {{printed}}, but {_reason(row)} {name_of(right)}."
    fitting = [name for name, value in OF_HALF_WIDTH.items() if _may_be(divisor, value)]
    cause = f"fits the {fitting[0]} distribution" if fitting else None
    return discrepancy(severity, "divisor", divisor, right, wording, row=row.name, cause=cause)


def _reason(row: PrintedRow) -> str:
    if row.spread_is == "u":
        return "a standard uncertainty has"
    if row.spread_is == "deviation":
        return f"the mean of {row.readings} readings has"
    return "its k is" if row.stated_k else f"the {row.distribution} distribution has"
