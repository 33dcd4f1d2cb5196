"""The picture of a claim."""

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from gumcore.capability.results import BudgetPoint, Capability, ClaimPoint
from gumcore.report.charts.canvas import BLUE, VERMILION, label, legend_above
from gumcore.report.document import Picture
from gumcore.report.figures import labelled

if TYPE_CHECKING:
    from gumcore.report.charts.canvas import Canvas


def claim(result: Capability) -> Iterator[Picture]:
    results = result.evidence.measurands if result.evidence else ()
    curve = result.points if result.basis != "comparison" else ()
    # A single value is shown over the measurands' names.
    is_single = result.form == "constant" and (result.low is None or result.basis == "comparison")

    def places(points: Sequence[ClaimPoint]) -> list[float]:
        return [i if is_single else point.value or 0.0 for i, point in enumerate(points)]

    def draw(canvas: "Canvas") -> None:
        axes = canvas.subplots()
        if is_single:
            axes.axhline(result.a or 0, color="black", label="claim")
            for point in curve if result.basis == "budget" else ():
                axes.axhline(point.U, color=BLUE, linestyle="--", label="budget")
            step = len(results) // 40 + 1
            names = [label(each.measurand, 18) for each in results[::step]]
            axes.set_xticks(places(results)[::step], names, rotation=90 * (len(names) > 8))
        else:
            line = sorted((point.value or 0.0, point.claim) for point in curve or results)
            axes.plot(*zip(*line, strict=True), color="black", label="claim")
            if curve and result.worst_excess is not None:
                legend = "budget" if result.basis == "budget" else "given claim"
                axes.plot(places(curve), [p.U for p in curve], "--", color=BLUE, label=legend)
            if sampled := [
                (p.value, p.monte_carlo)
                for p in curve
                if isinstance(p, BudgetPoint) and p.monte_carlo
            ]:
                axes.plot(*zip(*sampled, strict=True), "+", color=BLUE, label="Monte Carlo")
            axes.set_xlabel(label(labelled(result.variable or "", result.variable_unit or "")))
        if results:
            x = places(results)
            axes.plot(
                x,
                [each.U for each in results],
                "o",
                color=VERMILION,
                mfc="none",
                label="reported U",
            )
            axes.plot(
                x,
                [abs(each.d) for each in results],
                "x",
                color="#555555",
                label="|d|",
                clip_on=False,
            )
        if failing := [
            (at, abs(m.d))
            for at, m in zip(places(results), results, strict=True)
            if m.agrees is False
        ]:
            axes.plot(
                *zip(*failing, strict=True), "s", color="black", mfc="none", ms=10, label="|En| > 1"
            )
        axes.set(ylabel=label(labelled("U", result.unit)), ylim=(0, 1.1 * axes.get_ylim()[1]))
        legend_above(axes, 6)

    if curve or results:
        height = 1.8 if is_single and not results else 3.0
        yield Picture(
            "claim",
            "The claim, and the U that it must cover."
            + " A deviation d is judged by its En, not by this line." * bool(results),
            height,
            draw,
        )
