"""What the page shows of a table, be it a budget or the results of a comparison."""

import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field

from gumcore.errors import InputError

NamesByRole = Mapping[str, Sequence[str]]
NO_ROLE = " "  # where none is to be expected, as for an empty row; "" is one that is not known

# Advice on the options of the command line: its pattern, and the words for here.
REWORDINGS = {
    r"say it with --column ROLE=HEADING": "choose it above the column",
    r"Name them with --column ROLE=HEADING": "Choose above each what it holds",
    r"name the columns with --column ROLE=HEADING; the roles are [\w, ]+": (
        "choose above each column what it holds"
    ),
    r'Say it with --row "ROLE=\d+"': "Choose that beside the row",
    r"with --decimal comma or --decimal point": "under “Decimal mark”",
    r"with --only NAME": "under “Budget to take”",
    r"with --at": "under “Length L”",
    r"Leave out --page": "Leave “Page” empty",
}


@dataclass(frozen=True)
class Role:
    """What a column or a row is read as."""

    label: str  # the letter of the column, or the number of the row
    role: str = ""
    # By which a correction may name it, the best first. Without any, it cannot be corrected.
    names: Sequence[str] = ()
    is_corrected: bool = False
    is_guessed: bool = False  # by the arithmetic, so that it may need to be confirmed


@dataclass(frozen=True)
class Entry:
    """A cell."""

    text: str
    address: str = ""  # as messages name it
    state: str = ""  # "read", "passed" (over), or the severity of its finding
    note: str = ""  # why it is passed over, or what was found


@dataclass(frozen=True)
class Line:
    role: Role
    entries: Sequence[Entry]


@dataclass(frozen=True)
class Words:
    """A metrologist's words for roles: those that can be chosen, and those that are only found."""

    choices: Mapping[str, str]
    others: Mapping[str, str] = field(default_factory=dict)


@dataclass(frozen=True)
class Sheet:
    title: str
    columns: Sequence[Role]
    lines: Sequence[Line]
    column_words: Words
    row_words: Words
    notes: Sequence[Entry] = ()  # said under the table: what failed, or was found or passed over
    is_taken: bool = True  # and not one of the other tables of its file


def corrected_role(corrections: NamesByRole, names: Sequence[str]) -> str:
    """The role that the user has given under one of these names, or none."""
    roles = (role for name in names for role, given in corrections.items() if name in given)
    return next(roles, "")


def with_role(
    corrections: NamesByRole, names: Sequence[str], role: str, rivals: Collection[str] = ()
) -> dict[str, list[str]]:
    """The corrections in which these names have that role alone, which their rivals lose."""
    changed = {old: [n for n in given if n not in names] for old, given in corrections.items()}
    if role:
        changed[role] = [*(n for n in changed.get(role, ()) if n not in rivals), names[0]]
    return {role: given for role, given in changed.items() if given}


def as_written(corrections: NamesByRole) -> dict[str, str | list[str]]:
    """A single name needs no brackets."""
    return {role: list(names) if names[1:] else names[0] for role, names in corrections.items()}


def in_words(message: str) -> str:
    for pattern, words in REWORDINGS.items():
        message = re.sub(pattern, words, message)
    return message


def note_of(error: InputError) -> Entry:
    message = f"{error.cause[:1].upper()}{error.cause[1:]} {error.fix}"
    return Entry(in_words(message), state="error")
