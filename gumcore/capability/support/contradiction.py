"""Tells a claim that a comparison contradicts from one that it could not test.

None of this changes whether a claim is supported: at best, it is not tested.
"""

from collections.abc import Iterator, Sequence

from gumcore.capability.formula import StatedClaim
from gumcore.capability.results import Evidence, MeasurandSupport, is_unexplained
from gumcore.capability.support.artefact import Explanation
from gumcore.capability.support.lab_results import LabResults
from gumcore.errors import listed, printable
from gumcore.model.units import with_unit
from gumcore.rounding import format_number


def is_contradicted(
    measurands: Sequence[MeasurandSupport], agrees: bool, results: LabResults
) -> bool:
    """By a reported U above the claim that nothing explains, or by results that disagree."""
    if any(is_unexplained(measurand) for measurand in measurands):
        return True
    return _disagree(measurands, agrees) and bool(_why_disagreement_counts(measurands, results))


def _disagree(measurands: Sequence[MeasurandSupport], agrees: bool) -> bool:
    """Results that have no En neither agree nor disagree."""
    return not agrees and any(measurand.agrees is False for measurand in measurands)


def _why_disagreement_counts(
    measurands: Sequence[MeasurandSupport], results: LabResults
) -> str | None:
    """Why it contradicts the claim in spite of the artefact. None if it does not."""
    if not all(measurand.enlarged for measurand in measurands):
        # Or else a laboratory could put down to the artefact just the results that failed.
        return "Other results do test the claim, and so all of them count."
    if not results.is_bilateral or results.has_reference_lab:
        return "En allows for the enlarged U already, so the fault lies beyond it."
    return None


def on_disagreement(evidence: Evidence, results: LabResults) -> Iterator[str]:
    """What a disagreement means for a claim, if the artefact enlarged a U."""
    measurands = evidence.measurands
    if not any(m.enlarged for m in measurands) or not _disagree(measurands, evidence.agrees):
        return
    if why := _why_disagreement_counts(measurands, results):
        yield f"The artefact does not excuse the disagreement. {why}"
    else:
        yield (
            "The disagreement is at the reported U, and remains to be explained. "
            "It is not held against the claim, which no result tests."
        )


def on_artefact(
    evidence: Evidence, claim: StatedClaim, results: LabResults, explanation: Explanation
) -> Iterator[str]:
    """What the laboratory's word and its budget make of each reported U above the claim."""
    above = [measurand for measurand in evidence.measurands if not measurand.within_claim]
    enlarged = [measurand for measurand in above if measurand.enlarged]
    yield from _shown_by_budget(enlarged, above, claim)
    if evidence.artefact and enlarged:
        yield _laboratorys_word(evidence, enlarged, above)
    yield from _refuted_by_budget(evidence, claim, results, explanation)


def _refuted_by_budget(
    evidence: Evidence, claim: StatedClaim, results: LabResults, explanation: Explanation
) -> Iterator[str]:
    refuted = [
        (measurand, result)
        for measurand, result in zip(evidence.measurands, results.results, strict=True)
        if is_unexplained(measurand) and measurand.U_budget is not None
    ]
    if refuted:
        measurand, result = refuted[0]  # the table of results has the others
        fault = "does not account for the reported U"
        if explanation.budgets[measurand.measurand].accounts_for(result):
            fault = "is above the claim even with the best device"
        yield f"The budget {fault}. {_figures(measurand, claim)}"


def _shown_by_budget(
    enlarged: Sequence[MeasurandSupport], above: Sequence[MeasurandSupport], claim: StatedClaim
) -> Iterator[str]:
    if shown := [measurand for measurand in enlarged if measurand.U_budget is not None]:
        yield (
            f"The budget shows that the artefact enlarged U{_where(shown, above)}. "
            f"{_figures(shown[0], claim)}"
        )


def _laboratorys_word(
    evidence: Evidence, enlarged: Sequence[MeasurandSupport], above: Sequence[MeasurandSupport]
) -> str:
    reason = f"“{printable(evidence.artefact or '')}”"
    by_word = [measurand for measurand in enlarged if measurand.U_budget is None]
    if not by_word:
        return f"The reason, in the laboratory's words, is {reason}."
    return (
        f"{evidence.lab} says that the artefact enlarged its U{_where(by_word, above)}: "
        f"{reason}. That is the laboratory's word, and has not been checked."
    )


def _where(some: Sequence[MeasurandSupport], above_claim: Sequence[MeasurandSupport]) -> str:
    if len(some) == len(above_claim):
        return ""
    return f" for {listed(measurand.measurand for measurand in some)}"


def _figures(measurand: MeasurandSupport, claim: StatedClaim) -> str:
    real, best, reported = (
        with_unit(format_number(U or 0.0, 4), claim.axes.unit.symbol)
        for U in (measurand.U_budget, measurand.U_best_device, measurand.U)
    )
    opening = f"For {listed([measurand.measurand])} it" if measurand.measurand else "It"
    return (
        f"{opening} gives {real} with the artefact, where {reported} was reported, "
        f"and {best} with the best device."
    )
