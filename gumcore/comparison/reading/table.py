"""Finds the table of results in a file, and reads it."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from gumcore.comparison.data import Measurand
from gumcore.comparison.reading.long_layout import find_heading, read_long
from gumcore.comparison.reading.matrix_layout import read_matrices
from gumcore.comparison.reading.measurands import MeasurandReader
from gumcore.comparison.reading.pairs_layout import read_pairs
from gumcore.comparison.reading.records import Layout, with_plus_minus_split
from gumcore.comparison.reading.roles import Roles, role_of
from gumcore.comparison.schema import ComparisonFile, TableOptions
from gumcore.errors import InputError, Place, listed, located, quoted, suggestion
from gumcore.tables.cells import Sheet
from gumcore.tables.headings import Heading


@dataclass(frozen=True)
class Table:
    measurands: Sequence[Measurand]
    how_read: str
    warnings: Sequence[str]


def read_table(sheets: Sequence[Sheet], choices: ComparisonFile) -> Table:
    with located(Place(sheets[0].file)):
        layout, used = layout_of(chosen_sheets(sheets, choices.table.sheet), choices.table)
        reader = MeasurandReader(list(map(with_plus_minus_split, layout.records)), choices)
        try:
            measurands = reader.read()
        except InputError as error:  # what was left unread is often the cause
            raise InputError(
                error.cause, " ".join([error.fix, *layout.warnings]), error.place
            ) from None
    layout.warnings.extend(_remarks(used, layout, choices))
    labs = {entry.repeat_of or entry.lab for m in measurands for entry in m.entries}
    counts = [
        f"{count} {singular if count == 1 else plural}"
        for count, singular, plural in (
            (sum(len(m.entries) for m in measurands), "result", "results"),
            (len(labs), "laboratory", "laboratories"),
            (len(measurands), "measurand", "measurands"),
        )
    ]
    kinds = " and ".join(dict.fromkeys(sheet.how_read for sheet in used))
    summary = f"{counts[0]} of {counts[1]} for {counts[2]}, read as {kinds}: {layout.description}."
    return Table(
        measurands,
        " ".join([summary, *reader.notes]),
        [*layout.warnings, *dict.fromkeys(reader.warnings)],
    )


def _remarks(sheets: Sequence[Sheet], layout: Layout, choices: ComparisonFile) -> Iterator[str]:
    """A title, footnote or comment is not acted on, though it may say what the table does not."""
    roles = {role for record in layout.records for role in record}
    headings = {
        field.column.cell.text for record in layout.records[:100] for field in record.values()
    }
    subjects = {}
    if roles.isdisjoint(("U", "uncertainty")):
        subjects[r"expanded|\bk ?= ?2"] = "the uncertainties are read as standard ones"
    if roles.isdisjoint(("contributes", "excluded")) and not choices.decisions:
        subjects["excluded|withdrawn|not (used|included)"] = "gumcore does not act on that"
    texts = [cell for sheet in sheets for row in sheet.rows for cell in row if len(cell.text) > 3]
    for pattern, outcome in subjects.items():
        words = re.compile(pattern, re.I)
        if cell := next(
            (c for c in texts if words.search(c.text) and c.text not in headings), None
        ):
            yield f"{cell.place} says {quoted(cell.text)}, but {outcome}."


def sheet_of_rows(rows: Sequence[Mapping[str, object]], file: str, lines: Sequence[int]) -> Sheet:
    """Results that are given as mappings, each on a line of its own."""
    headings = list(dict.fromkeys(key for row in rows for key in row))
    defaults = {key: "yes" for key in headings if role_of(Heading(str(key))) == "contributes"}
    body = [
        (line, [row.get(key, defaults.get(key)) for key in headings])
        for line, row in zip(lines, rows, strict=True)
    ]
    sheet = Sheet.of(file, "", "a list", [(lines[0], headings), *body])
    return replace(sheet, rows=[[replace(cell, column=0) for cell in row] for row in sheet.rows])


def chosen_sheets(sheets: Sequence[Sheet], name: str | None) -> Sequence[Sheet]:
    if name is None:
        return sheets
    names = [sheet.name for sheet in sheets if sheet.name]
    if name not in names:
        known = f"The sheets are {listed(names)}." if names else "This file has no sheets."
        raise InputError(f"there is no sheet {quoted(name)}.", suggestion(name, names) + known)
    return [sheet for sheet in sheets if sheet.name == name or sheet.file != sheets[0].file]


def layout_of(sheets: Sequence[Sheet], options: TableOptions) -> tuple[Layout, Sequence[Sheet]]:
    roles = Roles(options.columns)
    found: list[tuple[Sheet, Layout | InputError]] = []
    for sheet in sheets if options.uncertainties is None else ():
        try:
            layout = read_pairs(sheet, roles, options.rows)
            if layout is None and (start := find_heading(sheet, roles)) is not None:
                layout = read_long(sheet, start, roles)
        except InputError as error:
            found.append((sheet, error))
        else:
            found += [(sheet, layout)] if layout else []
    readable = [(sheet, layout) for sheet, layout in found if isinstance(layout, Layout)]
    if len(readable) > 1:
        names = listed(sheet.name for sheet, _ in readable)
        raise InputError(f"the sheets {names} each hold results.", "Choose one with --sheet NAME.")
    if readable:
        sheet, layout = readable[0]
        if others := [other.name for other in sheets if other is not sheet]:
            layout.warnings.append(f"These sheets are not used: {listed(others)}.")
        return layout, [sheet]
    if matrices := read_matrices(sheets, roles, options.rows):
        return matrices, sheets
    if found and isinstance(found[0][1], InputError):
        raise found[0][1]
    if options.uncertainties is not None:
        fix = "Give both matrices the same headings."
        raise InputError("the values and the uncertainties have no column in common.", fix)
    return read_long(sheets[0], widest_row(sheets[0]), roles), sheets[:1]


def widest_row(sheet: Sheet) -> int:
    """With no known heading, the first row that is as wide as any is the likeliest."""
    widths = [sum(map(bool, row)) for row in sheet.rows]
    return widths.index(max(widths))
