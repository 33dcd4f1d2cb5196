"""What a heading, the label of a total, or the name of a distribution means.

Words are in the vocabulary. Symbols are the same in every language, and are here.
"""

import functools
import re
from collections.abc import Iterable
from dataclasses import dataclass, replace

from gumcore.errors import InputError
from gumcore.model.units import FROM_SUPERSCRIPTS, NO_UNIT, Unit, parse_unit, unit_names
from gumcore.tables.cells import Cell
from gumcore.tables.content import FOR_A_LENGTH
from gumcore.tables.headings import Heading, parse_heading, parse_title
from gumcore.tables.vocabulary import Vocabulary, words_of

Roles = tuple[str, ...]

_MOST_WORDS = 12  # of a heading
# Symbols that only their case tells apart.
_BY_CASE = {
    "source": ("X", "Xi"),
    "estimate": ("x", "xi"),
    "half_width": ("a", "ai", "±", "±a"),
    "expanded": ("U", "Ui"),
    "divisor": ("k",),
    "proportional": ("b", "bi"),
    "percent": ("%",),
    "ignore": ("#",),
}
# Against a symbol in lower case, with only its letters and digits, and without the indices i and j.
_PRODUCT = "(cu|uc|uy|ucy|cux|uxc)"
_COLUMN_SYMBOLS = {
    "fourth": rf"({_PRODUCT}|u)4([vνn]|nu|do?f)?",
    "square": rf"({_PRODUCT}|ux?)2|u2[xy]",
    "contribution": _PRODUCT,
    "u": "ux?|urel",
    "sensitivity": "c|[∂d][fyl][∂d]x",
    "dof": "([vν]|nu)(eff|or[vν]eff)?",
}
_TOTAL_SYMBOLS = {
    "U": r"U(p|e|y|95)?|k[·×*.]?uc",
    "square": r"uc2|u2c|Σ.*2.*",
    "u": r"u(c|C|y|cy|crel)",
    "dof": r"([vνn]|nu|dof)(eff|ef)",
    "k": r"k(p|95)?",
    "p": r"p",
}
TYPE = re.compile(r"(?:\b(?i:type?|tipo)\s?|\bu_?i?,?)([AB])\b")  # "Type A", "u_iB"
_ALL_VALUES = re.compile(
    r"(?i:values|uncertainties|werte|angaben|valeurs|valor\w+|incert\w+)"
    r"\s+(?:are |given |expressed )*(?:in|en|em)\s+([^\s,;.)]{1,6})(?![^\s,;.)])"
)
_PER_LENGTH = re.compile(r"[×·*/]\s?L\b|\bper m?m\b")
# The (l) of u_c(l), but not (nm), (k = 2) or (95).
_ARGUMENT = re.compile(r"(?<=[\w²])\s?\((?![nµμm]?m\)|k\b|\d)\s*[\w∆]{1,4}\s*\)")
# u_i(l) is a contribution, whatever the measurand is called. u_i(x) and u_i (nm) are not.
_OF_THE_MEASURAND = re.compile(r"(?<![a-z])(u_?[icj])\s*\(\s*(?!x|[nµμm]m\))[A-Za-zδΔα_]{1,3}\s*\)")


@dataclass(frozen=True)
class Meaning:
    roles: Roles = ()  # the likeliest first
    unit: Unit = NO_UNIT
    k: float | None = None
    is_plain: bool = True  # unlike "Combined effect of temperature", it has no further words
    is_relative: bool = False

    @property
    def role(self) -> str:
        return self.roles[0] if self.roles else ""


def unit_in(text: str) -> Unit:
    """That of a cell which holds only a unit; else none."""
    text = re.sub(r"^(?:/|in )\s*|^[(\[]|[)\]]$", "", text.strip()) if "(" not in text[1:] else text
    try:
        unit = NO_UNIT if text.strip("-–—") in ("", "1") else parse_unit(text)
    except InputError:
        return NO_UNIT
    return NO_UNIT if unit.doubt and not unit.doubts_its_dimension else unit


def unit_of_all(titles: Iterable[Cell]) -> Unit:
    """As in "all values in µm"."""
    matches = (_ALL_VALUES.search(cell.text) for cell in titles)
    return next((unit_in(match[1]) for match in matches if match), NO_UNIT)


