"""Checks the user's options for reading tables, and puts them as `reading` takes them."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from gumcore.auditing.reading.options import COLUMN_ROLES, ROW_ROLES, Options
from gumcore.errors import InputError, Place, located, quoted, suggestion
from gumcore.model.quantities import Quantity, parse_quantity
from gumcore.model.units import LENGTH
from gumcore.tables.numbers import DecimalMark
from gumcore.tables.vocabulary import load_vocabulary

File = str | os.PathLike[str]
NamesByRole = Mapping[str, str | Sequence[str]]


@dataclass(frozen=True)
class HowToRead:
    """The options of reading, as they are given. `batch.audit` says what each means."""

    only: str | None = None
    columns: NamesByRole | None = None
    rows: NamesByRole | None = None
    decimal: DecimalMark | None = None
    page: int | None = None
    at: str | None = None
    vocabulary: File | None = None

    def checked(self) -> Options:
        if self.decimal not in (None, "point", "comma"):
            cause = f"the decimal mark cannot be {quoted(str(self.decimal))}."
            raise InputError(cause, 'Choose "point" or "comma".')
        length = _length(self.at) if self.at else None
        return Options(
            columns=_roles_by_name(self.columns, COLUMN_ROLES, "column"),
            rows=_roles_by_name(self.rows, ROW_ROLES, "row"),
            decimal=self.decimal,
            vocabulary=load_vocabulary(Path(self.vocabulary) if self.vocabulary else None),
            page=self.page,
            at=length,
        )


def _length(text: str) -> Quantity:
    """The length that "100 mm" or "L = 100 mm" gives."""
    with located(Place("--at")):
        length = parse_quantity(text.rpartition("=")[2])
        if length.unit.dimension != LENGTH or length.number < 0:
            raise InputError(f"{quoted(text)} is not a length.", 'Write it like "100 mm".')
    return length


def _roles_by_name(given: NamesByRole | None, known: Sequence[str], what: str) -> dict[str, str]:
    roles: dict[str, str] = {}
    for role, names in (given or {}).items():
        if role not in known:
            fix = suggestion(role, known) + f"The roles are {', '.join(known)}."
            raise InputError(f"{quoted(role)} is not a role that a {what} can have.", fix)
        for name in [names] if isinstance(names, str) else names:
            roles[str(name)] = role
    return roles
