"""Shows how the tables of a file are read, also those that are not understood or not taken."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from gumcore.auditing.examination import examine
from gumcore.auditing.printed import PrintedBudget
from gumcore.auditing.reading.files import budgets_among
from gumcore.auditing.reading.listing.header import find_header
from gumcore.auditing.reading.listing.stacks import header_of
from gumcore.auditing.reading.options import Options
from gumcore.auditing.results import Finding
from gumcore.errors import InputError
from gumcore.tables.cells import Cell, Row
from gumcore.tables.reading import Reading
from gumcore.tables.regions import Region, read_regions


@dataclass(frozen=True)
class Preview:
    """A budget; or a table with the error that it gave; or, with neither, one that is not taken."""

    reading: Reading
    headings: Row = ()  # by which options name the columns; none if they have no say
    name: str = ""  # of the budget
    findings: Sequence[Finding] = ()
    error: InputError | None = None
    totals_around: Mapping[str, str] = field(default_factory=dict)  # by role, as they are printed
    guessed: Collection[str] = ()  # the roles that only the arithmetic has found


def previews(path: Path, options: Options) -> list[Preview]:
    """The budgets and the tables that failed, and after them the other tables of the file."""
    regions = read_regions(path, options.vocabulary, options.page)
    shown, taken = [], set[Cell]()
    for region, budget in budgets_among(regions, path, options):
        taken.update(cell for row in region.rows for cell in row)
        if isinstance(budget, InputError):
            shown.append(replace(_by_its_headings(region, options), error=budget))
        else:
            shown.append(_of_budget(region, budget))
    others = [region for region in regions if taken.isdisjoint(region.rows[-1])]
    return shown + [_by_its_headings(region, options) for region in others]


def _of_budget(region: Region, budget: PrintedBudget) -> Preview:
    reading = _under_its_headings(region, budget)
    places = {cell.place for row in budget.cells for cell in row}
    around = {role: f.text for role, f in budget.claims.items() if f.place not in places}
    shown = Preview(
        reading, budget.headings, budget.name, totals_around=around, guessed=budget.guessed
    )
    try:
        return replace(shown, findings=examine(budget).verdict.findings)
    except InputError as error:
        return replace(shown, error=error)


def _under_its_headings(region: Region, budget: PrintedBudget) -> Reading:
    """The reading of a budget has only its lines, and counts only their figures as used."""
    lines = budget.reading
    assert lines is not None  # it is printed in a table
    role_by_cell = {
        cell.reference: role
        for index, role in lines.row_roles.items()
        for cell in lines.region.rows[index]
    }
    of_names = [index for index, role in lines.column_roles.items() if role in ("source", "symbol")]
    row_roles, used = {}, set(lines.used)
    for index, row in enumerate(budget.cells):
        row_roles[index] = _role_of(row, role_by_cell)
        if row_roles[index] == "heading":
            used.update(row)
        elif row_roles[index] == "source":
            used.update(row[column] for column in of_names)
    return replace(lines, region=replace(region, rows=budget.cells), row_roles=row_roles, used=used)


def _role_of(row: Row, role_by_cell: Mapping[str, str]) -> str:
    return next((role_by_cell[c.reference] for c in row if c.reference in role_by_cell), "heading")


def _by_its_headings(region: Region, options: Options) -> Preview:
    """A table that is not read still shows which of its columns are known."""
    options = options.for_table(region.rows)
    header = header_of(region, options) or find_header(region.rows, options)
    cells = {cell: "" for row in region.rows for cell in row}  # none is passed over for a reason
    if header is None:
        return Preview(Reading(region, {}, {}, (), cells))
    columns = {index: column.role for index, column in enumerate(header.columns) if column.role}
    rows = dict.fromkeys(range(header.start, header.end), "heading")
    return Preview(Reading(region, columns, rows, (), cells), [c.heading for c in header.columns])
