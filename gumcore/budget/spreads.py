"""From the way that an entry states its spread to a standard uncertainty and a distribution."""

import math
from dataclasses import dataclass, replace

from gumcore.budget.budget import Derivation, Spread, t_factor
from gumcore.budget.curves import weibull_of_width
from gumcore.budget.distributions import DISTRIBUTIONS, Distribution, find_distribution, in_prose
from gumcore.budget.entries import WIDTH_KEYS, Entry
from gumcore.budget.type_a import evaluate_type_a
from gumcore.budget.widths import Width, WidthReader
from gumcore.errors import InputError, listed
from gumcore.model.angles import turn_in
from gumcore.model.quantities import Quantity
from gumcore.model.units import printed

SPREAD_KEYS = (*WIDTH_KEYS, "limits", "readings", "batches")
# Keys that mean something only beside one of these others.
COMPANIONS = {
    "k": ("expanded",),
    "p": ("expanded",),
    "relative": WIDTH_KEYS,
    "series": ("readings",),
    "pooled": ("readings",),
    "autocorrelation": ("readings",),
}
# The distributions that these keys allow, of which the first is the default.
_IMPLIED_DISTRIBUTIONS = {
    "readings": ("t", "normal"),
    "batches": ("t", "normal"),
    "resolution": ("rectangular",),
}
_FEWEST_DOF_OF_T = 0.5
_NARROW = 0.01  # u over the distance from zero, below which the skew moves no interval by 0.02 u


def read_spread(entry: Entry, estimate: Quantity, whole: Quantity) -> Spread:
    """The standard uncertainty, distribution and degrees of freedom that an entry states.

    `estimate` is that of the entry, and `whole` that of the input of which it may be a component.
    """
    distribution = _distribution(entry)
    way = _way(entry, distribution)
    if entry.has_readings:
        return _spread_of_readings(entry, distribution, WidthReader(entry, estimate, whole))
    dof = _dof(entry, distribution)
    if distribution.positive and estimate.si <= 0:
        raise entry.error(
            f"has the {in_prose(distribution.name)} distribution, which needs a value above zero.",
            "Give its mean as the value.",
        )
    # The u of an exponential distribution is its value, and need not be stated.
    spread = Spread(estimate.si, estimate.unit.difference(), distribution.name, dof)
    if way is not None:
        widths = WidthReader(entry, estimate, whole)
        spread = _SpreadReader(entry, distribution, widths, dof).spread(way)
    if distribution.positive and estimate.unit.offset:
        _require_evident_zero(entry, estimate, spread)
    if distribution.name == "exponential" and not math.isclose(
        spread.standard_uncertainty, estimate.si
    ):
        raise entry.error(
            "has the exponential distribution, whose u is always its value.",
            f'Remove "{way}", or choose the gamma distribution.',
            way or "",
        )
    if distribution.name in ("t", "t-by-sd") and math.isinf(spread.dof):
        return replace(spread, distribution="normal")
    return _with_curve(entry, estimate, spread)


def _with_curve(entry: Entry, estimate: Quantity, spread: Spread) -> Spread:
    if entry.curve:
        derivation = replace(spread.derivation, text="", basis=entry.basis)
        return replace(spread, curve=entry.curve, derivation=derivation)
    if spread.distribution != "weibull" or spread.standard_uncertainty == 0:
        return spread
    curve = weibull_of_width(spread.standard_uncertainty / estimate.si)
    if curve is None:
        cause = "has the weibull distribution, whose u must be from 0.013 % to 400 times its value."
        raise entry.error(cause, "Check both figures, or choose the gamma distribution.")
    return replace(spread, curve=curve)


def _spread_of_readings(entry: Entry, distribution: Distribution, widths: WidthReader) -> Spread:
    s, dof, derivation = evaluate_type_a(entry, widths)
    # A "dof" that only repeats what the readings give does no harm.
    differs = entry.has("dof") and entry.read("dof", entry.amounts.dof) != dof
    if differs or entry.has("reliability"):
        key = "dof" if differs else "reliability"
        cause = f"has its degrees of freedom from {listed([entry.data_key, key])}."
        raise entry.error(cause, f'Remove "{key}".', key)
    if distribution.name == "t" and dof < _FEWEST_DOF_OF_T:
        cause = f"needs degrees of freedom of {_FEWEST_DOF_OF_T} or more."
        raise entry.error(cause, "Check the figure.", "pooled")
    unit = entry.sample.mean.unit.difference()
    name = "normal" if math.isinf(dof) else distribution.name
    return Spread(s / derivation.divisor * unit.factor, unit, name, dof, derivation=derivation)


