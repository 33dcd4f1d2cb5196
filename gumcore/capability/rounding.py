"""How a claim is rounded: a and b go up to two significant digits, each in its stated unit.

Never down, since the claim would then be below what it has to cover. The digits themselves are
cut by `gumcore.rounding.round_up`. A claim that the user gives is not rounded.
"""

from dataclasses import replace

from gumcore.capability.fitting.curve import CurveToCover
from gumcore.capability.formula import Axes, Claim, Piece
from gumcore.model.units import Unit
from gumcore.rounding import DUST, round_up

_FIT_ERROR = 1e-5  # the relative error that fitting may leave in a and b


def figure_rounded_up(figure: float, unit: Unit) -> float:
    """A figure in SI units, raised so that it has two digits in the given unit."""
    return round_up(unit.difference_from_si(figure)) * float(unit.factor)


def rounded_up(claim: Claim, axes: Axes) -> list[Piece]:
    """The claim with every a and b rounded up, so that 20.01 nm becomes 21 nm."""
    return [
        replace(
            piece,
            a=figure_rounded_up(piece.a, axes.unit),
            b=figure_rounded_up(piece.b, axes.coefficient_unit),
        )
        for piece in claim
    ]


def rounded_up_over_curve(claim: Claim, curve: CurveToCover, axes: Axes) -> list[Piece]:
    """The claim rounded up, but not for the error of the fit alone.

    A fit that gives 20.00001 nm is stated as 20 nm, provided that this still covers the curve.
    """
    lenient = rounded_up([piece.scaled(1 - _FIT_ERROR) for piece in claim], axes)
    if curve.closest_approach(lenient).ratio <= 1 + DUST:
        return lenient
    return rounded_up(claim, axes)
