"""Turns a distribution that is stated by its own parameters into a value and a u.

These are its expectation and its standard deviation, which is what the GUM takes (4.1.6).
"""

import math
from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from gumcore.budget import curves
from gumcore.budget.budget import t_factor
from gumcore.budget.curves import Curve
from gumcore.budget.distributions import find_distribution, in_prose
from gumcore.budget.entries import CURVE_KEYS, Entry
from gumcore.budget.spreads import COMPANIONS, SPREAD_KEYS
from gumcore.budget.widths import WidthReader
from gumcore.errors import listed, located, quoted
from gumcore.model.quantities import Quantity
from gumcore.model.units import with_unit
from gumcore.rounding import format_number

_FIGURE_KEYS = ("value", *SPREAD_KEYS, *CURVE_KEYS, *COMPANIONS, "beta", "limit_tolerance")
_NO_LIMIT = ("inf", ".inf", "infinity", "∞")
_FARTHEST_TAIL = 30  # standard deviations, beyond which a limit is likely a slip
_NARROWEST_CUT = 1e-6  # standard deviations between the limits
_BETA_SHAPES = (0.05, 1e6)
_RATES = (1e-9, 1e15)  # above which a double no longer holds each count
_FEW_SAMPLES = 100


class _Placed(NamedTuple):
    """A standard form in its place: the quantity is origin + scale × form."""

    curve: Curve
    origin: Quantity
    scale: float  # in the unit of the origin


def with_moments(entry: Entry) -> Entry:
    """The entry with a value and a u in place of the parameters of its distribution, if any."""
    name = _distribution_of(entry)
    if name is None:
        return entry
    form = _FORMS[name]
    _check_keys(entry, in_prose(name), form)
    curve, origin, scale = form.read(entry)
    expectation = origin.number + Fraction(scale * curve.expectation)
    deviation, symbol = scale * curve.deviation, origin.unit.symbol
    if symbol == "1":
        symbol = ""
    moments = {
        "value": repr(float(expectation)),
        "u": repr(deviation),
        "unit": symbol or entry.keys.unit,
        "relative": False,
        "distribution": name,
    }
    keys = entry.keys.model_copy(update=dict.fromkeys(_FIGURE_KEYS) | moments)
    basis = _in_words(entry, form)
    # As many digits as show the estimate to a hundredth of u.
    digits = 3 + int(math.log10(max(1.0, abs(expectation) / deviation)))
    estimate = with_unit(format_number(float(expectation), min(digits + 1, 15)), symbol)
    entry.remarks.notes.append(
        f"The estimate of {entry.subject} is the expectation of its {in_prose(name)} "
        f"distribution ({basis}), {estimate}, and u is the standard deviation, "
        f"{with_unit(format_number(deviation, 3), symbol)}."
    )
    return replace(entry, keys=keys, curve=curve, basis=basis)


def _distribution_of(entry: Entry) -> str | None:
    """The name of its distribution, if that is to be read here."""
    given = [key for key in CURVE_KEYS if entry.has(key)]
    name = entry.read("distribution", find_distribution).name if entry.has("distribution") else ""
    if name == "triangular" and "mode" in given:
        return "asymmetric-triangular"
    if name == "weibull" and not given:  # it has a value and a u already
        return None
    if name in _FORMS:
        return name
    if not given:
        return None
    takers = [taker for taker, form in _FORMS.items() if given[0] in form.needs]
    if not name and takers in (["asymmetric"], ["samples"]):
        return takers[0]
    raise entry.error(
        f'has "{given[0]}", which is for the {listed(takers, "or")} distribution.',
        f"Name that distribution, and write it like {_FORMS[takers[0]].example}.",
        given[0],
    )


def _check_keys(entry: Entry, name: str, form: "_Form") -> None:
    fix = f"Write it like {form.example}."
    if entry.has("value") and "value" not in form.needs:
        raise entry.error(
            f"has a value, but its estimate is the expectation of its {name} distribution.",
            f'Leave "value" out. {fix}',
            "value",
        )
    for key in _FIGURE_KEYS:
        if key in form.needs and not entry.has(key):
            raise entry.error(f'has the {name} distribution, which needs "{key}".', fix)
        if entry.has(key) and key not in (*form.needs, *form.allows):
            raise entry.error(
                f'has "{key}", which the {name} distribution does not take.', fix, key
            )


