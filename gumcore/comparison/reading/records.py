"""Records are what every layout comes down to: for each result, a cell for each role.

The row "PTB, 12, 8" becomes {"lab": PTB, "value": 12, "u": 8}. Nothing is a number yet.
"""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from gumcore.comparison.reading.questions import OpenChoiceError
from gumcore.comparison.reading.roles import UNCERTAINTIES, Column
from gumcore.tables.cells import Cell
from gumcore.tables.headings import Heading
from gumcore.tables.numbers import starts_with_number, without_footnote

PLUS_MINUS = re.compile(r"(.*\d.*?)\s*(?:±|\+/-)\s*(.+)")  # the two parts of "12 ± 8 nm"
_LEADING_NUMBER = re.compile(r"^[\d.,eE\s+-]*")  # the "8 " of "8 nm"
_ENDS_IN_A_UNIT = re.compile(r"[^\d.,\s]$")  # "12 nm", but not "12"
_BARE_NUMBER = re.compile(r"[-+−–]?[\d.,\s]+(?:[eE][-+]?\d+)?")  # "-1 200,5" or "1.2e-3"
_NOMINAL_VALUE = re.compile(r"[\d.,]+( [^\d(]|[°′″'\"]|[nµmc]m\b)")  # "10 mm", "5°" or "10mm"

# Labels down the side of a table name the laboratories or the measurands. Their heading says which.
SIDES = {"lab": "lab", "measurand": "measurand", "nominal": "measurand"}
OTHER_SIDE = {"lab": "measurand", "measurand": "lab"}


@dataclass(frozen=True, slots=True)
class Field:
    """One cell of a record, with the column that gives it its role and its unit."""

    cell: Cell
    column: Column
    is_shared: bool = False  # by several results, as a row of uncertainties may be
    whole: Cell | None = None  # of which its cell is a part, as 12 is of "12 ± 8"


Record = Mapping[str, Field]


@dataclass(frozen=True)
class Layout:
    """A table as records, with all that the user must be told about the reading of it."""

    records: list[Record]
    description: str
    headings: list[Cell]  # and the other cells that are read, though no record holds them as such
    warnings: list[str] = field(default_factory=list)
    reasons: dict[Cell, str] = field(default_factory=dict)  # why these cells are not read
    spare_column: str = ""  # one with no role, which could name the measurands


def label(cell: Cell, heading: Heading | None = None) -> Field:
    """Makes a field of a name that stands in a heading or a title, and so has no column."""
    return Field(cell, Column("", heading or Heading(""), cell))


def is_bare_number(cell: Cell) -> bool:
    return bool(_BARE_NUMBER.fullmatch(without_footnote(cell.text)))


def why_unused(column: Column, cells: Sequence[Cell]) -> str:
    """Gives the reason why a column is passed over. One that numbers the rows needs none."""
    if [cell.text.rstrip(".") for cell in cells] == [str(n + 1) for n in range(len(cells))]:
        return ""
    return f"{column.called} {'is not needed' if column.role else 'has no role'}"


def with_plus_minus_split(record: Record) -> Record:
    """Splits a value such as "12 ± 8 nm", if the record has no other uncertainty."""
    value = record["value"]
    if record.keys() & UNCERTAINTIES:
        return record
    parts = PLUS_MINUS.fullmatch(value.cell.text)
    if not parts:
        return record
    number, uncertainty = parts.groups()
    if not _ENDS_IN_A_UNIT.search(number):  # then the unit after the uncertainty serves both
        number = f"{number} {_LEADING_NUMBER.sub('', uncertainty)}".strip()
    column = replace(value.column, role="uncertainty", cell=replace(value.column.cell, text="±"))
    return {
        **record,
        "value": Field(replace(value.cell, text=number), value.column, whole=value.cell),
        "uncertainty": Field(replace(value.cell, text=uncertainty), column),
    }


def side_of_rows(
    corner: Column, down: Sequence[Cell], across: Sequence[Cell], stated: str | None
) -> str:
    """Tells whether each row is a "lab" or a "measurand". `stated` is the option --rows.

    Without a known heading in the corner, the side that has numbers is that of the measurands.
    """
    if stated:
        return stated.removesuffix("s")
    if corner.role in SIDES:
        side = SIDES[corner.role]
        return OTHER_SIDE[side] if _names_the_labels_beside(corner, down, across) else side
    if are_numbers(down) == are_numbers(across):
        raise OpenChoiceError(
            "the rows could be laboratories or measurands.",
            "Settle it with --rows labs or --rows measurands.",
            corner.cell.place,
            ("rows", "labs" if _like_labs(down) >= _like_labs(across) else "measurands"),
        )
    return "measurand" if are_numbers(down) else "lab"


def _names_the_labels_beside(corner: Column, down: Sequence[Cell], across: Sequence[Cell]) -> bool:
    """The corner usually heads the labels below it. This one names those to its right:

    Laboratory   PTB   LNE
    10 mm        12    15
    """
    if corner.role == "lab":
        return are_nominal_values(down) and not are_numbers(across)
    if corner.role == "nominal":
        return are_numbers(across) and not are_numbers(down)
    return are_nominal_values(across) and not are_numbers(down)


def _like_labs(labels: Sequence[Cell]) -> tuple[bool, int]:
    """Ranks labels as names of laboratories, which are mostly acronyms, and are many."""
    acronyms = sum(cell.text.isupper() for cell in labels)
    return acronyms > len(labels) / 2, len(labels)


def are_numbers(cells: Sequence[Cell]) -> bool:
    """Tells whether most of the filled cells begin with a number."""
    filled = [cell for cell in cells if cell]
    return sum(map(starts_with_number, cells)) > len(filled) / 2


def are_nominal_values(labels: Sequence[Cell]) -> bool:
    """Tells whether most are numbers with units. A laboratory's code may be 10 or 10a."""
    filled = [cell for cell in labels if cell]
    with_unit = [cell for cell in filled if _NOMINAL_VALUE.match(cell.text)]
    return len(with_unit) > len(filled) / 2
