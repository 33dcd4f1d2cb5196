"""Tells from a model which of its quantities are corrections, whose usual estimate is zero."""

import re
from collections.abc import Iterable, Iterator
from typing import Literal

from gumcore.model import syntax

# Where a name stands: added to what comes before it, anywhere else in a sum or as a factor of one
# of its terms, or elsewhere, as a divisor or a factor of the whole result does.
Standing = Literal["added", "in a sum", "elsewhere"]

_DEVIATION = re.compile(r"[δΔ].*|[dD]elta.*|d[A-Zlt](_.+)?")  # δl_res, delta_t, dT or dl_W


def is_named_as_deviation(name: str) -> bool:
    return bool(_DEVIATION.fullmatch(syntax.canonical(name)))


def is_correction(name: str, expressions: Iterable[syntax.Expression]) -> bool:
    """Whether the model uses it only as a correction to something else.

    In y = a + b - c + L*α*Δt those are b and Δt. The first term and one that is subtracted are
    likelier a reading and a reference, and a zero for L or α would hide the effect of Δt.
    """
    wanted = syntax.canonical(name)
    standings = {
        standing
        for expression in expressions
        for used, standing in _standings(expression, "elsewhere")
        if used == wanted
    }
    allowed = {"added", "in a sum"} if is_named_as_deviation(name) else {"added"}
    return bool(standings) and standings <= allowed


def _standings(part: syntax.Expression, standing: Standing) -> Iterator[tuple[str, Standing]]:
    match part:
        case syntax.Name():
            yield syntax.canonical(part.text), standing
        case syntax.Chain():
            for index, (operator, operand) in enumerate(part.links):
                yield from _standings(operand, _within(part, index, operator, standing))
        case syntax.Power():
            yield from _standings(part.base, "elsewhere")
            yield from _standings(part.exponent, "elsewhere")
        case syntax.Call():
            for argument in part.arguments:
                yield from _standings(argument, "elsewhere")
        case syntax.Element():
            yield syntax.canonical(part.array.text), "elsewhere"


def _within(chain: syntax.Chain, index: int, operator: str, of_chain: Standing) -> Standing:
    """The standing of one operand of a sum or a product."""
    if operator in ("+", "-") and len(chain.links) > 1:
        return "added" if operator == "+" and index > 0 else "in a sum"
    if operator == "/" or of_chain == "elsewhere":
        return "elsewhere"
    return "in a sum"
