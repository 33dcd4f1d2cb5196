"""An input or a component as the file states it, and the estimate that it gives."""

import math
import statistics
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import TypeVar

from gumcore.budget.amounts import (
    Amounts,
    first_unit,
    is_formula,
    require_same_dimension,
    with_default_unit,
)
from gumcore.budget.schema import Effect
from gumcore.budget.tree import Spot
from gumcore.errors import InputError, located
from gumcore.model.quantities import Quantity
from gumcore.model.units import NO_UNIT, Unit, parse_unit

Value = TypeVar("Value")

WIDTH_KEYS = ("u", "expanded", "half_width", "resolution")


@dataclass(eq=False)
class Entry:
    keys: Effect
    spot: Spot
    subject: str  # how messages name it
    amounts: Amounts
    parent: "Entry | None" = None  # the input of a component

    def has(self, key: str) -> bool:
        return getattr(self.keys, key, None) is not None

    def read(self, key: str, convert: Callable[[str], Value]) -> Value:
        with located((self.spot / key).place, f'"{key}" of {self.subject}'):
            return convert(getattr(self.keys, key))

    def error(self, cause: str, fix: str, key: str = "") -> InputError:
        return InputError(f"{self.subject} {cause}", fix, (self.spot / key).place)

    @property
    def stated_unit(self) -> Unit | None:
        """The entry's `unit`, else the unit of its value."""
        if self.has("unit"):
            return self.read("unit", parse_unit)
        return first_unit([self.read("value", self.amounts.quantity)] if self.has("value") else [])

    @cached_property
    def bare_unit(self) -> Unit:
        """The unit of its bare numbers."""
        return self.stated_unit or (self.parent.bare_unit if self.parent else NO_UNIT)

    @property
    def value_is_formula(self) -> bool:
        return is_formula(self.keys.value or "") or bool(
            self.parent and self.parent.value_is_formula
        )

    @property
    def widths(self) -> list[Quantity]:
        return [self.read(key, self.amounts.difference) for key in WIDTH_KEYS if self.has(key)]

    @cached_property
    def value(self) -> Quantity | None:
        return self.read("value", self._quantity) if self.has("value") else None

    @cached_property
    def data(self) -> list[Quantity]:
        """The readings or the limits, in the unit of the first."""
        key = "readings" if self.has("readings") else "limits"
        items: list[Quantity] = []
        for index, text in enumerate(getattr(self.keys, key) or []):
            with located((self.spot / key / index).place, f'"{key}" of {self.subject}'):
                item = self._quantity(text)
                items.append(_converted(item, items[0].unit) if items else item)
        return items

    @cached_property
    def centre(self) -> Quantity | None:
        """The mean of the readings, or the midpoint of the limits."""
        if not self.data:
            return None
        return Quantity(statistics.mean(item.number for item in self.data), self.data[0].unit)

    def check_value_against_data(self, key: str) -> None:
        if self.value is None or self.centre is None:
            return
        with located((self.spot / key).place, f'"{key}" of {self.subject}'):
            value = _converted(self.value, self.centre.unit).number
        width = max(abs(item.number - self.centre.number) for item in self.data)
        if not math.isclose(value - self.centre.number, 0, abs_tol=1e-9 * width):
            middle = "mean" if key == "readings" else "midpoint"
            raise self.error(
                f"has a value that is not the {middle} of its {key}.",
                f"Remove the value: the {middle} is the estimate.",
                "value",
            )

    def _quantity(self, text: str) -> Quantity:
        quantity = with_default_unit(self.amounts.quantity(text), self.bare_unit)
        if self.bare_unit.symbol:
            require_same_dimension(quantity.unit, self.bare_unit)
        quantity.unit.to_si(quantity.number)  # refuses a number out of range while it has a place
        return quantity


def _converted(quantity: Quantity, unit: Unit) -> Quantity:
    if bool(quantity.unit.symbol) != bool(unit.symbol) and quantity.number:
        raise InputError("some numbers have a unit and some have none.", 'Add "unit: …".')
    require_same_dimension(quantity.unit, unit, 'Check the units, or give one as "unit: …".')
    si: Fraction = quantity.number * quantity.unit.factor + quantity.unit.offset
    return Quantity((si - unit.offset) / unit.factor, unit)
