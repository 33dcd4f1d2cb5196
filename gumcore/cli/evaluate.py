"""gumcore eval"""

from typing import Annotated

import typer

import gumcore
from gumcore.assignments import assignments, columns
from gumcore.cli import certificates, console, planning
from gumcore.cli.cluster import workers_at
from gumcore.cli.failures import BAD_INPUT
from gumcore.cli.importing import advising_import
from gumcore.cli.reports import DecimalComma, Delivery, deliver
from gumcore.errors import printable
from gumcore.evaluating import Request


def evaluate(
    budget: Annotated[str, typer.Argument(metavar="BUDGET", help="A budget file, YAML or JSON.")],
    trials: Annotated[
        float | None,
        typer.Option(metavar="N", help="Monte Carlo trials, such as 1e7. Default: adaptive."),
    ] = None,
    strict: Annotated[
        bool, typer.Option("--strict", help="Go on to δ/5, even if the verdict is clear before.")
    ] = False,
    seed: Annotated[
        int | None, typer.Option(metavar="S", help="Repeat an earlier run. Default: a new seed.")
    ] = None,
    threads: Annotated[
        int | None, typer.Option(metavar="N", help="Changes only the speed. Default: all cores.")
    ] = None,
    scheduler: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="Run the trials on this Dask cluster.")
    ] = None,
    settings: Annotated[
        list[str] | None,
        typer.Option("--set", metavar="NAME=VALUE", help='Override a parameter: "L=80 mm".'),
    ] = None,
    over: Annotated[
        list[str] | None,
        typer.Option(
            metavar="NAME=VALUES", help='Sweep a parameter: "L=0.5 mm..100 mm" or "L=1 mm, 5 mm".'
        ),
    ] = None,
    points: Annotated[
        int | None, typer.Option(metavar="N", help="Values in the range of --over. Default: 11.")
    ] = None,
    log: Annotated[bool, typer.Option("--log", help="Space them geometrically.")] = False,
    each: Annotated[
        str | None,
        typer.Option(
            metavar="TABLE", help="Evaluate each row: its columns give figures, or labels."
        ),
    ] = None,
    column: Annotated[
        list[str] | None,
        typer.Option(
            metavar="NAME=HEADING", help='What a column of it gives: "L=Nominal", or "label=C".'
        ),
    ] = None,
    sheet: Annotated[
        str | None, typer.Option(metavar="NAME", help="The sheet of that table, in a workbook.")
    ] = None,
    decimal: Annotated[
        str | None, typer.Option(metavar="point|comma", help="Its decimal mark, if in doubt.")
    ] = None,
    show: Annotated[
        list[str] | None,
        typer.Option(metavar="NAME", help="Add the budget of an intermediate result or element."),
    ] = None,
    order: Annotated[
        int | None, typer.Option(metavar="1|2", help="The order of the stated GUM result.")
    ] = None,
    gum_only: Annotated[bool, typer.Option("--gum-only", help="Leave Monte Carlo out.")] = False,
    target_u: planning.TargetU = None,
    indices: planning.Indices = False,
    claim: certificates.Claim = None,
    claim_at: certificates.ClaimAt = None,
    reports: certificates.ReportsOrDcc = None,
    certificate: certificates.Certificates = None,
    identity: certificates.AnyFields = None,
    decimal_comma: DecimalComma = False,
    as_json: console.JsonFlag = False,
) -> None:
    """Evaluate a budget by the GUM and by Monte Carlo."""
    parameters = assignments(settings, "--set")
    request = Request(
        over=assignments(over, "--over"),
        points=points,
        log=log,
        each=each,
        columns=columns(column, example="L=Nominal / mm"),
        sheet=sheet,
        decimal=decimal,
        targets=target_u or (),
        indices=indices,
        claim=claim,
        claim_at=claim_at,
    )
    request.check(parameters)

    with advising_import(budget):
        loaded = gumcore.load(budget, parameters=parameters, show=show or ())
    delivery = Delivery(reports, identity, decimal_comma, as_json, certificates=certificate)
    request.check_claim(loaded)
    certificates.check_files(loaded, delivery, request)
    options: dict[str, object] = {
        "trials": trials,
        "seed": seed,
        "threads": threads,
        "order": order,
    }
    cluster = workers_at(None if gum_only else scheduler)
    with console.progress_bar("Monte Carlo") as progress, cluster as workers:
        options |= workers | {"monte_carlo": not gum_only, "strict": strict, "progress": progress}
        result = request.evaluated(loaded, **options)
    deliver(result, delivery, result.warnings)
    if each is not None:
        _leave_if_rows_failed(result, as_json)


def _leave_if_rows_failed(results: object, as_json: bool) -> None:
    """The screen has named them already, but not on standard error, where a script looks."""
    from gumcore.propagation.set_results import rows_in_words

    if not (isinstance(results, gumcore.ResultSet) and results.failed):
        return
    if as_json:
        for failure in results.failed:
            console.note(str(failure))
    missing = rows_in_words(failure.row for failure in results.failed)
    console.note(f"{printable(results.table)}: no result for {missing}.")
    raise typer.Exit(BAD_INPUT)
