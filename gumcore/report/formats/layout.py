"""Fits a table to a width, in characters."""

import itertools
from collections.abc import Sequence
from dataclasses import replace

from rich.cells import cell_len

from gumcore.report.document import Table

INDENT = "  "
GAPS = (2, 1)  # between columns, in order of preference
PAGE_WIDTH = 110
_NARROWEST_TEXT = 24  # a column of text may wrap down to this width


def scale_for_page(table: Table, width: int = PAGE_WIDTH) -> float:
    """Of the type, where a table cannot be split."""
    widths, gap, _ = fitted(table, width, GAPS[:1])
    return min(1.0, width / (sum(widths) + gap * len(widths)))


def wrapped_widths(table: Table, available: int) -> list[int | None]:
    """For each column, the width at which it must wrap; None if it need not."""
    natural, narrowed = (fitted(table, width, GAPS[:1])[0] for width in (10**4, available))
    return [new if new < old else None for old, new in zip(natural, narrowed, strict=True)]


def split(table: Table, width: int) -> list[Table]:
    """Move columns to a second table until the first fits: a figure is never cut or wrapped."""
    columns = range(len(table.columns))
    for level in sorted({0, *(column.detach for column in table.columns)}):
        moved = [i for i in columns if 0 < table.columns[i].detach <= level]
        first = _selected(table, [i for i in columns if i not in moved])
        if fitted(first, width, GAPS if moved else GAPS[:1], movable_text=True)[2]:
            break
    if not moved:
        return [first]
    second = _selected(table, [0, *moved])
    return [first, replace(second, rows=[row for row in second.rows if any(row.cells[1:])])]


def _selected(table: Table, indices: Sequence[int]) -> Table:
    rows = [
        replace(
            row,
            cells=[row.cells[i] for i in indices],
            marks={new: row.marks[old] for new, old in enumerate(indices) if old in row.marks},
            notes={new: row.notes[old] for new, old in enumerate(indices) if old in row.notes},
        )
        for row in table.rows
    ]
    return Table([table.columns[i] for i in indices], rows)


def fitted(
    table: Table, available: int, gaps: Sequence[int], movable_text: bool = False
) -> tuple[list[int], int, bool]:
    """The widths of the columns, the gap between them, and whether that fits."""
    natural = [cell_len(column.heading) for column in table.columns]
    for row in table.rows:
        lengths = [cell_len(cell) for cell in row.cells]
        if row.indented:
            lengths[0] += len(INDENT)
        natural = list(map(max, natural, lengths))
    # Text that can move to the second table does so before it would wrap over many lines.
    movable = [
        w // 2 for c, w in zip(table.columns, natural, strict=True) if c.detach and movable_text
    ]
    narrower = range(available, min(max([_NARROWEST_TEXT, *movable]), available) - 1, -1)
    for gap, text_width in itertools.product(gaps, narrower):
        pairs = zip(table.columns, natural, strict=True)
        widths = [width if column.numeric else min(width, text_width) for column, width in pairs]
        if sum(widths) + gap * (len(widths) - 1) <= available:
            return widths, gap, True
    return widths, gap, False
