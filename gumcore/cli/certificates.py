"""The options of `gumcore eval` that lead to a calibration certificate."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from gumcore.cli.reports import Delivery, identity_fields
from gumcore.errors import InputError, Place
from gumcore.evaluating import Request

if TYPE_CHECKING:
    from gumcore.budget.budget import Budget

Claim = Annotated[
    str | None,
    typer.Option("--cmc", metavar="CLAIM", help='State no U below it: "Q[30 nm, 0.5e-6 L]".'),
]
ClaimAt = Annotated[
    str | None,
    typer.Option("--cmc-at", metavar="VALUE|NAME", help="Its L, if the budget has none."),
]
Certificates = Annotated[
    list[str] | None,
    typer.Option(
        "--certificate", metavar="FILE", help="Write a certificate: .pdf, .docx, or .xml for a DCC."
    ),
]
ReportsOrDcc = Annotated[
    list[str] | None,
    typer.Option(
        "-o",
        "--report",
        metavar="FILE",
        help="Write a report: .pdf, .docx, .html, .xlsx, .md, .tex, .csv, .svg or .png; "
        "or a DCC: .xml.",
    ),
]
AnyFields = Annotated[
    list[str] | None,
    typer.Option(
        "--identity",
        metavar="NAME=VALUE",
        help="The laboratory, author, date, number or logo, or another field of a certificate.",
    ),
]


def check_files(budget: "Budget", delivery: Delivery, request: Request) -> None:
    """Refuse a report or a certificate that cannot be written, before the work is done."""
    fields = identity_fields(delivery.identity)
    if not (delivery.paths or fields):
        return
    from gumcore.report.writing import check_identity

    certificates = [Path(name) for name in delivery.paths if delivery.is_certificate(name)]
    _check_reports(delivery)
    if certificates:
        from gumcore.report.certificate.writing import check_certificates

        each = request.each
        table = None if each is None else (Path(each), request.sheet, request.columns or {})
        check_certificates(budget, certificates, fields, table)
    else:
        check_identity(fields)


def _check_reports(delivery: Delivery) -> None:
    from gumcore.report.writing import check_path

    for name in delivery.reports or ():
        check_path(Path(name), may_be_dcc=True)
        if Path(name) in map(Path, delivery.certificates or ()):
            cause = "the report and the certificate have the same name."
            raise InputError(cause, "Give one of them another.", Place(name))
