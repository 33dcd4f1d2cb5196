"""What all tasks have in common."""

import re
from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, ClassVar

from gumcore.documented import Documented
from gumcore.errors import InputError
from gumcore.progress import Progress
from gumcore.report.document import Document
from gumcore.report.writing import screen_of
from gumcore.web.edits import Draft, Edit, applied

SEED = "1"  # a fixed one, so that only an edit changes a figure

# An option as a message names it, with its placeholder: "--seed", "--set NAME=VALUE".
_FLAG = re.compile(r'(?<![\w"-])--([a-z-]+)\b(?: [A-Z][A-Z=]*\b)?')


class UnfinishedError(Exception):
    """There is nothing to run yet. Its text says what to do next."""

    def __init__(self, step: str, keys: tuple[str | int, ...] = ()) -> None:
        super().__init__(step)
        self.keys = keys  # of the part of the file that is unfinished, if it lies in the file


@dataclass(frozen=True)
class Downloads:
    """The documents that a result gives besides its reports, and a remark on them."""

    labels: Mapping[str, str] = field(default_factory=dict)  # by the end of the file's name
    remark: str = ""


class Task(ABC):
    """One of the things that the workbench does, with a form and a result."""

    # The label of the field for each option of the command line, by which messages then call it.
    labels: ClassVar[Mapping[str, str]]
    # Other advice that only suits a file or the command line: its pattern, and the words for here.
    rewordings: ClassVar[Mapping[str, str]] = {}
    offers_plots: ClassVar[bool] = True  # as downloads of their own
    table_width: ClassVar[int] = 96  # in characters
    picture_width: ClassVar[float | None] = None  # in inches, if not that of a page

    @abstractmethod
    def form(self, draft: Draft) -> dict[str, Any]:
        """The variables that the task's template needs."""

    @abstractmethod
    def run(self, draft: Draft, progress: Progress) -> Documented: ...

    @abstractmethod
    def command(self, draft: Draft) -> list[str]:
        """The arguments with which the command line gives the same numbers."""

    def new_text(self, table: Path | None, audit: Draft) -> str:
        """The text of a new file, empty or from a table. `audit` says how to read that table."""
        raise InputError("this task has no file of its own.", "Choose its files in the form.")

    def edited(self, draft: Draft, edit: Edit) -> str:
        """The text of the draft with the edit made."""
        return applied(draft.text, edit)

    def on_screen(self, result: Documented) -> Document:
        return screen_of(result)

    def diagnosis(self, draft: Draft, error: InputError) -> dict[str, Any]:
        """What the page is told of a run that has ended with this error."""
        return {"problem": problem_of(error, self, draft.path)}

    def while_unfinished(self, draft: Draft, unfinished: UnfinishedError) -> dict[str, Any]:
        """What the page is told if there is nothing to run yet."""
        return {"advice": str(unfinished), **self.figures_in_form(draft, None)}

    def figures_in_form(self, draft: Draft, result: Documented | None) -> dict[str, Any]:
        """What the form itself shows of a result, or can show while it is unfinished."""
        return {}

    def downloads(self, draft: Draft, result: Documented) -> Downloads:
        return Downloads()

    def worded(self, message: str) -> str:
        """A message of the library, which names options, reworded to name the form's fields."""
        for pattern, words in self.rewordings.items():
            message = re.sub(pattern, words, message)
        return self.with_fields(message)

    def with_fields(self, message: str) -> str:
        return _FLAG.sub(self._field, message)

    def _field(self, flag: re.Match[str]) -> str:
        return f"“{self.labels[flag[1]]}”" if flag[1] in self.labels else flag[0]


def problem_of(error: InputError, task: Task | None = None, path: str = "") -> dict[str, Any]:
    """An error as the page takes it, with what is needed to show it at its field.

    `path` is the file that is being edited.
    """
    place = error.place
    in_draft = place if place and Path(place.file) == Path(path) else None
    is_in_other_file = place and place.file and not in_draft and not place.file.startswith("--")
    if is_in_other_file:
        message = f"{place}: {error.cause} {error.fix}"
    elif in_draft and in_draft.cell:  # which may be scrolled out of sight
        message = f"Cell {in_draft.cell}: {error.cause} {error.fix}"
    else:  # the page shows the place itself
        message = f"{error.cause[:1].upper()}{error.cause[1:]} {error.fix}"
    return {
        "message": task.worded(message) if task else message,
        "keys": in_draft.keys if in_draft else (),
        "line": in_draft.line if in_draft else None,
        "cell": place.cell.rpartition("!")[2] if place else "",  # without the name of the sheet
        "flags": flags_in(error),
    }


def flags_in(error: InputError) -> list[str]:
    """The options that an error names, the likeliest culprit first."""
    return _FLAG.findall(f"{error.place or ''} {error.fix} {error.cause}")


def arguments(draft: Draft, flags: Sequence[str]) -> list[str]:
    """These options of the draft, as words of a command line."""
    words = []
    for flag in flags:
        for value in draft.lines(flag):
            words += [f"--{flag}", value]
    return words
