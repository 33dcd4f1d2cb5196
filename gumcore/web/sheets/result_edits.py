"""Edits of a comparison's table: its cells, its rows, and the roles of its columns and rows.

No file but the comparison is ever written. The first edit of a cell of another file takes the cells
into the comparison, in the very rows and columns in which the page shows them.
"""

import itertools
from collections.abc import Callable, Sequence

from gumcore import files
from gumcore.comparison.reading.choosing.offer import Sources
from gumcore.comparison.reading.copying import as_one_sheet, is_read_alike, texts_of
from gumcore.comparison.reading.named_rows import first_of
from gumcore.errors import InputError
from gumcore.tables.carriers import parts_of
from gumcore.tables.carriers.text.delimited import split_lines
from gumcore.tables.regions import regions_of
from gumcore.tables.vocabulary import load_vocabulary
from gumcore.web.edits import Draft, Edit
from gumcore.web.sheets.results import TAKEN_FROM, Results, corrections_of, reader_of, results_of
from gumcore.web.sheets.sheet import NamesByRole, as_written, with_role
from gumcore.web.splicing import with_lines, with_remark, with_value, without
from gumcore.web.trees import list_at, tree_of, value_at

Rows = list[list[str]]

_RESULTS = ("results",)
_ROLES_OF_SEVERAL_COLUMNS = ("ignore", "measurand")
_OPTIONS_OF_A_FILE = ("sheet", "page", "number", "uncertainties")
_MOST_TABLES_TRIED = 8


def concerns(edit: Edit) -> bool:
    is_role = edit.keys[0] == "table" and edit.action == "correct"
    return is_role or edit.keys[0] == "results"


def edited(draft: Draft, edit: Edit) -> str:
    """The comparison with the edit made. Rows and columns are counted from 0, as they are shown.

    results                      choose: another file; append: a whole table was pasted
    results, row                 append: an empty row before this one; remove
    results, row, column         correct: a cell was typed in; append: cells were pasted over it
    table, columns, column       correct: its role
    table, row_roles, row        correct: its role
    """
    if edit.keys == _RESULTS:
        return _with_another_table(draft.text, edit)
    results = results_of(draft)
    if results is None:
        raise InputError("the table can no longer be read.", "Choose it again.")
    if edit.keys[:2] == ("table", "columns"):
        return _with_column_role(draft, results, int(edit.keys[2]), edit.value)
    if edit.keys[:2] == ("table", "row_roles"):
        return _with_row_role(draft, results, int(edit.keys[2]), edit.value)
    return _with_cells(draft, results, edit)


def _with_another_table(text: str, edit: Edit) -> str:
    if edit.action != "append" and not edit.value and list_at(tree_of(text), _RESULTS)[1:]:
        return text  # the list of files shows no file for cells in the comparison
    # What was said of the last table would misread this one.
    text = TAKEN_FROM.sub("", without(text, ("table",)))
    if edit.action != "append":
        return with_value(text, _RESULTS, edit.value or None)
    return with_lines(with_value(text, _RESULTS, None), _RESULTS, _whole_table(edit.value))


def _whole_table(pasted: str) -> Rows:
    """Cells from a spreadsheet have tabs between them. Any other text is read as a file is."""
    if "\t" in pasted:
        return [_trimmed(row) for row in _block(pasted)]
    vocabulary = load_vocabulary()
    regions = regions_of(parts_of(pasted.encode(errors="replace"), "", vocabulary), vocabulary)
    return [texts_of(row, None) for row in as_one_sheet(Sources(regions), ())]


def _block(pasted: str) -> Rows:
    lines = split_lines(files.tidy(pasted).removesuffix("\n"), "\t")
    return [[" ".join(cell.split()) for cell in cells] or [""] for _, cells in lines] or [[""]]


def _trimmed(row: list[str]) -> list[str]:
    return list(itertools.dropwhile(lambda cell: not cell, row[::-1]))[::-1]


# Cells


def _with_cells(draft: Draft, results: Results, edit: Edit) -> str:
    rows, roles = _rows_after(results, edit)
    if rows == results.texts:
        return draft.text
    if results.kind == "mappings" and _keeps_its_keys(results, rows):
        return _with_mappings(draft.text, results.texts, rows)
    text = with_lines(_taken_in(draft, results), _RESULTS, rows)
    text = _with_headings_followed(text, draft, results, rows)
    if any(results.named_roles):  # named by its number, a row keeps its role whatever is typed
        text = _with_corrections(text, "row_roles", _by_number(roles))
    return text


def _rows_after(results: Results, edit: Edit) -> tuple[Rows, list[str]]:
    """The rows with the edit made, and the role that the user has given to each."""
    rows, roles = [list(row) for row in results.texts], list(results.named_roles)
    index, *column = map(int, edit.keys[1:])
    if column:
        block = _block(edit.value) if edit.action == "append" else [[edit.value.strip()]]
        rows = _overwritten(rows, block, index, column[0])
    elif edit.action == "remove":
        del rows[index : index + 1], roles[index : index + 1]
    else:
        rows.insert(index, [])
        roles.insert(index, "")
    return rows, roles


def _overwritten(rows: Rows, block: Rows, top: int, left: int) -> Rows:
    """The rows with the block over them. They grow as far as it reaches."""
    rows = rows + [[] for _ in range(top + len(block) - len(rows))]
    for index, cells in enumerate(block, top):
        row = rows[index] + [""] * (left - len(rows[index]))
        rows[index] = [*row[:left], *cells, *row[left + len(cells) :]]
    return rows


