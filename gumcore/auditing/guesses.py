"""Keeps a role that the arithmetic has guessed from being the ground of an accusation.

If the figures do not fit such a role, either they are wrong or the guess is. So the budget cannot
pass, but the finding is that it is not understood.
"""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from gumcore.auditing.findings import without_sentence_of_effect
from gumcore.auditing.printed import PrintedBudget
from gumcore.auditing.results import Finding
from gumcore.errors import listed

_TO_U = ("spread", "divisor", "u")
_TO_CONTRIBUTION = (*_TO_U, "sensitivity", "contribution")
# By the code of a finding on a row, the roles on which it rests.
_OF_A_ROW = {
    "divisor": ("divisor",),
    "standard-uncertainty": _TO_U,
    "only-by-rounding": _TO_U,
    "contribution": _TO_CONTRIBUTION,
    "unit": _TO_CONTRIBUTION,
    "square": ("contribution", "square"),
    "share": ("contribution", "share"),
    "dof": ("dof",),
    "sensitivity": ("sensitivity",),
}
_ON_THE_SUM = ("total-too-small", "total-too-large", "row-exceeds-total", "subtotal")
# These rest on the sum of the rows only if the table prints no combined uncertainty.
_ON_U = ("expanded-too-small", "expanded-too-large", "reported-too-small", "reported-too-large")


def without_accusations(findings: Iterable[Finding], budget: PrintedBudget) -> list[Finding]:
    """The findings, of which those that rest on a guess ask for the roles instead."""
    told = []
    for finding in findings:
        guessed = [role for role in _grounds(finding, budget) if role in budget.guessed]
        if guessed and finding.severity != "note":
            finding = _as_question(finding, [budget.guessed[role] for role in guessed])
        told.append(finding)
    return told


def _grounds(finding: Finding, budget: PrintedBudget) -> Sequence[str]:
    if finding.code in _ON_THE_SUM or (finding.code in _ON_U and "u" not in budget.claims):
        is_printed = all("contribution" in row.figures for row in budget.rows)
        return ("contribution",) if is_printed else _TO_CONTRIBUTION
    return _OF_A_ROW.get(finding.code, ())


def _as_question(finding: Finding, headings: Sequence[str]) -> Finding:
    """It keeps its severity and its place, but names no cause and no effect on U."""
    misfit = without_sentence_of_effect(finding.message).replace(f" It {finding.cause}.", "")
    message = (
        f"The table is not understood until it is known what stands under {listed(headings)}. "
        f"That was guessed, and the figures do not fit. If the guess is right: {misfit} "
        "Give the roles with --column ROLE=HEADING."
    )
    return replace(finding, code="not-understood", message=message, cause=None, effect=None)
