"""Puts the sections of a checked file together as a Budget. `assemble` has the steps in order."""

import functools
import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from gumcore import limits
from gumcore.budget import model_text, schema
from gumcore.budget.amounts import Amounts, UnitsRead
from gumcore.budget.budget import Budget, Correlations, Coverage, Declaration, Fit, Input, Source
from gumcore.budget.correlations import read_correlations
from gumcore.budget.doubts import doubts_about_imports, doubts_about_model
from gumcore.budget.inputs import DeclaredInputs, InputReader, flattened
from gumcore.budget.library import Library
from gumcore.budget.matrices import with_uncertainties
from gumcore.budget.outputs import read_outputs
from gumcore.budget.parameters import as_text, parameter_values, read_parameters
from gumcore.budget.solving.entries import Entry, declared_names, read_entries, with_outputs
from gumcore.budget.tree import Spot
from gumcore.errors import InputError, Place, located
from gumcore.model import graph, kinds, syntax
from gumcore.model.calls import Value
from gumcore.model.kinds import Term
from gumcore.model.memo import Memo
from gumcore.model.scope import Equation, Scope, in_dependency_order
from gumcore.model.temperatures import Survey
from gumcore.model.units import TEMPERATURE, Unit

_LEAST_K, _GREATEST_K = 0.1, 7


class _Model(NamedTuple):
    texts: tuple[str, ...]
    equations: Sequence[Equation]  # as the file has them
    units: Sequence[Unit]
    entries: Sequence[Entry]  # under "solve"
    definitions: Sequence[Equation]  # the equations, and one for each name that is solved for


class _Solved(NamedTuple):
    """What "solve" brings to a budget."""

    sources: tuple[Source, ...]  # those of the inputs, and then its own
    fits: tuple[Fit, ...] = ()
    units: Mapping[str, Unit] = {}  # of the names that it defines
    warnings: Sequence[str] = ()


def assemble(
    declaration: Declaration, library: Library, memo: Memo, units_read: UnitsRead
) -> Budget:
    """The budget, with its temperatures as the memo's survey reads them.

    That survey and `units_read` are filled on the way, so they are of use even after an error.
    """
    content, root = declaration.content, declaration.root

    model = memo.step("model", lambda: _read_model(content, root))
    units_read += model.units

    parameters, overrides = content.parameters or {}, declaration.overrides
    amounts = read_parameters(parameters, overrides, root / "parameters", memo, units_read)
    values = parameter_values(parameters, amounts)

    reader = InputReader(amounts, library, content.inputs.keys())
    stated = content.correlations or []
    keys = with_uncertainties(content.inputs, stated, root / "correlations", amounts)
    declared = reader.read_all(keys, root / "inputs")
    inputs = flattened(declared)
    sources = distinct_sources(inputs, root / "inputs")
    correlations = read_correlations(
        stated, root / "correlations", declared, sources, reader, amounts
    )

    in_order = memo.step("order", lambda: in_dependency_order(model.definitions))
    scope = with_inputs(amounts.parameters, declared, root / "inputs")
    if model.entries:
        solved = _solve(scope, in_order, model, amounts, inputs, sources, correlations)
        content = with_outputs(content, model.equations, model.entries)
    else:
        solved = _Solved(sources)
        for equation in in_order:
            scope.define_by(equation)
    units = [*_written_units(amounts, model, inputs), *solved.units.values()]
    requests = replace(declaration, content=content)
    outputs = read_outputs(
        requests, model.definitions, scope, units, solved.units, amounts, reader.warnings
    )
    coverage = read_coverage(content.coverage, root / "coverage", amounts)

    nodes = graph.written_below(*(output.node for output in outputs))
    return Budget(
        title=content.title or "",
        equations=model.texts,
        parameters={name: as_text(text) for name, text in {**parameters, **overrides}.items()},
        parameter_values=values,
        inputs=inputs,
        sources=solved.sources,
        correlations=correlations,
        outputs=outputs,
        order=content.order,
        coverage=coverage,
        digits=content.validation.digits,
        interval=content.validation.interval,
        input_warnings=(
            *content._table_warnings,
            *doubts_about_imports(reader, values),
            *reader.warnings,
            *solved.warnings,
        ),
        model_warnings=tuple(doubts_about_model(inputs, nodes, amounts.formula_nodes)),
        notes=(*content._table_notes, *reader.notes, *(node.note for node in nodes if node.note)),
        temperature_reading=memo.survey.reading,
        declaration=declaration,
        fits=solved.fits,
    )


