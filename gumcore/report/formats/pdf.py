"""A PDF, through typst. Every text enters its source as a string, never as markup.

`report.typ` has the look of the page, and the functions that are called here.
"""

import importlib.util
import tempfile
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from importlib import resources
from pathlib import Path

from gumcore.errors import InputError, printable
from gumcore.report.assembly import Report
from gumcore.report.charts.canvas import font_folder, rendered
from gumcore.report.document import Equations, Heading, Listing, Paragraph, Picture, Table
from gumcore.report.formats.mathematics import Notation, lines_of
from gumcore.report.formats.page_layout import SetCell, SetColumn, SetTable
from gumcore.report.formats.pages import PageBlock, kept_with_next, pages_of
from gumcore.report.typography import Span
from gumcore.shell import installing

_LISTS = {"plain": "lines", "bullets": "list", "code": "code"}
_OPERATORS = {",": " comma ", ";": " semi ", "·": " dot.op ", "−": " - "}


def _string(text: str) -> str:
    return '"' + printable(text).replace("\\", "\\\\").replace('"', '\\"') + '"'


# Nothing is set smaller than a first subscript, which has 8 pt.
_TYPST = Notation(
    name=lambda text: f"italic({_string(text)})",
    text=lambda text: f"upright({_string(text)})",
    operator=lambda text: _OPERATORS.get(text, f" {text} "),
    fraction="frac(display({}), display({}))".format,
    power="attach({}, tr: script({}))".format,
    subscript="attach({}, br: script({}))".format,
    root="sqrt({})".format,
    brackets="lr(({}))".format,
    bars="abs({})".format,
    summation=" sum {}".format,
)


def require_typst() -> None:
    if importlib.util.find_spec("typst") is None:
        fix = f'Write .html, or install the extra "pdf" with: {installing("typst")}'
        raise InputError("a PDF needs typst, which is not installed.", fix)


def pdf_file(report: Report) -> bytes:
    import typst

    with tempfile.TemporaryDirectory() as name:
        source = Path(name, "report.typ")
        source.write_text("\n\n".join(_Writer(report, Path(name)).source()), encoding="utf-8")
        return typst.compile(str(source), root=name, font_paths=[font_folder()], format="pdf")


def _span(span: Span) -> str:
    text = _string(span.text)
    if span.is_padding:
        return f"hide({text})"
    if span.is_italic:
        text = f"emph({text})"
    return f"lowered({text})" if span.is_subscript else text


def _spans(spans: Iterable[Span]) -> str:
    return _joined(map(_span, spans))


def _joined(parts: Iterable[str], between: str = ";") -> str:
    """Statements in braces are joined. A long sum of them would nest too deeply for typst."""
    return f"{{[];{between.join(parts)}}}"


def _array(items: Iterable[str]) -> str:
    return f"({''.join(f'{item}, ' for item in items)})"


