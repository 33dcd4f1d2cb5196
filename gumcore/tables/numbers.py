"""The number in a cell, with its printed digits and its unit."""

import functools
import math
import re
from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal
from typing import Literal

from gumcore.errors import InputError, located, quoted
from gumcore.model.quantities import parse_quantity
from gumcore.model.units import FROM_SUPERSCRIPTS, NO_UNIT, Unit, parse_unit
from gumcore.tables.cells import NOT_CALCULATED, Cell

DecimalMark = Literal["point", "comma"]

_NUMBER = re.compile(
    r"""'?[±]?(?P<sign>[-+]?)\s*                    # a spreadsheet marks text with '
        (?P<digits>
            (?:\d{1,3}(?:[ '’]\d{3})+(?!\d)|[.,]?\d+)   # 1 234, 1'234, 1234 or .5
            (?:[.,]\d+)*                                # decimals, or the groups of 1,234.5
            (?:(?<=[.,]\d{3})(?:[ ]\d{3})*[ ]\d{1,3}(?![\d/]))?   # the " 012" of 10.000 012
            \.?)
        (?:[eE](?P<exponent>[-+]?\d{1,3})(?!\d)     # E-3, or else × 10⁻³ or × 10^-3
          |\s*[×x·*]\s*10(?:\^|(?=[⁻⁰¹²³⁴-⁹]))(?P<power>[-+⁻]?[\d⁰¹²³⁴-⁹]{1,3}))?""",
    re.VERBOSE,
)
_SEXAGESIMAL = re.compile(r"[-+]?\d+\s*[°º′']\s*\d+\s*[′'.,″\"].*")  # 30° 00′ 01.2″
# What follows a number, and cannot be its unit: "± 0.2", "(21)", "/2". But 1/K is a unit.
_MORE_ARITHMETIC = re.compile(r"(?!1\s*/)[\d.,^*]|[-+±×(]|/\s*\d")
_WORD_AS_UNIT = re.compile(r"[^\W\d_]{3,}(/\w+)?|\w+/[^\W\d_]{3,}")  # fringes, or nm/fringe
_WITH_UNCERTAINTY = re.compile(r"±|\+/-|\d\(\d")  # 5.1 ± 0.2, 5.1 +/- 0.2 or 5.1(2)
# What stands in place of a result: nothing, dashes, dots, "n/a", "n.m." and the like.
_NO_RESULT = re.compile(
    r"[-–—−‐.…/\s]*|n[./]\s?[amd]\.?|na|#n/a|nan|null|none|not measured|no result", re.I
)
_FOOTNOTE = re.compile(
    r"""(?: \s*[*†‡]+\)?                        # 0.60* or 0.60 *)
          | \s+[(\[]?(?:\d{1,2}|[a-f])[)\]]     # 0.60 (1) or 0.60 a), only after a space
          | \s*[⁽]?[⁰¹²³⁴-⁹ᵃᵇᶜᵈ]+[⁾)]           # 0.60⁽¹⁾
        )$""",
    re.VERBOSE,
)
_SUPERSCRIPT_FOOTNOTE = re.compile(r"\s*[⁰¹²³⁴-⁹ᵃᵇᶜᵈ]+$")  # the ¹ of 0.60¹
_MARKS_AFTER_NAME = re.compile(r"\s*[*†‡⁽⁾⁰¹²³⁴-⁹ᵃᵇᶜᵈ]+\)?$")  # the * of NIST*
_MAY_BE_GROUPED = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")  # 1,234 may be a thousand times 1.234
_WHOLE_PART = re.compile(r"\d*|[1-9]\d{0,2}([.,]\d{3})+")  # 1234567, or 1,234,567
_LARGEST_EXPONENT = 60


@dataclass(frozen=True)
class Number:
    digits: Decimal  # 0.070 keeps its last zero
    unit: Unit = NO_UNIT

    def __float__(self) -> float:
        return float(self.digits)


def is_blank(cell: Cell) -> bool:
    """Tells whether the cell is empty, or says that there is no result."""
    return cell.stored is None and bool(_NO_RESULT.fullmatch(without_footnote(cell.text)))


@functools.lru_cache(maxsize=65536)  # every stage of reading asks it of every cell
def without_footnote(text: str) -> str:
    """Takes a footnote's mark off the end. The "2)" of "(k = 2)" and the "²)" of "(mm²)" stay."""
    shorter = _FOOTNOTE.sub("", text)
    closes_a_bracket = any(shorter.count(a) > shorter.count(b) for a, b in ("()", "[]"))
    return text if closes_a_bracket else shorter


def without_marks(name: str) -> str:
    """Gives NIST for NIST*. A name keeps a (2) or an (a), which may tell it from another."""
    return _MARKS_AFTER_NAME.sub("", name)


def starts_with_number(cell: Cell) -> bool:
    return _NUMBER.match(_plain(cell.text)) is not None


def _plain(text: str) -> str:
    """Unwraps the =0.5 and ="0.5" that spreadsheets export, and makes every dash a minus."""
    is_quoted = text.startswith('="')
    unwrapped = text[2:-1] if is_quoted else text.removeprefix("=").strip()
    return re.sub("[−–‐‑]", "-", unwrapped)


