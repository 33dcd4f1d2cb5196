"""Which pasted column is what: by the headings if there are any, and else by the content."""

import re
from collections.abc import Sequence

from gumcore.auditing.reading.column_labels import column_meaning
from gumcore.auditing.reading.pasted.columns import (
    FIGURES,
    ROOT,
    STARTS_AS_FIGURE,
    WORDS,
    Column,
    holds_figures,
    mostly,
)
from gumcore.budget.statements import way_named
from gumcore.model.syntax import canonical
from gumcore.tables.vocabulary import load_vocabulary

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


def assign_keys(columns: Sequence[Column], first: str, known: set[str]) -> None:
    """Give each column its key, and take a row of headings off the cells."""
    if _has_headings(columns, first, known):
        for column in columns:
            column.heading = column.cells.pop(0)
        _assign_by_headings(columns, known)
    else:
        _assign_by_content(columns, first, known)


def _has_headings(columns: Sequence[Column], first: str, known: set[str]) -> bool:
    top = [column.cells[0] for column in columns if column.cells[0]]
    if not top or len(columns[0].cells) < 2 or any(map(STARTS_AS_FIGURE.match, top)):
        return False
    if not any(map(holds_figures, columns)) and first not in FIGURES:
        return False  # as a column of ways begins with "u"
    roles = [column_meaning(cell, load_vocabulary()).role for cell in top]
    is_known = [role in _KEY_OF_ROLE for role in roles]
    if canonical(top[0]) in known:  # a quantity may be called x or a, as a heading may
        return all(is_known) and len(top) > 1
    return any(is_known) and 2 * sum(map(bool, roles)) >= len(top)


def _assign_by_headings(columns: Sequence[Column], known: set[str]) -> None:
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


def _find_spreads_headed_value(columns: Sequence[Column], roles: list[str]) -> None:
    """Beside a divisor, many tables head the size of the uncertainty "Value"."""
    has_undivided = any(column.key == "spread" and column.way != "u" for column in columns)
    is_divided = "divisor" in roles and not has_undivided
    for column, role in zip(columns, roles, strict=True):
        if role == "value" and (is_divided or "±" in column.heading):
            column.key = "spread"


def _keep_one_spread(columns: Sequence[Column], roles: list[str]) -> None:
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


def _take_heading(column: Column) -> str:
    """Gives the role of its heading, which depends on whether it stands over figures."""
    meaning = column_meaning(column.heading, load_vocabulary())
    has_figures = holds_figures(column)
    if not has_figures and mostly(column, way_named) and "distribution" not in meaning.roles:
        column.key = "way"
        return "way"
    roles = [role for role in meaning.roles if not (has_figures and role in ("source", "symbol"))]
    if not has_figures:
        roles = [role for role in roles if _KEY_OF_ROLE.get(role) not in FIGURES] or roles
    role = next(iter(roles), "")
    column.key, column.unit = _KEY_OF_ROLE.get(role, ""), meaning.unit.symbol
    if role in _WAYS_OF_HEADINGS:
        column.way = role
    if column.key == "spread" and meaning.k:
        column.way, column.k = ("expanded", f"{meaning.k:g}") if meaning.k != 1 else ("u", "")
    return role


def _choose_names(columns: Sequence[Column], known: set[str]) -> None:
    """Of the columns of words, that with the most known names has the names, or the tersest."""
    candidates = [c for c in columns if c.key == "name" or (not c.key and _names_in(c, known))]
    candidates.sort(key=lambda c: (-_names_in(c, known), len("".join(c.cells))))
    for column, key in zip(candidates, ("name", "description"), strict=False):
        column.key = key
    for column in candidates[2:]:
        column.key = ""


def _assign_by_content(columns: Sequence[Column], first: str, known: set[str]) -> None:
    """Words show what they are. Figures take the table's columns in turn, from the first."""
    figures = list(FIGURES)
    if first in FIGURES:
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
    column: Column, first: str, used: list[str], known: set[str], is_alone: bool
) -> str:
    has_names = _names_in(column, known) and not (is_alone or holds_figures(column))
    suits_first = first in WORDS and mostly(column, WORDS[first])  # as the unit "L" does
    if not used and has_names and not suits_first:
        return "name"
    if not used and first in WORDS:
        return first
    if holds_figures(column) or not used:
        return "figure"
    # N after a value is the newton, and elsewhere the normal distribution.
    order = ["unit", "way"] if used[-1] == "value" else ["way"]
    for key in (*order, "distribution", "unit"):
        if key not in used and mostly(column, WORDS[key]):
            return key
    return "description" if used == ["name"] else ""


def _may_be_k(column: Column, used: list[str]) -> bool:
    """After the uncertainty come k and ν. A coverage factor is from 1 to 4, or a root."""
    if "distribution" in used[used.index("spread") :]:
        return any(ROOT.fullmatch(cell) for cell in column.filled)
    return all(
        ROOT.fullmatch(cell) or re.fullmatch(r"[123]([.,]\d+)?", cell) for cell in column.filled
    )


def _names_in(column: Column, known: set[str]) -> int:
    return sum(canonical(cell) in known for cell in column.filled)
