"""The GUM result of each output, and the reasons to doubt it."""

import math
from collections.abc import Iterator

from scipy import special

from gumcore.budget.budget import Budget, Output
from gumcore.errors import listed, quoted
from gumcore.model.units import with_unit
from gumcore.propagation.law import Combination, Linearisation, coverage_factor
from gumcore.propagation.results import GumResult
from gumcore.propagation.second_order import Curvature, SecondOrder
from gumcore.propagation.table import Table, whole_spreads
from gumcore.rounding import format_dof, format_fixed, format_number, format_uncertainty

_TOLERABLE_ROUNDING_ERROR = 0.01  # of u
_MATERIAL_CHANGE = 0.02  # of u, from first to second order
_TOLERABLE_TAILS = 1.5  # times 1 - p, that a fixed k may leave outside


class Propagation:
    def __init__(self, budget: Budget, order: int) -> None:
        self.budget = budget
        self.order = order
        self.curvature = Curvature(budget)
        self._wholes = whole_spreads(budget)
        self.linear = {output: Linearisation.of(output.node, budget) for output in budget.outputs}

    def result(self, output: Output, warnings: list[str]) -> GumResult | None:
        linear, name = self.linear[output], quoted(output.name)
        if obstacle := _obstacle(output, linear):
            warnings.append(f"The law of propagation has no answer for {name}: {obstacle}.")
            return None
        first = linear.combine(linear.sources)
        second = self.curvature.of(output.node, first.uncertainty)
        if isinstance(second, str):
            warnings.append(f"There is no second-order result for {name}: {second}.")
            if self.order == 2:
                return None
        known = None if isinstance(second, str) else second
        stated = _at_second_order(linear, first, known) if known and self.order == 2 else first
        result = self._stated(output, stated, first.uncertainty, known)
        warnings += _doubts(output, result, linear, stated)
        warnings += self._wrapped_angles(output)
        return result

    def _wrapped_angles(self, output: Output) -> Iterator[str]:
        for node in self.linear[output].slopes:
            if node.operation == "atan2":
                angle = Linearisation.of(node, self.budget)
                if math.pi - abs(node.value) < 4 * angle.combine(angle.sources).uncertainty:
                    yield (
                        f"In {quoted(output.name)}, atan2 jumps at ±180° within reach of its "
                        "uncertainty, and Monte Carlo takes that jump as real. If you can, measure "
                        "the angle from another axis."
                    )

    def _stated(
        self, output: Output, stated: Combination, first: float, second: SecondOrder | None
    ) -> GumResult:
        coverage, in_unit = self.budget.coverage, output.unit.difference_from_si
        linear, uncertainty = self.linear[output], stated.uncertainty
        factor = coverage_factor(coverage, stated.dof)
        is_zero = uncertainty == 0 and abs(output.node.value) <= linear.noise_floor  # a closure sum
        value = output.unit.from_si(0.0 if is_zero else output.node.value)
        expanded = factor * in_unit(uncertainty)
        table = Table(self.budget, output, linear, uncertainty)
        correlations, correlation_share = table.correlations()
        return GumResult(
            value=value,
            u=in_unit(uncertainty),
            dof=stated.dof,
            k=factor,
            k_is_fixed=coverage.factor is not None,
            U=expanded,
            p=coverage.probability,
            interval=(value - expanded, value + expanded),
            order=self.order,
            u_first_order=in_unit(first),
            u_second_order=in_unit(second.uncertainty) if second else None,
            rows=table.rows(),
            inputs=table.inputs(self._wholes),
            groups=table.groups(),
            correlations=correlations,
            correlation_share=correlation_share,
            second_order_rows=table.pairs(second.pairs if second else ()),
        )


def _at_second_order(linear: Linearisation, first: Combination, second: SecondOrder) -> Combination:
    ratio = (first.uncertainty / second.uncertainty) ** 2 if second.uncertainty else 0.0
    shares = {
        source: first.shares.get(source, 0.0) * ratio + second.shares.get(source, 0.0)
        for source in (*first.shares, *second.shares)
    }
    return linear.with_dof(second.uncertainty, shares)


def _obstacle(output: Output, linear: Linearisation) -> str:
    if not math.isfinite(output.node.value):
        return "the model has no value at the estimates"
    rough = [s.input for s in linear.sources if not abs(linear.contribution(s)) < 1e200]
    if rough:
        return f"the model has no derivative by {listed(dict.fromkeys(rough))} at the estimates"
    return ""


def _doubts(
    output: Output, gum: GumResult, linear: Linearisation, stated: Combination
) -> Iterator[str]:
    name, second = quoted(output.name), gum.u_second_order
    if gum.order == 1 and second is not None and abs(second - gum.u) > _MATERIAL_CHANGE * gum.u:
        low, high = (
            with_unit(format_uncertainty(u, 3), output.unit.symbol) for u in (gum.u, second)
        )
        pair = gum.second_order_rows[0].between if gum.second_order_rows else ()
        yield (
            f"First order gives u = {low} for {name}, and second order {high}"
            + (f", mainly through {listed(dict.fromkeys(pair))}" if pair else "")
            + '. To state the second, add "order: 2" to the budget.'
        )
    elif gum.u == 0 and any(source.spread.standard_uncertainty for source in linear.sources):
        yield (
            f"The law of propagation gives u = 0 for {name}. Unless its inputs truly cancel, "
            "use the Monte Carlo result."
        )
    if stated.irregular:
        yield (
            f"Welch–Satterthwaite does not apply to {name}: a stated correlation joins "
            f"{listed(source.name for source in stated.irregular)}, with a finite ν, "
            "to another input. Its ν_eff, and so its k, is a cautious estimate."
        )
    if linear.rounding_error > _TOLERABLE_ROUNDING_ERROR * stated.uncertainty > 0:
        yield (
            f"The uncertainty of {name} is near the rounding error of 16-digit arithmetic. "
            "Write the model in terms of deviations from nominal values."
        )
    if gum.k_is_fixed and gum.dof < 1e15:
        outside = 2 * float(special.stdtr(gum.dof, -gum.k))
        if outside > _TOLERABLE_TAILS * (1 - gum.p):
            yield (
                f"At ν_eff = {format_dof(gum.dof)}, k = {format_number(gum.k)} covers only "
                f"{format_fixed(100 * (1 - outside), 1)} % for {name}. Give the coverage as p, "
                "so that k follows the degrees of freedom."
            )
