"""A table with a group of columns, such as value and u, for each laboratory or each measurand."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

from gumcore.comparison.reading.heading_rows import HEADING_ROWS, qualified_by_name, with_unit_rows
from gumcore.comparison.reading.records import (
    OTHER_SIDE,
    SIDES,
    Field,
    Layout,
    Record,
    label,
    side_of_rows,
)
from gumcore.comparison.reading.roles import UNCERTAINTIES, Column, Roles, role_of
from gumcore.errors import quoted
from gumcore.tables.cells import Cell, Row, Sheet

_OF_A_RESULT = ("value", *UNCERTAINTIES, "k", "date", "contributes", "ignore")

Named = tuple[Cell, Column]  # a column with the name of its group


@dataclass
class _Group:
    name: Cell
    indices: dict[str, int] = field(default_factory=dict)


def read_pairs(sheet: Sheet, roles: Roles, rows_are: str | None) -> Layout | None:
    for start, row in enumerate(sheet.rows[:HEADING_ROWS]):
        above = sheet.rows[start - 1] if start else [replace(cell, text="") for cell in row]
        for reading in _readings_of_heading(above, row, roles):
            groups = _groups(reading)
            complete = [
                g for g in groups if "value" in g.indices and g.indices.keys() & UNCERTAINTIES
            ]
            if len({group.name.text for group in complete}) >= 2:
                columns, body = with_unit_rows([c for _, c in reading], [], sheet.rows[start + 1 :])
                return _paired(body, columns, groups, rows_are)
    return None


def _groups(reading: Sequence[Named]) -> list[_Group]:
    """A name that has a role twice, as a pilot's may, starts a second group."""
    groups: list[_Group] = []
    latest: dict[str, _Group] = {}
    for index, (name, column) in enumerate(reading):
        if name and column.role in _OF_A_RESULT and column.role != "ignore":
            if name.text not in latest or column.role in latest[name.text].indices:
                latest[name.text] = _Group(name)
                groups.append(latest[name.text])
            latest[name.text].indices[column.role] = index
    return groups


def _readings_of_heading(above: Row, row: Row, roles: Roles) -> Iterator[list[Named]]:
    """The ways in which one or two rows could give each column a name and a role."""
    split = [_name_and_role(column) for column in roles.of_row(row)]
    for index in range(1, len(split) - 1):  # "LNE", then "u"
        (name, column), (next_name, following) = split[index : index + 2]
        if (
            not column.role
            and following.role in UNCERTAINTIES
            and next_name.text in ("", name.text)
        ):
            split[index : index + 2] = (name, replace(column, role="value")), (name, following)
    yield split

    # A heading in one row only, or merged over both, belongs to no group.
    upper, lower = roles.of_row(above), roles.of_row(row)
    alone = [
        not b or a.text == b.text or i == 0 for i, (a, b) in enumerate(zip(above, row, strict=True))
    ]
    own = [low if low.cell else up for up, low in zip(upper, lower, strict=True)]
    carried = [upper[0]]
    for column, is_alone in zip(upper[1:], alone, strict=False):
        carried.append(column if column.cell or is_alone else carried[-1])
    for names, columns in ((carried, lower), (lower, carried)):
        yield [
            (replace(single.cell, text=""), single)
            if is_alone
            else qualified_by_name(name.cell, column)
            for name, column, single, is_alone in zip(names, columns, own, alone, strict=True)
        ]


def _name_and_role(column: Column) -> Named:
    """Of a heading such as "LNE x", "u_LNE" or "u(LNE)"."""
    text = column.heading.label
    if column.role:
        return replace(column.cell, text=""), column
    cuts = [match.span() for match in re.finditer(r"[\s_:,(–-]+", text)][:20]
    name_first = [(text[:a], text[b:]) for a, b in cuts]
    for name, word in name_first + [(word, name) for name, word in reversed(name_first)]:
        role = role_of(replace(column.heading, label=word.removesuffix(")")))
        if role in _OF_A_RESULT:
            return replace(column.cell, text=name.removesuffix(")")), replace(column, role=role)
    return replace(column.cell, text=text), column


def _paired(
    body: Sequence[Row], columns: Sequence[Column], groups: Sequence[_Group], rows_are: str | None
) -> Layout:
    for group in groups:
        if "value" not in group.indices:
            cause = f"{quoted(group.name.text)} has no column of values."
            raise columns[min(group.indices.values())].cell.error(cause, "Check its headings.")
    grouped = {index for group in groups for index in group.indices.values()}
    others = [i for i, c in enumerate(columns) if i not in grouped and c.role != "ignore"]
    common = {columns[index].role: index for index in others if columns[index].role}
    first = next((common[role] for role in SIDES if role in common), min(others, default=None))
    for index in others:
        if index != first and not columns[index].role and any(row[index] for row in body):
            name = columns[index].cell
            fix = f'Give it a role, or add --column "ignore={name.text or "LETTER"}".'
            raise name.error(f"the heading {quoted(name.text)} is not known.", fix)

    side = "measurand"
    if first is not None:
        names = [group.name for group in groups]
        side = side_of_rows(columns[first], [row[first] for row in body], names, rows_are)
        common = {role: index for role, index in common.items() if index != first} | {side: first}
    records: list[Record] = [
        {
            **{role: Field(row[i], columns[i]) for role, i in (common | group.indices).items()},
            OTHER_SIDE[side]: label(group.name),
        }
        for row in body
        for group in groups
    ]
    return Layout(records, f"a row for each {side}, and columns for each {OTHER_SIDE[side]}")
