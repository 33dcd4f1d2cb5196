"""Dates in their usual spellings. A month alone stands for its first day."""

import datetime
import re
import unicodedata
from collections.abc import Iterable
from typing import Literal

from gumcore.errors import InputError, quoted
from gumcore.tables.cells import Cell
from gumcore.tables.numbers import without_footnote

DateOrder = Literal["day-first", "month-first", "year-first"]

# How their names begin in English, French, German, Spanish, Portuguese and Italian.
_MONTHS = (
    "jan ene gen", "feb fev", "mar mrz", "apr avr abr", "may mai mag", "jun juin giu",
    "jul juil lug", "aug aou ago", "sep set", "oct okt out ott", "nov", "dec dez dic",
)  # fmt: skip
_TIME = re.compile(r"[T ,]+\d{1,2}:\d\d.*$")
_SERIAL_ZERO = datetime.date(1899, 12, 30)  # of spreadsheets


class DateReader:
    """Reads the dates of one table, of which one such as 22/01/2015 shows the order of all."""

    def __init__(self, cells: Iterable[Cell], order: DateOrder | None) -> None:
        self._stated = order
        self._orders = {
            o for cell in cells if cell.stored is None and (o := _evident_order(cell.text))
        }

    def read(self, cell: Cell) -> datetime.date:
        if isinstance(cell.stored, datetime.date):
            return cell.stored
        try:
            return self._date(cell, *_parts(cell.text))
        except InputError:
            raise
        except (ValueError, OverflowError):
            fix = "Write it as 2014-08-31, or 2014-08 for a month."
            raise cell.error(f"{quoted(cell.text)} is not a date.", fix) from None

    def _date(self, cell: Cell, numbers: list[str], month: int | None) -> datetime.date:
        if month is not None:
            return _with_named_month(cell, numbers, month)
        match [len(number) for number in numbers]:
            case [5] if 20_000 < int(numbers[0]) < 80_000:
                return _SERIAL_ZERO + datetime.timedelta(int(numbers[0]))
            case [8]:
                return datetime.date.fromisoformat(numbers[0])
            case [4, 1 | 2] if not re.fullmatch(r"\d+[.,]\d", cell.text):  # not a decimal year
                return datetime.date(int(numbers[0]), int(numbers[1]), 1)
            case [1 | 2, 4]:
                return datetime.date(int(numbers[1]), int(numbers[0]), 1)
            case [4, 1 | 2, 1 | 2]:
                return datetime.date(*map(int, numbers))
            case [2, 1 | 2, 1 | 2] if self._stated == "year-first":
                return datetime.date(_year(numbers[0]), int(numbers[1]), int(numbers[2]))
            case [2, 2, 2] if "-" in cell.text and not self._stated:
                fix = "Settle it with --dates year-first, day-first or month-first."
                raise cell.error(f"in {quoted(cell.text)} the year could come first or last.", fix)
            case [1 | 2, 1 | 2, 2 | 4] if self._stated != "year-first":
                first, second = int(numbers[0]), int(numbers[1])
                day_first = first == second or self._order(cell) == "day-first"
                month, day = (second, first) if day_first else (first, second)
                return datetime.date(_year(numbers[2]), month, day)
        raise ValueError

    def _order(self, cell: Cell) -> DateOrder:
        if self._stated or len(self._orders) == 1:
            return self._stated or next(iter(self._orders))
        raise cell.error(
            f"in {quoted(cell.text)} either the day or the month could come first.",
            "Settle it with --dates day-first or --dates month-first.",
        )


def _parts(text: str) -> tuple[list[str], int | None]:
    """Its numbers, and its month if that is named."""
    text = unicodedata.normalize("NFKD", _TIME.sub("", without_footnote(text))).lower()
    text = re.sub(r"[\u0300-\u036f]|(?<=\d)(st|nd|rd|th)\b|\b(of|de|\w+day)\b", "", text)
    months = [_month(word) for word in re.findall("[a-z]+", text)]
    if len(months) > 1:
        raise ValueError
    return re.findall(r"\d+", text), months[0] if months else None


def _month(word: str) -> int:
    for number, beginnings in enumerate(_MONTHS, 1):
        if word.startswith(tuple(beginnings.split())):
            return number
    raise ValueError


def _with_named_month(cell: Cell, numbers: list[str], month: int) -> datetime.date:
    match numbers:
        case [year] if len(year) == 4 or (len(year) == 2 and not cell.text[0].isdigit()):
            return datetime.date(_year(year), month, 1)
        case [year, day] if len(year) == 4:
            return datetime.date(int(year), month, int(day))
        case [day, year] if len(year) in (2, 4):
            return datetime.date(_year(year), month, int(day))
    raise ValueError


def _year(digits: str) -> int:
    year = int(digits)
    return year if len(digits) == 4 else year + (1900 if year >= 69 else 2000)


def _evident_order(text: str) -> DateOrder | None:
    match = re.match(r"(\d\d?)([-./])\s*(\d\d?)\2\s*\d", text)
    if match is None:
        return None
    if int(match[3]) > 12:
        return "month-first"
    # Nobody who puts the month first writes points between the numbers.
    return "day-first" if int(match[1]) > 12 or match[2] == "." else None
