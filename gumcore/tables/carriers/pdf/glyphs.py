"""The characters and the rules of a page, from PDFium. y runs down the page as it is read."""

import ctypes
import math
from collections.abc import Iterator
from itertools import islice, pairwise
from typing import Any, NamedTuple

import pypdfium2
import pypdfium2.raw as pdfium

from gumcore.tables.carriers.layout.lines import Rule
from gumcore.tables.markup.scripts import SYMBOL_FONT

_THIN = 2.5  # points: a filled rectangle no wider than this is a rule
_MOST_SEGMENTS = 40_000  # a page with more has a drawing
_STRAIGHT = 0.5  # points by which a rule may slant
_SQUARE = 0.05  # quarter turns by which text may slant

Point = tuple[float, float]


class Glyph(NamedTuple):
    text: str
    left: float
    right: float
    y: float  # of the baseline
    size: float
    # Its ink, in heights of the font above the baseline.
    bottom: float
    top: float
    follows_space: bool = False


class _Setting(NamedTuple):
    size: float
    turns: int  # quarter turns, anticlockwise; -1 for any other angle
    is_symbol: bool
    origin: Point


def _upright(x: float, y: float, turns: int) -> Point:
    """Turns a point of a page that is printed sideways, so that its text runs to the right."""
    return ((x, -y), (y, x), (-x, y), (-y, -x))[turns]


def read_glyphs(text_page: Any) -> tuple[list[Glyph], int]:
    """Gives the glyphs that run in the direction of most, and that direction in quarter turns."""
    handle, box = text_page.raw, pdfium.FS_RECTF()
    ink = [ctypes.c_double() for _ in range(4)]
    by_turns: dict[int, list[Glyph]] = {}
    setting, last_run = None, b""
    for index in range(text_page.count_chars()):
        text = _character(handle, index)
        if text.isspace() and pdfium.FPDFText_IsGenerated(handle, index):
            continue
        pdfium.FPDFText_GetLooseCharBox(handle, index, box)
        pdfium.FPDFText_GetCharBox(handle, index, *ink)
        run = bytes(pdfium.FPDFText_GetTextObject(handle, index))  # the address of its text object
        if setting is None or run != last_run:  # asking for each character would be slow
            setting, last_run = _setting(handle, index), run
        if setting.turns >= 0 and setting.size > 0 and text:
            by_turns.setdefault(setting.turns, []).append(_glyph(text, box, ink, setting))
    turns = max(by_turns, key=lambda turns: len(by_turns[turns]), default=0)
    return by_turns.get(turns, []), turns


def _character(handle: Any, index: int) -> str:
    """Gives one character of the page, which PDFium counts in the units of UTF-16."""
    code = pdfium.FPDFText_GetUnicode(handle, index)
    if 0xD800 <= code < 0xDC00:  # the first half of a pair
        low = pdfium.FPDFText_GetUnicode(handle, index + 1)
        return chr(0x10000 + ((code - 0xD800) << 10) + (low & 0x3FF))
    if 0xDC00 <= code < 0xE000:  # the second half
        return ""
    if code in (2, 0xAD, 0xFFFE):  # a hyphen at the end of a line
        return "-"
    # A glyph that is not known must not vanish: it might be a √ or a minus.
    return chr(code) if 32 <= code < 0x110000 or code in (9, 10, 13) else "\ufffd"


def _setting(handle: Any, index: int) -> _Setting:
    matrix, x, y = pdfium.FS_MATRIX(), ctypes.c_double(), ctypes.c_double()
    name = ctypes.create_string_buffer(128)
    pdfium.FPDFText_GetMatrix(handle, index, matrix)
    pdfium.FPDFText_GetCharOrigin(handle, index, x, y)
    pdfium.FPDFText_GetFontInfo(handle, index, name, len(name), None)
    size = abs(pdfium.FPDFText_GetFontSize(handle, index)) * math.hypot(matrix.c, matrix.d)
    angle = math.atan2(matrix.b, matrix.a) / (math.pi / 2)
    turns = round(angle) % 4 if abs(angle - round(angle)) < _SQUARE else -1
    is_symbol = name.value.rpartition(b"+")[2].startswith(b"Symbol")
    return _Setting(size, turns, is_symbol, (x.value, y.value))


