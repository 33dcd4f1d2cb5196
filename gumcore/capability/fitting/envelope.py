"""The tightest formula that is nowhere below some points (x, needed).

Tightest means that its largest ratio to a point is least. A formula's shape has one parameter, b/a,
and the shape fixes its size, so the search is along a line.
"""

import functools
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from gumcore.capability.formula import FORMS, Claim, Floats, Form, Piece, claimed_at

_Fit = tuple[Piece | None, float]  # a formula, if there is one, and its worst excess

_WORTHWHILE = 1.02  # the gain for which a less plain form is taken
_MOST_PIECES = 4

# As fractions of the largest U:
_ZERO = 1e-12  # a U that needs no covering
_NEARLY_ZERO = 1e-5  # a U beside which any claim would seem endlessly wasteful
_FLOOR = 0.02  # what the excess is then measured against

# The search for b/a starts seven decades to either side, and narrows with each pass.
_DECADES = 7.0
_PASSES = 6
_NARROWING = 20


def excess(claim: Claim, x: Floats, needed: Floats) -> Floats:
    """The fraction by which the claim is above each point."""
    claimed, floor = claimed_at(claim, x), _floor(needed)
    return np.asarray(np.maximum(claimed, floor) / np.maximum(needed, floor) - 1)


def _floor(needed: Floats) -> float:
    if needed.min() < _NEARLY_ZERO * needed.max():
        return float(_FLOOR * needed.max())
    return 0.0


def scaled_to_cover(piece: Piece, x: Floats, needed: Floats) -> Piece | None:
    """The same shape at the size that just touches the points, or None if no size covers them."""
    shape, matters = piece.at(x), needed > _ZERO * needed.max()
    if not shape[matters].all():
        return None
    return piece.scaled(float((needed[matters] / shape[matters]).max(initial=0.0)))


def tightest_formula(x: Floats, needed: Floats, form: Form | None = None) -> Piece | None:
    """The tightest formula of that form, or of any, over the range of x.

    There is none if the form is relative, and the U at zero is not zero.
    """
    best, best_ratio = None, np.inf
    for candidate in [form] if form else FORMS:
        shape = replace(_best_shape(candidate, x, needed), low=float(x.min()), high=float(x.max()))
        piece = scaled_to_cover(shape, x, needed)
        if piece is None:
            continue
        ratio = 1 + excess([piece], x, needed).max()
        if ratio * _WORTHWHILE < best_ratio:
            best, best_ratio = piece, ratio
    return best


def _best_shape(form: Form, x: Floats, needed: Floats) -> Piece:
    """A formula of any size, with the b/a at which its ratio to the points varies least."""
    if form == "relative":
        return Piece(0.0, 1.0)
    size = np.abs(x).max()
    if form == "constant" or not size:
        return Piece(1.0)
    floored = np.maximum(needed, _floor(needed))
    centre, width = 0.0, _DECADES
    for _ in range(_PASSES):
        slopes = 10 ** np.linspace(centre - width, centre + width, 2 * _NARROWING + 1)
        growing = slopes[:, None] * np.abs(x) / size
        shapes = 1 + growing if form == "linear" else np.hypot(1, growing)
        ratios = shapes / floored
        best = slopes[np.argmin(ratios.max(axis=1) / ratios.min(axis=1))]
        centre, width = np.log10(best), width / _NARROWING
    return Piece(1.0, float(best / size), is_linear=form == "linear")


def fewest_pieces(
    x: Floats, needed: Floats, joints: Floats, form: Form | None, max_excess: float
) -> list[Piece]:
    """As few pieces as keep within `max_excess`, each of which ends at one of the `joints`.

    If four cannot, they share a larger excess. There are none if the form cannot cover the points.
    """
    whole = tightest_formula(x, needed, form)
    if whole is None:
        return []

    @functools.cache  # each larger excess tries many of the same sub-ranges
    def fit(start: float, end: float) -> _Fit:
        inside = (x >= start) & (x <= end)
        return _fitted(x[inside], needed[inside], form)

    while max_excess < excess([whole], x, needed).max():
        pieces: list[Piece] = []
        start = whole.low
        while len(pieces) < _MOST_PIECES:
            longest = _longest_piece(fit, start, joints[joints > start], max_excess)
            if longest is None:
                break
            pieces.append(longest)
            if longest.high == whole.high:
                return pieces
            start = longest.high
        max_excess = 1.3 * max_excess + 0.005  # the sum lets it grow from zero too
    return [whole]


def _fitted(x: Floats, needed: Floats, form: Form | None) -> _Fit:
    piece = tightest_formula(x, needed, form) if needed.any() else None
    if piece is None:
        return None, np.inf
    return piece, float(excess([piece], x, needed).max())


def _longest_piece(
    fit: Callable[[float, float], _Fit], start: float, ends: Floats, max_excess: float
) -> Piece | None:
    """The piece from `start` to the farthest end that keeps within the excess, by bisection."""
    longest, low, high = None, 0, len(ends)
    while low < high:
        middle = (low + high) // 2
        piece, worst_excess = fit(start, ends[middle])
        if piece and worst_excess <= max_excess:
            longest, low = piece, middle + 1
        else:
            high = middle
    return longest
