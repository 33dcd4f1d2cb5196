"""A range of values, as sweeps and claims have one."""

import re

from gumcore.errors import InputError, quoted
from gumcore.model.notation.spelling import with_decimal_points
from gumcore.model.quantities import Quantity, parse_quantity

USAGE = 'Write it like "L=0.5 mm..100 mm", with two clear ends.'

_BETWEEN_ENDS = re.compile(
    r"""(?<!\.)\.\.(?!\.)|\.{3}(?![\d.])|…  # three points before a digit could hold a decimal point
        |\s(?:to|bis|à)\s
        |(?<=\S)\s+[-–—]\s+  # a dash with a space on each side
        |(?<=\d)[-–](?=\d)(?<![x×·*\s]10-)  # 1-100 mm, but not the exponent of 2×10-6
        |(?<=[^\W\deE]{2})–(?=\d)  # 1 mm–100 mm, but not the exponent of 2e–6
    """,
    re.VERBOSE,
)
# 1 mm ≤ L ≤ 2 mm
_INEQUALITY = re.compile(r"(?P<start>.+?)(?:<=?|≤)\s*(?P<name>\w+)\s*(?:<=?|≤)(?P<stop>.+)")
# L=…, L: … or L from …
_NAMED = re.compile(r"\s*(?P<name>\w+)\s*(?:[=:]|\sfrom\s)(?P<values>.+)")
_ABOVE_START = re.compile(r"^\s*>\s*(?=.*\sto\s)")  # the > of "> 10 mm to 100 mm"
# What leaves an end open, as in "< 5 mm" or "up to 1 m".
_OPEN_END = re.compile(r"(?i)[<>≤≥∞]|\binf\b|\binfinity\b|\bup to\b")
_SHARED_UNIT = re.compile(r"\s*[(\[](.+?)[)\]]\s*(\S.*)")  # (0.5 to 100) mm


def split_name(text: str, needs_name: bool = True) -> tuple[str, str]:
    """The variable and its values, from "L=1 mm..2 mm" or "1 mm ≤ L ≤ 2 mm"."""
    if inequality := _INEQUALITY.fullmatch(text):
        return inequality["name"], f"{inequality['start']} .. {inequality['stop']}"
    named = _NAMED.fullmatch(text)
    if named is None and not needs_name and is_range(text):
        return "", text.strip()
    if named is None:
        _refuse_open_ends(text)
        raise InputError(f"{quoted(text)} is not a name with a range.", USAGE)
    return named["name"], named["values"].strip()


def is_range(text: str) -> bool:
    return ".." in text or _BETWEEN_ENDS.search(text) is not None


def parse_range(text: str) -> tuple[Quantity, Quantity]:
    """The two ends of a range, each with a unit if either has one."""
    text = _ABOVE_START.sub("", text)
    _refuse_open_ends(text)
    shared = _SHARED_UNIT.fullmatch(text)
    values, unit = shared.groups() if shared else (text, "")
    ends = _BETWEEN_ENDS.split(values.strip().removeprefix("from "))
    if len(ends) != 2:
        raise InputError(f"{quoted(text)} is not a range.", USAGE)
    if not all(end.strip() for end in ends):
        raise InputError(f"the range {quoted(text)} is open-ended.", USAGE)
    # Together, so that 0,5 in one end shows what the comma of 1,250 in the other is.
    ends = with_decimal_points("\n".join(ends)).split("\n")
    start, stop = (parse_quantity(f"{end} {unit}") for end in ends)
    common = stop.unit if stop.unit.symbol else start.unit
    return start.with_default_unit(common), stop.with_default_unit(common)


def _refuse_open_ends(text: str) -> None:
    if _OPEN_END.search(text):
        raise InputError(f"the range {quoted(text)} is open-ended.", USAGE)
