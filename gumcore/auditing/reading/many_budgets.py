"""A table with a row for each laboratory and a column for each source, as comparisons print it."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from gumcore.auditing.printed import PrintedBudget, PrintedRow
from gumcore.auditing.reading.claims import ClaimReader
from gumcore.auditing.reading.columns import Options
from gumcore.auditing.reading.figures import FigureReader, is_empty
from gumcore.auditing.reading.labels import Total
from gumcore.auditing.reading.vocabulary import column_meaning, total_meaning
from gumcore.errors import InputError, Place, quoted
from gumcore.model.units import NO_UNIT
from gumcore.tables.cells import Row, Sheet
from gumcore.tables.headings import parse_heading, parse_title
from gumcore.tables.numbers import starts_with_number

_REMARKS = re.compile(r"(?i)(remark|comment|note)s?$")
_SUMMARY = re.compile(r"(?i)(total|sum|mean|average|median)\W*$")


def with_names_first(sheet: Sheet) -> Sheet:
    """Columns without a number come first if they hold the names, and are dropped otherwise."""
    positions = range(len(sheet.rows[0]))
    numeric = [i for i in positions if any(starts_with_number(row[i]) for row in sheet.rows)]
    of_text = [i for i in positions if i not in numeric and sum(bool(r[i]) for r in sheet.rows) > 1]
    of_names = [i for i in of_text if not any(_REMARKS.match(r[i].text) for r in sheet.rows)]
    return replace(sheet, rows=[[row[i] for i in (*of_names[:1], *numeric)] for row in sheet.rows])


def find_heading(sheet: Sheet) -> int | None:
    """The row that names two sources or more, and then a total."""
    for index, row in enumerate(sheet.rows[:-1]):
        roles = [total_meaning(cell.text).role for cell in row[1:] if cell]
        names = (r[0].text for r in sheet.rows[index + 1 :] if any(map(starts_with_number, r[1:])))
        if (
            {"u", "U"} & set(roles)
            and not any(map(_is_heading, names))
            and roles.count("") >= 2
            and not any(map(starts_with_number, row[1:]))
        ):
            return index
    return None


def _is_heading(name: str) -> bool:
    return len(name) > 3 and bool(column_meaning(name).role or name.lower().startswith("type "))


def read_rows_of_budgets(sheet: Sheet, start: int, options: Options) -> Iterator[PrintedBudget]:
    heading = sheet.rows[start]
    body = [
        row
        for row in sheet.rows[start + 1 :]
        if row[0] and not _SUMMARY.match(row[0].text) and any(map(starts_with_number, row[1:]))
    ]
    figures = FigureReader((cell for row in body for cell in row[1:]), options.decimal)
    labels = [*heading, *(cell for row in sheet.rows[:start] for cell in row)]
    for row in body:
        units = (parse_title(cell.text).unit for cell in (*labels, row[0]))
        unit = next((own for own in units if own.symbol), NO_UNIT)
        claims = ClaimReader(figures, {})
        for label, cell in zip(heading[1:], row[1:], strict=True):
            if (meaning := total_meaning(label.text)).role:
                claims.read(Total(label, meaning, [(0, cell)]))
        unreadable = claims.unreadable
        rows = list(_sources(heading, row, figures, unreadable))
        how_read = f"{sheet.how_read}, with the contributions of one budget on each line"
        yield PrintedBudget(
            row[0].text,
            row[0].place,
            rows,
            claims.claims,
            unit,
            how_read,
            sheet.name,
            unreadable=unreadable,
        )


def _sources(
    heading: Row, row: Row, figures: FigureReader, unreadable: list[tuple[Place, str]]
) -> Iterator[PrintedRow]:
    own: Sequence[int] = [
        i for i in range(1, len(row)) if heading[i] and not total_meaning(heading[i].text).role
    ]
    for label, cell in ((parse_heading(heading[index].text), row[index]) for index in own):
        try:
            if not is_empty(cell):
                figure = figures.read(cell, "contribution", label.unit)
                yield PrintedRow(label.label, cell.place, {"contribution": figure})
        except InputError as error:
            unreadable.append((cell.place, f"In {quoted(label.label)}, {error.cause} {error.fix}"))
