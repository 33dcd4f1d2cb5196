"""The factors that units put between the figures of a row, where a table states only some."""

from gumcore.auditing.printed import Figure
from gumcore.model.units import Unit


def conversion(unit: Unit, target: Unit) -> float:
    """The factor from a unit to the target. It is 1 unless both are stated and of one dimension."""
    if unit.symbol and target.symbol and unit.dimension == target.dimension:
        return float(unit.factor / target.factor)
    return 1.0


def clash(first: Unit, second: Unit) -> bool:
    """Whether both are stated, and of different dimensions."""
    return bool(first.symbol and second.symbol) and first.dimension != second.dimension


def product_scales(u_unit: Unit, sensitivity: Figure | None, result: Unit) -> list[float]:
    """The factors that may take u times the sensitivity to the unit of the result.

    The likeliest is first. There are none if the units cannot give that of the result.
    """
    if not (u_unit.symbol and result.symbol):
        return _scales_without_units(sensitivity.unit if sensitivity else result, result)
    converted = float(u_unit.factor / result.factor)
    if sensitivity and sensitivity.unit.symbol:
        if u_unit.dimension * sensitivity.unit.dimension != result.dimension:
            return []
        return [converted * float(sensitivity.unit.factor)]
    if u_unit.dimension == result.dimension:
        return _scales_within_dimension(u_unit, sensitivity, result)
    if sensitivity is None:
        return []
    # A bare sensitivity is in the table's own units, or has SI units on either side.
    return [1.0, float(u_unit.factor), converted, float(1 / result.factor)]


def _scales_without_units(sensitivity_unit: Unit, result: Unit) -> list[float]:
    """Where u has no unit, that of the sensitivity may stand for the unit of the product."""
    if sensitivity_unit.symbol and sensitivity_unit.dimension == result.dimension:
        return [conversion(sensitivity_unit, result), 1.0]
    return [1.0]


def _scales_within_dimension(u_unit: Unit, sensitivity: Figure | None, result: Unit) -> list[float]:
    """A bare sensitivity other than 1 may already hold the factor between the two units."""
    converted = float(u_unit.factor / result.factor)
    if u_unit.is_ratio != result.is_ratio:
        return [1.0, converted]
    if sensitivity is None or sensitivity.span.point == 1:
        return [converted]
    return [converted, 1.0]
