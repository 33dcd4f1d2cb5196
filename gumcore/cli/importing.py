"""gumcore import"""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from gumcore.cli import console
from gumcore.errors import InputError, Place, printable

if TYPE_CHECKING:
    from gumcore.importing.conversion import ImportedBudget


def import_(
    file: Annotated[
        str,
        typer.Argument(metavar="FILE", help="A file of Suncal or the NIST Uncertainty Machine."),
    ],
    destination: Annotated[
        str, typer.Argument(metavar="[TO]", help="A folder or a file name.", show_default=False)
    ] = ".",
    as_json: console.JsonFlag = False,
) -> None:
    """Write a budget file from another tool's file."""
    from gumcore.importing.conversion import import_file

    imported = import_file(file)
    written = list(zip(imported.write(destination), imported.budgets, strict=True))
    if as_json:
        budgets = [_as_json(path, budget) for path, budget in written]
        console.print_json({"source": file, "tool": imported.tool, "budgets": budgets})
    else:
        for path, budget in written:
            _show(path, budget)
    if not all(budget.is_ready for budget in imported.budgets):
        raise typer.Exit(1)


def _as_json(path: Path, budget: "ImportedBudget") -> dict[str, Any]:
    return {
        "file": str(path),
        "title": budget.title,
        "ready": budget.is_ready,
        "options": budget.options,
        "notes": [{"kind": note.kind, "message": note.message} for note in budget.notes],
    }


def _show(path: Path, budget: "ImportedBudget") -> None:
    from gumcore.shell import command_line

    command = printable(command_line(["gumcore", "eval", str(path), *budget.options]))
    typer.echo(f"Wrote {printable(str(path))}.")
    for note in budget.notes:
        typer.echo(f"  {note}")
    typer.echo(
        f"Try: {command}" if budget.is_ready else f"Mend what is unresolved, then: {command}"
    )


@contextmanager
def advising_import(file: str) -> Iterator[None]:
    """If the file is refused within, and is another tool's, the error says so instead."""
    try:
        yield
    except InputError:
        from gumcore.importing.recognition import kind_of
        from gumcore.shell import command_line

        kind = kind_of(Path(file))
        if kind is None:
            raise
        command = printable(command_line(["gumcore", "import", file]))
        fix = kind.refusal or f"Make a budget file of it: {command}"
        raise InputError(f"this is {kind.description}.", fix, Place(file)) from None
