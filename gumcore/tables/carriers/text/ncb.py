"""The files of the NIST Consensus Builder: lines such as mean=4.1, 4.6, 3.9."""

import re
from typing import NamedTuple

from gumcore.errors import InputError, Place
from gumcore.tables.cells import Cell, Grid
from gumcore.tables.markup import plain

_HEADINGS = {"lablabels": "lab", "mean": "value", "se": "u", "df": "dof", "units": "unit"}
# A line such as "se=0.2, 0.3". The groups are the key and its list.
_KEY = re.compile(rf"(?m)^[ \t]*({'|'.join(_HEADINGS)})[ \t]*=(.*)")
_ORDER = (*_HEADINGS.values(), "contributes")


class _Column(NamedTuple):
    entries: list[str]
    line: int | None = None  # none, if the file does not state it


def is_ncb(text: str) -> bool:
    return {"mean", "se"} <= {match[1] for match in _KEY.finditer(text[:200_000])}


def read_ncb(text: str, file: str) -> Grid:
    """Makes a row for each laboratory. Its cells name the lines that they come from."""
    stated = _stated_columns(text)
    count = len(stated["value"].entries) if "value" in stated else 0
    columns = _completed(stated, count)
    for column in columns.values():
        if len(column.entries) != count:
            raise InputError(
                f"this list has {len(column.entries)} entries, but there are {count} values.",
                "Give each laboratory one entry, with commas between them and decimal points.",
                Place(file, column.line),
            )
    rows: list[list[Cell]] = [[] for _ in range(count + 1)]
    for position, (heading, column) in enumerate(columns.items(), 1):
        for index, entry in enumerate([heading, *column.entries]):
            if entry:
                rows[index].append(Cell(entry, index + 1, position, file, line=column.line))
    return Grid(rows, "NIST Consensus Builder file", is_one_table=True)


def _stated_columns(text: str) -> dict[str, _Column]:
    """Gives each list of the file under the heading that gumcore has for it."""
    columns = {}
    for number, line in enumerate(text.split("\n"), 1):
        match = _KEY.match(line)
        if match and match[2].strip():
            heading = _HEADINGS[match[1]]
            entries = [match[2]] if heading == "unit" else match[2].rstrip(", ").split(",")
            columns[heading] = _Column([plain(entry) for entry in entries], number)
    return columns


def _completed(stated: dict[str, _Column], count: int) -> dict[str, _Column]:
    """Gives every laboratory a name and the file's one unit, and puts the columns in order."""
    columns = dict(stated)
    numbered = _Column([f"L{number}" for number in range(1, count + 1)])
    labels, line = stated.get("lab", numbered)
    columns["lab"] = _Column([label.removeprefix("-").strip() for label in labels], line)
    if "unit" in stated:
        columns["unit"] = _Column(stated["unit"].entries * count, stated["unit"].line)
    # The Consensus Builder leaves a laboratory out of its estimate if a minus begins its label.
    contributes = ["no" if label.startswith("-") else "yes" for label in labels]
    if "no" in contributes:
        columns["contributes"] = _Column(contributes)
    return {heading: columns[heading] for heading in _ORDER if heading in columns}
