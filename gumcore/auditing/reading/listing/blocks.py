"""Settles the roles of rows by their places, and parts the budgets that stand under one heading."""

import math
import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import chain, pairwise

from gumcore.auditing.reading.figures import holds_figure
from gumcore.auditing.reading.listing.rows import Line, RowJudge, as_role
from gumcore.tables.vocabulary import words_of

_LEAST_K, _GREATEST_K = 1.6, 4.6
_ROWS_OF_TOTALS = 4  # after that of u
# The relative differences within which a figure counts as the root sum of squares of some rows.
_SURELY_THEIR_TOTAL = 0.02
_LIKELY_THEIR_TOTAL = 0.03
_PERHAPS_THEIR_TOTAL = 0.1
_LEAST_TOTAL = 0.9  # as a share of the largest contribution
_SAYS_UNCERTAINTY = re.compile(r"(?i)\bunc|unsicher|incert")  # in any of the known languages


def blocks_of(lines: Sequence[Line], judge: RowJudge) -> list[list[Line]]:
    """Gives the rows of each budget, with their final roles."""
    lines = _with_wholes(lines, judge)
    lines = _with_estimate_aside(_with_false_totals_as_sources(lines))
    is_labelled = any(line.has_total("u", "U") for line in lines)
    blocks = _parted_after_totals(lines, judge) if is_labelled else _parted_at_titles(lines)
    if is_labelled and len(blocks) > 1 and _are_parts_of_one(blocks, judge):
        blocks = [_with_subtotals(lines)]
    return [_with_rest_settled(_with_unlabelled_total(block, judge), judge) for block in blocks]


def _with_wholes(lines: Sequence[Line], judge: RowJudge) -> list[Line]:
    """The row of an input with components is no source, and no total even if it is called U."""
    settled = list(lines)
    for index, (line, below) in enumerate(pairwise(lines)):
        if judge.heads_components(line, below):
            settled[index] = replace(line, role="whole", totals=[])
    return settled


def _with_false_totals_as_sources(lines: Sequence[Line]) -> list[Line]:
    """Among the sources, "Expanded uncertainty of the reference" is one of them."""
    settled = list(lines)
    for index, line in reversed(list(enumerate(lines))):
        is_doubtful = line.role == "total" and (
            line.is_inferred or not line.totals[0].meaning.is_plain
        )
        if is_doubtful and _is_too_early(index, settled):
            role = "source" if line.filled else "text"
            settled[index] = replace(line, role=role, totals=[], is_inferred=False)
    return settled


def _is_too_early(index: int, lines: Sequence[Line]) -> bool:
    """Tells whether sources, or the true total, still follow a row that reads like a total."""
    line, earlier, later = lines[index], lines[:index], lines[index + 1 :]
    if line.has_total("u"):  # each of several budgets may end in the same words
        if any(_words(other) == _words(line) for other in (*earlier, *later)):
            return False
    elif any(other.has_total("u") for other in earlier[-_ROWS_OF_TOTALS:]):
        return False
    return any(
        other.has_total("u") or (other.role == "source" and other.filled > 1) for other in later
    )


def _with_estimate_aside(lines: list[Line]) -> list[Line]:
    """Programs print "y: 18.5" above "u(y): 1.02"."""
    for index, (line, below) in enumerate(pairwise(lines)):
        is_bare = line.role == "source" and line.filled == 1
        if is_bare and line.label.text in ("y:", "y =") and below.has_total("u"):
            lines[index] = replace(line, role="other")
    return lines


def _words(line: Line) -> tuple[str, ...]:
    return words_of(line.label.text)


def _parted_after_totals(lines: Sequence[Line], judge: RowJudge) -> list[list[Line]]:
    """Starts a new block at a source that follows a total, and leads to a total of its own."""
    blocks: list[list[Line]] = [[]]
    has_source = has_ended = False
    for index, line in enumerate(lines):
        may_start = line.role == "source" and has_ended
        if may_start and _starts_a_budget(lines[index:], blocks[-1], judge):
            blocks.append(take_titles(blocks[-1]))
            has_ended = False
        blocks[-1].append(line)
        has_source = has_source or line.role == "source"
        has_ended = has_ended or (has_source and line.has_total("u", "U"))
    return blocks


