"""Figures as a person types them, with decimal commas or points, alone or in a list.

One comma between digits is a decimal comma. Where that reading is not the only one, the result
says so, and where there is no likeliest one, the text stays as it is and the result asks.
"""

import re
from collections.abc import Sequence
from typing import NamedTuple

from gumcore.errors import InputError, quoted
from gumcore.model.quantities import parse_quantity, split_list
from gumcore.model.units import parse_unit
from gumcore.tables.cells import Cell
from gumcore.tables.numbers import NumberReader

# Digits with a comma among them, as 1,5 and 1.234,5 are, or ",5" where nothing stands before it.
# The 1,2 of the names "x1,2" is none.
_WITH_COMMA = re.compile(r"(?<![\w.])\d[\d.]*(?:,\d[\d.]*)+|(?:^|(?<=^[-+−±])),\d+(?![\d.,])")
_ONE_COMMA = re.compile(r"\d*,\d+")
_LIKE_THOUSANDS = re.compile(r"[1-9]\d{0,2},\d{3}")  # 1,234
_GROUPED = re.compile(r"[1-9]\d{0,2}(?:(?:,\d{3})+\.|(?:\.\d{3})+,)\d+")  # 1,234.5 or 1.234,5
_DECIMAL_POINT = re.compile(r"\d\.\d")
_OPENS_A_CALL = re.compile(r"[^\W\d]\w*\s*$")  # the name of a function, before its parenthesis
_ONE_TERM_IN_QUADRATURE = re.compile(r"Q\s*[\[(][^,;]*$")
_JOINED_BY_COMMA = re.compile(r"(\.\d+),(?=[-+−]?\d*\.\d)")  # 1.2,1.4
_LIST_OR_INDEX = re.compile(r"((?<=\w)\[[^\]]*\]|\[[-+\d\s.,:]*\])")  # of x[i,1] or [1,2]
_BARE_NUMBER = re.compile(r"[-+−]?\d+(?:[.,]\d+)?(?:[eE][-+]?\d+)?")


class Respelt(NamedTuple):
    texts: list[str]
    remark: str = ""  # on a comma that could be read in another way


def with_points(texts: Sequence[str]) -> Respelt:
    """The texts with decimal points. Each of them may show what the others mean."""
    commas = [number for text in texts for number in _numbers_with_commas(text)]
    doubtful = [number for number in commas if _LIKE_THOUSANDS.fullmatch(number)]
    unclear = [n for n in commas if not (_ONE_COMMA.fullmatch(n) or _GROUPED.fullmatch(n))]
    if doubtful and _shows_decimal_points(texts, commas):
        unclear += doubtful
        first = doubtful[0]
        remark = f"Is {quoted(first)} {_as_decimal(first)} or {first.replace(',', '')}? Type which."
    else:
        remark = _remark(texts, commas, unclear)
    return Respelt([_respelt(text, unclear) for text in texts], remark)


def _shows_decimal_points(texts: Sequence[str], commas: list[str]) -> bool:
    """As 0.5 does, and 1,234.5."""
    if any(_DECIMAL_POINT.search(_WITH_COMMA.sub("", text)) for text in texts):
        return True
    return any(_GROUPED.fullmatch(n) and n.rfind(".") > n.rfind(",") for n in commas)


def _remark(texts: Sequence[str], commas: list[str], unclear: list[str]) -> str:
    if unclear and not any("Q" in text for text in texts):
        return (
            f"Which commas of {quoted(unclear[0])} are decimal ones? "
            "Put a semicolon between two values, and no separator between thousands."
        )
    if commas and all(map(_LIKE_THOUSANDS.fullmatch, commas)):
        return (
            f"{quoted(commas[0])} is taken as {_as_decimal(commas[0])}. "
            f"If its comma marks thousands, type {commas[0].replace(',', '')}."
        )
    return ""


def like_thousands(text: str) -> list[str]:
    """Its numbers such as 1,250, unless another one shows that commas are decimal in it."""
    commas = _numbers_with_commas(text)
    return commas if all(map(_LIKE_THOUSANDS.fullmatch, commas)) else []


def equation_with_points(text: str) -> Respelt:
    """As `with_points`. A comma in a call stays, as does one in brackets that hold no unit."""
    pieces = _LIST_OR_INDEX.split(text)  # every second one is such brackets
    (formula,), remark = with_points(["=" + "[]".join(pieces[::2])])
    pieces[::2] = formula.removeprefix("=").split("[]")
    return Respelt(["".join(pieces)], remark)


def _numbers_with_commas(text: str) -> list[str]:
    return [match[0] for match in _WITH_COMMA.finditer(text) if not _parts_arguments(match)]


def _respelt(text: str, unclear: Sequence[str]) -> str:
    def replacement(match: re.Match[str]) -> str:
        stays = match[0] in unclear or _parts_arguments(match)
        return match[0] if stays else _as_decimal(match[0])

    respelt = _WITH_COMMA.sub(replacement, text)
    return text if _ONE_TERM_IN_QUADRATURE.search(respelt) else respelt  # as in Q[28,35 L]


def _as_decimal(number: str) -> str:
    if _GROUPED.fullmatch(number):
        return f"{NumberReader([], None).read(Cell(number, 0, 0, '')).digits:f}"
    whole, _, decimals = number.partition(",")
    return f"{whole or 0}.{decimals}"


def _parts_arguments(number: re.Match[str]) -> bool:
    """Whether it stands in a call of a formula, as in "= max(1,5)", and not in a [constant]."""
    before = number.string[: number.start()]
    if not before.lstrip().startswith("=") or before.count("[") > before.count("]"):
        return False
    calls = []  # for each parenthesis that is open, whether it is that of a call
    for index, character in enumerate(before):
        if character == "(":
            calls.append(bool(_OPENS_A_CALL.search(before[:index])))
        elif character == ")" and calls:
            calls.pop()
    return any(calls)


def items_of(text: str) -> list[str]:
    """The items of a list, parted by semicolons, spaces, or commas that are not decimal."""
    items: list[str] = []
    for part in split_list(_JOINED_BY_COMMA.sub(r"\1;", text)):
        if items and _is_open(items[-1]):
            items[-1] += f", {part}"
        elif part:
            items.append(part)
    return [word for item in items for word in _split_at_spaces(item)]


def _is_open(text: str) -> bool:
    """Whether it ends within brackets, as the first part of "= max(a, b)" does."""
    return text.count("(") + text.count("[") > text.count(")") + text.count("]")


def _split_at_spaces(item: str) -> list[str]:
    """The readings of "2 1 2 µm". The one number "50.000 623 mm" stays whole."""
    words = item.split()
    count = next(
        (n for n, word in enumerate(words) if not _BARE_NUMBER.fullmatch(word)), len(words)
    )
    unit = " ".join(words[count:])
    if count < 2 or is_quantity(item.replace(",", ".")) or not is_unit(unit):
        return [item]
    return [*words[: count - 1], f"{words[count - 1]} {unit}".strip()]


def is_quantity(text: str) -> bool:
    try:
        parse_quantity(text)
    except InputError:
        return False
    return True


def is_unit(text: str) -> bool:
    try:
        parse_unit(text)
    except InputError:
        return False
    return True
