"""Claims and their ranges, from text and to text."""

import itertools
import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from decimal import Decimal

from gumcore.budget.amounts import with_default_unit
from gumcore.capability.claims import Axes, Claim, Piece, is_same_kind
from gumcore.errors import InputError, Place, quoted
from gumcore.model.quantities import Quantity, parse_quantity
from gumcore.model.quantity_equations import QuantityEquation, parse_quantity_equation
from gumcore.model.units import Unit, coherent_unit, parse_unit, printed, with_unit
from gumcore.rounding import round_up

_RANGE_USAGE = 'Write it like "L=0.5 mm..100 mm". A claim needs both ends.'


@dataclass(frozen=True)
class Range:
    symbol: str
    unit: Unit
    low: float  # in SI units, from the zero of its own unit
    high: float


def read_range(text: str) -> Range:
    symbol, _, values = (part.strip() for part in text.rpartition("="))
    ends = [end.strip() for end in re.split(r"\.\.(?!\.)|…|\sto\s", values)]
    if re.search(r"(?i)[<>≤≥∞]|\binf", text) or (len(ends) == 2 and not all(ends)):
        raise InputError(f"the range {quoted(text)} is open-ended.", _RANGE_USAGE)
    if len(ends) != 2 or not symbol or "..." in text:
        raise InputError(f"{quoted(text)} is not a name with a range.", _RANGE_USAGE)
    quantities = [parse_quantity(end) for end in ends]
    unit = (quantities[1] if quantities[1].unit.symbol else quantities[0]).unit
    low, high = sorted(variable_of(quantity, unit) for quantity in quantities)
    if low == high:
        raise InputError(f"the ends of {quoted(text)} are the same.", _RANGE_USAGE)
    return Range(symbol, unit, low, high)


def variable_of(quantity: Quantity, unit: Unit) -> float:
    quantity = with_default_unit(quantity, unit)
    require_kind(quantity.unit, unit, "the value", "the range")
    return float(quantity.converted(unit).number * unit.factor)


def require_kind(unit: Unit, wanted: Unit, what: str, other: str) -> None:
    if not is_same_kind(unit, wanted):
        mine, theirs = (
            f"in {quoted(u.symbol)}" if u.symbol else "a pure number" for u in (unit, wanted)
        )
        raise InputError(
            f"{what} is {mine}, but {other} is {theirs}.", "Give both in units of one kind."
        )


def read_figure(text: str) -> Quantity:
    return parse_quantity(_with_angle_signs(text))


def _with_angle_signs(text: str) -> str:
    """The KCDB has "second" and "minute" for angles."""
    words = r"(?<![a-z])(?:arc[ -])?(sec|min)(?:ond|ute)?s?(?: of arc)?\b"
    return re.sub(words, lambda word: "″" if word[1] == "sec" else "′", text)


def without_k(text: str, k: float) -> str:
    stated = re.search(r"[,(]?\s*(?:at\s+)?\bk\s*=\s*(\d+(?:\.\d+)?)\s*\)?\s*$", text)
    if stated and float(stated[1]) != k:
        raise InputError(
            f"the claim is at k = {stated[1]}.", "State that with --k.", Place("--claim")
        )
    return text[: stated.start()] if stated else text


def _usual(formula: str) -> str:
    """From the notations of scopes of accreditation."""
    formula = re.sub(r"^\s*(U\s*=)?\s*±?\s*", "", _with_angle_signs(formula[:600])).strip()
    formula = re.sub(r"(?<=\d)\s*[x×·]\s*10([-−]\d+)", r"e\1", formula)
    formula = re.sub(r"(?<=[+(,])\s*L\s*/\s*([1-9]\d*)", lambda m: f" {1 / int(m[1])!r} L", formula)
    square = r"\s*\(([^()]+)\)(?:\^2|²)\s*"
    return re.sub(rf"^(?:sqrt|√)\s*[\[(]{square}\+{square}[\])]", r"Q[\1, \2]", formula)


