"""The results against their dates, each with its name, and the line of drift."""

import datetime
import math
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

import numpy as np

from gumcore.comparison.results import LabResult, MeasurandResult
from gumcore.report.charts.canvas import label, legend_above
from gumcore.report.charts.comparison.parts import (
    TWICE_U,
    draw_bars,
    in_even_parts,
    numbered,
    on_squares,
    subject_of,
    title_of,
)
from gumcore.report.comparison.wording import name_of
from gumcore.report.document import Picture
from gumcore.report.figures import labelled

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from gumcore.report.charts.canvas import Canvas

_LINES_OF_DRIFT = 5  # in one picture
_SHORT_NAME = 5  # characters, which fit in half the height of a panel


def with_drift_line(measurands: Sequence[MeasurandResult]) -> list[MeasurandResult]:
    """Under codes there are no dates to draw."""
    return [m for m in measurands if m.drift and all(lab.date for lab in m.labs)]


def drift(m: MeasurandResult) -> Picture:
    def draw(canvas: "Canvas") -> None:
        axes = canvas.subplots()
        _over_time(axes, m)
        axes.set_xlabel("Date")
        legend_above(axes)

    caption = f"{subject_of(m)} over time, with bars of {TWICE_U}."
    return Picture(f"{name_of(m)}: drift".lstrip(": "), caption, 2.6, draw)


def drifts(measurands: Sequence[MeasurandResult]) -> Iterator[Picture]:
    """The lines of drift, several to a picture."""
    drifting = with_drift_line(measurands)
    if len(measurands) == 1:
        yield from map(drift, drifting)
        return
    for number, some in enumerate(in_even_parts(drifting, _LINES_OF_DRIFT)):
        yield _drifts(numbered("drift by measurand", number), some)


def _drifts(name: str, measurands: Sequence[MeasurandResult]) -> Picture:
    def draw(canvas: "Canvas") -> None:
        grid = canvas.subplots(len(measurands), sharex=True, squeeze=False)
        for axes, m in zip(grid.flat, measurands, strict=True):
            _over_time(axes, m)
            axes.set_title(title_of(m), loc="left", fontsize="medium")
        grid.flat[-1].set_xlabel("Date")

    caption = f"The results over time, with bars of {TWICE_U}, and the line of drift."
    caption += on_squares(measurands)
    return Picture(name, caption, 0.4 + 1.35 * len(measurands), draw)


def _over_time(axes: "Axes", m: MeasurandResult) -> None:
    from matplotlib import dates

    days = [dates.date2num(datetime.date.fromisoformat(lab.date or "")) for lab in m.labs]
    dated = list(zip(days, m.labs, strict=True))
    line = sorted((day, m.reference + lab.value - lab.corrected) for day, lab in dated)
    axes.plot(*zip(*line, strict=True), color="black", linewidth=1, label="drift")
    draw_bars(axes, [(day, lab.value, 2 * (lab.u or 0), lab) for day, lab in dated])
    _name_points(axes, dated, m.reference)
    # A date that was given as a month must not get a day.
    has_days = any(not (lab.date or "").endswith("-01") for lab in m.labs)
    if has_days and np.ptp(days) <= 200:
        axes.xaxis.set_major_locator(dates.AutoDateLocator(minticks=3, maxticks=8))
        axes.xaxis.set_major_formatter(dates.DateFormatter("%Y-%m-%d"))
    else:
        axes.xaxis.set_major_locator(dates.MonthLocator(interval=math.ceil(np.ptp(days) / 240)))
        axes.xaxis.set_major_formatter(dates.DateFormatter("%Y-%m"))
    axes.set_ylabel(labelled("x", m.unit))


def _name_points(axes: "Axes", dated: Sequence[tuple[float, LabResult]], reference: float) -> None:
    """Each name stands beside its bar, clear of the line. If that place is taken, it moves on."""
    line_height = 0.021 * np.ptp([day for day, _ in dated])  # of 8 pt type, in days
    low, high = axes.get_ylim()
    last_day = max(day for day, _ in dated)
    free_from = -math.inf
    for day, lab in sorted(dated, key=lambda point: point[0]):
        place = max(day - 0.65 * line_height, free_from)
        if abs(place - day) < 0.65 * line_height:  # it would cover its own bar
            place = day + 0.75 * line_height
        free_from = place + line_height
        is_far = place - day > line_height
        lower, upper = sorted([lab.value, reference + lab.value - lab.corrected])
        hangs = lower - low > high - upper  # as there is more room below
        gap = 0.04 * (high - low)
        axes.annotate(
            label(lab.lab, 14),
            (day, lab.value),
            (place, lower - gap if hangs else upper + gap),
            annotation_clip=False,  # its point is always within the axes
            in_layout=len(lab.lab) > _SHORT_NAME or place > last_day,  # if it may stick out
            rotation=90,
            ha="center",
            va="top" if hangs else "bottom",
            arrowprops={"arrowstyle": "-", "linewidth": 0.4, "shrinkA": 0} if is_far else None,
            bbox={"facecolor": "white", "alpha": 0.6, "linewidth": 0, "pad": 0},
        )
