"""Holds the printed sensitivity of a row against the derivative of the model (GUM 5.1.3)."""

import math
from collections.abc import Collection, Iterator

from gumcore.auditing.cross_checks.derivatives import MatchedTable, unit_of_u
from gumcore.auditing.findings import discrepancy, likely_cause
from gumcore.auditing.printed import Figure
from gumcore.auditing.results import Finding
from gumcore.auditing.row_checks.checked_row import CheckedRow
from gumcore.auditing.spans import Span
from gumcore.errors import listed, quoted
from gumcore.model.units import Unit

_TOLERANCE = Span(0.98, 1.02, 1.0)  # for the participant's own, slightly different, estimates
_STEADY = 0.1  # the fraction by which a steady sensitivity may move when an input moves by its u


def check_sensitivity(row: CheckedRow, table: MatchedTable) -> Iterator[Finding]:
    """A finding if the sensitivity differs in size from the model's. Its sign is not checked."""
    figure = row.printed.figures.get("sensitivity")
    if figure is None or row.findings:
        return
    allowed = _allowed_sensitivities(row, figure, table)
    if not allowed or any(figure.span.meets(_TOLERANCE * value) for value in allowed):
        return

    target, right = table.targets[row], allowed[0]
    wording = (
        "The sensitivity is {printed}, but the model gives {recomputed} "
        f"for {quoted(target.name)}."
    )
    severity = "error"
    if assumed := _assumed_estimates(table.slopes(target), table):
        wording += f" That depends on the model's own estimate of {listed(assumed)}."
        # Up to a factor of two, the participant's own estimates may explain it.
        is_near = not right or 0.5 < figure.span.point / right < 2
        if is_near or not _has_steady_sensitivity(target.sources[0].input, table):
            severity = "warning"
    yield discrepancy(
        severity,
        "sensitivity",
        figure,
        right,
        wording,
        row=row.name,
        cause=likely_cause(figure.span, _TOLERANCE * right),
        effect=_effect_of_mending(row, figure.span.point, right, table),
    )


def _allowed_sensitivities(row: CheckedRow, figure: Figure, table: MatchedTable) -> list[float]:
    """The model's, in the units of the row and the likeliest first; none if it cannot tell."""
    target = table.targets[row]
    source, slopes = target.sources[0], table.slopes(target).values()
    u_unit = unit_of_u(row, source)
    if not all(map(math.isfinite, slopes)):
        return []
    if u_unit.dimension != source.unit.dimension:
        return []  # the row is in terms of something else, such as a relative uncertainty
    # One row for an array may stand for one element, for all as independent, or for all as one.
    sizes = (max(slopes), math.hypot(*slopes), sum(slopes))
    return [size * scale for scale in _scales(figure, u_unit, table.unit) for size in sizes]


def _scales(sensitivity: Figure, u_unit: Unit, result: Unit) -> list[float]:
    """The factors that may take the model's sensitivity, in SI units, to the printed one."""
    if sensitivity.unit.symbol:
        return [float(1 / sensitivity.unit.factor)]
    in_table_units = float(u_unit.factor / result.factor)
    if u_unit.dimension == result.dimension:
        return [1.0, in_table_units]
    return [in_table_units, float(1 / result.factor), 1.0]


def _assumed_estimates(inputs: Collection[str], table: MatchedTable) -> list[str]:
    """The inputs on which the sensitivity to these depends, and whose estimates the table lacks."""
    depends_on = {b.input for a, b in table.second_derivatives if a.input in inputs}
    return sorted(name for name in depends_on if name not in table.stated_inputs)


def _has_steady_sensitivity(name: str, table: MatchedTable) -> bool:
    """Whether the sensitivity to this input hardly moves within the uncertainties of the inputs."""
    for (a, b), derivative in table.second_derivatives.items():
        shift = abs(derivative) * b.spread.standard_uncertainty
        if a.input == name and shift > _STEADY * abs(table.linear.slopes[a.node]):
            return False
    return any(source.input == name for source in table.linear.sources)


def _effect_of_mending(
    row: CheckedRow, printed: float, right: float, table: MatchedTable
) -> float | None:
    """The relative change of u, from the printed sensitivity to the right one."""
    contribution = row.contribution.point * float(table.unit.factor)
    mended = contribution * right / printed if printed else 0.0
    if not (table.u and mended):
        return None
    return math.sqrt(max(table.u**2 - contribution**2 + mended**2, 0)) / table.u - 1
