"""A value as a person would write it in YAML or JSON."""

import json
import re
from typing import Any

from gumcore.budget.tree import read_tree
from gumcore.errors import InputError

_JSON_WORD = re.compile(r"true|false|-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][-+]?[0-9]+)?")


def as_lines(section: Any, indent: str) -> str:
    if isinstance(section, dict):
        return "".join(f"\n{indent}{as_flow(k)}: {as_flow(v)}".rstrip() for k, v in section.items())
    items = (as_block(item, indent + "  ") or as_flow(item) for item in section)
    return "".join(f"\n{indent}- {item}" for item in items)


def as_block(value: Any, indent: str) -> str:
    """Of a text with several lines."""
    if not (isinstance(value, str) and "\n" in value.strip()):
        return ""
    lines = (f"\n{indent}{line}".rstrip(" ") for line in value.removesuffix("\n").split("\n"))
    return ("|" if value.endswith("\n") else "|-") + "".join(lines)


def as_json(value: Any) -> str:
    if isinstance(value, dict):
        entries = (f"{json.dumps(k, ensure_ascii=False)}: {as_json(v)}" for k, v in value.items())
        return f"{{{', '.join(entries)}}}"
    if isinstance(value, list):
        return f"[{', '.join(map(as_json, value))}]"
    return str(value) if _JSON_WORD.fullmatch(str(value)) else json.dumps(value, ensure_ascii=False)


def as_flow(value: Any) -> str:
    if isinstance(value, dict):
        return f"{{{', '.join(f'{as_flow(key)}: {as_flow(own)}' for key, own in value.items())}}}"
    if isinstance(value, list):
        return f"[{', '.join(map(as_flow, value))}]"
    if value is None:
        return "null"
    try:
        is_plain = read_tree(f"- {{a: {value}, b: c}}\n- {value}", "")[0] == [
            {"a": value, "b": "c"},
            value,
        ]
    except InputError:
        is_plain = False
    return str(value) if is_plain else json.dumps(value, ensure_ascii=False)
