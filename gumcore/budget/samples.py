"""A series of readings as numbers: their exact mean, and the deviation of each from it."""

import functools
import itertools
import math
import re
import statistics
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from gumcore import limits
from gumcore.model.angles import on_one_branch, turn_in
from gumcore.model.quantities import Quantity
from gumcore.model.units import Unit

if TYPE_CHECKING:
    from gumcore.tables.columns import Column

Floats = NDArray[np.float64]

# Such as -1.25e-07, and too short to leave the range of a float.
_PLAIN_NUMBER = re.compile(r"-?[0-9]{1,30}(\.[0-9]{1,30})?(e[-+]?[0-9]{1,2})?")


@dataclass(frozen=True, eq=False)
class Sample:
    mean: Quantity
    deviations: Floats  # in the unit of the mean
    listed: tuple[float, ...]  # the readings, unless they are too many to show
    crosses_the_circle: bool  # so its readings were brought onto one branch

    def __len__(self) -> int:
        return len(self.deviations)

    @functools.cached_property
    def sum_of_squares(self) -> float:
        return float(np.sum(self.deviations**2))

    @property
    def standard_deviation(self) -> float:
        return math.sqrt(self.sum_of_squares / (len(self) - 1))


def sample_of(readings: Sequence[Quantity]) -> Sample:
    """The sample of readings that are all in one unit."""
    shifted = on_one_branch(readings)
    numbers = [reading.number for reading in shifted or readings]
    mean = statistics.mean(numbers)
    deviations = np.array([float(number - mean) for number in numbers])
    listed = tuple(map(float, numbers)) if len(numbers) <= limits.LISTED_READINGS else ()
    return Sample(Quantity(mean, readings[0].unit), deviations, listed, shifted is not None)


def sample_of_column(column: "Column", unit: Unit) -> Sample:
    if column.count <= limits.LISTED_READINGS:
        return sample_of([Quantity(Fraction(digits), unit) for digits in column.numbers()])
    return long_sample(column.numbers(), unit)


def split_long_series(texts: Sequence[str]) -> tuple[list[str], str] | None:
    """The digits of many plain readings, and the text that follows each, if that is the same."""
    if len(texts) <= limits.LISTED_READINGS:
        return None
    _, space, symbol = texts[0].partition(" ")
    ending = space + symbol
    numbers = [text.removesuffix(ending) for text in texts if text.endswith(ending)]
    if len(numbers) == len(texts) and all(map(_PLAIN_NUMBER.fullmatch, numbers)):
        return numbers, ending
    return None


def long_sample(numbers: Iterator[str], unit: Unit) -> Sample:
    """The sample of more readings than are listed, for which exact fractions would be slow."""
    # The first reading is subtracted in decimal, so that all of a counter's 18 digits count.
    first = Decimal(next(numbers))
    offsets = (float(Decimal(digits) - first) for digits in numbers)
    from_first = np.fromiter(itertools.chain([0.0], offsets), np.float64)
    shifted = _on_one_branch(Fraction(first), from_first, unit)
    if shifted is not None:
        from_first = shifted
    centre = float(np.mean(from_first))
    mean = Quantity(Fraction(first) + Fraction(centre), unit)
    return Sample(mean, from_first - centre, (), shifted is not None)


def _on_one_branch(first: Fraction, from_first: Floats, unit: Unit) -> Floats | None:
    """`on_one_branch` for a long series, whose two extremes show whether it is needed."""
    low, high = float(from_first.min()), float(from_first.max())
    extremes = [Quantity(first + Fraction(offset), unit) for offset in (low, high)]
    if on_one_branch(extremes) is None:
        return None
    turn = float(turn_in(unit) or 0)
    shifted = from_first - turn * np.round((from_first - low) / turn)
    if np.ptp(shifted) > turn / 4:
        return None
    start = -turn / 2 if first + low < -turn / 4 else 0
    turns = math.floor((first + float(np.mean(shifted)) - start) / turn)
    return np.asarray(shifted - turns * turn, np.float64)
