"""A sheet, on which every text stays text: never a formula, a link, a number or an escape."""

import itertools
import math
import re
import textwrap
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from gumcore.report import prose
from gumcore.report.assembly import Report
from gumcore.report.document import Tone
from gumcore.report.typography import Span

Style = dict[str, Any]  # the properties of a format, as XlsxWriter names them

SIZE = 10.0  # of the type, in points, like the other lengths here
UPRIGHT_WIDTH, LANDSCAPE_WIDTH = 505.0, 750.0  # of A4, within the margins
TONES: dict[Tone, Style] = {
    "plain": {},
    "strong": {"bold": True},
    "statement": {"bold": True},
    "faint": {"font_color": "#555555"},
    "good": {"font_color": "#005a8c", "bold": True},
    "bad": {"font_color": "#a03c00", "bold": True},
    "warning": {"font_color": "#6b4e00"},
}
_PIXELS = 96 / 72  # to the point
_A4 = 9
_SIDE_MARGIN = 0.6  # inches
_LINE = 1.3  # the height of a line, in ems
_CHARACTER, _TYPED_CHARACTER = 0.45, 0.62  # their mean widths, in ems, on the safe side
_PADDING = 0.5  # of a cell, in ems
_SQUARE = re.compile("[\u2e80-\U0010ffff]")  # a Chinese character or the like, as wide as two
_FONT = ("bold", "italic", "font_color", "font_name", "font_size", "underline")

# The limits of Excel.
_TALLEST_ROW = 409.0
_LONGEST_TEXT, _LONGEST_NAME, _LONGEST_HEADER = 32767, 31, 255  # in units of UTF-16
_RESERVED_NAME = "history"

# Excel reads _x0041_ as A, and some releases of XlsxWriter take <r>…</r> for their own markup.
# This is the place after the first character of either.
_WITHIN_AN_ESCAPE = re.compile(r"(?<=_)(?=x[0-9A-Fa-f]{4}_)|(?<=^<)(?=r>)")
_WORD_JOINER = "\u2060"  # which is not seen
_NOT_IN_A_NAME = re.compile(r"[^\w.,()+°′″’=-]+")


class Book:
    """An XlsxWriter workbook, with the formats and the names that its sheets share."""

    def __init__(self, workbook: Any, report: Report) -> None:
        self.report = report
        self._workbook = workbook
        self._formats: dict[str, Any] = {}
        self._names = {_RESERVED_NAME}

    def format(self, style: Style) -> Any:
        key = repr(sorted(style.items()))
        if key not in self._formats:
            self._formats[key] = self._workbook.add_format(
                {"font_size": SIZE, "valign": "vcenter", **style}
            )
        return self._formats[key]

    def new_sheet(self, name: str) -> "Sheet":
        return Sheet(self, self._workbook.add_worksheet(self._free_name(name)))

    def _free_name(self, wanted: str) -> str:
        words = _NOT_IN_A_NAME.sub(" ", prose.plain(wanted).replace("'", "’"))
        words = _WITHIN_AN_ESCAPE.sub(" ", words).strip()
        endings = itertools.chain([""], (f" ({number})" for number in itertools.count(2)))
        names = (_cut(words or "Table", _LONGEST_NAME - len(end)) + end for end in endings)
        name = next(name for name in names if name.casefold() not in self._names)
        self._names.add(name.casefold())
        return name


