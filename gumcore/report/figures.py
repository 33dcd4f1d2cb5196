"""Rounded figures with their units."""

from gumcore.model.units import printed
from gumcore.rounding import format_estimate, format_fixed, format_number


def labelled(heading: str, unit: str) -> str:
    return f"{heading} ({printed(unit)})" if printed(unit) else heading


def interval(ends: tuple[float, float], uncertainty: float) -> str:
    low, high = (format_estimate(end, uncertainty) for end in ends)
    return f"[{low}, {high}]"


def share(fraction: float) -> str:
    return f"{format_fixed(100 * fraction, 1)} %"


def probability(p: float) -> str:
    """With as many digits as it takes not to read as 100 %."""
    digits = next((n for n in range(4, 15) if 1 - p > 10.0 ** (1.3 - n)), 15)
    return f"{format_number(100 * p, digits)} %"
