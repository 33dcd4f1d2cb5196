"""From a result to its document, and from that to a file, a notebook or figures."""

import os
from collections.abc import Callable, Collection
from importlib import metadata
from pathlib import Path
from typing import TYPE_CHECKING

from gumcore import files
from gumcore.auditing.results import Audit
from gumcore.capability.results import Capability
from gumcore.comparison.results import Comparison
from gumcore.errors import InputError, Place, located, quoted
from gumcore.propagation.results import Documented, Result, Sweep
from gumcore.report.audit import audit_document
from gumcore.report.capability import capability_document
from gumcore.report.charts.canvas import figure_of, rendered
from gumcore.report.comparison import comparison_document
from gumcore.report.document import Block, Document, Heading, Listing, Paragraph, Picture, in_full
from gumcore.report.evaluation import evaluation_document, sweep_document
from gumcore.report.formats.html import html_file, html_fragment
from gumcore.report.formats.latex import latex_file
from gumcore.report.formats.pdf import pdf_file, require_typst
from gumcore.report.formats.text import csv_file, markdown_file
from gumcore.report.formats.workbook import workbook_file
from gumcore.report.verification import verification_document
from gumcore.verification.running import Verification

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_MOST_PICTURES = 40  # in one image


def _pictures(document: Document) -> list[Picture]:
    return [block for block in in_full(document) if isinstance(block, Picture)]


def _image(document: Document, kind: str) -> bytes:
    pictures = _pictures(document)
    if not 0 < len(pictures) <= _MOST_PICTURES:
        cause = (
            f"this result has {len(pictures) or 'no'} plots, "
            f"and an image takes from 1 to {_MOST_PICTURES}."
        )
        raise InputError(cause, "Write it as .html or .pdf.")
    return rendered(pictures, kind, with_captions=True)


FORMATS: dict[str, Callable[[Document], bytes]] = {
    ".html": html_file,
    ".pdf": pdf_file,
    ".xlsx": workbook_file,
    ".md": markdown_file,
    ".tex": latex_file,
    ".csv": csv_file,
    ".svg": lambda document: _image(document, "svg"),
    ".png": lambda document: _image(document, "png"),
}


def document_of(result: Documented, detailed: Collection[str] = ()) -> Document:
    match result:
        case Result():
            return evaluation_document(result, detailed)
        case Sweep():
            return sweep_document(result)
        case Comparison():
            return comparison_document(result)
        case Audit():
            return audit_document(result)
        case Capability():
            return capability_document(result)
        case Verification():
            return verification_document(result)
    raise InputError(f"{quoted(type(result).__name__)} has no report.", "Give a result of gumcore.")


def check_path(path: Path) -> None:
    """What can be told before a long run."""
    with located(Place(str(path))):
        if path.suffix.lower() not in FORMATS:
            fix = f"End its name in one of {', '.join(FORMATS)}."
            raise InputError("the format of the report is not known.", fix)
        if not path.parent.is_dir():
            raise InputError("there is no such folder.", "Make it, or give another.")
        if path.suffix.lower() == ".pdf":
            require_typst()


def write_document(document: Document, result: Documented, path: Path, command: str = "") -> None:
    check_path(path)
    with located(Place(str(path))):
        content = report_content(document, result, path.suffix.lower(), command)
        files.write_whole(path, content, inputs=[file.path for file in result._files])


def report_content(document: Document, result: Documented, suffix: str, command: str) -> bytes:
    return FORMATS[suffix]([*document, *_record(result, command)])


def _record(result: Documented, command: str) -> list[Block]:
    lines = [f"Command: {command}"] if command else []
    lines += [f"{file.name}, SHA-256 {file.digest}" for file in dict.fromkeys(result._files)]
    made = Paragraph(f"Made by gumcore {metadata.version('gumcore')}.")
    return [Heading("Record", level=2), made, *([Listing(lines)] if lines else [])]


def write_report(result: Documented, path: str | os.PathLike[str]) -> None:
    """Write the report of any result, in the format that the suffix names."""
    write_document(document_of(result), result, Path(path))


def plots(result: Documented) -> dict[str, "Figure"]:
    """The plots of a result by name, as matplotlib figures in the caller's current style."""
    return {picture.name: figure_of([picture]) for picture in _pictures(document_of(result))}


def notebook_html(result: Documented) -> str:
    document = in_full(document_of(result))
    return html_fragment([block for block in document if not isinstance(block, Picture)])
