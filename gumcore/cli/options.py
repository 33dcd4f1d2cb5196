"""A short way to declare an option, for the commands that have many."""

from typing import Any

import typer


def option(metavar: str, help: str) -> Any:
    return typer.Option(metavar=metavar, help=help)
