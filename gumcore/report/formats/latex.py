"""LaTeX to be read with \\input. It has no pictures."""

import unicodedata

from gumcore.errors import printable
from gumcore.model.units import FROM_SUPERSCRIPTS, SUPERSCRIPTS
from gumcore.report.document import (
    BOLD_TONES,
    Block,
    Document,
    Equations,
    Heading,
    Listing,
    Paragraph,
    Table,
    TableRow,
    in_full,
)
from gumcore.report.formats.layout import scale_for_page, split, wrapped_widths
from gumcore.report.formats.mathematics import Notation, terms_of

_WIDTH = 85  # characters of small type across a page
_PREAMBLE = r"% Needs \usepackage[T1]{fontenc} and \usepackage{amsmath,amssymb,booktabs,longtable}."
_IN_TEXT = {
    **{mark: f"\\{mark}" for mark in "#$%&_{}"},
    **{mark: f"{{{mark}}}" for mark in "[]*-`'"},  # which could join the \\ or the mark before
    "\\": r"\textbackslash{}",
    "^": r"\textasciicircum{}",
    "~": r"\textasciitilde{}",
    '"': r"\textquotedbl{}",
}
_IN_MATHEMATICS = {
    **{mark: f"^{{{mark.translate(FROM_SUPERSCRIPTS)}}}" for mark in SUPERSCRIPTS},
    **{mark: mark for mark in "<>|"},
    "′": "'",
    "″": "''",
    "−": "-",
    "∞": r"\infty",
    "∂": r"\partial",
    "√": r"\surd",
    "≤": r"\le",
    "≥": r"\ge",
    "⋅": r"\cdot",
    "∆": r"\Delta",
    "✖": r"\times",
    "▲": r"\blacktriangle",
}
_LIKE_LATIN = "ΑΒΕΖΗΙΚΜΝΟΡΤΧο"  # for which TeX has no command


def _character(character: str) -> str:
    if character in _LIKE_LATIN:
        return "ABEZHIKMNOPTXo"[_LIKE_LATIN.index(character)]
    name = unicodedata.name(character, "").replace("LAMDA", "LAMBDA").split()
    if name[:1] == ["GREEK"] and len(name) == 4 and name[2] == "LETTER":
        return rf"\ensuremath{{\{name[3].lower() if name[1] == 'SMALL' else name[3].title()}}}"
    if character in _IN_MATHEMATICS:
        return rf"\ensuremath{{{_IN_MATHEMATICS[character]}}}"
    return _IN_TEXT.get(character, character)


def _text(text: str) -> str:
    words = (
        (r"\allowbreak{}" if len(word) > 23 else "").join(map(_character, word))
        for word in printable(text).split(" ")
    )
    return " ".join(words)


_LATEX = Notation(
    name=lambda text: rf"\textit{{{_text(text)}}}",
    text=lambda text: rf"\text{{{_text(text)}}}",
    operator=lambda text: {"−": "-", "·": r"\cdot "}.get(text, text),
    fraction=r"\frac{{{}}}{{{}}}",
    power="{{{}}}^{{{}}}",
    subscript="{{{}}}_{{{}}}",
    root=r"\sqrt{{{}}}",
    brackets=r"\left({}\right)",
)


def latex_file(document: Document) -> bytes:
    return ("\n\n".join([_PREAMBLE, *filter(None, map(_block, in_full(document)))]) + "\n").encode()


def _block(block: Block) -> str:
    match block:
        case Heading():
            return rf"\{'sub' * (block.level - 1)}section*{{{_text(block.text)}}}"
        case Paragraph():
            return rf"\noindent {_toned(block.text, block.tone)}"
        case Equations():
            lines = (r"\allowbreak ".join(terms_of(line, _LATEX)) for line in block.lines)
            return "\n".join(
                rf"\begin{{flushleft}}$\displaystyle {line}$\end{{flushleft}}" for line in lines
            )
        case Listing():
            return "\n".join(
                [r"\begin{flushleft}", "\\\\\n".join(map(_text, block.lines)), r"\end{flushleft}"]
            )
        case Table():
            return "\n\n".join(map(_table, split(block, _WIDTH)))
    return ""


def _toned(text: str, tone: str) -> str:
    return rf"\textbf{{{_text(text)}}}" if text and tone in BOLD_TONES else _text(text)


def _table(table: Table) -> str:
    kinds = (
        "r" if column.numeric else "l" if width is None else rf"p{{{0.55 * width:.1f}em}}"
        for column, width in zip(table.columns, wrapped_widths(table, _WIDTH), strict=True)
    )
    head = _row(TableRow([column.heading for column in table.columns], "strong"))
    size = 8 * scale_for_page(table, _WIDTH + 15)
    start = (
        rf"{{\fontsize{{{size:.0f}}}{{{1.2 * size:.1f}}}\selectfont"
        rf"\setlength{{\tabcolsep}}{{0.4em}}\begin{{longtable}}[l]{{{''.join(kinds)}}}"
    )
    return "\n".join(
        [
            start,
            r"\toprule",
            head,
            r"\midrule\endhead",
            *map(_row, table.rows),
            r"\bottomrule",
            r"\end{longtable}}",
        ]
    )


def _row(row: TableRow) -> str:
    cells = (_toned(cell, row.marks.get(index, row.tone)) for index, cell in enumerate(row.cells))
    line = " & ".join(cells) + r" \\"
    if row.indented:
        line = r"\quad " + line
    return "\\midrule\n" + line if row.ruled else line
