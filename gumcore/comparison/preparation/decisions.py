"""The pilot's decisions to withdraw, exclude or keep a result."""

from collections.abc import Sequence

from gumcore.comparison.data import Entry, Measurand, for_measurand, name_key
from gumcore.comparison.schema import Decision
from gumcore.comparison.settings import Settings, applies
from gumcore.errors import InputError, quoted


def decision_on(entry: Entry, measurand: str, settings: Settings) -> Decision | None:
    found = [
        (i, d) for i, d in enumerate(settings.choices.decisions) if _concerns(d, entry, measurand)
    ]
    if found[1:]:
        cause = f"{quoted(entry.lab)} has two decisions{for_measurand(measurand)}."
        raise InputError(cause, "Keep one.", (settings.root / "decisions" / found[1][0]).place)
    return found[0][1] if found else None


def _concerns(decision: Decision, entry: Entry, measurand: str) -> bool:
    """A laboratory that withdraws takes its repeat measurements with it."""
    labs = [entry.lab, entry.repeat_of] if decision.action == "withdraw" else [entry.lab]
    in_loop = decision.loop is None or name_key(decision.loop) == name_key(entry.loop)
    return applies(labs, decision.lab) and applies(decision.measurands, measurand) and in_loop


def check_decisions(measurands: Sequence[Measurand], settings: Settings) -> None:
    """One that does nothing is a slip."""
    for index, decision in enumerate(settings.choices.decisions):
        place, lab = (settings.root / "decisions" / index).place, quoted(decision.lab)
        concerned = [
            m.name for m in measurands if any(_concerns(decision, e, m.name) for e in m.entries)
        ]
        idle = [name for name in decision.measurands or () if not applies(concerned, name)]
        if idle or not concerned:
            cause = (
                f"{lab} has no result{for_measurand(idle[0]) if idle else ' there'} to decide on."
            )
            raise InputError(cause, "Check its measurands and its loop.", place)
        if decision.action == "exclude" and applies(
            [decision.lab], settings.choices.reference_lab or ""
        ):
            cause = f"{lab} gives the reference value, so it cannot be excluded."
            raise InputError(cause, "Drop one of these choices.", place)
