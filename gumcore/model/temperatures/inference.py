"""Finds which quantities of a model are temperatures, and which are differences.

A quantity is first read by its looks. Where its size allows the other kind too, both are tried in
all the places where it is used. If the readings that suit the model agree in every figure, nothing
has been guessed. If they do not, the reading by looks stands with a warning, or the model is
refused if that one does not suit it.
"""

import itertools
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from gumcore.errors import InputError, listed, quoted
from gumcore.model.graph import post_order
from gumcore.model.temperatures import slips
from gumcore.model.temperatures.open_kinds import may_all_be_differences, open_summands
from gumcore.model.temperatures.sums import BY_LOOKS, Need, Reading, Summand, Use
from gumcore.model.units import with_unit
from gumcore.rounding import format_number

_COLDEST_RESULT = 0.25  # as a fraction of the coldest temperature from which it comes
_SAME_FIGURE = 1e-6  # kelvin
# Bounds on the search, far above what a real model needs.
_MOST_OPEN = 30
_MOST_READINGS = 256


@dataclass(frozen=True)
class Inference:
    reading: Reading = BY_LOOKS
    warnings: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()
    refusal: InputError | None = None


@dataclass(frozen=True)
class _Group:
    """Open summands whose kinds must be decided together, and all the uses of them."""

    summands: Sequence[Summand]  # smallest first
    uses: Sequence[Use]


def infer(uses: Sequence[Use]) -> Inference:
    """The reading that suits all these uses, and what the user should be told of it."""
    reading, refusal = BY_LOOKS, None
    warnings: list[str] = []
    notes: list[str] = []
    for group in _independent_groups(uses):
        decision = _decide(group)
        reading |= decision.reading
        warnings += decision.warnings
        notes += decision.notes
        refusal = decision.refusal or refusal
    for use in uses:
        warnings += slips.warnings_on(use, reading)
        notes += slips.notes_on(use, reading)
    return Inference(reading, tuple(warnings), tuple(notes), refusal)


# Step 1: find the open summands, and group those that meet in a sum.


def _independent_groups(uses: Sequence[Use]) -> Iterator[_Group]:
    summands = _open_in_model(uses)
    keys_in = {use: {s.key for s in use.sum.weights if s.key in summands} for use in uses}
    for keys in _connected(list(summands), list(keys_in.values())):
        members = sorted((summands[key] for key in keys), key=lambda s: (abs(s.size), s.key))
        yield _Group(members[:_MOST_OPEN], [use for use in uses if keys_in[use] & keys])


def _open_in_model(uses: Sequence[Use]) -> dict[str, Summand]:
    """The summands, by key, that are open in some use and that no other use settles."""
    open_by_key: dict[str, Summand] = {}
    settled: set[str] = set()
    for use in uses:
        open_here = open_summands(use)
        open_by_key |= {summand.key: summand for summand in open_here}
        # The t1 of t2 - t1 is a temperature, however it is used elsewhere.
        if len(use.sum.on_a_scale) > 1 and use.sum.count(BY_LOOKS) == 0:
            settled |= {s.key for s in use.sum.on_a_scale if s not in open_here}
    return {key: summand for key, summand in open_by_key.items() if key not in settled}


def _connected(keys: Sequence[str], sums: Sequence[set[str]]) -> Iterator[set[str]]:
    """The keys in sets, such that no sum has keys of two sets."""
    sums_with: defaultdict[str, list[set[str]]] = defaultdict(list)
    for keys_of_sum in sums:
        for key in keys_of_sum:
            sums_with[key].append(keys_of_sum)

    def neighbours(key: str) -> set[str]:
        return set().union(*sums_with[key])

    done: set[str] = set()
    for key in keys:
        if key not in done:
            joined = set(post_order([key], neighbours))
            done |= joined
            yield joined


# Step 2: try the readings of each group, and choose one.


def _decide(group: _Group) -> Inference:
    readings = _distinct_readings(group)
    suitable = [reading for reading in readings if not _unsuited_uses(group, reading)]
    if not suitable:
        return Inference()  # a strict build will say which use is at fault
    plausible = _without_absurd(group, suitable)
    chosen = plausible[0]

    if chosen == BY_LOOKS:
        tempting = [reading for reading in readings if _lacks_only_kelvin(group, reading)]
        if doubt := _ambiguity(group, chosen, rivals=plausible + tempting):
            cause = doubt.cause[0].upper() + doubt.cause[1:]
            return Inference(warnings=(f"{cause} The first is taken. {doubt.fix}",))
        return Inference()

    if doubt := _ambiguity(group, chosen, rivals=plausible):
        return Inference(chosen, refusal=doubt)
    if BY_LOOKS in suitable:  # it was only dropped as absurd
        return Inference(chosen, notes=(_note_on_change(group, chosen),))
    return Inference(chosen)


