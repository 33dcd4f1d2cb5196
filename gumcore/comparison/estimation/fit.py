"""The reference value and the degrees of equivalence for one set of contributing results.

Drift correction and most estimators are linear in the results. So the deviations are d = D x for a
matrix D, and D V Dᵀ is their covariance, whether a result contributes or not.
"""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import special

from gumcore.comparison.estimation.means import (
    ESTIMATORS,
    Estimate,
    Floats,
    algorithm_a,
    least_squares,
)
from gumcore.comparison.estimation.sample import Mask, Sample
from gumcore.comparison.schema import ComparisonFile

COVERAGE_FACTOR = 2


def exceeds(statistic: float, limit: float) -> bool:
    """By more than rounding error, so that a change of unit changes no verdict."""
    return statistic > limit * (1 + 1e-9)


@dataclass(frozen=True)
class Consistency:
    """Of the results about their weighted mean, whatever the reference value is."""

    chi_squared: float
    dof: int
    internal: Floats  # the u of the weighted mean of each loop

    @property
    def birge_ratio(self) -> float:
        """Observed spread over the spread that the reported uncertainties predict."""
        return math.sqrt(self.chi_squared / self.dof)

    @property
    def birge_limit(self) -> float:
        return math.sqrt(1 + math.sqrt(8 / self.dof))

    @property
    def passed(self) -> bool:
        return not exceeds(self.birge_ratio, self.birge_limit)

    @property
    def p_value(self) -> float:
        return float(special.chdtrc(self.dof, self.chi_squared))


@dataclass(frozen=True)
class Solution:
    references: Floats  # for each loop, less the sample's origin
    covariance: Floats  # of those
    variances: Floats  # of each deviation, allowing for its correlation with the reference value
    tau: float | None = None
    estimate: Estimate | None = None  # if it is linear,
    operator: Floats | None = None  # and then this is D
    draws: Floats | None = None  # of the deviations, if it was sampled

    @property
    def dark_variance(self) -> float:
        return self.estimate.dark_variance if self.estimate else 0.0


