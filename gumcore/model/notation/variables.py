"""Which names of a formula stand for its variable. A unit is never taken for it in silence."""

import contextlib
import re
from collections.abc import Sequence
from typing import NamedTuple

from gumcore.errors import InputError, listed, quoted
from gumcore.model.notation.spelling import READING
from gumcore.model.notation.terms import USAGE, Terms, Token, read_terms, tokens_of
from gumcore.model.units import Unit, parse_unit, unit_names

_RATIOS = ("%", "‰", "ppm", "ppb")
# Letters that are units, and also the usual symbols of quantities in these units.
_SYMBOL_OF = {
    "m": "kg",
    "F": "N",
    "M": "N m",
    "V": "m^3",
    "t": "K",
    "T": "K",
    "d": "m",
    "h": "m",
    "H": "%",
}
# A larger plain factor of a letter that nothing names is that of a resolution, as in 0.6R.
_LARGEST_COEFFICIENT = 0.1


class Reading(NamedTuple):
    terms: Terms
    variable: str
    doubt: str = ""


def read_with_variable(formula: str, written: str, symbol: str, unit: Unit | None) -> Reading:
    """`symbol` and `unit` are those of the variable, where they are known."""
    tokens = tokens_of(formula)
    evident = _evident_variables(tokens, symbol, unit)
    names = sorted({tokens[position].text for position in evident.positions} - {READING})
    is_of_reading = any(token.text == READING for token in tokens)
    resolution = re.search(r"(?<![\d.])0?\.[1-9]\d*\s*\*?\s*([Rd])\b", formula)
    if resolution and resolution[1] != symbol:
        raise _several_variables(written, [*sorted(set(names) - {resolution[1]}), resolution[1]])
    if len(names) > 1 or (is_of_reading and names and names[0] not in ("L", "l", symbol)):
        raise _several_variables(written, names)

    outcome: Reading | InputError
    try:
        terms = read_terms(formula, evident.positions, written)
        if not _has_one_dimension(terms):
            raise InputError(f"the terms of {quoted(written)} differ in dimension.", USAGE)
        outcome = Reading(terms, "".join(names), evident.doubt)
        if evident.positions or _has_sensible_units(terms, unit):
            return outcome
    except InputError as error:
        outcome = error
    guess = _unnamed_variable(formula, written, evident.positions, unit)
    if guess and (evident.positions or _is_too_large(guess)):
        raise _several_variables(written, [*names, guess.variable])
    outcome = guess or outcome
    if isinstance(outcome, InputError):
        raise outcome
    return outcome


def _unnamed_variable(
    formula: str, written: str, others: frozenset[int], unit: Unit | None
) -> Reading | None:
    """A name that makes no sense as a unit may be the variable, as t is in 0.1 K + 0.002 t."""
    readings = []
    for name, positions in _candidates(tokens_of(formula)).items():
        with contextlib.suppress(InputError):
            terms = read_terms(formula, positions | others, written)
            if _has_one_dimension(terms) and (others or _is_sound(terms, name, unit)):
                readings.append(Reading(terms, name))
    likely = [reading for reading in readings if _is_usual(reading.variable)] or readings
    if len(likely) > 1 and not others:
        either = listed((reading.variable for reading in likely), "or")
        fix = 'Put a times sign before the variable, as in "0.3 N + 2e-4 × F".'
        raise InputError(f"in {quoted(written)}, the variable could be {either}.", fix)
    return likely[0] if likely else None


def _is_usual(name: str) -> bool:
    return name in _SYMBOL_OF or not unit_names.is_known(name)


def _constant_units(terms: Terms) -> list[Unit]:
    units = (term.unit for term in terms.items if not term.degree)
    return [unit for unit in units if unit.symbol and not unit.is_fraction]


def _has_one_dimension(terms: Terms) -> bool:
    return len({unit.dimension for unit in _constant_units(terms)}) <= 1


def _has_sensible_units(terms: Terms, variable: Unit | None) -> bool:
    """Unlike the farad at a force, or a letter that only pint knows."""
    units = _constant_units(terms)
    return not any(unit.doubt or _is_symbol_of(unit.symbol, variable) for unit in units)


def _is_symbol_of(name: str, variable: Unit | None) -> bool:
    usual = _SYMBOL_OF.get(name)
    return bool(usual and variable and parse_unit(usual).dimension == variable.dimension)


def _is_sound(terms: Terms, name: str, variable: Unit | None) -> bool:
    """Whether the formula then gives the variable's kind, or has a unit of its own."""
    if units := _constant_units(terms):
        plain = any(term.degree and not term.units for term in terms.items)
        return variable is None or not plain or units[0].dimension == variable.dimension
    constants = [term for term in terms.items if not term.degree]
    if constants and not (variable and (variable.dimension or variable.angle)):
        return variable is not None or not constants[0].units  # of a pure number or a ratio
    is_unit = unit_names.is_known(name) or len(name) > 1
    return variable is not None and not constants and (not is_unit or _is_symbol_of(name, variable))


