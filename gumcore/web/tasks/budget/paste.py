"""Cells from a spreadsheet, pasted into the table of quantities."""

import re
from pathlib import Path as FilePath

from gumcore import files, limits
from gumcore.auditing.batch import Batch
from gumcore.auditing.divisors import OF_HALF_WIDTH
from gumcore.auditing.options import FileToRead, HowToRead
from gumcore.auditing.reading.pasted.block import Block, read_block
from gumcore.auditing.reading.pasted.lines import Line, figures_by_column, line_of_cells
from gumcore.budget.tree import Path
from gumcore.errors import InputError, listed
from gumcore.model import syntax
from gumcore.web.edits import Edit, as_typed
from gumcore.web.splicing import with_value, without
from gumcore.web.tasks.budget.form import BudgetForm
from gumcore.web.tasks.budget.row.cells import enter
from gumcore.web.tasks.budget.row.state import Row
from gumcore.web.tasks.budget.row.ways import restate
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
# The comments in which an export keeps a row, or an estimate other than zero.
_LEFT_IN_COMMENT = re.compile(r"# Not taken|# estimate: (?!0( |$))", re.MULTILINE)


def pasted(text: str, edit: Edit) -> str:
    """The text with the cells filled in, from the one that has the edit's keys."""
    form = BudgetForm(tree_of(text))
    if edit.keys[0] in ("inputs", "parameters") and len(edit.keys) > 2:
        return _as_data_of_row(text, edit) or _from_this_cell(text, form, edit)
    is_empty = not (form.declared or any(row.text for row in form.equations))
    if is_empty and (budget := _as_whole_budget(text, edit)):
        return budget
    block = _block("value", form, edit)
    if not block.has_names:
        fix = "Paste them into the first cell that they should fill."
        raise InputError("these cells have no column with the names of quantities.", fix)
    return _filled(text, block, _rows_named(block, form, may_be_new=is_empty), edit)


def _from_this_cell(text: str, form: BudgetForm, edit: Edit) -> str:
    block = _block(str(edit.keys[-1]), form, edit)
    if block.has_names:
        return _filled(text, block, _rows_named(block, form, may_be_new=False), edit)
    return _filled(text, block, _rows_from_here(form, edit, len(block.rows)), edit)


def _block(first_column: str, form: BudgetForm, edit: Edit) -> Block:
    block = read_block(edit.value, first_column, [*form.declared, *form.undeclared])
    if len(block.rows) > limits.SOURCES:
        cause = f"these cells have more than the limit of {limits.SOURCES} rows."
        raise InputError(cause, "Paste a series into the readings of one quantity.")
    return block


def _as_data_of_row(text: str, edit: Edit) -> str | None:
    """Figures alone may be the batches or the readings of the row that they are pasted into."""
    if edit.keys[-1] not in ("value", "spread"):
        return None
    row = Row(text, _as_input(edit.keys[:-1]), edit)
    line = line_of_cells(edit.value)
    if row.way == "batches" and (columns := figures_by_column(edit.value)):
        enter(row, "spread", as_typed(columns))
        edit.tell(f"Each column is taken as one batch of {row.name}.")
    elif line and line.is_of_figures and _takes_as_list(row, line, edit):
        _enter_list(row, line, edit)
    else:
        return None
    return row.written(text)


def _enter_list(row: Row, line: Line, edit: Edit) -> None:
    if row.way != "samples":
        restate(row, "readings")
    if edit.keys[-1] == "value":  # an old value would take the place of their mean
        row.drop("value", "value")
    enter(row, "spread", line.as_typed)
    note = f"The {len(line.cells)} cells are taken as {row.way} of {row.name}."
    edit.notes.insert(0, note if row.has_unit else f"{note} Type their unit, if they have one.")


def _takes_as_list(row: Row, line: Line, edit: Edit) -> bool:
    """Figures fill the table, unless they look like readings. A button offers the other way."""
    if row.way in ("readings", "samples"):
        return True
    if len(line.cells) < 3 or row.way == "components":
        return False
    is_open = not (row.is_exact or row.entry.get(row.way))
    is_likely = is_open and edit.keys[-1] == "value" and line.looks_repeated
    are_readings = not is_likely if edit.other_way else is_likely
    edit.instead = "Fill the table instead" if are_readings else f"Take as readings of {row.name}"
    return are_readings


def budget_of_table(table: FileToRead) -> str:
    return Batch(table, HowToRead()).export(keeps_estimates=True)


def _as_whole_budget(text: str, edit: Edit) -> str | None:
    """A table that the audit can read becomes a budget, as it does when its file is dropped."""
    tree, table = tree_of(text) or {}, FilePath("pasted.tsv")
    try:
        with files.confined_to(FilePath(), {table: edit.value.encode()}):
            budget = budget_of_table(table)
    except InputError as error:
        edit.tell(f"The cells make no whole budget, since {error.cause} Type the equation.")
        return None
    edit.tell("The table has become a budget. Check its model, or type your own equation over it.")
    if _LEFT_IN_COMMENT.search(budget):
        edit.tell("Estimates and rows that did not fit are comments under Show text.")
    budget = without(budget, ("title",))  # which is the name of no real file
    for key, value in tree.items():
        if value and key != "model":
            budget = with_value(budget, (key,), value)
    comments = [line for line in text.splitlines(keepends=True) if line.lstrip().startswith("#")]
    return "".join(f"{line.strip()}\n" for line in comments) + budget


def _rows_named(block: Block, form: BudgetForm, may_be_new: bool) -> list[Path | None]:
    names = [*form.declared, *form.undeclared]
    return [_row_named(cells.get("name", ""), names, may_be_new) for cells in block.rows]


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
    for remark in block.remarks:
        edit.tell(remark)


def _fill_row(row: Row, cells: dict[str, str], edit: Edit) -> None:
    if "spread" in cells and "way" not in cells and row.way in ("u", "exact"):
        cells = cells | _way_implied(row, cells, edit)
    for key in filter(cells.__contains__, _COLUMNS):
        enter(row, key, cells[key], "text" if key in ("unit", "description") else "amount")


def _way_implied(row: Row, cells: dict[str, str], edit: Edit) -> dict[str, str]:
    """How an uncertainty is stated, if neither its heading nor a cell says so."""
    if "k" in cells:
        return {"way": "expanded"}
    if cells.get("distribution") in OF_HALF_WIDTH:
        return {"way": _way_in_doubt(edit)}
    return {"way": "u"} if row.is_exact and "distribution" in cells else {}


def _way_in_doubt(edit: Edit) -> str:
    """Beside "rectangular", some sheets give u and others a half-width. A button changes it."""
    doubt = "The cells leave open what the figure beside a rectangular or like distribution is."
    if edit.other_way:
        edit.tell(f"{doubt} It is taken as a half-width.")
        edit.instead = "Take as standard u"
        return "half_width"
    edit.tell(f"{doubt} It is taken as a standard u, not as a half-width.")
    edit.instead = "Take as half-widths"
    return "u"
