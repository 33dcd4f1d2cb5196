"""Checks the user's options for reading tables, and puts them as `reading` takes them."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from gumcore.auditing.reading.options import COLUMN_ROLES, ROW_ROLES, Options
from gumcore.budget.checking import refusal
from gumcore.budget.objects import IS_TEXT
from gumcore.budget.tree import Spot, as_in_a_file
from gumcore.comparison.schema import HIGHEST_PAGE, BudgetTable
from gumcore.comparison.settings import applies
from gumcore.counts import whole_number
from gumcore.errors import InputError, Place, listed, located, quoted, suggestion
from gumcore.model.quantities import Quantity, parse_quantity
from gumcore.model.units import LENGTH
from gumcore.tables.numbers import DecimalMark
from gumcore.tables.vocabulary import load_vocabulary

File = str | os.PathLike[str]
# A file alone, or with options of its own: {"file": "a.pdf", "page": 2}.
FileToRead = File | Mapping[str, Any]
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

    def for_file(self, table: BudgetTable) -> "HowToRead":
        """Each option that the file has takes the place of that for all files."""
        return replace(
            self,
            only=table.only,
            columns=table.columns or self.columns,
            rows=table.rows or self.rows,
            decimal=table.decimal or self.decimal,
            page=whole_number("--page", table.page, 1, HIGHEST_PAGE) or self.page,
            at=table.at or self.at,
        )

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


def budget_table(given: Mapping[str, Any]) -> BudgetTable:
    """Checks a file with options of its own, which has the keys of a `submitted` budget."""
    try:
        return BudgetTable.model_validate(as_in_a_file(given), context=IS_TEXT)
    except ValidationError as error:
        refused = refusal(error, Spot("", {}), BudgetTable)
        place = Place(str(given["file"])) if "file" in given else None
        cause = refused.cause.replace("the file", "the table to audit")
        raise InputError(cause, refused.fix, place) from None


def answers_to(name: str, wanted: str) -> bool:
    """A budget called "results: PTB" also answers to "PTB"."""
    return applies([name, name.partition(": ")[2]], wanted)


def no_such_budget(wanted: str, names: Sequence[str]) -> InputError:
    fix = suggestion(wanted, names) + f"There are {listed(filter(None, names), most=20)}."
    return InputError(f"there is no budget {quoted(wanted)}.", fix)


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
