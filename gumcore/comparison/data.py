"""The participants' results, as the analysis takes them. Figures are in the measurand's unit."""

import datetime
from dataclasses import dataclass

from gumcore.budget.budget import Budget, Output
from gumcore.errors import Place
from gumcore.model.quantities import Quantity
from gumcore.model.units import Unit


@dataclass(frozen=True)
class Entry:
    """One laboratory's result for one measurand."""

    lab: str
    value: float
    uncertainty: float | None
    place: Place
    k: float = 2.0  # of its own expanded uncertainty
    contributes: bool = True  # as the table has it
    date: datetime.date | None = None
    loop: str = ""
    loop_correlation: float | None = None  # with its result in another loop
    repeat_of: str = ""  # the laboratory, if this is a further measurement by it
    origin: str = "table"  # of its uncertainty
    budget: tuple[Budget, Output] | None = None


@dataclass(frozen=True)
class Measurand:
    name: str
    unit: Unit
    nominal: Quantity | None
    entries: tuple[Entry, ...]


def name_key(name: str) -> str:
    """Names that differ only in case, spacing or the kind of dash are the same."""
    return "".join(name.casefold().split()).translate(_DASHES)


_DASHES = str.maketrans("–—−‐‑", "-----")