def _roles_in(vocabulary: Vocabulary, section: str, text: str) -> Roles:
    """In the order of the vocabulary."""
    roles = {match.role for match in vocabulary.matches(section, text)}
    return tuple(role for role in vocabulary.roles(section) if role in roles)


def _parsed(text: str) -> Heading:
    """Also with a unit from a line of its own, "u mK", or before a note, "/ nm (L in m)"."""
    heading = parse_heading(re.sub(r"\s*(?:\(L\s[^()]*\)|,\s*L in \w+)$", "", text))
    if before_note := re.fullmatch(r"(.+(?:/|\bin) ?\S+)\s+\([^\W\d]{3,}\)", text):
        shorter = parse_heading(before_note[1])
        heading = shorter if shorter.unit.symbol else heading
    label, _, last = heading.label.rpartition(" ")
    is_unit = last in ("%", "dB") or (
        len(last) > 1 and unit_names.is_known(last) and last not in ("in", "deg")
    )
    if label and is_unit and not heading.unit.symbol:
        return replace(heading, label=label, unit=parse_unit(last))
    return heading


@functools.lru_cache(maxsize=8192)
def column_meaning(text: str, vocabulary: Vocabulary) -> Meaning:
    text = _OF_THE_MEASURAND.sub(r"\1(y)", text).replace("m per m", "m/m")
    heading = _parsed(text.replace("(A)", "(a)"))  # a half-width, and not the ampere
    if len(words_of(re.split("[=≡]", text)[0])) > _MOST_WORDS:
        return Meaning()
    by_words = _roles_in(vocabulary, "budget_columns", heading.label)
    if heading.k and not words_of(heading.label):  # "k = 1" beside "k = 2"
        return Meaning(("u" if heading.k == 1 else "expanded",), heading.unit, heading.k)
    symbol, unit = _column_symbol(text, heading)
    if symbol and by_words[:1] in ((), ("dof",), ("ignore",)):
        return Meaning((symbol,), unit, heading.k)
    roles = tuple("contribution" if role == "constant" else role for role in by_words)
    if roles[:1] == ("estimate",) and "uncertainty" in roles:  # "Uncertainty of the correction"
        roles = roles[1:]
    if roles[:1] == ("share",) and heading.unit.symbol not in ("", "%"):
        roles = () if heading.unit.is_ratio else roles[1:]  # "Relative contribution (ppm)"
    if "%" in text and roles[:1] in (("contribution",), ("share",)) and "u" not in roles:
        roles = ("percent", *roles)
    if roles[:1] in (("contribution",), ("u",)):
        if re.search(r"(?<![a-z]m)(²|\^2)", heading.label):
            roles = ("square", *roles)
        if _PER_LENGTH.search(text):
            roles = ("proportional", *roles)
    return Meaning(roles, heading.unit, heading.k)


def _column_symbol(text: str, heading: Heading) -> tuple[str, Unit]:
    letters = re.sub(r"[\s_]|(?<=U)\s?\(x_?i?\)", "", heading.label)
    if role := next((role for role, symbols in _BY_CASE.items() if letters in symbols), ""):
        return role, parse_unit("%") if role == "percent" else heading.unit
    # parse_heading takes the (y) of u(y) for a remark, and the /v of u⁴/v for a unit.
    without_unit = re.sub(r"\s*(\[[^]]*\]|/\s*\S+|\([^()]*\)|\s\S+)$", "", text)
    for candidate, unit in ((text, NO_UNIT), (without_unit, heading.unit)):
        left = re.split("[=≡]", candidate)[0].translate(FROM_SUPERSCRIPTS).lower()
        letters = re.sub(r"[^\w∂]|[_ij]", "", left)
        if role := next((r for r, p in _COLUMN_SYMBOLS.items() if re.fullmatch(p, letters)), ""):
            is_whole = candidate is text and not re.search("[=≡%]", text)
            if candidate is text or heading.unit.symbol:
                return role, unit if is_whole else heading.unit
    return "", NO_UNIT


