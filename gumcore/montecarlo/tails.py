"""Merges one output's summaries as they come, in bounded memory.

Up to EXACT_TRIALS, every value of the tails is kept. Beyond that, each group of chunks is sorted,
and one value in `step` stands for those around it. Any count of values is then wrong by less than
`step` in each group, so a quantile's probability is wrong by about step/GROUP_TRIALS at most.
"""

import math

import numpy as np

from gumcore import limits
from gumcore.montecarlo import memory
from gumcore.montecarlo.kernel.jit import Floats
from gumcore.montecarlo.program import CHUNK
from gumcore.montecarlo.summaries import Summary

_CHUNKS_IN_A_GROUP = 64
GROUP_TRIALS = _CHUNKS_IN_A_GROUP * CHUNK
_FIRST_ROOM = 2**20  # values, where they are thinned


def thinning_for(trials: int, share_kept: float) -> int:
    """The step: one value in this many is kept. The tails hold `share_kept` values a trial."""
    if trials <= limits.EXACT_TRIALS:
        return 1
    return math.ceil(trials * share_kept / limits.THINNED_VALUES)


class _Tail:
    """One tail in one buffer. An array for each chunk would touch new memory twice, slowly."""

    def __init__(self, step: int, direction: int) -> None:
        self._step, self._direction = step, direction  # 1 for a lower tail, -1 for an upper
        self._values = np.empty(0)
        self._length = self._thinned = 0

    def add(self, values: Floats, chunks_expected: int) -> None:
        end = self._length + len(values)
        if end > len(self._values):
            expected = int(1.1 * len(values) * chunks_expected)
            larger = memory.empty(max(2 * end, expected if self._step == 1 else _FIRST_ROOM))
            larger[: self._length] = self.values
            self._values = larger
        self._values[self._length : end] = values
        self._length = end

    @property
    def values(self) -> Floats:
        return self._values[: self._length]

    def thin(self) -> None:
        """Thin the values added since the last call, keeping the middle one of each step.

        Of the outermost step, the extreme itself is kept, since an erratic u shows by it.
        """
        inward = np.sort(self.values[self._thinned :])[:: self._direction]
        kept = inward[self._step // 2 :: self._step]
        if len(kept):
            kept[0] = inward[0]
        self._length = self._thinned
        self.add(kept, 0)
        self._thinned = self._length


class Tails:
    """The running summary of one output."""

    def __init__(self, step: int, chunks_expected: int) -> None:
        self._step, self._chunks_expected = step, chunks_expected
        self._lower, self._upper = _Tail(step, 1), _Tail(step, -1)
        self._chunks = self._valid = self._up_to_low = self._down_to_high = 0
        self._total = self._total_of_squares = 0.0

    def add(self, summary: Summary) -> None:
        self._chunks += 1
        self._valid += summary.valid
        self._total += summary.total
        self._total_of_squares += summary.total_of_squares
        self._up_to_low += summary.up_to_low
        self._down_to_high += summary.down_to_high
        self._lower.add(summary.lower, self._chunks_expected)
        self._upper.add(summary.upper, self._chunks_expected)
        if self._chunks % _CHUNKS_IN_A_GROUP == 0:
            self._thin()

    def _thin(self) -> None:
        if self._step > 1:
            self._lower.thin()
            self._upper.thin()

    def merged(self) -> Summary:
        """The summary of all chunks. It counts all values, though its tails may be thinned."""
        self._thin()
        return Summary(
            valid=self._valid,
            total=self._total,
            total_of_squares=self._total_of_squares,
            lower=self._lower.values,
            up_to_low=self._up_to_low,
            upper=self._upper.values,
            down_to_high=self._down_to_high,
        )
