"""Reads --over, --claim and --unit: the range of a claim, and the units that it is stated in."""

from dataclasses import dataclass, replace

from gumcore.capability.formula import Axes, Claim
from gumcore.capability.notation.figures import require_kind
from gumcore.capability.notation.ranges import Range, read_range
from gumcore.capability.notation.reading import names_a_range, read_claim, without_remarks
from gumcore.capability.request import Request
from gumcore.errors import Place, located
from gumcore.model.units import Unit, parse_unit


@dataclass(frozen=True)
class Scope:
    range: Range | None  # None if the claim is for one value, or for any
    axes: Axes
    given: Claim = ()  # empty if a new claim is to be made
    warnings: tuple[str, ...] = ()  # about how the given claim was read


def read_scope(
    request: Request, unit: Unit, default_range: Range | None = None, default_symbol: str = "L"
) -> Scope:
    """The scope for a measurand in that unit. The defaults serve where the request names none."""
    if request.claim:
        return read_given_claim(request, unit, default_range, default_symbol)
    over = _requested_range(request) or default_range
    axes = Axes(unit, over.symbol, over.unit) if over else Axes(unit)
    return Scope(over, _completed(axes, request, default_symbol))


def read_given_claim(
    request: Request,
    unit: Unit | None = None,
    default_range: Range | None = None,
    default_symbol: str = "L",
) -> Scope:
    """The claim of --claim with its scope. Its text shows the unit, if that is not known."""
    with located(Place("--claim")):
        text = without_remarks(request.claim, request.k)
    over = _requested_range(request)
    if over is None and not names_a_range(text):
        over = default_range
    with located(Place("--claim")):
        given = read_claim(text, unit, over, request.at)
    axes = _completed(given.axes, request, default_symbol)
    return Scope(given.range, axes, given.pieces, given.doubts)


def _requested_range(request: Request) -> Range | None:
    with located(Place("--over")):
        return read_range(request.over) if request.over else None


def _completed(axes: Axes, request: Request, default_symbol: str) -> Axes:
    """The axes with a name for their variable, and with U in the unit of --unit."""
    axes = replace(axes, symbol=axes.symbol or default_symbol)
    if request.unit is None:
        return axes
    with located(Place("--unit")):
        unit = parse_unit(request.unit).difference()
        require_kind(unit, axes.unit, "it", "the measurand")
    return replace(axes, unit=unit)
