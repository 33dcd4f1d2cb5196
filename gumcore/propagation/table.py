"""The budget table of one output, in the user's units."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from gumcore.budget.budget import Budget, Input, Output, Source, Spread
from gumcore.model.formulas import sensitivity_formulas
from gumcore.model.graph import Node
from gumcore.model.units import Unit, per
from gumcore.propagation.law import Linearisation, combine
from gumcore.propagation.results import Row, Stated, Subtotal


class Formulas(Mapping[str, str]):
    """Sensitivity formulas by row, made only when first read: they take longer than the rest."""

    def __init__(self, output: Node) -> None:
        self._output = output

    @cached_property
    def _by_name(self) -> dict[str, str]:
        return sensitivity_formulas(self._output)

    def __getitem__(self, name: str) -> str:
        return self._by_name[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._by_name)

    def __len__(self) -> int:
        return len(self._by_name)

    def __reduce__(self) -> tuple[Any, ...]:
        return dict, (self._by_name,)


@dataclass(frozen=True)
class Table:
    budget: Budget
    output: Output
    linear: Linearisation
    uncertainty: float  # of which shares are taken

    @cached_property
    def _formulas(self) -> Formulas:
        return Formulas(self.output.node)

    def rows(self) -> tuple[Row, ...]:
        return tuple(self._row(source, c) for source, c in self.linear.sensitivities.items())

    def inputs(self) -> tuple[Row, ...]:
        return tuple(
            self._whole(quantity)
            for quantity in self.budget.inputs
            if quantity.has_components and quantity.sources[0] in self.linear.sensitivities
        )

    def groups(self) -> tuple[Subtotal, ...]:
        members: dict[str, list[Source]] = {}
        for source in self.linear.sensitivities:
            if source.group:
                members.setdefault(source.group, []).append(source)
        return tuple(self._subtotal(name, sources) for name, sources in members.items())

    def share(self, contribution: float) -> float:
        ratio = contribution / self.uncertainty if self.uncertainty else 0.0
        return ratio * ratio

    def _subtotal(self, name: str, sources: list[Source]) -> Subtotal:
        contribution, dof = self.linear.combine(sources)
        shown = self.output.unit.difference_from_si(contribution)
        return Subtotal(name=name, contribution=shown, share=self.share(contribution), dof=dof)

    def _whole(self, quantity: Input) -> Row:
        spreads = [source.spread for source in quantity.sources]
        uncertainty, dof = combine([(s.standard_uncertainty, s.dof) for s in spreads])
        whole = replace(
            quantity.sources[0],
            name=quantity.name,
            node=quantity.node,
            unit=quantity.unit,
            spread=Spread(
                uncertainty, min((s.unit for s in spreads), key=lambda u: u.factor), "", dof
            ),
            group="",
            description=quantity.description,
        )
        return self._row(whole, self.linear.sensitivities[quantity.sources[0]])

    def _row(self, source: Source, sensitivity: float) -> Row:
        spread = source.spread
        contribution = abs(sensitivity) * spread.standard_uncertainty
        contribution = 0.0 if math.isnan(contribution) else contribution
        own = self._in_unit(source.unit, spread, sensitivity)
        return Row(
            name=source.name,
            input=source.input,
            value=source.unit.from_si(source.node.value),
            u=own.u,
            unit=own.unit,
            distribution=spread.distribution,
            dof=spread.dof,
            sensitivity=own.sensitivity,
            sensitivity_unit=own.sensitivity_unit,
            contribution=self.output.unit.difference_from_si(contribution),
            share=self.share(contribution),
            stated=self._in_unit(spread.unit, spread, sensitivity),
            group=source.group,
            description=source.description,
            _formulas=self._formulas,
        )

    def _in_unit(self, unit: Unit, spread: Spread, sensitivity: float) -> Stated:
        result = self.output.unit
        same = unit.factor == result.factor and unit.dimension == result.dimension
        return Stated(
            u=unit.difference_from_si(spread.standard_uncertainty),
            unit=unit.symbol,
            sensitivity=sensitivity * float(unit.factor / result.factor) + 0.0,  # never -0
            sensitivity_unit="" if same else per(result.symbol, unit.symbol),
        )
