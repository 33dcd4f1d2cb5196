"""YAML or JSON text as plain mappings, lists and strings, each with its line.

Every scalar stays text. YAML's own guesses (no is false, 010 is 8, 1e-6 is a string) never apply,
and no tag constructs anything.
"""

import itertools
import json
import pathlib
import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

from ruamel.yaml import YAML, events
from ruamel.yaml.error import MarkedYAMLError, YAMLError
from ruamel.yaml.reader import ReaderError

from gumcore import files, limits
from gumcore.errors import IN_PYTHON, InputError, Place, printable, quoted
from gumcore.model.quantities import decimal_comma

Path = tuple[str | int, ...]

_HARMLESS_TAGS = {None, *(f"tag:yaml.org,2002:{t}" for t in ("str", "int", "float", "map", "seq"))}
_NULLS = ("", "~", "null", "Null", "NULL")

_UNQUOTED_QUADRATURE = re.compile(r"(?<![\"'\w])Q\[[^\]]*\]")  # Q[28 nm, 0.35e-6 L]
_ENDS_IN_WHOLE_NUMBER = re.compile(r"(?<![\w.^])\d+$")  # unlike 1.5, x1 or m^2
_STARTS_WITH_WHOLE_NUMBER = re.compile(r"\d+(?![\d.])")


@dataclass(frozen=True)
class Spot:
    """A position in the tree that knows its place in the file. `spot / key` goes one deeper."""

    file: str
    lines: Mapping[Path, int] = field(repr=False)
    path: Path = ()

    def __truediv__(self, key: str | int) -> "Spot":
        return Spot(self.file, self.lines, (*self.path, key))

    @property
    def place(self) -> Place:
        """Its line, or that of the nearest key above it which the file has."""
        path: Path = ()
        for step in self.path:
            if (*path, step) in self.lines:
                path = (*path, step)
            elif step != 0:  # a list of one item may be written as that item alone
                break
        return Place(self.file, self.lines.get(path, 1 if self.lines else None), keys=self.path)


@dataclass(frozen=True)
class ParsedFile:
    """A file that the caller has read already. It serves wherever its path would."""

    tree: Any
    root: Spot

    def __fspath__(self) -> str:
        return self.root.file


def read_tree(text: str, file: str) -> tuple[Any, Spot]:
    """The content of the text, and the spot at its root."""
    reader = _Reader(text, file)
    try:
        return reader.document(), Spot(file, reader.lines)
    except ReaderError as error:
        raise InputError(
            f"the file has the control character U+{error.character:04X}.",
            "Remove it, and save the file as plain text.",
            Place(file, text.count("\n", 0, error.position) + 1),
        ) from None
    except MarkedYAMLError as error:
        raise _syntax_error(error, text, file) from None
    except InputError:
        raise
    except (YAMLError, ValueError, OverflowError, AssertionError):
        # ruamel.yaml lets these out for an impossible \U escape or %YAML version.
        raise InputError(
            "this is not valid YAML or JSON.",
            "Check the directives and backslash escapes from here on.",
            Place(file, reader.line),
        ) from None


def _syntax_error(error: Any, text: str, file: str) -> InputError:
    line = min(error.problem_mark.line, text.rstrip().count("\n")) + 1
    cause = f"this is not valid YAML or JSON: {printable(str(error.problem))}"
    if error.context_mark and error.context_mark.line + 1 < line:
        cause += f" ({error.context} from line {error.context_mark.line + 1})"
    content = text.split("\n")[line - 1]
    fix = (
        "Check the indentation and the brackets. Put quotes around text that has a colon, "
        "or that has a comma or brackets within { } or [ ]."
    )
    if "\t" in content:
        fix = "Use spaces, not tabs, to indent and after a colon."
    elif formula := _UNQUOTED_QUADRATURE.search(content):
        fix = f"Within {{ }}, put the formula in quotes: {quoted(formula[0])}."
    elif content.startswith("```"):
        fix = "Remove the lines of backticks around the budget."
    return InputError(cause + ".", fix, Place(file, line))


