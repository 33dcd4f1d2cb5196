"""The XML of a Word table."""

from collections.abc import Sequence

from gumcore.report.formats.page_layout import SetCell, SetColumn, SetTable
from gumcore.report.formats.word.markup import paragraph, runs

TWIPS = 20  # to the point
_TEXT_STYLES = {9.0: "TableText", 8.5: "TableTextSmaller", 8.0: "TableTextSmallest"}
_LINE_BREAK = "<w:r><w:br/></w:r>"
_RULE_ABOVE = '<w:tcBorders><w:top w:val="single" w:sz="2" w:color="777777"/></w:tcBorders>'
_MARK = '<w:shd w:val="clear" w:color="auto" w:fill="FDE9D4"/>'
_FORM_ROW_HEIGHT = 30  # points


def table_xml(table: SetTable) -> str:
    widths = [round(TWIPS * width) for width in table.widths]
    padding = round(TWIPS * table.padding)
    style = "SignatureLines" if table.source.is_form else "ReportTable"
    properties = (
        f'<w:tblStyle w:val="{style}"/><w:tblW w:w="{sum(widths)}" w:type="dxa"/>'
        '<w:tblLayout w:type="fixed"/>'
        f'<w:tblCellMar><w:left w:w="{padding}" w:type="dxa"/>'
        f'<w:right w:w="{padding}" w:type="dxa"/></w:tblCellMar>'
        '<w:tblLook w:val="0620" w:firstRow="1" w:noHBand="1" w:noVBand="1"/>'
    )
    grid = "".join(f'<w:gridCol w:w="{width}"/>' for width in widths)
    rows = "".join([_heading_row(table, widths), *_rows(table, widths)])
    return f"<w:tbl><w:tblPr>{properties}</w:tblPr><w:tblGrid>{grid}</w:tblGrid>{rows}</w:tbl>"


def _heading_row(table: SetTable, widths: Sequence[int]) -> str:
    cells = []
    for column, width in zip(table.columns, widths, strict=True):
        content = _LINE_BREAK.join(runs(line) for line in column.heading)
        text = paragraph(content, _TEXT_STYLES[table.size], "<w:keepNext/>" + _side(column))
        cells.append(_cell(text, width, '<w:vAlign w:val="bottom"/>'))
    return f"<w:tr><w:trPr><w:cantSplit/><w:tblHeader/></w:trPr>{''.join(cells)}</w:tr>"


def _rows(table: SetTable, widths: Sequence[int]) -> list[str]:
    """The closing rows stay on one page, and the last stays with its notes."""
    count, has_notes = len(list(table.rows)), bool(table.source.notes)
    free_rows = count - table.closing_rows
    height = f'<w:trHeight w:val="{TWIPS * _FORM_ROW_HEIGHT}"/>' if table.source.is_form else ""
    rows = []
    for number, (row, cells) in enumerate(table.rows, 1):
        stays_with_next = has_notes if number == count else number > free_rows
        taken = cells[0][1].columns
        cell_widths = [sum(widths[:taken]), *widths[taken:]]
        content = "".join(
            _cell(_text(table, column, cell, stays_with_next), width, _look(cell, row.ruled))
            for (column, cell), width in zip(cells, cell_widths, strict=True)
        )
        rows.append(f"<w:tr><w:trPr><w:cantSplit/>{height}</w:trPr>{content}</w:tr>")
    return rows


def _text(table: SetTable, column: SetColumn, cell: SetCell, stays_with_next: bool) -> str:
    properties = "<w:keepNext/>" if stays_with_next else ""
    if cell.is_indented:
        properties += f'<w:ind w:left="{round(TWIPS * table.size)}"/>'
    if cell.columns == 1:
        properties += _side(column)
    return paragraph(runs(cell.spans, cell.tone), _TEXT_STYLES[table.size], properties)


def _look(cell: SetCell, is_ruled: bool) -> str:
    look = f'<w:gridSpan w:val="{cell.columns}"/>' if cell.columns > 1 else ""
    if is_ruled:
        look += _RULE_ABOVE
    if cell.is_marked:
        look += _MARK
    return look


def _side(column: SetColumn) -> str:
    return '<w:jc w:val="right"/>' if column.is_flush_right else ""


def _cell(text: str, width: int, look: str) -> str:
    return f'<w:tc><w:tcPr><w:tcW w:w="{width}" w:type="dxa"/>{look}</w:tcPr>{text}</w:tc>'
