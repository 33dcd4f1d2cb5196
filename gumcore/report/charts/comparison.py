"""The pictures of a comparison."""

import datetime
import math
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from gumcore.comparison.results import LabResult, MeasurandResult
from gumcore.report.charts.canvas import BAND, BLUE, VERMILION, label, legend_above
from gumcore.report.comparison.wording import in_order, label_of, name_of, ratio
from gumcore.report.document import Picture
from gumcore.report.figures import labelled

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from gumcore.report.charts.canvas import Canvas

_MOST_NAMES = 60  # along an axis
_MAP_ROWS, _MAP_COLUMNS = 40, 16  # in one picture
_PANELS = 16  # of laboratories, in one picture
_GRAPHS = 10  # of measurands
_LINES_OF_DRIFT = 5
_FEW_MEASURANDS = 6
_BARS_AND_BAND = "with bars of ± U(d). The band is ± 2u(y)."
_KINDS: dict[bool, dict[str, Any]] = {
    True: {"fmt": "o", "color": BLUE, "label": "contributes"},
    False: {"fmt": "s", "color": VERMILION, "mfc": "white", "label": "does not"},
}


def _bars(axes: "Axes", points: Sequence[tuple[Any, float, float, LabResult]]) -> None:
    for contributes, style in _KINDS.items():
        if bars := [point[:3] for point in points if point[3].contributes == contributes]:
            x, y, half = zip(*bars, strict=True)
            axes.errorbar(x, y, half, markersize=3.5, capsize=2, linewidth=1, **style)


def _name_places(axes: "Axes", names: Sequence[str], room: int) -> None:
    """`room` is the characters that fit side by side."""
    step = math.ceil(len(names) / (_MOST_NAMES * room / 90))
    texts = [label(name, 18) for name in names[::step]]
    is_tight = len(texts) * (max(map(len, texts)) + 1) > room
    axes.set_xticks(range(0, len(names), step), texts, rotation=90 if is_tight else 0)
    axes.set_xlim(-0.6, len(names) - 0.4)


def _subject(m: MeasurandResult) -> str:
    return f"The results for {label_of(m)}" if name_of(m) else "The results"


def results(m: MeasurandResult) -> Picture:
    def draw(canvas: "Canvas") -> None:
        axes, half = canvas.subplots(), 2 * m.u_reference
        axes.axhspan(
            m.reference - half, m.reference + half, color=BAND, label="reference value ± 2u"
        )
        axes.axhline(m.reference, color="black", linewidth=0.8)
        _bars(axes, [(i, lab.corrected, 2 * (lab.u or 0), lab) for i, lab in enumerate(m.labs)])
        _name_places(axes, [lab.lab for lab in m.labs], 90)
        axes.set_ylabel(labelled("Corrected x" if m.drift else "x", m.unit))
        legend_above(axes)

    caption = f"{_subject(m)}, with bars of ± 2u."
    return Picture(f"{name_of(m)}: results".lstrip(": "), caption, 2.7, draw)


def with_drift_line(measurands: Sequence[MeasurandResult]) -> list[MeasurandResult]:
    """Under codes there are no dates to draw."""
    return [m for m in measurands if m.drift and all(lab.date for lab in m.labs)]


def drift(m: MeasurandResult) -> Picture:
    def draw(canvas: "Canvas") -> None:
        axes = canvas.subplots()
        _over_time(axes, m)
        axes.set_xlabel("Date")
        legend_above(axes)

    caption = f"{_subject(m)} over time, with bars of ± 2u."
    return Picture(f"{name_of(m)}: drift".lstrip(": "), caption, 2.6, draw)


def drifts(measurands: Sequence[MeasurandResult]) -> Iterator[Picture]:
    """The lines of drift, several to a picture."""
    drifting = with_drift_line(measurands)
    if len(measurands) == 1:
        yield from map(drift, drifting)
        return
    for number, some in enumerate(_in_even_parts(drifting, _LINES_OF_DRIFT)):
        yield _drifts(_numbered("drift by measurand", number), some)


def _drifts(name: str, measurands: Sequence[MeasurandResult]) -> Picture:
    def draw(canvas: "Canvas") -> None:
        grid = canvas.subplots(len(measurands), sharex=True, squeeze=False)
        for axes, m in zip(grid.flat, measurands, strict=True):
            _over_time(axes, m)
            axes.set_title(_title_of(m), loc="left", fontsize="medium")
        grid.flat[-1].set_xlabel("Date")

    caption = (
        f"The results over time, with bars of ± 2u, and the line of drift.{_on_squares(measurands)}"
    )
    return Picture(name, caption, 0.4 + 1.35 * len(measurands), draw)


