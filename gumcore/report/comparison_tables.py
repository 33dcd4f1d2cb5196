"""The tables of a comparison."""

from collections.abc import Iterator, Sequence

from gumcore.comparison.results import LabResult, LabSummary, MeasurandResult
from gumcore.model.units import with_unit
from gumcore.report.document import Block, Column, Paragraph, Table, TableRow
from gumcore.report.figures import labelled
from gumcore.rounding import format_estimate, format_fixed, format_uncertainty

_MOST_SUBSETS = 10


def name_of(m: MeasurandResult) -> str:
    return ", ".join(filter(None, [m.name, m.loop and f"loop {m.loop}"]))


def ratio(number: float | None) -> str:
    return "–" if number is None else format_fixed(number, 2)


def _spread(uncertainty: float | None, unit: str = "") -> str:
    return "–" if uncertainty is None else with_unit(format_uncertainty(uncertainty), unit)


def _numeric(*headings: str, detach: int = 0) -> list[Column]:
    return [Column(heading, numeric=True, detach=detach) for heading in headings]


def results(m: MeasurandResult) -> Table:
    """All its figures end at the place of the smallest u. Empty columns are left out."""
    scale = min((lab.u for lab in m.labs if lab.u), default=m.u_reference)
    columns = [
        Column("Laboratory"),
        Column("Date", detach=2),
        *_numeric(labelled("x", m.unit), labelled("u", m.unit)),
        *_numeric(labelled("Corrected", m.unit), detach=2),
        *_numeric(labelled("d", m.unit), labelled("U(d)", m.unit), "En"),
        *_numeric("95 % interval of d", "z", "ζ", "d by Monte Carlo", detach=1),
        Column("Agrees", detach=1),
        *_numeric(labelled("d to parent", m.unit), "Its U", "Its En", detach=1),
        Column("Note"),
    ]
    cells = [_cells(lab, scale, with_drift=bool(m.drift)) for lab in m.labs]
    filled = [index for index in range(len(columns)) if any(row[index] for row in cells)]
    rows = [
        TableRow([row[index] for index in filled], "bad" if _disagrees(lab) else "plain")
        for lab, row in zip(m.labs, cells, strict=True)
    ]
    return Table([columns[index] for index in filled], rows)


def _disagrees(lab: LabResult) -> bool:
    return any(abs(degree.En or 0) > 1 for degree in (lab, lab.linked) if degree)


def _cells(lab: LabResult, scale: float, with_drift: bool) -> list[str]:
    def figure(value: float | None) -> str:
        return "–" if value is None else format_estimate(value, scale)

    def expanded(value: float | None) -> str:
        """That of a result which all but makes the reference value must not read as zero."""
        return format_uncertainty(value, 1) if value and value < scale / 100 else figure(value)

    def interval(ends: tuple[float, float]) -> str:
        return f"[{figure(ends[0])}, {figure(ends[1])}]"

    scores, sampled, linked = lab.scores, lab.monte_carlo, lab.linked
    return [
        lab.lab,
        (lab.date or "") if with_drift else "",
        figure(lab.value),
        figure(lab.u),
        figure(lab.corrected) if with_drift else "",
        figure(lab.d),
        expanded(lab.U_d),
        ratio(lab.En),
        interval(lab.interval) if lab.interval else "",
        *((ratio(scores.z), ratio(scores.zeta)) if scores else ("", "")),
        *((interval(sampled.interval), "yes" if sampled.agrees else "no") if sampled else ("", "")),
        *((figure(linked.d), expanded(linked.U_d), ratio(linked.En)) if linked else ("", "", "")),
        "" if lab.contributes else lab.status,
    ]


def further(m: MeasurandResult) -> Iterator[Block]:
    if m.subsets[1:]:
        rows = [TableRow([", ".join(s.without), ratio(s.chi_squared)]) for s in m.subsets]
        columns = [Column("Largest consistent subsets: all but"), *_numeric("χ²")]
        yield Table(columns, rows[:_MOST_SUBSETS])
        if rows[_MOST_SUBSETS:]:
            yield Paragraph(f"--json lists {len(rows) - _MOST_SUBSETS} more.", "faint")
    if m.alternatives:
        scale = min(other.u_reference for other in m.alternatives) or m.u_reference
        rows = [
            TableRow([a.method, *(format_estimate(x, scale) for x in (a.reference, a.u_reference))])
            for a in m.alternatives
        ]
        yield Table(
            [Column("Method"), *_numeric(labelled("Reference", m.unit), labelled("u", m.unit))],
            rows,
        )
    if m.pairs:
        rows = [
            TableRow([" − ".join(p.labs), format_estimate(p.d, p.U_d), _spread(p.U_d), ratio(p.En)])
            for p in m.pairs
        ]
        yield Table(
            [Column("Pair"), *_numeric(labelled("d", m.unit), labelled("U(d)", m.unit), "En")], rows
        )


def references(measurands: Sequence[MeasurandResult]) -> Table:
    def row(m: MeasurandResult) -> TableRow:
        reference = with_unit(format_estimate(m.reference, m.u_reference), m.unit)
        figures = [reference, _spread(m.u_reference, m.unit), ratio(m.birge), ratio(m.birge_limit)]
        verdict = {True: "yes", False: "no", None: "–"}[m.consistent]
        excluded = ", ".join(lab.lab for lab in m.labs if lab.status == "excluded")
        return TableRow(
            [name_of(m), *figures, verdict, excluded], "bad" if verdict == "no" else "plain"
        )

    numbers = _numeric("Reference", "u", "Birge", "Limit")
    columns = [Column("Measurand"), *numbers, Column("Consistent"), Column("Excluded", detach=1)]
    return Table(columns, list(map(row, measurands)))


def laboratories(summaries: Sequence[LabSummary]) -> Table:
    def row(lab: LabSummary) -> TableRow:
        mean = format_estimate(lab.mean_deviation, lab.s or abs(lab.mean_deviation))
        figures = [with_unit(mean, lab.unit), _spread(lab.s, lab.unit), ratio(lab.s_normalised)]
        return TableRow([lab.lab, str(lab.measurands), *figures, str(lab.En_beyond_1)])

    numbers = _numeric("Results", "Mean d", "s", "Normalised s", "|En| > 1")
    return Table([Column("Laboratory"), *numbers], list(map(row, summaries)))
