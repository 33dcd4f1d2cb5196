"""What screens and pages alike do with a table that is too wide."""

import itertools
from collections.abc import Callable, Sequence
from dataclasses import replace

from gumcore.report.document import Table, TableRow


def label_width(row: TableRow) -> int:
    """The number of columns that the first cell of a row takes."""
    if not row.has_wide_label:
        return 1
    return 1 + len(list(itertools.takewhile(lambda cell: cell == "", row.cells[1:])))


def in_parts(
    keys: Sequence[int], others: Sequence[int], fits: Callable[[Sequence[int]], bool]
) -> list[list[int]]:
    """The fewest sets of columns that fit, each with the keys, and alike in size if they can be."""
    parts = [list(keys)]
    for index in others:
        if len(parts[-1]) > len(keys) and not fits([*parts[-1], index]):
            parts.append(list(keys))
        parts[-1].append(index)
    size = -(-len(others) // len(parts)) or 1  # rounded up
    even = [[*keys, *others[start : start + size]] for start in range(0, len(others), size)]
    return even if even and all(map(fits, even)) else parts


def selected(table: Table, indices: Sequence[int], without_empty_rows: bool = False) -> Table:
    """The table with only these columns."""
    rows = [_selected_cells(row, indices) for row in table.rows]
    if without_empty_rows:
        rows = [row for row in rows if any(row.cells[table.key_columns :])]
    return replace(table, columns=[table.columns[i] for i in indices], rows=rows)


def _selected_cells(row: TableRow, indices: Sequence[int]) -> TableRow:
    return replace(
        row,
        cells=[row.cells[i] for i in indices],
        marks={new: row.marks[old] for new, old in enumerate(indices) if old in row.marks},
        notes={new: row.notes[old] for new, old in enumerate(indices) if old in row.notes},
    )


def without_empty_columns(table: Table) -> Table:
    filled = [i for i in range(len(table.columns)) if any(row.cells[i] for row in table.rows)]
    return selected(table, filled)
