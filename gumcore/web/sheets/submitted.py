"""The sheets of a budget that a participant submitted, with their corrections in the comparison.

The keys of such a budget are ("participants", "PTB", "submitted"), and then the name of the
measurand if there is a file for each. An edit adds the option, such as "page", or "columns" and
the name of a column.
"""

from typing import Any

from gumcore.budget.tree import Path, Spot, relative_path
from gumcore.errors import InputError
from gumcore.web.edits import Draft, Edit
from gumcore.web.sheets.budgets import Document, document_of
from gumcore.web.sheets.sheet import as_written, note_of, with_role
from gumcore.web.splicing import with_value
from gumcore.web.trees import list_at, mapping_at, tree_of, value_at

_DEPTH = 3  # of "submitted" in the file


def stated_at(draft: Draft, keys: Path) -> dict[str, Any]:
    """The file with its options of reading, also where its path stands alone."""
    tree = tree_of(draft.text)
    value = value_at(tree, keys)
    return {"file": value} if isinstance(value, str) else dict(mapping_at(tree, keys))


def document_at(draft: Draft, keys: Path) -> Document:
    """How the submitted budget is read."""
    stated = stated_at(draft, keys)
    if not isinstance(stated.get("file"), str):
        return Document()
    try:
        path = relative_path(stated["file"], Spot(draft.path, {}))
    except InputError as error:
        return Document(fault=note_of(error).text, is_misread=True)
    return document_of(stated | {"file": path.as_posix()})


def edited(draft: Draft, edit: Edit) -> str:
    """The comparison with a correction of how one submitted budget is read."""
    has_one_file = "file" in stated_at(draft, edit.keys[:_DEPTH])
    keys = edit.keys[: _DEPTH if has_one_file else _DEPTH + 1]
    option, *name = map(str, edit.keys[len(keys) :])
    stated = stated_at(draft, keys)
    if option == "forget":
        stated |= {"columns": None, "rows": None}
    elif name:
        stated[option] = _with_role(document_at(draft, keys), stated, option, name[0], edit.value)
    else:
        stated[option] = edit.value.strip()
    stated = {key: value for key, value in stated.items() if value}
    return with_value(draft.text, keys, stated["file"] if list(stated) == ["file"] else stated)


def _with_role(
    document: Document, stated: dict[str, Any], option: str, name: str, role: str
) -> dict[str, Any]:
    """The "columns" or the "rows" after one of them was given a role."""
    corrections = {old: list_at(stated, (option, old)) for old in mapping_at(stated, (option,))}
    for sheet in document.sheets:
        roles = sheet.columns if option == "columns" else [line.role for line in sheet.lines]
        for chosen in roles:
            if name in chosen.names:
                has_rivals = option == "columns" and role != "ignore"
                rivals = [name for other in roles for name in other.names] if has_rivals else []
                return as_written(with_role(corrections, chosen.names, role, rivals))
    return as_written(with_role(corrections, [name], role))
