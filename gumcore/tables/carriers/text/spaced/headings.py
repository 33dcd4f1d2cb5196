"""Where each heading ends, in a line such as "Source Standard uncertainty Sensitivity".

A cut is one way to part the line: a list of its headings.
"""

import functools
import re
from collections.abc import Callable

from gumcore.tables import shapes
from gumcore.tables.carriers.text.spaced.fields import OPERATORS, WORD
from gumcore.tables.vocabulary import Vocabulary, words_of

# The heading of the rows' numbers, which stay with their labels: "No.", "Nº" or "#".
_NUMBERING = re.compile(r"(n|no|nr|n\.?[º°]|#|pos)\.?", re.I)
_IN_BRACKETS = re.compile(r"\([^()]*\)")  # (nm), or (k = 2)
_AWAITS_MORE = re.compile(r"( in|[/=×·*])$")  # "u in" and "u /" wait for their unit
_SYMBOL = re.compile(r"\|?([uUcCxXvν]i|[A-Za-zν])($|[_ (|])")  # u, ci, u(x_i) or |c_i|
_LONGEST_SYMBOL = 3  # characters
_LONGEST_PHRASE = 7  # words


def _heading_words(text: str) -> list[str]:
    """Gives the words of the line. A unit or a remark stays with the word before it."""
    words: list[str] = []
    for word in WORD.findall(text):
        follows_numbering = len(words) == 1 and _NUMBERING.fullmatch(words[0])
        if words and (follows_numbering or _is_attached(word) or _AWAITS_MORE.search(words[-1])):
            words[-1] += f" {word}"
        else:
            words.append(word)
    return words


def _is_attached(word: str) -> bool:
    """Tells whether no heading begins so, as none does with "/", "[nm]", "in" or "(k = 2)"."""
    if word[0] in "/[=%" or word in OPERATORS or word == "in":
        return True
    return bool(_IN_BRACKETS.fullmatch(word))


def usual_cuts(text: str, vocabulary: Vocabulary) -> list[list[str]]:
    """Gives ways to cut the line, the likeliest first.

    They are at the vocabulary's phrases, at capital letters, after symbols, and at every word.
    """
    words = _heading_words(text)
    if all(len(word) <= _LONGEST_SYMBOL for word in words):  # such as "x u c u.c"
        return [words]
    phrases = _phrases(words, vocabulary)

    def is_unknown(phrase: str, before: str) -> bool:
        return phrase[0].islower() and not shapes.roles_of(phrase, vocabulary)

    known = _attached(phrases, is_unknown)
    capitalised = _attached(phrases, _is_in_lower_case)
    with_symbols = [_attached(cut, _is_symbol_of) for cut in (known, capitalised)]
    cuts = [known, phrases, capitalised, _attached(phrases, _ends_heading), *with_symbols, words]
    return [_with_first_whole(cut, vocabulary) for cut in cuts]


def _phrases(words: list[str], vocabulary: Vocabulary) -> list[str]:
    """Joins the words that the vocabulary knows together, such as "Standard uncertainty"."""
    phrases: list[str] = []
    start = 0
    while start < len(words):
        end = min(start + _LONGEST_PHRASE, len(words))
        while end > start + 1 and not _is_phrase(words[start:end], vocabulary):
            end -= 1
        phrases.append(" ".join(words[start:end]))
        start = end
    return phrases


def _with_first_whole(cut: list[str], vocabulary: Vocabulary) -> list[str]:
    """Makes one heading of "Uncertainty" and "Source" at the start of the line."""
    roles = [vocabulary.role("budget_columns", heading) for heading in cut[:2]]
    return [" ".join(cut[:2]), *cut[2:]] if roles == ["uncertainty", "source"] else cut


def _is_phrase(words: list[str], vocabulary: Vocabulary) -> bool:
    """Tells whether one phrase of the vocabulary begins in the first word and ends in the last."""
    if words[0].islower() and len(words) > 1 and words[1].istitle():
        return False  # the end of one heading and the start of the next
    text, before_last = " ".join(words), len(words_of(" ".join(words[:-1])))
    sections = shapes.HEADING_SECTIONS
    matches = (match for section in sections for match in vocabulary.matches(section, text))
    return any(match.start == 0 and match.length > before_last for match in matches)


def _attached(phrases: list[str], goes_with: Callable[[str, str], bool]) -> list[str]:
    """Adds each phrase to the heading before it, where the rule `goes_with` says so."""
    cells = phrases[:1]
    for phrase in phrases[1:]:
        if goes_with(phrase, cells[-1]):
            cells[-1] += f" {phrase}"
        else:
            cells.append(phrase)
    return cells


def _is_in_lower_case(phrase: str, before: str) -> bool:
    """Keeps "Thermal effect" together, in a line whose headings begin with capitals."""
    is_heading_itself = _is_symbol(phrase) or phrase == "dof"
    return phrase[0].islower() and before[0].isupper() and not is_heading_itself


def _ends_heading(phrase: str, before: str) -> bool:
    """Keeps words in lower case together, up to one symbol: "Contribución a la medida u_i"."""
    words = before.split()
    if any(_is_symbol(word) and word != "a" for word in words) or not words[0][0].isalpha():
        return False
    is_abbreviated = before.endswith(".") and len(words) == 1
    return is_abbreviated or phrase[0].islower() or _is_symbol(phrase)


def _is_symbol_of(phrase: str, before: str) -> bool:
    """Keeps a symbol with the name before it, as in "Sensitivity c_i"."""
    return _is_symbol(phrase) and not _is_symbol(before.split()[-1])


def _is_symbol(word: str) -> bool:
    return bool(_SYMBOL.match(word))


def cut_heading(text: str, count: int, vocabulary: Vocabulary) -> list[str]:
    """Cuts the line into `count` headings, with as many of them known as can be."""
    words = _heading_words(text)
    if len(words) <= count:
        unnamed = ["" for _ in range(count - len(words))]
        return unnamed + words

    def worth(start: int, end: int) -> float:
        """Scores these words as one heading."""
        heading = " ".join(words[start:end])
        score = 1.0 if shapes.roles_of(heading, vocabulary) else 0.0
        if _is_phrase(words[start:end], vocabulary):
            score += (end - start) / 2
        if heading[0].isupper():
            score += 0.5
        return score

    @functools.cache
    def best(start: int, cells: int) -> tuple[float, list[str]]:
        """Gives the best score and cut of the words from `start` on."""
        if cells == 1:
            return worth(start, len(words)), [" ".join(words[start:])]
        options = []
        for end in range(start + 1, len(words) - cells + 2):
            score, rest = best(end, cells - 1)
            options.append((score + worth(start, end), [" ".join(words[start:end]), *rest]))
        return max(options, key=lambda option: option[0])

    return best(0, count)[1]
