"""Where the cells of a line end, when only single spaces part them."""

import functools
import re
from collections.abc import Callable

from gumcore.tables import shapes
from gumcore.tables.vocabulary import Vocabulary, words_of

# A word, within which brackets may hold spaces: (k = 2) or Q[8.6, 0.088 L].
_WORD = re.compile(r"(?:\([^()]{0,40}\)|\[[^\[\]]{0,40}\]|\S)+")
_OPERATORS = {"=", "×", "±", "+/-", "/", "·", "*", "+", "≈"}
_PREFIXES = {"<", "≤", "~", "√", "−"}
_NO_FIGURE = re.compile(r"[-–—]+|∞|inf(inite|inity|\.)?|n/?a|n\.a\.", re.I)
# The heading of the rows' numbers, which stay with their labels.
_NUMBERING = re.compile(r"(n|no|nr|n\.?[º°]|#|pos)\.?", re.I)
_FIGURE = re.compile(r"(\S{1,12} ?= ?|Q ?\[)?[-+−–±<≤≈~√( ]*(sqrt\()?[.,]?\d")


def is_value(field: str) -> bool:
    """A figure, or what stands for one."""
    is_remark = bool(re.match(r"\([^\W\d]|\(\d\d ?%\)", field))  # (k = 2), (95 %)
    return bool(_NO_FIGURE.fullmatch(field) or (_FIGURE.match(field) and not is_remark))


def fields_of(text: str, joins_units: bool = True, has_types: bool = False) -> list[str]:
    """Its words, but a figure keeps its sign, its power of ten and its unit."""
    words = _WORD.findall(text)
    fields: list[str] = []
    for before, word, after in zip(["", *words], words, [*words[1:], ""], strict=False):
        is_unit = joins_units and not (has_types and word in ("A", "B"))
        if fields and _goes_on(fields[-1], before, word, after, is_unit):
            fields[-1] += f" {word}"
        else:
            fields.append(word)
    return fields


def _goes_on(field: str, before: str, word: str, after: str, joins_units: bool) -> bool:
    if before in _PREFIXES or before in _OPERATORS:
        return True
    if word == "±":  # of 5.1 ± 0.2; after a word it begins a limit
        return before[-1].isdigit()
    if word in _OPERATORS or (word == "x" and after.startswith("10")):
        return True
    if before == "x" and field != "x":
        return True
    if not _FIGURE.match(field) or field.startswith("(") or not is_value(field):
        return False
    if re.fullmatch(r"0\d\d?", word) and re.search(r"(^\d{1,3}|\d{3})$", before):  # 10.000 012
        return True
    if re.fullmatch(r"\(\d\)|[*†]+", word):  # the mark of a footnote
        return True
    # 0.5 K⁻¹ and 3 N m, but not the type in "3 mV A"
    is_first = before[-1].isdigit() or before[-1] in "⁰¹²³⁴⁵⁶⁷⁸⁹)"
    may_follow = is_first or word[-1] in "¹²³" or word in ("m", "s", "L")
    return joins_units and may_follow and len(word) < 12 and shapes.is_unit(word)


def _heading_words(text: str) -> list[str]:
    """A unit or a remark stays with the word before it."""
    words: list[str] = []
    for word in _WORD.findall(text):
        is_attached = word[0] in "/[=%" or word in _OPERATORS or re.fullmatch(r"\([^()]*\)", word)
        is_awaited = words and re.search(r"( in|[/=×·*])$", words[-1])
        follows_numbering = len(words) == 1 and _NUMBERING.fullmatch(words[0])
        if words and (is_attached or follows_numbering or is_awaited or word == "in"):
            words[-1] += f" {word}"
        else:
            words.append(word)
    return words


