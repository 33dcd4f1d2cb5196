"""The documents of an evaluated budget: its report, its screen, and its view in the workbench."""

import functools
import itertools
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import replace

from gumcore.propagation.in_length import InLength, in_length
from gumcore.propagation.results import GumResult, OutputResult, Result
from gumcore.report.budget import conclusion, conformity, fits, indices, model, target
from gumcore.report.budget.gathering import gathered
from gumcore.report.budget.joint import joint_section
from gumcore.report.budget.ledger import ledger_rows
from gumcore.report.budget.readings import readings_appendix
from gumcore.report.budget.screen_table import screen_table
from gumcore.report.budget.summaries import methods_table, results_table, run_in_words
from gumcore.report.budget.table import budget_table, length_table
from gumcore.report.charts import budget as charts
from gumcore.report.charts.conformity import against_tolerance
from gumcore.report.document import (
    Block,
    Column,
    Document,
    Heading,
    Ledger,
    Paragraph,
    Table,
    Title,
    warnings_as_blocks,
)
from gumcore.report.prose import reference, symbol, verbatim, with_symbols

_MOST_BUDGETS_OF_AN_ARRAY = 3
_RESULTS = "Results"  # the name of their table


def report(result: Result) -> Document:
    outputs = _with_own_budget(result)
    budgets = {name: output.gum for name, output in outputs.items() if output.gum}
    return [
        Title(verbatim(result.title), "Uncertainty budget"),
        *_with_symbols(_conclusion(result), result),
        *conformity.section(result.outputs),
        *model.model_section(result),
        *fits.in_report(result),
        *_budgets(result, budgets),
        *_targets(result),
        *_monte_carlo(result, outputs),
        *_indices(result, in_report=True),
        *(joint_section(result.joint) if result.joint else ()),
        *readings_appendix(budgets),
        *model.formulas_appendix(budgets),
    ]


def screen(result: Result) -> Document:
    return [
        Title(verbatim(result.title)),
        *model.model_on_screen(result),
        *_summary(result),
        *_outputs_on_screen(result, _output_on_screen),
        *fits.on_screen(result),
        *_indices(result, in_report=False),
        *_targets(result, with_captions=False),
        *warnings_as_blocks(result.warnings),
    ]


def at_a_glance(result: Result) -> Document:
    """For a screen that shows the model already: what an edit changes most comes first."""
    outputs = list(_outputs_on_screen(result, _output_at_a_glance))
    fitted = list(fits.on_screen(result, with_picture=True))
    summary = list(_summary(result))
    return [
        *warnings_as_blocks(result.warnings),
        *_targets(result, with_captions=False),
        *_indices(result, in_report=False),
        # The sections of several outputs would push the residuals far down.
        *([*summary, *fitted, *outputs] if summary else [*outputs, *fitted]),
    ]


def _with_own_budget(result: Result) -> dict[str, OutputResult]:
    """Of a long array, only the first element and those that the user asked for have a budget."""
    chosen: dict[str, OutputResult] = {}
    for _, group in itertools.groupby(result.outputs, lambda name: name.partition("[")[0]):
        names = list(group)
        if len(names) > _MOST_BUDGETS_OF_AN_ARRAY:
            names = [n for n in names if n == names[0] or n in result._declaration.shown]
        chosen |= {name: result.outputs[name] for name in names}
    return chosen


def _all_results(result: Result) -> Table:
    lines = [(symbol(name), output) for name, output in result.outputs.items()]
    return results_table(Column("Output"), lines)


def _conclusion(result: Result) -> Iterator[Block]:
    if len(result.outputs) == 1:
        ((name, output),) = result.outputs.items()
        yield Heading("Result")
        if output.description:
            yield Paragraph(f"The measurand is {symbol(name)}: {verbatim(output.description)}.")
        yield from conclusion.in_report(name, output)
        yield from conformity.beside_result(output)
    else:
        yield Heading("Results")
        yield replace(_all_results(result), caption=_caption_of_results(result), name=_RESULTS)
        yield from conclusion.of_several(result.outputs)
    yield from warnings_as_blocks(result.warnings)


def _with_symbols(blocks: Iterable[Block], result: Result) -> Iterator[Block]:
    """A message quotes a name as the file has it, and a report sets it as its tables do."""
    rows = (row for o in result.outputs.values() if o.gum for row in o.gum.rows)
    names = {*result.outputs, *(row.input for row in rows)}
    for block in blocks:
        if isinstance(block, Paragraph):
            block = replace(block, text=with_symbols(block.text, names))
        yield block


