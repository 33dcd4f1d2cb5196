"""The edits that concern a participant as a whole. Each is one step to undo.

Their keys are no place in the file, but "gathering", what is done, and to whom.
"""

import json
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from gumcore.budget.tree import Path as Keys
from gumcore.comparison.data import name_key
from gumcore.comparison.reading.one_lab import Result
from gumcore.errors import InputError, quoted
from gumcore.files import confined_to
from gumcore.gathering.measurands import has_value, labs_by_measurand
from gumcore.gathering.proposal import (
    files_of,
    name_from,
    propose,
    rows_from,
    rows_of_participant,
    submitted_of,
)
from gumcore.gathering.sent import Sent
from gumcore.web import folder
from gumcore.web.edits import Draft, Edit
from gumcore.web.splicing import with_key, with_value, without
from gumcore.web.tasks.pilot import rows as table
from gumcore.web.tasks.pilot.participants import loaded, refused_among
from gumcore.web.trees import list_at, mapping_at, tree_of, value_at

# Where a comparison file names a laboratory or a measurand, as a value or as a key. * is any step.
_LABS = ("pilot", "reference_lab", "decisions * lab", "correlations * between", "link through")
_BY_LAB = ("participants", "loop_correlation", "link r")
_MEASURANDS = (
    "decisions * measurands",
    "correlations * measurands",
    "participants * cmc_measurands",
)
_BY_MEASURAND = (
    *("instability", "sigma_pt", "link measurands"),
    *(f"participants * {key}" for key in ("submitted", "u", "expanded", "budget")),
)


def changed(draft: Draft, edit: Edit) -> str:
    _, what, name, *measurand = map(str, edit.keys)
    match what:
        case "folder":
            return _with_files(draft, [p for p in folder.tables() if p.is_relative_to(edit.value)])
        case "files":
            return _with_files(draft, list(map(folder.checked_path, json.loads(edit.value))))
        case "participant":
            return _with_participant(draft, edit.value)
        case "file":
            return _with_file(draft, name, edit.value)
        case "reading":
            return _read_again(draft, name, *json.loads(edit.value))
        case "budget" if measurand:
            return _with_budget_for(draft, name, measurand[0], edit.value)
        case "budget":
            return _with_budget(draft, name, edit.value)
        case "lab":
            return _with_lab_renamed(draft.text, name, " ".join(edit.value.split()))
        case "measurand":
            return _with_measurand_renamed(draft, name, edit.value)
        case "without":
            rows = table.gathered_rows(draft.text)
            text = without(draft.text, ("participants", table.key_of(draft.text, name)))
            return _with_rows_of(text, name, []) if rows else text
    raise InputError("the form has no such edit.", "Reload the page.")


def without_empty_participants(text: str) -> str:
    for lab, keys in mapping_at(tree_of(text), ("participants",)).items():
        if not keys:
            text = without(text, ("participants", lab))
    return text


# Files


def _with_files(draft: Draft, paths: Sequence[Path]) -> str:
    home, text = Path(draft.path).parent, draft.text
    pile = [table.sent_in(path) for path in paths]
    rows = table.gathered_rows(text)
    is_new = value_at(tree_of(text), ("results",)) is None
    if is_new and value_at(tree_of(text), ("report",)) is None:
        text = with_value(text, ("report", "number"), "Draft A")
    earlier = {table.path_of(home, row["file"]): row["lab"] for row in rows if row["file"]}
    proposal = propose(pile, earlier)
    files = proposal.files
    if proposal.table:
        results = name_from(home, proposal.table.path)
        text = with_value(without(text, ("table",)), ("results",), results)
        text = with_waiting_budgets(draft, text)
    elif rows or is_new:
        text = table.with_rows(text, _with_results_of(files, rows, home))
    else:
        files = files_of(_labs_and_measurands(draft, text)[0], pile)
    if not files and not proposal.table:
        fix = "Choose each in the row of its laboratory."
        raise InputError("the names of these files do not tell whose they are.", fix)
    return _with_budgets(draft, text, files)


def _with_results_of(files: dict[str, list[Sent]], rows: list[Result], home: Path) -> list[Result]:
    """A file without results, such as a budget that comes later, leaves the figures as they are."""
    for lab, of_lab in files.items():
        has_figures = any(has_value(row) for row in rows if table.is_of(row, lab))
        if not has_figures or any(sent.interpretations for sent in of_lab):
            rows = _replaced(rows, lab, rows_of_participant(lab, of_lab, home))
    return rows


