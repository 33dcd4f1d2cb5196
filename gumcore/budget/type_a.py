"""The standard uncertainty of a mean: from its readings, a pooled s, batches, or a time series."""

import math
from dataclasses import replace
from typing import NamedTuple

from gumcore.budget import serial
from gumcore.budget.anova import analyse
from gumcore.budget.budget import Derivation, Pooled
from gumcore.budget.columns import Logged
from gumcore.budget.entries import Entry
from gumcore.budget.widths import WidthReader
from gumcore.errors import located

_UNLIKELY = 0.001  # the chance of a scatter so far above the pooled one, at which it is warned of
_POORLY_KNOWN = 2  # degrees of freedom


class TypeA(NamedTuple):
    """u = s/divisor, with the divisor of the derivation."""

    s: float  # in the unit of the sample
    dof: float
    derivation: Derivation


def evaluate_type_a(entry: Entry, widths: WidthReader) -> TypeA:
    if entry.has("batches"):
        return _from_batches(entry)
    _refuse_two_methods(entry)
    if entry.keys.autocorrelation:
        return _from_time_series(entry)
    _doubt_independence(entry)
    if entry.has("pooled"):
        return _from_pooled(entry, widths)
    if len(entry.sample) < 2:
        raise entry.missing(
            "has only one reading, and needs at least 2.",
            "Separate the readings with a comma and a space. For a single one, add the scatter of "
            'earlier readings, like "pooled: {s: 13 nm, dof: 24}".',
            "readings",
        )
    return TypeA(entry.sample.standard_deviation, len(entry.sample) - 1, _of_readings(entry))


def _refuse_two_methods(entry: Entry) -> None:
    keys = [key for key in ("pooled", "autocorrelation", "series") if getattr(entry.keys, key)]
    if len(keys) > 1:
        raise entry.error(
            f'has both "{keys[0]}" and "{keys[1]}", which do not go together.',
            'Keep one. A correlation with another input can be stated under "correlations".',
            keys[1],
        )


def _origin(data: object) -> str | None:
    """The columns from which they come, if any do."""
    items = data if isinstance(data, list) else [data]
    return "; ".join(item.origin for item in items if isinstance(item, Logged)) or None


def _of_readings(entry: Entry) -> Derivation:
    """s/√n, by GUM 4.2.3."""
    sample = entry.sample
    return Derivation(
        "readings",
        math.sqrt(len(sample)),
        "A",
        readings=sample.listed,
        n=len(sample),
        mean=float(sample.mean.number),
        origin=_origin(entry.keys.readings),
    )


def _from_pooled(entry: Entry, widths: WidthReader) -> TypeA:
    """s_p/√n, with the degrees of freedom of s_p (GUM 4.2.4). The readings give only the mean."""
    keys, sample = entry.keys.pooled, entry.sample
    assert keys
    with located((entry.spot / "pooled").place, f'"pooled" of {entry.subject}'):
        s = widths.read(keys.s).size / float(sample.mean.unit.factor)
        dof = entry.amounts.dof(keys.dof)
    s_of_readings = sample.standard_deviation if len(sample) > 1 else None
    if s_of_readings and _scatters_more(s_of_readings, len(sample) - 1, s, dof):
        entry.warn(
            f"The readings of {entry.subject} scatter far more than its pooled s allows "
            f"({s_of_readings:.2g} against {s:.2g}). Check them, and the unit of s."
        )
    pooled = Pooled(s=s, dof=dof, s_of_readings=s_of_readings)
    return TypeA(s, dof, replace(_of_readings(entry), pooled=pooled))


def _scatters_more(s: float, dof: int, pooled_s: float, pooled_dof: float) -> bool:
    """The F test."""
    if s <= pooled_s or not pooled_s:
        return s > pooled_s
    from scipy import special

    return bool(special.fdtrc(dof, min(pooled_dof, 1e6), (s / pooled_s) ** 2) < _UNLIKELY)


def _from_batches(entry: Entry) -> TypeA:
    """The scatter of the batch means holds both effects, whatever the sizes (GUM H.5.2)."""
    batches, means = entry.batches, entry.sample
    if all(batch.n == 1 for batch in batches):
        fix = 'List them as "readings", or group them in batches like [[1.2, 1.4], [1.7, 1.6]].'
        raise entry.error("has only one reading in each batch.", fix, "batches")
    anova = analyse(batches, means)
    if anova.F < 1:
        entry.remarks.notes.append(
            f"The batch means of {entry.subject} agree better than the scatter within the batches "
            'leads one to expect. As one list of "readings", they would give a larger u.'
        )
    derivation = Derivation(
        "batches",
        math.sqrt(len(batches)),
        "A",
        n=sum(batch.n for batch in batches),
        mean=float(means.mean.number),
        origin=_origin(entry.keys.batches),
        anova=anova,
    )
    return TypeA(means.standard_deviation, len(batches) - 1, derivation)


def _from_time_series(entry: Entry) -> TypeA:
    sample = entry.sample
    if len(sample) < serial.FEWEST_READINGS:
        raise entry.error(
            f"has {len(sample)} readings, too few to show their autocorrelation.",
            f'Give {serial.FEWEST_READINGS} or more, or remove "autocorrelation".',
            "autocorrelation",
        )
    model = serial.autocorrelation_of(sample.deviations)
    if model is None:
        raise entry.error(
            "has readings that drift or wander, and do not settle about a mean.",
            "Leave out the time of settling, or put the drift into the model.",
            "autocorrelation",
        )
    if serial.dependence(sample.deviations) == "drift":
        entry.warn(_drift_warning(entry))
    elif model.dof < _POORLY_KNOWN:
        entry.warn(
            f"The readings of {entry.subject} wander so slowly that the series is too short to "
            "give the u of their mean reliably. Record a longer one."
        )
    divisor = math.sqrt(model.n_effective)
    derivation = replace(_of_readings(entry), divisor=divisor, autocorrelation=model)
    return TypeA(sample.standard_deviation, model.dof, derivation)


def _doubt_independence(entry: Entry) -> None:
    if entry.keys.autocorrelation is False:  # the user has considered it
        return
    dependence = serial.dependence(entry.sample.deviations)
    if dependence == "drift":
        entry.warn(_drift_warning(entry))
    elif dependence:
        entry.warn(
            f"The readings of {entry.subject} are autocorrelated, so s/√n understates the "
            'uncertainty of their mean. Use "autocorrelation: true", or group them as "batches".'
        )


def _drift_warning(entry: Entry) -> str:
    return (
        f"The readings of {entry.subject} drift, so their mean depends on when they were taken. "
        "Put the drift into the model, or give it a component of its own."
    )
