"""The document of a claim."""

from collections.abc import Iterator, Mapping
from typing import Any

from gumcore.capability.results import BudgetPoint, Capability, Evidence, Reading, Supportable
from gumcore.model.units import with_unit
from gumcore.report.charts import capability as charts
from gumcore.report.document import (
    Block,
    Column,
    Detail,
    Document,
    Heading,
    Paragraph,
    Table,
    TableRow,
    Title,
    warnings_as_blocks,
)
from gumcore.report.figures import labelled
from gumcore.report.kcdb import flat_entry
from gumcore.rounding import format_dof, format_estimate, format_fixed, format_number

_POINTS_SHOWN = 9


def screen(result: Capability) -> Document:
    blocks: list[Block] = [Title(result.title, "CMC claim")]
    blocks += [*_statement(result), Detail(_first_verdict(result)), *charts.claim(result)]
    if result.sources:
        blocks += [Heading("What makes up the budget's U"), _sources(result)]
    if result.basis == "budget":
        blocks += [Heading("The claim over the budget"), *_points(result)]
    if result.evidence:
        blocks += [Heading(f"Results in {result.evidence.comparison}")]
        blocks += _evidence(result, result.evidence)
    if any(entry["kcdbServiceCategory"] for entry in result.kcdb):
        blocks += [Heading("Entry for the KCDB"), *map(_entry, result.kcdb)]
    blocks += _verdict(result)
    if result.at:
        blocks.append(_reading(result, result.at))
    return [*blocks, *warnings_as_blocks(result.warnings)]


def _range(result: Capability, low: float | None, high: float | None) -> str:
    if low is None or high is None:
        return ""
    return f" for {result.variable} from {_value(result, low)} to {_value(result, high)}"


def _value(result: Capability, value: float) -> str:
    if result.variable_unit == "″" and value and value % 3600 == 0:
        return f"{format_number(value / 3600, 12)}°"
    return with_unit(format_number(value, 12), result.variable_unit or "")


def _statement(result: Capability) -> Iterator[Block]:
    for piece in result.pieces:
        limits = _range(result, piece.low, piece.high)
        yield Paragraph(f"U = {piece.formula}{limits}, k = {format_number(result.k)}", "strong")
    if result.numerical_statement != result.statement:
        yield Paragraph(f"In the numerical form: {result.numerical_statement}.", "faint")
    for heading, pairs in (
        ("Conditions", result.conditions),
        ("Best existing device", result.best_device),
    ):
        if pairs:
            yield Paragraph(f"{heading}: {'; '.join(f'{n}: {text}' for n, text in pairs.items())}.")
    if result.worst_excess is not None and result.supported is not False:
        basis = {"budget": "the budget", "comparison": "the reported U", "claim": "the given claim"}
        yield Paragraph(
            f"It is at most {format_fixed(100 * result.worst_excess, 1)} % above "
            f"{basis[result.basis]}."
        )
    yield from _before_rounding(result)
    yield from map(Paragraph, result.notes)


def _before_rounding(result: Capability) -> Iterator[Block]:
    piece, *others = result.pieces
    raised_by = abs(piece.unrounded_a - piece.a) + abs(piece.unrounded_b - piece.b)
    if others or raised_by <= 1e-9 * (piece.a or piece.b):
        return
    terms = (("a", piece.unrounded_a, result.unit), ("b", piece.unrounded_b, result.b_unit))
    figures = (f"{name} = {with_unit(format_number(x), unit)}" for name, x, unit in terms if x)
    yield Paragraph(f"Before rounding up: {', '.join(figures)}.", "faint")


def _sources(result: Capability) -> Table:
    """The terms are at the stated k, so that each column adds up in quadrature to the claim's."""
    columns = [Column("Source"), Column(labelled("a", result.unit), numeric=True)]
    if any(source.b for source in result.sources):
        columns.append(Column(labelled("b", result.b_unit), numeric=True))
    rows = []
    for source in sorted(result.sources, key=lambda source: (-abs(source.b), -abs(source.a))):
        terms = [format_number(term, 3) if term else "" for term in (source.a, source.b)]
        rows.append(TableRow([source.name, *terms][: len(columns)]))
    return Table(columns, rows)


def _points(result: Capability) -> Iterator[Block]:
    headings = [labelled(name, result.unit) for name in ("Claim", "Budget's U", "Monte Carlo")]
    if result.variable:
        headings.insert(0, labelled(result.variable, result.variable_unit or ""))
    columns = [Column(name, numeric=True) for name in (*headings, "ν_eff")]
    yield Table(columns, [_point_row(point) for point in _points_to_show(result)])
    if result.trials:
        yield Paragraph(
            f"Monte Carlo ran {result.trials} trials at each that it shows, "
            f"with seed {result.seed}.",
            "faint",
        )


