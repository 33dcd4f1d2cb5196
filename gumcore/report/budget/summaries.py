"""Tables of results: one output by both methods, and many outputs or points with a row each."""

from collections.abc import Iterable, Iterator, Sequence

from gumcore.propagation.results import OutputResult, Statement
from gumcore.report import figures
from gumcore.report.budget import against_claim
from gumcore.report.budget.conclusion import method_name
from gumcore.report.budget.conformity import with_decisions
from gumcore.report.document import Block, Cell, Column, Paragraph, Table, TableRow
from gumcore.report.figures import MISSING, labelled
from gumcore.report.formats.tables import without_empty_columns
from gumcore.rounding import format_number

Labelled = Sequence[tuple[Cell, OutputResult]]


def _interval_heading(output: OutputResult) -> str:
    p = next(method.p for method in (output.gum, output.monte_carlo) if method)
    return f"{figures.probability(p)} interval"


def methods_table(output: OutputResult, finer: bool = False) -> Table:
    """If `finer`, the intervals have a digit more than u, by which a verdict can be followed."""
    part = 0.1 if finer else 1.0
    gum, sampled = output.gum, output.monte_carlo
    rows = []
    if gum:
        name = method_name(gum)
        if gum.k_is_fixed:
            name += f", k = {format_number(gum.k)}"
        rows.append(_method(name, gum.value, gum.u, gum.interval, part))
    if sampled:
        rows.append(_method("Monte Carlo", sampled.value, sampled.u, sampled.interval, part))
        shortest = figures.interval(sampled.shortest_interval, part * sampled.u)
        rows.append(TableRow(["shortest", "", "", shortest], indented=True))
    headings = (
        labelled(text, output.unit) for text in ("Estimate", "u", _interval_heading(output))
    )
    columns = [Column(heading, numeric=True, parts=("from", "to")) for heading in headings]
    return Table([Column("Method"), *columns], rows)


def _method(
    name: str, value: float, uncertainty: float, ends: tuple[float, float], part: float
) -> TableRow:
    estimate = figures.estimate(value, figures.rounding_scale(uncertainty, ends))
    return TableRow(
        [
            name,
            estimate,
            figures.uncertainty(uncertainty),
            figures.interval(ends, part * uncertainty),
        ]
    )


def results_table(first: Column, lines: Labelled, with_methods: bool = True) -> Table:
    """What is to be stated of each. A unit stands in the heading if all have the same one."""
    units = {output.unit for _, output in lines}
    common = units.pop() if len(units) == 1 else ""
    columns = [
        first,
        figures.number_column("Estimate", common),
        # These two give way last, so that U stays beside its estimate.
        figures.number_column("u_c", common, detach=3),
        Column("ν_eff", numeric=True, detach=3),
        Column("k", numeric=True),
        figures.number_column("U", common),
        Column(
            "Interval",
            numeric=True,
            below=figures.in_brackets(common),
            parts=("from", "to"),
            detach=1,
        ),
        Column(against_claim.HEADING),
        Column("Method", detach=1),
        Column("GUM validated", detach=1),
    ]
    rows = [
        TableRow(
            [label, *_cells(output, "" if common else output.unit), *_words(output, with_methods)]
        )
        for label, output in lines
    ]
    notes = list(_notes([output for _, output in lines], with_methods))
    table = without_empty_columns(Table(columns, rows, notes=notes))
    return with_decisions(table, [output for _, output in lines])


def _cells(output: OutputResult, unit: str) -> list[Cell]:
    statement = output.statement
    if statement is None:
        return [*[MISSING] * 5, ""]
    scale = statement.U or figures.rounding_scale(statement.u, statement.interval)
    cells: list[Cell] = [
        figures.estimate(statement.value, scale, unit),
        figures.uncertainty(statement.u, unit),
        figures.dof(output.gum.dof) if output.gum and statement.method == "gum" else MISSING,
        figures.fixed(statement.k),
    ]
    if statement.U is None:
        return [*cells, MISSING, figures.interval(statement.interval, statement.u, unit)]
    return [*cells, figures.uncertainty(statement.U, unit), ""]


def _words(output: OutputResult, with_methods: bool) -> list[Cell]:
    """Without a CMC or Monte Carlo, their columns stay empty and are left out."""
    mark = against_claim.mark(output)
    if not (output.monte_carlo and with_methods):
        return [mark, "", ""]
    method = MISSING if output.statement is None else _method_of(output.statement)
    if not output.validation:
        return [mark, method, MISSING]
    verdict = "yes" if output.validation.passed else "no"
    return [mark, method, f"{verdict}?" if output.validation.within_noise else verdict]


def _method_of(statement: Statement) -> str:
    return "GUM" if statement.method == "gum" else "Monte Carlo"


def _notes(outputs: Sequence[OutputResult], with_methods: bool) -> Iterator[str]:
    gum = next((output.gum for output in outputs if output.gum), None)
    if gum and not gum.k_is_fixed:
        yield f"U is for a coverage probability of {figures.probability(gum.p)}."
    if gum and gum.order == 2:
        yield "The GUM's figures include the terms of second order."
    if with_methods and any(o.validation and o.validation.within_noise for o in outputs):
        yield 'A verdict with "?" lies within the sampling noise of Monte Carlo.'
    if any(output.statement is None for output in outputs):
        yield "Where a row is empty, neither method can be trusted."
    yield from against_claim.notes(outputs)


def run_in_words(outputs: Iterable[OutputResult]) -> Iterator[Block]:
    if runs := [output.monte_carlo for output in outputs if output.monte_carlo]:
        counts = sorted({run.trials for run in runs})
        trials = f"{counts[0]} to {counts[-1]}" if len(counts) > 1 else str(counts[0])
        how = " (adaptive)" if runs[0].adaptive else ""
        yield Paragraph(f"Monte Carlo: {trials} trials{how}, seed {runs[0].seed}.", "faint")
