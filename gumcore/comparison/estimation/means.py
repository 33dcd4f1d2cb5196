"""Estimators of a reference value that need no sampling. Each takes the contributing results."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]


@dataclass(frozen=True)
class Estimate:
    """A weighted sum of the results, with the weights taken as fixed."""

    weights: Floats
    tau: float | None = None
    dark_variance: float = 0.0  # which the estimator adds to that of every result
    extra_variance: float = 0.0  # of the reference value, beyond what the weights propagate


# From the values, their covariance matrix, and the degrees of freedom of their scatter.
Estimator = Callable[[Floats, Floats, int], Estimate]


def least_squares(design: Floats, covariance: Floats) -> Floats:
    """The matrix that takes the results to the parameters, by generalised least squares."""
    variances = covariance.diagonal()
    if np.count_nonzero(covariance) == len(variances):
        weighted = design / variances[:, None]
    else:
        weighted = np.asarray(np.linalg.solve(covariance, design), np.float64)
    return np.asarray(np.linalg.solve(design.T @ weighted, weighted.T), np.float64)


def weighted_mean(values: Floats, covariance: Floats, _: int) -> Estimate:
    return Estimate(least_squares(np.ones((len(values), 1)), covariance)[0])


def mean(values: Floats, *_: object) -> Estimate:
    return Estimate(np.full(len(values), 1 / len(values)))


def _chi_squared(values: Floats, variances: Floats) -> float:
    return float(np.sum((values - np.average(values, weights=1 / variances)) ** 2 / variances))


def _random_effects(variances: Floats, dark_variance: float) -> Estimate:
    weights = 1 / (variances + dark_variance)
    return Estimate(weights / weights.sum(), math.sqrt(dark_variance), dark_variance)


def dersimonian_laird(values: Floats, covariance: Floats, dof: int) -> Estimate:
    variances = covariance.diagonal()
    weights = 1 / variances
    excess = _chi_squared(values, variances) - dof
    per_variance = weights.sum() - weights @ (weights / weights.sum())
    return _random_effects(variances, float(excess / per_variance) if excess > 0 < dof else 0.0)


def mandel_paule(values: Floats, covariance: Floats, dof: int) -> Estimate:
    """The dark variance at which χ² equals its degrees of freedom."""
    variances = covariance.diagonal()
    if dof < 1 or _chi_squared(values, variances) <= dof:
        return _random_effects(variances, 0.0)
    low, high = 0.0, float(np.sum((values - values.mean()) ** 2)) / dof
    while high - low > 1e-14 * (high + variances.min()):
        middle = (low + high) / 2
        low, high = (
            (middle, high) if _chi_squared(values, variances + middle) > dof else (low, middle)
        )
    return _random_effects(variances, (low + high) / 2)


def power_moderated(values: Floats, covariance: Floats, dof: int) -> Estimate:
    """Pommé and Keightley. As at the BIPM, degrees of equivalence keep the stated u."""
    count, variances = len(values), covariance.diagonal()
    paule = mandel_paule(values, covariance, dof)
    widened = variances + paule.dark_variance
    power = 2 - 3 / count
    typical = max(
        float(values.var(ddof=1)) if count > 1 else 0.0, count / float(np.sum(1 / widened))
    )
    moderated = (widened / typical) ** (-power / 2) / typical
    weights = moderated / moderated.sum()
    return Estimate(
        weights, paule.tau, extra_variance=float(1 / moderated.sum() - weights**2 @ variances)
    )


ESTIMATORS: dict[str, Estimator] = {
    "weighted-mean": weighted_mean,
    "mean": mean,
    "dersimonian-laird": dersimonian_laird,
    "mandel-paule": mandel_paule,
    "power-moderated": power_moderated,
}


def algorithm_a(values: Floats) -> tuple[float, float]:
    """The robust mean and standard deviation of ISO 13528 C.3.1.

    The standard stops at three significant figures, which depends on the unit and the origin.
    This runs to convergence.
    """
    origin = float(np.median(values))
    deviations = values - origin
    if not deviations.any():
        return origin, 0.0
    centre = 0.0
    scale = first = 1.483 * float(np.median(abs(deviations))) or float(deviations.std(ddof=1))
    for _ in range(10_000):
        clipped = np.clip(deviations, centre - 1.5 * scale, centre + 1.5 * scale)
        before = centre, scale
        centre, scale = float(clipped.mean()), 1.134 * float(clipped.std(ddof=1))
        if scale < 1e-9 * first:  # most results are the same
            return origin, 0.0
        if math.dist(before, (centre, scale)) <= 1e-13 * scale:
            break
    return origin + centre, scale
