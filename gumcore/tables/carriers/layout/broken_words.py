"""Finds the words that a word processor has broken, without a hyphen, to fit a narrow cell.

A column that is made to fit its longest word looks the same, but has no broken word. So a table
must show one break beyond doubt, such as "coefficie" over "nt", before any other is believed.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from gumcore.tables.carriers.layout.columns import Columns
from gumcore.tables.carriers.layout.lines import WRAPPED, Line, Phrase
from gumcore.tables.vocabulary import Vocabulary

RUNS_ON = "\N{SOFT HYPHEN}"  # marks the first piece until it is joined, and never reaches a cell

# None of these is a word, and neither is the end of one, as "nt" is of "ficient".
_ENDINGS = """
    bution ation tion sion tivity ity tainty ficient izient ent ance ence ing rature ure gular ength
    ung heit keit itude ité ción idad dumbre ção idade zione ezza iente
""".split()  # noqa: SIM905
_LETTERS = re.compile(r"[^\W\d_]+")
_USUAL_UNIT = re.compile(r"[pnµμmc]m|[nµμm]?rad|pp[mb]|arcsec|arcmin")
_SHORTEST_PIECE = 4  # letters, before a break
_WIDE_LETTER, _OTHER_LETTER = 0.95, 0.65  # the most room that each needs, in heights of the font


class _Break(NamedTuple):
    """A word that is alone on its line of a cell, and the letters with which the next begins."""

    line: Line
    phrase: Phrase
    rest: str

    @property
    def is_beyond_doubt(self) -> bool:
        word = self.phrase.text + self.rest
        return any(word.endswith(ending) and ending.endswith(self.rest) for ending in _ENDINGS)


def with_breaks_marked(
    lines: Sequence[Line], columns: Columns, vocabulary: Vocabulary
) -> Sequence[Line]:
    """Gives the lines of a table, with `RUNS_ON` after each piece of a word that goes on below."""
    possible = list(_possible_breaks(lines, columns))
    if not any(at.is_beyond_doubt for at in possible):
        return lines
    padding = _padding(lines)
    broken = {
        (id(at.line), at.phrase)
        for at in possible
        if at.is_beyond_doubt or (_fills_its_box(at, padding) and not _is_word(at.rest, vocabulary))
    }

    def marked(line: Line, phrase: Phrase) -> Phrase:
        is_broken = (id(line), phrase) in broken
        return phrase._replace(text=phrase.text + RUNS_ON) if is_broken else phrase

    return [replace(line, phrases=[marked(line, p) for p in line.phrases]) for line in lines]


def _possible_breaks(lines: Sequence[Line], columns: Columns) -> Iterator[_Break]:
    last: dict[int, tuple[Line, Phrase]] = {}  # in each column, since the last rule
    for line in lines:
        if columns.is_ruled_above(line):
            last = {}
        for phrase in line.phrases:
            column, rest = columns.of(phrase, line), _LETTERS.match(phrase.text)
            if column in last and rest and rest[0].islower():
                above, piece = last[column]
                is_lone_word = piece.text.isalpha() and len(piece.text) >= _SHORTEST_PIECE
                if is_lone_word and 0 < line.distance_from(above) <= WRAPPED:
                    yield _Break(above, piece, rest[0])
            last[column] = line, phrase


def _is_word(letters: str, vocabulary: Vocabulary) -> bool:
    """Such as "uncertainty", under a "Standard" that fills its box by chance."""
    return len(letters) > 1 and (vocabulary.knows(letters) or bool(_USUAL_UNIT.fullmatch(letters)))


def _padding(lines: Sequence[Line]) -> float:
    """Gives the least distance between any text and a border."""
    gaps = (gap for line in lines for phrase in line.phrases for gap in _gaps(phrase, line))
    return min(gaps, default=0.0)


def _gaps(phrase: Phrase, line: Line) -> list[float]:
    """Gives the distances to the borders on its left and right, or nothing if it lacks one."""
    left = [phrase.left - x for x in line.borders if x < phrase.centre]
    right = [x - phrase.right for x in line.borders if x > phrase.centre]
    return [min(left), min(right)] if left and right else []


def _fills_its_box(at: _Break, padding: float) -> bool:
    """Tells whether the next letter would have had no room."""
    gaps = _gaps(at.phrase, at.line)
    letter = _WIDE_LETTER if at.rest[0] in "mw" else _OTHER_LETTER
    return bool(gaps) and sum(gaps) - 2 * padding < letter * at.line.size