def _glyph(text: str, box: Any, ink: list[ctypes.c_double], setting: _Setting) -> Glyph:
    size, turns, is_symbol, origin = setting
    if is_symbol and text.isascii() and text.isalpha():  # an m there is a µ
        text = text.translate(SYMBOL_FONT)
    y = _upright(*origin, turns)[1]
    x1, x2 = _upright(box.left, box.bottom, turns)[0], _upright(box.right, box.top, turns)[0]
    y1 = _upright(ink[0].value, ink[2].value, turns)[1]
    y2 = _upright(ink[1].value, ink[3].value, turns)[1]
    bottom, top = (y - max(y1, y2)) / size, (y - min(y1, y2)) / size
    return Glyph(text, min(x1, x2), max(x1, x2), y, size, bottom, top)


def read_edges(page: Any, turns: int) -> tuple[float, float]:
    """Gives the y of the top and of the bottom of the page."""
    left, bottom, right, top = page.get_bbox()
    heights = _upright(left, bottom, turns)[1], _upright(right, top, turns)[1]
    return min(heights), max(heights)


def read_rules(page: Any, turns: int) -> tuple[list[Rule], list[Rule]]:
    """Gives the horizontal and the vertical rules of the page."""
    horizontal, vertical = [], []
    for start, end in islice(_segments(page), _MOST_SEGMENTS):
        (x1, y1), (x2, y2) = _upright(*start, turns), _upright(*end, turns)
        if abs(y1 - y2) < _STRAIGHT and abs(x1 - x2) > _THIN:
            horizontal.append(Rule(y1, min(x1, x2), max(x1, x2)))
        elif abs(x1 - x2) < _STRAIGHT and abs(y1 - y2) > _THIN:
            vertical.append(Rule(x1, min(y1, y2), max(y1, y2)))
    return _united(horizontal), _united(vertical)


def has_picture(page: Any) -> bool:
    return any(page.get_objects([pdfium.FPDF_PAGEOBJ_IMAGE]))


def _segments(page: Any) -> Iterator[tuple[Point, Point]]:
    fill, is_stroked = ctypes.c_int(), ctypes.c_int()
    for path in islice(page.get_objects([pdfium.FPDF_PAGEOBJ_PATH]), _MOST_SEGMENTS):
        pdfium.FPDFPath_GetDrawMode(path, fill, is_stroked)
        for points in _outlines(path):
            xs, ys = zip(*points, strict=True)
            is_thin = min(max(xs) - min(xs), max(ys) - min(ys)) <= _THIN
            if is_stroked.value or is_thin:  # a wide filled one is only a cell's shading
                yield from pairwise(points)


def _outlines(path: Any) -> list[list[Point]]:
    """Gives the runs of straight lines in a path, in the coordinates of the page."""
    matrix, form = path.get_matrix(), path.container
    while isinstance(form, pypdfium2.PdfObject):
        matrix, form = matrix.multiply(form.get_matrix()), form.container
    outlines: list[list[Point]] = []
    x, y = ctypes.c_float(), ctypes.c_float()
    for index in range(min(pdfium.FPDFPath_CountSegments(path), _MOST_SEGMENTS)):
        segment = pdfium.FPDFPath_GetPathSegment(path, index)
        pdfium.FPDFPathSegment_GetPoint(segment, x, y)
        if not outlines or pdfium.FPDFPathSegment_GetType(segment) != pdfium.FPDF_SEGMENT_LINETO:
            outlines.append([])
        outlines[-1].append(matrix.on_point(x.value, y.value))
    return outlines


def _united(rules: list[Rule]) -> list[Rule]:
    """A rule is often drawn cell by cell, and each piece as the two edges of a thin rectangle."""
    level_of: dict[float, float] = {}
    level = -math.inf
    for at in sorted({rule.at for rule in rules}):
        if at - level > _THIN:
            level = at
        level_of[at] = level
    united: list[Rule] = []
    for rule in sorted(rule._replace(at=level_of[rule.at]) for rule in rules):
        if united and united[-1].at == rule.at and rule.start <= united[-1].end + _THIN:
            united[-1] = united[-1]._replace(end=max(united[-1].end, rule.end))
        else:
            united.append(rule)
    return united
