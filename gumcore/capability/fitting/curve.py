"""A continuous curve U(x) that a claim must cover, and the tightest claim that does."""

from dataclasses import dataclass, replace

import numpy as np

from gumcore.capability.fitting.envelope import (
    excess,
    fewest_pieces,
    scaled_to_cover,
    tightest_formula,
)
from gumcore.capability.fitting.peaks import Curve, peaks
from gumcore.capability.formula import Claim, Floats, Form, Piece, claimed_at
from gumcore.errors import InputError

_EXACT = 1e-4  # how closely U must follow a quadrature formula to be called one
_NEGLIGIBLE = 1e-11  # the part of a figure that may be only the error of arithmetic


@dataclass(frozen=True)
class Approach:
    """Where a curve comes closest to a claim, or is farthest above it."""

    x: float
    ratio: float  # of the curve to the claim, so that above 1 the claim is too small


class CurveToCover:
    """It remembers each value at which it has been looked at, and every later fit covers those."""

    def __init__(self, at: Curve, grid: Floats) -> None:
        self.at = at
        self._grid = grid
        self._x = grid
        self._summits: list[float] = []

    def _needed(self) -> Floats:
        return np.array([self.at(x) for x in self._x])

    def look_at(self, more: Floats) -> None:
        self._x = np.union1d(self._x, more)

    def look_closely(self, claim: Claim) -> None:
        """Look where this claim is most at risk: at its joints, and at the curve's peaks."""
        self.look_at(np.array([piece.low for piece in claim[1:]]))
        self._summits += peaks(claim, self.at, self._x, self._summits)
        self.look_at(np.array(self._summits))

    def closest_approach(self, claim: Claim) -> Approach:
        """Where the curve is highest against the claim. The points found on the way are kept."""
        self.look_closely(claim)
        with np.errstate(all="ignore"):
            ratios = np.nan_to_num(self._needed() / claimed_at(claim, self._x))
        return Approach(float(self._x[ratios.argmax()]), float(ratios.max()))

    def worst_excess(self, claim: Claim) -> float:
        """The largest fraction by which the claim is above the curve, at all points so far."""
        return float(excess(claim, self._x, self._needed()).max())

    def exact_formula(self) -> Piece | None:
        """The formula √(a² + b²x²), if the curve is one."""
        near, far = nearest_and_farthest(self._grid)
        a, b = np.sqrt(squared_terms(near, self.at(near) ** 2, far, self.at(far) ** 2))
        piece = Piece(float(a), float(b), low=self._x[0], high=self._x[-1])
        needed = self._needed()
        fits = np.allclose(piece.at(self._x), needed, rtol=_EXACT, atol=_NEGLIGIBLE * needed.max())
        return piece if fits else None

    def envelope(self, form: Form | None, max_excess: float) -> list[Piece]:
        """The tightest claim above the curve, split into sub-ranges if one formula is wasteful."""
        exact = self.exact_formula()
        if exact and form in (None, "quadrature", exact.form):
            return self._scaled_to_cover([exact])
        claim = fewest_pieces(self._x, self._needed(), self._grid, form, max_excess)
        if not claim:
            fix = "Choose another form, or a range without zero."
            raise InputError("no relative claim covers an uncertainty at zero.", fix)
        return self._scaled_to_cover(self._refitted(claim))

    def _refitted(self, claim: Claim) -> list[Piece]:
        """The same pieces fitted again, since peaks that the grid missed may change their shape."""
        self.look_closely(claim)
        pieces = []
        for piece in claim:
            refitted = tightest_formula(*self._points_under(piece), piece.form)
            pieces.append(refitted or piece)  # there is none if its form cannot cover the points
        return pieces

    def _scaled_to_cover(self, claim: Claim) -> list[Piece]:
        """Each piece at the size at which it just touches the curve, peaks included."""
        self.look_closely(claim)
        pieces = []
        for piece in claim:
            x, needed = self._points_under(piece)
            scaled = scaled_to_cover(piece, x, needed)
            # A piece that is zero where U is not cannot be scaled, so it gets a constant term.
            pieces.append(scaled or replace(piece, a=float(needed.max())))
        return pieces

    def _points_under(self, piece: Piece) -> tuple[Floats, Floats]:
        inside = piece.holds_at(self._x)
        return self._x[inside], self._needed()[inside]


def nearest_and_farthest(x: Floats) -> tuple[float, float]:
    """The two values that are nearest to zero and farthest from it."""
    sizes = np.abs(x)
    return float(x[sizes.argmin()]), float(x[sizes.argmax()])


def squared_terms(near: float, at_near: float, far: float, at_far: float) -> tuple[float, float]:
    """The a² and b² for which a² + b²x² has these values at two places. Neither is below zero."""
    b_squared = (at_far - at_near) / (far**2 - near**2) if far != near else 0.0
    if b_squared * far**2 <= _NEGLIGIBLE * at_far:
        b_squared = 0.0
    a_squared = at_near - b_squared * near**2
    if a_squared <= _NEGLIGIBLE * at_near:
        a_squared = 0.0
    return a_squared, b_squared