def _points_to_show(result: Capability) -> list[BudgetPoint]:
    """Some evenly spaced points, and that at which the budget comes nearest to the claim."""
    points = [point for point in result.points if isinstance(point, BudgetPoint)]
    tightest = max(points, key=lambda point: point.U / (point.claim or 1))
    spaced = {round(n * (len(points) - 1) / (_POINTS_SHOWN - 1)) for n in range(_POINTS_SHOWN)}
    return [point for index, point in enumerate(points) if index in spaced or point is tightest]


def _point_row(point: BudgetPoint) -> TableRow:
    cells = [] if point.value is None else [format_number(point.value, 12)]
    for expanded in (point.claim, point.U, point.monte_carlo):
        cells.append("–" if expanded is None else format_number(expanded, 3))
    is_short = point.claim < point.U * (1 - 1e-8)
    return TableRow([*cells, format_dof(point.dof)], "bad" if is_short else "plain")


def _evidence(result: Capability, evidence: Evidence) -> Iterator[Block]:
    headings = [labelled(name, result.unit) for name in ("d", "Reported U", "Claim")]
    columns = [Column(name, numeric=True) for name in (*headings, "En", "En at claim")]
    rows = []
    for point in evidence.measurands:
        faults = []
        if not point.within_claim:
            faults.append("U")
        if point.agrees is False:
            faults.append("En")
        cells = [format_estimate(x, point.U, 3) for x in (point.d, point.U, point.claim)]
        cells += ["–" if x is None else format_fixed(x, 2) for x in (point.En, point.En_at_claim)]
        rows.append(
            TableRow([point.measurand, *cells, ", ".join(faults)], "bad" if faults else "plain")
        )
    yield Table([Column("Measurand"), *columns, Column("Fails")], rows)
    if evidence.beyond_1 and evidence.agrees:
        chance = format_number(100 * min(evidence.p_count, evidence.p_largest), 2)
        yield Paragraph(
            f"|En| is above 1 for {evidence.beyond_1} of {len(rows)} results. "
            f"Chance gives that {chance} % of the time."
        )
    significance, margin = (
        format_number(100 * x) for x in (evidence.criteria.significance, evidence.criteria.margin)
    )
    yield Paragraph(
        "The criteria are gumcore's own. The number of |En| above 1, and the largest, must "
        f"each have a chance of {significance} % or more. No reported U may be above the "
        "claim beyond its rounding. "
        f"The results must come within {margin} % of each end of the range.",
        "faint",
    )


def _entry(entry: Mapping[str, Any]) -> Table:
    fields = ((name, value) for name, value in flat_entry(entry).items() if "BaseUnit" not in name)
    rows = [TableRow([name, value]) for name, value in fields if value]
    return Table([Column("Field"), Column("Value")], rows)


def _first_verdict(result: Capability) -> list[Block]:
    blocks = list(_verdict(result))[:1]
    if result.supported is False:
        blocks.append(Paragraph("The reasons are at the end.", "faint"))
    return blocks


def _verdict(result: Capability) -> Iterator[Block]:
    if result.supported is not None:
        verdict = f"The claim is {'supported' if result.supported else 'NOT supported'}."
        yield Paragraph(verdict, "good" if result.supported else "bad")
    yield from map(Paragraph, result.reasons)
    if result.supportable:
        yield from _supportable(result, result.supportable)


def _supportable(result: Capability, smallest: Supportable) -> Iterator[Block]:
    limits = "" if smallest.form == "piecewise" else _range(result, smallest.low, smallest.high)
    yield Paragraph(
        f"The smallest that would be supported is {smallest.statement}{limits}.", "strong"
    )
    if smallest.with_every_result:
        yield Paragraph(f"For every |En| to be 1 at most, it takes {smallest.with_every_result}.")


def _reading(result: Capability, reading: Reading) -> Paragraph:
    value = _value(result, reading.value or 0)
    text = f"At {result.variable} = {value} the" if reading.value is not None else "The"
    text += f" claim is {with_unit(format_number(reading.claim), result.unit)}."
    if reading.certificate is None:
        return Paragraph(text, "strong")
    stated = with_unit(format_number(reading.certificate, 12), result.unit)
    text += f" A certificate {'may' if reading.allowed else 'may NOT'} state {stated}."
    return Paragraph(text, "good" if reading.allowed else "bad")


report = screen
