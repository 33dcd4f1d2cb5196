"""Which results a budget reports, and in which units."""

from collections.abc import Sequence

from gumcore import limits
from gumcore.budget import schema
from gumcore.budget.budget import Output
from gumcore.budget.tree import Spot
from gumcore.errors import InputError, located, quoted, suggestion
from gumcore.model import kinds, syntax
from gumcore.model.kinds import Term
from gumcore.model.scope import Equation, Scope
from gumcore.model.units import Unit, parse_unit


def read_outputs(
    declared: dict[str, schema.Output | None] | None,
    spot: Spot,
    equations: Sequence[Equation],
    scope: Scope,
    units: Sequence[Unit],
) -> tuple[Output, ...]:
    places = {syntax.canonical(equation.name): equation.place for equation in equations}
    if not declared:
        used = {name for equation in equations for name in syntax.names_in(equation.expression)}
        declared = {e.name: None for e in equations if syntax.canonical(e.name) not in used}
    if len(declared) > limits.OUTPUTS:
        raise InputError(
            f"the budget has more than the limit of {limits.OUTPUTS} outputs.",
            'List those that you need under "outputs".',
            spot.place,
        )
    outputs = []
    for name, keys in declared.items():
        if name not in scope:
            raise InputError(
                f"output {quoted(name)} has no equation.",
                suggestion(name, [e.name for e in equations]) + "Add its equation to the model.",
                (spot / name).place,
            )
        place = places.get(syntax.canonical(name), (spot / name).place)
        term, symbol = scope[name], keys.unit if keys else None
        with located(place, f"in output {quoted(name)}"):
            if term.kind.celsius and not term.kind.is_temperature:
                raise kinds.scaled_temperature(term.kind)
        with located((spot / name / "unit").place, f"output {quoted(name)}"):
            unit = kinds.natural_unit(term.kind, units) if symbol is None else _unit(term, symbol)
        outputs.append(Output(name, term.node, unit, (keys and keys.description) or "", place))
    return tuple(outputs)


def _unit(term: Term, symbol: str) -> Unit:
    unit, kind = parse_unit(symbol), term.kind
    if unit.dimension != kind.dimension:
        raise InputError(
            f"its unit is {quoted(symbol)}, but its equation gives {kind}.",
            "Correct the unit, or the units of the inputs.",
        )
    if unit.is_like_degrees and kind.bare:
        raise InputError(
            f"its unit is {quoted(symbol)}, but none of its inputs has a unit.",
            "Give the inputs their units; without them they would count as radians.",
        )
    if not unit.offset or kind.is_temperature:
        return unit
    if kind.temperature and not kind.kelvin:  # temperatures have cancelled in it
        return unit.difference()
    raise InputError(
        f"in {quoted(symbol)} it could be a temperature or a difference.",
        'For a difference, use "unit: K". For a temperature, add the zero of its scale in the '
        "equation: + [0 degC].",
    )
