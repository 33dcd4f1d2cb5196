"""Which table a line of text belongs to. A caption between two may be that of either."""

import itertools
import re
from collections.abc import Sequence
from dataclasses import dataclass

from gumcore.comparison.reading.blocks.titles import caption_number, role_in
from gumcore.comparison.reading.roles import Roles
from gumcore.tables.cells import Cell
from gumcore.tables.regions import Region

_NEAR = 3  # lines
_LONGEST_TITLE = 120  # characters; a longer line is prose, unless it is a caption
_FOOTNOTE_MARK = re.compile(r"[-\s]*(?:[*†‡⁽⁰¹²³⁴-⁹ᵃᵇᶜᵈ]|\(?\w\))")


@dataclass(frozen=True)
class Lines:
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
    captions = _captions(regions, roles)
    taken = set(captions)
    result = []
    for index, (region, caption) in enumerate(zip(regions, captions, strict=True)):
        above = []
        for line in reversed(region.above[-_NEAR:]):
            if line in taken and line != caption:
                break  # it ends the table before
            if not _FOOTNOTE_MARK.match(line.text):
                above.append(line)
        following = regions[index + 1].above[-_NEAR:] if regions[index + 1 :] else ()
        below = [line for line in region.below[:2] if line not in taken and line not in following]
        footnotes = [line for line in below if _is_general(line, region, roles)]
        result.append(Lines(caption, above, footnotes))
    return result


def _captions(regions: Sequence[Region], roles: Roles) -> list[Cell | None]:
    """Tables with one caption between each two are a run, whose ends show where captions stand."""
    above = [_caption(region.above[::-1], roles) for region in regions]
    below = [_caption(region.below, roles) for region in regions]
    captions: list[Cell | None] = []
    while (first := len(captions)) < len(regions):
        last = first
        while last + 1 < len(regions) and below[last] and below[last] == above[last + 1]:
            last += 1
        if above[first] or not below[last]:
            captions += above[first : last + 1]
        else:
            captions += below[first : last + 1]
    for index, (upper, lower) in enumerate(itertools.pairwise(regions)):
        if not any(captions[index : index + 2]) and (titles := _titles_below(upper, lower, roles)):
            captions[index : index + 2] = titles
    return captions


def _caption(lines: Sequence[Cell], roles: Roles) -> Cell | None:
    return next((line for line in lines[:2] if caption_number(line, roles)), None)


def _titles_below(upper: Region, lower: Region, roles: Roles) -> list[Cell]:
    """Those of two matrices, if each has a title with no number below it, as "Values in nm"."""
    titles = [*upper.below[:1], *lower.below[:1]]
    kinds = {role_in(title, roles) for title in titles}
    if "value" not in kinds or len(kinds - {""}) < 2 or upper.sheet != lower.sheet:
        return []
    if any(role_in(line, roles) for line in [*upper.above[-1:], upper.rows[0][0]]):
        return []
    gap_above = titles[0].row - upper.rows[-1][0].row
    gap_below = lower.rows[0][0].row - titles[0].row
    return titles if not 0 < gap_below < gap_above else []


def _is_general(line: Cell, region: Region, roles: Roles) -> bool:
    """Whether a note has no mark, and names no laboratory."""
    if _FOOTNOTE_MARK.match(line.text) or len(line.text) > _LONGEST_TITLE:
        return False
    words = {word for word in re.findall(r"[^\W\d][\w-]+", line.text) if not roles.of_label(word)}
    return not any(cell.text in words for row in region.rows for cell in row)
