"""Each laboratory over all measurands, by equations (4) to (6) of the report of EUROMET.L-K1."""

import math
from collections.abc import Iterator, Sequence

from gumcore.comparison.estimation.fit import exceeds
from gumcore.comparison.results import LabResult, LabSummary, MeasurandResult
from gumcore.model.units import Unit, parse_unit


def lab_summaries(measurands: Sequence[MeasurandResult]) -> Iterator[LabSummary]:
    """Deviations are comparable only within a dimension, and are given in its first unit."""
    units: dict[object, Unit] = {}
    collected: dict[tuple[str, Unit], list[tuple[LabResult, float]]] = {}
    for measurand in measurands:
        own = parse_unit(measurand.unit)
        unit = units.setdefault((own.dimension, own.angle, bool(own.symbol)), own)
        factor = float(own.factor / unit.factor)
        for result in measurand.labs:
            collected.setdefault((result.lab, unit), []).append((result, factor))
    for (lab, unit), results in collected.items():
        count = len(results)
        mean = math.fsum(result.d * factor for result, factor in results) / count
        residuals = [result.d * factor - mean for result, factor in results]
        relative = [e / (r.u * f) for e, (r, f) in zip(residuals, results, strict=True) if r.u]
        yield LabSummary(
            lab=lab,
            unit=unit.symbol,
            measurands=count,
            mean_deviation=mean,
            s=math.hypot(*residuals) / math.sqrt(count - 1) if count > 1 else None,
            s_normalised=math.hypot(*relative) / math.sqrt(count - 1)
            if len(relative) == count > 1
            else None,
            En_beyond_1=sum(exceeds(abs(result.En or 0), 1) for result, _ in results),
        )
