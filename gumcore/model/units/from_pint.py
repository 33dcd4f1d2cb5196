"""The unit of a caller's pint quantity, as a text that means the same to gumcore.

The caller's registry may have units of its own, or give a name another meaning. So a spelling is
used only if it has the same size and the same zero there as here.
"""

import math
import sys
from collections.abc import Sequence
from fractions import Fraction
from typing import Any

from gumcore.errors import InputError, quoted
from gumcore.model.units.parsing import parse_unit

_LEVELS = {"decibel": "dB", "decibelmilliwatt": "dBm"}  # to pint these are ratios and powers


def is_quantity(value: object) -> bool:
    """Of any registry. Whoever has one has imported pint."""
    pint = sys.modules.get("pint")
    return pint is not None and isinstance(value, pint.facets.plain.PlainQuantity)


def is_unit(value: object) -> bool:
    pint = sys.modules.get("pint")
    return pint is not None and isinstance(value, pint.facets.plain.PlainUnit)


def magnitude_and_symbol(quantity: Any) -> tuple[Any, str]:
    """The magnitude is converted only if gumcore lacks its unit."""
    try:
        return quantity.magnitude, symbol_of(quantity)
    except InputError:
        # On a scale with a zero of its own, a value and a spread would convert differently.
        if type(quantity)(0, quantity.units).to_root_units().magnitude:
            raise
        converted = quantity.to_base_units()
        return converted.magnitude, symbol_of(converted)


def common_symbol(items: Sequence[Any]) -> str | None:
    """The symbol, if all the items are quantities of one registry and in one unit."""
    if not (items and is_quantity(items[0])):
        return None
    kind, units = type(items[0]), list(items[0].unit_items())
    if all(type(item) is kind and list(item.unit_items()) == units for item in items):
        return symbol_of(items[0])
    return None


def symbol_of(quantity: Any) -> str:
    powers = {_spelling(type(quantity), name): power for name, power in quantity.unit_items()}
    return _product(powers)


def _spelling(quantity_class: Any, name: str) -> str:
    """The symbol of a single unit, or its name if the symbol is ambiguous, as C is."""
    if name in _LEVELS:
        return _LEVELS[name]
    zero, one = quantity_class(0, name), quantity_class(1, name)
    symbol = format(one.units, "~D").replace("\N{GREEK SMALL LETTER MU}", "µ")
    for spelling in (symbol, name):
        if _means_the_same(spelling, zero.to_root_units(), one.to_root_units()):
            return spelling
    raise InputError(
        f"gumcore has no unit that is pint's {quoted(name)}.", "Use an SI unit, or a plain number."
    )


def _means_the_same(spelling: str, zero: Any, one: Any) -> bool:
    """`zero` and `one` are those figures of the unit, converted to the registry's root units."""
    try:
        unit, root = parse_unit(spelling), parse_unit(_product(dict(one.unit_items())))
    except InputError:
        return False
    if unit.doubt or unit.dimension != root.dimension:
        return False
    return all(
        math.isclose(unit.to_si(Fraction(figure)), float(in_root) * root.factor, rel_tol=1e-12)
        for figure, in_root in ((0, zero.magnitude), (1, one.magnitude))
    )


def _product(powers: dict[str, Any]) -> str:
    """Such as "µm/(m K)"."""
    above = [_raised(symbol, power) for symbol, power in powers.items() if power > 0]
    below = [_raised(symbol, -power) for symbol, power in powers.items() if power < 0]
    if not below:
        return " ".join(above)
    divisor = below[0] if len(below) == 1 else f"({' '.join(below)})"
    return f"{' '.join(above) or '1'}/{divisor}"


def _raised(symbol: str, power: Any) -> str:
    exponent = Fraction(power).limit_denominator()
    if exponent == 1:
        return symbol
    return f"{symbol}^{exponent}" if exponent.denominator == 1 else f"{symbol}^({exponent})"
