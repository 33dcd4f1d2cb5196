"""What a budget requires of a claim, by the GUM and by Monte Carlo."""

import math
from collections.abc import Iterator

import numpy as np

from gumcore.budget.budget import Budget, t_factor
from gumcore.capability.claims import Axes, Claim, claimed_at
from gumcore.capability.curve import USUAL_K, BudgetCurve, stated_k
from gumcore.capability.notation import Range, clean, value_of
from gumcore.capability.requirement import Requirement, split
from gumcore.capability.results import BudgetPoint, SourceTerms
from gumcore.errors import InputError, Place
from gumcore.montecarlo.simulation import Progress
from gumcore.rounding import format_dof, format_number

_SAMPLED_POINTS = 9
_SCREENING = 10  # times fewer trials, at every other value


class BudgetBasis:
    def __init__(
        self,
        budget: Budget,
        output: str | None,
        over: Range | None,
        k: float | None,
        *,
        has_one_k: bool,
        progress: Progress | None,
    ) -> None:
        """A new claim states one k. One that is checked need only cover the budget everywhere."""
        self._progress, self._done = progress or (lambda *_: None), (0, 1)
        self._curve = BudgetCurve(budget, output, over, lambda: self._progress(*self._done))
        self._over = over
        self._axes = (
            Axes(self._curve.unit, over.symbol, over.unit) if over else Axes(self._curve.unit)
        )
        self.replaced, self.notes = self._curve.replaced, list[str]()
        self._sampled: dict[float, float | None] = {}
        self._growth = (np.zeros(1), np.ones(1))
        ends = (over.low, over.high, float(over.unit.factor)) if over else (0.0, 0.0, 1.0)
        self.requirement = Requirement.of(self._needed, *ends)

        points = [self._curve.at(x) for x in self.requirement.x]
        if not any(point.u for point in points):
            fix = "Give its inputs their uncertainties."
            raise InputError("the budget gives u = 0.", fix, Place(budget.declaration.root.file))
        strictest = max(points, key=lambda point: point.k)
        largest = stated_k(strictest.k)
        self.k = max(k or USUAL_K, largest if has_one_k else min(stated_k(p.k) for p in points))
        self.probability = max(budget.coverage.probability, math.erf((k or USUAL_K) / math.sqrt(2)))
        if largest > (k or USUAL_K):
            is_own = budget.coverage.probability > 0.9546
            where = self._where(self.requirement.x[points.index(strictest)])
            reason = (
                "The budget's coverage" if is_own else f"ν_eff = {format_dof(strictest.dof)}{where}"
            )
            scope = ", which is used over the whole range" * bool(over and has_one_k)
            self.notes.append(f"{reason} calls for k = {largest:g}{scope}.")

    def _where(self, x: float) -> str:
        return f" at {self._axes.symbol} = {value_of(x, self._axes)}" if self._over else ""

    @property
    def warnings(self) -> list[str]:
        return list(self._curve.warnings)

    def _by_gum(self, x: float) -> float:
        point = self._curve.at(x)
        return max(self.k, point.k) * point.u

    def _needed(self, x: float) -> float:
        return self._by_gum(x) * float(np.interp(x, *self._growth))

    def check_by_monte_carlo(self, trials: int, seed: int) -> None:
        """A short run at every value, and a full one at some, and wherever the short one doubts."""
        ends = self.requirement.ends
        chosen = set(np.linspace(0, len(ends) - 1, _SAMPLED_POINTS).round())
        ratios = np.ones(len(ends))
        for index, x in enumerate(ends):
            by_gum, few = self._by_gum(x) or math.inf, trials // _SCREENING
            if index not in chosen:
                rough = self._curve.sampled(x, self.probability, few, seed, is_stated=False)
                ratios[index] = (rough or 0) / by_gum
            if index in chosen or ratios[index] > 1 + self._noise(few) / 2:
                self._sampled[x] = self._curve.sampled(
                    x, self.probability, trials, seed, is_stated=True
                )
                ratios[index] = (self._sampled[x] or 0) / by_gum
            self._done = index + 1, len(ends)
            self._progress(*self._done)
        worst = max((i for i, x in enumerate(ends) if x in self._sampled), key=ratios.__getitem__)
        if ratios[worst] > 1 + self._noise(trials):
            self._growth = ends, np.maximum(ratios, 1)
            more = format_number(100 * (ratios[worst] - 1), 2)
            self.notes.append(
                f"The GUM interval is too short: Monte Carlo needs {more} % more"
                f"{self._where(ends[worst])}, and the claim must allow for that."
            )

    def _noise(self, trials: int) -> float:
        """Four standard deviations of an end of a normal interval, over its half-width."""
        tail, z = (1 - self.probability) / 2, t_factor(self.probability, math.inf)
        density = math.exp(-z * z / 2) / math.sqrt(2 * math.pi)
        return 4 * math.sqrt(tail / trials) / density / z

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
