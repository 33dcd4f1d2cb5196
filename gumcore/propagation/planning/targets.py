"""Reads target uncertainties, and finds the outputs for which each is meant."""

from collections.abc import Mapping, Sequence

from gumcore.budget.amounts import is_formula
from gumcore.budget.budget import Budget, Output
from gumcore.errors import InputError, Place, listed, located, quoted
from gumcore.model.quantities import parse_quantity
from gumcore.model.units import Unit, from_pint, with_unit

TargetU = object  # a text, a number or a pint quantity, or a mapping from outputs to those


def read_targets(budget: Budget, target_u: TargetU) -> dict[Output, float]:
    """The target of each output that has one, in SI units."""
    with located(Place("the target u")):
        if not isinstance(target_u, Mapping):
            declared = [output for output in budget.outputs if output.declared]
            return _for_outputs_of_its_kind(_text(target_u), declared)
        targets: dict[Output, float] = {}
        # An element's own target goes before that of its array.
        for name in sorted(target_u, key=lambda name: "[" in str(name)):
            targets |= _for_outputs_of_its_kind(_text(target_u[name]), _named(name, budget))
        return targets


def _text(target: object) -> str:
    if from_pint.is_quantity(target):  # whose own text depends on the format of its registry
        magnitude, symbol = from_pint.magnitude_and_symbol(target)
        return f"{magnitude} {symbol}".strip()
    return str(target)


def _named(name: str, budget: Budget) -> list[Output]:
    outputs = [output for output in budget.outputs if name in (output.name, output.array or None)]
    if not outputs:
        names = dict.fromkeys(output.array or output.name for output in budget.outputs)
        raise InputError(f"{quoted(str(name))} is no output.", f"The budget has {listed(names)}.")
    return outputs


def _for_outputs_of_its_kind(text: str, outputs: Sequence[Output]) -> dict[Output, float]:
    if is_formula(text):
        raise InputError("it cannot be a formula.", 'Give one figure, such as "20 nm".')
    quantity = parse_quantity(text)
    if quantity.number <= 0:
        raise InputError(f"{quoted(text)} is not above zero.", "Give the u that you aim at.")
    matching = [output for output in outputs if _is_same_kind(quantity.unit, output.unit)]
    if not matching:
        names = listed(dict.fromkeys(output.array or output.name for output in outputs))
        unit = outputs[0].unit
        if quantity.unit.is_ratio and not unit.symbol:
            raise InputError(
                f"{quoted(text)} could be relative to {names}, or absolute.",
                f"Give the absolute u as a plain number, in which {text} is {quantity.si:g}.",
            )
        example = with_unit(f"{float(quantity.number):g}", unit.symbol)
        raise InputError(
            f"{quoted(text)} does not have the dimension of {names}.",
            f"Give an absolute standard uncertainty, such as {quoted(example)}.",
        )
    return dict.fromkeys(matching, quantity.unit.difference().to_si(quantity.number))


def _is_same_kind(unit: Unit, other: Unit) -> bool:
    """An angle is no ratio here, and "1 %" of a bare number could be relative or absolute."""
    return unit.converts_to(other) and unit.angle == other.angle
