"""The estimators that are weighted sums of the results. Each has only to find its weights."""

import math

import numpy as np

from gumcore.comparison.estimation.algebra import Floats, least_squares
from gumcore.comparison.estimation.consistency import chi_squared
from gumcore.comparison.estimation.fit import Fit, Solution
from gumcore.comparison.estimation.weighted_sum import weighted_sum

_BISECTION_TOLERANCE = 1e-14  # relative


def weighted_mean(fit: Fit) -> Solution:
    """Generalised least squares, which for independent results of one loop has weights 1/u²."""
    if fit.choices.reference_lab:
        return _result_of_reference_lab(fit)
    design = fit.sample.design[fit.contributing]
    return weighted_sum(fit, least_squares(design, fit.contributing_covariance))


def _result_of_reference_lab(fit: Fit) -> Solution:
    """Its result is the one that contributes, and has all the weight."""
    weights = np.zeros(len(fit.contributing_values))
    weights[0] = 1.0
    return weighted_sum(fit, weights)


def arithmetic_mean(fit: Fit) -> Solution:
    count = len(fit.contributing_values)
    return weighted_sum(fit, np.full(count, 1 / count))


def dersimonian_laird(fit: Fit) -> Solution:
    """Random effects with τ² = (χ² − ν)/(Σw − Σw²/Σw), where w = 1/u², or 0 if that is less."""
    excess = chi_squared(fit.contributing_values, fit.contributing_variances) - fit.dof
    if fit.dof < 1 or excess <= 0:
        return _random_effects(fit, 0.0)
    weights = 1 / fit.contributing_variances
    denominator = weights.sum() - weights @ (weights / weights.sum())
    return _random_effects(fit, float(excess / denominator))


def mandel_paule(fit: Fit) -> Solution:
    """Random effects with the τ² at which χ² equals its degrees of freedom."""
    dark_variance = _paule_variance(fit.contributing_values, fit.contributing_variances, fit.dof)
    return _random_effects(fit, dark_variance)


def _random_effects(fit: Fit, dark_variance: float) -> Solution:
    """Every result is taken to have the variance u² + τ², and is weighted by its inverse."""
    weights = 1 / (fit.contributing_variances + dark_variance)
    return weighted_sum(
        fit, weights / weights.sum(), tau=math.sqrt(dark_variance), dark_variance=dark_variance
    )


def _paule_variance(values: Floats, variances: Floats, dof: int) -> float:
    """Mandel and Paule's τ². χ² falls as τ² grows, so bisection finds it."""
    if dof < 1 or chi_squared(values, variances) <= dof:
        return 0.0
    low, high = 0.0, float(np.sum((values - values.mean()) ** 2)) / dof
    while high - low > _BISECTION_TOLERANCE * (high + variances.min()):
        middle = (low + high) / 2
        if chi_squared(values, variances + middle) > dof:
            low = middle
        else:
            high = middle
    return (low + high) / 2


def power_moderated(fit: Fit) -> Solution:
    """Pommé and Keightley's mean. As at the BIPM, degrees of equivalence keep the stated u."""
    values, variances = fit.contributing_values, fit.contributing_variances
    count = len(values)
    dark_variance = _paule_variance(values, variances, fit.dof)
    widened = variances + dark_variance
    # Their S², the variance of a typical result: by the scatter or by the u, whichever is larger.
    by_scatter = float(values.var(ddof=1)) if count > 1 else 0.0
    typical = max(by_scatter, count / float(np.sum(1 / widened)))
    power = 2 - 3 / count
    moderated = (widened / typical) ** (-power / 2) / typical
    weights = moderated / moderated.sum()
    # Their u² of the mean is 1/Σ moderated, which is not what the weights propagate.
    extra_variance = float(1 / moderated.sum() - weights**2 @ variances)
    return weighted_sum(fit, weights, tau=math.sqrt(dark_variance), extra_variance=extra_variance)
