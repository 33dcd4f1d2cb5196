"""Restores the units in headings that are written in capitals, such as "DEVIATION / NM"."""

import functools
import re

from gumcore.tables.headings import Heading, parse_heading

_UNITS = (
    "pm nm µm mm cm km ng µg mg kg nrad µrad mrad rad arcsec arcmin deg µmol mmol mol hPa kPa Hz "
    "kHz MHz GHz nV µV mV kV mK ns ms mL bar mbar ppm ppb Bq kBq ohm"
)
# The capital of µ is the Greek Μ, though it is often left as it is, or typed as U.
_BY_CAPITALS = {
    unit.upper().replace("\u039c", micro): unit
    for unit in _UNITS.split()
    for micro in ("\u039c", "\u03bc", "µ", "U")
} | {"IN": "in", "EN": "in", "EM": "in", "X": "x"}
_SMALL_LETTER = re.compile("[a-jl-z]")  # but a small k may stand among capitals, as in "U (k=2)"
_LATER_WORD = re.compile(r"(?<=[\W_])[^\W\d_]+")  # any but one with which the text begins


@functools.lru_cache(maxsize=4096)
def heading_of(text: str) -> Heading:
    """Parses a heading. Only if it has no unit as it stands is NM taken for nm."""
    heading, in_small = parse_heading(text), parse_heading(with_small_units(text))
    return in_small if in_small.unit.symbol and not heading.unit.symbol else heading


def with_small_units(text: str) -> str:
    """Turns "LENGTH IN MM" into "LENGTH in mm". A text with small letters is left alone."""
    if _SMALL_LETTER.search(text):
        return text
    return _LATER_WORD.sub(lambda word: _BY_CAPITALS.get(word[0], word[0]), text)
