"""Decides which table a line of text belongs to. A caption between two may be that of either."""

import itertools
import re
from collections.abc import Sequence
from dataclasses import dataclass

from gumcore.comparison.reading.blocks.titles import caption_number, is_derived, role_in
from gumcore.comparison.reading.roles import Roles
from gumcore.tables.cells import Cell
from gumcore.tables.regions import Region

_NEAR = 3  # lines
_LONGEST_TITLE = 120  # characters; a longer line is prose, unless it is a caption
# The start of "* withdrawn", "¹ withdrawn" or "(a) withdrawn".
_FOOTNOTE_MARK = re.compile(r"[-\s]*(?:[*†‡⁽⁰¹²³⁴-⁹ᵃᵇᶜᵈ]|\(?\w\))")
_WORD = re.compile(r"[^\W\d][\w-]+")  # that could be a name, such as "NMI-VSL"


@dataclass(frozen=True)
class Lines:
    """The lines of text that belong to one table."""

    caption: Cell | None
    above: Sequence[Cell]  # the nearest is first
    footnotes: Sequence[Cell]  # those that speak of the whole table

    @property
    def titles(self) -> list[Cell]:
        short = [line for line in self.above if len(line.text) <= _LONGEST_TITLE]
        return list(dict.fromkeys(filter(None, [self.caption, *short])))

    @property
    def name(self) -> Cell | None:
        return next(iter(self.titles), None)


def shared_out(regions: Sequence[Region], roles: Roles) -> list[Lines]:
    """Gives each table its caption, its titles and its footnotes."""
    captions = _captions(regions, roles)
    taken = set(captions)
    lines = []
    for index, (region, caption) in enumerate(zip(regions, captions, strict=True)):
        above_next = regions[index + 1].above[-_NEAR:] if index + 1 < len(regions) else ()
        below = [line for line in region.below[:2] if line not in taken and line not in above_next]
        footnotes = [line for line in below if _is_general(line, region, roles)]
        lines.append(Lines(caption, _titles_above(region, caption, taken), footnotes))
    return lines


def _titles_above(region: Region, caption: Cell | None, taken: set[Cell | None]) -> list[Cell]:
    """Goes up from a table, past the footnotes of the one before, as far as that one's caption."""
    titles = []
    for line in reversed(region.above[-_NEAR:]):
        if line in taken and line != caption:
            break
        if not _FOOTNOTE_MARK.match(line.text):
            titles.append(line)
    return titles


def _captions(regions: Sequence[Region], roles: Roles) -> list[Cell | None]:
    captions = _numbered_captions(regions, roles)
    for index, (upper, lower) in enumerate(itertools.pairwise(regions)):
        if not any(captions[index : index + 2]) and (titles := _titles_below(upper, lower, roles)):
            captions[index : index + 2] = titles
    return captions


def _numbered_captions(regions: Sequence[Region], roles: Roles) -> list[Cell | None]:
    """Gives each table its line "Table 3: …", if it has one.

    Tables with one caption between each two are a run. The captions stand above their tables,
    unless the run has none at its top and has one at its bottom.
    """
    above = [_caption(region.above[::-1], roles) for region in regions]
    below = [_caption(region.below, roles) for region in regions]
    captions: list[Cell | None] = []
    while len(captions) < len(regions):
        first = last = len(captions)
        while last + 1 < len(regions) and below[last] and below[last] == above[last + 1]:
            last += 1
        if above[first] or not below[last]:
            captions += above[first : last + 1]
        else:
            captions += below[first : last + 1]
    return captions


def _caption(lines: Sequence[Cell], roles: Roles) -> Cell | None:
    return next((line for line in lines[:2] if caption_number(line, roles)), None)


def _titles_below(upper: Region, lower: Region, roles: Roles) -> list[Cell]:
    """Gives the titles of two matrices that have them below: "Values in nm", "Uncertainties"."""
    titles = [*upper.below[:1], *lower.below[:1]]
    kinds = {role_in(title, roles) for title in titles}
    if "value" not in kinds or len(kinds - {""}) < 2 or upper.sheet != lower.sheet:
        return []
    if is_derived(titles[-1], roles):  # "Uncertainty budget" heads the table that comes next
        return []
    if any(role_in(line, roles) for line in [*upper.above[-1:], upper.rows[0][0]]):
        return []
    gap_above = titles[0].row - upper.rows[-1][0].row
    gap_below = lower.rows[0][0].row - titles[0].row
    is_nearer_to_lower = 0 < gap_below < gap_above
    return [] if is_nearer_to_lower else titles


def _is_general(line: Cell, region: Region, roles: Roles) -> bool:
    """Tells whether a note speaks of the whole table: it has no mark, and names no laboratory."""
    if _FOOTNOTE_MARK.match(line.text) or len(line.text) > _LONGEST_TITLE:
        return False
    words = {word for word in _WORD.findall(line.text) if not roles.of_label(word)}
    return not any(cell.text in words for row in region.rows for cell in row)