def _parted_at_titles(lines: Sequence[Line]) -> list[list[Line]]:
    """Parts budgets whose totals are in words that are not known.

    Each is then a title, rows with several figures, and last a row with only one.
    """
    blocks: list[list[Line]] = [[]]
    for line in lines:
        above = [other.filled for other in blocks[-1] if other.role == "source"]
        has_ended = len(above) > 2 and above[0] > 1 and above[-1] == 1
        if line.filled > 1 and has_ended and blocks[-1][-1].role == "text":
            blocks.append(take_titles(blocks[-1]))
        blocks[-1].append(line)
    return blocks


def take_titles(block: list[Line]) -> list[Line]:
    """Removes the lines of text from the end of a block, since they head the next one."""
    titles: list[Line] = []
    while block and block[-1].role == "text":
        titles.insert(0, block.pop())
    return titles


def _starts_a_budget(rest: Sequence[Line], block: Sequence[Line], judge: RowJudge) -> bool:
    """Tells whether a source after the totals begins a budget. A row "Tolerance" does not."""
    line, has_title = rest[0], block[-1].role == "text"
    is_before_title = len(rest) > 1 and rest[1].role == "text"
    is_aside = judge.meaning(line).role == "other" or is_before_title
    if line.filled == 1 and is_aside and not has_title:
        return False
    return _has_own_total(rest, block)


def _has_own_total(rest: Sequence[Line], block: Sequence[Line]) -> bool:
    """Tells whether these sources end in a total of a kind that the block has had already."""
    following = next((line for line in rest if line.has_total("u", "U")), None)
    if following is None:
        return False
    if not any(line.has_total(total.role) for line in block for total in following.totals):
        return False
    sources = [line for line in rest[: rest.index(following)] if line.role == "source"]
    return following.has_total("u") or len(sources) > 1


def _are_parts_of_one(blocks: Sequence[Sequence[Line]], judge: RowJudge) -> bool:
    """Tells whether the totals of the earlier blocks are subtotals of a single budget.

    They are if none has a U or a k, and the last block ends otherwise than the first: in no u, in
    other words, or in a figure that is the total of all the blocks.
    """
    if any(line.has_total("U", "k") for block in blocks[:-1] for line in block):
        return False
    totals = [[line for line in block if line.has_total("u")] for block in blocks]
    if not all(totals):
        return all(totals[:-1])
    first, last = totals[0][-1], totals[-1][-1]
    return _words(first) != _words(last) or _is_total_of_all(last, blocks, judge)


def _is_total_of_all(total: Line, blocks: Sequence[Sequence[Line]], judge: RowJudge) -> bool:
    """Tells whether its figure fits the sources of all blocks, and not those of the last alone."""
    sizes = [[judge.size(line) for line in block if line.role == "source"] for block in blocks]
    of_all, of_last = math.hypot(*chain(*sizes)), math.hypot(*sizes[-1])
    stated = judge.size(total)
    fits_all = math.isclose(stated, of_all, rel_tol=_SURELY_THEIR_TOTAL)
    return fits_all and not math.isclose(stated, of_last, rel_tol=_PERHAPS_THEIR_TOTAL)


def _with_subtotals(lines: Sequence[Line]) -> list[Line]:
    """Marks the subtotals of a single budget.

    They stand among the sources, or between these and the total with a label like the first's.
    """
    last_source = max(index for index, line in enumerate(lines) if line.role == "source")
    totals = [index for index, line in enumerate(lines) if line.has_total("u")]
    first_word = _words(lines[totals[0]])[:1]
    subtotals = [
        index
        for index in totals
        if index < last_source or (index != totals[-1] and _words(lines[index])[:1] == first_word)
    ]
    return [
        replace(line, role="subtotal", totals=[]) if index in subtotals else line
        for index, line in enumerate(lines)
    ]


