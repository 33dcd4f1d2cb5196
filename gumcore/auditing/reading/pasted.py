"""Reads cells that are pasted into a budget's inputs: which column is what, and what each row says.

Unlike a printed budget, they may be any part of a table, with headings or without.
"""

import math
import re
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, field

from gumcore import files
from gumcore.auditing.divisors import OF_HALF_WIDTH
from gumcore.auditing.reading.column_labels import column_meaning
from gumcore.budget.distributions import find_distribution
from gumcore.budget.statements import statement_in, way_named
from gumcore.errors import InputError, listed, quoted
from gumcore.model.quantities import parse_quantity
from gumcore.model.syntax import canonical
from gumcore.tables.carriers.text.delimited import split_lines
from gumcore.tables.cells import Cell, check_cells
from gumcore.tables.numbers import is_blank
from gumcore.tables.typed import is_quantity, is_unit, with_points
from gumcore.tables.vocabulary import load_vocabulary

_FIGURES = ("value", "spread", "k", "dof")  # in the order in which a budget has them
# The ways that a heading can name. Of several such columns the first is taken, as the surest.
_WAYS_OF_HEADINGS = ("u", "expanded", "half_width")
_KEY_OF_ROLE = {
    "estimate": "value",
    "value": "value",
    "unit": "unit",
    "divisor": "k",
    "distribution": "distribution",
    "dof": "dof",
    "symbol": "name",
    "source": "name",
    **dict.fromkeys((*_WAYS_OF_HEADINGS, "uncertainty", "spread"), "spread"),
}
_STARTS_AS_FIGURE = re.compile(r"[-+−±(\[\s]*[.,]?\d|[=∞√]|inf")
_ROOT = re.compile(r"(?:√|sqrt)\s*\(?(\d+)\)?", re.I)  # √3 or sqrt(3)
_SCATTER_OF_READINGS = 0.01  # relative; the values of different quantities rarely agree so well
_ROUNDING_OF_DIVISOR = 0.005  # as 1.73 has


@dataclass
class _Column:
    cells: list[str]
    heading: str = ""
    key: str = ""  # of the cells that it fills, or "" if it fills none
    way: str = ""  # that its heading names, like the next two
    unit: str = ""
    k: str = ""

    @property
    def filled(self) -> list[str]:
        return list(filter(None, self.cells))


@dataclass(frozen=True)
class Block:
    # The texts of each row by "name", "description", "value", "unit", "way", "spread", "k",
    # "distribution" and "dof". An empty cell has no entry.
    rows: list[dict[str, str]]
    has_names: bool
    remarks: list[str] = field(default_factory=list)  # on what is left out, or in doubt


def read_block(text: str, first: str, names: Collection[str]) -> Block:
    """Reads cells with tabs between them. Without headings, the first column fills `first`."""
    known = set(map(canonical, names))
    columns = _columns_of(text)
    if _has_headings(columns, first, known):
        for column in columns:
            column.heading = column.cells.pop(0)
        _assign_by_headings(columns, known)
    else:
        _assign_by_content(columns, first, known)
    remarks = _left_out([column for column in columns if column.filled and not column.key])
    remarks += _respell_figures([column for column in columns if column.key in _FIGURES])
    taken = [column for column in columns if column.key]
    count = len(columns[0].cells) if columns else 0
    rows = [_row(taken, index, remarks) for index in range(count)]
    return Block(rows, any(column.key == "name" for column in taken), remarks)


def figures_by_column(text: str) -> list[list[str]]:
    """The filled cells of each column if all of them are figures, and else no columns."""
    columns = [column.filled for column in _columns_of(text) if column.filled]
    is_figures = all(_STARTS_AS_FIGURE.match(cell) for column in columns for cell in column)
    return columns if is_figures else []


