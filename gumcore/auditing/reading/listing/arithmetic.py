"""Finds the roles of columns whose headings are not known, from how their figures hang together.

It looks for u × divisor = spread, for u × sensitivity = contribution, for both in one step where no
column has u, and for a column that ends in the root sum of its squares. It never changes a role
that a heading gave: where a heading and the arithmetic disagree, the figures are at fault. Where no
heading speaks of a budget, it takes no product that chance could explain.
"""

import itertools
import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from gumcore.auditing.divisors import USUAL
from gumcore.auditing.reading.columns import GIVE_CONTRIBUTION, Column
from gumcore.auditing.reading.figures import size_of
from gumcore.tables.cells import Row

Values = Sequence[float | None]  # of one column, with None for a cell that holds no figure
Table = Mapping[int, Values]  # by the index of the column
Roles = Mapping[str, int]  # for each role, the index of its column

_ROUNDING = 0.06  # of figures with two digits
_ROUNDING_OF_DIVISORS = 0.02  # as of 1.7 for √3
_MOST_COLUMNS = 12
_MOST_COLUMNS_OF_A_PLAIN_LIST = 4
_MOST_ROWS = 40
_ROWS_OF_TOTALS = 5  # the last ones, among which u is sought

# What a sign is worth, where a product that holds in every row is worth 1.
_WORTH_OF_A_TOTAL = 0.4
_WORTH_OF_THE_LONGEST_COLUMN = 0.2
_WORTH_OF_A_SENSITIVITY_OF_ONE = 0.1
_WORTH_OF_THE_USUAL_ORDER = 0.05
_WORTH_OF_USING_THE_DIVISOR = 0.02

_CHANCE_OF_A_FIT = 0.1  # that unrelated figures of a like size agree within rounding
_MOST_CHANCE_FITS = 0.1  # to be expected among all the choices of columns
_SIGNS_OF_A_BUDGET = {*GIVE_CONTRIBUTION, "distribution", "divisor", "sensitivity"}
_DIVISION, _MULTIPLICATION = ("u", "divisor", "spread"), ("u", "sensitivity", "contribution")


class _Guess(NamedTuple):
    roles: Roles
    fit: float  # for each product, the share of the rows in which it holds; added up


_NO_GUESS = _Guess({}, 0.0)


def with_roles_by_arithmetic(columns: Sequence[Column], body: Sequence[Row]) -> list[Column]:
    columns = list(columns)
    table = _numbers(body[:_MOST_ROWS])
    known = {columns[index].role: index for index in table}
    unknown = [i for i in table if not columns[i].role and not _counts_rows(i, table)]
    if not unknown or len(table) > _MOST_COLUMNS:
        return columns
    roles = _best_roles(table, known, unknown)
    has_sign = any(column.role in _SIGNS_OF_A_BUDGET for column in columns)
    if not has_sign and _may_be_chance(roles, table, len(unknown)):
        return columns
    roles = _with_square(roles, table, known, unknown)
    roles = _with_dof(roles, body, known, unknown)
    for role, index in roles.items():
        if index in unknown:
            columns[index] = _with_role(columns[index], role)
    return columns


def _with_role(column: Column, role: str) -> Column:
    if role == "square" and column.unit.symbol == "%":  # shares of a variance of about 100
        role = "share"
    return replace(column, role=role, evidence="arithmetic")


def _numbers(body: Sequence[Row]) -> dict[int, Values]:
    """Gives the sizes of the figures in each column that has two or more."""
    columns = enumerate(zip(*body, strict=True))
    table = {index: list(map(size_of, cells)) for index, cells in columns}
    return {index: values for index, values in table.items() if len(_figures(values)) >= 2}


def _figures(values: Values) -> list[float]:
    return [value for value in values if value is not None]


def _counts_rows(index: int, table: Table) -> bool:
    """Tells whether it is the first or the last column of figures, and holds 1, 2, 3 and so on."""
    numbers = _figures(table[index])
    is_outer = index in (min(table), max(table))
    return is_outer and len(numbers) > 2 and numbers == list(range(1, len(numbers) + 1))


def _best_roles(table: Table, known: Roles, unknown: Sequence[int]) -> Roles:
    """Tries each division with each multiplication, and takes the pair that fits best."""
    divisions = _products(_DIVISION, table, known, unknown)
    divisions = [guess for guess in divisions if _are_divisors(table[guess.roles["divisor"]])]
    multiplications = _products(_MULTIPLICATION, table, known, unknown)
    guesses = []
    for first, second in itertools.product([_NO_GUESS, *divisions], [_NO_GUESS, *multiplications]):
        if _are_compatible(first.roles, second.roles):
            guesses.append(_Guess({**first.roles, **second.roles}, first.fit + second.fit))
    guesses += _without_column_of_u(table, known, unknown)
    # Among many columns, one would end in the root of its squares by chance.
    if known.keys().isdisjoint(GIVE_CONTRIBUTION) and len(table) <= _MOST_COLUMNS_OF_A_PLAIN_LIST:
        guesses += [_Guess({"contribution": i}, 0.0) for i in unknown if _ends_in_total(table[i])]
    return max(guesses, key=lambda guess: guess.fit + _plausibility(guess.roles, table)).roles


def _without_column_of_u(table: Table, known: Roles, unknown: Sequence[int]) -> list[_Guess]:
    """Finds spread / divisor × sensitivity = contribution, around a divisor that is known.

    Where most divisors are 1, the spread would else pass for u, and fail in the other rows.
    """
    if "divisor" not in known or "u" in known:
        return []
    guesses = []
    for spread in [known["spread"]] if "spread" in known else unknown:
        pairs = zip(table[spread], table[known["divisor"]], strict=True)
        u = [size / divisor if size is not None and divisor else None for size, divisor in pairs]
        others = [index for index in unknown if index != spread]
        # The quotients stand in for the spread, in its column.
        with_u = {**table, spread: u}, {**known, "u": spread}
        for roles, fit in _products(_MULTIPLICATION, *with_u, others):
            found = {"spread": spread} | {role: roles[role] for role in _MULTIPLICATION[1:]}
            guesses.append(_Guess(found, fit + _WORTH_OF_USING_THE_DIVISOR))
    return guesses


