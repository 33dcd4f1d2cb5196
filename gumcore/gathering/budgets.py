"""Proposes which of a participant's budgets serves which measurand."""

import math
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from gumcore.auditing.cross_checks.reported import as_reported
from gumcore.auditing.cross_checks.titles import measurands_in
from gumcore.auditing.scales import clash, conversion
from gumcore.auditing.spans import Span
from gumcore.comparison.data import Measurand, name_key
from gumcore.gathering.proposal import name_from
from gumcore.gathering.sent import Sent, SentBudget
from gumcore.model.units import Unit

Reported = Mapping[str, tuple[float, Unit]]  # a laboratory's u for each measurand


def reported_by(lab: str, measurands: Sequence[Measurand]) -> Reported:
    return {
        measurand.name: (entry.uncertainty, measurand.unit)
        for measurand in measurands
        for entry in measurand.entries
        if name_key(entry.lab) == name_key(lab) and entry.uncertainty
    }


def submitted_of(
    files: Sequence[Sent], measurands: Sequence[str], reported: Reported, home: Path
) -> str | dict[str, Any] | None:
    """What `submitted` should say: one file for all measurands, or a file for each, or nothing."""
    budgets = [(name_from(home, sent.path), budget) for sent in files for budget in sent.budgets]
    file_for = _by_titles(budgets, measurands)
    if not file_for and len(budgets) == 1:
        file, budget = budgets[0]
        if budget.is_in_length or len(measurands) < 2:
            return file
        nearest = _nearest_in_u(budget, reported)
        if nearest and not _gives(budget, *reported[nearest[0]]):
            return {nearest[0]: {"file": file, "measurand_unknown": "true"}}
        file_for = dict.fromkeys(nearest, file)
    if len(file_for) == len(measurands) and len(set(file_for.values())) == 1:
        return file_for[measurands[0]]
    return {name: file_for[name] for name in measurands if name in file_for} or None


def _by_titles(
    budgets: Sequence[tuple[str, SentBudget]], measurands: Sequence[str]
) -> dict[str, str]:
    """For each measurand that the title of a budget names, the file of that budget."""
    file_for: dict[str, str] = {}
    for file, budget in budgets:
        if not budget.is_in_length:
            for name in measurands_in(budget.title, measurands):
                file_for.setdefault(name, file)
    return file_for


def _nearest_in_u(budget: SentBudget, reported: Reported) -> list[str]:
    """The measurands whose reported u is nearest to that of the budget."""
    distances = {
        name: abs(budget.u * conversion(budget.unit, unit) / u - 1)
        for name, (u, unit) in reported.items()
        if not clash(budget.unit, unit)
    }
    least = min(distances.values(), default=0.0)
    return [name for name, d in distances.items() if math.isclose(d, least, abs_tol=1e-9)]


def _gives(budget: SentBudget, u: float, unit: Unit) -> bool:
    """Whether the reported u is that of the budget, but for its rounding."""
    return as_reported(u).meets(Span.exact(budget.u * conversion(budget.unit, unit)))


def is_untitled(budgets: Sequence[SentBudget], measurands: Sequence[str]) -> bool:
    """Whether there is one budget, and nothing but its u tells which measurand it is for."""
    if len(budgets) != 1 or len(measurands) < 2:
        return False
    return not budgets[0].is_in_length and not measurands_in(budgets[0].title, measurands)
