"""Finds the budgets in a file."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from gumcore import limits
from gumcore.auditing.printed import PrintedBudget
from gumcore.auditing.reading.many_budgets import find_heading, read_rows_of_budgets
from gumcore.auditing.reading.one_budget import Options, heading_score, read_budgets
from gumcore.auditing.reading.vocabulary import ROLES
from gumcore.errors import InputError, Place
from gumcore.tables.cells import Sheet
from gumcore.tables.numbers import starts_with_number
from gumcore.tables.sheets import read_sheets

_FEWEST_NUMBERS = 4  # in a sheet that is more than a cover or notes


def budgets_in(path: Path, options: Options) -> Iterator[PrintedBudget | InputError]:
    """A sheet with figures that is not understood gives an error in its place."""
    sheets = read_sheets(path)
    with_figures = [
        s
        for s in sheets
        if sum(starts_with_number(c) for r in s.rows for c in r) >= _FEWEST_NUMBERS
    ]
    sheets = with_figures or sheets
    for sheet in sheets:
        base = f"{path.stem}: {sheet.name}" if sheets[1:] else path.stem
        try:
            yield from _named(sheet, options, base)
        except InputError as error:
            yield error


def _named(sheet: Sheet, options: Options, base: str) -> list[PrintedBudget]:
    if max(len(sheet.rows), len(sheet.rows[0])) > limits.SOURCES:
        cause = f"the table has more than the limit of {limits.SOURCES} rows or columns."
        raise InputError(
            cause, "Give the budget a sheet of its own.", Place(sheet.file, cell=sheet.name)
        )
    turned = replace(sheet.transposed(), how_read=f"{sheet.how_read}, transposed")
    scores = [max(heading_score(row, options) for row in each.rows) for each in (sheet, turned)]
    # Laboratories' names are no headings of a budget, whichever way the table lies.
    for each, of_names in ((sheet, scores[1]), (turned, scores[0])):
        start = None if of_names or max(scores) >= 3 else find_heading(each)
        several = [] if start is None else list(read_rows_of_budgets(each, start, options))
        if len(several) > (max(scores) > 0):
            return several
    if max(scores) == 0:
        raise sheet.rows[0][0].error(
            "no column is known to hold uncertainties.",
            f"Name the columns with --column ROLE=HEADING. The roles are {', '.join(ROLES)}.",
        )
    budgets = list(read_budgets(sheet if scores[0] >= scores[1] else turned, options))
    if not budgets[1:]:
        return [replace(budgets[0], name=base)]
    return [replace(b, name=f"{base}: {b.name or number}") for number, b in enumerate(budgets, 1)]
