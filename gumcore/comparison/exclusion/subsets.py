"""The largest consistent subsets (Cox 2007), without trying every subset.

The best subset of a size is the results nearest, in units of their u, to its own mean. That
ranking changes only where two results are equally near, so few means need trying.
"""

import heapq
import itertools
from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from gumcore.comparison.estimation.algebra import Floats, Mask
from gumcore.comparison.estimation.consistency import (
    chi_squared,
    chi_squared_from_sums,
    chi_squared_limit,
)

_BATCH = 500_000  # elements of the arrays for one batch of means

Members = frozenset[int]  # the positions of a subset's results


def largest_consistent_subsets(
    values: Floats, variances: Floats, kept: Mask, most: int
) -> list[tuple[float, Members]]:
    """Up to `most` of them with their χ², least first. Each has all the kept results."""
    values = values - np.median(values)
    of_all = chi_squared(values, variances)
    if of_all <= chi_squared_limit(len(values) - 1):
        return [(of_all, frozenset(range(len(values))))]
    size, starts = _largest_leading_sets(values, variances, kept)
    subsets = _by_exchanges(values, variances, kept, starts, chi_squared_limit(size - 1))
    return sorted(itertools.islice(subsets, most), key=lambda subset: subset[0])


def _largest_leading_sets(
    values: Floats, variances: Floats, kept: Mask
) -> tuple[int, set[Members]]:
    """The largest size at which a ranking begins with a consistent set, and all those sets."""
    # The limit for n results is at n − 1. One result alone is no subset, so it cannot pass.
    limits = np.array([-1.0, *map(chi_squared_limit, range(1, len(values)))])
    size = max(2, int(kept.sum()))
    leading_sets: set[Members] = set()
    for order, leading_chi_squared in _rankings(values, variances, kept):
        passes = leading_chi_squared[:, size - 1 :] <= limits[size - 1 :]
        rankings, gains = np.nonzero(passes)  # a gain is the number of results beyond `size`
        if len(rankings) and gains.max() > 0:
            size += int(gains.max())
            rankings = rankings[gains == gains.max()]
            leading_sets = set()
        leading_sets |= {frozenset(members) for members in order[rankings, :size].tolist()}
    return size, leading_sets


def _rankings(
    values: Floats, variances: Floats, kept: Mask
) -> Iterator[tuple[NDArray[np.intp], Floats]]:
    """Batches with a row for each trial mean: the results by nearness, and χ² of the first n."""
    u = np.sqrt(variances)
    means = _trial_means(values, u)
    for batch in np.array_split(means, 1 + len(means) * len(values) // _BATCH):
        deviations = values - batch[:, None]
        distances = np.where(kept, -1.0, abs(deviations) / u)  # kept results always come first
        order = np.argsort(distances, axis=1)
        weights, nearest = 1 / variances[order], np.take_along_axis(deviations, order, axis=1)
        sums = [np.cumsum(weights * nearest**power, axis=1) for power in (0, 1, 2)]
        yield order, chi_squared_from_sums(*sums)


def _trial_means(values: Floats, u: Floats) -> Floats:
    """A mean from each stretch within which the ranking stays the same."""
    i, j = np.triu_indices(len(values), 1)
    # Two results are equally near at one point between them, and at one beyond them.
    with np.errstate(divide="ignore", invalid="ignore"):
        between = (values[i] * u[j] + values[j] * u[i]) / (u[j] + u[i])
        beyond = (values[i] * u[j] - values[j] * u[i]) / (u[j] - u[i])
    points = np.concatenate([between, beyond, values])
    points = np.unique(points[(points >= values.min()) & (points <= values.max())])
    return np.asarray((points[1:] + points[:-1]) / 2)


def _by_exchanges(
    values: Floats, variances: Floats, kept: Mask, starts: set[Members], limit: float
) -> Iterator[tuple[float, Members]]:
    """Every consistent subset of the size of the starts, least χ² first.

    From any of them, exchanging a far result for a near one lowers χ² until it is one of the
    starts. So exchanges lead from the starts to them all.
    """
    queue = [(chi_squared(values[start], variances[start]), start) for start in map(sorted, starts)]
    heapq.heapify(queue)
    seen = set(starts)
    while queue:
        statistic, members = heapq.heappop(queue)
        yield statistic, frozenset(members)
        for statistic, neighbour in _neighbours(values, variances, kept, members, limit):
            if neighbour not in seen:
                seen.add(neighbour)
                heapq.heappush(queue, (statistic, sorted(neighbour)))


def _neighbours(
    values: Floats, variances: Floats, kept: Mask, members: list[int], limit: float
) -> Iterator[tuple[float, Members]]:
    """The consistent subsets that the exchange of one result gives, each with its χ²."""
    subset = frozenset(members)
    leaving = np.array([index for index in members if not kept[index]], int)
    entering = np.array([index for index in range(len(values)) if index not in subset], int)
    weights = 1 / variances
    deviations = values - np.average(values[members], weights=weights[members])
    sums = []  # each with a row for the result that leaves, and a column for the one that enters
    for power in (0, 1, 2):
        terms = weights * deviations**power
        sums.append(terms[members].sum() - terms[leaving][:, None] + terms[entering])
    exchanged = chi_squared_from_sums(*sums)
    for row, column in zip(*np.nonzero(exchanged <= limit), strict=True):
        neighbour = (subset - {int(leaving[row])}) | {int(entering[column])}
        yield float(exchanged[row, column]), neighbour
