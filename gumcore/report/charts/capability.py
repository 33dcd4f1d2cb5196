"""The picture of a claim."""

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from gumcore.capability.results import BudgetPoint, Capability, ClaimPoint, MeasurandSupport
from gumcore.report.charts.canvas import BLUE, VERMILION, label, legend_above
from gumcore.report.document import Picture
from gumcore.report.figures import labelled
from gumcore.report.prose import symbol

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from gumcore.report.charts.canvas import Canvas


_MOST_NAMES = 40  # along the axis
_MOST_LEVEL_NAMES = 8  # more are turned on their side


def claim(result: Capability) -> Iterator[Picture]:
    reported = result.evidence.measurands if result.evidence else ()
    curve = result.points if result.basis != "comparison" else ()
    if not (curve or reported):
        return
    # A claim of one value is shown over the names of the measurands, and not over a length.
    is_one_value = result.form == "constant" and (
        result.low is None or result.basis == "comparison"
    )

    def draw(canvas: "Canvas") -> None:
        axes = canvas.subplots()
        if is_one_value:
            _draw_one_value(axes, result, reported)
            _draw_reported(axes, range(len(reported)), reported)
        else:
            _draw_formula(axes, result, curve, reported)
            _draw_reported(axes, _values(reported), reported)
        axes.set(ylabel=labelled("U", result.unit), ylim=(0, 1.1 * axes.get_ylim()[1]))
        legend_above(axes, 6)

    caption = "The claim, and the U that it must cover."
    if reported:
        caption += " A deviation d is judged by its En, not by this line."
    yield Picture("claim", caption, 1.8 if is_one_value and not reported else 3.0, draw)


def _values(points: Sequence[ClaimPoint]) -> list[float]:
    return [point.value or 0.0 for point in points]


def _draw_one_value(axes: "Axes", result: Capability, reported: Sequence[MeasurandSupport]) -> None:
    axes.axhline(result.a or 0, color="black", label="claim")
    if result.basis == "budget":
        for point in result.points:
            axes.axhline(point.U, color=BLUE, linestyle="--", label="budget")
    step = len(reported) // _MOST_NAMES + 1
    names = [label(point.measurand, 18) for point in reported[::step]]
    rotation = 90 if len(names) > _MOST_LEVEL_NAMES else 0
    axes.set_xticks(range(0, len(reported), step), names, rotation=rotation)


def _draw_formula(
    axes: "Axes", result: Capability, curve: Sequence[ClaimPoint], reported: Sequence[ClaimPoint]
) -> None:
    line = sorted((point.value or 0.0, point.claim) for point in curve or reported)
    axes.plot(*zip(*line, strict=True), color="black", label="claim")
    if curve and result.worst_excess is not None:
        legend = "budget" if result.basis == "budget" else "given claim"
        axes.plot(_values(curve), [point.U for point in curve], "--", color=BLUE, label=legend)
    _draw_monte_carlo(axes, curve)
    axes.set_xlabel(labelled(symbol(result.variable or ""), result.variable_unit or ""))


def _draw_monte_carlo(axes: "Axes", curve: Sequence[ClaimPoint]) -> None:
    of_budget = [point for point in curve if isinstance(point, BudgetPoint)]
    if sampled := [(point.value, point.monte_carlo) for point in of_budget if point.monte_carlo]:
        axes.plot(*zip(*sampled, strict=True), "+", color=BLUE, label="Monte Carlo")


def _draw_reported(
    axes: "Axes", places: Sequence[float], reported: Sequence[MeasurandSupport]
) -> None:
    if not reported:
        return
    expanded = [point.U for point in reported]
    deviations = [abs(point.d) for point in reported]
    axes.plot(places, expanded, "o", color=VERMILION, mfc="none", label="reported U")
    axes.plot(places, deviations, "x", color="#555555", label="|d|", clip_on=False)
    pairs = zip(places, reported, strict=True)
    if failing := [(place, abs(point.d)) for place, point in pairs if point.agrees is False]:
        x, y = zip(*failing, strict=True)
        axes.plot(x, y, "s", color="black", mfc="none", ms=10, label="|En| > 1")
