"""The exit status of a command that fails. Status 1 is kept for a check that has failed."""

import os
import sys
import traceback
from typing import Any, NoReturn

from typer.core import TyperGroup

from gumcore.cli import console
from gumcore.errors import InputError

BAD_INPUT, INTERNAL_FAILURE, CLOSED_PIPE = 2, 3, 141


class Commands(TyperGroup):
    """The commands, with the two kinds of exception caught that typer would turn into status 1."""

    def invoke(self, ctx: Any) -> Any:
        try:
            return super().invoke(ctx)
        except (EOFError, OSError) as error:
            leave(error)


def leave(error: Exception) -> NoReturn:
    """Say what went wrong, and exit with the status for that kind of failure."""
    if isinstance(error, BrokenPipeError):  # as after "| head"
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # for the flush at the exit
        raise SystemExit(CLOSED_PIPE)
    if isinstance(error, InputError):
        console.note(str(error))
        raise SystemExit(BAD_INPUT)
    traceback.print_exception(error)
    console.note("gumcore has failed, through no fault of the input. Please report the above.")
    raise SystemExit(INTERNAL_FAILURE)
