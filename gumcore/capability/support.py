"""Whether a comparison supports a claim, and the smallest claim that it would."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np
from scipy import special

from gumcore.capability.claims import Axes, Claim, Floats, Piece, claimed_at, rounded_up
from gumcore.capability.envelope import covering, tightest
from gumcore.capability.notation import clean, range_of, value_of
from gumcore.capability.record import Record
from gumcore.capability.results import Criteria, Evidence, MeasurandSupport
from gumcore.errors import listed
from gumcore.rounding import format_fixed, format_number

_CHANCE = float(special.erfc(math.sqrt(2)))  # that a sound result has |En| > 1
_STEPS = 12  # of a bisection


class Judge:
    def __init__(
        self, record: Record, claim: Claim, axes: Axes, k: float, criteria: Criteria
    ) -> None:
        self._record, self._claim, self._axes = record, claim, axes
        self._k, self._criteria = k, criteria
        self._has_x = claim[0].has_range or bool(claim[0].b)
        self._x = record.nominals(axes.variable_unit) if self._has_x else np.zeros(len(record.u))
        self._reported = k * record.u

    def _en(self, expanded: Floats) -> Floats:
        return np.abs(self._record.en_at(expanded / self._k))

    def _chances(self, en: Floats) -> tuple[float, float]:
        """Of so many results beyond 1, and of one so far, if all were sound and independent."""
        en = en[~np.isnan(en)]
        if not len(en):
            return math.nan, math.nan
        count = special.bdtrc(np.sum(en > 1) - 1, len(en), _CHANCE)
        largest = 1 - (1 - special.erfc(math.sqrt(2) * en.max())) ** len(en)
        return float(count), float(largest)

    def _agrees(self, en: Floats) -> bool:
        is_likely = min(self._chances(en)) >= self._criteria.significance
        return not np.isnan(en).all() and (is_likely or not (en > 1).any())

    def _covered(self) -> tuple[float, float]:
        """The part of the claim's range that the results reach."""
        low, high = self._claim[0].low, self._claim[-1].high
        if not self._claim[0].has_range:
            return low, high
        margin = self._criteria.margin * (high - low) * (1 + 1e-9)
        least, most = float(self._x.min()), float(self._x.max())
        return low if least - low <= margin else least, high if high - most <= margin else most

    def _untested(self) -> list[Piece]:
        return [piece for piece in self._claim if not piece.holds_at(self._x).any()]

    def evidence(self) -> Evidence:
        record, shown = self._record, self._axes.unit.difference_from_si
        claimed = claimed_at(self._claim, self._x)
        signed = record.en_at(claimed / self._k)
        en = np.abs(signed)
        is_within = self._reported - self._k * record.rounding * (1 + 1e-9) <= claimed
        measurands = tuple(
            MeasurandSupport(
                measurand=record.measurands[i].name,
                value=clean(self._x[i], self._axes.variable_unit) if self._has_x else None,
                claim=shown(float(claimed[i])),
                U=shown(float(self._reported[i])),
                d=shown(own.d * float(record.factors[i])),
                En=own.En,
                En_at_claim=None if np.isnan(en[i]) else float(signed[i]),
                agrees=None if np.isnan(en[i]) else bool(en[i] <= 1),
                within_claim=bool(is_within[i]),
                supported=bool(is_within[i] and en[i] <= 1),
            )
            for i, own in enumerate(record.results)
        )
        whole = self._claim[0].low, self._claim[-1].high
        is_covered = self._covered() == whole and not self._untested()
        p_count, p_largest = self._chances(en)
        return Evidence(
            comparison=record.title,
            lab=record.lab,
            criteria=self._criteria,
            measurands=measurands,
            beyond_1=int(np.sum(en > 1)),
            p_count=p_count,
            p_largest=p_largest,
            agrees=self._agrees(en),
            within_claim=bool(is_within.all()),
            range_covered=is_covered,
            bilateral=record.is_bilateral,
            supported=self._agrees(en) and bool(is_within.all()) and is_covered,
        )

    def reasons(self, evidence: Evidence) -> Iterator[str]:
        if above := [m.measurand for m in evidence.measurands if not m.within_claim]:
            where = f" for {listed(above)}" * any(above)
            yield f"The U that {evidence.lab} reported is above the claim{where}."
        beyond = [m for m in evidence.measurands if m.agrees is False]
        if not evidence.agrees and not beyond:
            yield f"{evidence.lab} alone gives the reference values, so nothing tests its results."
        elif not evidence.agrees:
            largest = format_fixed(max(abs(m.En_at_claim or 0) for m in beyond), 2)
            chance = format_number(100 * min(evidence.p_count, evidence.p_largest), 2)
            yield (
                f"|En| is above 1 for {len(beyond)} of {len(evidence.measurands)} results, "
                f"and reaches {largest}. "
                f"The chance of that is {chance} %."
                + " With two laboratories, the data cannot tell which of them is at fault."
                * evidence.bilateral
            )
        for piece in self._untested():
            yield f"No result lies in {range_of(piece, self._axes)}."
        if self._covered() != (self._claim[0].low, self._claim[-1].high):
            least, most = (value_of(x, self._axes) for x in (self._x.min(), self._x.max()))
            yield f"The results reach only from {least} to {most}."

    def supportable(self, floor: Claim) -> tuple[list[Piece], list[Piece]] | None:
        """The least claim from `floor` up that passes, and one at which every result agrees."""
        low, high = self._covered()
        floor = [
            replace(p, low=max(p.low, low), high=min(p.high, high))
            for p in floor
            if p.low <= high and p.high >= low
        ]
        if not all(piece.holds_at(self._x).any() for piece in floor):
            floor = self._joined(floor)
        base = np.fmax(
            claimed_at(floor, self._x), self._reported - self._k * self._record.rounding * 0.999
        )
        if (needed := self._for_agreement(base)) is None:
            return None

        def passing(part: float) -> list[Piece] | None:
            claim = rounded_up(
                [self._over(p, base + part * (needed - base)) for p in floor], self._axes
            )
            return claim if self._agrees(self._en(claimed_at(claim, self._x))) else None

        if (every := passing(1.0)) is None:
            return None
        least, failing, enough = passing(0.0), 0.0, 1.0
        for _ in range(0 if least else _STEPS):
            if claim := passing(middle := (failing + enough) / 2):
                least, enough = claim, middle
            else:
                failing = middle
        return least or every, every

    def _joined(self, claim: Claim) -> list[Piece]:
        """One formula above all of the pieces, since some have no result of their own."""
        parts = [np.linspace(piece.low, piece.high, 50) for piece in claim]
        x = np.concatenate(parts)
        needed = np.concatenate([piece.at(own) for piece, own in zip(claim, parts, strict=True)])
        return [tightest(x, needed) or claim[0]]

    def _for_agreement(self, base: Floats) -> Floats | None:
        """For each result, the least U from `base` up at which |En| is 1 at most."""
        low, high = base, base
        for _ in range(40):
            if not (fails := self._en(high) > 1).any():
                break
            low, high = np.where(fails, high, low), np.where(fails, 2 * high, high)
        else:
            return None
        for _ in range(_STEPS if (low < high).any() else 0):
            fails = self._en(middle := (low + high) / 2) > 1
            low, high = np.where(fails, middle, low), np.where(fails, high, middle)
        return high

    def _over(self, piece: Piece, needed: Floats) -> Piece:
        """The piece, grown in its own form until it covers the results in its range."""
        own = piece.holds_at(self._x)
        x, needed = self._x[own], needed[own]
        if (piece.at(x) >= needed).all():
            return piece
        shaped = (
            tightest(x, needed, piece.form) if np.ptp(np.abs(x)) else covering(piece, x, needed)
        )
        fitted = shaped or Piece(float(needed.max()))
        return replace(piece, a=max(fitted.a, piece.a), b=max(fitted.b, piece.b))
