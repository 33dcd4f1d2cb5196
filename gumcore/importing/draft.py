"""A budget file in the making, with a note for everything that was not carried over as it stood."""

import re
from dataclasses import dataclass, field
from typing import Any, Literal

from gumcore.errors import InputError, printable, quoted

NoteKind = Literal["unresolved", "differs", "left out"]

_NUMBER = re.compile(r"[-+]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?")


@dataclass(frozen=True)
class Note:
    """Something that was not carried over as it stood.

    "unresolved": the budget would not mean what the file did, so it stops until that is mended.
    "differs": it means the same, but the two programs compute some figure differently.
    "left out": no figure depends on it.
    """

    kind: NoteKind
    message: str

    def __str__(self) -> str:
        return f"{self.kind.capitalize()}: {self.message}"


@dataclass
class Entry:
    """An input, a component or an output, with the comments that stand above it."""

    subject: str  # as a note names it
    keys: dict[str, Any] = field(default_factory=dict)
    comments: list[str] = field(default_factory=list)
    components: list["Entry"] = field(default_factory=list)


@dataclass
class Draft:
    tool: str
    title: str
    description: str = ""
    model: list[str] = field(default_factory=list)
    solve: list[dict[str, Any]] = field(default_factory=list)
    outputs: dict[str, Entry] = field(default_factory=dict)
    parameters: dict[str, str] = field(default_factory=dict)
    parameter_remarks: dict[str, str] = field(default_factory=dict)
    inputs: dict[str, Entry] = field(default_factory=dict)
    correlations: list[dict[str, Any]] = field(default_factory=list)
    options: list[str] = field(default_factory=list)  # of "gumcore eval"
    top: Entry = field(default_factory=lambda: Entry(""))  # for what concerns the whole file
    notes: list[Note] = field(default_factory=list)

    def note(self, kind: NoteKind, message: str, entry: Entry | None = None) -> None:
        entry = entry or self.top
        entry.comments.append(str(Note(kind, message)))
        if kind == "unresolved":
            # No budget file has this key, so the evaluation stops on its line.
            entry.keys["unresolved"] = "see above"
        if entry.subject:
            message = f"{entry.subject}: {message}"
        self.notes.append(Note(kind, printable(message)))

    def run_with(self, trials: str | None, seed: str | None) -> None:
        """Takes the settings of Monte Carlo, which are options here and no part of a budget."""
        for option, setting in (("--trials", trials), ("--seed", seed)):
            if setting is None:
                continue
            if is_number(setting) and float(setting).is_integer() and float(setting) >= 0:
                self.options += [option, str(int(float(setting)))]
            else:
                self.note("left out", f"{quoted(setting)} is no whole number, for {option}.")
        if "--seed" in self.options:
            self.top.comments.append("The seed repeats a run here, but not the other tool's draws.")


def is_number(text: object) -> bool:
    return isinstance(text, str) and bool(_NUMBER.fullmatch(text.strip()))


def number(text: object, what: str) -> str:
    """The text of a plain number, with the digits that it has."""
    if not is_number(text):
        cause = "is missing" if text is None else f"is {quoted(str(text))}, which is not a number"
        raise InputError(f"{what} {cause}.", "Write it like 0.25 or 2.5e-1.")
    return str(text).strip()


def figure(value: float) -> str:
    """A number that was worked out here, without the noise in its last digits."""
    return f"{value:.15g}"
