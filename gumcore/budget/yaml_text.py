"""A value as a person would write it in YAML or JSON, so that `tree` reads it back the same."""

import json
import re
from typing import Any

from gumcore.budget.tree import read_tree
from gumcore.errors import InputError

# Words and figures such as "-0.05 K" or "575 nm/K", which are known to need no quotes.
_SIMPLE_TEXT = re.compile(r"-?\w+([ ./-]\w+)*")
# What JSON writes without quotes: true, false, and numbers such as -1.5e-6.
_JSON_WORD = re.compile(r"true|false|-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][-+]?[0-9]+)?")


def as_flow(value: Any) -> str:
    """The value on one line of YAML, as in {u: 5 nm, aliases: [a, b]}, with the fewest quotes."""
    if isinstance(value, dict):
        entries = (f"{as_flow(key)}: {as_flow(item)}" for key, item in value.items())
        return "{" + ", ".join(entries) + "}"
    if isinstance(value, list):
        return "[" + ", ".join(map(as_flow, value)) + "]"
    if isinstance(value, str) and not _needs_quotes(value):
        return value
    return json.dumps(value, ensure_ascii=False)


def _needs_quotes(text: str) -> bool:
    """The reader itself decides, both inside braces and outside them."""
    if _SIMPLE_TEXT.fullmatch(text) and text.lower() != "null":
        return False  # to ask the reader takes a millisecond, and a table has thousands of texts
    try:
        read_back, _ = read_tree(f"- {{a: {text}, b: c}}\n- {text}", "")
    except InputError:
        return True
    return bool(read_back != [{"a": text, "b": "c"}, text])


def as_block(value: Any, indent: str) -> str:
    """A text of several lines as a YAML block that starts with |, and "" for any other value."""
    if not (isinstance(value, str) and "\n" in value.strip()):
        return ""
    lines = (f"\n{indent}{line}".rstrip(" ") for line in value.removesuffix("\n").split("\n"))
    marker = "|" if value.endswith("\n") else "|-"
    return marker + "".join(lines)


def as_lines(section: Any, indent: str) -> str:
    """A mapping or a list in YAML, with each entry on a new line."""
    if isinstance(section, dict):
        entries = (f"{as_flow(key)}: {as_flow(item)}" for key, item in section.items())
        return "".join(f"\n{indent}{entry}".rstrip() for entry in entries)
    items = (as_block(item, indent + "  ") or as_flow(item) for item in section)
    return "".join(f"\n{indent}- {item}" for item in items)


def as_json(value: Any) -> str:
    """The value on one line of JSON. A text that is a number loses its quotes."""
    if isinstance(value, dict):
        entries = (
            f"{json.dumps(key, ensure_ascii=False)}: {as_json(item)}" for key, item in value.items()
        )
        return "{" + ", ".join(entries) + "}"
    if isinstance(value, list):
        return "[" + ", ".join(map(as_json, value)) + "]"
    if _JSON_WORD.fullmatch(str(value)):
        return str(value)
    return json.dumps(value, ensure_ascii=False)
