"""Lets each laboratory contribute once, and marks its other results as repeat measurements."""

import datetime
import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from gumcore.comparison.data import Entry, Measurand, for_measurand, name_key
from gumcore.comparison.reading.questions import OpenChoiceError
from gumcore.comparison.schema import ComparisonFile
from gumcore.errors import listed, quoted
from gumcore.tables.vocabulary import Vocabulary

# A name, and what follows it in "PTB 2", "PTB2", "PTB (end)", "PTB-II" or "PTB repeat 2".
# "PTB 2", "PTB2", "PTB (end)", "PTB-II" or "PTB repeat 2".
_SUFFIXED = re.compile(
    r"""(.+?)                                     # the name,
        (?:[\s_\#-]+|\s*\(|(?<=[^\W\d_])(?=\d))   # a gap, a bracket or a change to digits,
        (\d{1,2}|\d[^\W\d]{1,2}|[^\W\d_]+)        # the occasion: 2, 2nd or a word,
        \s*\d?\)?                                 # and what may follow it
    """,
    re.VERBOSE,
)
_ORDINAL = re.compile(r"\d.*|i{1,3}", re.I)  # 2, 2nd or II
_MOST_OCCASIONS = 4


class _Suffixed(NamedTuple):
    """The parts of a name such as "PTB (end)"."""

    stem: str
    occasion: str


