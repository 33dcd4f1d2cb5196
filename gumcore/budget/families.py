"""Sorts the budgets of a sweep into families, whose members differ only in their numbers."""

from collections.abc import Iterable, Iterator

import numpy as np

from gumcore.budget.budget import Budget
from gumcore.model.family import Family, Pattern
from gumcore.model.graph import Node

_MOST_MEMBERS = 128
_MOST_NUMBERS = 2**17  # in the second derivatives of one node, for all the members together


def families(budgets: Iterable[Budget]) -> Iterator[tuple[list[Budget], Family]]:
    """The budgets in their order, cut wherever the shape changes or a family is full."""
    remaining = iter(budgets)
    first = next(remaining, None)
    while first:
        members, others, pattern, first = [first], [], Pattern(_ends(first)), None
        for budget in remaining:
            is_alike = _has_room(members) and _have_same_sources(members[0], budget)
            twins = pattern.twins_in(_ends(budget)) if is_alike else None
            if twins is None:
                first = budget
                break
            members.append(budget)
            others.append(twins)
        yield members, Family(others)


def _has_room(members: list[Budget]) -> bool:
    numbers = (len(members) + 1) * len(members[0].sources) ** 2
    return len(members) < _MOST_MEMBERS and numbers <= _MOST_NUMBERS


def _have_same_sources(first: Budget, other: Budget) -> bool:
    """Whether the same sources are uncertain in both, with the same correlations."""
    is_alike = _outline(first) == _outline(other)
    return is_alike and np.array_equal(first.correlations.matrix, other.correlations.matrix)


def _outline(budget: Budget) -> tuple[object, ...]:
    rows = budget.correlations.row
    sources = [(s.spread.standard_uncertainty > 0, rows.get(s.node)) for s in budget.sources]
    return len(budget.outputs), sources


def _ends(budget: Budget) -> list[Node]:
    return [source.node for source in budget.sources] + [output.node for output in budget.outputs]