def read_claim(
    text: str, unit: Unit | None, over: Range | None, at: str | None
) -> tuple[list[Piece], Axes, Range | None]:
    """`unit` is that of the measurand, and `over` the range, where they are known."""
    if re.search("[<>≤≥]", text):
        fix = "State the uncertainty itself, and the range with two ends."
        raise InputError(f"the claim {quoted(text)} is open-ended.", fix)
    parts = [part.partition(" for ") for part in re.split(r";(?![^\[(]*[\])])(?!\s*\w+ in )", text)]
    ranges = [read_range(limits) for _, _, limits in parts if limits]
    if parts[1:] and len(ranges) < len(parts):
        fix = 'Give each its range, as in "30 nm for L=1 mm..10 mm; 50 nm for L=10 mm..100 mm".'
        raise InputError(f"{quoted(text)} has several formulas.", fix)
    whole = _joined(ranges, over) if ranges else over
    equations = [
        parse_quantity_equation(
            _usual(formula),
            (whole and whole.symbol) or "L",
        )
        for formula, _, _ in parts
    ]
    axes = _axes(equations[0], unit, whole, at)
    own: Sequence[Range | None] = ranges if ranges else [over]
    pieces = [_piece(equation, axes, span) for equation, span in zip(equations, own, strict=True)]
    return sorted(pieces, key=lambda piece: piece.low), axes, whole


def _joined(ranges: list[Range], over: Range | None) -> Range:
    ordered = sorted(ranges, key=lambda each: each.low)
    for first, second in itertools.pairwise(ordered):
        require_kind(first.unit, second.unit, "one range", "another")
        if first.high != second.low:
            raise InputError(
                "the ranges of the claim do not meet.", "Let each start where one ends."
            )
    whole = replace(ordered[-1], low=ordered[0].low)
    if over and not (
        is_same_kind(over.unit, whole.unit) and (over.low, over.high) == (whole.low, whole.high)
    ):
        raise InputError("the claim has a range of its own, which is another.", "Give only one.")
    return over or whole


def _axes(
    equation: QuantityEquation, unit: Unit | None, over: Range | None, at: str | None
) -> Axes:
    constants = [term.unit for term, scales in equation.terms if not scales]
    coefficients = [term.unit for term, scales in equation.terms if scales]
    own = next((u for u in constants if not _is_ratio(u) or (unit and _is_ratio(unit))), None)
    if own and unit:
        require_kind(own, unit, "the claim", "the measurand")
    unit = own or unit or equation.result_unit or (over.unit if over else None)
    unit = unit or (read_figure(at.rpartition("=")[2]).unit if at else None)
    if unit is None:
        fix = "Give its range, which shows what it is relative to."
        raise InputError(f"{quoted(equation.text)} has no unit.", fix)
    variable = over.unit if over else equation.variable_unit
    if variable is None and coefficients and coefficients[0].dimension:
        variable = coherent_unit(unit.dimension * coefficients[0].dimension ** -1)
    elif variable is None:
        variable = next((u for u in map(parse_unit, ("mm", "°")) if is_same_kind(u, unit)), unit)
    return Axes(
        unit.difference(),
        (over and over.symbol) or equation.symbol * equation.needs_variable,
        variable,
    )


def _is_ratio(unit: Unit) -> bool:
    return unit.is_ratio or ("/" in unit.symbol and not (unit.dimension or unit.angle))


