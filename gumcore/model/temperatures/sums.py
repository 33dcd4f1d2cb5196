"""Sums of quantities in K, °C or °F, and what the model does with them.

Take `alpha*(t + c - [20 degC])`, with t = 20.5 °C and c = 0.1 °C.

- t, c and [20 degC] are the *summands* of a *sum*, with the weights 1, 1 and -1.
- A summand is *on a scale* if it is written in °C or °F, whose zero is not that of the kelvin.
- A *reading* says which summands are temperatures and which are differences. By their *looks*,
  all that are on a scale are temperatures, and so is any stated value of 100 K or more.
- The *count* of a sum adds up the weights of its temperatures. A count of 1 makes the sum a
  temperature, and 0 a difference. Here it is 1 by looks, and 0 if c is read as a difference.
- A *use* of a sum has a *need*. This sum is used as a factor, which must not depend on the zero
  of a scale. So the only reading that meets the need is that in which c is a difference.
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from enum import Enum, auto
from typing import Literal

from gumcore.errors import InputError, Place, quoted
from gumcore.length.air import ICE_POINT
from gumcore.model.units import Unit, parse_unit
from gumcore.rounding import format_number

StatedKind = Literal["temperature", "difference"]
Origin = Literal["input", "constant", "product"]
# A reading is held as the keys of the summands that are read otherwise than their looks suggest.
Reading = frozenset[str]
BY_LOOKS: Reading = frozenset()

# A value in kelvin looks like a temperature from here up.
LOWEST_KELVIN_TEMPERATURE = 100.0
# From here up it is hardly a difference, unless a greater one stands beside it.
SURELY_THERMODYNAMIC = 200.0

_ICE_POINT_TOLERANCE = 0.2  # kelvin, so that 273 K and 273.16 K count too
_COLDEST_WHOLE_CELSIUS = -100


@dataclass(frozen=True, eq=False)
class Summand:
    """An input, a constant, or a product that has the dimension of temperature."""

    key: str  # the same in every build of a budget, and for all the elements of an array
    name: str
    origin: Origin
    number: float  # in the unit in which it is written
    degree: float  # the size of that unit in kelvin
    zero: float  # the zero of that unit in kelvin, so 0 unless it is °C or °F
    stated: StatedKind | None
    place: Place | None
    survey: "Survey"

    @property
    def is_on_a_scale(self) -> bool:
        return self.zero != 0

    @property
    def size(self) -> float:
        """Its value in kelvin if it is a difference."""
        return self.number * self.degree

    @property
    def is_ice_point(self) -> bool:
        """Whether it is the constant 273.15 K, with which people convert by hand."""
        return self.origin == "constant" and abs(self.size - ICE_POINT) < _ICE_POINT_TOLERANCE

    @property
    def is_whole_celsius(self) -> bool:
        """Whether it is a constant such as 293.15 K, which nobody means as a difference."""
        celsius = self.size - ICE_POINT
        is_whole = abs(celsius - round(celsius)) < 1e-9 and celsius > _COLDEST_WHOLE_CELSIUS
        return self.is_ice_point or (self.origin == "constant" and is_whole)

    @property
    def is_zero_of_scale(self) -> bool:
        """Whether it is the constant [0 degC], with which a model counts from the ice point."""
        return self.origin == "constant" and self.number == 0

    def is_temperature(self, reading: Reading) -> bool:
        if self.stated:
            return self.stated == "temperature"
        is_large = self.origin != "product" and self.size >= LOWEST_KELVIN_TEMPERATURE
        looks_like_one = self.is_on_a_scale or is_large
        return not looks_like_one if self.key in reading else looks_like_one

    def kelvins(self, reading: Reading) -> float:
        return self.size + (self.zero if self.is_temperature(reading) else 0.0)


@dataclass(frozen=True, eq=False)
class Sum:
    """Summands with their weights."""

    weights: Mapping[Summand, float]

    @classmethod
    def of(cls, sums: Iterable["Sum"]) -> "Sum":
        weights: dict[Summand, float] = {}
        for part in sums:
            for summand, weight in part.weights.items():
                weights[summand] = weights.get(summand, 0.0) + weight
        return cls(weights)

    def times(self, factor: float) -> "Sum":
        return Sum({summand: weight * factor for summand, weight in self.weights.items()})

    @property
    def survey(self) -> "Survey":
        return next(iter(self.weights)).survey

    @property
    def on_a_scale(self) -> list[Summand]:
        """The summands that are written in °C or °F, whichever kind they are."""
        return [summand for summand in self.weights if summand.is_on_a_scale]

    def temperatures(self, reading: Reading) -> list[Summand]:
        return [summand for summand in self.weights if summand.is_temperature(reading)]

    def count(self, reading: Reading) -> float:
        """The net number of temperatures: 1 in t or a mean, 0 in t1 - t2, and 2 in t1 + t2."""
        return _net([self.weights[summand] for summand in self.temperatures(reading)])

    def count_on_a_scale(self, reading: Reading) -> float:
        """The net number of those temperatures that are written in °C or °F."""
        return _net([self.weights[s] for s in self.temperatures(reading) if s.is_on_a_scale])

    def have_one_sign(self, first: Summand, second: Summand) -> bool:
        return self.weights[first] * self.weights[second] > 0

    def have_opposite_signs(self, first: Summand, second: Summand) -> bool:
        return self.weights[first] * self.weights[second] < 0

    def kelvins(self, reading: Reading) -> float:
        return sum(weight * summand.kelvins(reading) for summand, weight in self.weights.items())

    @property
    def is_temperature(self) -> bool:
        return self.count(self.survey.reading) == 1

    @property
    def is_on_a_scale(self) -> bool:
        """Whether it is a temperature that comes from one in °C or °F."""
        return self.is_temperature and self.count_on_a_scale(self.survey.reading) != 0

    @property
    def is_certain(self) -> bool:
        """Whether the kind of its largest summand is known from more than its size."""
        largest = max(self.weights, key=lambda summand: abs(summand.size))
        return largest.stated is not None or largest.is_on_a_scale

    def use(self, need: "Need", text: str, unit: Unit | None = None) -> None:
        """Records that the model uses this sum, which it writes as `text`."""
        self.survey.record(Use(self, need, text, unit))


def _net(weights: list[float]) -> float:
    """A sum in which three thirds make exactly 1, and cancel exactly against it."""
    net, rounding = sum(weights), 1e-14 * sum(map(abs, weights))
    for whole in (0.0, 1.0):
        if abs(net - whole) <= rounding:
            return whole
    return net


class Need(Enum):
    """What a sum must be where it is used."""

    FACTOR = auto()  # free of the zero of any scale
    RESULT = auto()  # either a temperature or a difference
    AMBIENT = auto()  # a temperature, which anything in kelvin may be
    TEMPERATURE = auto()  # as the user has stated
    DIFFERENCE = auto()  # likewise


@dataclass(frozen=True, eq=False)
class Use:
    """One place in the model where a sum is multiplied, passed to a function, or reported."""

    sum: Sum
    need: Need
    text: str
    unit: Unit | None = None  # in which a result is shown

    @property
    def zero(self) -> float:
        """The zero of the unit in which it is shown, in kelvin."""
        return float(self.unit.offset) if self.unit else 0.0

    @property
    def is_shown_on_a_scale(self) -> bool:
        return self.zero != 0

    @property
    def is_shown_in_celsius(self) -> bool:
        return self.unit is not None and self.is_shown_on_a_scale and self.unit.factor == 1

    def is_met(self, reading: Reading) -> bool:
        count = self.sum.count(reading)
        match self.need:
            case Need.FACTOR:
                return count == 0 or self.sum.count_on_a_scale(reading) == 0
            case Need.RESULT if count in (0, 1):
                return True
            case Need.RESULT:  # any multiple has a meaning, as long as all of it is in kelvin
                return self.sum.count_on_a_scale(reading) == 0 and not self.is_shown_on_a_scale
            case Need.AMBIENT:
                return count == 1 or not self.sum.on_a_scale
            case Need.TEMPERATURE:
                return count == 1
            case Need.DIFFERENCE:
                return count == 0

    def figure(self, reading: Reading) -> float:
        """The sum in kelvin, counted from the zero of the unit in which it is shown."""
        is_temperature = self.sum.count(reading) == 1
        return self.sum.kelvins(reading) - (self.zero if is_temperature else 0.0)

    def refusal(self, reading: Reading) -> InputError:
        """The error for a need that this reading does not meet."""
        count = self.sum.count(reading)
        on_a_scale = [s for s in self.sum.temperatures(reading) if s.is_on_a_scale]
        if on_a_scale and self.need is not Need.DIFFERENCE and count != 0:
            return self._depends_on_the_zero(on_a_scale)
        if self.need is Need.AMBIENT and count == 0:
            celsius = format_number(self.sum.kelvins(reading) - ICE_POINT, 6)
            return InputError(
                f"{quoted(self.text)} is a difference, and as a temperature comes to {celsius} °C.",
                "Give the temperature itself, with nothing subtracted from it.",
            )
        wanted = {Need.DIFFERENCE: "a difference", Need.RESULT: "a temperature or a difference"}
        return InputError(
            f"{quoted(self.text)} must be {wanted.get(self.need, 'a temperature')}, but the "
            f"temperatures in it count {count:.3g} in all.",
            'Give each input in it "kind: temperature" or "kind: difference", and do not add or '
            "subtract 273.15 K to convert.",
        )

    def _depends_on_the_zero(self, on_a_scale: list[Summand]) -> InputError:
        products = [s for s in self.sum.weights if s.origin == "product" and not s.stated]
        if products and all(self.sum.weights[summand] < 0 for summand in on_a_scale):
            return InputError(
                f"{quoted(on_a_scale[0].name)} is subtracted from {quoted(products[0].name)}, "
                "which counts as a difference.",
                "If that gives a temperature in °C, write it as (… + [0 degC]).",
            )
        culprit = _likeliest_difference(on_a_scale)
        kind = ' or add "kind: difference"' if culprit.origin == "input" else ""
        return InputError(
            f"{quoted(culprit.name)} is a temperature on the Celsius or Fahrenheit scale, and "
            "scaling or summing such temperatures is ambiguous.",
            f"If it is a difference, give it in K{kind}. Otherwise subtract a reference, as in "
            "(t - [20 degC]) or (t - [0 degC]), or write kelvin(t) for the thermodynamic "
            "temperature, with no 273.15 added.",
        )


def _likeliest_difference(summands: list[Summand]) -> Summand:
    """The first whose kind is not stated, unless a later one is less than half as large."""
    unstated = [summand for summand in summands if not summand.stated] or summands
    smaller = (s for s in unstated if 2 * abs(s.number) < abs(unstated[0].number))
    return next(smaller, unstated[0])


@dataclass(eq=False)
class Survey:
    """The uses of temperatures in one build of a budget."""

    reading: Reading = BY_LOOKS
    is_strict: bool = False  # whether a use that is not met is an error at once
    uses: list[Use] = field(default_factory=list)
    _known: dict[tuple[object, ...], Use] = field(default_factory=dict)

    def record(self, use: Use) -> None:
        if self.is_strict and not use.is_met(self.reading):
            raise use.refusal(self.reading)
        # One object stands for equal uses, so that a sweep can tell that none has changed.
        self.uses.append(self._known.setdefault((use.sum, use.need, use.text, use.unit), use))

    def summand(
        self,
        key: str,
        name: str,
        origin: Origin,
        kelvins: float,
        unit: Unit,
        stated: StatedKind | None = None,
        place: Place | None = None,
    ) -> Sum:
        """A sum of one new summand. `kelvins` and `unit` are as the present reading has them."""
        written = parse_unit(unit.symbol) if key in self.reading else unit
        if written.is_temperature_interval:
            stated = "difference"
        degree, zero = float(written.factor), float(written.offset)
        number = unit.from_si(kelvins)
        return Sum({Summand(key, name, origin, number, degree, zero, stated, place, self): 1.0})
