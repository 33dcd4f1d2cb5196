"""The XML of Word's runs, fields and paragraphs. A text is always escaped, and never a field."""

import html
import re
from collections.abc import Iterable

from gumcore.errors import printable
from gumcore.report.document import Tone
from gumcore.report.typography import Span

_CHARACTER_STYLES: dict[Tone, str] = {
    "strong": "Strong",
    "statement": "Strong",
    "faint": "Faint",
    "good": "Passed",
    "bad": "Failed",
    "warning": "Doubtful",
}
# Word cannot leave text blank. These spaces are as wide as a digit and as a decimal mark.
_FIGURE_SPACE, _PUNCTUATION_SPACE = "\u2007", "\u2008"


def escaped(text: str) -> str:
    return html.escape(printable(text))


def run(span: Span, tone: Tone = "plain") -> str:
    text = span.text
    if span.is_padding:
        text = "".join(_PUNCTUATION_SPACE if mark in ". " else _FIGURE_SPACE for mark in text)
    properties = []
    if tone in _CHARACTER_STYLES:
        properties.append(f'<w:rStyle w:val="{_CHARACTER_STYLES[tone]}"/>')
    if span.is_italic:
        properties.append("<w:i/>")
    if span.is_subscript:
        properties.append('<w:vertAlign w:val="subscript"/>')
    content = f'<w:t xml:space="preserve">{escaped(text)}</w:t>'
    return f"<w:r><w:rPr>{''.join(properties)}</w:rPr>{content}</w:r>"


def runs(spans: Iterable[Span], tone: Tone = "plain") -> str:
    return "".join(_reference(span) if span.is_reference else run(span, tone) for span in spans)


def field(instruction: str, shown: str, tone: Tone = "plain") -> str:
    """A field with its present text, which Word renews when it is asked to."""
    code = f'<w:r><w:instrText xml:space="preserve"> {instruction} </w:instrText></w:r>'
    begin, separate, end = (
        f'<w:r><w:fldChar w:fldCharType="{part}"/></w:r>' for part in ("begin", "separate", "end")
    )
    return begin + code + separate + run(Span(shown), tone) + end


def _reference(span: Span) -> str:
    kind, number = span.text.split()
    if kind == "section":  # \r gives the number of the paragraph in place of its text
        return run(Span(f"{kind}\u00a0")) + field(rf"REF {_bookmark(number)} \r \h", number)
    switch = r"\r" if kind == "Appendix" else r"\* MERGEFORMAT"
    return field(rf"REF {_bookmark(span.text)} \h {switch}", span.text)


def _bookmark(number: str) -> str:
    return "_Ref_" + re.sub(r"\W", "_", number)


def bookmarked(content: str, number: str, identifier: int) -> str:
    """Content to which a reference to this number, such as "Table 3", leads."""
    start = f'<w:bookmarkStart w:id="{identifier}" w:name="{_bookmark(number)}"/>'
    return f'{start}{content}<w:bookmarkEnd w:id="{identifier}"/>'


def paragraph(content: str, style: str = "", properties: str = "") -> str:
    named = f'<w:pStyle w:val="{style}"/>' if style else ""
    return f"<w:p><w:pPr>{named}{properties}</w:pPr>{content}</w:p>"
