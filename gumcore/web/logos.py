"""The pictures that can head a report. They are never served, only read by the library."""

import contextlib
from pathlib import Path

from gumcore import files, limits
from gumcore.errors import InputError, Place, located
from gumcore.report.assembly import logo_of
from gumcore.web import folder

SUFFIXES = (".png", ".jpg", ".jpeg")


def beside(path: str) -> list[str]:
    """Those in the folder of this file."""
    with contextlib.suppress(InputError):
        files.check_confinement(Path(path).parent)
        names = (entry.name for entry in folder.visible_entries(Path(path).parent))
        return [name for name in names if name.lower().endswith(SUFFIXES) and name.isprintable()]
    return []


def store(name: str, content: bytes) -> Path:
    """Keep an uploaded logo, if it is a picture by its name and by its content."""
    with located(Place(name)):
        if len(content) > limits.LOGO_BYTES:
            cause = f"the logo is larger than the limit of {limits.LOGO_BYTES} bytes."
            raise InputError(cause, "Save it with fewer dots.")
        if not name.lower().endswith(SUFFIXES):
            raise InputError("this is not the name of a picture.", "Choose a PNG or JPEG file.")
        logo_of(content)
    return folder.store(name, content, SUFFIXES)
