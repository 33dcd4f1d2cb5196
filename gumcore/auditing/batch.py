"""Audits a batch of files. One that cannot be read does not stop the others."""

import os
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from gumcore.auditing.budget_files import examine_budget_file
from gumcore.auditing.cross_checks.derivatives import match_table
from gumcore.auditing.cross_checks.matching import require_rows
from gumcore.auditing.cross_checks.model import check_against_model
from gumcore.auditing.cross_checks.peers import InputNames, side_by_side
from gumcore.auditing.cross_checks.reported import check_reported
from gumcore.auditing.examination import Examined, examine
from gumcore.auditing.export.writing import budget_text
from gumcore.auditing.findings import remark
from gumcore.auditing.in_length import Formula
from gumcore.auditing.options import (
    File,
    FileToRead,
    HowToRead,
    NamesByRole,
    answers_to,
    budget_table,
    no_such_budget,
)
from gumcore.auditing.reading.files import budgets_in
from gumcore.auditing.reading.options import Options
from gumcore.auditing.results import Audit, AuditedBudget, AuditedRow, LengthTerms
from gumcore.auditing.row_checks.checked_row import CheckedRow
from gumcore.auditing.scales import conversion
from gumcore.budget.budget import Budget
from gumcore.budget.library import one_output
from gumcore.budget.loading import load, loads
from gumcore.budget.tree import Spot
from gumcore.comparison.data import Measurand
from gumcore.comparison.schema import BudgetTable
from gumcore.comparison.settings import applies, require_known
from gumcore.documented import with_files
from gumcore.errors import InputError, Place, listed, located
from gumcore.files import is_declaration, record
from gumcore.progress import Progress
from gumcore.tables.numbers import DecimalMark

_SEVERITIES = ("error", "warning", "note")  # in the order in which findings are listed


