"""Lays out a picture once and for all, just before it is saved.

Left to itself, matplotlib draws a picture twice, and measures every tick many times over. With a
panel for each measurand, that is most of the time that a report takes.
"""

from typing import Final

import matplotlib
from matplotlib.axis import Axis, XAxis
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from gumcore.report.charts.svg import POINTS_PER_INCH, SvgCanvas

# matplotlib's markers of these shapes.
_TICK_LEFT: Final = 0
_TICK_DOWN: Final = 3


def settle(figure: Figure, kind: str, dots_per_inch: float) -> None:
    """Afterwards the picture is fit only to be saved as this kind of file."""
    # Text is measured as it will be drawn.
    if kind == "svg":
        SvgCanvas(figure)
        figure.set_dpi(POINTS_PER_INCH)
    else:
        FigureCanvasAgg(figure)
        figure.set_dpi(dots_per_inch)

    panels = [axes for axes in figure.get_axes() if axes.get_visible()]
    all_axes = [axis for axes in panels for axis in (axes.xaxis, axes.yaxis)]
    bare = [axis for axis in all_axes if _is_bare(axis)]
    for axis in all_axes:
        axis.set_visible(axis not in bare)
        if not axis.get_label_text():
            axis.set_label_coords(0, 0)  # so that no place is sought for it
    for axes in panels:
        axes.spines[:].set_in_layout(False)

    spacers = [axis.axes.add_artist(_room_for_marks(axis)) for axis in bare]
    engine = figure.get_layout_engine()
    assert engine is not None
    engine.execute(figure)
    figure.set_layout_engine(None)
    for spacer in spacers:
        spacer.remove()
    for axis in bare:
        _draw_marks(axis)


def _is_bare(axis: Axis) -> bool:
    """Whether it has tick marks and nothing else, as between the panels of a grid."""
    ticks = axis.get_tick_params()
    has_labels = any(ticks.get(f"label{side}") for side in ("left", "right", "top", "bottom"))
    return not (has_labels or ticks.get("gridOn") or axis.get_label_text())


def _room_for_marks(axis: Axis) -> Line2D:
    """A dot in the middle of the axis, which reaches out as far as a tick mark."""
    x, y = (0.5, 0) if isinstance(axis, XAxis) else (0, 0.5)
    size = 2 * matplotlib.rcParams["xtick.major.size"]
    return Line2D([x], [y], marker="o", ms=size, transform=axis.axes.transAxes, clip_on=False)


def _draw_marks(axis: Axis) -> None:
    """All tick marks as one line of markers, where each tick would be five objects."""
    low, high = sorted(axis.get_view_interval())
    slack = 1e-10 * (high - low)
    places = [at for at in axis.get_majorticklocs() if low - slack <= at <= high + slack]
    edge = [0.0] * len(places)
    if isinstance(axis, XAxis):
        marks = Line2D(places, edge, marker=_TICK_DOWN, transform=axis.axes.get_xaxis_transform())
    else:
        marks = Line2D(edge, places, marker=_TICK_LEFT, transform=axis.axes.get_yaxis_transform())
    marks.set(
        linestyle="none",
        color="black",
        markersize=matplotlib.rcParams["xtick.major.size"],
        markeredgewidth=matplotlib.rcParams["xtick.major.width"],
        clip_on=False,
    )
    axis.axes.add_artist(marks)