def _with_unlabelled_total(lines: list[Line], judge: RowJudge) -> list[Line]:
    """Where no row is called the combined uncertainty, finds it by its place or by its size."""
    if any(line.has_total("u") for line in lines):
        return lines
    sources = [line for line in lines if line.role == "source" and line.filled]
    if any(line.filled > 1 for line in sources):
        total = _first_bare_row(sources, judge, _has_expanded(lines))
    else:
        total = _root_of_those_above(sources, judge) if judge.has_unknown_words else None
    return [_inferred(line, "u") if line is total else line for line in lines]


def _first_bare_row(sources: Sequence[Line], judge: RowJudge, has_expanded: bool) -> Line | None:
    """Finds a total as EA-4/02 prints it: a last row with only the symbol, the value and u."""
    worked = [line for line in sources if line.filled > 1]
    if len(worked) < 2 or sources[: len(worked)] != worked or len(worked) == len(sources):
        return None
    bare = sources[len(worked)]
    is_small = 0 < judge.size(bare) < _LEAST_TOTAL * max(map(judge.size, worked))
    return None if has_expanded and is_small else bare


def _root_of_those_above(sources: Sequence[Line], judge: RowJudge) -> Line | None:
    sizes = [judge.size(line) for line in sources]
    for index in range(2, len(sizes)):
        if math.isclose(math.hypot(*sizes[:index]), sizes[index], rel_tol=_LIKELY_THEIR_TOTAL):
            return sources[index]
    return None


def _inferred(line: Line, role: str) -> Line:
    return replace(as_role(line, role), is_inferred=True)


def _with_rest_settled(lines: list[Line], judge: RowJudge) -> list[Line]:
    """Gives another role to each row that looks like a source, but stands after the totals."""
    has_source, combined = False, None
    for index, line in enumerate(lines):
        if line.role == "source" and combined:
            lines[index] = _after_totals(line, combined, lines, judge)
        has_source = has_source or line.role == "source"
        if has_source and not combined and line.has_total("u", "U"):
            combined = line
    return lines


def _after_totals(line: Line, combined: Line, lines: Sequence[Line], judge: RowJudge) -> Line:
    """Decides what a row under the combined uncertainty is.

    A tolerance, a ratio or a CMC is "other", and is passed over. A row that could be a source or a
    total is "unknown", and keeps the budget from passing.
    """
    if not any(map(holds_figure, line.cells)):
        return replace(line, role="text")
    if judge.meaning(line).role == "other":
        return replace(line, role="unknown" if line.filled > 2 else "other")
    has_totals = any(total.figures for other in lines for total in other.totals)
    if line.filled > 1 or not has_totals:  # then it may hold the figures of the labels above it
        return replace(line, role="unknown")
    if combined.is_inferred:
        return _coverage_by_size(line, combined, lines, judge)
    may_be_expanded = _SAYS_UNCERTAINTY.search(line.label.text) and not _has_expanded(lines)
    return replace(line, role="unknown" if may_be_expanded else "other")


def _has_expanded(lines: Sequence[Line]) -> bool:
    return any(line.has_total("U") for line in lines)


def _coverage_by_size(line: Line, combined: Line, lines: Sequence[Line], judge: RowJudge) -> Line:
    """In words that are not known, a figure such as 2 under u is k, and one of about 2 u is U."""
    size = judge.size(as_role(line, "U"))
    is_last = not any(other.filled or other.totals for other in lines[lines.index(line) + 1 :])
    has_k = any(other.has_total("k") for other in lines)
    if _LEAST_K <= size <= _GREATEST_K and not (is_last or has_k):
        return _inferred(line, "k")
    if _has_expanded(lines):
        return replace(line, role="other")
    if _LEAST_K <= size / (judge.size(combined) or math.inf) <= _GREATEST_K:
        return _inferred(line, "U")
    return replace(line, role="unknown")
