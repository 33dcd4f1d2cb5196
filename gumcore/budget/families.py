"""Sorts the budgets of a sweep into families, whose members differ only in their numbers."""

from collections.abc import Iterable, Iterator

import numpy as np

from gumcore.budget.budget import Budget
from gumcore.model.family import Family, Twins, twins_of
from gumcore.model.graph import Node

_MOST_MEMBERS = 128
_MOST_NUMBERS = 2**17  # in the second derivatives of one node, for all the members together


def families(budgets: Iterable[Budget]) -> Iterator[tuple[list[Budget], Family]]:
    """The budgets in their order, cut wherever the shape changes or a family is full."""
    members: list[Budget] = []
    others: list[Twins] = []
    for budget in budgets:
        twins = _twins(members[0], budget) if members and _has_room(members) else None
        if twins is not None:
            others.append(twins)
        elif members:
            yield members, Family(others)
            members, others = [], []
        members.append(budget)
    if members:
        yield members, Family(others)


def _has_room(members: list[Budget]) -> bool:
    numbers = (len(members) + 1) * len(members[0].sources) ** 2
    return len(members) < _MOST_MEMBERS and numbers <= _MOST_NUMBERS


def _twins(first: Budget, other: Budget) -> Twins | None:
    """None unless both have the same graph, the same uncertain sources and their correlations."""
    if _outline(first) != _outline(other):
        return None
    if not np.array_equal(first.correlations.matrix, other.correlations.matrix):
        return None
    return twins_of(_ends(first), _ends(other))


def _outline(budget: Budget) -> tuple[object, ...]:
    rows = budget.correlations.row
    sources = [(s.spread.standard_uncertainty > 0, rows.get(s.node)) for s in budget.sources]
    return len(budget.outputs), sources


def _ends(budget: Budget) -> list[Node]:
    return [quantity.node for quantity in (*budget.sources, *budget.outputs)]
