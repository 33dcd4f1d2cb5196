"""What a claim must cover, and the claim that does."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from gumcore.capability.claims import Axes, Claim, Floats, Form, Piece, claimed_at, rounded_up
from gumcore.capability.envelope import covering, in_pieces, tightest
from gumcore.capability.search import Curve, grid, peaks
from gumcore.errors import InputError
from gumcore.rounding import DUST

_EXACT = 1e-4  # how closely U must follow a quadrature formula to be called one
_FIT_ERROR = 1e-5
_DUST = 1e-11  # of the larger variance


@dataclass
class Requirement:
    """A curve over a range, and the points at which it has been looked at so far."""

    curve: Curve
    ends: Floats  # round values, at which a piece may end
    x: Floats

    @classmethod
    def of(cls, curve: Curve, low: float, high: float, scale: float) -> "Requirement":
        """The values are round in the unit whose size is `scale`."""
        x = np.array([low]) if low == high else grid(low / scale, high / scale) * scale
        x[[0, -1]] = low, high
        return cls(curve, x, x)

    @property
    def needed(self) -> Floats:
        return np.array([*map(self.curve, self.x)])

    def look_at(self, more: Floats) -> None:
        self.x = np.union1d(self.x, more)

    def shortfall(self, claim: Claim) -> tuple[float, float]:
        """The largest ratio of the curve to the claim, and where that is."""
        self.look_at(np.array([piece.low for piece in claim[1:]]))
        self.look_at(peaks(claim, self.curve, self.x))
        with np.errstate(all="ignore"):
            ratios = np.nan_to_num(self.needed / claimed_at(claim, self.x))
        return float(ratios.max()), float(self.x[ratios.argmax()])

    def rounded(self, claim: Claim, axes: Axes) -> list[Piece]:
        """Up, but not for the error of the fit alone."""
        lenient = rounded_up([piece.scaled(1 - _FIT_ERROR) for piece in claim], axes)
        return lenient if self.shortfall(lenient)[0] <= 1 + DUST else rounded_up(claim, axes)

    def exact(self) -> Piece | None:
        """If the curve is √(a² + b²x²)."""
        a, b = np.sqrt(split(self.extremes, [self.curve(x) ** 2 for x in self.extremes]))
        piece, needed = Piece(float(a), float(b), False, self.x[0], self.x[-1]), self.needed
        fits = np.allclose(piece.at(self.x), needed, rtol=_EXACT, atol=_DUST * needed.max())
        return piece if fits else None

    @property
    def extremes(self) -> tuple[float, float]:
        sizes = np.abs(self.ends)
        return float(self.ends[sizes.argmin()]), float(self.ends[sizes.argmax()])

    def envelope(self, form: Form | None, most_excess: float) -> list[Piece]:
        exact = self.exact()
        if exact and form in (None, "quadrature", exact.form):
            return list(self._raised([exact]))
        claim = in_pieces(self.x, self.needed, self.ends, form, most_excess)
        if not claim:
            fix = "Choose another form, or a range without zero."
            raise InputError("no relative claim covers an uncertainty at zero.", fix)
        # The peaks that the grid missed may change the best shape a little.
        self.shortfall(claim)
        parts = ((piece, piece.holds_at(self.x)) for piece in claim)
        needed = self.needed
        return list(
            self._raised([tightest(self.x[own], needed[own], p.form) or p for p, own in parts])
        )

    def _raised(self, claim: Claim) -> Iterator[Piece]:
        self.shortfall(claim)
        for piece in claim:
            own = piece.holds_at(self.x)
            x, needed = self.x[own], self.needed[own]
            yield covering(piece, x, needed) or replace(piece, a=float(needed.max()))


def split(x: tuple[float, float], variances: list[float]) -> tuple[float, float]:
    """The a² and b² for which a² + b²x² has these two values. Neither is below zero."""
    (near, far), (small, large) = x, variances
    slope = (large - small) / (far**2 - near**2) if far != near else 0.0
    slope *= slope * far**2 > _DUST * large
    constant = small - slope * near**2
    return constant * (constant > _DUST * small), slope
