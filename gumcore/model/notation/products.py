"""A number with its unit that is written as a product, such as 0.1/sqrt(3) mm."""

import contextlib
import re

from gumcore import limits
from gumcore.errors import InputError
from gumcore.model.notation.spelling import plain_formula
from gumcore.model.notation.terms import read_terms, tokens_of
from gumcore.model.notation.variables import has_marked_variable
from gumcore.model.quantities import Quantity, parse_quantity

# Any sign of a product, a quotient, a root or a power.
_ARITHMETIC = re.compile(r"[/*×·√π^⁻]|sqrt|\bpi\b")
_STARTS_WITH_NUMBER = re.compile(r"[\d.(√π]|pi")


def parse_amount(text: str) -> Quantity:
    """The quantity that a text gives, as a plain number or as such a product."""
    try:
        return parse_quantity(text)
    except InputError:
        if len(text) <= limits.QUANTITY_LENGTH and "," not in text and _ARITHMETIC.search(text):
            with contextlib.suppress(InputError):
                if product := _product(text.strip()):
                    return product
        raise


def _product(text: str) -> Quantity | None:
    is_negative = text.startswith(("-", "−", "–"))
    formula = plain_formula(text[1:] if is_negative else text)
    if not _STARTS_WITH_NUMBER.match(formula) or has_marked_variable(tokens_of(formula)):
        return None
    term, *others = read_terms(formula, (), text).items
    if others:
        return None
    return Quantity(-term.number if is_negative else term.number, term.unit)
