"""The gathered results in a comparison's text, and the files that they and the budgets are from."""

import functools
import os
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from gumcore.comparison.data import name_key
from gumcore.comparison.loading import are_rows_of_cells
from gumcore.comparison.reading.gathered import HEADINGS, are_gathered
from gumcore.comparison.reading.one_lab.printed import Result
from gumcore.errors import InputError
from gumcore.gathering.measurands import has_value
from gumcore.gathering.proposal import completed
from gumcore.gathering.sent import Sent, read_sent
from gumcore.web import folder
from gumcore.web.edits import Draft
from gumcore.web.sheets.result_edits import with_rows_renumbered
from gumcore.web.splicing import with_lines, without
from gumcore.web.trees import mapping_at, tree_of, value_at

_USUAL_ORDER = ("lab", "measurand", "value", "u", "U", "k", "dof", "date", "loop", "file")
_NUMBER = "\0number"  # the key, which no heading can be, of a row's number in the text
_FIRST_ROW = 2  # the number of that below the headings
_KEPT = 256  # files that have been read


def gathered_rows(text: str) -> list[Result]:
    """The rows by their headings. There are none unless a column names the file of each."""
    cells: Any = value_at(tree_of(text), ("results",))
    if not are_rows_of_cells(cells):
        return []
    headings, *body = ([cell or "" for cell in row] for row in cells)
    is_regular = len(set(headings)) == len(headings) >= max(map(len, cells))
    if not is_regular or not are_gathered(headings):
        return []
    blank = dict.fromkeys(headings, "")
    return [
        blank | dict(zip(headings, row, strict=False)) | {_NUMBER: str(number)}
        for number, row in enumerate(body, _FIRST_ROW)
    ]


def with_rows(text: str, rows: Sequence[Result]) -> str:
    if not rows:
        return without(without(text, ("table",)), ("results",))
    rows = completed(rows)
    headings = _headings(text, rows)
    body = [[row.get(heading, "") for heading in headings] for row in rows]
    # A row that the pilot has given a role is named by its number, which may now be another.
    moved = {int(row[_NUMBER]): n for n, row in enumerate(rows, _FIRST_ROW) if _NUMBER in row}
    text = with_rows_renumbered(text, ({1: 1} | moved).get)
    return with_lines(text, ("results",), [headings, *body])


def _headings(text: str, rows: Sequence[Result]) -> list[str]:
    """Columns keep their places, since the pilot may have named one by its letter."""
    needed = _headings_needed(rows)
    present = value_at(tree_of(text), ("results", 0), []) if gathered_rows(text) else []
    present = [heading or "" for heading in present]
    headings = [*present, *(h for h in _USUAL_ORDER if h in needed and h not in present)]
    if value_at(tree_of(text), ("table", "columns")) or not set(headings) <= set(_USUAL_ORDER):
        return headings
    return sorted(headings, key=_USUAL_ORDER.index)


def _headings_needed(rows: Sequence[Result]) -> set[str]:
    needed = {heading for row in rows for heading, cell in row.items() if cell} | set(HEADINGS)
    if not all(map(has_value, rows)):
        needed |= {"u", "U", "k"}  # in which to type
    if not any(map(has_value, rows)):
        needed.add("measurand")
    return needed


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


def chosen_file(draft: Draft, file: str) -> Sent:
    """One that the pilot has chosen, which must be within the workbench's folder."""
    path = path_of(Path(draft.path).parent, file)
    return sent_in(folder.checked_path(path.as_posix()))


def sent_in(path: Path) -> Sent:
    """What the file holds. The form is drawn at each edit, but a file is read only once."""
    digest = digest_of(path)
    return _read(path, digest) if digest else read_sent(path)


@functools.lru_cache(maxsize=_KEPT)
def _read(path: Path, _digest: str) -> Sent:
    return read_sent(path)
