"""A Monte Carlo run, with a fixed or an adaptive number of trials. All values are in SI units."""

import math
from collections.abc import Sequence
from concurrent.futures import Executor
from contextlib import closing
from dataclasses import dataclass, replace

import numpy as np

from gumcore import limits
from gumcore.budget.budget import Budget, Output
from gumcore.errors import Place
from gumcore.model.graph import varying_below
from gumcore.montecarlo import summaries
from gumcore.montecarlo.adaptive import FEWEST_BATCHES, StoppingRule, Target
from gumcore.montecarlo.chunks import Chunk, Job
from gumcore.montecarlo.intervals import Interval, shortest_interval, symmetric_interval
from gumcore.montecarlo.kernel.jit import Floats
from gumcore.montecarlo.program import CHUNK, Machine, translate
from gumcore.montecarlo.regions import Region, region_of
from gumcore.montecarlo.summaries import ShortTailsError, Summary, Window
from gumcore.montecarlo.tails import GROUP_TRIALS, Tails, thinning_for
from gumcore.montecarlo.trial_counts import adaptive_limit, check_trials
from gumcore.montecarlo.workers import Team
from gumcore.progress import Progress
from gumcore.rounding import format_number

# When one trial among this many carries this share of the variance, u is not settling.
_MANY_TRIALS = 10_000
_DOMINANT_SHARE = 0.05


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


def simulate(
    budget: Budget,
    trials: int | None,
    seed: int,
    threads: int,
    progress: Progress | None = None,
    floors: Sequence[float] = (),
    executor: Executor | None = None,
) -> Simulation:
    """Propagate the distributions of the inputs to the outputs. Without `trials`, adaptively.

    `floors` has the rounding error of each joint output. One that scatters by no more than that
    counts as exact in the coverage region.
    """
    program = translate(budget)
    target = Target(budget.coverage.probability, budget.digits, budget.interval)
    most = trials or adaptive_limit(program, target.probability)
    check_trials(most, program, target.probability, Place(budget.declaration.root.file))
    # The first chunk is drawn in advance, to learn where the tails of each output begin.
    rows = Machine(program, seed).run(0, min(most, CHUNK))
    with Team(threads) as team:
        first_trials = list(team.map(_finite_in_order, rows[:, :most]))
        windows = [Window.around(row, target.probability) for row in first_trials]
        job = Job(program, seed, windows, most, len(budget.joint_outputs))
        run = _Run(
            target=target,
            has_variance=[_has_variance(budget, output) for output in budget.outputs],
            adaptive=trials is None,
            team=team,
            progress=progress or (lambda *_: None),
            floors=floors,
            executor=executor,
        )
        try:
            simulation = run.complete(job)
        except ShortTailsError:  # the first trials misled, so run again and keep every value
            keep_all = [replace(window, low=math.inf, high=-math.inf) for window in windows]
            simulation = run.complete(replace(job, windows=keep_all))
    return replace(simulation, first_trials=first_trials)


def _finite_in_order(values: Floats) -> Floats:
    values.sort()  # NaN comes last
    return values[values.searchsorted(-math.inf, "right") : values.searchsorted(math.inf)]


def _has_variance(budget: Budget, output: Output) -> bool:
    """False if a t distribution with 2 or fewer degrees of freedom reaches the output."""
    heavy = {source.node for source in budget.sources if not source.spread.has_variance}
    return not heavy or heavy.isdisjoint(varying_below(output.node))


class _Sample:
    """What is kept of the trials so far: the sums and tails of each output, and their products."""

    def __init__(self, job: Job, thinning: int, chunks_expected: int) -> None:
        self.trials = 0
        self.thinning = thinning
        self.products = np.zeros((job.joint + 1, job.joint + 1))
        self._most_trials = job.trials
        self._tails = [Tails(thinning, chunks_expected) for _ in job.windows]

    def add(self, chunk: Chunk) -> None:
        self.trials = min(self.trials + CHUNK, self._most_trials)  # the last chunk may be short
        for tails, summary in zip(self._tails, chunk.summaries, strict=True):
            tails.add(summary)
        if chunk.products is not None:
            self.products += chunk.products

    def in_order(self, team: Team) -> list[Summary]:
        """The summary of each output over all the trials, with its tails sorted."""
        merged = [tails.merged() for tails in self._tails]
        tails = [tail for summary in merged for tail in (summary.lower, summary.upper)]
        list(team.map(np.ndarray.sort, tails))
        return merged


