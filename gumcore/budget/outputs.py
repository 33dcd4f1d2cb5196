"""Which results a budget reports, and in which units."""

from collections.abc import Iterator, Sequence

from gumcore import limits
from gumcore.budget import schema
from gumcore.budget.budget import Declaration, Output
from gumcore.errors import InputError, Place, located, quoted, suggestion
from gumcore.model import graph, kinds, syntax
from gumcore.model.calls import elements
from gumcore.model.kinds import Term
from gumcore.model.scope import Equation, Scope, element_name
from gumcore.model.units import Unit, parse_unit


def read_outputs(
    declaration: Declaration, equations: Sequence[Equation], scope: Scope, units: Sequence[Unit]
) -> tuple[Output, ...]:
    spot, declared = declaration.root / "outputs", declaration.content.outputs
    if not declared:
        used = {name for equation in equations for name in syntax.names_in(equation.expression)}
        declared = {e.name: None for e in equations if syntax.canonical(e.name) not in used}
    places = {syntax.canonical(equation.name): equation.place for equation in equations}

    outputs: dict[str, Output] = {}
    for name in [*declared, *declaration.shown]:
        is_declared = name in declared
        place = (spot / name).place if is_declared else Place(spot.file)
        if name not in scope:
            raise InputError(
                f"output {quoted(name)} has no equation.",
                suggestion(name, [e.name for e in equations]) + "Add its equation to the model.",
                place,
            )
        keys = declared.get(name) or schema.Output.model_construct()
        equation_place = places.get(syntax.canonical(name.partition("[")[0]), place)
        for own_name, array, term in _terms(name, scope):
            with located(equation_place, f"in output {quoted(own_name)}"):
                if term.kind.celsius and not term.kind.is_temperature:
                    raise kinds.scaled_temperature(term.kind)
            with located((spot / name / "unit").place, f"output {quoted(own_name)}"):
                unit = _unit(term, keys.unit, units)
            description = keys.description or ""
            output = Output(
                own_name, array, term.node, unit, description, equation_place, is_declared
            )
            outputs.setdefault(own_name, output)
    _check_size(list(outputs.values()), spot.place)
    return tuple(outputs.values())


def _terms(name: str, scope: Scope) -> Iterator[tuple[str, str, Term]]:
    value = scope[name]
    for index, term in enumerate(elements(value)):
        yield (
            (element_name(name, index), name, term)
            if isinstance(value, tuple)
            else (name, "", term)
        )


def _unit(term: Term, symbol: str | None, written: Sequence[Unit]) -> Unit:
    if symbol is None:
        return kinds.natural_unit(term.kind, written)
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


def _check_size(outputs: Sequence[Output], place: Place) -> None:
    fix = 'List fewer under "outputs", which may name single elements such as "y[1]".'
    if len(outputs) > limits.OUTPUTS:
        raise InputError(f"the budget exceeds the limit of {limits.OUTPUTS} outputs.", fix, place)
    # Each output is worked out on its own, so shared parts count once for each.
    rows = operations = 0
    for output in outputs:
        nodes = graph.nodes_below(output.node)
        rows += sum(node.operation == "source" for node in nodes)
        operations += len(nodes)
        if rows > limits.ROWS or operations > limits.OUTPUT_OPERATIONS:
            raise InputError(
                f"the outputs together exceed the limit of {limits.ROWS} rows "
                f"or {limits.OUTPUT_OPERATIONS} operations.",
                fix,
                place,
            )
