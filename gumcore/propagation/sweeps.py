"""A budget evaluated over the values of one of its parameters."""

import math
from collections.abc import Iterable, Sequence
from concurrent.futures import Executor

from gumcore import limits
from gumcore.budget.amounts import first_unit, require_same_dimension
from gumcore.budget.budget import Budget, require_budget
from gumcore.budget.loading import Variants, naming
from gumcore.budget.objects import tree_of
from gumcore.budget.schema import one_or_more
from gumcore.counts import whole_number
from gumcore.errors import InputError, Place, located, quoted
from gumcore.model.notation.ranges import is_range, parse_range
from gumcore.model.quantities import Quantity, parse_quantity, split_list
from gumcore.model.units import NO_UNIT, Unit
from gumcore.progress import Progress
from gumcore.propagation.evaluation import checked_settings, evaluate_all
from gumcore.propagation.results import Sweep, SweepPoint

_DEFAULT_POINTS = 11
_USAGE = 'Write a range, "L=0.5 mm..100 mm", or a list, "L=1 mm, 10 mm, 100 mm".'


def sweep(
    budget: Budget,
    parameter: str,
    values: str | Iterable[object],
    *,
    points: int | None = None,
    log: bool = False,
    trials: int | None = None,
    seed: int | None = None,
    threads: int | None = None,
    executor: Executor | None = None,
    order: int | None = None,
    monte_carlo: bool = True,
    strict: bool = False,
    progress: Progress | None = None,
) -> Sweep:
    """Evaluate the budget at each value of a parameter.

    `values` is a list, or a range such as "0.5 mm..100 mm" with `points` values that are evenly
    spaced, or geometrically with `log`. The other options are those of `evaluate`. Every point
    uses the same seed, so that the Monte Carlo figures run smoothly.
    """
    require_budget(budget)
    declaration = budget.declaration
    with located(Place(f"{declaration.root.file}, sweeping {quoted(parameter)}")):
        if parameter in declaration.content.inputs:
            fix = 'Declare a parameter, and give the input "value: = that parameter".'
            raise InputError("it is an input, and only a parameter can be swept.", fix)
        numbers, unit = _grid(values, whole_number("points", points, 2, limits.SWEEP_POINTS), log)
    settings = checked_settings(trials, seed, threads, executor, strict, progress)
    texts = [f"{number:.15g} {unit.symbol}".strip() for number in numbers]
    variants, budgets = Variants(declaration), []
    for text in texts:
        with naming({parameter: text}):
            budgets.append(variants.at({parameter: text}))
    evaluated = evaluate_all(budgets, order, settings if monte_carlo else None)
    results = []
    for number, text in zip(numbers, texts, strict=True):
        with naming({parameter: text}):
            results.append(SweepPoint(value=number, **vars(next(evaluated))))
    evaluated.close()
    return Sweep(
        parameter=parameter,
        unit=unit.symbol,
        points=tuple(results),
        _files=declaration.fingerprints,
        _identity=results[0]._identity,
    )


def _grid(
    values: str | Iterable[object], points: int | None, log: bool
) -> tuple[list[float], Unit]:
    """The values that the parameter is to take, and their unit."""
    if isinstance(values, str) and is_range(values):
        return _divided_range(values, points or _DEFAULT_POINTS, log)
    if points or log:
        raise InputError("the number and spacing of points apply only to a range.", _USAGE)
    texts = split_list(values) if isinstance(values, str) else one_or_more(tree_of(values))
    if not isinstance(texts, list):
        raise InputError("the values are neither a list nor a range.", _USAGE)
    if not 0 < len(texts) <= limits.SWEEP_POINTS:
        raise InputError(f"a sweep takes from 1 to {limits.SWEEP_POINTS} values.", _USAGE)
    return _in_one_unit([parse_quantity(str(text)) for text in texts])


def _divided_range(text: str, points: int, log: bool) -> tuple[list[float], Unit]:
    (start, stop), unit = _in_one_unit(parse_range(text))
    if start == stop or (log and min(start, stop) <= 0):
        raise InputError(
            f"the range {quoted(text)} cannot be divided.",
            "Give two different ends, both above zero for geometric spacing.",
        )
    fractions = [index / (points - 1) for index in range(1, points - 1)]
    if log:
        inner = [start * math.pow(stop / start, fraction) for fraction in fractions]
        magnitude = min(start, stop)
    else:
        inner = [start + (stop - start) * fraction for fraction in fractions]
        magnitude = abs(stop - start)
    # Rounded at the twelfth digit of the range, so that 0.1 + 0.2 is 0.3 and zero is zero.
    places = 11 - math.floor(math.log10(magnitude))
    rounded = [round(number, places) + 0.0 for number in inner]  # adding 0 turns -0 into 0
    return [start, *rounded, stop], unit


def _in_one_unit(quantities: Sequence[Quantity]) -> tuple[list[float], Unit]:
    """The numbers in the unit of the last quantity that has one. A bare number takes that unit."""
    unit = first_unit(reversed(quantities)) or NO_UNIT
    numbers = []
    for written in quantities:
        quantity = written.with_default_unit(unit)
        require_same_dimension(quantity.unit, unit)
        numbers.append(float(quantity.converted(unit).number))
    return numbers, unit
