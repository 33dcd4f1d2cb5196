"""What the page is told of a budget that has no result: its errors, its gaps, and its rows' u."""

import re
from collections.abc import Iterator, Sequence
from typing import Any

from gumcore.budget.inspection.faults import Fault
from gumcore.budget.inspection.parts import Inspection, inspect
from gumcore.budget.tree import Path
from gumcore.errors import InputError, MissingError, Place
from gumcore.report.budget.beside_inputs import without_result
from gumcore.report.comparison.wording import series
from gumcore.web.edits import Draft
from gumcore.web.splicing import without
from gumcore.web.tasks.budget.form import WAYS, BudgetForm
from gumcore.web.tasks.budget.words import NOUNS, in_words_of_form
from gumcore.web.tasks.task import Task, problem_of
from gumcore.web.trees import list_at, texts_in, tree_of, value_at

_MOST_NAMED = 6  # of the rows that are still to fill in
_VERBS = "(?:has|is|needs|must|would|gives|states) "
# Words before a colon that only say where, as in "half-width of row Δt: ".
_HEADING = re.compile(
    rf"^(?![^:]* {_VERBS})"
    r"(?:[^:]*\b(?:row|output|equation for|tolerance of) [^:]+|correlation|the coverage): "
)
_SYMBOL = re.compile(r"[^a] ")  # such as the k of "k must be…", which keeps its case


def diagnosis(task: Task, draft: Draft, first: InputError) -> dict[str, Any]:
    """`first` is the error at which the library stopped. The view of the text shows just that."""
    problem = problem_of(first, None, draft.path)
    as_for_text = {"problem": problem | {"message": task.with_fields(problem["message"])}}
    if draft.option("view") == "text":
        return as_for_text
    try:
        inspection = inspect(draft.text, draft.path)
    except InputError:
        return as_for_text
    tree = tree_of(draft.text)
    form = BudgetForm(tree)
    if not (form.equations or form.declared or form.undeclared):
        return {"advice": "Type the measurement equation, such as L = Ls + d."}

    faults = [*inspection.faults, *_rows_of_solve(form, inspection, draft)]
    gaps = [fault.keys for fault in faults if fault.is_gap]
    problems = [_problem(task, draft, tree, fault) for fault in _errors(faults, first, draft)]
    return {
        "problems": problems,
        "gaps": gaps,
        "advice": _still_to_fill_in(tree, gaps),
        "entries": list(map(vars, without_result(inspection))),
    }


def problems_outside(task: Task, draft: Draft, part: Path) -> list[dict[str, Any]]:
    """The errors that a budget has without a part that is not finished yet."""
    try:
        faults = inspect(without(draft.text, part), draft.path).faults
    except InputError:
        return []
    errors = [fault for fault in faults if not fault.is_gap]
    if part == ("solve",):  # an output may be one of its unknowns
        errors = [fault for fault in errors if fault.keys[:1] != ("outputs",)]
    return [_problem(task, draft, tree_of(draft.text), fault) for fault in errors]


def _errors(faults: Sequence[Fault], first: InputError, draft: Draft) -> list[Fault]:
    """The library's own error may show only in the whole budget, but may also follow from a gap."""
    errors = {fault.keys: fault for fault in faults if not fault.is_gap}
    has_gaps = len(errors) < len(faults)
    keys = first.place.keys if first.place and first.place.file == draft.path else ()
    if keys == ("inputs",) and faults:  # there are no rows until the equation can be read
        return list(errors.values())
    if not faults or (keys and not has_gaps):
        errors[keys] = Fault(keys, first)
    return list(errors.values())


def _rows_of_solve(form: BudgetForm, inspection: Inspection, draft: Draft) -> Iterator[Fault]:
    """The empty rows of names that only the equations of a fit use."""
    if any(equation.error for equation in form.equations):
        return
    known = {fault.keys[:2] for fault in inspection.faults}
    for name in form.undeclared:
        if ("inputs", name) not in known:
            keys = ("inputs", name, "value")
            yield Fault(keys, MissingError("", "", Place(draft.path, keys=keys)))


