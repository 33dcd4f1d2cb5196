"""The documents of an evaluated budget and of a sweep."""

import functools
import itertools
import re
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence

from gumcore.model.units import with_unit
from gumcore.propagation.results import GumResult, OutputResult, Result, Sweep
from gumcore.report import figures
from gumcore.report.budget_table import budget_table
from gumcore.report.charts import budget as charts
from gumcore.report.document import (
    Block,
    Column,
    Detail,
    Document,
    Equations,
    Heading,
    Ledger,
    Listing,
    Paragraph,
    Table,
    TableRow,
    Tone,
    warnings_as_blocks,
)
from gumcore.report.figures import labelled
from gumcore.report.joint import joint_section
from gumcore.report.ledger import ledger_rows
from gumcore.rounding import (
    format_dof,
    format_estimate,
    format_fixed,
    format_number,
    format_uncertainty,
)

_MOST_BUDGETS_OF_AN_ARRAY = 3


def evaluation_document(result: Result, detailed: Collection[str] = ()) -> Document:
    blocks = [*_preamble(result, _certificate(result)), *_findings(result, _output, detailed)]
    return [*blocks, *warnings_as_blocks(result.warnings)]


def evaluation_at_a_glance(result: Result) -> Document:
    """For a screen that shows the model already: what an edit changes most comes first."""
    return [*warnings_as_blocks(result.warnings), *_findings(result, _output_at_a_glance, ())]


def _findings(
    result: Result,
    section: Callable[[str, OutputResult], Iterable[Block]],
    detailed: Collection[str],
) -> Iterator[Block]:
    """Of a long array, only the first element and those that are `detailed` get a section."""
    for array, group in itertools.groupby(result.outputs, lambda name: name.partition("[")[0]):
        outputs = {name: result.outputs[name] for name in group}
        first = next(iter(outputs))
        is_long = len(outputs) > _MOST_BUDGETS_OF_AN_ARRAY
        for name, output in outputs.items():
            if not is_long or name == first or name in detailed:
                yield from section(name, output)
        if is_long:
            yield Heading(f"{array}: all elements", level=2)
            yield from _summary("Element", outputs.items())
    if result.joint:
        yield from joint_section(result.joint)
    yield from map(Paragraph, result.notes)
    yield from _run(result.outputs.values())


def sweep_document(sweep: Sweep) -> Document:
    blocks = _preamble(sweep.points[0], [], without=sweep.parameter)
    parameter = labelled(sweep.parameter, sweep.unit)
    for name, output in {n: o for point in sweep.points for n, o in point.outputs.items()}.items():
        points = [
            (format_number(p.value, 6), p.outputs[name]) for p in sweep.points if name in p.outputs
        ]
        blocks += [_heading(name, output), *_summary(parameter, points)]
        if "[" not in name or name.endswith("[1]"):
            curve = [(p.value, p.outputs[name]) for p in sweep.points if name in p.outputs]
            blocks.append(charts.sweep(name, parameter, curve))
    outputs = [output for point in sweep.points for output in point.outputs.values()]
    return [*blocks, *_run(outputs), *warnings_as_blocks(sweep.warnings)]


def _preamble(result: Result, statement: Sequence[Block], without: str = "") -> list[Block]:
    settings: Mapping[str, str] = {n: t for n, t in result.parameters.items() if n != without}
    lines = [f"{name} = {' '.join(text.lstrip('= ').split())}" for name, text in settings.items()]
    description = [Paragraph(result.description)] if result.description else []
    return [
        Heading(result.title) if result.title else Detail([Heading("Uncertainty budget")]),
        Detail([*description, *statement]),
        Detail([Heading("Model", level=2)]),
        Equations(result.model),
        *([Listing(lines)] if lines else []),
        Detail(list(_meanings(result))),
    ]


def _meanings(result: Result) -> Iterator[Block]:
    for file, equations in result.imported_models.items():
        yield from (
            Paragraph(f"The model of {file}, from which an input comes:"),
            Listing(equations),
        )
    results = [output.gum for output in result.outputs.values() if output.gum]
    rows = (row for gum in results for row in (*gum.inputs, *gum.rows) if row.description)
    if meanings := {re.sub(r"\[\d+\]", "", row.name): row.description for row in rows}:
        yield Table([Column("Input"), Column("Description")], list(map(TableRow, meanings.items())))


def _certificate(result: Result) -> list[Block]:
    """Each result as a certificate states it, with a pointer to whatever casts doubt on it."""
    blocks: list[Block] = []
    for name, output in result.outputs.items():
        blocks += _stated(name, output) if "[" not in name else ()
    if blocks and result.warnings:
        blocks.append(Paragraph("See the warnings at the end.", "warning"))
    return blocks


def _stated(name: str, output: OutputResult) -> Iterator[Block]:
    if gum := output.gum:
        text = (
            "The expanded uncertainty is the standard uncertainty times k = "
            f"{format_fixed(gum.k, 2)}"
        )
        if not gum.k_is_fixed:
            p, dof = figures.probability(gum.p), format_dof(gum.dof)
            text += f", which gives a coverage probability of {p} at ν_eff = {dof}"
        if output.validation and not output.validation.passed:
            text += ". Monte Carlo does not validate this interval"
        yield Paragraph(f"{name} = {figures.plus_minus(gum.value, gum.U, output.unit)}", "strong")
        yield Paragraph(f"{text}.")
    elif sampled := output.monte_carlo:
        ends = with_unit(figures.interval(sampled.interval, sampled.u), output.unit)
        yield Paragraph(f"{name} lies in {ends}", "strong")
        yield Paragraph(
            f"This is the {_interval_heading(output)} of Monte Carlo. The GUM has no result."
        )


