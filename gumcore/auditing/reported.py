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
from gumcore.comparison.data import Measurand
from gumcore.errors import quoted
from gumcore.model.units import with_unit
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
    own = _words(lab or printed.name)
    entries = [e for m in named[:1] for e in m.entries if not e.repeat_of and e.uncertainty]
    found = [e for e in entries if _words(e.lab) == own] or [
        e for e in entries if _within(_words(e.lab), own) or _within(own, _words(e.lab))
    ]
    if len(named) != 1 or len(found) != 1:
        what, option = ("measurand", "--measurand") if len(named) != 1 else ("laboratory", "--lab")
        message = (
            f"It is not held against the comparison, since its {what} is not clear. Give {option}."
        )
        yield remark("warning", "not-in-comparison", None, message)
        return
    (measurand,), (entry,) = named, found
    if clash(printed.unit, measurand.unit):
        yield remark(
            "error",
            "unit",
            None,
            f"The results for {quoted(measurand.name)} have another dimension.",
        )
        return
    claim = printed.claims.get("u")
    stated = (
        claim.span * conversion(claim.unit if claim.unit.symbol else printed.unit, measurand.unit)
        if claim
        else budget.totals.u * conversion(printed.unit, measurand.unit)
    )
    reported = _as_reported(entry.uncertainty or 0.0)
    if not reported.meets(stated):
        both = [
            with_unit(format_number(s.point), measurand.unit.symbol) for s in (reported, stated)
        ]
        message = (
            f"{entry.lab} reported u = {both[0]} in the comparison, "
            f"but this budget gives {both[1]}."
        )
        severity, code = (
            ("error", "reported-too-small")
            if reported.is_below(stated)
            else ("warning", "reported-too-large")
        )
        finding = remark(severity, code, claim.place if claim else None, message)
        yield replace(
            finding,
            printed=reported.point,
            recomputed=stated.point,
            effect=change(reported.point, stated.point),
        )


def _as_reported(uncertainty: float) -> Span:
    """It may be rounded either way, or up, and to two digits if it shows more."""
    number = Decimal(f"{uncertainty:.2g}").normalize()
    step = 10.0 ** min(int(number.as_tuple().exponent), max(number.adjusted() - 1, 0))
    return Span(max(uncertainty - step, 0.0), uncertainty + step / 2, uncertainty)


def _words(name: str) -> list[str]:
    return re.findall(r"[^\W\d_]+|\d+(?:\.\d+)?", name.casefold())


def _within(part: list[str], whole: list[str]) -> bool:
    return bool(part) and any(whole[i : i + len(part)] == part for i in range(len(whole)))
