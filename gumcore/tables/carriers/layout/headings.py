"""The lines above a table's figures, as one row of headings or as several levels of them."""

import re
from collections.abc import Sequence

from gumcore.tables.carriers.layout.broken_words import RUNS_ON
from gumcore.tables.carriers.layout.columns import Columns
from gumcore.tables.carriers.layout.lines import Line, Phrase
from gumcore.tables.shapes import is_figure_text, is_unit, starts_of_groups

Level = tuple[list[Line], dict[int, str]]  # its lines, and its text in each column

# Such as half-width, t-distribution and peak-to-peak. Other hyphens only end a line.
_KEEPS_HYPHEN = re.compile(r"(\b(half|semi|demi|self|non|long|short|écart|\w)|-\w+)-$", re.I)
_HYPHENATED = re.compile(r"[^\W\d_]-$")  # uncer-
_AWAITS_UNIT = re.compile(r"(/|\bin|\ben|\bem)$")  # "u /" or "u in"
_LONGEST_UNIT = 6  # characters


def joined_text(first: str, second: str) -> str:
    """Joins two lines of one cell: "uncer-" and "tainty" become "uncertainty"."""
    if first.endswith(RUNS_ON):
        return first.removesuffix(RUNS_ON) + second
    if first[-1:].isdigit() and second[:1].isdigit() and is_figure_text(first):
        return f"{first}; {second}"  # run together, 5 and 800 would be 5 800
    if _HYPHENATED.search(first) and second[:1].islower():
        return (first if _KEEPS_HYPHEN.search(first) else first[:-1]) + second
    return f"{first} {second}".strip()


def heading_levels(lines: Sequence[Line], columns: Columns) -> list[Level]:
    """Joins wrapped headings. A rule ends a level, and so does a heading over several columns."""
    levels: list[Level] = []
    is_closed = True
    for index, line in enumerate(lines):
        below = next((later for later in lines[index + 1 :] if later.has_cells), None)
        if is_closed or columns.is_ruled_above(line):
            levels.append(([], {}))
        level_lines, texts = levels[-1]
        level_lines.append(line)
        for column, phrase in zip(_columns_of(line, below, columns), line.phrases, strict=True):
            texts[column] = _with_next_line(texts.get(column, ""), phrase.text)
        is_closed = below is not None and _spans(line, below, columns)
    return levels


def _columns_of(line: Line, below: Line | None, columns: Columns) -> list[int]:
    """Gives the column of each phrase. Over "x u x u", the names PTB and NPL each go over an x."""
    placed = [_column(phrase, line, below, columns) for phrase in line.phrases]
    starts = _starts_of_groups(below, columns) if below else []
    # The phrases that are no such names must have room to the left of the first group.
    if starts and 0 <= len(placed) - len(starts) <= min(starts):
        placed[-len(starts) :] = starts
    return placed


def _spans(line: Line, below: Line, columns: Columns) -> bool:
    """Tells whether the line has a heading that stands over several of those below."""
    if columns.is_boxed and len(line.borders) < len(below.borders):
        return True
    if any(phrase.spans_several(below.phrases) for phrase in line.phrases):
        return True
    return len(below.phrases) > len(line.phrases) >= len(_starts_of_groups(below, columns)) > 1


def _starts_of_groups(line: Line, columns: Columns) -> list[int]:
    starts = starts_of_groups([phrase.text for phrase in line.phrases])
    return [columns.of(line.phrases[start], line) for start in starts]


def _column(phrase: Phrase, line: Line, below: Line | None, columns: Columns) -> int:
    """A short name that is centred over two columns may stand over the second alone."""
    column = columns.of(phrase, line)
    if columns.is_boxed or below is None or column < 2 or not _spans(line, below, columns):
        return column
    if any(columns.of(other, line) == column - 1 for other in line.phrases):
        return column
    between = (columns.centre(column - 1) + columns.centre(column)) / 2
    is_over_both = abs(phrase.centre - between) < abs(phrase.centre - columns.centre(column))
    return column - 1 if is_over_both and len(columns.under(phrase)) < 2 else column


def _with_next_line(heading: str, text: str) -> str:
    """A unit on a line of its own becomes "u / mK". A lone a or k is a symbol, and no unit."""
    stands_alone = heading and not (_AWAITS_UNIT.search(heading) or heading.endswith(RUNS_ON))
    is_short_word = 1 < len(text) <= _LONGEST_UNIT and text[0] not in "([/"
    may_be_unit = is_short_word or text in "%‰°′″KVWJΩgm"
    if stands_alone and may_be_unit and is_unit(text):
        return f"{heading} / {text}"
    return joined_text(heading, text)
