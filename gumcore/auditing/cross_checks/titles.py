"""Tells which measurands the title of a budget names, as "Budget for the 100 mm block" does."""

import re
from collections.abc import Sequence

# A number with a point or a comma, a run of letters, or the sign of an angle's unit.
_WORD = re.compile(r"\d+(?:[.,]\d+)?|[^\W\d_]+|[°′″]")


def measurands_in(title: str, names: Sequence[str]) -> list[str]:
    """Those whose whole name stands in it, or else those whose nominal value does."""
    words = _words(title)
    named = [name for name in names if stands_among(_words(name), words)]
    return named or [name for name in names if stands_among(_nominal(name), words)]


def _nominal(name: str) -> list[str]:
    """The number and the unit with which a name such as "100 mm steel" begins."""
    return _words(name)[:2] if name[:1].isdigit() else []


def _words(text: str) -> list[str]:
    return [word.replace(",", ".") for word in _WORD.findall(text.casefold())]


def stands_among(part: list[str], whole: list[str]) -> bool:
    """Whether these words stand among the others, side by side and in order."""
    return bool(part) and any(whole[i : i + len(part)] == part for i in range(len(whole)))
