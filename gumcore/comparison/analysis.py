"""Analyses a comparison from end to end."""

import copy
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from gumcore.budget.schema.reporting import stated_identity
from gumcore.budget.tree import relative_path
from gumcore.comparison.data import Measurand, for_measurand, name_key
from gumcore.comparison.equivalence.doubts import doubts_about
from gumcore.comparison.equivalence.linking import link_to_parent
from gumcore.comparison.equivalence.statement import measurand_results
from gumcore.comparison.equivalence.summaries import lab_summaries
from gumcore.comparison.estimation.fit import Fit
from gumcore.comparison.estimation.sample import DEFAULT_TRIALS, affordable_trials, bootstrap_trials
from gumcore.comparison.exclusion.screening import Screening
from gumcore.comparison.loading import Source, load_comparison
from gumcore.comparison.methods import ESTIMATORS
from gumcore.comparison.preparation.checks import check_combination
from gumcore.comparison.preparation.participants import Participants, differences_from_table
from gumcore.comparison.preparation.preparing import Preparation
from gumcore.comparison.results import Comparison, MeasurandResult, Method
from gumcore.comparison.settings import Settings, require_known
from gumcore.counts import new_seed, whole_number
from gumcore.errors import InputError, Place, listed, located
from gumcore.identity import Identity
from gumcore.progress import Progress

_FEWEST_TRIALS = 1000
_LARGEST_SEED = 2**64 - 1


def comparison_of(analysis: "Analysis", progress: Progress | None = None) -> Comparison:
    """All that the analysis gives, under the laboratories' names and as yet without budgets."""
    settings = analysis.settings
    results = analysis.results(progress, analysis.parent_fits())
    _require_two_results(results, analysis)
    of_links = _check_links(results, settings)
    method = _method(results, analysis)
    return Comparison(
        title=settings.choices.title or "",
        description=settings.choices.description or "",
        how_read=analysis.table.how_read,
        method=method,
        measurands=_with_nominals(results, analysis.measurands),
        labs=tuple(lab_summaries(results)),
        budgets=(),
        warnings=(*analysis.warnings, *of_links, *settings.doubts, *doubts_about(results, method)),
        _identity=identity_of_comparison(analysis),
    )


class Analysis:
    """A comparison that is read and checked. A CMC claim runs it many times over."""

    def __init__(self, source: Source, choices: dict[str, Any]) -> None:
        self.settings, self.table = load_comparison(source, choices)
        check_combination(self.settings, self.table.measurands)
        self.participants = Participants(self.settings, self.table.measurands)
        self.measurands = [self.participants.applied(m) for m in self.table.measurands]
        self.warnings = [
            *self.table.warnings,
            *self.participants.budget_warnings,
            *differences_from_table(self.participants.differing),
        ]
        # Those of the warnings that are known to quote nothing but the name of a measurand.
        self.of_screening: list[str] = []
        self.trials, self.seed = _trials_and_seed(self.settings, self.measurands)
        self._preparation = Preparation(self.settings, self.measurands, self.trials, self.seed)

    def revised(self, measurands: Sequence[Measurand]) -> "Analysis":
        """An analysis with the same choices, of some of the measurands or other uncertainties."""
        other = copy.copy(self)
        other.measurands, other.warnings, other.of_screening = list(measurands), [], []
        return other

    def results(
        self, progress: Progress | None = None, parents: Sequence[Fit] = ()
    ) -> list[MeasurandResult]:
        """The results of all measurands. They are linked only if the parent's fits are given."""
        link, calendar = self.settings.choices.link, self._preparation.calendar
        parents_by_name: dict[str, Fit] = {}
        for fit in parents:
            parents_by_name.setdefault(name_key(fit.sample.name), fit)
        results: list[MeasurandResult] = []
        for done, (screening, sigma_pt) in enumerate(self._screenings(), start=1):
            linked = None
            if link and parents:
                spot = self.settings.root / "link"
                linked = link_to_parent(screening.fit, parents_by_name, link, spot)
            results += measurand_results(screening, sigma_pt, calendar, linked)
            if progress:
                progress(done, len(self.measurands))
        return results

    def _screenings(self) -> Iterator[tuple[Screening, float | None]]:
        """Each measurand after its exclusions, with its σ_pt. One at a time, as draws are large."""
        for measurand in self.measurands:
            where = for_measurand(measurand.name)
            prepared = self._preparation.prepared(measurand)
            if prepared is None:
                self._warn(f"No result contributes{where}, so it is left out.")
                continue
            screening = Screening(prepared.fit, prepared.kept, prepared.steps)
            self.settings.choices.rule.apply(screening)
            for warning in screening.warnings:
                self._warn(f"{warning}{where}.")
            yield screening, prepared.sigma_pt

    def _warn(self, warning: str) -> None:
        self.warnings.append(warning)
        self.of_screening.append(warning)

    def parent_fits(self) -> list[Fit]:
        """The final fit of each measurand of the parent comparison, by the parent's own choices."""
        link, spot = self.settings.choices.link, self.settings.root / "link"
        if link is None:
            return []
        with located(spot.place):
            parent = Analysis(relative_path(link.parent, spot), {})
        linking_labs = [*(link.through or ()), *link.r]
        for side, names in ((self, link.measurands.keys()), (parent, link.measurands.values())):
            labs = [entry.lab for measurand in side.measurands for entry in measurand.entries]
            require_known(linking_labs, labs, "laboratory in both comparisons called", spot)
            require_known(names, [m.name for m in side.measurands], "measurand", spot)
        fits = [screening.fit for screening, _ in parent._screenings()]
        self.warnings += [f"In {link.parent}: {warning}" for warning in parent.warnings]
        return fits


