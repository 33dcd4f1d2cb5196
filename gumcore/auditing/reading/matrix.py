"""Reads a matrix, which has a whole budget in each row: one for each laboratory or point.

Laboratory     Reference   Temperature   Wringing   u_c
Distribution   normal      rectangular   normal
PTB            10          5             6          12.7
LNE            8           7             6          12.2
"""

import math
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from gumcore.auditing.printed import PrintedBudget
from gumcore.auditing.reading.account import Account
from gumcore.auditing.reading.assembly import Lengths, assembled
from gumcore.auditing.reading.claims import ClaimReader
from gumcore.auditing.reading.column_labels import column_meaning
from gumcore.auditing.reading.columns import Column
from gumcore.auditing.reading.figures import FigureReader, holds_figure, is_empty, size_of
from gumcore.auditing.reading.labels import unit_in
from gumcore.auditing.reading.lengths import MILLIMETRE, LengthReader, unit_of_length
from gumcore.auditing.reading.options import Options
from gumcore.auditing.reading.sources import SourceReader
from gumcore.auditing.reading.statements import NO_COLUMN, Total
from gumcore.auditing.reading.total_labels import total_meaning
from gumcore.model.units import NO_UNIT, Unit, parse_unit
from gumcore.tables.cells import Cell, Row
from gumcore.tables.headings import parse_heading, parse_title
from gumcore.tables.reading import Reading
from gumcore.tables.regions import Region

_SUMMARY = re.compile(r"(?i)(total|sum|mean|average|median)\W*$")  # the label of such a row
_IN_SECONDS = re.compile(r"\bin (?:arc ?)?seconds\b")
_QUANTITY_AT_END = re.compile(r"\d\s*[^\W\d]+\W*$")  # as in "Gauge of 100 mm"
# Rows with these labels say something of each source.
_OF_SOURCES = ("distribution", "type", "divisor", "sensitivity", "dof", "unit")
# What the figures of a budget are, by the role of its label. Otherwise they are contributions.
_OF_VALUES = {
    "half_width": "spread",
    "expanded": "spread",
    "spread": "spread",
    "u": "u",
    "uncertainty": "u",
}
_ROWS_SEARCHED = 30
_MOST_FACTOR_OFF = 5  # between a total and the root sum of squares of its row


@dataclass(frozen=True)
class Matrix:
    region: Region
    start: int  # the row of its headings
    sources: Sequence[int]  # columns
    totals: Sequence[int]
    budgets: Sequence[Row]
    properties: Mapping[str, Row]  # rows that say something of each source, by role

    @property
    def heading(self) -> Row:
        return self.region.rows[self.start]

    def labels(self, row: Row) -> list[Cell]:
        return [
            cell
            for index, cell in enumerate(row)
            if cell and index not in (*self.sources, *self.totals)
        ]

    @property
    def adds_up(self) -> bool:
        """Whether its totals are anywhere near their rows. Those of a table of results are not."""
        near = sum(map(self._is_near_its_total, self.budgets))
        return near >= len(self.budgets) / 2 or "sensitivity" in self.properties

    def _is_near_its_total(self, row: Row) -> bool:
        total = size_of(row[self.totals[0]])
        if not total:
            return False
        combined = math.hypot(*(size_of(row[index]) or 0.0 for index in self.sources))
        return 1 / _MOST_FACTOR_OFF < combined / total < _MOST_FACTOR_OFF


def find_matrix(region: Region, options: Options, is_transposed: bool) -> Matrix | None:
    """Finds a matrix by its heading, which names two sources or more, and a total."""
    for start, heading in enumerate(region.rows[: min(_ROWS_SEARCHED, len(region.rows) - 1)]):
        meanings = [total_meaning(cell.text, options.vocabulary) for cell in heading]
        totals = [
            i for i, m in enumerate(meanings) if m.role in ("u", "U", "k", "dof") and m.is_plain
        ]
        has_uncertainty = any(meanings[index].role in ("u", "U") for index in totals)
        if not has_uncertainty or any(map(holds_figure, heading[1:])):
            continue
        matrix = _matrix(region, start, totals, options)
        if matrix and _has_sources_for_headings(matrix, options, is_transposed):
            return matrix
    return None


