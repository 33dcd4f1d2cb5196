"""The usual figures that the form fills in, and the comment by which a file tells of them.

    # Filled in as usual for δl: value, distribution
    δl: {half_width: 0.8 µm, distribution: rectangular, value: 0}

So the mark is undone, saved and reloaded with the figure, and a reader of the file sees it too.
"""

import re
from collections.abc import Collection
from typing import Any

from gumcore.budget.tree import Path
from gumcore.web.splicing import with_remark, without_remark

USUAL = {"value": "0", "k": "2", "distribution": "rectangular"}

_OPENING = "Filled in as usual for "


def filled_in(text: str, row: Path, entry: dict[str, Any]) -> list[str]:
    """The keys of a row that were filled in, and have not been changed in the text since."""
    named = _remark_on(text, row).rpartition(": ")[2].split(", ")
    return [key for key, usual in USUAL.items() if key in named and entry.get(key) == usual]


def with_mark(text: str, row: Path, filled: Collection[str]) -> str:
    """The text with the comment that names these keys of the row, or with none."""
    old = _remark_on(text, row)
    names = ", ".join(key for key in USUAL if key in filled)
    new = f"{_OPENING}{_label(row)}: {names}" if names else ""
    if new == old:
        return text
    if old:
        text = without_remark(text, old)
    return with_remark(text, row, new) if new else text


def has_marks(text: str) -> bool:
    return _OPENING in text


def _remark_on(text: str, row: Path) -> str:
    if not has_marks(text):
        return ""
    match = re.search(rf"(?m)^ *# ({_OPENING}{re.escape(_label(row))}: [a-z, ]+)$", text)
    return match[1] if match else ""


def _label(row: Path) -> str:
    index = row[-1]
    return f"{row[1]}, component {index + 1}" if isinstance(index, int) else str(row[1])
