"""The factors that units put between the figures of a row, where a table states only some."""

from gumcore.auditing.printed import Figure
from gumcore.model.units import Unit


def conversion(unit: Unit, target: Unit) -> float:
    """1 unless both are stated and of one dimension."""
    if unit.symbol and target.symbol and unit.dimension == target.dimension:
        return float(unit.factor / target.factor)
    return 1.0


def clash(first: Unit, second: Unit) -> bool:
    """Whether both are stated, and of different dimensions."""
    return bool(first.symbol and second.symbol) and first.dimension != second.dimension


def product_scales(of_u: Unit, sensitivity: Figure | None, result: Unit) -> list[float]:
    """The factors that u times the sensitivity may need, likeliest first; none if units clash."""
    if not (of_u.symbol and result.symbol):
        own = sensitivity.unit if sensitivity else result
        is_convertible = own.symbol and own.dimension == result.dimension
        return [conversion(own, result), 1.0] if is_convertible else [1.0]
    converted = float(of_u.factor / result.factor)
    if sensitivity and sensitivity.unit.symbol:
        fits = of_u.dimension * sensitivity.unit.dimension == result.dimension
        return [converted * float(sensitivity.unit.factor)] if fits else []
    if of_u.dimension == result.dimension:
        is_unity = sensitivity is None or sensitivity.span.point == 1
        is_relative = of_u.is_ratio != result.is_ratio
        return (
            [converted]
            if is_unity and not is_relative
            else [converted, 1.0][:: -1 if is_relative else 1]
        )
    if sensitivity is None:
        return []
    # A bare sensitivity is in the table's own units, or has SI units on either side.
    return [1.0, float(of_u.factor), converted, float(1 / result.factor)]
