"""Reads figures in terms of the length L, such as 0.081 L, 8e-6 L/K and Q[8.6, 0.088 L]."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, replace
from fractions import Fraction

from gumcore.auditing.printed import Figure
from gumcore.auditing.reading.figures import IN_LENGTH, FigureReader
from gumcore.auditing.scales import conversion
from gumcore.auditing.spans import quadrature, total
from gumcore.errors import quoted
from gumcore.model.notation.spelling import plain_formula, split_definition
from gumcore.model.quantities import Quantity, parse_quantity
from gumcore.model.units import LENGTH, NO_UNIT, Unit, parse_unit, times
from gumcore.tables.cells import Cell
from gumcore.tables.content import content_of

MILLIMETRE = parse_unit("mm")
USUAL_LENGTH = parse_quantity("100 mm")

# In "0.08 L" the coefficient gives nm for each mm of L. In "8e-6 L" it is a pure number, which
# multiplies L as a quantity. Below these sizes, with a power of ten and without, it is pure.
_PURE_COEFFICIENT, _PURE_IN_DECIMALS = 5e-5, 1e-6
# The l of "0.08·l" or "Q[9, 0.08 l]", and the nominal length L_n.
_OTHER_SYMBOL = re.compile(
    r"(?<=[·×*])\s?l\b|(?<=[\d ])l(?=\s*\])|(?<![^\W\d])(?:L_?0|[Ll]_?n(?!\())\b"
)
# "L in mm", "L is the length in metres", "L/m" and "L [mm]".
_UNIT_OF_LENGTH = re.compile(
    r"""\bL\b
        (?:[^\d.;]{0,80}?\b(?:in|en|em)\s+ | \s?/\s? | \s?[\[(])   # "… in", "/" or a bracket,
        (?:(?P<symbol>mm|m|µm|cm|inch)(?:es)?                      # and the unit as a symbol
          |(?i:(?P<milli>mill?[ií])?m[eè]t(?:ern?|r[eoi]s?)))\b    # or as a word
    """,
    re.VERBOSE,
)
_STATED_LENGTH = re.compile(r"\bL\s*=\s*(\d+(?:[.,]\d+)?\s*(?:mm|m|µm|cm|in))\b")  # "L = 100 mm"
# A bracket to the power of one half: "[…]^(1/2)", "(…)^0.5" or "[…]½".
_HALF_POWER = re.compile(r"(\[[^=]*\]|\([^=]*\))\s*(?:\^\(?(?:1/2|0\.5)\)?|¹/²|½)")
_FACTOR_L = re.compile(r"\*?\s*L\b(?:\s?/\s?[cmµ]?m\b)?\s*\*?")  # "* L", "L *" or "L/mm"
_STARTS_WITH_NUMBER = re.compile(r"-?[\d.]")
_POWER_OF_TEN = re.compile(r"\d[eE]|10[\^⁻-]")  # in "8e-6", "8 × 10^-6" or "8 × 10⁻⁶"
_STAR_BEFORE_POWER = re.compile(r"\s*\*\s*10(?=[\^⁻])")  # in "8 * 10^-6"
_RECIPROCAL = re.compile("/|⁻|-1")  # in "1/K", "K⁻¹" or "K-1"

# The ways to write two terms, each with whether they add in quadrature. The groups of a pattern
# are the two terms and the unit after them.
_FORMS = (
    # Q[a; b] nm
    (True, re.compile(r"Q ?[\[(](.+?);(.+)[\])]\s*([^\[\]()]*)")),
    # √(a² + (b)²) nm
    (True, re.compile(r"√[\[(]\(?(.+?)\)?(?:²|\^2)\s*\+\s*\((.+)\)(?:²|\^2)[\])]\s*([^\[\]()]*)")),
    # (a + b) nm, where the + is not that of 1e+3
    (False, re.compile(r"[\[(](.+?)(?<![eE])\+(.+)[\])]\s*([^\[\]()]*)")),
    # a + b
    (False, re.compile(r"(.+?)(?<![eE])\+(.+)()")),
)


@dataclass(frozen=True)
class Parts:
    """A figure's constant part, and what it gains with each unit of L."""

    constant: Figure | None
    slope: Figure | None = None
    in_quadrature: bool = True

    def joined(self, other: "Parts") -> "Parts":
        """Adds two figures in quadrature, part by part."""
        return Parts(_both(self.constant, other.constant), _both(self.slope, other.slope))

    def at(self, length: float) -> Figure:
        """Gives the figure for one length, which is a number in the unit of L."""
        if self.slope is None:
            assert self.constant
            return self.constant
        growing = replace(self.slope, span=self.slope.span * length)
        if self.constant is None:
            return growing
        spans = [self.constant.span, growing.span * conversion(growing.unit, self.constant.unit)]
        return replace(
            self.constant, span=quadrature(spans) if self.in_quadrature else total(spans)
        )


@dataclass(frozen=True)
class _Coefficient:
    """What is left of a term such as "8e-6 L/K" without its L."""

    figure: Figure
    is_left_out: bool  # it is 1, as in a bare "L"
    is_pure: bool  # by its size


def _both(first: Figure | None, second: Figure | None) -> Figure | None:
    if not (first and second):
        return first or second
    span = quadrature([first.span, second.span * conversion(second.unit, first.unit)])
    return replace(first, span=span, text=f"Q[{first.text}; {second.text}]")


def unit_of_length(texts: Iterable[str]) -> Unit | None:
    """Gives the unit in which L is counted, if a heading or a note says so."""
    for text in texts:
        if match := _UNIT_OF_LENGTH.search(text):
            of_word = "mm" if match["milli"] else "m"
            return parse_unit(match["symbol"] or of_word)
    return None


def with_root_sign(text: str) -> str:
    """Writes sqrt(…) and […]^1/2 with the sign √."""
    return _HALF_POWER.sub(r"√\1", text).replace("sqrt", "√")


def stated_length(texts: Iterable[str]) -> Quantity | None:
    for text in texts:
        if match := _STATED_LENGTH.search(text):
            return parse_quantity(match[1].replace(",", "."))
    return None


class LengthReader:
    """Reads figures that may be in terms of L. Where the result is a volume, L is the litre."""

    def __init__(self, figures: FigureReader, of_length: Unit, result_is_volume: bool) -> None:
        self._figures = figures
        self._of_length = of_length
        self._result_is_volume = result_is_volume

    def read(self, cell: Cell, role: str, unit: Unit) -> Parts:
        text = _formula_in(cell)
        if self._result_is_volume or role == "estimate" or not IN_LENGTH.search(text):
            return Parts(self._figures.read(cell, role, unit))
        plain = plain_formula(re.sub(r"^=\s*", "", text))
        for in_quadrature, form in _FORMS:
            if match := form.fullmatch(plain):
                unit = parse_unit(match[3]) if match[3] else unit
                constant, growing = match[1], match[2]
                if IN_LENGTH.search(constant) and not IN_LENGTH.search(growing):
                    constant, growing = growing, constant
                first = self._figures.read(replace(cell, text=_tidy(constant)), role, unit)
                slope = self._slope(cell, growing, role, first.unit)
                return Parts(replace(first, text=text), replace(slope, text=text), in_quadrature)
        return Parts(None, replace(self._slope(cell, plain, role, unit), text=text))

    def length_in(self, text: str) -> float | None:
        """Gives the length that a text states, as a number in the unit of L."""
        length = stated_length([text])
        return float(length.converted(self._of_length).number) if length else None

    def read_slope(self, cell: Cell, role: str, unit: Unit) -> Figure:
        """Reads a cell of a column that holds the coefficients of L."""
        text = cell.text if IN_LENGTH.search(cell.text) else f"{cell.text} L"
        figure = self._slope(cell, plain_formula(text), role, unit)
        return replace(figure, text=cell.text)

    def _slope(self, cell: Cell, term: str, role: str, unit: Unit) -> Figure:
        """Gives what a term gains with each unit of L. `unit` is that of its column or formula."""
        coefficient = self._coefficient(cell, term, role)
        figure, is_pure = coefficient.figure, coefficient.is_pure
        stated = figure.unit if figure.unit.symbol else unit
        if stated.is_fraction:  # 0.08 µm/m
            return self._times_length(figure, stated, unit)
        if role == "sensitivity" and not is_pure and "m" not in figure.unit.symbol:
            if _RECIPROCAL.search(figure.unit.symbol):  # 11.5 L/K leaves out its nm
                return replace(figure, unit=NO_UNIT)
            is_pure = coefficient.is_left_out or bool(figure.unit.symbol)  # L, or 0.05 K × L
        is_power_of_ten = stated.symbol.startswith(("1e", "10"))  # a column headed "/ 10⁻⁶"
        if (is_pure and not _is_length(figure.unit)) or is_power_of_ten:
            return self._times_length(figure, _unit_of_factor(figure, unit), unit)
        return replace(figure, unit=stated)

    def _coefficient(self, cell: Cell, term: str, role: str) -> _Coefficient:
        text = _tidy(_FACTOR_L.sub(" ", term, count=1))
        is_left_out = not _STARTS_WITH_NUMBER.match(text)
        if is_left_out:
            text, role = f"1 {text.lstrip('-')}", "sensitivity"  # in which role 1 is exact
        if IN_LENGTH.search(text):
            cause = f"{quoted(cell.text)} is not a multiple of L."
            raise cell.error(cause, 'Write it like "0.08 L".')
        figure = self._figures.read(replace(cell, text=text, stored=None), role)
        limit = _PURE_COEFFICIENT if _POWER_OF_TEN.search(text) else _PURE_IN_DECIMALS
        return _Coefficient(figure, is_left_out, figure.span.point < limit)

    def _times_length(self, figure: Figure, unit: Unit, wanted: Unit) -> Figure:
        """Multiplies a factor in `unit` by one unit of L. A length comes in `wanted` or nm."""
        symbol = " × ".join(filter(None, [self._of_length.symbol, unit.symbol]))
        product = times(self._of_length, unit, Fraction(1), symbol)
        if product.dimension != LENGTH:
            return replace(figure, unit=product)
        shown = wanted if wanted.dimension == LENGTH else parse_unit("nm")
        return replace(figure, span=figure.span * float(product.factor / shown.factor), unit=shown)


def _formula_in(cell: Cell) -> str:
    """Gives the formula without its name, and with L and √ however they were written."""
    content = content_of(cell)
    text = split_definition(content.figure if content else cell.text).formula
    return with_root_sign(_OTHER_SYMBOL.sub("L", text))


def _is_length(unit: Unit) -> bool:
    return bool(unit.symbol) and unit.dimension == LENGTH


def _unit_of_factor(figure: Figure, of_column: Unit) -> Unit:
    """In a column of nm, "8e-6 L" is in nm, but its factor 8e-6 is not."""
    if figure.unit.symbol:
        return figure.unit
    return NO_UNIT if of_column.dimension else of_column


def _tidy(term: str) -> str:
    return _STAR_BEFORE_POWER.sub(" × 10", term.strip())
