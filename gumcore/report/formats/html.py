"""One HTML file that needs no network."""

import base64
import html
from collections.abc import Callable
from importlib import resources

from gumcore.errors import printable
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
    in_full,
    title_of,
)
from gumcore.report.formats.layout import PAGE_WIDTH, scale_for_page, split
from gumcore.report.formats.mathematics import Notation, terms_of

Source = Callable[[Picture], str]  # its address

_POLICY = "default-src 'none'; img-src data:; style-src 'unsafe-inline'"


def _text(text: str) -> str:
    return html.escape(printable(text))


_MATHML = Notation(
    name=lambda text: (
        f'<mi class="name">{_text(text)}</mi>' if text[1:] else f"<mi>{_text(text)}</mi>"
    ),
    text=lambda text: f"<mtext>{_text(text)}</mtext>",
    operator=lambda text: f'<mo form="infix">{text}</mo>',
    fraction="<mfrac><mrow>{}</mrow><mrow>{}</mrow></mfrac>",
    power="<msup><mrow>{}</mrow><mrow>{}</mrow></msup>",
    subscript="<msub><mrow>{}</mrow><mrow>{}</mrow></msub>",
    root="<msqrt>{}</msqrt>",
    brackets="<mrow><mo>(</mo>{}<mo>)</mo></mrow>",
)


def html_file(document: Document) -> bytes:
    return (
        '<!DOCTYPE html>\n<html lang="en">\n<head>\n<meta charset="utf-8">\n'
        f'<meta http-equiv="Content-Security-Policy" content="{_POLICY}">\n'
        '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
        f"<title>{_text(title_of(document))}</title>\n<style>@page {{ margin: 18mm }}</style>\n"
        f"</head>\n<body>\n{html_fragment(document)}\n</body>\n</html>\n"
    ).encode()


def style_sheet() -> str:
    return resources.files(__package__).joinpath("report.css").read_text("utf-8")


def html_fragment(document: Document) -> str:
    return f"<style>\n{style_sheet()}</style>\n{html_article(document, _embedded)}"


def html_article(document: Document, source_of: Source, width: int = PAGE_WIDTH) -> str:
    """Without its style. Tables are split to the width, in characters."""
    body = "\n".join(filter(None, (_block(b, source_of, width) for b in in_full(document))))
    return f'<article class="gumcore">\n{body}\n</article>'


def _embedded(picture: Picture) -> str:
    return f"data:image/svg+xml;base64,{base64.b64encode(rendered([picture], 'svg')).decode()}"


def _block(block: Block, source_of: Source, width: int) -> str:
    match block:
        case Heading():
            return f"<h{block.level}>{_text(block.text)}</h{block.level}>"
        case Paragraph():
            return f'<p class="{block.tone}">{_text(block.text)}</p>'
        case Equations():
            return "\n".join(map(html_equation, block.lines))
        case Listing():
            return f"<ul>{''.join(f'<li>{_text(line)}</li>' for line in block.lines)}</ul>"
        case Table():
            return "\n".join(map(_table, split(block, width)))
        case Picture():
            caption, source = _text(block.caption), source_of(block)
            size = f'width="{100 * WIDTH:.0f}" height="{100 * block.height:.0f}"'
            loading = "eager" if source.startswith("data:") else "lazy"
            return (
                f'<figure><img alt="{caption}" {size} loading="{loading}" src="{source}">'
                f"<figcaption>{caption}</figcaption></figure>"
            )
    return ""


def html_equation(text: str) -> str:
    terms = (f'<math displaystyle="true">{term}</math>' for term in terms_of(text, _MATHML))
    return f'<p class="equation" title="{_text(text)}">{"<wbr>".join(terms)}</p>'


def _table(table: Table) -> str:
    kinds = ["number" if column.numeric else "text" for column in table.columns]
    pairs = zip(kinds, table.columns, strict=True)
    head = "".join(f'<th class="{kind}">{_text(column.heading)}</th>' for kind, column in pairs)
    rows = []
    for row in table.rows:
        marks = {index: f" marked {tone}" for index, tone in row.marks.items()}
        notes = {index: f' title="{_text(note)}"' for index, note in row.notes.items()}
        cells = (
            f'<td class="{kinds[i]}{marks.get(i, "")}"{notes.get(i, "")}>{_text(cell)}</td>'
            for i, cell in enumerate(row.cells)
        )
        classes: str = row.tone
        if row.indented:
            classes += " indented"
        if row.ruled:
            classes += " ruled"
        rows.append(f'<tr class="{classes}">{"".join(cells)}</tr>')
    body = "\n".join(rows)
    return (
        f'<div class="table"><table style="--scale: {scale_for_page(table):.2f}">'
        f"<thead><tr>{head}</tr></thead>\n<tbody>\n{body}\n</tbody></table></div>"
    )
