"""Reads a long table, which has one result in each row."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from gumcore.comparison.reading.blocks.cutting import Block
from gumcore.comparison.reading.blocks.titles import names_a_block
from gumcore.comparison.reading.layouts.long_columns import (
    require_roles,
    with_evident_lab,
    with_one_dof,
)
from gumcore.comparison.reading.layouts.unit_rows import HEADING_ROWS, with_unit_rows
from gumcore.comparison.reading.records import (
    Field,
    Layout,
    Record,
    is_bare_number,
    label,
    why_unused,
)
from gumcore.comparison.reading.roles import Column, Roles
from gumcore.errors import listed
from gumcore.tables.cells import Row
from gumcore.tables.numbers import starts_with_number

_MOST_NAMED = 10  # columns, in one message


def known_roles(row: Row, roles: Roles) -> set[str]:
    return {column.role for column in map(roles.of, row)} - {""}


def likeliest_heading(block: Block, roles: Roles) -> int | None:
    """Gives the last row of the heading, or None if the table begins with its figures.

    If no heading is known, it is the fullest row before the figures.
    """
    named = [i for i in range(block.heading_rows) if roles.is_named_heading(block.rows[i])]
    start = named[-1] if named else _known_heading(block.rows, roles)
    if start is not None:
        return start + 1 if _goes_on_below(block, start, roles) else start
    widths = [
        0 if any(map(is_bare_number, row)) else sum(map(bool, row[1:]))
        for row in block.rows[: block.heading_rows]
    ]
    return widths.index(max(widths)) if any(widths) else None


def _known_heading(rows: Sequence[Row], roles: Roles) -> int | None:
    """Gives the first of the rows with the most known headings, if that is two or more."""
    scores = [
        0 if index > 0 and any(map(is_bare_number, row[1:])) else len(known_roles(row, roles))
        for index, row in enumerate(rows[:HEADING_ROWS])
    ]
    return scores.index(max(scores)) if max(scores) >= 2 else None


def _goes_on_below(block: Block, start: int, roles: Roles) -> bool:
    """Tells whether the heading is better known when it is read together with the next row."""
    if start + 1 >= block.heading_rows:
        return False
    alone = known_roles(block.rows[start], roles)
    together = known_roles(heading_at(block.rows, start + 1, roles), roles)
    return ("value" in together, len(together)) > ("value" in alone, len(alone))


def read_long(
    rows: Sequence[Row], start: int | None, roles: Roles, needs_uncertainties: bool
) -> Layout:
    """Gives a record for each row under the heading, which is row `start`.

    If that is None, the table has no heading, and the user names the columns by their letters.
    """
    if start is None:
        rows, start = [[replace(cell, text="", stored=None) for cell in rows[0]], *rows], 0
    heading = heading_at(rows, start, roles)
    roles.require_found(heading)
    columns, body = with_unit_rows(roles.of_row(heading), rows[:start], rows[start + 1 :])
    columns = with_one_dof(with_evident_lab(columns, body))
    require_roles(columns, body, roles, needs_uncertainties)

    read = ", ".join(f"{c.role} from {c.called}" for c in columns if c.is_read)
    headings = [cell for row in rows[max(start - 1, 0) : len(rows) - len(body)] for cell in row]
    headings = [cell for cell in headings if not is_bare_number(cell) or cell in rows[start]]
    layout = Layout([], f"one result in each row, with {read}", headings)
    _read_body(body, columns, roles, layout)
    _account_for_columns(body, columns, layout)
    return replace(layout, spare_column=_spare_column(body, columns))


def heading_at(rows: Sequence[Row], start: int, roles: Roles) -> Row:
    """A heading may be merged over two rows, or split over them: "Expanded", "uncertainty"."""
    above, heading = rows[start - 1], rows[start]
    if not start or any(map(is_bare_number, above)):
        return heading
    cells = []
    for upper, lower in zip(above, heading, strict=True):
        text = upper.text if lower.is_merged else f"{upper.text} {lower.text}".strip()
        joined = replace(lower, text=text)
        is_better = roles.of(lower).role in ("", "uncertainty", "value") and roles.of(joined).role
        cells.append(joined if is_better and not roles.of(lower).is_named else lower)
    return cells


def _read_body(
    body: Sequence[Row], columns: Sequence[Column], roles: Roles, layout: Layout
) -> None:
    """Adds the records to the layout. A row with one cell is a title ("Loop B") or a remark."""
    lab = _column_of_labs(columns)
    rows_of_lab = Counter(row[lab].text for row in body)
    title: dict[str, Field] = {}
    remarks = []
    for row in body:
        index = _lone_text(row, columns)
        if index is None:
            layout.records.append({**title, **_record(row, columns, layout)})
            continue
        cell = row[index]
        if names_a_block(cell, roles) and index in (0, lab):
            title = {"title": label(cell)}
            layout.headings.append(cell)
        # A laboratory that has other rows, and nothing in this one, is no remark.
        elif rows_of_lab[cell.text] < 2 and not is_bare_number(cell):
            remarks.append(cell.text)
    if remarks:
        layout.warnings.append(f"These rows among the results are passed over: {listed(remarks)}.")


def _column_of_labs(columns: Sequence[Column]) -> int:
    return [column.role for column in columns].index("lab")


def _lone_text(row: Row, columns: Sequence[Column]) -> int | None:
    """Gives the column of a row's only cell, unless that is a measurand or a value."""
    filled = [index for index, cell in enumerate(row) if cell and not cell.is_merged]
    if len(filled) != 1 or columns[filled[0]].role in ("measurand", "nominal", "value"):
        return None
    return filled[0]


def _record(row: Row, columns: Sequence[Column], layout: Layout) -> Record:
    record: dict[str, Field] = {}
    for cell, column in zip(row, columns, strict=True):
        if column.role in record:  # a measurand that is named by several columns
            first = record[column.role].cell
            layout.headings.extend((first, cell))
            cell = replace(cell, text=f"{first.text} {cell.text}".strip(), stored=None)
        if column.is_read:
            record[column.role] = Field(cell, column)
    return record


def _account_for_columns(body: Sequence[Row], columns: Sequence[Column], layout: Layout) -> None:
    """Adds the reasons for the columns that are not read, and warns of those that are not known."""
    unknown = []
    for index, column in enumerate(columns):
        cells = [row[index] for row in body if row[index]]
        if cells and not column.is_read:
            layout.reasons.update(dict.fromkeys(cells, why_unused(column, cells)))
            if not column.role and any(cell.text != "±" for cell in cells):
                unknown.append(column.called)
    if unknown:
        names = ", ".join(unknown[:_MOST_NAMED])
        layout.warnings.append(f"These columns are not used: {names}. --column gives one a role.")


def _spare_column(body: Sequence[Row], columns: Sequence[Column]) -> str:
    """Names an unknown column that could give the measurands, such as one of "steel" and "quartz".

    It tells each laboratory's rows apart, with the same few labels for them all.
    """
    lab = _column_of_labs(columns)
    rows = [row for row in body if row[lab] and any(map(starts_with_number, row))]
    most_of_one_lab = max(Counter(row[lab].text for row in rows).values(), default=0)
    if most_of_one_lab < 2:
        return ""
    for index, column in enumerate(columns):
        if not column.role:
            pairs = {(row[lab].text, row[index].text) for row in rows}
            labels = {text for _, text in pairs}
            if len(pairs) == len(rows) and len(labels) <= most_of_one_lab + 1:
                return column.name
    return ""
