"""En of all results, as a map that is darker where it is larger."""

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

import numpy as np

from gumcore.comparison.results import MeasurandResult
from gumcore.report.charts.canvas import label
from gumcore.report.charts.comparison.parts import numbered
from gumcore.report.comparison.wording import name_of, ratio
from gumcore.report.document import Picture

if TYPE_CHECKING:
    from gumcore.report.charts.canvas import Canvas

_MAP_ROWS, _MAP_COLUMNS = 40, 16  # in one picture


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
        yield _en_map(numbered(name, number), against, matrix, down, across)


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
