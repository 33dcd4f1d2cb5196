"""Tables with laboratories along one side and measurands along the other."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from gumcore.comparison.reading.long_layout import HEADING_ROWS, is_unit_row, with_unit_below
from gumcore.comparison.reading.records import Field, Layout, Record
from gumcore.comparison.reading.roles import UNCERTAINTIES, Column, Roles, role_of
from gumcore.errors import quoted
from gumcore.tables.cells import Cell, Row, Sheet
from gumcore.tables.headings import Heading
from gumcore.tables.numbers import is_blank, starts_with_number

_OF_A_RESULT = ("value", *UNCERTAINTIES, "k", "date", "contributes", "ignore")
_SIDES = {"lab": "lab", "measurand": "measurand", "nominal": "measurand"}
_OTHER_SIDE = {"lab": "measurand", "measurand": "lab"}


def read_pairs(sheet: Sheet, roles: Roles, rows_are: str | None) -> Layout | None:
    """A group of columns, such as value and u, for each laboratory or each measurand."""
    for start, row in enumerate(sheet.rows[:HEADING_ROWS]):
        above = sheet.rows[start - 1] if start else [replace(cell, text="") for cell in row]
        for names, columns in _readings_of_heading(above, row, roles):
            groups: dict[str, dict[str, int]] = {}
            for index, (name, column) in enumerate(zip(names, columns, strict=True)):
                if name and column.role in _OF_A_RESULT:
                    if column.role in groups.get(name.text, {}) and column.role != "ignore":
                        groups = {}
                        break
                    groups.setdefault(name.text, {})[column.role] = index
            complete = [g for g in groups.values() if "value" in g and g.keys() & UNCERTAINTIES]
            if len(complete) >= 2:
                return _paired(sheet.rows[start + 1 :], names, columns, groups, rows_are)
    return None


def _readings_of_heading(above: Row, row: Row, roles: Roles) -> Iterator[tuple[Row, list[Column]]]:
    """The ways in which one or two rows could give each column a name and a role."""
    own = [roles.of(lower if lower else upper) for upper, lower in zip(above, row, strict=True)]
    split = [_name_and_role(column) for column in map(roles.of, row)]
    for index in range(1, len(split) - 1):  # "LNE", then "u"
        (name, column), (next_name, following) = split[index : index + 2]
        if (
            not column.role
            and following.role in UNCERTAINTIES
            and next_name.text in ("", name.text)
        ):
            split[index : index + 2] = (name, replace(column, role="value")), (name, following)
    yield [name for name, _ in split], [own[0], *(column for _, column in split[1:])]
    yield _carried_right(above), own
    yield [replace(row[0], text=""), *row[1:]], [own[0], *map(roles.of, _carried_right(above)[1:])]


def _carried_right(row: Row) -> Row:
    """A label over several columns stands in the first of them."""
    carried = [replace(row[0], text="")]
    for cell in row[1:]:
        carried.append(cell or replace(cell, text=carried[-1].text))
    return carried


def _name_and_role(column: Column) -> tuple[Cell, Column]:
    """Of a heading such as "LNE x", "u_LNE" or "u(LNE)"."""
    label = column.heading.label
    if column.role:
        return replace(column.cell, text=""), column
    cuts = [match.span() for match in re.finditer(r"[\s_:,(–-]+", label)][:20]
    ways = [(label[:a], label[b:]) for a, b in cuts] + [
        (label[b:], label[:a]) for a, b in cuts[::-1]
    ]
    for name, word in ways:
        role = role_of(replace(column.heading, label=word.removesuffix(")")))
        if role in _OF_A_RESULT:
            return replace(column.cell, text=name.removesuffix(")")), replace(column, role=role)
    return replace(column.cell, text=label), column


def _paired(
    body: Sequence[Row],
    names: Row,
    columns: Sequence[Column],
    groups: Mapping[str, Mapping[str, int]],
    rows_are: str | None,
) -> Layout:
    if body and is_unit_row(body[0]):
        columns = [with_unit_below(column, body[0][i].text) for i, column in enumerate(columns)]
        body = body[1:]
    grouped = {index for group in groups.values() for index in group.values()}
    for name, group in groups.items():
        if "value" not in group and group.keys() - {"ignore"}:
            cell = columns[min(group.values())].cell
            raise cell.error(f"{quoted(name)} has no column of values.", "Check its headings.")
    for index, column in enumerate(columns):
        if (
            index > min(grouped)
            and index not in grouped
            and not column.role
            and any(r[index] for r in body)
        ):
            fix = f'Head it like the others, or add --column "ignore={column.cell.text}".'
            raise column.cell.error(f"the heading {quoted(column.cell.text)} is not known.", fix)

    common = {c.role: i for i, c in enumerate(columns) if c.role and i not in grouped}
    label = next((common[role] for role in _SIDES if role in common), 0)
    across = [names[group["value"]] for group in groups.values() if "value" in group]
    side = _side_of_rows(columns[label], [row[label] for row in body], across, rows_are)
    records: list[Record] = []
    for row in body:
        shared = {role: Field(row[i], columns[i]) for role, i in common.items() if i != label}
        shared[side] = Field(row[label], columns[label])
        for group in (group for group in groups.values() if "value" in group):
            own = {role: Field(row[index], columns[index]) for role, index in group.items()}
            records.append({**shared, **own, _OTHER_SIDE[side]: _label(names[group["value"]])})
    return Layout(
        records, f"a row for each {side} and a group of columns for each {_OTHER_SIDE[side]}"
    )


def _label(cell: Cell) -> Field:
    return Field(cell, Column("", Heading(""), cell))


def _side_of_rows(corner: Column, down: Row, across: Row, rows_are: str | None) -> str:
    """Laboratories have names, and measurands mostly have nominal values."""
    if rows_are:
        return rows_are.removesuffix("s")
    if corner.role in _SIDES:
        return _SIDES[corner.role]
    numeric = [2 * sum(map(starts_with_number, cells)) > len(cells) for cells in (down, across)]
    if numeric[0] == numeric[1]:
        raise corner.cell.error(
            "the rows could be laboratories or measurands.",
            "Settle it with --rows labs or --rows measurands.",
        )
    return "measurand" if numeric[0] else "lab"


@dataclass(frozen=True)
class _Matrix:
    heading: Row
    body: Sequence[Row]
    column: Column  # what its titles say of all its cells

    @property
    def labels(self) -> set[str]:
        return {cell.text for cell in self.heading[1:] if cell}


def read_matrices(sheets: Sequence[Sheet], roles: Roles, rows_are: str | None) -> Layout | None:
    """One matrix of values and one of uncertainties: one above the other, or on two sheets."""
    matrices = [matrix for sheet in sheets for matrix in _matrices(sheet, roles)]
    spreads = [matrix for matrix in matrices if matrix.column.role in UNCERTAINTIES]
    if len(matrices) != 2 or not matrices[0].labels & matrices[1].labels:
        return None
    if not spreads and matrices[0].heading[0].file != matrices[1].heading[0].file:
        spreads = [replace(matrices[1], column=replace(matrices[1].column, role="uncertainty"))]
    if len(spreads) != 1:
        raise (
            matrices[1]
            .heading[0]
            .error(
                "there are two matrices, and their titles do not say which holds the "
                "uncertainties.",
                'Title them "Values" and "Standard uncertainties".',
            )
        )
    values = next(matrix for matrix in matrices if matrix.heading is not spreads[0].heading)
    down = [row[0] for row in values.body]
    side = _side_of_rows(roles.of(values.heading[0]), down, values.heading[1:], rows_are)
    by_labels = {(row[0].text, top.text): row[i] for row, top, i in _cells(spreads[0])}
    records: list[Record] = []
    for row, top, index in _cells(values):
        spread = by_labels.get((row[0].text, top.text), replace(row[index], text="", stored=None))
        corner = roles.of(values.heading[0])
        records.append(
            {
                side: Field(row[0], corner) if corner.role in _SIDES else _label(row[0]),
                _OTHER_SIDE[side]: _label(top),
                "value": Field(row[index], values.column),
                spreads[0].column.role: Field(spread, spreads[0].column),
            }
        )
    return Layout(
        records, f"a matrix of values and one of uncertainties, with a row for each {side}"
    )


def _cells(matrix: _Matrix) -> Iterator[tuple[Row, Cell, int]]:
    for row in matrix.body:
        yield from ((row, top, i) for i, top in enumerate(matrix.heading) if i and top)


def _matrices(sheet: Sheet, roles: Roles) -> Iterator[_Matrix]:
    """The first row with several labels is a heading, and so is any later row with the same."""
    first = next((row for row in sheet.rows if sum(map(bool, row[1:])) >= 2), None)
    if first is None or any(roles.of(cell).role in ("value", *UNCERTAINTIES) for cell in first[1:]):
        return
    labels = sorted(cell.text for cell in first[1:])
    starts = [i for i, row in enumerate(sheet.rows) if sorted(c.text for c in row[1:]) == labels]
    for start, end in zip(starts, [*starts[1:], len(sheet.rows)], strict=True):
        heading = sheet.rows[start]
        titles = [heading[0]]
        for row in reversed(sheet.rows[max(start - 3, 0) : start]):
            if sum(map(bool, row)) > 1:
                break
            titles += [cell for cell in row if cell]
        titles.append(replace(heading[0], text=sheet.name))
        body = [row for row in sheet.rows[start + 1 : end] if not all(map(is_blank, row[1:]))]
        yield _Matrix(heading, body, _titled(titles, roles))


def _titled(titles: Sequence[Cell], roles: Roles) -> Column:
    columns = [column for column in map(roles.of, titles) if column.role not in _SIDES]
    for column in columns:
        word = column.heading.word
        role = column.role if column.role in ("value", *UNCERTAINTIES) else ""
        if (
            not role
            and "uncertaint" in word
            and not re.search("value|result|deviation", word.partition("uncertaint")[0])
        ):
            role = (
                "U"
                if "expanded" in word or column.heading.k
                else "u"
                if "standard" in word
                else "uncertainty"
            )
        if role or column.heading.unit.symbol:
            return replace(column, role=role or "value")
    return Column("value", Heading(""), titles[0])
