"""The covariance matrix of one measurand's results."""

import itertools
from collections.abc import Iterator, Sequence

import numpy as np

from gumcore.comparison.data import Entry, for_measurand, name_key
from gumcore.comparison.estimation.means import Floats
from gumcore.comparison.settings import Settings, applies, coefficient, for_name
from gumcore.errors import InputError, listed, quoted


def covariance_of(entries: Sequence[Entry], measurand: str, settings: Settings) -> Floats:
    correlation, spot = np.eye(len(entries)), settings.root / "correlations"
    for index, stated in enumerate(settings.choices.correlations or []):
        r = coefficient(stated.r, spot / index)
        for i, j in (
            _pairs(entries, stated.between) if applies(stated.measurands, measurand) else ()
        ):
            if correlation[i, j] not in (0, r):
                cause = f"{listed((entries[i].lab, entries[j].lab))} already have a correlation."
                raise InputError(cause, "State each pair once.", (spot / index).place)
            correlation[i, j] = r
    if any(entry.loop for entry in entries):
        for (i, a), (j, b) in itertools.permutations(enumerate(entries), 2):
            if a.loop != b.loop and a.lab == b.lab and not a.repeat_of:
                correlation[i, j] = _between_loops(a, b, settings)
    if np.count_nonzero(correlation) > len(entries) and np.linalg.eigvalsh(correlation)[0] < 1e-10:
        raise InputError(
            f"the correlations between the results{for_measurand(measurand)} cannot all hold.",
            "Check them. A pair that is not listed has r = 0.",
            spot.place,
        )
    deviations = np.array([entry.uncertainty or 0.0 for entry in entries])
    return np.asarray(correlation * np.outer(deviations, deviations))


def _pairs(entries: Sequence[Entry], labs: Sequence[str]) -> Iterator[tuple[int, int]]:
    """A repeat goes with its laboratory. It is correlated with that only if both are named."""
    names = [name_key(e.lab if applies(labs, e.lab) else e.repeat_of) for e in entries]
    members = [index for index, name in enumerate(names) if name in map(name_key, labs)]
    return ((i, j) for i, j in itertools.permutations(members, 2) if names[i] != names[j])


def _between_loops(first: Entry, second: Entry, settings: Settings) -> float:
    if text := for_name(settings.choices.loop_correlation, first.lab):
        return coefficient(text, settings.root / "loop_correlation")
    stated = {entry.loop_correlation for entry in (first, second)} - {None}
    if len(stated) != 1 or not abs(r := stated.pop() or 0.0) < 1:
        raise InputError(
            f"{quoted(first.lab)} is in two loops, and needs one correlation below 1 between them.",
            'Add --loop-correlation R, or a column "r between loops". At 0 the loops stay apart.',
            second.place,
        )
    return r
