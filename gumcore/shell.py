"""A command as the user's own shell wants it, so that it can be pasted and run again."""

import os
import re
import shlex
import sys
from collections.abc import Iterable, Mapping
from pathlib import Path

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


def installing(*packages: str) -> str:
    """The command that adds packages to this very Python, however gumcore was installed."""
    environment = Path(sys.prefix)
    if (environment / "pipx_metadata.json").exists():
        return command_line(["pipx", "inject", environment.name, *packages])
    if _is_made_by_uv(environment):  # which has no pip
        return command_line(["uv", "pip", "install", "--python", sys.executable, *packages])
    return command_line(["python", "-m", "pip", "install", *packages])


def _is_made_by_uv(environment: Path) -> bool:
    settings = environment / "pyvenv.cfg"
    lines = settings.read_bytes().splitlines() if settings.exists() else []
    return any(line.startswith(b"uv =") for line in lines)


def _for_cmd(word: str) -> str:
    """A doubled quotation mark, unlike one after a backslash, keeps & and < within the quotes."""
    return '"' + _BEFORE_QUOTE.sub(r"\1\1\2", word).replace('"', '""') + '"'


def _for_powershell(word: str) -> str:
    """Double quotes serve in cmd.exe too, so they are taken unless PowerShell would look inside."""
    if re.search('[$`"“”„]', word):
        return "'" + _POWERSHELL_QUOTES.sub(r"\g<0>\g<0>", word) + "'"
    return f'"{word}"'
