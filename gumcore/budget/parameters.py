"""A budget's exact quantities, as the file states them or as the caller overrides them."""

from collections.abc import Mapping

from gumcore.budget.amounts import Amounts, formula_of, is_formula
from gumcore.budget.tree import Spot
from gumcore.errors import InputError, Place, listed, located, quoted, suggestion
from gumcore.model import syntax
from gumcore.model.quantities import parse_quantity
from gumcore.model.scope import Equation, Scope, in_dependency_order


def read_parameters(stated: Mapping[str, str], overrides: Mapping[str, str], spot: Spot) -> Amounts:
    equations = {name: _equation(name, text, (spot / name).place) for name, text in stated.items()}
    original = _defined(equations)
    if not overrides:
        return original
    for name, text in overrides.items():
        place = Place(f"{spot.file}, setting {quoted(name)}")
        if name not in stated:
            known = f"The parameters are {listed(stated)}." if stated else "The budget has none."
            raise InputError("there is no such parameter.", suggestion(name, stated) + known, place)
        equations[name] = _equation(name, text, place)
    amounts = _defined(equations)
    for name, text in overrides.items():
        old, new = original.parameters[name].kind, amounts.parameters[name].kind
        unit_is_missing = new.bare and old.degrees
        if (
            new.dimension != old.dimension
            or unit_is_missing
            or (old.celsius and not new.temperature)
        ):
            raise InputError(
                f"{quoted(text)} cannot take the place of {quoted(stated[name])}.",
                "Give the new value with a unit of the same kind.",
                equations[name].place,
            )
    return amounts


def _equation(name: str, text: str, place: Place) -> Equation:
    with located(place, f"parameter {quoted(name)}"):
        if is_formula(text):
            return Equation(name, formula_of(text), place)
        return Equation(name, syntax.Literal(f"[{text}]", parse_quantity(text)), place)


def _defined(equations: Mapping[str, Equation]) -> Amounts:
    scope = Scope("A formula can use only parameters, so declare it as one.")
    for equation in in_dependency_order(list(equations.values())):
        scope.define_by(equation)
    units = (unit for e in equations.values() for unit in syntax.units_in(e.expression))
    return Amounts(scope, tuple(units))
