"""gumcore eval"""

from typing import Annotated

import typer

import gumcore
from gumcore.cli import console
from gumcore.errors import InputError, Place, quoted


def evaluate(
    budget: Annotated[str, typer.Argument(metavar="BUDGET", help="A budget file, YAML or JSON.")],
    trials: Annotated[
        float | None,
        typer.Option(metavar="N", help="Monte Carlo trials, such as 1e7. Default: adaptive."),
    ] = None,
    seed: Annotated[
        int | None, typer.Option(metavar="S", help="Repeat an earlier run. Default: a new seed.")
    ] = None,
    threads: Annotated[
        int | None, typer.Option(metavar="N", help="Changes only the speed. Default: all cores.")
    ] = None,
    settings: Annotated[
        list[str] | None,
        typer.Option("--set", metavar="NAME=VALUE", help='Override a parameter: "L=80 mm".'),
    ] = None,
    gum_only: Annotated[bool, typer.Option("--gum-only", help="Leave Monte Carlo out.")] = False,
    as_json: console.JsonFlag = False,
) -> None:
    """Evaluate a budget by the GUM and by Monte Carlo."""
    loaded = gumcore.load(budget, parameters=_assignments(settings or [], "--set"))
    with console.monte_carlo_progress() as progress:
        result = gumcore.evaluate(
            loaded,
            trials=trials,  # type: ignore[arg-type]  # the library refuses a fraction
            seed=seed,
            threads=threads,
            monte_carlo=not gum_only,
            progress=progress,
        )
    if as_json:
        console.print_json(result.to_dict())
        for warning in result.warnings:
            console.note(f"Warning: {warning}")
    else:
        from gumcore.report.evaluation import evaluation_document

        console.print_document(evaluation_document(result))


def _assignments(texts: list[str], option: str) -> dict[str, str]:
    assignments: dict[str, str] = {}
    for text in texts:
        name, equals, value = (part.strip() for part in text.partition("="))
        if not (name and equals and value):
            fix = f'Write it in quotes, as in {option} "L=80 mm".'
            raise InputError(f"{quoted(text)} is not NAME=VALUE.", fix, Place(option))
        if name in assignments:
            raise InputError(f"{quoted(name)} is given twice.", "Keep one.", Place(option))
        assignments[name] = value
    return assignments
