"""A table on a sheet of its own: its caption in row 1, its headings in row 2, and its notes."""

import math
from collections.abc import Sequence

from gumcore.report.document import Table, TableRow
from gumcore.report.formats.page_layout import SetCell, SetColumn, set_columns
from gumcore.report.formats.workbook.numbers import Number
from gumcore.report.formats.workbook.sheet import (
    LANDSCAPE_WIDTH,
    SIZE,
    TALLEST_ROW,
    TONES,
    UPRIGHT_WIDTH,
    Sheet,
    Style,
    height_of,
)
from gumcore.report.typography import Span

_LEAST_SCALE = 0.8  # in print, at which the type is 8 pt
_WIDEST_TEXT = 30.0  # in ems, like the next three
_WIDEST_HEADING = 9.0  # of a column of numbers
_AIR = 0.6  # in each column, since a number that does not fit is shown as ###
_NARROWEST_CAPTION = 40.0
_MOST_FROZEN = 0.4  # of the width of a page
_HEADING: Style = {"bold": True, "top": 1, "bottom": 1, "valign": "bottom", "text_wrap": True}
_MARK: Style = {"bg_color": "#fde9d4"}


def write_table(sheet: Sheet, table: Table, title: str) -> None:
    """Every figure of the table is a `Number`."""
    columns = set_columns(table, sheet.book.report.typography)
    sides = _sides(columns)
    widths = _widths(columns, sides)
    spare = SIZE * _NARROWEST_CAPTION - sum(widths)
    sheet.set_widths([*widths, spare] if spare > SIZE else widths)
    sheet.paragraph(title, {"bold": True}, room=SIZE / 2)
    first_row = sheet.row + 1
    _headings(sheet, columns, sides)
    decimals = [_most_decimals(table, index) for index in range(len(columns))]
    for number, row in enumerate(table.rows):
        rules = {"top": int(row.ruled), "bottom": int(number == len(table.rows) - 1)}
        cells = [column.cells[number] for column in columns]
        styles = [rules | side | _style(cell) for side, cell in zip(sides, cells, strict=True)]
        _wide_label(sheet, cells[0], styles[0], widths)
        _row(sheet, row, cells, styles, decimals)
    sheet.row += 1
    for note in table.notes:
        sheet.paragraph(note, TONES["faint"])
    _set_view(sheet, first_row, widths[: table.key_columns])


def _widths(columns: Sequence[SetColumn], sides: Sequence[Style]) -> list[float]:
    """Texts wrap only as far as they must for the table to fit a page."""
    narrow, wide = [], []
    for column, side in zip(columns, sides, strict=True):
        air = _AIR + side.get("indent", 0)
        natural = min(column.natural_width, _WIDEST_HEADING if column.is_numeric else _WIDEST_TEXT)
        narrow.append(SIZE * (column.narrowest_width + air))
        wide.append(SIZE * (max(natural, column.narrowest_width) + air))
    room = 0.98 * LANDSCAPE_WIDTH / _LEAST_SCALE  # a column is rounded up to whole pixels
    if sum(wide) <= room:
        return wide
    granted = max(room - sum(narrow), 0) / max(sum(wide) - sum(narrow), 1)
    return [least + granted * (most - least) for least, most in zip(narrow, wide, strict=True)]


def _headings(sheet: Sheet, columns: Sequence[SetColumn], sides: Sequence[Style]) -> None:
    for index, column in enumerate(columns):
        spans = [span for line in column.heading for span in (Span("\n"), *line)][1:]
        sheet.write(index, spans, _HEADING | sides[index])
    sheet.row += 1


def _sides(columns: Sequence[SetColumn]) -> list[Style]:
    """Numbers are flush right, so a text that follows them is indented."""
    sides: list[Style] = []
    for index, column in enumerate(columns):
        if column.is_numeric:
            sides.append({"align": "right"})
        else:
            sides.append(
                {"align": "left", "indent": int(index > 0 and columns[index - 1].is_numeric)}
            )
    return sides


def _style(cell: SetCell) -> Style:
    style = dict(TONES[cell.tone])
    if cell.is_marked:
        style |= _MARK
    if cell.is_indented:
        style["indent"] = 1
    return style


def _most_decimals(table: Table, index: int) -> int:
    cells = (row.cells[index] for row in table.rows)
    return max((cell.decimals or 0 for cell in cells if isinstance(cell, Number)), default=0)


def _wide_label(sheet: Sheet, label: SetCell, style: Style, widths: Sequence[float]) -> None:
    if label.columns > 1:
        sheet.merge(label.columns, style)
        height = height_of(label.spans, sum(widths[: label.columns]), style)
        if height > 2 * SIZE:
            sheet.worksheet.set_row(sheet.row, min(height, TALLEST_ROW))


def _row(
    sheet: Sheet,
    row: TableRow,
    cells: Sequence[SetCell],
    styles: Sequence[Style],
    decimals: Sequence[int],
) -> None:
    for index, (content, cell, style) in enumerate(zip(row.cells, cells, styles, strict=True)):
        if isinstance(content, Number):
            _number(
                sheet, index, content, style | {"num_format": content.format_among(decimals[index])}
            )
        elif cell.columns:
            sheet.write(index, cell.spans, style | {"text_wrap": True})
        if cell.note:
            sheet.comment(index, cell.note)
    sheet.row += 1


def _number(sheet: Sheet, column: int, number: Number, style: Style) -> None:
    look = sheet.book.format(style)
    if number.formula:
        result = number.value if math.isfinite(number.value) else number.shown
        sheet.worksheet.write_formula(sheet.row, column, number.formula, look, result)
    else:
        sheet.worksheet.write_number(sheet.row, column, number.value, look)


def _set_view(sheet: Sheet, first_row: int, key_widths: Sequence[float]) -> None:
    """The headings and the keys stay in sight, on a screen and on each page."""
    worksheet = sheet.worksheet
    is_wide = sheet.width > LANDSCAPE_WIDTH and sum(key_widths) < _MOST_FROZEN * LANDSCAPE_WIDTH
    keys = len(key_widths) if is_wide else 0
    worksheet.freeze_panes(first_row, keys)
    worksheet.repeat_rows(first_row - 1)
    if sheet.width > UPRIGHT_WIDTH:
        worksheet.set_landscape()
    if sheet.width * _LEAST_SCALE <= LANDSCAPE_WIDTH:
        worksheet.fit_to_pages(1, 0)
        return
    worksheet.set_print_scale(round(100 * _LEAST_SCALE))
    if keys:
        worksheet.repeat_columns(0, keys - 1)
