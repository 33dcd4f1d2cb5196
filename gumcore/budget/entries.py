"""An input or a component as the file states it, and the estimate that it gives."""

import contextlib
import math
import re
from collections.abc import Callable, Collection
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from typing import Any, TypeVar

from gumcore.budget.amounts import Amounts, is_formula, require_same_dimension
from gumcore.budget.anova import Batch, batches_by_label
from gumcore.budget.budget import Output
from gumcore.budget.columns import Logged
from gumcore.budget.curves import Curve
from gumcore.budget.library import Origin
from gumcore.budget.samples import Sample, long_sample, sample_of, split_long_series
from gumcore.budget.schema import BatchSummary, Effect
from gumcore.budget.tree import Spot
from gumcore.errors import InputError, MissingError, located, quoted
from gumcore.model.angles import turn_in
from gumcore.model.notation.quantity_equations import parse_quantity_equation
from gumcore.model.quantities import Quantity
from gumcore.model.temperatures import LOWEST_KELVIN_TEMPERATURE
from gumcore.model.units import NO_UNIT, TEMPERATURE, Unit, parse_unit

Value = TypeVar("Value")

WIDTH_KEYS = ("u", "expanded", "half_width", "resolution")
DATA_KEYS = ("readings", "batches", "limits")
# The parameters of distributions, from which an estimate and a u follow.
CURVE_KEYS = ("median", "minus", "plus", "mode", "location", "shape", "scale", "alpha", "samples")

_GROUPED_DIGITS = re.compile(r"\W*\d+ \d{3}")  # as in 215 204
_FAR_LARGER = 50  # times every other reading


@dataclass(frozen=True)
class Remarks:
    """What the reader of a budget should know of its inputs, each thing once."""

    warnings: list[str]
    notes: list[str]