def _require_evident_zero(entry: Entry, estimate: Quantity, spread: Spread) -> None:
    """A skewed distribution starts at zero: that of the kelvin, or that of the scale?"""
    degrees = abs(estimate.number) * estimate.unit.factor
    is_narrow = spread.standard_uncertainty < _NARROW * degrees
    if not (is_narrow or entry.is_stated_temperature):
        raise entry.error(
            f"has the {in_prose(spread.distribution)} distribution, which could start at 0 K or at "
            f"0 {printed(estimate.unit.symbol)}.",
            'Add "kind: difference" if it is a difference that starts at zero, or '
            '"kind: temperature" if it starts at 0 K.',
            "distribution",
        )


def _way(entry: Entry, distribution: Distribution) -> str | None:
    """The key that states the spread. Only the exponential distribution needs none."""
    ways = [key for key in SPREAD_KEYS if entry.has(key)]
    if len(ways) > 1:
        raise entry.error(
            f"states its spread in more than one way: {listed(ways)}.",
            "Keep one. List independent effects under components.",
            ways[-1],
        )
    if not ways and entry.has("pooled"):
        fix = 'Give them in place of the value, also a single one: "readings: [215 nm]".'
        raise entry.error('has "pooled" but no readings.', fix, "pooled")
    if not ways and distribution.name != "exponential":
        raise entry.missing(
            "states no uncertainty.",
            f"Add one of {', '.join(SPREAD_KEYS)}, from. An exact quantity is a parameter.",
            "u",
        )
    if entry.has_readings and entry.keys.type == "B":
        raise entry.error("has readings, which make it of type A.", 'Remove "type".', "type")
    for key, companions in COMPANIONS.items():
        if entry.has(key) and not any(map(entry.has, companions)):
            fix = f'Remove "{key}", or state the spread by {listed(companions, "or")}.'
            raise entry.error(f'has "{key}", which does not apply to it.', fix, key)
    return ways[0] if ways else None


def _distribution(entry: Entry) -> Distribution:
    """The distribution that is stated or implied, or else the normal one."""
    stated = entry.read("distribution", find_distribution) if entry.has("distribution") else None
    for key, allowed in _IMPLIED_DISTRIBUTIONS.items():
        if entry.has(key):
            stated = stated or DISTRIBUTIONS[allowed[0]]
            if stated.name not in allowed:
                raise entry.error(
                    f"has {key}, which cannot have the {in_prose(stated.name)} distribution.",
                    f'Remove "distribution"; it is then {allowed[0]}.',
                    "distribution",
                )
    if entry.has("half_width"):
        _require_limits(entry, stated, "half_width", "a half_width")
    if entry.has("limits"):
        _require_limits(entry, stated, "limits", "limits")
    distribution = stated or DISTRIBUTIONS["normal"]
    _check_shape_keys(entry, distribution)
    return distribution


def _require_limits(entry: Entry, stated: Distribution | None, key: str, wording: str) -> None:
    if stated is None:
        raise entry.missing(
            f"has {wording} but no distribution.",
            'Add "distribution: rectangular" (or triangular, arcsine).',
            "distribution",
        )
    if not stated.relative_deviation:
        raise entry.error(
            f"has {wording}, but the {in_prose(stated.name)} distribution has no limits.",
            'State "u", or "expanded" with "k", or choose a distribution such as rectangular.',
            key,
        )


def _check_shape_keys(entry: Entry, distribution: Distribution) -> None:
    """A key such as "beta" must stand with its own distribution, and with no other."""
    for other in DISTRIBUTIONS.values():
        is_needed = other is distribution
        if other.shape_key and entry.has(other.shape_key) != is_needed:
            refusal = entry.missing if is_needed else entry.error
            raise refusal(
                f'needs both "{other.shape_key}" and the {other.name} distribution, or neither.',
                "Add the one that is missing.",
                other.shape_key,
            )


def _dof(entry: Entry, distribution: Distribution) -> float:
    """The degrees of freedom, which are infinite unless a key gives them."""
    given = [key for key in ("dof", "reliability") if entry.has(key)]
    if len(given) > 1:
        cause = f"has its degrees of freedom from {listed(given)}."
        raise entry.error(cause, f'Remove "{given[-1]}".', given[-1])
    dof = math.inf
    if "dof" in given:
        dof = entry.read("dof", entry.amounts.dof)
    elif "reliability" in given:
        dof = _dof_of_reliability(entry)
    refusal = entry.error if given else entry.missing
    if distribution.name == "t" and (not given or dof < _FEWEST_DOF_OF_T):
        needs = f"degrees of freedom of {_FEWEST_DOF_OF_T} or more"
        cause = f"has the t distribution, which needs {needs}."
        raise refusal(cause, 'Give them as "dof: …".', "dof")
    if distribution.name == "t-by-sd" and (not given or dof <= 2):
        cause = "has the t-by-sd distribution, which needs more than 2 degrees of freedom."
        fix = 'Give them as "dof: …". With fewer there is no standard deviation, so choose "t".'
        raise refusal(cause, fix, "dof")
    return dof


