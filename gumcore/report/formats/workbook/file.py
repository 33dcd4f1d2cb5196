"""The first sheet, with the prose and the pictures of a report, and with links to its tables."""

import io
import itertools
from collections.abc import Sequence

from gumcore.errors import printable
from gumcore.report.assembly import Logo, Report
from gumcore.report.charts.canvas import WIDTH, rendered
from gumcore.report.document import (
    Block,
    Equations,
    Heading,
    Ledger,
    Listing,
    Paragraph,
    Picture,
    Table,
    Tone,
)
from gumcore.report.figures import text_of
from gumcore.report.formats.workbook.numbers import ledger_as_table, with_single_numbers
from gumcore.report.formats.workbook.sheet import SIZE, TONES, UPRIGHT_WIDTH, Book, Style
from gumcore.report.formats.workbook.tables import write_table
from gumcore.report.prose import verbatim

_COLUMNS = (0.16, 0.32, 0.18, 0.33)  # parts of the page, for the lines to sign
_GAP = 4.0  # between paragraphs, in points
_FORM_ROW_HEIGHT, _PAGE_HEIGHT = 30.0, 720.0
_HEADINGS: dict[int, Style] = {1: {"font_size": 13}, 2: {"font_size": 11}}
_PARAGRAPHS: dict[Tone, Style] = {
    "statement": {"font_size": 12, "border": 1, "indent": 1},
    "warning": {"bg_color": "#fff6dd"},
}
_CODE: Style = {"font_name": "Courier New", "font_size": 9, "indent": 1}
_LINK: Style = {"font_color": "#005a8c", "underline": 1, "indent": 1}
_LONGEST_PROPERTY = 255  # characters


def workbook_file(report: Report) -> bytes:
    import xlsxwriter

    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as workbook:
        properties = {"title": report.name, "author": printable(report.identity.author)}
        workbook.set_properties({key: text[:_LONGEST_PROPERTY] for key, text in properties.items()})
        _Writer(Book(workbook, report)).write()
    return content.getvalue()


class _Writer:
    def __init__(self, book: Book) -> None:
        self._book, self._report = book, book.report
        self._sheet = book.new_sheet("Report")
        self._section = ""  # whose heading serves for a table without a caption

    def write(self) -> None:
        self._sheet.set_widths([part * UPRIGHT_WIDTH for part in _COLUMNS])
        self._sheet.worksheet.fit_to_pages(1, 0)
        self._title_block()
        starts = [0]  # the rows before which a page may end
        new_pages = set()  # and those before which it must
        for block in self._report.blocks:
            if isinstance(block, Heading) and block.starts_page:
                new_pages.add(self._sheet.row)
            self._add(block)
            if not isinstance(block, Heading):
                starts.append(self._sheet.row)
        breaks = _page_breaks(starts, new_pages, self._sheet.heights)
        self._sheet.worksheet.set_h_pagebreaks(breaks)

    def _title_block(self) -> None:
        sheet, title = self._sheet, self._report.title
        if self._report.logo:
            self._logo(self._report.logo)
        if title.text and title.kind:
            sheet.paragraph(title.kind, TONES["faint"] | {"font_size": 12})
        sheet.paragraph(title.text or title.kind, {"bold": True, "font_size": 16}, _GAP)
        for label, text in self._report.particulars:
            sheet.paragraph(f"{label}: {text}", {})

    def _logo(self, logo: Logo) -> None:
        points = 72 / 25.4  # to the millimetre
        self._image(logo.png, points * logo.width, "Logo")
        self._sheet.paragraph("", {}, room=points * logo.height)

    def _add(self, block: Block) -> None:
        sheet = self._sheet
        match block:
            case Heading():
                self._section = block.text
                style = _HEADINGS[block.level] | {"bold": True, "valign": "bottom"}
                sheet.paragraph(f"{verbatim(block.number)}  {block.text}", style, SIZE)
            case Paragraph():
                self._paragraph(block)
            case Equations():
                for line in block.lines:
                    sheet.paragraph(verbatim(line), _CODE)
            case Listing():
                self._listing(block)
            case Table(is_form=True):
                self._form(block)
            case Table():
                self._table(with_single_numbers(block))
            case Ledger():
                self._table(ledger_as_table(block))
            case Picture():
                self._picture(block)

    def _paragraph(self, paragraph: Paragraph) -> None:
        style = TONES[paragraph.tone] | _PARAGRAPHS.get(paragraph.tone, {})
        room = SIZE if paragraph.tone == "statement" else _GAP
        self._sheet.paragraph(paragraph.text, style, room)

    def _listing(self, listing: Listing) -> None:
        style = _CODE if listing.style == "code" else {"indent": 1}
        for line in listing.lines:
            self._sheet.paragraph(f"• {line}" if listing.style == "bullets" else line, style)

    def _form(self, table: Table) -> None:
        sheet = self._sheet
        for index, column in enumerate(table.columns):
            sheet.write(index, sheet.spans(column.heading), {"bold": True, "valign": "bottom"})
        sheet.end_row(_FORM_ROW_HEIGHT)
        for row in table.rows:
            for index, cell in enumerate(row.cells):
                style = {"bottom": 1, "valign": "bottom", "text_wrap": True}
                sheet.write(index, sheet.spans(text_of(cell)), style)
            sheet.end_row(_FORM_ROW_HEIGHT)

    def _table(self, table: Table) -> None:
        title = _numbered(table.number, table.caption or table.name or self._section or "Table")
        of_table = self._book.new_sheet(table.name or table.number or self._section)
        write_table(of_table, table, title)
        # The link has a cell of its own, since LibreOffice shows no subscript in one.
        name = of_table.worksheet.name
        if table.caption:
            self._sheet.paragraph(title, {"valign": "bottom"})
        self._sheet.paragraph(f"See the sheet “{verbatim(name)}”.", _LINK, link_to=name)

    def _picture(self, picture: Picture) -> None:
        """It stands in the cell of its caption, so that the two move together."""
        typography, caption = self._report.typography, _numbered(picture.number, picture.caption)
        self._image(rendered([picture], "png", typography), 72 * WIDTH, typography.line(caption))
        self._sheet.paragraph(caption, {"valign": "bottom"}, room=72 * picture.height + SIZE)

    def _image(self, png: bytes, width: float, description: str) -> None:
        """At the corner of the present row."""
        from PIL import Image

        image = Image.open(io.BytesIO(png))
        dots_per_inch, _ = image.info.get("dpi", (96, 96))
        scale = width / (72 * image.width / dots_per_inch)
        options = {"x_scale": scale, "y_scale": scale, "y_offset": 4, "description": description}
        options["image_data"] = io.BytesIO(png)
        self._sheet.worksheet.insert_image(self._sheet.row, 0, "picture.png", options)


def _page_breaks(starts: Sequence[int], new_pages: set[int], heights: Sequence[float]) -> list[int]:
    """A block that would not fit starts the next page, together with its heading."""
    breaks, taken = [], 0.0
    for start, end in itertools.pairwise(starts):
        height = sum(heights[start:end])
        if taken and (start in new_pages or taken + height > _PAGE_HEIGHT):
            breaks.append(start)
            taken = 0.0
        taken = (taken + height) % _PAGE_HEIGHT
    return breaks


def _numbered(number: str, caption: str) -> str:
    return f"{verbatim(number)}. {caption}" if number else caption