def _with_headings_followed(text: str, draft: Draft, results: Results, rows: Rows) -> str:
    """A column that is named by its heading keeps its role when that is typed over."""
    corrections = corrections_of(draft, "columns")
    for column in range(results.width if corrections else 0):
        if (position := results.position_of(column)) is None:
            continue
        heading, *letters = results.preview.names_of(position)
        if letters and not any(heading in row[column : column + 1] for row in rows):
            for names in corrections.values():
                names[:] = [letters[0] if name == heading else name for name in names]
    return _with_corrections(text, "columns", corrections)


def _keeps_its_keys(results: Results, rows: Rows) -> bool:
    keys = results.texts[0]
    return len(rows) > 1 and rows[0] == keys and all(len(row) <= len(keys) for row in rows)


def _with_mappings(text: str, old: Sequence[Sequence[str]], rows: Rows) -> str:
    """Results that are mappings stay so. Those that have not changed stay as they are written."""
    keys = rows[0]
    written = dict(zip(map(tuple, old[1:]), list_at(tree_of(text), _RESULTS), strict=True))
    # What is shown for a key that a result lacks, such as "yes" for "contributes".
    implied = {
        (key, cell)
        for row, mapping in written.items()
        for key, cell in zip(keys, row, strict=True)
        if key not in mapping
    }

    def as_mapping(row: list[str]) -> dict[str, str]:
        pairs = zip(keys, row, strict=False)
        return {key: cell for key, cell in pairs if cell and (key, cell) not in implied}

    mappings = [written.get(tuple(row)) or as_mapping(row) for row in rows[1:]]
    # A key that no result has would take its column away, and move those that follow.
    if list(dict.fromkeys(key for mapping in mappings for key in mapping)) != keys:
        mappings[0] = dict(itertools.zip_longest(keys, rows[1], fillvalue=""))
    return with_lines(text, _RESULTS, mappings)


def _taken_in(draft: Draft, results: Results) -> str:
    """The comparison with the cells as rows in its text, if that changes none of its results."""
    text = draft.text
    if results.kind == "rows":
        return text
    if results.kind == "mappings":
        return with_lines(text, _RESULTS, results.texts)
    file = value_at(tree_of(text), _RESULTS)
    for option in _OPTIONS_OF_A_FILE:
        text = without(text, ("table", option))
    text = _with_corrections(text, "row_roles", _by_number(results.named_roles))
    # The sheet may have other tables, which are now counted from its top.
    numbered = (
        with_value(text, ("table", "number"), str(n + 1)) for n in range(_MOST_TABLES_TRIED)
    )
    for candidate in itertools.chain([text], numbered):
        copy = reader_of(draft.model_copy(update={"text": candidate}), results.texts)
        if results.reader and copy and is_read_alike(results.reader, copy):
            remark = f"The cells were taken from {file}, which is no longer read."
            return with_remark(candidate, _RESULTS, remark)
    raise InputError(
        f"the cells of {file} cannot be edited here, since a copy would not be read the same.",
        "Change a copy of that file, or paste the table under “Drop or paste a table”.",
    )


# Roles


def _with_column_role(draft: Draft, results: Results, column: int, role: str) -> str:
    position = results.position_of(column)
    if position is None:
        return draft.text
    if role and results.is_gathered_column(column):
        raise InputError(
            "this column has the figures of all participants, and keeps its role.",
            "Move a figure to the column in which it belongs.",
        )
    corrections = corrections_of(draft, "columns")
    rivals = () if role in _ROLES_OF_SEVERAL_COLUMNS else corrections.get(role, ())
    names = results.preview.names_of(position)
    return _with_corrections(draft.text, "columns", with_role(corrections, names, role, rivals))


def _with_row_role(draft: Draft, results: Results, index: int, role: str) -> str:
    roles = list(results.named_roles)
    roles[index : index + 1] = [role]
    if results.kind != "file":
        return _with_corrections(_taken_in(draft, results), "row_roles", _by_number(roles))
    corrections: dict[str, list[str]] = {}
    for position, given in enumerate(roles[: len(results.cells)]):
        if given:
            corrections.setdefault(given, []).append(_name_in_file(results, position))
    return _with_corrections(draft.text, "row_roles", corrections)


def with_rows_renumbered(text: str, new_number: Callable[[int], int | None]) -> str:
    """The roles follow their rows. A row that is gone has None for its new number."""
    corrections = {}
    for role, names in corrections_of(Draft(text=text), "row_roles").items():
        moved = [new_number(int(name)) if str(name).isdecimal() else name for name in names]
        if any(moved):
            corrections[role] = [str(name) for name in moved if name]
    return _with_corrections(text, "row_roles", corrections)


def _name_in_file(results: Results, index: int) -> str:
    """Its first text is better than its place, since it stays right when a row is inserted."""
    first = first_of(results.cells[index])
    texts = [first_of(row).text for row in results.cells if row]
    is_of_one_row = texts.count(first.text) == 1 and not first.text.isdecimal()
    return first.text if is_of_one_row else first.reference


def _by_number(roles: Sequence[str]) -> NamesByRole:
    numbers: dict[str, list[str]] = {}
    for number, role in enumerate(roles, 1):
        if role:
            numbers.setdefault(role, []).append(str(number))
    return numbers


def _with_corrections(text: str, key: str, corrections: NamesByRole) -> str:
    written = as_written(corrections)
    if not written:
        return without(text, ("table", key))
    for role, names in written.items():  # one by one, so that their comments stay where they are
        text = with_value(text, ("table", key, role), names)
    for role in value_at(tree_of(text), ("table", key)).keys() - written.keys():
        text = without(text, ("table", key, role))
    return text
