"""Lays out the cells of a file as rows of text, which a comparison file can hold in its place.

A cell knows more than its text, such as that it is merged, or on which sheet it stands. So a copy
is never trusted: `is_read_alike` reads both, and compares them.
"""

import itertools
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from gumcore.comparison.reading.choosing.joining import layout_of
from gumcore.comparison.reading.choosing.offer import Sources, offer
from gumcore.comparison.reading.named_rows import NamedRows
from gumcore.comparison.reading.records import Field
from gumcore.comparison.reading.table import read_table
from gumcore.comparison.schema import ComparisonFile
from gumcore.errors import InputError, Place
from gumcore.tables.cells import Cell, Row
from gumcore.tables.numbers import DecimalMark
from gumcore.tables.reading import Reading
from gumcore.tables.regions import Region
from gumcore.tables.vocabulary import Vocabulary

Reader = tuple[Sources, Vocabulary, ComparisonFile]


def as_one_sheet(sources: Sources, readings: Sequence[Reading]) -> list[Row]:
    """Gives the filled cells of each row. They keep their columns, and an empty row is a gap.

    Of a workbook it has the sheets that are read, and of a document the tables that are.
    """
    regions = [*_around(sources.regions, readings), *sources.of_uncertainties]
    sheets = [list(group) for _, group in itertools.groupby(regions, lambda r: (r.file, r.sheet))]
    rows: list[Row] = []
    for sheet in sheets:
        if rows:
            rows.append([])
        if len(sheets) > 1:
            rows += _title(sheet[0], sources)
        rows += _one_after_another(sheet) if _is_of_a_document(sheet[0]) else _in_place(sheet)
    return rows


def _is_of_a_document(region: Region) -> bool:
    corner = region.rows[0][0]
    return bool(corner.page or corner.table)


def _around(regions: Sequence[Region], readings: Sequence[Reading]) -> Sequence[Region]:
    sheets = {reading.region.sheet for reading in readings}
    read = {cell for reading in readings for row in reading.region.rows for cell in row}
    around = [
        region
        for region in regions
        if region.sheet in sheets
        and (not _is_of_a_document(region) or any(not read.isdisjoint(r) for r in region.rows))
    ]
    return around or regions


def _title(region: Region, sources: Sources) -> list[Row]:
    """The name of a sheet, or the place of a file among the options, may say what it holds."""
    is_second = region.file != sources.regions[0].file
    title = "Uncertainties" if is_second else region.sheet
    return [[Cell(title, 0, 0, region.file)]] if title else []


def _in_place(regions: Sequence[Region]) -> Iterator[Row]:
    cells = {
        (cell.row, cell.column): cell
        for region in regions
        for row in (region.above, *region.rows, region.below)
        for cell in row
        if cell
    }
    last = min(cells)[0]
    for number, places in itertools.groupby(sorted(cells), lambda place: place[0]):
        if number > last + 1:
            yield []
        yield [cells[place] for place in places]
        last = number


def _one_after_another(regions: Sequence[Region]) -> Iterator[Row]:
    for region, following in itertools.zip_longest(regions, regions[1:]):
        yield from ([line] for line in region.above)
        yield from ([cell for cell in row if cell] for row in region.rows)
        yield from ([line] for line in region.below if not following or line not in following.above)
        if following:
            yield []


def text_of(cell: Cell, decimal: DecimalMark | None) -> str:
    """Gives a workbook's number all the digits that it stores, and the table's decimal mark."""
    if not isinstance(cell.stored, float):
        return cell.text
    number, space, unit = cell.text.partition(" ")
    if float(number) != cell.stored:
        number = repr(cell.stored)
    return (number.replace(".", ",") if decimal == "comma" else number) + space + unit


def texts_of(row: Iterable[Cell], decimal: DecimalMark | None) -> list[str]:
    """Gives a text for each column, as far as the last that is filled."""
    texts = {max(cell.column, 1): text_of(cell, decimal) for cell in row}
    return [texts.get(column, "") for column in range(1, max(texts, default=0) + 1)]


def is_read_alike(original: Reader, copy: Reader) -> bool:
    """Tells whether both have the same cells in the same roles, and give the very same results.

    A table with a fault gives none, and its copy must have the same fault.
    """
    return _records(*original) == _records(*copy) and _results(*original) == _results(*copy)


def _records(sources: Sources, vocabulary: Vocabulary, choices: ComparisonFile) -> object:
    def described(role: str, field: Field) -> tuple[object, ...]:
        counts_once = role == "value" and field.cell.is_merged
        heading = field.column.heading
        return text_of(field.cell, choices.table.decimal), heading.unit, heading.k, counts_once

    try:
        named_rows = NamedRows(sources, choices.table)
        roles = named_rows.roles(vocabulary)
        layout = layout_of(offer(named_rows.sources(), roles, choices).tables[0], roles)
    except InputError as error:
        return error.cause
    return [{role: described(role, f) for role, f in record.items()} for record in layout.records]


def _results(sources: Sources, vocabulary: Vocabulary, choices: ComparisonFile) -> object:
    try:
        measurands = read_table(sources, vocabulary, choices, []).measurands
    except InputError as error:
        return error.cause
    return [
        replace(measurand, entries=tuple(replace(e, place=Place("")) for e in measurand.entries))
        for measurand in measurands
    ]
