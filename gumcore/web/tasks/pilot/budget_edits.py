"""Edits of what each participant has `submitted`: its budgets, and their measurands."""

import json
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from gumcore.comparison.data import Measurand, name_key
from gumcore.files import confined_to
from gumcore.gathering.budgets import reported_by, submitted_of
from gumcore.gathering.measurands import labs_by_measurand
from gumcore.gathering.proposal import (
    files_of,
)
from gumcore.gathering.sent import Sent
from gumcore.web import folder
from gumcore.web.edits import Draft
from gumcore.web.splicing import with_value, without
from gumcore.web.tasks.pilot import rows as table
from gumcore.web.tasks.pilot.participants import loaded, refused_among
from gumcore.web.trees import mapping_at, tree_of, value_at


def with_budgets(draft: Draft, text: str, files: dict[str, list[Sent]]) -> str:
    """A budget without results, or one that the audit refuses, would stop the whole analysis."""
    labs, measurands = labs_and_measurands(draft, text)
    with_results = set(map(name_key, labs))
    proposed, home, as_read = {}, Path(draft.path).parent, _measurands_as_read(draft, text)
    for lab, of_lab in files.items():
        submitted = submitted_of(of_lab, measurands, reported_by(lab, as_read), home)
        if submitted and name_key(lab) in with_results:
            proposed[lab] = submitted
    if not proposed:
        return text
    text = _with_submitted(text, proposed)
    with _as_if_saved(draft, text) as changed_draft:
        refused = refused_among(changed_draft, list(proposed))
    for lab in refused:
        text = without_budget(text, lab)
    return text


def _with_submitted(text: str, by_lab: Mapping[str, Any]) -> str:
    if not value_at(tree_of(text), ("participants",)):  # at one stroke, as each reads all the rows
        participants = {lab: {"submitted": submitted} for lab, submitted in by_lab.items()}
        return with_value(text, ("participants",), participants)
    for lab, submitted in by_lab.items():
        text = with_value(text, ("participants", table.key_of(text, lab), "submitted"), submitted)
    return text


def with_waiting_budgets(draft: Draft, text: str) -> str:
    """The text has another table. The files that the draft's rows named go to its laboratories."""
    home, rows = Path(draft.path).parent, table.gathered_rows(draft.text)
    if not rows or text == draft.text:
        return text
    pile = [table.sent_in(table.path_of(home, file)) for file in table.source_files(rows)]
    labs = list(dict.fromkeys(labs_and_measurands(draft, text)[0]))
    waiting = [lab for lab in labs if not table.budget_files(text, lab)]
    files = {lab: of_lab for lab, of_lab in files_of(labs, pile).items() if lab in waiting}
    return with_budgets(draft, text, files)


def with_budget(draft: Draft, lab: str, file: str) -> str:
    """The pilot's own choice counts even if it cannot be read yet, so that it can be corrected."""
    text = without_budget(draft.text, lab)
    if not file:
        return text
    measurands = labs_and_measurands(draft, text)[1]
    reported = reported_by(lab, _measurands_as_read(draft, text))
    sent = table.chosen_file(draft, file)
    submitted = submitted_of([sent], measurands, reported, Path(draft.path).parent)
    return _with_submitted(text, {lab: submitted or file})


def with_budget_for(draft: Draft, lab: str, measurand: str, choice: str) -> str:
    """The choice is nothing, or a file and the name of one of its budgets."""
    measurands = labs_and_measurands(draft, draft.text)[1]
    submitted = table.budgets_by_measurand(draft.text, lab, measurands)
    old = submitted.pop(measurand, None)
    if choice:
        file, only = json.loads(choice)
        is_same_file = isinstance(old, dict) and old.get("file") == file
        stated = (old if is_same_file else {}) | {"file": file, "only": only}
        submitted[measurand] = _settled(stated)
    if not submitted:
        return without_budget(draft.text, lab)
    return _with_submitted(draft.text, {lab: submitted})


def with_only_budget_for(text: str, lab: str, measurand: str) -> str:
    """The laboratory's one budget moves to this measurand, with the corrections made to it."""
    budgets = list(table.budgets_by_measurand(text, lab, [measurand]).values())
    return _with_submitted(text, {lab: {measurand: _settled(budgets[0])}}) if budgets else text


def _settled(stated: Any) -> Any:
    """What `submitted` says of a budget, once the pilot has given it its measurand."""
    if not isinstance(stated, dict):
        return stated
    stated = {key: value for key, value in stated.items() if value and key != "measurand_unknown"}
    return stated["file"] if stated.keys() == {"file"} else stated


def without_budget(text: str, lab: str) -> str:
    keys = ("participants", table.key_of(text, lab), "submitted")
    return without_empty_participants(without(text, keys))


def labs_and_measurands(draft: Draft, text: str) -> tuple[list[str], list[str]]:
    if rows := table.gathered_rows(text):
        labs = labs_by_measurand(rows)
        return [lab for of_one in labs.values() for lab in of_one], list(filter(None, labs))
    measurands = _measurands_as_read(draft, text)
    names = [measurand.name for measurand in measurands if measurand.name]
    return [entry.lab for measurand in measurands for entry in measurand.entries], names


def _measurands_as_read(draft: Draft, text: str) -> Sequence[Measurand]:
    with _as_if_saved(draft, text) as changed_draft:
        # They only match budgets to measurands, so a table that leaves its k open will do.
        comparison = loaded(changed_draft) or loaded(changed_draft, table={"k": "1"})
    return comparison[1] if comparison else []


@contextmanager
def _as_if_saved(draft: Draft, text: str) -> Iterator[Draft]:
    path = folder.checked_path(draft.path)
    with confined_to(Path(), {path: folder.content_for(path, text)}):
        yield draft.model_copy(update={"text": text})


def without_empty_participants(text: str) -> str:
    for lab, keys in mapping_at(tree_of(text), ("participants",)).items():
        if not keys:
            text = without(text, ("participants", lab))
    return text
