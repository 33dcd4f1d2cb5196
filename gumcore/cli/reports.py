"""How every command gives its result: as JSON or on the screen, and in the reports asked for."""

import shlex
import sys
from collections.abc import Collection, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from gumcore.cli import console

if TYPE_CHECKING:
    from gumcore.propagation.results import Documented


def _checked(paths: list[str] | None) -> list[str] | None:
    if paths:
        from gumcore.report.writing import check_path

        for path in paths:
            check_path(Path(path))
    return paths


Reports = Annotated[
    list[str] | None,
    typer.Option(
        "-o",
        "--report",
        metavar="FILE",
        callback=_checked,
        help="Write a report: .html, .pdf, .xlsx, .md, .tex, .csv, .svg or .png.",
    ),
]


def deliver(
    result: "Documented",
    reports: list[str] | None,
    as_json: bool,
    warnings: Sequence[str] = (),
    detailed: Collection[str] = (),
) -> None:
    if reports or not as_json:
        from gumcore.report.writing import document_of, write_document

        document = document_of(result, detailed)
        for path in reports or ():
            write_document(document, result, Path(path), shlex.join(["gumcore", *sys.argv[1:]]))
            console.note(f"Wrote {path}.")
    if as_json:
        console.print_json(result.to_dict(), warnings)
    else:
        console.print_document(document)
