"""Finds the roles of columns whose headings are not known, from how their figures hang together.

It never changes a role that a heading gave: where those disagree, the figures are at fault.
"""

import itertools
import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from gumcore.auditing.divisors import USUAL
from gumcore.auditing.reading.columns import GIVE_CONTRIBUTION, Column
from gumcore.auditing.reading.figures import approximate
from gumcore.tables.cells import Row

Values = Sequence[float | None]
Roles = Mapping[str, int]

_ROUNDING = 0.06  # of figures with two digits
_MOST_COLUMNS = 12
_MOST_COLUMNS_OF_A_PLAIN_LIST = 4
_MOST_ROWS = 40


def with_roles_by_arithmetic(columns: Sequence[Column], body: Sequence[Row]) -> list[Column]:
    table = _numbers(body[:_MOST_ROWS])
    known = {column.role: index for index, column in enumerate(columns) if index in table}
    unknown = [
        index for index in table if not columns[index].role and not _counts_rows(index, table)
    ]
    if not unknown or len(table) > _MOST_COLUMNS:
        return list(columns)
    roles = _best_roles(table, known, unknown)
    for index in unknown:
        has_infinity = any(row[index].text == "∞" for row in body)
        if has_infinity and index not in roles.values() and "dof" not in known:
            roles = {**roles, "dof": index}
    if "square" in roles and columns[roles["square"]].unit.symbol == "%":  # shares of about 100
        roles = {"share" if role == "square" else role: index for role, index in roles.items()}
    by_index = {index: role for role, index in roles.items() if index in unknown}
    return [
        replace(column, role=by_index[index], evidence="arithmetic")
        if index in by_index
        else column
        for index, column in enumerate(columns)
    ]


def _numbers(body: Sequence[Row]) -> dict[int, Values]:
    """Of each column with two figures or more."""
    columns = enumerate(zip(*body, strict=True))
    table = {i: [(approximate(cell) or (None,))[0] for cell in cells] for i, cells in columns}
    return {i: values for i, values in table.items() if sum(v is not None for v in values) >= 2}


def _counts_rows(index: int, table: Mapping[int, Values]) -> bool:
    numbers = [value for value in table[index] if value is not None]
    is_outer = index in (min(table), max(table))
    return is_outer and len(numbers) > 2 and numbers == list(range(1, len(numbers) + 1))


def _best_roles(table: Mapping[int, Values], known: Roles, unknown: Sequence[int]) -> Roles:
    def choices(role: str) -> Sequence[int]:
        return [known[role]] if role in known else unknown

    quotients = _products(
        table, ("u", "divisor", "spread"), map(choices, ("u", "divisor", "spread"))
    )
    quotients = [(r, fit) for r, fit in quotients if _are_divisors(table[r["divisor"]])]
    names = ("u", "sensitivity", "contribution")
    products = _products(table, names, map(choices, names))
    candidates = [
        ({**first, **second}, fit + more)
        for (first, fit), (second, more) in itertools.product(
            [({}, 0.0), *quotients], [({}, 0.0), *products]
        )
        if len({*first.items(), *second.items()})
        == len({*first.values(), *second.values()})
        == len({*first, *second})
    ]
    # Among many columns, one would end in the root of its squares by chance.
    if known.keys().isdisjoint(GIVE_CONTRIBUTION) and len(table) <= _MOST_COLUMNS_OF_A_PLAIN_LIST:
        candidates += [({"contribution": i}, 0.0) for i in unknown if _ends_in_its_total(table[i])]
    roles, _ = max(
        candidates, key=lambda candidate: candidate[1] + _plausibility(candidate[0], table)
    )
    return _with_square(roles, table, known, unknown)


def _products(
    table: Mapping[int, Values], names: Sequence[str], choices: Iterator[Sequence[int]]
) -> list[tuple[Roles, float]]:
    """Each three columns of which two multiply to the third, and in what share of the rows."""
    fits = []
    for indices in itertools.product(*choices):
        rows = [row for row in zip(*(table[i] for i in indices), strict=True) if None not in row]
        figures = [(a or 0, b or 0, c or 0) for a, b, c in rows]
        if len(set(indices)) == 3 and len(rows) >= 2:
            fit = sum(_is_near(a * b, c) for a, b, c in figures) / len(rows)
            if fit > 0.5 and any(c for _, _, c in figures):
                fits.append((dict(zip(names, indices, strict=True)), fit))
    return list(fits)


def _is_near(computed: float, printed: float) -> bool:
    """A unit with another prefix may lie between them."""
    return any(
        math.isclose(computed * scale, printed, rel_tol=_ROUNDING) for scale in (1, 1e3, 1e-3)
    )


def _are_divisors(values: Values) -> bool:
    figures = [value for value in values if value is not None]
    usual = [v for v in figures if any(math.isclose(v, d, rel_tol=0.02) for d in USUAL.values())]
    return 2 * len(usual) > len(figures) and min(figures) >= 1 < max(figures)


def _ends_in_its_total(values: Values) -> bool:
    figures = [value for value in values if value is not None]
    return any(
        math.isclose(math.hypot(*figures[:count]), figures[count], rel_tol=_ROUNDING / 2)
        for count in range(max(2, len(figures) - 5), len(figures))
    )


def _plausibility(roles: Roles, table: Mapping[int, Values]) -> float:
    """Decides between readings that fit alike, such as u × c and c × u."""
    if not roles:
        return 0.0
    last = table[roles["contribution" if "contribution" in roles else "u"]]
    is_longest = sum(v is not None for v in last) == max(
        sum(v is not None for v in c) for c in table.values()
    )
    order = [roles[role] for role in ("spread", "u", "contribution") if role in roles]
    has_ones = "sensitivity" in roles and 1 in table[roles["sensitivity"]]
    return (
        0.4 * _ends_in_its_total(last)
        + 0.2 * is_longest
        + 0.1 * has_ones
        + 0.05 * (order == sorted(order))
    )


def _with_square(
    roles: Roles, table: Mapping[int, Values], known: Roles, unknown: Sequence[int]
) -> Roles:
    root = {**known, **roles}.get("contribution")
    for index in (
        i for i in unknown if i not in roles.values() and root is not None and "square" not in known
    ):
        pairs = [(a, b) for a, b in zip(table[root or 0], table[index], strict=True) if a and b]
        if len(pairs) > 1 and 2 * sum(_is_near(a * a, b) for a, b in pairs) > len(pairs):
            return {**roles, "square": index}
    return roles
