"""Subscripts, superscripts and the Symbol font, as plain text writes them."""

import re

_RAISED = "0123456789+-−–()abcdef"
_TO_SUPERSCRIPTS = str.maketrans(_RAISED, "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁻⁻⁽⁾ᵃᵇᶜᵈᵉᶠ")
# An exponent such as -6, or the mark of a footnote such as 1) or (a).
_EXPONENT_OR_MARK = re.compile(r"[-+−–]?\d+|\(?(\d+|[a-f])\)?")

# What needs no brackets around it: 0.5, u_c, (a + b) or √3.
_ONE_TERM = re.compile(r"[\d.,]+|[^\W\d]\w*|\([^()]*\)|√[\d.,]+")

# Adobe's encoding of the Symbol font, from 0x20 and from 0xA0.
_SYMBOL_LOW = (
    " !∀#∃%&∋()*+,−./0123456789:;<=>?≅ΑΒΧΔΕΦΓΗΙϑΚΛΜΝΟΠΘΡΣΤΥςΩΞΨΖ[∴]⊥_"
    "‾αβχδεφγηιϕκλµνοπθρστυϖωξψζ{|}~"
)
_SYMBOL_HIGH = "€ϒ′≤/∞ƒ♣♦♥♠↔←↑→↓°±″≥×∝∂•÷≠≡≈…|—↵ℵℑℜ℘⊗⊕∅∩∪⊃⊇⊄⊂⊆∈∉∠∇®©™∏√·¬∧∨⇔⇐⇑⇒⇓◊〈®©™∑"
SYMBOL_FONT = dict(enumerate(_SYMBOL_LOW, 0x20)) | dict(enumerate(_SYMBOL_HIGH, 0xA0))
# Word and PDF files keep these glyphs in Unicode's private area: √ is U+F0D6.
PRIVATE_SYMBOLS = {0xF000 + code: glyph for code, glyph in SYMBOL_FONT.items()}


def subscript(text: str) -> str:
    """Gives "_c" for "c"."""
    return _with_spaces_of(text, f"_{text.strip()}") if text.strip() else text


def superscript(text: str) -> str:
    """Gives "⁻⁶" for "-6", and "^(n+1)" for what has no raised characters."""
    raised = "".join(text.split())
    if _EXPONENT_OR_MARK.fullmatch(raised):
        raised = raised.translate(_TO_SUPERSCRIPTS)
    elif raised in ("o", "∘"):
        raised = "°"
    elif raised.strip("*†‡°′″'\")®™"):  # those are raised by nature
        raised = f"^{grouped(raised)}"
    return _with_spaces_of(text, raised)


def grouped(text: str) -> str:
    """Puts the text in brackets, unless it is one number or one name."""
    text = text.strip()
    return text if _ONE_TERM.fullmatch(text) else f"({text})"


def _with_spaces_of(original: str, text: str) -> str:
    return f"{text} " if original[-1:].isspace() else text
