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
_TIME = re.compile(r"[T ,]+\d{1,2}:\d\d.*$")  # the " 14:30" after a date
# What says nothing of the date in "Monday 3rd of April" or "3 de março": accents and small words.
_FILLER = re.compile(r"[\u0300-\u036f]|(?<=\d)(st|nd|rd|th)\b|\b(of|de|\w+day)\b")
_DECIMAL_YEAR = re.compile(r"\d+[.,]\d")  # 2001.5, which is not May
# The start of 22/01/2015: two numbers, each followed by the same mark, and then the year.
_YEAR_LAST = re.compile(r"(?P<first>\d\d?)(?P<mark>[-./])\s*(?P<second>\d\d?)(?P=mark)\s*\d")
# A spreadsheet counts days from this date. A count from 1954 to 2119 is taken for a date.
_SERIAL_ZERO = datetime.date(1899, 12, 30)
_SERIAL_DAYS = range(20_001, 80_000)
_FIRST_SHORT_YEAR = 69  # as in POSIX, 69 is 1969 and 68 is 2068


class DateReader:
    """Reads the dates of one table, of which one such as 22/01/2015 shows the order of all."""

    def __init__(self, cells: Iterable[Cell], order: DateOrder | None) -> None:
        self._stated = order
        orders = {_evident_order(cell.text) for cell in cells if cell.stored is None}
        self._orders = {evident for evident in orders if evident}

    def read(self, cell: Cell) -> datetime.date:
        if isinstance(cell.stored, datetime.date):
            return cell.stored
        try:
            numbers, month = _numbers_and_month(cell.text)
            if month is None:
                return self._from_numbers(cell, numbers)
            return _with_named_month(cell, numbers, month)
        except InputError:
            raise
        except (ValueError, OverflowError):
            fix = "Write it as 2014-08-31, or 2014-08 for a month."
            raise cell.error(f"{quoted(cell.text)} is not a date.", fix) from None

    def _from_numbers(self, cell: Cell, numbers: list[str]) -> datetime.date:
        """Reads a date that names no month, by the count of digits in each of its numbers."""
        match [len(number) for number in numbers]:
            case [5] if int(numbers[0]) in _SERIAL_DAYS:  # 36984
                return _SERIAL_ZERO + datetime.timedelta(int(numbers[0]))
            case [8]:  # 20010403
                return datetime.date.fromisoformat(numbers[0])
            case [4, 1 | 2] if not _DECIMAL_YEAR.fullmatch(cell.text):  # 2001-04
                return datetime.date(int(numbers[0]), int(numbers[1]), 1)
            case [1 | 2, 4]:  # 04/2001
                return datetime.date(int(numbers[1]), int(numbers[0]), 1)
            case [4, 1 | 2, 1 | 2]:  # 2001-04-03
                return datetime.date(*map(int, numbers))
            case [2, 1 | 2, 1 | 2] if self._stated == "year-first":  # 01-04-03
                return datetime.date(_year(numbers[0]), int(numbers[1]), int(numbers[2]))
            case [2, 2, 2] if "-" in cell.text and not self._stated:
                fix = "Settle it with --dates year-first, day-first or month-first."
                raise cell.error(f"in {quoted(cell.text)} the year could come first or last.", fix)
            case [1 | 2, 1 | 2, 2 | 4] if self._stated != "year-first":  # 03/04/2001
                return self._with_year_last(cell, numbers)
        raise ValueError

    def _with_year_last(self, cell: Cell, numbers: list[str]) -> datetime.date:
        first, second, year = int(numbers[0]), int(numbers[1]), _year(numbers[2])
        if first == second or self._order(cell) == "day-first":
            return datetime.date(year, month=second, day=first)
        return datetime.date(year, month=first, day=second)

    def _order(self, cell: Cell) -> DateOrder:
        if self._stated:
            return self._stated
        if len(self._orders) == 1:
            return next(iter(self._orders))
        raise cell.error(
            f"in {quoted(cell.text)} either the day or the month could come first.",
            "Settle it with --dates day-first or --dates month-first.",
        )


def _numbers_and_month(text: str) -> tuple[list[str], int | None]:
    """Gives the numbers of a date as they are written, and its month if that is named."""
    text = unicodedata.normalize("NFKD", _TIME.sub("", without_footnote(text))).lower()
    text = _FILLER.sub("", text)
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
    """Reads "Jul-98", "2001 April 3" or "3 April 2001". In "12 July", the 12 is no year."""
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
    if len(digits) == 4:
        return year
    return year + (1900 if year >= _FIRST_SHORT_YEAR else 2000)


def _evident_order(text: str) -> DateOrder | None:
    """Gives the order of day and month, where the date alone shows it."""
    match = _YEAR_LAST.match(text)
    if match is None:
        return None
    if int(match["second"]) > 12:
        return "month-first"
    # Nobody who puts the month first writes points between the numbers.
    if int(match["first"]) > 12 or match["mark"] == ".":
        return "day-first"
    return None
