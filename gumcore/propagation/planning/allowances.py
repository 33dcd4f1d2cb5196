"""The largest u that each input may have, if an output is to meet its target."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from gumcore.budget.budget import Budget, Output, Source
from gumcore.errors import quoted
from gumcore.model.units import Unit
from gumcore.propagation.findings import Findings
from gumcore.propagation.law import Linearisation
from gumcore.propagation.planning.variance import Direction, FirstOrder, SecondOrder, Span
from gumcore.propagation.results import GumResult, OutputResult, Row, Target
from gumcore.propagation.table import whole_spreads
from gumcore.rounding import DUST


@dataclass(frozen=True)
class _Lever:
    """The sources behind one row, each with its u for a u of 1 in that row."""

    direction: Direction
    unit: Unit
    stated_unit: Unit


def with_allowances(findings: Findings, targets: Mapping[Output, float]) -> Findings:
    propagation = findings.propagation
    outputs, warnings = dict(findings.outputs), list(findings.warnings)
    for output, target in targets.items():
        result = outputs[output.name]
        if result.gum:
            linear = propagation.linear[output]
            gum = _planned(result.gum, output, target, linear, propagation.budget)
            outputs[output.name] = replace(result, gum=gum)
        warnings += _doubts(output.name, outputs[output.name])
    if targets and any(fit.weights == "stated" for fit in propagation.budget.fits):
        warnings.append(
            "The allowed uncertainties keep the present weights of the fit. An input that sets a "
            "weight may be allowed more, or reach the target alone after all. Enter "
            "the u that you choose, and evaluate again."
        )
    return replace(findings, outputs=outputs, warnings=warnings)


@np.errstate(all="ignore")
def _planned(
    gum: GumResult, output: Output, target: float, linear: Linearisation, budget: Budget
) -> GumResult:
    variance: FirstOrder | SecondOrder = FirstOrder(linear, target)
    if gum.order == 2:
        variance = SecondOrder.of(output.node, linear, target)
    levers = _levers_of_inputs(gum, linear, budget) | _levers_of_sources(linear)
    spans = {name: span for name in levers if (span := variance.span(levers[name].direction))}

    def with_allowance(row: Row) -> Row:
        if row.name not in spans:
            return row
        lever, span = levers[row.name], spans[row.name]
        stated = replace(row.stated, u_allowed=lever.stated_unit.difference_from_si(span.most))
        return replace(row, u_allowed=lever.unit.difference_from_si(span.most), stated=stated)

    together, factor = ((), None) if spans else _joint_remedy(gum.rows, levers, variance)
    in_unit = output.unit.difference_from_si(target)
    summary = Target(
        u=in_unit,
        order=variance.order,
        met=gum.u <= in_unit * (1 + DUST),
        unlimited=tuple(name for name, span in spans.items() if span.most == math.inf),
        at_least={
            name: levers[name].unit.difference_from_si(span.least)
            for name, span in spans.items()
            if span.least
        },
        together=together,
        factor=factor,
    )
    rows, inputs = map(with_allowance, gum.rows), map(with_allowance, gum.inputs)
    return replace(gum, rows=tuple(rows), inputs=tuple(inputs), target=summary)


def _levers_of_sources(linear: Linearisation) -> dict[str, _Lever]:
    """The errors of fitted readings have one u and one row, which the first of them names."""
    members: dict[object, list[Source]] = {}
    for source in linear.sources:
        is_error_of_fit = source.scatter and source.node in source.scatter.errors
        members.setdefault(source.scatter if is_error_of_fit else source, []).append(source)
    return {
        first.name: _Lever(dict.fromkeys([first, *others], 1.0), first.unit, first.spread.unit)
        for first, *others in members.values()
    }


def _levers_of_inputs(gum: GumResult, linear: Linearisation, budget: Budget) -> dict[str, _Lever]:
    """The components of an input keep their proportions. If all are exact, they have none."""
    names = {row.name for row in gum.inputs}
    levers = {}
    for quantity, whole in whole_spreads(budget).items():
        if quantity.name in names and whole.standard_uncertainty:
            direction = {
                source: source.spread.standard_uncertainty / whole.standard_uncertainty
                for source in Linearisation.of(quantity.node, budget).sources
                if source.node in linear.slopes and source.spread.standard_uncertainty
            }
            levers[quantity.name] = _Lever(direction, quantity.unit, whole.unit)
    return levers


def _joint_remedy(
    rows: Sequence[Row], levers: Mapping[str, _Lever], variance: FirstOrder | SecondOrder
) -> tuple[tuple[str, ...], float | None]:
    """As few of the largest contributors as reach the target, and the factor on each one's u."""
    names, direction = [], {}
    for row in sorted(rows, key=lambda row: -row.contribution):
        if not row.u:
            continue
        names.append(row.name)
        for source in levers[row.name].direction:
            direction[source] = source.spread.standard_uncertainty
        span: Span | None = variance.span(direction)
        if span and span.most > math.sqrt(DUST):  # and not just by making them exact
            return tuple(names), span.most
    return tuple(names), span.most if names and span else None


def _doubts(name: str, output: OutputResult) -> Iterator[str]:
    gum, start = output.gum, f"The allowed uncertainties for {quoted(name)}"
    if gum is None or gum.target is None:
        yield f"{start} cannot be found, since the law of propagation has no answer."
    elif gum.target.order < gum.order:
        yield (
            f"{start} are of first order, though its u is of second: that needs independent "
            "inputs, and higher derivatives by them all."
        )
    elif output.statement is None or output.statement.method != "gum":
        yield (
            f"{start} rest on the law of propagation, whose result is not the one to state. "
            "Enter the u that you choose, and check it by Monte Carlo."
        )
