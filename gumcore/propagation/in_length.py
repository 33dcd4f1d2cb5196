"""Each contribution of a budget that has a length L, in the form Q[a, b L] = √(a² + b²L²)."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from gumcore.budget.loading import Variants
from gumcore.errors import InputError
from gumcore.model.quantities import parse_quantity
from gumcore.model.units import LENGTH
from gumcore.propagation.evaluation import evaluate_all
from gumcore.propagation.results import GumResult, Result

PARAMETER = "L"
# Of the budget's own L. The terms come from the two ends, and must hold at the others.
_PARTS = (0.01, 0.23, 0.61, 1.0)
# These two are parts of a contribution where it is largest.
_TOLERANCE = 0.002  # a fifth of its last digit at worst
_NEGLIGIBLE = 0.001


@dataclass(frozen=True)
class Terms:
    a: float
    b: float  # for each unit of L
    is_linear: bool = False  # a + b L, as a certificate may state it

    def at(self, length: float) -> float:
        return self.a + self.b * length if self.is_linear else math.hypot(self.a, self.b * length)


@dataclass(frozen=True)
class InLength:
    """None stands for a contribution that does not have the form."""

    length: float
    length_unit: str
    rows: dict[str, Terms | None]
    combined: Terms | None


def in_length(result: Result) -> dict[str, InLength]:
    """For each output that depends on L. It is empty if the budget holds only at its own L."""
    try:
        length = parse_quantity(result.parameters.get(PARAMETER, "0"))
        if length.unit.dimension != LENGTH or length.number <= 0:
            return {}
        lengths = [part * float(length.number) for part in _PARTS]
        results = _at(result, [f"{x:.15g} {length.unit.symbol}" for x in lengths[:-1]])
    except InputError:
        return {}
    tables = {}
    for name in result.outputs:
        outputs = [point.outputs.get(name) for point in (*results, result)]
        budgets = [output.gum for output in outputs if output and output.gum]
        if len(budgets) == len(lengths) and not math.isclose(budgets[0].u, budgets[-1].u):
            tables[name] = _table(budgets, lengths, length.unit.symbol)
    return tables


def _at(result: Result, lengths: Sequence[str]) -> list[Result]:
    variants = Variants(result._declaration)
    budgets = [variants.at({PARAMETER: length}) for length in lengths]
    orders = (output.gum.order for output in result.outputs.values() if output.gum)
    return list(evaluate_all(budgets, next(orders, None), settings=None))


def _table(budgets: Sequence[GumResult], lengths: Sequence[float], unit: str) -> InLength:
    contributions = [{row.name: row.contribution for row in gum.rows} for gum in budgets]
    rows = {
        name: _terms([by_name.get(name, 0.0) for by_name in contributions], lengths)
        for name in contributions[-1]
    }
    return InLength(lengths[-1], unit, rows, _terms([gum.u for gum in budgets], lengths))


def _terms(sizes: Sequence[float], lengths: Sequence[float]) -> Terms | None:
    """The terms of the first form that gives these contributions at these lengths."""
    for power in (2, 1):
        terms = _through_the_ends(sizes, lengths, power)
        misses = (abs(terms.at(x) - size) for x, size in zip(lengths, sizes, strict=True))
        if max(misses) <= _TOLERANCE * max(sizes):
            return terms
    return None


def _through_the_ends(sizes: Sequence[float], lengths: Sequence[float], power: int) -> Terms:
    """Solves size² = a² + b²L², or the same without the squares."""
    slope = (sizes[-1] ** power - sizes[0] ** power) / (lengths[-1] ** power - lengths[0] ** power)
    constant = sizes[0] ** power - slope * lengths[0] ** power
    least = (_NEGLIGIBLE * max(sizes)) ** power
    a = constant ** (1 / power) if constant > least else 0.0
    b = slope ** (1 / power) if slope * lengths[-1] ** power > least else 0.0
    return Terms(a, b, is_linear=power == 1)