class Repeats:
    def __init__(
        self,
        measurands: Sequence[Measurand],
        choices: ComparisonFile,
        vocabulary: Vocabulary,
        warnings: list[str],
    ) -> None:
        self._vocabulary = vocabulary
        self._warnings = warnings
        entries = [entry for measurand in measurands for entry in measurand.entries]
        self._suffixed = {lab: self._parts(lab) for lab in dict.fromkeys(e.lab for e in entries)}
        self._pilot = choices.pilot or self._evident_pilot(entries, choices)

    def _parts(self, lab: str) -> _Suffixed | None:
        """Splits a name into the laboratory and the occasion, if it has both."""
        match = _SUFFIXED.fullmatch(lab)
        if not match:
            return None
        stem, suffix = match.groups()
        if _ORDINAL.fullmatch(suffix) or self._vocabulary.role("result_occasions", suffix):
            return _Suffixed(stem, suffix)
        return None

    def _evident_pilot(self, entries: Sequence[Entry], choices: ComparisonFile) -> str:
        """Gives the LNE of "LNE 1" and "LNE 2", if it alone is numbered among plain names."""
        families = self._families()
        plain_names = list(self._suffixed.values()).count(None)
        named = _labs_named_in(choices)
        for name, labs in families.items():
            if any(entry.lab in labs and not entry.contributes for entry in entries):
                continue  # the table itself says which of them counts
            stands_out = len(families) == 1 and len(labs) <= plain_names + 1
            if stands_out and named.isdisjoint(map(name_key, labs)):
                self._warnings.append(
                    f"{listed(labs)} are taken as measurements of one laboratory, of which only "
                    f'the first contributes. Confirm that with --pilot "{name}". If they are '
                    "independent, give them names that differ by more than that."
                )
                return name
            if plain_names:
                self._warnings.append(
                    f"{listed(labs)} each contribute as a laboratory. If they are repeat "
                    f'measurements, add --pilot "{name}".'
                )
        return ""

    def _families(self) -> dict[str, list[str]]:
        """Groups the names that differ only in their occasion, as {"LNE": ["LNE 1", "LNE 2"]}.

        "Lab 1" and "Lab 2" are no family, nor are "L1" and "L2", nor any whose stem stands alone.
        """
        by_stem: dict[str, list[str]] = {}
        for lab, parts in self._suffixed.items():
            if parts and not self._vocabulary.role("result_columns", parts.stem):
                by_stem.setdefault(parts.stem, []).append(lab)
        return {
            stem: labs
            for stem, labs in by_stem.items()
            if 1 < len(labs) <= _MOST_OCCASIONS and len(stem) > 1 and stem not in self._suffixed
        }

    def refuse_second_results(
        self, measurands: Sequence[Measurand], spare_column: str, has_replicates: bool
    ) -> None:
        """Asks what it means if a laboratory, other than the pilot, contributes twice."""
        seconds = self._second_results(measurands)
        if not seconds:
            return
        entry, name = seconds[0]
        as_replicates = "replicates", "mean"
        as_pilot = "pilot", entry.lab
        as_measurand = "column", f"measurand={spare_column}"
        fixes = {
            as_replicates: "If the rows are replicates, add --replicates mean.",
            as_pilot: f'If it is the pilot\'s repeat measurement, add --pilot "{entry.lab}".',
            as_measurand: 'If it is of another measurand, give the table a column "measurand", '
            "or name one with --column.",
        }
        if len(seconds) > 1:
            del fixes[as_pilot]
            likeliest = as_measurand if spare_column and not has_replicates else as_replicates
        else:
            likeliest = as_replicates if has_replicates or self._pilot else as_pilot
        fix = " ".join([fixes.pop(likeliest), *fixes.values()])
        cause = f"{quoted(entry.lab)} has a second result{for_measurand(name)}."
        raise OpenChoiceError(cause, fix, entry.place, likeliest)

    def _second_results(self, measurands: Sequence[Measurand]) -> list[tuple[Entry, str]]:
        """Gives one for each laboratory that has any, with the name of its measurand."""
        seconds: dict[str, tuple[Entry, str]] = {}
        for measurand in measurands:
            seen: Counter[tuple[str, str]] = Counter()
            for entry in measurand.entries:
                if entry.contributes and name_key(entry.lab) != name_key(self._pilot):
                    seen[entry.lab, entry.loop] += 1
                    if seen[entry.lab, entry.loop] == 2:
                        seconds.setdefault(entry.lab, (entry, measurand.name))
        return list(seconds.values())

    def marked(self, measurand: Measurand) -> Measurand:
        """Lets the first contributing result of each laboratory count, and marks the others."""
        entries = measurand.entries
        present = {name_key(entry.lab): entry.lab for entry in reversed(entries)}
        by_lab: dict[tuple[str, str], list[int]] = {}
        for index, entry in enumerate(entries):
            by_lab.setdefault((self._owner(entry, present), entry.loop), []).append(index)

        marked = list(entries)
        for (owner, _), indices in by_lab.items():
            self._sort(indices, entries, owner)
            counting = next((index for index in indices if entries[index].contributes), indices[0])
            lab = present.get(owner, self._pilot)
            for number, index in enumerate(indices, 1):
                entry = entries[index]
                if index != counting:
                    name = f"{lab} ({number})" if entry.lab == lab else entry.lab
                    marked[index] = replace(entry, lab=name, contributes=False, repeat_of=lab)
                elif entry.lab != lab:
                    marked[index] = replace(entry, lab=lab)
        return replace(measurand, entries=tuple(marked))

    def _owner(self, entry: Entry, present: dict[str, str]) -> str:
        """Gives the key of the laboratory whose measurement it is: that of PTB for "PTB 2"."""
        lab, pilot, parts = name_key(entry.lab), name_key(self._pilot), self._suffixed[entry.lab]
        if lab == pilot or parts is None:
            return lab
        stem = name_key(parts.stem)
        if stem == pilot or (stem in present and not entry.contributes):
            return stem
        if stem in present:
            self._warnings.append(
                f"{quoted(entry.lab)} contributes as a laboratory of its own. If it is a "
                f'repeat measurement, add --pilot "{present[stem]}".'
            )
        return lab

    def _sort(self, indices: list[int], entries: Sequence[Entry], owner: str) -> None:
        """Sorts into the order of measurement: by date, by number, or with the plain name first."""
        occasions = {index: self._occasion(entries[index].lab) for index in indices}
        if all(entries[index].date for index in indices):
            indices.sort(key=lambda index: entries[index].date or datetime.date.min)
        elif all(map(str.isdecimal, occasions.values())):
            indices.sort(key=lambda index: int(occasions[index]))
        else:
            indices.sort(key=lambda index: name_key(entries[index].lab) != owner)

    def _occasion(self, lab: str) -> str:
        parts = self._suffixed[lab]
        return parts.occasion if parts else ""


def _labs_named_in(choices: ComparisonFile) -> set[str]:
    """Gives the keys of the names that the choices treat as laboratories of their own."""
    named = [choices.reference_lab, *choices.participants]
    named += [decision.lab for decision in choices.decisions]
    named += [lab for pair in choices.correlations or () for lab in pair.between]
    return {name_key(lab or "") for lab in named}
