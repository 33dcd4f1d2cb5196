"""An uncertainty that is given as a formula of the nominal value, such as Q[28 nm, 0.35e-6 L]."""

from gumcore.budget.tree import Spot
from gumcore.comparison.data import Measurand, for_measurand
from gumcore.comparison.settings import Settings
from gumcore.errors import InputError, located, quoted
from gumcore.model.notation.quantity_equations import parse_quantity_equation
from gumcore.model.units import TEMPERATURE


def formula_at(text: str, measurand: Measurand, settings: Settings, spot: Spot) -> float:
    """The value of the formula for this measurand, in its unit. Doubts go to the settings."""
    nominal = measurand.nominal
    with located(spot.place):
        equation = parse_quantity_equation(text, unit=nominal.unit if nominal else None)
        if measurand.unit.symbol:
            equation = equation.for_result_in(measurand.unit)
        settings.doubts.update(dict.fromkeys(equation.doubts))
        if equation.coefficients and nominal is None:
            raise no_nominal(measurand)
        if nominal and nominal.unit.dimension == TEMPERATURE:
            # It matters whether the formula's variable is in kelvins or in degrees Celsius.
            scale, doubt = equation.scale_of_variable(nominal.unit)
            if scale.dimension == TEMPERATURE:
                nominal = nominal.converted(scale)
            if doubt:
                settings.doubts[doubt] = None
        value, dimension = equation.at(nominal)
        is_bare_number = not equation.coefficients and not equation.constants[0].unit.symbol
        if is_bare_number:
            return value
        if dimension != measurand.unit.dimension or not measurand.unit.symbol:
            raise unit_mismatch(quoted(text), measurand)
    return measurand.unit.difference_from_si(value)


def no_nominal(measurand: Measurand) -> InputError:
    return InputError(
        f"the measurand {quoted(measurand.name)} has no nominal value.",
        'Name it by that value, such as "100 mm", or add a column "nominal". '
        "For 1,005 use --decimal.",
    )


def unit_mismatch(what: str, measurand: Measurand) -> InputError:
    unit = f"are in {quoted(measurand.unit.symbol)}" if measurand.unit.symbol else "have no unit"
    return InputError(
        f"{what} does not suit the results{for_measurand(measurand.name)}, which {unit}.",
        "Check the units of both, and that of the nominal value. Seconds of arc are arcsec.",
    )
