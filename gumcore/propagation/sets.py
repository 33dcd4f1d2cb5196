"""A budget evaluated for each row of a table."""

import os
from collections.abc import Iterable, Mapping, Sequence
from concurrent.futures import Executor
from dataclasses import replace
from pathlib import Path

from gumcore import files
from gumcore.budget.budget import Budget, require_budget
from gumcore.budget.library import identity_of
from gumcore.budget.sets.choices import Choices
from gumcore.budget.sets.headings import Names
from gumcore.budget.sets.rows import RowBudget, RowReader, in_row
from gumcore.budget.sets.table import SetTable, read_table, table_of_mappings
from gumcore.budget.sets.targets import targets_of
from gumcore.counts import whole_number
from gumcore.errors import InputError, quoted
from gumcore.montecarlo.settings import Settings
from gumcore.progress import Progress
from gumcore.propagation.evaluation import checked_settings, evaluate_all
from gumcore.propagation.results import Result
from gumcore.propagation.set_results import FailedRow, ResultSet, SetPoint
from gumcore.tables.frames import DataFrame, is_frame, rows_of_frame
from gumcore.tables.numbers import DecimalMark

_MOST_CAUSES = 10  # that one error lists


def evaluate_each(
    budget: Budget,
    table: str | os.PathLike[str] | Iterable[Mapping[str, object]] | DataFrame,
    *,
    columns: Mapping[str, str | Sequence[str]] | None = None,
    sheet: str | None = None,
    decimal: DecimalMark | None = None,
    trials: int | None = None,
    seed: int | None = None,
    threads: int | None = None,
    executor: Executor | None = None,
    order: int | None = None,
    monte_carlo: bool = True,
    strict: bool = False,
    progress: Progress | None = None,
) -> ResultSet:
    """Evaluate the budget for each row of a table: a file, a list of mappings or a data frame.

    A heading names a parameter, or an input whose value or readings it gives. Other columns are
    labels. A bad row is listed in `failed`; only if no row has a result is that an error.
    `columns` says what columns with other headings give, by their headings or letters, as in
    {"L": "Nominal / mm", "d": ["C", "D"], "label": "T"}.
    `sheet` chooses one of a workbook, and `decimal` ("point" or "comma") settles what 1,234 means.
    The other options are those of `evaluate`. Every row uses the same seed.
    """
    require_budget(budget)
    settings = checked_settings(trials, seed, threads, executor, strict, progress)
    order = whole_number("order", order, 1, 2)
    if decimal not in (None, "point", "comma"):
        raise InputError(f"{quoted(str(decimal))} is no decimal mark.", 'Give "point" or "comma".')

    if is_frame(table):
        table = rows_of_frame(table, index_heading="label")
    names = Names(targets_of(budget))
    choices = {} if columns is None else columns
    with files.recording() as read:
        if isinstance(table, str | os.PathLike):
            source = read_table(Path(table), names, sheet, choices)
        else:
            source, decimal = table_of_mappings(table, names, choices), decimal or "point"
    fingerprints = (*budget.declaration.fingerprints, *read)
    reader = RowReader(budget, source, decimal)

    built = _built(source, reader)
    budgets = [row.budget for row in built if isinstance(row, RowBudget)]
    # Rows with the same degrees of freedom can share their draws, if they stand together.
    budgets.sort(key=lambda budget: [source.spread.dof for source in budget.sources])
    results = _evaluated(budgets, order, settings if monte_carlo else None)

    points, failed = _sorted_out(source, reader, built, results)
    return ResultSet(
        table=source.file,
        how_read=(f"Read as {source.how_read}.", *reader.account()),
        points=tuple(replace(point, _files=fingerprints) for point in points),
        failed=tuple(failed),
        _table_warnings=tuple(source.warnings),
        _files=fingerprints,
        _identity=identity_of(budget.declaration),
    )


def label_headings(budget: Budget, table: Path, sheet: str | None, choices: Choices) -> list[str]:
    """The headings of the columns that would be labels, without any evaluation."""
    return list(read_table(table, Names(targets_of(budget)), sheet, choices).columns.labels)


def _built(table: SetTable, reader: RowReader) -> list[RowBudget | InputError]:
    built: list[RowBudget | InputError] = []
    for row in table.rows:
        try:
            built.append(reader.budget_of(row))
        except InputError as error:
            built.append(error)
    return built


def _evaluated(
    budgets: Sequence[Budget], order: int | None, settings: Settings | None
) -> dict[Budget, Result | InputError]:
    """They run together. An error ends that run, and those left are halved until it is found."""
    outcomes: dict[Budget, Result | InputError] = {}
    if not budgets:
        return outcomes
    try:
        for budget, result in zip(budgets, evaluate_all(budgets, order, settings), strict=True):
            outcomes[budget] = result
    except InputError as error:
        left = budgets[len(outcomes) :]
        if len(left) == 1:
            return outcomes | {left[0]: error}
        outcomes |= _evaluated(left[: len(left) // 2], order, settings)
        outcomes |= _evaluated(left[len(left) // 2 :], order, settings)
    return outcomes


def _sorted_out(
    table: SetTable,
    reader: RowReader,
    built: Sequence[RowBudget | InputError],
    results: Mapping[Budget, Result | InputError],
) -> tuple[list[SetPoint], list[FailedRow]]:
    """The rows with a result and those without, each in the order of the table."""
    points, failed, errors = [], [], []
    for cells, row in zip(table.rows, built, strict=True):
        number, labels = cells[0].row, reader.labels(cells)
        outcome = row if isinstance(row, InputError) else _point(row, number, labels, results)
        if isinstance(outcome, SetPoint):
            points.append(outcome)
        else:
            errors.append(outcome)
            failed.append(_failed_row(outcome, number, labels))
    if not points:
        raise _no_results(errors[0], failed)
    return points, failed


def _no_results(first: InputError, failed: Sequence[FailedRow]) -> InputError:
    """The first error in full, and each other cause once, with the rows that have it."""
    rows_by_cause: dict[str, list[int]] = {}
    for failure in failed[1:]:
        rows_by_cause.setdefault(failure.cause, []).append(failure.row)
    lines = [f"{first.fix} No row of the table has a result."]
    for cause, rows in list(rows_by_cause.items())[:_MOST_CAUSES]:
        more = f" and {len(rows) - 1} more" if rows[1:] else ""
        lines.append(f"Row {rows[0]}{more}: {cause}")
    if unnamed := sum(map(len, list(rows_by_cause.values())[_MOST_CAUSES:])):
        lines.append(f"Rows that fail for yet other causes: {unnamed}.")
    return InputError(first.cause, "\n".join(lines), first.place)


def _point(
    row: RowBudget,
    number: int,
    labels: Mapping[str, str],
    results: Mapping[Budget, Result | InputError],
) -> SetPoint | InputError:
    result = results[row.budget]
    if isinstance(result, InputError):
        return in_row(result, row.figures)
    result = replace(result, warnings=(*row.warnings, *result.warnings))
    return SetPoint(row=number, labels=labels, settings=row.settings, **vars(result))


def _failed_row(error: InputError, number: int, labels: Mapping[str, str]) -> FailedRow:
    place = str(error.place)
    return FailedRow(row=number, labels=labels, place=place, cause=error.cause, fix=error.fix)
