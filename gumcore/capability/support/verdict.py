"""The verdict on a claim, by a budget, by a comparison, or by one after the other."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from gumcore.capability.fitting.curve import CurveToCover
from gumcore.capability.formula import Claim, StatedClaim, claimed_at
from gumcore.capability.notation.writing import statement_of, value_of
from gumcore.capability.results import (
    Criteria,
    Evidence,
    is_left_untested_by_artefact,
    is_unexplained,
)
from gumcore.capability.support.artefact import Explanation
from gumcore.capability.support.criteria import Case, evidence_of, reasons_against
from gumcore.capability.support.lab_results import LabResults
from gumcore.capability.support.smallest_claim import smallest_supported
from gumcore.model.units import with_unit
from gumcore.rounding import DUST, format_number

_DIGITS_SHOWN = 4


@dataclass(frozen=True)
class Verdict:
    supported: bool | None  # None if nothing was checked
    reasons: tuple[str, ...] = ()  # why it is not
    smallest: Claim = ()  # that would be supported, if this one is not
    with_every_result: Claim = ()  # one at which no |En| is above 1
    evidence: Evidence | None = None
    is_untested: bool = False  # whether it is not supported, though nothing contradicts it
    warnings: tuple[str, ...] = ()

    @property
    def name(self) -> str | None:
        if self.supported is None:
            return None
        if self.supported:
            return "supported"
        return "not tested" if self.is_untested else "not supported"


NOT_JUDGED = Verdict(supported=None)


def judged_by_budget(claim: StatedClaim, curve: CurveToCover, tightest: Claim) -> Verdict:
    """A budget supports a claim that is nowhere below its curve, as `tightest` is."""
    closest = curve.closest_approach(claim.pieces)
    if closest.ratio <= 1 + 2 * DUST:  # rounding up forgives dust too, and its result must pass
        return Verdict(supported=True)

    axes = claim.axes
    claimed, needed = (
        with_unit(format_number(axes.unit.difference_from_si(U), _DIGITS_SHOWN), axes.unit.symbol)
        for U in (float(claimed_at(claim.pieces, closest.x)), curve.at(closest.x))
    )
    where = ""
    if claim.pieces[0].has_range:
        x = float(f"{closest.x:.{_DIGITS_SHOWN}g}")
        where = f" at {axes.symbol} = {value_of(x, axes.variable_unit)}"
    reason = f"The claim is {claimed}{where}, but the budget needs {needed}."
    return Verdict(supported=False, reasons=(reason,), smallest=tightest)


def judged_by_comparison(
    claim: StatedClaim,
    results: LabResults,
    criteria: Criteria,
    explanation: Explanation,
    by_budget: Verdict = NOT_JUDGED,
    *,
    seeks_smallest: bool = True,
) -> Verdict:
    """A comparison supports a claim that meets every criterion, unless the budget refused it."""
    case = Case.of(claim, results, criteria, explanation)
    evidence = evidence_of(case)
    warnings = tuple(_warnings(case, evidence))
    budget_allows = by_budget.supported is not False
    if evidence.supported and budget_allows:
        return Verdict(supported=True, evidence=evidence, warnings=warnings)

    verdict = Verdict(
        supported=False,
        reasons=(*by_budget.reasons, *reasons_against(case, evidence)),
        evidence=evidence,
        is_untested=budget_allows and not evidence.contradicted,
        warnings=warnings,
    )
    floor = by_budget.smallest or claim.pieces
    at_floor = evidence
    if not budget_allows:
        at_floor = evidence_of(replace(case, claim=replace(claim, pieces=floor)))
    if is_left_untested_by_artefact(evidence) or is_left_untested_by_artefact(at_floor):
        # A larger claim would only repeat what the artefact did to the reported U.
        if budget_allows:
            return verdict
        return replace(verdict, reasons=(*verdict.reasons, _way_out(case, floor, at_floor)))
    if not seeks_smallest:
        return verdict
    smallest, with_every_result = smallest_supported(case, floor)
    return replace(verdict, smallest=smallest, with_every_result=with_every_result)


def _way_out(case: Case, floor: Claim, at_floor: Evidence) -> str:
    """For a claim below its own budget, where the artefact leaves no larger one to propose."""
    least = f"The least that the budget allows is {statement_of(floor, case.claim.axes)}"
    if is_left_untested_by_artefact(at_floor):
        return f"{least}, which the comparison would not test."
    return (
        f"{least}. If the budget has the artefact's part in it, mark that with "
        '"best_device", since a claim is for the best existing device.'
    )


def _warnings(case: Case, evidence: Evidence) -> Iterator[str]:
    if evidence.agrees and evidence.agrees_without_tau is False:
        yield (
            "The results agree only because U(d) includes the dark uncertainty τ, "
            "which the claim does not. Without τ they disagree."
        )
    if evidence.artefact and evidence.within_claim:
        yield "No reported U is above the claim, so what is said of the artefact changes nothing."
    # A reason counts only where no budget decides.
    lacks_reason = any(is_unexplained(m) and m.U_budget is None for m in evidence.measurands)
    if lacks_reason and case.results.artefact_in_file:
        yield (
            f"The comparison file says that the artefact enlarged the U of {evidence.lab}. "
            "That is for the CMC in the file, which gumcore compare judges, and is not used here. "
            "If it holds for this claim too, give the reason with --artefact."
        )
