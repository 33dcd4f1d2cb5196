"""A claim: an expanded uncertainty U as a function of the measured value x, in SI floats."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from gumcore.model.units import NO_UNIT, Unit, per

USUAL_K = 2.0

Floats = NDArray[np.float64]
Form = Literal["constant", "relative", "quadrature", "linear"]  # a, b x, Q[a, b x], a + b x
FORMS: tuple[Form, ...] = ("constant", "relative", "quadrature", "linear")  # the plainest first

_SAME_VALUE = 1e-12  # the relative difference that a conversion of units may leave


@dataclass(frozen=True)
class Axes:
    """The units in which a claim is stated, and the name of its variable."""

    unit: Unit  # of U
    symbol: str = "L"
    variable_unit: Unit = NO_UNIT

    @property
    def coefficient_unit(self) -> Unit:
        """The unit of b, which is a pure number where U is of the variable's kind."""
        above, below = self.unit, self.variable_unit
        if is_same_kind(above, below):
            return NO_UNIT
        return Unit(per(above.symbol, below.symbol), above.factor / below.factor)


def is_same_kind(first: Unit, second: Unit) -> bool:
    return (first.dimension, first.angle) == (second.dimension, second.angle)


@dataclass(frozen=True)
class Piece:
    """One formula, a + b|x| or √(a² + b²x²), and the range in which it holds."""

    a: float
    b: float = 0.0
    is_linear: bool = False
    low: float = -math.inf
    high: float = math.inf
    open_ends: tuple[float, ...] = ()  # at which only the next piece holds

    @property
    def form(self) -> Form:
        if self.a and self.b:
            return "linear" if self.is_linear else "quadrature"
        return "relative" if self.b else "constant"

    @property
    def has_range(self) -> bool:
        return math.isfinite(self.high - self.low)

    @property
    def has_variable(self) -> bool:
        """Whether the measured value matters, to the formula or to its range."""
        return self.has_range or bool(self.b)

    @property
    def nearest_to_zero(self) -> float:
        """The value in the range at which the formula is least."""
        return min(max(0.0, self.low), self.high)

    def at(self, x: ArrayLike) -> Floats:
        growing = self.b * np.abs(np.asarray(x, float))
        return np.asarray(self.a + growing if self.is_linear else np.hypot(self.a, growing))

    def holds_at(self, x: Floats) -> NDArray[np.bool_]:
        slack = _SAME_VALUE * np.abs(x)
        holds = (self.low - slack <= x) & (x <= self.high + slack)
        for end in self.open_ends:
            holds &= np.abs(x - end) > slack
        return holds

    def scaled(self, factor: float) -> "Piece":
        return replace(self, a=self.a * factor, b=self.b * factor)


Claim = Sequence[Piece]  # in rising order of x


def claimed_at(claim: Claim, x: ArrayLike) -> Floats:
    """The claimed U, or NaN outside the range. Where two pieces meet, the smaller is claimed."""
    x = np.asarray(x, float)
    figures = [np.where(piece.holds_at(x), piece.at(x), np.nan) for piece in claim]
    return np.asarray(np.fmin.reduce(figures))


@dataclass(frozen=True)
class StatedClaim:
    """A claim as it is published, with its units and its coverage factor."""

    pieces: Claim
    unrounded: Claim  # the same, if the claim was given and not fitted
    axes: Axes
    k: float


def normal_probability(k: float) -> float:
    """The coverage probability that k gives for a normal distribution (GUM table G.1)."""
    return math.erf(k / math.sqrt(2))