def _may_be_chance(roles: Roles, table: Table, unknown_columns: int) -> bool:
    """Among many columns and few rows, some three columns always multiply."""
    products = [names for names in (_DIVISION, _MULTIPLICATION) if roles.keys() >= set(names)]
    if not products:
        return False
    expected = float(math.perm(unknown_columns, len(roles)))
    for names in products:
        rows = _full_rows([table[roles[name]] for name in names])
        fitting = sum(_is_near(a * b, c) for a, b, c in rows)
        expected *= math.comb(len(rows), fitting) * _CHANCE_OF_A_FIT**fitting
    if _ends_in_total(_summed(roles, table)):
        expected *= _CHANCE_OF_A_FIT
    return expected > _MOST_CHANCE_FITS


def _are_compatible(first: Roles, second: Roles) -> bool:
    """Tells whether together they give each role one column, and each column one role."""
    pairs = {*first.items(), *second.items()}
    roles, indices = {*first, *second}, {*first.values(), *second.values()}
    return len(pairs) == len(roles) == len(indices)


def _products(
    roles: tuple[str, str, str], table: Table, known: Roles, unknown: Sequence[int]
) -> list[_Guess]:
    """Finds columns for three roles, such that the first two mostly multiply to the third."""
    choices = [[known[role]] if role in known else unknown for role in roles]
    guesses = []
    for indices in itertools.product(*choices):
        if len(set(indices)) == len(roles):
            fit = _fit_of_product([table[index] for index in indices])
            if fit > 0.5:
                guesses.append(_Guess(dict(zip(roles, indices, strict=True)), fit))
    return guesses


def _fit_of_product(columns: Sequence[Values]) -> float:
    """Gives the share of the full rows in which a × b = c. Zeros alone show nothing."""
    rows = _full_rows(columns)
    if len(rows) < 2 or not any(c for _, _, c in rows):
        return 0.0
    return sum(_is_near(a * b, c) for a, b, c in rows) / len(rows)


def _full_rows(columns: Sequence[Values]) -> list[list[float]]:
    return [_figures(row) for row in zip(*columns, strict=True) if None not in row]


def _is_near(computed: float, printed: float) -> bool:
    """They may differ by rounding, and by a prefix of the unit, as between µm and nm."""
    return any(
        math.isclose(computed * scale, printed, rel_tol=_ROUNDING) for scale in (1, 1e3, 1e-3)
    )


def _are_divisors(values: Values) -> bool:
    """Tells whether most are such as 2 and √3, none is below 1, and not all are 1."""
    figures = _figures(values)
    usual = list(filter(_is_usual_divisor, figures))
    return len(usual) > len(figures) / 2 and min(figures) >= 1 and max(figures) > 1


def _is_usual_divisor(value: float) -> bool:
    return any(math.isclose(value, d, rel_tol=_ROUNDING_OF_DIVISORS) for d in USUAL.values())


def _ends_in_total(values: Values) -> bool:
    """Tells whether one of the last figures is the root sum of squares of all above it."""
    figures = _figures(values)
    return any(
        math.isclose(math.hypot(*figures[:count]), figures[count], rel_tol=_ROUNDING / 2)
        for count in range(max(2, len(figures) - _ROWS_OF_TOTALS), len(figures))
    )


def _summed(roles: Roles, table: Table) -> Values:
    return table[roles["contribution" if "contribution" in roles else "u"]]


def _plausibility(roles: Roles, table: Table) -> float:
    """Decides between guesses that fit alike, such as u × c and c × u."""
    if not roles:
        return 0.0
    summed = _summed(roles, table)
    order = [roles[role] for role in ("spread", "u", "contribution") if role in roles]
    worth = 0.0
    if _ends_in_total(summed):
        worth += _WORTH_OF_A_TOTAL
    if len(_figures(summed)) == max(len(_figures(values)) for values in table.values()):
        worth += _WORTH_OF_THE_LONGEST_COLUMN
    if "sensitivity" in roles and 1 in table[roles["sensitivity"]]:
        worth += _WORTH_OF_A_SENSITIVITY_OF_ONE
    if order == sorted(order):
        worth += _WORTH_OF_THE_USUAL_ORDER
    return worth


def _with_square(roles: Roles, table: Table, known: Roles, unknown: Sequence[int]) -> Roles:
    """Adds the first spare column that holds the squares of the contributions."""
    of_contributions = {**known, **roles}.get("contribution")
    if of_contributions is None or "square" in known:
        return roles
    for index in unknown:
        if index not in roles.values() and _are_squares(table[of_contributions], table[index]):
            return {**roles, "square": index}
    return roles


def _are_squares(roots: Values, squares: Values) -> bool:
    pairs = [(root, square) for root, square in zip(roots, squares, strict=True) if root and square]
    fitting = sum(_is_near(root * root, square) for root, square in pairs)
    return len(pairs) > 1 and fitting > len(pairs) / 2


def _with_dof(roles: Roles, body: Sequence[Row], known: Roles, unknown: Sequence[int]) -> Roles:
    """Adds the last spare column that has an ∞, which only degrees of freedom can be."""
    if "dof" in known:
        return roles
    for index in reversed(unknown):
        if index not in roles.values() and any(row[index].text == "∞" for row in body):
            return {**roles, "dof": index}
    return roles
