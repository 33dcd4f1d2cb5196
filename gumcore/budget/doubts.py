"""The warnings that a budget calls for as a whole."""

from collections.abc import Iterable, Iterator, Mapping, Sequence

from gumcore.budget.budget import Budget, Declaration, Input, Spread
from gumcore.budget.inputs import InputReader
from gumcore.budget.parameters import Values, differing
from gumcore.errors import listed, quoted
from gumcore.model import graph
from gumcore.model.graph import Node
from gumcore.model.units import Unit
from gumcore.rounding import format_number

_SMALL_CORRECTION = 0.01  # of the quantity to which it is added
_LARGEST_FRACTION = 0.02  # that a certificate states; a correction itself is known less well


def doubts_about_units(units: Iterable[Unit], declaration: Declaration) -> list[str]:
    """The warnings of units that could be misread.

    If every output states its unit, the dimensions have shown that nm/mK is per millikelvin.
    """
    outputs = (declaration.content.outputs or {}).values()
    are_checked = bool(outputs) and all(keys and keys.unit is not None for keys in outputs)
    doubtful = (unit for unit in units if unit.doubt)
    return [unit.doubt for unit in doubtful if not (are_checked and unit.doubts_its_dimension)]


def doubts_about_imports(reader: InputReader, parameters: Values) -> Iterator[str]:
    """The warnings of imported budgets, and of names that mean something else in them."""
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
        in_file = _series_in(budget)
        for name in sorted(in_file & series):
            yield f"Series {quoted(name)} of {file} is independent of that in another file."
        series |= in_file


def _series_in(budget: Budget) -> set[str]:
    """The names of the series of readings in the budget's own file."""
    return {source.series[1] for source in budget.sources if source.series and not source.imported}


def doubts_about_model(
    inputs: Sequence[Input], nodes: Sequence[Node], formulas: Sequence[Node]
) -> Iterator[str]:
    """The warnings of the equations, and of inputs that are unused or oddly used.

    `nodes` are those of the outputs, and `formulas` those that gave the inputs their figures.
    """
    every = [*graph.written_below(*formulas), *nodes]
    yield from dict.fromkeys(node.warning for node in every if node.warning)
    yield from dict.fromkeys(_fractions_of_corrections(inputs, nodes))
    used = set(nodes)
    if names := [quantity.name for quantity in inputs if quantity.node not in used]:
        yield f"No output depends on {listed(names)}. Check that the model is complete."


def _fractions_of_corrections(inputs: Sequence[Input], nodes: Sequence[Node]) -> Iterator[str]:
    """A certificate's 0.01 % is of the 100 V, and not of the 2 mV by which it corrects them."""
    relative = _relative_spreads(inputs)
    if not relative:
        return
    for term, whole in _terms_of_sums(nodes):
        quantity = _input_behind(term, relative)
        if quantity is None:
            continue
        name, spread = relative[quantity]
        if _is_small_correction(abs(quantity.value), whole, spread):
            yield (
                f"The relative spread of {quoted(name)}, {format_number(100 * spread.fraction)} %, "
                "is taken of its own value, a small correction. If it is a fraction of the "
                'quantity that it corrects, make it a component of that, with "% of reading". '
                "If not, state it in the unit of the correction."
            )


def _relative_spreads(inputs: Sequence[Input]) -> dict[Node, tuple[str, Spread]]:
    """The name and spread of each input whose spread is a small fraction of its value."""
    return {
        quantity.node: (quantity.name, source.spread)
        for quantity in inputs
        for source in quantity.sources
        if 0 < source.spread.fraction <= _LARGEST_FRACTION and not source.imported
    }


def _terms_of_sums(nodes: Sequence[Node]) -> Iterator[tuple[Node, float]]:
    """Each term of each sum, with the size of the largest quantity in that sum."""
    for node in nodes:
        if node.operation != "sum":
            continue
        # The 1 of 1 + x is nothing that x corrects.
        quantities = [term for term in node.arguments if term.operation != "constant" or term.label]
        whole = max((abs(term.value) for term in quantities), default=0.0)
        for term in node.arguments:
            yield term, whole


def _input_behind(term: Node, inputs: Mapping[Node, object]) -> Node | None:
    """The one of these inputs that the term is, under any name and with either sign."""
    while term.operation in ("name", "neg") and term not in inputs:
        term = term.arguments[0]
    return term if term in inputs else None


def _is_small_correction(size: float, whole: float, spread: Spread) -> bool:
    if spread.has_floor:  # as on a data sheet
        return 0 < size < _SMALL_CORRECTION * whole
    # A correction is seldom far from the uncertainty of what it corrects.
    least, most = 0.1 * spread.fraction, min(100 * spread.fraction, _SMALL_CORRECTION)
    return least * whole < size < most * whole
