"""Judges the CMC of each participant for which a comparison file states one."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from gumcore.budget.tree import Spot, relative_path
from gumcore.capability.formula import USUAL_K, Axes, Claim, StatedClaim, is_same_kind
from gumcore.capability.notation.reading import names_a_range, read_claim, without_remarks
from gumcore.capability.notation.writing import range_of, statement_of
from gumcore.capability.results import Criteria
from gumcore.capability.support.artefact import DeviceBudget, Explanation
from gumcore.capability.support.lab_results import LabResults, lab_results
from gumcore.capability.support.verdict import Verdict, judged_by_comparison
from gumcore.comparison.analysis import Analysis
from gumcore.comparison.claims import ParticipantClaim
from gumcore.comparison.data import Measurand, name_key
from gumcore.comparison.results import MeasurandResult
from gumcore.comparison.schema import ComparisonFile, Participant
from gumcore.comparison.settings import applies, for_name, require_known
from gumcore.errors import InputError, located
from gumcore.files import is_declaration


@dataclass(frozen=True)
class _Claimant:
    lab: str  # as the table spells it
    keys: Participant
    spot: Spot


def judged_claims(analysis: Analysis) -> Iterator[ParticipantClaim]:
    """In the order of the file. A claim that cannot be judged does not stop the others."""
    labs = {name_key(e.lab): e.lab for m in analysis.measurands for e in m.entries}
    outcomes = analysis.revised(analysis.measurands).results()
    for name, keys in analysis.settings.choices.participants.items():
        if not keys.has_claim:
            continue
        spot = analysis.settings.root / "participants" / name
        claimant = _Claimant(labs[name_key(name)], keys, spot)
        try:
            with located((spot / "cmc").place):
                yield _judged(claimant, analysis, outcomes)
        except InputError as error:
            reason = " ".join(str(error).splitlines())
            yield ParticipantClaim(
                lab=claimant.lab, claim=keys.cmc, verdict="not judged", reasons=(reason,)
            )


def _judged(
    claimant: _Claimant, analysis: Analysis, outcomes: Sequence[MeasurandResult]
) -> ParticipantClaim:
    if not claimant.keys.cmc:
        raise InputError("there is no claim to judge.", 'Add "cmc", as in "cmc: 30 nm".')
    text = without_remarks(claimant.keys.cmc, USUAL_K)
    results = lab_results(analysis, claimant.lab, _measurands(claimant, analysis), outcomes)
    given = read_claim(text, results.unit, None if names_a_range(text) else results.range(), None)
    results = results.within(given.range)
    axes = replace(given.axes, symbol=given.axes.symbol or results.axes().symbol)
    claim = StatedClaim(given.pieces, given.pieces, axes, USUAL_K)

    reason = " ".join((claimant.keys.artefact or "").split()) or None
    explanation = Explanation(reason, dict(_device_budgets(claimant, results)))
    is_quick = _is_quick(analysis.settings.choices)
    verdict = judged_by_comparison(claim, results, Criteria(), explanation, seeks_smallest=is_quick)
    # The comparison's own warnings are in its report already.
    of_results = [warning for warning in results.warnings if warning not in analysis.warnings]
    summary = _summarised(claim, verdict, (*given.doubts, *of_results, *verdict.warnings))
    return summary if names_a_range(text) else replace(summary, range=None)


def _is_quick(choices: ComparisonFile) -> bool:
    """Whether the dozens of analyses that find the smallest claim can be run for every claimant."""
    is_sampled = choices.estimator.is_sampled or choices.u_reference == "bootstrap"
    return not is_sampled and not choices.estimator.is_slow


def _measurands(claimant: _Claimant, analysis: Analysis) -> Sequence[Measurand]:
    """Those that the claim is for. They must be of one kind."""
    names, spot = claimant.keys.cmc_measurands, claimant.spot / "cmc_measurands"
    require_known(names or (), [m.name for m in analysis.measurands], "measurand", spot)
    measured = [m for m in analysis.measurands if _has_result(claimant.lab, m)]
    chosen = [measurand for measurand in measured if applies(names, measurand.name)]
    if not chosen:
        raise InputError("it has no result for these measurands.", "Check them.", spot.place)
    if not all(is_same_kind(measurand.unit, chosen[0].unit) for measurand in chosen):
        fix = 'List those that the claim is for under "cmc_measurands".'
        raise InputError("its measurands are of several kinds.", fix)
    return chosen


def _has_result(lab: str, measurand: Measurand) -> bool:
    return any(entry.lab == lab for entry in measurand.entries)


def _device_budgets(claimant: _Claimant, results: LabResults) -> Iterator[tuple[str, DeviceBudget]]:
    """For each measurand, what the participant's budget file gives if it marks the device."""
    keys = claimant.keys
    if not (keys.submitted or keys.budget):
        return
    from gumcore.capability.budget_curve.device import device_budget
    from gumcore.comparison.preparation.budget_files import BudgetFiles

    files = BudgetFiles()
    for measurand in results.measurands:
        entry = next(entry for entry in measurand.entries if entry.lab == claimant.lab)
        submitted = for_name(keys.submitted, measurand.name)
        if submitted and is_declaration(relative_path(submitted.file, claimant.spot)):
            entry = files.applied(entry, submitted.file, keys, claimant.spot, measurand)
        if entry.budget and (marked := device_budget(entry.budget[0], keys.output)):
            yield measurand.name, marked


def _summarised(claim: StatedClaim, verdict: Verdict, warnings: Sequence[str]) -> ParticipantClaim:
    evidence = verdict.evidence
    assert evidence is not None  # a comparison has judged it
    assert verdict.name is not None
    measurands = evidence.measurands
    enlarged = [measurand for measurand in measurands if measurand.enlarged]
    has_en = any(measurand.agrees is not None for measurand in measurands)
    return ParticipantClaim(
        lab=evidence.lab,
        claim=statement_of(claim.pieces, claim.axes),
        verdict=verdict.name,
        range=_range_of(claim.pieces, claim.axes),
        supported=verdict.supported,
        contradicted=evidence.contradicted,
        agrees=evidence.agrees if has_en else None,
        agrees_without_tau=evidence.agrees_without_tau,
        range_covered=evidence.range_covered,
        results=len(measurands),
        beyond_1=evidence.beyond_1,
        above_claim=sum(not measurand.within_claim for measurand in measurands),
        enlarged=len(enlarged),
        enlarged_by_word=sum(measurand.U_budget is None for measurand in enlarged),
        artefact=evidence.artefact,
        supportable=_smallest(claim, verdict.smallest),
        reasons=verdict.reasons,
        warnings=tuple(warnings),
    )


def _range_of(claim: Claim, axes: Axes) -> str | None:
    """The statement of a claim with sub-ranges has them in it."""
    if len(claim) > 1 or not claim[0].has_range:
        return None
    return range_of(claim[0].low, claim[0].high, axes)


def _smallest(claim: StatedClaim, smallest: Claim) -> str | None:
    """With its range, if that is not the claim's."""
    if not smallest:
        return None
    statement, limits = statement_of(smallest, claim.axes), _range_of(smallest, claim.axes)
    if limits in (None, _range_of(claim.pieces, claim.axes)):
        return statement
    return f"{statement} for {limits}"
