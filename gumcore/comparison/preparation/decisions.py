"""The pilot's decisions to withdraw, exclude or keep a result."""

from collections.abc import Sequence

from gumcore.comparison.data import Entry, Measurand, for_measurand, name_key
from gumcore.comparison.schema import Decision
from gumcore.comparison.settings import Settings, applies
from gumcore.errors import InputError, Place, quoted


def decision_on(entry: Entry, measurand: str, settings: Settings) -> Decision | None:
    """The one decision that concerns this result, if there is any."""
    decisions = settings.choices.decisions
    indices = [i for i, decision in enumerate(decisions) if _concerns(decision, entry, measurand)]
    if len(indices) > 1:
        cause = f"{quoted(entry.lab)} has two decisions{for_measurand(measurand)}."
        raise InputError(cause, "Keep one.", (settings.root / "decisions" / indices[1]).place)
    return decisions[indices[0]] if indices else None


def _concerns(decision: Decision, entry: Entry, measurand: str) -> bool:
    labs = [entry.lab]
    if decision.action == "withdraw":  # a laboratory takes its repeat measurements with it
        labs.append(entry.repeat_of)
    in_loop = decision.loop is None or name_key(decision.loop) == name_key(entry.loop)
    return applies(labs, decision.lab) and applies(decision.measurands, measurand) and in_loop


def check_decisions(settings: Settings, measurands: Sequence[Measurand]) -> None:
    """Refuse a decision that concerns no result, or that excludes the reference laboratory."""
    reference_lab = settings.choices.reference_lab or ""
    for index, decision in enumerate(settings.choices.decisions):
        place = (settings.root / "decisions" / index).place
        _require_results(decision, measurands, place)
        if decision.action == "exclude" and name_key(decision.lab) == name_key(reference_lab):
            cause = f"{quoted(decision.lab)} gives the reference value, so it cannot be excluded."
            raise InputError(cause, "Drop one of these choices.", place)


def _require_results(decision: Decision, measurands: Sequence[Measurand], place: Place) -> None:
    concerned = [
        measurand.name
        for measurand in measurands
        if any(_concerns(decision, entry, measurand.name) for entry in measurand.entries)
    ]
    without_result = [name for name in decision.measurands or () if not applies(concerned, name)]
    if without_result or not concerned:
        where = for_measurand(without_result[0]) if without_result else " there"
        cause = f"{quoted(decision.lab)} has no result{where} to decide on."
        raise InputError(cause, "Check its measurands and its loop.", place)
