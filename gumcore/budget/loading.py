"""From a budget file to a Budget."""

import math
import os
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from gumcore import files, limits
from gumcore.budget import schema
from gumcore.budget.amounts import Amounts
from gumcore.budget.budget import Budget, Coverage, Declaration, Input, Source
from gumcore.budget.correlations import read_correlations
from gumcore.budget.inputs import InputReader
from gumcore.budget.library import Library, declare
from gumcore.budget.outputs import read_outputs
from gumcore.budget.parameters import Values, as_text, differing, parameter_values, read_parameters
from gumcore.budget.tree import Spot
from gumcore.errors import InputError, Place, listed, located, quoted
from gumcore.model import graph, kinds, syntax
from gumcore.model.kinds import Term
from gumcore.model.quantities import split_list
from gumcore.model.scope import Equation, in_dependency_order

Settings = Mapping[str, str | float | Sequence[str | float]]


def load(
    path: str | os.PathLike[str], *, parameters: Settings | None = None, show: Sequence[str] = ()
) -> Budget:
    """Read and check a budget file.

    `parameters` overrides the file's, as in {"L": "80 mm"}. `show` names intermediate results
    to report beside the outputs.
    """
    with files.recording() as own:
        text = files.read_text(Path(path))
    return _loaded(text, replace(own[0], name=os.fspath(path)), parameters, show)


def loads(
    text: str, *, name: str = "<text>", parameters: Settings | None = None, show: Sequence[str] = ()
) -> Budget:
    """Read and check a budget from YAML or JSON text, as if it were in the file `name`."""
    fingerprint = replace(
        files.Fingerprint.of(Path(name), text.encode(errors="replace")), name=name
    )
    return _loaded(text, fingerprint, parameters, show)


def _loaded(
    text: str, own: files.Fingerprint, parameters: Settings | None, show: Sequence[str]
) -> Budget:
    overrides = {key: _setting(value) for key, value in (parameters or {}).items()}
    shown = (show,) if isinstance(show, str) else tuple(show)
    with files.recording() as imported:
        budget = build(Declaration(*declare(text, own.name), overrides, shown, {}))
    return replace(budget, declaration=replace(budget.declaration, fingerprints=(own, *imported)))


def _setting(value: object) -> str | list[str]:
    if isinstance(value, str) and (items := re.fullmatch(r"\s*\[(.*)\]\s*", value)):
        value = split_list(items[1])
    if isinstance(value, str) or not isinstance(value, Iterable):
        return files.tidy(str(value))
    return [files.tidy(str(item)) for item in value] or ""


def build(declaration: Declaration, library: Library | None = None) -> Budget:
    library = library or Library(declaration, build)
    content, root = declaration.content, declaration.root
    texts = list(_equation_texts(content.model, root / "model"))
    equations = [_equation(text, place) for text, place in texts]
    _check_names(content, root, equations)

    parameters, overrides = content.parameters or {}, declaration.overrides
    amounts = read_parameters(parameters, overrides, root / "parameters", library.allowance)
    reader = InputReader(amounts, library)
    declared = {n: reader.read(n, keys, root / "inputs" / n) for n, keys in content.inputs.items()}
    inputs = [q for v in declared.values() for q in (v if isinstance(v, tuple) else [v])]
    sources = _distinct_sources(inputs, root / "inputs")
    correlations = read_correlations(
        content.correlations or [], root / "correlations", declared, sources, reader, amounts
    )

    how_to_declare = "Declare it under inputs or parameters, or give it an equation."
    scope = amounts.parameters.extended(how_to_declare)
    for name, value in declared.items():
        scope.define(name, tuple(map(_term, value)) if isinstance(value, tuple) else _term(value))
    for equation in in_dependency_order(equations):
        scope.define_by(equation)

    units = [unit for written in amounts.units.values() for unit in written]
    units += [unit for equation in equations for unit in syntax.units_in(equation.expression)]
    outputs = read_outputs(declaration, equations, scope, units + [q.unit for q in inputs])
    values = parameter_values(parameters, amounts)
    nodes = graph.nodes_below(*(output.node for output in outputs))
    return Budget(
        title=content.title or "",
        equations=tuple(text for text, _ in texts),
        parameters={name: as_text(text) for name, text in {**parameters, **overrides}.items()},
        parameter_values=values,
        inputs=tuple(inputs),
        sources=sources,
        correlations=correlations,
        outputs=outputs,
        order=content.order,
        coverage=_read_coverage(content.coverage, root / "coverage", amounts),
        digits=content.validation.digits,
        interval=content.validation.interval,
        input_warnings=(*_import_warnings(reader, values), *reader.warnings),
        model_warnings=tuple(_model_warnings(inputs, nodes)),
        notes=tuple(dict.fromkeys(node.note for node in nodes if node.note)),
        declaration=declaration,
    )


