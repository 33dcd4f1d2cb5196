"""Why Monte Carlo and the GUM give different intervals.

Each suspect gets a rough figure for the part by which it alone would change U. The figures only
rank the suspects, and are never shown.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from gumcore.budget.budget import t_factor
from gumcore.budget.distributions import SKEWED, in_prose
from gumcore.errors import listed, quoted
from gumcore.propagation.law import dof_for_k
from gumcore.propagation.results import GumResult, MonteCarloResult, Row
from gumcore.rounding import format_dof, format_fixed

# The part by which U falls short of 2u where one distribution of this shape is the whole budget.
_FLATNESS = {
    "rectangular": 0.17,
    "curvilinear": 0.12,
    "trapezoidal": 0.11,
    "triangular": 0.04,
    "arcsine": 0.29,
}
_LEAST_EFFECT = 0.002
_WORTH_NAMING = 1 / 3  # of the largest effect, or of the largest share
_UNEXPLAINED = "no single input or term"


@dataclass(frozen=True)
class Cause:
    name: str
    effect: float  # on U by Monte Carlo against U by the GUM: 0.1 is 10 % more
    words: str  # which follow "The cause is"
    shifts: bool = False  # whether it can move the interval as well


def diagnose(gum: GumResult, sampled: MonteCarloResult, ends: tuple[float, float]) -> list[Cause]:
    """The one or two causes that best account for the Monte Carlo interval `ends`."""
    if not gum.U:
        return [_curvature(gum, 1.0)]
    widening = (ends[1] - ends[0]) / (2 * gum.U) - 1
    shift = abs((ends[1] + ends[0]) / 2 - gum.value) / gum.U
    suspects = [*_coverage_factor(gum), *_few_readings(gum), *_dominant_shape(gum)]
    suspects += _lopsidedness(gum, sampled, shift)

    def weight(cause: Cause) -> float:
        """A cause that would change U the other way explains nothing."""
        change = min(abs(cause.effect), 2 * abs(widening)) if cause.effect * widening > 0 else 0.0
        return change + (shift if cause.shifts else 0.0)

    ranked = sorted(suspects, key=weight, reverse=True)
    if not ranked or weight(ranked[0]) < _LEAST_EFFECT:
        return [Cause("unexplained", widening, _UNEXPLAINED)]
    return [cause for cause in ranked[:2] if weight(cause) >= _WORTH_NAMING * weight(ranked[0])]


def _leading(rows: Sequence[Row]) -> list[Row]:
    """The rows that weigh most, three at most."""
    ranked = sorted(rows, key=lambda row: -row.share)
    return [row for row in ranked[:3] if row.share >= _WORTH_NAMING * ranked[0].share]


def _factor_for(rows: Sequence[Row], p: float) -> float:
    """The k that Welch–Satterthwaite would give if only these rows had finite dof."""
    inverse = sum(row.share**2 / row.dof for row in rows)
    return t_factor(p, dof_for_k(max(1 / inverse, 1)) if inverse else math.inf)


def _drawn_from_t(gum: GumResult) -> list[Row]:
    return [row for row in gum.rows if row.distribution == "t" and row.share]


def _coverage_factor(gum: GumResult) -> Iterator[Cause]:
    """k may hold what the trials do not: the dof of an input that is not drawn from t."""
    if gum.k_is_fixed:
        words = f"that the budget fixes k = {gum.k:g}"
        yield Cause("fixed_k", t_factor(gum.p, math.inf) / gum.k - 1, words)
    elif rows := [
        r
        for r in gum.rows
        if r.dof < math.inf and r.distribution not in ("t", "t-by-sd") and r.share
    ]:
        names = listed(row.name for row in _leading(rows))
        words = (
            f"the degrees of freedom of {names}, for which the GUM's k allows. Monte Carlo does so "
            "only for readings and t distributions"
        )
        yield Cause("degrees_of_freedom", _factor_for(_drawn_from_t(gum), gum.p) / gum.k - 1, words)


def _few_readings(gum: GumResult) -> Iterator[Cause]:
    """Each t distribution widens its own share in full, where ν_eff averages that away."""
    if not (rows := _drawn_from_t(gum)):
        return
    normal = t_factor(gum.p, math.inf)
    gains = {row.name: row.share * ((t_factor(gum.p, row.dof) / normal) ** 2 - 1) for row in rows}
    allowed_for = normal if gum.k_is_fixed else _factor_for(rows, gum.p)
    effect = normal * math.sqrt(1 + sum(gains.values())) / allowed_for - 1
    row = max(rows, key=lambda row: gains[row.name])
    is_from_n = row.stated.n == row.dof + 1
    basis = f"{row.stated.n} readings" if is_from_n else f"ν = {format_dof(row.dof)}"
    if effect < 0:
        reason = "The GUM's k allows for more than that needs, since ν_eff is rounded down"
    else:
        allowance = "a fixed k does not" if gum.k_is_fixed else "ν_eff does only in part"
        reason = (
            f"Monte Carlo allows in full for the long tails of its t distribution, and {allowance}"
        )
    yield Cause(
        "few_readings", effect, f"few readings: {quoted(row.name)} rests on {basis}. {reason}"
    )


def _dominant_shape(gum: GumResult) -> Iterator[Cause]:
    """A flat distribution counts by the square of its share, as kurtosis does."""
    if rows := [row for row in gum.rows if row.distribution in _FLATNESS and row.share]:
        effect = -sum(_FLATNESS[row.distribution] * _weight(row, gum) ** 2 for row in rows)
        yield Cause("dominant_distribution", effect, _shape_in_words(_leading(rows), gum))


def _weight(row: Row, gum: GumResult) -> float:
    """Its share of the variance. Where covariances cancel, shares add up to more than 1."""
    return row.share / max(sum(other.share for other in gum.rows), 1)


def _shape_in_words(rows: Sequence[Row], gum: GumResult) -> str:
    shapes = " or ".join(dict.fromkeys(in_prose(row.distribution) for row in rows))
    share = format_fixed(100 * sum(_weight(row, gum) for row in rows), 0)
    whole = "the inputs' variances" if gum.correlation_share < 0 else "the variance"
    verb = "give" if len(rows) > 1 else "gives"
    return (
        f"a dominant {shapes} distribution: {listed(row.name for row in rows)} {verb} "
        f"{share} % of {whole}, so the result is not normally distributed"
    )


def _lopsidedness(gum: GumResult, sampled: MonteCarloResult, shift: float) -> Iterator[Cause]:
    """A linear model keeps the mean and the variance of its inputs, whatever their shape."""
    t_rows = _drawn_from_t(gum)
    if all(row.dof > 4 for row in t_rows):  # or the sampled u would be too noisy to tell by
        linear = gum.u * math.sqrt(1 + sum(row.share * 2 / (row.dof - 2) for row in t_rows))
        growth = sampled.u / linear - 1
    else:
        growth = (gum.u_second_order or gum.u) / gum.u - 1
    skewed = [row for row in gum.rows if row.distribution in SKEWED and row.share > 0.05]
    if skewed:
        yield Cause(
            "dominant_distribution", 0.0, _shape_in_words(_leading(skewed), gum), shifts=True
        )
    bends = gum.u_second_order != gum.u_first_order or abs(growth) > 5 * _LEAST_EFFECT
    if bends and (not skewed or abs(growth) > shift / 2):
        yield _curvature(gum, growth)


def _curvature(gum: GumResult, effect: float) -> Cause:
    through = ""
    if gum.second_order_rows:
        through = f", mainly through {listed(dict.fromkeys(gum.second_order_rows[0].between))}"
    words = f"curvature: the model is not linear over the spread of its inputs{through}"
    return Cause("curvature", effect, words, shifts=True)
