"""What all pictures share. Whatever a colour tells, a shape or a line style tells too.

The texts of a picture are `prose`, like those of a table. They are typeset here, once it is drawn.
"""

import io
import re
import textwrap
import threading
import warnings
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from gumcore.errors import printable
from gumcore.report.document import Picture
from gumcore.report.prose import verbatim
from gumcore.report.typography import Span, Typography

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.axis import Axis
    from matplotlib.figure import Figure, SubFigure

    Canvas = Figure | SubFigure

WIDTH = 6.69  # inches: that of the text of a page, so that no type is shrunk
# Of the palette of Okabe and Ito, which colour-blind readers can tell apart.
BLUE, VERMILION, SKY, BAND = "#0072b2", "#d55e00", "#a9d6f2", "#dddddd"

_STYLE: Any = {
    "font.size": 8,  # which is the least that a report has
    "axes.spines.top": False,
    "axes.spines.right": False,
    "legend.frameon": False,
    "svg.hashsalt": "gumcore",
}
_DOTS_PER_INCH = 200
_MOST_DOTS = 30_000
_CAPTION_HEIGHT = 0.5
_STYLING = threading.Lock()  # all threads share the style of matplotlib
_SAFE_IN_MATHEMATICS = re.compile(r"[A-Za-z0-9Α-Ωα-ω,]+")
_PLAIN_TICKS = (1e-4, 1e7)  # beyond these, a tick has a power of ten


def label(text: str, most: int = 200) -> str:
    """A user's text, cut to a length."""
    text = printable(text)
    return verbatim(text if len(text) <= most else text[: most - 1] + "…")


def legend_above(axes: "Axes", columns: int = 3) -> None:
    axes.legend(loc="lower left", bbox_to_anchor=(0, 1), ncols=columns, borderaxespad=0.2)


def figure_of(
    pictures: Sequence[Picture], typography: Typography, with_captions: bool = False
) -> "Figure":
    """The pictures one below the other, in the caller's own style."""
    from matplotlib.figure import Figure

    caption_height = _CAPTION_HEIGHT if with_captions else 0
    heights = [picture.height + caption_height for picture in pictures]
    figure = Figure(figsize=(WIDTH, sum(heights)), layout="constrained")
    if with_captions:
        parts = figure.subfigures(len(pictures), squeeze=False, height_ratios=heights)
        for picture, part in zip(pictures, parts.flat, strict=True):
            lines = textwrap.wrap(typography.line(picture.caption), 105, max_lines=3)
            caption = "\n".join(map(verbatim, lines))
            part.suptitle(caption, x=0.01, ha="left", fontsize="medium", style="italic")
            picture.draw(part)
    else:
        pictures[0].draw(figure)
    _typeset(figure, typography)
    return figure


def _typeset(figure: "Figure", typography: Typography) -> None:
    from matplotlib.text import Text

    for text in dict.fromkeys(figure.findobj(Text, include_self=False)):
        text.set_text(_for_matplotlib(text.get_text(), typography))
    for axes in figure.get_axes():
        for axis in (axes.xaxis, axes.yaxis):
            _typeset_ticks(axis, typography)


def _typeset_ticks(axis: "Axis", typography: Typography) -> None:
    """Numbers are written in full, with no offset. Dates keep their own form."""
    from matplotlib import ticker

    formatter = axis.get_major_formatter()
    if getattr(formatter, "is_typeset", False):  # panels may share an axis
        return
    if isinstance(formatter, ticker.ScalarFormatter):
        axis.set_major_formatter(lambda x, _: typography.figure(_tick(x, axis)))
    elif isinstance(formatter, ticker.FuncFormatter):  # which holds the names of the ticks
        name_at: Callable[..., str] = formatter.func
        axis.set_major_formatter(lambda x, i: _for_matplotlib(name_at(x, i), typography))
    axis.get_major_formatter().is_typeset = True  # type: ignore[attr-defined]


def _tick(value: float, axis: "Axis") -> str:
    """All ticks of an axis have the same number of decimals."""
    ticks = axis.get_majorticklocs()
    step = abs(ticks[1] - ticks[0]) if len(ticks) > 1 else 1.0
    if not _PLAIN_TICKS[0] <= max(abs(ticks), default=1.0) < _PLAIN_TICKS[1]:
        mantissa, exponent = f"{value:.11e}".split("e")
        return "0" if abs(value) < 1e-6 * step else f"{float(mantissa):.12g}e{exponent}"
    decimals = next((n for n in range(15) if abs(round(step, n) - step) < 1e-3 * step), 15)
    return f"{round(value, decimals) + 0.0:.{decimals}f}"


def _for_matplotlib(text: str, typography: Typography) -> str:
    lines = ("".join(map(_span, typography.spans(line))) for line in text.split("\n"))
    return "\n".join(lines)


def _span(span: Span) -> str:
    """matplotlib takes what stands between two dollars for mathematics."""
    if not (span.is_italic or span.is_subscript):
        return span.text.replace("$", r"\$")
    if not _SAFE_IN_MATHEMATICS.fullmatch(span.text):
        return ("_" if span.is_subscript else "") + span.text.replace("$", r"\$")
    letters = rf"\math{'it' if span.is_italic else 'rm'}{{{span.text}}}"
    return f"${{}}_{{{letters}}}$" if span.is_subscript else f"${letters}$"


def rendered(
    pictures: Sequence[Picture], kind: str, typography: Typography, with_captions: bool = False
) -> bytes:
    from matplotlib import style

    content = io.BytesIO()
    with _STYLING, style.context(["default", _STYLE]), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")  # the tables have the name too
        figure = figure_of(pictures, typography, with_captions)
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
