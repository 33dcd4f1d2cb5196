"""Accounts for the rows and columns of a listing that are neither sources nor totals."""

import itertools
import math
from collections.abc import Sequence

from gumcore.auditing.reading.account import Account
from gumcore.auditing.reading.columns import OF_FIGURES, Column, indices_of
from gumcore.auditing.reading.figures import approximate, holds_figure
from gumcore.auditing.reading.listing.rows import Line
from gumcore.auditing.reading.statements import Total
from gumcore.errors import listed, quoted
from gumcore.tables.cells import Cell, Row, column_letters

_TOTALS = {"u": "the combined uncertainty", "U": "the expanded uncertainty", "k": "k"}


def account_for_rows(lines: Sequence[Line], columns: Sequence[Column], account: Account) -> None:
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
    """An unknown column of figures may hold what the total needs, and then the budget fails."""
    unread = _rows_with_unknown_figures_alone(lines, columns)
    rows = [line.cells for line in lines if line.role == "source"] + unread
    unknown = []
    for index in indices_of(columns, ""):
        cells = [row[index] for row in rows if row[index]]
        counts_rows = index in (0, 1, len(columns) - 1) and _are_row_numbers(cells)
        if 2 * sum(map(holds_figure, cells)) > len(cells) and not counts_rows:
            unknown.append(index)
        else:
            account.are_no_figures(cells)
    if not unknown:
        return
    headings = [columns[index].heading for index in unknown]
    names = listed(cell.text or column_letters(cell.column) for cell in headings)
    cells = [row[index] for row in rows for index in unknown]
    holds_total = any(index in unknown for total in totals for index, _ in total.figures)
    has_sensitivities = indices_of(columns, "sensitivity") and not holds_total
    is_complete = bool(indices_of(columns, "contribution", "square") or has_sensitivities)
    is_complete = is_complete or all(_is_harmless(index, columns, rows) for index in unknown)
    if is_complete and not any(row[index] for row in unread for index in unknown):
        reason = f"the part of {names} is not known (say it with --column ROLE=HEADING)"
        account.pass_over(cells, reason)
    else:
        account.are_no_figures(cells)
        message = f"These columns are not known: {names}. Name them with --column ROLE=HEADING."
        account.fail(headings[0], message)


def _is_harmless(index: int, columns: Sequence[Column], rows: Sequence[Row]) -> bool:
    """Whether it holds only ones, or shares that add up to 100 %."""
    sizes = [figure[0] for row in rows if (figure := approximate(row[index]))]
    are_shares = columns[index].unit.symbol == "%" and math.isclose(sum(sizes), 100, rel_tol=0.03)
    return are_shares or set(sizes) == {1}


def _rows_with_unknown_figures_alone(lines: Sequence[Line], columns: Sequence[Column]) -> list[Row]:
    """Above the totals. They look like subheadings, but may be sources."""
    unknown = [index for index in indices_of(columns, "") if index > 0]
    above = itertools.takewhile(lambda line: line.role != "total", lines)
    rows = (line.cells for line in above if line.role == "text")
    return [row for row in rows if any(holds_figure(row[index]) for index in unknown)]


def _are_row_numbers(cells: Sequence[Cell]) -> bool:
    return [cell.text.rstrip(".") for cell in cells] == [str(n + 1) for n in range(len(cells))]
