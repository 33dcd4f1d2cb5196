"""A correlation or covariance matrix that an entry under "correlations" states."""

import itertools
import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from gumcore.budget import schema
from gumcore.budget.amounts import Amounts, require_same_dimension
from gumcore.budget.budget import Source
from gumcore.budget.distributions import find_distribution
from gumcore.budget.entries import CURVE_KEYS
from gumcore.budget.shorthand import spelt_out
from gumcore.budget.spreads import SPREAD_KEYS
from gumcore.budget.tree import Spot
from gumcore.errors import InputError, located, quoted
from gumcore.model.quantities import Quantity, parse_quantity
from gumcore.model.syntax import canonical
from gumcore.model.units import NO_UNIT, Unit, parse_unit, with_unit
from gumcore.rounding import format_number

Matrix = NDArray[np.float64]

_ROUNDING = 1e-9  # of a coefficient, as another program's arithmetic may leave it
_SAME_U = 1e-3  # the fraction by which a stated u may differ from that of the diagonal


class Covariance(NamedTuple):
    uncertainties: list[Quantity]
    coefficients: Matrix


def read_coefficients(rows: list[list[str]], amounts: Amounts) -> Matrix:
    """The numbers of a correlation matrix. Its definiteness is checked with all other links."""
    matrix = _square(rows, amounts)
    if (abs(matrix.diagonal() - 1) > _ROUNDING).any():
        fix = 'If it holds variances, give it as "covariance".'
        raise InputError("the diagonal of a correlation matrix must be all ones.", fix)
    return _checked(matrix)


def read_covariance(keys: schema.Correlation, amounts: Amounts) -> Covariance:
    matrix = _square(keys.covariance or [], amounts)
    if (matrix.diagonal() <= 0).any():
        fix = "Check the diagonal. Leave an exact quantity out, and make it a parameter."
        raise InputError("each variance must be above zero.", fix)
    deviations = np.sqrt(matrix.diagonal())
    uncertainties = [
        Quantity.from_si(float(deviation * unit.factor), unit)
        for deviation, unit in zip(deviations, _units(keys, len(matrix), amounts), strict=True)
    ]
    return Covariance(uncertainties, _checked(matrix / np.outer(deviations, deviations)))


def _square(rows: list[list[str]], amounts: Amounts) -> Matrix:
    for number, row in enumerate(rows, start=1):
        if len(row) != len(rows):
            raise InputError(
                f"the matrix has {len(rows)} rows, but row {number} has {len(row)} numbers.",
                "Give the whole square, with both of its halves.",
            )
    return np.array([[_element(text, amounts) for text in row] for row in rows])


def _element(text: str, amounts: Amounts) -> float:
    element = amounts.quantity(text)
    if element.unit.symbol not in ("", "1"):
        raise InputError(
            f"{quoted(text)} has a unit.",
            'Write bare numbers. Beside a covariance, give the unit of each input as "units".',
        )
    return element.si


def _units(keys: schema.Correlation, count: int, amounts: Amounts) -> list[Unit]:
    symbols = keys.units or ["1"]
    if len(symbols) not in (1, count):
        cause = f"it has {len(symbols)} units for {count} rows."
        raise InputError(cause, "Give one for each row, or one for all.")
    units = [NO_UNIT if symbol == "1" else parse_unit(symbol).difference() for symbol in symbols]
    amounts.units_read.extend(units)
    return units if len(units) == count else units * count


def _checked(coefficients: Matrix) -> Matrix:
    for i, j in itertools.combinations(range(len(coefficients)), 2):
        r, where = coefficients[i, j], f"row {i + 1}, column {j + 1}"
        if abs(r - coefficients[j, i]) > _ROUNDING:
            cause = f"the matrix is not symmetric: {where} differs from its mirror image."
            raise InputError(cause, f"Give the same number in row {j + 1}, column {i + 1}.")
        if abs(r) > 1 + _ROUNDING:
            cause = f"{where} gives r = {format_number(r, 10)}, which is outside -1 to 1."
            raise InputError(cause, "Check that number. If it is rounded, give more digits.")
    return coefficients.clip(-1, 1)


