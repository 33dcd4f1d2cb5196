"""The reference value and the deviations from it, for one set of contributing results."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from gumcore.comparison.estimation.algebra import Floats, Mask, among, least_squares
from gumcore.comparison.estimation.consistency import Consistency, chi_squared_of_correlated
from gumcore.comparison.estimation.sample import Sample
from gumcore.comparison.schema import ComparisonFile

COVERAGE_FACTOR = 2
_NEGLIGIBLE = 1e-12  # a U(d) below this part of the result's u is rounding error


@dataclass(frozen=True, kw_only=True)
class Solution:
    """What an estimator gives. The deviations d are those of all results, contributing or not."""

    references: Floats  # the reference value of each loop, less the sample's origin
    covariance: Floats  # of those reference values
    variances: Floats  # of each d, allowing for its correlation with the reference value
    tau: float | None = None  # the spread between laboratories, if the estimator finds one
    dark_variance: float = 0.0  # which the estimator adds to that of every result
    operator: Floats | None = None  # of a weighted sum only: the matrix D of d = D x
    draws: Floats | None = None  # of a sampled estimator only: a row of trials for each d


@dataclass(frozen=True)
class Slope:
    """The drift of the artefact."""

    per_month: float
    uncertainty: float
    dof: float


class Fit:
    """A sample, the choices, and which results contribute. To exclude one gives a new fit."""

    def __init__(self, sample: Sample, choices: ComparisonFile, contributing: Mask) -> None:
        self.sample = sample
        self.choices = choices
        self.contributing = contributing
        self._slope_weights = self._weights_of_slope()
        # The matrix that corrects the results to the start date; without drift, the identity.
        self.correction = np.eye(len(contributing)) - np.outer(sample.months, self._slope_weights)
        self.corrected: Floats = self.correction @ sample.values
        # The degrees of freedom of the scatter: each reference value costs one, and so does a line.
        self.dof = int(contributing.sum()) - len(sample.loops)
        if choices.drift == "linear":
            self.dof -= 1

    # What an estimator starts from.

    @property
    def contributing_values(self) -> Floats:
        """The values that contribute, corrected for drift and less the sample's origin."""
        return self.corrected[self.contributing]

    @cached_property
    def contributing_covariance(self) -> Floats:
        """Their covariance matrix, as reported."""
        return among(self.sample.covariance, self.contributing)

    @property
    def contributing_variances(self) -> Floats:
        return self.contributing_covariance.diagonal()

    @property
    def by_spread(self) -> bool:
        """Whether u of the reference value comes from the scatter, in place of the reported u."""
        is_wanted = self.choices.u_reference == "spread"
        return (is_wanted or not self.choices.estimator.needs_uncertainties) and self.dof > 0

    @cached_property
    def covariance_by_spread(self) -> Floats:
        """The covariance that the results would need to have, to explain their scatter."""
        if self.choices.estimator.is_weighted and self.consistency:
            return self.sample.covariance * self.consistency.birge_ratio**2
        values = self.contributing_values
        variance = float(np.sum((values - values.mean()) ** 2) / self.dof)
        return np.eye(len(self.corrected)) * variance

    # The reference value, and what follows from it.

    @cached_property
    def solution(self) -> Solution:
        return self.choices.estimator.solve(self)

    @cached_property
    def deviations(self) -> Floats:
        """d of each result, which is its corrected value less the reference value of its loop."""
        return self.corrected - self.sample.design @ self.solution.references

    @cached_property
    def reference_variances(self) -> Floats:
        """For each result, u² of the reference value of its loop."""
        return self.sample.design @ self.solution.covariance.diagonal()

    @cached_property
    def expanded(self) -> Floats:
        """U(d) of each result, with the instability of the artefact."""
        variances = self.solution.variances
        if self.choices.doe == "independent":
            of_results = self.sample.covariance.diagonal() + self.solution.dark_variance
            variances = of_results + self.reference_variances
        return COVERAGE_FACTOR * np.sqrt(np.maximum(variances, 0) + self.sample.instability**2)

    @cached_property
    def en(self) -> Floats:
        """En = d/U(d) of each result. It is NaN for a result that is itself the reference value."""
        is_defined = self.expanded > _NEGLIGIBLE * np.sqrt(self.sample.covariance.diagonal())
        return self.deviations / np.where(is_defined, self.expanded, np.nan)

    @cached_property
    def consistency(self) -> Consistency | None:
        """The test of the contributing results, or None if they are too few or one has no u."""
        dof = self.dof
        if self.choices.drift == "linear" and not self.choices.estimator.is_weighted:
            dof += 1  # only a slope that minimises χ² costs it a degree of freedom
        if dof < 1 or not self.contributing_variances.all():
            return None
        covariance = self.sample.covariance
        if self.choices.drift == "pilot":  # the u of the pilot's slope reaches every result
            covariance = self.correction @ covariance @ self.correction.T
        covariance = among(covariance, self.contributing)
        design, values = self.sample.design[self.contributing], self.contributing_values
        weights = least_squares(design, covariance)
        residuals = values - design @ (weights @ values)
        u_internal = np.sqrt((weights @ covariance @ weights.T).diagonal())
        return Consistency(chi_squared_of_correlated(residuals, covariance), dof, u_internal)

    # Drift.

    @cached_property
    def slope(self) -> Slope:
        dof: float
        if self.by_spread:
            covariance, dof = self.covariance_by_spread, self.dof
        else:
            covariance, dof = self.sample.widened_covariance(self.solution.dark_variance), math.inf
        weights = self._slope_weights
        uncertainty = math.sqrt(weights @ covariance @ weights)
        return Slope(float(weights @ self.sample.values), uncertainty, dof)

    def _weights_of_slope(self) -> Floats:
        """The slope of a least-squares line is a weighted sum of the results, by these weights."""
        sample, choices = self.sample, self.choices
        weights = np.zeros(len(sample.entries))
        if choices.drift == "none":
            return weights
        if choices.drift == "pilot":
            on_line = sample.of_lab(choices.pilot or "")
        else:
            on_line = self.contributing
        months = sample.months[on_line]
        design = np.column_stack([np.ones(len(months)), months - months.mean()])
        if choices.estimator.is_weighted:
            covariance = among(sample.covariance, on_line)
        else:
            covariance = np.eye(len(months))
        weights[on_line] = least_squares(design, covariance)[1]
        return weights
