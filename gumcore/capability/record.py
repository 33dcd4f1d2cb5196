"""One laboratory's results in a comparison, and what they would be at another uncertainty."""

import os
from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal

import numpy as np

from gumcore.capability.claims import Axes, Floats, is_same_kind
from gumcore.capability.notation import Range, variable_of
from gumcore.comparison.analysis import Analysis
from gumcore.comparison.data import Entry, Measurand, name_key
from gumcore.comparison.results import LabResult, MeasurandResult
from gumcore.comparison.settings import applies, require_known
from gumcore.errors import InputError, Place, listed, located, quoted
from gumcore.model.units import NO_UNIT, Unit, parse_unit

_TRIALS = 100_000  # for a median, which is analysed many times over


class Record:
    """Its arrays have an element for each of the laboratory's results, in SI units."""

    def __init__(
        self,
        comparison: str | os.PathLike[str],
        lab: str | None,
        names: Sequence[str] | None,
        unit: Unit | None,
        seed: int,
    ) -> None:
        self._analysis = Analysis(comparison, {"trials": _TRIALS, "seed": seed})
        root, every = self._analysis.settings.root, self._analysis.measurands
        self.title = self._analysis.settings.choices.title or root.file
        self._place = Place(root.file)
        labs = list(dict.fromkeys(e.lab for m in every for e in m.entries if not e.repeat_of))
        if not lab:
            fix = f"Choose one with --lab: {listed(labs, most=30)}."
            raise InputError("no laboratory is named.", fix, self._place)
        require_known([lab], labs, "laboratory", root)
        require_known(names or (), [m.name for m in every], "measurand", root)
        self.lab = next(each for each in labs if name_key(each) == name_key(lab))
        named = [m for m in every if applies(names or None, m.name)]
        alike = [m for m in named if is_same_kind(m.unit, unit or named[0].unit)]
        if not alike or (unit is None and len(alike) < len(named)):
            units = listed(dict.fromkeys(m.unit.symbol or "no unit" for m in named))
            other = f", but the claim is in {quoted(unit.symbol)}" if unit else ""
            fix = "Give the table its units, or choose measurands of one kind with --measurand."
            raise InputError(f"the results are in {units}{other}.", fix, self._place)
        self.unit = alike[0].unit.difference()
        results = self._analysed(alike)
        self._choose(alike, results)
        self.warnings = list(self._analysis.warnings)
        self.warnings += [
            f"{self.lab} withdrew its result for {quoted(result.name)}."
            for result in results
            if any(step.action == "withdraw" and step.lab == self.lab for step in result.steps)
        ]

    def _choose(self, measurands: Sequence[Measurand], results: Sequence[MeasurandResult]) -> None:
        self._measurands = measurands
        found = self._own(results)
        if not found:
            fix = "Check the measurands, the range and the pilot's decisions."
            raise InputError(
                f"{quoted(self.lab)} has no result with an uncertainty.", fix, self._place
            )
        by_name = {measurand.name: measurand for measurand in measurands}
        self.measurands = [by_name[result.name] for result, _ in found]
        self.results = [own for _, own in found]
        self.factors = np.array([float(measurand.unit.factor) for measurand in self.measurands])
        self.u = np.array([own.u for own in self.results], float) * self.factors
        self.rounding = np.array([_rounding(own.u or 0) for own in self.results]) * self.factors
        self.is_bilateral = all(
            sum(lab.status != "repeat" for lab in r.labs) == 2 for r, _ in found
        )

    def _analysed(self, measurands: Sequence[Measurand]) -> list[MeasurandResult]:
        return self._analysis.revised(measurands).results()

    def _own(self, results: Sequence[MeasurandResult]) -> list[tuple[MeasurandResult, LabResult]]:
        pairs = ((result, own) for result in results for own in result.labs)
        return [
            (r, own) for r, own in pairs if own.lab == self.lab and own.u and own.status != "repeat"
        ]

    @property
    def axes(self) -> Axes:
        """The variable is the nominal value, if every measurand has one."""
        units = [m.nominal.unit if m.nominal else NO_UNIT for m in self.measurands]
        if not all(unit.symbol and is_same_kind(unit, units[0]) for unit in units):
            return Axes(self.unit)
        unit = (
            min(units, key=lambda each: each.factor)
            if units[0].angle
            else max(units, key=units.count)
        )
        return Axes(
            self.unit,
            "L" if is_same_kind(unit, parse_unit("m")) else "α" if unit.angle else "x",
            unit,
        )

    def nominals(self, unit: Unit) -> Floats:
        with located(self._place):
            if lacking := [m.name for m in self.measurands if not m.nominal]:
                fix = (
                    'Name each by that value, add a column "nominal", '
                    "or claim a single value without a range."
                )
                raise InputError(f"there is no nominal value for {listed(lacking)}.", fix)
            return np.array([variable_of(m.nominal, unit) for m in self.measurands if m.nominal])

    def keep_within(self, over: Range) -> None:
        x, slack = self.nominals(over.unit), 1e-12 * (over.high - over.low)
        is_inside = (over.low - slack <= x) & (x <= over.high + slack)
        if not is_inside.any():
            cause = f"no result of {quoted(self.lab)} lies in the range."
            raise InputError(
                cause, f"It has {listed(m.name for m in self.measurands)}.", self._place
            )
        if outside := [
            m.name for m, kept in zip(self.measurands, is_inside, strict=True) if not kept
        ]:
            self.warnings.append(
                f"These are outside the range, and do not count: {listed(outside)}."
            )
            inside = [m for m in self._measurands if m.name not in outside]
            self._choose(inside, self._analysed(inside))

    def en_at(self, u: Floats) -> Floats:
        """The whole analysis is repeated, with its exclusions. NaN where there is no En."""
        by_name = dict(zip((m.name for m in self.measurands), u / self.factors, strict=True))

        def revised(entry: Entry, name: str) -> Entry:
            if (
                entry.lab != self.lab
                or entry.repeat_of
                or not entry.uncertainty
                or name not in by_name
            ):
                return entry
            return replace(
                entry, uncertainty=max(float(by_name[name]), entry.uncertainty), budget=None
            )

        measurands = [
            replace(m, entries=tuple(revised(e, m.name) for e in m.entries))
            for m in self._measurands
        ]
        return np.array([own.En for _, own in self._own(self._analysed(measurands))], float)


def _rounding(u: float) -> float:
    """Half a unit in the last digit, of two at least."""
    number = Decimal(f"{u:.6g}").normalize()
    return 0.5 * 10.0 ** min(int(number.as_tuple().exponent), number.adjusted() - 1)
