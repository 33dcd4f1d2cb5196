"""What all pictures share. Whatever a colour tells, a shape or a line style tells too."""

import io
import textwrap
import threading
import warnings
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from gumcore.errors import printable
from gumcore.report.document import Picture

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure, SubFigure

    Canvas = Figure | SubFigure

WIDTH = 7.2  # inches
# Of the palette of Okabe and Ito, which colour-blind readers can tell apart.
BLUE, VERMILION, SKY, BAND = "#0072b2", "#d55e00", "#a9d6f2", "#dddddd"

_STYLE: Any = {
    "font.size": 8.5,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.formatter.limits": (-4, 7),
    "legend.frameon": False,
    "svg.hashsalt": "gumcore",
}
_DOTS_PER_INCH = 150
_MOST_DOTS = 30_000
_CAPTION_HEIGHT = 0.5
_STYLING = threading.Lock()  # all threads share the style of matplotlib


def label(text: str, most: int = 200) -> str:
    """matplotlib would take what stands between two dollars for mathematics."""
    text = printable(text)
    return (text if len(text) <= most else text[: most - 1] + "…").replace("$", r"\$")


def legend_above(axes: "Axes", columns: int = 3) -> None:
    """It stands where an offset or a power of ten would, so the ticks are written in full."""
    axes.yaxis.set_major_formatter("{x:.12g}")
    axes.legend(loc="lower left", bbox_to_anchor=(0, 1), ncols=columns, borderaxespad=0.2)


def figure_of(pictures: Sequence[Picture], with_captions: bool = False) -> "Figure":
    """In the caller's own style, one below the other."""
    from matplotlib.figure import Figure

    caption_height = _CAPTION_HEIGHT if with_captions else 0
    heights = [picture.height + caption_height for picture in pictures]
    figure = Figure(figsize=(WIDTH, sum(heights)), layout="constrained")
    if not with_captions:
        pictures[0].draw(figure)
        return figure
    parts = figure.subfigures(len(pictures), squeeze=False, height_ratios=heights)
    for picture, part in zip(pictures, parts.flat, strict=True):
        lines = map(label, textwrap.wrap(picture.caption, 105, max_lines=3))
        part.suptitle("\n".join(lines), x=0.01, ha="left", fontsize="medium", style="italic")
        picture.draw(part)
    return figure


def rendered(pictures: Sequence[Picture], kind: str, with_captions: bool = False) -> bytes:
    from matplotlib import style

    content = io.BytesIO()
    with _STYLING, style.context(["default", _STYLE]), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")  # the tables have the name too
        figure = figure_of(pictures, with_captions)
        dots = min(_DOTS_PER_INCH, _MOST_DOTS / figure.get_figheight())
        unstamped = dict.fromkeys(
            ("Date", "Creator", "Type", "Format") if kind == "svg" else ["Software"]
        )
        figure.savefig(content, format=kind, dpi=dots, metadata=unstamped)
    return content.getvalue()


def font_folder() -> str:
    """DejaVu Sans comes with matplotlib, and has every sign that a report needs."""
    import matplotlib

    return str(Path(matplotlib.get_data_path(), "fonts", "ttf"))