class Sheet:
    def __init__(self, book: Book, worksheet: Any) -> None:
        self.book, self.worksheet = book, worksheet
        self.heights: list[float] = []  # of the rows that are done
        self._widths: Sequence[float] = ()
        worksheet.hide_gridlines(2)
        worksheet.ignore_errors({"number_stored_as_text": "A1:XFD1048576"})
        worksheet.set_paper(_A4)
        worksheet.set_margins(_SIDE_MARGIN, _SIDE_MARGIN)
        left, right = map(_in_header, book.report.running_header)
        worksheet.set_header(f"&L{left}&R{right}", {"scale_with_doc": False})
        worksheet.set_footer("&L&8&A&R&8Page &P of &N", {"scale_with_doc": False})

    @property
    def row(self) -> int:
        """The present one, from 0."""
        return len(self.heights)

    def end_row(self, height: float = _LINE * SIZE) -> None:
        height = min(height, _TALLEST_ROW)
        self.worksheet.set_row(self.row, height)
        self.heights.append(height)

    @property
    def width(self) -> float:
        return sum(self._widths)

    def set_widths(self, widths: Sequence[float]) -> None:
        self._widths = widths
        for column, width in enumerate(widths):
            self.worksheet.set_column_pixels(column, column, round(_PIXELS * width))

    def spans(self, text: str) -> list[Span]:
        return self.book.report.typography.spans(text)

    def write(self, column: int, spans: Sequence[Span], style: Style) -> None:
        """A text in a cell of the present row."""
        runs, look = list(_runs(spans)), self.book.format(style)
        if not runs:
            self.worksheet.write_blank(self.row, column, None, look)
        elif len(runs) == 1:
            look = self.book.format(style | _font_of(runs[0]))
            self.worksheet.write_string(self.row, column, runs[0].text, look)
        else:
            font = {key: value for key, value in style.items() if key in _FONT}
            fonts = [self.book.format(font | _font_of(run)) for run in runs]
            pieces = itertools.chain(*zip(fonts, (run.text for run in runs), strict=True))
            self.worksheet.write_rich_string(self.row, column, *pieces, look)

    def merge(self, columns: int, style: Style, rows: int = 1) -> None:
        """Makes one cell of the first ones of the present row, and of those below."""
        if columns * rows > 1:
            last_row, look = self.row + rows - 1, self.book.format(style)
            self.worksheet.merge_range(self.row, 0, last_row, columns - 1, "", look)

    def paragraph(self, text: str, style: Style, room: float = 0.0, link_to: str = "") -> None:
        """A text across the sheet, in a cell that is higher by `room`."""
        spans, style = self.spans(text), style | {"text_wrap": True}
        height = room + height_of(spans, self.width, style)
        rows = math.ceil(height / _TALLEST_ROW)
        self.merge(len(self._widths), style, rows)
        if link_to:
            self.worksheet.write_url(self.row, 0, f"internal:'{link_to}'!A1")
        self.write(0, spans, style)
        for _ in range(rows):
            self.end_row(height / rows)

    def comment(self, column: int, text: str) -> None:
        line = _without_escapes(self.book.report.typography.line(text))
        self.worksheet.write_comment(self.row, column, _cut(line, _LONGEST_TEXT), {"x_scale": 2.5})


def height_of(spans: Sequence[Span], width: float, style: Style) -> float:
    """That of a text which wraps in a cell of this width.

    Excel fits no merged cell to its text, and LibreOffice fits no row when it opens the file.
    """
    size: float = style.get("font_size", SIZE)
    character = _TYPED_CHARACTER if "font_name" in style else _CHARACTER
    room = max(width / size - _PADDING - style.get("indent", 0), 1) / character
    text = _cut("".join(span.text for span in spans), _LONGEST_TEXT)
    text = _SQUARE.sub("xx", text)
    lines = sum(len(textwrap.wrap(line, math.ceil(room))) or 1 for line in text.split("\n"))
    return _LINE * size * lines + 2


def _font_of(span: Span) -> Style:
    font: Style = {}
    if span.is_italic:
        font["italic"] = True
    if span.is_subscript:
        font["font_script"] = 2
    return font


def _runs(spans: Sequence[Span]) -> Iterator[Span]:
    """As much as a cell holds. What would be an escape is parted between two runs."""
    room = _LONGEST_TEXT - 1
    for span in (span for span in spans if not span.is_padding):
        text = _cut(span.text, room)
        yield from (replace(span, text=piece) for piece in _WITHIN_AN_ESCAPE.split(text) if piece)
        room -= _length(text)
        if text != span.text or room < 1:
            return


def _length(text: str) -> int:
    return len(text.encode("utf-16-le")) // 2


def _cut(text: str, most: int) -> str:
    if _length(text) <= most:
        return text
    return text.encode("utf-16-le")[: 2 * (most - 1)].decode("utf-16-le", "ignore").rstrip() + "…"


def _without_escapes(text: str) -> str:
    """For a place that has no runs."""
    return _WITHIN_AN_ESCAPE.sub(_WORD_JOINER, text)


def _in_header(text: str) -> str:
    """In a header, & starts a code, and && is the sign itself."""
    # The code of the typeface ends that of the size, which would take a digit of the text.
    font = '&8&"Calibri,Regular"'
    for most in range(len(text) + 1, 0, -1):
        escaped = _without_escapes(_cut(text, most)).replace("&", "&&")
        escaped = escaped.replace("&G", "&&8G")  # XlsxWriter takes even &&G for a picture
        if _length(font + escaped) <= _LONGEST_HEADER // 2 - len("&L"):
            break
    return font + escaped
