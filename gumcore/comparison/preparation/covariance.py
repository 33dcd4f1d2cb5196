"""The covariance matrix of one measurand's results."""

import itertools
from collections.abc import Iterator, Sequence

import numpy as np

from gumcore.budget.tree import Spot
from gumcore.comparison.data import Entry, for_measurand, name_key
from gumcore.comparison.estimation.algebra import Floats
from gumcore.comparison.settings import Settings, applies, for_name
from gumcore.errors import InputError, listed, located, quoted
from gumcore.model.quantities import parse_quantity

_LEAST_EIGENVALUE = 1e-10  # of a correlation matrix that can be inverted


def covariance_of(entries: Sequence[Entry], measurand: str, settings: Settings) -> Floats:
    """The matrix, with zeros for a result that states no uncertainty."""
    correlation = _stated_correlations(entries, measurand, settings)
    for i, j in _pairs_across_loops(entries):
        correlation[i, j] = _between_loops(entries[i], entries[j], settings)
    is_correlated = np.count_nonzero(correlation) > len(entries)
    if is_correlated and np.linalg.eigvalsh(correlation)[0] < _LEAST_EIGENVALUE:
        raise settings.error(
            "correlations",
            f"the correlations between the results{for_measurand(measurand)} cannot all hold.",
            "Check them. A pair that is not listed has r = 0.",
        )
    u = np.array([entry.uncertainty or 0.0 for entry in entries])
    return np.asarray(correlation * np.outer(u, u))


def correlation_coefficient(text: str, spot: Spot) -> float:
    with located(spot.place):
        quantity = parse_quantity(text)
        if quantity.unit.dimension or not abs(quantity.si) < 1:
            fix = "Give one between -1 and 1. Two results with r = 1 would be one result."
            raise InputError(f"{quoted(text)} cannot be the correlation coefficient.", fix)
    return quantity.si


def _stated_correlations(entries: Sequence[Entry], measurand: str, settings: Settings) -> Floats:
    correlation = np.eye(len(entries))
    for index, stated in enumerate(settings.choices.correlations or []):
        spot = settings.root / "correlations" / index
        r = correlation_coefficient(stated.r, spot)
        if not applies(stated.measurands, measurand):
            continue
        for i, j in _pairs_among(stated.between, entries):
            if correlation[i, j] not in (0, r):
                cause = f"{listed((entries[i].lab, entries[j].lab))} already have a correlation."
                raise InputError(cause, "State each pair once.", spot.place)
            correlation[i, j] = r
    return correlation


def _pairs_among(labs: Sequence[str], entries: Sequence[Entry]) -> Iterator[tuple[int, int]]:
    """The positions of each two results of these laboratories, in both orders.

    A repeat goes with its laboratory. It is correlated with that only if both are named.
    """
    names = [name_key(e.lab if applies(labs, e.lab) else e.repeat_of) for e in entries]
    members = [index for index, name in enumerate(names) if name in map(name_key, labs)]
    return ((i, j) for i, j in itertools.permutations(members, 2) if names[i] != names[j])


def _pairs_across_loops(entries: Sequence[Entry]) -> Iterator[tuple[int, int]]:
    """The positions of each two results that one laboratory has in two loops, in both orders."""
    if not any(entry.loop for entry in entries):
        return
    for (i, first), (j, second) in itertools.permutations(enumerate(entries), 2):
        if first.loop != second.loop and first.lab == second.lab and not first.repeat_of:
            yield i, j


def _between_loops(first: Entry, second: Entry, settings: Settings) -> float:
    """Their correlation, from the choices or else from the table."""
    if text := for_name(settings.choices.loop_correlation, first.lab):
        return correlation_coefficient(text, settings.root / "loop_correlation")
    in_table = {r for r in (first.loop_correlation, second.loop_correlation) if r is not None}
    if len(in_table) != 1 or not all(abs(r) < 1 for r in in_table):
        raise InputError(
            f"{quoted(first.lab)} is in two loops, and needs one correlation below 1 between them.",
            'Add --loop-correlation R, or a column "r between loops". At 0 the loops stay apart.',
            second.place,
        )
    return in_table.pop()
