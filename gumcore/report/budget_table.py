"""The budget table of one output."""

import itertools
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from gumcore.errors import listed, quoted
from gumcore.model.units import with_unit
from gumcore.propagation.results import GumResult, PairRow, Row
from gumcore.report import figures
from gumcore.report.document import Block, Column, Paragraph, Table, TableRow
from gumcore.rounding import format_dof, format_number, format_uncertainty


def budget_table(gum: GumResult, unit: str) -> Iterator[Block]:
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
    groups = [_total(f"Group {g.name}", g.contribution, g.share, g.dof) for g in gum.groups]
    combined = replace(_total("Combined", gum.u, 1.0 if gum.u else 0.0, gum.dof), tone="strong")
    second_order = [_pair(pair, " × ") for pair in gum.second_order_rows]
    sections = [_merged(list(_input_rows(gum))), list(_correlation_rows(gum))]
    if gum.order == 2:
        sections += [second_order, groups, [combined]]
    else:
        sections += [groups, [combined]]
        if second_order and gum.u_second_order is not None:
            rows = [*second_order, _total("At second order", gum.u_second_order)]
            sections.append([replace(row, tone="faint") for row in rows])
    ruled = ([replace(rows[0], ruled=True), *rows[1:]] for rows in sections[1:] if rows)
    yield Table(columns, [*sections[0], *itertools.chain.from_iterable(ruled)])

    for row in gum.rows:
        if row.also_in:
            note = (
                f"{quoted(row.name)} also enters through {listed(row.also_in)}; its row is the net."
            )
            yield Paragraph(note, "faint")


def _input_rows(gum: GumResult) -> Iterator[TableRow]:
    wholes = {row.name: row for row in gum.inputs}
    for row in gum.rows:
        if row.input in wholes:
            yield _row(wholes.pop(row.input))
        yield _row(row)
    yield from map(_row, wholes.values())  # those whose sources all stand under other inputs


def _row(row: Row) -> TableRow:
    stated, is_component = row.stated, row.name != row.input
    cells = [
        row.name.removeprefix(f"{row.input}."),
        "" if is_component and row.value == 0 else figures.estimate(row.value, row.u, row.unit),
        with_unit(format_uncertainty(stated.u), stated.unit),
        row.distribution,
        format_dof(row.dof),
        "" if is_component else row.formula or "(too long)",
        with_unit(format_number(stated.sensitivity), stated.sensitivity_unit),
        format_uncertainty(row.contribution),
        figures.share(row.share),
    ]
    return TableRow(cells, "faint" if is_component else "plain", indented=is_component)


def _merged(rows: Sequence[TableRow]) -> list[TableRow]:
    """Neighbouring elements of an array whose figures are all the same share a line."""

    def likeness(row: TableRow) -> tuple[object, ...]:
        element = re.fullmatch(r"(.*)\[\d+\]", row.cells[0])
        return (element[1], *row.cells[1:]) if element else (id(row),)

    merged = []
    for _, group in itertools.groupby(rows, likeness):
        run = list(group)
        numbers = [int(row.cells[0].rpartition("[")[2][:-1]) for row in run] if run[2:] else []
        if numbers and numbers == list(range(numbers[0], numbers[-1] + 1)):
            name = f"{run[0].cells[0][:-1]}…{numbers[-1]}], each"
            run = [replace(run[0], cells=[name, *run[0].cells[1:]])]
        merged += run
    return merged


def _correlation_rows(gum: GumResult) -> Iterator[TableRow]:
    for row in gum.correlations:
        cells = _pair(row, ", ").cells
        yield TableRow([f"r({cells[0]})", format_number(row.r, 3), *cells[2:]])
    if len(gum.correlations) > 1:
        yield TableRow(["All correlations", *[""] * 7, figures.share(gum.correlation_share)])


def _pair(pair: PairRow, separator: str) -> TableRow:
    return _total(separator.join(pair.between), pair.contribution, pair.share or None)


def _total(
    name: str, contribution: float, share: float | None = None, dof: float | None = None
) -> TableRow:
    degrees = "" if dof is None else format_dof(dof)
    last = [format_uncertainty(contribution), "" if share is None else figures.share(share)]
    return TableRow([name, "", "", "", degrees, "", "", *last])