def _has_sources_for_headings(matrix: Matrix, options: Options, is_transposed: bool) -> bool:
    """Tells its headings from those of a listing. Down the first column, a and b are sources."""
    headings = [matrix.heading[index] for index in matrix.sources]
    telling = [cell for cell in headings if len(cell.text) > 1 or not is_transposed]
    return 2 * sum(bool(_role_of([cell], options)) for cell in telling) <= len(headings)


def _matrix(region: Region, start: int, totals: Sequence[int], options: Options) -> Matrix | None:
    """Sorts the rows under a heading into budgets and properties of the sources."""
    heading, body = region.rows[start], region.rows[start + 1 :]
    with_total = [row for row in body if _has_figures(row, totals)]
    sources = _columns_of_sources(heading, with_total, totals, options)
    if len(sources) < 2:
        return None
    matrix = Matrix(region, start, sources, totals, (), {})
    budgets, roles, properties = [], [], {}
    for row in body:
        role = _role_of(matrix.labels(row), options)
        if role in _OF_SOURCES:
            properties[role] = row
        elif _is_budget(matrix, row, role):
            budgets.append(row)
            roles.append(role)
    if not budgets or _are_steps_of_one_budget(roles):
        return None
    return replace(matrix, budgets=budgets, properties=properties)


def _has_figures(row: Row, indices: Sequence[int]) -> bool:
    return any(holds_figure(row[index]) for index in indices)


def _columns_of_sources(
    heading: Row, rows: Sequence[Row], totals: Sequence[int], options: Options
) -> list[int]:
    """Gives every headed column of figures but the first, the totals and the nominal values."""
    sources = []
    for index, cell in enumerate(heading):
        may_be_source = index > 0 and index not in totals and bool(cell)
        has_figures = any(holds_figure(row[index]) for row in rows)
        if may_be_source and has_figures and not _is_nominal(cell, options):
            sources.append(index)
    return sources


def _is_budget(matrix: Matrix, row: Row, role: str) -> bool:
    """A row called "PTB" needs no total to be a budget, but one called "Value" does."""
    if role and not _has_figures(row, matrix.totals):
        return False
    is_summary = any(_SUMMARY.match(label.text) for label in matrix.labels(row))
    return _has_figures(row, matrix.sources) and not is_summary


def _are_steps_of_one_budget(roles: Sequence[str]) -> bool:
    """Rows such as "u" and "Contribution" show a transposed listing, and so does one alone."""
    if len(roles) == 1:
        return bool(roles[0])
    return len(set(roles)) > 1


def _is_nominal(heading: Cell, options: Options) -> bool:
    label = parse_heading(heading.text).label
    return options.vocabulary.role("result_columns", label) == "nominal"


def _role_of(labels: Sequence[Cell], options: Options) -> str:
    """Reads the labels of a row as a heading. "A" or "GL" is likelier a laboratory, though."""
    words = (cell.text for cell in labels if not (cell.text.isupper() and len(cell.text) < 3))
    roles = (column_meaning(text, options.vocabulary).role for text in words)
    return next((role for role in roles if role not in ("", "source", "ignore", "symbol")), "")


def read_matrix(matrix: Matrix, options: Options) -> Iterator[PrintedBudget]:
    region = matrix.region
    cells = (row[i] for row in matrix.budgets for i in (*matrix.sources, *matrix.totals))
    titles = (cell for row in region.rows[: matrix.start] for cell in row)
    around = [*region.above[-2:], *region.below[:1], *titles]
    of_length = unit_of_length(cell.text for cell in (*around, *matrix.heading))
    numbers = FigureReader(cells, options.decimal)
    figures = LengthReader(numbers, of_length or MILLIMETRE, result_is_volume=False)
    lengths = Lengths(of_length, stated=None, wanted=options.at)
    with_units = [matrix.heading[index] for index in matrix.totals]
    if not holds_figure(matrix.budgets[0][0]):  # else the corner has the unit of the points
        with_units.append(matrix.heading[0])
    for row in matrix.budgets:
        yield _budget(matrix, row, figures, lengths, [*with_units, *around], options)


