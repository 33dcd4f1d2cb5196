"""Which row heads a budget, and what its columns hold."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from gumcore.auditing.reading.vocabulary import Meaning, column_meaning
from gumcore.tables.cells import Row, Sheet, column_letters
from gumcore.tables.numbers import DecimalMark, starts_with_number

GIVE_CONTRIBUTION = {"spread", "u", "contribution", "square"}
_SECOND_ROLE = {"source": "symbol", "u": "contribution", "unit": "unit", "ignore": "ignore"}


@dataclass(frozen=True)
class Options:
    columns: Mapping[str, str] = field(default_factory=dict)  # for a heading or a letter, its role
    decimal: DecimalMark | None = None


def meanings_of(row: Row, options: Options) -> dict[int, Meaning]:
    """By position. A role goes to the first column that has it, unless the user named another."""
    own = [column_meaning(cell.text) if cell else Meaning("") for cell in row]
    roles = {meaning.role for meaning in own} | set(options.columns.values())
    is_relative = any(m.role in ("u", "uncertainty") and m.unit.symbol == "%" for m in own)
    meanings: dict[int, Meaning] = {}
    for index, (cell, meaning) in enumerate(zip(row, own, strict=True)):
        named = options.columns.get(cell.text) or options.columns.get(column_letters(cell.column))
        role = named or _settled(meaning.role, roles, is_relative)
        if not named and role in options.columns.values():
            continue
        if any(role == other.role for other in meanings.values()):
            role = _SECOND_ROLE.get(role, "")
        if role:
            meanings[index] = replace(meaning, role=role)
    return meanings


def _settled(role: str, roles: set[str], is_relative: bool) -> str:
    """Some headings mean one thing or another, by the columns beside them."""
    if role == "uncertainty":
        return "spread" if roles & {"u", "divisor"} else "u"
    if role == "value":
        is_divided = "divisor" in roles or (
            "distribution" in roles and roles.isdisjoint(("u", "contribution"))
        )
        is_free = roles.isdisjoint(("spread", "uncertainty"))
        return "spread" if is_divided and is_free else "estimate"
    if role == "percent":
        return "contribution" if is_relative and "contribution" not in roles else "share"
    return role


def heading_score(row: Row, options: Options) -> float:
    """The roles that it names, less a little for each other cell; 0 if it cannot head a budget."""
    filled = sum(map(bool, row))
    if filled < 2 or any(map(starts_with_number, row)):
        return 0
    meanings = meanings_of(row, options)
    roles = {meaning.role for meaning in meanings.values()} - {"ignore"}
    return len(roles) * (len(meanings) / filled) ** 0.9 if roles & GIVE_CONTRIBUTION else 0


def with_joined_headings(sheet: Sheet, options: Options) -> Sheet:
    """A heading may be broken over two rows."""
    scores = [heading_score(row, options) for row in sheet.rows]
    best, rows = max(scores), list(sheet.rows)
    for index in reversed(range(len(rows) - 1)):
        upper, lower = sheet.rows[index : index + 2]
        if all(
            sum(map(bool, r)) > 1 and not any(map(starts_with_number, r)) for r in (upper, lower)
        ):
            pairs = zip(upper, lower, strict=True)
            joined = [replace(b, text=f"{a.text} {b.text}".strip()) for a, b in pairs]
            if heading_score(joined, options) > best:
                rows[index : index + 2] = [joined]
    return replace(sheet, rows=rows)
