"""A table with a group of columns, such as value and u, for each laboratory or each measurand."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

from gumcore.comparison.reading.layouts.long import unused_column
from gumcore.comparison.reading.layouts.unit_rows import (
    HEADING_ROWS,
    qualified_by_name,
    with_unit_rows,
)
from gumcore.comparison.reading.questions import OpenChoiceError
from gumcore.comparison.reading.records import (
    OTHER_SIDE,
    SIDES,
    Field,
    Layout,
    Record,
    is_bare_number,
    label,
    side_of_rows,
)
from gumcore.comparison.reading.roles import FIGURES, UNCERTAINTIES, Column, Roles
from gumcore.errors import listed, quoted
from gumcore.tables.cells import Cell, Row

_OF_A_RESULT = (*FIGURES, "k", "date", "contributes", "ignore")
# What is left of "x_LNE,k" or "u(x_LNE)" without the name: the symbol, an argument and an index.
_SYMBOL = re.compile(r"([^\W\d_]+?)(?:_c)?(?:\(\w_?\W*\))?[\W_]*(?:[,_] ?[ijk])?\W*")

Named = tuple[Cell, Column]  # a column with the name of its group


@dataclass
class _Group:
    name: Cell
    indices: dict[str, int] = field(default_factory=dict)


@dataclass(frozen=True)
class Grouping:
    """A heading that gives two groups or more a value and an uncertainty each."""

    start: int  # its last row
    columns: Sequence[Column]
    groups: Sequence[_Group]
    corner: Column  # that of a heading which is spread over two rows

    @property
    def evidence(self) -> int:
        return sum(bool(column.role) for column in self.columns)


def find_groups(rows: Sequence[Row], roles: Roles) -> Grouping | None:
    for start, row in enumerate(rows[:HEADING_ROWS]):
        if start > 3 and any(map(is_bare_number, row)):
            continue
        above = rows[start - 1] if start else [replace(cell, text="") for cell in row]
        found = [
            Grouping(start, [column for _, column in reading], _groups(reading), roles.of(corner))
            for reading, corner in _readings_of_heading(above, row, roles)
        ]
        if complete := list(filter(_is_complete, found)):
            return max(complete, key=lambda grouping: grouping.evidence)
    return None


def _is_complete(grouping: Grouping) -> bool:
    """A column of values outside the groups shows that they are something else."""
    groups = grouping.groups
    names = {
        g.name.text for g in groups if "value" in g.indices and g.indices.keys() & UNCERTAINTIES
    }
    values = sum(column.role == "value" for column in grouping.columns)
    has_loose_values = values > sum("value" in group.indices for group in groups)
    has_loose_labs = any(column.role == "lab" for column in grouping.columns)
    return len(names) >= 2 and not (has_loose_values and has_loose_labs)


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


def _readings_of_heading(above: Row, row: Row, roles: Roles) -> Iterator[tuple[list[Named], Cell]]:
    """The ways in which one or two rows could give each column a name and a role."""
    upper, lower = roles.of_row(above), roles.of_row(row)
    if any(above[1:]):
        yield from ((reading, above[0] or row[0]) for reading in _in_two_rows(upper, lower, roles))
    if not row[0] and upper[0].role:
        lower[0] = upper[0]
    yield _in_one_row(lower, roles), lower[0].cell


def _in_one_row(columns: Sequence[Column], roles: Roles) -> list[Named]:
    split = [_name_and_role(column, roles) for column in columns]
    for index in range(1, len(split) - 1):  # "LNE", then "u"
        (name, column), (next_name, following) = split[index : index + 2]
        is_name = not column.role or (column.role == "lab" and not column.is_named)  # as NMI is
        if is_name and following.role in UNCERTAINTIES:
            name = name if name else column.cell
            if next_name.text in ("", name.text):
                split[index : index + 2] = (name, replace(column, role="value")), (name, following)
    for index in range(1, len(split)):  # and then its k
        (name, before), (its_name, column) = split[index - 1 : index + 1]
        follows = name and not its_name and column.role in ("k", "U") and column.role != before.role
        if follows and sum(other.role == column.role for _, other in split) > 1:
            split[index] = name, column
    return split


def _in_two_rows(
    upper: Sequence[Column], lower: Sequence[Column], roles: Roles
) -> Iterator[list[Named]]:
    """The names stand above the roles, or below them. One above serves the blanks to its right."""
    # A heading in one row only, or merged over both, belongs to no group.
    alone = [
        not low.cell or up.cell.text == low.cell.text or index == 0
        for index, (up, low) in enumerate(zip(upper, lower, strict=True))
    ]
    singles = [
        low if low.cell and (low.role or not up.role) else _with_unit(up, low)
        for up, low in zip(upper, lower, strict=True)
    ]
    carried = [upper[0]]
    for column, is_alone in zip(upper[1:], alone, strict=False):
        carried.append(column if column.cell or is_alone else carried[-1])
    for names, columns in ((carried, lower), (lower, carried)):
        yield [
            (replace(single.cell, text=""), single)
            if is_alone
            else qualified_by_name(name.cell, _under(name, column, roles))
            for name, column, single, is_alone in zip(names, columns, singles, alone, strict=True)
        ]


def _with_unit(upper: Column, lower: Column) -> Column:
    """As where "Nominal" stands above "mm"."""
    return with_unit_rows([upper, upper], [], [[replace(lower.cell, text=""), lower.cell]])[0][1]


def _under(name: Column, column: Column, roles: Roles) -> Column:
    """Under the name LNE, "x_LNE" is the value."""
    text = column.heading.label
    if column.role or not name.cell or name.heading.label not in text:
        return column
    symbol = _SYMBOL.fullmatch(text.replace(name.heading.label, "").strip(" _"))
    role = roles.of_heading(replace(column.heading, label=symbol[1])) if symbol else ""
    return replace(column, role=role)


def _name_and_role(column: Column, roles: Roles) -> Named:
    """Of a heading such as "LNE x", "u_LNE" or "u(LNE)"."""
    text = column.heading.label
    if column.role:
        return replace(column.cell, text=""), column
    cuts = [match.span() for match in re.finditer(r"[\s_:,(–-]+", text)][:20]
    name_first = [(text[:a], text[b:]) for a, b in cuts]
    for name, word in name_first + [(word, name) for name, word in reversed(name_first)]:
        role = roles.of_heading(replace(column.heading, label=word.removesuffix(")")))
        if role in _OF_A_RESULT:
            name = name if "(" in name else name.removesuffix(")")
            return replace(column.cell, text=name), replace(column, role=role)
    return replace(column.cell, text=text), column


def read_groups(
    rows: Sequence[Row], grouping: Grouping, rows_are: str | None, is_transposed: bool
) -> Layout:
    groups = grouping.groups
    columns, body = with_unit_rows(grouping.columns, [], rows[grouping.start + 1 :])
    for group in groups:
        if "value" not in group.indices:
            cause = f"{quoted(group.name.text)} has no column of values."
            raise columns[min(group.indices.values())].cell.error(cause, "Check its headings.")
    grouped = {index for group in groups for index in group.indices.values()}
    others = [i for i, c in enumerate(columns) if i not in grouped and c.role != "ignore"]
    common = {columns[i].role: i for i in others if columns[i].role not in ("", "value")}
    first = next((common[role] for role in SIDES if role in common), min(others, default=None))
    _refuse_unknown([columns[i] for i in others if i != first and any(r[i] for r in body)])

    side = "measurand"
    if first is not None:
        labels, names = [row[first] for row in body], [group.name for group in groups]
        if is_transposed:
            side = OTHER_SIDE[side_of_rows(grouping.corner, names, labels, rows_are)]
        else:
            side = side_of_rows(columns[first], labels, names, rows_are)
        common = {role: index for role, index in common.items() if index != first} | {side: first}
    records: list[Record] = [
        {
            **{role: Field(row[i], columns[i], is_shared=True) for role, i in common.items()},
            **{role: Field(row[i], columns[i]) for role, i in group.indices.items()},
            OTHER_SIDE[side]: label(group.name, grouping.corner.heading),
        }
        for row in body
        for group in groups
    ]
    line, lines = ("column", "rows") if is_transposed else ("row", "columns")
    heading = rows[max(grouping.start - 1, 0) : len(rows) - len(body)]
    description = f"a {line} for each {side}, and {lines} for each {OTHER_SIDE[side]}"
    layout = Layout(records, description, [cell for row in heading for cell in row])
    for index, column in enumerate(columns):
        if column.role == "ignore":
            cells = [row[index] for row in body]
            layout.reasons.update(dict.fromkeys(cells, unused_column(column, cells)))
    return layout


def _refuse_unknown(columns: Sequence[Column]) -> None:
    """One of them could hold a laboratory's results, or say which results count."""
    unknown = {column.name: column for column in columns if not column.role}
    if unknown:
        subject = "headings {} are" if len(unknown) > 1 else "heading {} is"
        name, column = next(iter(unknown.items()))
        raise OpenChoiceError(
            f"the {subject.format(listed(unknown))} not known.",
            f'Give each a role, or add --column "ignore={name}".',
            column.cell.place,
            *(("column", f"ignore={name}") for name in unknown),
        )