def _read_model(content: schema.BudgetFile, root: Spot) -> _Model:
    texts = list(model_text.equation_texts(content.model, root / "model"))
    equations = [model_text.parsed(text, place) for text, place in texts]
    model_text.check_names(content, root, equations, declared_names(content, root / "solve"))
    entries = read_entries(content, root / "solve", equations)
    expressions = [equation.expression for equation in equations]
    definitions = list(equations)
    for entry in entries:
        for relation in (*entry.equations, *entry.restraints):
            expressions += [relation.left, relation.right]
        definitions += entry.definitions
    units = [unit for expression in expressions for unit in syntax.units_in(expression)]
    return _Model(tuple(text for text, _ in texts), equations, units, entries, definitions)


def _solve(
    scope: Scope,
    in_order: Sequence[Equation],
    model: _Model,
    amounts: Amounts,
    inputs: Sequence[Input],
    sources: Sequence[Source],
    correlations: Correlations,
) -> _Solved:
    """Adds the results of the equations and the unknowns to the scope."""
    from gumcore.budget.solving.building import Solver  # which loads scipy

    solver = Solver(scope, amounts, inputs, sources, correlations)
    solver.define_all(in_order, model.entries)
    units = {syntax.canonical(named.name): named.unit for named in solver.named}
    return _Solved(tuple(solver.sources), tuple(solver.fits), units, solver.warnings)


def distinct_sources(inputs: Sequence[Input], spot: Spot) -> tuple[Source, ...]:
    """Each source once. One that comes by several routes keeps the name of the first."""
    by_node: dict[graph.Node, Source] = {}
    for quantity in inputs:
        for source in quantity.sources:
            by_node.setdefault(source.node, source)
    if len(by_node) > limits.SOURCES:
        raise InputError(
            f"with its imports, the budget exceeds the limit of {limits.SOURCES} inputs.",
            "State some of the imported results by value, u and dof.",
            spot.place,
        )
    return tuple(by_node.values())


def with_inputs(parameters: Scope, inputs: DeclaredInputs, spot: Spot) -> Scope:
    scope = parameters.extended("Declare it under inputs or parameters, or give it an equation.")
    for name, quantity in inputs.items():
        scope.define(name, functools.partial(_value, quantity, name, scope.survey, spot), quantity)
    return scope


def _value(quantity: Input | tuple[Input, ...], name: str, survey: Survey, spot: Spot) -> Value:
    place = (spot / name).place
    if isinstance(quantity, tuple):
        return tuple(_term(item, name, survey, place) for item in quantity)
    return _term(quantity, name, survey, place)


def _term(quantity: Input, key: str, survey: Survey, place: Place) -> Term:
    """The input as equations see it. The elements of an array share one key in the survey."""
    term = Term(quantity.node, kinds.kind_of(quantity.unit), quantity.name)
    if quantity.unit.dimension != TEMPERATURE:
        return term
    kelvins, unit, stated = quantity.node.value, quantity.unit, quantity.kind
    return term.but(temperatures=survey.summand(key, key, "input", kelvins, unit, stated, place))


def _written_units(amounts: Amounts, model: _Model, inputs: Sequence[Input]) -> list[Unit]:
    """The units of the file, from which an output that states none gets its unit."""
    of_parameters = [unit for units in amounts.units.values() for unit in units]
    return [*of_parameters, *model.units, *(quantity.unit for quantity in inputs)]


def read_coverage(keys: schema.Coverage, spot: Spot, amounts: Amounts) -> Coverage:
    with located(spot.place, '"coverage"'):
        if keys.k is not None and keys.p is not None:
            raise InputError('it has both "k" and "p".', "Keep one; the other follows from it.")
        if keys.p is not None:
            return Coverage(amounts.probability(keys.p))
        if keys.k is None:
            return Coverage()
        factor = amounts.positive(keys.k)
        if not _LEAST_K <= factor <= _GREATEST_K:
            cause = f"k must be between {_LEAST_K} and {_GREATEST_K}."
            raise InputError(cause, 'For a probability, use "p".')
        normal_probability = math.erf(factor / math.sqrt(2))
        return Coverage(normal_probability, factor)