@dataclass(frozen=True)
class Line:
    """One column or one row of cells, without its empty ones."""

    cells: list[str]
    heading: str = ""
    unit: str = ""  # that the heading names

    @property
    def is_of_figures(self) -> bool:
        return all(is_quantity(cell) for cell in with_points(self.cells).texts)

    @property
    def as_typed(self) -> str:
        """Such as "2; 1; 2 µm", where the unit at the end is that of all."""
        lacks_unit = self.cells and self.cells[-1][-1].isdigit()
        return f"{'; '.join(self.cells)} {self.unit if lacks_unit else ''}".strip()

    @property
    def looks_repeated(self) -> bool:
        """Whether they are three or more figures that differ, but only as readings do."""
        if len(self.cells) < 3 or not self.is_of_figures:
            return False
        numbers = [float(parse_quantity(cell).number) for cell in with_points(self.cells).texts]
        return 0 < max(numbers) - min(numbers) < _SCATTER_OF_READINGS * abs(numbers[0])


def line_of_cells(text: str) -> Line | None:
    """None if they are a block. Words before figures are their heading."""
    columns = [column for column in _columns_of(text) if column.filled]
    rows = {index for column in columns for index, cell in enumerate(column.cells) if cell}
    if len(columns) > 1 and len(rows) > 1:
        return None
    return _line([cell for column in columns for cell in column.filled])


def _line(cells: list[str]) -> Line:
    are_figures = [bool(_STARTS_AS_FIGURE.match(cell)) for cell in cells]
    if cells[1:] and not are_figures[0] and all(are_figures[1:]):
        return Line(cells[1:], cells[0], column_meaning(cells[0], load_vocabulary()).unit.symbol)
    return Line(cells)


def _columns_of(text: str) -> list[_Column]:
    check_cells(text.count("\n") + text.count("\t"), "the pasted cells")
    lines = [fields for _, fields in split_lines(files.tidy(text).rstrip("\n"), "\t")]
    width = max(map(len, lines), default=0)
    rows = [[*map(_cleaned, line), *[""] * (width - len(line))] for line in lines]
    return [_Column(list(cells)) for cells in zip(*rows, strict=True)]


def _cleaned(cell: str) -> str:
    """A dash or "n/a" is an empty cell."""
    cell = " ".join(cell.split())
    return "" if is_blank(Cell(cell, 0, 0, "")) else cell


def _left_out(columns: Sequence[_Column]) -> list[str]:
    """A remark that names these columns by their headings, or else by their cells."""
    texts = [text for c in columns for text in ([c.heading] if c.heading else c.filled)]
    if not texts:
        return []
    return [f"Not pasted, since the table has no place for it: {listed(texts, most=20)}."]


# Which column is what.


def _has_headings(columns: Sequence[_Column], first: str, known: set[str]) -> bool:
    top = [column.cells[0] for column in columns if column.cells[0]]
    if not top or len(columns[0].cells) < 2 or any(map(_STARTS_AS_FIGURE.match, top)):
        return False
    if not any(map(_is_of_figures, columns)) and first not in _FIGURES:
        return False  # as a column of ways begins with "u"
    roles = [column_meaning(cell, load_vocabulary()).role for cell in top]
    is_known = [role in _KEY_OF_ROLE for role in roles]
    if canonical(top[0]) in known:  # a quantity may be called x or a, as a heading may
        return all(is_known) and len(top) > 1
    return any(is_known) and 2 * sum(map(bool, roles)) >= len(top)


def _assign_by_headings(columns: Sequence[_Column], known: set[str]) -> None:
    roles = [_take_heading(column) for column in columns]
    _choose_names(columns, known)
    _find_spreads_headed_value(columns, roles)
    _keep_one_spread(columns, roles)
    used: set[str] = set()
    for column in columns:
        if column.key == "unit" and {"unit", "spread"} <= used:
            column.key = "spread_unit"
        if column.key in used:
            column.key = ""
        used.add(column.key)


def _find_spreads_headed_value(columns: Sequence[_Column], roles: list[str]) -> None:
    """Beside a divisor, many tables head the size of the uncertainty "Value"."""
    has_undivided = any(column.key == "spread" and column.way != "u" for column in columns)
    is_divided = "divisor" in roles and not has_undivided
    for column, role in zip(columns, roles, strict=True):
        if role == "value" and (is_divided or "±" in column.heading):
            column.key = "spread"


