"""What a short text in a cell states: "±0.8 µm", "U = 0.2", "20 mm exact" or "2; 1; 2"."""

import re
from typing import NamedTuple

from gumcore.budget.amounts import is_formula
from gumcore.errors import InputError
from gumcore.model.notation.plus_minus import (
    has_uncertainty,
    split_coverage_factor,
    split_uncertainty,
)
from gumcore.model.quantities import parse_quantity
from gumcore.tables.typed import is_quantity, items_of

# For each way to state a spread, the words for it. Only their case tells u from U.
_WORDS = {
    "u": r"u|(?i:standard(?: u(?:ncertainty)?)?|std\.?)",
    "expanded": r"U|(?i:expanded(?: U(?:ncertainty)?)?)",
    "half_width": r"a|(?i:half[-_ ]?width|semi[- ]?range)",
    "resolution": r"(?i:res(?:olution|\.)?)",
    "limits": r"(?i:limits)",
    "readings": r"(?i:readings)",
    "exact": r"(?i:exact|constant|const\.?)",
}
_ANY_WORD = "|".join(_WORDS.values())
# A way and its figure, with an "=" or without: "U = 0.2", "res 1 µm", or "exact" alone.
_NAMED = re.compile(rf"(?P<word>{_ANY_WORD})(?![^\W\d])\s*[=:]?\s*(?P<figure>.*)")
# The same after a value. A single letter needs its "=" there, or it could be a unit.
_AFTER_A_VALUE = re.compile(rf"[\s,;]+(?=(?:{_ANY_WORD})\s*=|(?=\w\w)(?:{_ANY_WORD})(?![^\W\d]))")
_PLUS_MINUS = re.compile(r"±|\+/?[-−]")
_HALF_TYPED_END = re.compile(r"(?:[\s,;]|±|\+/?[-−]?|\(?\bk\s*=\s*)+$")  # "2;", "10 ±" or "0.2 k="


class Statement(NamedTuple):
    """A part that the text does not state is empty."""

    value: str = ""
    way: str = ""  # a key such as "expanded", or "exact", or "±" where only that sign tells
    spread: str | list[str] = ""
    k: str = ""


def way_named(text: str) -> str:
    """The way that the text is a word for, or ""."""
    return next((way for way, words in _WORDS.items() if re.fullmatch(words, text)), "")


def statement_in(text: str) -> Statement | None:
    """What a text with decimal points states, or None if it is no more than one figure."""
    text = _HALF_TYPED_END.sub("", text.strip())
    if match := _NAMED.fullmatch(text):
        return _named(match)
    value, *rest = _AFTER_A_VALUE.split(text, maxsplit=1)
    is_whole = value.count("(") == value.count(")") and not value.endswith(tuple("=+-*/^"))
    if rest and is_whole and (match := _NAMED.fullmatch(rest[0])):
        return _named(match)._replace(value=value)
    if is_formula(text) or text.startswith(("[", "{")):
        return None
    return _unnamed(text)


def _unnamed(text: str) -> Statement | None:
    if sign := _PLUS_MINUS.match(text):
        spread, k = split_coverage_factor(text[sign.end() :].strip())
        return Statement("", "expanded" if k else "±", spread, k)
    if has_uncertainty(text):
        return _value_with_uncertainty(text)
    spread, k = split_coverage_factor(text)
    if k:
        return Statement("", "expanded", spread, k)
    items = items_of(text)
    return Statement("", "readings", items) if _are_readings(items) else None


def _are_readings(items: list[str]) -> bool:
    """Several figures of one kind, unlike "0.2 µm, 95 %" and the tolerance "+0.3 -0.1"."""
    figures = [item.replace(",", ".") for item in items]  # a comma that is left is asked about
    if len(figures) < 2 or not all(map(is_quantity, figures)):
        return False
    if sorted(figure[0].replace("−", "-") for figure in figures) == ["+", "-"]:
        return False
    units = [parse_quantity(figure).unit for figure in figures]
    return len({unit.dimension for unit in units if unit.symbol}) <= 1


def without_half_typed_end(text: str) -> str:
    """Gives "10" for "10 ±", which is on its way to more."""
    return _HALF_TYPED_END.sub("", text)


def _named(match: re.Match[str]) -> Statement:
    way, figure = way_named(match["word"]), match["figure"].removeprefix("±").strip()
    if way in ("limits", "readings"):
        return Statement("", way, items_of(figure))
    if way == "expanded":
        return Statement("", way, *split_coverage_factor(figure))
    if way == "exact":
        return Statement(figure, way)
    return Statement("", way, figure)


def _value_with_uncertainty(text: str) -> Statement | None:
    """The value and the spread of "10.0 ± 0.2 mm" or "123.4(21) g", as a file has them."""
    try:
        stated = split_uncertainty(text)
    except InputError:
        return None
    if stated.doubt or (stated.is_concise and stated.k):
        return None  # it stays whole, so that the file's reader says what is wrong
    way = "u" if stated.is_concise else "±"
    return Statement(stated.value, "expanded" if stated.k else way, stated.spread, stated.k)
