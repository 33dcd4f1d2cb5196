"""A row of a table as an input of a budget file, with its sensitivity. Wrong figures are mended."""

import math
from dataclasses import dataclass

from gumcore.auditing.divisors import OF_HALF_WIDTH
from gumcore.auditing.printed import PrintedRow
from gumcore.auditing.row_checks.checked_row import CheckedRow
from gumcore.auditing.scales import conversion
from gumcore.errors import InputError
from gumcore.model import units
from gumcore.model.units import NO_UNIT, Unit, parse_unit, per

_FEWEST_DOF = 0.1  # that a budget file takes
_FEWEST_DOF_OF_T = 1


@dataclass(frozen=True)
class Input:
    keys: dict[str, str]
    sensitivity: str  # with its unit
    estimate: str = ""  # that the table gives, unless it is zero or cannot be the input's value


def as_input(row: CheckedRow, result: Unit) -> Input:
    """The row's u with its sensitivity, or its contribution alone where that is all it gives."""
    figures = row.printed.figures
    lacks_sensitivity = "sensitivity" not in figures and figures.keys() & {"contribution", "square"}
    if row.u and row.u.point and not lacks_sensitivity:
        unit = _unit_of_input(row, result)
        if sensitivity := _sensitivity(row, row.u.point, unit, result):
            spread = figures.get("spread")
            width = spread.span.point * conversion(spread.unit, row.u_unit) if spread else None
            keys = _keys(row.printed, row.u.point, width, unit)
            return Input(keys, sensitivity, _estimate(row, unit))
    return Input(_keys(row.printed, row.right.point, None, result), "1")


def _estimate(row: CheckedRow, unit: Unit) -> str:
    """It must be of the kind of the input's `unit`, which it is not where u is relative."""
    estimate = row.printed.figures.get("estimate")
    if not estimate or not (estimate.value or estimate.unit.offset):
        return ""
    if unit.symbol:
        fits = estimate.unit.symbol and estimate.unit.dimension == unit.dimension
    else:
        fits = not (estimate.unit.symbol or row.u_unit.symbol)
    return f"{estimate.value:.15g} {units.printed(estimate.unit.symbol)}".strip() if fits else ""


def for_differences(unit: Unit) -> Unit:
    """The unit, or K in place of °C, which in a budget file would be a temperature."""
    if not parse_unit(unit.symbol).offset:
        return unit
    return parse_unit("K" if unit.factor == 1 else "delta_degF")


def written(number: float, unit: Unit) -> str:
    return f"{number:.12g} {units.printed(unit.symbol)}".strip()


def _unit_of_input(row: CheckedRow, result: Unit) -> Unit:
    if row.u_unit.symbol and result.symbol and not row.u_unit.is_ratio:
        return for_differences(row.u_unit)
    return NO_UNIT


def _sensitivity(row: CheckedRow, u: float, unit: Unit, result: Unit) -> str | None:
    """The sensitivity from the input's `unit` to the result, or None if no unit can say that."""
    figure = row.printed.figures.get("sensitivity")
    value = figure.value if figure else 1.0
    if figure and figure.unit.symbol and unit.symbol:
        return written(value, figure.unit)

    # The scale that the units of the table imply, which its contribution has confirmed.
    scale = row.right.point / (u * abs(value)) if value else 1.0
    is_same_dimension = unit.symbol and unit.dimension == result.dimension
    if is_same_dimension and _is_about_one(scale / conversion(unit, result)):
        return written(value, NO_UNIT)
    try:
        quotient = parse_unit(per(result.symbol, unit.symbol))
    except InputError:
        return None
    return written(value * _nearest_power_of_ten(scale), quotient)


def _is_about_one(ratio: float) -> bool:
    """Whether rounding, and not a unit, keeps it from 1."""
    return 0.5 < ratio < 2


def _nearest_power_of_ten(scale: float) -> float:
    if _is_about_one(scale) or not 0 < scale < math.inf:
        return 1.0
    return 10.0 ** round(math.log10(scale))


def _keys(row: PrintedRow, u: float, spread: float | None, unit: Unit) -> dict[str, str]:
    keys = {"value": written(0, unit), **_uncertainty_keys(row, u, spread, unit)}
    dof = row.figures["dof"].span.point if "dof" in row.figures else math.inf
    if row.distribution in OF_HALF_WIDTH:
        keys["distribution"] = row.distribution
    elif row.distribution == "type A" and _FEWEST_DOF_OF_T <= dof < math.inf:
        keys["distribution"] = "t"
    if _FEWEST_DOF <= dof < math.inf:
        keys["dof"] = f"{dof:.6g}"
    return keys


def _uncertainty_keys(
    row: PrintedRow, u: float, spread: float | None, unit: Unit
) -> dict[str, str]:
    """The spread as the table states it, if that gives its u, and else u itself."""
    if spread is not None:
        divisor = row.figures.get("divisor")
        if row.distribution in OF_HALF_WIDTH:
            if math.isclose(spread / OF_HALF_WIDTH[row.distribution], u, rel_tol=1e-3):
                return {"half_width": written(spread, unit)}
        elif divisor and divisor.span.point == 2 and math.isclose(spread / 2, u):
            return {"expanded": written(spread, unit), "k": "2"}
    return {"u": written(float(f"{u:.6g}"), unit)}