def _trials_and_seed(settings: Settings, measurands: Sequence[Measurand]) -> tuple[int, int]:
    most = affordable_trials(max(len(measurand.entries) for measurand in measurands))
    with located(Place(settings.root.file)):
        trials = whole_number("trials", settings.choices.trials, _FEWEST_TRIALS, most)
        seed = whole_number("seed", settings.choices.seed, 0, _LARGEST_SEED)
    if trials is None:
        trials = min(DEFAULT_TRIALS, most)
    if seed is None:
        seed = new_seed()
    return trials, seed


def _require_two_results(results: Sequence[MeasurandResult], analysis: Analysis) -> None:
    if all(len(result.labs) < 2 for result in results):
        raise InputError(
            "there is nothing to compare: no measurand has a contributing result and a second one.",
            "Give the results of two laboratories or more. "
            f"The table has {analysis.table.how_read}",
            Place(analysis.settings.root.file),
        )


def _check_links(results: Sequence[MeasurandResult], settings: Settings) -> list[str]:
    """A warning if some measurands could not be linked to the parent, and an error if none."""
    unlinked = dict.fromkeys(result.name for result in results if not result.link)
    if not settings.choices.link or not unlinked:
        return []
    cause = f"No measurand of the parent, or no laboratory in both, links {listed(unlinked)}."
    if not any(result.link for result in results):
        raise settings.error("link", cause, 'Give the parent\'s names under "measurands".')
    return [cause]


def _method(results: Sequence[MeasurandResult], analysis: Analysis) -> Method:
    choices = analysis.settings.choices
    is_sampled = _used_monte_carlo(results, choices.reference)
    of_bootstrap = None
    if _used_bootstrap(results, choices.u_reference):
        of_bootstrap = bootstrap_trials(analysis.trials, is_chosen=choices.trials is not None)
    return Method(
        reference="assigned" if choices.reference_lab else choices.reference,
        reference_lab=_as_in_table(choices.reference_lab, analysis.measurands),
        pilot=_as_in_table(choices.pilot, analysis.measurands),
        u_reference=choices.u_reference,
        doe=choices.doe,
        exclude=choices.exclude,
        drift=choices.drift,
        correlated=bool(choices.correlations),
        coded=False,
        trials=analysis.trials if is_sampled else of_bootstrap,
        bootstrap_trials=of_bootstrap,
        seed=analysis.seed if is_sampled or of_bootstrap else None,
    )


def _as_in_table(lab: str | None, measurands: Sequence[Measurand]) -> str | None:
    names = (entry.lab for measurand in measurands for entry in measurand.entries)
    return next((name for name in names if name_key(name) == name_key(lab)), lab) if lab else None


def identity_of_comparison(analysis: Analysis) -> Identity:
    """What heads the reports. The notices of the participants' budgets come too."""
    identity = stated_identity(analysis.settings.choices.report, analysis.settings.root.file)
    notices = filter(None, [identity.notice, *analysis.participants.notices])
    return replace(identity, notice=" ".join(notices))


def _used_monte_carlo(results: Sequence[MeasurandResult], reference: str) -> bool:
    used = {reference} | {other.method for result in results for other in result.alternatives}
    if any(estimator.is_sampled for name, estimator in ESTIMATORS.items() if name in used):
        return True
    return any(lab.monte_carlo for result in results for lab in result.labs)


def _used_bootstrap(results: Sequence[MeasurandResult], u_reference: str) -> bool:
    used = [u_reference, *(other.method for result in results for other in result.alternatives)]
    return any(method.endswith("bootstrap") for method in used)


def _with_nominals(
    results: Sequence[MeasurandResult], measurands: Sequence[Measurand]
) -> tuple[MeasurandResult, ...]:
    """The results with their nominal values, which charts need and the JSON does not have."""
    nominals = {measurand.name: measurand.nominal for measurand in measurands}
    return tuple(replace(result, _nominal=nominals[result.name]) for result in results)
