"""The method of exact fractions: fringe orders from the fractions at several wavelengths."""

import math
import statistics
from collections.abc import Sequence
from dataclasses import dataclass


@dataclass(frozen=True)
class Candidate:
    """A fringe order for each wavelength, and the length that they give."""

    orders: tuple[int, ...]
    length: float  # the mean over the wavelengths
    disagreement: float  # between the longest and the shortest of their lengths


def candidates(
    fractions: Sequence[float], wavelengths: Sequence[float], expected: float, reach: float
) -> list[Candidate]:
    """Each set of orders that puts the length within reach of the expected one, best first.

    The wavelengths are those in air, and a fringe is half of one.
    """
    fringes = [wavelength / 2 for wavelength in wavelengths]
    # Stepping by the shortest fringe passes over no order of any wavelength.
    step, fraction = min(zip(fringes, fractions, strict=True))
    first = math.floor((expected - reach) / step - fraction)
    last = math.ceil((expected + reach) / step - fraction)
    within_reach = []
    for order in range(first, last + 1):
        trial = (order + fraction) * step
        orders = [round(trial / fringe - f) for fringe, f in zip(fringes, fractions, strict=True)]
        lengths = [
            (k + f) * fringe for k, f, fringe in zip(orders, fractions, fringes, strict=True)
        ]
        length = statistics.fmean(lengths)
        if abs(length - expected) <= reach:
            within_reach.append(Candidate(tuple(orders), length, max(lengths) - min(lengths)))
    return sorted(within_reach, key=lambda candidate: candidate.disagreement)


def chance_of_fit(wavelengths: Sequence[float], reach: float, tolerance: float) -> float:
    """How often wrong fractions would pass: the mean number of solutions for random ones."""
    count = len(wavelengths)
    # The volume of the lengths that agree, over that which each set of orders has to itself.
    agreeing = 2 * reach * count * math.prod(tolerance / (w / 2) for w in wavelengths) / tolerance
    return min(agreeing, 1.0)
