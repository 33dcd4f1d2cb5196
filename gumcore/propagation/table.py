"""The budget table of one output, in the user's units."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from gumcore.budget.budget import Budget, Input, Output, Source, Spread
from gumcore.model.formulas import sensitivity_formulas
from gumcore.model.graph import Node
from gumcore.model.units import Unit, per
from gumcore.propagation.law import Linearisation
from gumcore.propagation.results import CorrelationRow, PairRow, Row, Stated, Subtotal
from gumcore.propagation.second_order import Pair

_MOST_CORRELATION_ROWS = 20


class Formulas(Mapping[str, str]):
    """Sensitivity formulas by row, made only when first read: they take longer than the rest."""

    def __init__(self, output: Node, rows: Sequence[Source | Input]) -> None:
        self._output = output
        self._rows = rows

    @cached_property
    def _by_name(self) -> dict[str, str]:
        by_node = sensitivity_formulas(self._output)
        return {row.name: by_node[row.node] for row in self._rows if row.node in by_node}

    def __getitem__(self, name: str) -> str:
        return self._by_name[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._by_name)

    def __len__(self) -> int:
        return len(self._by_name)

    def __reduce__(self) -> tuple[Any, ...]:
        return dict, (self._by_name,)


def whole_spreads(budget: Budget) -> dict[Input, Spread]:
    """Of each input that has components or comes from another budget."""
    spreads = {}
    for quantity in (quantity for quantity in budget.inputs if quantity.is_composite):
        linear = Linearisation.of(quantity.node, budget)
        whole = linear.combine(linear.sources)
        units = [source.spread.unit for source in quantity.sources if not source.imported]
        unit = min(units, key=lambda unit: unit.factor, default=quantity.unit.difference())
        spreads[quantity] = Spread(whole.uncertainty, unit, "", whole.dof)
    return spreads


@dataclass(frozen=True)
class Table:
    budget: Budget
    output: Output
    linear: Linearisation
    uncertainty: float  # of which shares are taken

    @cached_property
    def _formulas(self) -> Formulas:
        return Formulas(self.output.node, [*self.budget.inputs, *self.linear.sources])

    def rows(self) -> tuple[Row, ...]:
        routes: dict[Node, list[str]] = {}
        for quantity in self.budget.inputs:
            for source in quantity.sources if quantity.node in self.linear.slopes else ():
                routes.setdefault(source.node, []).append(quantity.name)
        return tuple(
            self._row(s, s.spread, s.input, s.group, [n for n in routes[s.node] if n != s.input])
            for s in self.linear.sources
        )

    def inputs(self, spreads: Mapping[Input, Spread]) -> tuple[Row, ...]:
        used = [quantity for quantity in spreads if quantity.node in self.linear.slopes]
        return tuple(
            self._row(quantity, spreads[quantity], quantity.name, "", []) for quantity in used
        )

    def groups(self) -> tuple[Subtotal, ...]:
        members: dict[str, list[Source]] = {}
        for source in self.linear.sources:
            if source.group:
                members.setdefault(source.group, []).append(source)
        totals = {name: self.linear.combine(sources) for name, sources in members.items()}
        return tuple(
            Subtotal(name=name, dof=total.dof, **self._part(total.uncertainty))
            for name, total in totals.items()
        )

    def correlations(self) -> tuple[tuple[CorrelationRow, ...], float]:
        """The largest of the covariance terms, and the share of them all."""
        scale = max((abs(self.linear.contribution(s)) for s in self.linear.sources), default=0.0)
        relative = {s.node: self.linear.contribution(s) / (scale or 1) for s in self.linear.sources}
        terms: dict[tuple[tuple[str, str], float], float] = {}
        for link in self.budget.correlations.links:
            if link.first in relative and link.second in relative:
                term = 2 * link.r * relative[link.first] * relative[link.second]
                key = (link.between, link.stated_r)
                terms[key] = terms.get(key, 0.0) + term

        def part(term: float) -> dict[str, float]:
            return self._part(math.copysign(scale * math.sqrt(abs(term)), term))

        largest = set(sorted(terms, key=lambda key: -abs(terms[key]))[:_MOST_CORRELATION_ROWS])
        rows = tuple(
            CorrelationRow(between=between, r=r, **part(term))
            for (between, r), term in terms.items()
            if (between, r) in largest
        )
        return rows, part(math.fsum(terms.values()))["share"]

    def pairs(self, pairs: Sequence[Pair]) -> tuple[PairRow, ...]:
        return tuple(PairRow(between=p.inputs, **self._part(p.contribution)) for p in pairs)

    def _part(self, contribution: float) -> dict[str, float]:
        """A contribution with its share. A negative one takes away from the variance."""
        ratio = contribution / self.uncertainty if self.uncertainty else 0.0
        shown = self.output.unit.difference_from_si(contribution)
        return {"contribution": shown + 0.0, "share": ratio * abs(ratio) + 0.0}

    def _row(
        self, quantity: Source | Input, spread: Spread, input: str, group: str, also_in: list[str]
    ) -> Row:
        sensitivity, uncertainty = self.linear.slopes[quantity.node], spread.standard_uncertainty
        own = self._in_unit(quantity.unit, spread, sensitivity)
        return Row(
            name=quantity.name,
            input=input,
            also_in=tuple(also_in),
            value=quantity.unit.from_si(quantity.node.value),
            u=own.u,
            unit=own.unit,
            distribution=spread.distribution,
            dof=spread.dof,
            sensitivity=own.sensitivity,
            sensitivity_unit=own.sensitivity_unit,
            stated=self._in_unit(spread.unit, spread, sensitivity),
            group=group,
            description=quantity.description,
            _formulas=self._formulas,
            **self._part(abs(sensitivity) * uncertainty if uncertainty else 0.0),
        )

    def _in_unit(self, unit: Unit, spread: Spread, sensitivity: float) -> Stated:
        result = self.output.unit
        ratio = 1.0 if unit.factor == result.factor else float(unit.factor / result.factor)
        same = ratio == 1 and unit.dimension == result.dimension
        return Stated(
            u=unit.difference_from_si(spread.standard_uncertainty),
            unit=unit.symbol,
            sensitivity=sensitivity * ratio + 0.0,  # never -0
            sensitivity_unit="" if same else per(result.symbol, unit.symbol),
        )
