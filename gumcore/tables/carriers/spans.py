"""A grid from rows whose cells may span columns and rows, as in HTML, Word and LaTeX."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import chain, zip_longest
from typing import NamedTuple

from gumcore.tables.cells import Cell, Grid, Row, check_cells
from gumcore.tables.markup import plain
from gumcore.tables.shapes import is_figure_text


class Span(NamedTuple):
    text: str  # with its line breaks
    columns: int = 1
    rows: int = 1
    line: int | None = None
    continues: bool = False  # Word and LaTeX write out the cell that the one above covers


class _Tall(NamedTuple):
    """A cell that reaches down into later rows."""

    cell: Cell
    columns: int
    last_row: int


def spanned_grid(rows: Iterable[Sequence[Span]], file: str, table: int, kind: str) -> Grid:
    """Gives each cell its column. One merged across appears once; one merged down is repeated."""
    grid: list[Row] = []
    tall: dict[int, _Tall] = {}  # by column
    above: dict[int, Cell] = {}
    for number, spans in enumerate(chain.from_iterable(map(_unstacked, rows)), 1):
        tall = {column: held for column, held in tall.items() if held.last_row >= number}
        cells = {column: _repeated(held.cell, number) for column, held in tall.items()}
        column = 1
        for span in spans:
            while column in tall:
                column += tall[column].columns
            cell = Cell(plain(span.text), number, column, file, table=table, line=span.line)
            if span.continues and column in above:
                cell = _repeated(above[column], number)
            cells[column] = cell
            if span.rows > 1:
                tall[column] = _Tall(cell, span.columns, number + span.rows - 1)
            column += max(span.columns, 1)
        check_cells(number * len(cells), file)
        grid.append([cells[column] for column in sorted(cells) if cells[column]])
        above = cells
    return Grid(grid, f"{kind} table {table}", is_one_table=True)


def _unstacked(row: Sequence[Span]) -> list[Sequence[Span]]:
    """Parts rows that were typed into one, each on a line of its own in every cell."""
    if not any(map(_is_stack_of_figures, row)):
        return [row]
    heights = {len(_lines(span)) for span in row} - {0}
    if len(heights) > 1 or any(span.rows > 1 for span in row):
        return [[_on_one_line(span) for span in row]]  # which line goes with which is not known
    stacks = [_lines(span) for span in row]
    return [
        [span._replace(text=text) for span, text in zip(row, texts, strict=True)]
        for texts in zip_longest(*stacks, fillvalue="")
    ]


def _lines(span: Span) -> list[str]:
    return [line for line in span.text.split("\n") if line.strip()]


def _is_stack_of_figures(span: Span) -> bool:
    lines = _lines(span)
    return len(lines) > 1 and sum(map(_is_figure, lines)) > 1


def _on_one_line(span: Span) -> Span:
    """Keeps figures apart with semicolons. Run together, 5 over 800 would be 5 800."""
    separator = "; " if _is_stack_of_figures(span) else " "
    return span._replace(text=separator.join(_lines(span)))


def _is_figure(line: str) -> bool:
    return is_figure_text(plain(line)) and "=" not in line and not line.lstrip().startswith("(")


def _repeated(cell: Cell, row: int) -> Cell:
    return replace(cell, row=row, is_merged=True)
