"""A laboratory contributes once. Its other results for a measurand are repeat measurements."""

import datetime
import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from gumcore.comparison.data import Entry, Measurand, for_measurand, name_key
from gumcore.comparison.reading.questions import OpenChoiceError
from gumcore.comparison.schema import ComparisonFile
from gumcore.errors import listed, quoted
from gumcore.tables.vocabulary import Vocabulary

# A name, and what follows it in "PTB 2", "PTB2", "PTB (end)", "PTB-II" or "PTB repeat 2".
_SUFFIXED = re.compile(
    r"(.+?)(?:[\s_#-]+|\s*\(|(?<=[^\W\d_])(?=\d))(\d{1,2}|\d[^\W\d]{1,2}|[^\W\d_]+)\s*\d?\)?"
)
_ORDINAL = re.compile(r"\d.*|i{1,3}", re.I)
_MOST_OCCASIONS = 4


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

    def _parts(self, lab: str) -> tuple[str, str] | None:
        """The laboratory and the occasion, if its name has both."""
        match = _SUFFIXED.fullmatch(lab)
        if match and (
            _ORDINAL.fullmatch(match[2]) or self._vocabulary.role("result_occasions", match[2])
        ):
            return match[1], match[2]
        return None

    def _evident_pilot(self, entries: Sequence[Entry], choices: ComparisonFile) -> str:
        """The LNE of "LNE 1" and "LNE 2", where others are not numbered as "Lab 1" would be."""
        families: dict[str, list[str]] = {}
        for lab, parts in self._suffixed.items():
            if parts and not self._vocabulary.role("result_columns", parts[0]):
                families.setdefault(parts[0], []).append(lab)
        several = {
            name: labs
            for name, labs in families.items()
            if 1 < len(labs) <= _MOST_OCCASIONS and len(name) > 1 and name not in self._suffixed
        }
        others = list(self._suffixed.values()).count(None)
        # The choices of a file may name each as a laboratory, and a table may say which counts.
        named = [choices.reference_lab, *choices.participants, *(d.lab for d in choices.decisions)]
        named += [lab for pair in choices.correlations or () for lab in pair.between]
        for name, labs in several.items():
            is_named = any(name_key(lab or "") in map(name_key, labs) for lab in named)
            is_settled = any(e.lab in labs and not e.contributes for e in entries)
            if len(several) == 1 and len(labs) <= others + 1 and not (is_named or is_settled):
                self._warnings.append(
                    f"{listed(labs)} are taken as measurements of one laboratory, of which only "
                    f'the first contributes. Confirm that with --pilot "{name}". If they are '
                    "independent, give them names that differ by more than that."
                )
                return name
            if others and not is_settled:
                self._warnings.append(
                    f"{listed(labs)} each contribute as a laboratory. If they are repeat "
                    f'measurements, add --pilot "{name}".'
                )
        return ""

    def refuse_second_results(
        self, measurands: Sequence[Measurand], spare_column: str, has_replicates: bool
    ) -> None:
        seconds: dict[str, tuple[Entry, str]] = {}
        for measurand in measurands:
            seen: Counter[tuple[str, str]] = Counter()
            for entry in measurand.entries:
                if entry.contributes and name_key(entry.lab) != name_key(self._pilot):
                    seen[entry.lab, entry.loop] += 1
                    if seen[entry.lab, entry.loop] == 2:
                        seconds.setdefault(entry.lab, (entry, measurand.name))
        if not seconds:
            return
        entry, name = next(iter(seconds.values()))
        is_pilot = len(seconds) == 1 and not has_replicates and not self._pilot
        fixes = {
            ("replicates", "mean"): "If the rows are replicates, add --replicates mean.",
            ("pilot", entry.lab): "If it is the pilot's repeat measurement, add "
            f'--pilot "{entry.lab}".',
            ("column", f"measurand={spare_column}"): "If it is of another measurand, give the "
            'table a column "measurand", or name one with --column.',
        }
        replicates, pilot, column = fixes
        if len(seconds) > 1:
            del fixes[pilot]
        likeliest = pilot if is_pilot else replicates
        if spare_column and len(seconds) > 1 and not has_replicates:
            likeliest = column
        fix = " ".join([fixes.pop(likeliest), *fixes.values()])
        cause = f"{quoted(entry.lab)} has a second result{for_measurand(name)}."
        raise OpenChoiceError(cause, fix, entry.place, likeliest)

    def marked(self, measurand: Measurand) -> Measurand:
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
        """The key of the laboratory whose measurement it is."""
        lab, pilot, parts = name_key(entry.lab), name_key(self._pilot), self._suffixed[entry.lab]
        if lab == pilot or parts is None:
            return lab
        stem = name_key(parts[0])
        if stem == pilot or (stem in present and not entry.contributes):
            return stem
        if stem in present:
            self._warnings.append(
                f"{quoted(entry.lab)} contributes as a laboratory of its own. If it is a "
                f'repeat measurement, add --pilot "{present[stem]}".'
            )
        return lab

    def _sort(self, indices: list[int], entries: Sequence[Entry], owner: str) -> None:
        """Into the order of measurement: by date, or by number, or else as they stand."""
        suffixes = {index: (self._suffixed[entries[index].lab] or ("", ""))[1] for index in indices}
        if all(entries[index].date for index in indices):
            indices.sort(key=lambda index: entries[index].date or datetime.date.min)
        elif all(map(str.isdecimal, suffixes.values())):
            indices.sort(key=lambda index: int(suffixes[index]))
        else:
            indices.sort(key=lambda index: name_key(entries[index].lab) != owner)