def _with_participant(draft: Draft, file: str) -> str:
    """The pilot has chosen the file, so it counts whatever its name says."""
    sent = _sent(draft, file)
    lab = sent.path.stem
    rows = rows_of_participant(lab, [sent], Path(draft.path).parent)
    if any(table.is_of(row, lab) for row in table.gathered_rows(draft.text)):
        raise InputError(f"there is a {quoted(lab)} already.", "Choose the file in its row.")
    return _with_budgets(draft, _with_rows_of(draft.text, lab, rows), {lab: [sent]})


def _with_file(draft: Draft, lab: str, file: str) -> str:
    """The participant's file is another. Figures that it does not replace stay."""
    text = _without_budget(draft.text, lab)
    rows = [row for row in table.gathered_rows(text) if table.is_of(row, lab)]
    files = [_sent(draft, file)] if file else []
    if rows and files and files[0].results:
        text = _with_rows_of(text, lab, rows_from(lab, file, files[0].results))
    elif rows:
        text = _with_rows_of(text, lab, [row | {"file": file} for row in rows])
    return _with_budgets(draft, text, {lab: files})


def _read_again(draft: Draft, lab: str, file: str, choice: int) -> str:
    sent = _sent(draft, file)
    if choice not in range(len(sent.interpretations)):
        raise InputError(f"{quoted(file)} has changed meanwhile.", "Choose again.")
    rows = [row for row in table.gathered_rows(draft.text) if table.is_of(row, lab)]
    in_file = rows_from(lab, file, sent.interpretations[choice].results)
    names = {name_key(row.get("measurand", "")) for row in in_file}
    of_other_files = [
        row
        for row in rows
        if row["file"] != file and name_key(row.get("measurand", "")) not in names
        if has_value(row)
    ]
    old_by_name = {name_key(row.get("measurand", "")): row for row in rows}
    # A column that the pilot has added, such as one of dates, keeps its cells.
    kept = [
        _without_figures(old_by_name.get(name_key(row.get("measurand", "")), {})) for row in in_file
    ]
    new = [old | row for old, row in zip(kept, in_file, strict=True)]
    text = _with_rows_of(draft.text, lab, [*of_other_files, *new])
    return text if table.budget_files(text, lab) else _with_budgets(draft, text, {lab: [sent]})


def _without_figures(row: Result) -> Result:
    return {role: cell for role, cell in row.items() if role not in ("u", "U", "k", "dof")}


def _sent(draft: Draft, file: str) -> Sent:
    path = table.path_of(Path(draft.path).parent, file)
    return table.sent_in(folder.checked_path(path.as_posix()))


def _with_rows_of(text: str, lab: str, new: Sequence[Result]) -> str:
    return table.with_rows(text, _replaced(table.gathered_rows(text), lab, new))


def _replaced(rows: Sequence[Result], lab: str, new: Sequence[Result]) -> list[Result]:
    """The new rows stand where the laboratory's first row stood."""
    first = next((index for index, row in enumerate(rows) if table.is_of(row, lab)), len(rows))
    return [*rows[:first], *new, *(row for row in rows[first:] if not table.is_of(row, lab))]


# Budgets


def _with_budgets(draft: Draft, text: str, files: dict[str, list[Sent]]) -> str:
    """A budget without results, or one that the audit refuses, would stop the whole analysis."""
    labs, measurands = _labs_and_measurands(draft, text)
    with_results = set(map(name_key, labs))
    proposed = {}
    for lab, of_lab in files.items():
        submitted = submitted_of(of_lab, measurands, Path(draft.path).parent)
        if submitted and name_key(lab) in with_results:
            proposed[lab] = submitted
    if not proposed:
        return text
    text = _with_submitted(text, proposed)
    with _as_if_saved(draft, text) as changed_draft:
        refused = refused_among(changed_draft, list(proposed))
    for lab in refused:
        text = _without_budget(text, lab)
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
    labs = list(dict.fromkeys(_labs_and_measurands(draft, text)[0]))
    waiting = [lab for lab in labs if not table.budget_files(text, lab)]
    files = {lab: of_lab for lab, of_lab in files_of(labs, pile).items() if lab in waiting}
    return _with_budgets(draft, text, files)


def _with_budget(draft: Draft, lab: str, file: str) -> str:
    """The pilot's own choice counts even if it cannot be read yet, so that it can be corrected."""
    text = _without_budget(draft.text, lab)
    if not file:
        return text
    measurands = _labs_and_measurands(draft, text)[1]
    submitted = submitted_of([_sent(draft, file)], measurands, Path(draft.path).parent)
    return _with_submitted(text, {lab: submitted or file})


