"""The participants' results: as a matrix, or with all that follows if there is one measurand."""

import math
from collections.abc import Callable, Iterator, Sequence

from gumcore.comparison.results import Comparison, LabResult, MeasurandResult
from gumcore.report import figures
from gumcore.report.comparison.cells import Place, starred
from gumcore.report.comparison.matrix import Item, Items, Matrix
from gumcore.report.comparison.wording import disagrees
from gumcore.report.document import Block, Cell, Column, Heading, Table, TableRow
from gumcore.report.figures import MISSING, labelled
from gumcore.report.formats.tables import without_empty_columns
from gumcore.report.prose import verbatim

_WITHHELD = "The results as reported are withheld, since the size of a correction tells its date."


def per_result(cell_of: Callable[[Place, LabResult], Cell]) -> Callable[[MeasurandResult], Items]:
    """The items of a matrix, in which a result that does not contribute has a star."""

    def items_of(m: MeasurandResult) -> Items:
        place, items = Place.of(m), {}
        for result in m.labs:
            cell = cell_of(place, result)
            items[verbatim(result.lab)] = Item(cell if result.contributes else starred(cell))
        return items

    return items_of


def note_on_stars(measurands: Sequence[MeasurandResult]) -> list[str]:
    if any(not result.contributes and result.u for m in measurands for result in m.labs):
        return ["A result with * does not contribute to the reference value."]
    return []


def _are_withheld(measurands: Sequence[MeasurandResult]) -> bool:
    return any(math.isnan(result.value) for m in measurands for result in m.labs)


def results_section(comparison: Comparison) -> Iterator[Block]:
    measurands = comparison.measurands
    yield Heading("Results")
    if _are_withheld(measurands):
        yield from _corrected(measurands, [_WITHHELD])
        return
    matrix = Matrix(
        name="Results",
        caption=f"The results as reported{_with_u(measurands)}",
        parts=("x", "u"),
        quantity="x ± u",
        notes=note_on_stars(measurands),
    )
    yield from matrix.tables(
        measurands, per_result(lambda place, r: place.with_spread(r.value, r.u))
    )


def _with_u(measurands: Sequence[MeasurandResult]) -> str:
    has_u = any(result.u for m in measurands for result in m.labs)
    return ", as x ± u with the standard uncertainty u" if has_u else ""


def corrected_matrix(comparison: Comparison) -> Iterator[Block]:
    measurands = comparison.measurands
    if measurands[0].drift and not _are_withheld(measurands):
        yield from _corrected(measurands, [])


def _corrected(measurands: Sequence[MeasurandResult], notes: list[str]) -> Iterator[Block]:
    matrix = Matrix(
        name="Corrected results",
        caption=f"The results corrected for drift{_with_u(measurands)}",
        parts=("x", "u"),
        quantity="x ± u",
        notes=[*notes, *note_on_stars(measurands)],
    )
    items_of = per_result(lambda place, r: place.with_spread(r.corrected, r.u))
    yield from matrix.tables(measurands, items_of)


def single_table(m: MeasurandResult) -> Table:
    """A line for each result of the only measurand. Empty columns are left out."""

    def with_unit(heading: str, detach: int = 0) -> Column:
        return Column(labelled(heading, m.unit), True, parts=("from", "to"), detach=detach)

    columns = [
        Column("Laboratory"),
        Column("Date", detach=2),
        with_unit("x"),
        with_unit("u"),
        with_unit("Corrected", detach=2),
        with_unit("d"),
        with_unit("U(d)"),
        figures.number_column("En"),
        figures.number_column("z", detach=1),
        figures.number_column("ζ", detach=1),
        with_unit("95 % interval of d", detach=1),
        with_unit("d by Monte Carlo", detach=1),
        Column("Agrees", detach=1),
        Column("Note"),
    ]
    rows = [
        TableRow(_cells(m, result), "bad" if disagrees(result) else "plain") for result in m.labs
    ]
    notes = [_WITHHELD] if _are_withheld([m]) else []
    caption = "The results, and their degrees of equivalence with U(d) at k = 2."
    return without_empty_columns(Table(columns, rows, caption, "Results", notes))


def _cells(m: MeasurandResult, result: LabResult) -> list[Cell]:
    place, scores, sampled = Place.of(m), result.scores, result.monte_carlo
    cells: list[Cell] = [
        verbatim(result.lab),
        verbatim(result.date_as_given or "") if m.drift else "",
        "" if math.isnan(result.value) else place.figure(result.value),
        place.cell(result.u),
        place.figure(result.corrected) if m.drift else "",
        place.figure(result.d),
        MISSING if result.U_d is None else place.expanded(result.U_d),
        figures.fixed(result.En),
    ]
    cells += [figures.fixed(scores.z), figures.fixed(scores.zeta)] if scores else ["", ""]
    cells.append(place.interval(result.interval) if result.interval else "")
    if sampled:
        cells += [place.interval(sampled.interval), "yes" if sampled.agrees else "no"]
    else:
        cells += ["", ""]
    return [*cells, "" if result.contributes else result.status]
