"""One HTML file that needs no network, and the same as a fragment for a notebook or a page."""

import base64
import html
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from importlib import resources

from gumcore.errors import printable
from gumcore.report.assembly import Report
from gumcore.report.charts.canvas import WIDTH, rendered
from gumcore.report.document import (
    Block,
    Document,
    Equations,
    Heading,
    Listing,
    Paragraph,
    Picture,
    Table,
    Title,
    in_full,
)
from gumcore.report.formats import screen_layout
from gumcore.report.formats.mathematics import Notation, lines_of
from gumcore.report.formats.page_layout import SetCell, SetColumn, SetTable, set_columns
from gumcore.report.formats.pages import PageBlock, pages_of
from gumcore.report.typography import Span, Typography

Source = Callable[[Picture], str]  # its address

_POLICY = "default-src 'none'; img-src data:; style-src 'unsafe-inline'"
_SCREEN_WIDTH = 110  # in characters
_NARROW_TEXT = 12  # in ems. A column that is no wider is not wrapped on a screen.


def _escaped(text: str) -> str:
    return html.escape(printable(text))


def _name(text: str) -> str:
    """MathML would set a name of several letters upright."""
    return f'<mi class="name">{_escaped(text)}</mi>' if text[1:] else f"<mi>{_escaped(text)}</mi>"


_MATHML = Notation(
    name=_name,
    text=lambda text: f"<mtext>{_escaped(text)}</mtext>",
    operator=lambda text: f'<mo form="infix">{text}</mo>',
    fraction="<mfrac><mrow>{}</mrow><mrow>{}</mrow></mfrac>".format,
    power="<msup><mrow>{}</mrow><mrow>{}</mrow></msup>".format,
    subscript="<msub><mrow>{}</mrow><mrow>{}</mrow></msub>".format,
    root="<msqrt>{}</msqrt>".format,
    brackets="<mrow><mo>(</mo>{}<mo>)</mo></mrow>".format,
    bars="<mrow><mo>|</mo>{}<mo>|</mo></mrow>".format,
    summation="<mrow><mo>∑</mo>{}</mrow>".format,
)


def html_file(report: Report) -> bytes:
    def embedded(picture: Picture) -> str:
        return _data("image/svg+xml", rendered([picture], "svg", report.typography))

    writer = _Writer(report.typography, embedded)
    sections = [
        f'<div class="{"landscape" if is_landscape else "upright"}">\n{writer.blocks(run)}\n</div>'
        for is_landscape, run in pages_of(report.blocks, report.typography)
    ]
    body = "\n".join([writer.title_block(report), *sections])
    return (
        '<!DOCTYPE html>\n<html lang="en">\n<head>\n<meta charset="utf-8">\n'
        f'<meta http-equiv="Content-Security-Policy" content="{_POLICY}">\n'
        '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
        f"<title>{_escaped(report.name)}</title>\n"
        f"<style>\n{style_sheet()}{_page_style(report)}</style>\n</head>\n"
        f'<body>\n<article class="gumcore report">\n{body}\n</article>\n</body>\n</html>\n'
    ).encode()


def _data(kind: str, content: bytes) -> str:
    return f"data:{kind};base64,{base64.b64encode(content).decode()}"


def _page_style(report: Report) -> str:
    """The running header and the page number, for printing."""
    # Each character is escaped, so that no text can end its string or the style sheet.
    left, right = ("".join(f"\\{ord(c):06x}" for c in text) for text in report.running_header)
    return (
        "@page { size: A4; margin: 20mm; font: 8.5pt sans-serif; color: #555;\n"
        f'  @top-left {{ content: "{left}" }} @top-right {{ content: "{right}" }}\n'
        '  @bottom-center { content: "Page " counter(page) " of " counter(pages) } }\n'
        "@page landscape { size: A4 landscape }\n@media print { body { margin: 0 } }\n"
    )


def style_sheet() -> str:
    return resources.files(__package__).joinpath("report.css").read_text("utf-8")


def html_fragment(document: Document) -> str:
    """A document without its pictures, and with its style, for a notebook."""
    blocks = [block for block in in_full(document) if not isinstance(block, Picture)]
    return f"<style>\n{style_sheet()}</style>\n{html_article(blocks, str)}"


def html_article(document: Document, source_of: Source, width: int = _SCREEN_WIDTH) -> str:
    """A document for a screen, without its style. Tables are split to the width, in characters."""
    typography = Typography()
    blocks: list[PageBlock] = []
    for block in in_full(document):
        blocks += _on_screen(block, width, typography) if isinstance(block, Table) else [block]
    body = _Writer(typography, source_of).blocks(blocks)
    return f'<article class="gumcore">\n{body}\n</article>'


def _on_screen(table: Table, width: int, typography: Typography) -> Iterator[SetTable]:
    parts = screen_layout.split(table, width)
    for part in parts:
        whole = SetTable(part, set_columns(part, typography), widths=[], size=9)
        yield replace(whole, is_first_part=part is parts[0], is_last_part=part is parts[-1])


def html_equation(text: str, typography: Typography | None = None, number: str = "") -> str:
    lines = lines_of(text, _MATHML, typography or Typography())
    body = "<br>".join(f'<math displaystyle="true">{line}</math>' for line in lines)
    if number:
        body = f'<span class="equation-number">{number}</span>{body}'
    return f'<p class="equation" title="{_escaped(text)}">{body}</p>'


def _anchor(number: str) -> str:
    return "-".join(number.lower().removeprefix("section").split())


