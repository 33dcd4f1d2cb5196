"""The figures of one measurand, which all end at the same decimal place."""

import math
from dataclasses import dataclass, replace

from gumcore.comparison.results import Equivalence, LabResult, MeasurandResult
from gumcore.report import figures
from gumcore.report.document import Cell, Figure, Pair
from gumcore.rounding import format_uncertainty

_MOST_FURTHER_DIGITS = 2
_SMALL = 0.1  # of the smallest u; a U(d) below it keeps one significant digit


@dataclass(frozen=True)
class Place:
    """The last digit of the smallest u that was reported for the measurand."""

    scale: float

    @classmethod
    def of(cls, m: MeasurandResult) -> "Place":
        return cls(min((lab.u for lab in m.labs if lab.u), default=m.u_reference))

    @classmethod
    def as_reported(cls, m: MeasurandResult) -> "Place":
        """Up to two digits more, if the results have them, since each laboratory checks its own."""
        usual = cls.of(m)
        values = [result.value for result in m.labs]
        if not usual.scale or any(map(math.isnan, values)):
            return usual
        uncertainties = [result.u for result in m.labs if result.u]
        # A u that was worked out, from U or from a formula, has more digits than any place shows.
        for numbers in ([*values, *uncertainties], values):
            for more in range(_MOST_FURTHER_DIGITS + 1):
                place = cls(usual.scale / 10**more)
                if all(map(place.shows_whole, numbers)):
                    return place
        return usual

    def shows_whole(self, number: float) -> bool:
        return math.isclose(float(self.figure(number).shown), number, rel_tol=1e-14)

    def figure(self, value: float) -> Figure:
        return figures.estimate(value, self.scale)

    def expanded(self, value: float) -> Figure:
        """That of a result which all but makes the reference value must not read as zero."""
        if 0 < value < _SMALL * self.scale:
            return Figure(format_uncertainty(value, 1), value)
        return self.figure(value)

    def with_spread(self, value: float, spread: float | None) -> Cell:
        if spread is None:
            return self.figure(value)
        return Pair(self.figure(value), self.expanded(spread))

    def degree(self, degree: LabResult | Equivalence) -> Cell:
        return self.with_spread(degree.d, degree.U_d)

    def interval(self, ends: tuple[float, float]) -> Pair:
        return Pair(self.figure(ends[0]), self.figure(ends[1]), "[{}, {}]")


def p_value(p: float) -> Figure:
    """To two significant digits, like an uncertainty."""
    return figures.uncertainty(p)


def starred(cell: Cell) -> Cell:
    """A mark that needs no colour. A lone figure can have none, as it must stay a number."""
    return replace(cell, pattern=cell.pattern + "*") if isinstance(cell, Pair) else cell