def with_uncertainties(
    inputs: Mapping[str, schema.Input],
    stated: Sequence[schema.Correlation],
    spot: Spot,
    amounts: Amounts,
) -> Mapping[str, schema.Input]:
    """The inputs, of which those that state no spread take their u from a covariance matrix."""
    filled = dict(inputs)
    declared = {canonical(name): name for name in inputs}
    for index, keys in enumerate(stated):
        if keys.covariance is None:
            continue
        with located((spot / index).place, "correlation"):
            uncertainties = read_covariance(keys, amounts).uncertainties
            texts = [_as_text(u) for u in uncertainties]
            is_array = len(keys.between) == 1
            _require_distinct(keys.between)
            if not is_array:
                require_size(len(texts), len(keys.between))
        spreads: Sequence[str | list[str]] = [texts] if is_array else texts
        for member, u, diagonal in zip(keys.between, spreads, uncertainties, strict=False):
            name = declared.get(canonical(member))
            if name and not _states_spread(filled[name]):
                with located((spot / index).place, f"the covariance of {quoted(member)}"):
                    _require_unit_of_value(diagonal.unit, filled[name])
                size = filled[name].size or (len(texts) if is_array else None)
                changes = {"u": u, "relative": False, "size": size}
                filled[name] = filled[name].model_copy(update=changes)
    return filled


def _require_distinct(names: Sequence[str]) -> None:
    for place, name in enumerate(names):
        if name in names[:place]:
            raise InputError(f"{quoted(name)} is listed twice.", "Name the input of each row.")


def _require_unit_of_value(unit: Unit, keys: schema.Input) -> None:
    """Or else the fault would be laid at a "u" that the file does not have."""
    if not (unit.symbol and isinstance(keys.value, str)):
        return
    try:
        of_value = parse_unit(keys.unit) if keys.unit else parse_quantity(keys.value).unit
    except InputError:  # a formula, or a fault that the reading of the input will raise
        return
    fix = 'Under "units", give the unit of each input, not of its variance, and not a relative one.'
    require_same_dimension(unit, of_value, fix)


def _as_text(uncertainty: Quantity) -> str:
    symbol = uncertainty.unit.symbol
    joint = "*" if symbol[:1].isdigit() else " "  # as before 1e-6/K
    return f"{float(uncertainty.number)!r}{joint}{symbol}".strip()


def _states_spread(keys: schema.Input) -> bool:
    try:
        keys = spelt_out(keys).keys
        distribution = find_distribution(keys.distribution or "normal").name
    except InputError:  # which the reading of the input will raise in its place
        return True
    if distribution in ("exponential", "poisson"):  # whose u follows from the value
        return True
    ways = (*SPREAD_KEYS, *CURVE_KEYS, "components", "origin")
    return any(getattr(keys, way) is not None for way in ways)


def require_size(rows: int, members: int) -> None:
    if rows != members:
        cause = f"the matrix has {rows} rows for {members} inputs."
        raise InputError(cause, 'Give a row for each, in the order of "between".')


def require_same_uncertainty(name: str, sources: Sequence[Source], diagonal: Quantity) -> None:
    """An input's own u must be that of the matrix, or its covariances would not be as stated."""
    unit, of_input = diagonal.unit, sources[0].unit
    fix = 'Give the unit of each input in the matrix, as in "units: [mm, K]".'
    if of_input.symbol not in ("", "1") and not unit.symbol:
        raise InputError(f"{quoted(name)} has a unit, but its row of the matrix has none.", fix)
    require_same_dimension(unit, of_input, fix)
    stated = math.hypot(*(source.spread.standard_uncertainty for source in sources))
    if not math.isclose(stated, diagonal.si, rel_tol=_SAME_U):
        of_keys, of_matrix = (
            with_unit(format_number(unit.difference_from_si(u), 5), unit.symbol)
            for u in (stated, diagonal.si)
        )
        raise InputError(
            f"{quoted(name)} has u = {of_keys}, but the covariance matrix gives {of_matrix}.",
            'Remove the spread of the input, or give correlation coefficients as "matrix".',
        )
