"""Each input's estimate, unit and sources of uncertainty."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from gumcore import limits
from gumcore.budget import schema
from gumcore.budget.amounts import Amounts
from gumcore.budget.arrays import array_size, doubt_asymmetry, element_keys
from gumcore.budget.budget import Budget, Input, Output, Source
from gumcore.budget.components import estimates_of, unit_for_zero
from gumcore.budget.curve_reading import with_moments
from gumcore.budget.entries import Entry, Remarks
from gumcore.budget.library import Library
from gumcore.budget.shorthand import spelt_out
from gumcore.budget.spreads import read_spread
from gumcore.budget.tree import Spot
from gumcore.errors import listed, located, quoted
from gumcore.model import graph
from gumcore.model.graph import Node
from gumcore.model.quantities import Quantity
from gumcore.model.scope import element_name

_COMMON_KEYS = {"aliases", "name", "size", "description", "group", "kind"}
_KEYS_BESIDE_COMPONENTS = {*_COMMON_KEYS, "components", "value", "unit"}
_IMPORTED_NODES_PER_OPERATION = 4  # of the allowance, since they are not built again


# The inputs by their names in the file. An array is a tuple of its elements.
DeclaredInputs = Mapping[str, Input | tuple[Input, ...]]


def flattened(declared: DeclaredInputs) -> tuple[Input, ...]:
    """All the inputs, with each element of an array as one of them."""
    inputs: list[Input] = []
    for quantity in declared.values():
        inputs += quantity if isinstance(quantity, tuple) else [quantity]
    return tuple(inputs)


class _Effect(NamedTuple):
    """What an input or a component adds to the graph, and its rows of the budget."""

    node: Node
    sources: list[Source]


class InputReader:
    """Reads the inputs of one file, and gathers what else they bring."""

    def __init__(self, amounts: Amounts, library: Library, names: Collection[str]) -> None:
        self._amounts = amounts
        self._library = library
        self._sources: list[str] = []  # the input of each, so far
        self._names = names
        self._plus_minus: list[str] = []
        self._notes: list[str] = []
        self.warnings: list[str] = []
        self.series: dict[str, list[tuple[Source, Entry]]] = {}
        self.imports: dict[Budget, frozenset[str]] = {}  # with the parameters that are set

    @property
    def notes(self) -> list[str]:
        if not self._plus_minus:
            return self._notes
        names = listed(dict.fromkeys(self._plus_minus))
        note = f"For {names}, the figure after ± is taken as a standard uncertainty."
        return [note, *self._notes]

    def read_all(self, section: Mapping[str, schema.Input], spot: Spot) -> DeclaredInputs:
        return {name: self._recalled(name, keys, spot) for name, keys in section.items()}

    def _recalled(self, name: str, keys: schema.Input, spot: Spot) -> Input | tuple[Input, ...]:
        """The input of an earlier build, if none of the parameters that it uses has changed."""

        def read() -> Input | tuple[Input, ...]:
            return self._read(name, keys, spot / name)

        # A series or an import ties it to other inputs, which may be read anew.
        effects = [keys, *(keys.components or ())]
        if any(effect.series is not None or effect.origin for effect in effects):
            return read()
        amounts = self._amounts
        remarks = (self.warnings, self._notes, self._plus_minus)
        logs = (*remarks, self._sources, amounts.units_read, amounts.formula_nodes)
        return amounts.parameters.step(("input", name), read, [keys], logs)

    def _read(self, name: str, keys: schema.Input, spot: Spot) -> Input | tuple[Input, ...]:
        entry = self._entry(name, keys, spot, f"input {quoted(name)}")
        components = self._components(keys.components or [], entry)
        size = array_size([entry, *components])
        count = (size or 1) * (len(components) or 1)
        if len(self._sources) + count > limits.SOURCES:
            cause = f"takes the budget past the limit of {limits.SOURCES} inputs and components."
            raise entry.error(cause, "Combine small effects into one.")
        self._sources += [name] * count
        if size and entry.origin and not entry.origin.is_array:
            fix = "Import it as one input, and give each element its own effects in another."
            raise entry.error("would be the same imported quantity in every element.", fix, "size")
        if size is None:
            return self._input(name, entry, components)
        doubt_asymmetry([entry, *components])
        return tuple(self._element(name, index, entry, components) for index in range(size))

    def _entry(self, input: str, keys: schema.Effect, spot: Spot, subject: str) -> Entry:
        with located(spot.place, subject):
            keys, is_presumed_standard, doubts = spelt_out(keys)
        self.warnings += doubts
        if is_presumed_standard:
            self._plus_minus.append(input)
        origin = None
        if keys.origin:
            origin = self._library.origin(keys.origin, spot / "from", self._amounts)
        remarks = Remarks(self.warnings, self._notes)
        entry = Entry(keys, spot, subject, self._amounts, remarks, input, self._names, origin)
        if origin:
            self.imports[origin.budget] = origin.set
            allowed = {*_COMMON_KEYS, "origin"}
            if isinstance(keys, schema.Component):
                allowed.add("value")  # which can only be zero, to leave the imported estimate out
            _refuse_other_keys(entry, allowed, '"from"', "Remove {key}; the other budget gives it.")
        return entry

    def _components(self, declared: Sequence[schema.Component], parent: Entry) -> list[Entry]:
        if declared:
            fix = "Move {key} into the component to which it belongs."
            _refuse_other_keys(parent, _KEYS_BESIDE_COMPONENTS, "components", fix)
        entries = {}
        for index, keys in enumerate(declared):
            subject = f"component {quoted(keys.name)} of {parent.subject}"
            entry = self._entry(
                parent.input_name, keys, parent.spot / "components" / index, subject
            )
            if keys.name in entries:
                raise entry.error("is repeated.", "Remove or rename one of the two.")
            entries[keys.name] = replace(entry, parent=parent)
        return list(entries.values())

    def _element(self, array: str, index: int, entry: Entry, components: list[Entry]) -> Input:
        """One element of an array, which is read as an input of its own."""
        name, amounts = element_name(array, index), replace(self._amounts, index=index)

        def narrowed(whole: Entry, parent: Entry | None) -> Entry:
            subject = whole.subject.removesuffix(quoted(array)) + quoted(name)
            keys = element_keys(whole.keys, index)
            return replace(whole, keys=keys, subject=subject, amounts=amounts, parent=parent)

        element = narrowed(entry, None)
        return self._input(name, element, [narrowed(part, element) for part in components])

    def _input(self, name: str, entry: Entry, components: list[Entry]) -> Input:
        entry, components = with_moments(entry), [with_moments(part) for part in components]
        kind = entry.keys.kind
        if kind is None and entry.imported:
            kind = entry.imported.kind
        if components:
            estimate, (node, sources) = self._from_components(name, entry, components)
        else:
            estimate = _estimate_without_components(entry)
            node, sources = self._effect(name, name, entry, estimate, estimate)
        return Input(name, node, estimate.unit, tuple(sources), entry.text("description"), kind)

    def _from_components(
        self, name: str, entry: Entry, components: list[Entry]
    ) -> tuple[Quantity, _Effect]:
        """The estimate of the input, and the sum of its components."""
        estimates = estimates_of(entry, components)
        terms = [graph.constant(estimates.of_input.si)] if estimates.of_input else []
        sources = []
        for component, estimate in estimates.parts:
            if component.has("limits"):
                component.check_value_against_data()
            row_name = f"{name}.{component.text('name')}"
            effect = self._effect(row_name, name, component, estimate, estimates.whole)
            terms.append(effect.node)
            sources += effect.sources
        return estimates.whole, _Effect(graph.total(terms), sources)

    def _effect(
        self, name: str, input: str, entry: Entry, estimate: Quantity, whole: Quantity
    ) -> _Effect:
        """`estimate` is that of the entry, and `whole` that of the input that it may be part of."""
        group = _group_of(entry)
        if entry.origin and entry.imported:
            node, sources = self._imported(entry, entry.origin.budget, entry.imported)
            if estimate.si != node.value:  # as where "value: 0" leaves the imported estimate out
                node = node - node.value + estimate.si
            rows = [
                replace(row, name=f"{name}.{row.name}", input=input, group=group, imported=True)
                for row in sources
            ]
            return _Effect(graph.opaque(node, name), rows)

        spread = read_spread(entry, estimate, whole)
        if entry.has_readings and spread.standard_uncertainty == 0:
            self.warnings.append(
                f"The {'batch means' if entry.has('batches') else 'readings'} of {entry.subject} "
                "are all the same, so they give u = 0. "
                "Add the resolution as a component."
            )
        series = (entry.spot.file, entry.text("series")) if entry.has("series") else None
        node, description = graph.source(estimate.si, name), entry.text("description")
        source = Source(name, input, node, estimate.unit, spread, group, description, series)
        if series:
            self.series.setdefault(entry.text("series"), []).append((source, entry))
        return _Effect(node, [source])

    def _imported(self, entry: Entry, budget: Budget, output: Output) -> _Effect:
        """The other budget's own graph, so that what two routes share is one quantity."""
        nodes = set(graph.nodes_below(output.node))
        with located(entry.spot.place, entry.subject):
            self._library.allowance.spend(len(nodes) // _IMPORTED_NODES_PER_OPERATION)
        if entry.value and entry.value.number:
            fix = 'Remove it to add the imported estimate, or write "value: 0" to leave that out.'
            raise entry.error('has both "from" and a value.', fix, "value")
        return _Effect(output.node, [source for source in budget.sources if source.node in nodes])


def _estimate_without_components(entry: Entry) -> Quantity:
    entry.check_value_against_data()
    if entry.estimate is None:
        raise entry.missing("has no value.", 'Add its estimate, such as "value: 0".', "value")
    return unit_for_zero(entry.estimate, [entry])


def _group_of(entry: Entry) -> str:
    """The group that it names, or else that of the input of which it is a component."""
    if entry.parent and not entry.text("group"):
        return entry.parent.text("group")
    return entry.text("group")


def _refuse_other_keys(entry: Entry, allowed: set[str], beside: str, fix: str) -> None:
    for key in sorted(entry.keys.model_fields_set - allowed):
        if entry.has(key):
            shown = "from" if key == "origin" else key
            raise entry.error(
                f'has both {beside} and "{shown}".', fix.format(key=quoted(shown)), shown
            )
