"""Gives a file of the folder another name, and finds the files that know it by the old one."""

import os
from collections.abc import Mapping
from pathlib import Path

from gumcore import files
from gumcore.errors import InputError, Place, located
from gumcore.web import folder
from gumcore.web.trees import texts_in, tree_of


def rename(path: Path, new: Path) -> None:
    """It replaces no file. One that is not yet saved has only its new name checked."""
    with folder.WRITING, located(Place(str(new))):
        folder.check_movable(path)
        folder.check_movable(new)
        files.check_portable_name(new)
        # Elsewhere it would not find the files that it names, and a suffix says how it is read.
        if new.parent != path.parent or new.suffix.lower() != path.suffix.lower():
            raise InputError("a file keeps its folder and its ending.", "Change only its name.")
        if os.path.lexists(new) and not _differs_only_in_case(path, new):
            raise InputError("the file exists already.", "Give another name.")
        if path.exists():
            folder.move(path, new)


def _differs_only_in_case(path: Path, new: Path) -> bool:
    """On Windows and macOS, both names then lead to one file."""
    return path.name.casefold() == new.name.casefold() and path.exists() and path.samefile(new)


def files_that_name(path: Path, unsaved: Mapping[str, str]) -> list[str]:
    """The budgets and comparisons that name the file, on disk or in their `unsaved` texts."""
    listing = folder.listing()
    texts = [(name, files.read_text(Path(name))) for name in listing.budgets + listing.comparisons]
    names = {name for name, text in [*texts, *unsaved.items()] if _names(text, Path(name), path)}
    return sorted(names - {path.as_posix()})


def _names(text: str, source: Path, path: Path) -> bool:
    if path.name not in text:
        return False
    try:
        values = list(texts_in(tree_of(text)))
    except InputError:  # it may well do so, once it is mended
        return True
    # The name of a sheet may follow that of the file.
    named = (value.rpartition(path.name)[0] + path.name for value in values if path.name in value)
    return any(folder.name_of(source.parent / name) == folder.name_of(path) for name in named)
