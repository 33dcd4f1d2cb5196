"""The correlation of several outputs and their coverage regions, from the trials (JCGM 102 7.7)."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from gumcore import limits
from gumcore.montecarlo import memory
from gumcore.montecarlo.floats import Floats
from gumcore.montecarlo.workers import Team

if TYPE_CHECKING:
    from gumcore.montecarlo.chunks import Job

_SINGULAR = 1e-10  # an eigenvalue below this, of a correlation matrix, is rounding error


@dataclass(frozen=True)
class Region:
    """The covariance of several outputs, and the coverage factors of its two regions."""

    covariance: Floats
    ellipsoid_factor: float
    box_factor: float
    trials: int  # on which the two factors rest


def correlation_of(covariance: Floats) -> Floats:
    """The correlation matrix. An exact output counts as uncorrelated, with 0 on the diagonal."""
    deviations = _deviations(covariance)
    divisors = np.where(deviations > 0, deviations, np.inf)
    correlation = np.clip(covariance / divisors / divisors[:, None], -1, 1)
    np.fill_diagonal(correlation, deviations > 0)
    return correlation


def whitening_of(correlation: Floats) -> Floats:
    """The matrix that turns the ellipsoid into a sphere, with a row for each of its axes.

    A constraint among the outputs, such as the closure of a polygon, takes one axis away.
    """
    values, vectors = np.linalg.eigh(correlation)
    kept = values > _SINGULAR
    return np.ascontiguousarray((vectors[:, kept] / np.sqrt(values[kept])).T)


def region_of(
    job: "Job",
    products: Floats,
    trials: int,
    probability: float,
    floors: Sequence[float],
    team: Team,
) -> Region | None:
    """The region of the joint outputs, or None if too few trials are valid for all of them.

    `products` is the lower triangle of Σ d dᵀ over the valid trials, where d has the scaled
    deviation of each output from its centre, and then a 1.
    """
    products = np.tril(products) + np.tril(products, -1).T
    valid = products[-1, -1]
    if valid < 2 or not np.isfinite(products).all():
        return None

    # The means and the covariance matrix (JCGM 102 7.6), at first in units of the scales.
    centres, scales = job.frame
    shifts = products[-1, :-1] / valid
    scaled = (products[:-1, :-1] - valid * np.outer(shifts, shifts)) / (valid - 1)
    varies = scales * _deviations(scaled) > np.array(floors)
    scaled *= np.outer(varies, varies)
    means, deviations = centres + scales * shifts, scales * _deviations(scaled)

    # Each factor is the quantile of a distance from the means (JCGM 102 7.7.2 and 7.7.3).
    trials = min(trials, limits.REGION_TRIALS)
    squared, largest = _distances(job, trials, means, deviations, correlation_of(scaled), team)
    used = trials - int(np.count_nonzero(np.isnan(squared)))
    ellipsoid, box = team.map(
        lambda values: _quantile(values, used, probability), (squared, largest)
    )
    return Region(scaled * np.outer(scales, scales), math.sqrt(ellipsoid), box, used)


def _deviations(covariance: Floats) -> Floats:
    return np.sqrt(np.maximum(covariance.diagonal(), 0))


def _distances(
    job: "Job", trials: int, means: Floats, deviations: Floats, correlation: Floats, team: Team
) -> tuple[Floats, Floats]:
    """Each trial's squared Mahalanobis distance and its largest |deviation|/u, or NaN if invalid.

    These need the covariance of the whole run, so its first trials are drawn a second time.
    """
    from gumcore.montecarlo.kernel.joint import distances
    from gumcore.montecarlo.program import CHUNK

    divisors = np.where(deviations > 0, deviations, np.inf)  # an exact output adds no distance
    frame = np.column_stack([means, divisors])
    # A rotation leaves distances as they are, and makes half of the weights zero.
    triangular = np.linalg.qr(whitening_of(correlation), mode="r")
    # The kernel takes four columns at a time.
    whitening = np.ascontiguousarray(np.pad(triangular, [(0, 0), (0, -job.joint % 4)]))
    squared, largest = memory.side_by_side(trials, trials)

    def measure(start: int) -> None:
        machine, part = job.machine, slice(start, min(start + CHUNK, trials))
        rows = machine.run(start // CHUNK, part.stop - start)[: job.joint]
        distances(rows, frame, whitening, machine.scratch, squared[part], largest[part])

    list(team.map(measure, range(0, trials, CHUNK)))
    return squared, largest


def _quantile(values: Floats, valid: int, probability: float) -> float:
    """The quantile of the values that are not NaN. They are reordered in place."""
    rank = max(round(probability * valid), 1) - 1
    values.partition(rank)
    return float(values[rank])
