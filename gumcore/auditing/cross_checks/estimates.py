"""Puts a participant's own estimates into the model of the protocol."""

from collections.abc import Mapping
from dataclasses import replace

from gumcore.auditing.printed import Figure
from gumcore.auditing.row_checks.checked_row import CheckedRow
from gumcore.budget.budget import Budget
from gumcore.budget.loading import build
from gumcore.budget.shorthand import spelt_out
from gumcore.errors import InputError
from gumcore.model.units import Unit


def with_estimates(model: Budget, names: Mapping[CheckedRow, str]) -> tuple[Budget, set[str]]:
    """The model at the estimates that the rows give, and the names of the inputs that took one.

    `names` has the model's input for each row that matches one.
    """
    content = model.declaration.content
    inputs = dict(content.inputs)
    units = {quantity.name: quantity.unit for quantity in model.inputs}
    stated = set()
    for row, name in names.items():
        estimate, keys = row.printed.figures.get("estimate"), inputs.get(name)
        if not (estimate and keys and name in units):
            continue
        keys = spelt_out(keys).keys
        value = _as_value(estimate, units[name])
        if value and isinstance(keys.value, str) and not keys.limits:
            unit = keys.unit or units[name].symbol or None  # which the old value gave its spread
            inputs[name] = keys.model_copy(update={"value": value, "unit": unit})
            stated.add(name)
    revised = replace(model.declaration, content=content.model_copy(update={"inputs": inputs}))
    try:
        return build(revised), stated
    except InputError:  # the estimates do not suit this model, so its own serve
        return model, set()


def _as_value(estimate: Figure, wanted: Unit) -> str | None:
    """The estimate as a budget file writes it, or None if its unit leaves any doubt."""
    unit = estimate.unit
    # A temperature in °C and a difference in K have one dimension, but cannot replace each other.
    is_same_kind = unit.dimension == wanted.dimension and bool(unit.offset) == bool(wanted.offset)
    if unit.symbol and is_same_kind:
        return f"{estimate.value!r} {unit.symbol}"
    is_plain_zero = estimate.value == 0 and not wanted.offset
    is_pure_number = not unit.symbol and not wanted.symbol
    return repr(estimate.value) if is_plain_zero or is_pure_number else None
