"""A Monte Carlo run, with a fixed or an adaptive number of trials. All values are in SI units."""

import math
from collections import deque
from collections.abc import Callable, Sequence
from concurrent.futures import Executor
from contextlib import closing
from dataclasses import dataclass, replace

import numpy as np

from gumcore import limits
from gumcore.budget.budget import Budget, Output
from gumcore.errors import InputError, Place
from gumcore.model.graph import varying_below
from gumcore.montecarlo import summaries
from gumcore.montecarlo.adaptive import FEWEST_BATCHES, Stability, Target
from gumcore.montecarlo.chunks import Chunk, Job
from gumcore.montecarlo.intervals import Interval, shortest_interval, symmetric_interval
from gumcore.montecarlo.kernel.jit import Floats
from gumcore.montecarlo.program import CHUNK, Machine, Program, translate
from gumcore.montecarlo.regions import Region, region_of
from gumcore.montecarlo.summaries import ShortTailsError, Summary, Window
from gumcore.montecarlo.tails import GROUP_TRIALS, Tails, thinning_for
from gumcore.montecarlo.workers import Team
from gumcore.rounding import format_number

Progress = Callable[[int, int], None]  # trials done, and trials now expected

# When one trial among this many carries this share of the variance, u is not settling.
_MANY_TRIALS = 10_000
_DOMINANT_SHARE = 0.05


@dataclass(frozen=True)
class Statistics:
    """What the trials say of one output."""

    valid: int
    mean: float
    deviation: float
    symmetric: Interval
    shortest: Interval
    tolerance_basis: float
    erratic: bool  # its standard deviation hangs on a few extreme trials


@dataclass(frozen=True)
class Outcome:
    valid: int
    statistics: Statistics | None  # None if too few trials were valid
    stable: bool | None  # None for a fixed number of trials


@dataclass(frozen=True)
class Simulation:
    trials: int
    seed: int
    outcomes: Sequence[Outcome]  # in the order of the outputs
    region: Region | None
    warnings: Sequence[str]
    first_trials: Sequence[Floats] = ()  # of each output, in order, for a picture


def simulate(
    budget: Budget,
    trials: int | None,
    seed: int,
    threads: int,
    progress: Progress | None = None,
    floors: Sequence[float] = (),
    executor: Executor | None = None,
) -> Simulation:
    """A joint output that scatters by no more than its floor counts as exact in the region."""
    progress = progress or (lambda *_: None)
    program = translate(budget)
    target = Target(budget.coverage.probability, budget.digits, budget.interval)
    most = trials or _adaptive_limit(program, target)
    _check_trials(most, program, target, Place(budget.declaration.root.file))
    has_variance = [_has_variance(budget, output) for output in budget.outputs]
    rows = Machine(program, seed).run(0, min(most, CHUNK))
    with Team(threads) as team:
        first_trials = list(team.map(_finite_in_order, rows[:, :most]))
        windows = [Window.around(row, target.probability) for row in first_trials]
        job = Job(program, seed, windows, most, len(budget.joint_outputs))
        run = _Run(target, has_variance, trials is None, team, progress, floors, executor)
        try:
            simulation = run.complete(job)
        except ShortTailsError:
            keep_all = [replace(window, low=math.inf, high=-math.inf) for window in windows]
            simulation = run.complete(replace(job, windows=keep_all))
    return replace(simulation, first_trials=first_trials)


def _finite_in_order(values: Floats) -> Floats:
    values.sort()  # NaN comes last
    return values[values.searchsorted(-math.inf, "right") : values.searchsorted(math.inf)]


def advised_trials(probability: float) -> int:
    """JCGM 101 7.2.2."""
    return round(1e4 / (1 - probability))


def _has_variance(budget: Budget, output: Output) -> bool:
    heavy = {source.node for source in budget.sources if not source.spread.has_variance}
    return not heavy or heavy.isdisjoint(varying_below(output.node))


def _most_trials_in_memory(program: Program, target: Target) -> int:
    return int(limits.KEPT_VALUES / (2 * (1 - target.probability) * program.outputs))


