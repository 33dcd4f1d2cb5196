"""Audits a batch of files. One that cannot be read does not stop the others."""

import os
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

from gumcore.auditing.budget_files import examine_budget_file
from gumcore.auditing.cross_checks.matching import require_rows
from gumcore.auditing.cross_checks.model import ModelCheck
from gumcore.auditing.cross_checks.peers import side_by_side
from gumcore.auditing.cross_checks.reported import check_reported
from gumcore.auditing.examination import Examined, examine
from gumcore.auditing.export import budget_text
from gumcore.auditing.findings import remark
from gumcore.auditing.in_length import Formula
from gumcore.auditing.reading.files import budgets_in
from gumcore.auditing.reading.options import COLUMN_ROLES, ROW_ROLES, Options
from gumcore.auditing.results import Audit, AuditedBudget, AuditedRow, LengthTerms
from gumcore.auditing.row_checks.arithmetic import CheckedRow
from gumcore.auditing.scales import conversion
from gumcore.budget.budget import Budget
from gumcore.budget.library import one_output
from gumcore.budget.loading import load, loads
from gumcore.budget.tree import Spot
from gumcore.comparison.data import Measurand
from gumcore.comparison.loading import load_comparison
from gumcore.comparison.settings import applies, require_known
from gumcore.errors import InputError, Place, listed, located, quoted, suggestion
from gumcore.files import is_declaration, record
from gumcore.model.quantities import parse_quantity
from gumcore.model.units import LENGTH
from gumcore.montecarlo.simulation import Progress
from gumcore.propagation.results import with_files
from gumcore.tables.numbers import DecimalMark
from gumcore.tables.vocabulary import load_vocabulary

File = str | os.PathLike[str]
Columns = Mapping[str, str | Sequence[str]]

_SEVERITIES = ("error", "warning", "note")


@with_files
def audit(
    files: File | Sequence[File],
    *,
    model: File | Budget | None = None,
    output: str | None = None,
    row_map: Mapping[str, str] | None = None,
    comparison: File | None = None,
    measurand: str | None = None,
    lab: str | None = None,
    only: str | None = None,
    columns: Columns | None = None,
    rows: Columns | None = None,
    decimal: DecimalMark | None = None,
    page: int | None = None,
    at: str | None = None,
    vocabulary: File | None = None,
    progress: Progress | None = None,
) -> Audit:
    """Check budget tables, or budget files with a `claimed` block.

    `model` is the protocol's budget, `output` one of its results, and `row_map` gives its input for
    the name of a row. `comparison` has the uncertainties that were reported, of which `measurand`
    and `lab` choose one. `only` picks one budget by its name. `columns` gives a heading for a role,
    and `rows` a label or a number. `page` is one of a PDF, `at` the length for a budget in terms of
    L, and `vocabulary` a file with further words. `progress` is called with the files done and
    their number.
    """
    protocol = model if model is None or isinstance(model, Budget) else load(model)
    if protocol:
        record(protocol.declaration.fingerprints)
        with located(Place(protocol.declaration.root.file)):
            one_output(protocol, output)
    measurands = _measurands(comparison, measurand) if comparison else []
    found = _chosen(
        list(_examined(files, _options(columns, rows, decimal, page, at, vocabulary), progress)),
        only,
    )
    names: dict[CheckedRow, str] = {}
    for budget in (each for _, each in found if isinstance(each, Examined)):
        if protocol:
            check = ModelCheck(budget, protocol, output, row_map or {})
            budget.verdict.findings += check.findings()
            names |= {row: target.name for row, target in check.targets.items()}
        if measurands:
            budget.verdict.findings += check_reported(budget, measurands, lab)
    if protocol:
        every = [
            row for _, each in found if isinstance(each, Examined) for row in each.printed.rows
        ]
        require_rows(row_map or {}, every)
    sources = tuple(side_by_side([e if isinstance(e, Examined) else None for _, e in found], names))
    budgets = tuple(_result(path, each, names) for path, each in found)
    return Audit(passed=all(budget.passed for budget in budgets), budgets=budgets, sources=sources)


def export_budget(
    table: File,
    *,
    only: str | None = None,
    columns: Columns | None = None,
    rows: Columns | None = None,
    decimal: DecimalMark | None = None,
    page: int | None = None,
    at: str | None = None,
    vocabulary: File | None = None,
) -> str:
    """The text of a budget file for a table. The options are those of `audit`."""
    found = [
        each
        for _, each in _chosen(
            list(_examined(table, _options(columns, rows, decimal, page, at, vocabulary))), only
        )
    ]
    if isinstance(found[0], InputError):
        raise found[0]
    if found[1:]:
        names = listed(each.printed.name for each in found if isinstance(each, Examined))
        raise InputError(
            f"there are several budgets: {names}.",
            "Choose one with --only NAME.",
            Place(str(table)),
        )
    text = budget_text(found[0])
    try:
        loads(text)
    except InputError as error:
        cause = f"the table cannot be exported, since {error.cause}"
        raise InputError(cause, "Check its units and figures.", Place(str(table))) from None
    return text


