"""The range of measured values in which a claim holds."""

import itertools
import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

from gumcore.capability.formula import is_same_kind
from gumcore.capability.notation.figures import require_kind
from gumcore.errors import InputError, quoted
from gumcore.model.notation import ranges
from gumcore.model.quantities import Quantity
from gumcore.model.units import Unit

# The signs at the ends of "1 mm < L ≤ 10 mm", and the one of "> 1 mm to 10 mm".
_SIGN_AT_END = re.compile(r"<=|≤|<|^\s*>")


@dataclass(frozen=True)
class Range:
    symbol: str
    unit: Unit
    low: float  # in SI units, from the zero of its own unit
    high: float
    open_ends: tuple[float, ...] = ()  # those that a < leaves to the next range


def read_range(text: str, needs_name: bool = True) -> Range:
    """The range in a text such as "L=0.5 mm..100 mm"."""
    symbol, values = ranges.split_name(text, needs_name)
    ends = ranges.parse_range(values)
    unit = ends[1].unit
    first, last = (on_scale_of(end, unit) for end in ends)
    if first == last:
        raise InputError(f"the ends of {quoted(text)} are the same.", ranges.USAGE)
    signs = zip((first, last), _SIGN_AT_END.findall(text), strict=False)
    open_ends = tuple(end for end, sign in signs if sign.strip() in ("<", ">"))
    return Range(symbol, unit, min(first, last), max(first, last), open_ends)


def on_scale_of(value: Quantity, unit: Unit) -> float:
    """The value in SI units, but counted from the zero of that unit: 20 °C is 20, not 293.15."""
    value = value.with_default_unit(unit)
    require_kind(value.unit, unit, "the value", "the range")
    return float(value.converted(unit).number * unit.factor)


def joined(sub_ranges: Sequence[Range], over: Range | None) -> Range:
    """The range that the sub-ranges make up. It must be that of --over, if that is given."""
    ordered = sorted(sub_ranges, key=lambda sub_range: sub_range.low)
    for first, second in itertools.pairwise(ordered):
        require_kind(first.unit, second.unit, "one range", "another")
        if first.high != second.low:
            fix = "Let each start where one ends."
            raise InputError("the ranges of the claim do not meet.", fix)
    whole = replace(ordered[-1], low=ordered[0].low)
    if over is None:
        return whole
    if not is_same_kind(over.unit, whole.unit) or (over.low, over.high) != (whole.low, whole.high):
        raise InputError("the claim has a range of its own, which is another.", "Give only one.")
    return over
