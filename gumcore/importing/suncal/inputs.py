"""One of Suncal's inputs: its value, its readings and its components."""

import math
import statistics

from gumcore.errors import located, quoted
from gumcore.importing.draft import Entry, figure, is_number, number
from gumcore.importing.suncal.components import Component, Parent
from gumcore.importing.suncal.context import Context
from gumcore.importing.suncal.fields import Fields

_MOST_WITHOUT_AUTOCORRELATION = 50  # readings, beyond which Suncal looks for it
_KEYS_OF_READINGS = ("typea", "typea_uncert", "numnewmeas", "autocorrelate")


class Input:
    def __init__(self, fields: Fields, name: str, context: Context) -> None:
        self._fields = fields
        self._context = context
        self._draft = context.draft
        self.stated = fields.required("name")
        self.name = name
        self._entry = Entry(f"input {quoted(name)}")
        self.measure = context.measure(fields, self._entry)
        self._batches = self._read_batches()
        self._readings = [reading for batch in self._batches for reading in batch]
        self._value = self._estimate()
        self._parameter = self._swept_parameter()

    def add_to_draft(self) -> None:
        parent = Parent(self.stated, self.name, self.measure, self._nominal)
        components = [Component(u, parent, self._context) for u in self._fields.sections("uncerts")]
        type_a = self._type_a(may_give_value=not any(component.mean for component in components))
        self._entry.components = [*type_a, *(component.entry for component in components)]
        self._note_sums(bool(type_a), components)

        keys = {} if self._has_listed_readings() else {"value": self._centred(components)}
        self._entry.keys = keys | self.measure.keys | self._entry.keys
        if self.measure.unit.offset:
            self._entry.keys["kind"] = "temperature"
        description = self._fields.description()
        for key in _KEYS_OF_READINGS:
            self._fields.take(key)
        self._context.note_unread(self._fields, self._entry)

        if not self._entry.components:
            self._entry.keys |= description
            self._add_constant()
            return
        if len(self._entry.components) == 1 and all(map(self._can_absorb, components)):
            self._absorb(self._entry.components.pop())
        self._number_namesakes()
        self._entry.keys |= description
        self._draft.inputs[self.name] = self._entry

    def _note_sums(self, has_type_a: bool, components: list[Component]) -> None:
        """Where Suncal does not add the components up as they are stated."""
        if has_type_a and components:
            message = "the Monte Carlo of Suncal 1.7.1 counts its Type B components twice."
            self._draft.note("differs", message, self._entry)
        sizes = {component.measure.size for component in components}
        if not self.measure.symbol and 1 in sizes and len(sizes) > 1:
            message = (
                "Suncal 1.7.1 may take a component with no unit in the unit of "
                "another. gumcore takes it as a plain number."
            )
            self._draft.note("differs", message, self._entry)

    def _read_batches(self) -> list[list[str]]:
        """The readings, as one batch unless the file has rows of them."""
        stated = self._fields.take("typea")
        if stated is None:
            return []
        items = stated if isinstance(stated, list) else [stated]
        rows = items if all(isinstance(item, list) for item in items) else [items]
        with located((self._fields.spot / "typea").place):
            return [[number(item, "a reading") for item in row] for row in rows]

    def _estimate(self) -> str:
        if not self._readings:
            return self._fields.number("mean")
        self._fields.take("mean")  # Suncal works it out again too
        return figure(statistics.fmean(map(float, self._readings)))

    def _swept_parameter(self) -> str | None:
        if len(self._readings) > 1:
            return None
        target = (self.stated, "nom")
        return self._context.sweeps.parameter(target, self._value, f"{self.name}_nominal")

    def _nominal(self) -> str:
        """The name of a parameter with the value, so that relative amounts follow it."""
        if self._parameter is None:
            self._parameter = self._context.names.new(f"{self.name}_nominal")
            self._draft.parameters[self._parameter] = self._value
            self._draft.parameter_remarks[self._parameter] = f"the value of {self.name}"
        return self._parameter

    def _has_listed_readings(self) -> bool:
        components = self._entry.components
        return bool(components) and bool({"readings", "batches"} & components[0].keys.keys())

    def _centred(self, components: list[Component]) -> str:
        """The value, less the means that the components will add to it."""
        terms = [self._parameter or self._value]
        for component in components:
            ratio = component.measure.size / self.measure.size
            if component.mean:
                terms.append(component.mean + ("" if ratio == 1 else f"*{figure(ratio)}"))
        return self.measure.amount(" - ".join(terms))

    def _type_a(self, may_give_value: bool) -> list[Entry]:
        entry = Entry(self._entry.subject, {"name": "Type A"})
        if len(self._batches) > 1:
            self._fill_batches(entry)
        elif len(self._readings) > 1:
            self._fill_readings(entry, may_give_value)
        elif "typea_uncert" in self._fields:
            entry.keys |= {"u": self.measure.amount(self._fields.number("typea_uncert"))}
        else:
            return []
        entry.keys |= self.measure.keys
        if "u" in entry.keys:
            entry.keys["type"] = "A"
            if self.measure.unit.is_fraction:
                entry.keys["relative"] = False
        return [entry]

    def _fill_batches(self, entry: Entry) -> None:
        entry.keys["batches"] = [list(map(self.measure.amount, row)) for row in self._batches]
        message = (
            "its readings are in groups. Suncal tests whether the groups differ, and counts every "
            "reading in ν. gumcore takes u and ν from the means of the groups, so both may differ."
        )
        if "numnewmeas" in self._fields:
            message += f" Suncal's u is for {self._fields.text('numnewmeas')} new readings."
        self._draft.note("unresolved", message, entry)

    def _fill_readings(self, entry: Entry, may_give_value: bool) -> None:
        count = len(self._readings)
        averaged = self._fields.number("numnewmeas") if "numnewmeas" in self._fields else str(count)
        if float(averaged) == count and may_give_value:
            readings = list(map(self.measure.amount, self._readings))
            entry.keys |= {"readings": readings, "distribution": "normal"}  # as Suncal draws them
        else:
            s = figure(statistics.stdev(map(float, self._readings)))
            entry.keys |= {"u": self.measure.amount(f"{s}/sqrt({averaged})"), "dof": str(count - 1)}
            entry.comments.append(
                f"For the mean of {averaged}, with s of: {', '.join(self._readings)}"
            )
        is_sought = self._fields.text("autocorrelate").lower() not in ("false", "no", "off")
        if is_sought and count > _MOST_WITHOUT_AUTOCORRELATION:
            message = (
                "Suncal enlarges u if it finds these readings autocorrelated. Here they are taken "
                'as independent. "autocorrelation: true" allows for it, by another method.'
            )
            self._draft.note("unresolved", message, entry)

    def _add_constant(self) -> None:
        """An exact quantity is a parameter, unless it needs a key that only an input has."""
        keys = self._entry.keys
        if self._parameter or self._entry.comments or "kind" in keys:
            keys["u"] = "0"
            self._draft.inputs[self.name] = self._entry
        else:
            self._draft.parameters[self.name] = self.measure.quantity(self._value)
            self._draft.parameter_remarks[self.name] = keys.get("description", "")

    def _can_absorb(self, component: Component) -> bool:
        """Whether the input can state this, its only component, among its own keys."""
        if component.mean:
            is_same = is_number(component.mean) and float(component.mean) == float(self._value)
            return is_same and component.measure == self.measure and not self._parameter
        ours, its = self.measure.unit, component.measure.unit
        return ours.dimension == its.dimension and math.isclose(ours.factor, its.factor)

    def _absorb(self, component: Entry) -> None:
        keys = dict(component.keys)
        keys.pop("unit", None)
        name, description = keys.pop("name"), keys.pop("description", "")
        if description or name not in ("Type A", "Type B", f"u({self.stated})"):
            self._entry.comments.append(f"{name}: {description}" if description else name)
        self._entry.comments += component.comments
        self._entry.keys |= keys

    def _number_namesakes(self) -> None:
        taken: set[str] = set()
        for position, component in enumerate(self._entry.components, 1):
            while component.keys["name"] in taken:
                component.keys["name"] += f" {position}"
            taken.add(component.keys["name"])
