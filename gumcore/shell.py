"""A command as the user's own shell wants it, so that it can be pasted and run again."""

import os
import re
import shlex
from collections.abc import Iterable, Mapping

# A word that neither cmd.exe nor PowerShell would change. PowerShell splits "-o.x" at its dot.
_PLAIN_ON_WINDOWS = re.compile(r"-[\w-]+|\w[\w./\\:+-]*|\.[\w./\\-]*")
_POWERSHELL_QUOTES = re.compile("['‘’‚‛]")
# Backslashes before a quotation mark, or before the one that will end the word.
_BEFORE_QUOTE = re.compile(r'(\\+)("|$)')


def is_posix(environment: Mapping[str, str] = os.environ) -> bool:
    """Only Windows sets COMSPEC. There, Git Bash sets MSYSTEM."""
    return "COMSPEC" not in environment or "MSYSTEM" in environment


def command_line(words: Iterable[str], environment: Mapping[str, str] = os.environ) -> str:
    """Of the two shells of Windows, only cmd.exe sets PROMPT."""
    if is_posix(environment):
        return shlex.join(words)
    quoted = _for_cmd if "PROMPT" in environment else _for_powershell
    return " ".join(w if _PLAIN_ON_WINDOWS.fullmatch(w) else quoted(w) for w in words)


def _for_cmd(word: str) -> str:
    """A doubled quotation mark, unlike one after a backslash, keeps & and < within the quotes."""
    return '"' + _BEFORE_QUOTE.sub(r"\1\1\2", word).replace('"', '""') + '"'


def _for_powershell(word: str) -> str:
    """Double quotes serve in cmd.exe too, so they are taken unless PowerShell would look inside."""
    if re.search('[$`"“”„]', word):
        return "'" + _POWERSHELL_QUOTES.sub(r"\g<0>\g<0>", word) + "'"
    return f'"{word}"'
