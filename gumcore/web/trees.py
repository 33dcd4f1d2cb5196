"""Looks into the tree of a file, which may have any shape while it is being edited."""

import functools
from collections.abc import Iterator
from typing import Any

from gumcore.budget.schema import one_or_more
from gumcore.budget.tree import Path, read_tree


@functools.lru_cache(maxsize=16)
def tree_of(text: str) -> Any:
    """The dicts, lists and texts that a YAML or JSON text holds. Callers must not change them."""
    return read_tree(text, "")[0]


def value_at(tree: Any, path: Path, default: Any = None) -> Any:
    """The value to which the keys and indices lead, or the default if there is none."""
    for step in path:
        if not _has(tree, step):
            return default
        tree = tree[step]
    return tree


def _has(tree: Any, step: str | int) -> bool:
    if isinstance(tree, list):
        return step in range(len(tree))
    return type(tree) is dict and step in tree


def mapping_at(tree: Any, path: Path) -> dict[str, Any]:
    """The mapping at that place, or an empty one if anything else is there."""
    value = value_at(tree, path)
    return value if isinstance(value, dict) else {}


def list_at(tree: Any, path: Path) -> list[Any]:
    """The list at that place, or an empty one. A single text counts as a list of one."""
    value = one_or_more(value_at(tree, path))
    return value if isinstance(value, list) else []


def texts_in(tree: Any) -> Iterator[str]:
    """All its texts, however deep they lie, but not its keys."""
    if isinstance(tree, dict | list):
        for item in tree.values() if isinstance(tree, dict) else tree:
            yield from texts_in(item)
    elif isinstance(tree, str):
        yield tree