class NumberReader:
    """Reads the cells of one table, whose other numbers show what 1,234 means."""

    def __init__(self, cells: Iterable[Cell], mark: DecimalMark | None) -> None:
        self._stated = {"point": ".", "comma": ",", None: ""}[mark]
        matches = (_NUMBER.match(_plain(cell.text)) for cell in cells if cell.stored is None)
        written = {match["digits"] for match in matches if match}
        self._marks = {_evident_mark(digits) for digits in written} - {""}
        self._groups = any({".", ","} <= set(digits) for digits in written)

    @property
    def uses_commas(self) -> bool:
        return self._stated == "," or "," in self._marks

    def read(self, cell: Cell, unknown_units: bool = False) -> Number:
        """Gives the number in the cell, or raises an error that says why there is none.

        With `unknown_units`, a word such as "fringes" after the number is passed over.
        """
        if isinstance(cell.stored, float) and math.isfinite(cell.stored):
            return _in_range(_stored_number(cell), cell)
        text = without_footnote(_plain(cell.text))
        if _SEXAGESIMAL.match(text) and text[-1] in "′'″\"":
            return _angle(text, cell)
        return _in_range(self._written_number(text, cell, unknown_units), cell)

    def _written_number(self, text: str, cell: Cell, unknown_units: bool) -> Number:
        match = _NUMBER.match(text)
        if cell.stored or match is None:
            raise _not_a_number(cell)
        rest = text[match.end() :].strip()
        if _MORE_ARITHMETIC.match(rest):
            raise _not_a_number(cell)
        exponent = (match["exponent"] or match["power"] or "0").translate(FROM_SUPERSCRIPTS)
        digits = Decimal(f"{match['sign']}{self._with_point(match['digits'], cell)}e{exponent}")
        return Number(digits, _unit_after_number(rest, cell, unknown_units))

    def _with_point(self, digits: str, cell: Cell) -> str:
        """Writes the digits with a decimal point and no groups: 1.234,5 becomes 1234.5."""
        mark = _evident_mark(digits) or self._mark_of_table(digits, cell)
        digits = re.sub("[ '’]", "", digits)
        whole, fraction = digits, ""
        if mark in digits:
            whole, _, fraction = digits.rpartition(mark)
        if not (_WHOLE_PART.fullmatch(whole) and re.fullmatch(r"\d*", fraction)):
            raise _not_a_number(cell)
        return f"{re.sub('[.,]', '', whole) or 0}.{fraction}"

    def _mark_of_table(self, digits: str, cell: Cell) -> str:
        """Gives the decimal mark for a number such as 1,234, which does not show it."""
        if self._stated:
            return self._stated
        if not _MAY_BE_GROUPED.fullmatch(digits):
            return "."
        written = "," if "," in digits else "."
        if self._marks == {written} or (written == "." and not self._marks):
            return written
        if len(self._marks) == 1 and self._groups:  # as 1,234 is a thousand beside 5,678.9
            return next(iter(self._marks))
        raise cell.error(
            f"{quoted(cell.text)} could have a decimal {'comma' if written == ',' else 'point'} "
            "or a thousands separator.",
            "Settle it with --decimal comma or --decimal point.",
        )


def _stored_number(cell: Cell) -> Number:
    """Gives a workbook's number, with the unit that its format shows."""
    digits = Decimal(repr(cell.stored)) if cell.digits is None else cell.digits
    return Number(digits, parse_unit(cell.text.partition(" ")[2]))


def _angle(text: str, cell: Cell) -> Number:
    with located(cell.place):
        angle = parse_quantity(text.replace(",", "."))
    return Number(Decimal(repr(float(angle.number))), angle.unit)


def _unit_after_number(rest: str, cell: Cell, unknown_units: bool) -> Unit:
    if not rest or _SUPERSCRIPT_FOOTNOTE.fullmatch(rest):
        return NO_UNIT
    try:
        with located(cell.place):
            return parse_unit(rest)
    except InputError:
        if unknown_units and _WORD_AS_UNIT.fullmatch(rest):
            return NO_UNIT
        raise


def _in_range(number: Number, cell: Cell) -> Number:
    if number.digits and not -_LARGEST_EXPONENT <= number.digits.adjusted() < _LARGEST_EXPONENT:
        raise cell.error(f"{quoted(cell.text)} is outside 1e-60 to 1e60.", "Check its exponent.")
    return number


def _evident_mark(digits: str) -> str:
    """Gives the decimal mark where the number alone shows it, and else an empty text."""
    marks = re.findall("[.,]", digits)
    if not marks or _MAY_BE_GROUPED.fullmatch(digits):
        return ""
    if len(marks) > 1 and len(set(marks)) == 1:  # 1,234,567
        return "." if marks[0] == "," else ","
    return str(marks[-1])


def _not_a_number(cell: Cell) -> InputError:
    if cell.text.startswith(NOT_CALCULATED):
        fix = "Open the workbook in a spreadsheet program, and save it again."
        return cell.error("the cell has a formula with no stored value.", fix)
    if cell.text.startswith("#"):
        fix = "Mend its formula, or clear it if there is no result."
        return cell.error("the cell shows an error.", fix)
    if cell.stored:
        fix = "Format it as a number, and type it again."
        return cell.error(f"the cell holds the date {cell.text}.", fix)
    fix = "Write one number, with its unit or without. A dash stands for no result."
    if _WITH_UNCERTAINTY.search(cell.text):
        fix = "Give the uncertainty a column of its own, and put a space before a footnote mark."
    return cell.error(f"{quoted(cell.text)} is not a number.", fix)