def _in_words(entry: Entry, form: "_Form") -> str:
    """The parameters as the file has them, such as "limits 0 mm to 3 mm, mode 1 mm"."""
    if entry.has("samples"):
        return f"{len(entry.samples)} samples"
    words = []
    for key in filter(entry.has, (*form.needs, *form.allows)):
        text = " to ".join(entry.keys.limits or ()) if key == "limits" else entry.text(key)
        words.append(f"{key} {text}")
    return ", ".join(words)


def _positions(entry: Entry, texts: list[str], key: str) -> list[Quantity]:
    """Points on the scale of the quantity, in one unit. A bare zero takes that of the others."""
    with located((entry.spot / key).place, f'"{key}" of {entry.subject}'):
        points = [entry.quantity(text) for text in texts]
        like = next((point for point in points if point.unit.symbol), points[0])
        return [
            entry.converted(point, like)
            if point.number or point.unit.symbol
            else Quantity(point.number, like.unit)
            for point in points
        ]


def _widths(entry: Entry, about: str, keys: list[str]) -> tuple[Quantity, list[float]]:
    """The point that the key `about` gives, and the widths of these keys in its unit."""
    point = entry.read(about, entry.quantity)
    if not (point.number or point.unit.symbol):  # a bare zero is zero in any unit
        units = (entry.read(key, entry.amounts.difference).unit for key in keys)
        absolute = (unit for unit in units if unit.symbol and not unit.is_ratio)
        point = Quantity(point.number, next(absolute, point.unit))
    for key in keys:
        if entry.parent and entry.amounts.is_equation(entry.text(key)):
            cause = f'has a formula of the reading as "{key}", which a component cannot have.'
            raise entry.error(cause, "Give the figure.", key)
    as_value = replace(entry, keys=entry.keys.model_copy(update={"value": entry.text(about)}))
    reader = WidthReader(as_value, point, point)
    sizes = [entry.read(key, reader.read).size for key in keys]
    return point, [point.unit.difference_from_si(size) for size in sizes]


def _require_order(entry: Entry, lower: float | Fraction, upper: float | Fraction) -> None:
    if lower >= upper:
        cause = "has limits that are reversed or equal."
        raise entry.error(cause, "Put the lower one first.", "limits")


def _number_within(entry: Entry, key: str, bounds: tuple[float, float]) -> float:
    number, (least, most) = entry.read(key, entry.amounts.number), bounds
    if not least <= number <= most:
        cause = f"has {quoted(key)} outside {least:g} to {most:g}."
        raise entry.error(cause, "Check the figure, or choose another distribution.", key)
    return number


def _triangle(entry: Entry) -> _Placed:
    texts = [*(entry.keys.limits or ()), entry.text("mode")]
    lower, upper, mode = _positions(entry, texts, "limits")
    _require_order(entry, lower.number, upper.number)
    if not lower.number <= mode.number <= upper.number:
        fix = "Give the most probable value, on the same scale as the limits."
        raise entry.error("has a mode outside its limits.", fix, "mode")
    width = upper.number - lower.number
    return _Placed(
        curves.triangle(float((mode.number - lower.number) / width)), lower, float(width)
    )


def _beta(entry: Entry) -> _Placed:
    lower, upper = _positions(entry, entry.keys.limits or [], "limits")
    _require_order(entry, lower.number, upper.number)
    a, b = (_number_within(entry, key, _BETA_SHAPES) for key in ("alpha", "beta"))
    return _Placed(curves.beta(a, b), lower, float(upper.number - lower.number))


def _weibull(entry: Entry) -> _Placed:
    shape = _number_within(entry, "shape", curves.WEIBULL_SHAPES)
    scale = entry.read("scale", entry.quantity)
    if scale.number <= 0 or scale.unit.offset:
        cause = "needs a scale above zero, in a unit that starts at zero."
        raise entry.error(cause, "Check the figure. Give degrees in K.", "scale")
    return _Placed(curves.weibull(shape), Quantity(Fraction(0), scale.unit), float(scale.number))


def _poisson(entry: Entry) -> _Placed:
    rate = entry.read("value", entry.quantity)
    if rate.unit.symbol not in ("", "1"):
        fix = "Give the expected count, and multiply it by its unit in the model."
        raise entry.error("has the Poisson distribution, so it cannot have a unit.", fix, "value")
    curve = curves.poisson(_number_within(entry, "value", _RATES))
    return _Placed(curve, Quantity(Fraction(0)), 1.0)


