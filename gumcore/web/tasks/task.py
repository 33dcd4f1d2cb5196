"""What all tasks have in common."""

import re
from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, ClassVar

from gumcore.errors import InputError
from gumcore.montecarlo.simulation import Progress
from gumcore.propagation.results import Documented
from gumcore.report.document import Document
from gumcore.report.writing import document_of
from gumcore.web.edits import Draft, Edit, applied

SEED = "1"  # a fixed one, so that only an edit changes a figure

_FLAG = re.compile(r'(?<![\w"-])--([a-z-]+)\b(?: [A-Z][A-Z=]*\b)?')


class UnfinishedError(Exception):
    """There is nothing to run yet. Its text says what to do next."""


class Task(ABC):
    # The label of the field for each option of the command line, by which messages then call it.
    labels: ClassVar[Mapping[str, str]]
    rewordings: ClassVar[Mapping[str, str]] = {}  # by pattern, of other advice
    table_width: ClassVar[int] = 96  # in characters

    @abstractmethod
    def form(self, draft: Draft) -> dict[str, Any]:
        """What its template needs."""

    @abstractmethod
    def run(self, draft: Draft, progress: Progress) -> Documented: ...

    @abstractmethod
    def command(self, draft: Draft) -> list[str]:
        """The arguments with which the command line gives the same numbers."""

    def new_text(self, table: Path | None, audit: Draft) -> str:
        """Of a file that starts from nothing, or from a table, which the audit may know to read."""
        raise InputError("this task has no file of its own.", "Choose its files in the form.")

    def edited(self, draft: Draft, edit: Edit) -> str:
        return applied(draft.text, edit)

    def on_screen(self, result: Documented) -> Document:
        return document_of(result)

    def worded(self, message: str) -> str:
        """The library's advice is for the command line. Here it names fields."""
        for pattern, words in self.rewordings.items():
            message = re.sub(pattern, words, message)
        return _FLAG.sub(self._field, message)

    def _field(self, flag: re.Match[str]) -> str:
        return f"“{self.labels[flag[1]]}”" if flag[1] in self.labels else flag[0]


def flags_in(error: InputError) -> list[str]:
    """The options that it names, the likeliest culprit first."""
    return _FLAG.findall(f"{error.place or ''} {error.fix} {error.cause}")


def arguments(draft: Draft, flags: Sequence[str]) -> list[str]:
    return [word for flag in flags for line in draft.lines(flag) for word in (f"--{flag}", line)]