@functools.lru_cache(maxsize=8192)
def total_meaning(text: str, vocabulary: Vocabulary) -> Meaning:
    """Of a label such as "Expanded uncertainty at k = 2, U95"."""
    text = FOR_A_LENGTH.sub("", text).replace("u(y)", "u_c")
    heading = parse_title(_ARGUMENT.sub("", text))
    label = re.sub(r"\s*[(\[][^()\[\]]{0,8}[)\]]", "", heading.label).strip(" :=")
    fillers = {match.role for match in vocabulary.matches("budget_fillers", label)}
    by_words = _roles_in(vocabulary, "budget_totals", label)
    if by_words[:1] == ("square",) and ("root" in fillers or "√" in label):
        by_words = ("u",)
    roles = _with_symbol(by_words, label, "uncertainty" in fillers)
    if (heading.k or 1) != 1 and _may_be_expanded(roles, by_words, fillers, label, text):
        roles = ("U",)
    elif heading.k == 1 and roles[:1] == ("U",):
        roles = ("u",)
    roles = _unless_only_like_u(roles, label)
    is_plain = _is_plain(label, vocabulary)
    return Meaning(roles, heading.unit, heading.k, is_plain, "relative" in fillers)


def _with_symbol(by_words: Roles, label: str, says_uncertainty: bool) -> Roles:
    """A symbol decides where the words say less than it does."""
    symbol = total_symbol(label) or _symbol_after_words(label, says_uncertainty or bool(by_words))
    role = by_words[0] if by_words else ""
    says_more = role in ("", "sum", "p") or (role == "u" and symbol in ("U", "square"))
    return (symbol,) if symbol and says_more else by_words


def _may_be_expanded(
    roles: Roles, by_words: Roles, fillers: set[str], label: str, text: str
) -> bool:
    """Whether a coverage factor makes it U: "Uncertainty (k = 2)", "95 % interval" or "2σ"."""
    role = by_words[0] if by_words else ""
    if roles[:1] == ("u",) or (role in ("", "p") and "uncertainty" in fillers):
        return True
    is_interval = not words_of(label) or (role == "p" and "interval" in label.lower())
    return is_interval and "=" not in text


def _unless_only_like_u(roles: Roles, label: str) -> Roles:
    """Neither "CMC claimed" nor "Total of type A" is the combined uncertainty."""
    if roles == ("u", "other"):
        return ("other",)
    is_of_one_type = len(re.findall(r"\b[AB]\b", label)) == 1 and TYPE.search(label)
    return ("subtotal",) if roles[:1] == ("u",) and is_of_one_type else roles


def _is_plain(label: str, vocabulary: Vocabulary) -> bool:
    """Whether it is a symbol, or the vocabulary knows all its words but the short ones."""
    known = {
        position
        for section in ("budget_fillers", "budget_totals")
        for match in vocabulary.matches(section, label)
        for position in range(match.start, match.start + match.length)
    }
    others = (word for position, word in enumerate(words_of(label)) if position not in known)
    return bool(total_symbol(label)) or all(len(word) <= 3 or word == "veff" for word in others)


def total_symbol(text: str) -> str:
    symbol = re.sub(r"[\s_^,]", "", _ARGUMENT.sub("", text)).translate(FROM_SUPERSCRIPTS)
    symbol = symbol.removeprefix("claimed")
    return next((role for role, p in _TOTAL_SYMBOLS.items() if re.fullmatch(p, symbol)), "")


def _symbol_after_words(label: str, is_of_a_total: bool) -> str:
    """A lone k or p ends too many names of sources to count without words that bear it out."""
    role = total_symbol(label.rpartition(" ")[2])
    is_telling = role in ("u", "dof", "square") or is_of_a_total
    return role if is_telling and role != "p" else ""


def distribution_in(text: str, vocabulary: Vocabulary) -> str:
    """gumcore's name for it, or "type A", or nothing."""
    words = re.sub(r"\b[kn]\s*=\s*\d+|\S+\s*=$", "", text)  # "U =" is not U-shaped
    roles = _roles_in(vocabulary, "budget_distributions", words)
    if roles:
        return roles[0]
    return "type A" if re.search(r"(?:^|\s)A$|^A\b|^t\b", words.strip()) else ""
