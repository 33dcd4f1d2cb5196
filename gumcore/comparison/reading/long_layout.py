"""A table with one result in each row."""

import re
from collections.abc import Sequence
from dataclasses import replace

from gumcore.comparison.reading.records import Field, Layout, Record
from gumcore.comparison.reading.roles import ROLES, UNCERTAINTIES, Column, Roles
from gumcore.errors import listed, quoted
from gumcore.tables.cells import Row, Sheet, column_letters
from gumcore.tables.headings import Heading, parse_heading
from gumcore.tables.numbers import starts_with_number

HEADING_ROWS = 60  # within which the heading must stand
_FLAG = re.compile(r"[01xX]|y(es)?|no?|true|false", re.I)


def find_heading(sheet: Sheet, roles: Roles) -> int | None:
    """The first of the rows with the most known headings, if that is two or more."""
    scores = [
        len({column.role for column in map(roles.of, row)} - {""})
        for row in sheet.rows[:HEADING_ROWS]
    ]
    return scores.index(max(scores)) if max(scores) >= 2 else None


def read_long(sheet: Sheet, start: int, roles: Roles) -> Layout:
    heading, body = sheet.rows[start], sheet.rows[start + 1 :]
    roles.require_found(heading)
    columns = roles.of_row(heading)
    if body and is_unit_row(body[0]):
        columns = [with_unit_below(column, body[0][i].text) for i, column in enumerate(columns)]
        body = body[1:]
    texts = [cell.text for cell in heading]
    body = [row for row in body if [cell.text for cell in row] != texts]  # repeated on a new page
    _require_roles(columns)
    unknown = [(i, c) for i, c in enumerate(columns) if not c.role and any(row[i] for row in body)]
    for index, column in unknown:
        _refuse_flags(column, [row[index].text for row in body if row[index]])

    known = {c.role: (i, c) for i, c in enumerate(columns) if c.role not in ("", "ignore")}
    records: list[Record] = [
        {role: Field(row[index], column) for role, (index, column) in known.items()} for row in body
    ]
    read = ", ".join(f"{role} from {_called(column)}" for role, (_, column) in known.items())
    warnings = []
    if unknown:
        names = ", ".join(_called(column) for _, column in unknown[:10])
        warnings.append(f"These columns are not used: {names}. --column gives one a role.")
    return Layout(records, f"one result in each row, with {read}", warnings)


def is_unit_row(row: Row) -> bool:
    cells = [cell for cell in row if cell]
    units = [cell for cell in cells if _unit_heading(cell.text).unit.symbol]
    return bool(units) and len(cells) - len(units) <= 1 and not any(map(starts_with_number, cells))


def with_unit_below(column: Column, text: str) -> Column:
    below = _unit_heading(text)
    if not below.unit.symbol:
        return column
    return replace(column, heading=replace(column.heading, unit=below.unit))


def _unit_heading(text: str) -> Heading:
    return parse_heading(f"x [{text.strip('[]()/ ')}]")


def _called(column: Column) -> str:
    letters = column_letters(column.cell.column)
    return quoted(column.cell.text) if column.cell else f"column {letters}"


def _require_roles(columns: Sequence[Column]) -> None:
    seen: dict[str, Column] = {}
    for column in columns:
        if column.role in seen and column.role not in ("", "ignore"):
            raise column.cell.error(
                f"both {_called(seen[column.role])} and {_called(column)} look like the "
                f"{column.role}.",
                f"Choose one with --column {column.role if column.role in ROLES else 'u'}=HEADING, "
                "or by its letter.",
            )
        seen[column.role] = column
    unknown = [column for column in columns if not column.role and column.cell]
    missing = [role for role in ("lab", "value") if role not in seen]
    if unknown and seen.keys().isdisjoint(UNCERTAINTIES):
        missing.append("u")
    if missing:
        cause = f"no column is known to be the {' or the '.join(missing)}"
        if unknown:
            cause += f", and the headings {listed(c.cell.text for c in unknown)} are not known"
        fix = " ".join(f"--column {role}=HEADING" for role in missing)
        also = " Use --column ignore=HEADING for one that is not needed." if "u" in missing else ""
        raise (unknown or columns)[0].cell.error(cause + ".", f"Name them with {fix}.{also}")


def _refuse_flags(column: Column, texts: Sequence[str]) -> None:
    """Passing over a column that marks the excluded results would change the reference value."""
    if all(map(_FLAG.fullmatch, texts)) and column.cell:
        name = column.cell.text
        raise column.cell.error(
            f"the column {quoted(name)} holds only yes or no, and its heading is not known.",
            f'If it marks the results that count, add --column "contributes={name}"; '
            f'otherwise --column "ignore={name}".',
        )
