"""The Monte Carlo result of one output in the user's units, and the reasons to doubt it."""

import math
from collections.abc import Iterator

import numpy as np

from gumcore.budget.budget import Budget, Output
from gumcore.errors import listed, quoted
from gumcore.model.units import Unit
from gumcore.montecarlo.floats import Floats
from gumcore.montecarlo.simulation import Outcome, Simulation, Statistics
from gumcore.montecarlo.trial_counts import advised_trials
from gumcore.propagation.results import Histogram, MonteCarloResult
from gumcore.rounding import format_number

_BINS = 60
_MARGIN = 0.4  # of the coverage interval's width, that the histogram shows on either side of it
_FEWEST_VALUES = 20  # that a double can take within a bin; with fewer, rounding would show


def monte_carlo_result(
    output: Output, outcome: Outcome, simulation: Simulation, budget: Budget
) -> MonteCarloResult | None:
    """The figures of the trials in the output's unit, or None if too few trials were valid."""
    statistics, unit = outcome.statistics, output.unit
    if statistics is None:
        return None
    symmetric, shortest = statistics.symmetric, statistics.shortest
    return MonteCarloResult(
        value=unit.from_si(statistics.mean),
        u=unit.difference_from_si(statistics.deviation),
        p=budget.coverage.probability,
        interval=(unit.from_si(symmetric.low), unit.from_si(symmetric.high)),
        shortest_interval=(unit.from_si(shortest.low), unit.from_si(shortest.high)),
        trials=simulation.trials,
        invalid_trials=simulation.trials - outcome.valid,
        seed=simulation.seed,
        adaptive=outcome.stable is not None,
        stable=outcome.stable,
        _histogram=_histogram(
            simulation.first_trials[budget.outputs.index(output)], statistics, unit
        ),
    )


def _histogram(trials: Floats, statistics: Statistics, unit: Unit) -> Histogram | None:
    """The density of the trials, which are in ascending order. None if they hardly scatter."""
    low, high = statistics.symmetric.low, statistics.symmetric.high
    margin = _MARGIN * (high - low)
    low, high = low - margin, high + margin
    narrowest = _FEWEST_VALUES * _BINS * math.ulp(high)
    if len(trials) == 0 or not narrowest < high - low < math.inf:
        return None
    edges = np.linspace(low, high, _BINS + 1)
    counts = np.diff(trials.searchsorted(edges))
    densities = counts / len(trials) / unit.difference_from_si((high - low) / _BINS)
    return Histogram(
        tuple(np.linspace(unit.from_si(low), unit.from_si(high), _BINS + 1).tolist()),
        tuple(densities.tolist()),
        len(trials),
    )


def doubts(budget: Budget, simulation: Simulation) -> Iterator[str]:
    """All the warnings of a run: first those on the whole of it, then those on each output."""
    yield from simulation.warnings
    yield from doubts_about_run(budget, simulation)
    for output, outcome in zip(budget.outputs, simulation.outcomes, strict=True):
        yield from doubts_about_output(output, outcome, simulation.trials)


def doubts_about_output(output: Output, outcome: Outcome, trials: int) -> Iterator[str]:
    """Warnings of invalid trials, of a u that may not exist, and of figures that are not stable."""
    name = quoted(output.name)
    if invalid := trials - outcome.valid:
        if outcome.statistics:
            consequence = "The Monte Carlo figures describe only the rest."
        else:
            consequence = "Too few remain for a Monte Carlo result."
        yield (
            f"{invalid} of {trials} trials ({format_number(100 * invalid / trials, 2)} %) left "
            f"the domain of the model and gave no finite value of {name}. {consequence}"
        )
    if outcome.statistics and outcome.statistics.erratic:
        yield (
            f"A single extreme trial has a large part in the Monte Carlo u of {name}, so that u "
            "may not exist. Rely on the coverage interval."
        )
    if outcome.statistics and outcome.stable is False:
        yield (
            f"The adaptive run stopped at its limit of {trials} trials before the figures for "
            f"{name} were stable. Their last digits are uncertain."
        )


def doubts_about_run(budget: Budget, simulation: Simulation) -> Iterator[str]:
    """Warnings that hold for all the outputs alike."""
    if heavy := [source.name for source in budget.sources if not source.spread.has_variance]:
        yield (
            f"A t distribution with 2 or fewer degrees of freedom ({listed(heavy)}) has no "
            "variance, so the Monte Carlo u may not exist. Rely on the coverage interval."
        )
    has_invalid = any(outcome.valid < simulation.trials for outcome in simulation.outcomes)
    if simulation.region and has_invalid:
        yield (
            "The Monte Carlo covariance and regions rest on the trials in which all outputs have "
            "a value. They need not agree with the u of each output alone."
        )
    advised = advised_trials(budget.coverage.probability)
    is_adaptive = simulation.outcomes[0].stable is not None
    if simulation.trials < advised and not is_adaptive:
        yield (
            f"{simulation.trials} trials are fewer than the {advised} that JCGM 101 7.2.2 "
            "advises at this coverage probability."
        )
