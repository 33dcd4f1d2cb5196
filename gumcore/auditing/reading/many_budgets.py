"""A table with a row for each laboratory and a column for each source, as comparisons print it."""

from collections.abc import Iterator, Sequence

from gumcore.auditing.printed import PrintedBudget, PrintedRow
from gumcore.auditing.reading.claims import ClaimReader
from gumcore.auditing.reading.figures import FigureReader, is_empty
from gumcore.auditing.reading.one_budget import Options
from gumcore.auditing.reading.vocabulary import total_meaning
from gumcore.errors import InputError, Place, quoted
from gumcore.model.units import NO_UNIT
from gumcore.tables.cells import Row, Sheet
from gumcore.tables.headings import parse_heading, parse_title
from gumcore.tables.numbers import starts_with_number


def find_heading(sheet: Sheet) -> int | None:
    """The row that names two sources or more, and then a total."""
    for index, row in enumerate(sheet.rows[:-1]):
        roles = [total_meaning(cell.text).role for cell in row[1:] if cell]
        if (
            {"u", "U"} & set(roles)
            and roles.count("") >= 2
            and not any(map(starts_with_number, row[1:]))
        ):
            return index
    return None


def read_rows_of_budgets(sheet: Sheet, start: int, options: Options) -> Iterator[PrintedBudget]:
    heading = sheet.rows[start]
    body = [
        row for row in sheet.rows[start + 1 :] if row[0] and any(map(starts_with_number, row[1:]))
    ]
    figures = FigureReader((cell for row in body for cell in row[1:]), options.decimal)
    labels = [*heading, *(cell for row in sheet.rows[:start] for cell in row)]
    unit = next((own for cell in labels if (own := parse_title(cell.text).unit).symbol), NO_UNIT)
    for row in body:
        claims = ClaimReader(figures, {})
        for label, cell in zip(heading[1:], row[1:], strict=True):
            if (meaning := total_meaning(label.text)).role:
                claims.read(label, meaning, [(0, cell)])
        unreadable = claims.unreadable
        rows = list(_sources(heading, row, figures, unreadable))
        how_read = f"{sheet.how_read}, with the contributions of one laboratory on each line"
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
    digits = figures.most_digits(row[index] for index in own)
    for label, cell in ((parse_heading(heading[index].text), row[index]) for index in own):
        try:
            if not is_empty(cell):
                figure = figures.read(cell, "contribution", label.unit, digits)
                yield PrintedRow(label.label, cell.place, {"contribution": figure})
        except InputError as error:
            unreadable.append((cell.place, f"In {quoted(label.label)}, {error.cause} {error.fix}"))
