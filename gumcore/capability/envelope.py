"""The tightest formula that is nowhere below some points.

Tightest means that its largest ratio to a point is least. A formula's shape has one parameter, b/a,
and the shape fixes its size, so the search is along a line.
"""

from dataclasses import replace

import numpy as np

from gumcore.capability.claims import Claim, Floats, Form, Piece, claimed_at

FORMS: tuple[Form, ...] = ("constant", "relative", "quadrature", "linear")  # the plainest first
_WORTHWHILE = 1.02  # the gain for which a less plain form is taken
_MOST_PIECES = 4


def _floor(needed: Floats) -> float:
    """Beside a U that falls to zero, any claim would be infinitely wasteful."""
    return float(0.02 * needed.max() * (needed.min() < 1e-5 * needed.max()))


def excess(claim: Claim, x: Floats, needed: Floats) -> Floats:
    """The fraction by which the claim is above each point."""
    claimed, floor = claimed_at(claim, x), _floor(needed)
    return np.asarray(np.maximum(claimed, floor) / np.maximum(needed, floor) - 1)


def covering(piece: Piece, x: Floats, needed: Floats) -> Piece | None:
    """The same shape, at the size that just touches the points."""
    shape, matters = piece.at(x), needed > 1e-12 * needed.max()
    if not shape[matters].all():
        return None
    return piece.scaled(float((needed[matters] / shape[matters]).max(initial=0.0)))


def tightest(x: Floats, needed: Floats, form: Form | None = None) -> Piece | None:
    """Over the range of x. None if the form is relative, and a U at zero is not zero."""
    best, least = None, np.inf
    for each in [form] if form else FORMS:
        shape = replace(_shape(each, x, needed), low=float(x.min()), high=float(x.max()))
        piece = covering(shape, x, needed)
        if piece and (ratio := 1 + excess([piece], x, needed).max()) * _WORTHWHILE < least:
            best, least = piece, ratio
    return best


def _shape(form: Form, x: Floats, needed: Floats) -> Piece:
    size = np.abs(x).max()
    if form in ("constant", "relative") or not size:
        return Piece(0.0, 1.0) if form == "relative" else Piece(1.0)
    floored = np.maximum(needed, _floor(needed))
    centre, width = 0.0, 7.0
    for _ in range(6):  # each pass is twenty times finer
        slopes = 10 ** np.linspace(centre - width, centre + width, 41)
        growing = slopes[:, None] * np.abs(x) / size
        ratios = (1 + growing if form == "linear" else np.hypot(1, growing)) / floored
        best = slopes[np.argmin(ratios.max(axis=1) / ratios.min(axis=1))]
        centre, width = np.log10(best), width / 20
    return Piece(1.0, float(best / size), form == "linear")


def in_pieces(
    x: Floats, needed: Floats, ends: Floats, form: Form | None, most: float
) -> list[Piece]:
    """As few as keep the excess within `most`, each ending at one of `ends`.

    If four cannot, they share a larger excess.
    """
    whole = tightest(x, needed, form)
    if whole is None:
        return []
    while most < excess([whole], x, needed).max():
        pieces: list[Piece] = []
        while len(pieces) < _MOST_PIECES:
            start = pieces[-1].high if pieces else whole.low
            if not (longest := _longest(x, needed, start, ends[ends > start], form, most)):
                break
            pieces.append(longest)
            if longest.high == whole.high:
                return pieces
        most = 1.3 * most + 0.005
    return [whole]


def _longest(
    x: Floats, needed: Floats, start: float, ends: Floats, form: Form | None, most: float
) -> Piece | None:
    found, low, high = None, 0, len(ends)
    while low < high:
        middle = (low + high) // 2
        own = (x >= start) & (x <= ends[middle])
        piece = tightest(x[own], needed[own], form) if needed[own].any() else None
        if piece and excess([piece], x[own], needed[own]).max() <= most:
            found, low = piece, middle + 1
        else:
            high = middle
    return found
