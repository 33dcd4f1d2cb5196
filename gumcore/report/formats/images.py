"""The pictures of a report alone, one below the other."""

from gumcore.errors import InputError
from gumcore.report.assembly import Report
from gumcore.report.charts.canvas import rendered
from gumcore.report.document import Picture

_MOST_PICTURES = 40


def svg_file(report: Report) -> bytes:
    return rendered(_pictures(report), "svg", report.typography, with_captions=True)


def png_file(report: Report) -> bytes:
    return rendered(_pictures(report), "png", report.typography, with_captions=True)


def _pictures(report: Report) -> list[Picture]:
    pictures = [block for block in report.blocks if isinstance(block, Picture)]
    if not 0 < len(pictures) <= _MOST_PICTURES:
        cause = (
            f"this result has {len(pictures) or 'no'} plots, "
            f"and an image takes from 1 to {_MOST_PICTURES}."
        )
        raise InputError(cause, "Write it as .html or .pdf.")
    return pictures
