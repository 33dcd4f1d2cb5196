"""The text of a document, which says what in it is a symbol and what is a user's own wording.

A text is an ordinary string, so that it can be built as an f-string:

    f"The result of {verbatim(lab)} for {symbol(name)} is -1.5e-6, as {reference('results')} shows."

`typography` sets its figures and its usual symbols (u_c, ν_eff, k), and so must be kept from a
user's text: a laboratory may be called "-1.5". The marks that do this are noncharacters, which
Unicode keeps for such use, and which `printable` takes out of every text that is marked.
"""

import re
from collections.abc import Collection, Iterable, Iterator

from gumcore.errors import printable

PROSE, SYMBOL, VERBATIM, REFERENCE = "", "\ufdd0", "\ufdd1", "\ufdd2"
_END = "\ufdd3"
_MARKED = re.compile(f"([{SYMBOL}{VERBATIM}{REFERENCE}])([^{SYMBOL}-{_END}]*){_END}")


def symbol(name: str) -> str:
    """The name of a quantity. A report sets delta_l[2] as an italic δ with the subscript l,2."""
    return SYMBOL + printable(name) + _END


def verbatim(text: str) -> str:
    """A user's text, which every format shows exactly as it is."""
    return VERBATIM + printable(text) + _END if text else ""


def reference(name: str) -> str:
    """The table or section of this name, which a report calls "Table 3" or the like."""
    return REFERENCE + printable(name) + _END


def shielded(message: str, names: Iterable[str]) -> str:
    """A message of the library, in which these names of the user's are kept as they are."""
    longest_first = sorted(set(filter(None, names)), key=len, reverse=True)
    # A name that is a bare number cannot be told from a figure of the message.
    words = [re.escape(name) for name in longest_first if not name.isdigit()]
    if not words:
        return message
    return re.sub(rf'(?<![\w"])({"|".join(words)})(?![\w"])', lambda m: verbatim(m[0]), message)


def with_symbols(message: str, names: Collection[str]) -> str:
    """A message of the library, in which these names of quantities stand as symbols, unquoted."""
    return re.sub(r'"([^"]*)"', lambda m: symbol(m[1]) if m[1] in names else m[0], message)


def parts_of(text: str) -> Iterator[tuple[str, str]]:
    """Each stretch of a text with its kind: PROSE, SYMBOL, VERBATIM or REFERENCE."""
    position = 0
    for match in _MARKED.finditer(text):
        yield PROSE, printable(text[position : match.start()])
        yield match[1], printable(match[2])
        position = match.end()
    yield PROSE, printable(text[position:])


def plain(text: str) -> str:
    """A text without its marks, as a terminal shows it."""
    if text.isprintable():  # as most cells are, and no mark is
        return text
    return "".join(part for _, part in parts_of(text))
