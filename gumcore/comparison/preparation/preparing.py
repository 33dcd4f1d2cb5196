"""Applies a comparison's choices to each measurand's results, up to the point of analysis."""

import datetime
import itertools
import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from gumcore.comparison.data import Entry, Measurand, for_measurand, name_key
from gumcore.comparison.estimation.fit import Fit
from gumcore.comparison.estimation.means import Floats
from gumcore.comparison.estimation.sample import Mask, Sample
from gumcore.comparison.preparation.covariance import covariance_of
from gumcore.comparison.preparation.decisions import check_decisions, decision_on
from gumcore.comparison.results import Step
from gumcore.comparison.settings import (
    Settings,
    for_name,
    formula_at,
    require_known,
)
from gumcore.errors import InputError, quoted

_DAYS_IN_A_MONTH = 365.25 / 12


@dataclass(frozen=True)
class Prepared:
    fit: Fit
    kept: Mask
    steps: list[Step]
    sigma_pt: float | None


class Preparation:
    def __init__(
        self, settings: Settings, measurands: Sequence[Measurand], trials: int, seed: int
    ) -> None:
        self._settings, self._choices = settings, settings.choices
        self._trials, self._seed = trials, seed
        dates = {entry.date for m in measurands for entry in m.entries if entry.date}
        self.start = min(dates, default=datetime.date.min)
        self._in_whole_months = all(date.day == 1 for date in dates)
        self._check_names(measurands)
        check_decisions(measurands, settings)

    def _check_names(self, measurands: Sequence[Measurand]) -> None:
        choices, root = self._choices, self._settings.root
        labs = list(dict.fromkeys(entry.lab for m in measurands for entry in m.entries))
        names = [measurand.name for measurand in measurands]
        for key in ("pilot", "reference_lab"):
            require_known([getattr(choices, key) or ""], labs, "laboratory", root / key)
        require_known(choices.loop_correlation or (), labs, "laboratory", root / "loop_correlation")
        for key in ("instability", "sigma_pt"):
            require_known(getattr(choices, key) or (), names, "measurand", root / key)
        for index, decision in enumerate(choices.decisions):
            require_known([decision.lab], labs, "laboratory", root / "decisions" / index)
            require_known(decision.measurands or (), names, "measurand", root / "decisions" / index)
        for index, stated in enumerate(choices.correlations or []):
            require_known(stated.between, labs, "laboratory", root / "correlations" / index)
            require_known(
                stated.measurands or (), names, "measurand", root / "correlations" / index
            )

    def prepared(self, measurand: Measurand) -> Prepared | None:
        """None if a loop has no result left to contribute."""
        entries, actions, steps = [], [], []
        for entry in measurand.entries:
            decision = decision_on(entry, measurand.name, self._settings)
            if decision:
                steps.append(Step.on(entry, decision.action, "pilot", decision.reason))
            if not decision or decision.action != "withdraw":
                entries.append(entry)
                actions.append(decision.action if decision else "")
        contributing = np.array([*map(self._contributes, entries, actions)], bool)
        loops = {entry.loop for entry in itertools.compress(entries, contributing)}
        if not loops or loops != {entry.loop for entry in entries}:
            return None

        self._require_uncertainties(entries)
        covariance = covariance_of(entries, measurand.name, self._settings)
        figures = (covariance, self._months(entries), 0.0, self._trials, self._seed)
        sample = Sample(measurand.name, measurand.unit, entries, *figures)
        self._require_dates(sample, contributing)
        instability = self._instability(sample, contributing, measurand)
        fit = Fit(replace(sample, instability=instability), self._choices, contributing)
        sigma = for_name(self._choices.sigma_pt, measurand.name)
        sigma_pt = (
            formula_at(sigma, measurand, self._settings, self._settings.root / "sigma_pt")
            if sigma
            else None
        )
        return Prepared(fit, np.array(actions) == "keep", steps, sigma_pt)

    def _contributes(self, entry: Entry, action: str) -> bool:
        if self._choices.reference_lab:
            return name_key(entry.lab) == name_key(self._choices.reference_lab)
        return entry.contributes and action != "exclude"

    def _require_uncertainties(self, entries: Sequence[Entry]) -> None:
        choices = self._choices
        optional = (
            choices.reference == "algorithm-a"
            and choices.exclude in ("none", "grubbs")
            and not choices.correlations
        )
        for entry in entries:
            if entry.uncertainty == 0:
                fix = (
                    "No measurement is exact, and it would take all the weight. "
                    "Give its real uncertainty."
                )
                raise InputError(
                    f"{quoted(entry.lab)} has an uncertainty of zero.", fix, entry.place
                )
            if entry.uncertainty is None and not optional:
                fix = "Give it, or clear the value too. Only --reference algorithm-a does without."
                raise InputError(
                    f"{quoted(entry.lab)} has a value, but no uncertainty.", fix, entry.place
                )

    def _months(self, entries: Sequence[Entry]) -> Floats:
        dates = [entry.date or self.start for entry in entries]
        if self._choices.drift == "none":
            return np.zeros(len(entries))
        if self._in_whole_months:
            return np.array(
                [12.0 * (d.year - self.start.year) + d.month - self.start.month for d in dates]
            )
        return np.array([(date - self.start).days / _DAYS_IN_A_MONTH for date in dates])

    def _require_dates(self, sample: Sample, contributing: Mask) -> None:
        drift = self._choices.drift
        if drift == "none":
            return
        for entry in sample.entries:
            if entry.date is None:
                cause = f"drift needs dates, and {quoted(entry.lab)} has none."
                raise InputError(cause, 'Give each result one, in a column "date".', entry.place)
        used = sample.of_lab(self._choices.pilot or "") if drift == "pilot" else contributing
        if len(set(sample.months[used])) < 2 or used.sum() < (2 if drift == "pilot" else 3):
            needed = (
                "two results of the pilot" if drift == "pilot" else "three contributing results"
            )
            cause = f"a drift{for_measurand(sample.name)} needs {needed}, on two dates or more."
            raise self._settings.error(
                "drift", cause, "Check the names and dates, or use --instability instead."
            )

    def _instability(self, sample: Sample, contributing: Mask, measurand: Measurand) -> float:
        text = for_name(self._choices.instability, measurand.name)
        if text != "pilot":
            return (
                formula_at(text, measurand, self._settings, self._settings.root / "instability")
                if text
                else 0.0
            )
        # Pooled over the loops, each of which has its own artefact.
        corrected = Fit(sample, self._choices, contributing).corrected
        of_pilot = sample.of_lab(self._choices.pilot or "")
        series = [own for loop in sample.design.T if len(own := corrected[of_pilot & (loop > 0)])]
        dof = sum(len(own) - 1 for own in series) - (self._choices.drift == "pilot")
        if dof < 1:
            cause = f"the pilot has too few results{for_measurand(sample.name)} for an instability."
            raise self._settings.error("instability", cause, "State it as a figure instead.")
        return math.sqrt(sum(len(own) * float(own.var()) for own in series) / dof)
