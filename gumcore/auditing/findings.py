"""Words a finding, and finds the likely cause of a wrong figure."""

import math
import re
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from gumcore.auditing.printed import Figure
from gumcore.auditing.results import Finding
from gumcore.auditing.spans import Span
from gumcore.errors import Place, listed, printable
from gumcore.model.units import with_unit
from gumcore.rounding import format_number, shortened

# Programs rely on these, so none is ever renamed.
CODES = """
    unreadable file not-understood no-total budget
    divisor standard-uncertainty contribution square unit only-by-rounding
    fourth-power share subtotal repeated-row
    total-too-small row-exceeds-total total-too-large dof
    k-too-small k-too-large k-by-monte-carlo expanded-too-small expanded-too-large digits
    sensitivity second-order-row unmatched-row missing-source missing-second-order
    below-peers not-in-comparison reported-too-small reported-too-large
""".split()  # noqa: SIM905

# Findings on rows are told one by one up to these numbers, and as one finding beyond them.
_MOST_OF_ONE_CAUSE = 2
_MOST_OF_ONE_CODE = 5

_NEGLIGIBLE_EFFECT = 0.001
_LARGEST_EFFECT_IN_PERCENT = 9  # above 900 %, "12 times as large" reads better
_LARGEST_SLIP = 9  # in powers of ten, as from nm to m

# The last sentence of a message: "With that, U would be 4 % larger.", the same with "this term
# of U", or "It leaves U as it is."
_SENTENCE_OF_EFFECT = re.compile(r" (With that, (this term of )?U would be|It leaves U) .*$")


class Suspect(NamedTuple):
    """A mistake that people make, and the figure that it would give."""

    cause: str  # completes a sentence that starts with "It"
    span: Span


def remark(
    severity: str, code: str, place: Place | None, message: str, row: str | None = None
) -> Finding:
    """A finding that does not set a printed figure against a recomputed one."""
    assert code in CODES, code
    cell = place.cell.rpartition("!")[2] if place else ""  # without the name of its sheet
    return Finding(
        severity=severity,
        code=code,
        row=row,
        cell=cell or None,
        line=place.line if place else None,
        page=place.page if place else None,
        printed=None,
        recomputed=None,
        effect=None,
        cause=None,
        message=printable(message),
    )


def discrepancy(
    severity: str,
    code: str,
    figure: Figure,
    recomputed: float,
    wording: str,
    *,
    row: str | None = None,
    cause: str | None = None,
    effect: float | None = None,
) -> Finding:
    """A finding on a printed figure. Its wording has {printed} and {recomputed} for the two."""
    digits = min(max((figure.digits or 0) + 1, 3), 6)  # one more than is printed, from 3 to 6
    right = with_unit(format_number(recomputed, digits), figure.unit.symbol)
    message = wording.replace("{recomputed}", right, 1)
    message = message.replace("{printed}", shortened(figure.text), 1)
    if cause:
        message += f" It {cause}."
    finding = remark(severity, code, figure.place, message, row)
    finding = replace(finding, printed=figure.value, recomputed=recomputed, cause=cause)
    return with_effect(replace(finding, _unit=figure.unit.symbol, _digits=figure.digits), effect)


def relative_change(printed: float, right: float) -> float | None:
    return right / printed - 1 if printed else None


def with_effect(finding: Finding, effect: float | None) -> Finding:
    """The finding, which now also says by what fraction the right figure would change U."""
    if effect is None or not math.isfinite(effect) or finding.printed is None:
        return finding
    return replace(finding, effect=effect, message=f"{finding.message} {_in_words(effect)}")


def _in_words(effect: float) -> str:
    if abs(effect) < _NEGLIGIBLE_EFFECT:
        return "It leaves U as it is."
    if effect > _LARGEST_EFFECT_IN_PERCENT:
        return f"With that, U would be {format_number(1 + effect, 2)} times as large."
    direction = "larger" if effect > 0 else "smaller"
    return f"With that, U would be {format_number(100 * abs(effect), 2)} % {direction}."


def without_effect(finding: Finding) -> Finding:
    """The finding as one on a misprint, from which U was not computed."""
    return with_effect(replace(finding, message=without_sentence_of_effect(finding.message)), 0.0)


def without_sentence_of_effect(message: str) -> str:
    return _SENTENCE_OF_EFFECT.sub("", message)


def merged(findings: Sequence[Finding]) -> list[Finding]:
    """The findings, with one in place of many where the same slip stands in many rows.

    A stale unit in a heading, for instance, makes every row wrong in the same way.
    """
    by_cause = _merged_by(findings, _code_and_cause, _MOST_OF_ONE_CAUSE)
    return _merged_by(by_cause, _code_and_severity, _MOST_OF_ONE_CODE)


def _code_and_cause(finding: Finding) -> Hashable:
    if finding.cause:
        return finding.code, finding.cause
    if finding.printed is None:  # without figures, the same fault has the same words
        return finding.code, finding.message
    return id(finding)


def _code_and_severity(finding: Finding) -> Hashable:
    return finding.code, finding.severity


def _merged_by(
    findings: Sequence[Finding], likeness: Callable[[Finding], Hashable], most: int
) -> list[Finding]:
    groups: dict[Hashable, list[Finding]] = {}
    for finding in findings:
        key = likeness(finding) if finding.row else id(finding)  # one on a total stands alone
        groups.setdefault(key, []).append(finding)
    told = []
    for group in groups.values():
        told += group if len(group) <= most else [_as_one(*group)]
    return told


def _as_one(first: Finding, *others: Finding) -> Finding:
    message = without_sentence_of_effect(first.message)
    rows = listed((other.row or "" for other in others), most=4)
    return replace(first, effect=None, message=f"{message} So it is with {rows}.")


def likely_cause(printed: Span, right: Span, suspects: Iterable[Suspect] = ()) -> str | None:
    """The first suspect that explains the figure, or else a power of ten that does."""
    if printed.low > 0:  # a figure that may be zero fits too many
        for cause, span in (*suspects, *_decimal_slips(right)):
            if span.meets(printed):
                return cause
    return None


def _decimal_slips(right: Span) -> Iterator[Suspect]:
    reason = "as by a slip of the unit or the decimal point"
    for places in range(1, _LARGEST_SLIP + 1):
        yield Suspect(f"is {10**places} times too large, {reason}", right * 10.0**places)
        yield Suspect(f"is {10**places} times too small, {reason}", right * 10.0**-places)
