"""The tables of a file, each with the text around it.

A path goes in, and a `Region` comes out for each table. Start at `read_regions`. The carriers give
grids, which may hold several tables or a part of one. `splitting` parts tables that stand one under
another, `side_by_side` those that stand abreast, and `joining` puts together a table that goes on
over a page.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import groupby, takewhile
from pathlib import Path

from gumcore.errors import InputError, Place, located
from gumcore.tables.carriers import read_parts
from gumcore.tables.cells import Cell, Grid, Part, Row, check_cells, column_letters
from gumcore.tables.regions.joining import joined
from gumcore.tables.regions.splitting import split
from gumcore.tables.shapes import columns_of
from gumcore.tables.vocabulary import Vocabulary

_LINES_AROUND = 6  # of prose, that are kept on each side of a table
_MOST_HIDDEN_NAMED = 12  # rows or columns, in a warning


@dataclass(frozen=True)
class Region:
    """One table. Its rows are equally long, and none of its rows or columns is empty."""

    file: str
    sheet: str  # of a workbook; else empty
    rows: Sequence[Row]
    how_read: str  # such as 'sheet "Budget"', 'page 3' or 'text separated by tabs'
    above: Sequence[Cell] = ()  # the lines of text before it, such as a title; the nearest is last
    below: Sequence[Cell] = ()  # and those after it, such as a caption; the nearest is first
    warnings: Sequence[str] = ()  # for whoever uses it, such as that a row is hidden

    def transposed(self) -> "Region":
        """Gives the table with its columns as rows. Its cells keep their addresses."""
        return replace(self, rows=list(zip(*self.rows, strict=True)))


def read_regions(path: Path, vocabulary: Vocabulary, page: int | None = None) -> list[Region]:
    """Gives the tables in the order of the file. There is one at least."""
    with located(Place(str(path))):
        return regions_of(read_parts(path, vocabulary, page), vocabulary)


def regions_of(parts: Sequence[Part], vocabulary: Vocabulary) -> list[Region]:
    """The same for what a carrier has read."""
    pieces = [piece for part in parts for piece in _pieces(part, vocabulary)]
    regions = [
        region
        for _, of_sheet in groupby(joined(pieces, vocabulary), _sheet_of)
        for region in _with_lines_around(list(of_sheet))
    ]
    return regions or [_lines_as_table([p for p in pieces if isinstance(p, Cell)])]


def _pieces(part: Part, vocabulary: Vocabulary) -> list[Part]:
    return list(split(part, vocabulary)) if isinstance(part, Grid) else [part]


def _sheet_of(part: Part) -> str:
    return part.sheet if isinstance(part, Cell) else part.rows[0][0].sheet


def _with_lines_around(parts: list[Part]) -> list[Region]:
    regions = []
    for index, part in enumerate(parts):
        if isinstance(part, Grid):
            above = _lines_at_start(parts[max(index - _LINES_AROUND, 0) : index][::-1])[::-1]
            below = _lines_at_start(parts[index + 1 : index + 1 + _LINES_AROUND])
            regions.append(replace(_region(part), above=above, below=below))
    return regions


def _lines_at_start(parts: list[Part]) -> list[Cell]:
    """Gives the lines of prose that come before the first grid."""
    lines = takewhile(lambda part: isinstance(part, Cell), parts)
    return [line for line in lines if isinstance(line, Cell)]


def _region(table: Grid) -> Region:
    rows = [row for row in table.rows if row[0].column]
    first, last = rows[0][0], rows[-1][0]
    columns = columns_of(rows)
    check_cells(len(rows) * len(columns), first.file)
    how_read = f"pages {first.page} to {last.page}" if first.page != last.page else table.how_read
    warnings = [*table.warnings, *_about_hidden(table, rows)]
    padded = [_padded(row, columns) for row in rows]
    return Region(first.file, first.sheet, padded, how_read, warnings=warnings)


def _padded(row: Row, columns: list[int]) -> Row:
    """Fills the row with empty cells, so that it has one in each column."""
    if len(row) == len(columns):
        return row
    filled, first = {cell.column: cell for cell in row}, row[0]
    return [filled.get(column) or first.empty_at(column) for column in columns]


def _about_hidden(table: Grid, rows: list[Row]) -> list[str]:
    """Warns of hidden rows and columns, which count although the user does not see them."""
    hidden_rows = [str(row[0].row) for row in rows if row[0].row in table.hidden_rows]
    hidden_columns = [column_letters(c) for c in columns_of(rows) if c in table.hidden_columns]
    return [
        f"In {table.how_read}, {_are_hidden(kind, names)}."
        for kind, names in (("row", hidden_rows), ("column", hidden_columns))
        if names
    ]


def _are_hidden(kind: str, names: list[str]) -> str:
    if len(names) == 1:
        return f"{kind} {names[0]} is hidden"
    if len(names) > _MOST_HIDDEN_NAMED:
        named = names[: _MOST_HIDDEN_NAMED - 1]
        names = [*named, f"{len(names) - len(named)} more"]
    return f"{kind}s {', '.join(names[:-1])} and {names[-1]} are hidden"


def _lines_as_table(lines: list[Cell]) -> Region:
    """Makes a table of a file with one column, so that its reader can say what is missing."""
    if not lines:
        raise InputError("the file is empty.", "Check that the table was saved in it.")
    first = lines[0]
    if not first.column:
        raise InputError(
            "no table was found in it.",
            "If it has one, copy that into a spreadsheet, or part its cells with tabs.",
        )
    rows = [[line] for line in lines if line.sheet == first.sheet]
    return Region(first.file, first.sheet, rows, "a single column")
