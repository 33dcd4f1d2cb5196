"""gumcore compare"""

from typing import Annotated, Any

import typer

import gumcore
from gumcore.cli import console
from gumcore.errors import InputError, Place, quoted


def _option(metavar: str, help: str) -> Any:
    return typer.Option(metavar=metavar, help=help)


def compare(
    source: Annotated[
        str,
        typer.Argument(metavar="TABLE_OR_YAML", help="A table of results, or a comparison file."),
    ],
    reference: Annotated[
        str | None,
        _option(
            "NAME",
            "weighted-mean (default), mean, median, dersimonian-laird, "
            "mandel-paule, power-moderated or algorithm-a.",
        ),
    ] = None,
    reference_lab: Annotated[
        str | None, _option("LAB", "Take its result as the reference value.")
    ] = None,
    side_by_side: Annotated[
        bool, typer.Option("--side-by-side", help="Also show every other reference value.")
    ] = False,
    u_reference: Annotated[str | None, _option("HOW", "reported (default) or spread.")] = None,
    doe: Annotated[str | None, _option("HOW", "correlated (default) or independent.")] = None,
    exclude: Annotated[
        str | None, _option("RULE", "none (default), en, birge, grubbs or largest-subset.")
    ] = None,
    drift: Annotated[str | None, _option("HOW", "none (default), linear or pilot.")] = None,
    pilot: Annotated[
        str | None, _option("LAB", "Its further results are repeat measurements.")
    ] = None,
    instability: Annotated[
        str | None, _option("U", 'Add this u to each d: "5 nm", or "pilot".')
    ] = None,
    sigma_pt: Annotated[str | None, _option("S", "The standard deviation for z scores.")] = None,
    loop_correlation: Annotated[
        str | None, _option("R", "Of a laboratory's results in two loops.")
    ] = None,
    pairs: Annotated[
        bool, typer.Option("--pairs", help="Also compare each pair of laboratories.")
    ] = False,
    trials: Annotated[str | None, _option("N", "For Monte Carlo. Default: 1e6.")] = None,
    seed: Annotated[str | None, _option("S", "Repeat an earlier Monte Carlo run.")] = None,
    column: Annotated[
        list[str] | None,
        _option(
            "ROLE=HEADING",
            "Name a column: lab, value, u, U, k, measurand, "
            "nominal, unit, date, contributes, loop or ignore.",
        ),
    ] = None,
    k: Annotated[
        str | None,
        typer.Option("--k", metavar="K", help="Of uncertainties that state none; 1 if standard."),
    ] = None,
    unit: Annotated[str | None, _option("SYMBOL", "Of figures that state none.")] = None,
    decimal: Annotated[str | None, _option("MARK", "point or comma.")] = None,
    dates: Annotated[str | None, _option("ORDER", "day-first, month-first or year-first.")] = None,
    sheet: Annotated[str | None, _option("NAME", "The sheet of a workbook.")] = None,
    rows: Annotated[str | None, _option("WHAT", "labs or measurands, in a wide table.")] = None,
    uncertainties: Annotated[
        str | None, _option("FILE", "A second matrix, of the uncertainties.")
    ] = None,
    as_json: console.JsonFlag = False,
) -> None:
    """Analyse an interlaboratory comparison."""
    from gumcore.report.comparison import comparison_document

    table = {
        "columns": _columns(column) if column else None,
        "k": k,
        "unit": unit,
        "decimal": decimal,
        "dates": dates,
        "sheet": sheet,
        "rows": rows,
        "uncertainties": uncertainties,
    }
    with console.progress_bar("Measurands") as progress:
        result = gumcore.compare(
            source,
            progress=progress,
            table=table,
            reference=reference,
            reference_lab=reference_lab,
            side_by_side=side_by_side or None,
            u_reference=u_reference,
            doe=doe,
            exclude=exclude,
            drift=drift,
            pilot=pilot,
            instability=instability,
            sigma_pt=sigma_pt,
            loop_correlation=loop_correlation,
            pairs=pairs or None,
            trials=trials,
            seed=seed,
        )
    if as_json:
        console.print_json(result.to_dict(), result.warnings)
    else:
        console.print_document(comparison_document(result))


def _columns(texts: list[str]) -> dict[str, list[str]]:
    columns: dict[str, list[str]] = {}
    for text in texts:
        role, equals, heading = (part.strip() for part in text.partition("="))
        if not (role and equals and heading):
            fix = 'Write it like --column "value=Deviation".'
            raise InputError(f"{quoted(text)} is not ROLE=HEADING.", fix, Place("--column"))
        columns.setdefault(role, []).append(heading)
    return columns
