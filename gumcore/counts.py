"""Options that are whole numbers, such as the trials and the seed of a run."""

import numbers
import re
import secrets

from gumcore.errors import InputError, quoted

# A count as it is typed on a command line, such as "1000000", "1e6" or "2.5E+6".
_WRITTEN_COUNT = re.compile(r"\d{1,20}(\.\d*)?([eE]\+?\d{1,2})?")


def new_seed() -> int:
    """A random seed that is short enough to be typed again."""
    return secrets.randbelow(10**9)


def whole_number(name: str, number: float | str | None, least: int, most: int) -> int | None:
    """The value of the option `name` as an integer within its bounds, or None if not given."""
    if number is None:
        return None
    given = str(number).removesuffix(".0")
    if isinstance(number, str) and _WRITTEN_COUNT.fullmatch(number):
        number = int(number) if number.isdigit() else float(number)
    if (
        isinstance(number, str)
        or not isinstance(number, numbers.Real)
        or not least <= number <= most
        or number % 1 != 0
    ):
        raise InputError(
            f"{name} cannot be {quoted(given)}.",
            f"Give a whole number from {least} to {most}.",
        )
    return int(number)
