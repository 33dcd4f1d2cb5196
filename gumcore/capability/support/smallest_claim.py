"""The smallest claim that a comparison would support, in place of one that it does not."""

from dataclasses import replace

import numpy as np

from gumcore.capability.fitting.envelope import scaled_to_cover, tightest_formula
from gumcore.capability.formula import Claim, Floats, Piece, claimed_at
from gumcore.capability.rounding import rounded_up
from gumcore.capability.support.criteria import Case, covered_range, results_agree

_BISECTIONS = 12
_MOST_DOUBLINGS = 40
_VALUES_PER_PIECE = 50
_JUST_SHORT = 0.999  # of the rounding of a reported U, so that the claim is safely within it


def smallest_supported(case: Case, floor: Claim) -> tuple[Claim, Claim]:
    """The least claim from `floor` up that passes, and one at which no |En| is above 1.

    Both are empty if no claim would pass.
    """
    floor = _where_tested(case, floor)
    # At each result, the U sought lies between these two.
    least = np.fmax(
        claimed_at(floor, case.x), case.reported - case.rounding_of_reported * _JUST_SHORT
    )
    agreeing = _raised_until_each_agrees(case, least)
    if agreeing is None:
        return (), ()

    def passing_claim(part: float) -> Claim:
        """The claim at that part of the way from the one to the other, if it passes."""
        needed = least + part * (agreeing - least)
        claim = rounded_up([_grown(piece, case.x, needed) for piece in floor], case.claim.axes)
        en = case.en_at(claimed_at(claim, case.x))
        return claim if results_agree(en, case.criteria) else ()

    with_every_result = passing_claim(1.0)
    if not with_every_result:
        return (), ()
    if smallest := passing_claim(0.0):
        return smallest, with_every_result
    smallest, failing, passing = with_every_result, 0.0, 1.0
    for _ in range(_BISECTIONS):
        middle = (failing + passing) / 2
        if claim := passing_claim(middle):
            smallest, passing = claim, middle
        else:
            failing = middle
    return smallest, with_every_result


def _where_tested(case: Case, claim: Claim) -> Claim:
    """The claim cut to the range that the results cover, with a result in each of its pieces."""
    low, high = covered_range(case)
    pieces = [
        replace(piece, low=max(piece.low, low), high=min(piece.high, high))
        for piece in claim
        if piece.low <= high and piece.high >= low
    ]
    if all(piece.holds_at(case.x).any() for piece in pieces):
        return pieces
    return [_one_formula_above(pieces)]


def _one_formula_above(claim: Claim) -> Piece:
    values = [np.linspace(piece.low, piece.high, _VALUES_PER_PIECE) for piece in claim]
    needed = [piece.at(x) for piece, x in zip(claim, values, strict=True)]
    return tightest_formula(np.concatenate(values), np.concatenate(needed)) or claim[0]


def _raised_until_each_agrees(case: Case, least: Floats) -> Floats | None:
    """For each result, the smallest U from `least` up at which |En| is 1 at most."""
    low, high = least, least
    for _ in range(_MOST_DOUBLINGS):
        fails = np.abs(case.en_at(high)) > 1
        if not fails.any():
            break
        low, high = np.where(fails, high, low), np.where(fails, 2 * high, high)
    else:
        return None
    if (low < high).any():
        for _ in range(_BISECTIONS):
            middle = (low + high) / 2
            fails = np.abs(case.en_at(middle)) > 1
            low, high = np.where(fails, middle, low), np.where(fails, high, middle)
    return high


def _grown(piece: Piece, x: Floats, needed: Floats) -> Piece:
    """The piece, grown in its own form until it covers the results in its range."""
    inside = piece.holds_at(x)
    x, needed = x[inside], needed[inside]
    if (piece.at(x) >= needed).all():
        return piece
    if np.ptp(np.abs(x)) > 0:
        fitted = tightest_formula(x, needed, piece.form)
    else:  # results at one size cannot tell a from b
        fitted = scaled_to_cover(piece, x, needed)
    fitted = fitted or Piece(float(needed.max()))
    return replace(piece, a=max(fitted.a, piece.a), b=max(fitted.b, piece.b))
