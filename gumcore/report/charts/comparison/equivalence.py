"""The graphs of equivalence: of one measurand, and as panels by measurand or by laboratory."""

import math
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

import numpy as np

from gumcore.comparison.results import MeasurandResult
from gumcore.report.charts.canvas import BAND, label, legend_above
from gumcore.report.charts.comparison.parts import (
    TWICE_U,
    draw_bars,
    draw_in_scale,
    draw_zero,
    in_even_parts,
    name_places,
    numbered,
    on_squares,
    on_triangles,
    subject_of,
    title_of,
)
from gumcore.report.comparison.wording import in_order, name_of
from gumcore.report.document import Picture
from gumcore.report.figures import labelled

if TYPE_CHECKING:
    from gumcore.report.charts.canvas import Canvas

_PANELS = 16  # of laboratories, in one picture
_GRAPHS = 10  # of measurands
_FEW_MEASURANDS = 6
_BARS_AND_BAND = f"with bars of ± U(d). The band is {TWICE_U}(y)."


def results(m: MeasurandResult) -> Picture:
    def draw(canvas: "Canvas") -> None:
        axes, half = canvas.subplots(), 2 * m.u_reference
        axes.axhspan(
            m.reference - half, m.reference + half, color=BAND, label="reference value ± 2u"
        )
        axes.axhline(m.reference, color="black", linewidth=0.8)
        points = [(i, lab.corrected, 2 * (lab.u or 0), lab) for i, lab in enumerate(m.labs)]
        draw_in_scale(axes, m, points)
        name_places(axes, [lab.lab for lab in m.labs], 90)
        axes.set_ylabel(labelled("Corrected x" if m.drift else "x", m.unit))
        legend_above(axes)

    caption = f"{subject_of(m)}, with bars of {TWICE_U}.{on_triangles([m])}"
    return Picture(f"{name_of(m)}: results".lstrip(": "), caption, 2.7, draw)


def worth_a_graph(measurands: Sequence[MeasurandResult]) -> list[MeasurandResult]:
    """Of two laboratories at many positions, the picture of all positions shows more."""
    return [m for m in measurands if len(m.labs) > 2 or len(measurands) <= _FEW_MEASURANDS]


def graphs_of_equivalence(measurands: Sequence[MeasurandResult]) -> Iterator[Picture]:
    """A panel for each measurand, and for each laboratory if there are many measurands."""
    for number, some in enumerate(in_even_parts(worth_a_graph(measurands), _GRAPHS)):
        yield _graphs(numbered("equivalence by measurand", number), some)
    if len(measurands) > _FEW_MEASURANDS:
        yield from by_laboratory(measurands)


def _graphs(name: str, measurands: Sequence[MeasurandResult]) -> Picture:
    """Each laboratory has the same place in all panels, and is named under the lowest."""
    labs = in_order([[lab.lab for lab in m.labs] for m in measurands])
    across = _graphs_across(len(labs), len(measurands))
    down = math.ceil(len(measurands) / across)

    def draw(canvas: "Canvas") -> None:
        grid = canvas.subplots(down, across, squeeze=False)
        for index, (axes, m) in enumerate(zip(grid.flat, measurands, strict=False)):
            axes.axhspan(-2 * m.u_reference, 2 * m.u_reference, color=BAND, linewidth=0)
            draw_zero(axes)
            points = [(labs.index(lab.lab), lab.d, lab.U_d or 0, lab) for lab in m.labs]
            draw_in_scale(axes, m, points)
            places = name_places(axes, labs, 90 // across)
            axes.tick_params(labelbottom=index + across >= len(measurands))
            from_edge_to_edge = axes.get_xaxis_transform()
            axes.vlines(places, 0, 1, BAND, linewidth=0.3, zorder=1.5, transform=from_edge_to_edge)
            axes.set_title(title_of(m), loc="left", fontsize="medium")
            axes.set_ylabel(labelled("d", m.unit))
        for axes in grid.flat[len(measurands) :]:
            axes.set_visible(False)

    whose = " for each measurand" if len(measurands) > 1 else ""
    caption = f"The degrees of equivalence{whose}, {_BARS_AND_BAND}"
    caption += on_squares(measurands) + on_triangles(measurands)
    return Picture(name, caption, 0.9 + down * min(1.5, 7.2 / down), draw)


def _graphs_across(labs: int, measurands: int) -> int:
    if labs > 24:
        return 1
    return 3 if labs <= 10 and measurands > 4 else min(measurands, 2)


def by_laboratory(measurands: Sequence[MeasurandResult]) -> Iterator[Picture]:
    """A panel for each laboratory, among the measurands that share a unit."""
    number = 0
    for unit in dict.fromkeys(m.unit for m in measurands):
        alike = [m for m in measurands if m.unit == unit]
        if len(alike) < 2:
            continue
        labs = list(
            dict.fromkeys(lab.lab for m in alike for lab in m.labs if lab.status != "repeat")
        )
        for start in range(0, len(labs), _PANELS):
            yield _panels(numbered("equivalence", number), alike, labs[start : start + _PANELS])
            number += 1


def _along(measurands: Sequence[MeasurandResult], panels: int) -> tuple[list[float], str | None]:
    """Their nominal values and unit, unless bars would overlap; then their places in the list."""
    nominals = [m._nominal for m in measurands if m._nominal]
    if len(nominals) == len(measurands) and len({n.unit.dimension for n in nominals}) == 1:
        x = [float(nominal.converted(nominals[-1].unit).number) for nominal in nominals]
        if np.diff(sorted(x)).min() > 0.012 * panels * np.ptp(x):
            return x, nominals[-1].unit.symbol
    return list(map(float, range(len(measurands)))), None


def _panels_across(count: int) -> int:
    if count < 4:
        return 1
    return 2 if count < 9 else 4


def _panels(name: str, measurands: Sequence[MeasurandResult], labs: Sequence[str]) -> Picture:
    across = _panels_across(len(labs))
    down = math.ceil(len(labs) / across)
    x, unit = _along(measurands, across)

    def draw(canvas: "Canvas") -> None:
        grid = canvas.subplots(down, across, sharex=True, sharey=across > 1, squeeze=False)
        for index, (axes, lab_name) in enumerate(zip(grid.flat, labs, strict=False)):
            band = sorted((at, 2 * m.u_reference) for at, m in zip(x, measurands, strict=True))
            places, half = np.transpose(band)
            axes.fill_between(places, -half, half, color=BAND, linewidth=0)
            draw_zero(axes)
            pairs = ((at, lab) for at, m in zip(x, measurands, strict=True) for lab in m.labs)
            draw_bars(
                axes, [(at, lab.d, lab.U_d or 0, lab) for at, lab in pairs if lab.lab == lab_name]
            )
            axes.set_title(label(lab_name, 80 // across), loc="left", fontsize="medium")
            axes.tick_params(labelbottom=index + across >= len(labs))
        if unit is None:
            for axes in grid.flat[len(labs) - across : len(labs)]:  # the others share their places
                name_places(axes, [name_of(m) for m in measurands], 90 // across)
        for axes in grid.flat[len(labs) :]:
            axes.set_visible(False)
        canvas.supylabel(labelled("d", measurands[0].unit), fontsize="medium")
        heading = "Measurand" if unit is None else labelled("Nominal value", unit)
        canvas.supxlabel(heading, fontsize="medium")

    caption = (
        f"The degrees of equivalence of each laboratory, {_BARS_AND_BAND}{on_squares(measurands)}"
    )
    return Picture(name, caption, 1.2 + down * (1.8 if across == 1 else 1.4), draw)
