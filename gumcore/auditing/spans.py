"""A magnitude that is known only to lie in an interval, as a printed figure is."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

_SLACK = 1e-9  # so that the ends count, whatever binary arithmetic does to them


@dataclass(frozen=True)
class Span:
    """A printed 0.07 is Span(0.065, 0.075, 0.07). No end is negative: signs are kept apart."""

    low: float
    high: float
    point: float  # the best single value

    @classmethod
    def exact(cls, value: float) -> "Span":
        return cls(value, value, value)

    def __mul__(self, other: "Span | float") -> "Span":
        other = other if isinstance(other, Span) else Span.exact(other)
        pairs = ((self.low, other.low), (self.high, other.high), (self.point, other.point))
        # Zero times infinity is zero here, as for a row of nothing with any degrees of freedom.
        return Span(*(a * b if a and b else 0.0 for a, b in pairs))

    def __truediv__(self, other: "Span") -> "Span":
        return self * other**-1

    def __pow__(self, exponent: float) -> "Span":
        low, high, point = (_power(x, exponent) for x in (self.low, self.high, self.point))
        return Span(min(low, high), max(low, high), point)

    def is_below(self, other: "Span") -> bool:
        return self.high < other.low * (1 - _SLACK)

    def meets(self, other: "Span") -> bool:
        """Whether the two have a value in common, which is all that the audit asks of a figure."""
        return not self.is_below(other) and not other.is_below(self)

    def narrowed(self, printed: "Span") -> "Span":
        """What is left once a figure that meets it is printed.

        The printed value itself stays in, because the next figure may be computed from it.
        """
        low, high = sorted((max(self.low, printed.low), min(self.high, printed.high)))
        point = self.point
        if not low <= point <= high:
            point = min(max(printed.point, low), high)
        return Span(min(low, printed.point), max(high, printed.point), point)

    def widened(self, other: "Span") -> "Span":
        """The interval that holds both, with the point of this one."""
        return Span(min(self.low, other.low), max(self.high, other.high), self.point)


def _power(base: float, exponent: float) -> float:
    try:
        return math.pow(base, exponent)
    except (OverflowError, ValueError):  # too large, or one over zero
        return math.inf


def total(spans: Iterable[Span]) -> Span:
    parts = [(span.low, span.high, span.point) for span in spans]
    return Span(*map(sum, zip(*parts, strict=True))) if parts else Span.exact(0.0)


def quadrature(spans: Iterable[Span]) -> Span:
    """The root of the sum of the squares."""
    return total(span**2 for span in spans) ** 0.5
