"""Which rows count towards the total, where only the figures can tell.

Not every row is a source: it may be part of the row above it, or a subtotal that is not called one.
Whatever is decided here goes into a note, so that the user can see it.
"""

import itertools
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from gumcore.auditing.findings import remark
from gumcore.auditing.printed import PrintedBudget
from gumcore.auditing.results import Finding
from gumcore.auditing.row_checks.arithmetic import check_row
from gumcore.auditing.row_checks.checked_row import CheckedRow
from gumcore.auditing.scales import conversion
from gumcore.auditing.spans import quadrature
from gumcore.auditing.total_checks.combined import check_combined, totals_of
from gumcore.errors import listed

_MOST_IN_A_SUBTOTAL = 100  # rows, to keep a long table quick


@dataclass(frozen=True)
class SortedRows:
    sources: Sequence[CheckedRow]  # those that count
    with_subtotals: Sequence[CheckedRow]  # the same, with the subtotals in their places
    blank: Sequence[CheckedRow]  # those that give no contribution
    notes: Sequence[str]


def check_and_sort_rows(budget: PrintedBudget) -> SortedRows:
    """Every row with its arithmetic checked, sorted by whether it counts towards the total."""
    rows, notes = _checked_rows(budget)

    parts = _parts_of_other_rows(rows)
    rows = [row for row in rows if row not in parts]
    notes += _note("These rows are read as parts of the row above them", parts)

    blank = [row for row in rows if not row.allowed]
    rows = [row for row in rows if row.allowed]
    notes += _note("These rows have no uncertainty, and count as zero", blank)

    sources = [row for row in rows if not row.printed.is_subtotal]
    subtotals = _unnamed_subtotals(sources, budget)
    sources = [row for row in sources if row not in subtotals]
    notes += _note("These rows are read as subtotals", subtotals)

    covariances = [row for row in sources if row.printed.is_covariance]
    notes += _note("These rows are read as covariances", covariances)
    return SortedRows(sources, rows, blank, notes)


def _note(statement: str, rows: Sequence[CheckedRow]) -> Iterator[str]:
    if rows:
        yield f"{statement}: {listed(row.name for row in rows)}."


def _total_fits(rows: Sequence[CheckedRow], budget: PrintedBudget) -> bool:
    claim = budget.claims.get("u")
    if claim is None:
        return False
    sources = [row for row in rows if row.allowed and not row.printed.is_subtotal]
    return check_combined(claim, totals_of(sources), budget.unit) is None


# A column "standard uncertainty" that already includes the sensitivity


def _checked_rows(budget: PrintedBudget) -> tuple[list[CheckedRow], list[str]]:
    """The rows in whichever reading of their u suits the figures better, and a note on that."""
    plain = [check_row(row, budget) for row in budget.rows]
    has_u_and_sensitivity = _has_column(budget, "u") and _has_column(budget, "sensitivity")
    if not has_u_and_sensitivity or _has_column(budget, "contribution"):
        return plain, []
    included = [check_row(row, budget, u_is_contribution=True) for row in budget.rows]
    if not _suits_better(included, plain, budget):
        return plain, []
    sensitivities = (row.figures.get("sensitivity") for row in budget.rows)
    if any(figure and figure.span.point != 1 for figure in sensitivities):
        return included, ["The standard uncertainties are read as including their sensitivities."]
    return included, []


def _has_column(budget: PrintedBudget, role: str) -> bool:
    return any(role in row.figures for row in budget.rows)


def _suits_better(
    included: Sequence[CheckedRow], plain: Sequence[CheckedRow], budget: PrintedBudget
) -> bool:
    """The fewer findings decide; then, if u stands after the sensitivity, the total does."""
    faults_included = sum(len(row.findings) for row in included)
    faults_plain = sum(len(row.findings) for row in plain)
    if faults_included != faults_plain:
        return faults_included < faults_plain
    if not budget.u_follows_sensitivity:
        return False
    fits_included = _total_fits(included, budget)
    if fits_included != _total_fits(plain, budget):
        return fits_included
    # In the order spread, sensitivity, u, the last column is usually the product.
    return _has_column(budget, "spread")


# Rows that break down another


def _parts_of_other_rows(rows: Sequence[CheckedRow]) -> list[CheckedRow]:
    """As in table H.1 of the GUM, rows with only a u may break down the u of the row above."""
    parts = []
    for index, row in enumerate(rows):
        if row.u is None or _has_only_u(row):
            continue
        below = list(itertools.takewhile(_has_only_u, rows[index + 1 :]))
        sizes = (part.u * conversion(part.u_unit, row.u_unit) for part in below if part.u)
        if len(below) > 1 and quadrature(sizes).meets(row.u):
            parts += below
    return parts


def _has_only_u(row: CheckedRow) -> bool:
    roles = row.printed.figures.keys()
    return row.u is not None and roles.isdisjoint(("sensitivity", "contribution"))


# Subtotals


def _unnamed_subtotals(rows: Sequence[CheckedRow], budget: PrintedBudget) -> list[CheckedRow]:
    """The sparser rows that combine their neighbours, if the total fits only without them."""
    if "u" not in budget.claims or _total_fits(rows, budget):
        return []
    most_figures = max((len(row.printed.figures) for row in rows), default=0)
    sparser = [row for row in rows if len(row.printed.figures) < most_figures]
    subtotals = [row for row in sparser if _combines_neighbours(row, rows, fewest=2)]
    others = [row for row in rows if row not in subtotals]
    return subtotals if subtotals and _total_fits(others, budget) else []


def check_subtotals(rows: SortedRows) -> Iterator[Finding]:
    """Findings on the rows that are called subtotals, unless a wrong source may be the cause."""
    if any(source.findings for source in rows.sources):
        return
    for row in rows.with_subtotals:
        if row.printed.is_subtotal and not _combines_neighbours(row, rows.with_subtotals, fewest=1):
            message = "No run of rows next to this subtotal gives it."
            yield remark("warning", "subtotal", row.printed.place, message, row.name)


def _combines_neighbours(row: CheckedRow, rows: Sequence[CheckedRow], fewest: int) -> bool:
    """Whether it is the quadrature of some rows that stand next above it, or next below it."""
    subtotal = row.contribution
    figure = row.printed.figures.get("contribution") or row.printed.figures.get("u")
    if figure and not figure.unit.symbol:
        subtotal = subtotal.widened(figure.maybe_rounded_up)
    index = rows.index(row)
    upwards, downwards = rows[:index][::-1], rows[index + 1 :]
    for side in (upwards, downwards):
        members = [other.contribution for other in side if not other.printed.is_subtotal]
        counts = range(fewest, min(len(members), _MOST_IN_A_SUBTOTAL) + 1)
        if any(quadrature(members[:count]).meets(subtotal) for count in counts):
            return True
    return False
