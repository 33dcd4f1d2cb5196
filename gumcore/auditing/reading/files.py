"""Finds the budgets in a file."""

import re
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from gumcore import limits
from gumcore.auditing.printed import PrintedBudget
from gumcore.auditing.reading.columns import Options, heading_score, with_joined_headings
from gumcore.auditing.reading.many_budgets import (
    find_heading,
    read_rows_of_budgets,
    with_names_first,
)
from gumcore.auditing.reading.one_budget import read_budgets
from gumcore.auditing.reading.vocabulary import ROLES
from gumcore.errors import InputError, Place, listed
from gumcore.tables.cells import Sheet
from gumcore.tables.numbers import starts_with_number
from gumcore.tables.sheets import read_sheets

_WORDS_OF_A_BUDGET = re.compile(r"(?i)\bunc|unsicher|incert|onzeker|budget|\bu_?[ic]?\b|\brect|√")


def budgets_in(path: Path, options: Options) -> Iterator[PrintedBudget | InputError]:
    """A sheet that may be a budget, but is not understood, gives an error in its place."""
    every = read_sheets(path)
    sheets = [sheet for sheet in every if _may_be_budget(sheet, options)] or every
    others = listed(sheet.name for sheet in every if sheet not in sheets)
    notes = [f"These sheets show no sign of a budget: {others}."] * (len(sheets) < len(every))
    for sheet in sheets:
        base = f"{path.stem}: {sheet.name}" if sheets[1:] else path.stem
        try:
            yield from (
                replace(b, cells=sheet.rows, unchecked=[*b.unchecked, *notes])
                for b in _named(sheet, options, base)
            )
        except InputError as error:
            yield error


def _may_be_budget(sheet: Sheet, options: Options) -> bool:
    """Unlike a cover, a sheet of readings, or the prose of gumcore's own workbook."""
    cells = [cell for row in sheet.rows for cell in row]
    if sheet.name == "Report" and any(cell.text.startswith("Made by gumcore") for cell in cells):
        return False  # its budgets are on the other sheets
    has_words = any(_WORDS_OF_A_BUDGET.search(c.text) or c.text in options.columns for c in cells)
    has_heading = any(heading_score(row, options) for row in sheet.rows[: limits.SOURCES])
    return (has_words or has_heading) and sum(map(starts_with_number, cells)) >= (
        2 if has_heading else 4
    )


def _named(sheet: Sheet, options: Options, base: str) -> list[PrintedBudget]:
    if max(len(sheet.rows), len(sheet.rows[0])) > limits.SOURCES:
        cause = f"the table has more than the limit of {limits.SOURCES} rows or columns."
        place = Place(sheet.file, cell=sheet.name)
        raise InputError(cause, "Give the budget a sheet of its own.", place)
    turned = replace(sheet.transposed(), how_read=f"{sheet.how_read}, transposed")
    sheet = with_joined_headings(sheet, options)
    scores = [max(heading_score(row, options) for row in each.rows) for each in (sheet, turned)]
    # Laboratories' names are no headings of a budget, whichever way the table lies.
    for each, of_names in ((sheet, scores[1]), (turned, scores[0])):
        if of_names or max(scores) >= 3:
            continue
        start = find_heading(each := with_names_first(each))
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
