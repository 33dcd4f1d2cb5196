"""The tables of a claim: its figures at round values, its sources, and its entry for the KCDB."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

from gumcore.capability.results import BudgetPoint, Capability, ClaimPoint
from gumcore.report import figures
from gumcore.report.capability.statement import variable
from gumcore.report.document import Cell, Column, Figure, Table, TableRow
from gumcore.report.figures import number_column
from gumcore.report.formats.tables import without_empty_columns
from gumcore.report.kcdb import flat_entry
from gumcore.report.prose import symbol, verbatim
from gumcore.rounding import DUST, format_number, format_uncertainty

_NOT_INPUTS = ("correlations", "second-order terms")
_PARTS_PER_MILLION = 1e-6
# What a reader calls the fields of an entry. Those in base units only repeat others.
_FIELDS = {
    "nmiCode": "Institute",
    "domainCode": "Domain",
    "metrologyAreaLabel": "Metrology area",
    "branchLabel": "Branch",
    "kcdbServiceCategory": "Service category",
    "quantityValue": "Quantity",
    "instrument": "Instrument or artefact",
    "instrumentMethod": "Method",
    "parameters": "Conditions",
    "cmc.lowerLimit": "Range, from",
    "cmc.upperLimit": "Range, to",
    "cmc.unit": "Unit of the range",
    "cmcUncertainty.lowerLimit": "Expanded uncertainty, from",
    "cmcUncertainty.upperLimit": "Expanded uncertainty, to",
    "cmcUncertainty.unit": "Unit of the uncertainty",
    "uncertaintyMode": "Absolute or relative",
    "coverageFactor": "Coverage factor",
    "confidenceLevel": "Level of confidence (%)",
    "uncertaintyEquation.equation": "Equation of the uncertainty",
    "uncertaintyEquation.equationComment": "Comment on the equation",
    "comments": "Comments",
}


def expanded(value: float) -> Figure:
    """With a third digit, which shows how near a claim comes to what it covers."""
    return Figure(format_uncertainty(value, 3), value)


def at_round_values(result: Capability) -> Iterator[Table]:
    """The claim beside what it covers. One that is a single figure alone needs no table."""
    columns = [
        number_column(variable(result), result.variable_unit or ""),
        number_column("Claim", result.unit),
    ]
    if result.basis == "budget":
        yield _beside_budget(result, columns)
    elif result.basis == "claim" and result.worst_excess is not None:
        rows = [TableRow([*_start(point), expanded(point.U)]) for point in result._tabulated]
        yield Table([*columns, number_column("Given claim", result.unit)], rows)
    elif result._tabulated and result.form != "constant":
        yield Table(columns, [TableRow(_start(point)) for point in result._tabulated])


def _beside_budget(result: Capability, first_columns: Sequence[Column]) -> Table:
    columns = [
        *first_columns,
        *(number_column(name, result.unit) for name in ("Budget's U", "Monte Carlo")),
        Column("ν_eff", numeric=True),
    ]
    rows = [_budget_row(point) for point in _points_of_budget(result)]
    return without_empty_columns(Table(columns, rows, notes=list(_notes(result, rows))))


def _points_of_budget(result: Capability) -> list[BudgetPoint]:
    """If the claim falls short, the value at which it does so most is shown as well."""
    by_value = {point.value: point for point in result._tabulated}
    tightest = max(result.points, key=lambda point: point.U / (point.claim or 1))
    if _falls_short(tightest):
        by_value.setdefault(tightest.value, tightest)
    points = [point for point in by_value.values() if isinstance(point, BudgetPoint)]
    return sorted(points, key=lambda point: point.value or 0)


def _falls_short(point: ClaimPoint) -> bool:
    return point.claim * (1 + 2 * DUST) < point.U


def _start(point: ClaimPoint) -> list[Cell]:
    return ["" if point.value is None else figures.number(point.value, 12), expanded(point.claim)]


def _budget_row(point: BudgetPoint) -> TableRow:
    sampled = "" if point.monte_carlo is None else expanded(point.monte_carlo)
    cells = [*_start(point), expanded(point.U), sampled, figures.dof(point.dof)]
    return TableRow(cells, "bad" if _falls_short(point) else "plain")


def _notes(result: Capability, rows: Sequence[TableRow]) -> Iterator[str]:
    if any(row.tone == "bad" for row in rows):
        yield "In the highlighted rows, the claim is below the budget's U."
    if result.trials:
        yield (
            "Monte Carlo gives the half-width about the estimate that holds its coverage interval, "
            f"from {result.trials} trials with the seed {result.seed}."
        )


def sources(result: Capability) -> Table:
    """The terms are at the stated k, so that each column adds up in quadrature to the claim's."""
    by_size = sorted(result.sources, key=lambda source: (-abs(source.b), -abs(source.a)))
    rows = [
        TableRow(
            [
                _name(source.name),
                verbatim(result._descriptions.get(source.name, "")),
                *_terms(result, source.a, source.b),
            ]
        )
        for source in by_size
    ]
    has_b = any(source.b for source in result.sources)
    columns = [
        Column("Source"),
        Column("Description"),
        number_column(symbol("a") if has_b else "Part of U", result.unit),
        number_column("b", result.b_unit),
    ]
    if _scale_of_b(result) != 1:
        columns[-1] = replace(columns[-1], below="(10⁻⁶)")
    return without_empty_columns(Table(columns, rows))


def sources_with_totals(result: Capability) -> Table:
    table = sources(result)
    a = _in_quadrature([source.a for source in result.sources])
    b = _in_quadrature([source.b for source in result.sources])
    totals = [term for term in _terms(result, a, b) if term]
    blanks = [""] * (len(table.columns) - len(totals) - 1)
    cells = ["Root sum of squares", *blanks, *totals]
    total = TableRow(cells, "strong", ruled=True, has_wide_label=True)
    caption = f"The part of each source in the budget's U, at k = {format_number(result.k)}."
    notes = []
    if any(source.a < 0 or source.b < 0 for source in result.sources):
        notes.append("The square of a negative term is subtracted.")
    if result.notes:
        notes.append("Where Monte Carlo or ν_eff calls for more, the budget's U is above this sum.")
    return replace(table, rows=[*table.rows, total], caption=caption, name="Sources", notes=notes)


def _in_quadrature(terms: Sequence[float]) -> float:
    return math.sqrt(max(math.fsum(term * abs(term) for term in terms), 0))


def _name(name: str) -> str:
    if name in _NOT_INPUTS:
        return name.capitalize()
    return symbol(name) if name.isidentifier() else verbatim(name)


def _scale_of_b(result: Capability) -> float:
    """A small pure number is tabulated in parts per million, as the claim is written."""
    largest = max(abs(source.b) for source in result.sources)
    return _PARTS_PER_MILLION if not result.b_unit and 1e-8 < largest < 1e-3 else 1.0


def _terms(result: Capability, a: float, b: float) -> list[Cell]:
    return [figures.number(term, 3) if term else "" for term in (a, b / _scale_of_b(result))]


def entry(fields: Mapping[str, Any]) -> Table:
    """Its values are for copying into the database, and so stay as they are."""
    values = flat_entry(fields)
    rows = [
        TableRow([label, verbatim(values[name])]) for name, label in _FIELDS.items() if values[name]
    ]
    return Table([Column("Field"), Column("Value")], rows)
