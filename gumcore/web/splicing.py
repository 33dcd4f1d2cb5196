"""Changes one value in YAML or JSON text, and leaves every other character where it is.

A YAML writer would keep the comments, but lay the whole file out anew. Each change here is read
back, and refused unless it changed that value and nothing else.
"""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import Any

from ruamel.yaml import YAML, events

from gumcore.budget.tree import Path
from gumcore.budget.yaml_text import as_block, as_flow, as_json, as_lines
from gumcore.errors import InputError
from gumcore.web.trees import tree_of, value_at

ABSENT: Any = object()


def with_value(text: str, path: Path, value: Any) -> str:
    """Whatever is missing on the way is added. An index at the end of a list appends to it."""
    if value_at(tree_of(text), path, ABSENT) == value:
        return text
    expected = _changed(tree_of(text), path, value)
    return _first_that_gives(expected, text, lambda document: document.setting(path, value))


def without(text: str, path: Path) -> str:
    """A section goes with its last entry."""
    tree = tree_of(text)
    if value_at(tree, path, ABSENT) is ABSENT:
        return text
    if path[1:] and len(parent := value_at(tree, path[:-1])) == 1:
        return with_value(text, path[:-1], type(parent)()) if path[2:] else without(text, path[:1])
    expected = _changed(tree, path, ABSENT)
    return _first_that_gives(expected, text, lambda document: document.removing(path))


def with_key(text: str, path: Path, key: str) -> str:
    """The same value in the same place, under another key."""
    tree = tree_of(text)
    parent = {key if k == path[-1] else k: v for k, v in value_at(tree, path[:-1]).items()}
    expected = _changed(tree, path[:-1], parent)
    return _first_that_gives(expected, text, lambda document: document.renaming(path, key))


def with_remark(text: str, path: Path, remark: str) -> str:
    """A comment above the line of that value. JSON has none."""
    return _first_that_gives(tree_of(text), text, lambda own: own.remarking(path, remark))


def _changed(tree: Any, path: Path, value: Any) -> Any:
    if not path:
        return value
    step = path[0]
    inner = _changed(value_at(tree, (step,)), path[1:], value)
    if isinstance(step, int):
        items = tree if isinstance(tree, list) else []
        return [*items[:step], *[inner] * (inner is not ABSENT), *items[step + 1 :]]
    entries = (tree if isinstance(tree, dict) else {}) | {step: inner}
    return {key: own for key, own in entries.items() if own is not ABSENT}


def _first_that_gives(
    expected: Any, text: str, ways: Callable[["_Document"], Iterator[str]]
) -> str:
    for candidate in ways(_Document(text)):
        try:
            if tree_of(candidate) == expected:
                return candidate
        except InputError:
            continue
    raise InputError(
        "the table cannot change this without changing more, as with an anchor or an alias.",
        "Switch to the text, and change it there.",
    )


@dataclass
class _Node:
    start: int
    end: int
    is_flow: bool = False
    is_scalar: bool = False
    children: dict[str | int, "_Node"] = field(default_factory=dict)
    key: "_Node | None" = None

    @property
    def head(self) -> int:
        return (self.key or self).start

    def scalars(self) -> Iterator["_Node"]:
        yield from [self.key] if self.key else []
        yield from [self] * self.is_scalar
        for child in self.children.values():
            yield from child.scalars()


