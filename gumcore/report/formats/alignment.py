"""Lines up the decimal marks in a column of figures."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from gumcore.report import prose

_PLUS_MINUS = " ± "
# The whole part of a figure, its decimals, and what follows: "-12", ".50" and "e-6 nm".
_FIGURE = re.compile(r"(-?(?:\d+|∞)|–$)(\.\d+)?(.*)", re.DOTALL)
_STARRED = re.compile(r"(?<=[\d\]])\*$")  # "12 ± 3*" or "[1, 2]*"


@dataclass(frozen=True)
class Piece:
    text: str
    is_padding: bool = False  # it only takes up the room of its text


@dataclass(frozen=True)
class AlignedColumn:
    cells: Sequence[Sequence[Piece]]
    is_flush_right: bool  # or else flush left, because its units differ in length


def aligned(cells: Sequence[str]) -> AlignedColumn:
    """In cells such as "12 ± 3", the figures on each side of the sign are lined up."""
    if any(_STARRED.search(cell) for cell in cells):
        return _with_hanging_stars(cells)
    sides = [cell.partition(_PLUS_MINUS) for cell in cells]
    left = _aligned([first for first, _, _ in sides])
    if not any(sign for _, sign, _ in sides) or not left.is_flush_right:
        return _aligned(cells)
    right = _aligned([second for _, _, second in sides])
    widest = max((prose.plain("".join(p.text for p in cell)) for cell in right.cells), key=len)
    joined = []
    for first, (_, sign, _), second in zip(left.cells, sides, right.cells, strict=True):
        if sign:
            joined.append([*first, Piece(sign), *second])
        else:
            joined.append([*first, Piece(_PLUS_MINUS + widest, is_padding=True)] if first else [])
    return AlignedColumn(joined, right.is_flush_right)


def _with_hanging_stars(cells: Sequence[str]) -> AlignedColumn:
    """A star that points to a note stands to the right of all figures."""
    column = aligned([_STARRED.sub("", cell) for cell in cells])
    stars = (Piece("*", is_padding=not _STARRED.search(cell)) for cell in cells)
    joined = [[*pieces, star] for pieces, star in zip(column.cells, stars, strict=True)]
    return AlignedColumn(joined, column.is_flush_right)


def _aligned(cells: Sequence[str]) -> AlignedColumn:
    matches = [_FIGURE.fullmatch(cell) for cell in cells]
    figures = [match for match in matches if match]
    wholes = max((len(figure[1]) for figure in figures), default=0)
    decimals = max((figure[2] or "" for figure in figures), key=len, default="")
    endings = {figure[3] for figure in figures if figure[1] != "–"}
    is_flush_right = len(endings) <= 1
    column = []
    for cell, figure in zip(cells, matches, strict=True):
        if figure is None:
            pieces = [Piece(cell)]
        elif is_flush_right:
            missing = re.sub(r"\d", "0", decimals[len(figure[2] or "") :])
            pieces = [_zeros(wholes - len(figure[1])), Piece(cell), Piece(missing, is_padding=True)]
        else:
            pieces = [_zeros(wholes - len(figure[1])), Piece(cell)]
        column.append([piece for piece in pieces if piece.text])
    return AlignedColumn(column, is_flush_right)


def _zeros(count: int) -> Piece:
    return Piece("0" * count, is_padding=True)
