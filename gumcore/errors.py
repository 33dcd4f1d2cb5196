"""The one error that gumcore raises for input it cannot use, and the wording it shares."""

import difflib
import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field

IN_PYTHON = "<budget>"  # stands for the file of a budget that has none

_LONGEST_QUOTATION = 80
# Control characters, direction overrides and lone surrogates, on which a terminal would act, and
# noncharacters, which XML forbids or which mark the prose of a report.
_UNPRINTABLE = re.compile(
    "[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufdd0-\ufdef\ufffe\uffff]"
)


@dataclass(frozen=True)
class Place:
    """A file, or an option of the command line, and the line or cell within it."""

    file: str
    line: int | None = None
    cell: str = ""
    # The keys that lead to it in a YAML or JSON file, where one line may hold many values.
    keys: tuple[str | int, ...] = field(default=(), compare=False, repr=False)
    page: int | None = None

    def __str__(self) -> str:
        text = self.file
        if self.line:
            text += f":{self.line}"
        elif self.page:
            text += f", page {self.page}"
        elif text.endswith(IN_PYTHON):
            text = IN_PYTHON + "".join(f"[{key!r}]" for key in self.keys)
        if self.cell:
            text += f", cell {self.cell}"
        return printable(text)


class InputError(ValueError):
    """Input that cannot be used: where it is, what is wrong, and how to mend it."""

    def __init__(self, cause: str, fix: str, place: Place | None = None) -> None:
        super().__init__(cause, fix, place)
        self.cause = cause
        self.fix = fix
        self.place = place

    def __str__(self) -> str:
        where = f"{self.place}: " if self.place else ""
        return f"{where}{self.cause}\n{self.fix}"


class MissingError(InputError):
    """Nothing is wrong with what is there, but its place still has to be filled in."""


@contextmanager
def located(place: Place, subject: str = "") -> Iterator[None]:
    """Give a place, and what stands there, to errors from code that knows neither."""
    try:
        yield
    except InputError as error:
        if error.place is not None:
            raise
        cause = f"{subject}: {error.cause}" if subject else error.cause
        raise InputError(cause, error.fix, place) from None


def printable(text: str) -> str:
    """A user's text on one line, with nothing in it that a terminal would obey."""
    return _UNPRINTABLE.sub("\ufffd", re.sub(r"[\t\r\n]+", " ", text))


def quoted(text: str) -> str:
    """A user's text as a message cites it."""
    if len(text) > _LONGEST_QUOTATION:
        text = text[: _LONGEST_QUOTATION - 1] + "…"
    return f'"{printable(text)}"'


def listed(names: Iterable[str], conjunction: str = "and", most: int = 8) -> str:
    """Names as a sentence lists them: "a", "b" and "c"."""
    items = [quoted(name) for name in names]
    if len(items) > most:
        items[most - 1 :] = [f"{len(items) - most + 1} more"]
    if len(items) < 2:
        return "".join(items)
    return f"{', '.join(items[:-1])} {conjunction} {items[-1]}"


def suggestion(word: str, known: Iterable[str]) -> str:
    """The sentence 'Did you mean …? ', or nothing when no known word is near."""
    by_lower_case = {name.lower(): name for name in known}
    near = difflib.get_close_matches(word[:_LONGEST_QUOTATION].lower(), by_lower_case, n=1)
    return f"Did you mean {quoted(by_lower_case[near[0]])}? " if near else ""
