"""From a budget file to a Budget."""

import math
import os
import re
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

from gumcore import files, limits
from gumcore.budget import schema
from gumcore.budget.amounts import Amounts
from gumcore.budget.budget import Budget, Coverage, Declaration, Input, Output
from gumcore.budget.checking import checked
from gumcore.budget.inputs import read_input
from gumcore.budget.outputs import read_outputs
from gumcore.budget.parameters import read_parameters
from gumcore.budget.tree import Spot, read_tree
from gumcore.errors import InputError, Place, listed, located, quoted
from gumcore.model import graph, kinds, syntax
from gumcore.model.scope import Equation, in_dependency_order

Settings = Mapping[str, str | float]


def load(path: str | os.PathLike[str], *, parameters: Settings | None = None) -> Budget:
    """Read and check a budget file. `parameters` overrides the file's, as in {"L": "80 mm"}."""
    return loads(files.read_text(Path(path)), name=os.fspath(path), parameters=parameters)


def loads(text: str, *, name: str = "<text>", parameters: Settings | None = None) -> Budget:
    """Read and check a budget from YAML or JSON text. Messages call it by `name`."""
    with located(Place(name)):
        files.check_size(len(text))
    tree, root = read_tree(files.tidy(text), name)
    overrides = {key: files.tidy(str(value)) for key, value in (parameters or {}).items()}
    return build(Declaration(checked(tree, root, schema.BudgetFile), root, overrides))


def build(declaration: Declaration) -> Budget:
    content, root = declaration.content, declaration.root
    texts = list(_equation_texts(content.model, root / "model"))
    equations = [_equation(text, place) for text, place in texts]
    _check_names(content, root, equations)

    parameters = content.parameters or {}
    amounts = read_parameters(parameters, declaration.overrides, root / "parameters")
    warnings: list[str] = []
    inputs = _read_inputs(content.inputs, root / "inputs", amounts, warnings)

    scope = amounts.parameters.extended(
        "Declare it under inputs or parameters, or give it an equation."
    )
    for quantity in inputs:
        kind = kinds.kind_of(quantity.unit, quantity.node.value, quantity.name)
        scope.define(quantity.name, quantity.node, kind)
    for equation in in_dependency_order(equations):
        scope.define_by(equation)

    units = [*amounts.units, *(quantity.unit for quantity in inputs)]
    outputs = read_outputs(content.outputs, root / "outputs", equations, scope, units)
    _check_rows(outputs, root)
    return Budget(
        title=content.title or "",
        equations=tuple(text for text, _ in texts),
        parameters={**parameters, **declaration.overrides},
        inputs=inputs,
        outputs=outputs,
        coverage=_read_coverage(content.coverage, root / "coverage", amounts),
        digits=content.validation.digits,
        interval=content.validation.interval,
        warnings=(*warnings, *_unused(inputs, outputs)),
        declaration=declaration,
    )


def _equation_texts(model: Sequence[str], spot: Spot) -> Iterator[tuple[str, Place]]:
    """In a block of text, each line with an "=" starts an equation."""
    for index, block in enumerate(model):
        line = (spot / index).place.line or 1
        rows = [text.split("#")[0] for text in block.split("\n")]
        starts = [row for row, text in enumerate(rows) if "=" in text]
        for start, end in zip([0, *starts[1:]], [*starts[1:], len(rows)], strict=True):
            text = re.sub(r"\s+", " ", " ".join(rows[start:end])).strip()
            yield text, Place(spot.file, line + (start or min(starts, default=0)))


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


def _read_inputs(
    declared: Mapping[str, schema.Input], spot: Spot, amounts: Amounts, warnings: list[str]
) -> tuple[Input, ...]:
    if sum(len(keys.components or [keys]) for keys in declared.values()) > limits.SOURCES:
        raise InputError(
            f"the budget has more than the limit of {limits.SOURCES} inputs and components.",
            "Combine small effects into one.",
            spot.place,
        )
    return tuple(read_input(n, keys, spot / n, amounts, warnings) for n, keys in declared.items())


def _check_rows(outputs: Sequence[Output], root: Spot) -> None:
    """Each output is worked out on its own, so shared parts count once for each."""
    rows = operations = 0
    for output in outputs:
        nodes = graph.nodes_below(output.node)
        rows += sum(node.operation == "source" for node in nodes)
        operations += len(nodes)
        if rows > limits.ROWS or operations > 4 * limits.OPERATIONS:
            raise InputError(
                f"the outputs together exceed the limit of {limits.ROWS} rows "
                f"or {4 * limits.OPERATIONS} operations.",
                'List fewer of them under "outputs".',
                (root / "outputs").place,
            )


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


def _unused(inputs: Sequence[Input], outputs: Sequence[Output]) -> Iterator[str]:
    used = set(graph.varying_below(*(output.node for output in outputs)))
    if names := [quantity.name for quantity in inputs if quantity.node not in used]:
        yield f"No output depends on {listed(names)}. Check that the model is complete."