def _over_time(axes: "Axes", m: MeasurandResult) -> None:
    from matplotlib import dates

    days = [dates.date2num(datetime.date.fromisoformat(lab.date or "")) for lab in m.labs]
    dated = list(zip(days, m.labs, strict=True))
    line = sorted((day, m.reference + lab.value - lab.corrected) for day, lab in dated)
    axes.plot(*zip(*line, strict=True), color="black", linewidth=1, label="drift")
    _bars(axes, [(day, lab.value, 2 * (lab.u or 0), lab) for day, lab in dated])
    _name_points(axes, dated)
    # A date that was given as a month must not get a day.
    has_days = any(not (lab.date or "").endswith("-01") for lab in m.labs)
    if has_days and np.ptp(days) <= 200:
        axes.xaxis.set_major_locator(dates.AutoDateLocator(minticks=3, maxticks=8))
        axes.xaxis.set_major_formatter(dates.DateFormatter("%Y-%m-%d"))
    else:
        axes.xaxis.set_major_locator(dates.MonthLocator(interval=math.ceil(np.ptp(days) / 240)))
        axes.xaxis.set_major_formatter(dates.DateFormatter("%Y-%m"))
    axes.set_ylabel(labelled("x", m.unit))


def _name_points(axes: "Axes", dated: Sequence[tuple[float, LabResult]]) -> None:
    """Each name runs up beside its bar. Where that place is taken, it moves to the right."""
    line_height = 0.021 * np.ptp([day for day, _ in dated])  # of 8 pt type, in days
    low, high = axes.get_ylim()
    free_from = -math.inf
    for day, lab in sorted(dated, key=lambda point: point[0]):
        place = max(day - 0.65 * line_height, free_from)
        if abs(place - day) < 0.65 * line_height:  # it would cover its own bar
            place = day + 0.75 * line_height
        free_from = place + line_height
        is_far = place - day > line_height
        axes.annotate(
            label(lab.lab, 14),
            (day, lab.value),
            (place, lab.value),
            rotation=90,
            ha="center",
            va="top" if lab.value > (low + high) / 2 else "bottom",
            arrowprops={"arrowstyle": "-", "linewidth": 0.4, "shrinkA": 0} if is_far else None,
            bbox={"facecolor": "white", "alpha": 0.6, "linewidth": 0, "pad": 0},
        )


def _on_squares(measurands: Sequence[MeasurandResult]) -> str:
    if all(lab.contributes for m in measurands for lab in m.labs):
        return ""
    return " An open square is a result that does not contribute."


def _title_of(m: MeasurandResult) -> str:
    return label_of(m) if len(name_of(m)) <= 40 else label(name_of(m), 40)


def _in_even_parts(
    measurands: Sequence[MeasurandResult], most: int
) -> Iterator[Sequence[MeasurandResult]]:
    if measurands:
        size = math.ceil(len(measurands) / math.ceil(len(measurands) / most))
        yield from (measurands[start : start + size] for start in range(0, len(measurands), size))


def worth_a_graph(measurands: Sequence[MeasurandResult]) -> list[MeasurandResult]:
    """Of two laboratories at many positions, the picture of all positions shows more."""
    return [m for m in measurands if len(m.labs) > 2 or len(measurands) <= _FEW_MEASURANDS]


