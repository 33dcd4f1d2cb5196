"""What `cmc` gives. Names are those of the JSON, and docs/cmc.md explains them."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from gumcore.documented import Documented


@dataclass(frozen=True, kw_only=True)
class SubRange:
    """One formula of a claim, and the part of the range in which it holds."""

    formula: str
    form: str
    a: float
    b: float
    low: float | None
    high: float | None
    unrounded_a: float
    unrounded_b: float


@dataclass(frozen=True, kw_only=True)
class SourceTerms:
    """The part of one source of uncertainty in a and b. The parts add in quadrature."""

    name: str
    a: float  # negative if it takes variance away
    b: float


@dataclass(frozen=True, kw_only=True)
class ClaimPoint:
    """The claim at one value of its variable."""

    value: float | None  # of the variable
    claim: float
    U: float  # that the claim must cover


@dataclass(frozen=True, kw_only=True)
class BudgetPoint(ClaimPoint):
    """The claim beside the budget, at one value."""

    u: float
    dof: float
    monte_carlo: float | None


@dataclass(frozen=True, kw_only=True)
class MeasurandSupport(ClaimPoint):
    """The claim beside one result in a comparison. U is that which the laboratory reported."""

    measurand: str
    d: float
    En: float | None
    En_at_claim: float | None
    agrees: bool | None
    within_claim: bool
    supported: bool
    enlarged: bool = False  # whether U is above the claim, and that is put down to the artefact
    # What a budget whose device contributions are marked gives.
    U_budget: float | None = None  # with the artefact, at the claim's k
    U_best_device: float | None = None


def is_unexplained(result: MeasurandSupport) -> bool:
    """Whether U is above the claim, and the artefact is not why."""
    return not result.within_claim and not result.enlarged


@dataclass(frozen=True, kw_only=True)
class Criteria:
    """The limits by which a comparison is judged to support a claim."""

    significance: float = 0.05
    margin: float = 0.1  # the part of the range, at either end, that needs no result


@dataclass(frozen=True, kw_only=True)
class Evidence:
    """How a laboratory's results in a comparison meet each criterion of support."""

    comparison: str
    lab: str
    criteria: Criteria
    measurands: tuple[MeasurandSupport, ...]
    beyond_1: int  # the number of |En| above 1
    p_count: float  # the chance of so many or more
    p_largest: float  # the chance that the largest is so large
    agrees: bool
    agrees_without_tau: bool | None = None  # None unless U(d) has a dark uncertainty in it
    within_claim: bool
    range_covered: bool
    bilateral: bool
    supported: bool
    contradicted: bool = False  # a claim that is neither supported nor contradicted is not tested
    artefact: str | None = None  # the laboratory's word on what enlarged its U


def is_left_untested_by_artefact(evidence: Evidence) -> bool:
    return not evidence.contradicted and any(result.enlarged for result in evidence.measurands)


@dataclass(frozen=True, kw_only=True)
class Supportable:
    """The smallest claim that would be supported."""

    statement: str
    form: str
    a: float | None
    b: float | None
    low: float | None
    high: float | None
    with_every_result: str | None  # a larger statement, at which no |En| is above 1


@dataclass(frozen=True, kw_only=True)
class Reading:
    """The claim at one value, and a certificate's U beside it."""

    value: float | None
    claim: float
    certificate: float | None
    allowed: bool | None


@dataclass(frozen=True, kw_only=True)
class Capability(Documented):
    """A claim, what it rests on, and whether it is supported."""

    title: str
    basis: str  # "budget", "comparison" or "claim"
    statement: str
    numerical_statement: str
    form: str
    a: float | None
    b: float | None
    unit: str
    b_unit: str
    k: float
    variable: str | None
    variable_unit: str | None
    low: float | None
    high: float | None
    pieces: tuple[SubRange, ...]
    exact: bool
    worst_excess: float | None
    sources: tuple[SourceTerms, ...]
    conditions: Mapping[str, str]
    best_device: Mapping[str, str]
    points: tuple[ClaimPoint, ...]
    trials: int | None
    seed: int | None
    supported: bool | None
    verdict: str | None = None  # "supported", "not supported" or "not tested"
    reasons: tuple[str, ...]  # why it is not
    supportable: Supportable | None
    evidence: Evidence | None
    at: Reading | None
    kcdb: tuple[Mapping[str, Any], ...]
    notes: tuple[str, ...]
    warnings: tuple[str, ...]

    # For the report.
    _is_given: bool = field(default=False, repr=False, compare=False)  # with --claim
    _k_notes: tuple[str, ...] = field(default=(), repr=False, compare=False)
    _monte_carlo_notes: tuple[str, ...] = field(default=(), repr=False, compare=False)
    _descriptions: Mapping[str, str] = field(default_factory=dict, repr=False, compare=False)
    _tabulated: tuple[ClaimPoint, ...] = field(default=(), repr=False, compare=False)
