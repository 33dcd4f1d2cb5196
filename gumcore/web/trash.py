"""Deleted files. They are moved to a hidden folder, and nothing here ever destroys one.

Each deletion is a folder there, named by its time, in which the file has its old path.
"""

import contextlib
import re
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

from gumcore import files
from gumcore.errors import InputError, Place, located
from gumcore.web import folder

TRASH = Path(".gumcore-trash")
# As in "2026-03-01_14-05-59", with a number after it for a further one in that second.
_NAME = re.compile(r"(\d{4}-\d\d-\d\d)_(\d\d)-(\d\d)-\d\d(-\d+)?")


@dataclass(frozen=True)
class Deletion:
    name: str
    time: str
    paths: list[Path]  # the file, and a copy with its unsaved edits if it had any


def delete(path: Path, unsaved: str | None) -> str:
    """Put the file aside with its `unsaved` text, and give the name of the deletion."""
    with folder.WRITING, located(Place(str(path))):
        folder.check_movable(path)
        is_on_disk = path.exists()
        if not is_on_disk and unsaved is None:
            raise InputError("there is no such file.", "It may have been moved or deleted already.")
        place = folder.free_name(TRASH / f"{datetime.now().astimezone():%Y-%m-%d_%H-%M-%S}", [])
        folder.make_folder(place / path.parent)
        if unsaved is not None:
            copy = path.with_stem(f"{path.stem}-unsaved") if is_on_disk else path
            files.write_new(place / copy, unsaved.encode(errors="replace"))
        if is_on_disk:
            folder.move(path, place / path)
    return place.name


def deletions() -> list[Deletion]:
    """The latest first."""
    listed = []
    for entry in reversed(folder.visible_entries(TRASH)):
        place, time = TRASH / entry.name, _NAME.fullmatch(entry.name)
        if time and files.is_within(place, Path()) and (paths := _paths_in(place)):
            listed.append(Deletion(entry.name, f"{time[1]} {time[2]}:{time[3]}", paths))
    return listed


def _paths_in(place: Path) -> list[Path]:
    kept = (path for path in place.rglob("[!.]*") if path.is_file() and not path.is_symlink())
    return sorted((path.relative_to(place) for path in kept), key=lambda path: len(path.name))


def restore(name: str) -> list[Path]:
    """Put the files of a deletion back. One whose name has been taken since gets a number."""
    with folder.WRITING:
        deletion = next((deletion for deletion in deletions() if deletion.name == name), None)
        if deletion is None:
            raise InputError("this is not among the deleted files.", "It may be restored already.")
        restored = []
        for path in deletion.paths:
            folder.make_folder(path.parent)
            restored.append(folder.free_name(path, []))
            folder.move(TRASH / name / path, restored[-1])
        with contextlib.suppress(OSError):  # only a folder that is empty can go
            for emptied in (TRASH / name / deletion.paths[0]).parents[:-1]:
                emptied.rmdir()
    return restored
