"""Markdown's tables, whose cells are parted by bars and whose heading has a rule under it."""

import re
from collections.abc import Iterator, Sequence

from gumcore.tables.cells import Grid, text_row

# Such as |---|:--:|, with one bar at least.
_RULE = re.compile(r"(?=.*\|)(?=.*-)[-:|+ ]+")
_BAR = re.compile(r"(?<!\\)\|")  # one that no backslash protects
_LAST_BAR = re.compile(r"(?<!\\)\|$")
_MATHS = re.compile(r"\$[^\s$][^$]*(?<!\s)\$")  # $|c_i| u_i$
_ABSOLUTE_VALUE = re.compile(r"(?<=\s)\|([^\s|]+)\|")  # |c_i|, after a space


def markdown_tables(lines: Sequence[str]) -> Iterator[range]:
    """Yields the positions of each table's lines."""
    end = 0
    for index, line in enumerate(lines):
        if index > end and _is_rule(line) and "|" in lines[index - 1]:
            start, end = index - 1, index + 1
            while start and lines[start - 1].lstrip().startswith("|"):  # a heading of two rows
                start -= 1
            while end < len(lines) and _is_row(lines[end], lines[index - 1]):
                end += 1
            yield range(start, end)


def read_markdown(lines: Sequence[str], first_line: int, file: str) -> Grid:
    has_border = lines[0].lstrip().startswith("|")
    width = len(_fields(next(filter(_is_rule, lines)), has_border, 0))
    rows = [
        text_row(_fields(line, has_border, width), number, file)
        for number, line in enumerate(lines, first_line)
        if not _is_rule(line)
    ]
    return Grid(rows, "Markdown table", is_one_table=True)


def _is_rule(line: str) -> bool:
    return bool(_RULE.fullmatch(line.strip()))


def _is_row(line: str, heading: str) -> bool:
    if not heading.lstrip().startswith("|"):
        return "|" in line
    inner_bars = heading.count("|") - 2  # a row may leave out the two of the border
    return line.lstrip().startswith("|") or 0 < inner_bars <= line.count("|")


def _fields(line: str, has_border: bool, width: int) -> list[str]:
    line = line.strip()
    if has_border:
        line = line.removeprefix("|")
    fields = _BAR.split(_LAST_BAR.sub("", line))
    if len(fields) > width > 0:  # the bars of $|c_i|$ should have been escaped, but seldom are
        line = _MATHS.sub(lambda maths: _BAR.sub(r"\\|", maths[0]), line)
        line = _ABSOLUTE_VALUE.sub(r"\\|\1\\|", line)
        fields = _BAR.split(line)
    return fields
