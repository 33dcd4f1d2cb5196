"""The Monte Carlo run of one budget: it takes chunks of trials, and gives their statistics."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from gumcore import limits
from gumcore.budget.budget import Budget, Output
from gumcore.model.graph import varying_below
from gumcore.montecarlo import summaries
from gumcore.montecarlo.adaptive import Ends, StoppingRule, Target
from gumcore.montecarlo.chunks import Job
from gumcore.montecarlo.floats import Floats
from gumcore.montecarlo.intervals import Interval, shortest_interval, symmetric_interval
from gumcore.montecarlo.program import CHUNK
from gumcore.montecarlo.regions import Region, region_of
from gumcore.montecarlo.summaries import Summary, Window
from gumcore.montecarlo.tails import GROUP_TRIALS, Tails, thinning_for
from gumcore.montecarlo.workers import Team
from gumcore.rounding import format_number

# When one trial among this many carries this share of the variance, u is not settling.
_MANY_TRIALS = 10_000
_DOMINANT_SHARE = 0.05
_ROOM_OF_AN_ADAPTIVE_RUN = 128  # chunks; memory that is never touched costs nothing


@dataclass(frozen=True)
class Statistics:
    """What the trials say of one output."""

    valid: int  # the trials that gave a finite value
    mean: float
    deviation: float  # the standard deviation, which is the Monte Carlo u
    symmetric: Interval
    shortest: Interval
    tolerance_basis: float  # the u whose last digit sets the numerical tolerance
    erratic: bool  # its standard deviation hangs on a few extreme trials


@dataclass(frozen=True)
class Outcome:
    """How the run went for one output."""

    valid: int
    statistics: Statistics | None  # None if too few trials were valid
    stable: bool | None  # None for a fixed number of trials


@dataclass(frozen=True)
class Simulation:
    """A finished run."""

    trials: int
    seed: int
    outcomes: Sequence[Outcome]  # in the order of the outputs
    region: Region | None
    warnings: Sequence[str]
    first_trials: Sequence[Floats] = ()  # of each output, ascending, for a histogram


@dataclass(frozen=True, eq=False)
class Case:
    """A budget to simulate, with what the law of propagation has found of it."""

    budget: Budget
    # The GUM's interval of each output that has one, on which a verdict is to be given.
    by_gum: Sequence[Ends | None] = ()
    # The rounding error of each joint output. One that scatters by no more counts as exact.
    floors: Sequence[float] = ()


@dataclass(frozen=True, eq=False)
class Plan:
    """What is known of a run before it starts."""

    case: Case
    target: Target
    trials: int  # at most
    is_adaptive: bool
    first_trials: Sequence[Floats]  # of each output, ascending
    windows: Sequence[Window]

    def keeping_all(self) -> "Plan":
        windows = [replace(window, low=math.inf, high=-math.inf) for window in self.windows]
        return replace(self, windows=windows)

    @property
    def share_kept(self) -> float:
        """The values kept for each trial. A tail keeps about 1 − p of them, or else all."""
        outside = 1 - self.target.probability
        return sum(2 if window.keeps_all else 2 * outside for window in self.windows)


class Run:
    """The Monte Carlo method, step by step as JCGM 101 5.9.6 lists it."""

    def __init__(self, plan: Plan) -> None:
        self.plan = plan
        self.trials = 0
        budget = plan.case.budget
        self._has_variance = [_has_variance(budget, output) for output in budget.outputs]
        self._rule = None
        if plan.is_adaptive:
            by_gum = plan.case.by_gum or [None] * len(budget.outputs)
            self._rule = StoppingRule(plan.windows, plan.target, self._has_variance, by_gum)
        # One value in this many is kept of the tails. It is 1 except in very long runs.
        self._thinning = thinning_for(plan.trials, plan.share_kept)
        chunks_expected = _ROOM_OF_AN_ADAPTIVE_RUN if self._rule else plan.trials // CHUNK
        self._tails = [Tails(self._thinning, chunks_expected) for _ in plan.windows]
        joint = len(budget.joint_outputs)
        self._products = np.zeros((joint + 1, joint + 1))

    def add(self, chunk: Sequence[Summary], products: Floats | None) -> None:
        """Take the next trials (7.3, 7.4): the summary of each output, and their products."""
        self.trials = min(self.trials + CHUNK, self.plan.trials)  # the last chunk may be short
        for tails, summary in zip(self._tails, chunk, strict=True):
            tails.add(summary)
        if products is not None:
            self._products += products
        if self._rule:
            self._rule.add(chunk)

    @property
    def has_enough(self) -> bool:
        """Whether it has its M trials, or is stable (7.9)."""
        return self.trials == self.plan.trials or (self._rule is not None and self._rule.is_met)

    @property
    def trials_expected(self) -> int:
        needed = self._rule.trials_needed if self._rule else math.inf
        return max(self.trials, int(min(self.plan.trials, needed)))

    def result(self, job: Job, team: Team) -> Simulation:
        # Sort the model values (7.5). An interval needs only the tails.
        ordered = [tails.merged() for tails in self._tails]
        tails = [tail for summary in ordered for tail in (summary.lower, summary.upper)]
        list(team.map(np.ndarray.sort, tails))

        # Form each output's estimate and u (7.6), and its coverage intervals (7.7).
        outcomes = []
        for index, summary in enumerate(ordered):
            stable = self._rule.is_stable(index) if self._rule else None
            outcomes.append(Outcome(summary.valid, self._statistics(summary, index), stable))

        # Form the covariance of several outputs, and their coverage regions (JCGM 102 7.6, 7.7).
        region = None
        if job.joint:
            probability, floors = self.plan.target.probability, self.plan.case.floors
            region = region_of(job, self._products, self.trials, probability, floors, team)

        warnings = list(job.program.warnings)
        if self._thinning > 1:
            warnings.append(_thinning_warning(self._thinning))
        return Simulation(self.trials, job.seed, outcomes, region, warnings, self.plan.first_trials)

    def _statistics(self, summary: Summary, output: int) -> Statistics | None:
        """The figures of one output, or None if too few trials are valid for an interval."""
        window, target, thinning = self.plan.windows[output], self.plan.target, self._thinning
        valid, mean, deviation = summaries.moments(summary, window)
        outside = summaries.trials_outside(valid, target.probability)
        if not 0 < outside < valid:
            return None
        lower, upper = summaries.extremes(summary, window, outside, thinning)
        symmetric = symmetric_interval(lower, upper, valid // thinning).among(thinning)
        shortest = shortest_interval(lower, upper, valid // thinning).among(thinning)

        farthest = max(mean - float(lower[0]), float(upper[-1]) - mean)
        erratic = _is_erratic(deviation, farthest, valid)
        width = symmetric.high - symmetric.low
        basis = target.tolerance_basis(deviation, width, self._has_variance[output] and not erratic)
        return Statistics(valid, mean, deviation, symmetric, shortest, basis, erratic)


def _has_variance(budget: Budget, output: Output) -> bool:
    """False if a t distribution with 2 or fewer degrees of freedom reaches the output."""
    heavy = {source.node for source in budget.sources if not source.spread.has_variance}
    return not heavy or heavy.isdisjoint(varying_below(output.node))


def _is_erratic(deviation: float, farthest: float, trials: int) -> bool:
    """Whether the one trial that lies farthest from the mean has a large part in the variance."""
    if not math.isfinite(deviation):
        return True
    if trials < _MANY_TRIALS or deviation == 0:
        return False
    return farthest > deviation * math.sqrt(_DOMINANT_SHARE * trials)


def _thinning_warning(thinning: int) -> str:
    bound = format_number(2 * thinning / GROUP_TRIALS, 2)
    return (
        f"Beyond {limits.EXACT_TRIALS} trials the intervals are approximate: the probability "
        f"beyond each end is right to within {bound}."
    )
