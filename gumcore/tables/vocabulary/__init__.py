"""The words of headings and labels. They are data, in the files beside this one and in a user's.

A file has a table for each kind of label, and in it a list of phrases for each role. Case, accents
and punctuation do not count, and a word that ends in * stands for all that begin so.
"""

import functools
import re
import tomllib
import unicodedata
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from gumcore import files
from gumcore.errors import InputError, Place, listed, located, quoted, suggestion

Words = tuple[str, ...]
Sections = Mapping[str, Mapping[str, Sequence[str]]]

_WORD = re.compile(r"[^\W_]+\*?")  # letters and digits, perhaps with the * of a stem
_ACCENT = re.compile("[\u0300-\u036f]")
_MOST_WORDS = 40  # that are looked at in one text


class Match(NamedTuple):
    role: str
    start: int  # among the words of the text
    length: int
    others: int  # the words of the text that are not in the phrase


@functools.lru_cache(maxsize=16384)
def words_of(text: str) -> Words:
    """Gives the words in lower case and without accents: ("ecart", "type") for "Écart-type"."""
    decomposed = unicodedata.normalize("NFKD", text.casefold())
    return tuple(_WORD.findall(_ACCENT.sub("", decomposed)))


class Vocabulary:
    def __init__(self, *sources: Sections) -> None:
        """Of two phrases that fit alike, that of the earlier source wins."""
        # For each section, its phrases and their roles by their first two letters.
        self._phrases: dict[str, dict[str, list[tuple[Words, str]]]] = {}
        self._roles: dict[str, list[str]] = {}
        for source in sources:
            for section, roles in source.items():
                self._add(section, roles)
        self.match = functools.lru_cache(maxsize=16384)(self._match)

    def _add(self, section: str, roles: Mapping[str, Sequence[str]]) -> None:
        self._roles[section] = list(roles)
        index = self._phrases.setdefault(section, {})
        for role, phrases in roles.items():
            for words in filter(None, map(words_of, phrases)):
                index.setdefault(words[0][:2], []).append((words, role))

    def roles(self, section: str) -> list[str]:
        """Lists the roles of a section, in the order of gumcore's own file."""
        return self._roles[section]

    def knows(self, word: str) -> bool:
        """Tells whether the word stands in any phrase."""
        lists = (phrases for index in self._phrases.values() for phrases in index.values())
        patterns = {pattern for phrases in lists for words, _ in phrases for pattern in words}
        return any(_fits(pattern, part) for part in words_of(word) for pattern in patterns)

    def matches(self, section: str, text: str) -> Iterator[Match]:
        """Yields every phrase of the section that stands in the text."""
        words = tuple(word.rstrip("*") for word in words_of(text)[:_MOST_WORDS])
        for start, word in enumerate(words):
            for phrase, role in self._phrases[section].get(word[:2], ()):
                part = words[start : start + len(phrase)]
                if len(part) == len(phrase) and all(map(_fits, phrase, part)):
                    yield Match(role, start, len(phrase), len(words) - len(phrase))

    def _match(self, section: str, text: str) -> Match | None:
        """Gives the phrase with the most words, and of those the first in the text."""
        return min(self.matches(section, text), key=lambda m: (-m.length, m.start), default=None)

    def role(self, section: str, text: str, others: int = 0) -> str:
        """Gives the role of the text's best phrase, or "" if more than `others` words remain."""
        match = self.match(section, text)
        return match.role if match and match.others <= others else ""


def _fits(pattern: str, word: str) -> bool:
    return word.startswith(pattern[:-1]) if pattern.endswith("*") else word == pattern


@functools.cache
def _shipped() -> Sections:
    sections: dict[str, Mapping[str, Sequence[str]]] = {}
    for path in sorted(Path(__file__).parent.glob("*.toml")):
        sections |= tomllib.loads(path.read_text("utf-8"))
    return sections


@functools.cache
def _usual() -> Vocabulary:
    return Vocabulary(_shipped())


def load_vocabulary(path: Path | None = None) -> Vocabulary:
    """Gives the vocabulary that gumcore ships, extended by a user's file if there is one."""
    if path is None:
        return _usual()
    with located(Place(str(path))):
        try:
            sections = tomllib.loads(files.tidy(files.read_text(path)))
        except tomllib.TOMLDecodeError as error:
            raise InputError(f"this is not valid TOML: {error}.", _USAGE) from None
        _check(sections)
    return Vocabulary(sections, _shipped())


_USAGE = 'Write a line [budget_columns], and under it lines like: source = ["bron", "grootheid"].'


def _check(sections: Mapping[str, Any]) -> None:
    for section, roles in sections.items():
        _require_known(section, list(_shipped()), "section")
        if not isinstance(roles, dict):
            raise InputError(f"{quoted(section)} is not a section.", _USAGE)
        for role, phrases in roles.items():
            _require_known(role, list(_shipped()[section]), f"role of {section}")
            if not (isinstance(phrases, list) and all(isinstance(p, str) for p in phrases)):
                raise InputError(f"{quoted(role)} is not a list of phrases.", _USAGE)


def _require_known(name: str, known: list[str], what: str) -> None:
    if name not in known:
        fix = suggestion(name, known) + f"Choose from {listed(known, most=40)}."
        raise InputError(f"{quoted(name)} is no {what}.", fix)
