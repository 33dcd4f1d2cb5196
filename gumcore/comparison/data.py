"""The participants' results, as the analysis takes them. Figures are in the measurand's unit."""

import datetime
import functools
import math
import re
from dataclasses import dataclass
from typing import TYPE_CHECKING

from gumcore.errors import InputError, Place, quoted
from gumcore.model.quantities import Quantity, parse_quantity
from gumcore.model.units import Unit

if TYPE_CHECKING:
    from gumcore.budget.budget import Budget, Output

_DASHES = re.compile("[–—−‐‑]")  # what typesetting makes of the hyphen in "KIM-LIPI"


@dataclass(frozen=True)
class Entry:
    """One laboratory's result for one measurand."""

    lab: str
    value: float
    uncertainty: float | None  # standard
    place: Place
    k: float = 2.0  # of its own expanded uncertainty
    contributes: bool = True  # as the table has it
    date: datetime.date | None = None
    date_as_given: str = ""  # "1998-07" names no day, though `date` must have one
    loop: str = ""
    loop_correlation: float | None = None  # with its result in another loop
    repeat_of: str = ""  # the laboratory, if this is a further measurement by it
    origin: str = "table"  # of its uncertainty
    budget: "tuple[Budget, Output] | None" = None  # if its uncertainty comes from one
    dof: float = math.inf  # the degrees of freedom of its uncertainty


@dataclass(frozen=True)
class IgnoredResult:
    """One whose row of the table the user has set to be ignored. Its figures are not read."""

    lab: str
    loop: str


@dataclass(frozen=True)
class Measurand:
    name: str
    unit: Unit
    nominal: Quantity | None
    entries: tuple[Entry, ...]
    ignored: tuple[IgnoredResult, ...] = ()


@functools.lru_cache(maxsize=8192)
def name_key(name: str) -> str:
    """Names are the same if they differ only in case, spacing or dashes, or as 30° and 30.0 deg."""
    try:
        quantity = parse_quantity(name)
        return f"{quantity.si!r} {quantity.unit.dimension.powers} {quantity.unit.angle}"
    except InputError:
        return _DASHES.sub("-", "".join(name.casefold().split()))


def for_measurand(name: str) -> str:
    """The words ' for "1 mm"' in a message. The only measurand of a table may have no name."""
    return f" for {quoted(name)}" if name else ""
