"""The many ways in which people type a unit, and those of them that could mean two things."""

import re

from gumcore.errors import InputError, quoted

SUPERSCRIPT_DIGITS = "⁰¹²³⁴⁵⁶⁷⁸⁹"
SUPERSCRIPTS = SUPERSCRIPT_DIGITS + "⁻⁺"
FROM_SUPERSCRIPTS = str.maketrans(SUPERSCRIPTS, "0123456789-+")
TO_SUPERSCRIPTS = str.maketrans("0123456789-+", SUPERSCRIPTS)

CELSIUS = ("°C", "℃", "degC", "celsius", "Celsius", "degree_Celsius")
FAHRENHEIT = ("°F", "℉", "degF", "fahrenheit", "Fahrenheit", "degree_Fahrenheit")

_HUMIDITY = r"(?:[Rr]\.?[HhF]\.?|HR)(?!\w)"  # RH, r.h., rF or HR
# A unit such as %, % RH or ppm.
RATIO = re.compile(rf"%(\s?{_HUMIDITY})?|‰|percent|permille|ppm|PPM|ppb")

# Patterns and what they become, in this order. [^\W\d] is any letter.
_RESPELLINGS = (
    ("[−–]", "-"),
    ("[º˚]", "°"),
    ("μ", "µ"),  # the Greek letter becomes the micro sign
    (r"(?<=°)\s(?=[CFKcf]\b)|(?<=deg)\s(?=[CF]\b)", ""),  # ° C, deg C
    (r"^([mµ])(?:°C|degC)$", r"\1K"),  # m°C
    (r"^m°$", "mdeg"),
    (rf"%\s?{_HUMIDITY}", "%RH"),
    (r"\b([cm]?m|in|ft)\s?(?:H[2₂]O|w\.?c\.?(?!\w))", r"\1H2O"),  # mm H₂O, in w.c.
    (r"\b([cm]m|in) Hg\b", r"\1Hg"),  # mm Hg
    (r"^r(?=\s*/\s*(?:min|s)$)", "rev"),  # r/min
    (r"\sper\s", "/"),
    (r"(?<=[^\W\d])[-.](?=[^\W\d])|[∙•]", "·"),  # ft-lbf, mPa.s
)

# µ" could be a microinch or a microsecond of arc.
_MICRO_AND_QUOTE = re.compile(r"[µμu](?:[\"″”]|'')")
# In ft-lb or oz.in, the pound or ounce could be a force or a mass.
_TORQUE_OR_MASS = re.compile(r"(?:ft|in)[-.](?:lbs?|oz)|(?:lbs?|oz)[-.](?:ft|in)")
_MILLI_OR_METRE = re.compile(
    r"""(?<!\w)m(?P<with_power>s)(?=(?:\^|\*\*)?\(?[-⁻])  # ms^-2
        |/\s*m(?P<after_slash>[sK])(?![^\W\d])            # W/mK
    """,
    re.VERBOSE,
)


def respelt(text: str) -> str:
    """The unit in the one spelling that the grammar reads."""
    for pattern, replacement in _RESPELLINGS:
        text = re.sub(pattern, replacement, text)
    return text


def refuse_ambiguous(text: str) -> None:
    if _MICRO_AND_QUOTE.fullmatch(text):
        fix = 'Write "µin" for the microinch, or "µarcsec".'
    elif _TORQUE_OR_MASS.fullmatch(text):
        fix = 'For a torque, write "lbf" or "ozf". For a mass times a length, put a space between.'
    else:
        return
    raise InputError(f"the unit {quoted(text)} is ambiguous.", fix)


def doubt_about_milli(text: str) -> str:
    """A warning if the unit divides by ms or mK, whose m may be meant as the metre."""
    match = _MILLI_OR_METRE.search(respelt(text))
    if match is None:
        return ""
    symbol = match["with_power"] or match["after_slash"]
    name = "millisecond" if symbol == "s" else "millikelvin"
    apart = f"m {symbol}" if match["with_power"] else f"(m {symbol})"
    return (
        f'In {quoted(text)}, "m{symbol}" is read as the {name}. Write "{name}" if you mean that. '
        f'If m is the metre, write "{apart}".'
    )
