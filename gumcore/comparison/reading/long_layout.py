"""A table with one result in each row."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace

from gumcore.comparison.data import name_key
from gumcore.comparison.reading.heading_rows import HEADING_ROWS, with_unit_rows
from gumcore.comparison.reading.records import Field, Layout, Record, label
from gumcore.comparison.reading.roles import ROLES, UNCERTAINTIES, Column, Roles
from gumcore.errors import listed, quoted
from gumcore.tables.cells import Cell, Row, Sheet, column_letters
from gumcore.tables.numbers import starts_with_number

_LOOP = re.compile(r"(loop|petal)\b", re.I)
_FLAG = re.compile(r"[01xX]|y(es)?|no?|true|false", re.I)


def find_heading(sheet: Sheet, roles: Roles) -> int | None:
    """The first of the rows with the most known headings, if that is two or more."""
    scores = [
        len({column.role for column in map(roles.of, row)} - {""})
        for row in sheet.rows[:HEADING_ROWS]
    ]
    return scores.index(max(scores)) if max(scores) >= 2 else None


def read_long(sheet: Sheet, start: int, roles: Roles) -> Layout:
    """The heading may be repeated, for a new page or for a block with a title of its own."""
    roles.require_found(sheet.rows[start])
    first = roles.of_row(sheet.rows[start])
    _require_roles(first)
    lab = next(index for index, column in enumerate(first) if column.role == "lab")
    starts = [
        i for i in range(start, len(sheet.rows)) if sheet.rows[i][lab].text == first[lab].cell.text
    ]
    titled: list[tuple[Cell | None, Record]] = []
    unknown: dict[str, None] = {}
    title, passed_over = None, []
    for begin, end in zip(starts, [*starts[1:], len(sheet.rows)], strict=True):
        above = sheet.rows[:begin]
        columns, body = with_unit_rows(
            roles.of_row(sheet.rows[begin]), above, sheet.rows[begin + 1 : end]
        )
        _require_roles(columns)
        unknown |= dict.fromkeys(map(_called, _unknown(columns, body)))
        own = _title(above[-1]) if above else None
        title = own if own and (starts[1:] or _is_title_of_block(own)) else title
        last = max((index for index, row in enumerate(body) if not _title(row)), default=0)
        for index, row in enumerate(body):
            if not (own := _title(row)) or columns[row.index(own)].role in (
                "measurand",
                "nominal",
                "value",
            ):
                titled.append((title, _record(row, columns)))
            elif _is_title_of_block(own):
                title = own
            elif index < last and own.text not in (r[lab].text for r in body if r is not row):
                passed_over.append(own.text)

    read = ", ".join(f"{c.role} from {_called(c)}" for c in first if c.role not in ("", "ignore"))
    layout = Layout(_with_titles(titled), f"one result in each row, with {read}")
    if unknown:
        names = ", ".join(list(unknown)[:10])
        layout.warnings.append(f"These columns are not used: {names}. --column gives one a role.")
    if passed_over:
        layout.warnings.append(
            f"These rows among the results are passed over: {listed(passed_over)}."
        )
    return layout


def _title(row: Row) -> Cell | None:
    filled = list(filter(None, row))
    return filled[0] if len(filled) == 1 else None


def _is_title_of_block(cell: Cell) -> bool:
    return bool(_LOOP.match(cell.text)) or (starts_with_number(cell) and len(cell.text) < 20)


def _record(row: Row, columns: Sequence[Column]) -> Record:
    record: dict[str, Field] = {}
    for cell, column in zip(row, columns, strict=True):
        if column.role in record:  # a measurand that is named by several columns
            cell = replace(
                cell, text=f"{record[column.role].cell.text} {cell.text}".strip(), stored=None
            )
        if column.role not in ("", "ignore"):
            record[column.role] = Field(cell, column)
    return record


def _with_titles(titled: Sequence[tuple[Cell | None, Record]]) -> list[Record]:
    """Titles name the blocks' loops, or their measurands if the same laboratories recur."""
    titles = {title for title, _ in titled if title}
    results = Counter(
        tuple(
            name_key(record[role].cell.text)
            for role in ("lab", "measurand", "nominal")
            if role in record
        )
        for _, record in titled
    )
    role = "loop" if all(_LOOP.match(title.text) for title in titles) else "measurand"
    is_named = all(map(_is_title_of_block, titles)) or sum(n > 1 for n in results.values()) > 1
    if len(titles) < 2 or not is_named or role in titled[0][1]:
        return [record for _, record in titled]
    return [{**record, role: label(title)} if title else record for title, record in titled]


def _unknown(columns: Sequence[Column], body: Sequence[Row]) -> Iterator[Column]:
    for index, column in enumerate(columns):
        if not column.role and (texts := [row[index].text for row in body if row[index]]):
            _refuse_flags(column, texts)
            _refuse_units(column, texts)
            yield column


def _called(column: Column) -> str:
    letters = column_letters(column.cell.column)
    return quoted(column.cell.text) if column.cell else f"column {letters}"


def _require_roles(columns: Sequence[Column]) -> None:
    seen: dict[str, Column] = {}
    for column in columns:
        may_repeat = column.role in ("", "ignore") or (
            column.role == "measurand" and column.is_named
        )
        if column.role in seen and not may_repeat:
            raise column.cell.error(
                f"both {_called(seen[column.role])} and {_called(column)} look like the "
                f"{column.role}.",
                f"Choose one with --column {column.role if column.role in ROLES else 'u'}=HEADING, "
                "or by its letter.",
            )
        seen[column.role] = column
    unknown = [column for column in columns if not column.role and column.cell]
    missing = [role for role in ("lab", "value") if role not in seen]
    if unknown and missing and seen.keys().isdisjoint(UNCERTAINTIES):
        missing.append("u")
    if missing:
        cause = f"no column is known to be the {' or the '.join(missing)}"
        if unknown:
            cause += f", and the headings {listed(c.cell.text for c in unknown)} are not known"
        fix = " ".join(f"--column {role}=HEADING" for role in missing)
        also = " Use --column ignore=HEADING for one that is not needed." if "u" in missing else ""
        raise (unknown or columns)[0].cell.error(cause + ".", f"Name them with {fix}.{also}")


def _refuse_flags(column: Column, texts: Sequence[str]) -> None:
    """Passing over a column that marks the excluded results would change the reference value."""
    if all(map(_FLAG.fullmatch, texts)) and column.cell:
        name = column.cell.text
        raise column.cell.error(
            f"the column {quoted(name)} holds only yes or no, and its heading is not known.",
            f'If it marks the results that count, add --column "contributes={name}"; '
            f'otherwise --column "ignore={name}".',
        )


def _refuse_units(column: Column, texts: Sequence[str]) -> None:
    if "unit" in column.heading.word:
        raise column.cell.error(
            f"the column {quoted(column.cell.text)} seems to give units, "
            f"such as {quoted(texts[0])}.",
            "Put them in the cells or headings of the figures, "
            f'or add --column "ignore={column.cell.text}".',
        )
