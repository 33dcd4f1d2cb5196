"""What all pictures share. Whatever a colour tells, a shape or a line style tells too.

The texts of a picture are `prose`, like those of a table. `typesetting` sets them once it is
drawn, and `layout` then makes it ready for a file. Only those two, and `svg`, import
matplotlib at their top.
"""

import io
import textwrap
import threading
import warnings
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from gumcore.errors import printable
from gumcore.report.document import Picture
from gumcore.report.prose import verbatim
from gumcore.report.typography import Typography

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure, SubFigure

    Canvas = Figure | SubFigure

WIDTH = 6.69  # inches: that of the text of a page, so that no type is shrunk
# Of the palette of Okabe and Ito, which colour-blind readers can tell apart.
BLUE, VERMILION, SKY, BAND = "#0072b2", "#d55e00", "#a9d6f2", "#dddddd"

_STYLE: Any = {
    "font.size": 8,  # which is the least that a report has
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.titley": 1.0,  # or each title would be placed anew by measuring all ticks
    "legend.frameon": False,
    "svg.hashsalt": "gumcore",
}
_DOTS_PER_INCH = 200
_MOST_DOTS = 30_000
_CAPTION_HEIGHT = 0.5
_STYLING = threading.Lock()  # all threads share the style of matplotlib


def label(text: str, most: int = 200) -> str:
    """A user's text, cut to a length."""
    text = printable(text)
    return verbatim(text if len(text) <= most else text[: most - 1] + "…")


def legend_above(axes: "Axes", columns: int = 3) -> None:
    if axes.figure.bbox.width < 0.9 * WIDTH * axes.figure.dpi:
        columns = 2
    axes.legend(loc="lower left", bbox_to_anchor=(0, 1), ncols=columns, borderaxespad=0.2)


def figure_of(
    pictures: Sequence[Picture], typography: Typography, with_captions: bool = False
) -> "Figure":
    """The pictures one below the other, in the caller's own style."""
    from matplotlib.figure import Figure

    from gumcore.report.charts.typesetting import typeset

    caption_height = _CAPTION_HEIGHT if with_captions else 0
    heights = [picture.height + caption_height for picture in pictures]
    figure = Figure(figsize=(pictures[0].width or WIDTH, sum(heights)), layout="constrained")
    if with_captions:
        parts = figure.subfigures(len(pictures), squeeze=False, height_ratios=heights)
        for picture, part in zip(pictures, parts.flat, strict=True):
            lines = textwrap.wrap(typography.line(picture.caption), 105, max_lines=3)
            caption = "\n".join(map(verbatim, lines))
            part.suptitle(caption, x=0.01, ha="left", fontsize="medium", style="italic")
            picture.draw(part)
    else:
        pictures[0].draw(figure)
    typeset(figure, typography)
    return figure


def rendered(
    pictures: Sequence[Picture], kind: str, typography: Typography, with_captions: bool = False
) -> bytes:
    from matplotlib import style

    from gumcore.report.charts.layout import settle

    content = io.BytesIO()
    with _STYLING, style.context(["default", _STYLE]), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")  # the tables have the name too
        figure = figure_of(pictures, typography, with_captions)
        dots = min(_DOTS_PER_INCH, _MOST_DOTS / figure.get_figheight())
        unstamped = dict.fromkeys(
            ("Date", "Creator", "Type", "Format") if kind == "svg" else ["Software"]
        )
        settle(figure, kind, dots)
        figure.savefig(content, format=kind, dpi=dots, metadata=unstamped)
    return content.getvalue()


def font_folder() -> str:
    """DejaVu Sans comes with matplotlib, and has every sign that a report needs."""
    import matplotlib

    return str(Path(matplotlib.get_data_path(), "fonts", "ttf"))
