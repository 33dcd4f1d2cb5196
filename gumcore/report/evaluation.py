"""The document of an evaluated budget."""

from collections.abc import Iterator

from gumcore.model.units import printed, with_unit
from gumcore.propagation.results import GumResult, MonteCarloResult, OutputResult, Result, Row
from gumcore.report import figures
from gumcore.report.document import (
    Block,
    Column,
    Document,
    Heading,
    Listing,
    Paragraph,
    Table,
    TableRow,
    Tone,
)
from gumcore.report.figures import labelled
from gumcore.rounding import (
    format_dof,
    format_estimate,
    format_fixed,
    format_number,
    format_uncertainty,
)


def evaluation_document(result: Result) -> Document:
    settings = [f"{name} = {text.lstrip('= ')}" for name, text in result.parameters.items()]
    blocks: list[Block] = [Heading(result.title)] if result.title else []
    blocks.append(Listing([*result.model, *settings]))
    for name, output in result.outputs.items():
        blocks += _output(name, output)
    blocks += [Paragraph(f"Warning: {warning}", "warning") for warning in result.warnings]
    return blocks


def _output(name: str, output: OutputResult) -> Iterator[Block]:
    yield Heading(f"{name}: {output.description}" if output.description else name, level=2)
    if output.gum:
        yield _budget_table(output.gum, output.unit)
    yield _methods_table(output)
    if output.monte_carlo:
        yield Paragraph(_run(output.monte_carlo), "faint")
    if output.gum:
        yield Paragraph(_statement(name, output.gum, output.unit), "strong")
    if validation := output.validation:
        tone: Tone = "good" if validation.passed else "bad"
        yield Paragraph(validation.verdict, "warning" if validation.within_noise else tone)


def _budget_table(gum: GumResult, unit: str) -> Table:
    columns = [
        Column("Input"),
        Column("Estimate", numeric=True),
        Column("u", numeric=True),
        Column("Distribution", detach=2),
        Column("ν", numeric=True),
        Column("Formula", detach=1),
        Column("Sensitivity", numeric=True, detach=1),
        Column(labelled("|c|u", unit), numeric=True),
        Column("Share", numeric=True),
    ]
    wholes = {row.name: row for row in gum.inputs}
    rows = []
    for row in gum.rows:
        if row.input in wholes:
            rows.append(_row(wholes.pop(row.input)))
        rows.append(_row(row))
    for index, group in enumerate(gum.groups):
        cells = _total(f"Group {group.name}", group.dof, group.contribution, group.share)
        rows.append(TableRow(cells, ruled=index == 0))
    cells = _total("Combined", gum.dof, gum.u, 1.0 if gum.u else 0.0)
    return Table(columns, [*rows, TableRow(cells, "strong", ruled=True)])


def _row(row: Row) -> TableRow:
    stated, is_component = row.stated, row.name != row.input
    sensitivity = with_unit(format_number(stated.sensitivity), stated.sensitivity_unit)
    estimate = format_estimate(row.value, row.u) if row.value else "0"
    cells = [
        row.name.removeprefix(f"{row.input}."),
        "" if is_component and row.value == 0 else with_unit(estimate, row.unit),
        with_unit(format_uncertainty(stated.u), stated.unit),
        row.distribution,
        format_dof(row.dof),
        "" if is_component else row.formula or "(too long)",
        sensitivity,
        format_uncertainty(row.contribution),
        figures.share(row.share),
    ]
    return TableRow(cells, "faint" if is_component else "plain", indented=is_component)


def _total(name: str, dof: float, contribution: float, share: float) -> list[str]:
    last = [format_uncertainty(contribution), figures.share(share)]
    return [name, "", "", "", format_dof(dof), "", "", *last]


def _methods_table(output: OutputResult) -> Table:
    gum, sampled = output.gum, output.monte_carlo
    rows = []
    if gum:
        rows.append(_method("GUM", gum.value, gum.u, gum.interval))
    if sampled:
        rows.append(_method("Monte Carlo", sampled.value, sampled.u, sampled.interval))
        shortest = figures.interval(sampled.shortest_interval, _scale(sampled.u, sampled.interval))
        rows.append(TableRow(["shortest", "", "", shortest], indented=True))
    p = next(method.p for method in (gum, sampled) if method)
    headings = ("Estimate", "u", f"{figures.probability(p)} interval")
    columns = [Column(labelled(heading, output.unit), numeric=True) for heading in headings]
    return Table([Column("Method"), *columns], rows)


def _method(name: str, value: float, uncertainty: float, ends: tuple[float, float]) -> TableRow:
    scale = _scale(uncertainty, ends)
    estimate, interval = format_estimate(value, scale), figures.interval(ends, scale)
    return TableRow([name, estimate, format_uncertainty(uncertainty), interval])


def _scale(uncertainty: float, ends: tuple[float, float]) -> float:
    """Round to u, unless extreme trials have made it larger than the whole interval."""
    width = ends[1] - ends[0]
    return uncertainty if uncertainty <= width or width == 0 else width / 2


def _run(sampled: MonteCarloResult) -> str:
    how = " (adaptive)" if sampled.adaptive else ""
    return f"Monte Carlo: {sampled.trials} trials{how}, seed {sampled.seed}."


def _statement(name: str, gum: GumResult, unit: str) -> str:
    """The result as GUM 7.2.4 states it."""
    figure = f"{format_estimate(gum.value, gum.U)} ± {format_uncertainty(gum.U)}"
    quantity = with_unit(f"({figure})", unit) if printed(unit) else figure
    return (
        f"GUM: {name} = {quantity}, k = {format_fixed(gum.k, 2)}, "
        f"p = {figures.probability(gum.p)}, ν_eff = {format_dof(gum.dof)}"
    )
