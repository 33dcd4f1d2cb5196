"""Rounded figures with their units."""

from gumcore.model.units import printed, with_unit
from gumcore.rounding import (
    format_estimate,
    format_fixed,
    format_number,
    format_pair,
    format_sexagesimal,
)


def labelled(heading: str, unit: str) -> str:
    return f"{heading} ({printed(unit)})" if printed(unit) else heading


def estimate(value: float, uncertainty: float, unit: str) -> str:
    if _is_sexagesimal(value, unit):
        return format_sexagesimal(value, uncertainty)
    return with_unit(format_estimate(value, uncertainty) if value else "0", unit)


def plus_minus(value: float, uncertainty: float, unit: str) -> str:
    shown, spread = format_pair(value, uncertainty)
    if _is_sexagesimal(value, unit):
        return f"{format_sexagesimal(value, uncertainty)} ± {spread}″"
    return with_unit(f"({shown} ± {spread})", unit) if printed(unit) else f"{shown} ± {spread}"


def _is_sexagesimal(value: float, unit: str) -> bool:
    return unit == "″" and 3600 <= abs(value) < 1e9


def rounding_scale(uncertainty: float, ends: tuple[float, float]) -> float:
    """Round to u, unless extreme trials have made it larger than the whole interval."""
    width = ends[1] - ends[0]
    return uncertainty if uncertainty <= width or width == 0 else width / 2


def interval(ends: tuple[float, float], uncertainty: float) -> str:
    low, high = (format_estimate(end, rounding_scale(uncertainty, ends)) for end in ends)
    return f"[{low}, {high}]"


def share(fraction: float) -> str:
    return f"{format_fixed(100 * fraction, 1)} %"


def probability(p: float) -> str:
    """With as many digits as it takes not to read as 100 %."""
    digits = next((n for n in range(4, 15) if 1 - p > 10.0 ** (1.3 - n)), 15)
    return f"{format_number(100 * p, digits)} %"
