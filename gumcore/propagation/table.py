"""The budget table of one output, in the user's units."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any

from gumcore.budget.budget import Budget, Input, Output, Source, Spread
from gumcore.model.graph import Node
from gumcore.model.units import Unit, per
from gumcore.propagation.law import Linearisation
from gumcore.propagation.results import CorrelationRow, PairRow, Row, Stated, Subtotal
from gumcore.propagation.second_order import Pair

_MOST_CORRELATION_ROWS = 20

_Statement = tuple[tuple[str, str], float]  # two names, and the r that the file gives them


class Formulas(Mapping[str, str]):
    """Sensitivity formulas by row, made only when first read: they take longer than the rest."""

    def __init__(self, output: Node, rows: Sequence[Source | Input]) -> None:
        self._output = output
        self._rows = rows

    @cached_property
    def _by_name(self) -> dict[str, str]:
        from gumcore.model.formulas import sensitivity_formulas  # which loads sympy

        by_node = sensitivity_formulas(self._output)
        return {row.name: by_node[row.node] for row in self._rows if row.node in by_node}

    def __getitem__(self, name: str) -> str:
        return self._by_name[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._by_name)

    def __len__(self) -> int:
        return len(self._by_name)

    def __reduce__(self) -> tuple[Any, ...]:
        # Pickled as a plain dict, which leaves the graph of the model behind.
        return dict, (self._by_name,)


def whole_spreads(budget: Budget) -> dict[Input, Spread]:
    """The combined u and dof of each input that has components or comes from another budget."""
    spreads = {}
    for quantity in budget.inputs:
        if not quantity.is_composite:
            continue
        linear = Linearisation.of(quantity.node, budget)
        whole = linear.combine(linear.sources)
        units = [source.spread.unit for source in quantity.sources if not source.imported]
        unit = min(units, key=lambda unit: unit.factor, default=quantity.unit.difference())
        spreads[quantity] = Spread(whole.uncertainty, unit, "", whole.dof)
    return spreads


@dataclass(frozen=True)
class Table:
    """Makes the rows of one output's budget. A negative contribution lessens the variance."""

    budget: Budget
    output: Output
    linear: Linearisation
    uncertainty: float  # of which shares are taken

    @cached_property
    def _formulas(self) -> Formulas:
        return Formulas(self.output.node, [*self.budget.inputs, *self.linear.sources])

    def rows(self) -> tuple[Row, ...]:
        """A row for each source that reaches the output."""
        # An imported source may enter through several inputs.
        inputs_of: dict[Node, list[str]] = {}
        for quantity in self.budget.inputs:
            if quantity.node in self.linear.slopes:
                for source in quantity.sources:
                    inputs_of.setdefault(source.node, []).append(quantity.name)
        rows = []
        for source, sensitivity in self._sensitivities().items():
            also_in = [name for name in inputs_of.get(source.node, []) if name != source.input]
            row = self._row(source, source.spread, sensitivity, source.input, source.group, also_in)
            rows.append(row)
        return tuple(rows)

    def _sensitivities(self) -> dict[Source, float]:
        """The sources that stand for the scatter of a fit are alike, and the first speaks for all.

        Each alone has no meaning. Their sensitivities add in quadrature.
        """
        sensitivities: dict[Source, float] = {}
        speakers: dict[object, Source] = {}
        for source in self.linear.sources:
            slope = self.linear.slopes[source.node]
            if source.scatter and source.node in source.scatter.errors:
                speaker = speakers.setdefault(source.scatter, source)
                sensitivities[speaker] = math.hypot(sensitivities.get(speaker, 0.0), slope)
            else:
                sensitivities[source] = slope
        return sensitivities

    def inputs(self, spreads: Mapping[Input, Spread]) -> tuple[Row, ...]:
        """A row for each composite input as a whole, from the `whole_spreads` of the budget."""
        slopes = self.linear.slopes
        return tuple(
            self._row(quantity, spread, slopes[quantity.node], quantity.name, group="", also_in=[])
            for quantity, spread in spreads.items()
            if quantity.node in slopes
        )

    def groups(self) -> tuple[Subtotal, ...]:
        """The subtotal of each group of sources."""
        members: dict[str, list[Source]] = {}
        for source in self.linear.sources:
            if source.group:
                members.setdefault(source.group, []).append(source)
        totals = {name: self.linear.combine(sources) for name, sources in members.items()}
        return tuple(
            Subtotal(
                name=name,
                contribution=self._shown(total.uncertainty),
                share=self._share(total.uncertainty),
                dof=total.dof,
            )
            for name, total in totals.items()
        )

    def correlations(self) -> tuple[tuple[CorrelationRow, ...], float]:
        """The largest of the covariance terms, and the share of them all."""
        terms, scale = self._covariance_terms()

        def signed_root(term: float) -> float:
            return math.copysign(scale * math.sqrt(abs(term)), term)

        largest = set(sorted(terms, key=lambda key: -abs(terms[key]))[:_MOST_CORRELATION_ROWS])
        rows = tuple(
            CorrelationRow(
                between=between,
                r=r,
                contribution=self._shown(signed_root(term)),
                share=self._share(signed_root(term)),
            )
            for (between, r), term in terms.items()
            if (between, r) in largest
        )
        return rows, self._share(signed_root(math.fsum(terms.values())))

    def _covariance_terms(self) -> tuple[dict[_Statement, float], float]:
        """2 c_i c_j u_i u_j r_ij (GUM 5.2.2) for each stated correlation, and their scale.

        The terms are in units of the scale squared, so that they cannot overflow.
        """
        linear = self.linear
        contributions = {source.node: linear.contribution(source) for source in linear.sources}
        scale = max(map(abs, contributions.values()), default=0.0)
        relative = {node: value / (scale or 1) for node, value in contributions.items()}
        terms: dict[_Statement, float] = {}
        for link in self.budget.correlations.links:
            if link.first in relative and link.second in relative:
                term = 2 * link.r * relative[link.first] * relative[link.second]
                statement = (link.between, link.stated_r)
                terms[statement] = terms.get(statement, 0.0) + term
        return terms, scale

    def pairs(self, pairs: Sequence[Pair]) -> tuple[PairRow, ...]:
        """A row for each term of second order."""
        return tuple(
            PairRow(
                between=pair.inputs,
                contribution=self._shown(pair.contribution),
                share=self._share(pair.contribution),
            )
            for pair in pairs
        )

    def _shown(self, contribution: float) -> float:
        """The contribution in the output's unit."""
        return _without_minus_zero(self.output.unit.difference_from_si(contribution))

    def _share(self, contribution: float) -> float:
        """The contribution's share of the variance, with its sign."""
        ratio = contribution / self.uncertainty if self.uncertainty else 0.0
        return _without_minus_zero(ratio * abs(ratio))

    def _row(
        self,
        quantity: Source | Input,
        spread: Spread,
        sensitivity: float,
        input: str,
        group: str,
        also_in: list[str],
    ) -> Row:
        uncertainty = spread.standard_uncertainty
        contribution = abs(sensitivity) * uncertainty if uncertainty else 0.0
        in_unit_of_value, unit_of_sensitivity = self._per(quantity.unit, sensitivity)
        return Row(
            name=quantity.name,
            input=input,
            also_in=tuple(also_in),
            value=quantity.unit.from_si(quantity.node.value),
            u=quantity.unit.difference_from_si(uncertainty),
            unit=quantity.unit.symbol,
            distribution=spread.distribution,
            dof=spread.dof,
            sensitivity=in_unit_of_value,
            sensitivity_unit=unit_of_sensitivity,
            contribution=self._shown(contribution),
            share=self._share(contribution),
            stated=self._stated(spread, sensitivity),
            group=group,
            description=quantity.description,
            _formulas=self._formulas,
        )

    def _per(self, unit: Unit, sensitivity: float) -> tuple[float, str]:
        """A sensitivity in the output's unit per this one, and the symbol of that quotient."""
        ratio, symbol = _quotient(self.output.unit, unit)
        return _without_minus_zero(sensitivity * ratio), symbol

    def _stated(self, spread: Spread, sensitivity: float) -> Stated:
        return as_stated(spread, *self._per(spread.unit, sensitivity))