def _keep_one_spread(columns: Sequence[_Column], roles: list[str]) -> None:
    """The fullest column is kept. A "u" beyond the sensitivity may be the contribution."""
    sensitivity = roles.index("sensitivity") if "sensitivity" in roles else len(roles)

    def rank(index: int) -> tuple[bool, int, int]:
        column = columns[index]
        return index > sensitivity, -len(column.filled), (*_WAYS_OF_HEADINGS, "").index(column.way)

    spreads = [index for index, column in enumerate(columns) if column.key == "spread"]
    if not spreads:
        return
    kept = columns[min(spreads, key=rank)]
    for column in columns:
        is_idle_divisor = column.key == "k" and kept.way == "u"
        if is_idle_divisor or (column.key == "spread" and column is not kept):
            column.key = ""


def _take_heading(column: _Column) -> str:
    """Gives the role of its heading, which depends on whether it stands over figures."""
    meaning = column_meaning(column.heading, load_vocabulary())
    has_figures = _is_of_figures(column)
    if not has_figures and _mostly(column, way_named) and "distribution" not in meaning.roles:
        column.key = "way"
        return "way"
    roles = [role for role in meaning.roles if not (has_figures and role in ("source", "symbol"))]
    if not has_figures:
        roles = [role for role in roles if _KEY_OF_ROLE.get(role) not in _FIGURES] or roles
    role = next(iter(roles), "")
    column.key, column.unit = _KEY_OF_ROLE.get(role, ""), meaning.unit.symbol
    if role in _WAYS_OF_HEADINGS:
        column.way = role
    if column.key == "spread" and meaning.k:
        column.way, column.k = ("expanded", f"{meaning.k:g}") if meaning.k != 1 else ("u", "")
    return role


def _choose_names(columns: Sequence[_Column], known: set[str]) -> None:
    """Of the columns of words, that with the most known names has the names, or the tersest."""
    candidates = [c for c in columns if c.key == "name" or (not c.key and _names_in(c, known))]
    candidates.sort(key=lambda c: (-_names_in(c, known), len("".join(c.cells))))
    for column, key in zip(candidates, ("name", "description"), strict=False):
        column.key = key
    for column in candidates[2:]:
        column.key = ""


def _assign_by_content(columns: Sequence[_Column], first: str, known: set[str]) -> None:
    """Words show what they are. Figures take the table's columns in turn, from the first."""
    figures = list(_FIGURES)
    if first in _FIGURES:
        figures = figures[figures.index(first) :]
    else:
        figures = ["dof"] if first == "distribution" else figures[1:]
    used: list[str] = []
    for column in columns:
        if not column.filled:
            if not used and figures:
                used.append(figures.pop(0))
            continue
        column.key = _key_by_content(column, first, used, known, is_alone=len(columns) == 1)
        if column.key == "figure":
            if figures[:1] == ["k"] and first != "k" and not _may_be_k(column, used):
                figures.pop(0)
            column.key = figures.pop(0) if figures else ""
        used.append(column.key)


def _key_by_content(
    column: _Column, first: str, used: list[str], known: set[str], is_alone: bool
) -> str:
    has_names = _names_in(column, known) and not (is_alone or _is_of_figures(column))
    suits_first = first in _TESTS and _mostly(column, _TESTS[first])  # as the unit "L" does
    if not used and has_names and not suits_first:
        return "name"
    if not used and first in _TESTS:
        return first
    if _is_of_figures(column) or not used:
        return "figure"
    # N after a value is the newton, and elsewhere the normal distribution.
    order = ["unit", "way"] if used[-1] == "value" else ["way"]
    for key in (*order, "distribution", "unit"):
        if key not in used and _mostly(column, _TESTS[key]):
            return key
    return "description" if used == ["name"] else ""


def _may_be_k(column: _Column, used: list[str]) -> bool:
    """After the uncertainty come k and ν. A coverage factor is from 1 to 4, or a root."""
    if "distribution" in used[used.index("spread") :]:
        return any(_ROOT.fullmatch(cell) for cell in column.filled)
    return all(
        _ROOT.fullmatch(cell) or re.fullmatch(r"[123]([.,]\d+)?", cell) for cell in column.filled
    )


