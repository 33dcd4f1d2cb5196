"""Options that are written as NAME=VALUE."""

from gumcore.errors import InputError, Place, quoted


def _pairs(texts: list[str] | None, name: str, example: str) -> list[tuple[str, str]]:
    pairs = []
    for text in texts or []:
        left, equals, right = (part.strip() for part in text.partition("="))
        if not (left and equals and right):
            fix = f'Write it as in {name} "{example}".'
            raise InputError(
                f'{quoted(text)} needs something on both sides of "=".', fix, Place(name)
            )
        pairs.append((left, right))
    return pairs


def assignments(texts: list[str] | None, name: str, example: str = "L=80 mm") -> dict[str, str]:
    """The value of each name. `name` is that of the option, for messages."""
    result: dict[str, str] = {}
    for left, right in _pairs(texts, name, example):
        if left in result:
            raise InputError(f"{quoted(left)} is given twice.", "Keep one.", Place(name))
        result[left] = right
    return result


def columns(
    texts: list[str] | None, name: str = "--column", example: str = "u=Std. dev."
) -> dict[str, list[str]] | None:
    """The headings that are given for each role, or None if there are none."""
    result: dict[str, list[str]] = {}
    for role, heading in _pairs(texts, name, example):
        result.setdefault(role, []).append(heading)
    return result or None