def as_stated(spread: Spread, sensitivity: float = 0.0, sensitivity_unit: str = "") -> Stated:
    """A spread in the unit in which the file states it."""
    unit = spread.unit
    u, derivation = unit.difference_from_si(spread.standard_uncertainty), spread.derivation
    amount = u * derivation.divisor
    return Stated(
        u=u,
        unit=unit.symbol,
        sensitivity=sensitivity,
        sensitivity_unit=sensitivity_unit,
        way=derivation.way if spread.distribution else None,
        amount=amount,
        divisor=derivation.divisor,
        type=derivation.type,
        text=derivation.text or None,
        k=derivation.divisor if derivation.way == "expanded" else None,
        p=derivation.p,
        n=derivation.n,
        s=amount if derivation.n else None,
        readings=derivation.readings,
        mean=derivation.mean,
        origin=derivation.origin,
        pooled=derivation.pooled,
        anova=derivation.anova,
        basis=derivation.basis,
        autocorrelation=derivation.autocorrelation,
    )


@lru_cache(maxsize=1024)
def _quotient(above: Unit, below: Unit) -> tuple[float, str]:
    """The factor that brings a sensitivity from SI units to above/below, and its symbol."""
    ratio = float(below.factor / above.factor)
    units_cancel = ratio == 1 and below.dimension == above.dimension
    return ratio, "" if units_cancel else per(above.symbol, below.symbol)


def _without_minus_zero(number: float) -> float:
    return number + 0.0