def _distinct_readings(group: _Group) -> list[Reading]:
    """One of each set of readings that have the same effect on all the uses, by looks first."""
    by_effect = {_effect(BY_LOOKS, group.uses): BY_LOOKS}
    for summand in group.summands:
        for reading in list(by_effect.values())[:_MOST_READINGS]:
            changed = reading | {summand.key}
            by_effect.setdefault(_effect(changed, group.uses), changed)
    return list(by_effect.values())


def _effect(reading: Reading, uses: Sequence[Use]) -> tuple[float, ...]:
    figures: list[float] = []
    for use in uses:
        total = use.sum
        figures += [total.count(reading), total.count_on_a_scale(reading), total.kelvins(reading)]
    return tuple(round(figure, 6) for figure in figures)


def _unsuited_uses(group: _Group, reading: Reading) -> list[Use]:
    return [use for use in group.uses if not _suits(use, reading)]


def _suits(use: Use, reading: Reading) -> bool:
    """Whether the reading meets the use's need, and has cause if it leaves it no temperature.

    So the 2 °C of alpha*t is never taken for 2 K without a word.
    """
    if not use.is_met(reading):
        return False
    had_a_scale = any(summand.is_on_a_scale for summand in use.sum.temperatures(BY_LOOKS))
    if had_a_scale and not use.sum.temperatures(reading):
        is_needed = use.need is not Need.FACTOR and not use.is_met(BY_LOOKS)
        return is_needed or may_all_be_differences(use)
    return True


def _without_absurd(group: _Group, readings: list[Reading]) -> list[Reading]:
    """The readings that make no use absurd, or all of them if each does."""
    sensible = [r for r in readings if not any(_is_absurd(use, r) for use in group.uses)]
    return sensible or readings


def _is_absurd(use: Use, reading: Reading) -> bool:
    """Whether a difference takes away most of a temperature, as 293 K would from 20.5 °C."""
    if use.sum.count(reading) != 1:
        return False
    temperatures = use.sum.temperatures(reading)
    coldest = min(summand.kelvins(reading) for summand in temperatures)
    has_unstated_difference = any(not (s.stated or s in temperatures) for s in use.sum.weights)
    return has_unstated_difference and use.sum.kelvins(reading) < _COLDEST_RESULT * coldest


def _lacks_only_kelvin(group: _Group, reading: Reading) -> bool:
    """Whether the reading fails only where it leaves a temperature as a factor.

    In p/(t - c), the user may mean the corrected temperature, though that needs kelvin().
    """
    unsuited = _unsuited_uses(group, reading)
    return bool(unsuited) and all(
        use.need is Need.FACTOR and use.sum.count(reading) == 1 for use in unsuited
    )


# Step 3: say where another reading would give another figure.


def _ambiguity(group: _Group, chosen: Reading, rivals: Sequence[Reading]) -> InputError | None:
    """The message for the first use to which a rival reading gives another figure, if any."""
    for rival, use in itertools.product(rivals, group.uses):
        if abs(use.figure(chosen) - use.figure(rival)) > _SAME_FIGURE:
            suspects = _suspects(group, use)
            disputed = chosen ^ rival
            culprit = next((s for s in suspects if s.key in disputed), suspects[0])
            cause = (
                f"{quoted(use.text)} is {_shown(use, chosen)} if {quoted(culprit.name)} is "
                f"{_kind(culprit, chosen)}, and {_shown(use, rival)} if it is "
                f"{_kind(culprit, rival)}."
            )
            return InputError(cause, _how_to_state_kind(culprit, suspects), culprit.place)
    return None


def _suspects(group: _Group, use: Use) -> list[Summand]:
    """The open summands of this use, of which the user could state the kind."""
    keys = {summand.key for summand in use.sum.weights}
    involved = [summand for summand in group.summands if summand.key in keys]
    return [summand for summand in involved if not summand.is_zero_of_scale] or involved


def _how_to_state_kind(culprit: Summand, suspects: Sequence[Summand]) -> str:
    if culprit.origin == "input":
        inputs = listed(summand.name for summand in suspects if summand.origin == "input")
        fix = f'Say which: give {inputs} "kind: temperature" or "kind: difference".'
        if culprit.is_on_a_scale:
            fix += " If it is a correction, you may instead give it in K."
        return fix
    fix = (
        f"Say which: write kelvin({culprit.name}) for a thermodynamic temperature, "
        f"or difference({culprit.name})."
    )
    if culprit.origin == "product":
        fix += " If it gives a temperature in °C, write difference(…) + [0 degC]."
    return fix


def _note_on_change(group: _Group, chosen: Reading) -> str:
    names = listed(summand.name for summand in group.summands if summand.key in chosen)
    return f"{names} counts as a thermodynamic temperature, not a difference."


def _kind(summand: Summand, reading: Reading) -> str:
    return "a temperature" if summand.is_temperature(reading) else "a difference"


def _shown(use: Use, reading: Reading) -> str:
    figure = use.figure(reading)
    if use.unit is None:
        return with_unit(format_number(round(figure, 9), 6), "K")
    in_unit = round(use.unit.difference_from_si(figure), 9)
    return with_unit(format_number(in_unit, 6), use.unit.symbol)
