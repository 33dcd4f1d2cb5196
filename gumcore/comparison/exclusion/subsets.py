"""The largest consistent subsets (Cox 2007), without trying every subset.

The best subset of a size is the results nearest, in units of their u, to its own mean. That
ranking changes only where two results are equally near, so few means need trying.
"""

import heapq
import itertools
from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray
from scipy import special

from gumcore.comparison.estimation.means import Floats
from gumcore.comparison.estimation.sample import Mask

_SIGNIFICANCE = 0.05
_BATCH = 500_000  # elements of the arrays for one batch of means

Members = frozenset[int]


def largest_consistent_subsets(
    values: Floats, variances: Floats, kept: Mask, most: int
) -> list[tuple[float, Members]]:
    """Up to `most` of them with their χ², least first. Each has all the kept results."""
    values = values - np.median(values)
    limits = np.append(-1.0, special.chdtri(np.arange(1, len(values)), _SIGNIFICANCE))
    everyone = frozenset(range(len(values)))
    if _chi_squared(values, variances, everyone) <= limits[-1]:
        return [(_chi_squared(values, variances, everyone), everyone)]
    size, starts = max(2, int(kept.sum())), set[Members]()
    for order, chi_squared in _rankings(values, variances, kept):
        rows, columns = np.nonzero(chi_squared[:, size - 1 :] <= limits[size - 1 :])
        if len(rows) and columns.max() > 0:
            size, starts, rows = size + int(columns.max()), set(), rows[columns == columns.max()]
        starts |= {frozenset(members) for members in order[rows, :size].tolist()}
    found = _by_exchanges(values, variances, kept, starts, float(limits[size - 1]))
    return sorted(itertools.islice(found, most), key=lambda subset: subset[0])


def _rankings(
    values: Floats, variances: Floats, kept: Mask
) -> Iterator[tuple[NDArray[np.intp], Floats]]:
    """For batches of trial means: the results by nearness, and the χ² of each leading set."""
    u = np.sqrt(variances)
    i, j = np.triu_indices(len(values), 1)
    with np.errstate(divide="ignore", invalid="ignore"):
        ties = [(values[i] * u[j] + s * values[j] * u[i]) / (u[j] + s * u[i]) for s in (1, -1)]
    points = np.concatenate([*ties, values])
    points = np.unique(points[(points >= values.min()) & (points <= values.max())])
    means = (points[1:] + points[:-1]) / 2
    for batch in np.array_split(means, 1 + len(means) * len(values) // _BATCH):
        deviations = values - batch[:, None]
        order = np.argsort(np.where(kept, -1.0, abs(deviations) / u), axis=1)
        weights, nearest = 1 / variances[order], np.take_along_axis(deviations, order, axis=1)
        sums = [np.cumsum(weights * nearest**power, axis=1) for power in range(3)]
        yield order, sums[2] - sums[1] ** 2 / sums[0]


def _by_exchanges(
    values: Floats, variances: Floats, kept: Mask, starts: set[Members], limit: float
) -> Iterator[tuple[float, Members]]:
    """Every consistent subset of that size, least χ² first.

    From any of them, exchanging a far result for a near one lowers χ² until it is one of the
    starts. So exchanges lead from the starts to them all.
    """
    queue = [(_chi_squared(values, variances, s), sorted(s)) for s in starts]
    heapq.heapify(queue)
    seen, weights = set(starts), 1 / variances
    while queue:
        chi_squared, listed = heapq.heappop(queue)
        members = frozenset(listed)
        yield chi_squared, members
        leaving = np.array([index for index in listed if not kept[index]], int)
        entering = np.array([index for index in range(len(values)) if index not in members], int)
        deviations = values - np.average(values[listed], weights=weights[listed])
        terms = [weights * deviations**power for power in range(3)]
        sums = [t[listed].sum() - t[leaving][:, None] + t[entering] for t in terms]
        exchanged = sums[2] - sums[1] ** 2 / sums[0]
        for out, into in zip(*np.nonzero(exchanged <= limit), strict=True):
            neighbour = members - {int(leaving[out])} | {int(entering[into])}
            if neighbour not in seen:
                seen.add(neighbour)
                heapq.heappush(queue, (float(exchanged[out, into]), sorted(neighbour)))


def _chi_squared(values: Floats, variances: Floats, members: Members) -> float:
    own, weights = values[sorted(members)], 1 / variances[sorted(members)]
    return float(weights @ (own - np.average(own, weights=weights)) ** 2)
