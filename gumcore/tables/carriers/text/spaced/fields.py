"""A line, cut into fields: its words, but with each figure whole, as "5.1 ± 0.2 nm" is."""

import re

from gumcore.tables import shapes

# A word, within which brackets may hold spaces: (k = 2) or Q[8.6, 0.088 L].
WORD = re.compile(r"(?:\([^()]{0,40}\)|\[[^\[\]]{0,40}\]|\S)+")
OPERATORS = {"=", "×", "±", "+/-", "/", "·", "*", "+", "≈"}
_PREFIXES = {"<", "≤", "~", "√", "−"}
# What stands in place of a figure: a dash, ∞, "inf" or "n/a".
_NO_FIGURE = re.compile(r"[-–—]+|∞|inf(inite|inity|\.)?|n/?a|n\.a\.", re.I)

# The start of "0.5", "k = 2", "Q[8, 0.1 L]", "≤ 0.1" or "sqrt(3)".
_FIGURE = re.compile(r"(\S{1,12} ?= ?|Q ?\[)?[-+−–±<≤≈~√( ]*(sqrt\()?[.,]?\d")
_REMARK = re.compile(r"\([^\W\d]|\(\d\d ?%\)")  # (k = 2), or (95 %)
# The two sides of the space in "10.000 012". No number of its own begins with a zero and a digit.
_BEFORE_DIGIT_GROUP, _DIGIT_GROUP = re.compile(r"(^\d{1,3}|\d{3})$"), re.compile(r"0\d\d?")
_FOOTNOTE_MARK = re.compile(r"\(\d\)|[*†]+")  # (1), or *
_LONGEST_UNIT = 11  # characters


def is_value(field: str) -> bool:
    """Tells whether the field is a figure, or stands for one as a dash does."""
    return bool(_NO_FIGURE.fullmatch(field)) or _is_figure(field)


def _is_figure(field: str) -> bool:
    return bool(_FIGURE.match(field)) and not _REMARK.match(field)


def fields_of(text: str, joins_units: bool = True, has_types: bool = False) -> list[str]:
    """Gives the words of the text, but a figure keeps its sign, its power of ten and its unit.

    With `has_types`, the A of "0.5 A" is a type of evaluation and not the ampere.
    """
    words = WORD.findall(text)
    fields = words[:1]
    for before, word, after in zip(words, words[1:], [*words[2:], ""], strict=False):
        may_be_unit = joins_units and not (has_types and word in ("A", "B"))
        is_in_formula = _is_in_formula(fields[-1], before, word, after)
        if is_in_formula or _ends_figure(fields[-1], before, word, may_be_unit):
            fields[-1] += f" {word}"
        else:
            fields.append(word)
    return fields


def _is_in_formula(field: str, before: str, word: str, after: str) -> bool:
    """Tells whether a sign ties the word to the field, as in "k = 2", "< 0.1" or "5 x 10⁻⁶"."""
    if before in _PREFIXES or before in OPERATORS:
        return True
    if word == "±":  # of 5.1 ± 0.2; after a word it begins a limit
        return before[-1].isdigit()
    if word in OPERATORS or (word == "x" and after.startswith("10")):
        return True
    return before == "x" and field != "x"


def _ends_figure(field: str, before: str, word: str, may_be_unit: bool) -> bool:
    """Tells whether the word is more of a figure: its digits, its footnote's mark or its unit."""
    if field.startswith("(") or not _is_figure(field):
        return False
    if _DIGIT_GROUP.fullmatch(word) and _BEFORE_DIGIT_GROUP.search(before):
        return True
    if _FOOTNOTE_MARK.fullmatch(word):
        return True
    return may_be_unit and _is_unit_after(before, word)


def _is_unit_after(before: str, word: str) -> bool:
    """Takes the units of "0.5 K⁻¹" and "3 N m", but not the type A of "3 mV A"."""
    follows_number = before[-1].isdigit() or before[-1] == ")"
    may_follow_unit = word[-1] in "¹²³" or word in ("m", "s", "L")
    if not (follows_number or may_follow_unit):
        return False
    return len(word) <= _LONGEST_UNIT and shapes.is_unit(word)
