"""What a budget requires of a claim, by the GUM and by Monte Carlo."""

import math
from collections.abc import Iterator

import numpy as np

from gumcore.budget.budget import Budget
from gumcore.capability.claims import Axes, Claim, claimed_at
from gumcore.capability.curve import BudgetCurve, stated_k
from gumcore.capability.notation import Range, clean, value_of
from gumcore.capability.requirement import Requirement, split
from gumcore.capability.results import BudgetPoint, SourceTerms
from gumcore.errors import InputError, Place
from gumcore.montecarlo.simulation import Progress
from gumcore.rounding import format_dof, format_number

_SAMPLED_POINTS = 9
_NOISE = 5.0  # over √trials: some five standard deviations of a normal interval's half-width


class BudgetBasis:
    def __init__(
        self, budget: Budget, output: str | None, over: Range | None, k: float | None
    ) -> None:
        self._curve, self._over = BudgetCurve(budget, output, over), over
        self._axes = (
            Axes(self._curve.unit, over.symbol, over.unit) if over else Axes(self._curve.unit)
        )
        self.replaced, self.notes = self._curve.replaced, list[str]()
        self._sampled: dict[float, float] = {}
        self._growth = (np.zeros(1), np.ones(1))
        ends = (over.low, over.high, float(over.unit.factor)) if over else (0.0, 0.0, 1.0)
        self.requirement = Requirement.of(self._needed, *ends)

        points = [self._curve.at(x) for x in self.requirement.x]
        if not any(point.u for point in points):
            fix = "Give its inputs their uncertainties."
            raise InputError("the budget gives u = 0.", fix, Place(budget.declaration.root.file))
        strictest = max(points, key=lambda point: point.k)
        self.k = max(k or 0, stated_k(strictest.k))
        self.probability = max(budget.coverage.probability, math.erf((k or 2) / math.sqrt(2)))
        if self.k > (k or 2):
            is_own = budget.coverage.probability > 0.9546
            reason = "the budget's coverage" if is_own else f"ν_eff = {format_dof(strictest.dof)}"
            self.notes.append(f"k is {self.k:g}, as {reason} calls for.")

    @property
    def warnings(self) -> list[str]:
        return list(self._curve.warnings)

    def _by_gum(self, x: float) -> float:
        point = self._curve.at(x)
        return max(self.k, point.k) * point.u

    def _needed(self, x: float) -> float:
        return self._by_gum(x) * float(np.interp(x, *self._growth))

    def check_by_monte_carlo(self, trials: int, seed: int, progress: Progress | None) -> None:
        ends = self.requirement.ends
        places = np.unique(ends[np.linspace(0, len(ends) - 1, _SAMPLED_POINTS).round().astype(int)])
        for done, x in enumerate(places, 1):
            if (width := self._curve.sampled(x, self.probability, trials, seed)) is not None:
                self._sampled[x] = width
            if progress:
                progress(done, len(places))
        ratios = np.array(
            [self._sampled.get(x, 0.0) / (self._by_gum(x) or math.inf) for x in places]
        )
        if ratios.max() > 1 + _NOISE / math.sqrt(trials):
            self._growth = places, np.maximum(ratios, 1)
            where = (
                f" at {self._axes.symbol} = {value_of(places[ratios.argmax()], self._axes)}"
                * bool(self._over)
            )
            self.notes.append(
                "The GUM interval is too short: Monte Carlo needs "
                f"{format_number(100 * (ratios.max() - 1), 2)} % more{where}, "
                "and the claim allows for that."
            )

    def points(self, claim: Claim, axes: Axes) -> Iterator[BudgetPoint]:
        shown = axes.unit.difference_from_si
        for x in self.requirement.ends:
            point, sampled = self._curve.at(x), self._sampled.get(x)
            yield BudgetPoint(
                value=clean(x, axes.variable_unit) if self._over else None,
                claim=shown(float(claimed_at(claim, x))),
                U=shown(self._needed(x)),
                u=shown(point.u),
                dof=point.dof,
                monte_carlo=None if sampled is None else shown(sampled),
            )

    def sources(self, axes: Axes) -> Iterator[SourceTerms]:
        """Each one's part in a and b, if u² is a² + b²x²."""
        of_u = Requirement(
            lambda x: self._curve.at(x).u, self.requirement.ends, self.requirement.ends
        )
        if (whole := of_u.exact()) is None:
            return
        near, far = of_u.extremes
        small, large = (self._curve.at(x).variances for x in (near, far))
        for name in large:
            sign = math.copysign(
                1, small.get(name, 0.0) + large[name]
            )  # correlations may take away
            terms = split((near, far), [sign * small.get(name, 0.0), sign * large[name]])
            a, b = (
                sign * self.k * math.sqrt(term) if term > 1e-6 * total**2 > 0 else 0.0
                for term, total in zip(terms, (whole.a, whole.b), strict=True)
            )
            if a or b:
                units = axes.unit, axes.coefficient_unit
                yield SourceTerms(
                    name=name, a=units[0].difference_from_si(a), b=units[1].difference_from_si(b)
                )
