"""The older form of a formula, such as (3 + 1.1 L) µin, where L is a number in a stated unit."""

import contextlib
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

from gumcore.errors import InputError, quoted
from gumcore.model.notation.terms import Term
from gumcore.model.units import LENGTH, Unit, parse_unit, printed


def _like_a_constant(terms: Sequence[Term]) -> list[Term]:
    """The terms in the variable whose unit is already that of the result, as in (3 + 1.1 L) µm."""
    constants = [term.unit for term in terms if not term.degree and term.units]
    candidates = [term for term in terms if term.degree and term.has_single_unit]
    return [term for term in candidates if _has_unit_of_result(term, constants)]


def _has_unit_of_result(term: Term, constants: Sequence[Unit]) -> bool:
    """`constants` are the units of the formula's constant terms."""
    unit = term.unit
    if not constants:  # as in 1.1 L µm
        return not (unit.is_fraction or "/" in unit.symbol)
    absolute = [constant for constant in constants if not constant.is_fraction]
    if not absolute:  # as in (3 + 1.1 L) %
        return unit is constants[0]
    return (unit.dimension, unit.angle) == (absolute[0].dimension, absolute[0].angle)


def from_numerical_values(terms: Sequence[Term], variable: Unit) -> tuple[list[Term], Unit | None]:
    """The terms of a formula whose L is a number in a stated unit, and the unit of its result.

    A term such as 1.1 L µm with L in mm becomes 1.1 µm/mm times L.
    """
    numerical = _like_a_constant(terms)
    if len(terms) == 1 and len(terms[0].units) == 1 and _is_no_coefficient(terms[0].unit, variable):
        numerical = list(terms)  # such as (0.2 L) m/s
    if not numerical:
        return list(terms), None
    result = numerical[0].unit.difference()
    per_unit = Term(units=((variable.difference(), Fraction(-1)),))

    def converted(term: Term) -> Term:
        if term in numerical:
            return term.times(per_unit)
        # The unit at the end of "0.1 + 0.5 L µm" is that of both terms.
        return term if term.units or term.degree else replace(term, units=numerical[0].units)

    return [converted(term) for term in terms], result


def _is_no_coefficient(unit: Unit, variable: Unit) -> bool:
    """Whether it is not per the variable's kind, as ″/mm is for a length."""
    if unit.is_fraction:
        return variable.is_fraction
    divisor = unit.symbol.rpartition("/")[2]
    with contextlib.suppress(InputError):
        return parse_unit(divisor).dimension != variable.dimension
    return True


def require_unit_of_variable(
    terms: Sequence[Term], text: str, name: str, variable: Unit | None
) -> None:
    """Refuses a formula such as (3 + 1.1 L) µin, which does not say in which unit L is."""
    is_a_count = variable is not None and variable.is_pure_number
    numerical = [term for term in _like_a_constant(terms) if not term.unit.is_fraction]
    if numerical and name and not is_a_count:
        units = _likely_unit(numerical[0].unit, variable)
        raise InputError(
            f"{quoted(text)} does not say in which unit {name} is to be put in.",
            f'Add that from its scope or certificate, as in ", {name} in {units}". Or give each '
            "term its own unit.",
        )


def _likely_unit(result: Unit, variable: Unit | None) -> str:
    """The unit of the variable that a message gives as an example."""
    if variable is None or variable.dimension == LENGTH:
        return "inches" if "in" in result.symbol else "mm"
    return printed(result.symbol if result.dimension == variable.dimension else variable.symbol)
