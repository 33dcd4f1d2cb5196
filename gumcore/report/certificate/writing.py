"""From a result to the file of its certificate."""

import os
from collections.abc import Mapping
from pathlib import Path

from gumcore import files
from gumcore.budget.budget import Budget, Declaration
from gumcore.budget.schema.reporting import stated_identity
from gumcore.documented import Documented
from gumcore.errors import InputError, Place, located, quoted
from gumcore.identity import Identity, of_report
from gumcore.propagation.results import Result, Sweep
from gumcore.propagation.set_results import ResultSet
from gumcore.report import writing
from gumcore.report.assembly import read_logo
from gumcore.report.certificate.dcc import dcc_file
from gumcore.report.certificate.dsi import dsi_unit
from gumcore.report.certificate.entries import TableFile, check_columns, entries_of
from gumcore.report.certificate.paper import on_paper
from gumcore.report.certificate.particulars import particulars_of

_SUFFIXES = (".pdf", ".docx", writing.DCC, ".html", ".xlsx", ".md", ".tex", ".csv")


def write_certificate(
    result: Documented,
    path: str | os.PathLike[str],
    *,
    identity: Mapping[str, object] | None = None,
    decimal_comma: bool = False,
) -> None:
    """Write the calibration certificate of a result, a sweep or a set.

    The suffix names the format: .pdf, .docx, .xml for a digital calibration certificate, or that
    of another report. `identity` gives keys of the budget's `report` and `certificate` blocks, in
    place of those in the file.
    """
    path, fields = Path(path), identity or {}
    if not isinstance(result, Result | Sweep | ResultSet):
        cause = f"{quoted(type(result).__name__)} has no calibration certificate."
        raise InputError(cause, "Only the evaluation of a budget has one.", Place(str(path)))
    _check_path(path)
    heading = writing.identity_for(result, of_report(fields), decimal_comma)
    with located(Place(str(path))):
        content = certificate_content(result, path, fields, heading)
        files.write_whole(path, content, writing.inputs_of(result, heading))


def certificate_content(
    result: Result | Sweep | ResultSet, path: Path, fields: Mapping[str, object], heading: Identity
) -> bytes:
    """What a certificate of this name holds."""
    particulars = particulars_of(_declaration_of(result), fields, _is_digital(path))
    entries = entries_of(result, particulars.columns)
    if _is_digital(path):
        return dcc_file(particulars, entries, heading.notice)
    return writing.in_format(on_paper(particulars, entries, heading), path.suffix.lower())


def check_certifiable(result: Result | Sweep | ResultSet, path: Path) -> None:
    """Refuse a result that cannot give a certificate of this name, without laying out its pages."""
    _check_path(path)
    particulars = particulars_of(_declaration_of(result), {}, _is_digital(path))
    entries = entries_of(result, particulars.columns)
    if _is_digital(path):
        dcc_file(particulars, entries, "")
    elif result._identity.logo:
        read_logo(Path(result._identity.logo))


def _declaration_of(result: Result | Sweep | ResultSet) -> Declaration:
    return (result if isinstance(result, Result) else result.points[0])._declaration


def check_certificates(
    budget: Budget, paths: list[Path], fields: Mapping[str, object], table: TableFile | None
) -> None:
    """Refuse what can be told before a long run."""
    for path in paths:
        _check_path(path)
    is_digital = any(map(_is_digital, paths))
    declaration = budget.declaration
    particulars = particulars_of(declaration, fields, is_digital)
    with located(Place("--identity" if "columns" in fields else declaration.root.file)):
        check_columns(budget, particulars.columns, table)
    logo = (
        fields.get("logo")
        or stated_identity(declaration.content.report, declaration.root.file).logo
    )
    if logo and not all(map(_is_digital, paths)):
        read_logo(Path(str(logo)))
    for output in budget.outputs:
        if is_digital and output.declared:
            with located(output.place, f"for output {quoted(output.name)}"):
                dsi_unit(output.unit.symbol)


def _is_digital(path: Path) -> bool:
    return path.suffix.lower() == writing.DCC


def _check_path(path: Path) -> None:
    if path.suffix.lower() not in _SUFFIXES:
        fix = f"End its name in one of {', '.join(_SUFFIXES)}."
        raise InputError("the format of the certificate is not known.", fix, Place(str(path)))
    writing.check_path(path, may_be_dcc=True)
