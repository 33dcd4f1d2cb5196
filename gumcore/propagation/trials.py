"""The single trials of a Monte Carlo run, of the inputs as well as of the outputs."""

from dataclasses import replace
from typing import cast

import numpy as np
from numpy.typing import NDArray

from gumcore import limits
from gumcore.budget.budget import Budget, Input, Output, Source, require_budget
from gumcore.counts import whole_number
from gumcore.errors import InputError
from gumcore.model.scope import element_name
from gumcore.montecarlo.program import CHUNK, Machine
from gumcore.montecarlo.translation import translate
from gumcore.propagation.evaluation import checked_settings


class Trials(dict[str, NDArray[np.float64]]):
    """Each element of an array has its own key. The array's name gives them as columns."""

    def __missing__(self, name: str) -> NDArray[np.float64]:
        columns: list[NDArray[np.float64]] = []
        while (element := element_name(name, len(columns))) in self:
            columns.append(self[element])
        if not columns:
            raise KeyError(name)
        return np.column_stack(columns)


def sample(budget: Budget, trials: int, seed: int = 1) -> dict[str, NDArray[np.float64]]:
    """The trials of each input, component and output, by its name and in its own unit.

    They are those of `evaluate` with the same seed, provided that every input enters an output.
    A trial in which the model has no value stays in its place, as NaN or infinity.
    """
    require_budget(budget)
    count = whole_number("trials", trials, 1, limits.TRIALS)
    if count is None:
        raise InputError("a sample needs a number of trials.", "Give one, such as 100_000.")
    seed = checked_settings(None, seed, 1, None, False, None).seed

    # The outputs come first, so that the sources are drawn in the order in which `evaluate` does.
    inputs = [_as_output(quantity, budget) for quantity in _inputs_and_components(budget)]
    quantities = (*budget.outputs, *inputs)
    most = limits.KEPT_VALUES // len(quantities)
    if count > most:
        raise InputError(
            f"the sample would exceed the limit of {limits.KEPT_VALUES} values.",
            f"Ask for {most} trials at most. For more, draw several samples with other seeds.",
        )

    machine = Machine(translate(replace(budget, outputs=quantities)), seed)
    values = np.empty((len(quantities), count))
    for chunk, start in enumerate(range(0, count, CHUNK)):
        values[:, start : start + CHUNK] = machine.values(chunk, min(CHUNK, count - start))

    rows = list(zip(quantities, values, strict=True))
    for quantity, row in rows:
        row[:] = quantity.unit.from_si(cast(float, row))  # which serves an array as well
    outputs = len(budget.outputs)
    return Trials({quantity.name: row for quantity, row in [*rows[outputs:], *rows[:outputs]]})


def _inputs_and_components(budget: Budget) -> list[Input | Source]:
    quantities: list[Input | Source] = []
    for quantity in budget.inputs:
        quantities.append(quantity)
        if quantity.is_composite:
            quantities += quantity.sources
    return quantities


def _as_output(quantity: Input | Source, budget: Budget) -> Output:
    place = budget.declaration.root.place
    return Output(quantity.name, "", quantity.node, quantity.unit, "", place, False, None)
