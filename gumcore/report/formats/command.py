"""Breaks a command into lines that fit a page, and that a shell reads as one when pasted."""

import re

from gumcore import shell

_LONGEST_LINE = 84  # characters, without the sign that continues it
_LONGEST_PIECE = 70  # a PDF has invisible spaces in any word that is much longer
# A word, in which quotes may hold spaces. A short option takes its value along: -o 'a b.pdf'
_WORD = re.compile(r"""(?:-\w )?(?:'[^']*'|"[^"]*"|\S)+""")


def continued_lines(command: str) -> list[str]:
    """The shells of Windows do not continue a line by a backslash, so theirs stays whole."""
    if not shell.is_posix() or len(command) <= _LONGEST_PIECE:
        return [command]
    lines = [""]
    for word in _WORD.findall(command):
        if lines[-1] and len(lines[-1] + word) > _LONGEST_LINE:
            lines.append("")
        # Within quotes, a backslash would be part of the word.
        while len(word) > _LONGEST_PIECE and "'" not in word:
            lines[-1] += word[:_LONGEST_PIECE]
            lines.append("")
            word = word[_LONGEST_PIECE:]
        lines[-1] += f"{word} "
    return [*(f"{line}\\" for line in lines[:-1]), lines[-1].rstrip()]
