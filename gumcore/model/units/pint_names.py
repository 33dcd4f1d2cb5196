"""Tells from pint's list of names that a word is no unit, without the time that pint takes to load.

Tables are full of words that might be units, such as the "LNE" of "BNM/LNE".
"""

import functools
import importlib.util
import re
from pathlib import Path

# A line of pint's definitions, before any comment: "meter = [length] = m = metre".
_DEFINITION = re.compile(r"^[^#=\n]+=[^#\n]+", re.MULTILINE)


def may_be_known(symbol: str) -> bool:
    """False only if pint is sure to refuse it. pint takes a name with any prefix or a plural s."""
    prefixes, names = _prefixes_and_names()
    if not names:  # this pint keeps its definitions elsewhere
        return True
    if "delta_" in symbol or "Δ" in symbol or symbol == "dimensionless":  # which pint makes up
        return True
    stems = [symbol.removeprefix(prefix) for prefix in prefixes if symbol.startswith(prefix)]
    singulars = [stem.removesuffix("s") for stem in stems if len(stem) > 2]
    return not names.isdisjoint([*stems, *singulars])


@functools.cache
def _prefixes_and_names() -> tuple[set[str], set[str]]:
    prefixes, names = {""}, set()
    for definition in _DEFINITION.findall(_definitions()):
        for word in definition.replace("=", " ").split():
            if word.endswith("-"):  # as in "nano- = 1e-9 = n-"
                prefixes.add(word.removesuffix("-"))
            else:
                names.add(word)
    return prefixes, names


def _definitions() -> str:
    package = importlib.util.find_spec("pint")
    if package is None or package.origin is None:
        return ""
    files = Path(package.origin).parent.glob("*_en.txt")
    return "\n".join(file.read_text("utf-8") for file in files)
