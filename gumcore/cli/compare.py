"""gumcore compare"""

from collections.abc import Iterable
from typing import Annotated

import typer

import gumcore
from gumcore.assignments import columns
from gumcore.cli import console
from gumcore.cli.options import option
from gumcore.cli.reports import DecimalComma, Delivery, IdentityFields, Reports, deliver
from gumcore.comparison.methods import DEFAULT_ESTIMATOR, DEFAULT_RULE, ESTIMATORS, RULES


def _one_of(names: Iterable[str], default: str) -> str:
    """The help for a choice, such as "none (default), en or birge."."""
    *others, last = (f"{name} (default)" if name == default else name for name in names)
    return f"{', '.join(others)} or {last}."


def compare(
    source: Annotated[
        str,
        typer.Argument(metavar="TABLE_OR_YAML", help="A table of results, or a comparison file."),
    ],
    reference: Annotated[str | None, option("NAME", _one_of(ESTIMATORS, DEFAULT_ESTIMATOR))] = None,
    reference_lab: Annotated[
        str | None, option("LAB", "Take its result as the reference value.")
    ] = None,
    side_by_side: Annotated[
        bool,
        typer.Option("--side-by-side", help="Also show every other reference value and verdict."),
    ] = False,
    u_reference: Annotated[
        str | None,
        option(
            "HOW",
            "reported (default) or spread; for dersimonian-laird, bootstrap or knapp-hartung.",
        ),
    ] = None,
    doe: Annotated[
        str | None, option("HOW", "correlated (default), independent or leave-one-out.")
    ] = None,
    exclude: Annotated[str | None, option("RULE", _one_of(RULES, DEFAULT_RULE))] = None,
    drift: Annotated[str | None, option("HOW", "none (default), linear or pilot.")] = None,
    pilot: Annotated[
        str | None, option("LAB", "Its further results are repeat measurements.")
    ] = None,
    replicates: Annotated[
        str | None, option("HOW", "mean: average the several rows of each laboratory.")
    ] = None,
    instability: Annotated[
        str | None, option("U", 'Add this u to each d: "5 nm", or "pilot".')
    ] = None,
    sigma_pt: Annotated[str | None, option("S", "The standard deviation for z scores.")] = None,
    loop_correlation: Annotated[
        str | None, option("R", "Of a laboratory's results in two loops.")
    ] = None,
    pairs: Annotated[
        bool, typer.Option("--pairs", help="Also compare each pair of laboratories.")
    ] = False,
    codes: Annotated[
        str | None,
        option("KEY.csv", "Replace names by codes. This file has the key, or is made to hold it."),
    ] = None,
    trials: Annotated[str | None, option("N", "For Monte Carlo. Default: 1e6.")] = None,
    seed: Annotated[str | None, option("S", "Repeat an earlier Monte Carlo run.")] = None,
    column: Annotated[
        list[str] | None,
        option(
            "ROLE=HEADING",
            "Name a column: lab, value, u, U, k, dof, measurand, "
            "nominal, unit, date, contributes, loop, replicate or ignore.",
        ),
    ] = None,
    row: Annotated[
        list[str] | None,
        option("ROLE=LABEL", "Name a row, by its first text or number: result, heading or ignore."),
    ] = None,
    k: Annotated[
        str | None,
        typer.Option("--k", metavar="K", help="Of uncertainties that state none; 1 if standard."),
    ] = None,
    unit: Annotated[str | None, option("SYMBOL", "Of figures that state none.")] = None,
    decimal: Annotated[str | None, option("MARK", "point or comma.")] = None,
    dates: Annotated[str | None, option("ORDER", "day-first, month-first or year-first.")] = None,
    sheet: Annotated[str | None, option("NAME", "The sheet of a workbook.")] = None,
    page: Annotated[str | None, option("N", "One page of a PDF.")] = None,
    number: Annotated[
        str | None, typer.Option("--table", metavar="N", help="Which of several tables.")
    ] = None,
    rows: Annotated[str | None, option("WHAT", "labs or measurands, in a wide table.")] = None,
    uncertainties: Annotated[
        str | None, option("FILE", "A second matrix, of the uncertainties.")
    ] = None,
    vocabulary: Annotated[
        str | None, option("FILE", "Further words for headings and labels.")
    ] = None,
    shows_all: Annotated[
        bool, typer.Option("--all", help="Show every table, and not only the main ones.")
    ] = False,
    reports: Reports = None,
    identity: IdentityFields = None,
    decimal_comma: DecimalComma = False,
    as_json: console.JsonFlag = False,
) -> None:
    """Analyse an interlaboratory comparison."""

    table = {
        "columns": columns(column),
        "row_roles": columns(row, "--row", "ignore=12"),
        "k": k,
        "unit": unit,
        "decimal": decimal,
        "dates": dates,
        "sheet": sheet,
        "page": page,
        "number": number,
        "rows": rows,
        "vocabulary": vocabulary,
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
            replicates=replicates,
            instability=instability,
            sigma_pt=sigma_pt,
            loop_correlation=loop_correlation,
            pairs=pairs or None,
            codes=codes,
            trials=trials,
            seed=seed,
        )
    if result.method.coded:
        console.note("Codes stand for the names. Keep the file of their key apart.")
    deliver(result, Delivery(reports, identity, decimal_comma, as_json, shows_all), result.warnings)
