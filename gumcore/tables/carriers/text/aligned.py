"""Text whose columns are aligned with spaces or drawn with lines, as a console shows them."""

import re

from gumcore.tables.carriers.layout import read_lines
from gumcore.tables.carriers.layout.lines import Line, Phrase, Rule
from gumcore.tables.cells import Part
from gumcore.tables.markup import plain
from gumcore.tables.vocabulary import Vocabulary

_BORDER = "│┃║╎┆"
# Words with single spaces between them: "Drift of gauge   0.5" has two phrases.
_PHRASE = re.compile(rf"[^\s{_BORDER}]+(?: [^\s{_BORDER}]+)*")
_PIECE_OF_RULE = re.compile(rf"[^\s{_BORDER}]+")  # "-----  ---" has two
# A rule has nothing but dashes, plus signs and box drawing, and three dashes in a row.
_NOT_OF_A_RULE = re.compile(r"[^\s\u2500-\u257f=_+-]")
_THREE_DASHES = re.compile(r"[─━═╌┄=_-]{3}")
_COLOUR = re.compile(r"\x1b\[[\d;]*m")  # a terminal's code for a colour
# In heights of the font.
_CHARACTER_WIDTH, _LINE_HEIGHT = 0.6, 1.2


def read_aligned(text: str, first_line: int, file: str, vocabulary: Vocabulary) -> list[Part]:
    """Gives each phrase the position that it would have in print, and reads that as a page."""
    lines: list[Line] = []
    rules: list[Rule] = []
    y = 0.0
    for number, source in enumerate(_COLOUR.sub("", text).expandtabs().split("\n"), first_line):
        if _is_rule(source):
            rules += [Rule(y, *_extent(piece)) for piece in _PIECE_OF_RULE.finditer(source)]
            continue
        y += _LINE_HEIGHT
        phrases = [Phrase(plain(match[0]), *_extent(match)) for match in _PHRASE.finditer(source)]
        phrases = [phrase for phrase in phrases if phrase.text]
        if phrases:
            borders = [sum(_extent(bar)) / 2 for bar in re.finditer(f"[{_BORDER}]", source)]
            lines.append(Line(phrases, y, 1.0, number, None, rules, borders))
            rules = []
    return list(read_lines(lines, file, vocabulary))


def _is_rule(line: str) -> bool:
    return not _NOT_OF_A_RULE.search(line) and bool(_THREE_DASHES.search(line))


def _extent(match: re.Match[str]) -> tuple[float, float]:
    return match.start() * _CHARACTER_WIDTH, match.end() * _CHARACTER_WIDTH
