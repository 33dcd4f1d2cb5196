"""Sets the texts and the ticks of a finished picture as the rest of the report is set."""

import functools
import re
from collections.abc import Callable, Iterator, Sequence

from matplotlib import ticker
from matplotlib.artist import Artist
from matplotlib.axis import Axis
from matplotlib.figure import Figure
from matplotlib.text import Text

from gumcore.report.typography import Span, Typography

_SAFE_IN_MATHEMATICS = re.compile(r"[A-Za-z0-9Α-Ωα-ω,]+")
_PLAIN_TICKS = (1e-4, 1e7)  # beyond these, a tick has a power of ten


def typeset(figure: Figure, typography: Typography) -> None:
    for text in dict.fromkeys(_texts_in(figure)):
        if text.get_text():
            text.set_text(_for_matplotlib(text.get_text(), typography))
    axes_of_panels = [axis for axes in figure.get_axes() for axis in (axes.xaxis, axes.yaxis)]
    # Panels may share an axis, and with it its formatter.
    for axis in {axis.get_major_formatter(): axis for axis in axes_of_panels}.values():
        _typeset_ticks(axis, typography)


def _texts_in(artist: Artist) -> Iterator[Text]:
    """All but those of ticks, which matplotlib makes only when it is asked for them."""
    if isinstance(artist, Text):
        yield artist
    elif isinstance(artist, Axis):
        yield artist.label
    else:
        for child in artist.get_children():
            yield from _texts_in(child)


def _typeset_ticks(axis: Axis, typography: Typography) -> None:
    """Dates keep their own form."""
    formatter = axis.get_major_formatter()
    if isinstance(formatter, ticker.ScalarFormatter):
        axis.set_major_formatter(_Figures(axis, typography))
    elif isinstance(formatter, ticker.FuncFormatter):  # which holds the names of the ticks
        name_at: Callable[..., str] = formatter.func
        set_name = functools.cache(lambda name: _for_matplotlib(name, typography))
        axis.set_major_formatter(lambda x, i: set_name(name_at(x, i)))


class _Figures(ticker.Formatter):
    """Numbers are written in full, with no offset."""

    def __init__(self, axis: Axis, typography: Typography) -> None:
        self._axis, self._typography = axis, typography

    def __call__(self, x: float, pos: int | None = None) -> str:
        return self._typography.figure(_tick(x, list(self._axis.get_majorticklocs())))

    def format_ticks(self, values: Sequence[float]) -> list[str]:
        ticks = list(map(float, values))
        return [self._typography.figure(_tick(value, ticks)) for value in ticks]


def _tick(value: float, ticks: Sequence[float]) -> str:
    """All ticks of an axis have the same number of decimals."""
    step = abs(ticks[1] - ticks[0]) if len(ticks) > 1 else 1.0
    if not _PLAIN_TICKS[0] <= max(map(abs, ticks), default=1.0) < _PLAIN_TICKS[1]:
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
