"""A canvas for SVG that remembers the texts it has measured and set.

Left to itself, matplotlib parses each symbol such as δl_W anew for the layout and for the drawing
of each picture, which takes longer than all the rest. Only one thread may use it at a time.
"""

import functools
import io
from typing import Any

from matplotlib.backends.backend_svg import FigureCanvasSVG, RendererSVG
from matplotlib.textpath import TextToPath

POINTS_PER_INCH = 72

_TEXT_TO_PATH = TextToPath()  # matplotlib keeps what each of these has parsed


class _Renderer(RendererSVG):
    def __init__(self, *arguments: Any, **named: Any) -> None:
        super().__init__(*arguments, **named)  # type: ignore[no-untyped-call]
        self._text2path = _TEXT_TO_PATH  # a matplotlib that renames this is only slower


@functools.cache
def _measurer() -> _Renderer:
    """It draws nothing. matplotlib keeps the sizes of texts for as long as their renderer lives."""
    return _Renderer(1, 1, io.StringIO())


class SvgCanvas(FigureCanvasSVG):
    def get_renderer(self) -> RendererSVG:
        return _measurer()

    def print_svg(self, filename: Any, *, metadata: Any = None, **_: Any) -> None:
        """Writes to a file of bytes that is open already."""
        self.figure.set_dpi(POINTS_PER_INCH)
        width, height = self.figure.get_size_inches() * POINTS_PER_INCH
        text = io.StringIO()
        renderer = _Renderer(width, height, text, metadata=metadata)
        self.figure.draw(renderer)
        renderer.finalize()  # type: ignore[no-untyped-call]
        filename.write(text.getvalue().encode())
