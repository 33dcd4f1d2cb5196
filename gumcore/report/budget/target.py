"""A target uncertainty: how large each input's u may be, or what else would reach it."""

import math
from collections.abc import Iterator, Sequence
from decimal import ROUND_FLOOR, Context, Decimal

from gumcore.errors import listed, quoted
from gumcore.propagation.results import GumResult, OutputResult, Row, Target
from gumcore.report import figures
from gumcore.report.budget.table import full_name
from gumcore.report.document import Block, Cell, Column, Figure, Paragraph, Table, TableRow
from gumcore.report.prose import symbol
from gumcore.rounding import DUST, format_number

_MOST_ROWS = 30
_DIGITS = 3


def section(name: str, output: OutputResult, with_caption: bool = False) -> Iterator[Block]:
    gum = output.gum
    if gum is None or gum.target is None:
        return
    target = gum.target
    aim = figures.text_of(figures.number(target.u, 6, output.unit))
    present = figures.text_of(figures.number(gum.u, _DIGITS, output.unit))
    verdict = f"The target u = {aim} for {symbol(name)} is {'met' if target.met else 'not met'}"
    yield Paragraph(f"{verdict}: u is {present}.", "good" if target.met else "bad")
    if target.factor is not None:
        yield Paragraph(
            f"No single input can reach it, even with u = 0. It is reached if the u of "
            f"{listed(target.together)} are each multiplied by {_at_most(target.factor).shown}."
        )
    elif gum.rows:
        caption = f"What the target for {symbol(name)} allows." if with_caption else ""
        yield _table(gum, target, caption, f"Target {name}")


def _table(gum: GumResult, target: Target, caption: str, name: str) -> Table:
    rows = _inputs_and_components(gum)
    largest = {row.name for row in sorted(rows, key=lambda row: -row.contribution)[:_MOST_ROWS]}
    shown = [row for row in rows if row.name in largest]
    # Under the heading "Input", an audit of the report could take this for a budget.
    columns = [Column("For"), Column("Present u", numeric=True), Column("At most", numeric=True)]
    lines = [
        TableRow(
            [full_name(row.name), figures.uncertainty(row.stated.u, row.stated.unit), _allowed(row)]
        )
        for row in shown
    ]
    notes = list(_notes(shown, target))
    if len(shown) < len(rows):
        notes.append(f"These are the {len(shown)} largest of {len(rows)}. The JSON has each.")
    return Table(columns, lines, caption, name, notes)


def _inputs_and_components(gum: GumResult) -> list[Row]:
    wholes = {row.name: row for row in gum.inputs if row.u}
    rows = []
    for row in gum.rows:
        if row.input in wholes:
            rows.append(wholes.pop(row.input))
        rows.append(row)
    return [*rows, *wholes.values()]


def _allowed(row: Row) -> Cell:
    if row.stated.u_allowed is None:
        return figures.MISSING
    if row.stated.u_allowed == math.inf:
        return "no limit"
    return _at_most(row.stated.u_allowed, row.stated.unit)


def _at_most(limit: float, unit: str = "") -> Figure:
    """Rounded down, so that the figure as printed meets the target."""
    rounded = Context(_DIGITS, ROUND_FLOOR).plus(Decimal(limit * (1 + DUST)))
    return Figure(format_number(float(rounded), _DIGITS), limit, unit)


def _notes(rows: Sequence[Row], target: Target) -> Iterator[str]:
    order = "first" if target.order == 1 else "second"
    yield f"Each limit is of {order} order, and holds if all other inputs keep their present u."
    if any(row.u_allowed is None for row in rows):
        yield "A dash marks an input that cannot reach the target alone, whatever its u."
    if any(row.u_allowed == math.inf for row in rows):
        yield f'"No limit" holds at {order} order only: a large u may still act through others.'
    for row in rows:
        if row.name in target.at_least:
            least = figures.text_of(figures.number(target.at_least[row.name], 4, row.unit))
            yield (
                f"The u of {quoted(row.name)} must also be at least {least}, since it cancels a "
                "part of the others."
            )
