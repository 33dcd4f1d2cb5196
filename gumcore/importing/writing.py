"""The text of a budget file, from a draft."""

import textwrap
from collections.abc import Iterable, Iterator

from gumcore.budget.schema import FORMAT
from gumcore.budget.yaml_text import as_block, as_flow
from gumcore.errors import printable
from gumcore.importing.draft import Draft, Entry

_WIDTH = 100
_LONG_LISTS = ("readings", "samples")


def budget_text(draft: Draft, origin: str) -> str:
    lines = [*comment(origin)]
    if draft.options:
        options = " ".join(f'"{word}"' if " " in word else word for word in draft.options)
        lines.append(f"# Its settings are options of gumcore eval: {options}")
    lines += _comments(draft.top, "")
    lines += [f"{key}: {as_flow(value)}" for key, value in draft.top.keys.items()]
    lines += [f"gumcore: {FORMAT}", f"title: {as_flow(printable(draft.title))}"]
    lines += _description(draft)
    lines += _section("model", (f"  - {as_flow(equation)}" for equation in draft.model))
    lines += _section("solve", (f"  - {as_flow(entry)}" for entry in draft.solve))
    lines += _section("outputs", _entries(draft.outputs))
    lines += _section("parameters", _parameters(draft))
    lines += _section("inputs", _entries(draft.inputs))
    lines += _section("correlations", (f"  - {as_flow(pair)}" for pair in draft.correlations))
    lines += ["", "coverage: {p: 0.95}  # without this line, p is 0.9545"]
    return "\n".join(lines) + "\n"


def comment(text: str, indent: str = "") -> list[str]:
    start = f"{indent}# "
    return textwrap.wrap(
        printable(text),
        _WIDTH,
        initial_indent=start,
        subsequent_indent=f"{start}  ",
        break_long_words=False,
        break_on_hyphens=False,
    )


def _comments(entry: Entry, indent: str) -> Iterator[str]:
    for text in entry.comments:
        yield from comment(text, indent)


def _description(draft: Draft) -> list[str]:
    """It repeats the notes on figures that differ, so that every report has them."""
    lines = [printable(line).strip() for line in draft.description.strip().split("\n")]
    for note in draft.notes:
        if note.kind == "differs":
            lines += ["", f"Differs from {draft.tool}: {note.message}"]
    text = "\n".join(lines).strip()
    return [f"description: {as_block(text, '  ') or as_flow(text)}"] if text else []


def _section(name: str, content: Iterable[str]) -> list[str]:
    lines = list(content)
    return ["", f"{name}:", *lines] if lines else []


def _parameters(draft: Draft) -> Iterator[str]:
    for name, value in draft.parameters.items():
        line = f"  {as_flow(name)}: {as_flow(value)}"
        remark = printable(draft.parameter_remarks.get(name, ""))
        yield f"{line}  # {remark}" if remark else line


def _entries(entries: dict[str, Entry]) -> Iterator[str]:
    for name, entry in entries.items():
        yield from _comments(entry, "  ")
        line = f"  {as_flow(name)}: {{{', '.join(_keys(entry))}}}"
        if len(line) <= _WIDTH and not entry.components:
            yield line
            continue
        yield f"  {as_flow(name)}:"
        yield from (f"    {key}" for key in _keys(entry))
        if entry.components:
            yield "    components:"
        for component in entry.components:
            yield from _comments(component, "      ")
            yield from _component(component)


def _component(component: Entry) -> list[str]:
    first, *others = keys = list(_keys(component))
    line = f"      - {{{', '.join(keys)}}}"
    if len(line) <= _WIDTH:
        return [line]
    return [f"      - {first}", *(f"        {key}" for key in others)]


def _keys(entry: Entry) -> Iterator[str]:
    for key, value in entry.keys.items():
        if key in _LONG_LISTS:  # of plain numbers, which need no quotes
            lines = textwrap.wrap(", ".join(value), _WIDTH - 20, break_on_hyphens=False)
            yield f"{key}: [" + f"\n{' ' * 10}".join(lines) + "]"
        else:
            yield f"{key}: {as_flow(value)}"
