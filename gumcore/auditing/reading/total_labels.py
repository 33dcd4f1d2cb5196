"""Reads what the label of a total means: u, U, k, p, the degrees of freedom or a sum.

`tables.shapes.names_total` only asks whether a row may end a table, and takes a symbol only if it
stands alone. Here it matters which total a label names, so the two do not share their rules.
"""

import functools
import re

from gumcore.auditing.reading.labels import TYPE, Meaning, Roles, likeliest, roles_in
from gumcore.model.units import FROM_SUPERSCRIPTS
from gumcore.tables.content import FOR_A_LENGTH
from gumcore.tables.headings import parse_title
from gumcore.tables.vocabulary import Vocabulary, words_of

# These are held against a symbol without its spaces, its underscores and its argument.
_SYMBOLS = {
    "U": r"U(p|e|y|95)?|k[·×*.]?uc",  # U_95, k·u_c
    "square": r"uc2|u2c|Σ.*2.*",  # u_c², Σ u_i²
    "u": r"u(c|C|y|cy|crel)",  # u_c, u_c,rel
    "dof": r"([vνn]|nu|dof)(eff|ef)",  # ν_eff
    "k": r"k(p|95)?",
    "p": r"p",
}
_NOT_OF_THE_SYMBOL = re.compile(r"[\s_^,]")
# The (l) of u_c(l), but not (nm), (k = 2) or (95).
_ARGUMENT = re.compile(r"(?<=[\w²])\s?\((?![nµμm]?m\)|k\b|\d)\s*[\w∆]{1,4}\s*\)")
_SHORT_ASIDE = re.compile(r"\s*[(\[][^()\[\]]{0,8}[)\]]")  # "(RSS)" or "[1]"
_LETTER_OF_TYPE = re.compile(r"\b[AB]\b")
_LONGEST_SHORT_WORD = 3  # letters, as in "of", "the" and "der"


@functools.lru_cache(maxsize=8192)
def total_meaning(text: str, vocabulary: Vocabulary) -> Meaning:
    """Reads a label such as "Expanded uncertainty at k = 2, U95". Other texts have no role."""
    text = FOR_A_LENGTH.sub("", text).replace("u(y)", "u_c")
    heading = parse_title(_ARGUMENT.sub("", text))
    label = _SHORT_ASIDE.sub("", heading.label).strip(" :=")
    fillers = {match.role for match in vocabulary.matches("budget_fillers", label)}
    by_words = roles_in(vocabulary, "budget_totals", label)
    if likeliest(by_words) == "square" and ("root" in fillers or "√" in label):
        by_words = ("u",)  # "Root of the sum of squares"
    roles = _with_symbol(by_words, label, "uncertainty" in fillers)
    if (heading.k or 1) != 1 and _may_be_expanded(roles, by_words, fillers, label, text):
        roles = ("U",)
    elif heading.k == 1 and likeliest(roles) == "U":
        roles = ("u",)
    roles = _unless_only_like_u(roles, label)
    is_plain = _is_plain(label, vocabulary)
    return Meaning(roles, heading.unit, heading.k, is_plain, "relative" in fillers)


def _with_symbol(by_words: Roles, label: str, says_uncertainty: bool) -> Roles:
    """A symbol decides where the words say less than it does, as in "Total uncertainty U"."""
    symbol = total_symbol(label) or _symbol_after_words(label, says_uncertainty or bool(by_words))
    role = likeliest(by_words)
    says_more = role in ("", "sum", "p") or (role == "u" and symbol in ("U", "square"))
    return (symbol,) if symbol and says_more else by_words


def _may_be_expanded(
    roles: Roles, by_words: Roles, fillers: set[str], label: str, text: str
) -> bool:
    """Tells whether a coverage factor makes it U: "Uncertainty (k = 2)", "95 % interval", "2σ"."""
    role = likeliest(by_words)
    if likeliest(roles) == "u" or (role in ("", "p") and "uncertainty" in fillers):
        return True
    is_interval = not words_of(label) or (role == "p" and "interval" in label.lower())
    return is_interval and "=" not in text


def _unless_only_like_u(roles: Roles, label: str) -> Roles:
    """Neither "CMC claimed" nor "Total of type A" is the combined uncertainty."""
    if roles == ("u", "other"):
        return ("other",)
    is_of_one_type = len(_LETTER_OF_TYPE.findall(label)) == 1 and TYPE.search(label)
    return ("subtotal",) if likeliest(roles) == "u" and is_of_one_type else roles


def _is_plain(label: str, vocabulary: Vocabulary) -> bool:
    """Tells whether it is a symbol, or the vocabulary knows all its words but the short ones."""
    if total_symbol(label):
        return True
    known: set[int] = set()
    for section in ("budget_fillers", "budget_totals"):
        for match in vocabulary.matches(section, label):
            known.update(range(match.start, match.start + match.length))
    others = (word for position, word in enumerate(words_of(label)) if position not in known)
    return all(len(word) <= _LONGEST_SHORT_WORD or word == "veff" for word in others)


def total_symbol(text: str) -> str:
    """Gives the role of a text that is only the symbol of a total, such as "u_c(l)"."""
    symbol = _NOT_OF_THE_SYMBOL.sub("", _ARGUMENT.sub("", text)).translate(FROM_SUPERSCRIPTS)
    symbol = symbol.removeprefix("claimed")
    return next((role for role, pattern in _SYMBOLS.items() if re.fullmatch(pattern, symbol)), "")


def _symbol_after_words(label: str, is_of_a_total: bool) -> str:
    """A lone k or p ends too many names of sources to count without words that bear it out."""
    role = total_symbol(label.rpartition(" ")[2])
    is_telling = role in ("u", "dof", "square") or is_of_a_total
    return role if is_telling and role != "p" else ""
