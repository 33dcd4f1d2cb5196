"""Two slips with angles that no dimension shows: cycles taken for radians, and the jump at 360°."""

import math
from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from gumcore.errors import quoted
from gumcore.model.conversions import Reckoning, Reckonings
from gumcore.model.quantities import Quantity
from gumcore.model.units import Unit

_NEAR_A_TURN = math.radians(10)
# Just below a gon. Beside an angle in degrees or gon, one in a smaller unit is a correction.
_DEGREE_OR_GON = math.radians(0.89)
_OVERSHOOT = 0.05  # of a turn, by which a reading may lie beyond -180° or 360°


def revolutions_times_pi(reckonings: Reckonings, text: str) -> str:
    """A warning for 2*pi*n with n in rpm."""
    if any(reckoning.revolutions * reckoning.pi > 0 for reckoning in reckonings):
        return (
            f"In {quoted(text)}, 2π is applied twice, since a revolution already counts as 2π rad. "
            "Divide the quantity in revolutions by [1 rev], to count them."
        )
    return ""


def torque_times_cycles(reckonings: Reckonings, text: str) -> str:
    """A warning for the power M*n with n in 1/min."""
    if any(r.has_torque and r.hertz == 1 and not r.pi for r in reckonings):
        return (
            f"In {quoted(text)}, a torque meets a frequency, which counts as rad/s. If that counts "
            "revolutions, multiply it by [1 rev]; if radians, by [1 rad]."
        )
    return ""


def cycles_or_radians(text: str, angular: Reckoning, other: Reckoning, surplus: float) -> str:
    """A warning for two things that are added or equated, though one has more angles in it.

    `surplus` is by how many powers of the radian `angular` exceeds `other`.
    """
    revolutions = angular.revolutions or other.revolutions
    # With a 2π of the user's own, as in n/(2*pi) or n - 2*pi*f, the radian is understood.
    is_understood = angular.pi * surplus < 0 or other.pi * surplus > 0
    if is_understood or not (revolutions or other.hertz == surplus):
        return ""
    return (
        f"{quoted(text)} mixes revolutions, Hz or radians, which differ by 2π: a revolution counts "
        "as 2π rad, and 1 Hz as 1 rad/s. Say what is meant with [1 rev] or [1 rad]: n/[1 rev] "
        "counts revolutions, n/[1 rad] counts radians, and f*[1 rev] is a speed of rotation."
    )


class Direction(NamedTuple):
    """An angle that is added or subtracted."""

    text: str
    radians: float
    sign: int
    reckonings: Reckonings
    is_exact: bool


class Jump(NamedTuple):
    """Two directions that are close, but whose figures are a turn apart."""

    low: str
    high: str
    shows: bool  # in a difference or a mean; in a plain sum, it makes no other direction

    @property
    def warning(self) -> str:
        return (
            f"{quoted(self.low)} and {quoted(self.high)} lie on both sides of the end of the "
            f"circle. To keep them on one branch, add [360°] to {quoted(self.low)}."
        )


def jump_among(angles: Sequence[Direction], earlier: Jump | None) -> Jump | None:
    """The jump among the angles of a sum, if any. `earlier` is one within its terms."""
    if any(_is_added_turn(angle) for angle in angles):
        return None  # the user has seen to it
    return _difference_across_the_end(angles) or earlier or _pair_across_the_end(angles)


def _is_added_turn(angle: Direction) -> bool:
    return angle.is_exact and angle.sign > 0 and math.isclose(angle.radians, math.tau)


def _difference_across_the_end(angles: Sequence[Direction]) -> Jump | None:
    """The jump in 0.3° - 359.9°, which comes to nearly minus a turn."""
    added = [angle for angle in angles if angle.sign > 0]
    subtracted = [angle for angle in angles if angle.sign < 0]
    total = sum(angle.sign * angle.radians for angle in angles)
    if added and subtracted and abs(total + math.tau) < _NEAR_A_TURN:
        highest = max(subtracted, key=lambda angle: angle.radians)
        return Jump(added[0].text, highest.text, shows=True)
    return None


def _pair_across_the_end(angles: Sequence[Direction]) -> Jump | None:
    """The jump between the lowest and the highest direction, as in 0.3° + 359.9°."""
    directions = _without_corrections(angles)
    if not directions:
        return None
    low = min(directions, key=lambda angle: angle.radians)
    high = max(directions, key=lambda angle: angle.radians)
    if abs(high.radians - low.radians - math.tau) < _NEAR_A_TURN:
        # With others among them, these may be the ends of a whole circle of angles.
        middle = (low.radians + high.radians) / 2
        if all(abs(angle.radians - middle) > math.pi / 2 for angle in directions):
            return Jump(low.text, high.text, shows=low.sign != high.sign)
    return None


def _without_corrections(angles: Sequence[Direction]) -> list[Direction]:
    """Leaves out the angles in a small unit, such as arcseconds, and a zero that is subtracted."""
    if not angles:
        return []
    largest = max(angles, key=lambda angle: abs(angle.radians))
    least_scale = min(_DEGREE_OR_GON, largest.reckonings[0].scale)
    return [
        angle
        for angle in angles
        if any(reckoning.scale >= least_scale for reckoning in angle.reckonings)
        and (angle.radians != 0 or angle.sign > 0)
    ]


def turn_in(unit: Unit) -> Fraction | None:
    """The whole circle in this unit, or None if it is no unit of angle."""
    if unit.angle != 1 or unit.dimension:
        return None
    return 2 * Fraction(math.pi) / unit.factor


def on_one_branch(readings: Sequence[Quantity]) -> list[Quantity] | None:
    """Readings such as 359.9° and 0.3° as -0.1° and 0.3°; None unless they cross 360° or ±180°."""
    unit, numbers = readings[0].unit, [reading.number for reading in readings]
    turn, low, high = turn_in(unit), min(numbers), max(numbers)
    if turn is None:
        return None
    are_on_the_circle = -(0.5 + _OVERSHOOT) * turn < low and high < (1 + _OVERSHOOT) * turn
    are_far_apart = low < high - 0.75 * turn
    if not (are_on_the_circle and are_far_apart):
        return None
    shifted = [number - turn * round((number - low) / turn) for number in numbers]
    if max(shifted) - min(shifted) > turn / 4:
        return None
    # The mean stays on the scale of the readings: from 0 to 360°, or from -180° to 180°.
    start = -turn / 2 if low < -turn / 4 else 0
    turns = math.floor((sum(shifted) / len(shifted) - start) / turn)
    return [Quantity(number - turns * turn, unit) for number in shifted]