def _is_too_large(reading: Reading) -> bool:
    plain = (term.number for term in reading.terms.items if term.degree and not term.units)
    return len(reading.variable) == 1 and any(number >= _LARGEST_COEFFICIENT for number in plain)


def _several_variables(written: str, names: Sequence[str]) -> InputError:
    every = listed(names) if len(names) > 1 else f"the measured value and {listed(names)}"
    return InputError(
        f"{quoted(written)} has more than one variable: {every}.",
        "Keep that of the measured value. Put in the value of any other, such as a resolution.",
    )


class Choice(NamedTuple):
    positions: frozenset[int]
    doubt: str = ""


def _evident_variables(tokens: Sequence[Token], symbol: str, unit: Unit | None) -> Choice:
    """Those named L or `symbol`, and letters that only a variable could be, as in 0.1 % × F.

    `unit` is that of the variable, if it is known.
    """
    positions, clashing = set(), []
    for position, token in enumerate(tokens):
        if token.text == READING or _is_marked_as_factor(tokens, position):
            positions.add(position)
        elif token.text in ("L", "l", symbol or "L") and not _is_spoken_for(tokens, position):
            if _names_a_unit_like(token.text, unit):
                clashing.append(position)
            else:
                positions.add(position)
    if positions or not clashing:
        return Choice(frozenset(positions))
    return _variable_or_unit(tokens, clashing)


def has_marked_variable(tokens: Sequence[Token]) -> bool:
    return any(_is_marked_as_factor(tokens, position) for position in range(len(tokens)))


def _is_marked_as_factor(tokens: Sequence[Token], position: int) -> bool:
    """A name that ends its term after a times sign, or a letter that ends it after a ratio."""
    name = tokens[position].text
    if (
        position < 2
        or tokens[position].kind != "name"
        or not name[0].isalpha()
        or name in ("π", "pi")
    ):
        return False
    if tokens[position + 1].text not in ("", "+", ";", ")", "]"):
        return False
    first, second = tokens[position - 2 : position]
    if second.text == "*":
        is_unit = len(name) > 1 and (unit_names.is_known(name) or re.fullmatch("[a-z]{5,}", name))
        is_in_unit = (
            first.kind == "name" and first.text not in _RATIOS and unit_names.is_known(name)
        )
        return not (is_unit or is_in_unit)
    return second.text in _RATIOS and len(name) == 1


def _is_spoken_for(tokens: Sequence[Token], position: int) -> bool:
    """Such as the L of mg/L or L/min, or the Q of Q[a, b]."""
    following = [token.text for token in tokens[position + 1 : position + 3]]
    is_flow = following in (["/", "s"], ["/", "min"], ["/", "h"])
    is_quadrature = tokens[position].text == "Q" and following[:1] in (["["], ["("])
    return is_flow or is_quadrature or (position > 0 and tokens[position - 1].text == "/")


def _names_a_unit_like(name: str, unit: Unit | None) -> bool:
    return bool(unit and unit_names.is_known(name) and parse_unit(name).dimension == unit.dimension)


def _variable_or_unit(tokens: Sequence[Token], clashing: Sequence[int]) -> Choice:
    """For a V that is both the variable and its unit. After a bracket, it is the unit."""
    after_numbers = [p for p in clashing if tokens[p - 1].text not in (")", "]")]
    if not after_numbers or any(token.text in _RATIOS for token in tokens):
        return Choice(frozenset())
    position = after_numbers[-1]
    name, number = tokens[position].text, tokens[position - 1].text
    is_alone = not any(token.text in ("+", ";") for token in tokens)
    if is_alone and not re.search(r"[eE^⁻]", number):
        return Choice(frozenset())
    doubt = (
        f'In "{number} {name}", {quoted(name)} is read as the variable, not as the unit. Write '
        f'"{number} × {name}" if you mean that. For the unit, use a prefix, as in "m{name}".'
    )
    return Choice(frozenset([position]), doubt)


def _candidates(tokens: Sequence[Token]) -> dict[str, frozenset[int]]:
    """The positions of each short name. After a ratio, as in 0.01 % PE, it is no variable."""
    positions: dict[str, frozenset[int]] = {}
    for position, token in enumerate(tokens):
        before = tokens[position - 1].text
        is_in_unit = before in _RATIOS or (
            unit_names.is_known(before) and unit_names.is_known(token.text)
        )
        if _could_be_variable(token) and not (is_in_unit or _is_spoken_for(tokens, position)):
            positions[token.text] = positions.get(token.text, frozenset()) | {position}
    return positions


def _could_be_variable(token: Token) -> bool:
    """One letter, or a symbol such as Ra or l_0 that is no unit, even in another case."""
    name = token.text
    if token.kind != "name" or name in ("π", "pi", "C") or not re.fullmatch(r"\w\w?(_\w+)?", name):
        return False
    if name in ("RH", "rH", "Pt"):
        return True
    return len(name) == 1 or not (unit_names.is_known(name) or unit_names.in_other_cases(name))