@dataclass(eq=False)
class Entry:
    """The keys of an input or of a component, with what is needed to read and to cite them."""

    keys: Effect
    spot: Spot
    subject: str  # how messages name it
    amounts: Amounts
    remarks: Remarks
    input_name: str
    input_names: Collection[str]  # of the whole budget
    origin: Origin | None = None
    parent: "Entry | None" = None  # the input of a component
    curve: Curve | None = None  # if its value and u come from the parameters of a distribution
    basis: str = ""  # those parameters in words

    def has(self, key: str) -> bool:
        return getattr(self.keys, key, None) is not None

    def text(self, key: str) -> str:
        return getattr(self.keys, key) or ""

    def read(self, key: str, convert: Callable[[str], Value]) -> Value:
        """The key's text, converted. An error is given the key's place."""
        with located((self.spot / key).place, f'"{key}" of {self.subject}'):
            return convert(self.text(key))

    def error(self, cause: str, fix: str, key: str = "") -> InputError:
        spot = self.spot / key if key else self.spot
        return InputError(f"{self.subject} {cause}", fix, spot.place)

    def missing(self, cause: str, fix: str, key: str) -> MissingError:
        return MissingError(f"{self.subject} {cause}", fix, (self.spot / key).place)

    def warn(self, warning: str) -> None:
        self.remarks.warnings.append(warning)

    @property
    def is_difference(self) -> bool:
        """Whether its degrees count from no zero: as it states, or as the model has shown."""
        if self.has("kind"):
            return self.keys.kind == "difference"
        if self.parent:
            return self.parent.is_difference
        return self.input_name in self.amounts.parameters.survey.reading

    @property
    def is_stated_temperature(self) -> bool:
        return any(entry.keys.kind == "temperature" for entry in (self, self.parent) if entry)

    @cached_property
    def _unit_giver(self) -> "Entry | None":
        """The entry whose `unit` or value gives this one's bare numbers their unit."""
        if self.has("unit") or (self.has("value") and self._written_value.unit.symbol):
            return self
        return self.parent._unit_giver if self.parent else None

    @cached_property
    def _written_value(self) -> Quantity:
        return self.read("value", self.amounts.quantity)

    @cached_property
    def bare_unit(self) -> Unit:
        """The unit of the numbers that it writes without one."""
        giver = self._unit_giver
        if giver is None:
            return NO_UNIT
        if giver.has("unit"):
            unit = giver.read("unit", parse_unit)
            self.amounts.units_read.append(unit)
            return unit
        return giver._written_value.unit

    def with_unit(self, quantity: Quantity) -> Quantity:
        """The quantity, in the entry's unit if it has none of its own."""
        if quantity.unit.symbol:
            return quantity
        giver = self._unit_giver
        by_value = giver.text("value") if giver and not giver.has("unit") else ""
        if quantity.number and not self.amounts.has_one_unit(by_value):
            raise InputError(
                f"it has no unit, and the value {quoted(by_value)} could be in more than one.",
                "Add its unit.",
            )
        return Quantity(quantity.number, self.bare_unit)

    @property
    def value_is_formula(self) -> bool:
        return is_formula(self.text("value")) or bool(self.parent and self.parent.value_is_formula)

    @property
    def widths(self) -> list[Quantity]:
        """The widths that it states, as written. A quantity equation gives its constant terms."""
        widths: list[Quantity] = []
        for key in filter(self.has, WIDTH_KEYS):
            with contextlib.suppress(InputError):  # which the reading of the spread will raise
                if self.amounts.is_equation(self.text(key)):
                    widths += self.read(key, parse_quantity_equation).constants
                else:
                    widths.append(self.read(key, self.amounts.difference))
        return widths

    @cached_property
    def value(self) -> Quantity | None:
        return self.read("value", self.quantity) if self.has("value") else None

    @property
    def imported(self) -> Output | None:
        """The output of another budget that it stands for, if it has a "from"."""
        if self.origin is None:
            return None
        index = self.amounts.index if self.origin.is_array else None
        return self.origin.outputs[index or 0]

    @property
    def estimate(self) -> Quantity | None:
        """Its value, or else that which its data or its import gives."""
        return self.value or self.centre

    @property
    def data_key(self) -> str:
        """The key of the data that give both its estimate and its spread, or ""."""
        return next(filter(self.has, DATA_KEYS), "")

    @property
    def has_readings(self) -> bool:
        return self.has("readings") or self.has("batches")

    @cached_property
    def limits(self) -> list[Quantity]:
        return self._in_one_unit(self.keys.limits or [], "limits", self.spot / "limits")

    @cached_property
    def sample(self) -> Sample:
        """Its readings, or the means of its batches."""
        if self.has("batches"):
            return sample_of([batch.mean for batch in self.batches])
        return self._sample_at(self.keys.readings or [], "readings", self.spot / "readings")

    @cached_property
    def samples(self) -> Sample:
        """The draws that stand for its distribution."""
        return self._sample_at(self.keys.samples or [], "samples", self.spot / "samples")

    @cached_property
    def batches(self) -> list[Batch]:
        """Its batches, in the unit of the first."""
        stated: list[Any] | Logged = self.keys.batches or []
        spot = self.spot / "batches"
        if isinstance(stated, Logged):
            sample = self._sample_at(stated, "batches", spot)
            batches = batches_by_label(sample, stated.column.labels, stated.column.groups)
        else:
            batches = [self._batch(item, index) for index, item in enumerate(stated)]
        if len(batches) < 2:
            fix = 'Give two or more, or list its numbers as "readings".'
            raise self.error("has fewer than two batches.", fix, "batches")
        with located(spot.place, f'"batches" of {self.subject}'):
            return [self._in_unit_of(batch, batches[0].mean) for batch in batches]

    def _batch(self, stated: list[str] | Logged | BatchSummary, index: int) -> Batch:
        label, spot = str(index + 1), self.spot / "batches" / index
        if isinstance(stated, BatchSummary):
            with located(spot.place, f"batch {label} of {self.subject}"):
                mean, s = (
                    self.quantity(stated.mean),
                    self.with_unit(self.amounts.quantity(stated.s)),
                )
                if bool(s.unit.symbol) != bool(mean.unit.symbol) or s.number < 0:
                    raise InputError("its s is negative, or lacks a unit.", "Write it like 60 µV.")
                require_same_dimension(s.unit, mean.unit)
            deviation = float(s.number * s.unit.factor / mean.unit.factor)
            return Batch(label, stated.n, mean, (stated.n - 1) * deviation**2)
        if isinstance(stated, Logged):
            label = stated.column.heading.text
        sample = self._sample_at(stated, "batches", spot)
        return Batch(label, len(sample), sample.mean, sample.sum_of_squares, sample.listed)

    def _in_unit_of(self, batch: Batch, like: Quantity) -> Batch:
        unit = batch.mean.unit
        if unit == like.unit:
            return batch
        readings = (Quantity(Fraction(x), unit).converted(like.unit) for x in batch.readings)
        return batch._replace(
            mean=self.converted(batch.mean, like),
            sum_of_squares=batch.sum_of_squares * float(unit.factor / like.unit.factor) ** 2,
            readings=tuple(float(reading.number) for reading in readings),
        )

    def _sample_at(self, readings: list[str] | Logged, key: str, spot: Spot) -> Sample:
        """The sample of a list or a column, in the unit of its first reading."""
        if isinstance(readings, Logged):
            with located(spot.place, f'"{key}" of {self.subject}'):
                unit = self.quantity(f"1 {readings.unit.symbol}".strip()).unit
            sample = readings.sample(unit)
        elif plain := self._plain_series(readings):
            sample = plain
        else:
            items = self._in_one_unit(readings, key, spot)
            self._refuse_joined_readings(readings, items, key)
            sample = sample_of(items)
        if sample.crosses_the_circle:
            note = f"The readings of {self.subject} cross the end of the circle, so they are "
            self.remarks.notes.append(note + "brought onto one branch.")
        return sample

    def _plain_series(self, readings: list[str]) -> Sample | None:
        """The quick way for a long series in one unit. Any fault is left to the slow way."""
        series = split_long_series(readings)
        if series is None:
            return None
        numbers, ending = series
        try:
            one = self.quantity(f"1.0{ending}")
        except InputError:
            return None
        # An ending with a digit of its own could go on with the number, as in "1 000 mm".
        if one.number != 1 or re.match(r"\s*\d(?!/)", ending):
            return None
        return long_sample(iter(numbers), one.unit)

    def _in_one_unit(self, texts: list[str], key: str, spot: Spot) -> list[Quantity]:
        items: list[Quantity] = []
        for index, text in enumerate(texts):
            with located((spot / index).place, f'"{key}" of {self.subject}'):
                item = self.quantity(text)
                items.append(self.converted(item, items[0]) if items else item)
        return items

    def _refuse_joined_readings(self, texts: list[str], items: list[Quantity], key: str) -> None:
        """Without its comma, "215 204" reads as one number with grouped digits."""
        sizes = {text: abs(item.number) for text, item in zip(texts, items, strict=True)}
        ungrouped = [size for text, size in sizes.items() if not _GROUPED_DIGITS.match(text)]
        if not ungrouped:
            return
        most = _FAR_LARGER * max(ungrouped)
        for text, size in sizes.items():
            if size > most:
                fix = "Put a comma between each two readings."
                raise self.error(f"has the reading {quoted(text)}.", fix, key)

    @cached_property
    def centre(self) -> Quantity | None:
        """The mean of the readings, the midpoint of the limits, or the imported estimate."""
        if output := self.imported:
            if not math.isfinite(output.node.value):
                fix = "Check that budget on its own."
                raise self.error(
                    "comes from an output with no value at its estimates.", fix, "from"
                )
            if output.kind and self.keys.kind not in (None, output.kind):
                fix = 'Remove "kind", or mend that budget.'
                raise self.error(f"comes from an output that is a {output.kind}.", fix, "kind")
            return Quantity.from_si(output.node.value, output.unit)
        if self.has_readings:
            return self.sample.mean
        if self.has("limits"):
            lower, upper = self.limits
            return Quantity((lower.number + upper.number) / 2, lower.unit)
        return None

    @property
    def _reach(self) -> float:
        """How far its data lie from their centre."""
        if self.has_readings:
            return float(abs(self.sample.deviations).max())
        return float(abs(self.limits[1].number - self.limits[0].number) / 2)

    def check_value_against_data(self) -> None:
        """Refuses a value that is not the mean of the readings, or the midpoint of the limits."""
        key = self.data_key
        if not key or self.value is None or self.centre is None:
            return
        with located((self.spot / key).place, f'"{key}" of {self.subject}'):
            value = self.converted(self.value, self.centre).number
        turn = turn_in(self.centre.unit) if self.has_readings else None
        gap = abs(value - self.centre.number)
        if turn:  # 359.9° is the mean of readings that were brought to -0.1°
            gap = min(gap, abs(gap - turn))
        if gap <= 1e-9 * self._reach:
            return
        if self.has_readings:
            fix = "Remove the value: the mean is the estimate."
            raise self.error("has a value that is not the mean of its readings.", fix, "value")
        fix = "Limits are the lowest and the highest value. For ± about the value, use half_width."
        raise self.error("has a value that is not the midpoint of its limits.", fix, "value")

    def quantity(self, text: str) -> Quantity:
        """A point on the entry's scale, such as its value or a limit."""
        quantity = self.with_unit(self.amounts.quantity(text))
        if self.bare_unit.symbol:
            require_same_dimension(quantity.unit, self.bare_unit)
        if self.has("kind") and quantity.unit.dimension != TEMPERATURE and quantity.unit.symbol:
            raise InputError('"kind" is for quantities in K, °C or °F.', "Remove it.")
        if self.is_difference:
            quantity = replace(quantity, unit=quantity.unit.difference())
        quantity.unit.to_si(quantity.number)  # refuses a number out of range while it has a place
        return quantity

    def converted(self, quantity: Quantity, like: Quantity) -> Quantity:
        """The quantity in the unit of another reading or limit."""
        unit = like.unit
        if quantity.unit == unit:
            return quantity
        if bool(quantity.unit.symbol) != bool(unit.symbol) and quantity.number:
            raise InputError("some numbers have a unit and some have none.", 'Add "unit: …".')
        require_same_dimension(quantity.unit, unit, 'Check the units, or give one as "unit: …".')
        if unit.dimension and quantity.unit.angle != unit.angle:
            raise InputError("some count revolutions or radians, and some do not.", "Use one unit.")
        is_cold = min(quantity.si, like.si) < LOWEST_KELVIN_TEMPERATURE
        if quantity.unit.offset != unit.offset and is_cold and not self.is_stated_temperature:
            raise InputError(
                "temperatures stand beside differences of temperature.",
                "Give temperatures in degC, and what is added to them in K.",
            )
        return quantity.converted(unit)
