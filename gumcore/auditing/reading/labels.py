"""Holds what headings and the labels of totals have in common, and reads units and distributions.

Words are in the vocabulary. Symbols are the same in every language, and so they are in the code.
"""

import re
from collections.abc import Iterable
from dataclasses import dataclass

from gumcore.errors import InputError
from gumcore.model.units import NO_UNIT, Unit, parse_unit
from gumcore.tables.cells import Cell
from gumcore.tables.vocabulary import Vocabulary

Roles = tuple[str, ...]

TYPE = re.compile(r"(?:\b(?i:type?|tipo)\s?|\bu_?i?,?)([AB])\b")  # "Type A", "u_iB"
_ALL_VALUES = re.compile(
    r"""(?i:values|uncertainties|werte|angaben|valeurs|valor\w+|incert\w+)   # "values
        \s+(?:are\ |given\ |expressed\ )*(?:in|en|em)\s+                     # are given in
        ([^\s,;.)]{1,6})(?![^\s,;.)])                                        # µm"
    """,
    re.VERBOSE,
)
_AROUND_A_UNIT = re.compile(r"^(?:/|in )\s*|^[(\[]|[)\]]$")  # in "/ nm", "in nm" and "[nm]"
# The letters of "k = 2", "n = 10" and "U =", which name no distribution.
_ASSIGNMENT = re.compile(r"\b[kn]\s*=\s*\d+|\S+\s*=$")
_TYPE_A = re.compile(r"(?:^|\s)A$|^A\b|^t\b")  # "Type A", "A, 10 readings" or "t"


@dataclass(frozen=True)
class Meaning:
    """What a heading or a label says of the figures that go with it."""

    roles: Roles = ()  # the likeliest first
    unit: Unit = NO_UNIT
    k: float | None = None
    is_plain: bool = True  # unlike "Combined effect of temperature", it has no further words
    is_relative: bool = False

    @property
    def role(self) -> str:
        return likeliest(self.roles)

    @property
    def is_expanded(self) -> bool:
        return bool(self.k) and self.k != 1


def unit_in(text: str) -> Unit:
    """Gives the unit of a cell that holds nothing else, and NO_UNIT for any other cell."""
    if "(" not in text[1:]:  # the bracket that ends "W/(m K)" must stay
        text = _AROUND_A_UNIT.sub("", text.strip())
    try:
        unit = NO_UNIT if text.strip("-–—") in ("", "1") else parse_unit(text)
    except InputError:
        return NO_UNIT
    return NO_UNIT if unit.doubt and not unit.doubts_its_dimension else unit


def unit_of_all(titles: Iterable[Cell]) -> Unit:
    """Gives the unit of the first title that says something like "all values in µm"."""
    matches = (_ALL_VALUES.search(cell.text) for cell in titles)
    return next((unit_in(match[1]) for match in matches if match), NO_UNIT)


def roles_in(vocabulary: Vocabulary, section: str, text: str) -> Roles:
    """Gives the roles of all the known phrases in a text, in the order of the vocabulary."""
    roles = {match.role for match in vocabulary.matches(section, text)}
    return tuple(role for role in vocabulary.roles(section) if role in roles)


def likeliest(roles: Roles) -> str:
    return roles[0] if roles else ""


def distribution_in(text: str, vocabulary: Vocabulary) -> str:
    """Gives gumcore's name for the distribution in a text, or "type A", or an empty text."""
    words = _ASSIGNMENT.sub("", text)
    if roles := roles_in(vocabulary, "budget_distributions", words):
        return roles[0]
    return "type A" if _TYPE_A.search(words.strip()) else ""
