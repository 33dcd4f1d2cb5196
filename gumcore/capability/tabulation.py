"""The round values at which a report tabulates a claim. They play no part in making it."""

import math
from collections.abc import Iterable

from gumcore.capability.formula import Claim, StatedClaim, claimed_at
from gumcore.capability.notation.figures import in_unit
from gumcore.capability.results import ClaimPoint

_MOST_STEPS = 10
_SLACK = 1e-9  # so that the error of arithmetic does not double the step


def round_values(claim: StatedClaim) -> list[float]:
    """Such as 0.5, 1, 10, 20 … 100 mm, with the ends of all sub-ranges. They are in SI units."""
    pieces, unit = claim.pieces, claim.axes.variable_unit
    if not pieces[0].has_range:
        return []
    ends = {in_unit(end, unit): end for piece in pieces for end in (piece.low, piece.high)}
    between = {x: x * float(unit.factor) for x in _round_numbers(min(ends), max(ends))}
    values = sorted((between | ends).values())
    return [x for x in values if not math.isnan(claimed_at(pieces, x))]  # sub-ranges may have gaps


def _round_numbers(low: float, high: float) -> list[float]:
    """Ten even steps at most, and for a range that starts near zero two powers of ten below."""
    if low == high:
        return []
    least_step = (high - low) / _MOST_STEPS * (1 - _SLACK)
    power = math.floor(math.log10(least_step))
    digit = next(digit for digit in (1, 2, 5, 10) if digit * 10.0**power >= least_step)
    step = digit * 10.0**power
    multiples = range(math.ceil(low / step), math.floor(high / step) + 1)
    numbers = [float(f"{n * digit}e{power}") for n in multiples]
    if low > 0:
        numbers += [float(f"1e{power}"), float(f"1e{power - 1}")]
    return [x for x in numbers if low < x < high]


def beside(claim: StatedClaim, covered: Claim, values: Iterable[float]) -> tuple[ClaimPoint, ...]:
    """The claim at these values, beside the one that it covers."""
    shown = claim.axes.unit.difference_from_si
    return tuple(
        ClaimPoint(
            value=in_unit(x, claim.axes.variable_unit),
            claim=shown(float(claimed_at(claim.pieces, x))),
            U=shown(float(claimed_at(covered, x))),
        )
        for x in values
    )
