"""From the final fit of a measurand to its results, one for each loop."""

import datetime
import math
import statistics
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import get_args

import numpy as np
from scipy import special

from gumcore.comparison.data import Entry
from gumcore.comparison.equivalence import degrees as equivalence
from gumcore.comparison.equivalence.degrees import ratio
from gumcore.comparison.equivalence.linking import Linked
from gumcore.comparison.estimation.fit import COVERAGE_FACTOR, Fit
from gumcore.comparison.exclusion.rules import Screening
from gumcore.comparison.results import Alternative, Drift, LabResult, MeasurandResult, Stability
from gumcore.comparison.schema import Reference


@dataclass(frozen=True)
class Statement:
    screening: Screening
    sigma_pt: float | None
    start: datetime.date
    linked: Linked | None

    def results(self) -> Iterator[MeasurandResult]:
        fit, sample = self.screening.fit, self.screening.fit.sample
        solution, test, labs = fit.solution, fit.consistency, list(self._labs())
        for column, loop in enumerate(sample.loops):
            members = np.flatnonzero(sample.design[:, column]).tolist()
            entries = [sample.entries[index] for index in members]
            internal = float(test.internal[column]) if test else None
            covariances = dict(zip(sample.loops, solution.covariance[column].tolist(), strict=True))
            yield MeasurandResult(
                name=sample.name,
                unit=sample.unit.symbol,
                loop=loop or None,
                reference=sample.origin + float(solution.references[column]),
                u_reference=math.sqrt(covariances.pop(loop)),
                tau=solution.tau,
                chi_squared=test.chi_squared if test else None,
                dof=test.dof if test else None,
                p_value=test.p_value if test else None,
                u_internal=internal,
                u_external=internal * test.birge_ratio if test and internal else None,
                birge=test.birge_ratio if test else None,
                birge_limit=test.birge_limit if test else None,
                consistent=test.passed if test else None,
                u_instability=sample.instability,
                labs=tuple(labs[index] for index in members),
                steps=tuple(step for step in self.screening.steps if step.loop == (loop or None)),
                subsets=tuple(self.screening.subsets),
                drift=_drift(fit, self.start) if fit.choices.drift != "none" else None,
                stability=tuple(_stability(entries)),
                alternatives=tuple(_alternatives(fit)) if fit.choices.side_by_side else (),
                pairs=tuple(equivalence.pairs_of(fit, members)) if fit.choices.pairs else (),
                loop_covariances=covariances,
                link=self.linked[0] if self.linked else None,
            )

    def _labs(self) -> Iterator[LabResult]:
        fit, sample = self.screening.fit, self.screening.fit.sample
        intervals, sampled = (
            equivalence.median_intervals(fit),
            equivalence.sampled_equivalences(fit),
        )
        is_robust = fit.choices.reference == "algorithm-a"
        sigma = self.sigma_pt or (fit.solution.tau if is_robust else None)
        u_references = np.sqrt(sample.design @ fit.solution.covariance.diagonal()).tolist()
        excluded = {
            (step.lab, step.loop or "") for step in self.screening.steps if step.action == "exclude"
        }
        columns = (fit.contributing, fit.corrected, fit.deviations, fit.expanded, fit.normalised)
        rows = zip(sample.entries, *(column.tolist() for column in columns), strict=True)
        for index, (entry, contributes, corrected, deviation, expanded, normalised) in enumerate(
            rows
        ):
            status = (
                "excluded"
                if (entry.lab, entry.loop) in excluded
                else "repeat"
                if entry.repeat_of
                else "not contributing"
            )
            yield LabResult(
                lab=entry.lab,
                value=entry.value,
                u=entry.uncertainty,
                u_source=entry.origin,
                date=entry.date.isoformat() if entry.date else None,
                corrected=entry.value + (corrected - float(sample.values[index])),
                d=deviation,
                U_d=expanded if entry.uncertainty else None,
                En=normalised if entry.uncertainty and math.isfinite(normalised) else None,
                interval=intervals[index] if intervals else None,
                contributes=contributes,
                status="contributes" if contributes else status,
                scores=equivalence.scores_of(fit, index, u_references[index], sigma)
                if sigma or is_robust
                else None,
                monte_carlo=sampled[index] if sampled else None,
                linked=self.linked[1].get(index) if self.linked else None,
            )


def _drift(fit: Fit, start: datetime.date) -> Drift:
    slope, uncertainty, dof = fit.slope
    t = slope / uncertainty if uncertainty else math.copysign(math.inf, slope) if slope else 0.0
    p_value = 2 * float(special.ndtr(-abs(t)) if math.isinf(dof) else special.stdtr(dof, -abs(t)))
    return Drift(
        start=start.isoformat(),
        slope=slope,
        u_slope=uncertainty,
        t=t,
        dof=dof,
        p_value=p_value,
        significant=p_value < 0.05,
    )


def _stability(entries: Sequence[Entry]) -> Iterator[Stability]:
    for lab in dict.fromkeys(entry.repeat_of for entry in entries if entry.repeat_of):
        own = [entry for entry in entries if lab in (entry.lab, entry.repeat_of)]
        own.sort(key=lambda entry: bool(entry.repeat_of))
        if all(entry.date for entry in own):
            own.sort(key=lambda entry: entry.date or datetime.date.min)
        first, last = own[0], own[-1]
        change, known = last.value - first.value, first.uncertainty and last.uncertainty
        expanded = (
            COVERAGE_FACTOR * math.hypot(first.uncertainty or 0, last.uncertainty or 0)
            if known
            else None
        )
        if own[1:]:
            scatter = statistics.stdev(entry.value for entry in own)
            yield Stability(
                lab=lab,
                measurements=len(own),
                change=change,
                U_change=expanded,
                En=ratio(change, expanded),
                s=scatter,
            )


def _alternatives(fit: Fit) -> Iterator[Alternative]:
    """Each from the results that contribute to the chosen one."""
    has_uncertainties = fit.sample.covariance.diagonal().all()
    variants = [
        (name, "reported")
        for name in get_args(Reference)
        if has_uncertainties or name == "algorithm-a"
    ]
    variants.insert(2, ("mean", "spread"))
    everyone = np.array([entry.contributes for entry in fit.sample.entries])
    for name, basis in variants:
        choices = fit.choices.model_copy(
            update={"reference": name, "u_reference": basis, "reference_lab": None}
        )
        solution = Fit(
            fit.sample, choices, everyone if fit.choices.reference_lab else fit.contributing
        ).solution
        yield Alternative(
            method=name if basis == "reported" else f"{name}, u from the spread",
            reference=fit.sample.origin + float(solution.references[0]),
            u_reference=math.sqrt(solution.covariance[0, 0]),
        )
