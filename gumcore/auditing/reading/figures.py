"""Reads a printed figure as the interval that it stands for: 1.2 is from 1.15 to 1.25."""

import math
import re
from collections.abc import Iterable
from dataclasses import replace
from decimal import Decimal
from typing import NamedTuple

from gumcore.auditing.printed import Figure
from gumcore.auditing.spans import Span
from gumcore.errors import InputError
from gumcore.model import syntax
from gumcore.model.calls import single
from gumcore.model.memo import Allowance, Memo
from gumcore.model.scope import Scope
from gumcore.model.temperatures import Survey
from gumcore.model.units import NO_UNIT, Unit
from gumcore.tables.cells import NOT_CALCULATED, Cell
from gumcore.tables.content import content_of
from gumcore.tables.numbers import DecimalMark, Number, NumberReader, is_blank

_INFINITE = re.compile(r"\+?(∞|\.?inf(inite|inity)?\.?|oo|large)", re.I)  # degrees of freedom
# "negligible" in several languages, and "nil", "included above" and "≈ 0".
_NEGLIGIBLE = re.compile(
    r"(n[eé]gl\w*|vernachl\w*|despre\w*|trascur\w*|insignifi\w*|nil|included.*|[~≈] ?0|zero)\.?",
    re.I,
)
# The L of "0.08 L" and "0.08L", but not the litre of "mg/L", "µL" or "L/min".
IN_LENGTH = re.compile(r"(?<![^\W\d])(?<![/µμ])L\b(?!/(?:min|h|s)\b)")
_STARTS_WITH_LENGTH = re.compile(r"[-−]?L(?:$|\s?[·×*/]\s?\d)")  # "L", "−L" or "L × 0.1"
_WORKBOOK_ERROR = re.compile(r"#[A-Z]{3}")  # "#DIV/0!" or "#REF!"
_MORE_THAN = re.compile(r"[>≥]+\s*(\d{1,9})")  # "> 100"
_FLAT_POWER = re.compile(r"(?<=\d)\s*[·×]\s*10([-−]\d)")  # "× 10-6", pasted without its height
_COMMA_BEFORE_POWER = re.compile(r"[-−]?\d,\d+\s?[eE×·]")  # in "1,234e-6" it parts no thousands

_ARITHMETIC = re.compile(r"([-+\d\s.*/^()√]|sqrt|SQRT)+")  # nothing but numbers and operators
_OPERATION = re.compile(r"√|sqrt|SQRT|\d\s*[/^*]\s*[\d(]")  # what "√3" and "1/2" have, and "-1" not
_TIMES_BEFORE_ROOT = re.compile(r"\s*[×·]\s*(?=√)")  # in "2 × √3"
_DIVISOR_WITH_ROOT = re.compile(r"/\s*(\d+\*?√\d+)")  # in "0.01/2√3", all of 2√3 divides
_ROOT_OF_NUMBER = re.compile(r"√\s*([\d.]+)")
_FACTOR_BEFORE_ROOT = re.compile(r"(\d)\s*sqrt")  # in "2sqrt(3)"

_ABOUT_OR_BELOW = "≈~<≤ "  # signs that may stand before a figure
_PRACTICALLY_INFINITE = 1e6
_DIGITS_OF_UNROUNDED = 12  # a figure with so many was computed, and not rounded
_ALL_DIGITS = 99
_EXACT_WHOLE_NUMBERS = {"sensitivity": (0, 1), "divisor": (1, 2, 3), "k": (1, 2, 3)}
_POINTS, _COMMAS = NumberReader((), "point"), NumberReader((), "comma")


class Approximation(NamedTuple):
    size: float  # without its sign
    unit: Unit


def is_empty(cell: Cell) -> bool:
    return is_blank(cell) or bool(_NEGLIGIBLE.fullmatch(cell.text))


def holds_figure(cell: Cell) -> bool:
    """Tells whether it holds a figure, or what stands for one: L, ∞ or a workbook's error."""
    return bool(
        content_of(cell)
        or _STARTS_WITH_LENGTH.match(cell.text)
        or _WORKBOOK_ERROR.match(cell.text)
        or _INFINITE.fullmatch(cell.text)
    )


def approximate(cell: Cell) -> Approximation | None:
    """Reads a figure well enough to tell how columns hang together. No check rests on it."""
    content = content_of(cell)
    if content is None:
        return None
    if (computed := _worked_out(content.figure)) is not None:
        return Approximation(abs(computed), NO_UNIT)
    text = content.figure if "." in content.figure else content.figure.replace(",", ".")
    try:
        number = _POINTS.read(replace(cell, text=text.lstrip(_ABOUT_OR_BELOW)), unknown_units=True)
    except InputError:
        return None
    return Approximation(abs(float(number)), number.unit)


def size_of(cell: Cell) -> float | None:
    figure = approximate(cell)
    return figure.size if figure else None


def significant_digits(number: Decimal) -> int:
    """Counts them without the zeros that end a whole number, which may only be holding places."""
    _, digits, exponent = number.as_tuple()
    text = "".join(map(str, digits))
    return len(text.rstrip("0") if exponent == 0 else text)


