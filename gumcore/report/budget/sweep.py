"""The documents of a sweep."""

from collections.abc import Iterator
from dataclasses import replace

from gumcore.errors import listed
from gumcore.propagation.results import OutputResult, Sweep
from gumcore.report import figures
from gumcore.report.budget import conclusion, model
from gumcore.report.budget.summaries import results_table, run_in_words
from gumcore.report.charts import budget as charts
from gumcore.report.document import (
    Block,
    Document,
    Heading,
    Paragraph,
    Table,
    Title,
    warnings_as_blocks,
)
from gumcore.report.prose import symbol, verbatim

Curve = list[tuple[float, OutputResult]]  # each value of the parameter, with the result there


def report(sweep: Sweep) -> Document:
    blocks: list[Block] = [
        Title(
            verbatim(sweep.points[0].title),
            f"Uncertainty over a range of {symbol(sweep.parameter)}",
        ),
        Heading("Results"),
        *warnings_as_blocks(sweep.warnings),
    ]
    for name, curve in _curves(sweep).items():
        caption = f"{conclusion.heading(name, curve[0][1]).text}."
        blocks.append(replace(_table(sweep, curve), caption=caption, name=f"Sweep {name}"))
        blocks += [*_verdicts(sweep, curve), *_picture(sweep, name, curve)]
    return [*blocks, *_run(sweep), *model.model_section(sweep.points[0], without=sweep.parameter)]


def screen(sweep: Sweep) -> Document:
    blocks: list[Block] = [Title(verbatim(sweep.points[0].title))]
    blocks += model.model_on_screen(sweep.points[0], without=sweep.parameter)
    for name, curve in _curves(sweep).items():
        blocks += [conclusion.heading(name, curve[0][1]), _table(sweep, curve)]
        blocks += [*_verdicts(sweep, curve), *_picture(sweep, name, curve)]
    return [*blocks, *_run(sweep), *warnings_as_blocks(sweep.warnings)]


def at_a_glance(sweep: Sweep) -> Document:
    """For a narrow screen that shows the model already. One sentence spares two columns."""
    blocks: list[Block] = list(warnings_as_blocks(sweep.warnings))
    for name, curve in _curves(sweep).items():
        blocks += [conclusion.heading(name, curve[0][1]), *_picture(sweep, name, curve)]
        if all(map(_is_clearly_validated, (output for _, output in curve))):
            blocks.append(Paragraph("Monte Carlo validates the GUM at every value.", "good"))
            blocks.append(_table(sweep, curve, with_methods=False))
        else:
            blocks += [_table(sweep, curve), *_verdicts(sweep, curve)]
    return [*blocks, *_run(sweep)]


def _is_clearly_validated(output: OutputResult) -> bool:
    verdict, statement = output.validation, output.statement
    is_passed = verdict and verdict.passed and not verdict.within_noise
    return bool(is_passed and statement and statement.method == "gum")


def _curves(sweep: Sweep) -> dict[str, Curve]:
    curves: dict[str, Curve] = {}
    for point in sweep.points:
        for name, output in point.outputs.items():
            curves.setdefault(name, []).append((point.value, output))
    return curves


def _table(sweep: Sweep, curve: Curve, with_methods: bool = True) -> Table:
    first = figures.number_column(symbol(sweep.parameter), sweep.unit)
    lines = [(figures.number(value, 6), output) for value, output in curve]
    return results_table(first, lines, with_methods)


def _verdicts(sweep: Sweep, curve: Curve) -> Iterator[Paragraph]:
    """The verdict is explained once, at the point where the two methods differ most."""
    verdicts = [(value, output.validation) for value, output in curve if output.validation]
    if failed := [(value, verdict) for value, verdict in verdicts if not verdict.passed]:
        value, worst = max(failed, key=lambda point: max(point[1].d_low, point[1].d_high))
        place = figures.text_of(figures.number(value, 6, sweep.unit))
        explained = conclusion.verdict(worst)
        yield replace(explained, text=f"At {symbol(sweep.parameter)} = {place}: {explained.text}")


def _picture(sweep: Sweep, name: str, curve: Curve) -> Iterator[Block]:
    """Of an array, only the first element is drawn."""
    if "[" not in name or name.endswith("[1]"):
        yield charts.sweep(name, figures.labelled(symbol(sweep.parameter), sweep.unit), curve)


def _run(sweep: Sweep) -> Iterator[Block]:
    outputs = [output for point in sweep.points for output in point.outputs.values()]
    rows = (row for output in outputs if output.gum for row in output.gum.rows)
    if skewed := dict.fromkeys(row.name for row in rows if row.stated.basis):
        yield Paragraph(
            f"For {listed(skewed)}, the estimate is the expectation of the distribution, and u is "
            "its standard deviation."
        )
    yield from run_in_words(outputs)
