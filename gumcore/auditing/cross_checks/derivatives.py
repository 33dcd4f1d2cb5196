"""A table whose rows are matched to a model, with the model's derivatives at its estimates."""

import math
from collections.abc import Collection, Mapping
from dataclasses import dataclass

from gumcore.auditing.cross_checks.estimates import with_estimates
from gumcore.auditing.cross_checks.matching import Matcher, Target
from gumcore.auditing.examination import Examined
from gumcore.auditing.row_checks.checked_row import CheckedRow
from gumcore.budget.budget import Budget, Output, Source
from gumcore.budget.library import one_output
from gumcore.model.family import ALONE
from gumcore.model.units import Unit, with_unit
from gumcore.propagation.law import Linearisation
from gumcore.propagation.second_order import curvatures
from gumcore.rounding import format_uncertainty


@dataclass(frozen=True)
class MatchedTable:
    """Its derivatives and uncertainties are in SI units."""

    examined: Examined
    targets: Mapping[CheckedRow, Target]  # for the rows that match
    stated_inputs: Collection[str]  # those that are at the participant's own estimates
    output: Output
    linear: Linearisation
    second_derivatives: Mapping[tuple[Source, Source], float]

    @property
    def unit(self) -> Unit:
        """The unit of the table's result, or the model's if the table states none."""
        printed = self.examined.printed.unit
        return printed if printed.symbol else self.output.unit.difference()

    @property
    def u(self) -> float:
        """The combined uncertainty that the rows give."""
        return self.examined.totals.u.point * float(self.unit.factor)

    def shown(self, contribution: float) -> str:
        in_table_unit = self.unit.difference_from_si(contribution)
        return with_unit(format_uncertainty(in_table_unit), self.unit.symbol)

    def slopes(self, target: Target) -> dict[str, float]:
        """The size of the sensitivity to each input of the target."""
        return {
            source.input: abs(self.linear.slopes.get(source.node, 0.0)) for source in target.sources
        }

    def second_order_term(self, a: Source, b: Source) -> float:
        """What the second derivative by the two contributes to u (GUM 5.1.2, note)."""
        weight = math.sqrt(0.5) if a is b else 1.0
        derivative = abs(self.second_derivatives[a, b])
        return weight * derivative * self._uncertainty(a) * self._uncertainty(b)

    def _uncertainty(self, source: Source) -> float:
        """The participant's own standard uncertainty if a row gives it, and else the model's."""
        for row, target in self.targets.items():
            unit = unit_of_u(row, source)
            if target.sources == (source,) and row.u and unit.dimension == source.unit.dimension:
                return row.u.point * float(unit.factor)
        return source.spread.standard_uncertainty


def match_table(
    examined: Examined, model: Budget, output_name: str | None, row_map: Mapping[str, str]
) -> MatchedTable:
    targets = _targets(examined, model, row_map)
    model, stated = with_estimates(model, {row: target.name for row, target in targets.items()})
    targets = _targets(examined, model, row_map)  # the model is built anew, and so are its sources
    output = one_output(model, output_name)
    linear = Linearisation.of(output.node, model)
    second_derivatives = curvatures([model], ALONE)[0].second_derivatives(output.node)
    return MatchedTable(examined, targets, stated, output, linear, second_derivatives)


def _targets(
    examined: Examined, model: Budget, row_map: Mapping[str, str]
) -> dict[CheckedRow, Target]:
    matcher = Matcher(model, row_map)
    targets = {row: matcher.target_of(row.printed) for row in examined.rows}
    return {row: target for row, target in targets.items() if target}


def unit_of_u(row: CheckedRow, source: Source) -> Unit:
    """The unit of the row's u, or that of the model's source if the row states none."""
    return row.u_unit if row.u_unit.symbol else source.spread.unit
