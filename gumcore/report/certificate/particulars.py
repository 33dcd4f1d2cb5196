"""The administrative fields of a certificate. A missing one is asked for, and never filled in."""

import datetime
import itertools
import re
from collections.abc import Mapping
from dataclasses import dataclass

from gumcore import identity
from gumcore.budget.budget import Declaration
from gumcore.budget.schema import CertificateBlock
from gumcore.errors import InputError, Place, quoted, suggestion
from gumcore.tables.cells import Cell
from gumcore.tables.dates import DateReader

_BLOCKS = {"report": identity.FIELDS, "certificate": tuple(CertificateBlock.model_fields)}
_FIELDS = (*_BLOCKS["report"], *_BLOCKS["certificate"])
# What a certificate must have, and what the request for it says.
_REQUIRED = {
    "laboratory": "its name",
    "author": "who has prepared the certificate",
    "date": "of issue, as YYYY-MM-DD",
    "number": "of the certificate",
    "address": "the laboratory's",
    "country": "the laboratory's, as two capitals (ISO 3166-1)",
    "customer": "the name",
    "customer_address": "the postal address",
    "item": "what was calibrated",
    "serial": "its serial number, or another mark",
    "calibrated": "the day, or the first one, as YYYY-MM-DD",
    "place": '"laboratory", "customer", or an address',
    "method": "how it was measured",
    "conditions": "such as the temperature",
    "traceability": "through which standards",
}
# The fields that belong to one job, and those of them that tell one job from another.
OF_JOB = (
    *("number", "date", "customer", "customer_address", "order", "item", "manufacturer"),
    *("serial", "received", "calibrated", "calibrated_until"),
)
MARKS_OF_JOB = ("customer", "item", "serial", "calibrated")
_BELONGINGS = {"customer": "customer_address", "item": "serial"}
_DATES = ("received", "calibrated", "calibrated_until", "date")  # in the order of events
_BLANKS = ("", "…", "...")  # a line of the request that was pasted and not filled in
_COUNTRY = re.compile("[A-Z]{2}")
_PARTS_OF_DATE = re.compile(r"\d+|[^\W\d]{3,}")  # numbers, and the name of a month
_ISO_DATE = re.compile(r"\d{4}-?\d\d-?\d\d")


@dataclass(frozen=True, kw_only=True)
class Particulars:
    """The keys of the `report` and `certificate` blocks. Dates are in ISO form."""

    laboratory: str
    author: str
    date: str
    number: str
    address: str
    country: str
    customer: str
    customer_address: str
    order: str
    item: str
    manufacturer: str
    serial: str
    received: str
    calibrated: str
    calibrated_until: str
    place: str
    method: str
    conditions: str
    traceability: str
    remarks: str
    approver: str
    columns: tuple[str, ...]


def check_names(fields: Mapping[str, object]) -> None:
    for name in fields:
        if name not in _FIELDS:
            fix = suggestion(str(name), _FIELDS) + f"Choose from {', '.join(_FIELDS)}."
            raise InputError(f"a certificate has no {quoted(str(name))}.", fix, Place("--identity"))


def particulars_of(
    declaration: Declaration, fields: Mapping[str, object], is_digital: bool
) -> Particulars:
    """The fields of the budget, with the caller's in their place."""
    check_names(fields)
    content = declaration.content
    given = content.report.model_dump()
    if content.certificate:
        given |= content.certificate.model_dump()
    _refuse_leftovers(given, fields, Place(declaration.root.file))
    given |= fields
    texts = {name: _text(given.get(name)) for name in _FIELDS if name not in ("logo", "columns")}
    places = _places(declaration) | dict.fromkeys(fields, Place("--identity"))

    if missing := missing_fields(texts, is_digital):
        raise _request_for(missing, Place(declaration.root.file))
    if texts["country"] and not _COUNTRY.fullmatch(texts["country"]):
        fix = 'Give its two capitals of ISO 3166-1, such as "CH" for Switzerland.'
        raise InputError(f"{quoted(texts['country'])} is no country code.", fix, places["country"])
    dates = {name: _iso_date(texts[name], places[name]) for name in _DATES if texts[name]}
    _check_order(dates, places)
    return Particulars(**texts | dates, columns=_names(given.get("columns")))


