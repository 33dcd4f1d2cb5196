"""What a pilot may answer where a participant's report leaves something open."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from gumcore.comparison.reading.blocks.cutting import Block
from gumcore.comparison.reading.questions import OpenChoiceError, Option
from gumcore.errors import quoted
from gumcore.tables.numbers import starts_with_number

Answers = dict[str, Sequence[Option]]  # the words of each, and the options that it stands for

_MOST_ANSWERS = 6


def answers_to(question: OpenChoiceError) -> Answers:
    """The possible answers in words. There are none if only the table itself can be mended."""
    flag, likeliest = question.likeliest[0] if question.likeliest else ("", "")
    if flag == "k":
        return {"standard (k = 1)": [(flag, "1")], "expanded (k = 2)": [(flag, "2")]}
    if flag == "decimal":
        return {"decimal comma": [(flag, "comma")], "decimal point": [(flag, "point")]}
    if flag == "unit":
        return {f"values in {likeliest}": [(flag, likeliest)]}
    if flag != "column":
        return {}
    columns = [option.partition("=") for _, option in question.likeliest]
    role, _, heading = columns[0]
    if len(columns) == 1 and role in ("u", "U"):
        return {
            f"{quoted(heading)} is a standard u": [(flag, f"u={heading}")],
            f"{quoted(heading)} is an expanded U": [(flag, f"U={heading}")],
        }
    words = ", ".join(f"{quoted(heading)} is the {role}" for role, _, heading in columns)
    return {words: question.likeliest}


def roles_for_unknown_headings(blocks: Sequence[Block]) -> Answers:
    """The usual order: a nominal value first, and somewhere a value followed by its uncertainty."""
    answers: Answers = {}
    for block in blocks:
        for measurand, value, spread in _headings_in_the_usual_order(block):
            words = f"{quoted(value)} is the value, and {quoted(spread)}"
            options = [("column", f"measurand={measurand}"), ("column", f"value={value}")]
            answers[f"{words} a standard u"] = [*options, ("column", f"u={spread}")]
            answers[f"{words} a U at k = 2"] = [*options, ("column", f"U={spread}"), ("k", "2")]
    return answers if len(answers) <= _MOST_ANSWERS else {}


def _headings_in_the_usual_order(block: Block) -> Iterator[tuple[str, str, str]]:
    body = block.rows[block.heading_rows :]
    if not body or not block.heading_rows:
        return
    headings = block.rows[block.heading_rows - 1]
    of_figures = [
        heading
        for heading, *cells in zip(headings, *body, strict=True)
        if heading and all(map(starts_with_number, filter(None, cells))) and any(cells)
    ]
    if of_figures[:1] == [headings[0]]:
        for value, spread in pairwise(of_figures[1:]):
            yield headings[0].text, value.text, spread.text
