"""The name of a quantity as a symbol: a letter or two, and a subscript."""

import re
import unicodedata
from dataclasses import dataclass

_LETTERS = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau "
    "upsilon phi chi psi omega"
)
_LONGEST_BASE = 3  # a longer one is a word, and "block_temperature" has no subscript
_INDICES = ("i", "j")  # which are variables themselves, and so are italic
# δl_A[2] has the base δl, the subscript A and the element 2.
_PARTS = re.compile(r"(?P<base>[^_\[]+)(?:_(?P<subscript>[^\[]+))?(?:\[(?P<element>[^\]]+)\])?")


def _greek(name: str) -> str:
    case = "CAPITAL" if name[0].isupper() else "SMALL"
    return unicodedata.lookup(f"GREEK {case} LETTER {name.upper().replace('LAMBDA', 'LAMDA')}")


_GREEK = {name: _greek(name) for name in (*_LETTERS.split(), *_LETTERS.title().split())}


@dataclass(frozen=True)
class Symbol:
    base: str
    subscript: str = ""

    @property
    def has_italic_subscript(self) -> bool:
        return self.subscript in _INDICES


def _with_delta_joined(name: str) -> str:
    """Typed in Latin letters, δl_A is delta_l_A and Δθ is Delta_theta."""
    first, _, rest = name.partition("_")
    second = re.split(r"[_\[]", rest)[0]
    if first in ("delta", "Delta") and (second in _GREEK or re.fullmatch(r"[^\W\d]", second)):
        return _GREEK[first] + _GREEK.get(second, second) + rest.removeprefix(second)
    return name


def symbol_for(name: str) -> Symbol:
    parts = _PARTS.fullmatch(_with_delta_joined(name))
    if parts is None:
        return Symbol(name)
    base, subscript = _GREEK.get(parts["base"], parts["base"]), parts["subscript"] or ""
    if subscript and len(base) > _LONGEST_BASE:
        base, subscript = f"{parts['base']}_{subscript}", ""
    words = [_GREEK.get(word, word) for word in subscript.split("_")]
    return Symbol(base, ",".join(filter(None, [*words, parts["element"]])))
