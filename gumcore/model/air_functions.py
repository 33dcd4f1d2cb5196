"""The refractive index of air for equations: its arguments' units, and each formula's range."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction

from gumcore.errors import InputError, quoted
from gumcore.length import air
from gumcore.model import graph
from gumcore.model.calls import Function, elementwise
from gumcore.model.graph import Node
from gumcore.model.kinds import Kind, Term
from gumcore.model.temperatures import Need
from gumcore.model.units import parse_unit, with_unit
from gumcore.rounding import format_number

Ranges = Mapping[str, tuple[float, float]]

# The arguments in their order, each with the unit of its ranges and messages.
_UNITS = {
    "wavelength": "nm",
    "temperature": "°C",
    "pressure": "kPa",
    "humidity": "%",
    "CO₂ fraction": "ppm",
}
# Beyond these, a unit has surely been left out or mistaken.
_POSSIBLE: Ranges = {
    "wavelength": (180, 20_000),
    "temperature": (-100, 200),
    "pressure": (0, 1000),
    "humidity": (0, 120),
    "CO₂ fraction": (0, 100_000),
}
# Where NIST's calculator gives no warning.
_WIDE: Ranges = {
    "wavelength": (350, 1600),
    "temperature": (0, 40),
    "pressure": (60, 120),
    "humidity": (0, 85),
    "CO₂ fraction": (0, 2000),
}
# For formulas that were fitted to visible light, with a vapour term that is fixed at 20 °C.
_LABORATORY: Ranges = {**_WIDE, "wavelength": (350, 650), "temperature": (15, 25)}


def _refractive_index(formula: Callable[..., Node], ranges: Ranges, arity: int) -> Function:
    """The function of equations that checks its arguments and applies this formula."""
    name = f"n_{formula.__name__}"

    def build(arguments: Sequence[Term], text: str) -> Term:
        terms = dict(zip(_UNITS, arguments, strict=False))
        _check("temperature", terms["temperature"], name)
        saturation = _saturation(terms["temperature"].node)
        humidity = terms["humidity"]
        if humidity.kind.dimension == parse_unit("Pa").dimension:
            vapour = humidity.node
            terms["humidity"] = Term(vapour / saturation, Kind(), humidity.text)
        else:
            vapour = humidity.node * saturation
        for role, term in terms.items():
            _check(role, term, name)
        operands = tuple(argument.node for argument in arguments)
        index = formula(*operands[:3], vapour, *operands[4:])
        outside = [
            f"the {role} is {_shown(role, term.node.value)} ({_span(role, ranges)})"
            for role, term in terms.items()
            if not _within(role, term, ranges)
        ]
        warning = f"{name} is used outside its range: {'; '.join(outside)}." if outside else ""
        return Term(graph.opaque(index, name, operands, warning), Kind(), text)

    return replace(elementwise(build, arity, cost=100), usage=", ".join(list(_UNITS)[:arity]))


def _saturation(temperature: Node) -> Node:
    over_ice = temperature.value < air.ICE_POINT
    pressure: Node = air.saturation_pressure(temperature, over_ice)
    return pressure


def _p_sat(arguments: Sequence[Term], text: str) -> Term:
    (temperature,) = arguments
    _check("temperature", temperature, "p_sat")
    node = graph.opaque(_saturation(temperature.node), "p_sat", (temperature.node,))
    return Term(node, Kind(parse_unit("Pa").dimension), text)


def _check(role: str, term: Term, function: str) -> None:
    """Refuses an argument of the wrong dimension, or of an impossible size."""
    subject = f"the {role} in {function}, {quoted(term.text)},"
    order = ", ".join(_UNITS)
    if term.kind.dimension != parse_unit(_UNITS[role]).dimension:
        fix = f"Give it in a unit such as {_UNITS[role]}. The order of the arguments is: {order}."
        if role == "humidity":
            fix += " A dew point goes in as p_sat(t_dew)."
        raise InputError(f"{subject} is {term.kind}.", fix)
    if term.kind.temperatures:
        term.kind.temperatures.use(Need.AMBIENT, term.text)
    if not _within(role, term, _POSSIBLE):
        raise InputError(
            f"{subject} comes to {_shown(role, term.node.value)}.",
            f"Check its value and its unit; it can be {_span(role, _POSSIBLE)}.",
        )


def _within(role: str, term: Term, ranges: Ranges) -> bool:
    low, high = (parse_unit(_UNITS[role]).to_si(Fraction(end)) for end in ranges[role])
    return low <= term.node.value <= high


def _shown(role: str, value: float) -> str:
    return with_unit(format_number(parse_unit(_UNITS[role]).from_si(value), 6), _UNITS[role])


def _span(role: str, ranges: Ranges) -> str:
    low, high = ranges[role]
    return f"from {low:g} to {with_unit(f'{high:g}', _UNITS[role])}"


AIR_FUNCTIONS = {
    "n_ciddor": _refractive_index(air.ciddor, _WIDE, 5),
    "n_edlen": _refractive_index(air.edlen, _WIDE, 4),
    "n_birch_downs": _refractive_index(air.birch_downs, _LABORATORY, 4),
    "n_boensch_potulski": _refractive_index(air.boensch_potulski, _LABORATORY, 5),
    "p_sat": elementwise(_p_sat, cost=30),
}
