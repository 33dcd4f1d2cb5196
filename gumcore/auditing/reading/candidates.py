"""Chooses how to read a region: as a listing or as a matrix, as it stands or transposed."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from gumcore import limits
from gumcore.auditing.printed import PrintedBudget
from gumcore.auditing.reading.columns import OF_FIGURES
from gumcore.auditing.reading.figures import holds_figure
from gumcore.auditing.reading.labels import distribution_in
from gumcore.auditing.reading.listing.header import Header
from gumcore.auditing.reading.listing.stacks import header_of, read_stack
from gumcore.auditing.reading.listing.surroundings import Surroundings
from gumcore.auditing.reading.matrix import Matrix, find_matrix, read_matrix
from gumcore.auditing.reading.options import COLUMN_ROLES, Options
from gumcore.auditing.reading.statements import Total
from gumcore.auditing.reading.total_labels import total_meaning, total_symbol
from gumcore.errors import InputError
from gumcore.tables.headings import parse_heading
from gumcore.tables.regions import Region

# No table but a budget has one of these beside its uncertainties.
_OF_BUDGETS_ALONE = {"distribution", "divisor", "sensitivity", "contribution", "square"}
_OF_A_FULL_BUDGET = {"distribution", "u", "sensitivity", "contribution"}
_FEWEST_ROWS_OF_A_LOG = 30
_MOST_ROWS_BY_CHANCE = 3
_LABEL_LENGTHS = range(4, 60)  # in characters, of a text that could label a total
_LONGEST_DISTRIBUTION = 14  # characters

# The worth of evidence for a listing, where a column with a known heading is worth 1.
_WORTH_OF_ARITHMETIC = 0.4  # of a column that it finds
_WORTH_OF_ARITHMETIC_TRANSPOSED = _WORTH_OF_ARITHMETIC / 4
_WORTH_OF_A_PLAIN_LIST = 2  # of names and figures, without headings
_FACTOR_IF_TRANSPOSED = 0.9  # so that the table as it stands wins a tie


@dataclass(frozen=True, eq=False)
class Candidate:
    """A region with the budgets that were read from it, or with the error that prevented it."""

    region: Region
    is_evident: bool  # whether it is a budget, even among tables of other things
    budgets: Sequence[PrintedBudget] = ()
    error: InputError | None = None
    has_own_names: bool = False  # for its budgets, such as those of laboratories
    lists_results: bool = False  # and so holds no totals of another table
    has_only_terms: bool = False  # its only columns of figures are the a and b of Q[a, b L]

    @property
    def has_sources(self) -> bool:
        """A lone row may be a total, unless it has a sensitivity."""
        has_several = any(len(budget.rows) > 1 for budget in self.budgets)
        rows = (row for budget in self.budgets for row in budget.rows)
        return self.is_evident and (has_several or any("sensitivity" in r.figures for r in rows))

    def lacks(self, totals: Sequence[Total]) -> bool:
        """Tells whether it is one budget, to which these totals would add a u or a U."""
        if len(self.budgets) != 1 or len(self.budgets[0].rows) < 2:
            return False
        return bool({"u", "U"} & {total.role for total in totals} - self.budgets[0].claims.keys())


def is_log(region: Region, options: Options) -> bool:
    """Tells whether it is a list of readings: many rows, few words, and no total among them."""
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
    options = options.for_table(region.rows)
    turned = replace(region.transposed(), how_read=f"{region.how_read}, transposed")
    header, turned_header = header_of(region, options), header_of(turned, options)
    is_listing = bool(header or turned_header)
    for matrix in _matrices(region, turned, options):
        if not is_listing or _outweighs_a_listing(matrix, header):
            budgets = list(read_matrix(matrix, options))
            return Candidate(region, matrix.adds_up, budgets, has_own_names=True)
    if _is_of_a_comparison(region, header, options):
        cause = "this is no budget, but a table of results, with one for each laboratory."
        error = region.rows[0][0].error(cause, 'To analyse them, use "gumcore compare".')
        return Candidate(region, False, error=error, lists_results=True)
    if turned_header and _is_transposed(region, header, turned_header, options):
        return _as_listing(region, turned, turned_header, options, around)
    if header:
        return _as_listing(region, region, header, options, around)
    return _not_understood(region, options)


def _matrices(region: Region, turned: Region, options: Options) -> Iterator[Matrix]:
    for table, is_transposed in ((region, False), (turned, True)):
        if matrix := find_matrix(table, options, is_transposed):
            yield matrix


def _outweighs_a_listing(matrix: Matrix, header: Header | None) -> bool:
    """A table that reads both ways is a matrix if several of its rows add up to their totals."""
    # But columns for a and b, or for types A and B, add up each on its own, as two budgets would.
    if header and header.roles & {"proportional", "type_b"}:
        return False
    return len(matrix.budgets) > 1 and matrix.adds_up


def _is_of_a_comparison(region: Region, header: Header | None, options: Options) -> bool:
    """Tells whether it is headed like "Laboratory | Deviation | U", and names each only once."""
    if options.columns or (header and header.roles & {"distribution", "sensitivity"}):
        return False
    heading, *body = region.rows
    labels = (parse_heading(cell.text).label for cell in heading)
    roles = [options.vocabulary.role("result_columns", label) for label in labels]
    if not {"lab", "value"} <= set(roles):
        return False
    labs = [row[roles.index("lab")].text for row in body if row[roles.index("lab")]]
    return len(set(labs)) == len(labs) > 1


def _as_listing(
    region: Region, table: Region, header: Header, options: Options, around: Surroundings
) -> Candidate:
    """`table` is the region with a row for each source, and so it may be transposed."""
    try:
        budgets = list(read_stack(table, header, options, around))
    except InputError as error:
        return Candidate(region, True, error=error)
    # A single row under "u_c | k | U" may hold the totals of another table.
    if len(table.rows) > header.end + 1 and _lists_results(header):
        return Candidate(region, False, budgets, lists_results=True)
    has_only_terms = header.roles & set(OF_FIGURES) == {"contribution", "proportional"}
    is_evident = _is_evident(header, budgets) and not _adds_up_by_chance(table, header, options)
    if table is not region and _is_headed_by_letters(header):
        is_evident = False
    return Candidate(region, is_evident, budgets, has_only_terms=has_only_terms)


def _is_headed_by_letters(header: Header) -> bool:
    """Down the first column, a, b and c may well be the names of inputs."""
    known = [c for c in header.columns if c.role in OF_FIGURES and c.evidence == "heading"]
    return bool(known) and all(len(column.heading.text) == 1 for column in known)


def _adds_up_by_chance(table: Region, header: Header, options: Options) -> bool:
    """Two figures and a third near their root sum of squares prove nothing without a known word."""
    by_words = {c.role for c in header.columns if c.evidence in ("heading", "user")}
    if by_words & set(OF_FIGURES) or len(table.rows) - header.end > _MOST_ROWS_BY_CHANCE:
        return False
    return not any(total_meaning(row[0].text, options.vocabulary).role == "u" for row in table.rows)


def _not_understood(region: Region, options: Options) -> Candidate:
    roles = ", ".join(COLUMN_ROLES)
    fix = f"If it is a budget, name the columns with --column ROLE=HEADING; the roles are {roles}."
    error = region.rows[0][0].error("no column is known to hold uncertainties.", fix)
    return Candidate(region, _looks_like_a_budget(region, options), error=error)


def _is_transposed(
    region: Region, header: Header | None, turned_header: Header, options: Options
) -> bool:
    """Tells whether the headings down the first column are better than those along the top."""
    if header is None:
        return True
    if _ends_in_a_total(region, header, options):
        return False  # whatever the names of its sources say
    return _evidence_transposed(turned_header, options) > _evidence(header, options)


def _ends_in_a_total(region: Region, header: Header, options: Options) -> bool:
    labels = (row[0].text for row in region.rows[header.end + 2 :])
    has_total = any(total_meaning(text, options.vocabulary).role == "u" for text in labels)
    return has_total and header.score > 0


def _evidence(
    header: Header, options: Options, worth_of_arithmetic: float = _WORTH_OF_ARITHMETIC
) -> float:
    by_arithmetic = sum(column.evidence == "arithmetic" for column in header.columns)
    evidence = _WORTH_OF_A_PLAIN_LIST if _is_plain_list(header) else header.score
    evidence += worth_of_arithmetic * by_arithmetic
    totals = (total_meaning(column.heading.text, options.vocabulary) for column in header.columns)
    if any(total.role == "u" and total.is_plain for total in totals):
        evidence /= 2  # "Combined uncertainty" labels a row, so these are likelier no headings
    return evidence


def _evidence_transposed(header: Header, options: Options) -> float:
    """Down the first column, a and c are likelier sources than a half-width and a sensitivity."""
    letters = sum(len(column.heading.text) == 1 for column in header.columns)
    share_of_words = 1 - letters / (len(header.columns) + 1)
    evidence = _evidence(header, options, _WORTH_OF_ARITHMETIC_TRANSPOSED)
    return _FACTOR_IF_TRANSPOSED * evidence * share_of_words**2


def _is_evident(header: Header, budgets: Sequence[PrintedBudget]) -> bool:
    """Tells whether a listing is surely a budget, by the label of its total or by its headings."""
    fewest_rows = 1 if header.roles >= _OF_A_FULL_BUDGET else 2
    budgets = [budget for budget in budgets if len(budget.rows) >= fewest_rows]
    by_words = {c.role for c in header.columns if c.evidence in ("heading", "user")}
    telling = header.roles & _OF_BUDGETS_ALONE
    has_total = any(budget.has_total_labels for budget in budgets)
    if has_total and (header.score or len(telling) > 1 or _is_plain_list(header)):
        return True
    return bool(budgets) and len(by_words & telling) >= (1 if "source" in by_words else 2)


def _lists_results(header: Header) -> bool:
    """Tells whether each row is a whole result, with u_c and k, or with its coverage interval."""
    if header.roles & {"distribution", "sensitivity"}:
        return False
    headings = [column.heading.text for column in header.columns]
    totals = {total_symbol(parse_heading(heading).label) for heading in headings}
    if {"u", "k"} <= totals:
        return True
    has_interval = any("% interval" in heading for heading in headings)
    return has_interval and header.roles - {"source", "spread", "unit"} == {"estimate", "u"}


def _is_plain_list(header: Header) -> bool:
    return all(column.evidence == "content" for column in header.columns)


def _looks_like_a_budget(region: Region, options: Options) -> bool:
    """A table with no known heading is a budget still, if it has a total and two distributions."""
    texts = _labels_beside_figures(region)
    short = [text for text in texts if len(text) <= _LONGEST_DISTRIBUTION]
    distributions = [text for text in short if distribution_in(text, options.vocabulary)]
    totals = (total_meaning(text, options.vocabulary) for text in texts if " " in text)
    return len(distributions) > 1 and any(t.role in ("u", "U") and t.is_plain for t in totals)


def _labels_beside_figures(region: Region) -> list[str]:
    cells = (cell for row in region.rows if any(map(holds_figure, row)) for cell in row)
    return [c.text for c in cells if len(c.text) in _LABEL_LENGTHS and not holds_figure(c)]
