"""HTML: its tables, and its paragraphs as prose."""

import html
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from html.parser import HTMLParser
from typing import NamedTuple

from gumcore.tables.carriers.spans import Span, spanned_grid
from gumcore.tables.cells import Part, prose

_PARAGRAPHS = {"p", "div", "br", "li", "caption", "figcaption", "pre", "hr", "dt", "dd"}
_PARAGRAPHS |= {f"h{level}" for level in range(1, 7)}
_NOT_SHOWN = {"script", "style", "title", "annotation", "annotation-xml", "template", "del"}
_NOT_SHOWN |= {"comment"}  # LibreOffice's, for the note on a cell
_START_OF_PAGE = re.compile(r"<(!doctype html|html|body)\b", re.I)


class _Notation(NamedTuple):
    """What is written around and between the children of an element, for `markup` to read."""

    before: str = ""
    between: tuple[str, ...] = ()
    after: str = ""


_NOTATION = {
    "sub": _Notation("<sub>", after="</sub>"),
    "sup": _Notation("<sup>", after="</sup>"),
    # MathML becomes LaTeX.
    "math": _Notation("<math>", after="</math>"),
    "msub": _Notation("{", ("}_{",), "}"),
    "msup": _Notation("{", ("}^{",), "}"),
    "msubsup": _Notation("{", ("}_{", "}^{"), "}"),
    "mfrac": _Notation(r"\frac{", ("}{",), "}"),
    "msqrt": _Notation(r"\sqrt{", after="}"),
    "mspace": _Notation(" "),
} | dict.fromkeys(("mi", "mn", "mo", "mtext", "mrow", "mstyle"), _Notation())


def is_html(text: str) -> bool:
    """Tells whether the whole text is HTML. A table alone may also stand within other text."""
    return bool(_START_OF_PAGE.search(text[:2000]))


def read_html(text: str, file: str, first_line: int, numbers: Iterator[int]) -> list[Part]:
    """Gives the tables and paragraphs. `numbers` counts the tables through the whole file."""
    reader = _Reader(file, first_line, numbers)
    reader.feed(text)
    reader.close()
    return reader.parts


@dataclass
class _Table:
    rows: list[list[Span]] = field(default_factory=list)
    footer: list[list[Span]] = field(default_factory=list)  # shown last, wherever it is written
    is_in_footer: bool = False
    cell: Span | None = None  # that is open

    @property
    def section(self) -> list[list[Span]]:
        return self.footer if self.is_in_footer else self.rows


class _Reader(HTMLParser):
    def __init__(self, file: str, first_line: int, numbers: Iterator[int]) -> None:
        super().__init__()
        self.parts: list[Part] = []
        self._file, self._first_line, self._numbers = file, first_line, numbers
        self._tables: list[_Table] = []  # that are open, one within another
        self._text: list[str] = []
        self._not_shown = ""  # the element that is being passed over
        self._separators: list[list[str]] = []  # still to come, for each open element of notation

    @property
    def _line(self) -> int:
        return self._first_line + self.getpos()[0] - 1

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if self._not_shown or tag in _NOT_SHOWN:
            self._not_shown = self._not_shown or tag
        elif tag == "table":
            self._end_paragraph()
            self._tables.append(_Table())
        elif tag in ("tr", "td", "th", "thead", "tbody", "tfoot") and self._tables:
            self._start_in_table(tag, dict(attrs))
        elif tag in _PARAGRAPHS:
            self._break()
        elif tag in _NOTATION:
            self._start_notation(tag)

    def handle_endtag(self, tag: str) -> None:
        if self._not_shown:
            if tag == self._not_shown:
                self._not_shown = ""
        elif tag == "table" and self._tables:
            self._end_table()
        elif tag in ("td", "th", "tr") and self._tables:
            self._end_cell()
        elif tag in _PARAGRAPHS:
            self._break()
        elif tag in _NOTATION and self._separators:
            self._separators.pop()
            self._text.append(_NOTATION[tag].after)

    def handle_data(self, data: str) -> None:
        if not self._not_shown:
            self._text.append(html.escape(data, quote=False).replace("\n", " "))

    def close(self) -> None:
        super().close()
        while self._tables:
            self._end_table()
        self._end_paragraph()

    def _start_notation(self, tag: str) -> None:
        if self._separators and self._separators[-1]:
            self._text.append(self._separators[-1].pop(0))
        self._text.append(_NOTATION[tag].before)
        self._separators.append(["", *_NOTATION[tag].between])  # none before the first child

    def _start_in_table(self, tag: str, attributes: dict[str, str | None]) -> None:
        table = self._tables[-1]
        self._end_cell()
        if tag in ("thead", "tbody", "tfoot"):
            table.is_in_footer = tag == "tfoot"
            return
        if tag == "tr" or not table.section:
            table.section.append([])
        if tag != "tr":
            columns, rows = (_count(attributes.get(name)) for name in ("colspan", "rowspan"))
            table.cell = Span("", columns, rows, self._line)

    def _end_cell(self) -> None:
        table = self._tables[-1]
        if table.cell is None:
            self._end_paragraph()
            return
        table.section[-1].append(table.cell._replace(text="".join(self._text)))
        table.cell, self._text, self._separators = None, [], []

    def _end_table(self) -> None:
        self._end_cell()
        table = self._tables.pop()
        rows = table.rows + table.footer
        self.parts.append(spanned_grid(rows, self._file, next(self._numbers), "HTML"))

    def _break(self) -> None:
        if self._tables and self._tables[-1].cell:
            self._text.append("\n")
        else:
            self._end_paragraph()

    def _end_paragraph(self) -> None:
        if line := prose("".join(self._text), self._line, self._file):
            self.parts.append(line)
        self._text = []


def _count(attribute: str | None) -> int:
    """Reads a colspan or a rowspan as a browser does: "2;" is 2, and nonsense is 1."""
    digits = re.match(r"\s*(\d{1,4})", attribute or "")
    return max(int(digits[1]), 1) if digits else 1
