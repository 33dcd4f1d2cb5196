"""What the table of participants shows: each one's file, what is in it, and the audit's verdict."""

import functools
import json
import os
from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from gumcore.auditing.participants import audit_of_participant
from gumcore.auditing.results import Audit
from gumcore.comparison.data import Measurand, name_key
from gumcore.comparison.loading import load_comparison
from gumcore.comparison.reading.one_lab.printed import Result
from gumcore.comparison.settings import Settings
from gumcore.errors import InputError
from gumcore.gathering.budgets import is_untitled
from gumcore.gathering.measurands import (
    has_value,
    labs_by_measurand,
    lacks_a_unit,
    possible_synonyms,
    say_the_same,
    units_for,
    without_units,
)
from gumcore.gathering.proposal import UNNAMED
from gumcore.gathering.sent import Sent
from gumcore.report.audit.reading import assumptions
from gumcore.web.edits import Draft
from gumcore.web.tasks.pilot import rows as table
from gumcore.web.tasks.task import UnfinishedError
from gumcore.web.trees import mapping_at, tree_of, value_at

Loaded = tuple[Settings, Sequence[Measurand]]

_UNFINISHED: dict[str, Any] = {"decisions": [], "correlations": []}  # so they are left aside
_FEWEST_FILES = 3
_KEPT = 256  # audits
_audits: dict[str, Audit | InputError] = {}


@dataclass
class Source:
    """A file from which a participant's rows come."""

    name: str
    sent: Sent
    is_taken: bool  # whether any row has a value from it
    agrees: bool  # with those rows
    warnings: Sequence[str]


@dataclass
class Participant:
    lab: str
    key: str  # under `participants`
    results: int
    has_rows: bool  # in the gathered table
    budget_files: list[str]
    sources: list[Source] = field(default_factory=list)
    units: Sequence[str] = ()  # that its results may have, if some of them state none
    audit: Audit | None = None
    refusal: InputError | None = None  # why its budget cannot be audited
    measurand_unknown: bool = False  # of its budget

    @property
    def assumptions(self) -> list[str]:
        """What the audit had to assume, on which its findings may rest."""
        budgets = self.audit.budgets if self.audit else ()
        return list(dict.fromkeys(text for budget in budgets for text in assumptions(budget)))

    @property
    def file(self) -> str:
        return next(iter([*(source.name for source in self.sources), *self.budget_files]), "")


def folders_to_gather(tables: Sequence[str]) -> list[str]:
    """The subfolders with enough files for a comparison, which a participant's own seldom has."""
    counts = Counter(folder for name in tables for folder in Path(name).parents[:-1])
    return [folder.as_posix() for folder, count in sorted(counts.items()) if count >= _FEWEST_FILES]


def loaded(draft: Draft, **choices: Any) -> Loaded | None:
    """The comparison, whatever state the pilot's decisions are in. None if it cannot be read."""
    try:
        settings, results = load_comparison(draft.path, _UNFINISHED | choices)
    except InputError:
        return None
    return settings, results.measurands


def participants_form(
    draft: Draft, comparison: Loaded | None, labs: Sequence[str], tables: Sequence[str]
) -> dict[str, Any]:
    """`labs` are those of the table of results, and `tables` the files that can be chosen."""
    rows = table.gathered_rows(draft.text)
    declared = mapping_at(tree_of(draft.text), ("participants",))
    repeats = _repeats(comparison)
    labs = [lab for lab in labs if lab not in repeats]
    names: dict[str, str] = {}
    for lab in filter(None, [*(row["lab"] for row in rows), *labs, *declared]):
        names.setdefault(name_key(lab), lab)
    participants = [_participant(draft, lab, rows, comparison) for lab in names.values()]
    used = {file for p in participants for file in p.budget_files} | {*table.source_files(rows)}
    if isinstance(results := value_at(tree_of(draft.text), ("results",)), str) and declared:
        used.add(results)
    return {
        "participants": participants,
        "is_gathered": bool(rows),
        "remark_on_absent": remark_on_absent(rows),
        "budget_choices": functools.partial(_budget_choices, draft),
        "is_untitled": is_untitled,
        "unused": _unused(tables, used),
        "synonyms": possible_synonyms(rows),
        "labs_by_measurand": labs_by_measurand(rows),
    }


def remark_on_absent(rows: Sequence[Result]) -> str:
    """Names the laboratories whose gathered rows are all empty, as while a question is open."""
    present = {name_key(row["lab"]) for row in rows if has_value(row)}
    absent = dict.fromkeys(row["lab"] for row in rows if name_key(row["lab"]) not in present)
    names = ", ".join(filter(None, absent))
    if not (present and names):
        return ""
    return f"The report has no results of {names}. See under Participants."


def _repeats(comparison: Loaded | None) -> set[str]:
    """Names such as "LNE repeat", which only further results of some laboratory have."""
    measurands = comparison[1] if comparison else ()
    entries = [entry for measurand in measurands for entry in measurand.entries]
    return {entry.lab for entry in entries} - {e.lab for e in entries if not e.repeat_of}


