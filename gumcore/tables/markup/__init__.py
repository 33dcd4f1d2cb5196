"""A cell's text without its markup: emphasis, tags, entities, LaTeX and Symbol-font glyphs.

Start at `plain`, which every carrier calls. It leaves LaTeX to `maths`, and subscripts and
superscripts to `scripts`.

Only what is surely markup goes. NIST*, u_c, 2*x, <0.1 and $5 stay as they are.
"""

import html
import re
import unicodedata

from gumcore import limits
from gumcore.tables.markup.maths import from_latex
from gumcore.tables.markup.scripts import PRIVATE_SYMBOLS, subscript, superscript

_MAY_HAVE_MARKUP = re.compile(r"[<&$\\{*_`]")
_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u2060\u2061\u2062\u2063\u00ad"))
_FULL_WIDTH = {code: chr(code - 0xFEE0) for code in range(0xFF01, 0xFF5F)}
_LIGATURES = {code: unicodedata.normalize("NFKC", chr(code)) for code in range(0xFB00, 0xFB05)}
# Equation editors have alphabets of their own, in which an italic u is another character than u.
_MATHS_LETTERS = {c: unicodedata.normalize("NFKC", chr(c)) for c in range(0x1D400, 0x1D800)}
_CHARACTERS = _INVISIBLE | _FULL_WIDTH | _LIGATURES | _MATHS_LETTERS | PRIVATE_SYMBOLS
_CHARACTERS |= {ord("ℎ"): "h", ord("∆"): "Δ"}

# A formula between its delimiters. Whichever group matches holds the formula.
_MATHS = re.compile(
    r"""\$\$(.+?)\$\$ | \\\((.+?)\\\) | <math\b[^<>]*>(.*?)</math>
      | (?<!\\)\$(\S|\S[^$]*?[^\s\\])\$(?![\d])   # no space inside either $, unlike in "$5 to $9"
      | (?<!\\)\$([\\^_][^$]*)\$                  # $\pm$0.5
      | (?<!\S)\$[ ]([^$]+)[ ]\$(?!\S)            # $ u_c $""",
    re.VERBOSE,
)
# LaTeX with no $ around it: \mu, a thin space \, or the braces of u_{c} and 0{,}5.
_BARE_LATEX = re.compile(r"\\[a-zA-Z]{2}|\\[,;]|[_^]\{|\{[,.]\}")
# A path of Windows, whose backslashes begin no commands: C:\data or \\server.
_PATH = re.compile(r"[A-Za-z]:\\|^\\\\")
# The end of a tag, with any attributes: ` class="x">` or `/>`.
_ATTRIBUTES = r"(?:\s+[\w:-]+\s*=[^<>]*)?\s*/?>"
# Tags that change only the look, such as <b> and </span>.
_STYLE_TAG = re.compile(
    rf"</?(?:[biua]|em|strong|span|font|small|big|var|code|tt|mark|nobr|ins){_ATTRIBUTES}", re.I
)
# Tags that part words, such as <br> and </p>.
_BREAK_TAG = re.compile(rf"</?(?:br|p|div|li|ul|ol|center|h[1-6]){_ATTRIBUTES}", re.I)
_SCRIPT_TAG = re.compile(rf"<(sub|sup){_ATTRIBUTES}([^<>]*)</\1>", re.I)  # <sup>-6</sup>
# The middle of an exponent that was typed in two goes: <sup>-</sup><sup>6</sup>.
_SCRIPT_REOPENED = re.compile(r"</(su[bp])><\1>")
_SPACE_BEFORE_SUBSCRIPT = re.compile(r"\s+(?=<sub>)")
_ENTITY = re.compile(r"&#?\w+;")  # &micro; or &#181;
# Markdown's *italic*, **bold** and `code`.
_EMPHASIS = re.compile(
    r"""(?<![^\s(\[/|·±=])(\*{1,3}|_{1,3}|`)   # it opens a word,
        (?![\s*_])(.+?)(?<![\s*\\])\1          # holds text with no space at either end,
        (?![^\s)\].,:;/|·_(=⁰¹²³⁴-⁹⁻])         # and closes a word""",
    re.VERBOSE,
)
_ESCAPE = re.compile(r"\\([*_|$%&#<>\[\]~])")  # a sign that a backslash protects, such as \%


def plain(text: str) -> str:
    """Gives the text on one line and without markup: "u_c" for "**u<sub>c</sub>**"."""
    text = " ".join(text[: limits.MARKUP_LENGTH].split())
    if _MAY_HAVE_MARKUP.search(text):
        text = _without_markup(text)
    if not text.isascii():
        text = unicodedata.normalize("NFC", text.translate(_CHARACTERS))
    return " ".join(text.split())[: limits.CELL_LENGTH]


def _without_markup(text: str) -> str:
    text = _ENTITY.sub(lambda entity: html.unescape(entity[0]), _without_tags(text))
    text = _MATHS.sub(lambda maths: from_latex(maths[maths.lastindex or 0]), text)
    if _BARE_LATEX.search(text) and not _PATH.search(text) and _has_paired_braces(text):
        text = from_latex(text, is_maths=False)
    for _ in range(2):  # italics within bold
        text = _EMPHASIS.sub(r"\2", text)
    return _ESCAPE.sub(r"\1", text)


def _without_tags(text: str) -> str:
    text = _BREAK_TAG.sub(" ", _STYLE_TAG.sub("", text))
    text = _SPACE_BEFORE_SUBSCRIPT.sub("", _SCRIPT_REOPENED.sub("", text))
    return _SCRIPT_TAG.sub(_script, text)


def _script(tag: re.Match[str]) -> str:
    text = html.unescape(tag[2]).translate(_CHARACTERS)
    return subscript(text) if tag[1].lower() == "sub" else superscript(text)


def _has_paired_braces(text: str) -> bool:
    return text.count("{") == text.count("}")