def _adaptive_limit(program: Program, target: Target) -> int:
    cost = program.cost + program.outputs**2
    affordable = max(limits.ADAPTIVE_WORK // cost, FEWEST_BATCHES * CHUNK)
    most = min(limits.ADAPTIVE_TRIALS, affordable, _most_trials_in_memory(program, target) // 4)
    return max(most // CHUNK, 1) * CHUNK


def _check_trials(trials: int, program: Program, target: Target, place: Place) -> None:
    if not 0 < summaries.trials_outside(trials, target.probability) < trials:
        needed = advised_trials(target.probability)
        raise InputError(
            f"{trials} trials are too few for a coverage probability of {target.probability:.10g}.",
            f"Ask for about {needed} trials, for a lower probability, or for no Monte Carlo.",
            place,
        )
    if limits.EXACT_TRIALS >= trials > (most := _most_trials_in_memory(program, target)):
        raise InputError(
            f"the coverage intervals of {trials} trials would take too much memory.",
            f"Ask for at most {most} trials, or for fewer outputs.",
            place,
        )


@dataclass(frozen=True)
class _Run:
    target: Target
    has_variance: Sequence[bool]
    adaptive: bool
    team: Team
    progress: Progress
    floors: Sequence[float]
    executor: Executor | None

    def complete(self, job: Job) -> Simulation:
        per_batch = self.target.chunks_per_batch
        outputs = list(zip(job.windows, self.has_variance, strict=True))
        monitors = [Stability(window, self.target, finite) for window, finite in outputs]
        tail = 1 - self.target.probability
        step = thinning_for(
            job.trials, sum(2 * (tail if w.low <= w.high else 1) for w in job.windows)
        )
        columns = [
            Tails(step, FEWEST_BATCHES if self.adaptive else job.trials // CHUNK) for _ in outputs
        ]
        batch: deque[Chunk] = deque(maxlen=per_batch * self.adaptive)
        products = np.zeros((job.joint + 1, job.joint + 1))
        done, expected = 0, job.trials
        with closing(job.stream(self.team, self.executor)) as chunks:
            for count, chunk in enumerate(chunks, start=1):
                done = min(count * CHUNK, job.trials)
                for column, summary in zip(columns, chunk.summaries, strict=True):
                    column.add(summary)
                batch.append(chunk)
                if chunk.products is not None:
                    products += chunk.products
                if self.adaptive and count % per_batch == 0:
                    for index, monitor in enumerate(monitors):
                        monitor.add([each.summaries[index] for each in batch])
                    shortfall = max(monitor.shortfall() for monitor in monitors)
                    if shortfall <= 1:
                        break
                    expected = int(min(job.trials, done * shortfall))
                self.progress(done, max(done, expected))
        self.progress(done, done)
        merged = [column.merged() for column in columns]
        tails = [tail for summary in merged for tail in (summary.lower, summary.upper)]
        list(self.team.map(np.ndarray.sort, tails))
        statistics = [
            self._statistics(summary, *output, step)
            for summary, output in zip(merged, outputs, strict=True)
        ]
        outcomes = [
            Outcome(summary.valid, own, monitor.shortfall() <= 1 if self.adaptive else None)
            for summary, own, monitor in zip(merged, statistics, monitors, strict=True)
        ]
        p = self.target.probability
        region = region_of(job, products, done, p, self.floors, self.team) if job.joint else None
        warnings = [*job.program.warnings]
        if step > 1:
            warnings.append(
                f"Beyond {limits.EXACT_TRIALS} trials the intervals are approximate: "
                "the probability "
                f"beyond each end is right to within {format_number(2 * step / GROUP_TRIALS, 2)}."
            )
        return Simulation(done, job.seed, outcomes, region, warnings)

    def _statistics(
        self, summary: Summary, window: Window, has_variance: bool, step: int
    ) -> Statistics | None:
        valid, mean, deviation = summaries.moments(summary, window)
        outside = summaries.trials_outside(valid, self.target.probability)
        if not 0 < outside < valid:
            return None
        lower, upper = summaries.extremes(summary, window, outside, step)
        symmetric = symmetric_interval(lower, upper, valid // step).among(step)
        extreme = max(mean - float(lower[0]), float(upper[-1]) - mean)
        erratic = not math.isfinite(deviation) or (
            valid >= _MANY_TRIALS and extreme > deviation * math.sqrt(_DOMINANT_SHARE * valid) > 0
        )
        width = symmetric.high - symmetric.low
        basis = self.target.tolerance_basis(deviation, width, has_variance and not erratic)
        shortest = shortest_interval(lower, upper, valid // step).among(step)
        return Statistics(valid, mean, deviation, symmetric, shortest, basis, erratic)