def _budget_choices(
    draft: Draft, participant: Participant, measurands: Sequence[str]
) -> tuple[dict[str, str], dict[str, str]]:
    """The budgets in a participant's files with their labels, and the one of each measurand."""
    labels = {}
    for file in [*participant.budget_files, *(source.name for source in participant.sources)]:
        budgets = table.sent_in(table.path_of(Path(draft.path).parent, file)).budgets
        if len(budgets) > 1:
            labels[json.dumps([file, ""])] = f"the one named after it in {file}"
            labels |= {json.dumps([file, budget.name]): budget.name for budget in budgets}
        elif budgets or file in participant.budget_files:
            labels[json.dumps([file, ""])] = file
    chosen = {}
    for name, stated in table.budgets_by_measurand(draft.text, participant.lab, measurands).items():
        options = stated if isinstance(stated, dict) else {"file": stated}
        chosen[name] = json.dumps([options.get("file"), options.get("only", "")])
        labels.setdefault(chosen[name], str(options.get("only") or options.get("file")))
    return labels, chosen


def refused_among(draft: Draft, labs: Sequence[str]) -> list[str]:
    """The laboratories whose budgets, as the draft gives them, the audit cannot take."""
    comparison = loaded(draft)
    return [lab for lab in labs if _participant(draft, lab, [], comparison).refusal]


def _unused(tables: Sequence[str], used: Collection[str]) -> list[str]:
    """The other files in the folder from which the participants' files come."""
    within = [Path(name).parent for name in used if name in tables]
    if not within:
        return []
    top = os.path.commonpath(within)
    return [name for name in tables if name not in used and Path(name).is_relative_to(top)]


def _participant(
    draft: Draft, lab: str, all_rows: Sequence[Result], comparison: Loaded | None
) -> Participant:
    rows = [row for row in all_rows if table.is_of(row, lab)]
    participant = Participant(
        lab=lab,
        key=table.key_of(draft.text, lab),
        results=sum(map(has_value, rows)) or len(_reported(comparison, lab)),
        has_rows=bool(rows),
        budget_files=table.budget_files(draft.text, lab),
        sources=[_source(draft, file, rows) for file in table.source_files(rows)],
        units=units_for(list(filter(lacks_a_unit, rows)), all_rows),
    )
    if comparison and participant.budget_files and participant.results:
        keys = comparison[0].choices.participants.get(participant.key)
        tables = keys.submitted.values() if keys and keys.submitted else ()
        participant.measurand_unknown = any(one.measurand_unknown for one in tables)
        outcome = _audit(draft, comparison, participant)
        if isinstance(outcome, InputError):
            participant.refusal = outcome
        else:
            participant.audit = outcome
    return participant


def _source(draft: Draft, file: str, of_lab: Sequence[Result]) -> Source:
    sent = table.sent_in(table.path_of(Path(draft.path).parent, file))
    rows = [row for row in of_lab if row["file"] == file and has_value(row)]
    rows = [row | {"measurand": ""} if row.get("measurand") == UNNAMED else row for row in rows]
    agreeing = [reading for reading in sent.interpretations if _agree(rows, reading.results)]
    return Source(file, sent, bool(rows), bool(agreeing), agreeing[0].warnings if agreeing else ())


def _agree(rows: Sequence[Result], in_file: Sequence[Result]) -> bool:
    """A unit that the pilot has given to a file without any is no difference."""
    if all(map(lacks_a_unit, in_file)):
        rows = list(map(without_units, rows))
    return say_the_same(rows, in_file)


def _reported(comparison: Loaded | None, lab: str) -> list[tuple[str, str, float | None]]:
    return [
        (measurand.name, f"{measurand.nominal} {measurand.unit.symbol}", entry.uncertainty)
        for measurand in (comparison[1] if comparison else ())
        for entry in measurand.entries
        if name_key(entry.lab) == name_key(lab)
    ]


def _audit(draft: Draft, comparison: Loaded, participant: Participant) -> Audit | InputError:
    """The form is drawn at each edit, so an audit is kept under all that it depends on."""
    home, lab = Path(draft.path).parent, participant.lab
    digests = [table.digest_of(table.path_of(home, file)) for file in participant.budget_files]
    stated = value_at(tree_of(draft.text), ("participants", participant.key))
    key = json.dumps([draft.path, lab, stated, digests, _reported(comparison, lab)])
    outcome = _audits.get(key)
    if outcome is None:
        try:
            outcome = audit_of_participant(*comparison, lab)
        except InputError as error:
            outcome = error
        if len(_audits) >= _KEPT:
            _audits.clear()
        _audits[key] = outcome
    return outcome


def before_a_run(draft: Draft) -> None:
    rows = table.gathered_rows(draft.text)
    # The page watches the files that a run has read, and the analysis reads only the rows.
    for file in table.source_files(rows):
        table.digest_of(table.path_of(Path(draft.path).parent, file))
    if rows and not any(map(has_value, rows)):
        raise UnfinishedError(
            "No results are taken yet. Answer the questions on the participants' files, or drop or "
            "paste a table of all results, or type them in the rows."
        )


def audit_for(draft: Draft, lab: str) -> Audit:
    """The audit to send to one participant."""
    settings, results = load_comparison(draft.path, _UNFINISHED)
    audit = audit_of_participant(settings, results.measurands, lab)
    if not audit.budgets:
        raise InputError("this participant has no budget.", "Choose its file.")
    return audit
