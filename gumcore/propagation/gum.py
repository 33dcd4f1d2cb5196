"""The GUM result of one output, and the reasons to doubt it."""

import math

from gumcore.budget.budget import Budget, Output
from gumcore.errors import listed, quoted
from gumcore.propagation.law import Linearisation, coverage_factor
from gumcore.propagation.results import GumResult
from gumcore.propagation.table import Table

_TOLERABLE_ROUNDING_ERROR = 0.01  # of u


def gum_result(output: Output, budget: Budget, warnings: list[str]) -> GumResult | None:
    linear, name = Linearisation.of(output, budget), quoted(output.name)
    if obstacle := _obstacle(output, linear):
        warnings.append(f"The law of propagation has no answer for {name}: {obstacle}.")
        return None
    uncertainty, dof = linear.combine(linear.sensitivities)
    if uncertainty == 0 and any(s.spread.standard_uncertainty for s in linear.sensitivities):
        warnings.append(
            f"First order gives u = 0 for {name}, because every sensitivity is zero at the "
            "estimates. Unless the inputs truly cancel, use the Monte Carlo result."
        )
    if linear.rounding_error > _TOLERABLE_ROUNDING_ERROR * uncertainty > 0:
        warnings.append(
            f"The uncertainty of {name} is near the rounding error of 16-digit arithmetic. "
            "Write the model in terms of deviations from nominal values."
        )

    factor = coverage_factor(budget.coverage, dof)
    value = output.unit.from_si(output.node.value)
    standard = output.unit.difference_from_si(uncertainty)
    table = Table(budget, output, linear, uncertainty)
    return GumResult(
        value=value,
        u=standard,
        dof=dof,
        k=factor,
        U=factor * standard,
        p=budget.coverage.probability,
        interval=(value - factor * standard, value + factor * standard),
        u_second_order=None,
        rows=table.rows(),
        inputs=table.inputs(),
        groups=table.groups(),
    )


def _obstacle(output: Output, linear: Linearisation) -> str:
    if not math.isfinite(output.node.value):
        return "the model has no value at the estimates"
    rough = [s.input for s in linear.sensitivities if not abs(linear.contribution(s)) < 1e200]
    if rough:
        return f"the model has no derivative by {listed(dict.fromkeys(rough))} at the estimates"
    return ""