class _Document:
    """Each change yields the texts that might do, the handsomest first."""

    def __init__(self, text: str) -> None:
        self._text, self._is_json = text, text.lstrip().startswith("{")
        spaced = text.replace("\t", " ") if self._is_json else text
        self._events = YAML(typ="safe", pure=True).parse(spaced)
        first = next((e for e in self._events if isinstance(e, events.NodeEvent)), None)
        self._root = self._node(first) if first else _Node(len(text), len(text))

    def _node(self, event: Any) -> _Node:
        start, end = event.start_mark.index, event.end_mark.index
        if not isinstance(event, events.CollectionStartEvent):
            return _Node(start, start + len(self._text[start:end].rstrip()), is_scalar=True)
        node = _Node(start, end, bool(event.flow_style))
        while not isinstance(inner := next(self._events), events.CollectionEndEvent):
            child, step = self._node(inner), len(node.children)
            if isinstance(event, events.MappingStartEvent):
                key, child, step = child, self._node(next(self._events)), inner.value.strip()
                child.key = key
                if child.start == child.end:  # the parser puts a blank at whatever follows it
                    colon = re.match(r" *:|", self._text[key.end :])
                    child.start = child.end = key.end + len(colon[0] if colon else "")
            node.children[step], node.end = child, child.end
        node.end = inner.end_mark.index if node.is_flow else node.end
        return node

    def _along(self, path: Path) -> list[_Node]:
        """The root and the nodes below it, as far as they exist."""
        nodes = [self._root]
        for step in path:
            if step not in nodes[-1].children:
                break
            nodes.append(nodes[-1].children[step])
        return nodes

    def setting(self, path: Path, value: Any) -> Iterator[str]:
        *above, node = self._along(path)
        rest = path[len(above) :]
        if rest and node.children:
            yield self._appended(node, rest[0], _changed(None, rest[1:], value), not above)
            return
        value = _changed(None, rest, value)
        if not above:
            yield self._spliced(node.start, node.end, as_lines(value, "").lstrip() + "\n")
            return
        start, lead = (node.key.end, ":") if node.key else (node.start, "")
        if not above[-1].is_flow:
            indent = " " * (self._column(above[-1].start) + 2)
            if block := as_block(value, indent):
                yield self._spliced(start, node.end, f"{lead} {block}")
            elif len(path) > 1 and _is_section(value) and not above[1:]:
                yield self._spliced(start, node.end, lead + as_lines(value, indent))
        gap = " " * (bool(lead) or node.start == node.end)
        yield self._spliced(start, node.end, lead + gap + self._inline(value))

    def _appended(self, parent: _Node, step: str | int, value: Any, is_root: bool) -> str:
        label = f"{self._inline(step)}: " if isinstance(step, str) else "- " * (not parent.is_flow)
        entry = label + self._inline(value)
        last = [*parent.children.values()][-1]
        if parent.is_flow:
            before = self._text[self._line_start(last.head) : last.head]
            return self._spliced(
                last.end, last.end, f", {entry}" if before.strip() else f",\n{before}{entry}"
            )
        indent = " " * self._column(parent.start)
        if is_root and _is_section(value):
            entry = label.rstrip() + as_lines(value, indent + "  ")
        end = self._line_end(last.end)
        return self._spliced(end, end, f"\n{indent}{entry}".rstrip())

    def removing(self, path: Path) -> Iterator[str]:
        nodes = self._along(path)
        if len(nodes) <= len(path):
            return
        parent, node = nodes[-2:]
        siblings = [*parent.children.values()]
        index = siblings.index(node)
        before = self._text[self._line_start(node.head) : node.head]
        if not parent.is_flow and before.strip() == ("" if node.key else "-"):
            end = min(self._line_end(node.end) + 1, len(self._text))
            yield self._spliced(self._line_start(node.head), end, "")
        if index:
            yield self._spliced(siblings[index - 1].end, node.end, "")
        elif siblings[1:]:
            yield self._spliced(node.head, siblings[1].head, "")

    def renaming(self, path: Path, key: str) -> Iterator[str]:
        if old := self._along(path)[-1].key:
            yield self._spliced(old.start, old.end, self._inline(key))

    def remarking(self, path: Path, remark: str) -> Iterator[str]:
        head = self._along(path)[-1].head
        line = self._line_start(head)
        comment = f"{' ' * (head - line)}# {' '.join(remark.split())}\n" * (not self._is_json)
        yield from (self._text[:line] + comment + self._text[line:], self._text)

    def _spliced(self, start: int, end: int, new: str) -> str:
        """Comments from what is cut out move to the lines above."""
        bare = list(self._text[start:end])
        for scalar in self._root.scalars():
            for index in range(max(scalar.start, start), min(scalar.end, end)):
                bare[index - start] = " "
            # The first line of a block of text may end in a comment.
            if header := re.match(r"[|>]\S* +#.*", self._text[scalar.start : scalar.end]):
                bare += f"\n{header[0]}" * (start <= scalar.start < end)
        line = self._line_start(start)
        indent = re.split(r"[^ ]", self._text[line : self._line_end(start)])[0]
        comments = "".join(f"{indent}{own}\n" for own in re.findall("#.*", "".join(bare)))
        return self._text[:line] + comments + self._text[line:start] + new + self._text[end:]

    def _inline(self, value: Any) -> str:
        return as_json(value) if self._is_json else as_flow(value)

    def _line_start(self, index: int) -> int:
        return self._text.rfind("\n", 0, index) + 1

    def _line_end(self, index: int) -> int:
        return (self._text + "\n").index("\n", index)

    def _column(self, index: int) -> int:
        """Of the first entry of a block collection, which may start with an anchor."""
        anchor = re.match(r"(&\S+\s+)?", self._text[index:])
        index += len(anchor[0]) if anchor else 0
        return index - self._line_start(index)


def _is_section(value: Any) -> bool:
    return isinstance(value, dict | list) and bool(value)
