"""From the characters of a page to its lines, with their phrases and their superscripts."""

import bisect
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby, pairwise

from gumcore.tables.carriers.layout.lines import Line, Phrase, Rule
from gumcore.tables.carriers.pdf.glyphs import Glyph
from gumcore.tables.markup import plain
from gumcore.tables.markup.scripts import subscript, superscript

# All these are in heights of the font. First, gaps between two glyphs.
_TOUCHING, _SLIGHT, _SPACE, _WIDEST_SPACE, _GAP_BETWEEN_CELLS = 0.05, 0.08, 0.14, 0.4, 0.62
# Distances from the baseline.
_SAME_BASELINE, _HIGHEST_SCRIPT, _LOWEST_SCRIPT = 0.28, 0.62, 0.42
_MIDDLE = 0.3  # of a small letter
_SHIFTED, _RAISED, _LOWERED = 0.2, 0.15, -0.05
# The ink of a raised digit or sign begins above these heights. A lowered digit ends below its own.
_FOOT_OF_RAISED_DIGIT, _FOOT_OF_RAISED_SIGN, _TOP_OF_LOWERED_DIGIT = 0.2, 0.4, 0.36
_SMALLER = 0.88  # a subscript or superscript has a size below this
_OFF_THE_BASELINE = "√∑∏∫\uf0d6\uf0e5"  # each is placed to suit what it spans


@dataclass
class _Baseline:
    y: float
    size: float
    glyphs: list[Glyph]


def read_page_lines(
    glyphs: Sequence[Glyph], horizontal: Sequence[Rule], vertical: Sequence[Rule], page: int
) -> list[Line]:
    """Gives the lines from the top down, each with the rules above it and across it."""
    baselines = _baselines(glyphs)
    margins = _tight_margins(baselines)
    lines: list[Line] = []
    heights = [rule.at for rule in horizontal]
    passed = 0
    for number, baseline in enumerate(baselines, 1):
        middle = baseline.y - _MIDDLE * baseline.size
        borders = [rule.at for rule in vertical if rule.covers(middle)]
        reached = max(bisect.bisect(heights, middle), passed)
        if phrases := _phrases(baseline, borders, margins):
            rules, passed = horizontal[passed:reached], reached
            lines.append(Line(phrases, baseline.y, baseline.size, number, page, rules, borders))
    return lines


def _baselines(glyphs: Sequence[Glyph]) -> list[_Baseline]:
    """Sorts the glyphs into lines. Large type lays those down, and smaller type joins them."""
    baselines: list[_Baseline] = []
    for run in _runs(glyphs):
        y = _centred(run[0]) if _floats(run[0]) else run[0].y
        position = bisect.bisect(baselines, y, key=lambda baseline: baseline.y)
        neighbours = baselines[max(position - 2, 0) : position + 2]
        if host := _host(run, y, neighbours):
            host.glyphs += run
        elif not _is_blank(run):
            baselines.insert(position, _Baseline(y, run[0].size, run))
    for baseline in baselines:
        baseline.glyphs = sorted(baseline.glyphs, key=lambda glyph: (glyph.left, -glyph.y))
    return baselines


def _runs(glyphs: Sequence[Glyph]) -> list[list[Glyph]]:
    """Groups neighbours of one size and height. Large and long runs come first, and spaces last."""
    alike = groupby(glyphs, lambda glyph: (glyph.y, glyph.size, _floats(glyph)))
    runs = [run for _, group in alike for run in _adjacent(list(group))]
    runs.sort(key=lambda run: (_floats(run[0]) or _is_blank(run), -round(run[0].size), -len(run)))
    return runs


def _host(run: list[Glyph], y: float, neighbours: list[_Baseline]) -> _Baseline | None:
    """Finds the line of which the run is a subscript or superscript, or else one level with it."""
    nearest_first = sorted(neighbours, key=lambda baseline: abs(baseline.y - y))
    for baseline in nearest_first:
        if _is_script_of(run, y, baseline):
            return baseline
    for baseline in nearest_first:
        if abs(baseline.y - y) <= _SAME_BASELINE * baseline.size:
            return baseline
    return None


def _is_blank(run: list[Glyph]) -> bool:
    return all(glyph.text.isspace() for glyph in run)


def _floats(glyph: Glyph) -> bool:
    return glyph.text in _OFF_THE_BASELINE


def _centred(glyph: Glyph) -> float:
    """Gives the baseline of the text whose middle is level with that of a sign such as √."""
    return glyph.y - glyph.size * ((glyph.top + glyph.bottom) / 2 - _MIDDLE)


def _adjacent(run: list[Glyph]) -> list[list[Glyph]]:
    """Cuts the run at every gap that is wider than the font is high."""
    parts = [run[:1]]
    for before, glyph in pairwise(run):
        if abs(glyph.left - before.right) > glyph.size:
            parts.append([])
        parts[-1].append(glyph)
    return parts


def _is_script_of(run: list[Glyph], y: float, baseline: _Baseline) -> bool:
    """Tells whether the run is small, a little off the baseline, and close beside its text."""
    if not -_LOWEST_SCRIPT <= (baseline.y - y) / baseline.size <= _HIGHEST_SCRIPT:
        return False
    if run[0].size > _SMALLER * baseline.size and not _floats(run[0]):
        return False
    left, right = run[0].left - 0.5 * baseline.size, run[-1].right + 0.5 * baseline.size
    return any(glyph.right > left and glyph.left < right for glyph in baseline.glyphs)


