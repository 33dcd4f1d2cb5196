"""gumcore verify"""

from typing import Annotated

import typer

import gumcore
from gumcore.cli import console


def verify(
    seed: Annotated[int, typer.Option(metavar="S", help="The seed of the Monte Carlo runs.")] = 1,
    as_json: console.JsonFlag = False,
) -> None:
    """Run the standards' examples on this machine, as a record of validation."""
    from gumcore.report.verification import verification_document

    with console.progress_bar("Examples") as progress:
        record = gumcore.verify(seed=seed, progress=progress)
    if as_json:
        console.print_json(record.to_dict())
    else:
        console.print_document(verification_document(record))
    raise typer.Exit(0 if record.passed else 1)
