"""The third job: reads a claim that is given alone, and converts it if --form asks for another."""

import math

import numpy as np

from gumcore.capability.fitting.curve import CurveToCover
from gumcore.capability.fitting.grid import grid_over
from gumcore.capability.formula import Claim, StatedClaim, claimed_at, normal_probability
from gumcore.capability.notation.figures import in_unit
from gumcore.capability.notation.ranges import Range
from gumcore.capability.request import Request
from gumcore.capability.results import Capability, ClaimPoint
from gumcore.capability.rounding import rounded_up_over_curve
from gumcore.capability.scope import read_given_claim
from gumcore.capability.summary import Basis, summarised
from gumcore.capability.support.verdict import NOT_JUDGED

_BESIDE_JOINT = 1e-9  # of the length of a sub-range


def claim_from_text(request: Request) -> Capability:
    """The claim as it is given. With a form, the tightest claim of that form above it."""
    request.refuse_options_of_comparison()
    scope = read_given_claim(request)
    claim = StatedClaim(scope.given, scope.given, scope.axes, request.k)

    worst_excess = None
    if scope.range and request.form:
        curve = _as_curve(scope.given, scope.range)
        fitted = curve.envelope(request.form, max_excess=math.inf)
        rounded = rounded_up_over_curve(fitted, curve, scope.axes)
        claim = StatedClaim(rounded, fitted, scope.axes, request.k)
        worst_excess = curve.worst_excess(rounded)

    basis = Basis(
        name="claim",
        lab=request.lab,
        service=request.service,
        probability=normal_probability(request.k),
        worst_excess=worst_excess,
        points=_points(claim, scope.given, scope.range) if scope.range else (),
        warnings=scope.warnings,
    )
    return summarised(claim, basis, NOT_JUDGED, request)


def _as_curve(given: Claim, over: Range) -> CurveToCover:
    curve = CurveToCover(lambda x: float(claimed_at(given, x)), grid_over(over))
    # A claim may jump where two sub-ranges meet, so both sides of each joint must be covered.
    after = [piece.low + _BESIDE_JOINT * (piece.high - piece.low) for piece in given[1:]]
    before = [piece.high - _BESIDE_JOINT * (piece.high - piece.low) for piece in given[:-1]]
    curve.look_at(np.array([*after, *before]))
    return curve


def _points(claim: StatedClaim, given: Claim, over: Range) -> tuple[ClaimPoint, ...]:
    """The stated claim beside the given one, over the range."""
    shown = claim.axes.unit.difference_from_si
    return tuple(
        ClaimPoint(
            value=in_unit(x, over.unit),
            claim=shown(float(claimed_at(claim.pieces, x))),
            U=shown(float(claimed_at(given, x))),
        )
        for x in grid_over(over)
    )
