"""Which names of a formula stand for its variable. A unit is never taken for it in silence."""

import contextlib
import re
from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from gumcore.errors import InputError, listed, quoted
from gumcore.model.notation.spelling import READING
from gumcore.model.notation.terms import USAGE, Terms, Token, read_terms, tokens_of
from gumcore.model.units import Unit, parse_unit, unit_names

LENGTH_SYMBOLS = ("L", "l")  # which stand for the variable without being declared

_ENDS_OF_A_TERM = ("", "+", ";", ")", "]")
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

_RESOLUTION = re.compile(r"(?<![\d.])0?\.[1-9]\d*\s*\*?\s*([Rd])\b")  # 0.6R or 0.29*d
_SHORT_NAME = re.compile(r"\w\w?(_\w+)?")  # F, Ra or l_0
_WORD = re.compile("[a-z]{5,}")  # such as "metres"
_POWER_OF_TEN = re.compile("[eE^⁻]")


class Reading(NamedTuple):
    """The terms of a formula, once it is settled which name is its variable."""

    terms: Terms
    variable: str
    doubt: str = ""


def read_with_variable(formula: str, written: str, symbol: str, unit: Unit | None) -> Reading:
    """The terms of a plain formula, and the name of its variable. Messages cite `written`.

    `symbol` and `unit` are those of the variable, if they are known. The formula is first read
    with its evident variable. Only if that makes no sense is another name tried.
    """
    tokens = tokens_of(formula)
    evident = _evident_variables(tokens, symbol, unit)
    names = sorted({tokens[position].text for position in evident.positions} - {READING})
    _require_one_variable(formula, written, names, symbol)

    outcome: Reading | InputError
    try:
        terms = _terms_of_one_dimension(formula, evident.positions, written)
        outcome = Reading(terms, "".join(names), evident.doubt)
        if evident.positions or _has_sensible_units(terms, unit):
            return outcome
    except InputError as error:
        outcome = error

    if guess := _unnamed_variable(formula, written, evident.positions, unit):
        if evident.positions or _is_too_large(guess):
            raise _several_variables(written, [*names, guess.variable])
        return guess
    if isinstance(outcome, InputError):
        raise outcome
    return outcome


def _require_one_variable(formula: str, written: str, names: Sequence[str], symbol: str) -> None:
    resolution = _RESOLUTION.search(formula)
    if resolution and resolution[1] != symbol:
        others = [name for name in names if name != resolution[1]]
        raise _several_variables(written, [*others, resolution[1]])
    if len(names) > 1:
        raise _several_variables(written, names)
    if READING in formula and names and names[0] not in (*LENGTH_SYMBOLS, symbol):
        raise _several_variables(written, names)


def _terms_of_one_dimension(formula: str, variables: frozenset[int], written: str) -> Terms:
    terms = read_terms(formula, variables, written)
    if len({unit.dimension for unit in _constant_units(terms)}) > 1:
        raise InputError(f"the terms of {quoted(written)} differ in dimension.", USAGE)
    return terms


def _unnamed_variable(
    formula: str, written: str, others: frozenset[int], unit: Unit | None
) -> Reading | None:
    """A name that makes no sense as a unit may be the variable, as t is in 0.1 K + 0.002 t."""
    readings = []
    for name, positions in _candidates(tokens_of(formula)).items():
        with contextlib.suppress(InputError):
            terms = _terms_of_one_dimension(formula, positions | others, written)
            if others or _is_sound(terms, name, unit):
                readings.append(Reading(terms, name))
    likely = [reading for reading in readings if _is_usual(reading.variable)] or readings
    if len(likely) > 1 and not others:
        either = listed((reading.variable for reading in likely), "or")
        fix = 'Put a times sign before the variable, as in "0.3 N + 2e-4 × F".'
        raise InputError(f"in {quoted(written)}, the variable could be {either}.", fix)
    return likely[0] if likely else None


def _is_usual(name: str) -> bool:
    """Whether the name is a usual symbol of a quantity, or at least is no unit."""
    return name in _SYMBOL_OF or not unit_names.is_known(name)


def _constant_units(terms: Terms) -> list[Unit]:
    units = (term.unit for term in terms.items if not term.degree)
    return [unit for unit in units if unit.symbol and not unit.is_fraction]


def _has_sensible_units(terms: Terms, variable: Unit | None) -> bool:
    """Whether no unit is likelier a variable, as F is for a force, or a letter only pint knows."""
    units = _constant_units(terms)
    return not any(unit.doubt or _is_symbol_of(unit.symbol, variable) for unit in units)


def _is_symbol_of(name: str, variable: Unit | None) -> bool:
    """Whether the name is the usual symbol of such a variable, as m is of a mass."""
    usual = _SYMBOL_OF.get(name)
    return bool(usual and variable and parse_unit(usual).dimension == variable.dimension)