def _refuse_leftovers(
    in_file: Mapping[str, object], fields: Mapping[str, object], place: Place
) -> None:
    """Whoever replaces the file's customer or item has another job than the file describes."""
    old = {name: _text(in_file.get(name)) for name in OF_JOB}
    replaced = next((name for name in MARKS_OF_JOB if _is_replaced(name, old, fields)), None)
    left = [name for name in OF_JOB if old[name] and name not in fields]
    if replaced and left:
        cause = f'"{replaced}" is new, but the budget has fields of an earlier job.'
        fix = "Take them out of the budget, or give each too; an empty value drops it:"
        lines = [f"  --identity {name}=…  # was {quoted(old[name])}" for name in left]
        raise InputError(cause, "\n".join([fix, *lines]), place)


def _is_replaced(name: str, old: Mapping[str, str], fields: Mapping[str, object]) -> bool:
    """An address or a serial number in the file is another's, even if the file has no name."""
    if name not in fields or _text(fields[name]) == old[name]:
        return False
    return bool(old[name] or old.get(_BELONGINGS.get(name, "")))


def _places(declaration: Declaration) -> dict[str, Place]:
    root = declaration.root
    return {name: (root / block / name).place for block in _BLOCKS for name in _BLOCKS[block]}


def _text(value: object) -> str:
    text = "" if value is None else str(value).strip()
    return "" if text in _BLANKS else text


def _names(value: object) -> tuple[str, ...]:
    """A list, or the names with commas between them."""
    names = value if isinstance(value, list | tuple) else _text(value).split(",")
    return tuple(filter(None, map(_text, names)))


def missing_fields(given: Mapping[str, object], is_digital: bool) -> list[str]:
    """The names of those that a certificate must have, and that are not given."""
    required = [name for name in _REQUIRED if is_digital or name != "country"]
    return [name for name in required if not _text(given.get(name))]


def _request_for(missing: list[str], place: Place) -> InputError:
    lines = []
    for block, names in _BLOCKS.items():
        if wanted := [name for name in missing if name in names]:
            lines += [f"{block}:", *(f"  {name}: …  # {_REQUIRED[name]}" for name in wanted)]
    count = "a field" if len(missing) == 1 else f"{len(missing)} fields"
    fix = f'Add these lines to the budget, or give each as in --identity "{missing[0]}=…":'
    return InputError(f"the certificate lacks {count}.", "\n".join([fix, *lines]), place)


def _iso_date(text: str, place: Place) -> str:
    """Only a whole date that can be read in one way. The reader of tables also takes a month."""
    parts = _PARTS_OF_DATE.findall(text)
    is_whole = len(parts) >= 3 and any(len(part) == 4 and part.isdigit() for part in parts)
    cell = Cell(text, 1, 1, place.file)
    try:
        if _ISO_DATE.fullmatch(text):
            return datetime.date.fromisoformat(text).isoformat()
        if is_whole and sum(part.isdigit() for part in parts) >= 2:
            return DateReader([cell], None).read(cell).isoformat()
    except ValueError:  # which an InputError is too
        pass
    cause = f"{quoted(text)} does not name one day beyond doubt."
    raise InputError(cause, "Write the date as YYYY-MM-DD.", place)


def _check_order(dates: Mapping[str, str], places: Mapping[str, Place]) -> None:
    for earlier, later in itertools.pairwise(dates):
        if dates[later] < dates[earlier]:
            cause = f'"{later}" is {dates[later]}, which is before "{earlier}", {dates[earlier]}.'
            raise InputError(cause, "Correct one of them.", places[later])
