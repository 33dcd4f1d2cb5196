"""A number with its unit, as people write one."""

import functools
import re
from dataclasses import dataclass
from fractions import Fraction

from gumcore import limits
from gumcore.errors import InputError, quoted
from gumcore.model.units import FROM_SUPERSCRIPTS, NO_UNIT, Unit, parse_unit

_LARGEST_EXPONENT = 300

_NUMBER = re.compile(
    r"""(?P<sign>[-+]?)\s*
        (?P<digits>
            (?:\d{1,3}(?:[ _]\d{3})+(?!\d)|\d+|(?=\.\d))  # 50 000, 50000, or nothing before .5
            (?:\.(?:(?:\d{3}[ _])+\d{1,4}(?![\d/])|\d*))?  # .000 623 or .000623
        )
        (?:[eE](?P<exponent>[-+]?\d+)  # e-6
          |\s*[×x·⋅*]\s*10(?:\^|\*\*|(?=[⁻⁺⁰¹²³⁴-⁹]))(?P<power>[-+⁻⁺]?[\d⁰¹²³⁴-⁹]+)  # × 10⁻⁶
        )?""",
    re.VERBOSE,
)
# The same, without its first line and its groups' names, to stand within another verbose pattern.
UNSIGNED_NUMBER = re.sub(r"\?P<\w+>", "?:", _NUMBER.pattern.partition("\n")[2])
# An angle such as 30° 15′ 10″, of which any part may be missing.
_SEXAGESIMAL = re.compile(
    r"""(?P<sign>[-+]?)\s*(?:(?P<degrees>\d+)\s*[°º]\s*)?
        (?:(?P<minutes>\d+(?:\.\d+)?)\s*['′’](?!['′’])\s*)?
        (?:(?P<seconds>\d+(?:\.\d+)?)\s*(?:["″”]|['′’]{2}))?""",
    re.VERBOSE,
)
_DECIMAL_COMMA = re.compile(r"^[-+]?,\d|\d,\d")  # ,5 or 1,5
# What follows a number, and is more arithmetic instead of a unit.
_NOT_A_UNIT = re.compile(
    r"""(?!1\s*/|1$)[\d.^*]  # a second number or a power, though 1/K and 1 are units
        |[-+±×]
        |\(\d+\)             # the uncertainty of 123.4(21)
        |/\s*\d              # a fraction such as 1/3
    """,
    re.VERBOSE,
)
_SEPARATOR = re.compile(r";|(?<!\d),|,(?!\d)")  # any comma but one between two digits
# The same, without its sign and its named groups, to stand within another verbose pattern.


@dataclass(frozen=True)
class Quantity:
    number: Fraction
    unit: Unit = NO_UNIT

    @functools.cached_property
    def si(self) -> float:
        return self.unit.to_si(self.number)

    @classmethod
    def from_si(cls, value: float | Fraction, unit: Unit) -> "Quantity":
        return cls((Fraction(value) - unit.offset) / unit.factor, unit)

    def with_default_unit(self, unit: Unit) -> "Quantity":
        return self if self.unit.symbol else Quantity(self.number, unit)

    def converted(self, unit: Unit) -> "Quantity":
        return Quantity.from_si(self.number * self.unit.factor + self.unit.offset, unit)


@functools.lru_cache(maxsize=4096)
def parse_quantity(text: str) -> Quantity:
    """The number, exactly as its digits give it, and the unit of a text such as "11.5e-6 1/K"."""
    if len(text) > limits.QUANTITY_LENGTH:
        raise InputError(
            f"{quoted(text)} is longer than the limit of {limits.QUANTITY_LENGTH} characters.",
            'Write one number and its unit, such as "50.000623 mm".',
        )
    plain = re.sub("[−–‐‑]", "-", text.strip())
    if _DECIMAL_COMMA.search(plain):
        raise decimal_comma(text)
    if angle := _sexagesimal(plain):
        return angle
    match = _NUMBER.match(plain)
    rest = plain[match.end() :].strip() if match else ""
    if match is None or _NOT_A_UNIT.match(rest):
        raise InputError(
            f"{quoted(text)} is not a number with an optional unit.",
            'Write one like "11.5e-6 1/K", or start a formula with "=", as in "= L/2".',
        )
    exponent = int((match["exponent"] or match["power"] or "0").translate(FROM_SUPERSCRIPTS))
    if abs(exponent) > _LARGEST_EXPONENT:
        cause = f"the exponent of {quoted(text)} is beyond ±{_LARGEST_EXPONENT}."
        raise InputError(cause, "Check the exponent.")
    digits = Fraction(match["sign"] + re.sub("[ _]", "", match["digits"]))
    return Quantity(digits * Fraction(10) ** exponent, parse_unit(rest))


def _sexagesimal(text: str) -> Quantity | None:
    """An angle such as 30° 15′ 10″, in the smallest of its units."""
    match = _SEXAGESIMAL.fullmatch(text)
    if match is None:
        return None
    parts = [match[name] for name in ("degrees", "minutes", "seconds")]
    if parts.count(None) > 1:
        return None
    degrees, minutes, seconds = (Fraction(part or 0) for part in parts)
    if seconds >= 60 or (match["degrees"] and minutes >= 60):
        raise InputError(f"{quoted(text)} has 60 or more minutes or seconds.", "Check the angle.")
    total = (degrees * 3600 + minutes * 60 + seconds) * (-1 if match["sign"] == "-" else 1)
    if match["seconds"] is None:
        return Quantity(total / 60, parse_unit("′"))
    return Quantity(total, parse_unit("″"))


def split_list(text: str) -> list[str]:
    """The items of "1 mm, 2 mm". A comma between two digits stays, to be refused by name."""
    return [item.strip() for item in _SEPARATOR.split(text)]


def decimal_comma(text: str) -> InputError:
    return InputError(
        f"{quoted(text)} seems to have a decimal comma.",
        "Write decimals with a point (1.5) and no thousands separator, "
        "and put a space after a comma that separates two numbers.",
    )
