"""Puts a participant's own estimates into the model of the protocol."""

import contextlib
from collections.abc import Mapping
from dataclasses import replace

from gumcore.auditing.printed import Figure
from gumcore.auditing.row_checks.arithmetic import CheckedRow
from gumcore.budget.budget import Budget
from gumcore.budget.loading import build
from gumcore.budget.shorthand import spelt_out
from gumcore.errors import InputError
from gumcore.model.units import Unit


def with_estimates(model: Budget, names: Mapping[CheckedRow, str]) -> tuple[Budget, set[str]]:
    """The model at those that the table gives with a unit, and the names of their inputs."""
    content, stated = model.declaration.content, set()
    inputs = dict(content.inputs)
    units = {quantity.name: quantity.unit for quantity in model.inputs}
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
    with contextlib.suppress(InputError):  # they may not suit this model, whose own then serve
        return build(revised), stated
    return model, set()


def _as_value(estimate: Figure, wanted: Unit) -> str | None:
    own = estimate.unit
    if own.symbol and own.dimension == wanted.dimension and bool(own.offset) == bool(wanted.offset):
        return f"{estimate.value!r} {own.symbol}"
    needs_no_unit = (estimate.value == 0 and not wanted.offset) or not (own.symbol or wanted.symbol)
    return repr(estimate.value) if needs_no_unit else None