def _truncated_normal(entry: Entry) -> _Placed:
    location, (scale,) = _widths(entry, "location", ["scale"])
    if scale == 0:
        raise entry.error("has a scale of zero.", "Make it a parameter if it is exact.", "scale")

    def standardised(text: str) -> float:
        if text.strip().lower().lstrip("+-−") in _NO_LIMIT:
            return -math.inf if text.strip()[0] in "-−" else math.inf
        (limit,) = _positions(entry, [text], "limits")
        if limit.number or limit.unit.symbol:
            with located((entry.spot / "limits").place, f'"limits" of {entry.subject}'):
                limit = entry.converted(limit, location)
        return float(limit.number - location.number) / scale

    lower, upper = map(standardised, entry.keys.limits or ())
    _require_order(entry, lower, upper)
    if max(lower, -upper) > _FARTHEST_TAIL or upper - lower < _NARROWEST_CUT:
        fix = "Check their units. They are the lowest and the highest value, not distances."
        raise entry.error("has limits that leave next to nothing of the curve.", fix, "limits")
    origin = curves.origin_between(lower, upper)
    if abs(origin) > _FARTHEST_TAIL:
        fix = 'Check their units, or state a normal distribution by "value" and "u".'
        raise entry.error("has limits that cut nothing off.", fix, "limits")
    start = Quantity(location.number + Fraction(origin * scale), location.unit)
    return _Placed(curves.truncated_normal(lower, upper), start, scale)


def _asymmetric(entry: Entry) -> _Placed:
    median, (minus, plus) = _widths(entry, "median", ["minus", "plus"])
    if not (minus and plus):
        fix = 'For a quantity on one side of a limit, choose "distribution: truncated-normal".'
        raise entry.error('needs both "minus" and "plus" above zero.', fix)
    if entry.has("k") and entry.has("p"):
        raise entry.error('has both "k" and "p".', "Keep one.", "p")
    k = entry.read("k", entry.amounts.positive) if entry.has("k") else 1.0
    if entry.has("p"):
        k = t_factor(entry.read("p", entry.amounts.probability), math.inf)
    larger = max(minus, plus)
    return _Placed(curves.two_halves(minus / larger, plus / larger), median, larger / k)


def _samples(entry: Entry) -> _Placed:
    sample = entry.samples
    if not sample.sum_of_squares:
        fix = "Give samples that differ. An exact quantity is a parameter."
        raise entry.error("has samples with no scatter.", fix, "samples")
    if len(sample) < _FEW_SAMPLES:
        entry.warn(
            f"The {len(sample)} samples of {entry.subject} are taken as its whole distribution, "
            'and are too few to show its tails. For the mean of readings, write "readings".'
        )
    entry.remarks.notes.append(
        f"The samples of {entry.subject} are not paired with those of any other input. "
        'State what they share under "correlations".'
    )
    return _Placed(curves.of_samples(sample), sample.mean, 1.0)


class _Form(NamedTuple):
    """How a file states one distribution."""

    read: Callable[[Entry], _Placed]
    needs: tuple[str, ...]
    example: str
    allows: tuple[str, ...] = ()


_FORMS = {
    "asymmetric": _Form(
        _asymmetric,
        ("median", "minus", "plus"),
        "{median: 10 mm, minus: 0.1 mm, plus: 0.2 mm}",
        allows=("k", "p", "relative"),
    ),
    "asymmetric-triangular": _Form(
        _triangle,
        ("limits", "mode"),
        "{distribution: triangular, limits: [0 mm, 3 mm], mode: 1 mm}",
    ),
    "truncated-normal": _Form(
        _truncated_normal,
        ("location", "scale", "limits"),
        "{distribution: truncated-normal, location: 1 mm, scale: 2 mm, limits: [0 mm, inf]}",
        allows=("relative",),
    ),
    "beta": _Form(
        _beta,
        ("alpha", "beta", "limits"),
        "{distribution: beta, alpha: 2, beta: 5, limits: [0, 1]}",
    ),
    "weibull": _Form(
        _weibull, ("shape", "scale"), "{distribution: weibull, shape: 1.5, scale: 2 mm}"
    ),
    "poisson": _Form(_poisson, ("value",), "{distribution: poisson, value: 12}"),
    "samples": _Form(_samples, ("samples",), "{samples: {file: draws.csv, column: x}}"),
}
