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
    warnings_as_blocks,
)
from gumcore.report.figures import labelled
from gumcore.report.kcdb import flat_entry
from gumcore.rounding import format_dof, format_estimate, format_fixed, format_number

_POINTS_SHOWN = 9


def capability_document(result: Capability) -> Document:
    blocks: list[Block] = [
        Heading(result.title) if result.title else Detail([Heading("CMC claim")])
    ]
    blocks += [*_statement(result), Detail(_first_verdict(result)), *charts.claim(result)]
    if result.sources:
        blocks += [Heading("What makes up the budget's U", level=2), _sources(result)]
    if result.basis == "budget":
        blocks += [Heading("The claim over the budget", level=2), *_points(result)]
    if result.evidence:
        blocks += [Heading(f"Results in {result.evidence.comparison}", level=2)]
        blocks += _evidence(result, result.evidence)
    if any(entry["kcdbServiceCategory"] for entry in result.kcdb):
        blocks += [Heading("Entry for the KCDB", level=2), *map(_entry, result.kcdb)]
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
    piece = result.pieces[0]
    if not result.pieces[1:] and abs(piece.unrounded_a - piece.a) + abs(
        piece.unrounded_b - piece.b
    ) > 1e-9 * (piece.a or piece.b):
        terms = (("a", piece.unrounded_a, result.unit), ("b", piece.unrounded_b, result.b_unit))
        figures = (f"{name} = {with_unit(format_number(x), unit)}" for name, x, unit in terms if x)
        yield Paragraph(f"Before rounding up: {', '.join(figures)}.", "faint")
    yield from map(Paragraph, result.notes)


def _sources(result: Capability) -> Table:
    """At the stated k, so that each column adds up in quadrature to its term."""
    columns = [Column("Source"), Column(labelled("a", result.unit), numeric=True)]
    has_b = any(source.b for source in result.sources)
    columns += [Column(labelled("b", result.b_unit), numeric=True)] * has_b
    rows = [
        TableRow([s.name, *(format_number(x, 3) if x else "" for x in (s.a, s.b)[: 1 + has_b])])
        for s in sorted(result.sources, key=lambda s: (-abs(s.b), -abs(s.a)))
    ]
    return Table(columns, rows)


def _points(result: Capability) -> Iterator[Block]:
    points = [point for point in result.points if isinstance(point, BudgetPoint)]
    tightest = max(points, key=lambda point: point.U / (point.claim or 1))
    spaced = {round(n * (len(points) - 1) / (_POINTS_SHOWN - 1)) for n in range(_POINTS_SHOWN)}
    shown = [p for i, p in enumerate(points) if i in spaced or p is tightest]
    headings = [labelled(name, result.unit) for name in ("Claim", "Budget's U", "Monte Carlo")]
    first = [labelled(result.variable, result.variable_unit or "")] if result.variable else []
    rows = [
        TableRow(
            [
                *([format_number(p.value, 12)] if p.value is not None else []),
                *("–" if x is None else format_number(x, 3) for x in (p.claim, p.U, p.monte_carlo)),
                format_dof(p.dof),
            ],
            "bad" if p.claim < p.U * (1 - 1e-8) else "plain",
        )
        for p in shown
    ]
    yield Table([Column(name, numeric=True) for name in (*first, *headings, "ν_eff")], rows)
    if result.trials:
        yield Paragraph(
            f"Monte Carlo ran {result.trials} trials at each that it shows, "
            f"with seed {result.seed}.",
            "faint",
        )


def _evidence(result: Capability, evidence: Evidence) -> Iterator[Block]:
    headings = [labelled(name, result.unit) for name in ("d", "Reported U", "Claim")]
    columns = [Column(name, numeric=True) for name in (*headings, "En", "En at claim")]
    rows = []
    for each in evidence.measurands:
        faults = ["U"] * (not each.within_claim) + ["En"] * (each.agrees is False)
        cells = [format_estimate(x, each.U, 3) for x in (each.d, each.U, each.claim)]
        cells += ["–" if x is None else format_fixed(x, 2) for x in (each.En, each.En_at_claim)]
        rows.append(
            TableRow([each.measurand, *cells, ", ".join(faults)], "bad" if faults else "plain")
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
    pointer = [Paragraph("The reasons are at the end.", "faint")] * (result.supported is False)
    return [*[*_verdict(result)][:1], *pointer]


def _verdict(result: Capability) -> Iterator[Block]:
    if result.supported is not None:
        verdict = f"The claim is {'supported' if result.supported else 'NOT supported'}."
        yield Paragraph(verdict, "good" if result.supported else "bad")
    yield from map(Paragraph, result.reasons)
    if result.supportable:
        yield from _supportable(result, result.supportable)


def _supportable(result: Capability, smallest: Supportable) -> Iterator[Block]:
    limits = _range(result, smallest.low, smallest.high) * (smallest.form != "piecewise")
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