def _is_sound(terms: Terms, name: str, variable: Unit | None) -> bool:
    """Whether the formula makes sense with this name as its variable, whose unit may be known."""
    if units := _constant_units(terms):  # as in 0.1 K + 0.002 t
        if variable is None or not _plain_coefficients(terms):
            return True
        return units[0].dimension == variable.dimension
    constants = [term for term in terms.items if not term.degree]
    if constants:  # as in 0.1 + 0.002 x, which suits only a pure number or a ratio
        return variable.is_pure_number if variable else not constants[0].units
    # As in 2e-4 F, where the name must be no unit, or else the usual symbol of the variable.
    could_be_unit = unit_names.is_known(name) or len(name) > 1
    return variable is not None and (not could_be_unit or _is_symbol_of(name, variable))


def _plain_coefficients(terms: Terms) -> list[Fraction]:
    return [term.number for term in terms.items if term.degree and not term.units]


def _is_too_large(reading: Reading) -> bool:
    plain = _plain_coefficients(reading.terms)
    return len(reading.variable) == 1 and any(number >= _LARGEST_COEFFICIENT for number in plain)


def _several_variables(written: str, names: Sequence[str]) -> InputError:
    every = listed(names) if len(names) > 1 else f"the measured value and {listed(names)}"
    return InputError(
        f"{quoted(written)} has more than one variable: {every}.",
        "Keep that of the measured value. Put in the value of any other, such as a resolution.",
    )


class Choice(NamedTuple):
    """The positions of the tokens that stand for the variable."""

    positions: frozenset[int]
    doubt: str = ""


def _evident_variables(tokens: Sequence[Token], symbol: str, unit: Unit | None) -> Choice:
    """The names L and `symbol`, and letters that only a variable could be, as in 0.1 % × F.

    `unit` is that of the variable, if it is known.
    """
    names = (*LENGTH_SYMBOLS, symbol) if symbol else LENGTH_SYMBOLS
    positions, clashing = set(), []
    for position, token in enumerate(tokens):
        if token.text == READING or _is_marked_as_factor(tokens, position):
            positions.add(position)
        elif token.text in names and not _is_spoken_for(tokens, position):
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
    """Whether a name ends its term after a times sign, or a letter ends it after a ratio."""
    token = tokens[position]
    if position < 2 or not _is_word(token) or tokens[position + 1].text not in _ENDS_OF_A_TERM:
        return False
    before = tokens[position - 1].text
    if before == "*":
        return not _is_unit_after_times(tokens[position - 2], token.text)
    return before in _RATIOS and len(token.text) == 1


def _is_word(token: Token) -> bool:
    return token.kind == "name" and token.text[0].isalpha() and token.text not in ("π", "pi")


def _is_unit_after_times(factor: Token, name: str) -> bool:
    """Whether the name after a times sign is a unit, as in 5*mm, 5*metres or N*m."""
    if not unit_names.is_known(name):
        return bool(_WORD.fullmatch(name))
    follows_a_unit = factor.kind == "name" and factor.text not in _RATIOS
    return len(name) > 1 or follows_a_unit


def _is_spoken_for(tokens: Sequence[Token], position: int) -> bool:
    """Whether the name has another role, as the L of mg/L or L/min, or the Q of Q[a, b]."""
    following = [token.text for token in tokens[position + 1 : position + 3]]
    is_flow = following in (["/", "s"], ["/", "min"], ["/", "h"])
    is_quadrature = tokens[position].text == "Q" and following[:1] in (["["], ["("])
    return is_flow or is_quadrature or (position > 0 and tokens[position - 1].text == "/")


def _names_a_unit_like(name: str, unit: Unit | None) -> bool:
    return bool(unit and unit_names.is_known(name) and parse_unit(name).dimension == unit.dimension)


def _variable_or_unit(tokens: Sequence[Token], clashing: Sequence[int]) -> Choice:
    """Decides on a V that is both the variable and its unit. After a bracket, it is the unit."""
    after_numbers = [p for p in clashing if tokens[p - 1].text not in (")", "]")]
    if not after_numbers or any(token.text in _RATIOS for token in tokens):
        return Choice(frozenset())
    position = after_numbers[-1]
    name, number = tokens[position].text, tokens[position - 1].text
    is_alone = not any(token.text in ("+", ";") for token in tokens)
    if is_alone and not _POWER_OF_TEN.search(number):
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
    """Whether it is one letter, or a symbol such as Ra or l_0 that is no unit in any case."""
    name = token.text
    if token.kind != "name" or name in ("π", "pi", "C") or not _SHORT_NAME.fullmatch(name):
        return False
    if name in ("RH", "rH", "Pt"):
        return True
    return len(name) == 1 or not (unit_names.is_known(name) or unit_names.in_other_cases(name))
