"""Holds what a user may say of a table, such as the role of a column or of a row."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from gumcore.model.quantities import Quantity
from gumcore.tables.cells import REFERENCE, Cell, Row, column_letters
from gumcore.tables.numbers import DecimalMark
from gumcore.tables.vocabulary import Vocabulary, load_vocabulary

COLUMN_ROLES = (
    *("source", "symbol", "estimate", "spread", "distribution", "divisor", "u", "sensitivity"),
    *("contribution", "proportional", "type_b", "square", "dof", "fourth", "share"),
    *("unit", "ignore"),
)
ROW_ROLES = ("source", "subtotal", "u", "square", "dof", "k", "U", "ignore")


@dataclass(frozen=True)
class Options:
    # A column or a row may also be named by the reference to a cell, which holds for one table.
    columns: Mapping[str, str] = field(default_factory=dict)  # for a heading or a letter, its role
    rows: Mapping[str, str] = field(default_factory=dict)  # for a label or a number, its role
    decimal: DecimalMark | None = None
    vocabulary: Vocabulary = field(default_factory=load_vocabulary)
    page: int | None = None
    at: Quantity | None = None  # the length, for a budget in terms of L

    def role_of_column(self, heading: Cell) -> str:
        names = (heading.reference, heading.text, column_letters(heading.column))
        return next((self.columns[name] for name in names if name in self.columns), "")

    def role_of_row(self, row: Row, label: Cell) -> str:
        if not self.rows:
            return ""
        names = (*(cell.reference for cell in row), label.text, str(label.row))
        return next((self.rows[name] for name in names if name in self.rows), "")

    @property
    def roles_for_all_tables(self) -> set[str]:
        """Those that are given to a column by its heading or its letter."""
        return {role for name, role in self.columns.items() if not name.startswith(REFERENCE)}

    def name_a_cell_of(self, rows: Sequence[Row]) -> bool:
        names = {*self.columns, *self.rows}
        return bool(names) and any(cell.reference in names for row in rows for cell in row)

    def for_table(self, rows: Sequence[Row]) -> "Options":
        """Leaves out the columns that are named by a cell of another table."""
        if not self.columns:
            return self
        here = {text for row in rows for cell in row for text in (cell.reference, cell.text)}
        columns = {
            name: role
            for name, role in self.columns.items()
            if name in here or not name.startswith(REFERENCE)
        }
        return replace(self, columns=columns)