def _options(
    columns: Columns | None,
    rows: Columns | None,
    decimal: DecimalMark | None,
    page: int | None,
    at: str | None,
    vocabulary: File | None,
) -> Options:
    if decimal not in (None, "point", "comma"):
        cause = f"the decimal mark cannot be {quoted(str(decimal))}."
        raise InputError(cause, 'Choose "point" or "comma".')
    with located(Place("--at")):
        length = parse_quantity(at.rpartition("=")[2]) if at else None
        if length and (length.unit.dimension != LENGTH or length.number < 0):
            raise InputError(f"{quoted(at or '')} is not a length.", 'Write it like "100 mm".')
    return Options(
        columns=_roles_by_name(columns, COLUMN_ROLES, "column"),
        rows=_roles_by_name(rows, ROW_ROLES, "row"),
        decimal=decimal,
        vocabulary=load_vocabulary(Path(vocabulary) if vocabulary else None),
        page=page,
        at=length,
    )


def _roles_by_name(named: Columns | None, known: Sequence[str], what: str) -> dict[str, str]:
    roles: dict[str, str] = {}
    for role, names in (named or {}).items():
        if role not in known:
            fix = suggestion(role, known) + f"The roles are {', '.join(known)}."
            raise InputError(f"{quoted(role)} is not a role that a {what} can have.", fix)
        roles |= dict.fromkeys([names] if isinstance(names, str) else map(str, names), role)
    return roles


def _measurands(comparison: File, name: str | None) -> Sequence[Measurand]:
    measurands = load_comparison(comparison, {})[1].measurands
    require_known(
        [name or ""], [m.name for m in measurands], "measurand", Spot(str(comparison), {})
    )
    return [m for m in measurands if name is None or applies([name], m.name)]


def _examined(
    files: File | Sequence[File], options: Options, progress: Progress | None = None
) -> Iterator[tuple[Path, Examined | InputError]]:
    paths = list(map(Path, [files] if isinstance(files, str | os.PathLike) else files))
    # Excel keeps such a file beside each workbook that is open, and a wildcard finds it.
    paths = [path for path in paths if not path.name.startswith("~$")]
    for done, path in enumerate(paths, start=1):
        try:
            if is_declaration(path):
                yield path, examine_budget_file(path)
            else:
                for each in budgets_in(path, options):
                    yield path, each if isinstance(each, InputError) else examine(each)
        except InputError as error:
            yield path, error
        if progress:
            progress(done, len(paths))


def _chosen(
    found: list[tuple[Path, Examined | InputError]], name: str | None
) -> list[tuple[Path, Examined | InputError]]:
    names = [each.printed.name if isinstance(each, Examined) else "" for _, each in found]
    if not found:
        raise InputError("there is nothing to audit.", "Give one file or more.")
    if name is None or not any(names):
        return found
    chosen = [
        each
        for each, own in zip(found, names, strict=True)
        if applies([own, own.partition(": ")[2]], name)
    ]
    if not chosen:
        fix = suggestion(name, names) + f"There are {listed(filter(None, names), most=20)}."
        raise InputError(f"there is no budget {quoted(name)}.", fix)
    return chosen


def _result(
    path: Path, examined: Examined | InputError, names: Mapping[CheckedRow, str]
) -> AuditedBudget:
    if isinstance(examined, InputError):
        finding = remark("error", "unreadable", examined.place, str(examined))
        return AuditedBudget(name=path.stem, file=str(path), passed=False, findings=(finding,))
    printed, totals, verdict = examined.printed, examined.totals, examined.verdict
    claim = printed.claims.get("u")
    return AuditedBudget(
        name=printed.name,
        file=str(path),
        sheet=printed.sheet or None,
        passed=not any(finding.severity == "error" for finding in verdict.findings),
        how_read=printed.how_read,
        unit=printed.unit.symbol,
        u=totals.u.point,
        dof=totals.dof.point if totals.dof else None,
        claimed_u=claim.value * conversion(claim.unit, printed.unit) if claim else None,
        k_monte_carlo=verdict.sampled_factor,
        length_terms=_length_terms(examined.formula) if examined.formula else None,
        rows=tuple(
            AuditedRow(name=r.printed.name, contribution=r.contribution.point, input=names.get(r))
            for r in examined.rows
        ),
        findings=tuple(
            sorted(verdict.findings, key=lambda finding: _SEVERITIES.index(finding.severity))
        ),
        unchecked=tuple(verdict.unchecked),
        _cells=printed.cells,
    )


def _length_terms(formula: Formula) -> LengthTerms:
    a, b = formula.of_rows
    unit = formula.in_length.unit
    at = float(formula.in_length.length.converted(unit).number)
    return LengthTerms(a=a.point, b=b.point, length_unit=unit.symbol, at=at)
