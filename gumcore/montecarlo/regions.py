"""The correlation of several outputs and their coverage regions, from the trials (JCGM 102 7.7)."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from gumcore import limits
from gumcore.montecarlo import memory
from gumcore.montecarlo.chunks import Job
from gumcore.montecarlo.kernel.jit import Floats
from gumcore.montecarlo.kernel.joint import distances
from gumcore.montecarlo.program import CHUNK
from gumcore.montecarlo.workers import Team

_SINGULAR = 1e-10  # an eigenvalue below this, of a correlation matrix, is rounding error


@dataclass(frozen=True)
class Region:
    covariance: Floats
    ellipsoid_factor: float
    box_factor: float
    trials: int  # on which the two factors rest


def correlation_of(covariance: Floats) -> Floats:
    """An exact output counts as uncorrelated, with 0 on the diagonal too."""
    deviations = np.sqrt(np.maximum(covariance.diagonal(), 0))
    divisors = np.where(deviations > 0, deviations, np.inf)
    correlation = np.clip(covariance / divisors / divisors[:, None], -1, 1)
    np.fill_diagonal(correlation, deviations > 0)
    return correlation


def whitening_of(correlation: Floats) -> Floats:
    """A row for each axis of the ellipsoid. A constraint, such as closure, takes one away."""
    values, vectors = np.linalg.eigh(correlation)
    kept = values > _SINGULAR
    return np.ascontiguousarray((vectors[:, kept] / np.sqrt(values[kept])).T)


def region_of(
    job: Job,
    products: Floats,
    trials: int,
    probability: float,
    floors: Sequence[float],
    team: Team,
) -> Region | None:
    """The factors need the covariance first, so the early trials are drawn a second time."""
    products = np.tril(products) + np.tril(products, -1).T
    valid = products[-1, -1]
    if valid < 2 or not np.isfinite(products).all():
        return None
    centres, scales = job.frame
    shifts = products[-1, :-1] / valid
    scaled = (products[:-1, :-1] - valid * np.outer(shifts, shifts)) / (valid - 1)
    varies = scales * np.sqrt(np.maximum(scaled.diagonal(), 0)) > np.array(floors)
    scaled *= np.outer(varies, varies)
    deviations = scales * np.sqrt(np.maximum(scaled.diagonal(), 0))
    frame = (centres + scales * shifts, np.where(deviations > 0, deviations, np.inf))
    # A rotation leaves distances as they are, and makes half of the weights zero.
    triangular = np.linalg.qr(whitening_of(correlation_of(scaled)), mode="r")
    whitening = np.ascontiguousarray(np.pad(triangular, [(0, 0), (0, -job.joint % 4)]))
    trials = min(trials, limits.REGION_TRIALS)

    squared, largest = memory.side_by_side(trials, trials)

    def measure(start: int) -> None:
        part = slice(start, min(start + CHUNK, trials))
        rows = job.machine.run(start // CHUNK, part.stop - start)
        distances(
            rows[: job.joint], *frame, whitening, job.machine.scratch, squared[part], largest[part]
        )

    list(team.map(measure, range(0, trials, CHUNK)))
    used = trials - int(np.count_nonzero(np.isnan(squared)))
    ellipsoid, box = team.map(lambda each: _quantile(each, used, probability), (squared, largest))
    return Region(scaled * np.outer(scales, scales), math.sqrt(ellipsoid), box, used)


def _quantile(values: Floats, valid: int, probability: float) -> float:
    """It reorders the values, with NaN last."""
    rank = max(round(probability * valid), 1) - 1
    values.partition(rank)
    return float(values[rank])