def _problem(task: Task, draft: Draft, tree: Any, fault: Fault) -> dict[str, Any]:
    error = fault.error
    problem = problem_of(error, None, draft.path)
    problem.update(keys=fault.keys, line=None)
    subject = _subject(tree, fault.keys)
    file = error.place.file if error.place else ""
    if file not in ("", draft.path) and not file.startswith("--"):
        # It lies in another file, and is worded for that.
        return problem | {"message": task.with_fields(problem["message"]), "subject": subject}
    typed = {*BudgetForm(tree).names, *texts_in(value_at(tree, fault.keys[:2]))}
    message = task.with_fields(in_words_of_form(f"{error.cause} {error.fix}", typed))
    if subject:
        message = _without_own_name(message, fault.keys)
    elif problem["flags"]:
        subject = task.labels.get(problem["flags"][0], "")
    if not _SYMBOL.match(message):
        message = message[:1].upper() + message[1:]
    return problem | {"message": message, "subject": subject}


def _without_own_name(message: str, keys: Path) -> str:
    """The message stands at its field, which it need not name again."""
    message = _HEADING.sub("", message)
    if keys[0] in ("inputs", "parameters") and keys[1:]:
        own_row = re.compile(rf"[^.:]*?\brow {re.escape(str(keys[1]))} (?={_VERBS})")
        if start := own_row.match(message):
            return f"it {message[start.end() :]}"
    return message


def _row(tree: Any, keys: Path) -> str:
    """What the form calls the row to which the keys lead."""
    match keys:
        case ("inputs", name, "components", int(index), *_):
            component = value_at(tree, (*keys[:4], "name")) or f"component {index + 1}"
            return f"{name} ({component})"
        case ("inputs" | "parameters", name, *_):
            return str(name)
        case ("outputs", name, *_):
            return f"the result {name}"
        case ("model", int(index), *_):
            return f"equation {index + 1}"
        case ("correlations", int(index), *_):
            return f"correlation {index + 1}"
    return NOUNS.get(str(keys[0]), f"the {keys[0]}") if keys else ""


def _field(keys: Path) -> str:
    """What the form calls the field within that row, if the keys lead so far."""
    if keys[:1] == ("parameters",):
        return "value"
    start = 4 if keys[2:3] == ("components",) else 2
    key = next((key for key in reversed(keys[start:]) if isinstance(key, str)), "")
    noun = NOUNS.get(key, key.replace("_", " ")).strip("“”")
    return "uncertainty" if key == "u" else noun


def _subject(tree: Any, keys: Path) -> str:
    """Such as "Row Δt, half-width"."""
    row = _row(tree, keys).removeprefix("the ")
    if keys[:1] in [("inputs",), ("parameters",)] and keys[1:]:
        row = f"row {row}"
    return ", ".join(filter(None, [row[:1].upper() + row[1:], _field(keys)]))


def _still_to_fill_in(tree: Any, gaps: Sequence[Path]) -> str:
    """One line, in which rows that lack the same stand together."""
    fields: dict[str, list[str]] = {}
    for keys in gaps:
        is_short_list = keys[-1] in WAYS and list_at(tree, keys)
        field = f"more {keys[-1]}" if is_short_list else _field(keys)
        fields.setdefault(_row(tree, keys), []).append(field)
    rows: dict[str, list[str]] = {}
    for row, lacking in fields.items():
        lacking.sort(key=lambda field: field != "value")
        rows.setdefault(series(filter(None, lacking), _MOST_NAMED), []).append(row)
    parts = [
        " of ".join(filter(None, [what, series(names, _MOST_NAMED)]))
        for what, names in rows.items()
    ]
    return f"Still to fill in: {'; '.join(parts)}." if parts else ""
