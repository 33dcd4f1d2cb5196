"""The verdict on a claim, by a budget, by a comparison, or by one after the other."""

from dataclasses import dataclass

from gumcore.capability.fitting.curve import CurveToCover
from gumcore.capability.formula import Claim, StatedClaim, claimed_at
from gumcore.capability.notation.writing import value_of
from gumcore.capability.results import Criteria, Evidence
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
    claim: StatedClaim, results: LabResults, criteria: Criteria, by_budget: Verdict = NOT_JUDGED
) -> Verdict:
    """A comparison supports a claim that meets every criterion, unless the budget refused it."""
    case = Case.of(claim, results, criteria)
    evidence = evidence_of(case)
    if evidence.supported and by_budget.supported is not False:
        return Verdict(supported=True, evidence=evidence)

    smallest, with_every_result = smallest_supported(case, by_budget.smallest or claim.pieces)
    return Verdict(
        supported=False,
        reasons=(*by_budget.reasons, *reasons_against(case, evidence)),
        smallest=smallest,
        with_every_result=with_every_result,
        evidence=evidence,
    )
