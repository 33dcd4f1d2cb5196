"""What the readers of one calculation share."""

from dataclasses import dataclass

from gumcore.errors import InputError, listed
from gumcore.importing.draft import Draft, Entry
from gumcore.importing.expressions import Names
from gumcore.importing.suncal.fields import Fields
from gumcore.importing.suncal.sweeps import Sweeps
from gumcore.importing.suncal.units import Measure, Units

CONSTANTS = {"pi": "pi", "e": "exp(1)", "E": "exp(1)"}


@dataclass(frozen=True)
class Context:
    draft: Draft
    names: Names
    units: Units
    sweeps: Sweeps

    def measure(self, fields: Fields, entry: Entry) -> Measure:
        try:
            measure = self.units.measure(fields.text("units"))
        except InputError as error:
            self.draft.note("unresolved", f'{error.cause} Give its "unit".', entry)
            return Measure()
        if measure.factor != 1:
            entry.comments.append(f"It was in {fields.text('units')}, or {measure.quantity('1')}.")
        return measure

    def note_unread(self, fields: Fields, entry: Entry | None = None) -> None:
        """A key that is not known might change a figure."""
        if unread := fields.unread():
            message = f"{listed(unread, most=len(unread))} could not be carried over."
            self.draft.note("unresolved", message, entry)
