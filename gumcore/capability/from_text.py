"""The third job: reads a claim that is given alone, and converts it if --form asks for another."""

import math

import numpy as np

from gumcore.capability.fitting.curve import CurveToCover
from gumcore.capability.fitting.grid import grid_over
from gumcore.capability.formula import Claim, StatedClaim, claimed_at, normal_probability
from gumcore.capability.notation.ranges import Range
from gumcore.capability.request import Request
from gumcore.capability.results import Capability
from gumcore.capability.rounding import rounded_up_over_curve
from gumcore.capability.scope import read_given_claim
from gumcore.capability.summary import Basis, summarised
from gumcore.capability.support.verdict import NOT_JUDGED
from gumcore.capability.tabulation import beside, round_values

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
        points=beside(claim, scope.given, grid_over(scope.range)) if scope.range else (),
        tabulated=beside(claim, scope.given, round_values(claim)),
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
