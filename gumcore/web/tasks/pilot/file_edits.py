"""Edits that take the results in participants' files into the rows, or take them out."""

from collections.abc import Sequence
from pathlib import Path

from gumcore.comparison.data import name_key
from gumcore.comparison.reading.one_lab.printed import Result
from gumcore.errors import InputError, quoted
from gumcore.gathering.measurands import has_value, lacks_a_unit, with_unit
from gumcore.gathering.proposal import (
    files_of,
    name_from,
    propose,
    rows_from,
    rows_of_participant,
)
from gumcore.gathering.sent import Sent
from gumcore.web import folder
from gumcore.web.edits import Draft
from gumcore.web.splicing import with_value, without
from gumcore.web.tasks.pilot import rows as table
from gumcore.web.tasks.pilot.budget_edits import (
    labs_and_measurands,
    with_budgets,
    with_waiting_budgets,
    without_budget,
)
from gumcore.web.trees import tree_of, value_at


def with_folder(draft: Draft, name: str) -> str:
    return with_files(draft, [path for path in folder.tables() if path.is_relative_to(name)])


def with_files(draft: Draft, paths: Sequence[Path]) -> str:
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
        files = files_of(labs_and_measurands(draft, text)[0], pile)
    if not files and not proposal.table:
        fix = "Choose each in the row of its laboratory."
        raise InputError("the names of these files do not tell whose they are.", fix)
    return with_budgets(draft, text, files)


def _with_results_of(files: dict[str, list[Sent]], rows: list[Result], home: Path) -> list[Result]:
    """A file without results, such as a budget that comes later, leaves the figures as they are."""
    for lab, of_lab in files.items():
        has_figures = any(has_value(row) for row in rows if table.is_of(row, lab))
        if not has_figures or any(sent.interpretations for sent in of_lab):
            rows = _replaced(rows, lab, rows_of_participant(lab, of_lab, home))
    return rows


def with_participant(draft: Draft, file: str) -> str:
    """The pilot has chosen the file, so it counts whatever its name says."""
    sent = table.chosen_file(draft, file)
    lab = sent.path.stem
    rows = rows_of_participant(lab, [sent], Path(draft.path).parent)
    if any(table.is_of(row, lab) for row in table.gathered_rows(draft.text)):
        raise InputError(f"there is a {quoted(lab)} already.", "Choose the file in its row.")
    return with_budgets(draft, _with_rows_of(draft.text, lab, rows), {lab: [sent]})


def with_file(draft: Draft, lab: str, file: str) -> str:
    """The participant's file is another. Figures that it does not replace stay."""
    text = without_budget(draft.text, lab)
    rows = [row for row in table.gathered_rows(text) if table.is_of(row, lab)]
    files = [table.chosen_file(draft, file)] if file else []
    if rows and files and files[0].results:
        text = _with_rows_of(text, lab, rows_from(lab, file, files[0].results))
    elif rows:
        text = _with_rows_of(text, lab, [row | {"file": file} for row in rows])
    return with_budgets(draft, text, {lab: files})


def read_again(draft: Draft, lab: str, file: str, choice: int) -> str:
    sent = table.chosen_file(draft, file)
    if choice not in range(len(sent.interpretations)):
        raise InputError(f"{quoted(file)} has changed meanwhile.", "Choose again.")
    rows = [row for row in table.gathered_rows(draft.text) if table.is_of(row, lab)]
    in_file = rows_from(lab, file, sent.interpretations[choice].results)
    text = _with_rows_of(draft.text, lab, _renewed(rows, in_file, file))
    return text if table.budget_files(text, lab) else with_budgets(draft, text, {lab: [sent]})


def _renewed(rows: Sequence[Result], in_file: Sequence[Result], file: str) -> list[Result]:
    """Results from other files stay, and so do the cells of a column that the pilot has added."""
    names = set(map(_measurand, in_file))
    of_other_files = [
        row
        for row in filter(has_value, rows)
        if row["file"] != file and _measurand(row) not in names
    ]
    old = {_measurand(row): _without_figures(row) for row in rows}
    return [*of_other_files, *(old.get(_measurand(row), {}) | row for row in in_file)]


def _measurand(row: Result) -> str:
    return name_key(row.get("measurand", ""))


def _without_figures(row: Result) -> Result:
    return {role: cell for role, cell in row.items() if role not in ("u", "U", "k", "dof")}


def with_unit_for(draft: Draft, lab: str, unit: str) -> str:
    """The laboratory's results that have no unit get this one, and those of no other."""
    rows = [
        with_unit(row, unit) if table.is_of(row, lab) and lacks_a_unit(row) else row
        for row in table.gathered_rows(draft.text)
    ]
    return table.with_rows(draft.text, rows)


def without_participant(draft: Draft, lab: str) -> str:
    text = without(draft.text, ("participants", table.key_of(draft.text, lab)))
    return _with_rows_of(text, lab, []) if table.gathered_rows(text) else text


def _with_rows_of(text: str, lab: str, new: Sequence[Result]) -> str:
    return table.with_rows(text, _replaced(table.gathered_rows(text), lab, new))


def _replaced(rows: Sequence[Result], lab: str, new: Sequence[Result]) -> list[Result]:
    """The new rows stand where the laboratory's first row stood."""
    first = next((index for index, row in enumerate(rows) if table.is_of(row, lab)), len(rows))
    return [*rows[:first], *new, *(row for row in rows[first:] if not table.is_of(row, lab))]
