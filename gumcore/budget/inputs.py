"""Each input's estimate, unit and sources of uncertainty."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace

from gumcore import limits
from gumcore.budget import schema
from gumcore.budget.amounts import Amounts
from gumcore.budget.arrays import array_size, element_keys
from gumcore.budget.budget import Budget, Input, Output, Source
from gumcore.budget.components import estimates_of, unit_for_zero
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


# The inputs by their names in the file. An array is a tuple of its elements.
DeclaredInputs = Mapping[str, Input | tuple[Input, ...]]


def flattened(declared: DeclaredInputs) -> tuple[Input, ...]:
    """All the inputs, with each element of an array as one of them."""
    inputs: list[Input] = []
    for quantity in declared.values():
        inputs += quantity if isinstance(quantity, tuple) else [quantity]
    return tuple(inputs)


class InputReader:
    """Reads the inputs of one file, and gathers what else they bring."""

    def __init__(self, amounts: Amounts, library: Library, names: Collection[str]) -> None:
        self._amounts = amounts
        self._library = library
        self._count = 0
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
        return {name: self._read(name, keys, spot / name) for name, keys in section.items()}

    def _read(self, name: str, keys: schema.Input, spot: Spot) -> Input | tuple[Input, ...]:
        entry = self._entry(name, keys, spot, f"input {quoted(name)}")
        components = self._components(keys.components or [], entry)
        size = array_size([entry, *components])
        self._count += (size or 1) * (len(components) or 1)
        if self._count > limits.SOURCES:
            cause = f"takes the budget past the limit of {limits.SOURCES} inputs and components."
            raise entry.error(cause, "Combine small effects into one.")
        if size and entry.origin and not entry.origin.is_array:
            fix = "Import it as one input, and give each element its own effects in another."
            raise entry.error("would be the same imported quantity in every element.", fix, "size")
        if size is None:
            return self._input(name, entry, components)
        return tuple(self._element(name, index, entry, components) for index in range(size))

    def _entry(self, input: str, keys: schema.Effect, spot: Spot, subject: str) -> Entry:
        with located(spot.place, subject):
            keys, is_presumed_standard, doubts = spelt_out(keys)
        self.warnings += doubts
        if is_presumed_standard:
            self._plus_minus.append(input)
        origin = (
            self._library.origin(keys.origin, spot / "from", self._amounts) if keys.origin else None
        )
        remarks = Remarks(self.warnings, self._notes)
        entry = Entry(keys, spot, subject, self._amounts, remarks, input, self._names, origin)
        if origin:
            self.imports[origin.budget] = origin.set
            # A component's value can only be zero, which leaves the imported estimate out.
            allowed = {*_COMMON_KEYS, "origin", *["value"] * isinstance(keys, schema.Component)}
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
        name, amounts = element_name(array, index), replace(self._amounts, index=index)

        def narrowed(whole: Entry, parent: Entry | None) -> Entry:
            subject = whole.subject.removesuffix(quoted(array)) + quoted(name)
            keys = element_keys(whole.keys, index)
            return replace(whole, keys=keys, subject=subject, amounts=amounts, parent=parent)

        own = narrowed(entry, None)
        return self._input(name, own, [narrowed(component, own) for component in components])

    def _input(self, name: str, entry: Entry, components: list[Entry]) -> Input:
        description = entry.text("description")
        kind = entry.keys.kind or (entry.imported.kind if entry.imported else None)
        if not components:
            entry.check_value_against_data("readings" if entry.has("readings") else "limits")
            estimate = entry.value or entry.centre
            if estimate is None:
                raise entry.error("has no value.", 'Add its estimate, such as "value: 0".')
            estimate = unit_for_zero(estimate, [entry])
            node, sources = self._effect(name, name, entry, estimate, estimate)
            return Input(name, node, estimate.unit, tuple(sources), description, kind)

        estimates = estimates_of(entry, components)
        terms = [graph.constant(estimates.own.si)] if estimates.own else []
        sources = []
        for component, own in estimates.parts:
            if component.has("limits"):
                component.check_value_against_data("limits")
            own_name = f"{name}.{component.text('name')}"
            node, more = self._effect(own_name, name, component, own, estimates.whole)
            terms.append(node)
            sources += more
        return Input(
            name, graph.total(terms), estimates.whole.unit, tuple(sources), description, kind
        )

    def _effect(
        self, name: str, input: str, entry: Entry, own: Quantity, whole: Quantity
    ) -> tuple[Node, list[Source]]:
        group = entry.text("group") or (entry.parent.text("group") if entry.parent else "")
        if entry.origin and entry.imported:
            node, sources = self._imported(entry, entry.origin.budget, entry.imported)
            if entry.value and entry.value.number:
                fix = (
                    'Remove it to add the imported estimate, or write "value: 0" to leave that out.'
                )
                raise entry.error('has both "from" and a value.', fix, "value")
            node = graph.opaque(node if own.si == node.value else node - node.value + own.si, name)
            return node, [
                replace(s, name=f"{name}.{s.name}", input=input, group=group, imported=True)
                for s in sources
            ]

        spread = read_spread(entry, own, whole)
        if entry.has("readings") and spread.standard_uncertainty == 0:
            self.warnings.append(
                f"The readings of {entry.subject} are all the same, so they give u = 0. "
                "Add the resolution as a component."
            )
        series = (entry.spot.file, entry.text("series")) if entry.has("series") else None
        node = graph.source(own.si, name)
        source = Source(
            name, input, node, own.unit, spread, group, entry.text("description"), series
        )
        if series:
            self.series.setdefault(entry.text("series"), []).append((source, entry))
        return node, [source]

    def _imported(self, entry: Entry, budget: Budget, output: Output) -> tuple[Node, list[Source]]:
        """The other budget's own graph, so that what two routes share is one quantity."""
        nodes = set(graph.nodes_below(output.node))
        with located(entry.spot.place, entry.subject):
            self._library.allowance.spend(len(nodes) // 4)
        return output.node, [source for source in budget.sources if source.node in nodes]


def _refuse_other_keys(entry: Entry, allowed: set[str], beside: str, fix: str) -> None:
    for key in sorted(entry.keys.model_fields_set - allowed):
        if entry.has(key):
            shown = "from" if key == "origin" else key
            raise entry.error(
                f'has both {beside} and "{shown}".', fix.format(key=quoted(shown)), shown
            )
