"""Gathers one output's summaries in bounded memory.

Up to EXACT_TRIALS, every value of the tails is kept. Beyond that, each group of chunks is sorted,
and one value in `step` stands for those around it. Any count of values is then wrong by less than
`step` in each group, so a quantile's probability is wrong by about step/GROUP_TRIALS at most.
"""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from gumcore import limits
from gumcore.montecarlo.kernel.jit import Floats
from gumcore.montecarlo.program import CHUNK
from gumcore.montecarlo.summaries import Summary

_CHUNKS_IN_A_GROUP = 64
GROUP_TRIALS = _CHUNKS_IN_A_GROUP * CHUNK


def thinning_for(trials: int, share_kept: float) -> int:
    """`share_kept` is the values in all tails, for each trial."""
    if trials <= limits.EXACT_TRIALS:
        return 1
    return math.ceil(trials * share_kept / limits.THINNED_VALUES)


class Tails:
    """The counts of its summaries are of all values. Their tails may be thinned."""

    def __init__(self, step: int) -> None:
        self._step = step
        self._groups: list[Summary] = []
        self._recent: list[Summary] = []

    def add(self, summary: Summary) -> None:
        self._recent.append(summary)
        if self._step > 1 and len(self._recent) == _CHUNKS_IN_A_GROUP:
            self._groups.append(self._thinned())
            self._recent = []

    def latest(self, count: int) -> Sequence[Summary]:
        return self._recent[-count:]

    def summaries(self) -> Sequence[Summary]:
        if self._step == 1 or not self._recent:
            return self._groups or self._recent
        return [*self._groups, self._thinned()]

    def _thinned(self) -> Summary:
        sums = ("valid", "total", "total_of_squares", "up_to_low", "down_to_high")
        figures = {name: sum(getattr(each, name) for each in self._recent) for name in sums}
        lower = np.sort(np.concatenate([each.lower for each in self._recent]))
        upper = np.sort(np.concatenate([each.upper for each in self._recent]))
        return replace(
            self._recent[0], lower=self._some(lower), upper=self._some(upper[::-1]), **figures
        )

    def _some(self, inward: Floats) -> Floats:
        """The middle of each step, but for the extreme itself, by which an erratic u shows."""
        kept = inward[self._step // 2 :: self._step].copy()
        kept[:1] = inward[: min(len(kept), 1)]
        return kept
