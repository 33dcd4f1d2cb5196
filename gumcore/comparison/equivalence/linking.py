"""Ties a regional comparison to its parent, whose reference value stays as it is."""

import math
from collections.abc import Mapping, Sequence

import numpy as np

from gumcore.budget.tree import Spot
from gumcore.comparison.data import name_key
from gumcore.comparison.equivalence.degrees import ratio
from gumcore.comparison.estimation.fit import COVERAGE_FACTOR, Consistency, Fit
from gumcore.comparison.estimation.means import Floats
from gumcore.comparison.results import Equivalence, ParentLink
from gumcore.comparison.schema import Link
from gumcore.comparison.settings import applies, coefficient, for_name
from gumcore.errors import InputError, quoted

Linked = tuple[ParentLink, Mapping[int, Equivalence]]


def link_to_parent(regional: Fit, parents: Sequence[Fit], keys: Link, spot: Spot) -> Linked | None:
    """None if the parent has no such measurand, or no laboratory links the two."""
    name = for_name(keys.measurands, regional.sample.name) or regional.sample.name
    parent = next((fit for fit in parents if name_key(fit.sample.name) == name_key(name)), None)
    if parent is None or not (pairs := _linking_results(regional, parent, keys)):
        return None
    mine, theirs = regional.sample.unit, parent.sample.unit
    if not mine.converts_to(theirs) or mine.offset != theirs.offset:
        raise InputError(
            f"the parent has {quoted(name)} in another kind of unit.",
            "Check both units.",
            spot.place,
        )
    if parent.solution.operator is None or parent.sample.loops[1:]:
        cause = "the parent's reference value must be a weighted sum of the results of one loop."
        raise InputError(cause, "Use one of the means for it.", spot.place)
    correlations = []
    for _, index in pairs:
        lab = regional.sample.entries[index].lab
        if (text := for_name(keys.r, lab)) is None:
            raise InputError(
                f'"r" has no coefficient for {quoted(lab)}.', "Add one.", (spot / "r").place
            )
        correlations.append(coefficient(text, spot / "r"))
    return _linked(regional, parent, parent.solution.operator, pairs, correlations)


def _linking_results(regional: Fit, parent: Fit, keys: Link) -> list[tuple[int, int]]:
    """Their positions in the two. By default, they are all that contribute to both."""

    def eligible(fit: Fit) -> dict[str, int]:
        return {
            name_key(entry.lab): index
            for index, entry in enumerate(fit.sample.entries)
            if entry.uncertainty
            and (applies(keys.through, entry.lab) if keys.through else fit.contributing[index])
        }

    in_parent = eligible(parent)
    return [
        (in_parent[lab], index) for lab, index in eligible(regional).items() if lab in in_parent
    ]


def _linked(
    regional: Fit, parent: Fit, deviations: Floats, pairs: list[tuple[int, int]], r: list[float]
) -> Linked:
    """Everything is a linear function of the results of both, the parent's first."""
    scale, size = float(parent.sample.unit.factor / regional.sample.unit.factor), len(deviations)
    k, j = (list(side) for side in zip(*pairs, strict=True))
    values = np.concatenate([scale * parent.sample.values, regional.sample.values])
    covariance = np.zeros((len(values), len(values)))
    covariance[:size, :size], covariance[size:, size:] = (
        scale**2 * _widened(parent),
        _widened(regional),
    )
    shared = (
        np.array(r)
        * np.sqrt(parent.sample.covariance[k, k] * regional.sample.covariance[j, j])
        * scale
    )
    covariance[k, np.add(j, size)] = covariance[np.add(j, size), k] = shared

    offsets = np.hstack([parent.correction[k], -regional.correction[j]])
    variances = (offsets @ covariance @ offsets.T).diagonal()
    weights = (1 / variances) / np.sum(1 / variances)
    offset = weights @ offsets
    scatter = float(np.sum((offsets @ values - offset @ values) ** 2 / variances))
    test = (
        Consistency(scatter, len(j) - 1, np.sqrt([offset @ covariance @ offset])) if j[1:] else None
    )
    link = ParentLink(
        measurand=parent.sample.name,
        through=tuple(regional.sample.entries[index].lab for index in j),
        reference=scale * (parent.sample.origin + float(parent.solution.references[0])),
        offset=float(offset @ values) + scale * parent.sample.origin - regional.sample.origin,
        u_offset=math.sqrt(offset @ covariance @ offset),
        birge=test.birge_ratio if test else None,
        consistent=test.passed if test else None,
    )

    # What the parent's stated u(y) has beyond that of its weighted sum, as from its spread.
    reference = scale * (parent.correction[0] - deviations[0])
    extra = (
        scale**2 * parent.solution.covariance[0, 0] - reference @ _widened(parent, 0.0) @ reference
    )
    shift = weights @ np.hstack([deviations[k], -regional.correction[j]])
    linked = {}
    for index, entry in enumerate(regional.sample.entries):
        if index not in j and entry.uncertainty:
            row = np.concatenate([np.zeros(size), regional.correction[index]]) + shift
            deviation, expanded = (
                float(row @ values),
                COVERAGE_FACTOR * math.sqrt(row @ covariance @ row + max(extra, 0)),
            )
            linked[index] = Equivalence(d=deviation, U_d=expanded, En=ratio(deviation, expanded))
    return link, linked


def _widened(fit: Fit, instability: float | None = None) -> Floats:
    """The covariance of the results, with the dark uncertainty and the artefact's instability."""
    instability = fit.sample.instability if instability is None else instability
    dark = fit.solution.dark_variance
    return fit.sample.covariance + (dark + instability**2) * np.eye(len(fit.sample.entries))
