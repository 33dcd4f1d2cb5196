"""Figures such as 1,250, whose comma is taken as decimal although it could mark thousands.

A comment keeps the doubt with the file, so that it is undone, saved and reloaded with the figure:

    # Commas that were taken as decimal: 1,250

It goes when the person confirms it, or when the file no longer has that figure.
"""

import re
from collections.abc import Iterator
from typing import Any

from gumcore.tables.typed import like_thousands, with_points
from gumcore.web.edits import Edit
from gumcore.web.trees import mapping_at, texts_in, tree_of

KEY = "decimal commas"  # of the edit that confirms them

_OPENING = "# Commas that were taken as decimal: "
_COMMENT = re.compile(rf"(?m)^{_OPENING}([\d, ]+)$\n?")


def with_doubts(text: str, edit: Edit) -> str:
    """The text after an edit, with the comment on the commas that are now in doubt."""
    typed = like_thousands(edit.value)
    if not (typed or _OPENING in text) or text.lstrip().startswith("{"):  # JSON has no comments
        return text
    numbers = dict.fromkeys([*_in_doubt(text), *typed])
    kept = _still_there(list(numbers), tree_of(text))
    # The form now asks for as long as the doubt lasts, so no passing note needs to.
    passing = [with_points([number]).remark for number in typed[:1] if number in kept]
    edit.notes[:] = [note for note in edit.notes if note not in passing]
    if not kept:
        return confirmed(text)
    rest = confirmed(text).removesuffix("\n")
    return f"{rest}\n{_OPENING}{' '.join(kept)}\n"


def confirmed(text: str) -> str:
    return _COMMENT.sub("", text)


def question(text: str) -> str:
    """What the form says of the commas that are in doubt, or ""."""
    numbers = _in_doubt(text)
    places = list(_places_with(numbers, tree_of(text))) if numbers else []
    if not places:
        return ""
    first = _still_there(numbers, tree_of(text))[0]
    return f"In {', '.join(places)}: {with_points([first]).remark}"


def _in_doubt(text: str) -> list[str]:
    return [number for numbers in _COMMENT.findall(text) for number in numbers.split()]


def _still_there(numbers: list[str], part: Any) -> list[str]:
    """Those that this part of the file has, with a point."""
    figures = {figure for text in texts_in(part) for figure in re.findall(r"[\d.]+", text)}
    return [number for number in numbers if number.replace(",", ".") in figures]


def _places_with(numbers: list[str], tree: Any) -> Iterator[str]:
    """The names of the rows, and of the other parts of the file."""
    for section, part in mapping_at(tree, ()).items():
        has_rows = section in ("inputs", "parameters", "outputs") and isinstance(part, dict)
        parts = part if has_rows else {section: part}
        yield from (name for name in parts if _still_there(numbers, parts[name]))
