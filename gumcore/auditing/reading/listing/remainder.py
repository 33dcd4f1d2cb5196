"""Accounts for the rows and columns of a listing that are neither sources nor totals."""

import itertools
import math
from collections.abc import Sequence

from gumcore.auditing.reading.account import Account
from gumcore.auditing.reading.columns import OF_FIGURES, Column, indices_of
from gumcore.auditing.reading.figures import holds_figure, size_of
from gumcore.auditing.reading.listing.rows import Line
from gumcore.auditing.reading.statements import Total
from gumcore.errors import listed, quoted
from gumcore.tables.cells import Cell, Row, column_letters

_TOTALS = {"u": "the combined uncertainty", "U": "the expanded uncertainty", "k": "k"}
_ROUNDING_OF_SHARES = 0.03  # by which their sum may differ from 100 %


def account_for_rows(lines: Sequence[Line], columns: Sequence[Column], account: Account) -> None:
    """Tells of the rows that are passed over, and fails the budget for any that is not known."""
    of_words = [i for i, column in enumerate(columns) if column.role not in ("", *OF_FIGURES)]
    for line in lines:
        label = quoted(line.label.text)
        if line.role == "unknown":
            fix = f'Say it with --row "ROLE={line.label.row}", or give its budget a total.'
            message = f"The row {label} stands after the totals, and its part is not known. {fix}"
            account.fail(line.label, message, cause="after the totals")
            account.are_no_figures(line.cells)
        elif line.role == "other":
            account.pass_over(line.cells, "only the sources and their totals are checked")
        elif line.role == "whole":
            account.are_no_figures(line.cells)
        elif line.is_inferred:
            account.unchecked.append(f"The row {label} is read as {_TOTALS[line.totals[0].role]}.")
        account.are_no_figures([line.label])
        if line.role == "total":
            account.pass_over(line.cells, "only the total of its row is checked")
        else:
            account.are_no_figures(line.cells[index] for index in of_words)


def account_for_columns(
    lines: Sequence[Line], columns: Sequence[Column], totals: Sequence[Total], account: Account
) -> None:
    """Passes over unknown columns of figures, or fails the budget if its total may need them."""
    unread = _rows_with_unknown_figures_alone(lines, columns)
    rows = [line.cells for line in lines if line.role == "source"] + unread
    unknown = _unknown_columns_of_figures(rows, columns, account)
    if not unknown:
        return
    headings = [columns[index].heading for index in unknown]
    names = listed(cell.text or column_letters(cell.column) for cell in headings)
    cells = _cells(rows, unknown)
    are_harmless = all(_is_harmless(index, columns, rows) for index in unknown)
    are_spare = _give_contributions(columns, totals, unknown) or are_harmless
    if are_spare and not any(_cells(unread, unknown)):
        reason = f"the part of {names} is not known (say it with --column ROLE=HEADING)"
        account.pass_over(cells, reason)
    else:
        account.are_no_figures(cells)
        message = f"These columns are not known: {names}. Name them with --column ROLE=HEADING."
        account.fail(headings[0], message)


def _cells(rows: Sequence[Row], indices: Sequence[int]) -> list[Cell]:
    return [row[index] for row in rows for index in indices]


def _unknown_columns_of_figures(
    rows: Sequence[Row], columns: Sequence[Column], account: Account
) -> list[int]:
    """Gives their indices. Unknown columns of remarks or row numbers are passed over in silence."""
    unknown = []
    for index in indices_of(columns, ""):
        cells = [row[index] for row in rows if row[index]]
        counts_rows = index in (0, 1, len(columns) - 1) and _are_row_numbers(cells)
        if sum(map(holds_figure, cells)) > len(cells) / 2 and not counts_rows:
            unknown.append(index)
        else:
            account.are_no_figures(cells)
    return unknown


def _give_contributions(
    columns: Sequence[Column], totals: Sequence[Total], unknown: Sequence[int]
) -> bool:
    """Tells whether the known columns are enough. With u alone, an unknown one could be c."""
    if indices_of(columns, "contribution", "square"):
        return True
    # An unknown column in which a total stands is likely that of the contributions.
    holds_total = any(index in unknown for total in totals for index, _ in total.figures)
    return bool(indices_of(columns, "sensitivity")) and not holds_total


def _is_harmless(index: int, columns: Sequence[Column], rows: Sequence[Row]) -> bool:
    """Tells whether a column holds only ones, or shares that add up to 100 %."""
    sizes = [size for size in map(size_of, _cells(rows, [index])) if size is not None]
    add_up = math.isclose(sum(sizes), 100, rel_tol=_ROUNDING_OF_SHARES)
    return (columns[index].unit.symbol == "%" and add_up) or set(sizes) == {1}


def _rows_with_unknown_figures_alone(lines: Sequence[Line], columns: Sequence[Column]) -> list[Row]:
    """Gives such rows above the totals. They look like subheadings, but may be sources."""
    unknown = [index for index in indices_of(columns, "") if index > 0]
    above = itertools.takewhile(lambda line: line.role != "total", lines)
    rows = (line.cells for line in above if line.role == "text")
    return [row for row in rows if any(holds_figure(row[index]) for index in unknown)]


def _are_row_numbers(cells: Sequence[Cell]) -> bool:
    return [cell.text.rstrip(".") for cell in cells] == [str(n + 1) for n in range(len(cells))]