def _dof_of_reliability(entry: Entry) -> float:
    """ν = ½ (Δu/u)⁻², by GUM G.4.2."""
    reliability = entry.read("reliability", entry.amounts.number)
    if not 0 <= reliability <= 1:
        cause = "has a reliability outside 0 to 100 %."
        fix = 'Give the relative uncertainty of u, such as "25 %" or 0.25.'
        raise entry.error(cause, fix, "reliability")
    return 0.5 * (1 / reliability) ** 2 if reliability else math.inf


@dataclass(frozen=True)
class _SpreadReader:
    entry: Entry
    distribution: Distribution
    widths: WidthReader
    dof: float

    def spread(self, way: str) -> Spread:
        """The spread that this key states, its width divided down to a standard uncertainty."""
        stated = self._from_limits() if way == "limits" else self.entry.read(way, self.widths.read)
        divisor = self._divisor(way)
        is_half_width = way in ("half_width", "limits", "resolution")
        width = stated.size / divisor
        shape = self._shape(width, is_half_width)
        if is_half_width and self.distribution.relative_deviation:
            deviation = self.distribution.relative_deviation(shape)
            width, divisor = width * deviation, divisor / deviation
        return Spread(
            width,
            stated.unit,
            self.distribution.name,
            self.dof,
            shape,
            stated.fraction,
            stated.has_floor,
            self._derivation(way, divisor),
        )

    def _divisor(self, way: str) -> float:
        """That which gives u or a half-width."""
        if way == "expanded":
            return self._coverage_factor()
        return 2 if way == "resolution" else 1

    def _derivation(self, way: str, divisor: float) -> Derivation:
        entry = self.entry
        # A u with degrees of freedom may come from a laboratory's own readings, or from elsewhere.
        is_open = way == "u" and entry.has("dof")
        kind = entry.keys.type or (None if is_open else "B")
        p = entry.read("p", entry.amounts.probability) if entry.has("p") else None
        return Derivation(way, divisor, kind, "" if way == "limits" else entry.text(way), p)

    def _from_limits(self) -> Width:
        """Half the distance between the limits."""
        numbers = [limit.number for limit in self.entry.limits]
        unit = self.entry.limits[0].unit.difference()
        if numbers[0] > numbers[1]:
            fix = "Put the lower one first."
            if turn_in(unit):
                fix += " If they lie on both sides of 360°, write the first like -1° for 359°."
            raise self.entry.error("has its limits reversed.", fix, "limits")
        return Width(float((numbers[1] - numbers[0]) / 2 * unit.factor), unit)

    def _coverage_factor(self) -> float:
        entry = self.entry
        if entry.has("k") == entry.has("p"):
            refusal = entry.error if entry.has("k") else entry.missing
            raise refusal(
                'has an expanded uncertainty, which needs either "k" or "p".',
                'Give one of them, such as "k: 2".',
                "k",
            )
        if entry.has("k"):
            return entry.read("k", entry.amounts.positive)
        if self.distribution.name not in ("normal", "t"):
            raise entry.error(
                f'has "p" with the {in_prose(self.distribution.name)} distribution.',
                'Give "k" instead; "p" serves the normal and t distributions.',
                "p",
            )
        return t_factor(entry.read("p", entry.amounts.probability), self.dof)

    def _shape(self, width: float, is_half_width: bool) -> float:
        """The β of a trapezoid, or the limit tolerance d over the half-width a; else 0."""
        entry = self.entry
        if entry.has("beta"):
            beta = entry.read("beta", entry.amounts.number)
            if not 0 <= beta <= 1:
                fix = "Give the width of the top over the width of the base."
                raise entry.error("has a beta outside 0 to 1.", fix, "beta")
            return beta
        if not entry.has("limit_tolerance"):
            return 0.0
        tolerance = entry.read("limit_tolerance", self._tolerance)
        # If the width is u, the half-width follows from u² = a²/3 + d²/9.
        half_width = width if is_half_width else math.sqrt(max(0, 3 * width**2 - tolerance**2 / 3))
        if tolerance > half_width * (1 + 1e-12):
            cause = "has a limit_tolerance that is larger than its half-width."
            raise entry.error(cause, "Check both figures.", "limit_tolerance")
        return tolerance / half_width if tolerance else 0.0

    def _tolerance(self, text: str) -> float:
        tolerance = self.entry.amounts.difference(text)
        is_relative = self.widths.is_relative
        if is_relative(tolerance) and not any(map(is_relative, self.entry.widths)):
            raise InputError(
                "it could be a fraction of the value or of the half-width.",
                "State it in the unit of the half-width.",
            )
        return self.widths.read(text).size
