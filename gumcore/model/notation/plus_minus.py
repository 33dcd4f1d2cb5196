"""A value and its uncertainty in one text: 10.0 ± 0.2 mm, or 123.4(2.1) g as in GUM 7.2.2."""

import re
from decimal import Decimal
from typing import NamedTuple

from gumcore.errors import InputError, quoted
from gumcore.model.quantities import parse_quantity

_PLUS_MINUS = r"\s*(?:±|\+/?[-−])\s*"  # ±, +/- or +-
_DIGITS = r"[-+−]?\s*\d[\d ]*(?:\.[\d ]*)?"  # such as -50 000.623
# 123.4(2.1) g, or 123.4(21) g
_CONCISE = re.compile(rf"(?P<value>{_DIGITS})\((?P<spread>\d+(?:\.\d+)?)\)(?P<rest>.*)")
# (10.0 ± 0.2) mm, or (11.5 ± 1.0)e-6 1/K
_BRACKETED = re.compile(rf"\((?P<value>{_DIGITS}){_PLUS_MINUS}(?P<spread>[\d. ]+)\)(?P<rest>.*)")
# A ± after anything, or digits in parentheses after a digit.
_UNCERTAINTY = re.compile(rf"\S{_PLUS_MINUS}|\d\s?\(\d[\d.,]*\)")
# An ending such as ", k = 2", " at k=2" or " (k = 2, 95 %)".
_COVERAGE_FACTOR = re.compile(
    r"[\s,;]*\(?\s*(?:at\s+)?\bk\s*=\s*(\d+(?:\.\d+)?)(?:,\s*[\d.]+\s*%)?\s*\)?$"
)
_MANTISSA = re.compile(r"([\d.]+)\s*(?:[eE]|[×x·*]\s*10)")  # the 1.5 of 1.5e-6 or 1.5 × 10⁻⁶


class Stated(NamedTuple):
    """The parts of a value with its uncertainty, each as a text of its own."""

    value: str
    spread: str
    k: str = ""
    is_concise: bool = False  # in parentheses, which by the GUM hold a standard uncertainty
    doubt: str = ""


def has_uncertainty(text: str) -> bool:
    is_formula = text.lstrip().startswith("=")
    return not is_formula and bool(_UNCERTAINTY.search(text))


def split_coverage_factor(text: str) -> tuple[str, str]:
    """A text without the "(k = 2)" at its end, and that k."""
    stated = _COVERAGE_FACTOR.search(text.rstrip())
    return (text[: stated.start()], stated[1]) if stated else (text, "")


def split_uncertainty(text: str, has_own_unit: bool = False) -> Stated:
    """The parts of a value with its uncertainty. `has_own_unit` says that a key gives its unit."""
    text, k = split_coverage_factor(text.strip())
    if match := _CONCISE.fullmatch(text):
        digits, spread, rest = match["value"].strip(), match["spread"], match["rest"]
        if "." not in spread:  # it refers to the last digits
            decimals = len(digits.partition(".")[2].replace(" ", ""))
            spread = f"{Decimal(spread).scaleb(-decimals):f}"
        return Stated(digits + rest, spread + rest, k, is_concise=True)
    if match := _BRACKETED.fullmatch(text):
        rest = match["rest"]
        return Stated(match["value"].strip() + rest, match["spread"].strip() + rest, k)
    parts = re.split(_PLUS_MINUS, text)
    if len(parts) != 2 or not all(parts):
        raise InputError(
            f"{quoted(text)} is not a value with its uncertainty.",
            'Write it like "10.0 ± 0.2 mm" or "123.4(2.1) g", with decimal points.',
        )
    value, spread = parts
    if has_own_unit or parse_quantity(value).unit.symbol:
        return Stated(value, spread, k)
    return _with_shared_unit(value, spread)._replace(k=k)


def _with_shared_unit(value: str, spread: str) -> Stated:
    """The unit after 10.0 ± 0.2 is that of both."""
    number, width = parse_quantity(value).number, parse_quantity(spread)
    unit = width.unit.symbol
    if width.unit.is_ratio:
        raise InputError(
            f"in {quoted(f'{value} ± {spread}')}, the {unit} could belong to both numbers, or make "
            "the uncertainty relative.",
            f'Write "{value} {unit} ± {spread}" for the first, or {{value: {value}, u: {spread}}}.',
        )
    doubt = ""
    mantissa = _MANTISSA.match(spread)
    value_has_power = any(mark in value for mark in "eE×x·*")
    if mantissa and not value_has_power and 2 * float(mantissa[1]) <= abs(number):
        doubt = (
            f"In {quoted(f'{value} ± {spread}')}, the power of ten is read as that of the "
            'uncertainty alone. If it belongs to both, write it like "(11.5 ± 1)e-6". If not, '
            'give "value" and "u" apart.'
        )
    return Stated(f"{value} {unit}".strip(), spread, doubt=doubt)