def _tight_margins(baselines: list[_Baseline]) -> set[int]:
    """Finds where a column begins though the one before it ends less than a space away.

    A spreadsheet prints so. Words start there in many lines, and seldom after a typed space.
    """
    after_space: Counter[int] = Counter()
    after_gap: Counter[int] = Counter()
    sure = set()  # not the thin space of an equation: a wide gap, or a capitalised word
    for glyphs in (baseline.glyphs for baseline in baselines):
        for index, (before, glyph) in enumerate(pairwise(glyphs), 1):
            gap = (glyph.left - before.right) / glyph.size
            if before.text.isspace() and gap < _SPACE:
                after_space[_place(glyph)] += 1
            elif gap > _SLIGHT:
                after_gap[_place(glyph)] += 1
                if gap > _GAP_BETWEEN_CELLS or _is_capitalised(glyphs[index : index + 3]):
                    sure.add(_place(glyph))
    if not after_space:  # TeX types no spaces at all
        return set()
    return {place for place in sure if after_gap[place] > max(2, 2 * after_space[place])}


def _is_capitalised(glyphs: list[Glyph]) -> bool:
    word = "".join(glyph.text for glyph in glyphs)
    return word.isalpha() and word.istitle()


def _place(glyph: Glyph) -> int:
    return round(glyph.left)


def _phrases(baseline: _Baseline, borders: list[float], margins: set[int]) -> list[Phrase]:
    phrases = []
    for glyphs in _glyphs_by_phrase(baseline, borders, margins):
        if text := plain(_text(glyphs)):
            phrases.append(Phrase(text, glyphs[0].left, max(glyph.right for glyph in glyphs)))
    return phrases


def _glyphs_by_phrase(
    baseline: _Baseline, borders: list[float], margins: set[int]
) -> list[list[Glyph]]:
    """Cuts a line at its wide gaps, its borders and the margins of tight columns."""
    groups: list[list[Glyph]] = []
    before: Glyph | None = None  # the glyph that reaches farthest to the right
    has_space = False
    for glyph in baseline.glyphs:
        if glyph.text.isspace():
            has_space = True
            continue
        if before is None or _are_parted(before, glyph, has_space, borders, margins, baseline.size):
            groups.append([])
        elif _is_overprint(before, glyph):
            continue
        elif has_space and glyph.left - before.right > _TOUCHING * baseline.size:
            glyph = glyph._replace(follows_space=True)
        groups[-1].append(glyph)
        has_space = False
        if before is None or glyph.right > before.right:
            before = glyph
    return groups


def _is_overprint(before: Glyph, glyph: Glyph) -> bool:
    """Bold type is sometimes made by printing twice. The letters of a ligature share one box."""
    shift = abs(glyph.left - before.left) + abs(glyph.y - before.y)
    return glyph.text == before.text and 0 < shift < _SLIGHT * glyph.size


def _are_parted(
    before: Glyph, glyph: Glyph, has_space: bool, borders: list[float], margins: set[int], em: float
) -> bool:
    """Tells whether a new cell begins between two glyphs. `em` is the height of the font."""
    gap = (glyph.left - before.right) / em
    if gap < _TOUCHING:
        return False
    is_at_margin = _place(glyph) in margins and gap > _SLIGHT and glyph.size > _SMALLER * em
    if gap > _GAP_BETWEEN_CELLS or (is_at_margin and (not has_space or gap > _WIDEST_SPACE)):
        return True
    return any(before.right - 0.5 <= x <= glyph.left + 0.5 for x in borders)


def _text(glyphs: list[Glyph]) -> str:
    """Spells a phrase out, with its spaces, subscripts and superscripts."""
    upright = [glyph for glyph in glyphs if not _floats(glyph)] or glyphs
    base = max(upright, key=lambda glyph: round(glyph.size))
    pieces: list[tuple[str, str]] = []
    right = glyphs[0].left
    for glyph in glyphs:
        level = _level(glyph, base)
        if (glyph.follows_space or glyph.left - right > _SPACE * base.size) and not level:
            pieces.append(("", " "))
        pieces.append((level, glyph.text))
        right = max(right, glyph.right)
    text = ""
    for level, group in groupby(pieces, lambda piece: piece[0]):
        characters = "".join(character for _, character in group)
        if level == "raised":
            text += superscript(plain(characters))
        elif level == "lowered":
            text += subscript(plain(characters))
        else:
            text += characters
    return text.replace("√ ", "√")


def _level(glyph: Glyph, base: Glyph) -> str:
    """Gives "raised", "lowered" or "". Without this, 10⁹ would be 109."""
    if _floats(glyph):
        return ""
    rise = (base.y - glyph.y) / base.size
    if glyph.size >= _SMALLER * base.size and abs(rise) <= _SHIFTED:
        return _level_of_ink(glyph)
    if rise > _RAISED:
        return "raised"
    return "lowered" if rise < _LOWERED else ""


def _level_of_ink(glyph: Glyph) -> str:
    """Some fonts have small raised digits of their own, which are set like any other."""
    if glyph.text.isascii() and glyph.text.isalnum() and glyph.top > glyph.bottom:
        if glyph.bottom > _FOOT_OF_RAISED_DIGIT:
            return "raised"
        return "lowered" if glyph.top < _TOP_OF_LOWERED_DIGIT else ""
    return "raised" if glyph.text in "-−+" and glyph.bottom > _FOOT_OF_RAISED_SIGN else ""
