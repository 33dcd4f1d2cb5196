"""Rounded figures with their units, for the text of a document and for its tables."""

import math
import re

from gumcore.errors import InputError
from gumcore.model import units
from gumcore.report.document import Cell, Column, Figure, Pair
from gumcore.report.prose import verbatim
from gumcore.rounding import (
    format_beside,
    format_dof,
    format_estimate,
    format_fixed,
    format_number,
    format_pair,
    format_sexagesimal,
    format_uncertainty,
)

MISSING = "–"
# A number, whose decimals may stand in groups, and the rest: "632.990 8" and "nm".
_NUMBER_AND_UNIT = re.compile(r"(-?\d+(?:\.\d+(?: \d+(?!\d*/))*)?(?:[eE][-+]?\d+)?) ?(.*)")


def with_unit(figure: str, unit: str) -> str:
    """A figure with its unit, which is tidied, and kept from being set as a symbol."""
    written = units.with_unit("", units.tidy(unit))
    if not written:
        return figure
    return figure + ("" if written in ("°", "′", "″") else " ") + verbatim(written)


def per(unit: str, divisor: str) -> str:
    """One unit over another, even where they are the same: nm/mm, or mm/mm."""
    return verbatim(units.tidy(units.per(unit, divisor) or f"{unit}/{divisor}"))


def as_typed(text: str) -> str:
    """A user's "11.5e-6 1/K" or "10 arcsec" as a report sets it. Any other text stays as it is."""
    if text.startswith("[") and text.endswith("]"):
        return f"[{', '.join(map(as_typed, text[1:-1].split(', ')))}]"
    parts = _NUMBER_AND_UNIT.fullmatch(text.strip())
    if parts is None or not _is_unit(parts[2]):
        return verbatim(text.removeprefix("=").strip())
    return with_unit(parts[1].lower(), parts[2])


def is_same_amount(text: str, amount: float) -> bool:
    """Whether a user's text is just this number, with or without a unit."""
    parts = _NUMBER_AND_UNIT.fullmatch(text.strip())
    if parts is None or not _is_unit(parts[2]):
        return False
    return math.isclose(float(parts[1].replace(" ", "")), amount, rel_tol=1e-9)


def _is_unit(text: str) -> bool:
    try:
        return not units.parse_unit(text).doubt
    except InputError:
        return False


def labelled(heading: str, unit: str) -> str:
    return f"{heading} {in_brackets(unit)}".strip()


def in_brackets(unit: str) -> str:
    """A unit as a heading states it."""
    return f"({verbatim(units.tidy(unit))})" if units.tidy(unit) else ""


def number_column(heading: str, unit: str = "", detach: int = 0) -> Column:
    return Column(heading, numeric=True, below=in_brackets(unit), detach=detach)


def text_of(cell: Cell) -> str:
    """The prose of a cell."""
    match cell:
        case Figure():
            return with_unit(cell.shown, cell.unit)
        case Pair():
            return cell.pattern.format(text_of(cell.first), text_of(cell.second))
    return cell


def estimate(value: float, uncertainty: float, unit: str = "") -> Figure:
    """An estimate that ends at the last digit of its uncertainty."""
    if _is_sexagesimal(value, unit):
        return Figure(format_sexagesimal(value, uncertainty).removesuffix("″"), value, unit)
    return Figure(format_estimate(value, uncertainty), value, unit)


def uncertainty(value: float, unit: str = "") -> Figure:
    return Figure(format_uncertainty(value), value, unit)


def number(value: float, digits: int = 4, unit: str = "") -> Figure:
    """A figure that has no uncertainty of its own."""
    return Figure(format_number(value, digits), value, unit)


def fixed(value: float | None, decimals: int = 2) -> Cell:
    return MISSING if value is None else Figure(format_fixed(value, decimals), value)


def count(value: int) -> Figure:
    return Figure(str(value), value)


def dof(value: float) -> Figure:
    return Figure(format_dof(value), value)


def share(fraction: float) -> Figure:
    return Figure(format_fixed(100 * fraction, 1), 100 * fraction, "%")


def interval(ends: tuple[float, float], uncertainty: float, unit: str = "") -> Pair:
    low, high = (estimate(end, rounding_scale(uncertainty, ends), unit) for end in ends)
    return Pair(low, high, "[{}, {}]")


def plus_minus(value: float, uncertainty: float, unit: str) -> str:
    """A result as a certificate states it: (158 ± 27) nm."""
    shown, spread = format_pair(value, uncertainty)
    if _is_sexagesimal(value, unit):
        return f"{format_sexagesimal(value, uncertainty)} ± {spread}″"
    if "e" in shown and uncertainty:
        return with_unit(_with_common_power(shown, spread), unit)
    return with_unit(f"({shown} ± {spread})", unit) if units.tidy(unit) else f"{shown} ± {spread}"


def _with_common_power(shown: str, spread: str) -> str:
    """1.00020e-15 and 2.9e-19 as (1.00020 ± 0.00029) × 10⁻¹⁵."""
    digits, _, exponent = shown.partition("e")
    scaled = format_beside(spread, shown)
    return f"({digits} ± {scaled})\u00a0×\u00a010{exponent.translate(units.TO_SUPERSCRIPTS)}"


def _is_sexagesimal(value: float, unit: str) -> bool:
    return unit == "″" and 3600 <= abs(value) < 1e9


def rounding_scale(uncertainty: float, ends: tuple[float, float]) -> float:
    """What to round to: u, unless extreme trials have made it larger than the whole interval."""
    width = ends[1] - ends[0]
    return uncertainty if uncertainty <= width or width == 0 else width / 2


def probability(p: float) -> str:
    """A probability with as many digits as it takes not to read as 100 %."""
    digits = next((n for n in range(4, 15) if 1 - p > 10.0 ** (1.3 - n)), 15)
    return f"{format_number(100 * p, digits)} %"
