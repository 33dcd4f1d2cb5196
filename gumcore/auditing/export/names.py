"""A name for each row that an equation can use."""

import re

from gumcore import limits
from gumcore.auditing.printed import PrintedRow
from gumcore.model.syntax import canonical, take_free_name
from gumcore.model.units import SUPERSCRIPTS

_LONGEST_SYMBOL = 8
_LONGEST_NAME = 40  # beyond this, whole words are dropped
_ROOM_FOR_AFFIXES = 10  # such as the c_ and the _2 of c_drift_2

# A short name in brackets at the end, as in "Flatness (δA_F)" or "u(l_S)".
_IN_BRACKETS = re.compile(r"\(\s*([^\W\d]\w{0,7})\s*\)$")
# What stands in such brackets and is no symbol, as in "Drift (annual)" or "Drift (nm)".
_WORD_OR_UNIT = re.compile("[A-Za-z]{3,}|[nµμmc]m")
_BETWEEN_WORDS = re.compile(rf"[\W{SUPERSCRIPTS}]+")


def symbol_of(row: PrintedRow) -> str:
    """The row's own symbol if it has one, and else its shortest name."""
    names = sorted([row.name, *row.other_names], key=len)
    shortest = names[0]
    if len(shortest) <= _LONGEST_SYMBOL and not re.search(r"[\s(]", shortest):
        return shortest
    for name in names:
        bracketed = _IN_BRACKETS.search(name)
        if bracketed and (name.startswith("u") or not _WORD_OR_UNIT.fullmatch(bracketed[1])):
            return bracketed[1]
    return shortest


class Names:
    """Gives out names, each only once."""

    def __init__(self) -> None:
        self._taken = {"y", "pi"}

    def new(self, text: str) -> str:
        """The text as a name: "2nd reading" becomes x_2nd_reading, and then x_2nd_reading_2."""
        return take_free_name(_identifier(text), self._taken)


def _identifier(text: str) -> str:
    words = canonical(_BETWEEN_WORDS.sub(" ", text)).split()
    while len("_".join(words)) > _LONGEST_NAME and len(words) > 1:
        words.pop()
    name = "_".join(words).strip("_")[: limits.NAME_LENGTH - _ROOM_FOR_AFFIXES] or "x"
    return f"x_{name}" if name[0].isdigit() else name
