"""Word files: their tables, and their paragraphs as prose."""

import html
import itertools
from collections.abc import Iterator
from xml.etree.ElementTree import Element

from gumcore.tables.carriers.archives import Archive
from gumcore.tables.carriers.spans import Span, spanned_grid
from gumcore.tables.cells import Part, prose
from gumcore.tables.markup.scripts import SYMBOL_FONT, grouped, subscript, superscript

DOCUMENT = "word/document.xml"
# Tracked deletions, the codes of fields, properties, and a second copy for older programs.
_NOT_SHOWN = {"del", "moveFrom", "instrText", "delText", "pPr", "rPr", "Fallback", "txbxContent"}
_CHARACTERS = {"tab": " ", "br": "\n", "cr": "\n", "noBreakHyphen": "-"}
_SCRIPT_TAGS = {"subscript": "sub", "superscript": "sup"}
_MOST_SKIPPED_COLUMNS = 100  # before the first cell of a row
_PRIVATE_AREA = 0xE000  # of Unicode, where only the font knows what a code stands for
_UNREAD = "\ufffd"  # what cannot be read must not vanish: it might be the √ of √3


def read_docx(archive: Archive, file: str) -> list[Part]:
    styles = {style.get("styleId"): style for style in archive.xml("word/styles.xml").iter("style")}
    return list(_Reader(file, styles).parts(archive.xml(DOCUMENT)))


class _Reader:
    def __init__(self, file: str, styles: dict[str | None, Element]) -> None:
        self._file, self._styles, self._numbers = file, styles, itertools.count(1)

    def parts(self, parent: Element) -> Iterator[Part]:
        for block in _outermost(parent, "p", "tbl"):
            if block.tag == "tbl":
                yield from self._table(block)
                continue
            if line := prose(self._text(block), 0, self._file):
                yield line
            for box in _outermost(block, "txbxContent"):
                yield from self.parts(box)

    def _table(self, table: Element) -> Iterator[Part]:
        rows = [row for row in _outermost(table, "tr") if row.find("trPr/del") is None]
        yield spanned_grid(map(self._spans, rows), self._file, next(self._numbers), "Word")
        for inner in _outermost(table, "tbl"):
            yield from self._table(inner)

    def _spans(self, row: Element) -> list[Span]:
        skipped = int(_value(row, "trPr/gridBefore") or 0)
        spans = [Span("") for _ in range(min(skipped, _MOST_SKIPPED_COLUMNS))]
        for cell in _outermost(row, "tc"):
            paragraphs = [block for block in _outermost(cell, "p", "tbl") if block.tag == "p"]
            merge = cell.find("tcPr/vMerge")
            spans.append(
                Span(
                    "\n".join(map(self._text, paragraphs)),
                    columns=int(_value(cell, "tcPr/gridSpan") or 1),
                    continues=merge is not None and merge.get("val") != "restart",
                )
            )
        return spans

    def _text(self, element: Element) -> str:
        """Gives the text that is shown, with tags for its subscripts and superscripts."""
        if element.tag in _NOT_SHOWN:
            return ""
        if element.tag == "oMath":
            return html.escape(_equation(element), quote=False)
        if element.tag == "r":
            return self._run(element)
        return "".join(map(self._text, element))

    def _run(self, run: Element) -> str:
        """Gives the text of a run, which in Word is a stretch of one style."""
        if self._is_on(run, "vanish"):
            return ""
        font = self._property(run, "rFonts")
        is_symbol = font is not None and font.get("ascii") == "Symbol"
        text = html.escape("".join(_characters(child, is_symbol) for child in run), quote=False)
        if text.strip() and (self._is_on(run, "strike") or self._is_on(run, "dstrike")):
            return f"~~{text}~~"  # a figure that is struck out must not be read as one
        alignment = self._property(run, "vertAlign")
        tag = _SCRIPT_TAGS.get("" if alignment is None else alignment.get("val", ""))
        return f"<{tag}>{text}</{tag}>" if tag else text

    def _property(self, run: Element, name: str) -> Element | None:
        """Finds a property of the run itself, or else of its named style."""
        direct = run.find(f"rPr/{name}")
        style = self._styles.get(_value(run, "rPr/rStyle"))
        if direct is None and style is not None:
            return style.find(f"rPr/{name}")
        return direct

    def _is_on(self, run: Element, name: str) -> bool:
        switch = self._property(run, name)
        return switch is not None and switch.get("val") not in ("0", "false", "off")


def _outermost(parent: Element, *tags: str) -> Iterator[Element]:
    """Finds elements at any depth, since content controls and tracked changes may wrap anything."""
    for child in parent:
        if child.tag in tags:
            yield child
        elif child.tag not in _NOT_SHOWN:
            yield from _outermost(child, *tags)


def _value(parent: Element, path: str, default: str = "") -> str:
    element = parent.find(path)
    return default if element is None else element.get("val", default)


def _characters(element: Element, is_symbol: bool) -> str:
    if element.tag == "t":
        return (element.text or "").translate(SYMBOL_FONT if is_symbol else {})
    if element.tag == "sym":
        return _inserted_symbol(element)
    if element.tag == "object":  # an equation of the old editor
        return _UNREAD
    return _CHARACTERS.get(element.tag, "")


def _inserted_symbol(element: Element) -> str:
    """Gives the character that "Insert Symbol" has stored as a font and a code."""
    code = int(element.get("char", "0"), 16)
    if element.get("font") == "Symbol" and code % 0x100 in SYMBOL_FONT:
        return SYMBOL_FONT[code % 0x100]
    return chr(code) if code < _PRIVATE_AREA else _UNREAD


def _equation(element: Element | None) -> str:
    """Writes a formula of Word's equation editor as plain text, such as "u_c" or "a/√3"."""
    if element is None or element.tag in _NOT_SHOWN:
        return ""

    def part(name: str) -> str:
        return _equation(element.find(name))

    match element.tag:
        case "t":
            return element.text or ""
        case "sSub" | "sSup" | "sSubSup":
            return part("e") + subscript(part("sub")) + superscript(part("sup"))
        case "rad":  # a root
            return superscript(part("deg")) + "√" + grouped(part("e"))
        case "f":  # a fraction
            return f"{grouped(part('num'))}/{grouped(part('den'))}"
        case "d":  # brackets
            inside = ", ".join(map(_equation, element.findall("e")))
            return _value(element, "dPr/begChr", "(") + inside + _value(element, "dPr/endChr", ")")
        case "nary":  # a sum or an integral
            return f"{_value(element, 'naryPr/chr', '∫')} {part('e')}"
    return "".join(map(_equation, element))
