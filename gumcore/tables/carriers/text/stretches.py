"""A text, cut into its HTML, LaTeX and Markdown tables and what lies between them."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from gumcore.tables.carriers.text import latex, markdown

# <table class="x"> or </table>. The group marks a closing tag, as it does in latex.TABLE_TAG.
_HTML_TAG = re.compile(r"<(/)?table\b[^<>]*>", re.I)


class Stretch(NamedTuple):
    kind: str  # "html", "latex" or "markdown"; empty for what lies between the tables
    text: str
    first_line: int


def stretches_of(text: str) -> list[Stretch]:
    """Gives the stretches in their order. A text with no such table is one stretch."""
    stretches = [Stretch("", text, 1)]
    for kind in ("html", "latex", "markdown"):
        stretches = [part for stretch in stretches for part in _cut(stretch, kind)]
    return stretches


def _cut(stretch: Stretch, kind: str) -> Iterator[Stretch]:
    """Cuts the tables of one kind out of a stretch, unless that is a table already."""
    if stretch.kind:
        yield stretch
    elif kind == "html":
        yield from _around_tags(stretch, _HTML_TAG.finditer(stretch.text), kind)
    elif kind == "latex":
        yield from _around_tags(stretch, latex.table_tags(stretch.text), kind)
    else:
        yield from _around_markdown(stretch)


def _around_tags(stretch: Stretch, tags: Iterator[re.Match[str]], kind: str) -> Iterator[Stretch]:
    """Cuts out the outermost tables. One that is never closed runs to the end."""
    text, line = stretch.text, stretch.first_line
    start = depth = 0
    for tag in tags:
        opens = not tag[1]
        is_outermost = depth == (0 if opens else 1)
        if is_outermost:
            end = tag.start() if opens else tag.end()
            yield Stretch("" if opens else kind, text[start:end], line)
            start, line = end, line + text.count("\n", start, end)
        depth = depth + 1 if opens else max(depth - 1, 0)
    yield Stretch(kind if depth else "", text[start:], line)


def _around_markdown(stretch: Stretch) -> Iterator[Stretch]:
    if "|" not in stretch.text:
        yield stretch
        return
    lines, start = stretch.text.split("\n"), 0
    for table in markdown.markdown_tables(lines):
        yield Stretch("", "\n".join(lines[start : table.start]), stretch.first_line + start)
        source = "\n".join(lines[table.start : table.stop])
        yield Stretch("markdown", source, stretch.first_line + table.start)
        start = table.stop
    yield Stretch("", "\n".join(lines[start:]), stretch.first_line + start)