def _names_in(column: _Column, known: set[str]) -> int:
    return sum(canonical(cell) in known for cell in column.filled)


def _is_of_figures(column: _Column) -> bool:
    def is_figure(cell: str) -> bool:
        statement = statement_in(cell)
        spread = statement.spread if statement else ""  # of "U=0.2", and of "U-shaped" too
        return bool(_STARTS_AS_FIGURE.match(cell) or _STARTS_AS_FIGURE.match("".join(spread)))

    return _mostly(column, is_figure)


def _mostly(column: _Column, test: Callable[[str], object]) -> bool:
    passed = sum(bool(test(cell)) for cell in column.filled)
    return passed > 0 and 2 * passed >= len(column.filled)


def _distribution_named(text: str) -> str:
    """The name of a distribution as people spell it: "Rect.", "R" or "Rechteck". Else ""."""
    try:
        return find_distribution(text).name
    except InputError:
        role = load_vocabulary().role("budget_distributions", text, others=2)
        return "" if role == "type A" else role


_TESTS: dict[str, Callable[[str], object]] = {
    "unit": is_unit,
    "way": way_named,
    "distribution": _distribution_named,
}


# What each row says.


def _respell_figures(columns: Sequence[_Column]) -> list[str]:
    """The figures get decimal points together, since one may show what another's comma is."""
    texts, remark = with_points([cell for column in columns for cell in column.cells])
    respelt = iter(texts)
    for column in columns:
        before, column.cells = column.cells, [next(respelt) for _ in column.cells]
        for old, new in zip(before, column.cells, strict=True):
            if old == new and with_points([old]).texts != [old]:  # alone, it would pass
                raise InputError(
                    f"{quoted(old)} could have a decimal comma or a thousands separator, since "
                    "other cells have decimal points.",
                    "Show the numbers without a thousands separator, and copy them again.",
                )
    return [remark] if remark else []


def _row(columns: Sequence[_Column], index: int, remarks: list[str]) -> dict[str, str]:
    row = {column.key: column.cells[index] for column in columns if column.cells[index]}
    for key, what in (("way", "way to state an uncertainty"), ("distribution", "distribution")):
        spelt = row.pop(key, "")
        if name := spelt and _TESTS[key](spelt):
            row[key] = str(name)
        elif spelt:
            remarks.append(f"Not pasted, since it is no known {what}: {quoted(spelt)}.")
    unit_of_spread = row.pop("spread_unit", "")
    for column in columns:
        if column.key in ("value", "spread") and column.key in row:
            unit = column.unit or (unit_of_spread if column.key == "spread" else "")
            row[column.key] = _with_unit(row[column.key], unit)
        if column.key == "spread" and "spread" in row:
            row = {key: text for key, text in (("way", column.way), ("k", column.k)) if text} | row
    return _with_divisor_read(row)


def _with_unit(figure: str, unit: str) -> str:
    number = figure.removeprefix("±")
    is_bare = is_quantity(number) and not parse_quantity(number).unit.symbol
    return f"{figure} {unit}" if unit and is_bare else figure


def _with_divisor_read(row: dict[str, str]) -> dict[str, str]:
    """A divisor of √3 beside "rectangular" says half-width, and one of 1 says standard u."""
    if "k" not in row or "spread" not in row:
        return row
    root = _ROOT.fullmatch(row["k"])
    if root:
        row["k"], divisor = f"= sqrt({root[1]})", math.sqrt(int(root[1]))
    elif is_quantity(row["k"]):
        divisor = float(parse_quantity(row["k"]).number)
    else:
        return row
    of_half_width = OF_HALF_WIDTH.get(row.get("distribution", ""), math.inf)
    if abs(divisor - of_half_width) <= _ROUNDING_OF_DIVISOR:
        way = "half_width"
    else:
        way = "u" if divisor == 1 else "expanded"
    if way != "expanded" and row.get("way", way) == way:
        del row["k"]
    return {"way": way} | row