def _run(outputs: Iterable[OutputResult]) -> Iterator[Block]:
    if runs := [output.monte_carlo for output in outputs if output.monte_carlo]:
        counts = sorted({run.trials for run in runs})
        trials = f"{counts[0]} to {counts[-1]}" if counts[1:] else str(counts[0])
        how = " (adaptive)" if runs[0].adaptive else ""
        yield Paragraph(f"Monte Carlo: {trials} trials{how}, seed {runs[0].seed}.", "faint")


def _heading(name: str, output: OutputResult) -> Heading:
    return Heading(f"{name}: {output.description}" if output.description else name, level=2)


def _output(name: str, output: OutputResult) -> Iterator[Block]:
    yield _heading(name, output)
    if output.gum:
        yield from budget_table(output.gum, output.unit)
    yield _methods_table(output)
    yield from _conclusions(name, output)
    if output.gum:
        yield Ledger(
            f"Budget {name}", functools.partial(ledger_rows, name, output.gum, output.unit)
        )
    yield from _pictures(name, output)


def _output_at_a_glance(name: str, output: OutputResult) -> Iterator[Block]:
    yield from (_heading(name, output), *_conclusions(name, output), _methods_table(output))
    yield from reversed(list(_pictures(name, output)))
    if output.gum:
        yield from budget_table(output.gum, output.unit)


def _conclusions(name: str, output: OutputResult) -> Iterator[Block]:
    if output.gum:
        yield Paragraph(_statement(name, output.gum, output.unit), "strong")
    if validation := output.validation:
        tone: Tone = "good" if validation.passed else "bad"
        yield Paragraph(validation.verdict, "warning" if validation.within_noise else tone)


def _pictures(name: str, output: OutputResult) -> Iterator[Block]:
    if output.gum:
        yield from charts.contributions(name, output.gum, output.unit)
    if output.monte_carlo:
        yield from charts.density(name, output.gum, output.monte_carlo, output.unit)


def _interval_heading(output: OutputResult) -> str:
    p = next(method.p for method in (output.gum, output.monte_carlo) if method)
    return f"{figures.probability(p)} interval"


def _methods_table(output: OutputResult) -> Table:
    gum, sampled = output.gum, output.monte_carlo
    rows = []
    if gum:
        name = _gum_name(gum)
        if gum.k_is_fixed:
            name += f", k = {format_number(gum.k)}"
        rows.append(_method(name, gum.value, gum.u, gum.interval))
    if sampled:
        rows.append(_method("Monte Carlo", sampled.value, sampled.u, sampled.interval))
        shortest = figures.interval(sampled.shortest_interval, sampled.u)
        rows.append(TableRow(["shortest", "", "", shortest], indented=True))
    headings = ("Estimate", "u", _interval_heading(output))
    columns = [Column(labelled(heading, output.unit), numeric=True) for heading in headings]
    return Table([Column("Method"), *columns], rows)


def _gum_name(gum: GumResult) -> str:
    return "GUM" if gum.order == 1 else "GUM, second order"


def _method(name: str, value: float, uncertainty: float, ends: tuple[float, float]) -> TableRow:
    estimate = format_estimate(value, figures.rounding_scale(uncertainty, ends))
    return TableRow(
        [name, estimate, format_uncertainty(uncertainty), figures.interval(ends, uncertainty)]
    )


def _statement(name: str, gum: GumResult, unit: str) -> str:
    """The result as GUM 7.2.4 states it. A fixed k makes no claim to a probability."""
    probability = "" if gum.k_is_fixed else f"p = {figures.probability(gum.p)}, "
    return (
        f"{_gum_name(gum)}: {name} = {figures.plus_minus(gum.value, gum.U, unit)}, "
        f"k = {format_fixed(gum.k, 2)}, {probability}ν_eff = {format_dof(gum.dof)}"
    )


def _summary(heading: str, lines: Iterable[tuple[str, OutputResult]]) -> Iterator[Block]:
    """One line for each element of an array, or for each point of a sweep."""
    labels, outputs = zip(*lines, strict=True)
    unit, gum = outputs[0].unit, next((output.gum for output in outputs if output.gum), None)
    columns = [Column(heading, numeric=heading != "Element")]
    names = (labelled("Estimate", unit), labelled("u", unit), "ν_eff", "k", labelled("U", unit))
    columns += [Column(name, numeric=True) for name in names]
    legend = f"The estimate, u and U are by the {_gum_name(gum) if gum else 'GUM'}."
    if any(output.monte_carlo for output in outputs):
        columns += [
            Column(labelled("MC u", unit), numeric=True, detach=1),
            Column(f"MC {_interval_heading(outputs[0])}", numeric=True, detach=1),
            Column("Validated", detach=1),
        ]
        legend += " MC is Monte Carlo."
    if any(output.validation and output.validation.within_noise for output in outputs):
        legend += ' A verdict with "?" lies within the sampling noise.'
    rows = [[label, *_summary_cells(output)] for label, output in zip(labels, outputs, strict=True)]
    yield Table(columns, [TableRow(cells[: len(columns)]) for cells in rows])
    yield Paragraph(legend, "faint")


def _summary_cells(output: OutputResult) -> list[str]:
    cells = ["–"] * 8
    if gum := output.gum:
        cells[:3] = (
            format_estimate(gum.value, gum.U),
            format_uncertainty(gum.u),
            format_dof(gum.dof),
        )
        cells[3:5] = format_fixed(gum.k, 2), format_uncertainty(gum.U)
    if sampled := output.monte_carlo:
        cells[5:7] = format_uncertainty(sampled.u), figures.interval(sampled.interval, sampled.u)
    if validation := output.validation:
        cells[7] = "yes" if validation.passed else "no"
        if validation.within_noise:
            cells[7] += "?"
    return cells