def audit(
    files: FileToRead | Sequence[FileToRead],
    *,
    model: File | Budget | None = None,
    output: str | None = None,
    row_map: Mapping[str, str] | None = None,
    comparison: File | None = None,
    measurand: str | None = None,
    lab: str | None = None,
    only: str | None = None,
    columns: NamesByRole | None = None,
    rows: NamesByRole | None = None,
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

    In place of a path, a file may be a mapping with options of reading for it alone, such as
    {"file": "a.pdf", "page": 2, "columns": {"u": "C"}}.
    """
    how_to_read = HowToRead(only, columns, rows, decimal, page, at, vocabulary)
    return Batch(files, how_to_read, progress).audit(
        model=model,
        output=output,
        row_map=row_map,
        comparison=comparison,
        measurand=measurand,
        lab=lab,
    )


def export_budget(
    table: FileToRead,
    *,
    only: str | None = None,
    columns: NamesByRole | None = None,
    rows: NamesByRole | None = None,
    decimal: DecimalMark | None = None,
    page: int | None = None,
    at: str | None = None,
    vocabulary: File | None = None,
) -> str:
    """The text of a budget file for a table. The options are those of `audit`."""
    return Batch(table, HowToRead(only, columns, rows, decimal, page, at, vocabulary)).export()


def is_lock_file(file: File) -> bool:
    """Excel keeps such a file beside each workbook that is open, and a wildcard finds it."""
    return Path(file).name.startswith("~$")


@dataclass(frozen=True)
class _Submission:
    """One budget of a file, or the reason why the file or a sheet of it cannot be read."""

    path: Path
    budget: Examined | None = None
    error: InputError | None = None


class Batch:
    """Files that are read and examined only once, for an audit and for an export after it."""

    def __init__(
        self,
        files: FileToRead | Sequence[FileToRead],
        how_to_read: HowToRead,
        progress: Progress | None = None,
    ) -> None:
        self._files: list[FileToRead]
        self._files = [files] if isinstance(files, str | os.PathLike | Mapping) else list(files)
        self._how_to_read = how_to_read
        self._progress = progress

    @with_files
    def audit(
        self,
        *,
        model: File | Budget | None = None,
        output: str | None = None,
        row_map: Mapping[str, str] | None = None,
        comparison: File | None = None,
        measurand: str | None = None,
        lab: str | None = None,
    ) -> Audit:
        """Each budget with its own findings, and with those of the cross-checks."""
        protocol = None if model is None else _protocol(model, output)
        measurands = _measurands(comparison, measurand) if comparison else []
        budgets = [submission.budget for submission in self._submissions]

        input_names: InputNames = {}
        if protocol:
            budgets, input_names = _against_model(budgets, protocol, output, row_map or {})
        if measurands:
            budgets = _against_comparison(budgets, measurands, lab)
        peers = side_by_side(budgets, input_names)

        results = []
        for position, submission in enumerate(self._submissions):
            if budget := budgets[position]:
                budget = budget.with_findings(peers.notes.get(position, ()))
                results.append(result_of(submission.path, budget, input_names))
            elif submission.error:
                results.append(_unreadable(submission.path, submission.error))
        return Audit(
            passed=all(result.passed for result in results),
            budgets=tuple(results),
            sources=tuple(peers.sources),
            _has_model=protocol is not None,
            _has_comparison=bool(measurands),
        )

    def export(self, keeps_estimates: bool = False) -> str:
        """The text of a budget file for the one budget of the one file."""
        submissions = self._submissions
        if submissions[0].error:
            raise submissions[0].error
        place = Place(str(submissions[0].path))
        budgets = [submission.budget for submission in submissions if submission.budget]
        if len(submissions) > 1:
            cause = f"there are several budgets: {listed(b.printed.name for b in budgets)}."
            raise InputError(cause, "Choose one with --only NAME.", place)
        text = budget_text(budgets[0], keeps_estimates)
        try:
            loads(text)
        except InputError as error:
            cause = f"the table cannot be exported, since {error.cause}"
            raise InputError(cause, "Check its units and figures.", place) from None
        return text

    @cached_property
    def _submissions(self) -> list[_Submission]:
        options = self._how_to_read.checked()
        files = [f for f in self._files if isinstance(f, Mapping) or not is_lock_file(f)]
        submissions: list[_Submission] = []
        for done, file in enumerate(files, start=1):
            if isinstance(file, Mapping):
                submissions += _examine_as_told(budget_table(file), self._how_to_read)
            else:
                submissions += _examine_file(Path(file), options)
            if self._progress:
                self._progress(done, len(files))
        if not submissions:
            raise InputError("there is nothing to audit.", "Give one file or more.")
        only = self._how_to_read.only
        return submissions if only is None else _named(only, submissions)


# Reading


def _examine_as_told(table: BudgetTable, for_all: HowToRead) -> list[_Submission]:
    """A file with options of its own."""
    with located(Place(table.file)):
        submissions = list(_examine_file(Path(table.file), for_all.for_file(table).checked()))
        return submissions if table.only is None else _named(table.only, submissions)


def _examine_file(path: Path, options: Options) -> Iterator[_Submission]:
    try:
        if is_declaration(path):
            yield _Submission(path, examine_budget_file(path))
            return
        for printed in budgets_in(path, options):
            if isinstance(printed, InputError):
                yield _Submission(path, error=printed)
            else:
                yield _Submission(path, examine(printed))
    except InputError as error:
        yield _Submission(path, error=error)


def _named(wanted: str, submissions: list[_Submission]) -> list[_Submission]:
    """The budgets of this name."""
    names = [s.budget.printed.name if s.budget else "" for s in submissions]
    if not any(names):
        return submissions  # nothing could be read, and the reasons tell more
    chosen = [
        submission
        for submission, name in zip(submissions, names, strict=True)
        if answers_to(name, wanted)
    ]
    if not chosen:
        raise no_such_budget(wanted, names)
    return chosen


def _protocol(model: File | Budget, output: str | None) -> Budget:
    """The model, once it is known to have that output, or only one."""
    protocol = model if isinstance(model, Budget) else load(model)
    record(protocol.declaration.fingerprints)
    with located(Place(protocol.declaration.root.file)):
        one_output(protocol, output)
    return protocol


def _measurands(comparison: File, name: str | None) -> Sequence[Measurand]:
    from gumcore.comparison.loading import load_comparison

    measurands = load_comparison(comparison, {})[1].measurands
    if name is None:
        return measurands
    known = [measurand.name for measurand in measurands]
    require_known([name], known, "measurand", Spot(str(comparison), {}))
    return [measurand for measurand in measurands if applies([name], measurand.name)]


# Cross-checks. In their lists of budgets, None keeps the place of one that could not be read.


def _against_model(
    budgets: Sequence[Examined | None],
    protocol: Budget,
    output: str | None,
    row_map: Mapping[str, str],
) -> tuple[list[Examined | None], InputNames]:
    """The budgets with the further findings, and the model's input for each row that matches."""
    checked: list[Examined | None] = []
    input_names: dict[CheckedRow, str] = {}
    for budget in budgets:
        if budget:
            table = match_table(budget, protocol, output, row_map)
            input_names |= {row: target.name for row, target in table.targets.items()}
            budget = budget.with_findings(check_against_model(table))
        checked.append(budget)
    require_rows(row_map, [row for budget in budgets if budget for row in budget.printed.rows])
    return checked, input_names


def _against_comparison(
    budgets: Sequence[Examined | None], measurands: Sequence[Measurand], lab: str | None
) -> list[Examined | None]:
    return [
        budget.with_findings(check_reported(budget, measurands, lab)) if budget else None
        for budget in budgets
    ]


# Results


def _unreadable(path: Path, error: InputError) -> AuditedBudget:
    finding = remark("error", "unreadable", error.place, str(error))
    return AuditedBudget(name=path.stem, file=str(path), passed=False, findings=(finding,))


def result_of(path: Path, examined: Examined, input_names: InputNames) -> AuditedBudget:
    printed, totals, verdict = examined.printed, examined.totals, examined.verdict
    claim = printed.claims.get("u")
    rows = [
        AuditedRow(
            name=row.name,
            contribution=row.contribution.point,
            input=input_names.get(row),
            _checked=row.extent_of_check,
        )
        for row in examined.rows
    ]
    findings = sorted(verdict.findings, key=lambda finding: _SEVERITIES.index(finding.severity))
    return AuditedBudget(
        name=printed.name,
        file=str(path),
        sheet=printed.sheet or None,
        passed=not any(finding.severity == "error" for finding in findings),
        how_read=printed.how_read,
        unit=printed.unit.symbol,
        u=totals.u.point,
        dof=totals.dof.point if totals.dof else None,
        claimed_u=claim.value * conversion(claim.unit, printed.unit) if claim else None,
        k_monte_carlo=verdict.sampled_factor,
        length_terms=_length_terms(examined.formula) if examined.formula else None,
        rows=tuple(rows),
        findings=tuple(findings),
        unchecked=tuple(verdict.unchecked),
        _printed=printed,
    )


def _length_terms(formula: Formula) -> LengthTerms:
    a, b = formula.of_rows
    unit = formula.in_length.unit
    at = float(formula.in_length.length.converted(unit).number)
    return LengthTerms(a=a.point, b=b.point, length_unit=unit.symbol, at=at)
