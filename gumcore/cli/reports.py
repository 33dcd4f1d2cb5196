"""How every command gives its result: as JSON or on the screen, and in the reports asked for."""

import functools
import json
import re
import shlex
import sys
from collections.abc import Callable, Collection, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from gumcore.cli import console
from gumcore.errors import InputError
from gumcore.files import write_new

if TYPE_CHECKING:
    from gumcore.propagation.results import Documented
    from gumcore.report.document import Document

# A seed anywhere in the JSON of a result: "seed": 12345.
_SEED = re.compile(r'"seed": (\d+)')


def _checked(paths: list[str] | None) -> list[str] | None:
    """Refuse a report that cannot be written, before the work is done."""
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
    new_files: Mapping[str, Callable[[], bytes]] | None = None,
) -> None:
    """Write the files that were asked for, and print the result.

    `new_files` has a function for the content of each file that is not a report. A file that
    cannot be written costs neither the other files nor the result; its error comes last.
    """

    @functools.cache
    def document() -> "Document":
        from gumcore.report.writing import document_of

        return document_of(result, detailed)

    command = shlex.join(["gumcore", *sys.argv[1:]])
    errors: list[Exception] = []
    for path in [*(new_files or ()), *(reports or ())]:
        try:
            if new_files and path in new_files:
                write_new(Path(path), new_files[path]())
            else:
                from gumcore.report.writing import write_document

                write_document(document(), result, Path(path), command)
            console.note(f"Wrote {path}.")
        except Exception as error:
            errors.append(error)
    if as_json:
        console.print_json(result.to_dict(), warnings)
    else:
        console.print_document(document())
    for problem in errors[:-1]:
        console.note(str(problem))
    if errors:
        raise _with_seed(errors[-1], result)


def _with_seed(error: Exception, result: "Documented") -> Exception:
    """The error of a report, with the advice that repeats the run if that had a seed."""
    seed = _SEED.search(json.dumps(result.to_dict()))
    if not (seed and isinstance(error, InputError)):
        return error
    fix = f"{error.fix} Then add --seed {seed[1]} to get the same figures again."
    return InputError(error.cause, fix, error.place)