class Fit:
    def __init__(self, sample: Sample, choices: ComparisonFile, contributing: Mask) -> None:
        self.sample = sample
        self.choices = choices
        self.contributing = contributing
        self.slope_weights = self._slope_weights()
        self.correction = np.eye(len(contributing)) - np.outer(sample.months, self.slope_weights)
        self.corrected: Floats = self.correction @ sample.values
        self.dof = int(contributing.sum()) - len(sample.loops) - (choices.drift == "linear")

    def _among(self, matrix: Floats, mask: Mask | None = None) -> Floats:
        mask = self.contributing if mask is None else mask
        return np.asarray(matrix[mask][:, mask])

    def _slope_weights(self) -> Floats:
        sample, choices = self.sample, self.choices
        weights = np.zeros(len(sample.entries))
        if choices.drift != "none":
            used = (
                sample.of_lab(choices.pilot or "")
                if choices.drift == "pilot"
                else self.contributing
            )
            months = sample.months[used]
            design = np.column_stack([np.ones(len(months)), months - months.mean()])
            covariance = (
                self._among(sample.covariance, used) if self._is_weighted else np.eye(len(months))
            )
            weights[used] = least_squares(design, covariance)[1]
        return weights

    @property
    def _is_weighted(self) -> bool:
        return self.choices.reference not in ("mean", "median", "algorithm-a")

    @cached_property
    def consistency(self) -> Consistency | None:
        """A slope that minimises χ² costs a degree of freedom. The pilot's adds covariance."""
        covariance = self.sample.covariance
        dof = self.dof + (self.choices.drift == "linear" and not self._is_weighted)
        if dof < 1 or not covariance.diagonal()[self.contributing].all():
            return None
        if self.choices.drift == "pilot":
            covariance = self.correction @ covariance @ self.correction.T
        covariance, design = self._among(covariance), self.sample.design[self.contributing]
        weights, values = least_squares(design, covariance), self.corrected[self.contributing]
        residuals = values - design @ (weights @ values)
        chi_squared = float(residuals @ np.linalg.solve(covariance, residuals))
        return Consistency(chi_squared, dof, np.sqrt((weights @ covariance @ weights.T).diagonal()))

    @cached_property
    def _covariance_by_spread(self) -> Floats:
        """Of the results, had they the scatter that they show."""
        if self._is_weighted and self.consistency:
            return self.sample.covariance * self.consistency.birge_ratio**2
        values = self.corrected[self.contributing]
        return np.eye(len(self.corrected)) * float(np.sum((values - values.mean()) ** 2) / self.dof)

    @property
    def by_spread(self) -> bool:
        wanted = self.choices.u_reference == "spread" or self.choices.reference == "algorithm-a"
        return wanted and self.dof > 0

    @cached_property
    def slope(self) -> tuple[float, float, float]:
        """With its standard uncertainty and degrees of freedom."""
        covariance, dof = self.sample.covariance, math.inf
        if self.by_spread:
            covariance, dof = self._covariance_by_spread, self.dof
        else:
            covariance = covariance + self.solution.dark_variance * np.eye(len(covariance))
        weights = self.slope_weights
        return float(weights @ self.sample.values), math.sqrt(weights @ covariance @ weights), dof

    @cached_property
    def solution(self) -> Solution:
        if self.choices.reference == "median":
            return self._median()
        if self.choices.reference == "algorithm-a":
            return self._algorithm_a()
        return self._linear()

    def _linear(self) -> Solution:
        sample, among = self.sample, self._among(self.sample.covariance)
        estimate = ESTIMATORS[self.choices.reference](
            self.corrected[self.contributing], among, self.dof
        )
        weights = np.zeros((len(sample.loops), len(sample.entries)))
        weights[:, self.contributing] = (
            least_squares(sample.design[self.contributing], among)
            if sample.loops[1:]
            else estimate.weights
        )
        if self.choices.reference_lab:
            is_first = np.array([not entry.repeat_of for entry in sample.entries])
            weights[0] = sample.of_lab(self.choices.reference_lab) & is_first
        weights = weights @ self.correction
        operator = self.correction - sample.design @ weights
        covariance = sample.covariance + estimate.dark_variance * np.eye(len(sample.entries))
        variances = _variances(operator, covariance) + estimate.extra_variance
        if self.by_spread:
            # The spread replaces the reported u in the reference, and not in the result itself.
            fitted = np.eye(len(variances)) - operator
            change = _variances(fitted, self._covariance_by_spread - covariance)
            own = operator.diagonal() ** 2 * covariance.diagonal()
            variances = np.maximum(variances + change, np.minimum(own, variances))
            covariance = self._covariance_by_spread
        of_references = weights @ covariance @ weights.T + estimate.extra_variance
        return Solution(
            weights @ sample.values, of_references, variances, estimate.tau, estimate, operator
        )

    def _median(self) -> Solution:
        """Cox's procedure B."""
        draws = self.sample.errors + self.sample.values[:, None]
        if self.choices.drift != "none":
            draws = self.correction @ draws
        medians = np.median(np.ascontiguousarray(draws[self.contributing].T), axis=1)
        draws -= medians
        covariance = np.array([[medians.var(ddof=1)]])
        return Solution(
            medians.mean(keepdims=True), covariance, draws.var(axis=1, ddof=1), draws=draws
        )

    def _algorithm_a(self) -> Solution:
        """ISO 13528 7.7.7, which takes the reference value as independent of each result."""
        months, count = self.sample.months, int(self.contributing.sum())
        centre, scale = algorithm_a(self.corrected[self.contributing])
        of_slope = self.slope[1] ** 2 if self.by_spread else 0.0
        variance, middle = (1.25 * scale) ** 2 / count, months[self.contributing].mean()
        variances = self.sample.covariance.diagonal() + variance + of_slope * (months - middle) ** 2
        return Solution(
            np.array([centre]), np.array([[variance + of_slope * middle**2]]), variances, scale
        )

    @cached_property
    def deviations(self) -> Floats:
        return self.corrected - self.sample.design @ self.solution.references

    @cached_property
    def expanded(self) -> Floats:
        """U(d)."""
        variances = self.solution.variances
        if self.choices.doe == "independent":
            dark = self.solution.dark_variance
            of_reference = self.sample.design @ self.solution.covariance.diagonal()
            variances = self.sample.covariance.diagonal() + dark + of_reference
        return COVERAGE_FACTOR * np.sqrt(np.maximum(variances, 0) + self.sample.instability**2)

    @cached_property
    def normalised(self) -> Floats:
        """En; NaN for a result that is itself the reference value."""
        is_defined = self.expanded > 1e-12 * np.sqrt(self.sample.covariance.diagonal())
        return self.deviations / np.where(is_defined, self.expanded, np.nan)


def _variances(operator: Floats, covariance: Floats) -> Floats:
    return np.asarray(np.einsum("ij,ij->i", operator @ covariance, operator))
