"""What the pictures of a comparison share."""

import math
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Any

from gumcore.comparison.results import LabResult, MeasurandResult
from gumcore.report.charts.canvas import BLUE, VERMILION, label
from gumcore.report.comparison.wording import label_of, name_of
from gumcore.report.prose import symbol

if TYPE_CHECKING:
    from matplotlib.axes import Axes


TWICE_U = f"± 2{symbol('u')}"
_MOST_NAMES = 60  # along an axis
_KINDS: dict[bool, dict[str, Any]] = {
    True: {"fmt": "o", "color": BLUE, "label": "contributes"},
    False: {"fmt": "s", "color": VERMILION, "mfc": "white", "label": "does not"},
}


def draw_bars(axes: "Axes", points: Sequence[tuple[Any, float, float, LabResult]]) -> None:
    for contributes, style in _KINDS.items():
        if bars := [point[:3] for point in points if point[3].contributes == contributes]:
            x, y, half = zip(*bars, strict=True)
            axes.errorbar(x, y, half, markersize=3.5, capsize=2, linewidth=1, **style)


def draw_zero(axes: "Axes") -> None:
    """A line across the panel. Unlike axhline, it does not rescale all that share its axes."""
    from matplotlib.lines import Line2D

    across = axes.get_yaxis_transform()
    axes.add_artist(Line2D([0, 1], [0, 0], color="black", linewidth=0.8, transform=across))


def name_places(axes: "Axes", names: Sequence[str], room: int) -> range:
    """Gives the places that get a name. `room` is the characters that fit side by side."""
    from matplotlib.ticker import FixedLocator

    step = math.ceil(len(names) / (_MOST_NAMES * room / 90))
    texts = [label(name, 18) for name in names[::step]]
    is_tight = len(texts) * (max(map(len, texts)) + 1) > room
    places = range(0, len(names), step)
    text_at = dict(zip(map(float, places), texts, strict=True))
    # Unlike set_xticks, this makes no ticks for a panel that will not show them.
    axes.xaxis.set_major_locator(FixedLocator(places))
    axes.xaxis.set_major_formatter(lambda x, _: text_at.get(x, ""))
    axes.tick_params("x", labelrotation=90 if is_tight else 0)
    axes.set_xlim(-0.6, len(names) - 0.4)
    return places


def subject_of(m: MeasurandResult) -> str:
    return f"The results for {label_of(m)}" if name_of(m) else "The results"


def numbered(name: str, number: int) -> str:
    return f"{name} {number + 1}" if number else name


def on_squares(measurands: Sequence[MeasurandResult]) -> str:
    if all(lab.contributes for m in measurands for lab in m.labs):
        return ""
    return " An open square is a result that does not contribute."


def title_of(m: MeasurandResult) -> str:
    return label_of(m) if len(name_of(m)) <= 40 else label(name_of(m), 40)


def in_even_parts(
    measurands: Sequence[MeasurandResult], most: int
) -> Iterator[Sequence[MeasurandResult]]:
    if measurands:
        size = math.ceil(len(measurands) / math.ceil(len(measurands) / most))
        yield from (measurands[start : start + size] for start in range(0, len(measurands), size))