def _caption_of_results(result: Result) -> str:
    meanings = {name.partition("[")[0]: o.description for name, o in result.outputs.items()}
    described = [f"{symbol(name)}: {verbatim(text)}." for name, text in meanings.items() if text]
    return " ".join(["The results.", *described])


def _budgets(result: Result, budgets: Mapping[str, GumResult]) -> Iterator[Block]:
    if not budgets:
        return
    yield Heading("Uncertainty budget")
    if len(_with_own_budget(result)) < len(result.outputs):
        yield Paragraph(
            f"The first element of an array in {reference(_RESULTS)} serves as its example."
        )
    for name, gum in budgets.items():
        yield budget_table(name, result.outputs[name], gathered(gum, result))
        yield from conclusion.under_the_budget(name, result.outputs[name])
        yield Ledger(
            f"Formulas {name}", functools.partial(ledger_rows, name, gum, result.outputs[name].unit)
        )
    yield from _with_symbols(map(Paragraph, result.notes), result)
    in_terms_of_length = in_length(result)
    for name, gum in budgets.items():
        shown = gathered(gum, result)
        terms = in_terms_of_length.get(name) if shown.rows == gum.rows else None
        yield from _contributions(name, result.outputs[name], shown, terms)


def _contributions(
    name: str, output: OutputResult, gum: GumResult, terms: InLength | None
) -> Iterator[Block]:
    yield from charts.contributions(name, gum, output.unit)
    if terms:
        yield length_table(name, output, gum, terms)


def _targets(result: Result, with_captions: bool = True) -> Iterator[Block]:
    planned = {name: o for name, o in result.outputs.items() if o.gum and o.gum.target}
    if planned:
        yield Heading("Target uncertainty")
    for name, output in planned.items():
        yield from target.section(name, output, with_captions)


def _indices(result: Result, in_report: bool) -> Iterator[Block]:
    if any(o.monte_carlo and o.monte_carlo.indices for o in result.outputs.values()):
        yield from (Heading("Sensitivity indices"), indices.MEANING)
        for name, output in _with_own_budget(result).items():
            yield from indices.section(name, output, in_report)


def _monte_carlo(result: Result, outputs: Mapping[str, OutputResult]) -> Iterator[Block]:
    sampled = {name: output for name, output in outputs.items() if output.monte_carlo}
    if not sampled:
        return
    yield Heading("Check by Monte Carlo")
    yield Paragraph(
        "The distributions of the inputs are propagated through the model (JCGM 101). The GUM "
        "result is validated if both ends of its coverage interval agree with those of Monte "
        "Carlo, within half a unit in the last meaningful digit of u (clause 8)."
    )
    yield from run_in_words(result.outputs.values())
    for name, output in sampled.items():
        caption = f"{symbol(name)} by both methods."
        yield replace(methods_table(output, finer=True), caption=caption, name=f"Methods {name}")
        yield from conclusion.why_u_differs(output)
        yield from _density(name, output)


def _density(name: str, output: OutputResult) -> Iterator[Block]:
    if output.monte_carlo:
        yield from charts.density(name, output.gum, output.monte_carlo, output.unit)


def _summary(result: Result) -> Iterator[Block]:
    if len(result.outputs) > 1:
        yield from (Heading("Results"), _all_results(result))


def _outputs_on_screen(
    result: Result, section: Callable[[str, OutputResult], Iterable[Block]]
) -> Iterator[Block]:
    for name, output in _with_own_budget(result).items():
        yield conclusion.heading(name, output)
        yield from section(name, replace(output, gum=output.gum and gathered(output.gum, result)))
    if result.joint:
        yield from joint_section(result.joint)
    yield from map(Paragraph, result.notes)
    yield from run_in_words(result.outputs.values())


def _output_on_screen(name: str, output: OutputResult) -> Iterator[Block]:
    if output.gum:
        yield screen_table(output.gum, output.unit)
    yield methods_table(output)
    yield from conclusion.why_u_differs(output)
    yield from conclusion.on_screen(name, output)
    yield from conformity.beside_result(output)


def _output_at_a_glance(name: str, output: OutputResult) -> Iterator[Block]:
    yield from conclusion.on_screen(name, output)
    yield from conformity.beside_result(output)
    yield from against_tolerance(name, output)
    yield methods_table(output)
    yield from _density(name, output)
    if output.gum:
        yield from charts.contributions(name, output.gum, output.unit)
        yield screen_table(output.gum, output.unit, with_formulas=True)