def _span(span: Span) -> str:
    text = _escaped(span.text)
    if span.is_padding:
        return f'<span class="padding" data-text="{text}"></span>'
    if span.is_reference:
        return f'<a href="#{_anchor(span.text)}">{text}</a>'
    if span.is_italic:
        text = f"<i>{text}</i>"
    return f"<sub>{text}</sub>" if span.is_subscript else text


def _spans(spans: Iterable[Span]) -> str:
    return "".join(map(_span, spans))


@dataclass(frozen=True)
class _Writer:
    typography: Typography
    source_of: Source

    def _text(self, text: str) -> str:
        return _spans(self.typography.spans(text))

    def title_block(self, report: Report) -> str:
        title, parts = report.title, []
        if logo := report.logo:
            source = _data("image/png", logo.png)
            parts.append(
                f'<img class="logo" alt="Logo" style="width: {logo.width:.1f}mm" src="{source}">'
            )
        if title.text and title.kind:
            parts.append(f'<p class="kind">{self._text(title.kind)}</p>')
        parts.append(f"<h1>{self._text(title.text or title.kind)}</h1>")
        if fields := report.particulars:
            items = (f"<dt>{label}</dt><dd>{self._text(text)}</dd>" for label, text in fields)
            parts.append(f"<dl>{''.join(items)}</dl>")
        return f"<header>{''.join(parts)}</header>"

    def blocks(self, blocks: Sequence[PageBlock]) -> str:
        parts = (self._table(b) if isinstance(b, SetTable) else self._block(b) for b in blocks)
        return "\n".join(filter(None, parts))

    def _block(self, block: Block) -> str:
        match block:
            case Title() if block.text:  # the page around an article has the one h1
                return f'<p class="title">{self._text(block.text)}</p>'
            case Heading():
                return self._heading(block)
            case Paragraph():
                return f'<p class="{block.tone}">{self._text(block.text)}</p>'
            case Equations():
                return "\n".join(
                    html_equation(line, self.typography, number)
                    for line, number in block.with_numbers()
                )
            case Listing():
                items = "".join(f"<li>{self._text(line)}</li>" for line in block.lines)
                return f'<ul class="{block.style}">{items}</ul>'
            case Picture():
                return self._picture(block)
        return ""

    def _heading(self, heading: Heading) -> str:
        tag, text = f"h{heading.level + 1}", self._text(heading.text)
        if not heading.number:
            return f"<{tag}>{text}</{tag}>"
        page = ' class="new-page"' if heading.starts_page else ""
        number = f'<span class="section">{heading.number}</span>'
        return f'<{tag} id="{_anchor(heading.number)}"{page}>{number} {text}</{tag}>'

    def _caption(self, block: Table | Picture) -> str:
        text = self._text(block.caption)
        if not block.number:
            return text
        return f'<strong id="{_anchor(block.number)}">{block.number}.</strong> {text}'

    def _picture(self, picture: Picture) -> str:
        description = _escaped(self.typography.line(picture.caption))
        source = self.source_of(picture)
        size = f'width="{100 * (picture.width or WIDTH):.0f}" height="{100 * picture.height:.0f}"'
        loading = "eager" if source.startswith("data:") else "lazy"
        return (
            f'<figure><img alt="{description}" {size} loading="{loading}" src="{source}">'
            f"<figcaption>{self._caption(picture)}</figcaption></figure>"
        )

    def _table(self, table: SetTable) -> str:
        source, parts = table.source, []
        if source.caption and table.is_first_part:
            parts.append(f'<p class="caption">{self._caption(source)}</p>')
        elif source.number:
            parts.append(f'<p class="caption"><strong>{source.number}</strong>, continued.</p>')
        kind = "table form" if source.is_form else "table"
        # A wide table scrolls, which the keyboard can do only if it takes the focus.
        parts.append(f'<div class="{kind}" tabindex="0">{self._grid(table)}</div>')
        if table.is_last_part:
            parts += [f'<p class="note">{self._text(note)}</p>' for note in source.notes]
        return "\n".join(parts)

    def _grid(self, table: SetTable) -> str:
        head = "".join(map(_column_heading, table.columns))
        rows = []
        for row, cells in table.rows:
            opening = '<tr class="ruled">' if row.ruled else "<tr>"
            rows.append(opening + "".join(self._cell(*cell) for cell in cells) + "</tr>")
        free = len(rows) - table.closing_rows
        groups = ("\n".join(group) for group in (rows[:free], rows[free:]) if group)
        body = "\n</tbody>\n<tbody>\n".join(groups)
        return (
            f'<table style="--size: {table.size}pt">'
            f"<thead><tr>{head}</tr></thead>\n<tbody>\n{body}\n</tbody></table>"
        )

    def _cell(self, column: SetColumn, cell: SetCell) -> str:
        classes = [_alignment(column) if cell.columns == 1 else "text", cell.tone]
        if cell.is_marked:
            classes.append("marked")
        if cell.is_indented:
            classes.append("indented")
        attributes = f'class="{" ".join(classes)}"'
        if cell.columns > 1:
            attributes += f' colspan="{cell.columns}"'
        if cell.note:
            attributes += f' title="{_escaped(self.typography.line(cell.note))}"'
        return f"<td {attributes}>{_spans(cell.spans)}</td>"


def _column_heading(column: SetColumn) -> str:
    text = "<br>".join(map(_spans, column.heading))
    if not any(span.text.strip() for line in column.heading for span in line):
        return '<td class="corner"></td>'  # a screen reader would announce an empty heading
    return f'<th scope="col" class="{_alignment(column)}">{text}</th>'


def _alignment(column: SetColumn) -> str:
    if column.is_numeric:
        return "number right" if column.is_flush_right else "number"
    return "text short" if column.natural_width <= _NARROW_TEXT else "text"
