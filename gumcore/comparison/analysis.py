"""Analyses a comparison from end to end."""

import copy
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from gumcore.budget.library import relative_path
from gumcore.comparison.data import Measurand, for_measurand
from gumcore.comparison.equivalence.linking import link_to_parent
from gumcore.comparison.equivalence.statement import Statement
from gumcore.comparison.equivalence.summaries import lab_summaries
from gumcore.comparison.estimation.fit import Fit
from gumcore.comparison.estimation.sample import DEFAULT_TRIALS, affordable_trials
from gumcore.comparison.exclusion.rules import RULES, Screening
from gumcore.comparison.loading import Source, load_comparison
from gumcore.comparison.preparation.participants import Participants
from gumcore.comparison.preparation.preparing import Preparation
from gumcore.comparison.results import Comparison, MeasurandResult, Method
from gumcore.comparison.settings import require_known
from gumcore.errors import InputError, Place, listed, located
from gumcore.montecarlo.simulation import Progress
from gumcore.propagation.evaluation import new_seed, whole_number
from gumcore.propagation.results import with_files

_FEWEST_TRIALS = 1000


@with_files
def compare(source: Source, *, progress: Progress | None = None, **choices: Any) -> Comparison:
    """Analyse a comparison file, a table of results, or a list of mappings with lab, value and u.

    The choices are the keys of a comparison file, such as reference="mean" or exclude="en", and
    override the file's. `progress` is called with the measurands done and their number.
    """
    analysis = Analysis(source, choices)
    settings = analysis.settings
    results = analysis.results(progress, analysis.parent_fits())
    unlinked = list(dict.fromkeys(r.name for r in results if settings.choices.link and not r.link))
    if all(len(result.labs) < 2 for result in results):
        raise InputError(
            "there is nothing to compare: no measurand has a contributing result and a second one.",
            "Give the results of two laboratories or more. "
            f"The table has {analysis.table.how_read}",
            Place(settings.root.file),
        )
    if unlinked:
        cause = f"No measurand of the parent, or no laboratory in both, links {listed(unlinked)}."
        if not any(result.link for result in results):
            raise settings.error("link", cause, 'Give the parent\'s names under "measurands".')
        analysis.warnings.append(cause)

    chosen = settings.choices
    estimators = {each.method for result in results for each in result.alternatives}
    is_sampled = "median" in (chosen.reference, *estimators)
    is_sampled |= any(lab.monte_carlo for result in results for lab in result.labs)
    method = Method(
        reference="assigned" if chosen.reference_lab else chosen.reference,
        reference_lab=chosen.reference_lab,
        u_reference=chosen.u_reference,
        doe=chosen.doe,
        exclude=chosen.exclude,
        drift=chosen.drift,
        correlated=bool(chosen.correlations),
        trials=analysis.trials if is_sampled else None,
        seed=analysis.seed if is_sampled else None,
    )
    nominals = {measurand.name: measurand.nominal for measurand in analysis.measurands}
    results = [replace(result, _nominal=nominals[result.name]) for result in results]
    return Comparison(
        title=chosen.title or "",
        how_read=analysis.table.how_read,
        method=method,
        measurands=tuple(results),
        labs=tuple(lab_summaries(results)),
        warnings=(*analysis.warnings, *settings.doubts, *_doubts(results, method)),
    )


