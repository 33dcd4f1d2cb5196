"""Text whose columns are aligned with spaces or drawn with lines, as a console shows them."""

import re

from gumcore.tables.carriers.layout import read_lines
from gumcore.tables.carriers.layout.lines import Line, Phrase, Rule
from gumcore.tables.cells import Part
from gumcore.tables.markup import plain
from gumcore.tables.vocabulary import Vocabulary

_BORDER = "│┃║╎┆"
_PHRASE = re.compile(rf"[^\s{_BORDER}]+(?: [^\s{_BORDER}]+)*")
_COLOUR = re.compile(r"\x1b\[[\d;]*m")
# In heights of the font.
_CHARACTER_WIDTH, _LINE_HEIGHT = 0.6, 1.2


def read_aligned(text: str, first_line: int, file: str, vocabulary: Vocabulary) -> list[Part]:
    lines: list[Line] = []
    rules: list[Rule] = []
    y = 0.0
    for number, source in enumerate(_COLOUR.sub("", text).expandtabs().split("\n"), first_line):
        if _is_rule(source):
            dashes = re.finditer(rf"[^\s{_BORDER}]+", source)
            rules += [Rule(y, *_extent(match)) for match in dashes]
            continue
        y += _LINE_HEIGHT
        phrases = [Phrase(plain(match[0]), *_extent(match)) for match in _PHRASE.finditer(source)]
        if phrases := [phrase for phrase in phrases if phrase.text]:
            borders = [sum(_extent(bar)) / 2 for bar in re.finditer(f"[{_BORDER}]", source)]
            lines.append(Line(phrases, y, 1.0, number, None, rules, borders))
            rules = []
    return list(read_lines(lines, file, vocabulary))


def _is_rule(line: str) -> bool:
    return not re.search(r"[^\s\u2500-\u257f=_+-]", line) and bool(
        re.search(r"[─━═╌┄=_-]{3}", line)
    )


def _extent(match: re.Match[str]) -> tuple[float, float]:
    return match.start() * _CHARACTER_WIDTH, match.end() * _CHARACTER_WIDTH
