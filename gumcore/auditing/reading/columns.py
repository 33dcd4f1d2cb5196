"""Which rows head a table that has a row for each source, and what its columns hold."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from gumcore.auditing.reading.figures import holds_figure, is_empty
from gumcore.auditing.reading.labels import TYPE, Meaning, column_meaning, distribution_in, unit_in
from gumcore.auditing.reading.listing.neighbours import settled_roles
from gumcore.auditing.reading.options import Options
from gumcore.errors import quoted
from gumcore.model.units import LENGTH, NO_UNIT, Unit
from gumcore.tables.cells import Cell, Row, column_letters
from gumcore.tables.content import content_of

GIVE_CONTRIBUTION = {"spread", "u", "contribution", "proportional", "square"}
CHAIN = ("spread", "divisor", "u", "sensitivity", "contribution", "proportional", "square")
OF_FIGURES = ("estimate", *CHAIN, "type_b", "fourth", "share", "dof")

_OF_WORDS = ("source", "symbol", "distribution", "type", "unit", "sensitivity_unit")
_SECOND_ROLE = {
    "source": "symbol",
    "symbol": "source",
    "u": "contribution",
    "unit": "unit",
    "ignore": "ignore",
}
_SPREADS = {"half_width": "half-width", "expanded": "expanded"}
_MOSTLY = 0.75
_MOST_HEADING_ROWS = 3
_ROWS_SAMPLED = 60


@dataclass(frozen=True)
class Column:
    heading: Cell
    role: str = ""
    unit: Unit = NO_UNIT
    k: float | None = None
    spread_is: str = ""  # "half-width" or "expanded", where its heading says so
    evidence: str = "heading"  # or "user", "arithmetic", "content"


@dataclass(frozen=True)
class Header:
    start: int
    end: int
    columns: Sequence[Column]

    @property
    def roles(self) -> set[str]:
        return {column.role for column in self.columns} - {"", "ignore"}

    @property
    def score(self) -> float:
        """The roles that it names, less a little for each heading that it does not know."""
        named = [column for column in self.columns if column.heading]
        known = [column for column in named if column.role and column.evidence != "content"]
        roles = {column.role for column in known} - {"ignore"}
        if roles.isdisjoint(GIVE_CONTRIBUTION):
            return 0.0
        return float(len(roles) * (len(known) / len(named)) ** 0.9)


def indices_of(columns: Sequence[Column], *roles: str) -> list[int]:
    """In the order of the roles."""
    return [i for role in roles for i, column in enumerate(columns) if column.role == role]


def described(columns: Sequence[Column]) -> str:
    """For the user, who may then correct it."""

    def named(heading: Cell) -> str:
        return quoted(heading.text) if heading else f"column {column_letters(heading.column)}"

    used = [column for column in columns if column.role not in ("", "ignore", "group")]
    text = ", ".join(f"{column.role} from {named(column.heading)}" for column in used)
    if roles := ", ".join(column.role for column in used if column.evidence == "arithmetic"):
        text += f"; the headings of {roles} are not known, so the arithmetic has found them"
    return text


def is_of_words(row: Row) -> bool:
    """A heading may well say "U (k = 2)"."""
    contents = (content_of(cell) for cell in row)
    return sum(map(bool, row)) >= 2 and not any(c and not c.name for c in contents)


def find_header(rows: Sequence[Row], options: Options) -> Header | None:
    """The first of the best. If no heading is known, the last row of words above the figures."""
    candidates = [header_at(rows, start, end, options) for start, end in _possible_headers(rows)]
    if not candidates:
        return None
    best = max(candidates, key=lambda header: header.score)
    if not best.score:
        ends = [
            h for h in candidates if h.end == h.start + 1 and any(map(holds_figure, rows[h.end]))
        ]
        best = max(ends or candidates, key=lambda header: sum(map(bool, rows[header.start])))
    return _with_unit_row(best, rows)


def _possible_headers(rows: Sequence[Row]) -> Iterator[tuple[int, int]]:
    """A heading may be broken over some rows."""
    for start in (start for start, row in enumerate(rows[:_ROWS_SAMPLED]) if is_of_words(row)):
        for end in range(start + 1, min(start + _MOST_HEADING_ROWS, len(rows) - 1) + 1):
            last = rows[end - 1]
            if end > start + 1 and (any(map(holds_figure, last)) or not any(last[1:])):
                break
            yield start, end


def header_at(rows: Sequence[Row], start: int, end: int, options: Options) -> Header:
    headings = [_joined(cells) for cells in zip(*rows[start:end], strict=True)]
    bodies = list(zip(*rows[end : end + _ROWS_SAMPLED], strict=True))
    meanings = [
        column_meaning(cell.text, options.vocabulary) if cell else Meaning() for cell in headings
    ]
    named = [_role_by_user(heading, options) for heading in headings]
    roles = [n or _suited(m, body) for n, m, body in zip(named, meanings, bodies, strict=True)]
    columns: list[Column] = []
    for index, role in enumerate(settled_roles(roles, meanings)):
        meaning = meanings[index]
        if named[index] or role in options.columns.values():
            role = named[index]
        if indices_of(columns, role):
            is_one_of_many = role == "u" and roles.count(role) > 2
            role = "" if is_one_of_many else _SECOND_ROLE.get(role, "")
        spread_is = "expanded" if (meaning.k or 1) != 1 else _SPREADS.get(roles[index], "")
        evidence = "user" if named[index] else "heading"
        columns.append(Column(headings[index], role, meaning.unit, meaning.k, spread_is, evidence))
    columns = _with_types_apart(_with_part_in_length(columns), bodies)
    columns = _with_roles_by_content(columns, bodies, options)
    return Header(start, end, _with_names_in_words(columns, bodies))


def _role_by_user(heading: Cell, options: Options) -> str:
    named = options.columns
    return named.get(heading.text) or named.get(column_letters(heading.column), "")


def _joined(cells: Sequence[Cell]) -> Cell:
    texts = (cell.text for cell in cells if cell and not (cell.is_merged and cells[0]))
    return replace(cells[-1], text=" ".join(texts), stored=None)


def _share_of_figures(body: Sequence[Cell]) -> float | None:
    filled = [cell for cell in body if not is_empty(cell)]
    return sum(map(holds_figure, filled)) / len(filled) if filled else None


def _suited(meaning: Meaning, body: Sequence[Cell]) -> str:
    """The first role that suits what stands under it: figures, or words."""
    share = _share_of_figures(body)
    if share is None or meaning.roles == ("source",):
        return meaning.role
    # Some figures may stand among names, such as a total beside its label.
    takes_figures = share >= (0.3 if "source" in meaning.roles else 0.001)
    for role in meaning.roles:
        if role == "ignore" or (share < _MOSTLY if role in _OF_WORDS else takes_figures):
            return role
    return ""


def _with_part_in_length(columns: list[Column]) -> list[Column]:
    """Where the only two units are such as nm and nm/mm, they are those of a and b in Q[a, b L]."""
    with_unit = [index for index, column in enumerate(columns) if column.unit.symbol]
    if len(with_unit) != 2 or indices_of(columns, "sensitivity", "proportional", "divisor"):
        return columns
    a, b = (columns[index] for index in with_unit)
    is_pair = a.unit.dimension == LENGTH and re.fullmatch(r"\(?[nµ]m/m?m\)?", b.unit.symbol)
    if is_pair and a.role in ("", "u", "contribution") and "user" not in (a.evidence, b.evidence):
        columns[with_unit[0]] = replace(a, role="contribution")
        columns[with_unit[1]] = replace(b, role="proportional")
    return columns


def _with_types_apart(columns: list[Column], bodies: Sequence[Sequence[Cell]]) -> list[Column]:
    """With a column for type A and one for type B, a row contributes the quadrature of the two."""
    types = {
        index: match[1]
        for index, column in enumerate(columns)
        if (match := TYPE.search(column.heading.text)) and column.evidence != "user"
    }
    if sorted(types.values()) != ["A", "B"] or not all(_share_of_figures(bodies[i]) for i in types):
        return columns
    others = {column.role for index, column in enumerate(columns) if index not in types}
    if others & {"u", "contribution", "square"}:
        return columns
    first = "u" if "sensitivity" in others else "contribution"
    for index, letter in types.items():
        columns[index] = replace(columns[index], role=first if letter == "A" else "type_b")
    return columns


def _with_roles_by_content(
    columns: Sequence[Column], bodies: Sequence[Sequence[Cell]], options: Options
) -> list[Column]:
    """Columns of words show their role without a heading."""
    columns = list(columns)
    for index, body in enumerate(bodies):
        taken = {column.role for column in columns}
        if columns[index].role or (_share_of_figures(body) or 0) >= _MOSTLY or not any(body):
            continue
        kinds = Counter(_kind_of_word(cell.text, options) for cell in body if cell)
        role = kinds.most_common(1)[0][0]
        if role == "source" and "source" in taken:
            role = "group" if index == 0 else ""
        if role not in taken:
            columns[index] = replace(columns[index], role=role, evidence="content")
    return columns


def _with_names_in_words(columns: list[Column], bodies: Sequence[Sequence[Cell]]) -> list[Column]:
    """Where two headings both say "source", the column of symbols is not the one."""
    pair = indices_of(columns, "source", "symbol")
    if len(pair) == 2:
        source, symbol = ([cell.text for cell in bodies[index] if cell] for index in pair)
        are_symbols = all(len(text) < 10 and re.search(r"[_(]|^.$", text) for text in source[:3])
        if are_symbols and len(symbol) >= len(source) and any(" " in text for text in symbol):
            for index, role in zip(pair, ("symbol", "source"), strict=True):
                columns[index] = replace(columns[index], role=role)
    return columns


def _kind_of_word(text: str, options: Options) -> str:
    if text in ("A", "B"):
        return "type"
    if 1 < len(text) < 20 and distribution_in(text, options.vocabulary):
        return "distribution"
    return "unit" if 1 < len(text) < 8 and unit_in(text).symbol else "source"


def _with_unit_row(header: Header, rows: Sequence[Row]) -> Header:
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
