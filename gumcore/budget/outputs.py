"""Which results a budget reports, and in which units."""

import math
from collections.abc import Iterator, Sequence

from gumcore import limits
from gumcore.budget import schema
from gumcore.budget.budget import Declaration, Output
from gumcore.errors import InputError, Place, located, quoted, suggestion
from gumcore.model import arithmetic, graph, kinds, syntax
from gumcore.model.calls import elements
from gumcore.model.kinds import Term
from gumcore.model.scope import Equation, Scope, element_name
from gumcore.model.temperatures import Need, StatedKind, Sum
from gumcore.model.units import LEVEL, MILLIWATT, POWER, Unit, parse_unit

_NEEDS = {None: Need.RESULT, "temperature": Need.TEMPERATURE, "difference": Need.DIFFERENCE}


def read_outputs(
    declaration: Declaration,
    equations: Sequence[Equation],
    scope: Scope,
    units: Sequence[Unit],
    units_read: dict[Unit, None],
) -> tuple[Output, ...]:
    """`units` are those from which an output without one may choose."""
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
            unit_place, subject = (spot / name / "unit").place, f"output {quoted(own_name)}"
            with located(unit_place, subject):
                stated = None if keys.unit is None else parse_unit(keys.unit)
            if stated:
                units_read[stated] = None
            with located(equation_place, f"in {subject}"):
                _use_temperatures(term, keys.kind, stated)
            with located(unit_place, subject):
                term, unit = _with_unit(term, stated, keys.kind, units)
            kind, description = _known_kind(term.kind.temperatures), keys.description or ""
            output = Output(
                own_name,
                array,
                term.node,
                unit,
                description,
                equation_place,
                is_declared,
                keys.kind or kind,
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


def _use_temperatures(term: Term, stated: StatedKind | None, unit: Unit | None) -> None:
    if term.kind.temperatures:
        term.kind.temperatures.use(_NEEDS[stated], term.text, unit)
    elif stated:
        raise InputError('"kind" is for quantities in K, °C or °F.', "Remove it.")


def _known_kind(temperatures: Sum | None) -> StatedKind | None:
    if temperatures is None or not temperatures.is_certain:
        return None
    count = temperatures.count(temperatures.survey.reading)
    if count == 1:
        return "temperature"
    return "difference" if count == 0 else None


def _with_unit(
    term: Term, unit: Unit | None, stated: StatedKind | None, written: Sequence[Unit]
) -> tuple[Term, Unit]:
    """The term as it is shown, with what there is to warn of, and its unit."""
    term = _as_level_or_power(term, unit) if unit else term
    unit, kind = unit or kinds.natural_unit(term.kind, written), term.kind
    if unit.dimension != kind.dimension:
        raise InputError(
            f"its unit is {quoted(unit.symbol)}, but its equation gives {kind}.",
            arithmetic.LEVELS
            if unit.dimension == LEVEL
            else "Correct the unit, or the units of the inputs.",
        )
    if unit.is_like_degrees and kind.bare:
        raise InputError(
            f"its unit is {quoted(unit.symbol)}, but none of its inputs has a unit.",
            "Give the inputs their units; without them they would count as radians. "
            "A whole circle is [360 deg].",
        )
    if unit.dimension == LEVEL:
        _check_level(term, unit)
    term = term.warned(arithmetic.doubt_about_match(term, kinds.kind_of(unit), term.text))
    if kind.jump and kind.jump.shows:
        term = term.warned(kind.jump.warning)
    if unit.offset and kind.temperatures:
        unit = _on_its_scale(kind.temperatures, unit, stated)
    return term, unit


def _on_its_scale(temperatures: Sum, unit: Unit, stated: StatedKind | None) -> Unit:
    if temperatures.is_temperature:
        return unit
    have_cancelled = temperatures.temperatures(temperatures.survey.reading)
    if stated or have_cancelled or temperatures.is_certain:
        return unit.difference()
    raise InputError(
        f"in {quoted(unit.symbol)} it could be a temperature or a difference.",
        'If the equation gives a thermodynamic temperature, add "kind: temperature" to the output, '
        'and 273.15 K is taken off. For a difference, add "kind: difference". Only if it gives '
        "the degrees above the ice point, add [0 degC] to it.",
    )


def _as_level_or_power(term: Term, unit: Unit) -> Term:
    if unit.is_power_level and term.kind.dimension == POWER:
        level = graph.apply("log", term.node / MILLIWATT) * (10 / math.log(10))
        return Term(level, kinds.kind_of(unit), term.text)
    if unit.dimension == POWER and term.kind.dimension == LEVEL and term.kind.power_levels == 1:
        return Term(10 ** (term.node / 10) * MILLIWATT, kinds.Kind(POWER), term.text)
    return arithmetic.in_decibels(term) if unit.dimension == LEVEL else term


def _check_level(term: Term, unit: Unit) -> None:
    count, wanted = term.kind.power_levels, float(unit.is_power_level)
    if count != wanted and (wanted or not term.kind.is_logarithm):
        raise InputError(
            f"its unit is {quoted(unit.symbol)}, but the levels in dBm in its equation count "
            f"{count:g} in all.",
            "A level in dBm takes gains and corrections in dB, and two of them differ by dB. "
            "To add powers, write each as [1 mW]*10^(P/10). The level of a power is "
            "10*log10(P/[1 mW]).",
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
