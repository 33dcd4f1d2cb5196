"""--at and --certificate: the claim at one value, and whether a certificate may state its U."""

import math

from gumcore.capability.formula import StatedClaim, claimed_at, is_same_kind
from gumcore.capability.notation.figures import in_unit, read_figure, read_value, require_kind
from gumcore.capability.notation.ranges import on_scale_of
from gumcore.capability.notation.writing import range_of
from gumcore.capability.results import Reading
from gumcore.errors import InputError, Place, located, quoted
from gumcore.rounding import DUST


def reading_at(claim: StatedClaim, at: str | None, certificate: str | None) -> Reading | None:
    """The claim at that value. A certificate's U is allowed if it is not below the claim."""
    if at is None and certificate is None:
        return None
    axes = claim.axes
    with located(Place("--at")):
        value = _measured_value(claim, at)
        x = claim.pieces[0].nearest_to_zero if value is None else value
        claimed = float(claimed_at(claim.pieces, x))
        if math.isnan(claimed):
            whole = range_of(claim.pieces[0].low, claim.pieces[-1].high, axes)
            raise InputError(f"{quoted(at or '')} is outside the claim.", f"It holds for {whole}.")
    with located(Place("--certificate")):
        stated = _stated_uncertainty(certificate, claim, x) if certificate else None
    return Reading(
        value=None if value is None else in_unit(value, axes.variable_unit),
        claim=axes.unit.difference_from_si(claimed),
        certificate=None if stated is None else in_unit(stated, axes.unit),
        allowed=None if stated is None else stated >= claimed * (1 - DUST),
    )


def _measured_value(claim: StatedClaim, at: str | None) -> float | None:
    """The value of --at in SI units, or None if the claim is the same at every value."""
    first, axes = claim.pieces[0], claim.axes
    if at is None and (len(claim.pieces) > 1 or first.b):
        fix = 'Add the value, as in --at "50 mm".'
        raise InputError(f"the claim depends on {axes.symbol}.", fix)
    if not at or not first.has_variable:
        return None
    value = read_value(at, axes.variable_unit)
    require_kind(value.unit, axes.variable_unit, "the value", axes.symbol)
    return on_scale_of(value, axes.variable_unit)


def _stated_uncertainty(text: str, claim: StatedClaim, x: float) -> float:
    """The certificate's U in SI units. One such as "0.05 %" is relative to the measured value."""
    axes = claim.axes
    figure = read_figure(text, axes.unit)
    stated = float(figure.number * figure.unit.factor)
    is_relative = figure.unit.is_ratio and axes.unit.dimension and claim.pieces[0].b
    if is_relative and is_same_kind(axes.unit, axes.variable_unit):
        return stated * abs(x)
    require_kind(figure.unit, axes.unit, "the certificate's U", "the claim")
    return stated