@dataclass(frozen=True)
class _Run:
    """The settings of a run, and its steps."""

    target: Target
    has_variance: Sequence[bool]  # for each output
    adaptive: bool
    team: Team
    progress: Progress
    floors: Sequence[float]
    executor: Executor | None

    def complete(self, job: Job) -> Simulation:
        """The Monte Carlo method, step by step as JCGM 101 5.9.6 lists it."""
        # Draw the inputs and evaluate the model (7.3, 7.4), for M trials or until stable (7.9).
        rule = StoppingRule(job.windows, self.target, self.has_variance) if self.adaptive else None
        sample = self._draw(job, rule)

        # Sort the model values (7.5). An interval needs only the tails.
        ordered = sample.in_order(self.team)

        # Form each output's estimate and u (7.6), and its coverage intervals (7.7).
        outcomes = []
        for index, summary in enumerate(ordered):
            statistics = self._statistics(
                summary, job.windows[index], self.has_variance[index], sample.thinning
            )
            stable = rule.is_stable(index) if rule else None
            outcomes.append(Outcome(summary.valid, statistics, stable))

        # Form the covariance of several outputs, and their coverage regions (JCGM 102 7.6, 7.7).
        region = None
        if job.joint:
            region = region_of(
                job, sample.products, sample.trials, self.target.probability, self.floors, self.team
            )

        warnings = list(job.program.warnings)
        if sample.thinning > 1:
            warnings.append(_thinning_warning(sample.thinning))
        return Simulation(sample.trials, job.seed, outcomes, region, warnings)

    def _draw(self, job: Job, rule: StoppingRule | None) -> _Sample:
        """Run the job's chunks in order, until all are done or the rule is met."""
        chunks_expected = FEWEST_BATCHES if rule else job.trials // CHUNK
        sample = _Sample(job, self._thinning(job), chunks_expected)
        expected = job.trials
        with closing(job.stream(self.team, self.executor)) as chunks:
            for chunk in chunks:
                sample.add(chunk)
                if rule:
                    rule.add(chunk.summaries)
                    if rule.is_met:
                        break
                    expected = int(min(job.trials, rule.trials_needed))
                self.progress(sample.trials, max(sample.trials, expected))
        self.progress(sample.trials, sample.trials)
        return sample

    def _thinning(self, job: Job) -> int:
        """One value in this many is kept of the tails. It is 1 except in very long runs."""
        outside = 1 - self.target.probability
        # Each of the two tails keeps about 1 − p of the trials, or else all of them.
        share_kept = sum(2 if window.keeps_all else 2 * outside for window in job.windows)
        return thinning_for(job.trials, share_kept)

    def _statistics(
        self, summary: Summary, window: Window, has_variance: bool, thinning: int
    ) -> Statistics | None:
        """The figures of one output, or None if too few trials are valid for an interval."""
        valid, mean, deviation = summaries.moments(summary, window)
        outside = summaries.trials_outside(valid, self.target.probability)
        if not 0 < outside < valid:
            return None
        lower, upper = summaries.extremes(summary, window, outside, thinning)
        symmetric = symmetric_interval(lower, upper, valid // thinning).among(thinning)
        shortest = shortest_interval(lower, upper, valid // thinning).among(thinning)

        farthest = max(mean - float(lower[0]), float(upper[-1]) - mean)
        erratic = _is_erratic(deviation, farthest, valid)
        width = symmetric.high - symmetric.low
        basis = self.target.tolerance_basis(deviation, width, has_variance and not erratic)
        return Statistics(valid, mean, deviation, symmetric, shortest, basis, erratic)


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
