"""Changes one value in YAML or JSON text, and leaves every other character where it is.

A YAML writer would keep the comments, but lay the whole file out anew. Each change here is read
back, and refused unless it changed that value and nothing else.
"""

import functools
import itertools
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

from ruamel.yaml import YAML, events

from gumcore.budget.tree import Path
from gumcore.budget.yaml_text import as_block, as_flow, as_json, as_lines
from gumcore.errors import InputError
from gumcore.web.trees import tree_of, value_at

ABSENT: Any = object()  # stands for no value at all, since None is one

# What follows a key that has no value: ":", " :", or in a flow mapping even nothing.
_COLON = re.compile(r" *:|")
# The first line of a block of text, if it ends in a comment: "|-  # as printed".
_HEADER_WITH_COMMENT = re.compile(r"[|>]\S* +#.*")
_COMMENT = re.compile("#.*")
# An anchor with the space after it: "&gauge ".
_ANCHOR = re.compile(r"&\S+\s+")


def with_value(text: str, path: Path, value: Any) -> str:
    """The text with this value at the path.

    Whatever is missing on the way is added. An index at the end of a list appends to it.
    """
    if value_at(tree_of(text), path, ABSENT) == value:
        return text
    expected = _changed(tree_of(text), path, value)
    return _first_that_gives(expected, text, lambda document: document.setting(path, value))


def without(text: str, path: Path) -> str:
    """The text without the value at the path. A section goes with its last entry."""
    tree = tree_of(text)
    if value_at(tree, path, ABSENT) is ABSENT:
        return text
    parent = value_at(tree, path[:-1])
    if len(path) == 2 and len(parent) == 1:
        return without(text, path[:1])
    if len(path) > 2 and len(parent) == 1:
        emptied = type(parent)()
        return with_value(text, path[:-1], emptied)
    expected = _changed(tree, path, ABSENT)
    return _first_that_gives(expected, text, lambda document: document.removing(path))


def with_lines(text: str, path: Path, items: Sequence[Any]) -> str:
    """The text with this list at the path, an item to a line. Unchanged items keep their lines."""
    if not items:
        return without(text, path)
    if value_at(tree_of(text), path, ABSENT) is ABSENT:
        text = with_value(text, path, None)
    old, new = value_at(tree_of(text), path), list(items)
    if old == new:
        return text
    expected = _changed(tree_of(text), path, new)
    old = old if isinstance(old, list) else []
    return _first_that_gives(expected, text, lambda document: document.listing(path, old, new))


def with_key(text: str, path: Path, key: str) -> str:
    """The same value in the same place, under another key."""
    tree = tree_of(text)
    entries = value_at(tree, path[:-1]).items()
    renamed = {(key if name == path[-1] else name): value for name, value in entries}
    expected = _changed(tree, path[:-1], renamed)
    return _first_that_gives(expected, text, lambda document: document.renaming(path, key))


def with_remark(text: str, path: Path, remark: str) -> str:
    """The text with a comment above the line of that value. JSON has none, and stays as it is."""
    return _first_that_gives(tree_of(text), text, lambda document: document.remarking(path, remark))


def without_remark(text: str, remark: str) -> str:
    """The text without the line of a comment that `with_remark` wrote."""
    shorter = re.sub(rf"(?m)^ *# {re.escape(remark)}\n", "", text)
    return shorter if tree_of(shorter) == tree_of(text) else text


def is_on_one_line(text: str, path: Path) -> bool:
    """Whether the value there is written so, and can have no comment within it."""
    return _document_of(text).is_on_one_line(path)


def _changed(tree: Any, path: Path, value: Any) -> Any:
    """A copy of the tree with this value at the path, or with none there if it is ABSENT."""
    if not path:
        return value
    step = path[0]
    inner = _changed(value_at(tree, (step,)), path[1:], value)
    if isinstance(step, int):
        items = tree if isinstance(tree, list) else []
        changed = [*items[:step], inner, *items[step + 1 :]]
        return [item for item in changed if item is not ABSENT]
    entries = (tree if isinstance(tree, dict) else {}) | {step: inner}
    return {key: item for key, item in entries.items() if item is not ABSENT}


def _first_that_gives(
    expected: Any, text: str, ways: Callable[["_Document"], Iterator[str]]
) -> str:
    """The first of the changed texts that reads back as the expected tree."""
    for candidate in ways(_document_of(text)):
        try:
            if tree_of(candidate) == expected:
                return candidate
        except InputError:
            continue
    raise InputError(
        "the table cannot change this without changing more, as with an anchor or an alias.",
        "Switch to the text, and change it there.",
    )


