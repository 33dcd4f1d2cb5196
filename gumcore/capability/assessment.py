"""A claim and its support, from a budget, a comparison, both or neither."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from gumcore.capability.claims import Axes, Claim, Form, Piece, claimed_at, rounded_up
from gumcore.capability.envelope import excess, tightest
from gumcore.capability.from_budget import BudgetBasis
from gumcore.capability.notation import Range, clean, value_of
from gumcore.capability.record import Record
from gumcore.capability.requirement import Requirement
from gumcore.capability.results import ClaimPoint, Criteria, Evidence
from gumcore.capability.support import Judge
from gumcore.errors import InputError
from gumcore.model.units import with_unit
from gumcore.rounding import DUST, format_number


@dataclass
class Assessment:
    axes: Axes
    k: float
    unrounded: Claim
    claim: Claim
    points: Sequence[ClaimPoint] = ()
    worst_excess: float | None = None
    supported: bool | None = None
    reasons: list[str] = field(default_factory=list)
    supportable: Claim | None = None
    with_every_result: Claim | None = None
    evidence: Evidence | None = None

    def hold_against(self, record: Record, criteria: Criteria) -> None:
        judge = Judge(record, self.claim, self.axes, self.k, criteria)
        self.evidence = judge.evidence()
        self.supported = self.evidence.supported and self.supported is not False
        self.reasons += judge.reasons(self.evidence)
        if not self.supported:
            found = judge.supportable(self.supportable or self.claim)
            self.supportable, self.with_every_result = found or (None, None)


@dataclass(frozen=True)
class Fitting:
    form: Form | None
    most_excess: float


def of_budget(basis: BudgetBasis, axes: Axes, given: Claim | None, fitting: Fitting) -> Assessment:
    requirement, has_range = basis.requirement, len(basis.requirement.x) > 1
    fitted = (
        requirement.envelope(fitting.form, fitting.most_excess)
        if has_range
        else [Piece(requirement.curve(0.0))]
    )
    own = requirement.rounded(fitted, axes) if has_range else rounded_up(fitted, axes)
    claim = given or own
    ratio, where = requirement.shortfall(claim) if has_range else (fitted[0].a / claim[0].a, 0.0)
    worst = float(excess(claim, requirement.x, requirement.needed).max())
    result = Assessment(
        axes, basis.k, given or fitted, claim, list(basis.points(claim, axes)), worst
    )
    if given:
        result.supported = ratio <= 1 + 2 * DUST
    if result.supported is False:
        claimed, needed = (
            with_unit(format_number(axes.unit.difference_from_si(figure), 4), axes.unit.symbol)
            for figure in (float(claimed_at(claim, where)), requirement.curve(where))
        )
        place = f" at {axes.symbol} = {value_of(float(f'{where:.4g}'), axes)}" * has_range
        result.reasons.append(f"The claim is {claimed}{place}, but the budget needs {needed}.")
        result.supportable = own
    return result


def of_comparison(
    record: Record, axes: Axes, k: float, over: Range | None, form: Form | None
) -> Assessment:
    """One formula only, since nothing is known between the results."""
    x = record.nominals(over.unit) if over else np.zeros(len(record.u))
    fitted = tightest(x, k * record.u, form if over else "constant")
    if fitted is None:
        raise InputError("no relative claim covers an uncertainty at zero.", "Choose another form.")
    fitted = replace(
        fitted, low=over.low if over else -math.inf, high=over.high if over else math.inf
    )
    claim = [fitted.rounded_up(axes)]
    return Assessment(
        axes, k, [fitted], claim, worst_excess=float(excess(claim, x, k * record.u).max())
    )


def of_claim(
    given: Claim, axes: Axes, k: float, over: Range | None, form: Form | None
) -> Assessment:
    """With a form, the tightest claim of that form above the given one."""
    if over is None:
        return Assessment(axes, k, given, given)
    requirement = Requirement.of(
        lambda x: float(claimed_at(given, x)), over.low, over.high, float(over.unit.factor)
    )
    requirement.look_at(
        np.array([piece.low + 1e-9 * (piece.high - piece.low) for piece in given[1:]])
    )
    requirement.look_at(
        np.array([piece.high - 1e-9 * (piece.high - piece.low) for piece in given[:-1]])
    )
    fitted = requirement.envelope(form, math.inf) if form else given
    claim = requirement.rounded(fitted, axes) if form else given
    shown = axes.unit.difference_from_si
    points = [
        ClaimPoint(
            value=clean(x, over.unit),
            claim=shown(float(claimed_at(claim, x))),
            U=shown(requirement.curve(x)),
        )
        for x in requirement.ends
    ]
    worst = float(excess(claim, requirement.x, requirement.needed).max()) if form else None
    return Assessment(axes, k, fitted, claim, points, worst)
