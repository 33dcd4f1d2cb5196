"""Applies a comparison's choices to each measurand's results, up to its first fit."""

import itertools
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from gumcore.comparison.data import Entry, Measurand, name_key
from gumcore.comparison.estimation.algebra import Mask
from gumcore.comparison.estimation.fit import Fit
from gumcore.comparison.estimation.sample import Sample
from gumcore.comparison.methods import ESTIMATORS
from gumcore.comparison.preparation.checks import check_names
from gumcore.comparison.preparation.covariance import covariance_of
from gumcore.comparison.preparation.decisions import check_decisions, decision_on
from gumcore.comparison.preparation.formulas import formula_at
from gumcore.comparison.preparation.stability import Calendar, require_dates, scatter_of_pilot
from gumcore.comparison.results import Step
from gumcore.comparison.settings import Settings, for_name
from gumcore.errors import InputError, quoted

_IGNORED = "its row in the table of results is set to be ignored"


@dataclass(frozen=True)
class Prepared:
    fit: Fit
    kept: Mask  # the results that the pilot protects from the exclusion rule
    steps: list[Step]  # the pilot's decisions
    sigma_pt: float | None


class Preparation:
    def __init__(
        self, settings: Settings, measurands: Sequence[Measurand], trials: int, seed: int
    ) -> None:
        check_names(settings, measurands)
        check_decisions(settings, measurands)
        self._settings, self._choices = settings, settings.choices
        self._trials, self._seed = trials, seed
        self.calendar = Calendar(measurands)

    def prepared(self, measurand: Measurand) -> Prepared | None:
        """The measurand, ready for the exclusion rule. None if a loop has nothing to contribute."""
        entries, actions, steps = self._after_decisions(measurand)
        contributing = np.array([*map(self._contributes, entries, actions)], bool)
        served_loops = {entry.loop for entry in itertools.compress(entries, contributing)}
        if not served_loops or served_loops != {entry.loop for entry in entries}:
            return None

        self._require_uncertainties(entries)
        sample = self._sample(measurand, entries)
        if self._choices.drift != "none":
            require_dates(sample, contributing, self._settings)
        sample = replace(sample, instability=self._instability(measurand, sample, contributing))
        return Prepared(
            fit=Fit(sample, self._choices, contributing),
            kept=np.array(actions) == "keep",
            steps=steps,
            sigma_pt=self._sigma_pt(measurand),
        )

    def _after_decisions(self, measurand: Measurand) -> tuple[list[Entry], list[str], list[Step]]:
        """The results that are not withdrawn, the pilot's action on each, and the record."""
        entries, actions = [], []
        steps = [
            Step(lab=row.lab, loop=row.loop or None, action="withdraw", by="pilot", reason=_IGNORED)
            for row in measurand.ignored
        ]
        for entry in measurand.entries:
            action = ""
            if decision := decision_on(entry, measurand.name, self._settings):
                action = decision.action
                steps.append(Step.on(entry, action, "pilot", decision.reason))
            if action != "withdraw":
                entries.append(entry)
                actions.append(action)
        return entries, actions, steps

    def _contributes(self, entry: Entry, action: str) -> bool:
        if self._choices.reference_lab:
            return name_key(entry.lab) == name_key(self._choices.reference_lab)
        return entry.contributes and action != "exclude"

    def _require_uncertainties(self, entries: Sequence[Entry]) -> None:
        choices = self._choices
        are_needed = (
            choices.estimator.needs_uncertainties
            or choices.rule.needs_uncertainties
            or choices.correlations
        )
        for entry in entries:
            if entry.uncertainty == 0:
                raise InputError(
                    f"{quoted(entry.lab)} has an uncertainty of zero.",
                    "No measurement is exact, and it would take all the weight. "
                    "Give its real uncertainty.",
                    entry.place,
                )
            if entry.uncertainty is None and are_needed:
                names = [name for name in ESTIMATORS if not ESTIMATORS[name].needs_uncertainties]
                raise InputError(
                    f"{quoted(entry.lab)} has a value, but no uncertainty.",
                    "Give it, or clear the value too. "
                    f"Only --reference {' or '.join(names)} does without.",
                    entry.place,
                )

    def _sample(self, measurand: Measurand, entries: Sequence[Entry]) -> Sample:
        """The sample as yet without an instability, which may have to be found from it."""
        if self._choices.drift == "none":
            months = np.zeros(len(entries))
        else:
            months = np.array([self.calendar.months_until(entry.date) for entry in entries])
        return Sample(
            name=measurand.name,
            unit=measurand.unit,
            entries=entries,
            covariance=covariance_of(entries, measurand.name, self._settings),
            months=months,
            instability=0.0,
            trials=self._trials,
            seed=self._seed,
        )

    def _instability(self, measurand: Measurand, sample: Sample, contributing: Mask) -> float:
        text = for_name(self._choices.instability, measurand.name)
        if not text:
            return 0.0
        if text == "pilot":
            return scatter_of_pilot(Fit(sample, self._choices, contributing), self._settings)
        return formula_at(text, measurand, self._settings, self._settings.root / "instability")

    def _sigma_pt(self, measurand: Measurand) -> float | None:
        text = for_name(self._choices.sigma_pt, measurand.name)
        if not text:
            return None
        return formula_at(text, measurand, self._settings, self._settings.root / "sigma_pt")