def _is_json(text: str) -> bool:
    try:
        json.loads(text)
    except (ValueError, RecursionError):
        return False
    return True


class _Reader:
    """Builds the tree from the events of the YAML parser, and holds it to the limits."""

    def __init__(self, text: str, file: str) -> None:
        self.is_json = _is_json(text)
        # In JSON a tab can only be spacing, and YAML is fussier about where it may stand.
        self.text = text.replace("\t", " ") if self.is_json else text
        self.file = file
        self.events: Iterator[Any] = YAML(typ="safe", pure=True).parse(self.text)
        self.line = 1
        self.lines: dict[Path, int] = {}
        # For each anchor: its content, and the values and characters that an alias of it adds.
        self.anchors: dict[str, tuple[Any, int, int]] = {}
        self.values = self.characters = 0
        self.has_aliases = False

    def error(self, cause: str, fix: str) -> InputError:
        return InputError(cause, fix, Place(self.file, self.line))

    def take(self) -> Any:
        event = next(self.events)
        self.line = event.start_mark.line + 1
        return event

    def until(self, end: type) -> Iterator[Any]:
        return itertools.takewhile(lambda event: not isinstance(event, end), iter(self.take, None))

    def document(self) -> Any:
        documents: list[Any] = []
        for event in self.until(events.StreamEndEvent):
            if isinstance(event, events.NodeEvent):
                content = self.value(event, ())
                if content is None:
                    continue
                if documents:
                    self.line = event.start_mark.line + 1
                    raise self.error("a second document starts here.", "Keep one in each file.")
                documents.append(content)
        return documents[0] if documents else None

    def value(self, event: Any, path: Path) -> Any:
        self.lines.setdefault(path, self.line)
        if isinstance(event, events.AliasEvent):
            return self.alias(event.anchor)
        if len(path) > limits.FILE_NESTING:
            raise self.error(
                f"the file nests deeper than the limit of {limits.FILE_NESTING} levels.",
                "Check the brackets and the indentation.",
            )
        if event.tag not in _HARMLESS_TAGS:
            raise self.error(f"the tag {quoted(event.tag)} is not allowed.", "Remove the tag.")
        values, characters = self.values, self.characters
        self.count(1, len(getattr(event, "value", "")))
        content: Any
        if isinstance(event, events.MappingStartEvent):
            content = self.mapping(path)
        elif isinstance(event, events.SequenceStartEvent):
            content = self.sequence(path)
        else:
            if event.style in ("|", ">"):
                self.lines[path] = self.line + 1  # a block of text starts below its marker
            content = None if not event.style and event.value in _NULLS else _text(event)
        if event.anchor:
            self.anchors[event.anchor] = (
                content,
                self.values - values,
                self.characters - characters,
            )
        return content

    def alias(self, anchor: str) -> Any:
        if anchor not in self.anchors:
            raise self.error(
                f"the alias {quoted('*' + anchor)} refers to nothing complete before it.",
                'Define its anchor first, or put quotes around text that starts with "*".',
            )
        content, values, characters = self.anchors[anchor]
        self.has_aliases = True
        self.count(values, characters)
        return content

    def count(self, values: int, characters: int) -> None:
        self.values += values
        self.characters += characters
        if self.values > limits.FILE_VALUES or self.characters > limits.FILE_CHARACTERS:
            size = (
                f"the limit of {limits.FILE_VALUES} values or {limits.FILE_CHARACTERS} characters"
            )
            if self.has_aliases:
                cause = f"with its aliases expanded, the file exceeds {size}."
                raise self.error(cause, f"Use fewer aliases. {files.LONG_LISTS}")
            raise self.error(f"the file exceeds {size}.", files.LONG_LISTS)

    def mapping(self, path: Path) -> dict[str, Any]:
        content: dict[str, Any] = {}
        previous = None
        for event in self.until(events.MappingEndEvent):
            if not isinstance(event, events.ScalarEvent):
                raise self.error("a key must be a plain name.", "Check the brackets and colons.")
            if self.split_at_comma(previous, event):
                raise self.decimal_comma(previous, event)
            key = _text(event).strip()
            if key in content:
                raise self.error(
                    f"{quoted(key)} is repeated; it first stands on line {self.lines[*path, key]}.",
                    "Remove or rename one of the two.",
                )
            self.lines[*path, key] = self.line
            previous = self.take()
            content[key] = self.value(previous, (*path, key))
        return self.merged(content, path)

    def merged(self, content: dict[str, Any], path: Path) -> dict[str, Any]:
        """The mapping with the defaults that YAML's `<<: *defaults` brings in."""
        defaults = content.pop("<<", [])
        for mapping in defaults if isinstance(defaults, list) else [defaults]:
            if not isinstance(mapping, dict):
                self.line = self.lines[*path, "<<"]
                raise self.error('"<<" must be followed by a mapping.', "Check the alias.")
            content = mapping | content
        return content

    def sequence(self, path: Path) -> list[Any]:
        content, items = [], []
        for index, event in enumerate(self.until(events.SequenceEndEvent)):
            items.append(event)
            content.append(self.value(event, (*path, index)))
        pairs = list(itertools.pairwise(items))
        suspects = [pair for pair in pairs if self.split_at_comma(*pair)]
        # A list that is tight throughout is safe if a program wrote it, or if it shows a point.
        all_tight = all(right.start_mark.index == left.end_mark.index + 1 for left, right in pairs)
        has_point = any(isinstance(item, str) and "." in item for item in content)
        if suspects and not (all_tight and (self.is_json or has_point)):
            raise self.decimal_comma(*suspects[0])
        return content

    def split_at_comma(self, left: Any, right: Any) -> bool:
        """Whether two neighbours in { } or [ ] could be the halves of a number such as 1,5."""
        if not all(isinstance(e, events.ScalarEvent) and not e.style for e in (left, right)):
            return False
        return (
            self.text[left.end_mark.index : right.start_mark.index] == ","
            and _ENDS_IN_WHOLE_NUMBER.search(left.value[-limits.QUANTITY_LENGTH :]) is not None
            and _STARTS_WITH_WHOLE_NUMBER.match(right.value) is not None
        )

    def decimal_comma(self, left: Any, right: Any) -> InputError:
        error = decimal_comma(f"{left.value},{right.value}")
        return InputError(error.cause, error.fix, Place(self.file, left.start_mark.line + 1))


def _text(event: Any) -> str:
    # JSON writes a character beyond U+FFFF as two escapes, which YAML leaves apart.
    return str(event.value.encode("utf-16", "surrogatepass").decode("utf-16", "replace"))


def relative_path(text: str, spot: Spot) -> pathlib.Path:
    """The path that a file names, from the folder of that file."""
    # An absolute path would not survive a move, and on Windows it could name another computer.
    written = pathlib.PureWindowsPath(text)
    if written.drive or written.root or "\0" in text:
        fix = "Give the path from this file's folder."
        if spot.file.endswith(IN_PYTHON):
            start = str(pathlib.Path(spot.file).parent)
            fix = f"Give it as os.path.relpath(path, {start!r})."
        raise InputError(f"{quoted(text)} is not a relative path.", fix)
    return pathlib.Path(spot.file).parent.joinpath(*written.parts)


def as_in_a_file(value: Any) -> Any:
    """The value as `read_tree` would give it, with every scalar as text."""
    if isinstance(value, Mapping):
        return {str(key): as_in_a_file(item) for key, item in value.items() if item is not None}
    if isinstance(value, Iterable) and not isinstance(value, str):
        return [as_in_a_file(item) for item in value]
    return str(value)