def _term(quantity: Input) -> Term:
    kind = kinds.kind_of(quantity.unit, quantity.node.value, quantity.name)
    return Term(quantity.node, kind, quantity.name)


def _equation_texts(model: Sequence[str], spot: Spot) -> Iterator[tuple[str, Place]]:
    for index, block in enumerate(model):
        place = (spot / index).place
        for text, row in equations_in(block):
            yield text, replace(place, line=(place.line or 1) + row)


def equations_in(block: str) -> Iterator[tuple[str, int]]:
    """In a block of text, each line with an "=" starts an equation. Lines count from 0."""
    rows = [text.split("#")[0] for text in block.split("\n")]
    starts = [row for row, text in enumerate(rows) if "=" in text]
    for start, end in zip([0, *starts[1:]], [*starts[1:], len(rows)], strict=True):
        text = re.sub(r"\s+", " ", " ".join(rows[start:end])).strip()
        yield text, start or min(starts, default=0)


def _equation(text: str, place: Place) -> Equation:
    with located(place):
        return Equation(*syntax.parse_equation(text), place)


def _check_names(content: schema.BudgetFile, root: Spot, equations: Sequence[Equation]) -> None:
    declared = [
        *((n, "a parameter", (root / "parameters" / n).place) for n in content.parameters or {}),
        *((n, "an input", (root / "inputs" / n).place) for n in content.inputs),
        *((equation.name, "the result of an equation", equation.place) for equation in equations),
    ]
    seen: dict[str, tuple[str, Place]] = {}
    for name, role, place in declared:
        with located(place):
            syntax.check_name(name)
            if earlier := seen.get(syntax.canonical(name)):
                raise InputError(
                    f"{quoted(name)} is {role} here, and {earlier[0]} on line {earlier[1].line}.",
                    "Remove or rename one of the two.",
                )
        seen[syntax.canonical(name)] = (role, place)


def _distinct_sources(inputs: Sequence[Input], spot: Spot) -> tuple[Source, ...]:
    """A source that comes by several routes keeps the name of the first."""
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


def _read_coverage(keys: schema.Coverage, spot: Spot, amounts: Amounts) -> Coverage:
    with located(spot.place, '"coverage"'):
        if keys.k is not None and keys.p is not None:
            raise InputError('it has both "k" and "p".', "Keep one; the other follows from it.")
        if keys.k is not None:
            factor = amounts.positive(keys.k)
            if not 0.1 <= factor <= 7:
                raise InputError("k must be between 0.1 and 7.", 'For a probability, use "p".')
            return Coverage(math.erf(factor / math.sqrt(2)), factor)
        return Coverage() if keys.p is None else Coverage(amounts.probability(keys.p))


def _import_warnings(reader: InputReader, parameters: Values) -> Iterator[str]:
    series = set(reader.series)
    for budget, already_set in reader.imports.items():
        file = budget.declaration.root.file
        yield from (f"In {file}: {warning}" for warning in budget.input_warnings)
        for name in differing(budget.parameter_values, parameters):
            if name not in already_set:
                yield (
                    f"{file} keeps its own {name} = {budget.parameters[name]}. "
                    f'To give it this budget\'s, add "set: {{{name}: = {name}}}" to its "from".'
                )
        own = {
            source.series[1] for source in budget.sources if source.series and not source.imported
        }
        for name in sorted(own & series):
            yield f"Series {quoted(name)} of {file} is independent of that in another file."
        series |= own


def _model_warnings(inputs: Sequence[Input], nodes: Sequence[graph.Node]) -> Iterator[str]:
    yield from dict.fromkeys(node.warning for node in nodes if node.warning)
    used = set(nodes)
    if names := [quantity.name for quantity in inputs if quantity.node not in used]:
        yield f"No output depends on {listed(names)}. Check that the model is complete."