def _with_budget_for(draft: Draft, lab: str, measurand: str, choice: str) -> str:
    """The choice is nothing, or a file and the name of one of its budgets."""
    measurands = _labs_and_measurands(draft, draft.text)[1]
    submitted = table.budgets_by_measurand(draft.text, lab, measurands)
    old = submitted.pop(measurand, None)
    if choice:
        file, only = json.loads(choice)
        is_same_file = isinstance(old, dict) and old.get("file") == file
        stated = (old if is_same_file else {}) | {"file": file, "only": only}
        stated = {key: value for key, value in stated.items() if value}
        submitted[measurand] = stated if len(stated) > 1 else file
    if not submitted:
        return _without_budget(draft.text, lab)
    return _with_submitted(draft.text, {lab: submitted})


def _without_budget(text: str, lab: str) -> str:
    keys = ("participants", table.key_of(text, lab), "submitted")
    return without_empty_participants(without(text, keys))


def _labs_and_measurands(draft: Draft, text: str) -> tuple[list[str], list[str]]:
    if rows := table.gathered_rows(text):
        labs = labs_by_measurand(rows)
        return [lab for of_one in labs.values() for lab in of_one], list(filter(None, labs))
    with _as_if_saved(draft, text) as changed_draft:
        # Only names are taken, so a table that leaves its k open will do.
        comparison = loaded(changed_draft) or loaded(changed_draft, table={"k": "1"})
    measurands = comparison[1] if comparison else []
    names = [measurand.name for measurand in measurands if measurand.name]
    return [entry.lab for measurand in measurands for entry in measurand.entries], names


@contextmanager
def _as_if_saved(draft: Draft, text: str) -> Iterator[Draft]:
    path = folder.checked_path(draft.path)
    with confined_to(Path(), {path: folder.content_for(path, text)}):
        yield draft.model_copy(update={"text": text})


# Names


def _with_lab_renamed(text: str, old: str, new: str) -> str:
    if not new:
        raise InputError("a laboratory needs a name.", "Type one, or remove the participant.")
    rows = table.gathered_rows(text)
    taken = [row["lab"] for row in rows if has_value(row)]
    has_results = name_key(old) in map(name_key, taken)
    if has_results and name_key(new) != name_key(old) and name_key(new) in map(name_key, taken):
        raise InputError(f"there is a {quoted(new)} already.", "Give another name.")
    if rows:
        text = table.with_rows(text, [r | {"lab": new} if table.is_of(r, old) else r for r in rows])
    text = _with_values_renamed(text, old, new, _LABS)
    return _with_keys_renamed(text, old, new, _BY_LAB)


def _with_measurand_renamed(draft: Draft, old: str, new: str) -> str:
    def renamed(row: Result) -> Result:
        is_meant = name_key(row.get("measurand", "")) == name_key(old)
        return row | {"measurand": new} if is_meant else row

    def has_both(row: Result) -> bool:
        return any(table.is_of(r, row["lab"]) and r.get("measurand") == new for r in rows)

    rows = table.gathered_rows(draft.text)
    # A participant that is waiting for its results may have a row for each name.
    rows = [row for row in rows if has_value(row) or renamed(row) is row or not has_both(row)]
    text = table.with_rows(draft.text, list(map(renamed, rows)))
    text = _with_values_renamed(text, old, new, _MEASURANDS)
    return _with_keys_renamed(text, old, new, _BY_MEASURAND)


def _with_values_renamed(text: str, old: str, new: str, patterns: Sequence[str]) -> str:
    tree = tree_of(text)
    for keys in (keys for pattern in patterns for keys in _places(tree, pattern.split())):
        for index, name in enumerate(list_at(tree, keys)):
            if isinstance(name, str) and name_key(name) == name_key(old):
                is_listed = isinstance(value_at(tree, keys), list)
                text = with_value(text, (*keys, index) if is_listed else keys, new)
    return text


def _with_keys_renamed(text: str, old: str, new: str, patterns: Sequence[str]) -> str:
    tree = tree_of(text)
    for keys in (keys for pattern in patterns for keys in _places(tree, pattern.split())):
        by_name = mapping_at(tree, keys)
        for name in by_name:
            if name_key(name) != name_key(old) or name == new:
                continue
            if new in by_name:
                cause = f"{quoted(str(keys[-1]))} has both {quoted(old)} and {quoted(new)}."
                raise InputError(cause, "Remove one of them first.")
            text = with_key(text, (*keys, name), new)
    return text


def _places(tree: Any, steps: Sequence[str], keys: Keys = ()) -> Iterator[Keys]:
    if not steps:
        yield keys
        return
    following: Sequence[str | int] = steps[:1]
    if steps[0] == "*":
        following = list(mapping_at(tree, keys)) or range(len(list_at(tree, keys)))
    for step in following:
        yield from _places(tree, steps[1:], (*keys, step))
