"""The text of a file that may have been saved in any code page."""

import re
from typing import NamedTuple

from gumcore import files
from gumcore.errors import InputError, quoted

# Those in which whole words lie beyond ASCII. Between Latin ones, a few names cannot decide.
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
# Its commonest characters begin with bytes that elsewhere are punctuation.
_SHIFT_JIS = re.compile(rb"(?:[\x81-\x9f][\x40-\xfc]){3}")
_UNDEFINED_IN_1252 = re.compile(rb"[\x81\x8d\x8f\x90\x9d]")
# Characters that are others in the code pages of central Europe, Turkey, the Baltic and DOS.
_DOUBTFUL = re.compile(
    "[ÀÃÅÆÈÊÌÏÐÑÒÕØÙÛÝÞàãåæèêìïðñòõøùûýþÿŒœŸ£¥¹¾¿¡¯ƒ\ufffd]|(?<=[a-z])[³„”][a-z]"
)
# Where the languages of western Europe have them.
_WESTERN = re.compile(r"ão|õe|[aeiou]ñ[aeiou]|(?<!\w)[àèØ](?!\w)|tà\b|è[a-z]{1,2}e|ès\b|ê[mnst]")


class Decoded(NamedTuple):
    text: str
    code_page: str = ""  # if it is not Unicode
    warning: str = ""


def decoded(content: bytes) -> Decoded:
    try:
        text, encoding = files.decode(content)
    except InputError:
        if re.search(rb"[\0-\x08]", content) or not _may_be_other_code_page(content):
            raise
        text, encoding = content.decode("cp1252", "replace"), "cp1252"
    if encoding != "cp1252":
        return Decoded(text)
    if encoding := _of_other_script(content):
        text, name = content.decode(encoding, "replace"), _OTHER_SCRIPTS[encoding]
        return Decoded(text, name, _warning(text, re.compile(r"[^\0-\x7f]"), name))
    return Decoded(text, "Windows-1252", _warning(text, _DOUBTFUL, "Windows-1252"))


def _may_be_other_code_page(content: bytes) -> bool:
    """And is not UTF-8 with a few bytes damaged."""
    text = content.decode("utf-8", "replace")
    is_mostly_utf8 = 2 * text.count("\ufffd") < len(re.findall(r"[^\0-\x7f]", text))
    return not is_mostly_utf8 and bool(_UNDEFINED_IN_1252.search(content))


def _of_other_script(content: bytes) -> str:
    if _SHIFT_JIS.search(content) and "\ufffd" not in content.decode("cp932", "replace"):
        return "cp932"
    if not _WORD_OF_OTHER_SCRIPT.search(content):
        return ""
    import charset_normalizer

    words = b" ".join(re.findall(rb"[^\0- ,;]*[\x80-\xff][^\0- ,;]*", content[:100_000]))
    matches = charset_normalizer.from_bytes(words, cp_isolation=list(_OTHER_SCRIPTS))
    # Cyrillic capitals are also half-width katakana, which no one writes names in.
    likely = [match for match in matches if not re.search("[\uff61-\uff9f]", str(match))]
    return next((match.encoding for match in likely if match.encoding in _OTHER_SCRIPTS), "")


def _warning(text: str, doubtful: re.Pattern[str], name: str) -> str:
    words = (word[0] for word in re.finditer(r'[^\s,;|"]+', text) if not word[0].isascii())
    example = next((word for word in words if doubtful.search(_WESTERN.sub("", word))), "")
    if not example:
        return ""
    return (
        f"The file is not in UTF-8, and is read as {name}. If names such as {quoted(example)} "
        "are wrong, save it in UTF-8."
    )
