"""The documents of a budget that was evaluated for each row of a table."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from gumcore.errors import InputError
from gumcore.model.quantities import parse_quantity
from gumcore.propagation.results import OutputResult, Validation
from gumcore.propagation.set_results import ResultSet, SetPoint, rows_in_words
from gumcore.report import figures
from gumcore.report.budget import conclusion, model
from gumcore.report.budget.summaries import results_table, run_in_words
from gumcore.report.budget.table import budget_table
from gumcore.report.charts.sets import results_by_row
from gumcore.report.document import (
    Block,
    Cell,
    Column,
    Document,
    Figure,
    Heading,
    Listing,
    Paragraph,
    Table,
    Title,
    warnings_as_blocks,
)
from gumcore.report.formats.tables import selected
from gumcore.report.prose import symbol, verbatim

Filled = tuple[Column, list[Cell]]  # a column with its cell for each point


def report(results: ResultSet) -> Document:
    first = results.points[0]
    blocks: list[Block] = [
        Title(verbatim(first.title), "Results of a set"),
        Heading("Results"),
        *_completeness(results),
        *(line for name, of in _by_output(results).items() for line in _decisions(name, of)),
        *warnings_as_blocks(results.warnings),
    ]
    for name, points in _by_output(results).items():
        caption = f"{conclusion.heading(name, points[0].outputs[name]).text}."
        blocks.append(replace(_table(name, points), caption=caption, name=f"Results {name}"))
        blocks += [*_verdicts(name, points), *_picture(name, points)]
    return [
        *blocks,
        *_run(results),
        Heading("The table of the set"),
        *_how_read(results),
        *model.model_section(_with_common_parameters(first)),
        *_budget_appendix(results),
    ]


def screen(results: ResultSet) -> Document:
    first = results.points[0]
    blocks: list[Block] = [Title(verbatim(first.title))]
    blocks += model.model_on_screen(_with_common_parameters(first))
    blocks += _how_read(results)
    for name, points in _by_output(results).items():
        blocks += [conclusion.heading(name, points[0].outputs[name])]
        blocks.append(_for_screen(_table(name, points)))
        blocks += [*_decisions(name, points), *_verdicts(name, points)]
    return [*blocks, *_run(results), *warnings_as_blocks(results.warnings), *_completeness(results)]


def at_a_glance(results: ResultSet) -> Document:
    """For a screen that shows the model already: the long table comes last."""
    blocks = [*_completeness(results), *_how_read(results), *warnings_as_blocks(results.warnings)]
    for name, points in _by_output(results).items():
        blocks += [conclusion.heading(name, points[0].outputs[name])]
        blocks += [*_decisions(name, points), *_verdicts(name, points), *_picture(name, points)]
        blocks.append(_for_screen(_table(name, points)))
    return [*blocks, *_run(results)]


def _with_common_parameters(point: SetPoint) -> SetPoint:
    common = {name: text for name, text in point.parameters.items() if name not in point.settings}
    return replace(point, parameters=common)


def _by_output(results: ResultSet) -> dict[str, list[SetPoint]]:
    points: dict[str, list[SetPoint]] = {}
    for point in results.points:
        for name in point.outputs:
            points.setdefault(name, []).append(point)
    return points


def _completeness(results: ResultSet) -> Iterator[Block]:
    count = len(results.points) + len(results.failed)
    if not results.failed:
        yield Paragraph(
            f"All {count} rows have a result." if count > 1 else "The row has a result."
        )
        return
    missing = rows_in_words(failure.row for failure in results.failed)
    yield Paragraph(
        f"Results for {len(results.points)} of {count} rows. Missing: {missing}.", "bad"
    )
    yield Listing([verbatim(str(failure)) for failure in results.failed], "bullets")


def _how_read(results: ResultSet) -> Iterator[Block]:
    first, *others = results.how_read
    yield Listing([verbatim(line) for line in (f"{results.table}. {first}", *others)])


def _table(name: str, points: Sequence[SetPoint]) -> Table:
    """The usual table of results, with the labels and the parameters after the row number."""
    lines = [(figures.count(point.row), point.outputs[name]) for point in points]
    table = results_table(Column("Row", numeric=True), lines, with_methods=False)
    added = [*_label_columns(points), *_parameter_columns(points)]
    rows = [
        replace(
            row,
            cells=[row.cells[0], *(cells[index] for _, cells in added), *row.cells[1:]],
            # Among many rows, only those that call for attention are marked.
            marks={n + len(added): tone for n, tone in row.marks.items() if tone != "good"},
        )
        for index, row in enumerate(table.rows)
    ]
    columns = [table.columns[0], *(column for column, _ in added), *table.columns[1:]]
    return replace(table, columns=columns, rows=rows, key_columns=min(2, 1 + len(added)))


def _for_screen(table: Table) -> Table:
    """A table that is too wide would be split, and a set has too many rows to be shown twice."""
    has_decisions = any(column.heading == "Decision" for column in table.columns)
    left_out = ("u_c", "ν_eff", "Probability") if has_decisions else ("u_c", "ν_eff")
    kept = [n for n, column in enumerate(table.columns) if column.heading not in left_out]
    return selected(table, kept)


def _label_columns(points: Sequence[SetPoint]) -> Iterator[Filled]:
    for heading in points[0].labels:
        cells: list[Cell] = [verbatim(point.labels[heading]) for point in points]
        if any(cells):
            yield Column(verbatim(heading)), cells


def _parameter_columns(points: Sequence[SetPoint]) -> Iterator[Filled]:
    for name in points[0].settings:
        if name in points[0].parameters:
            yield _parameter_column(name, [point.settings[name] for point in points])


def _parameter_column(name: str, texts: Sequence[str]) -> Filled:
    """Each value with the digits that its cell has. A unit that all share goes to the heading."""
    try:
        quantities = [parse_quantity(text) for text in texts]
    except InputError:  # an array
        return Column(symbol(name)), [figures.as_typed(text) for text in texts]
    units = {quantity.unit.symbol for quantity in quantities}
    common = units.pop() if len(units) == 1 else ""
    cells: list[Cell] = [
        Figure(text.partition(" ")[0], float(value.number), "" if common else value.unit.symbol)
        for text, value in zip(texts, quantities, strict=True)
    ]
    return figures.number_column(symbol(name), common), cells


def _decisions(name: str, points: Sequence[SetPoint]) -> Iterator[Paragraph]:
    rows: dict[str, list[int]] = {}
    for point in points:
        conformity = point.outputs[name].conformity
        if conformity and conformity.decision:
            rows.setdefault(conformity.decision, []).append(point.row)
    if rows:
        passed = rows.pop("pass", [])
        sentences = [f"{symbol(name)} passes in {len(passed)} of {len(points)} results."]
        sentences += [f"{word.capitalize()}: {rows_in_words(of)}." for word, of in rows.items()]
        yield Paragraph(" ".join(sentences), "strong")


def _verdicts(name: str, points: Sequence[SetPoint]) -> Iterator[Paragraph]:
    outputs = {point.row: point.outputs[name] for point in points}
    if not any(output.monte_carlo for output in outputs.values()):
        yield Paragraph("The GUM results have not been checked by Monte Carlo.", "faint")
        return
    stated = {row: output.statement for row, output in outputs.items() if output.statement}
    if sampled := [row for row, statement in stated.items() if statement.method != "gum"]:
        yield Paragraph(f"The result of Monte Carlo is stated in {rows_in_words(sampled)}.")
    yield from _validations(outputs)


def _validations(outputs: Mapping[int, OutputResult]) -> Iterator[Paragraph]:
    """A failure is explained once, in the row where the two methods differ most."""
    verdicts = {row: output.validation for row, output in outputs.items() if output.validation}
    failed = {row: verdict for row, verdict in verdicts.items() if not verdict.passed}
    unsure = [row for row, verdict in verdicts.items() if verdict.within_noise]
    text = f"Monte Carlo validates {len(verdicts) - len(failed)} of {len(outputs)} GUM results"
    text += f", but not {rows_in_words(failed)}." if 0 < len(failed) < len(outputs) else "."
    if unsure:
        text += f" The verdict lies within its sampling noise in {rows_in_words(unsure)}."
    is_clear = len(verdicts) == len(outputs) and not (failed or unsure)
    yield Paragraph(text, "good" if is_clear else "warning")
    if failed:
        yield _worst_failure(failed)


def _worst_failure(failed: Mapping[int, Validation]) -> Paragraph:
    row = max(failed, key=lambda row: max(failed[row].d_low, failed[row].d_high))
    explained = conclusion.verdict(failed[row])
    return replace(explained, text=f"In row {row}: {explained.text}")


def _picture(name: str, points: Sequence[SetPoint]) -> Iterator[Block]:
    outputs = {point.row: point.outputs[name] for point in points}
    units = {output.unit for output in outputs.values()}
    if len(units) == 1 and _stands_for_its_array(name):
        yield results_by_row(name, outputs, units.pop())


def _stands_for_its_array(name: str) -> bool:
    """Of an array, only the first element has a picture and a budget."""
    return "[" not in name or name.endswith("[1]")


def _run(results: ResultSet) -> Iterator[Block]:
    yield from map(Paragraph, dict.fromkeys(n for point in results.points for n in point.notes))
    yield from run_in_words(output for point in results.points for output in point.outputs.values())


def _budget_appendix(results: ResultSet) -> Iterator[Block]:
    blocks: list[Block] = []
    for name, points in _by_output(results).items():
        worst = max(points, key=lambda point: _uncertainty_in_si(point.outputs[name]))
        output = worst.outputs[name]
        if output.gum and _stands_for_its_array(name):
            blocks += _introduction(name, worst)
            blocks.append(budget_table(name, output, output.gum))
            blocks += conclusion.under_the_budget(name, output)
    if blocks:
        yield Heading("Budget of the row with the largest uncertainty", is_appendix=True)
        yield from blocks


def _uncertainty_in_si(output: OutputResult) -> float:
    """Rows may differ in their units, if the budget names none for the output."""
    if output.gum is None:
        return -1.0
    return output.gum.U * float(parse_quantity(f"1 {output.unit}").unit.factor)


def _introduction(name: str, point: SetPoint) -> Iterator[Block]:
    labels = ", ".join(verbatim(text) for text in point.labels.values() if text)
    row = f"row {point.row} ({labels})" if labels else f"row {point.row}"
    yield Paragraph(f"The expanded uncertainty of {symbol(name)} is largest in {row}, which gives:")
    yield Listing([f"{verbatim(key)} = {figures.as_typed(t)}" for key, t in point.settings.items()])
