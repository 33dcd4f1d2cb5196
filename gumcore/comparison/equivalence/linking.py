"""Ties a regional comparison to its parent, whose reference value stays as it is.

The results of both stand in one vector, the parent's first. The offset between the comparisons and
each linked deviation are weighted sums of that vector, so one covariance matrix gives every u.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from gumcore.budget.tree import Spot
from gumcore.comparison.data import name_key
from gumcore.comparison.equivalence.degrees import ratio
from gumcore.comparison.estimation.algebra import Floats
from gumcore.comparison.estimation.consistency import Consistency, chi_squared
from gumcore.comparison.estimation.fit import COVERAGE_FACTOR, Fit
from gumcore.comparison.preparation.covariance import correlation_coefficient
from gumcore.comparison.results import Equivalence, ParentLink
from gumcore.comparison.schema import Link
from gumcore.comparison.settings import applies, for_name
from gumcore.errors import InputError, quoted


@dataclass(frozen=True)
class Linked:
    link: ParentLink
    equivalences: Mapping[int, Equivalence]  # with the parent's reference value, by position


def link_to_parent(
    regional: Fit, parents: Mapping[str, Fit], keys: Link, spot: Spot
) -> Linked | None:
    """The link, or None if the parent has no such measurand or no laboratory is in both.

    `parents` has the fit of each measurand of the parent, by the `name_key` of its name.
    """
    name = for_name(keys.measurands, regional.sample.name) or regional.sample.name
    parent = parents.get(name_key(name))
    if parent is None:
        return None
    in_parent, in_regional = _eligible(parent, keys), _eligible(regional, keys)
    labs = [lab for lab in in_regional if lab in in_parent]
    if not labs:
        return None
    _require_same_kind(regional, parent, name, spot)
    both = _BothComparisons(
        parent=parent,
        regional=regional,
        parent_operator=_operator_of(parent, spot),
        in_parent=[in_parent[lab] for lab in labs],
        in_regional=[in_regional[lab] for lab in labs],
        r=[_correlation(regional.sample.entries[in_regional[lab]].lab, keys, spot) for lab in labs],
    )
    return Linked(both.link(), both.equivalences())


def _eligible(fit: Fit, keys: Link) -> dict[str, int]:
    """The positions of the results that may link, by name. By default, they must contribute."""
    positions = {}
    for index, entry in enumerate(fit.sample.entries):
        is_chosen = applies(keys.through, entry.lab) if keys.through else fit.contributing[index]
        if is_chosen and entry.uncertainty:
            positions[name_key(entry.lab)] = index
    return positions


def _require_same_kind(regional: Fit, parent: Fit, name: str, spot: Spot) -> None:
    unit, parent_unit = regional.sample.unit, parent.sample.unit
    if not unit.converts_to(parent_unit) or unit.offset != parent_unit.offset:
        cause = f"the parent has {quoted(name)} in another kind of unit."
        raise InputError(cause, "Check both units.", spot.place)


def _operator_of(parent: Fit, spot: Spot) -> Floats:
    if parent.solution.operator is None or len(parent.sample.loops) > 1:
        cause = "the parent's reference value must be a weighted sum of the results of one loop."
        raise InputError(cause, "Use one of the means for it.", spot.place)
    return parent.solution.operator


def _correlation(lab: str, keys: Link, spot: Spot) -> float:
    text = for_name(keys.r, lab)
    if text is None:
        cause = f'"r" has no coefficient for {quoted(lab)}.'
        raise InputError(cause, "Add one.", (spot / "r").place)
    return correlation_coefficient(text, spot / "r")


@dataclass(frozen=True)
class _BothComparisons:
    """The results of both, in the regional unit. The lists have an item for each linking lab."""

    parent: Fit
    regional: Fit
    parent_operator: Floats  # takes the parent's results to their deviations
    in_parent: list[int]  # the position of its result there
    in_regional: list[int]
    r: list[float]  # the correlation of its two results

    @cached_property
    def scale(self) -> float:
        """The factor from the parent's unit to the regional one."""
        return float(self.parent.sample.unit.factor / self.regional.sample.unit.factor)

    @cached_property
    def values(self) -> Floats:
        return np.concatenate([self.scale * self.parent.sample.values, self.regional.sample.values])

    @cached_property
    def covariance(self) -> Floats:
        size = len(self.parent.sample.entries)
        covariance = np.zeros((len(self.values), len(self.values)))
        covariance[:size, :size] = self.scale**2 * _full_covariance(self.parent)
        covariance[size:, size:] = _full_covariance(self.regional)
        # A linking laboratory's two results share a part of their reported uncertainties.
        parent_variances = self.parent.sample.covariance.diagonal()[self.in_parent]
        regional_variances = self.regional.sample.covariance.diagonal()[self.in_regional]
        shared = np.array(self.r) * np.sqrt(parent_variances * regional_variances) * self.scale
        rows, columns = self.in_parent, np.add(self.in_regional, size)
        covariance[rows, columns] = covariance[columns, rows] = shared
        return covariance

    @cached_property
    def differences(self) -> Floats:
        """A row for each linking laboratory, which gives its parent less its regional result."""
        return np.hstack(
            [self.parent.correction[self.in_parent], -self.regional.correction[self.in_regional]]
        )

    @cached_property
    def difference_variances(self) -> Floats:
        return (self.differences @ self.covariance @ self.differences.T).diagonal()

    @cached_property
    def weights(self) -> Floats:
        """The weight of each linking laboratory in the offset."""
        return (1 / self.difference_variances) / float(np.sum(1 / self.difference_variances))

    def link(self) -> ParentLink:
        """The offset, which is the weighted mean of the differences, and their consistency."""
        parent, regional = self.parent.sample, self.regional.sample
        offset_row = self.weights @ self.differences
        offset = float(offset_row @ self.values)
        u_offset = math.sqrt(offset_row @ self.covariance @ offset_row)
        test = None
        if len(self.r) > 1:
            scatter = chi_squared(self.differences @ self.values, self.difference_variances, offset)
            test = Consistency(scatter, len(self.r) - 1, np.array([u_offset]))
        return ParentLink(
            measurand=parent.name,
            through=tuple(regional.entries[index].lab for index in self.in_regional),
            reference=self.scale * (parent.origin + float(self.parent.solution.references[0])),
            offset=offset + self.scale * parent.origin - regional.origin,
            u_offset=u_offset,
            birge=test.birge_ratio if test else None,
            consistent=test.passes_birge_test if test else None,
        )

    def equivalences(self) -> dict[int, Equivalence]:
        """Of each other regional result, d = result + offset − the parent's reference value."""
        correction = self.regional.correction
        offset_less_reference = self.weights @ np.hstack(
            [self.parent_operator[self.in_parent], -correction[self.in_regional]]
        )
        none_of_parent = np.zeros(len(self.parent.sample.entries))
        extra_variance = self._extra_variance()
        equivalences = {}
        for index, entry in enumerate(self.regional.sample.entries):
            if index in self.in_regional or not entry.uncertainty:
                continue
            row = np.concatenate([none_of_parent, correction[index]]) + offset_less_reference
            d = float(row @ self.values)
            expanded = COVERAGE_FACTOR * math.sqrt(row @ self.covariance @ row + extra_variance)
            equivalences[index] = Equivalence(d=d, U_d=expanded, En=ratio(d, expanded))
        return equivalences

    def _extra_variance(self) -> float:
        """What the parent's stated u²(y) has beyond what its weights propagate, as from spread."""
        parent = self.parent
        # Any result less its deviation is the reference value.
        weights = self.scale * (parent.correction[0] - self.parent_operator[0])
        covariance = parent.sample.widened_covariance(parent.solution.dark_variance)
        stated = self.scale**2 * parent.solution.covariance[0, 0]
        return max(float(stated - weights @ covariance @ weights), 0.0)


def _full_covariance(fit: Fit) -> Floats:
    """The covariance of the results, with the dark uncertainty and the artefact's instability."""
    return fit.sample.widened_covariance(fit.solution.dark_variance + fit.sample.instability**2)
