"""The quick layout gives the picture that matplotlib would draw if it were left alone."""

import io

import numpy as np
import pytest
from matplotlib import image

from gumcore.report.charts.canvas import figure_of
from gumcore.report.charts.layout import settle
from gumcore.report.document import Picture
from gumcore.report.typography import Typography


def grid(canvas):
    panels = canvas.subplots(2, 2, sharex=True, sharey=True)
    for slope, axes in enumerate(panels.flat):
        axes.plot([0, 7], [-1.5, slope])
        axes.set_title(f"Slope {slope}", loc="left")
    panels[1, 0].set_xlabel("Length")


def pixels(is_settled):
    figure = figure_of([Picture("grid", "", 3.0, grid)], Typography())
    if is_settled:
        settle(figure, "png", 100)
    content = io.BytesIO()
    figure.savefig(content, format="png", dpi=100)
    content.seek(0)
    return image.imread(content)


def test_panels_that_share_their_axes_look_the_same():
    assert np.abs(pixels(True) - pixels(False)).max() == pytest.approx(0, abs=0.02)
