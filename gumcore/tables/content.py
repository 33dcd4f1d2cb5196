"""What a cell holds beside its figure: the name of "U = 0.060", or the remark of "0.5 (rect.)"."""

import functools
import re
from typing import NamedTuple

from gumcore.tables.cells import Cell

_STARTS_AS_FIGURE = re.compile(
    r"""[-+−–±≈~<>≤≥=' ]*            # any signs, and then
        (?: [.,]?\d | ∞ | √ | \(\d   # 0.5, .5, ∞, √3, (2.1 ± 0.3)
          | (?:sqrt|SQRT)\(          # sqrt(3)
          | \.?[Ii]nf\b              # inf
          | Q[ ]?[\[(] )             # Q[20, 0.2 L]""",
    re.VERBOSE,
)
# A name and its figure, as in "U = 2 u = 0.06". The figure follows the last "=". One in brackets,
# as in "U (k = 2)", ends no name.
_NAMED = re.compile(r"((?:[^=(]|\([^=()]*\)){1,25})=(?:.*=)?\s*(.+)")
_REMARK = re.compile(
    r"""(.*[^\s(])\s*                                   # the figure, and then
        (?: \( ([^()]* (?:[^\W\d]{4}|=|\.[ ]?) [^()]*) \)   # (certificate), (k = 2) or (rect.)
          | ,?\s (k[ ]?=.*) )                           # or ", k = 2" without brackets""",
    re.VERBOSE,
)
# What follows a named figure: "s = 1.3 µm, n = 5", "U = 2 nm; p = 95 %" or "u = 3 mV, from 0.1 %".
_AFTER_A_NAMED_FIGURE = re.compile(
    r"""(?P<named>[^=,;(]{1,25}=[^=]{1,60}?)
        (?P<remark>(?:[,;]\s[knpν]\s?=\s?[\d.,]*\d(?:\s?%)?)*)
        (?:,\sfrom\s.*)?""",
    re.VERBOSE,
)
# Three letters or "k =" tell a remark from the uncertainty in "123.4(2.1)".
_WORDS_OF_A_REMARK = re.compile(r"[^\W\d]{3}|k ?=")
# A figure with its type of evaluation: "0.5 (B)".
_WITH_TYPE = re.compile(r"(.*\d\S*)\s\(([AB])\)")
# The end of a label, as in "u_c for L = 100 mm".
FOR_A_LENGTH = re.compile(r" (?:for|at|für|bei|pour|para|per) L ?= ?[\d.,]+ ?\w+$")
# The same in "Coverage factor k for p = 95 %".
FOR_A_PROBABILITY = re.compile(r" (?:for|at|für|bei|pour|para|per) p ?= ?[\d.,]+ ?%$")
# Text that only begins like a figure.
_PROSE = re.compile(
    r"""[123][ ]?(?:σ|sigma)$                           # 2σ
      | \d+\.\s+[^\W\d]                                 # 1. Drift
      | [\d.,]+[ ]?%[ ]interval                         # 95 % interval
      | .*?[^\W\d]{3}\W+(?:[^\W\d]+\W+)*[^\W\d]{4}      # 5 runs a week""",
    re.VERBOSE,
)


class Content(NamedTuple):
    figure: str  # with its unit
    name: str = ""
    remark: str = ""


def content_of(cell: Cell) -> Content | None:
    """Takes a cell apart into its figure, name and remark. It gives None if there is no figure."""
    if isinstance(cell.stored, float):
        return Content(cell.text)
    if cell.stored:  # a date
        return None
    return _content(cell.text)


@functools.lru_cache(maxsize=16384)
def _content(text: str) -> Content | None:
    if FOR_A_LENGTH.search(text) or FOR_A_PROBABILITY.search(text):
        return None
    text, remark = _split_off_remark(text)
    name, figure = _split_off_name(text)
    is_formula = figure.lstrip("=").lower().startswith("sqrt")
    if not _STARTS_AS_FIGURE.match(figure) or (_PROSE.match(figure) and not is_formula):
        return None
    return Content(figure, name, remark)


def _split_off_remark(text: str) -> tuple[str, str]:
    """Gives "0.5" and "rect." for "0.5 (rect.)"."""
    match = _AFTER_A_NAMED_FIGURE.fullmatch(text)
    if match and match["named"] != text:
        return match["named"], match["remark"].lstrip(",; ")
    if match := _REMARK.fullmatch(text):
        remark = match[2] or match[3]
        if _WORDS_OF_A_REMARK.search(remark):
            return match[1], remark
    if match := _WITH_TYPE.fullmatch(text):
        return match[1], f"type {match[2]}"
    return text, ""


def _split_off_name(text: str) -> tuple[str, str]:
    """Gives "U" and "0.060" for "U = 0.060"."""
    if not _STARTS_AS_FIGURE.match(text) and (match := _NAMED.fullmatch(text)):
        return match[1].strip(), match[2]
    return "", text
