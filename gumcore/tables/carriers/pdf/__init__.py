"""PDF files with a text layer.

The bytes go in, and grids and lines of prose come out. Start at `read_pdf`. `glyphs` takes the
characters and the rules from each page, `typesetting` makes lines of them, and `furniture` drops
running heads and page numbers. The package `layout` then finds the tables among the lines.
"""

import threading
from collections.abc import Sequence
from contextlib import closing
from dataclasses import replace
from typing import Any

import pypdfium2

from gumcore import limits
from gumcore.errors import InputError
from gumcore.tables.carriers.archives import refusing_damage
from gumcore.tables.carriers.layout import read_lines
from gumcore.tables.carriers.pdf.furniture import Page, without_furniture
from gumcore.tables.carriers.pdf.glyphs import has_picture, read_edges, read_glyphs, read_rules
from gumcore.tables.carriers.pdf.typesetting import read_page_lines
from gumcore.tables.cells import Grid, Part
from gumcore.tables.vocabulary import Vocabulary

_ONE_AT_A_TIME = threading.Lock()  # PDFium is not safe in threads, and the workbench has several
_FEWEST_CHARACTERS = 80  # a scanner may stamp a line of text on its picture
_MOST_SCANS_NAMED = 8


def read_pdf(content: bytes, file: str, vocabulary: Vocabulary, page: int | None) -> list[Part]:
    """Reads one page, or all. Scanned pages give a warning, or an error if no table is found."""
    fix = "Save or print it again as a PDF, without a password."
    with (
        _ONE_AT_A_TIME,
        refusing_damage("PDF", fix),
        closing(pypdfium2.PdfDocument(content)) as document,
    ):
        pages = [_read_page(document, number) for number in _numbers(len(document), page)]
    lines = without_furniture(pages, vocabulary)
    parts = list(read_lines(lines, file, vocabulary))
    scans = [str(read.number) for read in pages if read.is_scan]
    if not scans:
        return parts
    if not any(isinstance(part, Grid) for part in parts):
        which = "the PDF is" if len(scans) == len(pages) and not page else f"page {scans[0]} is"
        raise InputError(
            f"{which} a scan: a picture, with no text to read.",
            "Ask for the file that it was printed from, or type the table into a spreadsheet.",
        )
    return _with_warning_of_scans(parts, scans)


def _with_warning_of_scans(parts: list[Part], scans: list[str]) -> list[Part]:
    named = ", ".join(scans[:_MOST_SCANS_NAMED])
    if len(scans) > _MOST_SCANS_NAMED:
        named += f" and {len(scans) - _MOST_SCANS_NAMED} more"
    warning = f"Pages that are scans are not read: {named}."
    return [replace(part, warnings=[warning]) if isinstance(part, Grid) else part for part in parts]


def _numbers(count: int, page: int | None) -> Sequence[int]:
    """Gives the numbers of the pages to read, of the `count` that the file has."""
    if page is not None and not 1 <= page <= count:
        raise InputError(f"there is no page {page}.", f"Give --page from 1 to {count}.")
    if page is None and count > limits.PAGES:
        raise InputError(
            f"the PDF has {count} pages, more than the limit of {limits.PAGES}.",
            "Name the page of the table with --page.",
        )
    return range(1, count + 1) if page is None else [page]


def _read_page(document: Any, number: int) -> Page:
    with closing(document[number - 1]) as page, closing(page.get_textpage()) as text:
        if text.count_chars() > limits.PAGE_CHARACTERS:
            raise InputError(
                f"page {number} has more than the limit of {limits.PAGE_CHARACTERS} characters.",
                "Name another page with --page, or copy the table into a spreadsheet.",
            )
        glyphs, turns = read_glyphs(text)
        lines = read_page_lines(glyphs, *read_rules(page, turns), number)
        is_scan = len(glyphs) < _FEWEST_CHARACTERS and has_picture(page)
        return Page(number, lines, *read_edges(page, turns), is_scan)