def usual_cuts(text: str, vocabulary: Vocabulary) -> list[list[str]]:
    """The likeliest first: at the vocabulary's phrases, at capital letters, and at every word."""
    words = _heading_words(text)
    if all(len(word) <= 3 for word in words):  # symbols, such as "x u c u.c"
        return [words]
    phrases: list[str] = []
    start = 0
    while start < len(words):
        ends = range(min(start + 7, len(words)), start + 1, -1)
        end = next((e for e in ends if _is_phrase(words[start:e], vocabulary)), start + 1)
        phrases.append(" ".join(words[start:end]))
        start = end

    def is_unknown(phrase: str, before: str) -> bool:
        return phrase[0].islower() and not shapes.roles_of(phrase, vocabulary)

    known = _attached(phrases, is_unknown)
    capitalised = _attached(phrases, _is_in_lower_case)
    with_symbols = [_attached(cut, _is_symbol_of) for cut in (known, capitalised)]
    cuts = [known, phrases, capitalised, _attached(phrases, _ends_heading), *with_symbols, words]
    return [_with_first_whole(cut, vocabulary) for cut in cuts]


def _with_first_whole(cut: list[str], vocabulary: Vocabulary) -> list[str]:
    """The words "Uncertainty" and "Source" are one heading."""
    roles = [vocabulary.role("budget_columns", heading) for heading in cut[:2]]
    return [" ".join(cut[:2]), *cut[2:]] if roles == ["uncertainty", "source"] else cut


def _is_phrase(words: list[str], vocabulary: Vocabulary) -> bool:
    """Whether one phrase of the vocabulary begins in the first word and ends in the last."""
    if words[0].islower() and len(words) > 1 and words[1].istitle():
        return False  # the end of one heading and the start of the next
    text, before_last = " ".join(words), len(words_of(" ".join(words[:-1])))
    sections = shapes.HEADING_SECTIONS
    matches = (match for section in sections for match in vocabulary.matches(section, text))
    return any(match.start == 0 and match.length > before_last for match in matches)


def _attached(phrases: list[str], goes_with: Callable[[str, str], bool]) -> list[str]:
    cells = phrases[:1]
    for phrase in phrases[1:]:
        if goes_with(phrase, cells[-1]):
            cells[-1] += f" {phrase}"
        else:
            cells.append(phrase)
    return cells


def _is_in_lower_case(phrase: str, before: str) -> bool:
    return (
        phrase[0].islower() and before[0].isupper() and not _is_symbol(phrase) and phrase != "dof"
    )


def _ends_heading(phrase: str, before: str) -> bool:
    """Words in lower case, and then one symbol, as in "Contribución a la incertidumbre u_i"."""
    words = before.split()
    if any(_is_symbol(word) and word != "a" for word in words) or not words[0][0].isalpha():
        return False
    is_abbreviated = before.endswith(".") and len(words) == 1
    return is_abbreviated or phrase[0].islower() or _is_symbol(phrase)


def _is_symbol_of(phrase: str, before: str) -> bool:
    return _is_symbol(phrase) and not _is_symbol(before.split()[-1])


def _is_symbol(word: str) -> bool:
    """Such as u, ci, u(x_i) and |c_i|."""
    return bool(re.match(r"\|?([uUcCxXvν]i|[A-Za-zν])($|[_ (|])", word))


def cut_heading(text: str, count: int, vocabulary: Vocabulary) -> list[str]:
    """Into so many cells, with as many of them known as can be."""
    words = _heading_words(text)
    if len(words) <= count:
        return [""] * (count - len(words)) + words

    def worth(start: int, end: int) -> float:
        cell = " ".join(words[start:end])
        is_known = bool(shapes.roles_of(cell, vocabulary))
        is_phrase = _is_phrase(words[start:end], vocabulary)
        return is_known + is_phrase * (end - start) / 2 + cell[0].isupper() / 2

    @functools.cache
    def best(start: int, cells: int) -> tuple[float, list[str]]:
        if cells == 1:
            return worth(start, len(words)), [" ".join(words[start:])]
        options = []
        for end in range(start + 1, len(words) - cells + 2):
            score, rest = best(end, cells - 1)
            options.append((score + worth(start, end), [" ".join(words[start:end]), *rest]))
        return max(options, key=lambda option: option[0])

    return best(0, count)[1]
