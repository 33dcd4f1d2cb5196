"""A laboratory contributes once. Its other results for a measurand are repeat measurements."""

import datetime
import re
from collections.abc import Sequence
from dataclasses import replace

from gumcore.comparison.data import Entry, for_measurand, name_key
from gumcore.errors import InputError, quoted

# What follows a laboratory's name in "PTB 2", "PTB (end)" or "PTB-II".
_OCCASION = re.compile(
    r"(.+?)(?:(?:[\s_#-]+|\s*\(|(?<=[^\W\d_])(?=\d))"
    r"(?:\d{1,2}|i{1,3}|\d\w\w|repeat(?:ed)?|again|control|check|stability"
    r"|start|begin(?:ning)?|initial|first|mid(?:dle)?|second|end|final|last)\s*\d?\)?)",
    re.I,
)


def mark_repeats(
    entries: Sequence[Entry], pilot: str, measurand: str, warnings: list[str]
) -> list[Entry]:
    present = {name_key(entry.lab): entry.lab for entry in reversed(entries)}
    by_lab: dict[tuple[str, str], list[int]] = {}
    for index, entry in enumerate(entries):
        match = _OCCASION.fullmatch(entry.lab)
        owner, base = name_key(entry.lab), name_key(match[1]) if match else None
        if owner != name_key(pilot) and base in (name_key(pilot), *present):
            if base == name_key(pilot) or not entry.contributes:
                owner = base or owner
            else:
                warnings.append(
                    f"{quoted(entry.lab)} contributes as a laboratory of its own. If it is a "
                    f'repeat measurement, add --pilot "{present[base or owner]}".'
                )
        by_lab.setdefault((owner, entry.loop), []).append(index)

    marked = list(entries)
    for (owner, _), indices in by_lab.items():
        if all(entries[index].date for index in indices):
            indices.sort(key=lambda index: entries[index].date or datetime.date.min)
        else:
            indices.sort(key=lambda index: name_key(entries[index].lab) != owner)
        counting = [index for index in indices if entries[index].contributes] or indices
        if entries[counting[0]].contributes and counting[1:] and owner != name_key(pilot):
            raise _second_result(entries[counting[1]], measurand)
        lab = present.get(owner, pilot)
        for number, index in enumerate(indices, 1):
            entry = entries[index]
            if index != counting[0]:
                name = f"{lab} ({number})" if entry.lab == lab else entry.lab
                marked[index] = replace(entry, lab=name, contributes=False, repeat_of=lab)
            elif entry.lab != lab:
                marked[index] = replace(entry, lab=lab)
    return marked


def _second_result(entry: Entry, measurand: str) -> InputError:
    return InputError(
        f"{quoted(entry.lab)} has a second result{for_measurand(measurand)}.",
        f'If it is the pilot\'s repeat measurement, add --pilot "{entry.lab}". If it is of another '
        'measurand, give the table a column "measurand", or name one with --column.',
        entry.place,
    )
