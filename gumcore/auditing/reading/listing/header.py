"""Finds the rows that head a listing, and gives each of its columns a role."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from gumcore.auditing.reading.column_labels import column_meaning
from gumcore.auditing.reading.columns import GIVE_CONTRIBUTION, OF_FIGURES, Column, indices_of
from gumcore.auditing.reading.figures import holds_figure, is_empty
from gumcore.auditing.reading.labels import TYPE, Meaning, distribution_in, unit_in
from gumcore.auditing.reading.listing.neighbours import settled_roles
from gumcore.auditing.reading.options import Options
from gumcore.model.units import LENGTH
from gumcore.tables.cells import Cell, Row
from gumcore.tables.content import content_of

Bodies = Sequence[Sequence[Cell]]  # for each column, the cells under its heading

_OF_UNITS = ("unit", "sensitivity_unit")
_OF_WORDS = ("source", "symbol", "distribution", "type", *_OF_UNITS)
# What a column is if an earlier one already has the role that its heading gives.
_SECOND_ROLE = {
    "source": "symbol",
    "symbol": "source",
    "u": "contribution",
    "unit": "unit",
    "ignore": "ignore",
}
_SPREADS = {"half_width": "half-width", "expanded": "expanded"}
_MOSTLY = 0.75  # the share of figures from which a column is one of figures
# Some figures may stand among names, such as a total beside its label.
_FIGURES_AMONG_NAMES = 0.3
_MOST_HEADING_ROWS = 3
_ROWS_SAMPLED = 60
_PENALTY_FOR_UNKNOWN = 0.9  # the power of the share of known headings, in a score

_UNIT_OF_SLOPE = re.compile(r"\(?[nµ]m/m?m\)?")  # nm/mm or µm/m
_SYMBOL = re.compile(r"[_(]|^.$")  # in "l_S", "u(t)" or "α"
_LONGEST_SYMBOL, _LONGEST_UNIT, _LONGEST_DISTRIBUTION = 9, 7, 19  # characters


@dataclass(frozen=True)
class Header:
    """The rows from `start` to just before `end`, and the columns that they head."""

    start: int
    end: int
    columns: Sequence[Column]

    @property
    def roles(self) -> set[str]:
        return {column.role for column in self.columns} - {"", "ignore"}

    @property
    def score(self) -> float:
        """The number of roles that it names, less a little for each heading that is not known."""
        named = [column for column in self.columns if column.heading]
        known = [column for column in named if column.role and column.evidence != "content"]
        roles = {column.role for column in known} - {"ignore"}
        if roles.isdisjoint(GIVE_CONTRIBUTION):
            return 0.0
        return float(len(roles) * (len(known) / len(named)) ** _PENALTY_FOR_UNKNOWN)


def is_of_words(row: Row) -> bool:
    """Tells whether a row could be a heading. A named figure such as "U (k = 2)" may be in it."""
    contents = (content_of(cell) for cell in row)
    return sum(map(bool, row)) >= 2 and not any(c and not c.name for c in contents)


def find_header(rows: Sequence[Row], options: Options) -> Header | None:
    """Gives the first of the headers with the best score."""
    headers = [header_at(rows, start, end, options) for start, end in _possible_headers(rows)]
    if not headers:
        return None
    best = max(headers, key=lambda header: header.score)
    if not best.score:
        best = _fullest_above_figures(headers, rows)
    return _with_unit_row(best, rows)


def _fullest_above_figures(headers: Sequence[Header], rows: Sequence[Row]) -> Header:
    """In a language that is not known, the heading is the row of words just above the figures."""
    single_rows = [header for header in headers if header.end == header.start + 1]
    above_figures = [header for header in single_rows if any(map(holds_figure, rows[header.end]))]
    return max(above_figures or headers, key=lambda header: sum(map(bool, rows[header.start])))


def _possible_headers(rows: Sequence[Row]) -> Iterator[tuple[int, int]]:
    """Gives the start and the end of each. A heading may be broken over a few rows."""
    for start in (start for start, row in enumerate(rows[:_ROWS_SAMPLED]) if is_of_words(row)):
        for end in range(start + 1, min(start + _MOST_HEADING_ROWS, len(rows) - 1) + 1):
            last = rows[end - 1]
            if end > start + 1 and (any(map(holds_figure, last)) or not any(last[1:])):
                break
            yield start, end


def header_at(rows: Sequence[Row], start: int, end: int, options: Options) -> Header:
    """Reads these rows as a heading, with the help of what stands under them."""
    headings = [_joined(cells) for cells in zip(*rows[start:end], strict=True)]
    bodies = list(zip(*rows[end : end + _ROWS_SAMPLED], strict=True))
    columns = _by_headings(headings, bodies, options)
    columns = _with_part_in_length(columns)
    columns = _with_types_apart(columns, bodies)
    columns = _with_roles_by_content(columns, bodies, options)
    return Header(start, end, _with_names_in_words(columns, bodies))


def _by_headings(headings: Sequence[Cell], bodies: Bodies, options: Options) -> list[Column]:
    """A role that the user has given to one column is taken from all others."""
    meanings = [_meaning(heading, options) for heading in headings]
    named = [options.role_of_column(heading) for heading in headings]
    taken = {*named, *options.roles_for_all_tables} - {"ignore"}
    roles = [n or _suited(m, body) for n, m, body in zip(named, meanings, bodies, strict=True)]
    columns: list[Column] = []
    for index, role in enumerate(settled_roles(roles, meanings)):
        meaning = meanings[index]
        if named[index] or role in taken:
            role = named[index]
        if indices_of(columns, role):
            role = _second_role(role, roles)
        spread_is = "expanded" if meaning.is_expanded else _SPREADS.get(roles[index], "")
        evidence = "user" if named[index] else "heading"
        columns.append(Column(headings[index], role, meaning.unit, meaning.k, spread_is, evidence))
    return columns


def _meaning(heading: Cell, options: Options) -> Meaning:
    return column_meaning(heading.text, options.vocabulary) if heading else Meaning()


def _second_role(role: str, roles: Sequence[str]) -> str:
    """Of two columns called "Standard uncertainty", the second has the contributions."""
    if role == "u" and roles.count(role) > 2:
        return ""  # among three or more, it cannot be told which has
    return _SECOND_ROLE.get(role, "")


def _joined(cells: Sequence[Cell]) -> Cell:
    """Joins the cells of a heading that is broken over several rows."""
    texts = (cell.text for cell in cells if cell and not (cell.is_merged and cells[0]))
    return replace(cells[-1], text=" ".join(texts), stored=None)


def _share_of_figures(body: Sequence[Cell]) -> float | None:
    filled = [cell for cell in body if not is_empty(cell)]
    return sum(map(holds_figure, filled)) / len(filled) if filled else None


def _suited(meaning: Meaning, body: Sequence[Cell]) -> str:
    """Gives the first role of a heading that suits what stands under it: figures, or words."""
    share = _share_of_figures(body)
    if share is None or meaning.roles == ("source",):
        return meaning.role
    has_words = share < _MOSTLY or (meaning.role in _OF_UNITS and _are_units(body))
    has_figures = share >= _FIGURES_AMONG_NAMES if "source" in meaning.roles else share > 0
    for role in meaning.roles:
        suits = has_words if role in _OF_WORDS else has_figures
        if suits or role == "ignore":
            return role
    return ""


def _are_units(body: Sequence[Cell]) -> bool:
    """One such as 1/K starts like a figure."""
    return all(unit_in(cell.text).symbol for cell in body if not is_empty(cell))


def _with_part_in_length(columns: list[Column]) -> list[Column]:
    """Where the only two units are such as nm and nm/mm, they are those of a and b in Q[a, b L]."""
    with_unit = [index for index, column in enumerate(columns) if column.unit.symbol]
    if len(with_unit) != 2 or indices_of(columns, "sensitivity", "proportional", "divisor"):
        return columns
    a, b = (columns[index] for index in with_unit)
    is_pair = a.unit.dimension == LENGTH and _UNIT_OF_SLOPE.fullmatch(b.unit.symbol)
    if is_pair and a.role in ("", "u", "contribution") and "user" not in (a.evidence, b.evidence):
        columns[with_unit[0]] = replace(a, role="contribution")
        columns[with_unit[1]] = replace(b, role="proportional")
    return columns


def _with_types_apart(columns: list[Column], bodies: Bodies) -> list[Column]:
    """With a column for type A and one for type B, a row contributes the quadrature of the two."""
    types = _types_in_headings(columns)
    if sorted(types.values()) != ["A", "B"] or not all(_share_of_figures(bodies[i]) for i in types):
        return columns
    others = {column.role for index, column in enumerate(columns) if index not in types}
    if others & {"u", "contribution", "square"}:
        return columns
    roles = {"A": "u" if "sensitivity" in others else "contribution", "B": "type_b"}
    for index, letter in types.items():
        columns[index] = replace(columns[index], role=roles[letter])
    return columns


def _types_in_headings(columns: Sequence[Column]) -> dict[int, str]:
    types = {}
    for index, column in enumerate(columns):
        match = TYPE.search(column.heading.text)
        if match and column.evidence != "user":
            types[index] = match[1]
    return types


def _with_roles_by_content(
    columns: Sequence[Column], bodies: Bodies, options: Options
) -> list[Column]:
    """A column of words shows its role without a heading, as one of "normal" and "rect." does."""
    columns = list(columns)
    for index, body in enumerate(bodies):
        if columns[index].role or not _holds_words(body):
            continue
        taken = {column.role for column in columns}
        kinds = Counter(_kind_of_word(cell.text, options) for cell in body if cell)
        role, _ = kinds.most_common(1)[0]
        if role == "source" and "source" in taken:
            role = "group" if index == 0 else ""
        if role not in taken:
            columns[index] = replace(columns[index], role=role, evidence="content")
    return columns


def _holds_words(body: Sequence[Cell]) -> bool:
    return any(body) and (_share_of_figures(body) or 0) < _MOSTLY


def _kind_of_word(text: str, options: Options) -> str:
    if text in ("A", "B"):
        return "type"
    if 1 < len(text) <= _LONGEST_DISTRIBUTION and distribution_in(text, options.vocabulary):
        return "distribution"
    return "unit" if 1 < len(text) <= _LONGEST_UNIT and unit_in(text).symbol else "source"


def _with_names_in_words(columns: list[Column], bodies: Bodies) -> list[Column]:
    """Under "Quantity | Source", the first column may hold l_S and the second "Reference block"."""
    pair = indices_of(columns, "source", "symbol")
    if len(pair) != 2:
        return columns
    first, second = ([cell.text for cell in bodies[index] if cell] for index in pair)
    are_symbols = all(map(_is_symbol, first[:3]))
    are_names = len(second) >= len(first) and any(" " in text for text in second)
    if are_symbols and are_names:
        for index, role in zip(pair, ("symbol", "source"), strict=True):
            columns[index] = replace(columns[index], role=role)
    return columns


def _is_symbol(text: str) -> bool:
    return len(text) <= _LONGEST_SYMBOL and bool(_SYMBOL.search(text))


def _with_unit_row(header: Header, rows: Sequence[Row]) -> Header:
    """Takes the row under the heading into it, if that holds the units of the columns."""
    row = rows[header.end]
    pairs = list(zip(header.columns, row, strict=True))
    has_units = any(
        unit_in(cell.text).symbol for column, cell in pairs if column.role in OF_FIGURES
    )
    if any(map(holds_figure, row)) or not has_units or header.end + 1 == len(rows):
        return header
    columns = [
        replace(column, unit=unit) if (unit := unit_in(cell.text)).symbol else column
        for column, cell in pairs
    ]
    return Header(header.start, header.end + 1, columns)
