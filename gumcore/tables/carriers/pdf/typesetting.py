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

# In heights of the font.
_SLIGHT, _SPACE, _WIDEST_SPACE, _GAP_BETWEEN_CELLS = 0.08, 0.14, 0.4, 0.62
_SAME_BASELINE, _HIGHEST_SCRIPT, _LOWEST_SCRIPT = 0.28, 0.62, 0.42
_SMALLER = 0.88
_OFF_THE_BASELINE = "√∑∏∫\uf0d6\uf0e5"  # each is placed to suit what it spans


@dataclass
class _Baseline:
    y: float
    size: float
    glyphs: list[Glyph]


def read_page_lines(
    glyphs: Sequence[Glyph], horizontal: Sequence[Rule], vertical: Sequence[Rule], page: int
) -> list[Line]:
    baselines = _baselines(glyphs)
    margins = _tight_margins(baselines)
    lines: list[Line] = []
    heights = [rule.at for rule in horizontal]
    passed = 0
    for number, baseline in enumerate(baselines, 1):
        middle = baseline.y - 0.3 * baseline.size
        borders = [rule.at for rule in vertical if rule.covers(middle)]
        reached = max(bisect.bisect(heights, middle), passed)
        if phrases := _phrases(baseline, borders, margins):
            rules, passed = horizontal[passed:reached], reached
            lines.append(Line(phrases, baseline.y, baseline.size, number, page, rules, borders))
    return lines


def _baselines(glyphs: Sequence[Glyph]) -> list[_Baseline]:
    """Large type lays them down, and smaller type beside it joins them."""
    runs = [list(run) for _, run in groupby(glyphs, lambda g: (g.y, g.size, _floats(g)))]
    runs = [part for run in runs for part in _adjacent(run)]
    runs.sort(key=lambda run: (_floats(run[0]) or _is_blank(run), -round(run[0].size), -len(run)))
    baselines: list[_Baseline] = []
    for run in runs:
        y = _centred(run[0]) if _floats(run[0]) else run[0].y
        position = bisect.bisect(baselines, y, key=lambda baseline: baseline.y)
        near = sorted(baselines[max(position - 2, 0) : position + 2], key=lambda b: abs(b.y - y))
        host = next((b for b in near if _is_script_of(run, y, b)), None)
        host = host or next((b for b in near if abs(b.y - y) <= _SAME_BASELINE * b.size), None)
        if host:
            host.glyphs += run
        elif not _is_blank(run):
            baselines.insert(position, _Baseline(y, run[0].size, run))
    for baseline in baselines:
        baseline.glyphs = sorted(baseline.glyphs, key=lambda glyph: (glyph.left, -glyph.y))
    return baselines


def _is_blank(run: list[Glyph]) -> bool:
    return all(glyph.text.isspace() for glyph in run)


def _floats(glyph: Glyph) -> bool:
    return glyph.text in _OFF_THE_BASELINE


def _centred(glyph: Glyph) -> float:
    """The baseline of the text whose middle is level with its own."""
    return glyph.y - glyph.size * ((glyph.top + glyph.bottom) / 2 - 0.3)


def _adjacent(run: list[Glyph]) -> list[list[Glyph]]:
    parts = [run[:1]]
    for before, glyph in pairwise(run):
        if abs(glyph.left - before.right) > glyph.size:
            parts.append([])
        parts[-1].append(glyph)
    return parts


def _is_script_of(run: list[Glyph], y: float, baseline: _Baseline) -> bool:
    if not -_LOWEST_SCRIPT <= (baseline.y - y) / baseline.size <= _HIGHEST_SCRIPT:
        return False
    if run[0].size > _SMALLER * baseline.size and not _floats(run[0]):
        return False
    left, right = run[0].left - 0.5 * baseline.size, run[-1].right + 0.5 * baseline.size
    return any(glyph.right > left and glyph.left < right for glyph in baseline.glyphs)


def _tight_margins(baselines: list[_Baseline]) -> set[int]:
    """Where a column begins though the one before it ends less than a space away.

    A spreadsheet prints so. Words start there in many lines, and never after a typed space.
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
                word = "".join(letter.text for letter in glyphs[index : index + 3])
                if gap > _GAP_BETWEEN_CELLS or (word.isalpha() and word.istitle()):
                    sure.add(_place(glyph))
    if not after_space:  # TeX types no spaces at all
        return set()
    return {place for place in sure if after_gap[place] > max(2, 2 * after_space[place])}


def _place(glyph: Glyph) -> int:
    return round(glyph.left)


def _phrases(baseline: _Baseline, borders: list[float], margins: set[int]) -> list[Phrase]:
    groups: list[list[Glyph]] = []
    before, has_space = None, False
    for glyph in baseline.glyphs:
        if glyph.text.isspace():
            has_space = True
            continue
        if before is None or _are_parted(before, glyph, has_space, borders, margins, baseline.size):
            groups.append([])
        elif _is_overprint(before, glyph):
            continue
        elif has_space and glyph.left - before.right > 0.05 * baseline.size:
            glyph = glyph._replace(follows_space=True)
        groups[-1].append(glyph)
        before, has_space = max(before or glyph, glyph, key=lambda g: g.right), False
    phrases = [Phrase(plain(_text(g)), g[0].left, max(x.right for x in g)) for g in groups]
    return [phrase for phrase in phrases if phrase.text]


def _is_overprint(before: Glyph, glyph: Glyph) -> bool:
    """Bold type is sometimes made by printing twice. The letters of a ligature share one box."""
    shift = abs(glyph.left - before.left) + abs(glyph.y - before.y)
    return glyph.text == before.text and 0 < shift < 0.08 * glyph.size


def _are_parted(
    before: Glyph, glyph: Glyph, has_space: bool, borders: list[float], margins: set[int], em: float
) -> bool:
    gap = (glyph.left - before.right) / em
    if gap < 0.05:
        return False
    is_at_margin = _place(glyph) in margins and gap > _SLIGHT and glyph.size > _SMALLER * em
    if gap > _GAP_BETWEEN_CELLS or (is_at_margin and (not has_space or gap > _WIDEST_SPACE)):
        return True
    return any(before.right - 0.5 <= x <= glyph.left + 0.5 for x in borders)


def _text(glyphs: list[Glyph]) -> str:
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
        script = superscript if level == "raised" else subscript
        text += script(plain(characters)) if level else characters
    return text.replace("√ ", "√")


def _level(glyph: Glyph, base: Glyph) -> str:
    """Without this, 10⁹ would be 109."""
    rise = (base.y - glyph.y) / base.size
    if _floats(glyph):
        return ""
    if glyph.size < _SMALLER * base.size or abs(rise) > 0.2:
        return "raised" if rise > 0.15 else "lowered" if rise < -0.05 else ""
    # Some fonts have small raised digits of their own, which are set like any other.
    if glyph.text.isascii() and glyph.text.isalnum() and glyph.top > glyph.bottom:
        return "raised" if glyph.bottom > 0.2 else "lowered" if glyph.top < 0.36 else ""
    return "raised" if glyph.text in "-−+" and glyph.bottom > 0.4 else ""
