"""Holds a budget against the uncertainty that its laboratory reported in a comparison."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from decimal import Decimal
from pathlib import Path

from gumcore.auditing.examination import Examined
from gumcore.auditing.findings import change, remark
from gumcore.auditing.results import Finding
from gumcore.auditing.scales import clash, conversion
from gumcore.auditing.spans import Span
from gumcore.comparison.data import Entry, Measurand
from gumcore.errors import listed, quoted
from gumcore.model.units import LENGTH, with_unit
from gumcore.rounding import format_number


def check_reported(
    budget: Examined, measurands: Sequence[Measurand], lab: str | None
) -> Iterator[Finding]:
    """Whether it gives the u that was reported. Its name says whose it is, and for what."""
    printed = budget.printed
    words = _words(f"{printed.name} {Path(printed.place.file).stem}")
    named = (
        [m for m in measurands if _within(_words(m.name), words)] if measurands[1:] else measurands
    )
    lengths = [m for m in measurands if m.nominal and m.nominal.unit.dimension == LENGTH]
    if budget.formula and lengths:
        named = lengths
    elif len(named) != 1:
        yield _not_held("measurand", "--measurand")
        return
    entries = {m.name: _entries_of(lab or printed.name, m) for m in named}
    if not any(entries.values()) or any(len(found) > 1 for found in entries.values()):
        yield _not_held("laboratory", "--lab")
    elif clash(printed.unit, named[0].unit):
        message = f"The results for {quoted(named[0].name)} have another dimension."
        yield remark("error", "unit", None, message)
    else:
        findings = [f for m in named for entry in entries[m.name] for f in _held(budget, m, entry)]
        yield from _one_of_each_kind(findings)


def _not_held(what: str, option: str) -> Finding:
    message = (
        f"It is not held against the comparison, since its {what} is not clear. Give {option}."
    )
    return remark("warning", "not-in-comparison", None, message)


def _entries_of(name: str, measurand: Measurand) -> list[Entry]:
    own = _words(name)
    entries = [entry for entry in measurand.entries if not entry.repeat_of and entry.uncertainty]
    return [e for e in entries if _words(e.lab) == own] or [
        e for e in entries if _within(_words(e.lab), own) or _within(own, _words(e.lab))
    ]


def _held(budget: Examined, measurand: Measurand, entry: Entry) -> Iterator[tuple[Finding, str]]:
    """A finding, and the length at which it is, for a budget in terms of L."""
    printed, claim, where = budget.printed, budget.printed.claims.get("u"), ""
    stated = claim.span * conversion(claim.unit, printed.unit) if claim else budget.totals.u
    if budget.formula and measurand.nominal and measurand.nominal.unit.dimension == LENGTH:
        stated, where = budget.formula.at(measurand.nominal), measurand.name
    stated *= conversion(
        claim.unit if claim and not printed.unit.symbol else printed.unit, measurand.unit
    )
    reported = _as_reported(entry.uncertainty or 0.0)
    if reported.meets(stated):
        return
    both = [with_unit(format_number(s.point), measurand.unit.symbol) for s in (reported, stated)]
    at = f" for {quoted(where)}" if where else ""
    message = f"{entry.lab} reported u = {both[0]}{at} in the comparison, "
    message += f"but this budget gives {both[1]}."
    is_small = reported.is_below(stated)
    kind = ("error", "reported-too-small") if is_small else ("warning", "reported-too-large")
    finding = remark(*kind, claim.place if claim else None, message)
    effect = change(reported.point, stated.point)
    yield replace(finding, printed=reported.point, recomputed=stated.point, effect=effect), where


def _one_of_each_kind(findings: Sequence[tuple[Finding, str]]) -> Iterator[Finding]:
    """The worst, with the other lengths at which it is so."""
    for code in dict.fromkeys(finding.code for finding, _ in findings):
        alike = [pair for pair in findings if pair[0].code == code]
        worst, _ = max(alike, key=lambda pair: abs(pair[0].effect or 0))
        if others := [where for finding, where in alike if finding is not worst]:
            worst = replace(worst, message=f"{worst.message} So it is with {listed(others)}.")
        yield worst


def _as_reported(uncertainty: float) -> Span:
    """It may be rounded either way, or up, and to two digits if it shows more."""
    number = Decimal(f"{uncertainty:.2g}").normalize()
    step = 10.0 ** min(int(number.as_tuple().exponent), max(number.adjusted() - 1, 0))
    return Span(max(uncertainty - step, 0.0), uncertainty + step / 2, uncertainty)


def _words(name: str) -> list[str]:
    return re.findall(r"[^\W\d_]+|\d+(?:\.\d+)?", name.casefold())


def _within(part: list[str], whole: list[str]) -> bool:
    return bool(part) and any(whole[i : i + len(part)] == part for i in range(len(whole)))
