"""What follows from a fit for each laboratory and each pair of them."""

import itertools
import math
from collections.abc import Iterator

import numpy as np

from gumcore.budget.budget import Coverage
from gumcore.comparison.estimation.fit import COVERAGE_FACTOR, Fit
from gumcore.comparison.estimation.means import Floats
from gumcore.comparison.results import Pair, SampledEquivalence, Scores
from gumcore.montecarlo.intervals import Interval, shortest_interval, symmetric_interval
from gumcore.montecarlo.summaries import trials_outside
from gumcore.rounding import numerical_tolerance


def ratio(numerator: float, denominator: float | None) -> float | None:
    return numerator / denominator if denominator else None


def pairs_of(fit: Fit, members: list[int]) -> Iterator[Pair]:
    """They do not depend on the reference value, but on the slope, and on any dark uncertainty."""
    sample = fit.sample
    covariance = sample.covariance + fit.solution.dark_variance * np.eye(len(sample.entries))
    if fit.choices.doe == "correlated":
        covariance = fit.correction @ covariance @ fit.correction.T
    for i, j in itertools.combinations((i for i in members if sample.entries[i].uncertainty), 2):
        variance = (
            covariance[i, i] + covariance[j, j] - 2 * covariance[i, j] + 2 * sample.instability**2
        )
        difference, expanded = (
            float(fit.corrected[i] - fit.corrected[j]),
            COVERAGE_FACTOR * math.sqrt(max(variance, 0)),
        )
        if variance < 1e-12 * sample.covariance[i, i]:  # the line goes through both
            difference = expanded = 0.0
        labs = (sample.entries[i].lab, sample.entries[j].lab)
        yield Pair(labs=labs, d=difference, U_d=expanded, En=ratio(difference, expanded))


def scores_of(fit: Fit, index: int, u_reference: float, sigma_pt: float | None) -> Scores:
    deviation, entry = float(fit.deviations[index]), fit.sample.entries[index]
    own, factor = entry.uncertainty, float(COVERAGE_FACTOR)
    if fit.choices.reference_lab:
        factor = fit.sample.entries[int(fit.contributing.argmax())].k
    return Scores(
        z=ratio(deviation, sigma_pt),
        z_prime=ratio(deviation, sigma_pt and math.hypot(sigma_pt, u_reference)),
        zeta=ratio(deviation, own and math.hypot(own, u_reference)),
        En=ratio(deviation, own and math.hypot(entry.k * own, factor * u_reference)),
    )


def median_intervals(fit: Fit) -> list[tuple[float, float]] | None:
    if fit.solution.draws is None:
        return None
    rows = (_with_instability(fit, index, row) for index, row in enumerate(fit.solution.draws))
    return [shortest_interval(*_tails(row, 0.95), len(row))[:2] for row in rows]


def sampled_equivalences(fit: Fit) -> list[SampledEquivalence] | None:
    """Repeats the comparison with draws from each budget, to see whether d ± U(d) holds."""
    sample, operator, estimate = fit.sample, fit.solution.operator, fit.solution.estimate
    if operator is None or estimate is None or not any(entry.budget for entry in sample.entries):
        return None
    errors = sample.errors
    if estimate.dark_variance:
        dark = [
            sample.generator("dark", e.lab).standard_normal(sample.trials) for e in sample.entries
        ]
        errors = errors + math.sqrt(estimate.dark_variance) * np.array(dark)
    checks = []
    for index, row in enumerate(operator @ errors):
        draws = _with_instability(fit, index, row) + fit.deviations[index]
        interval = symmetric_interval(*_tails(draws, Coverage().probability), len(draws))
        agrees = _agrees(interval, float(fit.deviations[index]), float(fit.expanded[index]))
        checks.append(
            SampledEquivalence(u_d=float(draws.std(ddof=1)), interval=interval[:2], agrees=agrees)
        )
    return checks


def _agrees(interval: Interval, deviation: float, expanded: float) -> bool:
    """Within the last digit of U(d) as it is printed, and the sampling noise."""
    tolerance = numerical_tolerance(expanded, 2) + 3 * max(interval.low_noise, interval.high_noise)
    distances = (interval.low - (deviation - expanded), interval.high - (deviation + expanded))
    return max(map(abs, distances)) <= tolerance


def _with_instability(fit: Fit, index: int, draws: Floats) -> Floats:
    if not fit.sample.instability:
        return draws
    generator = fit.sample.generator("instability", fit.sample.entries[index].lab)
    return draws + generator.normal(0, fit.sample.instability, len(draws))


def _tails(draws: Floats, probability: float) -> tuple[Floats, Floats]:
    ordered, outside = np.sort(draws), trials_outside(len(draws), probability)
    return ordered[:outside], ordered[-outside:]
