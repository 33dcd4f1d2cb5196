"""Single figures of a claim: reading them, checking their kind, and giving them in a unit."""

import re

from gumcore.capability.formula import is_same_kind
from gumcore.errors import InputError, quoted
from gumcore.model.notation.spelling import with_decimal_points
from gumcore.model.quantities import Quantity, parse_quantity
from gumcore.model.units import TIME, Unit

# The KCDB writes angles as "0.5 second" or "5 minute".
_ANGLE_WORD = re.compile(
    r"""(?<![a-zµ/]) (?<!/[ ]) (?<!per[ ])  # not a time as in msec, L/min or per minute
        (?P<arc>arc[ -])? (?P<word>sec|min) (?:ond|ute)? s? (?P<of_arc>[ ]of[ ]arc)? \b
        (?!\.\s*\d)  # not "min. 5", for a minimum
        (?! \s* (?:/|per[ ]) \s* (?:\d+[ ]?)? (?:d|h|day|hour|week|month|year) \b  # not sec/day
          | [-⁻^]  # not min⁻¹
        )
    """,
    re.VERBOSE,
)


def read_figure(text: str, beside: Unit | None) -> Quantity:
    """A number with its unit. `beside` is the unit that it goes with, if that is known."""
    return parse_quantity(with_decimal_points(with_angle_signs(text, beside)))


def read_value(at: str, beside: Unit | None) -> Quantity:
    """The value in "50 mm" or in "L=50 mm"."""
    return read_figure(at.rpartition("=")[2], beside)


def with_angle_signs(text: str, beside: Unit | None) -> str:
    """The text with ″ and ′ for "second" and "minute". Beside a time, they need the word "arc"."""

    def sign(match: re.Match[str]) -> str:
        says_arc = match["arc"] or match["of_arc"]
        if beside and beside.dimension == TIME and not says_arc:
            return match[0]
        return "″" if match["word"] == "sec" else "′"

    return _ANGLE_WORD.sub(sign, text)


def require_kind(unit: Unit, wanted: Unit, what: str, other: str) -> None:
    """Refuse a unit that is not of the wanted kind. `what` and `other` name the two figures."""
    if not is_same_kind(unit, wanted):
        cause = f"{what} is {_described(unit)}, but {other} is {_described(wanted)}."
        raise InputError(cause, "Give both in units of one kind.")


def _described(unit: Unit) -> str:
    return f"in {quoted(unit.symbol)}" if unit.symbol else "a pure number"


def in_unit(figure: float, unit: Unit) -> float:
    """An SI figure in that unit, to twelve digits, which sheds the error of the conversion."""
    return float(f"{unit.difference_from_si(figure):.12g}")
