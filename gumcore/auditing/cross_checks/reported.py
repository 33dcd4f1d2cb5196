"""Holds a budget against the uncertainty that its laboratory reported in a comparison."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from pathlib import Path

from gumcore.auditing.cross_checks.titles import stands_among
from gumcore.auditing.examination import Examined
from gumcore.auditing.findings import relative_change, remark
from gumcore.auditing.guesses import without_accusations
from gumcore.auditing.results import Finding
from gumcore.auditing.scales import clash, conversion
from gumcore.auditing.spans import Span
from gumcore.comparison.data import Entry, Measurand
from gumcore.errors import listed, quoted
from gumcore.model.quantities import Quantity
from gumcore.model.units import LENGTH, with_unit
from gumcore.rounding import format_number

# A run of letters, or a number: "PTB_0.5mm" has the words PTB, 0.5 and mm.
_WORD = re.compile(r"[^\W\d_]+|\d+(?:\.\d+)?")


@dataclass(frozen=True)
class _Mismatch:
    finding: Finding
    measurand: str  # its name, if the budget is in terms of L and so serves several


def check_reported(
    budget: Examined, measurands: Sequence[Measurand], lab: str | None
) -> list[Finding]:
    """Findings if the budget does not give the u that was reported.

    Its name says whose budget it is, unless `lab` does, and for which measurand.
    """
    measurands = _measurands_of(budget, measurands)
    if not measurands:
        return [_not_clear("measurand", "--measurand")]
    entries = [_entries_of(lab or budget.printed.name, measurand) for measurand in measurands]
    if max(map(len, entries)) != 1:  # no laboratory has that name, or several have
        return [_not_clear("laboratory", "--lab")]
    if clash(budget.printed.unit, measurands[0].unit):
        message = f"The results for {quoted(measurands[0].name)} have another dimension."
        return [remark("error", "unit", None, message)]
    mismatches: list[_Mismatch] = []
    for measurand, of_lab in zip(measurands, entries, strict=True):
        if of_lab:
            mismatches += _hold_entry(budget, measurand, of_lab[0])
    return without_accusations(_worst_of_each_code(mismatches), budget.printed)


def _not_clear(what: str, option: str) -> Finding:
    message = (
        f"It is not held against the comparison, since its {what} is not clear. Give {option}."
    )
    return remark("warning", "not-in-comparison", None, message)


def _measurands_of(budget: Examined, measurands: Sequence[Measurand]) -> Sequence[Measurand]:
    """Every length, for a budget in terms of L. Else the one that its name has, or none."""
    lengths = [measurand for measurand in measurands if _nominal_length(measurand)]
    if budget.formula and lengths:
        return lengths
    if len(measurands) == 1:
        return measurands
    title = f"{budget.printed.name} {Path(budget.printed.place.file).stem}"
    named = [measurand for measurand in measurands if _stands_in(measurand.name, title)]
    return named if len(named) == 1 else []


def _nominal_length(measurand: Measurand) -> Quantity | None:
    nominal = measurand.nominal
    return nominal if nominal and nominal.unit.dimension == LENGTH else None


def _entries_of(name: str, measurand: Measurand) -> list[Entry]:
    """The results of the laboratory with this name, or else of those whose names overlap it."""
    entries = [entry for entry in measurand.entries if not entry.repeat_of and entry.uncertainty]
    if same := [entry for entry in entries if _words(entry.lab) == _words(name)]:
        return same
    return [
        entry for entry in entries if _stands_in(entry.lab, name) or _stands_in(name, entry.lab)
    ]


def _hold_entry(budget: Examined, measurand: Measurand, entry: Entry) -> Iterator[_Mismatch]:
    reported = as_reported(entry.uncertainty or 0.0)
    stated = _u_of_budget(budget, measurand)
    if reported.meets(stated):
        return
    if reported.is_below(stated):
        severity, code = "error", "reported-too-small"
    else:
        severity, code = "warning", "reported-too-large"

    def shown(u: Span) -> str:
        return with_unit(format_number(u.point), measurand.unit.symbol)

    name = measurand.name if budget.formula and _nominal_length(measurand) else ""
    for_which = f" for {quoted(name)}" if name else ""
    message = (
        f"{entry.lab} reported u = {shown(reported)}{for_which} in the comparison, "
        f"but this budget gives {shown(stated)}."
    )
    claim = budget.printed.claims.get("u")
    finding = replace(
        remark(severity, code, claim.place if claim else None, message),
        printed=reported.point,
        recomputed=stated.point,
        effect=relative_change(reported.point, stated.point),
        _unit=measurand.unit.symbol,
    )
    yield _Mismatch(finding, name)


def _u_of_budget(budget: Examined, measurand: Measurand) -> Span:
    """In the unit of the measurand: from the formula, else as printed, else from the rows."""
    unit, claim = budget.printed.unit, budget.printed.claims.get("u")
    length = _nominal_length(measurand)
    if budget.formula and length:
        u = budget.formula.at(length)
    elif claim:
        u = claim.span * conversion(claim.unit, unit)
    else:
        u = budget.totals.u
    if claim and not unit.symbol:
        unit = claim.unit
    return u * conversion(unit, measurand.unit)


def as_reported(uncertainty: float) -> Span:
    """The interval of a reported u, which may have been rounded either way, or up.

    It counts as rounded to two digits if it shows more. One such as 0.3 or 7 keeps its one digit.
    """
    number = Decimal(f"{uncertainty:.2g}").normalize()
    last_place = int(number.as_tuple().exponent)
    step = 10.0 ** min(last_place, max(number.adjusted() - 1, 0))  # the zero of 20 is a digit
    return Span(max(uncertainty - step, 0.0), uncertainty + step / 2, uncertainty)


def _worst_of_each_code(mismatches: Sequence[_Mismatch]) -> Iterator[Finding]:
    """The finding with the largest effect, which names the other lengths at which it is so."""
    by_code: dict[str, list[_Mismatch]] = {}
    for mismatch in mismatches:
        by_code.setdefault(mismatch.finding.code, []).append(mismatch)
    for alike in by_code.values():
        worst = max(alike, key=lambda mismatch: abs(mismatch.finding.effect or 0))
        message = worst.finding.message
        if others := [mismatch.measurand for mismatch in alike if mismatch is not worst]:
            message += f" So it is with {listed(others)}."
        yield replace(worst.finding, message=message)


def _words(name: str) -> list[str]:
    return _WORD.findall(name.casefold())


def _stands_in(name: str, text: str) -> bool:
    """Whether the words of the name stand in the text, side by side and in order."""
    return stands_among(_words(name), _words(text))
