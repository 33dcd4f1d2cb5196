"""A matrix of values and one of uncertainties: stacked, on two sheets, or in two files."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from gumcore.comparison.data import name_key
from gumcore.comparison.reading.heading_rows import qualified, qualified_by_name
from gumcore.comparison.reading.records import (
    OTHER_SIDE,
    PLUS_MINUS,
    SIDES,
    Field,
    Layout,
    Record,
    label,
    side_of_rows,
)
from gumcore.comparison.reading.roles import UNCERTAINTIES, Column, Roles
from gumcore.tables.cells import Cell, Row, Sheet
from gumcore.tables.headings import Heading, parse_title
from gumcore.tables.numbers import is_blank, without_marks

Key = tuple[str, int]  # a label, and how often it has stood before


@dataclass(frozen=True, eq=False)
class _Matrix:
    heading: Sequence[Column]
    body: Sequence[Row]
    column: Column  # what its titles say of all its cells

    def results(self) -> dict[tuple[Key, Key], tuple[Cell, Cell, Record]]:
        """By its labels, each cell with its own heading and the other fields of its row."""
        indices = [i for i, column in enumerate(self.heading) if i and _is_label(column)]
        tops = _keys([self.heading[index].cell for index in indices])
        shared = {
            c.role: i for i, c in enumerate(self.heading) if i and c.role not in ("", "ignore")
        }
        results: dict[tuple[Key, Key], tuple[Cell, Cell, Record]] = {}
        for row, left in zip(self.body, _keys([row[0] for row in self.body]), strict=True):
            fields = {
                role: Field(row[index], self.heading[index]) for role, index in shared.items()
            }
            fields["row"] = (
                Field(row[0], self.heading[0]) if self.heading[0].role in SIDES else label(row[0])
            )
            for index, top in zip(indices, tops, strict=True):
                results[left, top] = row[index], self.heading[index].cell, fields
        return results


def _is_label(column: Column) -> bool:
    return bool(column.cell) and not column.role


def _keys(cells: Sequence[Cell]) -> list[Key]:
    """A pilot's name may stand twice, and then the second goes with the second."""
    seen: Counter[str] = Counter()
    keys = []
    for name in (name_key(without_marks(cell.text)) for cell in cells):
        keys.append((name, seen[name]))
        seen[name] += 1
    return keys


def read_matrices(sheets: Sequence[Sheet], roles: Roles, rows_are: str | None) -> Layout | None:
    matrices = [matrix for sheet in sheets for matrix in _matrices(sheet, roles)]
    spreads = [matrix for matrix in matrices if matrix.column.role in UNCERTAINTIES]
    if not spreads and len({matrix.column.cell.file for matrix in matrices}) == len(matrices) == 2:
        matrices[1] = replace(matrices[1], column=replace(matrices[1].column, role="uncertainty"))
        spreads = matrices[1:]
    others = [matrix for matrix in matrices if matrix not in spreads]
    titled = [matrix for matrix in others if matrix.column.role == "value"] or others
    if len(matrices) == 1 and any(
        PLUS_MINUS.fullmatch(c.text) for r in matrices[0].body for c in r
    ):
        return _joined(matrices[0], None, rows_are)
    if len(matrices) < 2:
        return None
    if len(spreads) != 1 or len(titled) != 1:
        raise (
            matrices[1]
            .heading[0]
            .cell.error(
                f"there are {len(matrices)} matrices, and their titles do not say which is which.",
                'Title one "Values" and one "Standard uncertainties".',
            )
        )
    layout = _joined(titled[0], spreads[0], rows_are)
    unused = (matrix.heading[0].cell.place for matrix in others if matrix is not titled[0])
    layout.warnings.extend(f"{place}: this matrix is not used." for place in unused)
    return layout


def _joined(values: _Matrix, spreads: _Matrix | None, rows_are: str | None) -> Layout:
    across = [column.cell for column in values.heading[1:] if _is_label(column)]
    side = side_of_rows(values.heading[0], [row[0] for row in values.body], across, rows_are)
    of_spreads = spreads.results() if spreads else {}
    records: list[Record] = []
    for key, (cell, top, fields) in values.results().items():
        spread, its_top, more = of_spreads.get(key, (replace(cell, text="", stored=None), top, {}))
        name, column = qualified_by_name(top, replace(values.column, role="value"))
        record = {**more, **fields, OTHER_SIDE[side]: label(name), "value": Field(cell, column)}
        record[side] = record.pop("row")
        if spreads:
            _, column = qualified_by_name(its_top, spreads.column)
            record[column.role] = Field(spread, column)
        records.append(record)
    what = "a matrix of values and one of uncertainties" if spreads else "a matrix"
    return Layout(records, f"{what}, with a row for each {side}")


def _matrices(sheet: Sheet, roles: Roles) -> Iterator[_Matrix]:
    """The first row with several labels is a heading, and so is any later row with the same."""

    def labels(row: Row) -> list[Key]:
        return sorted(
            _keys([column.cell for column in map(roles.of, row[1:]) if _is_label(column)])
        )

    first = next((row for row in sheet.rows if len(labels(row)) >= 2), None)
    if first is None:
        return
    for row in sheet.rows[: sheet.rows.index(first) + 1]:  # it may be a row of a long table
        is_title = sum(map(bool, row)) == 1
        if not is_title and any(roles.of(c).role in ("value", *UNCERTAINTIES) for c in row[1:]):
            return
    wanted = labels(first)
    starts = [index for index, row in enumerate(sheet.rows) if labels(row) == wanted]
    for start, end in zip(starts, [*starts[1:], len(sheet.rows)], strict=True):
        heading = sheet.rows[start]
        titles = [heading[0]]
        for row in reversed(sheet.rows[max(start - 3, 0) : start]):
            if sum(map(bool, row)) > 1:
                break
            titles += filter(None, row)
        titles.append(replace(heading[0], text=sheet.name))
        body = [row for row in sheet.rows[start + 1 : end] if not all(map(is_blank, row[1:]))]
        yield _Matrix(list(map(roles.of, heading)), body, _titled(titles, roles))


def _titled(titles: Sequence[Cell], roles: Roles) -> Column:
    """The nearest title that says so gives the role, and likewise the unit and k."""
    columns = [column for column in map(roles.of, titles) if column.role not in SIDES]
    found = (replace(column, role=role) for column in columns if (role := _role_in_title(column)))
    titled = next(found, Column("", Heading(""), titles[0]))
    for column in columns:
        titled = qualified(titled, parse_title(column.cell.text))
    return titled


def _role_in_title(column: Column) -> str:
    if column.role in ("value", *UNCERTAINTIES):
        return column.role
    before, uncertainty, _ = column.cell.text.lower().partition("uncertaint")
    if re.search("value|result|deviation", before):
        return "value"
    if not uncertainty:
        return ""
    return "U" if "expanded" in before else "u" if "standard" in before else "uncertainty"
