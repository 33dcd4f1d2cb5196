"""Of the ways to read a region, with a row or a column for each source or budget, the best."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from gumcore import limits
from gumcore.auditing.printed import PrintedBudget
from gumcore.auditing.reading.columns import Header
from gumcore.auditing.reading.figures import holds_figure
from gumcore.auditing.reading.labels import distribution_in, total_meaning
from gumcore.auditing.reading.listing.stacks import header_of, read_stack
from gumcore.auditing.reading.listing.surroundings import Surroundings
from gumcore.auditing.reading.matrix import find_matrix, read_matrix
from gumcore.auditing.reading.options import COLUMN_ROLES, Options
from gumcore.auditing.reading.statements import Total
from gumcore.errors import InputError
from gumcore.tables.regions import Region

# No table but a budget has one of these beside its uncertainties.
_OF_BUDGETS_ALONE = {"distribution", "divisor", "sensitivity", "contribution", "square"}
_FEWEST_ROWS_OF_A_LOG = 30
_WORTH_OF_ARITHMETIC = 0.4  # of a column that it finds, where a known heading is worth 1


@dataclass(frozen=True, eq=False)
class Candidate:
    region: Region
    is_evident: bool  # whether it is a budget, even among tables of other things
    budgets: Sequence[PrintedBudget] = ()
    error: InputError | None = None
    has_own_names: bool = False  # for its budgets, such as those of laboratories

    @property
    def has_sources(self) -> bool:
        return self.is_evident and any(len(budget.rows) > 1 for budget in self.budgets)

    def lacks(self, totals: Sequence[Total]) -> bool:
        """Whether it is one budget, to which these add a u or a U."""
        if len(self.budgets) != 1 or len(self.budgets[0].rows) < 2:
            return False
        return bool({"u", "U"} & {total.role for total in totals} - self.budgets[0].claims.keys())


def is_log(region: Region, options: Options) -> bool:
    """Whether it is plainly a list of readings: many rows, few words, and no total among them."""
    if len(region.rows) < _FEWEST_ROWS_OF_A_LOG:
        return False
    words = {cell.text for row in region.rows for cell in row if cell and not holds_figure(cell)}
    if len(words) > len(region.rows[0]) + len(region.rows) / 4:
        return False
    return not any(total_meaning(text, options.vocabulary).role for text in words)


def candidate_for(region: Region, options: Options, around: Surroundings) -> Candidate:
    if max(len(region.rows), len(region.rows[0])) > limits.SOURCES:
        cause = f"the table has more than the limit of {limits.SOURCES} rows or columns."
        error = region.rows[0][0].error(cause, "Give the budget a sheet of its own.")
        return Candidate(region, False, error=error)
    turned = replace(region.transposed(), how_read=f"{region.how_read}, transposed")
    listings = [(way, header) for way in (region, turned) if (header := header_of(way, options))]
    # Columns for a and b, or for types A and B, add up each on its own, as two budgets would.
    has_parts = any(way is region and h.roles & {"proportional", "type_b"} for way, h in listings)
    for matrix in filter(
        None, (find_matrix(way, options, way is turned) for way in (region, turned))
    ):
        if not listings or (len(matrix.budgets) > 1 and matrix.adds_up and not has_parts):
            budgets = list(read_matrix(matrix, options))
            return Candidate(region, matrix.adds_up, budgets, has_own_names=True)
    if not listings:
        roles = ", ".join(COLUMN_ROLES)
        fix = f"Name the columns with --column ROLE=HEADING. The roles are {roles}."
        error = region.rows[0][0].error("no column is known to hold uncertainties.", fix)
        return Candidate(region, _looks_like_a_budget(region, options), error=error)
    if listings[0][0] is region and _ends_in_a_total(region, listings[0][1], options):
        del listings[1:]
    way, header = max(listings, key=lambda pair: _evidence(pair[1], pair[0] is turned, options))
    try:
        budgets = list(read_stack(way, header, options, around))
    except InputError as error:
        return Candidate(region, True, error=error)
    return Candidate(region, _is_evident(header, budgets), budgets)


def _ends_in_a_total(region: Region, header: Header, options: Options) -> bool:
    """Then it is not transposed, whatever the names of its sources say."""
    labels = (row[0].text for row in region.rows[header.end + 2 :])
    has_total = any(total_meaning(text, options.vocabulary).role == "u" for text in labels)
    return has_total and header.score > 0


def _evidence(header: Header, is_transposed: bool, options: Options) -> float:
    columns = header.columns
    worth = _WORTH_OF_ARITHMETIC / (4 if is_transposed else 1)
    by_arithmetic = sum(column.evidence == "arithmetic" for column in columns)
    evidence = (2 if _is_plain_list(header) else header.score) + worth * by_arithmetic
    totals = (total_meaning(column.heading.text, options.vocabulary) for column in columns)
    if any(total.role == "u" and total.is_plain for total in totals):
        evidence /= 2  # it labels a row, unless the table is turned the other way
    if not is_transposed:
        return evidence
    # Down the first column, a, b and c are likelier sources than a half-width and a sensitivity.
    letters = sum(len(column.heading.text) == 1 for column in columns)
    return 0.9 * evidence * (1 - letters / (len(columns) + 1)) ** 2


def _is_evident(header: Header, budgets: Sequence[PrintedBudget]) -> bool:
    """By the words of its totals or its headings, or by products that hold from row to row."""
    budgets = [budget for budget in budgets if len(budget.rows) > 1]
    by_words = {c.role for c in header.columns if c.evidence in ("heading", "user")}
    telling = header.roles & _OF_BUDGETS_ALONE
    has_total = any(budget.has_total_labels for budget in budgets)
    if has_total and (header.score or len(telling) > 1 or _is_plain_list(header)):
        return True
    return bool(budgets) and len(by_words & telling) >= (1 if "source" in by_words else 2)


def _is_plain_list(header: Header) -> bool:
    return all(column.evidence == "content" for column in header.columns)


def _looks_like_a_budget(region: Region, options: Options) -> bool:
    """By a total with its figure, and by names of distributions."""
    cells = (cell for row in region.rows if any(map(holds_figure, row)) for cell in row)
    texts = [cell.text for cell in cells if 3 < len(cell.text) < 60 and not holds_figure(cell)]
    totals = (total_meaning(text, options.vocabulary) for text in texts if " " in text)
    shapes = [
        text for text in texts if len(text) < 15 and distribution_in(text, options.vocabulary)
    ]
    return len(shapes) > 1 and any(total.role in ("u", "U") and total.is_plain for total in totals)
