"""gumcore audit"""

import glob
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, NoReturn, cast

import typer

import gumcore
from gumcore.assignments import assignments, columns
from gumcore.cli import console
from gumcore.cli.options import option
from gumcore.cli.reports import DecimalComma, Delivery, IdentityFields, Reports, deliver
from gumcore.errors import InputError

if TYPE_CHECKING:
    from gumcore.auditing.options import FileToRead
    from gumcore.tables.numbers import DecimalMark


def audit(
    tables: Annotated[
        list[str],
        typer.Argument(
            metavar="TABLE...",
            help='Budget tables, or budget files with "claimed". One with options of its own is '
            'written like "{file: a.pdf, page: 2}".',
        ),
    ],
    model: Annotated[str | None, option("BUDGET", "The protocol's measurement equation.")] = None,
    output: Annotated[str | None, option("NAME", "The model's output, if it has several.")] = None,
    settings: Annotated[
        list[str] | None,
        typer.Option("--set", metavar="NAME=VALUE", help="Override a parameter of the model."),
    ] = None,
    row_map: Annotated[
        list[str] | None,
        typer.Option("--map", metavar="ROW=INPUT", help="Match a row to an input of the model."),
    ] = None,
    comparison: Annotated[str | None, option("FILE", "The results that were reported.")] = None,
    measurand: Annotated[str | None, option("NAME", "The one in the comparison.")] = None,
    lab: Annotated[str | None, option("NAME", "The one in the comparison.")] = None,
    only: Annotated[str | None, option("NAME", "Take one of several budgets.")] = None,
    export: Annotated[str | None, option("FILE", "Write the table as a budget file.")] = None,
    column: Annotated[list[str] | None, option("ROLE=HEADING", "Name a column.")] = None,
    row: Annotated[
        list[str] | None, option("ROLE=LABEL", "Name a row, by its label or number.")
    ] = None,
    page: Annotated[int | None, option("N", "Take one page of a PDF.")] = None,
    at: Annotated[
        str | None, option("LENGTH", "For a budget in terms of L. Default: 100 mm.")
    ] = None,
    vocabulary: Annotated[
        str | None, option("FILE", "Further words for headings and totals.")
    ] = None,
    decimal: Annotated[str | None, option("MARK", "point or comma.")] = None,
    reports: Reports = None,
    split: Annotated[
        bool, typer.Option("--split", help="Write each budget's page to a file of its own, too.")
    ] = False,
    identity: IdentityFields = None,
    decimal_comma: DecimalComma = False,
    as_json: console.JsonFlag = False,
) -> None:
    """Check participants' budgets from the tables that they sent."""
    from gumcore.auditing.batch import Batch
    from gumcore.auditing.options import HowToRead

    files = [file for text in tables for file in _files_of(text)]
    if not model and (output or settings or row_map):
        raise InputError("--output, --set and --map belong to a model.", "Add --model BUDGET.")
    if not comparison and (measurand or lab):
        raise InputError("--measurand and --lab belong to a comparison.", "Add --comparison FILE.")
    if export and len(files) > 1:
        raise InputError("--export takes one table.", "Export them one at a time.")
    if split and not reports:
        raise InputError("--split needs a report to split.", "Add one, such as -o audit.pdf.")
    how_to_read = HowToRead(
        only=only,
        columns=columns(column),
        rows=columns(row, "--row", "U=12"),
        decimal=cast("DecimalMark | None", decimal),  # which is checked with the other options
        page=page,
        at=at,
        vocabulary=vocabulary,
    )
    with console.progress_bar("Budgets") as progress:
        batch = Batch(files, how_to_read, progress)
        result = batch.audit(
            model=gumcore.load(model, parameters=assignments(settings, "--set")) if model else None,
            output=output,
            row_map=assignments(row_map, "--map", "face flatness=δA_F"),
            comparison=comparison,
            measurand=measurand,
            lab=lab,
        )
    new_files = {export: lambda: batch.export().encode()} if export else None
    _show_and_exit(result, Delivery(reports, identity, decimal_comma, as_json), new_files, split)


def _show_and_exit(
    result: "gumcore.Audit",
    delivery: Delivery,
    new_files: Mapping[str, Callable[[], bytes]] | None,
    split: bool,
) -> NoReturn:
    """The status is 2 if a file could not be read, and else 1 if a budget failed."""
    findings = [finding for budget in result.budgets for finding in budget.findings]
    unreadable = [finding.message for finding in findings if finding.code == "unreadable"]
    if delivery.as_json or len(unreadable) < len(result.budgets):
        deliver(result, delivery, new_files=new_files)
    if split:
        _write_separately(result, delivery)
    for message in unreadable:
        console.note(message)
    if unreadable:
        raise typer.Exit(2)
    raise typer.Exit(0 if result.passed else 1)


def _write_separately(result: "gumcore.Audit", delivery: Delivery) -> None:
    from gumcore.report.audit.separate import write_separately
    from gumcore.report.writing import identity_for

    fields = assignments(delivery.identity, "--identity")
    identity = identity_for(result, fields, delivery.decimal_comma)
    for report in delivery.reports or ():
        for path in write_separately(result, Path(report), identity):
            console.note(f"Wrote {path}.")


def _files_of(text: str) -> list["FileToRead"]:
    """The files that an argument names. One in braces is a file with options of its own."""
    from gumcore.auditing.batch import is_lock_file
    from gumcore.budget.tree import read_tree

    if text.startswith("{") and text.endswith("}"):
        return [read_tree(text, text)[0]]
    return [file for file in _expanded(text) if not is_lock_file(file)]


def _expanded(text: str) -> list[str]:
    """The files that a wildcard names, since the shells of Windows leave that to the program."""
    matches = [] if Path(text).exists() else sorted(glob.glob(text))  # noqa: PTH207
    return matches or [text]