class Analysis:
    def __init__(self, source: Source, choices: dict[str, Any]) -> None:
        self.settings, self.table = load_comparison(source, choices)
        entries = [entry for measurand in self.table.measurands for entry in measurand.entries]
        self.settings.check_combination(has_loops=len({entry.loop for entry in entries}) > 1)
        participants = Participants(self.settings, self.table.measurands)
        self.measurands = [participants.applied(measurand) for measurand in self.table.measurands]
        self.warnings = [*self.table.warnings, *participants.warnings]

        most = affordable_trials(max(len(measurand.entries) for measurand in self.measurands))
        with located(Place(self.settings.root.file)):
            trials = whole_number("trials", self.settings.choices.trials, _FEWEST_TRIALS, most)
            seed = whole_number("seed", self.settings.choices.seed, 0, 2**64 - 1)
        self.trials = trials or min(DEFAULT_TRIALS, most)
        self.seed = new_seed() if seed is None else seed
        self.preparation = Preparation(self.settings, self.measurands, self.trials, self.seed)

    def revised(self, measurands: Sequence[Measurand]) -> "Analysis":
        """The same choices, for some of the measurands or for other uncertainties."""
        other = copy.copy(self)
        other.measurands, other.warnings = list(measurands), []
        return other

    def results(
        self, progress: Progress | None = None, parents: Sequence[Fit] = ()
    ) -> list[MeasurandResult]:
        """Without the fits of a parent, they are not linked."""
        link, spot = self.settings.choices.link, self.settings.root / "link"
        results: list[MeasurandResult] = []
        for done, (screening, sigma_pt) in enumerate(self.screenings(), start=1):
            linked = (
                link_to_parent(screening.fit, parents, link, spot) if link and parents else None
            )
            results += Statement(screening, sigma_pt, self.preparation.start, linked).results()
            if progress:
                progress(done, len(self.measurands))
        return results

    def screenings(self) -> Iterator[tuple[Screening, float | None]]:
        """One at a time, since the draws of a measurand are large."""
        for measurand in self.measurands:
            prepared = self.preparation.prepared(measurand)
            if prepared is None:
                self.warnings.append(
                    f"No result contributes{for_measurand(measurand.name)}, so it is left out."
                )
                continue
            screening = Screening(prepared.fit, prepared.kept, prepared.steps)
            RULES[self.settings.choices.exclude](screening)
            self.warnings += [
                f"{text}{for_measurand(measurand.name)}." for text in screening.warnings
            ]
            yield screening, prepared.sigma_pt

    def parent_fits(self) -> list[Fit]:
        link, spot = self.settings.choices.link, self.settings.root / "link"
        if link is None:
            return []
        with located(spot.place):
            parent = Analysis(relative_path(link.parent, spot), {})
        for side, names in ((self, link.measurands.keys()), (parent, link.measurands.values())):
            labs = [entry.lab for measurand in side.measurands for entry in measurand.entries]
            require_known(
                [*(link.through or ()), *link.r],
                labs,
                "laboratory in both comparisons called",
                spot,
            )
            require_known(
                names, [measurand.name for measurand in side.measurands], "measurand", spot
            )
        fits = [screening.fit for screening, _ in parent.screenings()]
        self.warnings += [f"In {link.parent}: {warning}" for warning in parent.warnings]
        return fits


def _doubts(results: Sequence[MeasurandResult], method: Method) -> Iterator[str]:
    def named(chosen: list[MeasurandResult]) -> str:
        return f" for {listed(dict.fromkeys(r.name for r in chosen))}" if results[1:] else ""

    counts = [(result, sum(lab.contributes for lab in result.labs)) for result in results]
    if not method.reference_lab and (lone := [result for result, count in counts if count == 1]):
        yield f"Only one result contributes{named(lone)}, so the reference value is that result."
    if inconsistent := [result for result in results if result.consistent is False]:
        yield f"The contributing results are not consistent{named(inconsistent)}."
    if two := [result for result, count in counts if count == 2 and result.consistent is False]:
        yield (
            f"Two results cannot show which of them is at fault{named(two)}, "
            "so no rule excludes either."
        )
    if method.reference == "algorithm-a" and (same := [r for r in results if not r.tau]):
        yield f"Most results are equal{named(same)}, so Algorithm A gives s* = 0 and u = 0."
    unstable = [
        r
        for r in results
        if any(abs(s.En or 0) > 1 for s in r.stability) and not (r.drift or r.u_instability)
    ]
    if unstable:
        yield (
            f"Repeat measurements differ significantly{named(unstable)}. "
            "Consider --drift or --instability."
        )
    if strained := [r for r in results if r.link and r.link.consistent is False]:
        yield f"The linking laboratories do not agree on the offset{named(strained)}."
    checks = [
        (r, lab)
        for r in results
        for lab in r.labs
        if lab.monte_carlo and not lab.monte_carlo.agrees
    ]
    if checks:
        labs = listed(dict.fromkeys(lab.lab for _, lab in checks))
        yield f"Monte Carlo does not bear out d ± U(d) of {labs}{named([r for r, _ in checks])}."
