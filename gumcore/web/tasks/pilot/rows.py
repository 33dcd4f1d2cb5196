"""The gathered results in a comparison's text, and the files that they and the budgets are from."""

import functools
import os
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from gumcore.comparison.data import name_key
from gumcore.comparison.loading import are_rows_of_cells
from gumcore.comparison.reading.one_lab import Result
from gumcore.errors import InputError
from gumcore.gathering.proposal import completed
from gumcore.gathering.sent import Sent, read_sent
from gumcore.web import folder
from gumcore.web.sheets.result_edits import with_rows_renumbered
from gumcore.web.splicing import with_value, without
from gumcore.web.trees import mapping_at, tree_of, value_at

_USUAL_ORDER = ("lab", "measurand", "value", "u", "U", "k", "dof", "date", "loop")
_ALWAYS = ("lab", "value", "file")
_KEPT = 256  # files that have been read


def gathered_rows(text: str) -> list[Result]:
    """The rows by their headings. There are none unless a column names the file of each."""
    cells: Any = value_at(tree_of(text), ("results",))
    if not are_rows_of_cells(cells):
        return []
    headings, *body = ([cell or "" for cell in row] for row in cells)
    is_regular = len(set(headings)) == len(headings) >= max(map(len, cells))
    if not is_regular or not set(headings).issuperset(_ALWAYS):
        return []
    blank = dict.fromkeys(headings, "")
    return [blank | dict(zip(headings, row, strict=False)) for row in body]


def with_rows(text: str, rows: Sequence[Result]) -> str:
    if not rows:
        return without(text, ("results",))
    rows = completed(rows)
    filled = [heading for row in rows for heading, cell in row.items() if cell]
    headings = [heading for heading in _USUAL_ORDER if heading in (*filled, *_ALWAYS)]
    if "u" not in headings and "U" not in headings:
        headings.append("u")  # in which to type
    headings += [heading for heading in dict.fromkeys(filled) if heading not in (*headings, "file")]
    headings.append("file")
    body = [[row.get(heading, "") for heading in headings] for row in rows]
    text = _with_roles_of_rows_moved(text, rows)
    return with_value(text, ("results",), [headings, *body])


def _with_roles_of_rows_moved(text: str, rows: Sequence[Result]) -> str:
    """A row that is ignored is named by its number, which another row may now get."""
    old = gathered_rows(text)

    def new_number(number: int) -> int | None:
        if not 2 <= number < len(old) + 2:
            return number if number == 1 else None  # the first row has the headings
        row = old[number - 2]
        alike = [index for index, new in enumerate(rows) if _filled(new) == _filled(row)]
        if len(rows) == len(old) and rows[number - 2].get("value") == row["value"]:
            alike = [number - 2] if number - 2 in alike or not alike else alike  # or it is renamed
        return alike[0] + 2 if alike else None

    return with_rows_renumbered(text, new_number)


def _filled(row: Result) -> dict[str, str]:
    return {heading: cell for heading, cell in row.items() if cell}


def is_of(row: Result, lab: str) -> bool:
    return name_key(row["lab"]) == name_key(lab)


def key_of(text: str, lab: str) -> str:
    """The laboratory as `participants` spells it."""
    spellings = mapping_at(tree_of(text), ("participants",))
    return next((key for key in spellings if name_key(key) == name_key(lab)), lab)


def source_files(rows: Sequence[Result]) -> list[str]:
    return list(dict.fromkeys(row["file"] for row in rows if row["file"]))


def budget_files(text: str, lab: str) -> list[str]:
    submitted = value_at(tree_of(text), ("participants", key_of(text, lab), "submitted"))
    return list(dict.fromkeys(_files_in(submitted)))


def budgets_by_measurand(text: str, lab: str, measurands: Sequence[str]) -> dict[str, Any]:
    """What `submitted` says for each measurand, also if it says one thing for all."""
    submitted = value_at(tree_of(text), ("participants", key_of(text, lab), "submitted"))
    if isinstance(submitted, dict) and "file" not in submitted:
        return dict(submitted)
    return dict.fromkeys(measurands, submitted) if submitted else {}


def _files_in(submitted: Any) -> Iterator[str]:
    """It is a file, or a mapping with a file and how to read it, or one of these by measurand."""
    if isinstance(submitted, str):
        yield submitted
    elif isinstance(submitted, dict):
        for part in [submitted["file"]] if "file" in submitted else submitted.values():
            yield from _files_in(part)


def path_of(home: Path, name: str) -> Path:
    return Path(os.path.normpath(home / name))


def digest_of(path: Path) -> str:
    try:
        return folder.digest_of(folder.checked_path(path.as_posix()))
    except InputError:
        return ""


def sent_in(path: Path) -> Sent:
    """What the file holds. The form is drawn at each edit, but a file is read only once."""
    digest = digest_of(path)
    return _read(path, digest) if digest else read_sent(path)


@functools.lru_cache(maxsize=_KEPT)
def _read(path: Path, _digest: str) -> Sent:
    return read_sent(path)
