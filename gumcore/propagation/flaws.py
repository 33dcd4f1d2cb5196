"""Flaws of the arithmetic, under which an agreement of the two methods shows nothing."""

import math
from typing import NamedTuple

from gumcore.budget.budget import Budget, Output
from gumcore.errors import listed, quoted
from gumcore.model.graph import Node
from gumcore.model.units import with_unit
from gumcore.propagation.law import Linearisation
from gumcore.rounding import format_uncertainty

_TOLERABLE_ROUNDING_ERROR = 0.01  # of u
_REACH = 4.5  # standard deviations, within which some of a million trials fall


class Flaw(NamedTuple):
    cause: str  # for the verdict
    warning: str


def find_flaw(
    output: Output, linear: Linearisation, uncertainty: float, budget: Budget
) -> Flaw | None:
    """The flaw that would mislead both methods alike about this output, if there is one."""
    if linear.rounding_error > _TOLERABLE_ROUNDING_ERROR * uncertainty > 0:
        return _rounding_flaw(output, linear)
    if any(_may_jump(node, budget) for node in linear.slopes if node.operation == "atan"):
        return Flaw(
            "atan jumps by 180° among the trials",
            f"In {quoted(output.name)}, the divisor within atan can change its sign, so that the "
            "angle jumps by 180°. Write atan2(y, x) for atan(y/x).",
        )
    return None


def _rounding_flaw(output: Output, linear: Linearisation) -> Flaw:
    """The warning names the inputs whose values are so large that they cause the error."""
    error = output.unit.difference_from_si(linear.rounding_error)
    large = [
        source.input
        for source in linear.sources
        if abs(linear.slopes[source.node]) * math.ulp(source.node.value) > linear.rounding_error / 4
    ]
    advice = "Write the model in terms of deviations from nominal values"
    if large:
        advice += f": take one from the value of {listed(dict.fromkeys(large))} in the file"
    return Flaw(
        "rounding error has spoilt both methods",
        f"The rounding error of 16-digit arithmetic is about "
        f"{with_unit(format_uncertainty(error, 1), output.unit.symbol)} in {quoted(output.name)}, "
        f"which spoils its estimate and its uncertainty. {advice}.",
    )


def _may_jump(atan: Node, budget: Budget) -> bool:
    """Whether this is atan(y/x) with an x that can change its sign among the trials."""
    (argument,) = atan.arguments
    while argument.operation in ("name", "neg"):
        (argument,) = argument.arguments
    if argument.operation != "div" or not argument.arguments[1].varies:
        return False
    divisor = argument.arguments[1]
    linear = Linearisation.of(divisor, budget)
    # A bounded input reaches no further than its limits.
    reach_of_limits = sum(
        abs(linear.slopes[source.node]) * source.spread.half_width
        for source in linear.sources
        if linear.contribution(source)
    )
    reach_of_trials = _REACH * linear.combine(linear.sources).uncertainty
    return abs(divisor.value) < min(reach_of_limits, reach_of_trials)
