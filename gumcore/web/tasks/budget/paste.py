"""Cells from a spreadsheet, pasted into the table of quantities."""

from pathlib import Path as FilePath

import gumcore
from gumcore import files, limits
from gumcore.auditing.divisors import OF_HALF_WIDTH
from gumcore.auditing.reading.pasted import Block, figures_by_column, read_block
from gumcore.budget.tree import Path
from gumcore.errors import InputError, listed
from gumcore.model import syntax
from gumcore.web.edits import Edit, as_typed
from gumcore.web.splicing import with_value, without
from gumcore.web.tasks.budget.form import BudgetForm
from gumcore.web.tasks.budget.rows import Row
from gumcore.web.trees import tree_of

# The table's columns, in the order in which a row takes them: each may bear on those after it.
_COLUMNS = {
    "unit": "Unit",
    "value": "Value",
    "way": "Stated as",
    "distribution": "Distribution",
    "spread": "Uncertainty",
    "k": "k",
    "dof": "ν",
    "description": "Description",
}


def pasted(text: str, edit: Edit) -> str:
    """The text with the cells filled in, from the one that has the edit's keys."""
    form = BudgetForm(tree_of(text))
    is_empty = not (form.declared or any(row.text for row in form.equations))
    is_in_table = edit.keys[0] in ("inputs", "parameters") and len(edit.keys) > 2
    if is_empty and (budget := _as_whole_budget(text, edit)):
        return budget
    if is_in_table and (filled := _as_data_of_row(text, edit)):
        return filled
    names = [*form.declared, *form.undeclared]
    block = read_block(edit.value, str(edit.keys[-1]) if is_in_table else "value", names)
    if len(block.rows) > limits.SOURCES:
        cause = f"these cells have more than the limit of {limits.SOURCES} rows."
        raise InputError(cause, "Paste a series into the readings of one quantity.")
    if block.has_names:
        targets = [_row_named(cells.get("name", ""), names, is_empty) for cells in block.rows]
    elif is_in_table:
        targets = _rows_from_here(form, edit, len(block.rows))
    else:
        fix = "Paste them into the first cell that they should fill."
        raise InputError("these cells have no column with the names of quantities.", fix)
    return _filled(text, block, targets, edit)


def _as_data_of_row(text: str, edit: Edit) -> str | None:
    """Figures alone, pasted into a row of readings or of batches, are those of that row."""
    row = Row(text, _as_input(edit.keys[:-1]), edit)
    columns = figures_by_column(edit.value)
    if not columns or edit.keys[-1] not in ("value", "spread"):
        return None
    if row.way == "batches":
        row.enter("spread", as_typed(columns))
        edit.tell(f"Each column is taken as one batch of {row.name}.")
    elif row.way in ("readings", "samples") and _is_one_line(columns):
        row.enter("spread", "; ".join(cell for column in columns for cell in column))
    else:
        return None
    return row.written(text)


def _is_one_line(columns: list[list[str]]) -> bool:
    return len(columns) == 1 or all(len(column) == 1 for column in columns)


def _as_whole_budget(text: str, edit: Edit) -> str | None:
    """A table that the audit can read becomes a budget, as it does when its file is dropped."""
    tree, table = tree_of(text) or {}, FilePath("pasted.tsv")
    try:
        with files.confined_to(FilePath(), {table: edit.value.encode()}):
            budget = gumcore.export_budget(table)
    except InputError as error:
        edit.tell(f"The cells make no whole budget, since {error.cause} Type the equation.")
        return None
    edit.tell(
        "The table has become a budget whose model is the sum of its rows, each with the value 0. "
        "Any estimates, and rows that were left out, are comments under Show text. "
        "To keep the estimates, Undo, type the equation, and paste again."
    )
    budget = without(budget, ("title",))  # which is the name of no real file
    for key, value in tree.items():
        if value and key != "model":
            budget = with_value(budget, (key,), value)
    comments = [line for line in text.splitlines(keepends=True) if line.lstrip().startswith("#")]
    return "".join(f"{line.strip()}\n" for line in comments) + budget


def _row_named(name: str, names: list[str], may_be_new: bool) -> Path | None:
    for known in names:
        if syntax.canonical(known) == syntax.canonical(name):
            return ("inputs", known)
    try:
        syntax.check_name(name)
    except InputError:
        return None
    return ("inputs", name) if may_be_new else None


def _rows_from_here(form: BudgetForm, edit: Edit, count: int) -> list[Path | None]:
    """The rows as the page shows them, which need not be the order of the file."""
    existing = [_as_input(row.keys) for row in form.quantities]
    shown = [keys for keys in map(_as_input, edit.rows) if keys in existing] or existing
    first = _as_input(edit.keys[:-1])
    if first not in shown:
        raise InputError("the file has no such row.", "Paste the cells again.")
    rows: list[Path | None] = [*shown[shown.index(first) :], *[None] * count]
    return rows[:count]


def _as_input(keys: Path) -> Path:
    return ("inputs", *keys[1:])


def _filled(text: str, block: Block, targets: list[Path | None], edit: Edit) -> str:
    done: list[Path] = []
    left_out = []
    for cells, keys in zip(block.rows, targets, strict=True):
        if not cells:
            continue
        if keys is None or keys in done:
            left_out.append(" ".join(cells.values()))
            continue
        row = Row(text, keys, edit)
        _fill_row(row, cells, edit)
        text = row.written(text)
        done.append(keys)
    _tell_of_paste(block, done, left_out, edit)
    return text


def _tell_of_paste(block: Block, done: list[Path], left_out: list[str], edit: Edit) -> None:
    filled = [label for key, label in _COLUMNS.items() if any(key in row for row in block.rows)]
    if done and filled:
        rows = ", ".join(dict.fromkeys(str(keys[1]) for keys in done))
        edit.notes.insert(0, f"Pasted into {', '.join(filled)} of {rows}.")
    if left_out:
        reason = "no row has that name, or it is repeated" if block.has_names else "the rows end"
        edit.tell(f"Not pasted, since {reason}: {listed(left_out, most=20)}.")
    columns = figures_by_column(edit.value)
    if _is_one_line(columns) and sum(map(len, columns)) > 2:
        edit.tell("If these are readings of one quantity: Undo, state it as readings, and paste.")
    for remark in block.remarks:
        edit.tell(remark)


def _fill_row(row: Row, cells: dict[str, str], edit: Edit) -> None:
    is_open = "spread" in cells and "way" not in cells and row.way in ("u", "exact")
    if is_open and "k" in cells:
        cells = cells | {"way": "expanded"}
    elif is_open and row.is_exact and "distribution" in cells:
        cells = cells | {"way": "u"}
    for key in filter(cells.__contains__, _COLUMNS):
        row.enter(key, cells[key], "text" if key in ("unit", "description") else "amount")
    if is_open and row.way == "u" and cells.get("distribution") in OF_HALF_WIDTH:
        edit.tell(f"The uncertainty of {row.name} is taken as a standard u, not as a half-width.")
