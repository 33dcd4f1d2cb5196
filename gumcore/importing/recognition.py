"""Tells another tool's file from one of gumcore's, by its name and a few of its words."""

import re
from dataclasses import dataclass
from pathlib import Path

from gumcore import files
from gumcore.errors import InputError


@dataclass(frozen=True)
class Kind:
    tool: str
    description: str
    refusal: str = ""  # why it cannot be imported, and what to do instead


SUNCAL = Kind("Suncal", "a file of Suncal")
NIST = Kind("NIST Uncertainty Machine", "a configuration of the NIST Uncertainty Machine")

_NO_EQUATIONS = (
    "It has no equations, units or distributions. State its results as the inputs of a budget "
    'file, with their "correlations".'
)
_FOR_COMPARE = 'It holds the results of a comparison. "gumcore compare" reads it as it is.'
_GTC = Kind("GTC", "an archive of GTC", _NO_EQUATIONS)
_CONSENSUS = Kind("NIST Consensus Builder", "a file of the NIST Consensus Builder", _FOR_COMPARE)
_DECISION_TREE = Kind("NIST Decision Tree", "a table for the NIST Decision Tree", _FOR_COMPARE)

# These are known by their names alone, and never opened.
_BY_SUFFIX = {
    ".gar": Kind(
        "GTC",
        "a pickled archive of GTC",
        f"A pickle can run code, so it is not opened. {_NO_EQUATIONS}",
    ),
    ".smu": Kind(
        "GUM Workbench",
        "a file of GUM Workbench",
        'Its format is not published. Export its budget as a table, for "gumcore audit --export".',
    ),
}
_OUR_KEY = re.compile(r"""(^|[{,])[ \t]*["']?gumcore["']?\s*:""", re.MULTILINE)
_SUNCAL_MODES = r"uncertainty|wizard|\w*sweep|reverse|risk\w*|curvefit|data|interval\w*|mqa|system"
_BY_CONTENT = {
    r"^[ \t]*(nbVar|variable0)[ \t]*=": NIST,
    # A key of YAML, which may follow the dash of a list.
    rf"""^[- ]*(functions *:|mode *: *["']?({_SUNCAL_MODES})\b)""": SUNCAL,
    r'"CLASS"\s*:\s*"Archive"|<(\w+:)?gtcArchive': _GTC,
    r"^lablabels *=": _CONSENSUS,
    r"^\W{0,2}Laboratory\W+MeasuredValues": _DECISION_TREE,
}


def kind_of(path: Path) -> Kind | None:
    """None for a file of gumcore's, for one of no known tool, and for one that cannot be read."""
    if kind := kind_by_name(path):
        return kind
    try:
        return kind_of_text(files.tidy(files.read_text(path)))
    except InputError:
        return None


def kind_by_name(path: Path) -> Kind | None:
    return _BY_SUFFIX.get(path.suffix.lower())


def kind_of_text(text: str) -> Kind | None:
    if is_ours(text):
        return None
    for pattern, kind in _BY_CONTENT.items():
        if re.search(pattern, text, re.MULTILINE):
            return kind
    return None


def is_ours(text: str) -> bool:
    return bool(_OUR_KEY.search(text))
