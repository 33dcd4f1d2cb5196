"""An input's estimate, unit and sources of uncertainty."""

from dataclasses import replace
from fractions import Fraction

from gumcore.budget import schema
from gumcore.budget.amounts import Amounts, first_unit, require_same_dimension
from gumcore.budget.budget import Input, Source
from gumcore.budget.entries import Entry
from gumcore.budget.spreads import read_spread
from gumcore.budget.tree import Spot
from gumcore.errors import located, quoted
from gumcore.model import graph
from gumcore.model.quantities import Quantity
from gumcore.model.units import NO_UNIT, Unit

_KEYS_BESIDE_COMPONENTS = {"value", "unit", "description", "group", "components"}


def read_input(
    name: str, keys: schema.Input, spot: Spot, amounts: Amounts, warnings: list[str]
) -> Input:
    entry = Entry(keys, spot, f"input {quoted(name)}", amounts)
    if keys.components:
        return _with_components(name, entry, _components(keys.components, entry), warnings)
    entry.check_value_against_data("readings" if entry.has("readings") else "limits")
    estimate = entry.value or entry.centre
    if estimate is None:
        raise entry.error("has no value.", 'Add its estimate, such as "value: 0".')
    estimate = _unit_for_zero(estimate, [entry])
    source = _source(name, name, entry, estimate, estimate, warnings)
    return Input(name, source.node, estimate.unit, (source,), source.description)


def _components(components: list[schema.Component], parent: Entry) -> dict[str, Entry]:
    for key in sorted(parent.keys.model_fields_set - _KEYS_BESIDE_COMPONENTS):
        if parent.has(key):
            fix = f'Move "{key}" into the component to which it belongs.'
            raise parent.error(f'has both components and "{key}".', fix, key)
    entries = {}
    for index, keys in enumerate(components):
        subject = f"component {quoted(keys.name)} of {parent.subject}"
        entry = Entry(keys, parent.spot / "components" / index, subject, parent.amounts, parent)
        if keys.name in entries:
            raise entry.error("is repeated.", "Remove or rename one of the two.")
        entries[keys.name] = entry
    return entries


def _with_components(
    name: str, entry: Entry, components: dict[str, Entry], warnings: list[str]
) -> Input:
    """One entry, the anchor, gives the estimate. The others are corrections to it."""
    anchor = _anchor(entry, list(components.values()))
    base = anchor.value or anchor.centre
    if base is None:
        base = Quantity(Fraction(0), entry.bare_unit)
        warnings.append(f'No value is given for {entry.subject}, so it is 0. Add "value: 0".')
    base = _unit_for_zero(base, list(components.values()))
    if anchor is not entry and not entry.has("unit"):
        # Bare numbers take the unit of the input's value, which this component has given.
        entry = replace(entry, keys=entry.keys.model_copy(update={"unit": base.unit.symbol}))
        components = {
            n: e if e is anchor else replace(e, parent=entry) for n, e in components.items()
        }

    estimates = {
        n: base if e is anchor else _correction(e, base.unit) for n, e in components.items()
    }
    corrections = [q for n, q in estimates.items() if components[n] is not anchor]
    shift = sum(q.number * q.unit.factor for q in corrections) / base.unit.factor
    whole = Quantity(base.number + shift, base.unit)
    sources = []
    for own_name, component in components.items():
        if component.has("limits"):
            component.check_value_against_data("limits")
        own = estimates[own_name]
        reference = own if own.number else whole
        sources.append(_source(f"{name}.{own_name}", name, component, own, reference, warnings))
    stated = [] if anchor in components.values() else [graph.constant(base.si)]
    node = graph.total(stated + [source.node for source in sources])
    return Input(name, node, base.unit, tuple(sources), entry.keys.description or "")


def _anchor(entry: Entry, components: list[Entry]) -> Entry:
    located_by_data = [e for e in components if not e.value and e.centre and _off_zero(e)]
    anchors = [entry] * entry.has("value") + located_by_data
    if len(anchors) > 1:
        raise anchors[1].error(
            f"gives an estimate by its readings or limits, and so does {anchors[0].subject}.",
            'To use only its spread, add "value: 0" to readings, or state a half_width. '
            "To add it as a correction, give that correction as its value.",
        )
    with_value = [e for e in components if e.value]
    temperatures = [e for e in with_value if e.value and e.value.unit.offset and e.value.number]
    return [*anchors, *temperatures, *with_value, *(e for e in components if e.centre), entry][0]


def _off_zero(entry: Entry) -> bool:
    return entry.has("readings") or bool(entry.centre and entry.centre.number)


def _correction(component: Entry, unit: Unit) -> Quantity:
    correction = component.value or component.centre
    if correction is None:
        return Quantity(Fraction(0), unit.difference())
    with located(component.spot.place, component.subject):
        if correction.number or correction.unit.symbol:
            require_same_dimension(correction.unit, unit)
        if component.centre:
            require_same_dimension(component.centre.unit, unit)
    if correction.number and correction.unit.offset:
        raise component.error(
            "would add one temperature to another.", "Give a correction in K.", "value"
        )
    return correction if correction.number else Quantity(Fraction(0), unit.difference())


def _unit_for_zero(estimate: Quantity, entries: list[Entry]) -> Quantity:
    """A bare zero is zero in any unit, so it takes that of its spread."""
    if estimate.number or estimate.unit.symbol:
        return estimate
    widths = [width for entry in entries for width in entry.widths if not width.unit.is_ratio]
    unit = first_unit(widths + [e.centre for e in entries if e.centre]) or next(
        (entry.bare_unit for entry in entries if entry.bare_unit.symbol), NO_UNIT
    )
    return Quantity(estimate.number, unit.difference())


def _source(
    name: str, input: str, entry: Entry, own: Quantity, reference: Quantity, warnings: list[str]
) -> Source:
    spread = read_spread(entry, own, reference)
    if entry.has("readings") and spread.standard_uncertainty == 0:
        warnings.append(
            f"The readings of {entry.subject} are all the same, so they give u = 0. "
            "Add the resolution as a component."
        )
    group = entry.keys.group or (entry.parent and entry.parent.keys.group) or ""
    node = graph.source(own.si, name)
    return Source(name, input, node, own.unit, spread, group, entry.keys.description or "")
