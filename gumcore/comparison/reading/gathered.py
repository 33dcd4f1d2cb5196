"""What is special about the rows that a pilot has gathered from the participants' files.

They stand in the comparison file, and their column "file" says where each is from. Whatever a
participant's file had, they are written with decimal points.
"""

import re
from collections.abc import Collection
from dataclasses import replace
from decimal import Decimal

from gumcore.errors import InputError
from gumcore.model.units import parse_unit
from gumcore.tables.cells import Cell

HEADINGS = ("lab", "value", "file")  # that they always have
# "-1.250 µm", which among decimal commas would be read as -1250 µm.
_POINT_BEFORE_THREE_DIGITS = re.compile(r"([-+]?[1-9]\d{0,2}\.\d{3})(?: (.+))?")


def are_gathered(headings: Collection[str | None]) -> bool:
    return all(heading in headings for heading in HEADINGS)


def heads_the_files(cell: Cell) -> bool:
    """In any other table, "file" is a heading like any that is not known."""
    return cell.is_inline and cell.row == 1 and cell.text == "file"


def with_its_point_settled(cell: Cell) -> Cell:
    """The cell holds its number as a workbook's does, so that no decimal mark can change it."""
    match = _POINT_BEFORE_THREE_DIGITS.fullmatch(cell.text)
    if match is None:
        return cell
    try:
        parse_unit(match[2] or "")
    except InputError:
        return cell  # it is a name, such as "1.125 mm steel"
    return replace(cell, stored=float(match[1]), digits=Decimal(match[1]))
