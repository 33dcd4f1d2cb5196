"""Holds what a user may say of a table, such as the role of a column or of a row."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from gumcore.model.quantities import Quantity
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
    columns: Mapping[str, str] = field(default_factory=dict)  # for a heading or a letter, its role
    rows: Mapping[str, str] = field(default_factory=dict)  # for a label or a number, its role
    decimal: DecimalMark | None = None
    vocabulary: Vocabulary = field(default_factory=load_vocabulary)
    page: int | None = None
    at: Quantity | None = None  # the length, for a budget in terms of L
