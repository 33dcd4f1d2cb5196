"""The text of a file that may have been saved in any code page."""

import re
from typing import NamedTuple

from gumcore import files
from gumcore.errors import InputError, quoted

# The code pages in which whole words lie beyond ASCII. Those of the Latin script are not told
# apart, since a few names are too little to decide by.
_OTHER_SCRIPTS = {
    "cp1251": "Windows-1251 (Cyrillic)",
    "cp1253": "Windows-1253 (Greek)",
    "gb18030": "GB 18030 (Chinese)",
    "cp932": "Shift JIS (Japanese)",
    "cp949": "Windows-949 (Korean)",
    "big5": "Big5 (Chinese)",
}
# Four bytes beyond ASCII in a row, or three characters of two bytes each.
_WORD_OF_OTHER_SCRIPT = re.compile(rb"[\xc0-\xff]{4}|(?:[\x81-\xfe][\x40-\xfe]){2}[\x81-\xfe]{2}")
# Three characters of Japanese. The commonest begin with bytes that elsewhere are punctuation.
_SHIFT_JIS = re.compile(rb"(?:[\x81-\x9f][\x40-\xfc]){3}")
_UNDEFINED_IN_1252 = re.compile(rb"[\x81\x8d\x8f\x90\x9d]")
# Characters that are others in the code pages of central Europe, Turkey, the Baltic and DOS.
_DOUBTFUL = re.compile(
    "[ÀÃÅÆÈÊÌÏÐÑÒÕØÙÛÝÞàãåæèêìïðñòõøùûýþÿŒœŸ£¥¹¾¿¡¯ƒ\ufffd]|(?<=[a-z])[³„”][a-z]"
)
# Spellings in which western languages have those characters, as in São, España and Genève.
_WESTERN = re.compile(r"ão|õe|[aeiou]ñ[aeiou]|(?<!\w)[àèØ](?!\w)|tà\b|è[a-z]{1,2}e|ès\b|ê[mnst]")

_CONTROL_BYTE = re.compile(rb"[\0-\x08]")  # no text has one
_BEYOND_ASCII = re.compile(r"[^\0-\x7f]")
# A word, between spaces, commas or semicolons, that has a byte beyond ASCII.
_WORD_BEYOND_ASCII = re.compile(rb"[^\0- ,;]*[\x80-\xff][^\0- ,;]*")
_WORD = re.compile(r'[^\s,;|"]+')
_HALF_WIDTH_KATAKANA = re.compile("[\uff61-\uff9f]")
_SAMPLE_BYTES = 100_000


class Decoded(NamedTuple):
    text: str
    code_page: str = ""  # if it is not Unicode
    warning: str = ""


def decoded(content: bytes) -> Decoded:
    """Reads the bytes as Unicode if they are, else in another script, else as Windows-1252."""
    try:
        text, encoding = files.decode(content)
    except InputError:
        if _CONTROL_BYTE.search(content) or not _may_be_other_code_page(content):
            raise
        text, encoding = content.decode("cp1252", "replace"), "cp1252"
    if encoding != "cp1252":
        return Decoded(text)
    if encoding := _of_other_script(content):
        text, name = content.decode(encoding, "replace"), _OTHER_SCRIPTS[encoding]
        return Decoded(text, name, _warning(text, _BEYOND_ASCII, name))
    return Decoded(text, "Windows-1252", _warning(text, _DOUBTFUL, "Windows-1252"))


def _may_be_other_code_page(content: bytes) -> bool:
    """Tells whether it is neither Windows-1252 nor UTF-8 with a few bytes damaged."""
    text = content.decode("utf-8", "replace")
    is_mostly_utf8 = 2 * text.count("\ufffd") < len(_BEYOND_ASCII.findall(text))
    return not is_mostly_utf8 and bool(_UNDEFINED_IN_1252.search(content))


def _of_other_script(content: bytes) -> str:
    """Gives the one of _OTHER_SCRIPTS that the bytes are in, or ""."""
    if _SHIFT_JIS.search(content) and "\ufffd" not in content.decode("cp932", "replace"):
        return "cp932"
    if not _WORD_OF_OTHER_SCRIPT.search(content):
        return ""
    import charset_normalizer

    words = b" ".join(_WORD_BEYOND_ASCII.findall(content[:_SAMPLE_BYTES]))
    matches = charset_normalizer.from_bytes(words, cp_isolation=list(_OTHER_SCRIPTS))
    # Cyrillic capitals are also half-width katakana, which no one writes names in.
    likely = [match for match in matches if not _HALF_WIDTH_KATAKANA.search(str(match))]
    return next((match.encoding for match in likely if match.encoding in _OTHER_SCRIPTS), "")


def _warning(text: str, doubtful: re.Pattern[str], name: str) -> str:
    """Warns with the first word whose letters are in doubt. It gives "" if there is none."""
    words = (word[0] for word in _WORD.finditer(text) if not word[0].isascii())
    example = next((word for word in words if doubtful.search(_WESTERN.sub("", word))), "")
    if not example:
        return ""
    return (
        f"The file is not in UTF-8, and is read as {name}. If names such as {quoted(example)} "
        "are wrong, save it in UTF-8."
    )
