"""A table on a sheet of its own: its caption in row 1, its headings in row 2, and its notes."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

from gumcore.report.document import Table, TableRow
from gumcore.report.formats.page_layout import CELL_PADDING, SetCell, SetColumn, set_columns
from gumcore.report.formats.workbook.numbers import Number
from gumcore.report.formats.workbook.sheet import (
    LANDSCAPE_WIDTH,
    SIZE,
    TONES,
    UPRIGHT_WIDTH,
    Sheet,
    Style,
    height_of,
)
from gumcore.report.typography import Span, Typography

# In print. The type stays at 8 pt even in LibreOffice, which sets columns 5 % wider than asked.
_LEAST_SCALE = 0.85
_WIDEST_TEXT = 30.0  # in ems, like the next four
_WIDEST_HEADING = 9.0  # of a column of numbers
_DIGIT = 0.52
_INDENT = 0.6
_NARROWEST_CAPTION = 40.0
_MOST_FROZEN = 0.4  # of the width of a page
_HEADING: Style = {"bold": True, "top": 1, "bottom": 1, "valign": "bottom", "text_wrap": True}
_MARK: Style = {"bg_color": "#fde9d4"}


@dataclass(frozen=True)
class _Column:
    texts: SetColumn
    alignment: Style
    decimals: int  # the most that a number in it shows
    narrowest: float  # in points
    widest: float


def write_table(sheet: Sheet, table: Table, title: str) -> None:
    """Every figure of the table is a `Number`."""
    columns = _columns(table, sheet.book.report.typography)
    widths = _widths(columns)
    spare = SIZE * _NARROWEST_CAPTION - sum(widths)
    sheet.set_widths([*widths, spare] if spare > SIZE else widths)
    sheet.paragraph(title, {"bold": True}, room=SIZE / 2)
    _headings(sheet, columns, widths)
    first_row = sheet.row
    for number, row in enumerate(table.rows):
        cells = [column.texts.cells[number] for column in columns]
        rules = {"top": int(row.ruled), "bottom": int(number == len(table.rows) - 1)}
        _row(sheet, row, cells, columns, rules)
        sheet.end_row(_height(cells, widths))
    sheet.end_row()
    for note in table.notes:
        sheet.paragraph(note, TONES["faint"])
    _set_view(sheet, first_row, widths[: table.key_columns])


def _columns(table: Table, typography: Typography) -> list[_Column]:
    """The texts are set and measured as on a page. A number that does not fit would be ###."""
    rows = [
        replace(row, cells=["0" if isinstance(cell, Number) else cell for cell in row.cells])
        for row in table.rows
    ]
    texts = set_columns(replace(table, rows=rows), typography)
    return [_column(table, index, texts[index]) for index in range(len(texts))]


def _column(table: Table, index: int, texts: SetColumn) -> _Column:
    numbers = [cell for row in table.rows if isinstance(cell := row.cells[index], Number)]
    decimals = max((number.decimals or 0 for number in numbers), default=0)
    characters = max((number.characters_among(decimals) for number in numbers), default=0)
    narrowest = max(texts.narrowest_width, _DIGIT * characters + 2 * CELL_PADDING)
    widest = min(texts.natural_width, _WIDEST_HEADING if texts.is_numeric else _WIDEST_TEXT)
    alignment = _alignment(table, index)
    indent = _INDENT * alignment.get("indent", 0)
    widths = SIZE * (narrowest + indent), SIZE * (max(widest, narrowest) + indent)
    return _Column(texts, alignment, decimals, *widths)


def _alignment(table: Table, index: int) -> Style:
    """Numbers are flush right, so a text that follows them is indented."""
    if table.columns[index].numeric:
        return {"align": "right"}
    return {"align": "left", "indent": int(index > 0 and table.columns[index - 1].numeric)}


def _widths(columns: Sequence[_Column]) -> list[float]:
    """Texts wrap only as far as they must for the table to fit a page."""
    room = LANDSCAPE_WIDTH / _LEAST_SCALE - sum(column.narrowest for column in columns)
    wanted = sum(column.widest - column.narrowest for column in columns)
    granted = min(max(room - 1, 0) / wanted, 1) if wanted else 0
    return [c.narrowest + granted * (c.widest - c.narrowest) for c in columns]


def _headings(sheet: Sheet, columns: Sequence[_Column], widths: Sequence[float]) -> None:
    heights = []
    for index, (column, width) in enumerate(zip(columns, widths, strict=True)):
        lines = column.texts.heading
        spans = [span for line in lines for span in (Span("\n"), *line)][1:]
        sheet.write(index, spans, _HEADING | column.alignment)
        heights.append(height_of(spans, width, _HEADING))
    sheet.end_row(max(heights))


def _height(cells: Sequence[SetCell], widths: Sequence[float]) -> float:
    return max(
        height_of(cell.spans, sum(widths[index : index + cell.columns]), TONES[cell.tone])
        for index, cell in enumerate(cells)
        if cell.columns
    )


def _row(
    sheet: Sheet, row: TableRow, cells: Sequence[SetCell], columns: Sequence[_Column], rules: Style
) -> None:
    for index, (content, cell, column) in enumerate(zip(row.cells, cells, columns, strict=True)):
        style = rules | column.alignment | _style(cell)
        if cell.columns > 1:
            sheet.merge(cell.columns, style)
        if isinstance(content, Number):
            style["num_format"] = content.format_among(column.decimals)
            _number(sheet, index, content, style)
        elif cell.columns:
            sheet.write(index, cell.spans, style | {"text_wrap": True})
        if cell.note:
            sheet.comment(index, cell.note)


def _style(cell: SetCell) -> Style:
    style = dict(TONES[cell.tone])
    if cell.is_marked:
        style |= _MARK
    if cell.is_indented:
        style["indent"] = 1
    return style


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