class FigureReader:
    """Reads the figures of one table, which together show its decimal mark and its digits."""

    def __init__(self, cells: Iterable[Cell], mark: DecimalMark | None) -> None:
        cells = [_figure_alone(cell) for cell in cells]
        self._numbers = NumberReader(cells, mark)
        # Where every figure has one digit, 1 may be 1.4 and 20 may be 24.
        self._is_coarse = not any(map(self._has_two_digits, cells))

    def _number(self, cell: Cell) -> Number:
        text = _FLAT_POWER.sub(r"e\1", cell.text.lstrip(_ABOUT_OR_BELOW))
        numbers = _COMMAS if _COMMA_BEFORE_POWER.match(text) else self._numbers
        return numbers.read(replace(cell, text=text), unknown_units=True)

    def _has_two_digits(self, cell: Cell) -> bool:
        try:
            return significant_digits(self._number(cell).digits) > 1
        except InputError:
            return False

    def read(self, cell: Cell, role: str, unit: Unit = NO_UNIT) -> Figure:
        """Reads a cell in a column with this role. `unit` serves if the cell states none."""
        cell = _figure_alone(cell)
        if role == "dof" and (many := _many_dof(cell.text)):
            return Figure(many, cell.text, cell.place)
        if (computed := _worked_out(cell.text)) is not None:
            text = cell.text.removeprefix(NOT_CALCULATED)
            return Figure(Span.exact(abs(computed)), text, cell.place, unit, computed < 0)
        number = self._number(cell)
        digits = number.digits if cell.stored is None else _as_typed(number.digits)
        is_exact = cell.is_exact or self._is_plainly_exact(digits, role)
        span = self._span(digits, role, is_exact)
        if cell.text[:1] in "<≤":
            span = replace(span, low=0.0)
        if number.unit.symbol:
            unit = number.unit
        if role != "estimate":
            unit = unit.difference()  # an uncertainty of 0.1 °C is 0.1 K
        significant = None if is_exact else significant_digits(digits)
        return Figure(span, cell.text, cell.place, unit, digits < 0, significant)

    def _span(self, digits: Decimal, role: str, is_exact: bool) -> Span:
        size = abs(float(digits))
        if is_exact:
            span = Span.exact(size)
        else:
            span = _rounding_span(abs(digits), self._fewest_digits(role))
        if role == "dof" and size >= _PRACTICALLY_INFINITE:
            return Span(span.low, math.inf, math.inf)
        return span

    def _fewest_digits(self, role: str) -> int:
        """Gives how many digits of a whole number count at least. With two, 200 is 200 ± 5."""
        if role == "dof":
            return _ALL_DIGITS
        return 1 if self._is_coarse else 2

    def _is_plainly_exact(self, digits: Decimal, role: str) -> bool:
        """Neither 0.577350269189626 nor a divisor of 2 was rounded."""
        if significant_digits(digits) >= _DIGITS_OF_UNROUNDED:
            return True
        if digits.as_tuple().exponent != 0 or self._is_coarse:
            return False
        return abs(digits) in _EXACT_WHOLE_NUMBERS.get(role, ())


def _figure_alone(cell: Cell) -> Cell:
    """Gives the cell without the name or the remark that stands with its figure."""
    content = content_of(cell)
    return replace(cell, text=content.figure) if content and content.figure != cell.text else cell


def _as_typed(stored: Decimal) -> Decimal:
    """Gives a workbook's number the fewest digits with which it can have been typed."""
    is_whole = 0 <= stored.adjusted() < 15 and stored == int(stored)
    return stored.quantize(1) if is_whole else stored.normalize()


def _rounding_span(number: Decimal, fewest_digits: int) -> Span:
    """Gives the interval of all numbers that round to this one."""
    exponent = int(number.as_tuple().exponent)
    if exponent == 0 and number:
        # The zeros that end a whole number may only fill its places: 1200 may be 1150 to 1250.
        digits_that_count = max(significant_digits(number), fewest_digits)
        digits_written = number.adjusted() + 1
        exponent = max(digits_written - digits_that_count, 0)
    half = Decimal(5).scaleb(exponent - 1)
    return Span(float(max(number - half, Decimal(0))), float(number + half), float(number))


def _many_dof(text: str) -> Span | None:
    if more := _MORE_THAN.fullmatch(text):
        return Span(float(more[1]), math.inf, float(more[1]))
    return Span.exact(math.inf) if _INFINITE.fullmatch(text) else None


def _worked_out(text: str) -> float | None:
    """Gives the value of arithmetic such as √3, 1/2 or =SQRT(12), and None for anything else."""
    text = text.removeprefix(NOT_CALCULATED).removeprefix("=").replace("−", "-").strip("± ")
    text = _TIMES_BEFORE_ROOT.sub("*", text.replace(",", "."))
    text = _DIVISOR_WITH_ROOT.sub(r"/(\1)", text)
    if not _OPERATION.search(text) or not _ARITHMETIC.fullmatch(text):
        return None
    text = _ROOT_OF_NUMBER.sub(r"sqrt(\1)", text).replace("√", "sqrt").lower()
    try:
        expression = syntax.parse_expression(_FACTOR_BEFORE_ROOT.sub(r"\1*sqrt", text))
        scope = Scope("", Memo(Survey(is_strict=True), Allowance()))
        return single(scope.build(expression), "it").node.value
    except InputError:
        return None
