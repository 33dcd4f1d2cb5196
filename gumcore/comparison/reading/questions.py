"""Asks the user, in one message, for all that a table leaves open."""

import re
import shlex
from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import Any

from gumcore.comparison.schema import ComparisonFile, TableOptions
from gumcore.errors import InputError, Place, listed, printable

Option = tuple[str, str]  # a flag without its dashes, and its value

_KEYS_OF_FLAGS = {"table": "number", "column": "columns"}
_FLAGS_OF_KEYS = {key: flag for flag, key in _KEYS_OF_FLAGS.items()}
_FLAGS_OF_ROLES = {"columns": "--column", "row_roles": "--row"}
COMMAND_LEAD = "Check each of these options, and run:"
# What a shell acts on even within double quotes: ", $, `, !, and a backslash doubled or at the end.
_ACTIVE_IN_QUOTES = re.compile(r'["$`!]|\\(\\|$)')


class OpenChoiceError(InputError):
    """A question that an option settles. Its likeliest answer is shown, but never taken."""

    def __init__(self, cause: str, fix: str, place: Place | None, *likeliest: Option) -> None:
        super().__init__(cause, fix, place)
        self.likeliest = likeliest


def headings_not_known(headings: Collection[str]) -> str:
    if len(headings) > 1:
        return f"the headings {listed(headings)} are not known"
    return f"the heading {listed(headings)} is not known"


def answered(choices: ComparisonFile, question: OpenChoiceError) -> ComparisonFile:
    """Adds the likeliest answer to the choices, so that reading on shows what else is open."""
    for flag, value in question.likeliest:
        key, table = _KEYS_OF_FLAGS.get(flag, flag), choices.table
        if key == "columns":
            role, _, name = value.partition("=")
            columns = {**table.columns, role: [*table.columns.get(role, ()), name]}
            change: dict[str, Any] = {"table": table.model_copy(update={key: columns})}
        elif key in TableOptions.model_fields:
            change = {"table": table.model_copy(update={key: value})}
        else:
            change = {key: value}
        choices = choices.model_copy(update=change)
    return choices


def in_one_message(
    questions: Sequence[OpenChoiceError], remaining: InputError | None, command: Sequence[str]
) -> InputError:
    """Gives one error that asks all the questions, and shows a command with their answers.

    `remaining` is a fault that no option mends, and `command` is the one that was run.
    """
    first, *others = questions
    lines = [first.fix]
    lines += [f"Also, {_in_a_line(question)}" for question in others]
    if remaining:
        lines.append(f"With these options there remains {_in_a_line(remaining)}")
    if command:
        answers = [option for question in questions for option in question.likeliest]
        lines += [COMMAND_LEAD, "  " + " ".join(map(_for_a_shell, _with(command, answers)))]
    return InputError(first.cause, "\n".join(lines), first.place)


def _in_a_line(error: InputError) -> str:
    where = f"{error.place}: " if error.place else ""
    return f"{where}{error.cause} {error.fix}"


def _with(command: Sequence[str], options: Sequence[Option]) -> list[str]:
    return [*command, *(word for flag, value in options for word in (f"--{flag}", value))]


def _for_a_shell(word: str) -> str:
    """Double quotes serve on Windows too, unless a shell would act on what is within them."""
    word = printable(word)
    if shlex.quote(word) == word or _ACTIVE_IN_QUOTES.search(word):
        return shlex.quote(word)
    return f'"{word}"'


def command_for(file: str, given: Mapping[str, Any]) -> list[str]:
    """Gives the command that makes these choices, as far as there are options for them."""
    file = f"./{file}" if file.startswith("-") else file
    return ["gumcore", "compare", file, *_arguments(given)]


def _arguments(given: Mapping[str, Any]) -> Iterator[str]:
    for key, value in given.items():
        flag = "--" + _FLAGS_OF_KEYS.get(key, key).replace("_", "-")
        if key == "table" and isinstance(value, Mapping):
            yield from _arguments(value)
        elif key in _FLAGS_OF_ROLES and isinstance(value, Mapping):
            yield from _role_arguments(_FLAGS_OF_ROLES[key], value)
        elif key in ("pairs", "side_by_side"):
            if value == "True":
                yield flag
        elif isinstance(value, str) and key not in ("title", "description"):
            yield from (flag, value)


def _role_arguments(flag: str, roles: Mapping[str, str | Sequence[str]]) -> Iterator[str]:
    for role, names in roles.items():
        for name in [names] if isinstance(names, str) else names:
            yield from (flag, f"{role}={name}")