def _budget(
    matrix: Matrix,
    row: Row,
    figures: LengthReader,
    lengths: Lengths,
    with_units: Sequence[Cell],
    options: Options,
) -> PrintedBudget:
    """Reads one row. `with_units` are the headings and titles that may give it its unit."""
    account, labels = Account(), matrix.labels(row)
    account.are_no_figures(labels)
    totals = [_total(matrix.heading[i], row[i], options) for i in matrix.totals if row[i]]
    claims = ClaimReader(figures, (), account).read(totals)
    role = _OF_VALUES.get(_role_of(labels, options), "contribution")
    if role == "u" and "sensitivity" not in matrix.properties:
        role = "contribution"
    sources = []
    for index in matrix.sources:
        if not is_empty(row[index]):
            columns, cells = _as_source(matrix, row, index, role)
            reader = SourceReader(columns, figures, options.vocabulary, account)
            sources.append(reader.read(cells, unnamed="", is_subtotal=False))
    unit = _unit_among([*labels, *with_units])
    frame = replace(_frame(matrix, row, role, account), unit=unit)
    return assembled(frame, sources, claims, lengths)


def _frame(matrix: Matrix, row: Row, role: str, account: Account) -> PrintedBudget:
    """Gives the budget of one row, without its figures."""
    region, labels = matrix.region, matrix.labels(row)
    roles = dict.fromkeys(matrix.sources, role)
    reading = Reading(
        replace(region, rows=[row]), roles, {0: "budget"}, account.used, account.reasons
    )
    return PrintedBudget(
        name=labels[0].text if labels else f"row {row[0].row}",
        place=(labels or row)[0].place,
        rows=(),
        claims={},
        unit=NO_UNIT,
        how_read=f"{region.how_read}, with the contributions of one budget on each line",
        sheet=region.sheet,
        cells=[matrix.heading, *matrix.properties.values(), row],
        reading=reading,
        has_total_labels=True,
        unreadable=account.unreadable,
        unchecked=[*account.unchecked, *reading.passed_over()],
        warnings=region.warnings,
    )


def _total(label: Cell, figure: Cell, options: Options) -> Total:
    return Total(
        label, total_meaning(label.text, options.vocabulary), [(NO_COLUMN, figure)], label.text
    )


def _as_source(matrix: Matrix, row: Row, index: int, role: str) -> tuple[list[Column], Row]:
    """Makes a row of a listing, with its columns, from a cell and the properties of its source."""
    heading = parse_heading(matrix.heading[index].text)
    name = replace(matrix.heading[index], row=row[index].row, column=row[index].column)
    if heading.unit.symbol:
        name = replace(name, text=heading.label)
    needed = ("distribution", "type", "dof") if role == "contribution" else _OF_SOURCES
    columns = [Column(name, "source"), Column(name, role, heading.unit)]
    cells = [name, row[index]]
    for other_role, other_row in matrix.properties.items():
        if other_role in needed:
            columns.append(Column(name, other_role))
            cells.append(other_row[index])
    return columns, cells


def _unit_among(cells: Sequence[Cell]) -> Unit:
    """A caption may say "(nm)" or "in seconds", which in such a table are seconds of arc."""
    for cell in cells:
        if _IN_SECONDS.search(cell.text):
            return parse_unit("″")
        # The mm of "Gauge of 100 mm" is not the unit of its uncertainty.
        unit = parse_title(_QUANTITY_AT_END.sub("", cell.text)).unit
        if unit_in(unit.symbol).symbol:
            return unit
    return NO_UNIT
