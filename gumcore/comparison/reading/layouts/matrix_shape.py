"""A block of figures with labels on two sides, and what its titles say that they are."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace

from gumcore.comparison.data import name_key
from gumcore.comparison.reading.blocks.cutting import Block
from gumcore.comparison.reading.blocks.titles import Titles, role_in
from gumcore.comparison.reading.capitals import with_small_units
from gumcore.comparison.reading.layouts.unit_rows import HEADING_ROWS
from gumcore.comparison.reading.records import (
    SIDES,
    are_nominal_values,
    are_numbers,
    is_bare_number,
)
from gumcore.comparison.reading.roles import FIGURES, UNCERTAINTIES, Column, Roles
from gumcore.model.units import Unit
from gumcore.tables.cells import Cell, Row
from gumcore.tables.numbers import is_blank, starts_with_number, without_marks

Key = tuple[str, int]  # a label, and how often it has stood before


@dataclass(frozen=True, eq=False)
class Matrix:
    block: Block
    start: int  # the row of its labels
    columns: Sequence[Column]
    side: int  # the column of its labels
    across: Sequence[int]  # the columns of its figures
    body: Sequence[Row]
    titles: Titles
    unit_of_labels: Unit

    @property
    def corner(self) -> Column:
        return self.columns[self.side]

    @property
    def top_labels(self) -> list[Cell]:
        return [self.columns[index].cell for index in self.across]

    @property
    def side_labels(self) -> list[Cell]:
        return [row[self.side] for row in self.body]

    @property
    def may_lack_a_heading(self) -> bool:
        """Its first row could as well be a laboratory's results."""
        has_name = bool(self.corner.cell) and not self.corner.role
        return has_name and all(map(is_bare_number, self.top_labels)) and not self.titles.role

    def is_twin_of(self, other: "Matrix") -> bool:
        """Whether the two have mostly the same labels."""
        sides = (self.top_labels, other.top_labels), (self.side_labels, other.side_labels)
        for first, second in sides:
            if 2 * len(set(keys_of(first)).intersection(keys_of(second))) < min(
                len(first), len(second)
            ):
                return False
        return True


def keys_of(labels: Sequence[Cell]) -> list[Key]:
    """A pilot's name may stand twice, and then the second goes with the second."""
    seen: Counter[str] = Counter()
    keys = []
    for cell in labels:
        name = name_key(re.sub(r"(?<=\d),(?=\d)", ".", with_small_units(without_marks(cell.text))))
        keys.append((name, seen[name]))
        seen[name] += 1
    return keys


def find_matrix(block: Block, roles: Roles) -> Matrix | None:
    """Its labels across are the fullest row before its figures. Rows above that span them."""
    rows = block.rows
    heading = rows[: min(block.heading_rows, HEADING_ROWS)] or rows[:1]
    widths = [sum(bool(cell) and not cell.is_merged for cell in row[1:]) for row in heading]
    start = widths.index(max(widths))
    columns = roles.of_row(
        [_or_above(cell, i, rows[:start], roles) for i, cell in enumerate(rows[start])]
    )
    body = [row for row in rows[start + 1 :] if any(map(_is_entry, row[1:]))]
    side = _side(columns, body)
    across = [i for i, c in enumerate(columns) if i != side and _is_label(c, i, body, roles)]
    if len(across) < 2 or not body or _has_headings_of_figures(columns, side, across, roles):
        return None
    corner = columns[side].cell
    spanning = [cell for row in reversed(rows[:start]) for cell in row if not cell.is_merged]
    spanning += [line for line in block.lines.above[:1] if line.column > corner.column]
    in_heading = list(dict.fromkeys([corner, *spanning]))
    labels = [[columns[index].cell for index in across], [row[side] for row in body]]
    has_numbers = any(2 * sum(map(is_bare_number, cells)) > len(cells) for cells in labels)
    of_labels = [cell for cell in in_heading if has_numbers and _may_head_numbers(cell, roles)]
    lines = [*in_heading, *block.lines.titles, replace(corner, text=block.region.sheet)]
    titles = Titles([c for c in lines if c not in of_labels], block.lines.footnotes, roles)
    units = [*(roles.of(cell).heading.unit for cell in of_labels), titles.unit_of("nominal")]
    return Matrix(block, start, columns, side, across, body, titles, units[0])


def _may_head_numbers(cell: Cell, roles: Roles) -> bool:
    """The unit of "Length / mm" is that of the nominal values, and that of "x / nm" is not."""
    heading = roles.of(cell).heading
    return bool(heading.label and heading.unit.symbol) and not role_in(cell, roles)


def _or_above(cell: Cell, index: int, above: Sequence[Row], roles: Roles) -> Cell:
    """A heading such as "Laboratory" may stand a row higher than the labels beside it."""
    if cell or not above:
        return cell
    upper = above[-1][index]
    return upper if index == 0 or roles.of(upper).role else cell


def _is_entry(cell: Cell) -> bool:
    return not is_blank(cell) and not cell.is_merged


def _side(columns: Sequence[Column], body: Sequence[Row]) -> int:
    """The first column, unless that only numbers the rows or gives their dates."""
    first = next((i for i, c in enumerate(columns) if c.role not in ("ignore", "date")), 0)
    if columns[first].role in SIDES or columns[first].role in FIGURES:
        return first
    named = (
        index
        for index, column in enumerate(columns)
        if column.role in SIDES and (column.is_named or not are_numbers([r[index] for r in body]))
    )
    return next(named, first)


def _is_label(column: Column, index: int, body: Sequence[Row], roles: Roles) -> bool:
    """Over figures, NMI is a laboratory's name, and "Mean" is one more label."""
    cells = [row[index] for row in body if not is_blank(row[index])]
    if column.is_named or not column.cell:
        return False
    if not column.role:
        is_text = cells and not any(starts_with_number(c) or c.text[0] in "#±" for c in cells)
        return not is_text or starts_with_number(column.cell)
    is_name = column.role == "lab" or (
        column.role == "value" and roles.is_summary(column.cell.text)
    )
    return is_name and are_numbers(cells)


def _has_headings_of_figures(
    columns: Sequence[Column], side: int, across: Sequence[int], roles: Roles
) -> bool:
    """Those of a long table. But one column of uncertainties may serve several nominal values."""
    found = [c.role for i, c in enumerate(columns) if i != side and i not in across]
    labels = [columns[index].cell for index in across]
    spreads = sum(role in UNCERTAINTIES for role in found)
    may_share = are_nominal_values(labels) or are_replicates(labels, roles)
    return "value" in found or spreads > (1 if may_share else 0)


def are_replicates(labels: Sequence[Cell], roles: Roles) -> bool:
    """Such as "Run 1" and "Run 2", or "x1" and "x2"."""
    headings = [roles.of(cell).heading.label for cell in labels if not roles.is_summary(cell.text)]
    stems = {re.sub(r"[\s_#.-]*\d+$", "", text) if text[-1:].isdigit() else "" for text in headings}
    return len(stems) == 1 and roles.of_label(stems.pop()) in ("replicate", "value")
