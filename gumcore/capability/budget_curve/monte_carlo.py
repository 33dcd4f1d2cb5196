"""Checks U(x) by Monte Carlo (JCGM 101), and raises it where the GUM's interval is too short."""

import math
from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from gumcore.budget.budget import Coverage, t_factor
from gumcore.capability.budget_curve.expansion import ExpandedCurve
from gumcore.montecarlo.simulation import simulate
from gumcore.montecarlo.workers import available_threads
from gumcore.propagation.sampled import doubts_about_output, doubts_about_run
from gumcore.rounding import format_number

_FULL_RUNS = 9  # spread over the grid, from end to end
_SHORT_RUN = 10  # times fewer trials
_NOISE_DEVIATIONS = 4
_END_OF_WARNING = 40  # characters, which tell one doubt from another whatever its figures


def raised_to_monte_carlo(expanded: ExpandedCurve, trials: int, seed: int) -> ExpandedCurve:
    """The same curve, raised if Monte Carlo needs more anywhere than its noise can explain.

    Nine values have a full run. The others have a short one, and a full one if that raises a doubt.
    """
    curve, few = expanded.curve, trials // _SHORT_RUN
    always_full = set(np.linspace(0, len(curve.grid) - 1, _FULL_RUNS).round())
    sampled: dict[float, float | None] = {}
    ratios: dict[float, float] = {}  # of Monte Carlo's U to the GUM's
    for index, x in enumerate(curve.grid):
        by_gum = expanded.by_gum(x) or math.inf
        needs_full_run = index in always_full
        if not needs_full_run:
            ratios[x] = (_half_width(expanded, x, few, seed, is_full_run=False) or 0) / by_gum
            needs_full_run = ratios[x] > 1 + _noise(expanded.probability, few) / 2
        if needs_full_run:
            sampled[x] = _half_width(expanded, x, trials, seed, is_full_run=True)
            ratios[x] = (sampled[x] or 0) / by_gum
        curve.report_progress(index + 1)

    checked = replace(expanded, trials=trials, seed=seed, sampled=sampled)
    worst = max(sampled, key=lambda x: ratios[x])
    if ratios[worst] <= 1 + _noise(expanded.probability, trials):
        return checked
    more = format_number(100 * (ratios[worst] - 1), 2)
    note = (
        f"The GUM interval is too short: Monte Carlo needs {more} % more"
        f"{curve.where(worst)}. The budget's U already includes that."
    )
    factors = np.maximum([ratios[x] for x in curve.grid], 1)
    return replace(checked, raised_by=factors, notes=(*checked.notes, note))


def sampled_at(expanded: ExpandedCurve, values: Iterable[float]) -> ExpandedCurve:
    """The same curve, with a full run at these values too. Those are only shown."""
    if expanded.trials is None or expanded.seed is None:
        return expanded
    sampled = dict(expanded.sampled)
    for x in values:
        if x not in sampled:
            sampled[x] = _half_width(expanded, x, expanded.trials, expanded.seed, is_full_run=True)
    return replace(expanded, sampled=sampled)


def _half_width(
    expanded: ExpandedCurve, x: float, trials: int, seed: int, *, is_full_run: bool
) -> float | None:
    """The least half-width about the estimate that holds a Monte Carlo coverage interval."""
    curve = expanded.curve
    point = curve.at(x)
    budget = replace(point.budget, coverage=Coverage(expanded.probability))
    run = simulate(
        budget, trials, seed, available_threads(), lambda *_: curve.report_progress(), ()
    )
    outcome = run.outcomes[0]

    # A short run is not reported, so it draws no warning about its few trials.
    doubts = list(doubts_about_run(budget, run)) if is_full_run else []
    doubts += doubts_about_output(point.output, outcome, trials)
    known = {warning[-_END_OF_WARNING:] for warning in curve.warnings}
    curve.warn(doubt for doubt in doubts if doubt[-_END_OF_WARNING:] not in known)

    if outcome.statistics is None:
        return None
    estimate = point.output.node.value
    intervals = (outcome.statistics.symmetric, outcome.statistics.shortest)
    return min(max(estimate - interval.low, interval.high - estimate) for interval in intervals)


def _noise(probability: float, trials: int) -> float:
    """Four standard deviations of an end of a normal interval, as a part of its half-width."""
    tail, z = (1 - probability) / 2, t_factor(probability, math.inf)
    density = math.exp(-z * z / 2) / math.sqrt(2 * math.pi)
    return _NOISE_DEVIATIONS * math.sqrt(tail / trials) / density / z
