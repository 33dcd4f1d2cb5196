"""A budget's uncertainty as a function of one parameter, in SI units."""

import math
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, replace

from gumcore.budget.budget import Budget, Coverage, Output
from gumcore.budget.library import one_output
from gumcore.budget.loading import build
from gumcore.capability.device import with_best_device
from gumcore.capability.notation import Range
from gumcore.errors import InputError, Place, located, quoted
from gumcore.montecarlo.simulation import simulate
from gumcore.montecarlo.workers import available_threads
from gumcore.propagation.gum import Propagation
from gumcore.propagation.law import coverage_factor
from gumcore.propagation.results import GumResult
from gumcore.propagation.sampled import doubts_about_output, doubts_about_run

USUAL_K = 2.0
_STILL_USUAL = 2.05  # Student's t at some fifty degrees of freedom


@dataclass(frozen=True)
class Point:
    budget: Budget
    output: Output
    u: float
    dof: float
    k: float  # the largest of 2, the budget's own, and what ν_eff calls for
    variances: dict[str, float]  # by source


def stated_k(needed: float) -> float:
    return USUAL_K if needed <= _STILL_USUAL else math.ceil(100 * needed - 1e-6) / 100


class BudgetCurve:
    def __init__(
        self, budget: Budget, output: str | None, over: Range | None, pulse: Callable[[], None]
    ) -> None:
        """`pulse` is called often, so that a caller can stop the work."""
        self._pulse = pulse
        self._declaration, self.replaced = with_best_device(budget.declaration)
        self._output, self._over = output, over
        self._points: dict[float, Point] = {}
        self.warnings = dict.fromkeys([*budget.input_warnings, *budget.model_warnings])
        self._place = Place(budget.declaration.root.file)
        with located(self._place):
            self.unit = one_output(budget, output).unit.difference()
            if over and over.symbol in budget.declaration.content.inputs:
                fix = 'Declare a parameter, and give the input "value: = that parameter".'
                raise InputError(
                    f"{quoted(over.symbol)} is an input, and a range needs a parameter.", fix
                )

    def at(self, x: float) -> Point:
        if x not in self._points:
            self._pulse()
            settings = {}
            if over := self._over:
                settings[over.symbol] = (
                    f"{over.unit.difference_from_si(x):.15g} {over.unit.symbol}".strip()
                )
            try:
                self._points[x] = self._point(settings)
            except InputError as error:
                where = "".join(f"at {quoted(f'{n} = {v}')}, " for n, v in settings.items())
                raise InputError(
                    where + error.cause, error.fix, error.place or self._place
                ) from None
        return self._points[x]

    def _point(self, settings: dict[str, str]) -> Point:
        overrides = {**self._declaration.overrides, **settings}
        budget = build(replace(self._declaration, overrides=overrides))
        output = one_output(budget, self._output)
        budget = replace(budget, outputs=(output,))
        doubts: list[str] = []
        results = [Propagation(budget, 2).result(output, doubts)]
        # Second-order terms may be negative, and a claim takes no credit for that.
        if results[0] is None or results[0].u < results[0].u_first_order:
            results.append(Propagation(budget, 1).result(output, []))
        if (gum := results[-1]) is None:
            raise InputError(
                f"there is no GUM result. {doubts[0]}", "Narrow the range, or mend the model."
            )
        self.warnings |= dict.fromkeys(
            d for d in doubts if not d.startswith(("At ν_eff", "The law"))
        )
        self.warnings |= dict.fromkeys(budget.model_warnings)
        student = coverage_factor(Coverage(), gum.dof)
        k = max(USUAL_K, gum.k, student * (student > _STILL_USUAL))
        k = USUAL_K if k < 2.00001 else k  # 95.45 % stands for k = 2
        factor = float(output.unit.factor)
        variances = {name: variance * factor**2 for name, variance in _variances(gum).items()}
        return Point(budget, output, gum.u * factor, gum.dof, k, variances)

    def sampled(
        self, x: float, probability: float, trials: int, seed: int, *, is_stated: bool
    ) -> float | None:
        """The half-width about the estimate that holds a Monte Carlo coverage interval."""
        point = self.at(x)
        budget = replace(point.budget, coverage=Coverage(probability))
        run = simulate(budget, trials, seed, available_threads(), lambda *_: self._pulse(), ())
        doubts = [
            *(doubts_about_run(budget, run) if is_stated else ()),
            *doubts_about_output(point.output, run.outcomes[0], trials),
        ]
        # The same doubt has other figures at each point.
        known = {warning[-40:] for warning in self.warnings}
        self.warnings |= dict.fromkeys(doubt for doubt in doubts if doubt[-40:] not in known)
        if (statistics := run.outcomes[0].statistics) is None:
            return None
        estimate = point.output.node.value
        intervals = (statistics.symmetric, statistics.shortest)
        return min(max(estimate - each.low, each.high - estimate) for each in intervals)


def _variances(gum: GumResult) -> dict[str, float]:
    variances: dict[str, float] = defaultdict(float)
    for row in gum.rows:
        variances[row.name.partition("[")[0]] += row.contribution**2
    variances["correlations"] += gum.u_first_order**2 - math.fsum(variances.values())
    variances["second-order terms"] = gum.u**2 - gum.u_first_order**2
    return variances
