"""Rules that take results out of the reference value. Each records what it did and why."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np
from scipy import special

from gumcore import limits
from gumcore.comparison.estimation.fit import Fit, exceeds
from gumcore.comparison.estimation.means import Floats
from gumcore.comparison.estimation.sample import Mask
from gumcore.comparison.exclusion.subsets import largest_consistent_subsets
from gumcore.comparison.results import Step, Subset
from gumcore.rounding import format_fixed

_OUTLIER, _STRAGGLER = 0.01, 0.05  # significance levels, as in ISO 5725-2


@dataclass
class Screening:
    fit: Fit
    kept: Mask  # by the pilot's decision
    steps: list[Step] = field(default_factory=list)
    subsets: list[Subset] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    @property
    def removable(self) -> Mask:
        """Of two results, nothing can say which is wrong. A line needs one more."""
        fit = self.fit
        in_own_loop = fit.sample.design @ fit.sample.design[fit.contributing].sum(axis=0)
        removable = (
            fit.contributing & ~self.kept & (in_own_loop > 2 + (fit.choices.drift == "linear"))
        )
        if fit.choices.drift == "linear":
            months = fit.sample.months[fit.contributing]
            dates, counts = np.unique(months, return_counts=True)
            removable &= (len(dates) > 2) | ~np.isin(fit.sample.months, dates[counts == 1])
        return np.asarray(removable)

    def worst(self, scores: Floats) -> int | None:
        """The removable result with the largest score. Ties go by name, not by their order."""
        candidates = np.flatnonzero(self.removable & np.isfinite(scores))
        if not len(candidates):
            return None
        tied = candidates[scores[candidates] >= scores[candidates].max() * (1 - 1e-9)]
        return int(min(tied, key=lambda index: self.fit.sample.entries[index].lab))

    def record(self, index: int, action: str, reason: str, statistic: float, limit: float) -> None:
        entry, rule = self.fit.sample.entries[index], self.fit.choices.exclude
        self.steps.append(Step.on(entry, action, rule, reason, statistic=statistic, limit=limit))
        if action == "exclude":
            contributing = self.fit.contributing.copy()
            contributing[index] = False
            self.fit = Fit(self.fit.sample, self.fit.choices, contributing)


def _by_en(screening: Screening) -> None:
    while (index := screening.worst(scores := abs(screening.fit.normalised))) is not None:
        if not exceeds(score := float(scores[index]), 1):
            break
        screening.record(
            index, "exclude", f"|En| = {format_fixed(score, 2)} is the largest above 1", score, 1.0
        )


def _by_birge(screening: Screening) -> None:
    while (test := screening.fit.consistency) and not test.passed:
        if (index := screening.worst(abs(screening.fit.normalised))) is None:
            break
        ratio, limit = (format_fixed(x, 2) for x in (test.birge_ratio, test.birge_limit))
        reason = f"the Birge ratio {ratio} exceeds {limit}, and this is the largest |En|"
        screening.record(index, "exclude", reason, test.birge_ratio, test.birge_limit)


def grubbs_limit(count: int, significance: float) -> float:
    """For one outlier on either side."""
    t = float(special.stdtrit(count - 2, significance / (2 * count)))
    return (count - 1) / math.sqrt(count) * math.sqrt(t * t / (count - 2 + t * t))


def _by_grubbs(screening: Screening) -> None:
    """On the values as reported, so before any line is fitted to them."""
    values = screening.fit.sample.values
    while screening.removable.any() and (spread := values[screening.fit.contributing].std(ddof=1)):
        contributing = screening.fit.contributing
        scores = abs(values - values[contributing].mean()) / spread
        outlier, straggler = (
            grubbs_limit(int(contributing.sum()), s) for s in (_OUTLIER, _STRAGGLER)
        )
        index = screening.worst(scores)
        if index is None or not exceeds(scores[index], outlier):
            for index in np.flatnonzero(screening.removable & (scores > straggler)).tolist():
                screening.record(
                    index,
                    "straggler",
                    _grubbs(scores[index], straggler, 5),
                    float(scores[index]),
                    straggler,
                )
            return
        screening.record(
            index, "exclude", _grubbs(scores[index], outlier, 1), float(scores[index]), outlier
        )


def _grubbs(score: float, limit: float, percent: int) -> str:
    return (
        f"Grubbs' statistic {format_fixed(score, 3)} exceeds {format_fixed(limit, 3)} ({percent} %)"
    )


def _by_largest_subset(screening: Screening) -> None:
    fit, entries = screening.fit, screening.fit.sample.entries
    if not screening.removable.any():
        return
    own = sorted(np.flatnonzero(fit.contributing).tolist(), key=lambda index: entries[index].lab)
    variances, kept = fit.sample.covariance.diagonal()[own], ~screening.removable[own]
    found = largest_consistent_subsets(fit.corrected[own], variances, kept, limits.SUBSETS + 1)
    if not found:
        screening.warnings.append("No subset is consistent, so nothing is excluded")
        return
    if found[limits.SUBSETS :]:
        screening.warnings.append(
            f"Only the {limits.SUBSETS} best of the largest consistent subsets are listed"
        )
    outside = [(chi, [i for n, i in enumerate(own) if n not in members]) for chi, members in found]
    outside.sort(key=lambda subset: (round(subset[0], 8), [entries[i].lab for i in subset[1]]))
    chi_squared, excluded = outside[0]
    limit = float(special.chdtri(len(own) - len(excluded) - 1, 0.05))
    for index in excluded:
        if screening.removable[index]:
            reason = (
                "it is outside the largest consistent subset, "
                f"whose χ² is {format_fixed(chi_squared, 2)}"
            )
            screening.record(index, "exclude", reason, chi_squared, limit)
    screening.subsets = [
        Subset(without=tuple(entries[i].lab for i in indices), chi_squared=chi)
        for chi, indices in outside[: limits.SUBSETS]
    ]


RULES: dict[str, Callable[[Screening], None]] = {
    "none": lambda _: None,
    "en": _by_en,
    "birge": _by_birge,
    "grubbs": _by_grubbs,
    "largest-subset": _by_largest_subset,
}
