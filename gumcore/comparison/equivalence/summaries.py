"""Each laboratory over all measurands, by equations (4) to (6) of the report of EUROMET.L-K1."""

import math
from collections.abc import Iterator, Sequence

from gumcore.comparison.estimation.consistency import exceeds
from gumcore.comparison.results import LabResult, LabSummary, MeasurandResult
from gumcore.model.units import Unit, parse_unit

Scaled = tuple[LabResult, float]  # a result, and the factor that takes it to the summary's unit


def lab_summaries(measurands: Sequence[MeasurandResult]) -> Iterator[LabSummary]:
    """A summary for each laboratory and kind of quantity, in the first unit of that kind."""
    first_units: dict[object, Unit] = {}
    by_lab_and_unit: dict[tuple[str, Unit], list[Scaled]] = {}
    for measurand in measurands:
        unit = parse_unit(measurand.unit)
        kind = (unit.dimension, unit.angle, bool(unit.symbol))
        common_unit = first_units.setdefault(kind, unit)
        factor = float(unit.factor / common_unit.factor)
        for result in measurand.labs:
            by_lab_and_unit.setdefault((result.lab, common_unit), []).append((result, factor))
    for (lab, unit), results in by_lab_and_unit.items():
        yield _summary(lab, unit, results)


def _summary(lab: str, unit: Unit, results: Sequence[Scaled]) -> LabSummary:
    deviations = [result.d * factor for result, factor in results]
    uncertainties = [result.u * factor for result, factor in results if result.u]
    mean = math.fsum(deviations) / len(results)
    residuals = [deviation - mean for deviation in deviations]
    s_normalised = None
    if len(uncertainties) == len(results):
        normalised = [residual / u for residual, u in zip(residuals, uncertainties, strict=True)]
        s_normalised = _standard_deviation(normalised)
    beyond_1 = [result for result, _ in results if exceeds(abs(result.En or 0), 1)]
    return LabSummary(
        lab=lab,
        unit=unit.symbol,
        measurands=len(results),
        mean_deviation=mean,
        s=_standard_deviation(residuals),
        s_normalised=s_normalised,
        En_beyond_1=len(beyond_1),
    )


def _standard_deviation(residuals: Sequence[float]) -> float | None:
    if len(residuals) < 2:
        return None
    return math.hypot(*residuals) / math.sqrt(len(residuals) - 1)