def _piece(equation: QuantityEquation, axes: Axes, over: Range | None) -> Piece:
    def is_relative(term: Quantity) -> bool:
        return _is_ratio(term.unit) and not _is_ratio(axes.unit)

    terms = tuple((term, scales or is_relative(term)) for term, scales in equation.terms)
    for term in (term for term, scales in terms if not scales):
        require_kind(term.unit, axes.unit, "a term of the claim", "the measurand")
    for term in (term for term, scales in terms if scales):
        product = term.unit.dimension * axes.variable_unit.dimension
        angle = term.unit.angle + axes.variable_unit.angle
        if (product, angle) != (axes.unit.dimension, axes.unit.angle):
            wanted = axes.coefficient_unit.symbol
            fix = (
                f"Give its coefficient {f'in {quoted(wanted)}' if wanted else 'as a pure number'}."
            )
            cause = f"the term in {axes.symbol} does not give {quoted(axes.unit.symbol)}."
            raise InputError(cause, fix)
    if equation.needs_variable and equation.symbol not in ("L", "l", axes.symbol):
        cause = f"the claim is in terms of {quoted(equation.symbol)}, not {quoted(axes.symbol)}."
        raise InputError(cause, "Use the same name in both.")
    if equation.variable_unit and equation.variable_unit.offset != axes.variable_unit.offset:
        fix = f"Give the range in {quoted(equation.variable_unit.symbol)} too."
        raise InputError("the claim and its range count from different zeros.", fix)
    if over and equation.needs_variable:
        largest = max(abs(over.low), abs(over.high))
        equation.at(Quantity.from_si(largest, over.unit.difference()))  # refuses an implausible one
    power = 2 if equation.in_quadrature else 1
    a, b = (
        sum(t.si**power for t, scales in terms if scales == kind) ** (1 / power)
        for kind in (False, True)
    )
    if not (a or b):
        raise InputError("the claim is zero.", "No measurement is exact.")
    piece = Piece(a, b, not equation.in_quadrature)
    return replace(piece, low=over.low, high=over.high) if over else piece


def clean(figure: float, unit: Unit) -> float:
    """In that unit, without the dust of the conversion."""
    return float(f"{unit.difference_from_si(figure):.12g}")


def _digits(figure: float) -> Decimal:
    """Two at least, since the last of 0.70 is significant."""
    number = Decimal(repr(figure)).normalize()
    return number.quantize(
        Decimal(1).scaleb(min(number.adjusted() - 1, int(number.as_tuple().exponent)))
    )


def _plain(figure: float) -> str:
    return f"{_digits(figure):f}" if 1e-5 <= figure < 1e7 else _with_exponent(figure)


def _with_exponent(figure: float) -> str:
    number = _digits(figure)
    exponent = 3 * ((number.adjusted() + 1) // 3)
    return f"{number.scaleb(-exponent):f}" + f"e{exponent}" * bool(exponent)


def formula_of(piece: Piece, axes: Axes) -> str:
    """As a quantity equation."""
    unit = axes.coefficient_unit
    a = with_unit(_plain(clean(piece.a, axes.unit)), axes.unit.symbol)
    b = f"{with_unit(_with_exponent(clean(piece.b, unit)), unit.symbol)} {axes.symbol}"
    forms = {"constant": a, "relative": b, "linear": f"{a} + {b}", "quadrature": f"Q[{a}, {b}]"}
    return forms[piece.form]


def numerical_formula_of(piece: Piece, axes: Axes) -> str:
    """In the older form, with the units stated apart."""
    if not (piece.b and axes.unit.symbol and axes.variable_unit.symbol):
        return formula_of(piece, axes)
    a = _plain(clean(piece.a, axes.unit))
    b = _plain(round_up(clean(piece.b * float(axes.variable_unit.factor), axes.unit), 6))
    b += axes.symbol if axes.symbol == "L" else f" {axes.symbol}"
    formula = {"relative": f"({b})", "linear": f"({a} + {b})", "quadrature": f"Q[{a}, {b}]"}
    units = printed(axes.unit.symbol), printed(axes.variable_unit.symbol)
    return f"{formula[piece.form]} {units[0]}, {axes.symbol} in {units[1]}"


def value_of(x: float, axes: Axes) -> str:
    return with_unit(f"{clean(x, axes.variable_unit):.12g}", axes.variable_unit.symbol)


def range_of(piece: Piece, axes: Axes) -> str:
    return f"{axes.symbol} = {value_of(piece.low, axes)}..{value_of(piece.high, axes)}"


def statement_of(claim: Claim, axes: Axes, *, numerical: bool = False) -> str:
    """In a form that `read_claim` reads."""
    write = numerical_formula_of if numerical else formula_of
    if not claim[1:]:
        return write(claim[0], axes)
    return "; ".join(f"{write(piece, axes)} for {range_of(piece, axes)}" for piece in claim)
