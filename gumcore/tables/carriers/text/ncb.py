"""The files of the NIST Consensus Builder: lines such as mean=4.1, 4.6, 3.9."""

import re

from gumcore.errors import InputError, Place
from gumcore.tables.cells import Cell, Grid, Row
from gumcore.tables.markup import plain

_HEADINGS = {"lablabels": "lab", "mean": "value", "se": "u", "df": "dof", "units": "unit"}
_KEY = re.compile(rf"(?m)^[ \t]*({'|'.join(_HEADINGS)})[ \t]*=(.*)")


def is_ncb(text: str) -> bool:
    return {"mean", "se"} <= {match[1] for match in _KEY.finditer(text[:200_000])}


def read_ncb(text: str, file: str) -> Grid:
    """A row for each laboratory. Its cells name the lines that they come from."""
    lists: dict[str, list[str]] = {}
    lines: dict[str, int] = {}
    for number, line in enumerate(text.split("\n"), 1):
        if (match := _KEY.match(line)) and match[2].strip():
            heading = _HEADINGS[match[1]]
            entries = [match[2]] if heading == "unit" else match[2].rstrip(", ").split(",")
            lists[heading], lines[heading] = [plain(entry) for entry in entries], number
    count = len(lists.get("value", []))
    labels = lists.get("lab") or [f"L{number}" for number in range(1, count + 1)]
    lists["lab"] = [label.removeprefix("-").strip() for label in labels]
    if "unit" in lists:
        lists["unit"] *= count
    # The Consensus Builder leaves a laboratory out of its estimate if a minus begins its label.
    if any(label.startswith("-") for label in labels):
        lists["contributes"] = ["no" if label.startswith("-") else "yes" for label in labels]
    headings = [heading for heading in (*_HEADINGS.values(), "contributes") if heading in lists]
    for heading in headings:
        if len(lists[heading]) != count:
            raise InputError(
                f"this list has {len(lists[heading])} entries, but there are {count} values.",
                "Give each laboratory one entry, with commas between them and decimal points.",
                Place(file, lines.get(heading)),
            )

    def row(texts: list[str], number: int) -> Row:
        named = enumerate(zip(headings, texts, strict=True), 1)
        return [Cell(t, number, c, file, line=lines.get(name)) for c, (name, t) in named if t]

    body = [row([lists[name][index] for name in headings], index + 2) for index in range(count)]
    return Grid([row(headings, 1), *body], "NIST Consensus Builder file", is_one_table=True)
