"""Takes the names of laboratories out of a user's text.

A name gives way to a mark, and not to its code: "The gauge blocks of L417" would tell all who know
the owner of the blocks whose code that is.
"""

import re
from collections.abc import Iterable

MARK = "[…]"
_BETWEEN_WORDS = r"[\s_\-–—−‐‑]"
_LONGEST_CASED_NAME = 2  # "AS" must not take the "as" of a sentence, but "Nist" is NIST
_SHORTEST_ACRONYM = 3


class Mask:
    def __init__(self, labs: Iterable[str]) -> None:
        names = {name for lab in labs for name in (lab, *_acronyms_in(lab))}
        # One letter or a number cannot be told from the "A" and the "10" of "A 10 mm block".
        telling = [name for name in names if len(name) > 1 and not name.isdigit()]
        patterns = [_pattern(name) for name in sorted(telling, key=len, reverse=True)]
        self._names = re.compile("|".join(patterns)) if patterns else None

    def __call__(self, text: str) -> str:
        return self._names.sub(MARK, text) if self._names else text

    def about(self, text: str, lab: str, code: str) -> str:
        """A text that is known to be about this laboratory, where its code gives nothing away."""
        if lab.isdigit():
            return self(text)
        return code.join(self(part) for part in re.split(_pattern(lab), text))


def _acronyms_in(lab: str) -> list[str]:
    """The LNE of BNM-LNE, by which people call it too."""
    words = re.findall(r"[^\W\d_]+", lab)
    return [word for word in words if word.isupper() and len(word) >= _SHORTEST_ACRONYM]


def _pattern(name: str) -> str:
    """The name with any spaces or dashes between its words, and no letter on either side."""
    words = [re.escape(word) for word in re.split(_BETWEEN_WORDS, name) if word]
    pattern = f"{_BETWEEN_WORDS}*".join(words) or re.escape(name)
    if name[-1].isdigit():  # "Lab 1" is not the start of "Lab 12"
        pattern += r"(?!\d)"
    if len(name) > _LONGEST_CASED_NAME:
        pattern = f"(?i:{pattern})"
    return rf"(?<![^\W\d_]){pattern}(?![^\W\d_])"
