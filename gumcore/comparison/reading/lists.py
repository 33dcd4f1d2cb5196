"""Makes a table of results that are given as a list, of mappings or of rows of cells."""

import datetime
from collections.abc import Mapping, Sequence

from gumcore import limits
from gumcore.comparison.reading.gathered import are_gathered, with_its_point_settled
from gumcore.comparison.reading.roles import Roles
from gumcore.errors import InputError
from gumcore.tables.cells import Cell, Grid, check_cells
from gumcore.tables.markup import plain
from gumcore.tables.regions import Region, regions_of
from gumcore.tables.vocabulary import Vocabulary, load_vocabulary


def regions_of_rows(
    rows: Sequence[Sequence[str | None]], file: str, lines: Sequence[int], vocabulary: Vocabulary
) -> list[Region]:
    """Finds the tables among rows of cells, as on a sheet. The first cell of the first is A1."""
    check_cells(len(rows) * max(map(len, rows)), file)
    filled = []
    for number, (row, line) in enumerate(zip(rows, lines, strict=True), 1):
        texts = enumerate((plain(text or "") for text in row), 1)
        cells = (Cell(text, number, at, file, line=line, is_inline=True) for at, text in texts)
        filled.append([cell for cell in cells if cell])
    if are_gathered(rows[0]):
        filled = [list(map(with_its_point_settled, row)) for row in filled]
    if not any(filled):
        raise InputError("the cells of the results are all empty.", "Fill them in.")
    return regions_of([Grid(filled, "cells in the comparison file")], vocabulary)


def region_of_list(
    results: Sequence[Mapping[str, object]], file: str, lines: Sequence[int], vocabulary: Vocabulary
) -> Region:
    """Gives a row for each result, under a heading of their keys. `lines` are those of the file."""
    defaults = _defaults(results, vocabulary)
    keys = list(defaults)
    check_cells(len(keys) * len(results), file)
    rows = [
        [_cell(result.get(key, defaults[key]), line, file) for key in keys]
        for line, result in zip(lines, results, strict=True)
    ]
    heading = [_cell(str(key), lines[0], file) for key in keys or ["results"]]
    return Region(file, "", [heading, *filter(any, rows)], "a list")


def rows_of_mappings(results: Sequence[Mapping[str, str | None]]) -> list[list[str]]:
    """Gives the same table as rows of text, for results that a comparison file holds."""
    defaults = _defaults(results, load_vocabulary())
    rows = [[result.get(key, defaults[key]) or "" for key in defaults] for result in results]
    return [list(defaults), *rows]


def _defaults(results: Sequence[Mapping[str, object]], vocabulary: Vocabulary) -> dict[str, str]:
    """Gives each key, with what holds for a result that lacks it.

    Where one result says "contributes: no", those that say nothing do contribute.
    """
    roles = Roles({}, vocabulary)
    keys = dict.fromkeys(key for result in results for key in result)
    return {key: "yes" if roles.of_label(str(key)) == "contributes" else "" for key in keys}


def _cell(value: object, line: int, file: str) -> Cell:
    if isinstance(value, bool):
        return Cell("yes" if value else "no", line, 0, file)
    if isinstance(value, int | float):
        return Cell(f"{value:.15g}", line, 0, file, stored=float(value))
    if isinstance(value, datetime.date):
        day = value.date() if isinstance(value, datetime.datetime) else value
        return Cell(day.isoformat(), line, 0, file, stored=day)
    text = "" if value is None else str(value)[: limits.CELL_LENGTH]
    return Cell(" ".join(text.split()), line, 0, file)
