"""The budget table for a screen, which has no room for how each u was stated."""

import itertools
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from gumcore.budget.distributions import in_prose
from gumcore.errors import listed, quoted
from gumcore.propagation.results import GumResult, PairRow, Row
from gumcore.report import figures, prose
from gumcore.report.budget import gathering
from gumcore.report.budget.quotients import sensitivity
from gumcore.report.document import Cell, Column, Figure, Table, TableRow
from gumcore.report.formats.tables import without_empty_columns
from gumcore.report.prose import verbatim

_ELEMENT = re.compile(r"(.*)\[(\d+)\]")  # the array, and the number within it


def screen_table(gum: GumResult, unit: str, with_formulas: bool = False) -> Table:
    columns = [
        Column("Input"),
        Column("Estimate", numeric=True),
        Column("u", numeric=True),
        Column("Distribution", detach=2),
        Column("ν", numeric=True),
        Column("Formula", detach=1),
        Column("Sensitivity", numeric=True, detach=1),
        Column(figures.labelled("|c|u", unit), numeric=True),
        Column("Share", numeric=True),
    ]
    rows = _merged([_row(row, unit, with_formulas) for row in _inputs_and_components(gum)])
    for first, *others in filter(None, _sections(gum)):
        rows += [replace(first, ruled=True), *others]
    notes = [
        f"{quoted(row.name)} also enters through {listed(row.also_in)}; its row is the net."
        for row in gum.rows
        if row.also_in
    ]
    notes += gathering.notes(gum.rows)
    return without_empty_columns(Table(columns, rows, notes=notes))


def _sections(gum: GumResult) -> list[list[TableRow]]:
    """What follows the inputs. Terms of second order that u does not include come last."""
    groups = [_total(f"Group {g.name}", g.contribution, g.share, g.dof) for g in gum.groups]
    combined = replace(_total("Combined", gum.u, 1.0 if gum.u else 0.0, gum.dof), tone="strong")
    second_order = [_pair(pair, "{} × {}") for pair in gum.second_order_rows]
    correlations = list(_correlation_rows(gum))
    if gum.order == 2:
        return [correlations, second_order, groups, [combined]]
    if second_order and gum.u_second_order is not None:
        second_order.append(_total("At second order", gum.u_second_order))
    return [correlations, groups, [combined], [replace(row, tone="faint") for row in second_order]]


def _inputs_and_components(gum: GumResult) -> Iterator[Row]:
    wholes = {row.name: row for row in gum.inputs}
    for row in gum.rows:
        if row.input in wholes:
            yield wholes.pop(row.input)
        yield row
    yield from wholes.values()  # those whose sources all stand under other inputs


def _row(row: Row, unit: str, with_formula: bool) -> TableRow:
    stated, is_component = row.stated, row.name != row.input
    estimate: Cell = figures.estimate(row.value, row.u, row.unit)
    if row.value == 0:
        estimate = "" if is_component else Figure("0", 0.0, row.unit)
    cells: list[Cell] = [
        verbatim(row.name.removeprefix(f"{row.input}.")),
        estimate,
        figures.uncertainty(stated.u, stated.unit),
        in_prose(row.distribution),
        figures.dof(row.dof),
        verbatim(row.formula or "(too long)") if with_formula and not is_component else "",
        sensitivity(stated, unit),
        figures.uncertainty(row.contribution),
        figures.share(row.share),
    ]
    if isinstance(row, gathering.Gathered):
        cells[1] = cells[5] = cells[6] = ""  # the estimate, the formula and the sensitivity
    return TableRow(cells, "faint" if is_component else "plain", indented=is_component)


def _merged(rows: Sequence[TableRow]) -> list[TableRow]:
    """Three or more elements of an array in a row share a line if their figures are the same."""

    def likeness(numbered: tuple[int, TableRow]) -> tuple[object, ...]:
        place, row = numbered
        name, *texts = (prose.plain(figures.text_of(cell)) for cell in row.cells)
        element = _ELEMENT.fullmatch(name)
        return (element[1], int(element[2]) - place, *texts) if element else (place,)

    merged = []
    for _, group in itertools.groupby(enumerate(rows), likeness):
        run = [row for _, row in group]
        if len(run) >= 3:
            first, last = (prose.plain(str(row.cells[0])) for row in (run[0], run[-1]))
            name = f"{first[:-1]}…{last.rpartition('[')[2]}, each"
            run = [replace(run[0], cells=[verbatim(name), *run[0].cells[1:]])]
        merged += run
    return merged


def _correlation_rows(gum: GumResult) -> Iterator[TableRow]:
    for row in gum.correlations:
        name, _, *others = _pair(row, "r({}, {})").cells
        yield TableRow([name, figures.number(row.r, 3), *others])
    if len(gum.correlations) > 1:
        yield TableRow(["All correlations", *[""] * 7, figures.share(gum.correlation_share)])


def _pair(pair: PairRow, pattern: str) -> TableRow:
    return _total(pattern.format(*pair.between), pair.contribution, pair.share or None)


def _total(
    name: str, contribution: float, share: float | None = None, dof: float | None = None
) -> TableRow:
    degrees = "" if dof is None else figures.dof(dof)
    last = [figures.uncertainty(contribution), "" if share is None else figures.share(share)]
    return TableRow([verbatim(name), "", "", "", degrees, "", "", *last])
