"""The measurement model of a budget, and the appendices with its readings and its formulas."""

import re
from collections.abc import Iterator, Mapping, Sequence

from gumcore.propagation.results import GumResult, Result, Row
from gumcore.report import figures
from gumcore.report.budget.table import names_of, shown_rows
from gumcore.report.document import (
    Block,
    Cell,
    Column,
    Equations,
    Figure,
    Heading,
    Listing,
    Paragraph,
    Table,
    TableRow,
)
from gumcore.report.prose import symbol, verbatim
from gumcore.rounding import format_number

_READINGS_IN_A_ROW = 10
_MOST_FORMULAS = 60  # for one output
_MERE_NUMBER = re.compile(r"[-\d./ ]+")  # a formula such as -1/12, which the table shows already


def model_on_screen(result: Result, without: str = "") -> Iterator[Block]:
    yield Equations(result.model)
    settings = _settings(result, without)
    if lines := [verbatim(f"{name} = {text.lstrip('= ')}") for name, text in settings.items()]:
        yield Listing(lines)


def _settings(result: Result, without: str) -> dict[str, str]:
    return {n: " ".join(text.split()) for n, text in result.parameters.items() if n != without}


def model_section(result: Result, without: str = "") -> Iterator[Block]:
    yield Heading("Measurement model")
    for text in re.split(r"\n\s*\n", result.description):
        if text.strip():
            yield Paragraph(verbatim(text.strip()))
    yield Equations(result.model)
    if settings := _settings(result, without):
        yield Paragraph("These quantities are taken as exact:")
        formulas = {name: text for name, text in settings.items() if text.startswith("=")}
        values = [name for name in settings if name not in formulas]
        if values:
            yield Listing(
                [f"{symbol(name)} = {figures.as_typed(settings[name])}" for name in values]
            )
        yield Equations([f"{name} {text}" for name, text in formulas.items()])
    for file, equations in result.imported_models.items():
        yield Paragraph(f"An input comes from {verbatim(file)}, whose model is:")
        yield Equations(equations)


def readings_appendix(budgets: Mapping[str, GumResult]) -> Iterator[Block]:
    series = {row.name: row for gum in budgets.values() for row in gum.rows if row.stated.readings}
    if series:
        yield Heading("Readings", is_appendix=True)
        yield from map(_readings_table, series.values())


def _readings_table(row: Row) -> Table:
    stated = row.stated
    readings = _with_equal_decimals(stated.readings)
    across = min(len(readings), _READINGS_IN_A_ROW)
    rows = []
    for start in range(0, len(readings), across):
        cells: Sequence[Cell] = readings[start : start + across]
        numbers = f"{start + 1} to {start + len(cells)}" if len(cells) > 1 else str(start + 1)
        rows.append(TableRow([numbers, *cells, *[""] * (across - len(cells))]))
    columns = [Column("Readings"), *(Column(str(n + 1), numeric=True) for n in range(across))]
    mean = figures.text_of(figures.estimate(sum(stated.readings) / len(readings), stated.u))
    deviation = figures.with_unit(format_number(stated.amount, 3), stated.unit)
    subject = ", ".join(filter(None, [symbol(row.input), names_of(row)[1]]))
    caption = (
        f"{figures.labelled(f'The readings of {subject}', stated.unit)}. Their mean is "
        f"{figures.with_unit(mean, stated.unit)}, and their standard deviation {deviation}."
    )
    return Table(columns, rows, caption, f"Readings {row.name}")


def _with_equal_decimals(readings: Sequence[float]) -> list[Figure]:
    """A display shows 10.000 and 10.002, so the zeros that a float forgets are put back."""
    texts = [format_number(reading, 15) for reading in readings]
    if not any("e" in text for text in texts):
        decimals = max(len(text.partition(".")[2]) for text in texts)
        texts = [f"{reading:.{decimals}f}" for reading in readings]
    return [Figure(text, reading) for text, reading in zip(texts, readings, strict=True)]


def formulas_appendix(budgets: Mapping[str, GumResult]) -> Iterator[Block]:
    lines = [line for name, gum in budgets.items() for line in _formulas(name, gum)]
    if lines:
        yield Heading("Sensitivity coefficients", is_appendix=True)
        yield Paragraph(
            "Each is an exact partial derivative of the model, taken at the estimates. A "
            "coefficient that is a mere number, or whose formula is very long, is left out."
        )
        yield Equations(lines)


def _formulas(name: str, gum: GumResult) -> list[str]:
    wholes = {row.name: row for row in gum.inputs}
    inputs = {row.input: wholes.get(row.input, row) for row in shown_rows(gum)}
    lines = [
        f"∂{name}/∂{input_name} = {row.formula}"
        for input_name, row in inputs.items()
        if row.formula and not _MERE_NUMBER.fullmatch(row.formula)
    ]
    return lines if len(lines) <= _MOST_FORMULAS else []