@dataclass(frozen=True)
class _Writer:
    report: Report
    folder: Path  # for the pictures

    def source(self) -> Iterator[str]:
        report = self.report
        yield resources.files(__package__).joinpath("report.typ").read_text("utf-8")
        authors = _array([_string(report.identity.author)] if report.identity.author else [])
        yield f"#set document(title: {_string(report.name)}, author: {authors}, date: none)"
        yield f"#show: report.with({', '.join(map(_string, report.running_header))})"
        yield self._title_block()
        for number, (is_landscape, blocks) in enumerate(pages_of(report.blocks, report.typography)):
            if number or is_landscape:
                yield f"#set page(flipped: {'true' if is_landscape else 'false'})"
            kept = kept_with_next(blocks)
            for index, block in enumerate(blocks):
                yield self._kept_with_next(block) if index in kept else self._block(block)

    def _kept_with_next(self, block: PageBlock) -> str:
        if isinstance(block, SetTable) and block.is_long:  # all of it would move to a new page
            return self._block(block)
        if isinstance(block, Paragraph | Listing):
            return f"#block(sticky: true, width: 100%)[{self._block(block)}]"
        return f"#[#set block(sticky: true)\n{self._block(block)}]"

    def _text(self, text: str) -> str:
        return _spans(self.report.typography.spans(text))

    def _title_block(self) -> str:
        title, logo = self.report.title, "none"
        if self.report.logo:
            (self.folder / "logo.png").write_bytes(self.report.logo.png)
            logo = f'image("logo.png", width: {self.report.logo.width:.2f}mm)'
        kind = self._text(title.kind) if title.text and title.kind else "none"
        fields = _array(_array(map(self._text, field)) for field in self.report.particulars)
        return f"#title-block({kind}, {self._text(title.text or title.kind)}, {fields}, {logo})"

    def _block(self, block: PageBlock) -> str:
        match block:
            case Heading():
                text = _joined([_string(block.number), "h(0.8em)", self._text(block.text)])
                page = "#pagebreak(weak: true)\n" if block.starts_page else ""
                return f"{page}#heading(level: {block.level}, {text})"
            case Paragraph():
                return f"#(paragraphs.{block.tone})({self._text(block.text)})"
            case Equations():
                return "\n".join(self._equation(*line) for line in block.with_numbers())
            case Listing():
                return f"#{_LISTS[block.style]}{_array(map(self._text, block.lines))}"
            case SetTable():
                return "\n".join(self._table(block))
            case Picture():
                name = f"{block.number}.svg"
                (self.folder / name).write_bytes(rendered([block], "svg", self.report.typography))
                return f"#picture({_string(name)}, {self._caption(block)})"
        return ""

    def _equation(self, equation: str, number: str) -> str:
        lines = lines_of(equation, _TYPST, self.report.typography)
        return "#equation" + _array(
            [_string(number), *(f"tall($display({line})$)" for line in lines)]
        )

    def _caption(self, block: Table | Picture) -> str:
        return _joined([f'strong("{block.number}. ")', self._text(block.caption)])

    def _table(self, table: SetTable) -> Iterator[str]:
        source = table.source
        if source.caption and table.is_first_part:
            yield f"#caption({self._caption(source)})"
        elif source.caption:
            yield f'#caption(strong("{source.number}") + ", continued.")'
        notes = source.notes if table.is_last_part else ()
        if source.is_form:
            yield _form(table)
        elif notes and not table.is_long:  # it stays with its notes
            yield f"#[#set block(sticky: true)\n{_grid(table)}]"
        else:
            yield _grid(table)
        yield from (f"#note({self._text(note)})" for note in notes)


def _heading(column: SetColumn) -> str:
    return _joined(map(_spans, column.heading), ";linebreak();")


def _form(table: SetTable) -> str:
    cells = [f"faint({_heading(column)})" for column in table.columns]
    cells += [_spans(cell.spans) for _, row in table.rows for _, cell in row]
    widths = _array(f"{width:.0f}fr" for width in table.widths)
    return f"#form(columns: {widths}, align: bottom, {', '.join(cells)})"


def _grid(table: SetTable) -> str:
    widths = _array(f"{width:.1f}pt" for width in table.widths)
    sides = _array("right" if column.is_flush_right else "left" for column in table.columns)
    head = ", ".join(f"align(bottom, strong({_heading(column)}))" for column in table.columns)
    rows = [
        ("rule(0.3pt), " if row.ruled else "") + ", ".join(_cell(cell) for _, cell in cells)
        for row, cells in table.rows
    ]
    header, is_long = f"rule(0.8pt), {head}, rule(0.5pt)", "true" if table.is_long else "false"
    if table.is_long:
        header = f"continued({_string(table.source.number)}, {len(table.columns)}), {header}"
        closing = ",\n".join(rows[-table.closing_rows :])
        rows[-table.closing_rows :] = [f"table.footer(repeat: false, {closing})"]  # never broken
    content = ",\n".join([f"table.header({header})", *rows, "rule(0.8pt)"])
    measures = f"{table.size}pt, {table.padding:.1f}pt, {is_long}"
    return f"#figures({measures}, columns: {widths}, align: {sides},\n{content})"


def _cell(cell: SetCell) -> str:
    content = f"{cell.tone}({_spans(cell.spans)})"
    if cell.is_indented:
        content = f"pad(left: 1em, {content})"
    options = ["breakable: false"]
    if cell.is_marked:
        options.append('fill: rgb("#fde9d4")')
    if cell.columns > 1:
        options.append(f"colspan: {cell.columns}, align: left")
    return f"table.cell({', '.join(options)}, {content})"