def graphs_of_equivalence(measurands: Sequence[MeasurandResult]) -> Iterator[Picture]:
    """A panel for each measurand, and for each laboratory if there are many measurands."""
    for number, some in enumerate(_in_even_parts(worth_a_graph(measurands), _GRAPHS)):
        yield _graphs(_numbered("equivalence by measurand", number), some)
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
            axes.axhline(0, color="black", linewidth=0.8)
            _bars(axes, [(labs.index(lab.lab), lab.d, lab.U_d or 0, lab) for lab in m.labs])
            _name_places(axes, labs, 90 // across)
            axes.tick_params(labelbottom=index + across >= len(measurands))
            axes.grid(axis="x", linewidth=0.3, color=BAND)
            axes.set_title(_title_of(m), loc="left", fontsize="medium")
            axes.set_ylabel(labelled("d", m.unit))
        for axes in grid.flat[len(measurands) :]:
            axes.set_visible(False)

    caption = (
        f"The degrees of equivalence for each measurand, {_BARS_AND_BAND}{_on_squares(measurands)}"
    )
    return Picture(name, caption, 0.9 + down * min(1.5, 7.2 / down), draw)


def _graphs_across(labs: int, measurands: int) -> int:
    if labs > 24:
        return 1
    return 3 if labs <= 10 and measurands > 4 else min(measurands, 2)


def _numbered(name: str, number: int) -> str:
    return f"{name} {number + 1}" if number else name


def en_maps(measurands: Sequence[MeasurandResult]) -> Iterator[Picture]:
    labs = [((lab.lab, name_of(m)), lab) for m in measurands for lab in m.labs]
    scores = {key: lab.En for key, lab in labs if lab.En is not None}
    linked = {key: lab.linked.En for key, lab in labs if lab.linked and lab.linked.En is not None}
    yield from _maps("En", "this comparison's reference values", scores)
    yield from _maps("En to parent", "the parent's reference values", linked)


def _maps(name: str, against: str, scores: dict[tuple[str, str], float]) -> Iterator[Picture]:
    """The longer list runs down the page, and continues in further pictures."""
    rows, columns = (list(dict.fromkeys(key[side] for key in scores)) for side in (0, 1))
    if len(columns) > max(len(rows), _MAP_COLUMNS):
        rows, columns, scores = columns, rows, {(b, a): en for (a, b), en in scores.items()}
    parts = (
        (rows[i : i + _MAP_ROWS], columns[j : j + _MAP_COLUMNS])
        for j in range(0, len(columns), _MAP_COLUMNS)
        for i in range(0, len(rows), _MAP_ROWS)
    )
    for number, (down, across) in enumerate(parts):
        matrix = np.array(
            [[scores.get((row, column), np.nan) for column in across] for row in down]
        )
        yield _en_map(_numbered(name, number), against, matrix, down, across)


def _en_map(
    name: str, against: str, scores: "np.ndarray", rows: Sequence[str], columns: Sequence[str]
) -> Picture:
    def draw(canvas: "Canvas") -> None:
        axes = canvas.subplots()
        sizes = np.abs(scores)
        shades = np.where(sizes > 1, np.minimum(0.6 + 0.2 * sizes, 1), 0.35 * sizes)
        axes.pcolormesh(shades, cmap="Blues", vmin=0, vmax=1, edgecolors="white", linewidth=0.5)
        for i, j in np.argwhere(~np.isnan(scores)):
            colour, weight = ("white", "bold") if sizes[i, j] > 1 else ("black", "normal")
            axes.text(
                j + 0.5,
                i + 0.55,
                ratio(scores[i, j]),
                ha="center",
                va="center",
                fontsize="medium",
                color=colour,
                weight=weight,
            )
        texts = [label(text, 18) for text in columns]
        is_tight = len(texts) * (max(map(len, texts)) + 1) > 85
        axes.set_xticks(np.arange(len(columns)) + 0.5, texts, rotation=90 if is_tight else 0)
        axes.set_yticks(np.arange(len(rows)) + 0.5, [label(text, 24) for text in rows])
        axes.tick_params(length=0, labeltop=True, labelbottom=False)
        axes.spines[:].set_visible(False)
        axes.invert_yaxis()

    return Picture(
        name, f"En against {against}. Dark cells have |En| > 1.", 0.9 + 0.18 * len(rows), draw
    )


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
            yield _panels(_numbered("equivalence", number), alike, labs[start : start + _PANELS])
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
            axes.axhline(0, color="black", linewidth=0.8)
            pairs = ((at, lab) for at, m in zip(x, measurands, strict=True) for lab in m.labs)
            _bars(
                axes, [(at, lab.d, lab.U_d or 0, lab) for at, lab in pairs if lab.lab == lab_name]
            )
            axes.set_title(label(lab_name, 80 // across), loc="left", fontsize="medium")
            axes.tick_params(labelbottom=index + across >= len(labs))
            if unit is None:
                _name_places(axes, [name_of(m) for m in measurands], 90 // across)
        for axes in grid.flat[len(labs) :]:
            axes.set_visible(False)
        canvas.supylabel(labelled("d", measurands[0].unit), fontsize="medium")
        heading = "Measurand" if unit is None else labelled("Nominal value", unit)
        canvas.supxlabel(heading, fontsize="medium")

    caption = (
        f"The degrees of equivalence of each laboratory, {_BARS_AND_BAND}{_on_squares(measurands)}"
    )
    return Picture(name, caption, 1.2 + down * (1.8 if across == 1 else 1.4), draw)