@functools.lru_cache(maxsize=4)  # each key in a field edits the same text again
def _document_of(text: str) -> "_Document":
    return _Document(text)


@dataclass
class _Node:
    """Where a value stands in the text, as indices of characters."""

    start: int
    end: int
    is_flow: bool = False  # written in brackets or braces, and not as a block of lines
    is_scalar: bool = False
    children: dict[str | int, "_Node"] = field(default_factory=dict)
    key: "_Node | None" = None

    @property
    def head(self) -> int:
        """Where the entry begins, with its key if it has one."""
        return (self.key or self).start

    def scalars(self) -> Iterator["_Node"]:
        if self.key:
            yield self.key
        if self.is_scalar:
            yield self
        for child in self.children.values():
            yield from child.scalars()


class _Document:
    """A text with the place of each value. A change yields texts that might do, the best first."""

    def __init__(self, text: str) -> None:
        self._text, self._is_json = text, text.lstrip().startswith("{")
        spaced = text.replace("\t", " ") if self._is_json else text
        self._events = YAML(typ="safe", pure=True).parse(spaced)
        first = next((event for event in self._events if isinstance(event, events.NodeEvent)), None)
        self._root = self._node(first) if first else _Node(len(text), len(text))

    def _node(self, event: Any) -> _Node:
        """The node that begins with this event of the parser. It takes the events within it."""
        start, end = event.start_mark.index, event.end_mark.index
        if not isinstance(event, events.CollectionStartEvent):
            return _Node(start, start + len(self._text[start:end].rstrip()), is_scalar=True)
        node = _Node(start, end, bool(event.flow_style))
        while not isinstance(inner := next(self._events), events.CollectionEndEvent):
            if isinstance(event, events.MappingStartEvent):
                child = self._entry(key=self._node(inner))
                step = inner.value.strip()
            else:
                step, child = len(node.children), self._node(inner)
            node.children[step] = child
            node.end = child.end
        if node.is_flow:
            node.end = inner.end_mark.index
        return node

    def _entry(self, key: _Node) -> _Node:
        """The value that follows a key."""
        value = self._node(next(self._events))
        value.key = key
        if value.start == value.end:  # the parser puts a blank at whatever follows it
            colon = _COLON.match(self._text, key.end)
            value.start = value.end = colon.end() if colon else key.end
        return value

    def _along(self, path: Path) -> list[_Node]:
        """The root and the nodes below it, as far as they exist."""
        nodes = [self._root]
        for step in path:
            if step not in nodes[-1].children:
                break
            nodes.append(nodes[-1].children[step])
        return nodes

    def is_on_one_line(self, path: Path) -> bool:
        node = self._along(path)[-1]
        return node.is_flow and "\n" not in self._text[node.start : node.end]

    def setting(self, path: Path, value: Any) -> Iterator[str]:
        *ancestors, node = self._along(path)
        missing = path[len(ancestors) :]
        if missing and node.children:
            entry = _changed(None, missing[1:], value)
            yield self._appended(node, missing[0], entry, is_root=not ancestors)
            return
        value = _changed(None, missing, value)
        if not ancestors:
            yield self._spliced(node.start, node.end, as_lines(value, "").lstrip() + "\n")
            return
        starts_section = len(ancestors) == 1 and len(path) > 1 and _is_section(value)
        yield from self._replacing(node, ancestors[-1], value, starts_section)

    def _replacing(
        self, node: _Node, parent: _Node, value: Any, starts_section: bool
    ) -> Iterator[str]:
        """The value on lines of its own where that suits it, and else on the line of its key."""
        start, colon = (node.key.end, ":") if node.key else (node.start, "")
        if not parent.is_flow:
            indent = " " * (self._column(parent.start) + 2)
            if block := as_block(value, indent):
                yield self._spliced(start, node.end, f"{colon} {block}")
            elif starts_section:
                yield self._spliced(start, node.end, colon + as_lines(value, indent))
        gap = " " if colon or node.start == node.end else ""
        yield self._spliced(start, node.end, colon + gap + self._inline(value))

    def _appended(self, parent: _Node, step: str | int, value: Any, is_root: bool) -> str:
        """The text with a further entry, laid out like the last one of its parent."""
        if isinstance(step, str):
            label = f"{self._inline(step)}: "
        else:
            label = "" if parent.is_flow else "- "
        entry = label + self._inline(value)
        *_, last = parent.children.values()
        if parent.is_flow:
            before = self._before(last)
            separator = ", " if before.strip() else f",\n{before}"
            return self._spliced(last.end, last.end, separator + entry)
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
        begins_its_line = self._before(node).strip() == ("" if node.key else "-")
        if begins_its_line and not parent.is_flow:
            end = min(self._line_end(node.end) + 1, len(self._text))
            yield self._spliced(self._line_start(node.head), end, "")
        siblings = list(parent.children.values())
        index = siblings.index(node)
        if index > 0:
            yield self._spliced(siblings[index - 1].end, node.end, "")
        elif len(siblings) > 1:
            yield self._spliced(node.head, siblings[1].head, "")

    def listing(self, path: Path, old: list[Any], new: list[Any]) -> Iterator[str]:
        *_, parent, node = self._along(path)
        if node.children and not node.is_flow and old:
            yield from self._with_changed_items(path, node, old, new)
        if node.key and not parent.is_flow:
            indent = " " * (self._column(parent.start) + 2)
            yield self._spliced(node.key.end, node.end, ":" + as_lines(new, indent))
        elif self._is_json:
            indent = " " * (len(self._before(node)) - len(self._before(node).lstrip()))
            lines = ",".join(f"\n{indent}  {as_json(item)}" for item in new)
            yield self._spliced(node.start, node.end, f"[{lines}\n{indent}]")
        yield from self.setting(path, new)

    def _with_changed_items(
        self, path: Path, node: _Node, old: list[Any], new: list[Any]
    ) -> Iterator[str]:
        """Only what lies between the items that both lists begin and end with is written anew."""
        first = _common_length(old, new)
        kept = _common_length(old[first:][::-1], new[first:][::-1])
        replaced = list(node.children.values())[first : len(old) - kept]
        dash = "\n" + " " * self._column(node.start) + "- "
        lines = dash.join(map(as_flow, new[first : len(new) - kept]))
        if not lines:
            yield from self.removing((*path, first))
        elif replaced:
            yield self._spliced(replaced[0].start, replaced[-1].end, lines)
        elif first:
            end = self._line_end(node.children[first - 1].end)
            yield self._spliced(end, end, dash + lines)
        else:
            yield self._spliced(node.children[0].start, node.children[0].start, lines + dash)

    def renaming(self, path: Path, key: str) -> Iterator[str]:
        if old := self._along(path)[-1].key:
            yield self._spliced(old.start, old.end, self._inline(key))

    def remarking(self, path: Path, remark: str) -> Iterator[str]:
        if not self._is_json:
            head = self._along(path)[-1].head
            line = self._line_start(head)
            indent, words = " " * (head - line), " ".join(remark.split())
            yield f"{self._text[:line]}{indent}# {words}\n{self._text[line:]}"
        yield self._text

    def _spliced(self, start: int, end: int, new: str) -> str:
        """The text with `new` from start to end. Comments that are cut out move above the line."""
        text, line_start = self._text, self._line_start(start)
        line = text[line_start : self._line_end(start)]
        indent = " " * (len(line) - len(line.lstrip(" ")))
        comments = "".join(f"{indent}{comment}\n" for comment in self._comments(start, end))
        return text[:line_start] + comments + text[line_start:start] + new + text[end:]

    def _comments(self, start: int, end: int) -> list[str]:
        """The comments from start to end. A # within a value is none, so values are blanked."""
        characters = list(self._text[start:end])
        headers = []
        for scalar in self._root.scalars():
            for index in range(max(scalar.start, start), min(scalar.end, end)):
                characters[index - start] = " "
            header = _HEADER_WITH_COMMENT.match(self._text, scalar.start, scalar.end)
            if header and start <= scalar.start < end:
                headers.append(header[0])
        return _COMMENT.findall("\n".join(["".join(characters), *headers]))

    def _inline(self, value: Any) -> str:
        return as_json(value) if self._is_json else as_flow(value)

    def _before(self, node: _Node) -> str:
        """What stands before an entry on its line."""
        return self._text[self._line_start(node.head) : node.head]

    def _line_start(self, index: int) -> int:
        return self._text.rfind("\n", 0, index) + 1

    def _line_end(self, index: int) -> int:
        return (self._text + "\n").index("\n", index)

    def _column(self, index: int) -> int:
        """The column of the first entry of the block that starts here, perhaps with an anchor."""
        if anchor := _ANCHOR.match(self._text, index):
            index = anchor.end()
        return index - self._line_start(index)


def _common_length(first: list[Any], second: list[Any]) -> int:
    """The number of items with which both lists begin."""
    pairs = zip(first, second, strict=False)
    return len(list(itertools.takewhile(lambda pair: pair[0] == pair[1], pairs)))


def _is_section(value: Any) -> bool:
    """Whether it is a mapping or a list with something in it."""
    return isinstance(value, dict | list) and len(value) > 0
