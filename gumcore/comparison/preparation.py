"""Applies a comparison's choices to each measurand's results, up to the point of analysis."""

import datetime
import itertools
import statistics
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from gumcore.comparison.data import Entry, Measurand, name_key
from gumcore.comparison.estimators import Floats
from gumcore.comparison.fitting import Fit
from gumcore.comparison.results import Step
from gumcore.comparison.sample import Mask, Sample
from gumcore.comparison.schema import Decision
from gumcore.comparison.settings import (
    Settings,
    applies,
    coefficient,
    for_name,
    formula_at,
    require_known,
)
from gumcore.errors import InputError, listed, quoted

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
        """None if no result is left to contribute."""
        decisions = self._decisions(measurand)
        steps = [
            Step(lab=entry.lab, action=decision.action, by="pilot", reason=decision.reason)
            for entry in measurand.entries
            if (decision := decisions.get(name_key(entry.lab)))
        ]
        action = {lab: decision.action for lab, decision in decisions.items()}
        entries = [
            e
            for e in measurand.entries
            if "withdraw" not in (action.get(name_key(n)) for n in (e.lab, e.repeat_of))
        ]
        actions = np.array([action.get(name_key(entry.lab), "") for entry in entries])
        contributing = np.array([entry.contributes for entry in entries], bool) & (
            actions != "exclude"
        )
        if self._choices.reference_lab:
            contributing = np.array(
                [name_key(e.lab) == name_key(self._choices.reference_lab) for e in entries]
            )
        if {entry.loop for entry in itertools.compress(entries, contributing)} != {
            e.loop for e in entries
        } or not entries:
            return None
        self._require_uncertainties(entries)
        covariance, months = self._covariance(entries, measurand.name), self._months(entries)
        sample = Sample(
            measurand.name,
            measurand.unit,
            entries,
            covariance,
            months,
            0.0,
            self._trials,
            self._seed,
        )
        self._require_dates(sample, contributing)
        sample = replace(
            sample,
            instability=self._instability(Fit(sample, self._choices, contributing), measurand),
        )
        sigma = for_name(self._choices.sigma_pt, measurand.name)
        sigma_pt = formula_at(sigma, measurand, self._settings.root / "sigma_pt") if sigma else None
        return Prepared(
            Fit(sample, self._choices, contributing), actions == "keep", steps, sigma_pt
        )

    def _decisions(self, measurand: Measurand) -> dict[str, Decision]:
        decisions: dict[str, Decision] = {}
        for index, decision in enumerate(self._choices.decisions):
            if applies(decision.measurands, measurand.name):
                if name_key(decision.lab) in decisions:
                    cause = (
                        f"{quoted(decision.lab)} has two decisions for {quoted(measurand.name)}."
                    )
                    raise InputError(
                        cause, "Keep one.", (self._settings.root / "decisions" / index).place
                    )
                decisions[name_key(decision.lab)] = decision
        return decisions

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

    def _covariance(self, entries: Sequence[Entry], measurand: str) -> Floats:
        correlation, spot = np.eye(len(entries)), self._settings.root / "correlations"
        for index, stated in enumerate(self._choices.correlations or []):
            r = coefficient(stated.r, spot / index)
            members = [
                i
                for i, e in enumerate(entries)
                if applies(stated.between, e.repeat_of or e.lab) or applies(stated.between, e.lab)
            ]
            for i, j in itertools.permutations(
                members if applies(stated.measurands, measurand) else [], 2
            ):
                if correlation[i, j] not in (0, r):
                    cause = (
                        f"the correlation of {listed((entries[i].lab, entries[j].lab))} is "
                        "already given."
                    )
                    raise InputError(cause, "State each pair once.", (spot / index).place)
                correlation[i, j] = r
        if any(entry.loop for entry in entries):
            for (i, a), (j, b) in itertools.permutations(enumerate(entries), 2):
                if a.loop != b.loop and a.lab == b.lab:
                    correlation[i, j] = self._between_loops(a, b)
        if (
            np.count_nonzero(correlation) > len(entries)
            and np.linalg.eigvalsh(correlation)[0] < 1e-10
        ):
            raise InputError(
                f"the correlations between the results for {quoted(measurand)} cannot all hold.",
                "Check them. A pair that is not listed has r = 0.",
                spot.place,
            )
        deviations = np.array([entry.uncertainty or 0.0 for entry in entries])
        return np.asarray(correlation * np.outer(deviations, deviations))

    def _between_loops(self, first: Entry, second: Entry) -> float:
        if text := for_name(self._choices.loop_correlation, first.lab):
            return coefficient(text, self._settings.root / "loop_correlation")
        stated = {entry.loop_correlation for entry in (first, second)} - {None}
        if len(stated) != 1 or not abs(r := stated.pop() or 0.0) < 1:
            raise InputError(
                f"{quoted(first.lab)} is in two loops, and needs one correlation, below 1, "
                "between its results.",
                'Add --loop-correlation R, or a column "r between loops". '
                "With r = 0 the loops stay apart.",
                second.place,
            )
        return r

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
            cause = f"a drift of {quoted(sample.name)} needs {needed}, on two dates or more."
            raise self._settings.error(
                "drift", cause, "Check the dates, or use --instability instead."
            )

    def _instability(self, fit: Fit, measurand: Measurand) -> float:
        text = for_name(self._choices.instability, measurand.name)
        if text != "pilot":
            return formula_at(text, measurand, self._settings.root / "instability") if text else 0.0
        repeats = fit.corrected[fit.sample.of_lab(self._choices.pilot or "")]
        dof = len(repeats) - 1 - (self._choices.drift == "pilot")
        if dof < 1:
            cause = (
                f"the pilot has too few results for {quoted(measurand.name)} to show its "
                "instability."
            )
            raise self._settings.error("instability", cause, "State it as a figure instead.")
        return float((statistics.pvariance(repeats.tolist()) * len(repeats) / dof) ** 0.5)
