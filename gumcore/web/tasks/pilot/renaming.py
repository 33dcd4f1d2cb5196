"""Gives a laboratory or a measurand another name, wherever the comparison file has it."""

from collections.abc import Iterator, Sequence
from typing import Any

from gumcore.budget.tree import Path as Keys
from gumcore.comparison.data import name_key
from gumcore.comparison.reading.one_lab.printed import Result
from gumcore.errors import InputError, quoted
from gumcore.gathering.measurands import has_value
from gumcore.web.edits import Draft
from gumcore.web.splicing import with_key, with_value
from gumcore.web.tasks.pilot import rows as table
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


def with_lab_renamed(text: str, old: str, new: str) -> str:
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


def with_measurand_renamed(draft: Draft, old: str, new: str) -> str:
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
