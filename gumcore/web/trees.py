"""Looks into the tree of a file, which may have any shape while it is being edited."""

import functools
from typing import Any

from gumcore.budget.schema import one_or_more
from gumcore.budget.tree import Path, read_tree


@functools.lru_cache(maxsize=16)
def tree_of(text: str) -> Any:
    return read_tree(text, "")[0]


def value_at(tree: Any, path: Path, default: Any = None) -> Any:
    for step in path:
        known = range(len(tree)) if isinstance(tree, list) else tree if type(tree) is dict else ()
        if step not in known:
            return default
        tree = tree[step]
    return tree


def mapping_at(tree: Any, path: Path) -> dict[str, Any]:
    return found if isinstance(found := value_at(tree, path), dict) else {}


def list_at(tree: Any, path: Path) -> list[Any]:
    """A single text counts as a list of one."""
    return found if isinstance(found := one_or_more(value_at(tree, path)), list) else []
